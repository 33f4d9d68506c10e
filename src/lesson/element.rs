//! A lesson as a tree, in which the dialects of Markdown no longer differ.

use pulldown_cmark::{BlockQuoteKind, Event, HeadingLevel, Tag};

use super::block::Block;
use super::markdown::Length;
use super::math::Formula;

pub struct Element {
    pub kind: Kind,
    /// Where it starts in the lesson's file.
    pub line: usize,
    pub children: Vec<Element>,
}

pub enum Kind {
    /// A leaf, or a start tag, that CommonMark and GitHub's extensions give their usual meaning.
    Markdown(Event<'static>),
    Text(String),
    Heading(Heading),
    Link(Link),
    /// Its children describe it.
    Picture(Picture),
    Formula(Formula),
    /// Its children are its caption.
    Block(Block),
    /// A place that links can lead to.
    Anchor(String),
    Subscript,
    Superscript,
    Key,
    /// Folded away, unless it is open. The first child is a [`Kind::Summary`].
    Details {
        is_open: bool,
    },
    /// The first child is a [`Kind::Summary`].
    Callout(BlockQuoteKind),
    Summary,
    /// A fenced div with no look of its own.
    Group,
    /// Only the macros that it defines have any effect, and it is gone once they have.
    Hidden,
}

pub struct Heading {
    pub level: HeadingLevel,
    /// The anchor that the author chose.
    pub id: Option<String>,
    /// As typed, but without what is between dollar signs.
    pub typed: String,
}

pub struct Link {
    pub address: String,
    pub title: String,
    pub form: Form,
}

pub struct Picture {
    pub link: Link,
    pub width: Option<Length>,
    pub height: Option<Length>,
}

/// How a link is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Markdown,
    /// The address is its own text.
    Bare,
    /// An error in it is only a warning, since a tag may have been meant as text.
    Tag,
}

impl Element {
    pub fn new(kind: Kind, line: usize) -> Self {
        Self { kind, line, children: Vec::new() }
    }

    pub fn text(text: impl Into<String>, line: usize) -> Self {
        Self::new(Kind::Text(text.into()), line)
    }

    pub fn is_paragraph(&self) -> bool {
        matches!(self.kind, Kind::Markdown(Event::Start(Tag::Paragraph)))
    }

    /// Its characters, without any markup.
    pub fn plain(&self) -> String {
        self.spelled(&Formula::plain)
    }

    /// As [`Self::plain`], with each formula as `formula` has it.
    pub fn spelled(&self, formula: &dyn Fn(&Formula) -> String) -> String {
        match &self.kind {
            Kind::Text(text) => text.clone(),
            Kind::Markdown(Event::Code(code)) => code.to_string(),
            Kind::Markdown(Event::SoftBreak | Event::HardBreak) => " ".to_owned(),
            Kind::Formula(own) => formula(own),
            _ => self.children.iter().map(|child| child.spelled(formula)).collect(),
        }
    }
}

/// The `elements` and all within them, in the order of the text.
pub fn descendants(elements: &[Element]) -> impl Iterator<Item = &Element> {
    let mut waiting: Vec<&Element> = elements.iter().rev().collect();
    std::iter::from_fn(move || waiting.pop().inspect(|element| waiting.extend(element.children.iter().rev())))
}
