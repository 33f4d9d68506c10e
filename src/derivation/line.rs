//! A formula or sentence, ready to show: text in styled pieces, with no markup.

use std::borrow::Cow;
use std::fmt;

use super::{Gap, Style, Term};
use crate::source::columns;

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

    /// Empty, with room for a short formula.
    pub(super) fn roomy() -> Self {
        Self { text: String::with_capacity(56), runs: Vec::with_capacity(16), gaps: Vec::new() }
    }

    pub fn of_gap(gap: Gap) -> Self {
        let mut line = Self::default();
        line.push_gap(gap);
        line
    }

    /// This line followed by `text`, whose spaces are places to break.
    pub fn then(mut self, style: Style, text: &str) -> Self {
        self.words(style, text, 0);
        self
    }

    pub fn and(mut self, other: &Line) -> Self {
        self.append(other);
        self
    }

    /// The lines one after another, with `separator` between them.
    pub fn joined(lines: impl IntoIterator<Item = Line>, separator: &str) -> Self {
        let join = |all: Self, (index, next)| all.then(Style::Math, if index > 0 { separator } else { "" }).and(&next);
        lines.into_iter().enumerate().fold(Self::default(), join)
    }

    pub fn append(&mut self, other: &Line) {
        let offset = self.text.len() as u32;
        self.text.push_str(&other.text);
        let moved = |run: &Run| Run { end: run.end + offset, depth: run.depth.saturating_add(1), ..*run };
        self.runs.extend(other.runs.iter().map(moved));
        self.gaps.extend_from_slice(&other.gaps);
    }

    /// Adds one piece, which is never broken.
    pub fn push(&mut self, style: Style, text: &str, term: Option<Term>) {
        self.text.push_str(text);
        self.runs.push(Run { end: self.text.len() as u32, style, depth: 0, is_gap: false, term });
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
        (0..self.runs.len()).map(|index| self.piece(index))
    }

    pub fn ascii(&self) -> String {
        self.pieces().map(|piece| piece.ascii()).collect()
    }

    /// Breaks the line at spaces so that no part is wider than `width`, if that can be done.
    pub fn wrap(mut self, width: u32, measure: impl Fn(Piece<'_>) -> u32) -> Vec<Line> {
        if !self.gaps.is_empty() {
            self = self.with_gaps_within(width, &measure);
        }
        let (mut lines, mut start) = (Vec::new(), 0);
        let width_of =
            |from: usize, to: usize| (from..to).map(|at| measure(self.piece(at))).fold(0, u32::saturating_add);
        let mut remaining = width_of(0, self.runs.len());
        while let Some(space) = self.next_break(start, width, remaining, &measure) {
            remaining = remaining.saturating_sub(width_of(start, space + 1));
            lines.push(self.slice(start, space));
            start = space + 1;
        }
        if start == 0 {
            return vec![self];
        }
        lines.push(self.slice(start, self.runs.len()));
        lines
    }

    fn with_gaps_within(&self, width: u32, measure: &dyn Fn(Piece<'_>) -> u32) -> Self {
        let (mut line, mut start) = (Self::default(), 0);
        for (index, piece) in self.pieces().enumerate() {
            if let Some(gap) = piece.gap.filter(|gap| gap.can_be_cut() && measure(piece) > width) {
                line.append(&self.slice(start, index));
                line.append(&Self::joined(gap.cut(width, measure).into_iter().map(Self::of_gap), " "));
                start = index + 1;
            }
        }
        line.and(&self.slice(start, self.runs.len()))
    }

    fn gaps_before(&self, index: usize) -> usize {
        if self.gaps.is_empty() { 0 } else { self.runs[..index].iter().filter(|run| run.is_gap).count() }
    }

    /// The shallowest space past the first quarter of the room, or else the last one that fits. If it can be helped,
    /// a line does not end in the sign before a type, and leaves more than a scrap of the `remaining` width for the next.
    fn next_break(
        &self,
        start: usize,
        width: u32,
        remaining: u32,
        measure: impl Fn(Piece<'_>) -> u32,
    ) -> Option<usize> {
        if remaining <= width {
            return None;
        }
        let (mut used, mut best) = (0u32, None);
        for index in start..self.runs.len() {
            let piece = self.piece(index);
            if piece.is_space() && index > start {
                let before = self.piece(index - 1);
                let dangles = before.style == Style::Math && matches!(before.text, ":" | "|" | "▸" | "⇐");
                let is_scrap = remaining.saturating_sub(used) < width / 6;
                let cost = if used >= width / 4 {
                    (false, is_scrap, self.runs[index].depth, dangles)
                } else {
                    (true, true, 0, true)
                };
                if best.is_none_or(|(_, least)| cost <= least) {
                    best = Some((index, cost));
                }
            }
            used = used.saturating_add(measure(piece));
            if used > width && best.is_some() {
                return best.map(|(index, _)| index);
            }
        }
        None
    }

    fn start_of(&self, index: usize) -> u32 {
        index.checked_sub(1).map_or(0, |previous| self.runs[previous].end)
    }

    fn piece(&self, index: usize) -> Piece<'_> {
        let Run { end, style, term, is_gap, .. } = self.runs[index];
        let gap = is_gap.then(|| &self.gaps[self.gaps_before(index)]);
        Piece { text: &self.text[self.start_of(index) as usize..end as usize], style, term, gap }
    }

    fn slice(&self, from: usize, to: usize) -> Line {
        let offset = self.start_of(from);
        Line {
            text: self.text[offset as usize..self.start_of(to) as usize].to_owned(),
            runs: self.runs[from..to].iter().map(|run| Run { end: run.end - offset, ..*run }).collect(),
            gaps: self.gaps[self.gaps_before(from)..self.gaps_before(to)].to_vec(),
        }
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

/// `₁` as `1`, and `ₙ` as `n`.
fn raised(c: char) -> Option<char> {
    match c {
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        ..'ᵢ' => None,
        _ => "ₐₑᵢⱼₖₘₙₚᵣₓ₋".chars().zip("aeijkmnprx-".chars()).find_map(|(low, high)| (low == c).then_some(high)),
    }
}

/// `12` as `₁₂`.
pub fn subscript(number: usize) -> String {
    subscripted("", number)
}

/// `α` and `12` as `α₁₂`.
pub(super) fn subscripted(letter: &str, number: usize) -> String {
    let digits = number.checked_ilog10().unwrap_or(0) + 1;
    let mut name = String::with_capacity(letter.len() + 3 * digits as usize);
    name.push_str(letter);
    let digit = |place: u32| char::from_u32('₀' as u32 + (number / 10usize.pow(place) % 10) as u32);
    name.extend((0..digits).rev().filter_map(digit));
    name
}

/// A name taken apart, for formats that set subscripts themselves: `τ₁′` is `τ`, `1` and one prime.
#[derive(Debug, PartialEq, Eq)]
pub struct Subscripted<'a> {
    pub base: &'a str,
    pub subscript: String,
    pub primes: usize,
}

impl<'a> Subscripted<'a> {
    pub fn of(name: &'a str) -> Self {
        let primes = |c: char| usize::from(c == '′') + 2 * usize::from(c == '″');
        let base = name.trim_end_matches(|c| primes(c) > 0 || raised(c).is_some());
        let mut parts = Self { base, subscript: String::new(), primes: 0 };
        for c in name[base.len()..].chars() {
            match raised(c) {
                Some(high) => parts.subscript.push(high),
                None => parts.primes += primes(c),
            }
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_breaks_at_its_shallowest_space() {
        let line = Line::of(Style::Code, "aaaa bbbb").and(&Line::of(Style::Math, " x"));
        let line = line.then(Style::Math, " ").and(&Line::of(Style::Math, "c d e f"));
        let lines = line.wrap(16, |piece| piece.text.len() as u32);
        assert_eq!(lines.iter().map(Line::text).collect::<Vec<_>>(), ["aaaa bbbb x", "c d e f"]);
    }

    #[test]
    fn no_scrap_stands_alone_on_a_line() {
        let line = Line::of(Style::Math, "Γ ⊢ ").and(&Line::of(Style::Code, "f x y z w v u")).then(Style::Math, " : ");
        let line = line.and(&Line::of(Style::Type, "int list")).then(Style::Math, " | c");
        let lines = line.wrap(30, |piece| piece.text.chars().count() as u32);
        assert_eq!(lines.iter().map(Line::text).collect::<Vec<_>>(), ["Γ ⊢ f x y z w v u", ": int list | c"]);
    }

    #[test]
    fn subscripts_go_down_and_come_back() {
        let name = format!("τ{}′", subscript(209));
        assert_eq!(name, "τ₂₀₉′");
        assert_eq!(Subscripted::of(&name), Subscripted { base: "τ", subscript: "209".into(), primes: 1 });
    }
}
