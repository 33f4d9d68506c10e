//! The slides of one statement, each with its frame and the event at which it starts.
//!
//! A slide starts where the checker enters a rule that has others above it, and where it concludes one after further
//! slides. Unless every step is asked for, axioms come with the slide before them, and a rule comes with its first
//! premise if that starts a slide.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::derivation::NodeId;
use crate::view::{END, Entry, Scene};

/// What a board has on it.
pub struct Contents<'t> {
    /// Each with whether it is the foot of a tree.
    pub rules: Vec<(NodeId, bool)>,
    pub entries: Vec<&'t Entry>,
}

pub struct Schedule {
    /// By the event at which it starts, the frame of each slide: a board, or after those a frame of the solver.
    slides: Vec<(usize, usize)>,
    /// For each frame, the starts of its slides, and the event that each narrates.
    starts: Vec<Vec<(usize, usize)>>,
}

impl Schedule {
    /// `solver` has the event of each of the solver's frames. `returns` ends with one more slide of the first board.
    pub fn new(scene: &Scene<'_>, boards: &[Contents<'_>], solver: &[usize], every_step: bool, returns: bool) -> Self {
        let mut slides = BTreeMap::<(usize, usize), usize>::new();
        slides.extend(solver.iter().enumerate().map(|(index, &event)| ((event, boards.len() + index), event)));
        let has_rules = |node: NodeId| {
            scene
                .premises(node, END)
                .iter()
                .any(|above| !above.reused && !scene.abridgement.is_side_condition(above.node))
        };
        let rules: Vec<_> = boards
            .iter()
            .enumerate()
            .flat_map(|(frame, board)| board.rules.iter().map(move |&rule| (frame, rule)))
            .collect();
        let mut begun = vec![false; boards.len()];
        let frames: FxHashMap<NodeId, usize> = rules.iter().map(|&(frame, (node, _))| (node, frame)).collect();
        for &(frame, (node, is_foot)) in &rules {
            let first = scene.premises(node, END).first().map(|premise| premise.node);
            let waits = first.is_some_and(|first| frames.get(&first) == Some(&frame) && has_rules(first));
            if every_step || (!waits && (has_rules(node) || (is_foot && (!begun[frame] || frame > 0)))) {
                let entered = scene.abridgement.node(node).entered as usize;
                slides.insert((entered, frame), entered);
                begun[frame] = true;
            }
        }
        let mut failures = BTreeMap::new();
        let entries = boards
            .iter()
            .enumerate()
            .flat_map(|(frame, board)| board.entries.iter().map(move |entry| (frame, entry.node)));
        for (frame, node) in rules.iter().map(|&(frame, (node, _))| (frame, Some(node))).chain(entries) {
            if let Some(failed) = node.and_then(|node| scene.failure(node)).filter(|_| scene.marks()) {
                failures.entry(failed).or_insert(frame);
            }
        }
        slides.extend(failures.into_iter().map(|(failed, frame)| ((failed, frame), failed)));
        let mut conclusions = Vec::new();
        for &(frame, (node, _)) in &rules {
            let drawn = scene.abridgement.node(node);
            let (entered, closed) = (drawn.entered as usize, drawn.closed as usize);
            if scene.recording.error_at(closed).is_some() && !scene.recording.is_concluded(node) {
                continue;
            } else if closed > entered && slides.range((entered + 1, 0)..=(closed, usize::MAX)).next().is_some() {
                conclusions.push(((closed, frame), closed));
            } else if let Some(narrated) = slides.get_mut(&(entered, frame)) {
                *narrated = closed;
            }
        }
        slides.extend(conclusions);
        // What is left of a rule that is taller than a frame has no rules of its own.
        for (frame, board) in boards.iter().enumerate().filter(|&(frame, _)| !begun[frame]) {
            slides.insert((board.entries.iter().map(|entry| entry.since as usize).min().unwrap_or(0), frame), END);
        }
        slides.extend(returns.then_some(((END, 0), END)));
        let mut starts = vec![Vec::new(); boards.len() + solver.len()];
        for (&(start, frame), &narrated) in &slides {
            starts[frame].push((start, narrated));
        }
        Self { slides: slides.into_keys().collect(), starts }
    }

    /// The slide of `frame` that first shows what happens in `event`: the one that the talk is at, or the one at which
    /// it comes back. If it never does, that is one past the last.
    pub fn slide(&self, frame: usize, event: usize) -> usize {
        let begun = self.starts[frame].partition_point(|&(start, _)| start <= event);
        let latest =
            self.slides.partition_point(|&(start, _)| start <= event).checked_sub(1).map(|index| self.slides[index].0);
        let is_there = begun > 0 && Some(self.starts[frame][begun - 1].0) == latest;
        if is_there { begun } else { begun + 1 }
    }

    /// For each slide of `frame`, the event that it narrates, or [`END`] for the last word.
    pub fn narrated(&self, frame: usize) -> impl Iterator<Item = usize> {
        self.starts[frame].iter().map(|&(_, narrated)| narrated)
    }

    /// Each frame with the slides that it shows in a row, in the order of the talk.
    pub fn visits(&self) -> impl Iterator<Item = (usize, RangeInclusive<usize>)> {
        self.slides.chunk_by(|a, b| a.1 == b.1).map(|visit| {
            let (start, frame) = visit[0];
            let first = self.starts[frame].partition_point(|&(earlier, _)| earlier < start) + 1;
            (frame, first..=first + visit.len() - 1)
        })
    }
}
