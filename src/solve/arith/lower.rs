//! From terms to linear claims. What is not linear becomes a variable of its own: see [`super::atoms`].

use indexmap::IndexMap;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::atoms::Atoms;
use super::cases::{Claim, Problem};
use super::evaluate::Evaluation;
use super::sum::{Model, Sum, Variable};
use super::{Budget, Budgeted, Exhausted, Op, Reason};
use crate::derivation::{Term, Terms};
use crate::source::deep;

pub struct Lowering<'t> {
    terms: &'t Terms,
    constants: Evaluation<'t>,
    pub budget: Budget,
    pub problem: Problem,
    pub atoms: Atoms,
    /// The variables of the terms. A boolean one is true if it is positive.
    variables: IndexMap<Term, Variable, FxBuildHasher>,
    sums: IndexMap<Term, Sum, FxBuildHasher>,
    claims: FxHashMap<(Term, bool), Claim>,
}

impl<'t> Lowering<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        let (budget, problem, atoms, variables, sums, claims) = Default::default();
        Self { terms, constants: Evaluation::of_constants(terms), budget, problem, atoms, variables, sums, claims }
    }

    /// What `model` makes of the variables of the terms.
    pub fn values(&self, model: &Model) -> Vec<(Term, BigInt)> {
        let value = |(&term, variable)| {
            let value = model.get(variable).cloned().unwrap_or_default();
            (term, if self.terms.is(term, Op::Boolean.form()) { u8::from(value.is_positive()).into() } else { value })
        };
        self.variables.iter().map(value).collect()
    }

    /// The quotients and remainders whose divisor is 0 in `model`, with their values there.
    pub fn divisions_by_zero(&self, model: &Model) -> Vec<(Term, BigInt)> {
        let divides_by_zero = |term: Term| {
            matches!(Op::of(self.terms, term), Some(Op::Divide | Op::Modulo))
                && self.sums.get(&self.terms.arguments(term)[1]).is_some_and(|divisor| divisor.value(model).is_zero())
        };
        self.sums
            .iter()
            .filter(|(term, _)| divides_by_zero(**term))
            .map(|(&term, sum)| (term, sum.value(model)))
            .collect()
    }

    /// The claim that `formula` has the value `truth`.
    pub fn claim(&mut self, formula: Term, truth: bool) -> Budgeted<Claim> {
        if let Some(&claim) = self.claims.get(&(formula, truth)) {
            return Ok(claim);
        }
        let claim = deep(|| self.new_claim(formula, truth))?;
        self.claims.insert((formula, truth), claim);
        Ok(claim)
    }

    fn new_claim(&mut self, formula: Term, truth: bool) -> Budgeted<Claim> {
        self.budget.spend(1)?;
        let terms = self.terms;
        let op = Op::of(terms, formula).ok_or(Exhausted)?;
        let (parts, is_conjunction) = match (op, terms.arguments(formula)) {
            (Op::True | Op::False, _) => (vec![], op == Op::True),
            (Op::Not, &[a]) => return self.claim(a, !truth),
            (Op::And | Op::Or, &[a, b]) => (vec![self.claim(a, truth)?, self.claim(b, truth)?], op == Op::And),
            (Op::Same, &[a, b]) => {
                let cases =
                    [[self.claim(a, true)?, self.claim(b, truth)?], [self.claim(a, false)?, self.claim(b, !truth)?]];
                let cases = cases.map(|both| self.problem.all(both));
                return Ok(self.problem.any(cases));
            }
            (Op::Boolean, _) => {
                let (value, zero) = (self.variable(formula), Sum::default());
                return Ok(if truth { self.problem.less(&zero, &value) } else { self.problem.at_most(&value, &zero) });
            }
            (Op::Between | Op::Below, &[a, b, c]) => {
                let upper = if op == Op::Between { Op::AtMost } else { Op::Less };
                (vec![self.compare(Op::AtMost, a, b, truth)?, self.compare(upper, b, c, truth)?], true)
            }
            (Op::Member, &[element, set]) => {
                let cases = terms.arguments(set).iter().map(|&member| self.compare(Op::Equal, element, member, truth));
                (cases.collect::<Budgeted<_>>()?, false)
            }
            (_, &[a, b]) => return self.compare(op, a, b, truth),
            _ => return Err(Exhausted),
        };
        Ok(if is_conjunction == truth { self.problem.all(parts) } else { self.problem.any(parts) })
    }

    fn compare(&mut self, op: Op, a: Term, b: Term, truth: bool) -> Budgeted<Claim> {
        let (a, b, problem) = (self.sum(a)?, self.sum(b)?, &mut self.problem);
        Ok(match (op, truth) {
            (Op::Equal, true) | (Op::Unequal, false) => problem.equal(&a, &b),
            (Op::Equal, false) | (Op::Unequal, true) => problem.unequal(&a, &b),
            (Op::AtMost, true) | (Op::Greater, false) => problem.at_most(&a, &b),
            (Op::AtMost, false) | (Op::Greater, true) => problem.less(&b, &a),
            (Op::Less, true) | (Op::AtLeast, false) => problem.less(&a, &b),
            (Op::Less, false) | (Op::AtLeast, true) => problem.at_most(&b, &a),
            _ => return Err(Exhausted),
        })
    }

    fn sum(&mut self, term: Term) -> Budgeted<Sum> {
        let sum = match self.sums.get(&term) {
            Some(sum) => sum.clone(),
            None => deep(|| self.new_sum(term))?,
        };
        self.budget.spend(sum.weight())?;
        self.sums.entry(term).or_insert_with(|| sum.clone());
        Ok(sum)
    }

    fn new_sum(&mut self, term: Term) -> Budgeted<Sum> {
        let terms = self.terms;
        if let Some(value) = self.constants.value(term) {
            return Ok(Sum::number(value));
        }
        let op = Op::of(terms, term).ok_or(Exhausted)?;
        if let (Op::If, &[condition, yes, no]) = (op, terms.arguments(term)) {
            let cases =
                [(self.claim(condition, true)?, self.sum(yes)?), (self.claim(condition, false)?, self.sum(no)?)];
            return Ok(self.by_cases(term, cases));
        }
        let arguments = terms.arguments(term).iter().map(|&argument| self.sum(argument));
        let arguments = arguments.collect::<Budgeted<Vec<_>>>()?;
        let (atoms, problem, budget) = (&mut self.atoms, &mut self.problem, &mut self.budget);
        Ok(match (op, &arguments[..]) {
            (Op::Integer, _) => self.variable(term),
            (Op::Add, [a, b]) => a + b,
            (Op::Subtract, [a, b]) => a - b,
            (Op::Negate, [a]) => -a,
            (Op::Multiply, [a, b]) => atoms.product(term, a, b, budget)?,
            (Op::Power, [a]) => atoms.power(term, a, problem, budget)?,
            (Op::Divide, [a, b]) => atoms.division(term, a, b, problem, budget)?.0,
            (Op::Modulo, [a, b]) => atoms.division(term, a, b, problem, budget)?.1,
            (Op::Absolute, [a]) => {
                let zero = Sum::default();
                let cases = [(problem.at_most(&zero, a), a.clone()), (problem.less(a, &zero), -a)];
                self.by_cases(term, cases)
            }
            _ => return Err(Exhausted),
        })
    }

    /// A new variable for `term`, which has one of two values.
    fn by_cases(&mut self, term: Term, cases: [(Claim, Sum); 2]) -> Sum {
        let result = Sum::variable(self.atoms.fresh());
        let cases = cases.map(|(condition, value)| {
            let equal = self.problem.equal(&result, &value);
            self.problem.all([condition, equal])
        });
        self.problem.assert_any(Reason::Meaning(term), &cases);
        result
    }

    fn variable(&mut self, term: Term) -> Sum {
        Sum::variable(*self.variables.entry(term).or_insert_with(|| self.atoms.fresh()))
    }
}
