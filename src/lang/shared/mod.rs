//! The plumbing that several languages have in common. Grammars and rules stay in their own folders.

pub mod arithmetic;
mod collector;
pub mod complaint;
mod labels;
mod long_names;
pub mod ml;
pub mod notation;
mod parser;
mod phrases;

pub use collector::{Collector, Concluded, ExplainConflict, Fresh, Typed, misapplied, solve_equations};
pub use labels::{Labels, plainly_named};
pub use parser::{Name, Parser, Phrase, terms_of};
pub use phrases::GuardedArm;

use super::repeated;
use crate::derivation::{Context, Form, Recorder, Term, Terms};
use crate::source::{Cause, Checked, Diagnostic, Span};

/// Fails on a name that stands twice. `complaint` makes the message from it, in backticks.
pub fn distinct(
    terms: &Terms,
    names: impl IntoIterator<Item = Name>,
    complaint: impl FnOnce(&str) -> String,
) -> Checked<()> {
    let Some((again, first)) = repeated(names, |name| name.term) else { return Ok(()) };
    let message = complaint(&format!("`{}`", terms.text_of(again.term)));
    Err(Diagnostic::type_error(again.span, message).label("again here").related(first.span, "first here"))
}

/// The side condition `v = ρ(x)` of an evaluation. The program is well-typed, so only an assumed name has no value.
pub fn look_up(recorder: &mut Recorder, environment: &Context, name: Term) -> Checked<Term> {
    let Some(value) = environment.get(name) else {
        let message = format!("`{}` is only assumed, so it has a type but no value", recorder.terms.text_of(name));
        return recorder.refute(
            &notation::VALUE_OF,
            &[environment.term(), name],
            Diagnostic::run_error(recorder.span(), message),
        );
    };
    recorder.condition(&notation::VALUE_OF, &[value, environment.term(), name]);
    Ok(value)
}

/// All the bindings of `parts` as one set. The `condition` says so, with the parts written as a `union`.
pub fn join(recorder: &mut Recorder, condition: &'static Form, union: &'static Form, parts: &[Term]) -> Term {
    let terms = &mut recorder.terms;
    let all: Vec<Term> = parts.iter().flat_map(|&part| terms.arguments(part)).copied().collect();
    terms.charge(4 * all.len() as u64);
    let (joined, listed) = (terms.make(&notation::BINDINGS, &all), terms.make(union, parts));
    recorder.condition(condition, &[joined, listed]);
    joined
}

/// The error for a name that is not defined. It suggests the closest of `known` that is of the same kind.
pub fn undefined(
    terms: &Terms,
    what: &str,
    name: Term,
    span: Span,
    known: impl IntoIterator<Item = Term>,
) -> Box<Diagnostic> {
    let text = terms.text_of(name);
    let alike = known.into_iter().filter(|&other| terms.is(other, terms.form(name))).map(|other| terms.text_of(other));
    let error = Diagnostic::type_error(span, format!("the {what} `{text}` is not defined")).label("not in scope here");
    let error = error.caused_by(Cause::UnknownName);
    match closest(text, alike) {
        Some(other) => error.note(format!("did you mean `{other}`?")),
        None => error,
    }
}

/// One slip in every three letters is allowed, and letter case is free.
pub fn closest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let (lower, allowed) = (name.to_lowercase(), name.chars().count() / 3);
    let near = known
        .into_iter()
        .filter(|other| *other != name && name.len() <= 64 && other.len().abs_diff(name.len()) <= allowed + 1);
    let distances = near.map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    distances.filter(|&(distance, _)| distance <= allowed).min().map(|(_, other)| other)
}
