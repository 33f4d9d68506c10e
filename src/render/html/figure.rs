//! The pieces of a page: a program with its derivation, one tree, one rule.

use askama::Template;

use super::formula::{Formula, MEASURE};
use crate::derivation::book::Rule;
use crate::derivation::{Line, Status};
use crate::render::outcome;
use crate::source::Span;
use crate::view::{Class, Document, Entry, EntryKind, Listing, Measure, Refusal, Scene, Tree, message, part_name};

/// Source, verdict, trees, legends and unification tables.
#[derive(Template)]
#[template(path = "html/figure.html")]
pub struct Figure<'a> {
    scene: &'a Scene<'a>,
    document: Document,
    listing: Listing<'a>,
    /// The page that has the rules, if not this one.
    rules: String,
    /// Keeps the anchors of several figures on one page apart.
    prefix: String,
}

impl<'a> Figure<'a> {
    pub fn new(scene: &'a Scene<'a>, rules: String, prefix: String) -> Result<Self, Refusal> {
        Ok(Self {
            scene,
            document: Document::new(scene, &MEASURE)?,
            listing: Listing::new(scene.recording),
            rules,
            prefix,
        })
    }

    pub(super) fn title(&self) -> &str {
        self.scene.recording.calculus.title
    }

    fn formula(&self, line: &Line) -> Formula {
        Formula::within(line, Some(self.scene))
    }

    fn tree<'t>(&'t self, tree: &'t Tree) -> Drawing<'t> {
        Drawing { tree, left: 0, figure: Some(self) }
    }

    /// "Line 3" or "Lines 3–5".
    fn lines(&self, span: &Span) -> String {
        let line = |offset| self.scene.recording.source.position(offset).line;
        match (line(span.start), line(span.end)) {
            (first, last) if first == last => format!("Line {first}"),
            (first, last) => format!("Lines {first}–{last}"),
        }
    }
}

/// Each piece has its width and its distance from the previous one set, in the layout's units.
#[derive(Template)]
#[template(path = "html/tree.html")]
struct Drawing<'t> {
    tree: &'t Tree,
    left: u32,
    /// There is none for a rule of the book.
    figure: Option<&'t Figure<'t>>,
}

impl<'t> Drawing<'t> {
    fn premises(&self, row: &'t [Tree]) -> impl Iterator<Item = Drawing<'t>> {
        let figure = self.figure;
        row.iter().scan(0, move |end, tree| {
            let left = tree.offset - std::mem::replace(end, tree.offset + tree.width);
            Some(Drawing { tree, left, figure })
        })
    }

    fn formula(&self, entry: &Entry) -> Formula {
        Formula::within(&entry.line, self.figure.map(|figure| figure.scene))
    }

    fn sentence(&self, entry: &Entry) -> Option<Line> {
        self.figure?.scene.sentence(entry.node?)
    }
}

#[derive(Template)]
#[template(path = "html/rule.html")]
pub struct RuleCard {
    rule: &'static Rule,
    tree: Tree,
}

impl RuleCard {
    pub fn new(rule: &'static Rule) -> Self {
        Self { rule, tree: Tree::of_rule(rule, &Measure { width: 4400, ..MEASURE }) }
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing { tree: &self.tree, left: 0, figure: None }
    }
}

/// A length of the layout, for CSS.
fn em(hundredths: impl std::borrow::Borrow<u32>) -> String {
    format!("{}em", f64::from(*hundredths.borrow()) / 100.0)
}

fn status_class(status: &Status) -> &'static str {
    match status {
        Status::Holds => "",
        Status::Failed => " failed",
        Status::NotReached => " not-reached",
    }
}

fn token_class(class: &Class) -> &'static str {
    match class {
        Class::Plain => "",
        Class::Keyword => "keyword",
        Class::Capital => "capital",
        Class::Literal => "literal",
        Class::Comment => "comment",
    }
}
