//! The formats. Each draws a view or a rule book, and none knows a language.

pub mod dot;
pub mod html;
pub mod json;
pub mod latex;
#[cfg(feature = "cli")]
pub mod svg;
pub mod syntax;
pub mod text;

use crate::derivation::{Printer, Recording, Term};

/// A type or value in the language's own syntax, with nothing left out.
pub fn plain(recording: &Recording, term: Term) -> String {
    let line = Printer::new(&recording.terms).eliding(false).term(term);
    if recording.calculus.answers_in_ascii { line.ascii() } else { line.text().to_owned() }
}

/// A template cannot fail: it writes into a string, and calls nothing that returns an error.
pub fn fill(template: &impl askama::Template) -> String {
    template.render().unwrap_or_default()
}
