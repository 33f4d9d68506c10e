//! A reduction sequence as a table.

use super::block::{Environment, Row, Table};
use super::formula::{math, rule_name};
use super::paper::Paper;
use crate::view::{Marked, Sequence, Setting};

/// The least width of each column, which is that of its heading.
const HEADINGS: [u32; 4] = [0, 0, 2200, 1900];

pub fn table(sequence: &Sequence, paper: &Paper) -> Table {
    let mut rows = Vec::new();
    for row in &sequence.rows {
        let sign = if row.failed { math(&row.sign).within("wtStuck") } else { math(&row.sign) };
        let rule = row.rule.map(rule_name).unwrap_or_default();
        let mut margins = [math(&row.number).latex, sign.latex, rule.latex];
        for (index, line) in row.lines.iter().enumerate() {
            let [number, sign, rule] = std::mem::take(&mut margins);
            let indent = if index > 0 { "\\quad " } else { "" };
            // The table is centred only if it has all five columns.
            let cells = vec![number, sign, indent.to_owned() + &state(line), rule, String::new()];
            rows.push(Row { cells, continues: index > 0 });
        }
    }
    let columns = sequence.columns.into_iter().zip(HEADINGS).map(|(width, heading)| width.max(heading));
    let width = (columns.sum::<u32>() + 3 * paper.measure().gap).min(paper.width());
    Table { environment: Environment::Steps, header: &["", "", "State", "Rule", ""], rows, width }
}

fn state(state: &Marked) -> String {
    let [before, redex, after] = state.thirds();
    if redex.is_empty() {
        return math(&state.line).latex;
    }
    let mut set = math(&before);
    set.push(&math(&redex).within("wtRedex"));
    set.push(&math(&after));
    set.latex
}
