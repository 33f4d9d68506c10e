//! The checker. Each rule of `rules/picoml.md` is one function, with its premises in the same order.
//! This file holds what the rules share: unknowns, constraints, contexts and the solver.

mod errors;
mod expression;
mod pattern;
mod statement;

use smallvec::SmallVec;

use self::errors::Demand;
use super::notation::{BINDINGS, CONSTRAINTS, CONTEXT, EMPTY, HAS_TYPE, SIGNATURE, SIGNATURE_OF, UNION, UNKNOWN};
use super::types::Types;
use crate::derivation::{Context, NodeId, Recorder, Term, Terms};
use crate::solve::{self, EQUATION, Solution};
use crate::source::Checked;

pub struct Checker<'r, 'a> {
    recorder: &'r mut Recorder,
    types: Types,
    unknowns: u32,
    /// Why each constraint of the current statement was emitted, in case it has no solution.
    demands: Vec<(Term, Demand<'a>)>,
    /// The empty set of constraints.
    nothing: Term,
}

/// Makes a new unknown.
type Fresh<'f> = &'f mut dyn FnMut(&mut Terms) -> Term;

/// What `Γ ⊢ e : τ | φ` computes, and the node that derives it.
#[derive(Clone, Copy)]
struct Typed {
    ty: Term,
    constraints: Term,
    node: NodeId,
}

impl<'r, 'a> Checker<'r, 'a> {
    pub fn new(recorder: &'r mut Recorder) -> Self {
        let types = Types::new(&mut recorder.terms);
        let nothing = recorder.terms.make(&CONSTRAINTS, &[]);
        Self { recorder, types, unknowns: 0, demands: Vec::new(), nothing }
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.recorder.terms
    }

    pub fn empty_context(&mut self) -> Context {
        Context::new(self.terms(), &EMPTY)
    }

    /// A new unknown for the type of `subject`.
    fn fresh(&mut self, subject: Term) -> Term {
        self.with_unknowns(subject, |terms, _, fresh| fresh(terms))
    }

    /// Builds a type with as many new unknowns as it needs, all made for `subject`.
    fn with_unknowns(&mut self, subject: Term, build: impl FnOnce(&mut Terms, &Types, Fresh<'_>) -> Term) -> Term {
        let mut made = SmallVec::<[Term; 4]>::new();
        let ty = build(&mut self.recorder.terms, &self.types, &mut |terms| {
            self.unknowns += 1;
            made.push(terms.unknown(&UNKNOWN, self.unknowns));
            made[made.len() - 1]
        });
        made.into_iter().for_each(|unknown| self.recorder.fresh(unknown, subject));
        ty
    }

    /// The side condition `τ = instantiate(signature(symbol))`.
    fn signature(&mut self, symbol: Term, build: impl FnOnce(&mut Terms, &Types, Fresh<'_>) -> Term) -> Term {
        let subject = self.terms().make(&SIGNATURE_OF, &[symbol]);
        let ty = self.with_unknowns(subject, build);
        self.recorder.condition(&SIGNATURE, &[ty, symbol]);
        ty
    }

    /// Emits `{left ~ right, …}`.
    fn demand<const N: usize>(&mut self, equations: [(Term, Term, Demand<'a>); N]) -> Term {
        let constraints = equations.map(|(left, right, why)| {
            let constraint = self.terms().make(&EQUATION, &[left, right]);
            self.recorder.emit(constraint);
            self.demands.push((constraint, why));
            constraint
        });
        self.terms().make(&CONSTRAINTS, &constraints)
    }

    fn union(&mut self, sets: &[Term]) -> Term {
        self.terms().make(&UNION, sets)
    }

    /// `{name : type, …}`.
    fn bindings(&mut self, bindings: &[(Term, Term)]) -> Term {
        let terms = self.terms();
        let bindings: SmallVec<[Term; 4]> =
            bindings.iter().map(|&(name, ty)| terms.make(&HAS_TYPE, &[name, ty])).collect();
        terms.make(&BINDINGS, &bindings)
    }

    /// `Γ ∪ {name : type, …}`.
    fn extend(&mut self, context: &Context, bindings: &[(Term, Term)]) -> Context {
        let bindings = self.bindings(bindings);
        context.extend(self.terms(), &CONTEXT, bindings)
    }

    /// The side condition `σ = solve(constraints)`.
    fn solve(&mut self, constraints: Term) -> Checked<Solution> {
        let span = self.recorder.span();
        solve::solve(self.recorder, span, constraints)?.map_err(|conflict| {
            let demand = self.demands.iter().rfind(|(constraint, _)| *constraint == conflict.origin);
            let mut error = errors::unsolvable(&self.recorder.terms, &conflict, demand.map(|demand| demand.1), span);
            error.rule = self.recorder.blame(conflict.origin);
            error
        })
    }
}
