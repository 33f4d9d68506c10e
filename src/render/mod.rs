//! The formats. Each draws a view or a rule book, and none knows a language.

pub mod dot;
pub mod html;
pub mod json;
pub mod latex;
pub mod syntax;
pub mod text;

use crate::derivation::{Line, Printer, Recording, Style, Term};
use crate::view::message;

/// A type or value in the language's own syntax, with nothing left out.
pub fn plain(recording: &Recording, term: Term) -> String {
    Printer::new(&recording.terms).eliding(false).term(term).ascii()
}

/// How the run ended, as a sentence: the value or type, or what went wrong.
pub fn outcome(recording: &Recording) -> Option<Line> {
    let (printer, answer) = (Printer::new(&recording.terms), &recording.answer);
    if let Some(diagnostic) = recording.diagnostics.first() {
        let at = recording.source.position(diagnostic.span.start);
        let others = match recording.diagnostics.len() {
            1 => String::new(),
            count => format!(" (the first of {count} errors)"),
        };
        let mut heading = diagnostic.verdict.heading().to_owned();
        heading[..1].make_ascii_uppercase();
        return Some(
            Line::of(Style::Prose, &format!("{heading} at {at}: "))
                .and(&message(&diagnostic.message))
                .then(Style::Prose, &others),
        );
    }
    if recording.derivation.roots().is_empty() && answer.ty.is_none() {
        return Some(Line::of(Style::Prose, "The program is well-typed, and has nothing that needs a derivation."));
    }
    let (label, term) = answer
        .value
        .map(|value| ("The program's value: ", value))
        .or(answer.derived.or(answer.ty).map(|ty| ("The program's type: ", ty)))?;
    Some(Line::of(Style::Prose, label).and(&printer.term(term)))
}

/// A template cannot fail: it writes into a string, and calls nothing that returns an error.
pub fn fill(template: &impl askama::Template) -> String {
    template.render().unwrap_or_default()
}
