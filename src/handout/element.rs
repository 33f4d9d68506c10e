//! The pieces of lecture notes, which `templates/latex/lesson.tex` sets.

use askama::Template;
use pulldown_cmark::Alignment;

use crate::render::fill;

#[derive(Template)]
#[template(path = "latex/lesson.tex", syntax = "latex", escape = "none")]
struct Element {
    kind: Kind,
    body: String,
}

pub enum Kind {
    Lesson,
    Paragraph,
    Heading(usize),
    Quotation,
    /// With the first number, if it is numbered, and how many numbered lists it is in.
    List(Option<u64>, usize),
    Item,
    Task(bool),
    Emphasis,
    Strong,
    Struck,
    Code,
    Formula,
    Display,
    LineBreak,
    Divider,
    /// With its label, if it is referred to again.
    Footnote(Option<String>),
    FootnoteAgain,
    /// A footnote where LaTeX would lose it.
    Aside,
    Picture,
    /// The description of a picture that LaTeX cannot show.
    NoPicture,
    /// Its width, each column's width and alignment, and the rows, the first of which is the head.
    Table(String, Vec<(String, Alignment)>, Vec<Vec<String>>),
    /// A quoted rule, with the paragraphs that explain it.
    Rule(Vec<String>),
    Example,
    /// Trees or tables, which must start a paragraph.
    Figure,
}

pub fn element(kind: Kind, body: String) -> String {
    fill(&Element { kind, body })
}
