//! SimplifyExist: the plainest type that has the same values as an existential.

use num_bigint::BigInt;
use num_traits::Zero;

use super::existential::Opened;
use crate::derivation::{Role, Term, Terms};
use crate::lang::sail::notation::*;
use crate::lang::sail::types::{Mapping, Variables, exists, free_variables, substitute};
use crate::solve::arith::{Op, joined, operands};

/// Drops the variables that an equation fixes, and those that have no bearing on `body`.
pub fn simplify_exist(terms: &mut Terms, Opened { variables, facts }: Opened, mut body: Term) -> Term {
    let mut facts: Vec<Term> = facts.iter().flat_map(|&fact| operands(terms, Op::And, fact)).collect();
    while let Some((index, fixed)) =
        facts.iter().enumerate().find_map(|(i, &fact)| Some((i, fixes(terms, fact, &variables)?)))
    {
        facts.remove(index);
        facts.iter_mut().chain([&mut body]).for_each(|term| *term = substitute(terms, *term, &fixed));
    }
    let own = |terms: &Terms, term: Term| &free_variables(terms, term) & &variables;
    let (mut needed, mut rest): (_, Vec<_>) = (own(terms, body), facts.iter().map(|&fact| own(terms, fact)).collect());
    loop {
        terms.charge(rest.len() as u64);
        let before = needed.len();
        let (near, far): (Vec<_>, _) = rest.into_iter().partition(|mentioned| !mentioned.is_disjoint(&needed));
        needed.extend(near.into_iter().flatten());
        rest = far;
        if needed.len() == before {
            break;
        }
    }
    if needed.is_empty() {
        return body;
    }
    facts.retain(|&fact| !own(terms, fact).is_disjoint(&needed));
    if let Some(sum) = sum_of_ranges(terms, &needed, &facts, body) {
        return sum;
    }
    let constraint = joined(terms, Op::And, facts);
    familiar(terms, &needed, constraint, body)
        .unwrap_or_else(|| exists(terms, &Vec::from_iter(needed), constraint, body))
}

/// The value that `fact` gives to one of `variables`, if it is such an equation.
fn fixes(terms: &Terms, fact: Term, variables: &Variables) -> Option<Mapping> {
    terms.charge(1);
    let (a, b) = terms.pair(fact).filter(|_| matches!(Op::of(terms, fact), Some(Op::Equal | Op::Same)))?;
    let is_fixed = |&(variable, value): &(Term, Term)| {
        variables.contains(&variable) && !free_variables(terms, value).contains(&variable)
    };
    [(a, b), (b, a)].into_iter().find(is_fixed).map(|pair| Mapping::from_iter([pair]))
}

/// `int`, `bool`, `nat`, a range or a set, if one of them is exactly this existential.
fn familiar(terms: &mut Terms, variables: &Variables, constraint: Term, body: Term) -> Option<Term> {
    let [index] = terms.split(body, &INT_OF).or_else(|| terms.split(body, &BOOL_OF))?;
    let constrained = free_variables(terms, constraint);
    if variables.difference(&constrained).any(|&variable| takes_any_value(terms, index, variable)) {
        return Some(terms.make(if terms.is(body, &INT_OF) { &INT } else { &BOOL }, &[]));
    }
    let variable = *variables.first().filter(|_| variables.len() == 1 && terms.is(body, &INT_OF))?;
    let is_outside = |term: Term| !free_variables(terms, term).contains(&variable);
    let shift = match (Op::of(terms, index)?, terms.pair(index)) {
        _ if index == variable => None,
        (op @ (Op::Add | Op::Subtract), Some((a, amount))) if a == variable && is_outside(amount) => Some((op, amount)),
        _ => return None,
    };
    let (form, mut numbers) = match (Op::of(terms, constraint)?, terms.arguments(constraint)) {
        (Op::Between, &[low, it, high]) if it == variable && is_outside(low) && is_outside(high) => {
            (&RANGE, vec![low, high])
        }
        (Op::Member, &[it, set]) if it == variable && shift.is_none() => (&ONE_OF, terms.arguments(set).to_vec()),
        (Op::AtLeast, &[it, low]) if it == variable && shift.is_none() && terms.integer_of(low) == Some(&0.into()) => {
            (&NAT, vec![])
        }
        _ => return None,
    };
    if let Some((op, amount)) = shift {
        numbers.iter_mut().for_each(|number| *number = op.build(terms, &[*number, amount]));
    }
    Some(terms.make(form, &numbers))
}

/// The one range that is the sum or the difference of two with constant bounds. Without this, a long sum would
/// carry a variable for each of its operands.
fn sum_of_ranges(terms: &mut Terms, variables: &Variables, facts: &[Term], body: Term) -> Option<Term> {
    let ([index], &[first, second]) = (terms.split(body, &INT_OF)?, facts) else { return None };
    let (a, b) = terms.pair(index).filter(|(a, b)| a != b && variables.contains(a) && variables.contains(b))?;
    let of = |variable| bounds(terms, first, variable).or_else(|| bounds(terms, second, variable));
    let ((low, high), (other_low, other_high)) = (of(a)?, of(b)?);
    let (low, high) = match Op::of(terms, index)? {
        Op::Add => (low + other_low, high.zip(other_high).map(|(high, other)| high + other)),
        Op::Subtract => (low - other_high?, high.map(|high| high - other_low)),
        _ => return None,
    };
    let Some(high) = high else { return low.is_zero().then(|| terms.make(&NAT, &[])) };
    let bounds = [low, high].map(|bound| terms.integer(bound));
    Some(terms.make(&RANGE, &bounds))
}

/// The least value that `fact` allows `variable`, and the greatest if there is one. Nothing if it allows none.
fn bounds(terms: &Terms, fact: Term, variable: Term) -> Option<(BigInt, Option<BigInt>)> {
    let number = |term: Term| terms.integer_of(term).cloned();
    match (Op::of(terms, fact)?, terms.arguments(fact)) {
        (Op::AtLeast, &[it, low]) if it == variable => Some((number(low)?, None)),
        (Op::Between, &[low, it, high]) if it == variable => {
            let (low, high) = (number(low)?, number(high)?);
            (low <= high).then_some((low, Some(high)))
        }
        _ => None,
    }
}

/// Whether `index` can be made anything at all by the choice of `variable` alone.
fn takes_any_value(terms: &Terms, mut index: Term, variable: Term) -> bool {
    use Op::*;
    while matches!(
        Op::of(terms, index),
        Some(Add | Subtract | Negate | Not | Equal | Unequal | AtMost | Less | AtLeast | Greater)
    ) {
        let mut holders =
            terms.arguments(index).iter().filter(|&&part| terms.find(part, Role::Quantified).contains(&variable));
        let (Some(&only), None) = (holders.next(), holders.next()) else { return false };
        index = only;
    }
    index == variable
}
