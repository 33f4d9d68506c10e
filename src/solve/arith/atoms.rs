//! Products, powers and quotients. Each is a variable with some linear facts about it. When a solution
//! gives one a value that it cannot have, [`Atoms::refine`] adds a fact that rules this value out.

use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::cases::Problem;
use super::evaluate::operate;
use super::sum::{Model, Sum, Variable};
use super::{Budget, Budgeted, Op, Reason};
use crate::derivation::Term;

#[derive(Default)]
pub struct Atoms {
    /// For each variable, the sorted variables whose product it is: itself, if it is no product.
    factors: Vec<Vec<Variable>>,
    monomials: FxHashMap<Vec<Variable>, Variable>,
    products: Vec<Product>,
    powers: Vec<Power>,
    divisions: Vec<Division>,
}

struct Product {
    term: Term,
    left: Sum,
    right: Sum,
    result: Sum,
    /// Whether the problem has the rules of signs for it yet.
    has_signs: bool,
}

struct Power {
    term: Term,
    exponent: Sum,
    result: Sum,
}

struct Division {
    dividend: Sum,
    divisor: Sum,
    quotient: Sum,
    remainder: Sum,
}

impl Atoms {
    pub fn fresh(&mut self) -> Variable {
        let variable = self.factors.len() as Variable;
        self.factors.push(vec![variable]);
        variable
    }

    /// Multiplies out, so that equal polynomials are equal sums.
    pub fn product(&mut self, term: Term, a: &Sum, b: &Sum, budget: &mut Budget) -> Budgeted<Sum> {
        budget.spend(a.weight() * b.weight())?;
        let mut result = (&a.times(&b.constant) + &b.times(&a.constant)).plus(-(&a.constant * &b.constant));
        for ((x, c), (y, d)) in a.parts.iter().flat_map(|left| b.parts.iter().map(move |right| (left, right))) {
            let monomial = self.monomial(term, *x, *y, budget)?;
            budget.spend(result.weight())?;
            result = &result + &monomial.times(&(c * d));
        }
        if a.as_number().is_none() && b.as_number().is_none() {
            self.note_product(term, a.clone(), b.clone(), result.clone());
        }
        Ok(result)
    }

    fn monomial(&mut self, term: Term, x: Variable, y: Variable, budget: &mut Budget) -> Budgeted<Sum> {
        let mut factors = [&self.factors[x as usize][..], &self.factors[y as usize]].concat();
        factors.sort_unstable();
        budget.spend((factors.len() + 4 * self.products.len()) as u64)?;
        if let Some(&known) = self.monomials.get(&factors) {
            return Ok(Sum::variable(known));
        }
        let variable = self.factors.len() as Variable;
        self.factors.push(factors.clone());
        self.monomials.insert(factors, variable);
        let (x, y, result) = (Sum::variable(x), Sum::variable(y), Sum::variable(variable));
        // `x * w - z * w` is the product `(x - z) * w`, whose sign tells how the two compare.
        let mut differences = Vec::new();
        for known in self.products.iter().filter(|known| known.result.parts.len() == 1) {
            for (shared, own) in [(&x, &y), (&y, &x)] {
                let sides = [(&known.left, &known.right), (&known.right, &known.left)];
                let other = sides.into_iter().find(|side| side.0 == shared).map(|side| side.1);
                differences.extend(other.map(|other| (own - other, shared.clone(), &result - &known.result)));
            }
        }
        self.note_product(term, x, y, result.clone());
        differences.into_iter().for_each(|(left, right, result)| self.note_product(term, left, right, result));
        Ok(result)
    }

    fn note_product(&mut self, term: Term, left: Sum, right: Sum, result: Sum) {
        if !self.products.iter().any(|known| known.left == left && known.right == right) {
            self.products.push(Product { term, left, right, result, has_signs: false });
        }
    }

    pub fn power(&mut self, term: Term, exponent: &Sum, problem: &mut Problem, budget: &mut Budget) -> Budgeted<Sum> {
        if let Some(known) = self.powers.iter().find(|known| known.exponent == *exponent) {
            return Ok(known.result.clone());
        }
        budget.spend(50 * self.powers.len() as u64)?;
        let new = Power { term, exponent: exponent.clone(), result: Sum::variable(self.fresh()) };
        let (reason, zero) = (Reason::Meaning(term), Sum::default());
        let natural = [problem.at_most(&zero, exponent), problem.less(exponent, &new.result)];
        let negative = [problem.less(exponent, &zero), problem.equal(&new.result, &zero)];
        let cases = [problem.all(natural), problem.all(negative)];
        problem.assert_any(reason, &cases);
        for (a, b) in self.powers.iter().flat_map(|old| [(old, &new), (&new, old)]) {
            let monotone = [problem.less(&b.exponent, &a.exponent), problem.at_most(&a.result, &b.result)];
            problem.assert_any(reason, &monotone);
            let gap = &b.exponent - &a.exponent;
            let factor = gap.as_number().filter(|gap| gap.is_positive()).and_then(power_of_two);
            let grows = match factor {
                Some(factor) => [problem.less(&a.exponent, &zero), problem.equal(&a.result.times(&factor), &b.result)],
                None => [problem.at_most(&gap, &zero), problem.at_most(&(&a.result + &a.result), &b.result)],
            };
            problem.assert_any(reason, &grows);
        }
        let result = new.result.clone();
        self.powers.push(new);
        Ok(result)
    }

    /// The quotient and the remainder.
    pub fn division(
        &mut self,
        term: Term,
        dividend: &Sum,
        divisor: &Sum,
        problem: &mut Problem,
        budget: &mut Budget,
    ) -> Budgeted<(Sum, Sum)> {
        if let Some(known) = self.divisions.iter().find(|old| old.dividend == *dividend && old.divisor == *divisor) {
            return Ok((known.quotient.clone(), known.remainder.clone()));
        }
        budget.spend(20 * self.divisions.len() as u64)?;
        let (quotient, remainder) = (Sum::variable(self.fresh()), Sum::variable(self.fresh()));
        let (reason, zero) = (Reason::Meaning(term), Sum::default());
        let whole = &self.product(term, divisor, &quotient, budget)? + &remainder;
        let small = [problem.less(&remainder, divisor), problem.less(&remainder, &-divisor)];
        let facts = [problem.equal(dividend, &whole), problem.at_most(&zero, &remainder), problem.any(small)];
        let cases = [problem.all(facts), problem.equal(divisor, &zero)];
        problem.assert_any(reason, &cases);
        for old in &self.divisions {
            let same = [problem.equal(&quotient, &old.quotient), problem.equal(&remainder, &old.remainder)];
            let cases =
                [problem.all(same), problem.unequal(dividend, &old.dividend), problem.unequal(divisor, &old.divisor)];
            problem.assert_any(reason, &cases);
        }
        let (dividend, divisor) = (dividend.clone(), divisor.clone());
        self.divisions.push(Division { dividend, divisor, quotient: quotient.clone(), remainder: remainder.clone() });
        Ok((quotient, remainder))
    }

    /// Adds facts that `model` breaks, and says whether there were any.
    pub fn refine(&mut self, model: &Model, problem: &mut Problem) -> bool {
        let mut refined = false;
        for product in &mut self.products {
            let (u, w) = (product.left.value(model), product.right.value(model));
            if &u * &w != product.result.value(model) {
                let signs = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)].map(|(u, w)| (u.into(), w.into()));
                let points = if product.has_signs { &[(u, w)][..] } else { &signs };
                points.iter().for_each(|(u, w)| product.tangent(u, w, problem));
                (product.has_signs, refined) = (true, true);
            }
        }
        for power in &self.powers {
            let (exponent, value) = (power.exponent.value(model), power.result.value(model));
            if power_of_two(&exponent).as_ref() != Some(&value) {
                for point in [exponent, BigInt::from(value.bits()), BigInt::from(value.bits()) - 1] {
                    refined |= power.pin(&point, problem).is_some();
                }
            }
        }
        refined
    }
}

impl Product {
    /// `(left - u) * (right - w)` is linear in the product, and has the sign that its factors give it.
    fn tangent(&self, u: &BigInt, w: &BigInt, problem: &mut Problem) {
        let (x, y, zero) = (self.left.clone().plus(-u), self.right.clone().plus(-w), Sum::default());
        let product = (&(&self.result - &self.left.times(w)) - &self.right.times(u)).plus(u * w);
        for (x, y, product) in
            [(&x, &y, &product), (&-&x, &-&y, &product), (&x, &-&y, &-&product), (&-&x, &y, &-&product)]
        {
            let cases = [problem.at_most(&zero, product), problem.less(x, &zero), problem.less(y, &zero)];
            problem.assert_any(Reason::Meaning(self.term), &cases);
        }
    }
}

impl Power {
    /// The power is on the same side of `2 ^ point` as its exponent is of `point`.
    fn pin(&self, point: &BigInt, problem: &mut Problem) -> Option<()> {
        let (value, point) = (Sum::number(power_of_two(point)?), Sum::number(point.clone()));
        let below = [problem.at_most(&self.result, &value), problem.less(&point, &self.exponent)];
        let above = [problem.at_most(&value, &self.result), problem.less(&self.exponent, &point)];
        [below, above].iter().for_each(|cases| problem.assert_any(Reason::Meaning(self.term), cases));
        Some(())
    }
}

fn power_of_two(exponent: &BigInt) -> Option<BigInt> {
    operate(Op::Power, std::slice::from_ref(exponent))
}
