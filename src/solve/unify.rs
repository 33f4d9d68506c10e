//! The four-rule solver: Delete, Orient, Decompose, Eliminate, tried in that order on the first constraint.
//!
//! Eliminate does not rewrite the remaining constraints, which would take quadratic time. It adds
//! a binding, and every later step reads its constraint through the bindings so far.

use rustc_hash::FxHashSet;

use crate::derivation::{Form, ITEMS, MISSING, Printer, Recorder, Role, SolverState, Step, Substitution, Term, Terms};
use crate::source::{Checked, Span};

pub static EQUATION: Form = Form::math("_ ~ _").role(Role::Constraint).named("c");
static MAPS_TO: Form = Form::math("_ ↦ _").role(Role::Binding);
static SOLVE: Form = Form::condition("solve", "? = solve(_)");
static SOLUTION: Form = Form::math("σ").role(Role::Solution).always_named("σ");

pub struct Solution {
    /// Stands for the substitution in judgments.
    pub term: Term,
    pub substitution: Substitution,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Failure {
    /// The two types have different heads.
    Clash,
    /// The left type is an unknown that occurs in the right one.
    Occurs,
}

/// Why some constraints have no solution.
pub struct Conflict {
    failure: Failure,
    /// The emitted constraint that the solver was working on.
    pub origin: Term,
    /// The parts of it that cannot be made equal.
    pub left: Term,
    pub right: Term,
    /// What the solver had found until then.
    pub substitution: Substitution,
}

/// Records the side condition `σ = solve(constraints)`. On a conflict it is left open, to fail.
pub fn solve(recorder: &mut Recorder, span: Span, constraints: Term) -> Checked<Result<Solution, Box<Conflict>>> {
    recorder.enter(&SOLVE, span, &[constraints])?;
    recorder.solve(constraints);
    let first_derived = recorder.terms.now();
    let mut state = SolverState::start(&recorder.terms, constraints);
    let mut occurs = OccursCheck::default();
    let mut origin = constraints;
    while let Some(taken) = state.next() {
        let (terms, substitution) = (&mut recorder.terms, &state.substitution);
        let Some((left, right)) = terms.pair(taken) else { break };
        let (left, right) = (substitution.head(terms, left), substitution.head(terms, right));
        if taken < first_derived {
            origin = taken;
        }
        let (rule, outcome) = if substitution.equal(terms, left, right) {
            ("Delete", Ok(vec![]))
        } else if terms.role(left) != Role::Unknown && terms.role(right) == Role::Unknown {
            ("Orient", Ok(vec![terms.make(&EQUATION, &[right, left])]))
        } else if let Some(pairs) = terms.decompose(left, right) {
            ("Decompose", Ok(pairs.into_iter().map(|(l, r)| terms.make(&EQUATION, &[l, r])).collect()))
        } else if terms.role(left) != Role::Unknown {
            ("Clash", Err(Failure::Clash))
        } else if occurs.check(terms, substitution, left, right) {
            ("Occurs", Err(Failure::Occurs))
        } else {
            ("Eliminate", Ok(vec![terms.make(&MAPS_TO, &[left, right])]))
        };
        let results = match &outcome {
            Ok(results) => terms.unique(&ITEMS, results),
            Err(_) => terms.make(&MISSING, &[]),
        };
        let step = Step { rule, taken, results };
        recorder.step(step)?;
        if let Err(failure) = outcome {
            return Ok(Err(Box::new(Conflict { failure, origin, left, right, substitution: state.substitution })));
        }
        state.take(&recorder.terms, &step);
    }
    let term = recorder.terms.make(&SOLUTION, &[]);
    recorder.conclude(&[term]);
    Ok(Ok(Solution { term, substitution: state.substitution }))
}

/// An unknown can occur in a type only if some bound type, or that type itself, mentions it.
/// Most are bound before that happens, and then nothing has to be searched.
#[derive(Default)]
struct OccursCheck {
    mentioned: FxHashSet<Term>,
}

impl OccursCheck {
    /// Whether `unknown` occurs in `ty`, to which it is about to be bound.
    fn check(&mut self, terms: &Terms, substitution: &Substitution, unknown: Term, ty: Term) -> bool {
        let mut waiting = smallvec::SmallVec::<[Term; 8]>::from_slice(&[ty]);
        while let Some(term) = waiting.pop() {
            if terms.contains(term, Role::Unknown) && self.mentioned.insert(term) {
                waiting.extend_from_slice(terms.arguments(term));
            }
        }
        terms.contains(ty, Role::Unknown)
            && self.mentioned.contains(&unknown)
            && substitution.free(terms, [ty]).contains(&unknown)
    }
}

impl Conflict {
    pub fn is_cycle(&self) -> bool {
        self.failure == Failure::Occurs
    }

    /// Why the two types cannot be made equal, in words.
    pub fn reason(&self, terms: &Terms) -> String {
        let [left, right] = [self.left, self.right].map(|ty| Printer::new(terms).under(&self.substitution).term(ty));
        match self.failure {
            Failure::Clash => format!("`{left}` and `{right}` cannot be made equal"),
            Failure::Occurs => {
                format!("`{left}` would have to equal `{right}`, and no type contains itself (the occurs check)")
            }
        }
    }
}
