//! What PicoML and OCaml have in common: their types, their solver, and the rules that both books print alike.

mod equations;
pub mod notation;
mod origin;
mod rules;
mod types;
mod written;

pub use self::equations::unify;
pub use self::origin::Origin;
pub use self::rules::{Expression, Wanted};
pub use self::types::{BaseTypes, Types, arrow, list_of, named, parameters_of};
pub use self::written::{Assumption, Grammar, TypeExpr, TypeKind, assumptions};
use super::Collector;
use crate::derivation::book::Effect;
use crate::solve::Theory;

/// Each dialect adds its own rules in an `impl` for its own table `T`.
pub type Checker<'r, T> = Collector<'r, Origin, T>;

pub static THEORY: Theory = Theory {
    unknown: &notation::UNKNOWN,
    equation: &notation::EQUATION,
    arrow: &notation::FUNCTION,
    call: &notation::SOLVE,
    orients: true,
    rule: |step| match step.effect {
        Effect::Drop => "Delete",
        Effect::Swap => "Orient",
        Effect::Split => "Decompose",
        Effect::Bind | Effect::Fit | Effect::Merge => "Eliminate",
        Effect::Clash | Effect::Lack => "Clash",
        Effect::Cycle => "Occurs",
    },
};
