//! A stretch of a book's text that knows where it stands, so that a fault can point at it.

use std::ops::Range;

use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Excerpt<'b> {
    pub text: &'b str,
    pub start: usize,
}

impl<'b> Excerpt<'b> {
    pub fn new(text: &'b str, start: usize) -> Self {
        Self { text, start }
    }

    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        Self { start: self.start + range.start, text: &self.text[range] }
    }

    pub fn trim_start(self) -> Self {
        self.part(self.text.trim_start())
    }

    pub fn trim(self) -> Self {
        self.part(self.text.trim())
    }

    /// What comes before `part`, which lies in it.
    pub fn until(self, part: Self) -> Self {
        self.slice(0..part.start - self.start)
    }

    /// `part` and all that follows it.
    pub fn since(self, part: Self) -> Self {
        self.slice(part.start - self.start..self.text.len())
    }

    pub fn split_once(self, sign: &str) -> Option<(Self, Self)> {
        self.text.split_once(sign).map(|(before, after)| (self.part(before).trim(), self.part(after).trim()))
    }

    pub fn split(self, sign: char) -> impl Iterator<Item = Self> {
        self.text.split(sign).map(move |part| self.part(part).trim())
    }

    pub fn words(self) -> impl Iterator<Item = Self> {
        self.text.split_whitespace().map(move |word| self.part(word))
    }

    /// Its parts between tabs and runs of three or more spaces.
    pub fn columns(self) -> impl Iterator<Item = Self> {
        let mut words = self.words().peekable();
        std::iter::from_fn(move || {
            let (first, mut end) = words.next().map(|word| (word, word.span().end as usize))?;
            let is_near = |gap: &str| gap.chars().count() < 3 && !gap.contains(['\t', '\u{2003}']);
            while let Some(word) = words.next_if(|word| is_near(&self.text[end - self.start..word.start - self.start]))
            {
                end = word.span().end as usize;
            }
            Some(self.slice(first.start - self.start..end - self.start))
        })
    }

    pub fn unquoted(self) -> Self {
        self.part(self.text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(self.text))
    }

    /// `part` must be a slice of the text.
    pub fn part(self, part: &'b str) -> Self {
        Self { text: part, start: self.start + (part.as_ptr().addr() - self.text.as_ptr().addr()) }
    }
}
