//! The checker. Each rule of `rules/picoml.md` is one function, with its premises in the same order.
//! Those that OCaml has too are in [`ml`].

mod expression;
mod pattern;
mod statement;

use crate::lang::shared::ml;

pub type Checker<'r> = ml::Checker<'r, ml::Types>;
