//! A refuted obligation: what was known, and the values for which it fails.

use num_bigint::BigInt;
use num_traits::Zero;

use super::Checker;
use super::context::Fact;
use crate::derivation::{ITEMS, Term, Terms};
use crate::lang::sail::notation::*;
use crate::solve::arith::{Op, constant, evaluate, operands};
use crate::source::{Diagnostic, Span};

/// A failure lists this many facts at most, the newest ones, and as many values.
const LISTED: usize = 8;

type Values = [(Term, BigInt)];

impl Checker<'_, '_> {
    pub(super) fn record_counterexample(&mut self, facts: &[Fact], values: &Values) {
        if !values.is_empty() {
            newest(facts).iter().for_each(|&fact| self.cite(fact));
            let values = self.assignment_of(values);
            self.recorder.condition(&COUNTEREXAMPLE, &[values]);
        }
    }

    /// `'n = 64, 'p = true`.
    fn assignment_of(&mut self, values: &Values) -> Term {
        let mut entries = Vec::new();
        for (variable, value) in values {
            let value = match Op::of(self.seen(), *variable) {
                Some(Op::Boolean) => self.build(if value.is_zero() { Op::False } else { Op::True }, &[]),
                _ => self.number(value.clone()),
            };
            entries.push(self.make(&VALUE, &[*variable, value]));
        }
        self.make(&ITEMS, &entries)
    }

    /// "needs 'n <= 63; known: 0 <= 'n <= 64; fails for 'n = 64".
    pub(super) fn refuted(&mut self, goal: Term, facts: &[Fact], values: &Values, span: Span) -> Box<Diagnostic> {
        let broken = broken_part(self.terms(), goal, values);
        let needs = format!("needs {}", self.show(broken));
        if values.is_empty() || constant(self.seen(), broken).is_some() {
            return Diagnostic::type_error(span, format!("{needs}, which is false")).label(needs);
        }
        let listed: Vec<_> = newest(facts).iter().map(|fact| self.show(fact.formula)).collect();
        let known = match facts.len() {
            0 => "nothing".to_owned(),
            1..=LISTED => listed.join(", "),
            all => format!("{} and {} more", listed.join(", "), all - LISTED),
        };
        let values = self.assignment_of(values);
        let mut error =
            Diagnostic::type_error(span, format!("{needs}; known: {known}; fails for {}", self.show(values)));
        for (fact, text) in newest(facts).iter().zip(listed).filter(|(fact, _)| fact.origin.0 != Span::default()) {
            error = error.related(fact.origin.0, format!("known from here: {text}"));
        }
        error.label(needs)
    }
}

fn newest(facts: &[Fact]) -> &[Fact] {
    &facts[facts.len().saturating_sub(LISTED)..]
}

/// The first comparison of a conjunction that `values` make false.
fn broken_part(terms: &mut Terms, goal: Term, values: &Values) -> Term {
    let mut parts = Vec::new();
    for part in operands(terms, Op::And, goal) {
        match (Op::of(terms, part), terms.arguments(part)) {
            (Some(op @ (Op::Between | Op::Below)), &[a, b, c]) => {
                let upper = if op == Op::Between { Op::AtMost } else { Op::Less };
                parts.extend([Op::AtMost.build(terms, &[a, b]), upper.build(terms, &[b, c])]);
            }
            _ => parts.push(part),
        }
    }
    parts.into_iter().find(|&part| evaluate(terms, part, values).is_some_and(|truth| truth.is_zero())).unwrap_or(goal)
}
