//! Solving what the rules demand, with every step recorded.

mod scheme;
mod unify;

pub use scheme::{FORALL, Generalized, QUANTIFIED, generalize, instantiate};
pub use unify::{Conflict, EQUATION, Solution, solve};
