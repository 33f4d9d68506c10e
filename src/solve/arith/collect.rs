//! Collecting like terms, so that the width of `v[8 * i + 7 .. 8 * i]` reads 8.

use indexmap::IndexMap;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Op;
use crate::derivation::{Term, Terms};

/// A larger expression is left as it is.
const LARGEST: usize = 200;

/// `expression` with its like terms collected, if that makes it shorter.
pub fn collected(terms: &mut Terms, expression: Term) -> Term {
    if terms.size(expression) > LARGEST || terms.arguments(expression).is_empty() {
        return expression;
    }
    let (mut multiples, constant) = multiples(terms, expression);
    multiples.retain(|_, factor| !factor.is_zero());
    multiples.sort_by_cached_key(|_, factor| factor.is_negative());
    // `8 - 'n` reads better than `-'n + 8`.
    let leads = multiples.first().is_none_or(|(_, factor)| factor.is_negative());
    let (first, last) = if leads { (constant, BigInt::ZERO) } else { (BigInt::ZERO, constant) };
    let mut sum = terms.integer(first);
    for (part, factor) in multiples {
        let size = terms.integer(factor.abs());
        let multiple = Op::Multiply.build(terms, &[size, part]);
        sum = if factor.is_negative() { Op::Subtract } else { Op::Add }.build(terms, &[sum, multiple]);
    }
    let last = terms.integer(last);
    sum = Op::Add.build(terms, &[sum, last]);
    if terms.size(sum) < terms.size(expression) { sum } else { expression }
}

/// How often `expression` has each part that is no sum or multiple, and the number that is left.
fn multiples(terms: &Terms, expression: Term) -> (IndexMap<Term, BigInt>, BigInt) {
    let (mut multiples, mut constant) = (IndexMap::<Term, BigInt>::new(), BigInt::ZERO);
    let mut waiting = vec![(expression, BigInt::one())];
    while let Some((part, factor)) = waiting.pop() {
        terms.charge(4);
        let scaled = |a: Term, b: Term| Some((b, terms.integer_of(a)? * &factor));
        match (Op::of(terms, part), terms.arguments(part), terms.integer_of(part)) {
            (_, _, Some(number)) => constant += number * factor,
            (Some(Op::Add), &[a, b], _) => waiting.extend([(b, factor.clone()), (a, factor)]),
            (Some(Op::Subtract), &[a, b], _) => waiting.extend([(b, -&factor), (a, factor)]),
            (Some(Op::Negate), &[a], _) => waiting.push((a, -factor)),
            (Some(Op::Multiply), &[a, b], _) if scaled(a, b).or(scaled(b, a)).is_some() => {
                waiting.extend(scaled(a, b).or(scaled(b, a)));
            }
            _ => *multiples.entry(part).or_default() += factor,
        }
    }
    (multiples, constant)
}
