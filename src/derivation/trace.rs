//! The trace: what happened, in order. An event holds only its change.

use super::{ITEMS, MISSING, NodeId, Role, Substitution, Term, Terms};

#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub node: NodeId,
    pub change: Change,
}

#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// Work on the node begins.
    Enter,
    /// The node is a side condition, such as an instantiation or a generalisation, and holds at once.
    Condition,
    /// A judgment that was already derived serves as a premise again.
    Reuse(NodeId),
    /// A new unknown stands for the type of `subject`.
    Fresh {
        unknown: Term,
        subject: Term,
    },
    /// The node's rule demands this constraint.
    Emit(Term),
    /// The solver starts on this set of constraints, with an empty substitution.
    Solve(Term),
    /// One step of the solver: an index into [`super::Recording::steps`]. Runs that begin alike share their steps.
    Unify(u32),
    /// In a system that unifies as it goes: a `[unknown, type]` joins the substitution.
    Bind(Term),
    Conclude,
    /// An index into [`super::Recording::failures`].
    Fail(u32),
}

/// One step of the solver. Its terms are as they were emitted: to see what the solver saw,
/// read them through the substitution so far.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub rule: &'static str,
    /// The first constraint of the list.
    pub taken: Term,
    /// A list of the [`Step::results`], or the only one, or [`MISSING`] if there is no solution.
    pub outcome: Term,
}

impl Step {
    pub fn new(terms: &mut Terms, rule: &'static str, taken: Term, results: Option<&[Term]>) -> Self {
        let outcome = match results {
            None => terms.make(&MISSING, &[]),
            Some(&[only]) => only,
            Some(results) => terms.make(&ITEMS, results),
        };
        Self { rule, taken, outcome }
    }

    /// The constraints that take the place of the first, and the bindings and requirements that are made.
    pub fn results<'a>(&'a self, terms: &'a Terms) -> &'a [Term] {
        match terms.role(self.outcome) {
            Role::Part | Role::Missing => terms.arguments(self.outcome),
            _ => std::slice::from_ref(&self.outcome),
        }
    }

    pub fn failed(&self, terms: &Terms) -> bool {
        terms.role(self.outcome) == Role::Missing
    }
}

/// Where the solver stands, rebuilt by replaying events.
#[derive(Default)]
pub struct SolverState {
    /// The constraints left, the next one last.
    waiting: Vec<Term>,
    pub substitution: Substitution,
}

impl SolverState {
    pub fn start(terms: &Terms, constraints: Term) -> Self {
        Self::resume(&terms.constraints(constraints), Substitution::default())
    }

    pub fn resume(left: &[Term], substitution: Substitution) -> Self {
        Self { waiting: left.iter().rev().copied().collect(), substitution }
    }

    pub fn next(&self) -> Option<Term> {
        self.waiting.last().copied()
    }

    /// The constraints left, the next one first.
    pub fn left(&self) -> impl ExactSizeIterator<Item = Term> {
        self.waiting.iter().rev().copied()
    }

    /// Takes one step. A step that fails leaves its constraint where it is.
    pub fn take(&mut self, terms: &Terms, step: &Step) {
        if step.failed(terms) {
            return;
        }
        self.waiting.pop();
        for &result in step.results(terms).iter().rev() {
            match (terms.role(result), terms.pair(result)) {
                (Role::Binding, Some((unknown, to))) => self.substitution.bind(unknown, to),
                (Role::Requirement, Some((unknown, fields))) => self.substitution.require(unknown, fields),
                _ => self.waiting.push(result),
            }
        }
    }
}
