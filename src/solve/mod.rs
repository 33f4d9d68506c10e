//! Solving what the rules demand, with every step recorded.

pub mod arith;
mod conflict;
mod eager;
mod letters;
mod occurs;
mod scheme;
mod trial;
mod unify;
pub mod why;

pub use conflict::{Conflict, ConflictKind};
pub use eager::Eager;
pub use letters::{Letters, letter};
pub use occurs::OccursCheck;
pub use scheme::{
    FORALL, Generalized, QUANTIFIED, WHERE, generalizable, generalize, generalize_but, instantiate,
    instantiate_requiring, within_limits,
};
pub use trial::Trial;
pub use unify::{Solution, Theory, Unifier};
