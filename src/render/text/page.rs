//! A page of text: blocks of lines, with an empty line between them.

use std::borrow::Cow;

use super::tree;
use crate::derivation::{Line, Piece, Style};
use crate::source::{columns, visible};
use crate::view::{Measure, Part, Setting, flow, part_name};

pub const MEASURE: Measure = Measure {
    width: 80,
    height: 20,
    gap: 3,
    piece: width,
    label: |name, status| tree::label(name, status).into_iter().map(columns).sum::<usize>() as u32,
};

#[inline]
pub fn width(piece: Piece<'_>) -> u32 {
    columns(piece.text) as u32
}

/// As [`MEASURE`], but it measures a line all at once.
pub struct Columns;

impl Setting for Columns {
    fn measure(&self) -> &Measure {
        &MEASURE
    }

    fn width_of(&self, line: &Line) -> u32 {
        line.columns() as u32
    }

    fn lines_of(&self, line: Line, reserved: u32) -> Vec<Line> {
        line.wrap(MEASURE.width.saturating_sub(reserved), width)
    }
}

#[derive(Default)]
pub struct Page {
    pub text: String,
    /// Whether the next line starts a block.
    is_between_blocks: bool,
}

impl Page {
    pub fn block(&mut self, lines: impl IntoIterator<Item = String>) {
        self.start_block();
        lines.into_iter().for_each(|line| self.line(|text| text.push_str(&line)));
    }

    pub fn start_block(&mut self) {
        self.is_between_blocks = !self.text.is_empty();
    }

    /// A line with what `write` adds to the text.
    pub fn line(&mut self, write: impl FnOnce(&mut String)) {
        if std::mem::take(&mut self.is_between_blocks) {
            self.text.push('\n');
        }
        let start = self.text.len();
        write(&mut self.text);
        self.text.truncate(start + self.text[start..].trim_end().len());
        if let Cow::Owned(shown) = visible(&self.text[start..]) {
            self.text.replace_range(start.., &shown);
        }
        self.text.push('\n');
    }

    /// Goes on with the lines of `other`.
    pub fn append(&mut self, other: &Page) {
        if !other.text.is_empty() && std::mem::take(&mut self.is_between_blocks) {
            self.text.push('\n');
        }
        self.text.push_str(&other.text);
    }

    pub fn parts(&mut self, parts: &[Part]) {
        for part in parts {
            self.start_block();
            if let Some(number) = part.number {
                self.line(|text| text.extend([part_name(number).text(), ":"]));
            }
            tree::place(&part.tree).iter().for_each(|marks| self.line(|text| tree::write(marks, text)));
        }
    }

    pub fn key(&mut self, items: impl Iterator<Item = Line>) {
        self.start_block();
        for row in flow(items, &Columns) {
            self.line(|text| {
                text.push_str(if row[0].continues { "   " } else { "" });
                row.iter().for_each(|cell| text.extend([cell.line.text(), "    "]));
            });
        }
    }

    /// A block of `line`, as [`hanging`] has it.
    pub fn hang(&mut self, line: &Line, indent: usize) {
        self.start_block();
        each_hanging(line, indent, |indent, part| {
            self.line(|text| {
                tree::add_spaces(text, indent);
                text.push_str(part);
            });
        });
    }
}

pub fn padded(text: &str, width: usize) -> String {
    let mut padded = text.to_owned();
    tree::add_spaces(&mut padded, width.saturating_sub(columns(text)));
    padded
}

/// `line` wrapped, with all but its first line indented.
pub fn hanging(line: Line, indent: usize) -> Vec<String> {
    let mut lines = Vec::new();
    each_hanging(&line, indent, |indent, part| lines.push(" ".repeat(indent) + part));
    lines
}

fn each_hanging(line: &Line, indent: usize, mut take: impl FnMut(usize, &str)) {
    if line.columns() <= MEASURE.width as usize {
        return take(0, line.text());
    }
    let room = MEASURE.width - indent as u32;
    let line = line.with_gaps_within(room, &width);
    for (index, segment) in line.segments(room, width).into_iter().enumerate() {
        take(if index == 0 { 0 } else { indent }, line.text_of(segment.pieces));
    }
}

/// A sentence wrapped and indented. Its formulas and code get backticks, as prose has no other way to show them.
pub fn paragraph(line: Line, indent: usize) -> Vec<String> {
    let lines = Line::of(Style::Prose, &ticked(&line)).wrap(MEASURE.width - indent as u32, width);
    lines.into_iter().map(|line| format!("{:indent$}{line}", "")).collect()
}

/// Only program text needs the backticks: mathematics stands out by itself.
fn ticked(line: &Line) -> String {
    let pieces: Vec<_> = line.pieces().collect();
    let runs = pieces.chunk_by(|a, b| a.style.is_prose() == b.style.is_prose());
    runs.map(|run| {
        let text: String = run.iter().map(|piece| piece.text).collect();
        if run.iter().all(|piece| piece.style.is_code()) { format!("`{text}`") } else { text }
    })
    .collect()
}
