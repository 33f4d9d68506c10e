//! The checker. Each rule of `rules/picoml.md` is one function, with its premises in the same order.

mod errors;
mod expression;
mod pattern;
mod statement;

use super::notation::{EQUATION, SOLVE, UNKNOWN};
use super::types::Types;
use crate::derivation::book::Effect;
use crate::lang::shared::Collector;
use crate::solve::Theory;

pub type Checker<'r, 'a> = Collector<'r, errors::Demand<'a>, Types>;

pub static THEORY: Theory = Theory {
    unknown: &UNKNOWN,
    equation: &EQUATION,
    call: &SOLVE,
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

/// `'a` to `'z`, then `'a1`, as OCaml counts.
fn variable_name(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { String::from_iter(['\'', letter]) } else { format!("'{letter}{}", index / 26) }
}
