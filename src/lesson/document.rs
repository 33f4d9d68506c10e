//! One lesson or rule book, read.

use std::sync::Arc;

use pulldown_cmark::HeadingLevel;

use super::element::{Element, Heading, Kind, descendants};
use super::findings::Findings;
use super::markdown::{Passage, Punctuation, Reader, front, polish};
use super::math::{self, Macros};
use super::paths::file_name;
use crate::derivation::Calculus;
use crate::lang::Registry;
use crate::source::visible;

pub struct Document {
    pub path: String,
    pub is_draft: bool,
    /// A title in the front matter is the first of them, as a heading.
    pub elements: Vec<Element>,
    /// The line from which it nests so deeply that some levels are lost.
    pub too_deep: Option<usize>,
}

/// What all the documents of a course are read with.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub macros: &'a Macros,
    pub registry: &'a Registry,
    pub punctuation: Punctuation,
}

impl Document {
    pub fn read(path: &str, text: &str, setup: Setup<'_>, findings: &mut Findings) -> Self {
        Self::new(path, text, None, setup, findings)
    }

    /// The Markdown of a rule book that runs.
    pub fn of_book(path: &str, book: &Arc<Calculus>, setup: Setup<'_>, findings: &mut Findings) -> Self {
        Self::new(path, book.book().markdown.as_deref().unwrap_or_default(), Some(book), setup, findings)
    }

    fn new(path: &str, text: &str, book: Option<&Arc<Calculus>>, setup: Setup<'_>, findings: &mut Findings) -> Self {
        let Setup { macros, registry, punctuation } = setup;
        let (text, report) = (plain(text), &mut findings.about(path));
        let front = front::read(&text, report);
        let first_line = 1 + text[..front.length].matches('\n').count();
        let mut reader = Reader::new(punctuation, registry, report);
        reader.book = book;
        if let Some(title) = &front.title {
            let heading = Heading { level: HeadingLevel::H1, id: None, typed: String::new() };
            reader.line(Kind::Heading(heading), title, 1);
        }
        reader.blocks(Passage::new(text[front.length..].to_owned(), first_line..));
        let (too_deep, mut elements) = (reader.tree.too_deep, reader.tree.finish());
        math::convert(&mut elements, macros.clone(), report);
        polish(&mut elements, false, &mut 0);
        let mut titles = elements.iter().filter(|element| is_title(element)).map(Element::plain);
        if front.title.is_some() && titles.next().is_some_and(|title| Some(title) == titles.next()) {
            elements.remove(0);
        }
        Self { path: path.to_owned(), is_draft: front.is_draft, elements, too_deep }
    }

    /// The first top-level heading.
    pub fn heading(&self) -> Option<String> {
        descendants(&self.elements)
            .filter(|element| is_title(element))
            .map(Element::plain)
            .find(|title| !title.is_empty())
    }

    /// The heading, or else the name of the file.
    pub fn title(&self) -> String {
        let name = file_name(&self.path);
        visible(self.heading().as_deref().unwrap_or(name.rsplit_once('.').map_or(name, |name| name.0))).into_owned()
    }
}

fn is_title(element: &Element) -> bool {
    matches!(&element.kind, Kind::Heading(heading) if heading.level == HeadingLevel::H1)
}

/// To Markdown a no-break space is a letter, so one after a `#` or a fence would unmake the heading or the block.
/// Among the marks at either end of a line it is read as a space; between words it stays.
/// The noncharacters that the reader has a use for are replaced.
fn plain(text: &str) -> String {
    let is_mark = |c: char| c.is_whitespace() || c.is_ascii_digit() || "#>-*+.)|:".contains(c);
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let (marks, rest) = line.split_at(line.find(|c| !is_mark(c)).unwrap_or(line.len()));
        let (words, end) = rest.split_at(rest.trim_end().len());
        plain.extend([&marks.replace('\u{a0}', " "), words, &end.replace('\u{a0}', " ")]);
    }
    plain.replace(|c| matches!(c, '\u{fdd0}'..='\u{fdef}'), "\u{fffd}")
}
