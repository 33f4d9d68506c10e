//! The meaning of expressions and formulas: their value when each variable has one. True is 1 and false is 0.

use num_bigint::BigInt;
use num_traits::{Euclid, One, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::Op;
use crate::derivation::{Role, Term, Terms};
use crate::source::deep;

/// No number of more bits is computed.
const LARGEST_BITS: u64 = 1 << 16;

/// The value of a term that has no variables and does not divide by 0.
pub fn constant(terms: &Terms, term: Term) -> Option<BigInt> {
    Evaluation::of_constants(terms).value(term)
}

/// The value of `term`, unless it is too large. A variable without a value is 0, and so is a division
/// by 0: a counterexample may choose freely where nothing is specified.
pub fn evaluate(terms: &Terms, term: Term, values: &[(Term, BigInt)]) -> Option<BigInt> {
    Evaluation::under(terms, values).value(term)
}

pub(super) struct Evaluation<'t> {
    terms: &'t Terms,
    /// Also the terms that have no value, or asking at each level of a deep one would take quadratic time.
    known: FxHashMap<Term, Option<BigInt>>,
    /// Whether variables and divisions by 0 have a value.
    total: bool,
}

impl<'t> Evaluation<'t> {
    pub fn under(terms: &'t Terms, values: &[(Term, BigInt)]) -> Self {
        Self { terms, known: values.iter().map(|(term, value)| (*term, Some(value.clone()))).collect(), total: true }
    }

    pub fn of_constants(terms: &'t Terms) -> Self {
        Self { terms, known: FxHashMap::default(), total: false }
    }

    pub fn value(&mut self, term: Term) -> Option<BigInt> {
        let terms = self.terms;
        if let Some(number) = terms.integer_of(term) {
            return Some(number.clone());
        } else if !self.total && (terms.contains(term, Role::Quantified) || terms.contains(term, Role::Unknown)) {
            return None;
        } else if let Some(known) = self.known.get(&term) {
            return known.clone();
        }
        let value = deep(|| self.computed(term));
        terms.charge(4 + value.as_ref().map_or(0, BigInt::bits) / 16);
        self.known.insert(term, value.clone());
        value
    }

    fn computed(&mut self, term: Term) -> Option<BigInt> {
        let (terms, op) = (self.terms, Op::of(self.terms, term)?);
        let arguments = match (op, terms.arguments(term)) {
            (Op::Member, &[element, set]) => &[&[element], terms.arguments(set)].concat(),
            (_, arguments) => arguments,
        };
        let values: Vec<_> = arguments.iter().map(|&argument| self.value(argument)).collect::<Option<_>>()?;
        match op {
            Op::Integer | Op::Boolean => Some(BigInt::ZERO),
            Op::Divide | Op::Modulo if self.total && values[1].is_zero() => Some(BigInt::ZERO),
            _ => operate(op, &values),
        }
    }
}

pub(super) fn operate(op: Op, values: &[BigInt]) -> Option<BigInt> {
    let truth = |holds: bool| BigInt::from(u8::from(holds));
    Some(match (op, values) {
        (Op::Add, [a, b]) => a + b,
        (Op::Subtract, [a, b]) => a - b,
        (Op::Multiply, [a, b]) if a.bits() + b.bits() <= LARGEST_BITS => a * b,
        (Op::Negate, [a]) => -a,
        (Op::Power, [a]) if a.is_negative() => BigInt::ZERO,
        (Op::Power, [a]) => BigInt::one() << a.to_u64().filter(|&bits| bits < LARGEST_BITS)?,
        (Op::Divide, [a, b]) if !b.is_zero() => a.div_euclid(b),
        (Op::Modulo, [a, b]) if !b.is_zero() => a.rem_euclid(b),
        (Op::Absolute, [a]) => a.abs(),
        (Op::If, [condition, yes, no]) => if condition.is_zero() { no } else { yes }.clone(),
        (Op::True | Op::False, []) => truth(op == Op::True),
        (Op::Equal | Op::Same, [a, b]) => truth(a == b),
        (Op::Unequal, [a, b]) => truth(a != b),
        (Op::AtMost, [a, b]) | (Op::AtLeast, [b, a]) => truth(a <= b),
        (Op::Less, [a, b]) | (Op::Greater, [b, a]) => truth(a < b),
        (Op::Between, [a, b, c]) => truth(a <= b && b <= c),
        (Op::Below, [a, b, c]) => truth(a <= b && b < c),
        (Op::Member, [element, set @ ..]) => truth(set.contains(element)),
        (Op::Not, [a]) => truth(a.is_zero()),
        (Op::And, [a, b]) => truth(!a.is_zero() && !b.is_zero()),
        (Op::Or, [a, b]) => truth(!a.is_zero() || !b.is_zero()),
        _ => return None,
    })
}
