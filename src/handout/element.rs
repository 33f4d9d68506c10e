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
    /// With its title, unless the front page has that.
    Course(Option<String>),
    /// A lesson of a course: its number, and a title if it has no heading.
    Chapter(usize, Option<String>),
    /// Whether its equations are numbered from 1, as on the site.
    Lesson(bool),
    Paragraph,
    Heading(usize),
    Quotation,
    /// With the first number, if it is numbered, and how many numbered lists it is in.
    List(Option<u64>, usize),
    /// If it is a task, whether that is done.
    Item(Option<bool>),
    Emphasis,
    Strong,
    Struck,
    Code,
    Subscript,
    Superscript,
    SmallPrint,
    Key,
    /// A callout, or what the site folds away, with its title.
    Titled(String),
    /// Of a figure, with its number, or of another block.
    Caption(Option<usize>),
    Formula,
    Display,
    LineBreak,
    Divider,
    /// With its label, if it is referred to again.
    Footnote(Option<String>),
    FootnoteAgain,
    /// A footnote where LaTeX would lose it.
    Aside,
    /// With its width and its height, if the author chose them.
    Picture(Option<String>, Option<String>),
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
