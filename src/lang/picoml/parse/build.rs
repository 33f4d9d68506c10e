//! Making pieces of syntax together with the terms that show them.

use super::Parser;
use crate::derivation::Term;
use crate::lang::picoml::notation::*;
use crate::lang::picoml::syntax::{Arm, Arms, Definition, Expr, ExprKind, Name, Pattern, Phrase};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Span};

impl<'a> Parser<'_, 'a> {
    pub(super) fn leaf(&self, kind: ExprKind<'a>, term: Term, span: Span) -> &'a Expr<'a> {
        self.arena.alloc(Phrase { kind, term, span })
    }

    /// A compound expression.
    pub(super) fn expr(&mut self, kind: ExprKind<'a>, span: Span) -> Checked<&'a Expr<'a>> {
        let terms = &mut *self.terms;
        let term = match kind {
            ExprKind::Constant | ExprKind::Variable => terms.make(&crate::derivation::MISSING, &[]),
            ExprKind::If(condition, yes, no) => terms.make(&IF, &[condition.term, yes.term, no.term]),
            ExprKind::Monop(operator, operand) => terms.make(&PREFIX, &[operator.term, operand.term]),
            ExprKind::Binop(left, operator, right) => {
                let (spelling, level) = operator.notation();
                let symbol = terms.text(&OPERATOR, spelling);
                let form = level.map_or(&PAIR, |level| infix_form(spelling, level));
                terms.make(form, &[left.term, symbol, right.term])
            }
            ExprKind::Tuple(parts) => terms.make(&TUPLE, &terms_of(parts.iter().copied())),
            ExprKind::Fun(parameter, body) => terms.make(&FUN, &[parameter.term, body.term]),
            ExprKind::Apply(function, argument) => terms.make(&APPLY, &[function.term, argument.term]),
            ExprKind::Let(Definition { name, recursive, body }, scope) => match recursive {
                Some(parameter) => terms.make(&LET_REC, &[name.term, parameter.term, body.term, scope.term]),
                None => terms.make(&LET, &[name.term, body.term, scope.term]),
            },
            ExprKind::Match(scrutinee, arms) => terms.make(&MATCH, &[scrutinee.term, arms.term]),
        };
        self.within_nesting(term, span)?;
        Ok(self.leaf(kind, term, span))
    }

    /// `fun p₁ -> … fun pₙ -> body`, each `fun` reaching from its parameter to `end`.
    pub(super) fn curried(&mut self, parameters: &[Name], body: &'a Expr<'a>, end: Span) -> Checked<&'a Expr<'a>> {
        parameters.iter().rev().try_fold(body, |body, &name| self.expr(ExprKind::Fun(name, body), name.span.to(end)))
    }

    /// An arm in front of the `rest`.
    pub(super) fn arm(
        &mut self,
        pattern: Pattern<'a>,
        body: &'a Expr<'a>,
        rest: Option<&'a Arms<'a>>,
        end: Span,
    ) -> &'a Arms<'a> {
        let (kind, span) = (Arm { pattern, body, rest }, pattern.span.to(end));
        let arms = match rest {
            Some(rest) => {
                let form = if body.ends_in_match() { &ENCLOSED_ARM } else { &ARM };
                self.phrase(kind, form, &[pattern.term, body.term, rest.term], span)
            }
            None => self.phrase(kind, &LAST_ARM, &[pattern.term, body.term], span),
        };
        self.arena.alloc(arms)
    }
}
