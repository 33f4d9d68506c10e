//! HTML pages. Trees are laid out here and set with plain CSS, so a page is complete without its
//! script. The script adds stepping and linking, by replaying what [`data`] packs for it.

pub mod assets;
mod columns;
mod data;
mod explanation;
mod formula;
mod gap;
mod page;
mod placement;
mod section;
mod sequence;
mod signs;
mod source;
mod tree;
mod units;
mod view;

use askama::Template;

pub use self::explanation::{Explanation, Figure, Subject};
pub use self::formula::Formula;
pub use self::page::{Link, Page, Site};
pub use self::tree::RuleCard;
use super::fill;
use crate::derivation::book::{Book, Metavariables, Rule};
use crate::derivation::{Calculus, Line, Reading, Style};
use crate::view::Refusal;

/// The content of the page for a rule book.
#[derive(Template)]
#[template(path = "html/book.html")]
pub struct Reference<'a> {
    title: &'a str,
    book: &'a Book,
    reading: Reading,
    /// The examples that use a rule.
    uses: &'a dyn Fn(&str) -> Vec<Link>,
}

impl<'a> Reference<'a> {
    pub fn new(calculus: &'a Calculus, uses: &'a dyn Fn(&str) -> Vec<Link>) -> Self {
        Self { title: &calculus.title, book: calculus.book(), reading: Reading::Full, uses }
    }

    fn card(&self, rule: &'a Rule) -> RuleCard<'a> {
        let textbook = rule.textbook.as_deref().map(|textbook| RuleCard::new(textbook).tree);
        RuleCard { uses: (self.uses)(&rule.name), textbook, ..RuleCard::new(rule) }
    }
}

fn letters(row: &Metavariables) -> Formula {
    Formula::new(&Line::joined(row.letters.iter().map(|letter| Line::of(Style::Name, letter)), ", "))
}

/// One page that needs no other file. It is made to be passed on, so it does not tell which folder the program is in.
pub fn explanation(subject: &Subject<'_>) -> Result<String, Refusal> {
    let mut page = Explanation::new(subject)?;
    page.title.drain(..page.title.rfind(std::path::is_separator).map_or(0, |separator| separator + 1));
    Ok(alone(&page.title, &page))
}

/// The rules in the forms that `reading` uses.
pub fn book(calculus: &Calculus, reading: Reading) -> String {
    alone(&format!("The rules of {}", calculus.title), &Reference { reading, ..Reference::new(calculus, &|_| vec![]) })
}

/// The `rules` that have this `name`.
pub fn rule(name: &str, rules: &[&Rule]) -> String {
    let cards: String = rules.iter().map(|rule| fill(&RuleCard::new(rule))).collect();
    fill(&Page { title: name, site: None, content: &cards }) + "\n"
}

fn alone(title: &str, content: &impl Template) -> String {
    fill(&Page { title, site: None, content: &fill(content) }) + "\n"
}
