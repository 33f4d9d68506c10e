//! Type errors in words: what was expected, what was found, and which construct demanded it.

use crate::derivation::{Printer, Term, Terms};
use crate::lang::picoml::notation::FUNCTION;
use crate::lang::picoml::syntax::{Arms, Definition, Expr, ExprKind, Pattern};
use crate::lang::shared::{Demanded, misapplied};
use crate::solve::Conflict;
use crate::source::{Diagnostic, Span};

/// Why a constraint `left ~ right` was emitted.
#[derive(Clone, Copy)]
pub enum Demand<'a> {
    /// `bool ~` the condition of an `if`.
    Condition(&'a Expr<'a>),
    Branches(&'a Expr<'a>, &'a Expr<'a>),
    /// How the operator of this expression is used `~` its signature.
    Operands(&'a Expr<'a>),
    /// The function `~` argument `→` result.
    Application(&'a Expr<'a>, &'a Expr<'a>),
    /// The result of the recursive calls `~` the body.
    Recursion(&'a Definition<'a>),
    /// The scrutinee `~` the pattern.
    Pattern(&'a Expr<'a>, &'a Pattern<'a>),
    /// The first of these arms `~` the last.
    Arms(&'a Arms<'a>),
}

impl Demanded for Demand<'_> {
    fn unmet(self, terms: &Terms, conflict: &Conflict) -> Option<Box<Diagnostic>> {
        let error = in_context(terms, conflict, self)?;
        if conflict.reason(terms).contains('/') {
            return Some(
                error.note("each `type` declaration makes a new type; `t/2` is the second one that is called `t`"),
            );
        }
        Some(error)
    }
}

fn in_context(terms: &Terms, conflict: &Conflict, demand: Demand<'_>) -> Option<Box<Diagnostic>> {
    let substitution = &conflict.substitution;
    let show = |ty: Term| Printer::new(terms).under(substitution).term(ty).ascii();
    let has_type = |ty: Term| format!("this has type `{}`", show(ty));
    let as_function = |ty: Term| terms.split::<2>(substitution.head(terms, ty), &FUNCTION);
    let (left, right) = terms.pair(conflict.origin)?;
    let at = |span: Span, ty: Term, message: String| Diagnostic::type_error(span, message).label(has_type(ty));
    let differ = |what: &str| {
        format!("{what} must have the same type, but one has `{}` and the other `{}`", show(left), show(right))
    };
    Some(match demand {
        Demand::Condition(e) => at(
            e.span,
            right,
            format!("the condition of an `if` must have type `bool`, but this one has type `{}`", show(right)),
        ),
        Demand::Branches(yes, no) => {
            at(no.span, right, differ("the branches of an `if`")).related(yes.span, has_type(left))
        }
        Demand::Arms(arms) => at(arms.last().body.span, right, differ("the arms of a `match`"))
            .related(arms.kind.body.span, has_type(left)),
        Demand::Pattern(e, pattern) => {
            let message = format!(
                "this pattern matches values of type `{}`, but the value has type `{}`",
                show(right),
                show(left)
            );
            at(pattern.span, right, message).related(e.span, has_type(left))
        }
        Demand::Recursion(definition) => {
            let name = terms.text_of(definition.name.term);
            let message = format!(
                "the body of `{name}` has type `{}`, but its recursive calls must give `{}`",
                show(right),
                show(left)
            );
            at(definition.body.span, right, message)
        }
        Demand::Application(function, argument) => {
            misapplied(terms, conflict, &FUNCTION, function.span, argument.span)?
        }
        Demand::Operands(e) => {
            let (operator, operands) = match e.kind {
                ExprKind::Monop(operator, operand) => (terms.text_of(operator.term), vec![(operand, "operand")]),
                ExprKind::Binop(left, operator, right) => {
                    (operator.notation().0, vec![(left, "left operand"), (right, "right operand")])
                }
                _ => return None,
            };
            let parameters = |ty: Term| {
                std::iter::successors(as_function(ty), |[_, rest]| as_function(*rest)).map(|[first, _]| first)
            };
            let mut pairs = operands.into_iter().zip(parameters(left).zip(parameters(right)));
            let ((operand, which), (given, wanted)) =
                pairs.find(|&(_, (given, wanted))| !substitution.equal(terms, given, wanted))?;
            let message =
                format!("`{operator}` expects `{}`, but its {which} has type `{}`", show(wanted), show(given));
            let error = at(operand.span, given, message);
            if operator == "::" { error.note("all elements of a list must have the same type") } else { error }
        }
    })
}
