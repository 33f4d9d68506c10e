//! A formula or sentence, ready to show: text in styled pieces, with no markup.

mod subscripts;
mod wrap;

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

pub(super) use self::subscripts::subscripted;
pub use self::subscripts::{Subscripted, subscript};
use super::{Gap, Style, Term};
use crate::source::columns;

/// A line with more bytes than this is rare, and its memory is not kept for the next.
const LONGEST_DRAFT: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    end: u32,
    style: Style,
    /// For a space: how deep in the formula it is. Lines break at shallow spaces.
    depth: u8,
    is_gap: bool,
    term: Option<Term>,
}

/// A word, a symbol, a name or one space.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub style: Style,
    /// The unknown, context or constraint that this piece is the name of.
    pub term: Option<Term>,
    /// If the piece is a gap, its text is [`Gap::text`].
    pub gap: Option<&'a Gap>,
}

impl<'a> Piece<'a> {
    pub fn is_space(&self) -> bool {
        self.text == " "
    }

    /// In a program's own ASCII: `->` for `→`.
    pub fn ascii(&self) -> Cow<'a, str> {
        match (self.style, self.text) {
            (Style::Math, "→") => "->".into(),
            (Style::Math, text) if !text.is_ascii() => {
                let signs = [('→', "->"), ('⇒', "=>"), ('↔', "<->"), ('≤', "<="), ('≥', ">="), ('≠', "!=")];
                signs.iter().fold(text.to_owned(), |text, &(sign, typed)| text.replace(sign, typed)).into()
            }
            (_, text) => text.into(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    text: String,
    runs: Vec<Run>,
    /// One for each run that is a gap.
    gaps: Vec<Gap>,
}

impl Line {
    pub fn of(style: Style, text: &str) -> Self {
        Self::default().then(style, text)
    }

    /// What `write` adds to an empty line. An explanation has millions of lines, so each is drafted in memory that is
    /// used again, and then copied to just the size it needs.
    pub fn written(write: impl FnOnce(&mut Line)) -> Self {
        thread_local!(static DRAFTS: RefCell<Vec<Line>> = const { RefCell::new(Vec::new()) });
        let mut draft = DRAFTS.with_borrow_mut(Vec::pop).unwrap_or_default();
        write(&mut draft);
        if draft.text.len() > LONGEST_DRAFT {
            return draft;
        }
        let line = Self { text: draft.text.clone(), runs: draft.runs.clone(), gaps: std::mem::take(&mut draft.gaps) };
        draft.text.clear();
        draft.runs.clear();
        DRAFTS.with_borrow_mut(|drafts| drafts.push(draft));
        line
    }

    pub fn of_gap(gap: Gap) -> Self {
        let mut line = Self::default();
        line.push_gap(gap);
        line
    }

    /// This line followed by `text`, whose spaces are places to break.
    pub fn then(mut self, style: Style, text: &str) -> Self {
        self.add(style, text);
        self
    }

    /// This line followed by the name of a rule, which is one piece even if it has spaces.
    pub fn then_rule(mut self, name: &str) -> Self {
        self.push(Style::RuleName, name, None);
        self
    }

    /// As [`Line::then`], in place.
    pub fn add(&mut self, style: Style, text: &str) {
        self.words(style, text, 0);
    }

    pub fn and(mut self, other: &Line) -> Self {
        self.append(other);
        self
    }

    /// The lines one after another, with `separator` between them.
    pub fn joined(lines: impl IntoIterator<Item = Line>, separator: &str) -> Self {
        Self::written(|all| all.add_list(lines, separator, |all, line| all.extend(&line)))
    }

    /// Adds what `write` does for each of the `items`, with `separator` between them.
    pub fn add_list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Line, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.add(Style::Math, separator);
            }
            self.add_part(|line| write(line, item));
        }
    }

    /// Adds what `write` does as a part of this line. The line would rather break around a part than within it.
    pub fn add_part(&mut self, write: impl FnOnce(&mut Line)) {
        let first = self.runs.len();
        write(self);
        self.runs[first..].iter_mut().for_each(|run| run.depth = run.depth.saturating_add(1));
    }

    /// Takes back the pieces that `write` adds, unless it gives true. None of them may be a gap.
    pub(super) fn attempt(&mut self, write: impl FnOnce(&mut Line) -> bool) -> bool {
        let (text, runs) = (self.text.len(), self.runs.len());
        let is_kept = write(self);
        if !is_kept {
            self.text.truncate(text);
            self.runs.truncate(runs);
        }
        is_kept
    }

    /// Adds `other` as a part.
    pub fn append(&mut self, other: &Line) {
        self.add_part(|line| line.extend(other));
    }

    /// Goes on with `other`, as if its pieces were this line's own.
    pub fn extend(&mut self, other: &Line) {
        let offset = self.text.len() as u32;
        self.text.push_str(&other.text);
        self.runs.extend(other.runs.iter().map(|run| Run { end: run.end + offset, ..*run }));
        self.gaps.extend_from_slice(&other.gaps);
    }

    /// Adds one piece, which is never broken.
    #[inline]
    pub fn push(&mut self, style: Style, text: &str, term: Option<Term>) {
        self.text.push_str(text);
        self.end_piece(style, 0, term);
    }

    /// Adds a name such as `α₁₂`.
    pub fn push_subscripted(&mut self, style: Style, letter: &str, number: u32, term: Option<Term>) {
        self.text.push_str(letter);
        subscripts::lower(number as usize, &mut self.text);
        self.end_piece(style, 0, term);
    }

    #[inline]
    pub(super) fn push_space(&mut self, style: Style, depth: u8) {
        self.text.push(' ');
        self.end_piece(style, depth, None);
    }

    #[inline]
    fn end_piece(&mut self, style: Style, depth: u8, term: Option<Term>) {
        self.runs.push(Run { end: self.text.len() as u32, style, depth, is_gap: false, term });
    }

    pub fn push_gap(&mut self, gap: Gap) {
        self.text.push_str(&gap.text());
        self.runs.push(Run { end: self.text.len() as u32, style: Style::Name, depth: 0, is_gap: true, term: None });
        self.gaps.push(gap);
    }

    pub(super) fn words(&mut self, style: Style, text: &str, depth: u8) {
        let start = self.text.len();
        self.text.push_str(text);
        for (index, byte) in text.bytes().enumerate() {
            let is_space = byte == b' ';
            if is_space || text.as_bytes().get(index + 1).is_none_or(|&next| next == b' ') {
                let (end, depth) = ((start + index + 1) as u32, if is_space { depth } else { 0 });
                self.runs.push(Run { end, style, depth, is_gap: false, term: None });
            }
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The width in a terminal.
    pub fn columns(&self) -> usize {
        columns(&self.text)
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let (mut start, mut gaps) = (0, self.gaps.iter());
        self.runs.iter().map(move |&Run { end, style, term, is_gap, .. }| {
            let text = &self.text[std::mem::replace(&mut start, end as usize)..end as usize];
            Piece { text, style, term, gap: if is_gap { gaps.next() } else { None } }
        })
    }

    /// The unknowns, contexts and constraints that it names.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.runs.iter().filter_map(|run| run.term)
    }

    pub fn gaps(&self) -> &[Gap] {
        &self.gaps
    }

    pub fn ascii(&self) -> String {
        self.pieces().map(|piece| piece.ascii()).collect()
    }

    /// The text of the pieces with these indices.
    pub fn text_of(&self, pieces: Range<usize>) -> &str {
        &self.text[self.start_of(pieces.start) as usize..self.start_of(pieces.end) as usize]
    }

    /// The pieces with these indices.
    pub fn slice(&self, pieces: Range<usize>) -> Line {
        let offset = self.start_of(pieces.start);
        Line {
            text: self.text_of(pieces.clone()).to_owned(),
            gaps: self.gaps[self.gaps_before(pieces.start)..self.gaps_before(pieces.end)].to_vec(),
            runs: self.runs[pieces].iter().map(|run| Run { end: run.end - offset, ..*run }).collect(),
        }
    }

    fn start_of(&self, index: usize) -> u32 {
        index.checked_sub(1).map_or(0, |previous| self.runs[previous].end)
    }

    fn gaps_before(&self, index: usize) -> usize {
        if self.gaps.is_empty() { 0 } else { self.runs[..index].iter().filter(|run| run.is_gap).count() }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl serde::Serialize for Line {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}
