//! Where the page for each file of a course goes, and how pages refer to each other.

use std::collections::BTreeMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::derivation::Calculus;
use crate::lesson::paths::lesson_stem;
use crate::lesson::{Edition, RULES};

/// The files of a site, by path.
pub type Files = BTreeMap<String, Vec<u8>>;

pub const FRONT: &str = "index.html";
pub const GALLERY: &str = "examples.html";
pub const BOOKS: &str = "rules/index.html";
pub const PLAYGROUND: &str = "playground.html";
pub const SEARCH: &str = "search.html";

/// `a.md` becomes `a.html`. A program keeps its extension, so that `a.pml` can stand beside `a.md`.
pub fn page_of(path: &str) -> String {
    format!("{}.html", lesson_stem(path).unwrap_or(path))
}

/// As [`page_of`], but for the lesson that is the front page, and for a rule book.
pub fn page_in(edition: &Edition, path: &str) -> String {
    if let Some(book) = edition.book_at(path) {
        reference_of(&book.language.calculus)
    } else if edition.front.as_deref() == Some(path) {
        FRONT.to_owned()
    } else {
        page_of(path)
    }
}

/// The full page of a lesson's figure.
pub fn page_of_figure(lesson: &str, number: usize) -> String {
    format!("{}/figure-{number}.html", page_of(lesson).trim_end_matches(".html"))
}

pub fn reference_of(calculus: &Calculus) -> String {
    format!("{RULES}/{}.html", calculus.name)
}

/// From the page for `path` to the top of the site. Links are relative, so a site works anywhere.
pub fn root_of(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}

/// A path as part of a URL.
pub fn address(path: &str) -> String {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    utf8_percent_encode(path, RESERVED).to_string()
}

/// The address of the page `to`, as seen from the page `from`.
pub fn address_from(from: &str, to: &str) -> String {
    root_of(from) + &address(to)
}
