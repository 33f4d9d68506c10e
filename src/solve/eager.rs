//! A solver that takes each constraint as it comes, records nothing, and goes on after a conflict.

use std::rc::Rc;

use super::unify::Solver;
use super::{OccursCheck, Solution};
use crate::derivation::{Role, Substitution, Term, Terms};
use crate::source::limits::RECORDING;

#[derive(Default)]
pub struct Eager {
    substitution: Rc<Substitution>,
    occurs: OccursCheck,
    /// How many pairs of types could not be made equal.
    pub conflicts: usize,
}

impl Eager {
    /// Makes as much of `constraint` true as can be.
    pub fn take(&mut self, terms: &mut Terms, constraint: Term) {
        let (substitution, equation) = (Rc::make_mut(&mut self.substitution), terms.form(constraint));
        let mut waiting = vec![constraint];
        // Two types that share their halves can differ in a great many places.
        while let Some(next) = waiting.pop().filter(|_| terms.count() <= RECORDING) {
            let mut solver = Solver { terms, equation, orients: false, substitution, occurs: &mut self.occurs };
            let Some((left, right)) = solver.sides(next) else { continue };
            let Ok(results) = solver.unify(left, right).1 else {
                self.conflicts += 1;
                continue;
            };
            for &result in results.iter().rev() {
                match (terms.role(result), terms.pair(result)) {
                    (Role::Binding, Some((unknown, to))) => substitution.bind(unknown, to),
                    (Role::Requirement, Some((unknown, fields))) => substitution.require(unknown, fields),
                    _ => waiting.push(result),
                }
            }
        }
    }

    pub fn substitution(&self) -> &Substitution {
        &self.substitution
    }

    pub fn solution(&self, terms: &mut Terms) -> Solution {
        Solution::new(terms, Rc::clone(&self.substitution))
    }
}
