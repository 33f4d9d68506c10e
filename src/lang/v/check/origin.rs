//! Type errors in words: what was expected, what was found, and which construct demanded it.

use crate::derivation::{Term, Terms};
use crate::lang::shared::{ExplainConflict, complaint, misapplied};
use crate::lang::v::notation::FUNCTION;
use crate::lang::v::syntax::{Expr, Pattern};
use crate::solve::Conflict;
use crate::source::{Diagnostic, Span};

/// Why a constraint `left = right` was emitted.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// The function `=` argument `→` result.
    Application(&'a Expr<'a>, &'a Expr<'a>),
    /// The operand `=` what the operator takes.
    Operand(Term, &'a Expr<'a>),
    /// The guard `= Bool`.
    Guard(&'a Expr<'a>),
    /// This body `=` the result of the match.
    Arm(&'a Expr<'a>),
    /// The value `=` this constant.
    Constant(&'a Pattern<'a>),
    /// This tuple or record pattern `=` the value.
    Shape(&'a Pattern<'a>),
}

impl ExplainConflict for Origin<'_> {
    fn explain(self, terms: &Terms, conflict: &Conflict) -> Option<Box<Diagnostic>> {
        let show = |ty: Term| conflict.show(terms, ty);
        let (left, right) = terms.pair(conflict.constraint)?;
        let at = |span: Span, ty: Term, message: String| {
            Diagnostic::type_error(span, message).label(format!("this has type {}", show(ty)))
        };
        let pattern =
            |p: &Pattern<'_>, own: Term, value: Term| at(p.span, own, complaint::pattern(&show(own), &show(value)));
        Some(match self {
            Self::Application(function, argument) => {
                misapplied(terms, conflict, &FUNCTION, function.span, argument.span)?
            }
            Self::Operand(operator, e) => {
                let (operator, wanted, found) = (terms.text_of(operator), show(right), show(left));
                at(e.span, left, format!("`{operator}` expects {wanted}, but this operand has type {found}"))
            }
            Self::Guard(e) => {
                at(e.span, left, format!("a guard must have type `Bool`, but this one has type {}", show(left)))
            }
            Self::Arm(e) => {
                let (own, earlier) = (show(left), show(right));
                at(
                    e.span,
                    left,
                    format!(
                        "the arms of a `match` must have the same type, but this one has {own} and an earlier one {earlier}"
                    ),
                )
            }
            Self::Constant(p) => pattern(p, right, left),
            Self::Shape(p) => pattern(p, left, right),
        })
    }
}
