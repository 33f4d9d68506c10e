//! When each piece of a tree appears on the slides.
//!
//! A rule appears when the checker enters it: its bar, and its judgment with `?` for what is still to be
//! found. The results appear when the checker concludes. Every piece takes up its room from the start.

use std::collections::BTreeSet;

use super::formula::formula;
use super::proof::{Bar, Formula, Proof};
use super::slides::from;
use super::tree::{Staging, pieces};
use crate::derivation::{NodeId, Piece, Status};
use crate::view::{END, Entry, Scene};

/// A place in the trace: the index of an event.
pub type Time = u32;

/// The slides of one frame.
pub struct Cues<'a> {
    scene: &'a Scene<'a>,
    marks: bool,
    /// Slide 1 is at the first of these times.
    pub times: Vec<Time>,
}

/// When a line appears, and if some of it comes later: how many of its pieces do not, and when the rest does.
struct Cue {
    shown: Time,
    results: Option<(usize, Time)>,
    /// Whether the `?` goes on this line.
    asks: bool,
}

impl<'a> Cues<'a> {
    pub fn new(scene: &'a Scene<'a>, proof: &Proof<'_>, marks: bool) -> Self {
        let (mut cues, mut times) = (Self { scene, marks, times: Vec::new() }, BTreeSet::new());
        for (formula, index) in lines(proof) {
            let Cue { shown, results, .. } = cues.cue(formula, index);
            times.extend([shown].into_iter().chain(results.map(|(_, time)| time)));
        }
        times.extend(proof.all().iter().filter_map(|proof| cues.failure(proof.bar.as_ref()?)));
        cues.times = times.into_iter().collect();
        cues
    }

    /// Each name that the proof mentions, with the slide on which it does.
    pub fn mentions<'t>(&self, proof: &Proof<'t>) -> Vec<(&'t str, usize)> {
        let mut mentions = Vec::new();
        for (formula, index) in lines(proof) {
            let Cue { shown, results, .. } = self.cue(formula, index);
            let named = formula.entries[index].line.pieces().enumerate().filter(|(_, piece)| piece.term.is_some());
            mentions.extend(named.map(|(place, piece)| {
                (piece.text, self.slide(results.filter(|&(known, _)| place >= known).map_or(shown, |(_, time)| time)))
            }));
        }
        mentions
    }

    fn slide(&self, time: Time) -> usize {
        self.times.partition_point(|&earlier| earlier < time) + 1
    }

    fn failure(&self, bar: &Bar) -> Option<Time> {
        let failed = self.scene.recording.derivation[bar.node?].failed;
        failed.filter(|_| self.marks && bar.status == Status::Failed).map(Time::from)
    }

    fn cue(&self, formula: &Formula<'_>, index: usize) -> Cue {
        let (recording, derivation) = (self.scene.recording, &self.scene.recording.derivation);
        let at_once = |shown: Time| Cue { shown, results: None, asks: false };
        // A heading goes with the judgment under it. Dots for missing premises come last.
        let Some(node) = formula.entries[index..].iter().find_map(|entry| entry.node) else {
            return at_once(formula.below.map_or(0, |below| derivation[below].closed));
        };
        let (entered, closed) = (derivation[node].entered, derivation[node].closed);
        if let Some(below) = formula.below.filter(|&below| derivation.parent(node) != Some(below)) {
            let reuse = derivation.premises(below).into_iter().find(|premise| premise.node == node);
            return at_once(reuse.map_or(entered, |premise| premise.since));
        }
        if formula.entries[index].node.is_none()
            || recording.is_condition(node)
            || self.scene.premises(node, END).is_empty()
        {
            return at_once(entered);
        }
        let (known, asks) = self.known(node, formula.entries, index);
        Cue { shown: entered, results: known.map(|known| (known, closed)), asks }
    }

    /// How many pieces of a line were known on entering `node`, if not all; and whether the results start on it.
    fn known(&self, node: NodeId, entries: &[Entry], index: usize) -> (Option<usize>, bool) {
        let goal = self.scene.judgment(node, false, self.scene.recording.derivation[node].entered as usize);
        // Wrapping drops spaces and may cut words, so characters are compared.
        let mut goal = goal.text().chars().filter(|&c| c != ' ');
        let mut is_new = |piece: Piece<'_>| !piece.text.chars().filter(|&c| c != ' ').all(|c| goal.next() == Some(c));
        let mut own = entries[..=index].iter().enumerate().filter(|(_, entry)| entry.node == Some(node));
        match own.find_map(|(line, entry)| Some((line, pieces(entry, self.marks).into_iter().position(&mut is_new)?))) {
            Some((line, place)) if line == index => (Some(place), true),
            Some(_) => (Some(0), false),
            None => (None, false),
        }
    }
}

impl Staging for Cues<'_> {
    fn line(&self, whole: &Formula<'_>, index: usize) -> String {
        let Cue { shown, results, asks } = self.cue(whole, index);
        let pieces = pieces(&whole.entries[index], self.marks);
        let (known, later) = pieces.split_at(results.map_or(pieces.len(), |(known, _)| known));
        let mut latex = formula(known).latex;
        if let Some((_, time)) = results {
            let command = if asks { "wtResult" } else { "wtFrom" };
            latex += &format!("\\{command}{{{}}}{{{}}}", self.slide(time), formula(later).latex);
        }
        from(Some(self.slide(shown)), &latex)
    }

    fn marks(&self) -> bool {
        self.marks
    }

    fn cues(&self, bar: &Bar) -> (Option<usize>, Option<usize>) {
        let entered = bar.node.map(|node| self.scene.recording.derivation[node].entered);
        (entered.map(|time| self.slide(time)), self.failure(bar).map(|time| self.slide(time)))
    }
}

fn lines<'p, 't>(proof: &'p Proof<'t>) -> impl Iterator<Item = (&'p Formula<'t>, usize)> {
    let formulas = proof.all().into_iter().flat_map(|proof| &proof.rows).flat_map(|row| &row.formulas);
    formulas.flat_map(|formula| formula.part.clone().map(move |index| (formula, index)))
}
