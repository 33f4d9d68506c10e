//! The solver for a set of constraints. It takes the first one and drops it, splits it, binds an
//! unknown, or fails.
//!
//! Binding does not rewrite the remaining constraints, which would take quadratic time. Every later
//! step reads its constraint through the bindings so far.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Conflict, ConflictKind, Eager, Letters, OccursCheck};
use crate::derivation::book::Effect;
use crate::derivation::{Case, Form, MAPS_TO, REQUIRES, Recorder, Role, SolverState, Step, Substitution, Term, Terms};
use crate::source::{Checked, Span};

static SOLUTION: Form = Form::math("σ").role(Role::Solution).always_named("σ");

/// How a language writes and names the solver's work.
pub struct Theory {
    pub unknown: &'static Form,
    pub equation: &'static Form,
    /// Of function types.
    pub arrow: &'static Form,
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
    pub substitution: Rc<Substitution>,
    /// The last answer of [`Solution::tied_to_context`]. Each variable of a `let rec … and …` asks the same question.
    tied: RefCell<Option<(Term, Rc<FxHashSet<Term>>)>>,
}

impl Solution {
    pub(super) fn new(terms: &mut Terms, substitution: Rc<Substitution>) -> Self {
        Self { term: terms.make(&SOLUTION, &[]), substitution, tied: RefCell::default() }
    }

    /// The unknowns to which σ leads from those that are older than `since`.
    pub(super) fn tied_to_context(&self, terms: &Terms, since: Term) -> Rc<FxHashSet<Term>> {
        let (substitution, mut last) = (&self.substitution, self.tied.borrow_mut());
        last.take_if(|(asked, _)| *asked != since);
        let (_, tied) = last.get_or_insert_with(|| {
            let changed = substitution.domain().chain(substitution.strengthened());
            (since, Rc::new(substitution.free(terms, changed.filter(|&unknown| unknown < since))))
        });
        Rc::clone(tied)
    }
}

/// What takes the place of a constraint, or the two types that cannot be made equal.
pub(super) type Outcome = Result<Results, (ConflictKind, Term, Term)>;
type Results = SmallVec<[Term; 4]>;

/// The solver, and what it keeps of its last run. The published `let` rules solve the constraints of a
/// definition again for the statement around it, and a list that begins alike takes the same first steps.
pub struct Unifier {
    pub theory: &'static Theory,
    last: Run,
    occurs: OccursCheck,
}

#[derive(Default)]
struct Run {
    constraints: Vec<Term>,
    steps: Range<u32>,
    substitution: Rc<Substitution>,
}

impl Unifier {
    pub fn new(theory: &'static Theory) -> Self {
        Self { theory, last: Run::default(), occurs: OccursCheck::default() }
    }

    /// Records the side condition `σ = solve(set)`. On a conflict it is left open, to fail.
    pub fn solve(
        &mut self,
        recorder: &mut Recorder,
        span: Span,
        set: Term,
    ) -> Checked<Result<Solution, Box<Conflict>>> {
        let (theory, constraints) = (self.theory, recorder.terms.constraints(set));
        recorder.enter(theory.call, span, &[set])?;
        recorder.solve(set);
        let mut run = std::mem::take(&mut self.last);
        if run.steps.end != recorder.next_step() || !constraints.starts_with(&run.constraints) {
            self.occurs.clear();
            run = Run { steps: recorder.next_step()..recorder.next_step(), ..Run::default() };
        }
        recorder.repeat(run.steps.clone())?;
        let left = &constraints[run.constraints.len()..];
        let mut state = SolverState::resume(left, Rc::unwrap_or_clone(run.substitution));
        state.substitution.reserve(2 * left.len());
        let (first_derived, mut constraint, mut has_fitted) = (recorder.terms.now(), set, false);
        while let Some(taken) = state.next() {
            let (terms, substitution) = (&mut recorder.terms, &state.substitution);
            let mut solver = Solver {
                terms,
                equation: theory.equation,
                orients: theory.orients,
                substitution,
                occurs: &mut self.occurs,
            };
            let Some((left, right)) = solver.sides(taken) else { break };
            let (effect, outcome) = solver.unify(left, right);
            let rule = (theory.rule)(Move { effect, left: terms.form(left) });
            let step = Step::new(terms, rule, taken, outcome.as_deref().ok());
            recorder.step(step)?;
            if taken < first_derived {
                (constraint, has_fitted) = (taken, false);
            }
            has_fitted |= effect == Effect::Fit;
            if let Err((kind, left, right)) = outcome {
                // An unknown becomes a record before their fields are compared. A message must still tell the two apart.
                let substitution = if has_fitted && kind != ConflictKind::Occurs {
                    solution_before(&mut recorder.terms, &constraints, constraint)
                } else {
                    state.substitution
                };
                let letters = Letters::default();
                return Ok(Err(Box::new(Conflict { kind, constraint, left, right, substitution, letters })));
            }
            state.take(&recorder.terms, &step);
        }
        let solution = Solution::new(&mut recorder.terms, Rc::new(state.substitution));
        recorder.conclude(&[solution.term]);
        let steps = run.steps.start..recorder.next_step();
        self.last = Run { constraints, steps, substitution: Rc::clone(&solution.substitution) };
        Ok(Ok(solution))
    }
}

/// What the `constraints` before `last` say.
fn solution_before(terms: &mut Terms, constraints: &[Term], last: Term) -> Substitution {
    let mut solver = Eager::default();
    for &constraint in constraints.iter().take_while(|&&constraint| constraint != last) {
        solver.take(terms, constraint);
    }
    solver.substitution().clone()
}

/// Takes one step.
pub(super) struct Solver<'a> {
    pub terms: &'a mut Terms,
    pub equation: &'static Form,
    pub orients: bool,
    pub substitution: &'a Substitution,
    pub occurs: &'a mut OccursCheck,
}

impl Solver<'_> {
    pub fn sides(&self, constraint: Term) -> Option<(Term, Term)> {
        let (left, right) = self.terms.pair(constraint)?;
        Some((self.substitution.head(self.terms, left), self.substitution.head(self.terms, right)))
    }

    pub fn unify(&mut self, left: Term, right: Term) -> (Effect, Outcome) {
        let is_known = |side| self.terms.role(side) != Role::Unknown;
        if left == right || (is_known(left) && is_known(right) && self.substitution.equal(self.terms, left, right)) {
            return (Effect::Drop, Ok(Results::new()));
        }
        match Case::of(self.terms, left, right) {
            Case::LeftUnknown => self.bind(left, right),
            Case::RightUnknown if self.orients => (Effect::Swap, Ok(self.equations([(right, left)]))),
            Case::RightUnknown => self.bind(right, left),
            Case::Alike(pairs) => (Effect::Split, Ok(self.equations(pairs))),
            Case::Clash => (Effect::Clash, Err((ConflictKind::Clash, left, right))),
        }
    }

    fn bind(&mut self, unknown: Term, ty: Term) -> (Effect, Outcome) {
        if self.occurs.finds(self.terms, self.substitution, unknown, ty) {
            return (Effect::Cycle, Err((ConflictKind::Occurs, unknown, ty)));
        }
        let mut results: Results = smallvec![self.terms.unique(&MAPS_TO, &[unknown, ty])];
        let Some(required) = self.substitution.requirement(self.terms, unknown) else {
            return (Effect::Bind, Ok(results));
        };
        let is_unknown = self.terms.role(ty) == Role::Unknown;
        if is_unknown && self.occurs.finds(self.terms, self.substitution, ty, required) {
            return (Effect::Cycle, Err((ConflictKind::Occurs, ty, unknown)));
        }
        let had =
            if self.terms.role(ty) == Role::Record { Some(ty) } else { self.substitution.requirement(self.terms, ty) };
        let (mut shared, mut lacking) = (Vec::new(), Vec::new());
        for &field in self.terms.arguments(required) {
            let Some((label, wanted)) = self.terms.pair(field) else { continue };
            match had.and_then(|had| self.terms.field(had, label)) {
                Some(found) => shared.push((wanted, found)),
                None if is_unknown => lacking.push(field),
                None => return (Effect::Lack, Err((ConflictKind::Lacks(label), unknown, ty))),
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
        let mut equations = Results::new();
        pairs.into_iter().for_each(|(left, right)| equations.push(self.terms.make(self.equation, &[left, right])));
        equations
    }
}
