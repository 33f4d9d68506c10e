//! What is remembered within one definition. Without it, nested overloads would take exponential time.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Expected;
use crate::derivation::{NodeId, Term};
use crate::lang::sail::syntax::Phrase;
use crate::lang::sail::types::Shape;
use crate::source::Diagnostic;

/// An expression by its address, with a context and a direction.
type Question = (usize, Term, Expected);

#[derive(Default)]
pub struct Memo {
    /// How many overloads are being tried.
    pub attempts: usize,
    pub derived: IndexMap<Question, (NodeId, Term), FxBuildHasher>,
    /// How often one of those has served again.
    pub reuses: usize,
    /// For an overloaded call that has a winner: why each candidate before it is rejected.
    pub rejections: FxHashMap<Question, Vec<Option<String>>>,
    pub failed: FxHashMap<Question, Box<Diagnostic>>,
    /// Why inferring the type of an expression failed, which does not depend on the names in the context.
    pub not_inferred: FxHashMap<usize, Box<Diagnostic>>,
    /// The type found and the type wanted, by the span of each expression that did not fit.
    pub mismatches: FxHashMap<(u32, u32), [Term; 2]>,
    pub shapes: FxHashMap<usize, Option<Shape>>,
    pub arithmetic: FxHashMap<usize, Option<Term>>,
    /// The mutable variables and registers that were read, by where each reading starts.
    pub readings: BTreeMap<u32, Term>,
    /// The length of each pattern with `@`, which every such pattern around it asks for.
    pub lengths: FxHashMap<usize, Option<Term>>,
}

pub fn address<K>(phrase: &Phrase<K>) -> usize {
    std::ptr::from_ref(phrase).addr()
}
