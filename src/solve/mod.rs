//! Solving what the rules demand, with every step recorded.

pub mod arith;
mod conflict;
mod occurs;
mod scheme;
mod unify;
pub mod why;

pub use conflict::{Conflict, Failure};
pub use occurs::OccursCheck;
pub use scheme::{
    FORALL, Generalized, QUANTIFIED, WHERE, generalize, instantiate, instantiate_requiring, within_limits,
};
pub use unify::{Solution, Theory, Unifier};
