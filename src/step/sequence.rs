//! The stepper's pane for a reduction sequence.

use ratatui::style::Stylize;
use ratatui::text::{Line as Row, Span as Cell};

use super::paint::formula;
use crate::render::text::{MEASURE, margins};
use crate::view::{Measure, Scene};

/// The latest rows of the sequence after the event `now`, or nothing if the run is not in small steps.
pub fn rows(scene: &Scene<'_>, now: usize, width: u16, height: usize) -> Option<Vec<Row<'static>>> {
    let sequence = scene.sequence_at(now, height, &Measure { width: width.into(), ..MEASURE })?;
    let lines = sequence.rows.iter().flat_map(|row| margins(&sequence, row)).map(|(number, state, rule)| {
        let [before, redex, after] = state.thirds().map(|third| formula(&third).spans);
        let state = before.into_iter().chain(redex.into_iter().map(Stylize::underlined)).chain(after);
        [Cell::raw(number)].into_iter().chain(state).chain([rule.dim()]).collect()
    });
    let mut rows: Vec<Row<'static>> = lines.collect();
    // The definitions stay in view, unless they would crowd the states out.
    let definitions = sequence.rows.iter().filter(|row| row.is_definition).map(|row| row.lines.len()).sum();
    let kept = if definitions <= height / 2 { definitions } else { 0 };
    rows.drain(kept..kept + rows.len().saturating_sub(height));
    Some(rows)
}
