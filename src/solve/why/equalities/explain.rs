//! Why two occurrences are equal: egg's proof, as the constraints behind it.

use rustc_hash::FxHashSet;

use super::{Equalities, Occurrence, Reason, Tag};
use crate::derivation::{Role, Term};

/// One stage on the way from an occurrence to an equal one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Constraint(Term),
    /// The way passes this unknown, which is therefore equal to both ends.
    Through(Term),
}

impl Equalities<'_> {
    /// Why two occurrences of one class are equal: the constraints on the way from one to the other.
    pub fn explain(&mut self, from: Occurrence, to: Occurrence) -> Vec<Stage> {
        enum Task {
            Explain(Occurrence, Occurrence),
            Emit(Stage),
        }
        let (mut stages, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), vec![Task::Explain(from, to)]);
        while let Some(task) = waiting.pop().filter(|_| !self.is_exhausted()) {
            let (start, end) = match task {
                Task::Emit(stage) => {
                    stages.push(stage);
                    continue;
                }
                Task::Explain(start, end) if start == end || !seen.insert((start, end)) => continue,
                Task::Explain(start, end) => (start, end),
            };
            let (path, outermost) = (self.path(start, end), seen.len() == 1);
            for pair in path.windows(2).rev() {
                if outermost && pair[1] != to && self.terms.role(self.term(pair[1])) == Role::Unknown {
                    waiting.push(Task::Emit(Stage::Through(self.term(pair[1]))));
                }
                waiting.extend(match (self.reasons.get(&(pair[0], pair[1])), self.reasons.get(&(pair[1], pair[0]))) {
                    (Some(&Reason::Given(constraint)), _) | (_, Some(&Reason::Given(constraint))) => {
                        Some(Task::Emit(Stage::Constraint(constraint)))
                    }
                    (Some(&Reason::Parts(near, far)), _) | (_, Some(&Reason::Parts(far, near))) => {
                        Some(Task::Explain(near, far))
                    }
                    (None, None) => None,
                });
            }
        }
        stages
    }

    /// egg's proof that the two are equal, as the occurrences that it passes.
    fn path(&mut self, from: Occurrence, to: Occurrence) -> Vec<Occurrence> {
        if self.class(from) != self.class(to) {
            return vec![];
        }
        let proof = self.graph.explain_id_equivalence(self.node(from).id, self.node(to).id);
        self.explained += 4 * proof.explanation_trees.len();
        proof
            .explanation_trees
            .iter()
            .map(|step| step.node.clone())
            .map(|Tag::Occurrence(index)| Occurrence(index))
            .collect()
    }
}
