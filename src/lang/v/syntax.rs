//! V programs. The fields of a record stand in the order of their labels.

use crate::derivation::Term;
use crate::lang::shared::GuardedArm;
pub use crate::lang::shared::{Name, Phrase};

pub type Expr<'a> = Phrase<ExprKind<'a>>;
pub type Pattern<'a> = Phrase<PatternKind<'a>>;
pub type Arm<'a> = Phrase<ArmKind<'a>>;

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Number,
    Boolean,
    Variable,
    Tuple(&'a [&'a Expr<'a>]),
    Record(&'a [(Name, &'a Expr<'a>)]),
    /// With its label.
    Accessor(Term),
    Get,
    Raise,
    Let(&'a Pattern<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Fn(&'a Pattern<'a>, &'a Expr<'a>),
    Apply(&'a Expr<'a>, &'a Expr<'a>),
    Match(&'a Expr<'a>, &'a [Arm<'a>]),
    Operator(&'a Expr<'a>, Term, &'a Expr<'a>),
}

pub type ArmKind<'a> = GuardedArm<'a, PatternKind<'a>, ExprKind<'a>>;

#[derive(Clone, Copy)]
pub enum PatternKind<'a> {
    Variable,
    Any,
    Number,
    Boolean,
    Tuple(&'a [&'a Pattern<'a>]),
    Record { fields: &'a [(Name, &'a Pattern<'a>)], partial: bool },
}

impl Pattern<'_> {
    /// From left to right.
    pub fn variables(&self) -> Vec<Name> {
        let (mut variables, mut waiting) = (Vec::new(), vec![self]);
        while let Some(pattern) = waiting.pop() {
            match pattern.kind {
                PatternKind::Variable => variables.push(Phrase { kind: (), term: pattern.term, span: pattern.span }),
                PatternKind::Tuple(parts) => waiting.extend(parts),
                PatternKind::Record { fields, .. } => waiting.extend(fields.iter().map(|field| field.1)),
                _ => {}
            }
        }
        variables.sort_by_key(|variable| variable.span.start);
        variables
    }
}
