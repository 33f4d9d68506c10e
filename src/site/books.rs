//! The pages of the rule books. That of a book which runs is its own Markdown, with each rule drawn where it stands.

use askama::Template;

use super::embed::embed;
use super::example::Example;
use super::groups::Groups;
use super::lesson::{Filled, Lesson, Slot};
use super::paths::{BOOKS, address_from, reference_of};
use super::prose::first_sentence;
use crate::derivation::Calculus;
use crate::derivation::book::Rule;
use crate::lang::Language;
use crate::lesson::{Block, Edition, Findings};
use crate::render::fill;
use crate::render::html::{Link, Page, Reference, RuleCard};

const STYLE: &str =
    concat!(include_str!("../../templates/css/lesson.css"), include_str!("../../templates/css/mathml.css"));

/// The list of all books.
#[derive(Template)]
#[template(path = "site/books.html")]
pub struct Index<'a> {
    pub groups: Groups<'a>,
}

#[derive(Template)]
#[template(path = "site/book.html")]
struct BookPage<'a> {
    book: &'a Lesson<'a>,
    markup: String,
    /// The sections that whytype adds, such as that of the side conditions, each with the markup of its entries.
    appendix: Vec<(&'a str, String)>,
    /// For a page that is in no site.
    style: Option<&'static str>,
}

/// The content of the page for a built-in language.
pub fn reference(calculus: &Calculus, examples: &[&Example]) -> String {
    fill(&Reference::new(calculus, &|rule| uses(calculus, rule, examples)))
}

/// The content of the page for a `book` that runs, whose other `blocks` are filled in already.
pub fn page(calculus: &Calculus, book: &Lesson<'_>, blocks: &[Filled], examples: &[&Example]) -> String {
    fill(&BookPage::new(calculus, book, blocks, examples))
}

/// One page that needs no other file, for a book that runs.
pub fn alone(language: &Language) -> String {
    let (edition, mut findings) = (Edition::of_book(language), Findings::default());
    let pages = edition.books.iter().map(|book| {
        let book = Lesson::new(&edition, &book.document, &mut findings);
        let blocks: Vec<_> = book.slots.iter().map(|slot| embed(&edition, None, &book, slot)).collect();
        let content = fill(&BookPage { style: Some(STYLE), ..BookPage::new(&language.calculus, &book, &blocks, &[]) });
        fill(&Page { title: &book.title, site: None, content: &content }) + "\n"
    });
    pages.collect()
}

impl<'a> BookPage<'a> {
    fn new(calculus: &'a Calculus, book: &'a Lesson<'a>, blocks: &[Filled], examples: &[&Example]) -> Self {
        let card = |rule: &Rule| {
            let mut card = RuleCard::new(rule);
            card.uses = uses(calculus, &rule.name, examples);
            fill(&card)
        };
        let added =
            calculus.book().sections.iter().filter(|it| it.rules.first().is_some_and(|rule| rule.line.is_none()));
        let appendix =
            added.map(|section| (section.title.as_str(), section.rules.iter().map(card).collect())).collect();
        Self { book, markup: markup(book, blocks, examples), appendix, style: None }
    }
}

fn markup(book: &Lesson<'_>, blocks: &[Filled], examples: &[&Example]) -> String {
    let filled = |(slot, block): (&Slot<'_>, &Filled)| Filled {
        markup: definition(slot, examples).unwrap_or_else(|| block.markup.clone()),
        half: block.half,
        ..Filled::default()
    };
    book.markup(&book.slots.iter().zip(blocks).map(filled).collect::<Vec<_>>())
}

/// The markup for a rule where its book defines it. The book's own prose explains it.
fn definition(slot: &Slot<'_>, examples: &[&Example]) -> Option<String> {
    let Block::Rule(quotation) = slot.block else { return None };
    let rule = quotation.rules().next().filter(|_| quotation.is_definition())?;
    let mut card = RuleCard::new(rule);
    (card.anchor, card.has_explanation) = (slot.anchor.clone(), false);
    card.uses = uses(&quotation.calculus, &rule.name, examples);
    Some(fill(&card))
}

/// The links from the page of a rule to the examples that use it.
fn uses(calculus: &Calculus, rule: &str, examples: &[&Example]) -> Vec<Link> {
    let page = reference_of(calculus);
    let is_use =
        |example: &&&Example| example.calculus.name == calculus.name && example.rules.iter().any(|used| used == rule);
    let link = |example: &&Example| Link { text: example.title.clone(), address: address_from(&page, &example.page) };
    examples.iter().filter(is_use).map(link).collect()
}
