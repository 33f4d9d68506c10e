//! The search page, which carries its index with it.

use askama::Template;

use super::paths::{address, reference_of};
use super::prose::squeeze;
use crate::derivation::{Calculus, Line};

#[derive(serde::Serialize)]
struct Entry {
    title: String,
    /// What it is a part of.
    place: String,
    address: String,
    text: String,
}

#[derive(Default, Template)]
#[template(path = "site/search.html")]
pub struct Search {
    entries: Vec<Entry>,
}

impl Search {
    pub fn add(&mut self, title: &str, place: &str, page: &str, anchor: &str, text: &str) {
        let address = address(page) + if anchor.is_empty() { "" } else { "#" } + anchor;
        self.entries.push(Entry { title: title.to_owned(), place: place.to_owned(), address, text: squeeze(text) });
    }

    pub fn add_rules(&mut self, calculus: &Calculus) {
        let (place, page) = (format!("A rule of {}", calculus.title), reference_of(calculus));
        for rule in calculus.book().rules() {
            let text = Line::joined(rule.explanation.iter().cloned(), " ");
            self.add(&rule.name, &place, &page, &rule.name, text.text());
        }
    }

    /// JSON with no `<`, so that nothing in it can end the element that holds it.
    fn index(&self) -> String {
        serde_json::to_string(&self.entries).unwrap_or_default().replace('<', "\\u003c")
    }
}
