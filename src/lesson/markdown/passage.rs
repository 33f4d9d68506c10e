//! Markdown that is rewritten before it is parsed, and still knows its lines.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser};
use rustc_hash::FxHashMap;

/// What a lesson may use besides CommonMark.
pub const MARKDOWN: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM)
    .union(Options::ENABLE_MATH);

pub struct Passage {
    pub text: String,
    /// For each of its rows: where that starts, and which line of the file it is.
    rows: Vec<(usize, usize)>,
}

/// What to put in place of a range. It has no line break.
pub type Edit = (Range<usize>, String);

impl Passage {
    pub fn new(text: String, lines: impl Iterator<Item = usize>) -> Self {
        let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
        Self { rows: starts.zip(lines).collect(), text }
    }

    fn row(&self, offset: usize) -> usize {
        self.rows.partition_point(|row| row.0 <= offset).saturating_sub(1)
    }

    pub fn line(&self, offset: usize) -> usize {
        self.rows.get(self.row(offset)).map_or(0, |row| row.1)
    }

    /// The lines of the rows from that of `offset` on.
    pub fn lines_from(&self, offset: usize) -> impl Iterator<Item = usize> {
        self.rows[self.row(offset)..].iter().map(|row| row.1)
    }

    /// What stands before `offset` in its row.
    pub fn before(&self, offset: usize) -> &str {
        &self.text[self.rows.get(self.row(offset)).map_or(0, |row| row.0)..offset]
    }

    pub fn after(&self, offset: usize) -> &str {
        let end = self.rows.get(self.row(offset) + 1).map_or(self.text.len(), |row| row.0 - 1);
        &self.text[offset..end]
    }

    /// Whether only indentation and the marks of quotations stand before `offset`.
    pub fn starts_row(&self, offset: usize) -> bool {
        self.before(offset).chars().rev().all(|c| " \t>".contains(c))
    }

    pub fn ends_row(&self, offset: usize) -> bool {
        self.after(offset).trim_start().is_empty()
    }

    /// Where each of the `wanted` events ends, by where it starts.
    pub fn ranges(&self, wanted: impl Fn(&Event<'_>) -> bool) -> FxHashMap<usize, usize> {
        let events = Parser::new_ext(&self.text, MARKDOWN).into_offset_iter();
        events.filter(|(event, range)| wanted(event) && !range.is_empty()).map(|(_, at)| (at.start, at.end)).collect()
    }

    /// The text, with as many empty lines as put each row on the line that it has in the file.
    pub fn in_place(&self) -> String {
        let (mut text, mut line) = (String::new(), 1);
        for &(start, wanted) in &self.rows {
            text.extend(std::iter::repeat_n('\n', wanted.saturating_sub(line)));
            text.push_str(self.after(start));
            line = line.max(wanted);
        }
        text
    }

    /// The `edits` are in order, and apart.
    pub fn edited(&self, edits: &[Edit]) -> Self {
        let (mut text, mut lines, mut done) = (String::new(), vec![self.line(0)], 0);
        let end = (self.text.len()..self.text.len(), String::new());
        for (range, replacement) in edits.iter().chain([&end]) {
            let kept = &self.text[done..range.start];
            lines.extend(kept.match_indices('\n').map(|(at, _)| self.line(done + at + 1)));
            text.extend([kept, replacement]);
            done = range.end;
        }
        Self::new(text, lines.into_iter())
    }
}
