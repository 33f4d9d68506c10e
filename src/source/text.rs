//! A source file, and places in it.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

/// A stretch of a [`Source`], in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A place as an editor shows it: both numbers count from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl FromStr for Position {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |digits: &str| digits.trim().parse().ok().filter(|&n: &usize| n > 0);
        text.split_once(':')
            .and_then(|(line, column)| Some(Self { line: number(line)?, column: number(column)? }))
            .ok_or_else(|| "expected LINE:COL, both counted from 1, such as 3:14".to_owned())
    }
}

/// Character counts are kept every so many bytes, so that a column on a very long line is cheap.
const BLOCK: usize = 256;

/// A named program text whose lines all end in `\n`.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let text = super::decode::normalize(text);
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let mut characters_before_block = vec![0];
        let mut count = 0;
        for block in text.as_bytes().chunks(BLOCK) {
            count += characters(block) as u32;
            characters_before_block.push(count);
        }
        Self { name: name.into(), text, line_starts, characters_before_block }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let column = self.characters_before(offset) - self.characters_before(self.line_starts[line - 1]);
        Position { line, column: column + 1 }
    }

    /// The offset of the character at `position`, if the line has one there.
    pub fn offset(&self, position: Position) -> Option<u32> {
        let line = self.line(position.line)?;
        let (within, _) = self.slice(line).char_indices().nth(position.column.checked_sub(1)?)?;
        Some(line.start + within as u32)
    }

    /// The span of a line, without its line break.
    pub fn line(&self, number: usize) -> Option<Span> {
        let start = *self.line_starts.get(number.checked_sub(1)?)?;
        let end = self.line_starts.get(number).map_or(self.text.len() as u32, |next| next - 1);
        Some(Span { start, end })
    }

    fn characters_before(&self, offset: u32) -> usize {
        let offset = (offset as usize).min(self.text.len());
        let block = offset / BLOCK;
        let rest = &self.text.as_bytes()[block * BLOCK..offset];
        self.characters_before_block[block] as usize + characters(rest)
    }
}

/// Counts the characters that start in `bytes`.
fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_on_lines_of_any_length() {
        let source = Source::new("a", &format!("one\r\n{}x\rlast", "é".repeat(1000)));
        let x = source.text().find('x').unwrap() as u32;
        assert_eq!(source.position(x), Position { line: 2, column: 1001 });
        assert_eq!(source.offset(Position { line: 2, column: 1001 }), Some(x));
        assert_eq!(source.offset(Position { line: 2, column: 1002 }), None);
        assert_eq!(source.slice(source.line(3).unwrap()), "last");
    }
}
