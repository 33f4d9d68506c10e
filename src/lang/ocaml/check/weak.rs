//! Weak unknowns: those that a top-level definition leaves in the context, for later statements to settle.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::derivation::{Role, Term, variable_name};
use crate::lang::shared::plainly_named;
use crate::solve::{FORALL, QUANTIFIED, Solution, within_limits};
use crate::source::{Checked, Span};

#[derive(Default)]
pub struct Weak {
    /// The top-level names whose schemes have any.
    names: FxHashSet<Term>,
    /// Whether this statement has used one of those.
    used: bool,
    /// The constraints of the statements that have settled any, and how many bindings solve them.
    settled: Option<(Term, usize)>,
    /// Those that answers have shown, as `'_weak1` and so on.
    shown: IndexSet<Term>,
}

impl Weak {
    pub fn note_use(&mut self, name: Term) {
        self.used |= self.names.contains(&name);
    }
}

impl Checker<'_> {
    /// The side condition `σ = solve(φ′ ∪ constraints)` of a statement that began at `since`.
    pub(super) fn solve_statement(&mut self, constraints: Term, since: Term) -> Checked<Solution> {
        let used = std::mem::take(&mut self.types.weak.used);
        let (earlier, bound) = self.types.weak.settled.filter(|_| used).unwrap_or((self.nothing, 0));
        let all = self.union(&[earlier, constraints]);
        let solution = self.solve(all)?;
        if used && solution.substitution.domain().skip(bound).any(|unknown| unknown < since) {
            self.types.weak.settled = Some((all, solution.substitution.domain().len()));
        }
        Ok(solution)
    }

    /// `scheme` as OCaml would answer. `name` is what the statement calls it.
    pub(super) fn answer(
        &mut self,
        name: Option<Term>,
        scheme: Term,
        solution: &Solution,
        span: Span,
    ) -> Checked<Term> {
        let (terms, weak) = (&mut self.recorder.terms, &mut self.types.weak);
        let body = terms.split(scheme, &FORALL).map_or(scheme, |[_, body]| body);
        if !terms.contains(body, Role::Unknown) {
            return Ok(plainly_named(terms, body));
        }
        weak.names.extend(name);
        terms.charge(weak.shown.len() as u64);
        let heads = weak.shown.iter().enumerate().rev().map(|(at, &old)| (solution.substitution.head(terms, old), at));
        let known: FxHashMap<Term, usize> = heads.collect();
        let shown = terms.replace(body, Role::Unknown, |terms, unknown| {
            let index = known.get(&unknown).copied().unwrap_or_else(|| weak.shown.insert_full(unknown).0);
            terms.variable_for(unknown, &QUANTIFIED, &variable_name("'_weak1", index))
        });
        within_limits(terms, shown, span).map(|shown| plainly_named(terms, shown))
    }
}
