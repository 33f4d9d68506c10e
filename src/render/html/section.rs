//! One statement of a view: its trees, their legend, and the solver's tables.

use askama::Template;

use super::formula::Formula;
use super::gap::Field;
use super::tree::{Drawing, ems};
use super::view::View;
use crate::derivation::{Change, NodeId};
use crate::view::{Section, Solving, part_name};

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

    /// The event of each row of a table.
    fn events(&self, solving: &Solving) -> Vec<usize> {
        let recording = self.view.scene.recording;
        let is_step = |&now: &usize| matches!(recording.events[now].change, Change::Unify(_));
        recording.lifetime(solving.node).filter(is_step).collect()
    }

    fn lifetime(&self, node: &NodeId) -> (usize, usize) {
        self.view.scene.recording.lifetime(*node).into_inner()
    }
}
