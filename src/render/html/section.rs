//! One statement of a view: its trees, their legend, and the solver's tables.

use askama::Template;

use super::formula::Formula;
use super::placement::Placement;
use super::sequence::State;
use super::source::Atoms;
use super::tree::Drawing;
use crate::derivation::{NodeId, Status};
use crate::source::visible;
use crate::view::obligations::{self, Drawn};
use crate::view::{Entry, Scene, Section, Sequence, SequenceRow, part_name};

const NO_NOTES: &[Entry] = &[];

#[derive(Template)]
#[template(path = "html/section.html")]
pub(super) struct Statement<'a> {
    pub scene: &'a Scene<'a>,
    pub placement: &'a Placement,
    pub atoms: &'a Atoms,
    pub sequence: Option<&'a Sequence>,
    pub section: &'a Section,
}

impl<'a> Statement<'a> {
    /// "Line 3" or "Lines 3–5".
    fn lines(&self) -> String {
        let source = &self.scene.recording.source;
        let line = |offset| source.position(offset).line;
        let file = source.included_name(self.section.span.start).map(|name| format!(" of {}", visible(name)));
        let file = file.unwrap_or_default();
        match (line(self.section.span.start), line(self.section.span.end)) {
            (first, last) if first == last => format!("Line {first}{file}"),
            (first, last) => format!("Lines {first}–{last}{file}"),
        }
    }

    /// If it derives a step: the lines of the sequence that come before its own, its own, and those after.
    fn states(&self) -> Option<(Vec<State<'_>>, State<'_>, Vec<State<'_>>)> {
        let (sequence, (entered, closed)) = (self.sequence?, self.lifetime(&self.section.top));
        let (before, own, after) = sequence.around(self.section.top)?;
        let states = |rows: &'a [SequenceRow], from| rows.iter().map(|row| State { sequence, row, from }).collect();
        Some((states(before, entered), State { sequence, row: own, from: closed }, states(after, closed)))
    }

    fn lifetime(&self, node: &NodeId) -> (usize, usize) {
        self.scene.recording.lifetime(*node).into_inner()
    }
}

/// The first piece of a note is its number. It stays while the steps change the rest.
fn number_of(note: &Entry) -> &str {
    note.line.pieces().next().map_or("", |number| number.text)
}

fn claim_of(note: &Entry) -> Formula {
    Formula::of(note.line.pieces().skip(2))
}
