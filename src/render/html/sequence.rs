//! One line of a reduction sequence on a page.

use askama::Template;

use super::formula::Formula;
use super::units::ems;
use crate::view::{Sequence, SequenceRow};

#[derive(Template)]
#[template(path = "html/state.html")]
pub(super) struct State<'a> {
    pub sequence: &'a Sequence,
    pub row: &'a SequenceRow,
    /// The event from which the stepper shows the state.
    pub from: usize,
}

impl State<'_> {
    /// Each line in three parts, of which the middle one is the redex.
    fn lines(&self) -> impl Iterator<Item = [Option<Formula>; 3]> {
        let formulas = |line: crate::derivation::Line| (!line.is_empty()).then(|| Formula::new(&line));
        self.row.lines.iter().map(move |line| line.thirds().map(formulas))
    }
}
