//! Formulas over linear rows, and the search for a solution by splitting cases.

use num_traits::{Signed, Zero};

use super::omega::{self, Answer, Reasons, Row};
use super::sum::{Model, Sum};
use super::{Budget, Budgeted, Reason};
use crate::source::deep;

/// A formula of a [`Problem`]. Negations are already pushed into the rows.
#[derive(Clone, Copy)]
pub struct Claim(usize);

enum Shape {
    Zero(Sum),
    NotNegative(Sum),
    All(Vec<Claim>),
    Any(Vec<Claim>),
}

/// Claims that should all be true.
#[derive(Default)]
pub struct Problem {
    shapes: Vec<Shape>,
    assertions: Vec<(Claim, Reason)>,
}

/// What one branch of the search takes to be true.
#[derive(Default)]
struct Branch<'p> {
    rows: Vec<Row>,
    choices: Vec<Choice<'p>>,
}

/// Claims of which one must be true.
type Choice<'p> = (&'p [Claim], Reason);

impl Problem {
    pub fn at_most(&mut self, a: &Sum, b: &Sum) -> Claim {
        self.add(Shape::NotNegative(b - a))
    }

    pub fn less(&mut self, a: &Sum, b: &Sum) -> Claim {
        self.add(Shape::NotNegative((b - a).plus(-1)))
    }

    pub fn equal(&mut self, a: &Sum, b: &Sum) -> Claim {
        self.add(Shape::Zero(a - b))
    }

    pub fn unequal(&mut self, a: &Sum, b: &Sum) -> Claim {
        let sides = [self.less(b, a), self.less(a, b)];
        self.any(sides)
    }

    pub fn all(&mut self, claims: impl Into<Vec<Claim>>) -> Claim {
        self.add(Shape::All(claims.into()))
    }

    pub fn any(&mut self, claims: impl Into<Vec<Claim>>) -> Claim {
        self.add(Shape::Any(claims.into()))
    }

    /// Asserts that one of `claims` is true.
    pub fn assert_any(&mut self, reason: Reason, claims: &[Claim]) {
        let claim = if let [only] = *claims { only } else { self.any(claims) };
        self.assertions.push((claim, reason));
    }

    pub fn solve(&self, budget: &mut Budget) -> Budgeted<Answer> {
        let mut branch = Branch::default();
        for &(claim, reason) in &self.assertions {
            self.take(&mut branch, claim, reason, budget)?;
        }
        self.search(&mut branch, 0, budget)
    }

    fn add(&mut self, shape: Shape) -> Claim {
        self.shapes.push(shape);
        Claim(self.shapes.len() - 1)
    }

    fn take<'p>(&'p self, branch: &mut Branch<'p>, claim: Claim, reason: Reason, budget: &mut Budget) -> Budgeted<()> {
        let mut waiting = vec![claim];
        while let Some(claim) = waiting.pop() {
            budget.spend(1)?;
            match &self.shapes[claim.0] {
                shape @ (Shape::Zero(sum) | Shape::NotNegative(sum)) => {
                    let is_equation = matches!(shape, Shape::Zero(_));
                    branch.rows.push(Row { sum: sum.clone(), is_equation, reasons: Reasons::from([reason]) });
                }
                Shape::All(claims) => waiting.extend(claims.iter().rev()),
                Shape::Any(claims) => branch.choices.push((claims, reason)),
            }
        }
        Ok(())
    }

    /// Solves the rows, and splits only on a choice that their solution gets wrong.
    fn search<'p>(&'p self, branch: &mut Branch<'p>, depth: u32, budget: &mut Budget) -> Budgeted<Answer> {
        let model = match omega::solve(branch.rows.clone(), budget)? {
            Ok(model) => model,
            contradiction => return Ok(contradiction),
        };
        for index in 0..branch.choices.len() {
            if !self.has(branch.choices[index].0, true, &model, budget)? {
                let choice = branch.choices.remove(index);
                let answer = self.split(branch, choice, depth, budget);
                branch.choices.insert(index, choice);
                return answer;
            }
        }
        Ok(Ok(model))
    }

    fn split<'p>(
        &'p self,
        branch: &mut Branch<'p>,
        (cases, reason): Choice<'p>,
        depth: u32,
        budget: &mut Budget,
    ) -> Budgeted<Answer> {
        let (rows, choices, mut reasons) = (branch.rows.len(), branch.choices.len(), Reasons::from([reason]));
        for &case in cases {
            self.take(branch, case, Reason::Case(depth), budget)?;
            let answer = deep(|| self.search(branch, depth + 1, budget))?;
            branch.rows.truncate(rows);
            branch.choices.truncate(choices);
            match answer {
                Err(more) if more.contains(&Reason::Case(depth)) => reasons.extend(more),
                // A contradiction that did not need this case holds in the others too.
                answer => return Ok(answer),
            }
        }
        reasons.remove(&Reason::Case(depth));
        Ok(Err(reasons))
    }

    /// Whether one of `claims` has the value `truth`.
    fn has(&self, claims: &[Claim], truth: bool, model: &Model, budget: &mut Budget) -> Budgeted<bool> {
        for claim in claims {
            budget.spend(1)?;
            let holds = match &self.shapes[claim.0] {
                Shape::Zero(sum) => sum.value(model).is_zero(),
                Shape::NotNegative(sum) => !sum.value(model).is_negative(),
                Shape::All(claims) => !deep(|| self.has(claims, false, model, budget))?,
                Shape::Any(claims) => deep(|| self.has(claims, true, model, budget))?,
            };
            if holds == truth {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
