//! Where the page for each file of a course goes, and how pages refer to each other.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::derivation::Calculus;
use crate::lang::Language;
use crate::lesson::is_lesson;

pub const FRONT: &str = "index.html";
pub const GALLERY: &str = "examples.html";
pub const BOOKS: &str = "rules/index.html";
pub const SEARCH: &str = "search.html";

/// What a file of the course is.
pub enum Kind {
    Lesson,
    Program(&'static Language),
    Other,
}

impl Kind {
    pub fn of(path: &str) -> Self {
        match path.rsplit_once('.') {
            Some((_, extension)) if is_lesson(extension) => Self::Lesson,
            Some((_, extension)) => Language::with_extension(extension).map_or(Self::Other, Self::Program),
            None => Self::Other,
        }
    }
}

/// `a.md` becomes `a.html`. A program keeps its extension, so that `a.pml` can stand beside `a.md`.
pub fn page_of(path: &str) -> String {
    match (Kind::of(path), path.rsplit_once('.')) {
        (Kind::Lesson, Some((stem, _))) => format!("{stem}.html"),
        _ => format!("{path}.html"),
    }
}

/// The full page of a lesson's figure.
pub fn page_of_figure(lesson: &str, number: usize) -> String {
    format!("{}/figure-{number}.html", page_of(lesson).trim_end_matches(".html"))
}

pub fn reference_of(calculus: &Calculus) -> String {
    format!("rules/{}.html", calculus.name)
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

/// The path from the top of the course for `relative`, as written in the file `from`.
/// Nothing if it leads out of the course.
pub fn resolve(from: &str, relative: &str) -> Option<String> {
    let mut parts: Vec<&str> = if relative.starts_with('/') { vec![""] } else { from.split('/').collect() };
    parts.pop();
    for part in relative.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// Sorts `2-b.md` before `10-a.md`.
pub fn natural_order(path: &str) -> Vec<(usize, String)> {
    let runs = path.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        let text = String::from_utf8_lossy(run).to_lowercase();
        let digits = text.trim_start_matches('0');
        if run[0].is_ascii_digit() { (digits.len(), digits.to_owned()) } else { (usize::MAX, text) }
    };
    runs.map(key).collect()
}
