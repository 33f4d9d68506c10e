//! The rules and goals of a book, as patterns.

mod blocks;
mod fit;
mod goals;
mod modes;
mod read;

pub use self::blocks::Written;
pub use self::goals::{Goal, Goals, Path, Until};
pub use self::modes::{Candidate, Judgment, judgments};
pub use self::read::{Reader, check_ambiguity};
use super::grammar::{Condition, ProductionId, SortId};
use super::phrase::Pattern;
use crate::source::Span;

pub struct Rule {
    pub name: &'static str,
    /// That of its name in the book.
    pub span: Span,
    pub judgment: ProductionId,
    pub conclusion: Pattern,
    /// In the order in which they are tried.
    pub premises: Vec<Premise>,
    /// By their places. One that stands for the result of a substitution or an update has no name.
    pub metavariables: Vec<Metavariable>,
    /// The places of the metavariables that the conclusion binds, once for each binder.
    pub bound: Vec<usize>,
    /// The premises in their rows and the conclusion, as the book has them.
    pub written: (Vec<Vec<Pattern>>, Pattern),
}

#[derive(Clone)]
pub struct Metavariable {
    pub name: String,
    pub sort: SortId,
}

pub struct Premise {
    pub kind: PremiseKind,
    pub pattern: Pattern,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PremiseKind {
    Judgment,
    Condition(Condition),
    /// The pattern is a substitution or an update, and the metavariable at this place is its result.
    Computation(usize),
}

impl Rule {
    /// The premises that need a derivation.
    pub fn judgments(&self) -> impl Iterator<Item = &Pattern> {
        self.premises.iter().filter(|premise| premise.kind == PremiseKind::Judgment).map(|premise| &premise.pattern)
    }

    pub fn has(&self, condition: Condition) -> bool {
        self.premises.iter().any(|premise| premise.kind == PremiseKind::Condition(condition))
    }

    /// Whether its conclusion has nothing but metavariables and constants.
    pub fn is_bare(&self) -> bool {
        self.conclusion.operands().iter().all(|operand| operand.operands().is_empty())
    }

    /// Whether a premise is the judgment that it concludes.
    pub fn recurs(&self) -> bool {
        self.judgments().any(|premise| premise.production() == Some(self.judgment))
    }
}
