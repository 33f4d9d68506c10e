//! When each piece of a tree appears on the slides.
//!
//! A rule appears when the checker enters it: its bar, and its judgment with `?` for what is still to be
//! found. The results appear when the checker concludes. Every piece takes up its room from the start.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::formula::formula;
use super::proof::{Bar, Formula, Proof};
use super::slides::from;
use super::tree::{Staging, pieces};
use crate::derivation::{NodeId, Piece, Status};
use crate::view::{END, Entry, Scene};

/// A place in the trace: the index of an event.
pub type Time = u32;

/// Where the results begin in a judgment: the line, and the number of pieces before them on it.
type Results = Option<(usize, usize)>;

/// What the frames of a talk share.
pub struct Script<'a> {
    scene: &'a Scene<'a>,
    marks: bool,
    /// For each drawing of a judgment. A long one has many lines, and may take many frames.
    results: RefCell<FxHashMap<(*const Entry, NodeId), Results>>,
}

/// The slides of one frame.
pub struct Cues<'a> {
    script: &'a Script<'a>,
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

impl<'a> Script<'a> {
    pub fn new(scene: &'a Scene<'a>, marks: bool) -> Self {
        Self { scene, marks, results: RefCell::default() }
    }

    /// Nothing if the judgment of `node` appears at once, having no premises to wait for or no results.
    fn results(&self, node: NodeId, entries: &[Entry]) -> Results {
        let find = || {
            let Self { scene, marks, .. } = *self;
            if scene.recording.is_condition(node) || scene.premises(node, END).is_empty() {
                return None;
            }
            let goal = scene.judgment(node, false, scene.recording.derivation[node].entered as usize);
            // Wrapping drops spaces and may cut words, so characters are compared.
            let mut goal = goal.text().chars().filter(|&c| c != ' ');
            let mut is_new =
                |piece: Piece<'_>| !piece.text.chars().filter(|&c| c != ' ').all(|c| goal.next() == Some(c));
            let mut own = entries.iter().enumerate().filter(|(_, entry)| entry.node == Some(node));
            own.find_map(|(line, entry)| Some((line, pieces(entry, marks).into_iter().position(&mut is_new)?)))
        };
        *self.results.borrow_mut().entry((entries.as_ptr(), node)).or_insert_with(find)
    }
}

impl<'a> Cues<'a> {
    pub fn new(script: &'a Script<'a>, proof: &Proof<'_>) -> Self {
        let (mut cues, mut times) = (Self { script, times: Vec::new() }, BTreeSet::new());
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
        let failed = self.script.scene.recording.derivation[bar.node?].failed;
        failed.filter(|_| self.script.marks && bar.status == Status::Failed).map(Time::from)
    }

    fn cue(&self, formula: &Formula<'_>, index: usize) -> Cue {
        let derivation = &self.script.scene.recording.derivation;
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
        let results = formula.entries[index].node.and_then(|_| self.script.results(node, formula.entries));
        match results.filter(|&(line, _)| line <= index) {
            Some((line, known)) if line == index => Cue { shown: entered, results: Some((known, closed)), asks: true },
            Some(_) => Cue { shown: entered, results: Some((0, closed)), asks: false },
            None => at_once(entered),
        }
    }
}

impl Staging for Cues<'_> {
    fn line(&self, whole: &Formula<'_>, index: usize) -> String {
        let Cue { shown, results, asks } = self.cue(whole, index);
        let pieces = pieces(&whole.entries[index], self.script.marks);
        let (known, later) = pieces.split_at(results.map_or(pieces.len(), |(known, _)| known));
        let mut latex = formula(known).latex;
        if let Some((_, time)) = results {
            let command = if asks { "wtResult" } else { "wtFrom" };
            latex += &format!("\\{command}{{{}}}{{{}}}", self.slide(time), formula(later).latex);
        }
        from(Some(self.slide(shown)), &latex)
    }

    fn marks(&self) -> bool {
        self.script.marks
    }

    fn cues(&self, bar: &Bar) -> (Option<usize>, Option<usize>) {
        let entered = bar.node.map(|node| self.script.scene.recording.derivation[node].entered);
        (entered.map(|time| self.slide(time)), self.failure(bar).map(|time| self.slide(time)))
    }
}

fn lines<'p, 't>(proof: &'p Proof<'t>) -> impl Iterator<Item = (&'p Formula<'t>, usize)> {
    let formulas = proof.all().into_iter().flat_map(|proof| &proof.rows).flat_map(|row| &row.formulas);
    formulas.flat_map(|formula| formula.part.clone().map(move |index| (formula, index)))
}
