//! The plumbing that several languages have in common. Grammars and rules stay in their own folders.

pub mod arithmetic;
mod collector;
mod labels;
pub mod notation;
mod parser;

pub use collector::{Collector, Concluded, Demanded, Fresh, Typed, misapplied, solve_equations};
pub use labels::{Labels, plainly_named};
pub use parser::{Name, Parser, Phrase, terms_of};

use super::repeated;
use crate::derivation::{Context, Form, Recorder, Term, Terms};
use crate::source::{Checked, Diagnostic};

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
