//! One statement of a view: its trees, their legend, and the solver's tables.

use askama::Template;

use super::formula::Formula;
use super::gap::Field;
use super::tree::Drawing;
use super::view::View;
use crate::derivation::{NodeId, Status};
use crate::source::visible;
use crate::view::obligations::{self, Drawn};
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
        let source = &self.view.scene.recording.source;
        let line = |offset| source.position(offset).line;
        let file = source.included_name(self.section.span.start).map(|name| format!(" of {}", visible(name)));
        let file = file.unwrap_or_default();
        match (line(self.section.span.start), line(self.section.span.end)) {
            (first, last) if first == last => format!("Line {first}{file}"),
            (first, last) => format!("Lines {first}–{last}{file}"),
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
