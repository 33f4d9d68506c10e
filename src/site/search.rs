//! The search page, which carries its index with it.

use askama::Template;

use super::lesson::Lesson;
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

    /// `kind` says what the whole of `lesson` is.
    pub fn add_sections(&mut self, lesson: &Lesson<'_>, kind: &str) {
        for section in lesson.sections.iter().filter(|section| section.level.is_some() || !section.text.is_empty()) {
            let is_part = section.level.is_some() && section.heading != lesson.title;
            let (title, place) = if is_part { (&section.heading, &*lesson.title) } else { (&lesson.title, kind) };
            self.add(title, place, &lesson.page, &section.anchor, &section.text);
        }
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
