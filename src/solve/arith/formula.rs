//! Integer expressions and formulas about them, as terms.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::evaluate::{constant, operate};
use crate::derivation::{ATOM, Form, Role, Style, Term, Terms};

/// The head of an integer expression or a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// A variable over the integers.
    Integer,
    /// A variable over the truth values.
    Boolean,
    Add,
    Subtract,
    Multiply,
    Negate,
    /// `2 ^ n`, rounded down: 0 for a negative `n`.
    Power,
    /// Euclidean, as in SMT-LIB. Nothing is known about division by 0.
    Divide,
    Modulo,
    Absolute,
    If,
    True,
    False,
    Equal,
    Unequal,
    AtMost,
    Less,
    AtLeast,
    Greater,
    /// `a <= b <= c`.
    Between,
    /// `a <= b < c`.
    Below,
    /// An expression and a [`SET`] of numbers.
    Member,
    Not,
    And,
    Or,
    /// Two formulas are both true or both false.
    Same,
}

const fn comparison(template: &'static str) -> Form {
    Form::math(template).level(3, &[4])
}

/// In the order of [`Op`].
static FORMS: [(Op, Form); 26] = [
    (Op::Integer, Form::text(Style::Quantified).role(Role::Quantified)),
    (Op::Boolean, Form::text(Style::Quantified).role(Role::Quantified)),
    (Op::Add, Form::math("_ + _").level(4, &[4, 5])),
    (Op::Subtract, Form::math("_ - _").level(4, &[4, 5])),
    (Op::Multiply, Form::math("_ * _").level(5, &[5, 6])),
    (Op::Negate, Form::math("-_").level(6, &[ATOM])),
    (Op::Power, Form::math("2 ^ _").level(7, &[ATOM])),
    (Op::Divide, Form::math("div(_, _)")),
    (Op::Modulo, Form::math("mod(_, _)")),
    (Op::Absolute, Form::math("abs(_)")),
    (Op::If, Form::math("if _ then _ else _").level(0, &[])),
    (Op::True, Form::math("true")),
    (Op::False, Form::math("false")),
    (Op::Equal, comparison("_ == _")),
    (Op::Unequal, comparison("_ ≠ _")),
    (Op::AtMost, comparison("_ ≤ _")),
    (Op::Less, comparison("_ < _")),
    (Op::AtLeast, comparison("_ ≥ _")),
    (Op::Greater, comparison("_ > _")),
    (Op::Between, comparison("_ ≤ _ ≤ _")),
    (Op::Below, comparison("_ ≤ _ < _")),
    (Op::Member, comparison("_ in _")),
    (Op::Not, Form::math("not(_)")),
    (Op::And, Form::math("_ & _").level(2, &[2])),
    (Op::Or, Form::math("_ | _").level(1, &[1])),
    (Op::Same, comparison("_ == _")),
];

pub static SET: Form = Form::list(Style::Math, "{", ", ", "}");

/// A constant is worked out only up to this many bits: `2 ^ 64` says more than its digits.
const FOLDED_POWER_BITS: u64 = 17;
const FOLDED_BITS: u64 = 4096;

impl Op {
    /// Nothing for a number, and for a term that is no arithmetic.
    pub fn of(terms: &Terms, term: Term) -> Option<Self> {
        let form = terms.form(term);
        FORMS.iter().find(|(_, known)| known.is(form)).map(|&(op, _)| op)
    }

    pub fn form(self) -> &'static Form {
        &FORMS[self as usize].1
    }

    pub fn is_formula(self) -> bool {
        self == Self::Boolean || self as u8 >= Self::True as u8
    }

    /// The term with this head, after the simplifications that need no explanation.
    /// Comparisons stay as they are, so that a reader sees `0 <= 3 < 8` and not `true`.
    pub fn build(self, terms: &mut Terms, arguments: &[Term]) -> Term {
        self.simplified(terms, arguments).unwrap_or_else(|| terms.make(self.form(), arguments))
    }

    fn simplified(self, terms: &mut Terms, arguments: &[Term]) -> Option<Term> {
        let is = |term: Term, op: Op| terms.is(term, op.form());
        let is_zero = |term: Term| terms.integer_of(term).is_some_and(BigInt::is_zero);
        let is_one = |term: Term| terms.integer_of(term).is_some_and(BigInt::is_one);
        match (self, arguments) {
            (Self::And, &[a, b] | &[b, a]) if is(a, Self::True) || is(b, Self::False) => Some(b),
            (Self::Or, &[a, b] | &[b, a]) if is(a, Self::False) || is(b, Self::True) => Some(b),
            (Self::Add, &[a, b] | &[b, a]) if is_zero(a) => Some(b),
            (Self::Multiply, &[a, b] | &[b, a]) if is_one(a) => Some(b),
            (Self::Not, &[formula]) => negated(terms, formula),
            (Self::If, &[condition, yes, no]) => Some(if constant(terms, condition)?.is_zero() { no } else { yes }),
            _ if self.is_formula() => None,
            (Self::Add | Self::Subtract, &[a, b]) if terms.integer_of(a).is_none() => {
                let amount = terms.integer_of(b)?;
                Some(shifted(terms, a, if self == Self::Add { amount.clone() } else { -amount }))
            }
            _ => {
                let numbers: Option<Vec<_>> = arguments.iter().map(|&term| terms.integer_of(term).cloned()).collect();
                let value = operate(self, &numbers?)?;
                let room = if self == Self::Power { FOLDED_POWER_BITS } else { FOLDED_BITS };
                (value.bits() <= room).then(|| terms.integer(value))
            }
        }
    }
}

/// `term + amount`, with a constant that `term` ends in taken into the amount.
fn shifted(terms: &mut Terms, term: Term, amount: BigInt) -> Term {
    let ending = terms.pair(term).and_then(|(rest, last)| Some((rest, terms.integer_of(last)?)));
    let (rest, amount) = match (Op::of(terms, term), ending) {
        (Some(Op::Add), Some((rest, last))) => (rest, amount + last),
        (Some(Op::Subtract), Some((rest, last))) => (rest, amount - last),
        _ => (term, amount),
    };
    if amount.is_zero() {
        return rest;
    }
    let (op, size) = (if amount.is_negative() { Op::Subtract } else { Op::Add }, terms.integer(amount.abs()));
    terms.make(op.form(), &[rest, size])
}

fn negated(terms: &mut Terms, formula: Term) -> Option<Term> {
    let opposites =
        [(Op::True, Op::False), (Op::Equal, Op::Unequal), (Op::AtMost, Op::Greater), (Op::Less, Op::AtLeast)];
    let (op, arguments) = (Op::of(terms, formula)?, terms.arguments(formula).to_vec());
    if op == Op::Not {
        return Some(arguments[0]);
    }
    let &(a, b) = opposites.iter().find(|&&(a, b)| a == op || b == op)?;
    Some(terms.make(if a == op { b } else { a }.form(), &arguments))
}

/// All of `formulas`, joined by [`Op::And`] or [`Op::Or`].
pub fn joined(terms: &mut Terms, op: Op, formulas: impl IntoIterator<Item = Term>) -> Term {
    let neutral = if op == Op::And { Op::True } else { Op::False }.build(terms, &[]);
    formulas.into_iter().fold(neutral, |all, next| op.build(terms, &[all, next]))
}

/// The distinct formulas that `op` joins in `formula`, from left to right.
pub fn operands(terms: &Terms, op: Op, formula: Term) -> Vec<Term> {
    let (mut found, mut seen, mut waiting) = (Vec::new(), rustc_hash::FxHashSet::default(), vec![formula]);
    while let Some(next) = waiting.pop() {
        terms.charge(1);
        match Op::of(terms, next) {
            _ if !seen.insert(next) => {}
            Some(Op::True) if op == Op::And => {}
            head if head == Some(op) => waiting.extend(terms.arguments(next).iter().rev()),
            _ => found.push(next),
        }
    }
    found
}
