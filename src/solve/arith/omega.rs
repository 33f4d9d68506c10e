//! Pugh's Omega test: whether linear equations and inequalities have a solution in the integers.
//! It gives a solution, or the reasons why there is none.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxBuildHasher;

use super::sum::{Model, Sum, Variable};
use super::{Budget, Budgeted, Reason};
use crate::source::deep;

pub type Reasons = BTreeSet<Reason>;

/// A solution, or the reasons of rows that contradict each other.
pub type Answer = Result<Model, Reasons>;

/// `sum = 0` or `sum ≥ 0`.
#[derive(Clone)]
pub struct Row {
    pub sum: Sum,
    pub is_equation: bool,
    pub reasons: Reasons,
}

pub fn solve(rows: Vec<Row>, budget: &mut Budget) -> Budgeted<Answer> {
    budget.spend(rows.iter().map(|row| row.sum.weight() + row.reasons.len() as u64 / 4).sum::<u64>() + 1)?;
    let rows = match tightened(rows) {
        Ok(rows) => rows,
        Err(reasons) => return Ok(Err(reasons)),
    };
    let equations = rows.iter().enumerate().filter(|(_, row)| row.is_equation);
    let pivots = equations.flat_map(|(index, row)| row.sum.parts.iter().map(move |(v, c)| (c.magnitude(), index, *v)));
    match (pivots.min().map(|(_, index, variable)| (index, variable)), cheapest(&rows)) {
        (Some((index, variable)), _) => deep(|| substitute(rows, index, variable, budget)),
        (None, Some((variable, exact))) => deep(|| project(rows, variable, exact, budget)),
        (None, None) => Ok(Ok(Model::default())),
    }
}

/// Divides each row by the common factor of its coefficients, and keeps the strongest of parallel rows.
fn tightened(rows: Vec<Row>) -> Result<Vec<Row>, Reasons> {
    let (mut equations, mut bounds) = (Vec::new(), IndexMap::<_, Row, FxBuildHasher>::default());
    for mut row in rows {
        let factor = row.sum.parts.iter().fold(BigInt::ZERO, |factor, part| factor.gcd(&part.1));
        let constant = &row.sum.constant;
        let impossible = if row.is_equation {
            !constant.is_multiple_of(&factor)
        } else {
            factor.is_zero() && constant.is_negative()
        };
        if impossible {
            return Err(row.reasons);
        } else if factor.is_zero() {
            continue;
        }
        row.sum.constant = constant.div_floor(&factor);
        row.sum.parts.iter_mut().for_each(|part| part.1 /= &factor);
        if row.is_equation {
            equations.push(row);
        } else if bounds.get(&row.sum.parts).is_none_or(|known| row.sum.constant < known.sum.constant) {
            bounds.insert(row.sum.parts.clone(), row);
        }
    }
    Ok(equations.into_iter().chain(bounds.into_values()).collect())
}

/// Solves an equation for `variable`. If its coefficient is not ±1, a change of variable makes the
/// other coefficients smaller instead, as in Euclid's algorithm.
fn substitute(mut rows: Vec<Row>, index: usize, variable: Variable, budget: &mut Budget) -> Budgeted<Answer> {
    let Row { sum, mut reasons, .. } = rows[index].clone();
    let pivot = sum.coefficient(variable).cloned().unwrap_or_else(BigInt::one);
    let others = sum.parts.iter().filter(|part| part.0 != variable).map(|(v, c)| (*v, -c.div_floor(&pivot)));
    let mut value =
        Sum { parts: others.filter(|part| !part.1.is_zero()).collect(), constant: -sum.constant.div_floor(&pivot) };
    if !pivot.magnitude().is_one() {
        value = &value + &Sum::variable(variable);
        reasons.clear();
    }
    for row in &mut rows {
        if row.sum.replace(variable, &value) {
            row.reasons.extend(&reasons);
        }
    }
    Ok(solve(rows, budget)?.map(|mut model| {
        model.insert(variable, value.value(&model));
        model
    }))
}

/// The variable whose elimination makes the fewest rows, and whether it loses nothing over the integers.
fn cheapest(rows: &[Row]) -> Option<(Variable, bool)> {
    // For lower and upper bounds: how many there are, and whether one has a coefficient other than ±1.
    let mut counts = BTreeMap::<Variable, [(u64, bool); 2]>::new();
    for (variable, coefficient) in rows.iter().flat_map(|row| &row.sum.parts) {
        let side = &mut counts.entry(*variable).or_default()[usize::from(coefficient.is_negative())];
        *side = (side.0 + 1, side.1 || !coefficient.magnitude().is_one());
    }
    // The latest variable goes first, so that the earliest, the program's own, get the smallest values.
    let costs = counts.into_iter().rev().map(|(v, [lower, upper])| (v, lower.1 && upper.1, lower.0 * upper.0));
    costs.min_by_key(|&(_, inexact, pairs)| (inexact, pairs)).map(|(variable, inexact, _)| (variable, !inexact))
}

/// A row, and the size of the coefficient that the eliminated variable has in it.
type Bound<'r> = (&'r Row, BigInt);

/// Eliminates `variable` from inequalities, by comparing each lower bound with each upper bound.
fn project(rows: Vec<Row>, variable: Variable, exact: bool, budget: &mut Budget) -> Budgeted<Answer> {
    let bounds = |upper: bool| -> Vec<Bound<'_>> {
        let all = rows.iter().filter_map(|row| Some((row, row.sum.coefficient(variable)?)));
        all.filter(|(_, c)| c.is_negative() == upper).map(|(row, c)| (row, c.abs())).collect()
    };
    let (lower, upper) = (bounds(false), bounds(true));
    // The dark shadow demands so much room between two bounds that an integer must lie there.
    let shadow = |dark: bool, budget: &mut Budget| {
        let mut shadow: Vec<Row> = rows.iter().filter(|row| row.sum.coefficient(variable).is_none()).cloned().collect();
        for ((low, a), (high, b)) in lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))) {
            let room = if dark { (a - 1) * (b - 1) } else { BigInt::ZERO };
            let sum = (&low.sum.times(b) + &high.sum.times(a)).plus(-room);
            budget.spend(sum.weight())?;
            shadow.push(Row { sum, is_equation: false, reasons: &low.reasons | &high.reasons });
        }
        solve(shadow, budget)
    };
    let mut reasons = match shadow(true, budget)? {
        Ok(model) => return Ok(Ok(extended(model, variable, &lower, &upper))),
        Err(reasons) if exact => return Ok(Err(reasons)),
        Err(reasons) => reasons,
    };
    if let Err(reasons) = shadow(false, budget)? {
        return Ok(Err(reasons));
    }
    // Any solution outside the dark shadow lies close to a lower bound.
    let largest = upper.iter().map(|bound| bound.1.clone()).max().unwrap_or_else(BigInt::one);
    for (low, a) in &lower {
        let (mut distance, furthest) = (BigInt::ZERO, (&largest * a - a - &largest).div_floor(&largest));
        while distance <= furthest {
            let close = Row { sum: low.sum.clone().plus(-&distance), is_equation: true, reasons: low.reasons.clone() };
            match solve([&rows[..], &[close]].concat(), budget)? {
                Ok(model) => return Ok(Ok(model)),
                Err(more) => reasons.extend(more),
            }
            distance += 1;
        }
    }
    reasons.extend(lower.iter().chain(&upper).flat_map(|(row, _)| &row.reasons));
    Ok(Err(reasons))
}

/// Gives `variable` the value nearest to 0 that its bounds allow.
fn extended(mut model: Model, variable: Variable, lower: &[Bound<'_>], upper: &[Bound<'_>]) -> Model {
    let least = lower.iter().map(|(row, a)| (-row.sum.value(&model)).div_ceil(a)).fold(BigInt::ZERO, BigInt::max);
    let value = upper.iter().map(|(row, b)| row.sum.value(&model).div_floor(b)).fold(least, BigInt::min);
    model.insert(variable, value);
    model
}
