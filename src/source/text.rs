//! The text of a program, which may be in several files, and places in it.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::str::FromStr;

use indexmap::IndexMap;

use super::Limit;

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

/// Why there is no text. It is shown after "cannot read FILE: ".
#[derive(Clone, Debug)]
pub enum Unreadable {
    TooLarge,
    Because(String),
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => f.write_str(&Limit::SourceBytes.message()),
            Self::Because(why) => f.write_str(why),
        }
    }
}

/// Gives the text of a file, or why there is none, by its path from the program's folder.
pub type ReadFile<'a> = &'a dyn Fn(&str) -> Result<String, Unreadable>;

/// A named program text whose lines all end in `\n`.
///
/// The files that it includes follow it in the same text, so that a [`Span`] says which file it is in. The lines of
/// that whole text are its rows. A [`Position`] counts the lines of one file.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    /// The program's own file first.
    files: Vec<File>,
    /// By its path from the program's folder: where the text of an included file is, or why it has none.
    included: IndexMap<String, Result<Span, Unreadable>>,
    row_starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub span: Span,
    /// How many rows the files before it have.
    pub rows_before: usize,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let (files, included, row_starts) = Default::default();
        let mut source = Self { text: String::new(), files, included, row_starts, characters_before_block: vec![0] };
        source.append(name.into(), text);
        source
    }

    /// Adds the file at `path`, which starts from the program's folder, or else why it cannot be read.
    pub fn include(&mut self, path: &str, text: Result<String, Unreadable>) {
        let name = Path::new(self.name()).with_file_name(path).display().to_string();
        let span = text.map(|text| self.append(name, &text));
        self.included.insert(path.to_owned(), span);
    }

    /// Nothing if no one has tried to read the file.
    pub fn included(&self, path: &str) -> Option<&Result<Span, Unreadable>> {
        self.included.get(path)
    }

    fn append(&mut self, name: String, text: &str) -> Span {
        let text = super::decode::normalize(text);
        self.text.extend(self.files.first().map(|_| '\n'));
        let span = Span::new(self.text.len(), self.text.len() + text.len());
        self.files.push(File { name, span, rows_before: self.row_starts.len() });
        self.row_starts.push(span.start);
        self.row_starts.extend(text.match_indices('\n').map(|(at, _)| span.start + at as u32 + 1));
        self.text.push_str(&text);
        let whole_blocks = (span.start as usize).saturating_sub(1) / BLOCK;
        self.characters_before_block.truncate(whole_blocks + 1);
        let mut count = self.characters_before_block[whole_blocks];
        for block in self.text.as_bytes()[whole_blocks * BLOCK..].chunks(BLOCK) {
            count += characters(block) as u32;
            self.characters_before_block.push(count);
        }
        span
    }

    /// The name of the program's own file.
    pub fn name(&self) -> &str {
        &self.files[0].name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn files(&self) -> &[File] {
        &self.files
    }

    pub fn file(&self, offset: u32) -> &File {
        &self.files[self.files.partition_point(|file| file.span.start <= offset) - 1]
    }

    /// The name of the file that `offset` is in, unless that is the program's own.
    pub fn included_name(&self, offset: u32) -> Option<&str> {
        Some(self.file(offset)).filter(|file| file.rows_before > 0).map(|file| file.name.as_str())
    }

    /// `3:14`, or in an included file `decode.sail:3:14`.
    pub fn place(&self, offset: u32) -> String {
        let position = self.position(offset);
        self.included_name(offset).map_or(position.to_string(), |name| format!("{}:{position}", super::visible(name)))
    }

    pub fn position(&self, offset: u32) -> Position {
        let row = self.row(offset);
        let column = self.characters_before(offset) - self.characters_before(self.row_starts[row - 1]);
        Position { line: row - self.file(offset).rows_before, column: column + 1 }
    }

    /// The row that `offset` is in, counted from 1.
    pub fn row(&self, offset: u32) -> usize {
        self.row_starts.partition_point(|&start| start <= offset)
    }

    /// The offset of the character at `position` of the program's own file, if the line has one there.
    pub fn offset(&self, position: Position) -> Option<u32> {
        let line = self.line(position.line).filter(|line| line.end <= self.files[0].span.end)?;
        let (within, _) = self.slice(line).char_indices().nth(position.column.checked_sub(1)?)?;
        Some(line.start + within as u32)
    }

    /// The span of a row, without its line break.
    pub fn line(&self, row: usize) -> Option<Span> {
        let start = *self.row_starts.get(row.checked_sub(1)?)?;
        let end = self.row_starts.get(row).map_or(self.text.len() as u32, |next| next - 1);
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

    #[test]
    fn an_included_file_counts_its_own_lines() {
        let mut source = Source::new("model/main.sail", &"é".repeat(BLOCK / 2));
        source.include("parts/a.sail", Ok(format!("one\n{}x", "é".repeat(300))));
        let x = source.text().find('x').unwrap() as u32;
        assert_eq!((source.place(x).as_str(), source.row(x)), ("model/parts/a.sail:2:301", 3));
        assert_eq!(source.place(BLOCK as u32), "1:129");
        assert_eq!(source.offset(Position { line: 2, column: 1 }), None);
    }
}
