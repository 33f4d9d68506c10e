//! The record of one run of a checker or evaluator, and the notation it is written in.
//!
//! Nothing here knows a language or an output format. A language declares [`Form`]s, builds
//! [`Term`]s from them and tells a [`Recorder`] which rules it applies. The resulting
//! [`Recording`] is all that the views get.

mod audit;
pub mod book;
mod context;
mod form;
mod gap;
mod graph;
mod index;
mod instance;
mod intern;
mod line;
mod matcher;
mod names;
pub mod outline;
mod print;
mod reading;
mod recorder;
mod recording;
mod reduction;
mod signs;
mod spell;
mod substitution;
mod term;
mod trace;
mod unification;
mod variable;

pub use audit::audit;
pub use context::Context;
pub use form::{ATOM, Form, HOLES, ITEMS, MAPS_TO, MISSING, NUMBER, REQUIRES, Role, Style};
pub use gap::{Gap, Pattern};
pub use graph::{Derivation, Node, NodeId, Premise, Status};
pub use instance::Instance;
pub use intern::intern;
pub use line::{Line, Piece, Subscripted, subscript};
pub use names::{Names, subject};
pub use print::{Allowance, Argument, Printer, Showing};
pub use reading::{Abridgement, Reading, Textbook, Treatment};
pub use recorder::Recorder;
pub use recording::{Answer, Calculus, Recording, Restatement};
pub use reduction::{Reduction, State};
pub use signs::can_be_set;
pub use substitution::Substitution;
pub use term::{Term, Terms};
pub use trace::{Change, Event, SolverState, Step};
pub use unification::Case;
pub use variable::{FIRST_LETTER, variable_name};
