//! One statement of a view: its trees, their legend, and the solver's tables.

use askama::Template;

use super::formula::Formula;
use super::gap::Field;
use super::tree::Drawing;
use super::view::View;
use crate::derivation::{NodeId, Status};
use crate::view::{Entry, Section, part_name};

const NO_NOTES: &[Entry] = &[];

#[derive(Template)]
#[template(path = "html/section.html")]
pub(super) struct Statement<'a> {
    pub view: &'a View<'a>,
    pub section: &'a Section,
}

impl Statement<'_> {
    /// "Line 3" or "Lines 3–5".
    fn lines(&self) -> String {
        let line = |offset| self.view.scene.recording.source.position(offset).line;
        match (line(self.section.span.start), line(self.section.span.end)) {
            (first, last) if first == last => format!("Line {first}"),
            (first, last) => format!("Lines {first}–{last}"),
        }
    }

    fn lifetime(&self, node: &NodeId) -> (usize, usize) {
        self.view.scene.recording.lifetime(*node).into_inner()
    }
}

/// The first piece of a note is its number. It stays while the steps change the rest.
fn number_of(note: &Entry) -> &str {
    note.line.pieces().next().map_or("", |number| number.text)
}

fn claim_of(note: &Entry) -> Formula {
    Formula::of(note.line.pieces().skip(2))
}
