//! The search for a type that the equalities make a part of itself.

use egg::Id;
use rustc_hash::FxHashMap;

use super::{Equalities, Occurrence, Selector};

impl Equalities<'_> {
    /// A type inside `start` that contains itself, as steps that each go from an occurrence to an equal one and into a
    /// part of that.
    pub(super) fn cycle(&mut self, start: Occurrence) -> Option<Vec<(Occurrence, Occurrence)>> {
        // For a class that is being searched, its index in `way`.
        let mut visited: FxHashMap<Id, Option<usize>> = FxHashMap::default();
        let mut way = vec![(None, vec![(start, start)])];
        let mut steps: Vec<(Occurrence, Occurrence)> = Vec::new();
        while let Some((class, exits)) = way.last_mut().filter(|_| !self.is_exhausted()) {
            let Some((whole, part)) = exits.pop() else {
                visited.extend(class.map(|class| (class, None)));
                way.pop();
                steps.pop();
                continue;
            };
            match visited.get(&self.class(part)) {
                Some(None) => {}
                Some(&Some(index)) => {
                    let wholes = steps[index + 1..].iter().map(|step| step.0).chain([whole]);
                    let entries = [part].into_iter().chain(steps[index + 1..].iter().map(|step| step.1));
                    return Some(entries.zip(wholes).collect());
                }
                None => {
                    visited.insert(self.class(part), Some(steps.len()));
                    steps.push((whole, part));
                    way.push((Some(self.class(part)), self.exits(part)));
                }
            }
        }
        None
    }

    /// The parts of the class of `occurrence`, each with the member that it is a part of.
    fn exits(&mut self, occurrence: Occurrence) -> Vec<(Occurrence, Occurrence)> {
        match self.head(occurrence) {
            Some(head) => self.parts(head).into_iter().map(|(_, part)| (head, part)).collect(),
            None => self
                .required(occurrence)
                .into_iter()
                .filter_map(|(label, owner)| Some((owner, self.part(owner, Selector::Field(label))?)))
                .collect(),
        }
    }
}
