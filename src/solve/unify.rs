//! The solver for a set of constraints. It takes the first one and drops it, splits it, binds an
//! unknown, or fails.
//!
//! Binding does not rewrite the remaining constraints, which would take quadratic time. Every later
//! step reads its constraint through the bindings so far.

use smallvec::{SmallVec, smallvec};

use super::{Conflict, Failure, OccursCheck};
use crate::derivation::book::Effect;
use crate::derivation::{
    Form, ITEMS, MAPS_TO, MISSING, REQUIRES, Recorder, Role, SolverState, Step, Substitution, Term, Terms,
};
use crate::source::{Checked, Span};

static SOLUTION: Form = Form::math("σ").role(Role::Solution).always_named("σ");

/// How a language writes and names the solver's work.
pub struct Theory {
    pub unknown: &'static Form,
    pub equation: &'static Form,
    /// The side condition `σ = solve(φ)`.
    pub call: &'static Form,
    /// Whether an unknown on the right is swapped to the left before it is bound.
    pub orients: bool,
    pub rule: fn(Move) -> &'static str,
}

/// A step that the solver takes, for the language to name.
#[derive(Clone, Copy)]
pub struct Move {
    pub effect: Effect,
    /// The form of the left side.
    pub left: &'static Form,
}

pub struct Solution {
    /// Stands for the substitution in judgments.
    pub term: Term,
    pub substitution: Substitution,
}

/// What takes the place of a constraint, or the two types that cannot be made equal.
type Outcome = Result<Results, (Failure, Term, Term)>;
type Results = SmallVec<[Term; 4]>;

/// Records the side condition `σ = solve(constraints)`. On a conflict it is left open, to fail.
pub fn solve(
    recorder: &mut Recorder,
    theory: &Theory,
    span: Span,
    constraints: Term,
) -> Checked<Result<Solution, Box<Conflict>>> {
    recorder.enter(theory.call, span, &[constraints])?;
    recorder.solve(constraints);
    let first_derived = recorder.terms.now();
    let mut state = SolverState::start(&recorder.terms, constraints);
    let (mut occurs, mut origin) = (OccursCheck::default(), constraints);
    while let Some(taken) = state.next() {
        let mut solver =
            Solver { terms: &mut recorder.terms, theory, substitution: &state.substitution, occurs: &mut occurs };
        let Some((left, right)) = solver.sides(taken) else { break };
        let (effect, outcome) = solver.unify(left, right);
        let results = match &outcome {
            Ok(results) => recorder.terms.unique(&ITEMS, results),
            Err(_) => recorder.terms.make(&MISSING, &[]),
        };
        let step = Step { rule: (theory.rule)(Move { effect, left: recorder.terms.form(left) }), taken, results };
        recorder.step(step)?;
        if taken < first_derived {
            origin = taken;
        }
        if let Err((failure, left, right)) = outcome {
            return Ok(Err(Box::new(Conflict { failure, origin, left, right, substitution: state.substitution })));
        }
        state.take(&recorder.terms, &step);
    }
    let term = recorder.terms.make(&SOLUTION, &[]);
    recorder.conclude(&[term]);
    Ok(Ok(Solution { term, substitution: state.substitution }))
}

struct Solver<'a> {
    terms: &'a mut Terms,
    theory: &'a Theory,
    substitution: &'a Substitution,
    occurs: &'a mut OccursCheck,
}

impl Solver<'_> {
    fn sides(&self, constraint: Term) -> Option<(Term, Term)> {
        let (left, right) = self.terms.pair(constraint)?;
        Some((self.substitution.head(self.terms, left), self.substitution.head(self.terms, right)))
    }

    fn unify(&mut self, left: Term, right: Term) -> (Effect, Outcome) {
        let [left_unknown, right_unknown] = [left, right].map(|side| self.terms.role(side) == Role::Unknown);
        if self.substitution.equal(self.terms, left, right) {
            (Effect::Drop, Ok(Results::new()))
        } else if left_unknown {
            self.bind(left, right)
        } else if right_unknown && self.theory.orients {
            (Effect::Swap, Ok(self.equations([(right, left)])))
        } else if right_unknown {
            self.bind(right, left)
        } else if let Some(pairs) = self.terms.decompose(left, right) {
            (Effect::Split, Ok(self.equations(pairs)))
        } else {
            (Effect::Clash, Err((Failure::Clash, left, right)))
        }
    }

    fn bind(&mut self, unknown: Term, ty: Term) -> (Effect, Outcome) {
        if self.occurs.finds(self.terms, self.substitution, unknown, ty) {
            return (Effect::Cycle, Err((Failure::Occurs, unknown, ty)));
        }
        let mut results: Results = smallvec![self.terms.unique(&MAPS_TO, &[unknown, ty])];
        let Some(required) = self.substitution.requirement(self.terms, unknown) else {
            return (Effect::Bind, Ok(results));
        };
        let is_unknown = self.terms.role(ty) == Role::Unknown;
        if is_unknown && self.occurs.finds(self.terms, self.substitution, ty, required) {
            return (Effect::Cycle, Err((Failure::Occurs, ty, unknown)));
        }
        let had =
            if self.terms.role(ty) == Role::Record { Some(ty) } else { self.substitution.requirement(self.terms, ty) };
        let (mut shared, mut lacking) = (Vec::new(), Vec::new());
        for &field in self.terms.arguments(required) {
            let Some((label, wanted)) = self.terms.pair(field) else { continue };
            match had.and_then(|had| self.terms.field(had, label)) {
                Some(found) => shared.push((wanted, found)),
                None if is_unknown => lacking.push(field),
                None => return (Effect::Lack, Err((Failure::Lacks(label), unknown, ty))),
            }
        }
        if !lacking.is_empty() {
            lacking.extend(had.iter().flat_map(|&had| self.terms.arguments(had)));
            lacking.sort_by_key(|&field| self.terms.text_of(self.terms.arguments(field)[0]));
            self.terms.charge(16 * lacking.len() as u64);
            let merged = self.terms.make(self.terms.form(required), &lacking);
            results.push(self.terms.make(&REQUIRES, &[ty, merged]));
        }
        results.extend(self.equations(shared));
        (if is_unknown { Effect::Merge } else { Effect::Fit }, Ok(results))
    }

    fn equations(&mut self, pairs: impl IntoIterator<Item = (Term, Term)>) -> Results {
        pairs.into_iter().map(|(left, right)| self.terms.make(self.theory.equation, &[left, right])).collect()
    }
}
