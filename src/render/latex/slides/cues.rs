//! When each piece of a tree appears on the slides of its frame.
//!
//! A rule appears when the checker enters it: its bar, and its judgment with `?` for what is still to be found. The
//! results appear when the checker concludes, and a cross when it fails. Every piece takes up its room from the start.

use super::schedule::Schedule;
use crate::derivation::{NodeId, Piece, Status};
use crate::render::latex::formula::formula;
use crate::render::latex::proof::{Bar, Formula, Proof};
use crate::render::latex::tree::{Staging, from};
use crate::view::{Entry, EntryKind, Scene};

pub struct Cues<'a> {
    pub scene: &'a Scene<'a>,
    pub schedule: &'a Schedule,
    pub frame: usize,
}

/// The slide on which a line appears, and those on which its pieces from some place on do.
pub struct Cue {
    shown: usize,
    /// With whether a `?` stands for them until then.
    results: Option<(usize, usize, bool)>,
    cross: Option<usize>,
}

impl Cue {
    /// The slide on which the piece at `place` appears.
    pub fn of_piece(&self, place: usize) -> usize {
        self.results.filter(|&(known, ..)| place >= known).map_or(self.shown, |(_, slide, _)| slide)
    }

    pub fn write(&self, mut pieces: &[Piece<'_>]) -> String {
        let mut cross = String::new();
        if let (Some(slide), [rest @ .., space, mark]) = (self.cross, pieces) {
            (cross, pieces) = (from(Some(slide), &formula(&[*space, *mark]).latex).into_owned(), rest);
        }
        let (known, later) = pieces.split_at(self.results.map_or(pieces.len(), |(known, ..)| known.min(pieces.len())));
        let mut latex = formula(known).latex;
        if let Some((_, slide, asks)) = self.results {
            let command = if asks { "wtResult" } else { "wtFrom" };
            latex += &format!("\\{command}{{{slide}}}{{{}}}", formula(later).latex);
        }
        from(Some(self.shown), &(latex + &cross)).into_owned()
    }
}

impl Cues<'_> {
    fn slide(&self, event: usize) -> usize {
        self.schedule.slide(self.frame, event)
    }

    /// For the line `index` of the `entries` of one judgment, side condition or name.
    pub fn cue(&self, entries: &[Entry], index: usize) -> Cue {
        let entry = &entries[index];
        // A part is named before the talk goes there.
        let is_cited = matches!(entries[0].kind, EntryKind::Reference(_));
        let shown = self.slide((entry.since as usize).saturating_sub(is_cited.into()));
        let is_crossed = entry.status == Status::Failed && entry.line.text().ends_with(" ✗");
        let cross = entry
            .node
            .filter(|_| is_crossed)
            .and_then(|node| self.scene.failure(node))
            .map(|failed| self.slide(failed));
        let waits = entry.node.filter(|_| entry.kind == EntryKind::Judgment && entries[0].kind != EntryKind::Repeated);
        let results = waits.and_then(|node| {
            let slide =
                Some(self.slide(self.scene.abridgement.node(node).closed as usize)).filter(|&slide| slide > shown)?;
            let (line, known) = self.results(node, entries).filter(|&(line, _)| line <= index)?;
            Some(if line == index { (known, slide, true) } else { (0, slide, false) })
        });
        Cue { shown, results, cross }
    }

    /// Where the results begin in the judgment of `node`: the line, and the number of pieces before them on it.
    fn results(&self, node: NodeId, entries: &[Entry]) -> Option<(usize, usize)> {
        let goal = self.scene.judgment(node, false, self.scene.recording.derivation[node].entered as usize);
        // Wrapping drops spaces and may cut words, so characters are compared.
        let mut goal = goal.text().chars().filter(|&c| c != ' ');
        let mut is_new = |piece: Piece<'_>| {
            piece.text != "✗" && !piece.text.chars().filter(|&c| c != ' ').all(|c| goal.next() == Some(c))
        };
        let mut own = entries.iter().enumerate().filter(|(_, entry)| entry.node == Some(node));
        own.find_map(|(line, entry)| Some((line, entry.line.pieces().position(&mut is_new)?)))
    }
}

impl Staging for Cues<'_> {
    fn line(&self, whole: &Formula<'_>, index: usize) -> String {
        self.cue(whole.entries, index).write(&whole.entries[index].line.pieces().collect::<Vec<_>>())
    }

    fn name(&self, proof: &Proof<'_>, latex: String) -> String {
        let slide = proof.bar.as_ref().and_then(|bar| self.cues(bar).0).unwrap_or(1);
        format!("\\wtNameFrom{{{slide}}}{{{latex}}}")
    }

    /// A dashed bar would give the failure away.
    fn dashes(&self) -> bool {
        false
    }

    fn cues(&self, bar: &Bar) -> (Option<usize>, Option<usize>) {
        let entered = bar.node.map(|node| self.scene.recording.derivation[node].entered as usize);
        let failed = bar.node.and_then(|node| self.scene.failure(node));
        (entered.map(|event| self.slide(event)), failed.map(|event| self.slide(event)))
    }
}
