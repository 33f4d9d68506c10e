//! What a written numeric expression or constraint means.

use super::Checker;
use super::context::Env;
use super::kinds::Kind;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::unsupported;
use crate::solve::arith::{Op, SET, constant};
use crate::source::{Checked, Diagnostic, Span};

/// The operators of numeric expressions and constraints.
const OPERATORS: [(&str, Op); 11] = [
    ("+", Op::Add),
    ("-", Op::Subtract),
    ("*", Op::Multiply),
    ("&", Op::And),
    ("|", Op::Or),
    ("==", Op::Equal),
    ("!=", Op::Unequal),
    ("<=", Op::AtMost),
    ("<", Op::Less),
    (">=", Op::AtLeast),
    (">", Op::Greater),
];

impl Checker<'_, '_> {
    pub(super) fn operation(
        &mut self,
        env: &Env,
        whole: Term,
        [left, operator, right]: [Term; 3],
        span: Span,
    ) -> Checked<Term> {
        let symbol = self.text(operator).to_owned();
        let (name, known) = (format!("operator {symbol}"), OPERATORS.iter().find(|(known, _)| *known == symbol));
        let op = match (known, symbol.as_str()) {
            (Some(&(_, op)), _) if !self.declared.types.contains_key(&name) => op,
            (_, "in") => {
                let (element, numbers) = (self.resolve(env, left, Kind::Int, span)?, self.numbers(env, right, span)?);
                let set = self.make(&SET, &numbers);
                return Ok(self.build(Op::Member, &[element, set]));
            }
            (_, "^") if self.terms().integer_of(left) == Some(&2.into()) => {
                return self.resolve(env, right, Kind::Int, span).map(|exponent| self.build(Op::Power, &[exponent]));
            }
            (_, "^") if !self.declared.types.contains_key(&name) => {
                return Err(unsupported(span, "powers of anything but 2"));
            }
            _ => {
                let name = self.terms_mut().text(&NAME, &name);
                return self.application(env, whole, name, &[left, right], span);
            }
        };
        let first = self.meaning(env, left, span)?;
        let earlier = infix_parts(self.terms(), left)
            .filter(|&[_, operator, _]| matches!(self.text(operator), "<" | "<=" | ">" | ">="));
        let kind = match (op, Kind::of(self.terms(), first), earlier) {
            (Op::AtMost | Op::Less | Op::AtLeast | Op::Greater, _, Some([_, _, middle])) => {
                return self.chained(env, first, op, [middle, right], span);
            }
            (Op::And | Op::Or, ..) | (Op::Equal | Op::Unequal, Kind::Bool, _) => Kind::Bool,
            _ => Kind::Int,
        };
        let first = if kind == Kind::of(self.terms(), first) { first } else { self.resolve(env, left, kind, span)? };
        let operands = [first, self.resolve(env, right, kind, span)?];
        if kind == Kind::Bool && matches!(op, Op::Equal | Op::Unequal) {
            let same = self.build(Op::Same, &operands);
            return Ok(if op == Op::Equal { same } else { self.build(Op::Not, &[same]) });
        }
        Ok(self.build(op, &operands))
    }

    /// `a <= b < c`, where `earlier` is the meaning of `a <= b`.
    fn chained(&mut self, env: &Env, earlier: Term, op: Op, [middle, right]: [Term; 2], span: Span) -> Checked<Term> {
        let last = self.resolve(env, right, Kind::Int, span)?;
        if let (Some([a, b]), Op::AtMost | Op::Less) = (self.terms().split(earlier, Op::AtMost.form()), op) {
            return Ok(self.build(if op == Op::AtMost { Op::Between } else { Op::Below }, &[a, b, last]));
        }
        let middle = self.resolve(env, middle, Kind::Int, span)?;
        let later = self.build(op, &[middle, last]);
        Ok(self.build(Op::And, &[earlier, later]))
    }

    /// The members of `{8, 16}`.
    pub(super) fn numbers(&mut self, env: &Env, written: Term, span: Span) -> Checked<Vec<Term>> {
        let error = |this: &Self| {
            Diagnostic::type_error(
                span,
                format!("expected a set of numbers such as `{{8, 16}}`, found `{}`", this.show(written)),
            )
        };
        let members = self
            .terms()
            .is(written, &BRACED)
            .then(|| self.terms().arguments(written).to_vec())
            .ok_or_else(|| error(self))?;
        let number = |member: Term| {
            let member = self.resolve(env, member, Kind::Int, span)?;
            constant(self.terms(), member).map(|_| member).ok_or_else(|| error(self))
        };
        members.into_iter().map(number).collect()
    }

    pub(super) fn conditional_index(
        &mut self,
        env: &Env,
        [condition, yes, no]: [Term; 3],
        span: Span,
    ) -> Checked<Term> {
        let condition = self.resolve(env, condition, Kind::Bool, span)?;
        let otherwise = self.build(Op::Not, &[condition]);
        let [then_env, else_env] = [condition, otherwise].map(|fact| self.assume(env, fact, (span, "if")));
        let yes = self.meaning(&then_env, yes, span)?;
        if Kind::of(self.terms(), yes) == Kind::Int {
            let no = self.resolve(&else_env, no, Kind::Int, span)?;
            return Ok(self.build(Op::If, &[condition, yes, no]));
        } else if Kind::of(self.terms(), yes) != Kind::Bool {
            return Err(Diagnostic::type_error(span, "an `if` in a type chooses between numbers, not between types"));
        }
        let no = self.resolve(&else_env, no, Kind::Bool, span)?;
        let cases = [[condition, yes], [otherwise, no]].map(|both| self.build(Op::And, &both));
        Ok(self.build(Op::Or, &cases))
    }
}
