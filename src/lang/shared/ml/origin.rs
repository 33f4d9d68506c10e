//! Type errors in words: what was expected, what was found, and which construct demanded it.

use super::notation::FUNCTION;
use crate::derivation::{Term, Terms};
use crate::lang::shared::{ExplainConflict, complaint, misapplied};
use crate::solve::Conflict;
use crate::source::{Diagnostic, Span};

/// Why a constraint `left ~ right` was emitted.
#[derive(Clone, Copy)]
pub enum Origin {
    /// `bool ~` the condition of an `if`.
    Condition(Span),
    Branches(Span, Span),
    /// How this operator is used on its one or two operands `~` its signature.
    Operands(Term, Span, Option<Span>),
    /// The function `~` argument `→` result.
    Application(Span, Span),
    /// The result of the recursive calls of this name `~` its body.
    Result(Term, Span),
    /// How this name is used in its own definition `~` that definition.
    Recursion(Term, Span),
    /// The value, if it is written here, `~` the pattern.
    Pattern(Option<Span>, Span),
    /// The first of several `~` another, where they are such as "the arms of a `match`".
    Alike(&'static str, Span, Span),
    /// The pattern of a `let` `~` its value.
    Bound(Span, Span),
    /// `unit ~` the branch of this `if` without an `else`.
    Lone(Span, Span),
    /// The type that is written here `~` what it is written for.
    Annotation(Span, Span),
    /// What a place wants `~` what stands there. The place is such as "a guard", or "the field" and a name.
    Place(&'static str, Option<Term>, Span),
}

impl ExplainConflict for Origin {
    fn explain(self, terms: &Terms, conflict: &Conflict) -> Option<Box<Diagnostic>> {
        let show = |ty: Term| conflict.show(terms, ty);
        let has_type = |ty: Term| format!("this has type {}", show(ty));
        let (left, right) = terms.pair(conflict.constraint)?;
        let at = |span: Span, message: String| Diagnostic::type_error(span, message).label(has_type(right));
        let place = |place: &str, span: Span| {
            at(span, format!("{place} must have type {}, but this one has type {}", show(left), show(right)))
        };
        let alike = |what: &str, first: Span, other: Span| {
            at(other, complaint::unlike(what, &show(left), &show(right))).related(first, has_type(left))
        };
        Some(match self {
            Self::Condition(e) => at(e, complaint::condition(&show(right), &show(left))),
            Self::Place(what, None, e) => place(what, e),
            Self::Place(what, Some(name), e) => place(&format!("{what} `{}`", terms.text_of(name)), e),
            Self::Branches(yes, no) => {
                at(no, complaint::branches(&show(left), &show(right))).related(yes, has_type(left))
            }
            Self::Alike(what, first, other) => alike(what, first, other),
            Self::Pattern(value, pattern) => {
                let error = at(pattern, complaint::pattern(&show(right), &show(left)));
                value.into_iter().fold(error, |error, value| error.related(value, has_type(left)))
            }
            Self::Bound(pattern, value) => {
                let (own, given) = (show(left), show(right));
                at(value, format!("the pattern matches values of type {own}, but this has type {given}"))
                    .related(pattern, has_type(left))
            }
            Self::Lone(whole, branch) => {
                let message =
                    format!("an `if` without `else` must give `unit`, but its branch has type {}", show(right));
                Diagnostic::type_error(whole, message).label("this has no `else`").related(branch, has_type(right))
            }
            Self::Annotation(written, e) => {
                let (wanted, own) = (show(left), show(right));
                at(e, format!("the annotation says {wanted}, but this has type {own}"))
                    .related(written, "the annotation")
            }
            Self::Result(name, body) => {
                let (name, own, used) = (terms.text_of(name), show(right), show(left));
                at(body, format!("the body of `{name}` has type {own}, but its recursive calls must give {used}"))
            }
            Self::Recursion(name, span) => {
                let (name, own, used) = (terms.text_of(name), show(right), show(left));
                at(span, format!("`{name}` is defined with type {own}, but its recursive uses need {used}"))
            }
            Self::Application(function, argument) => misapplied(terms, conflict, &FUNCTION, function, argument)?,
            Self::Operands(operator, first, second) => operands(terms, conflict, operator, first, second)?,
        })
    }
}

fn operands(
    terms: &Terms,
    conflict: &Conflict,
    operator: Term,
    first: Span,
    second: Option<Span>,
) -> Option<Box<Diagnostic>> {
    let (substitution, operator) = (&conflict.substitution, terms.text_of(operator));
    let (used_as, signature) = terms.pair(conflict.constraint)?;
    let operands =
        second.map_or(vec![(first, "operand")], |second| vec![(first, "left operand"), (second, "right operand")]);
    let as_function = |ty: Term| terms.split::<2>(substitution.head(terms, ty), &FUNCTION);
    let parameters =
        |ty: Term| std::iter::successors(as_function(ty), |[_, rest]| as_function(*rest)).map(|[first, _]| first);
    let mut pairs = operands.into_iter().zip(parameters(used_as).zip(parameters(signature)));
    let ((operand, which), (given, wanted)) =
        pairs.find(|&(_, (given, wanted))| !substitution.equal(terms, given, wanted))?;
    let (wanted, given) = (conflict.show(terms, wanted), conflict.show(terms, given));
    let message = complaint::operand(operator, which, &given, &wanted);
    let error = Diagnostic::type_error(operand, message).label(format!("this has type {given}"));
    Some(if operator == "::" { error.note("all elements of a list must have the same type") } else { error })
}
