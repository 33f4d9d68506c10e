//! A reduction sequence as text.

use super::padded;
use crate::source::columns;
use crate::view::{Marked, Sequence, SequenceRow};

/// What stands before and after each line of `row`, so that the columns line up.
pub fn margins<'s>(sequence: &Sequence, row: &'s SequenceRow) -> impl Iterator<Item = (String, &'s Marked, String)> {
    let [numbers, signs, states, _] = sequence.columns.map(|width| width as usize);
    row.lines.iter().enumerate().map(move |(index, state)| {
        if index > 0 {
            return (" ".repeat(numbers + signs + 6), state, String::new());
        }
        let filling = " ".repeat(states.saturating_sub(state.line.columns()) + 3);
        let rule = row.rule.map_or_else(String::new, |rule| filling + rule);
        (format!("{:>numbers$}  {}", row.number.text(), padded(row.sign.text(), signs + 2)), state, rule)
    })
}

/// Each redex has a line under it.
pub fn lines(sequence: &Sequence) -> Vec<String> {
    let mut lines = Vec::new();
    for (before, state, after) in sequence.rows.iter().flat_map(|row| margins(sequence, row)) {
        lines.push(format!("{before}{}{after}", state.line));
        let [start, redex, _] = state.thirds();
        if !redex.is_empty() {
            lines.push(" ".repeat(columns(&before) + start.columns()) + &"‾".repeat(redex.columns()));
        }
    }
    lines
}
