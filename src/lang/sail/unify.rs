//! Unify: finding values for unknowns by comparing a type that has some with a type that has none.
//!
//! This only proposes values. Whoever uses them then checks that the types really agree.

use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::notation::{INT_OF, RANGE, UNKNOWN};
use super::types::{Mapping, has_unknowns, paired, substitute};
use crate::derivation::{Term, Terms};
use crate::solve::arith::{Op, operands};
use crate::source::deep;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Only values that the comparison forces.
    Forced,
    /// Likely values too, such as `div('k, 8)` for the `?n` of `8 * ?n` against `'k`.
    Guess,
}

/// The values that make `pattern` look like `actual`.
pub fn unify(terms: &mut Terms, pattern: Term, actual: Term, effort: Effort) -> Mapping {
    let mut unifier = Unifier { terms, effort, found: Mapping::default() };
    unifier.compare(pattern, actual);
    unifier.found
}

/// The first equation of `constraint` that gives values, and those.
pub fn solve_equation(terms: &mut Terms, constraint: Term, effort: Effort) -> Option<(Term, Mapping)> {
    operands(terms, Op::And, constraint).into_iter().find_map(|equation| {
        let (a, b) = terms.pair(equation).filter(|_| matches!(Op::of(terms, equation), Some(Op::Equal | Op::Same)))?;
        let (pattern, actual) = [(a, b), (b, a)].into_iter().find(|&(_, actual)| !has_unknowns(terms, actual))?;
        Some((equation, unify(terms, pattern, actual, effort))).filter(|(_, found)| !found.is_empty())
    })
}

struct Unifier<'t> {
    terms: &'t mut Terms,
    effort: Effort,
    found: Mapping,
}

impl Unifier<'_> {
    fn compare(&mut self, pattern: Term, actual: Term) {
        let terms = &mut *self.terms;
        terms.charge(4);
        if !has_unknowns(terms, pattern) {
            return;
        } else if terms.is(pattern, &UNKNOWN) {
            self.found.entry(pattern).or_insert(actual);
            return;
        }
        let pairs = if Op::of(terms, pattern).is_some() {
            let pattern = substitute(terms, pattern, &self.found);
            self.inverted(pattern, actual).map_or_else(|| self.alike(pattern, actual), |pair| vec![pair])
        } else if let Some(bounds) = terms.split::<2>(pattern, &RANGE) {
            match terms.split(actual, &INT_OF) {
                // The narrowest range that holds a number is that number.
                Some([number]) if self.effort == Effort::Guess => bounds.map(|bound| (bound, number)).into(),
                _ => self.alike(pattern, actual),
            }
        } else {
            paired(terms, pattern, actual).unwrap_or_default()
        };
        deep(|| pairs.into_iter().for_each(|(pattern, actual)| self.compare(pattern, actual)));
    }

    /// A guess: the parts of two terms with the same head are the same.
    fn alike(&self, pattern: Term, actual: Term) -> Vec<(Term, Term)> {
        let terms = &*self.terms;
        let applies = self.effort == Effort::Guess && terms.is(pattern, terms.form(actual));
        terms
            .arguments(pattern)
            .iter()
            .copied()
            .zip(terms.arguments(actual).iter().copied())
            .filter(|_| applies)
            .collect()
    }

    /// Undoes the outermost operation of `pattern` on both sides, if just one operand has unknowns.
    fn inverted(&mut self, pattern: Term, actual: Term) -> Option<(Term, Term)> {
        let terms = &mut *self.terms;
        let Some(op) = Op::of(terms, pattern) else { return Some((pattern, actual)) };
        let (open, known, is_left) = match *terms.arguments(pattern) {
            [operand] => return Some((operand, undone(terms, op, actual)?)),
            [a, b] if !has_unknowns(terms, b) => (a, b, true),
            [a, b] if !has_unknowns(terms, a) => (b, a, false),
            _ => return None,
        };
        let other = match terms.split(actual, op.form()) {
            Some([a, b]) if b == known && (is_left || op != Op::Subtract) => Some(a),
            Some([a, b]) if a == known && (!is_left || op != Op::Subtract) => Some(b),
            _ => None,
        };
        let value = match (op, other) {
            (Op::Add | Op::Subtract | Op::Multiply, Some(other)) => other,
            (Op::Add, _) => Op::Subtract.build(terms, &[actual, known]),
            (Op::Subtract, _) if is_left => Op::Add.build(terms, &[actual, known]),
            (Op::Subtract, _) => Op::Subtract.build(terms, &[known, actual]),
            (Op::Multiply, _) => {
                let numbers = terms.integer_of(actual).zip(terms.integer_of(known));
                let is_exact = numbers.is_some_and(|(a, b)| !b.is_zero() && a.is_multiple_of(b));
                (is_exact || self.effort == Effort::Guess).then(|| Op::Divide.build(terms, &[actual, known]))?
            }
            _ => return None,
        };
        Some((open, value))
    }
}

/// The operand that gives `result`.
fn undone(terms: &mut Terms, op: Op, result: Term) -> Option<Term> {
    match op {
        Op::Negate | Op::Not => Some(op.build(terms, &[result])),
        Op::Power => terms.split(result, op.form()).map(|[exponent]| exponent).or_else(|| {
            let exponent = terms.integer_of(result).filter(|number| number.is_positive())?.bits() - 1;
            Some(terms.integer(exponent.into()))
        }),
        _ => None,
    }
}
