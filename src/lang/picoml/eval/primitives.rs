//! What the built-in operators compute, and where they get stuck.

use super::Evaluator;
use crate::derivation::{Role, Term, Terms};
use crate::lang::picoml::notation::{BINARY, CELL, STRING, TRUE, TUPLE, UNARY, UNIT, boolean};
use crate::lang::picoml::operators::{Binop, Monop};
use crate::lang::picoml::syntax::Phrase;
use crate::lang::shared::arithmetic::calculate;
use crate::source::{Checked, Diagnostic};

/// A value, or why there is none.
type Computed = Result<Term, &'static str>;

/// The checker rules this out. It is reported rather than assumed, so that the tests can see it.
const ILL_TYPED: &str = "an operator met a value of the wrong type";

impl Evaluator<'_, '_> {
    /// The side condition `v = apply(⊗, v₁)`.
    pub(super) fn unary(&mut self, operator: Phrase<Monop>, operand: Term) -> Checked<Term> {
        if operator.kind == Monop::Print {
            let recorder = &mut *self.recorder;
            let text = recorder.terms.text_of(operand);
            recorder.terms.charge(4 * text.len() as u64);
            recorder.answer.output.push_str(text);
        }
        match unary(&mut self.recorder.terms, operator.kind, operand) {
            Ok(value) => {
                self.recorder.condition(&UNARY, &[value, operator.term, operand]);
                Ok(value)
            }
            Err(why) => self.recorder.refute(
                &UNARY,
                &[operator.term, operand],
                Diagnostic::run_error(self.recorder.span(), why),
            ),
        }
    }

    /// The side condition `v = apply(⊗, v₁, v₂)`.
    pub(super) fn binary(&mut self, operator: Binop, symbol: Term, left: Term, right: Term) -> Checked<Term> {
        let (span, terms) = (self.recorder.span(), &mut self.recorder.terms);
        let computed = match binary(terms, operator, left, right) {
            Some(computed) => computed,
            None => {
                let why = if terms.integer_of(right).is_some() { "division by zero" } else { ILL_TYPED };
                calculate(terms, operator.notation().0, left, right, span)?.ok_or(why)
            }
        };
        match computed {
            Ok(value) => {
                self.recorder.condition(&BINARY, &[value, symbol, left, right]);
                Ok(value)
            }
            Err(why) => self.recorder.refute(&BINARY, &[symbol, left, right], Diagnostic::run_error(span, why)),
        }
    }
}

fn unary(terms: &mut Terms, operator: Monop, operand: Term) -> Computed {
    match operator {
        Monop::Head => {
            terms.split(operand, &CELL).map(|[head, _]| head).ok_or("`hd` was given the empty list, which has no head")
        }
        Monop::Tail => {
            terms.split(operand, &CELL).map(|[_, tail]| tail).ok_or("`tl` was given the empty list, which has no tail")
        }
        Monop::First => terms.split(operand, &TUPLE).map(|[first, _]| first).ok_or(ILL_TYPED),
        Monop::Second => terms.split(operand, &TUPLE).map(|[_, second]| second).ok_or(ILL_TYPED),
        Monop::Not => Ok(boolean(terms, !terms.is(operand, &TRUE))),
        Monop::Print => Ok(terms.make(&UNIT, &[])),
        Monop::Negate => {
            terms.charge(terms.size(operand) as u64);
            let negated = -terms.integer_of(operand).ok_or(ILL_TYPED)?;
            Ok(terms.integer(negated))
        }
    }
}

/// Nothing for an operator on integers.
fn binary(terms: &mut Terms, operator: Binop, left: Term, right: Term) -> Option<Computed> {
    Some(match operator {
        // The left operand did not decide, or a rule with a shortcut would have applied.
        Binop::And | Binop::Or => Ok(right),
        Binop::Cons => Ok(terms.make(&CELL, &[left, right])),
        Binop::Pair => Ok(terms.make(&TUPLE, &[left, right])),
        Binop::Equal => equal(terms, left, right).map(|same| boolean(terms, same)),
        Binop::Unequal => equal(terms, left, right).map(|same| boolean(terms, !same)),
        Binop::Concatenate => {
            let joined = [terms.text_of(left), terms.text_of(right)].concat();
            terms.charge(joined.len() as u64);
            Ok(terms.text(&STRING, &joined))
        }
        _ => return None,
    })
}

/// Compares from left to right, and stops at the first difference or the first function.
fn equal(terms: &Terms, left: Term, right: Term) -> Result<bool, &'static str> {
    let mut waiting = vec![(left, right)];
    while let Some((left, right)) = waiting.pop() {
        terms.charge(1);
        if terms.role(left) == Role::Function {
            return Err("functions cannot be compared");
        } else if !terms.contains(left, Role::Function) || !terms.is(left, terms.form(right)) {
            // Equal values without functions are one term.
            if left != right {
                return Ok(false);
            }
        } else {
            waiting.extend(terms.arguments(left).iter().copied().zip(terms.arguments(right).iter().copied()).rev());
        }
    }
    Ok(true)
}
