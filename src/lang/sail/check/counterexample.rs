//! A refuted obligation: what was known, and the values for which it fails.

use num_bigint::BigInt;
use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::Checker;
use super::context::{Env, Fact};
use crate::derivation::{ITEMS, Term, Terms};
use crate::lang::sail::notation::*;
use crate::solve::arith::{Op, constant, evaluate, operands};
use crate::source::{Diagnostic, Span};

/// A failure lists this many facts at most, the newest ones, and as many values.
const LISTED: usize = 8;
/// A lost fact is looked for in this many of the latest conditions.
const TESTS_SEARCHED: usize = 32;

type Values = [(Term, BigInt)];

impl Checker<'_, '_> {
    pub(super) fn record_counterexample(&mut self, facts: &[Fact], values: &Values) {
        newest(facts).iter().for_each(|&fact| self.cite(fact));
        let values = if values.is_empty() { self.words("any values") } else { self.assignment_of(values) };
        self.recorder.condition(&COUNTEREXAMPLE, &[values]);
    }

    /// Says so if the code that fails reads a mutable variable that a condition on the way has tested.
    pub(super) fn with_lost_facts(&self, env: &Env, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let read_in = |span: Span| self.memo.readings.range(span.start..span.end).map(|(_, &name)| name);
        let needed: FxHashSet<Term> = read_in(error.span).take(LISTED).collect();
        let mut tests = env.tests.iter().take(TESTS_SEARCHED).filter(|test| test.end <= error.span.start);
        let lost = tests.find_map(|&test| Some((test, read_in(test).take(LISTED).find(|it| needed.contains(it))?)));
        let Some((test, name)) = lost else { return error };
        let what = if env.variables.contains_key(&name) { "mutable" } else { "a register" };
        let name = self.text(name);
        error.related(test, format!("this fact is lost: `{name}` is {what}")).note(format!(
            "`{name}` is {what}, so it may have changed since it was tested; \
             copy it with `let`, and both test and use the copy"
        ))
    }

    /// `'n = 64, 'p = true`.
    fn assignment_of(&mut self, values: &Values) -> Term {
        let mut entries = Vec::new();
        for (variable, value) in values {
            let value = match Op::of(self.terms(), *variable) {
                Some(Op::Boolean) => self.build(if value.is_zero() { Op::False } else { Op::True }, &[]),
                _ => self.number(value.clone()),
            };
            entries.push(self.make(&VALUE, &[*variable, value]));
        }
        self.make(&ITEMS, &entries)
    }

    /// "needs 'n <= 63; known: 0 <= 'n <= 64; fails for 'n = 64".
    pub(super) fn refuted(&mut self, goal: Term, facts: &[Fact], values: &Values, span: Span) -> Box<Diagnostic> {
        let broken = broken_part(self.terms_mut(), goal, values);
        let needs = format!("needs {}", self.show(broken));
        if values.is_empty() || constant(self.terms(), broken).is_some() {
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
