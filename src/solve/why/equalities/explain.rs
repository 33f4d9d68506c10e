//! Why two occurrences are equal: egg's proof, as the constraints behind it.

use rustc_hash::FxHashSet;

use super::{Equalities, Occurrence, Reason, Selector, Tag};
use crate::derivation::Term;

/// Past this many crossings, why two types are equal is told only once.
const TOLD_IN_FULL: usize = 2_000;

/// A type passes through a constraint: from the part at `path` in one side to the same part in the other.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Crossing {
    pub constraint: Term,
    /// The left (0) or right (1) side.
    pub from: usize,
    pub path: Vec<Selector>,
}

impl Crossing {
    pub fn reversed(self) -> Self {
        Self { from: 1 - self.from, ..self }
    }
}

impl Equalities<'_> {
    /// Why two occurrences of one class are equal at `path`: the constraints on the way from one to the other.
    pub fn explain(&mut self, from: Occurrence, to: Occurrence, path: &[Selector]) -> Vec<Crossing> {
        enum Task {
            Explain(Occurrence, Occurrence, Vec<Selector>),
            Cross(Crossing),
        }
        let (mut crossings, mut seen) = (Vec::new(), FxHashSet::default());
        let mut waiting = vec![Task::Explain(from, to, path.to_vec())];
        while let Some(task) = waiting.pop().filter(|_| !self.is_exhausted()) {
            let (start, end, path) = match task {
                Task::Explain(start, end, path) => (start, end, path),
                Task::Cross(crossing) => {
                    crossings.push(crossing);
                    continue;
                }
            };
            if start == end || (!seen.insert((start, end)) && crossings.len() > TOLD_IN_FULL) {
                continue;
            }
            for pair in self.path(start, end).windows(2).rev() {
                self.explained += path.len() / 16;
                let forward = self.reasons.get(&(pair[0], pair[1])).map(|&reason| (reason, 0));
                let Some((reason, from)) = forward.or_else(|| Some((*self.reasons.get(&(pair[1], pair[0]))?, 1)))
                else {
                    continue;
                };
                waiting.push(match reason {
                    Reason::Given(constraint) => Task::Cross(Crossing { constraint, from, path: path.clone() }),
                    Reason::Parts(wholes, selector) => {
                        Task::Explain(wholes[from], wholes[1 - from], [&[selector], &path[..]].concat())
                    }
                });
            }
        }
        crossings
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
