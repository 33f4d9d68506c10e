//! What a search leaves: derivations as lists of rule applications, each before its premises.

use std::ops::Range;

use super::Search;
use super::waiting::Task;
use crate::lang::rulebook::phrase::{Phrase, Values};
use crate::lang::rulebook::rules::Rule;
use crate::source::Limit;

/// An error looks this far down from the obstacle for where the trouble began.
const BELOW: usize = 64;

#[derive(Default)]
pub struct Proof {
    uses: Vec<Use>,
    values: Vec<Option<Phrase>>,
}

/// One derivation within a [`Proof`].
#[derive(Clone, Copy)]
pub struct Uses {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Use {
    Rule(Applied),
    /// A derivation that was found before.
    Recalled(Uses),
    /// No part of the derivation: what follows derives this, for the caller or for the table that is being filled.
    Question(Phrase),
}

#[derive(Clone, Copy)]
pub struct Applied {
    /// Its index in the book.
    pub rule: u32,
    pub conclusion: Phrase,
    pub(super) values: u32,
    /// Whether its premises may be answered from tables.
    pub has_rival: bool,
    /// That of its goal before the rule was applied, if the judgment needs guesses.
    pub(super) fingerprint: u32,
}

/// A premise of a rule application, both by their indices.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Place {
    pub step: u32,
    pub premise: u32,
}

/// A derivation that could not be finished.
pub struct Attempt {
    pub uses: Uses,
    /// The premise that would have come next. There is none if no rule was applied.
    pub reached: Option<Place>,
    pub obstacle: Obstacle,
    /// The side conditions that were still waiting.
    pub undecided: Vec<Place>,
    /// The application at which the obstacle lies and some of those below it, each with how many of its premises
    /// were started.
    pub below: Vec<(Applied, usize)>,
    /// Why not everything was tried, if it was not.
    pub cut: Option<Cut>,
}

#[derive(Clone, Copy)]
pub enum Obstacle {
    /// No rule concludes this, the premise that was started last.
    Goal(Phrase),
    /// A side condition fails, or a substitution does not give what is needed.
    Premise(Place),
    /// The side condition waits to the end.
    Undecided(Place),
    /// Two binders turned out to differ, or could never be compared.
    Binders(Phrase, Phrase),
    Limit,
}

#[derive(Clone, Copy)]
pub enum Cut {
    Limit(Limit),
    /// Every derivation with fewer guesses than this was tried.
    Guesses(u32),
    Undecided,
}

impl Proof {
    /// The rule applications of a derivation, each before its premises, and each with its index for a [`Place`].
    pub fn applications(&self, uses: Uses) -> Applications {
        Applications(Vec::from_iter(std::iter::once(uses.start..uses.end)))
    }

    /// What the metavariables of `rule` stand for in `applied`.
    pub fn values(&mut self, applied: Applied, rule: &Rule) -> &mut Values {
        &mut self.values[applied.values as usize..][..rule.metavariables.len()]
    }

    pub(super) fn add_values(&mut self, values: &Values) -> u32 {
        self.values.extend_from_slice(values);
        (self.values.len() - values.len()) as u32
    }
}

/// A place in a derivation. It borrows nothing, so that the values can be read meanwhile.
pub struct Applications(Vec<Range<u32>>);

impl Applications {
    pub fn next(&mut self, proof: &Proof) -> Option<(u32, Applied)> {
        loop {
            match self.0.last_mut()?.next().map(|index| (index, proof.uses[index as usize])) {
                Some((index, Use::Rule(applied))) => return Some((index, applied)),
                Some((_, Use::Recalled(uses))) => self.0.push(uses.start..uses.end),
                Some((_, Use::Question(_))) => {}
                None => self.0.truncate(self.0.len() - 1),
            }
        }
    }
}

impl Search<'_, '_> {
    /// Moves the steps from `first` on into the proof.
    pub(super) fn keep_steps(&mut self, first: usize) -> Uses {
        let start = self.proof.uses.len() as u32;
        self.proof.uses.extend(self.steps.drain(first..).map(|step| step.what));
        Uses { start, end: self.proof.uses.len() as u32 }
    }

    pub(super) fn attempt(&mut self, obstacle: Obstacle, cut: Option<Cut>) -> Box<Attempt> {
        let moved = |place: Place| Place { step: place.step + self.proof.uses.len() as u32, ..place };
        let reached = self.open_rules(self.state.at).next().map(|(place, _)| moved(place));
        let open =
            std::iter::successors(Some(self.state.at), |at| (at.step > 0).then(|| self.steps[at.step as usize].parent));
        let waiting = self.state.waiting.iter().chain(open.flat_map(|at| &self.steps[at.step as usize].waiting));
        let undecided =
            waiting.filter_map(|task| if let Task::Premise(place) = task { Some(moved(*place)) } else { None });
        let (at, obstacle) = match obstacle {
            Obstacle::Premise(place) => {
                (Place { premise: place.premise + 1, ..place }, Obstacle::Premise(moved(place)))
            }
            Obstacle::Undecided(place) => {
                (Place { premise: place.premise + 1, ..place }, Obstacle::Undecided(moved(place)))
            }
            other => (self.state.at, other),
        };
        let below = self.open_rules(at).take(BELOW).map(|(place, applied)| (applied, place.premise as usize)).collect();
        let undecided = undecided.collect();
        Box::new(Attempt { uses: self.keep_steps(0), reached, obstacle, undecided, below, cut })
    }

    /// The rule application at `place` and those below it, each with the premise that it has got to.
    pub(super) fn open_rules(&self, place: Place) -> impl Iterator<Item = (Place, Applied)> {
        let below = |at: &Place| (at.step > 0).then(|| self.steps[at.step as usize].parent);
        let places = std::iter::successors(Some(place), below).map(|at| (at, self.steps[at.step as usize].what));
        places.filter_map(|(at, what)| if let Use::Rule(applied) = what { Some((at, applied)) } else { None })
    }
}
