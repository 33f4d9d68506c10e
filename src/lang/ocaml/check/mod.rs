//! The checker. Each rule of `rules/ocaml.md` is one function, with its premises in the same order.
//! Those that PicoML has too are in [`ml`].

mod binding;
mod data;
mod declaration;
mod expression;
mod lookup;
mod matching;
mod pattern;
mod recursion;
mod restriction;
mod scope;
mod statement;
mod weak;

pub use self::scope::Scope;
use crate::lang::shared::ml;

pub type Checker<'r> = ml::Checker<'r, Scope>;
