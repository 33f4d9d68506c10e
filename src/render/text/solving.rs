//! One run of the solver as a table of text.

use std::fmt::Write;

use smallvec::{SmallVec, smallvec};

use super::page::{Columns, Page, width};
use super::tree::add_spaces;
use crate::derivation::Line;
use crate::source::columns;
use crate::view::{Row, Solving, in_halves};

/// The room for the sign between a constraint and its result.
const SIGN: usize = 5;

/// The widths of the columns.
struct Table {
    number: usize,
    rule: usize,
    name: usize,
    constraint: u32,
    result: u32,
}

impl Page {
    /// With `marks`, a step that fails has a cross.
    pub(super) fn solving(&mut self, solving: &Solving, marks: bool) {
        self.hang(&solving.heading, 4);
        let table = Table::new(solving);
        let write = |rows: &[Row]| {
            let mut page = Page::default();
            rows.iter().for_each(|row| table.write(row, marks, &mut page));
            page
        };
        self.start_block();
        in_halves(&solving.rows, write).into_iter().for_each(|page| self.append(&page));
        if let Some(solution) = &solving.solution {
            self.hang(solution, 6);
        }
    }
}

impl Table {
    fn new(solving: &Solving) -> Self {
        let widest = |cell: fn(&Row) -> usize| solving.rows.iter().map(cell).max().unwrap_or(0);
        let (number, rule) = (solving.rows.len().to_string().len() + 1, widest(|row| row.rule.len()) + 2);
        let name = Some(widest(|row| row.name.columns())).filter(|&width| width > 0).map_or(0, |width| width + 2);
        let mut table = Self { number, rule, name, constraint: 0, result: 0 };
        (table.constraint, table.result) = solving.columns(&Columns, table.margin() as u32 + 2);
        table
    }

    /// What comes before a constraint.
    fn margin(&self) -> usize {
        self.number + 3 + self.rule + self.name
    }

    fn write(&self, row: &Row, marks: bool, page: &mut Page) {
        let constraint = row.constraint.with_gaps_within(self.constraint, &width);
        let result = row.result.with_gaps_within(self.result, &width);
        let (left, right) = (cell(&constraint, self.constraint), cell(&result, self.result));
        for index in 0..left.len().max(right.len()) {
            page.line(|text| {
                if index == 0 {
                    self.write_margin(row, text);
                } else {
                    add_spaces(text, self.margin());
                }
                let (part, used) = left.get(index).copied().unwrap_or_default();
                text.push_str(part);
                add_spaces(text, self.constraint.saturating_sub(used) as usize);
                if index == 0 && row.number.is_some() {
                    text.push_str(if row.failed && marks { "  ✗  " } else { "  ⇒  " });
                } else {
                    add_spaces(text, SIGN);
                }
                text.push_str(right.get(index).map_or("", |&(part, _)| part));
            });
        }
    }

    fn write_margin(&self, row: &Row, text: &mut String) {
        let digits = row.number.map_or(0, |number| number.checked_ilog10().unwrap_or(0) as usize + 2);
        add_spaces(text, (self.number + 2).saturating_sub(digits));
        if let Some(number) = row.number {
            // Writing to a string cannot fail.
            let _ = write!(text, "{number}.");
        }
        text.push(' ');
        let gap = row.gap.as_ref().map(|gap| gap.text());
        for (cell, room) in [(gap.as_deref().unwrap_or(row.rule), self.rule), (row.name.text(), self.name)] {
            text.push_str(cell);
            add_spaces(text, room.saturating_sub(columns(cell)));
        }
    }
}

/// The lines of `line` in a column with so much `room`, each with its width.
fn cell(line: &Line, room: u32) -> SmallVec<[(&str, u32); 4]> {
    let whole = line.columns() as u32;
    if whole <= room {
        return smallvec![(line.text(), whole)];
    }
    line.segments(room, width).into_iter().map(|segment| (line.text_of(segment.pieces), segment.width)).collect()
}
