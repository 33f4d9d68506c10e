//! OCaml, as far as a first course takes it: the core language and the common part of its library.
//!
//! The language is by Xavier Leroy, Damien Doligez, Jacques Garrigue, Didier Rémy, Jérôme Vouillon and others
//! (Inria). The rules by which we explain it are in `rules/ocaml.md`.

mod check;
mod library;
mod notation;
mod parse;
mod syntax;

use bumpalo::Bump;

use super::shared::ml;
use super::{Check, CheckError, Job, Language};
use crate::derivation::{Calculus, Context, Recorder, Terms};
use crate::source::{Diagnostic, Span, Verdict};

pub fn language() -> Language {
    let calculus = Calculus::new("ocaml", "OCaml", &parse::LEXICON, include_str!("../../../rules/ocaml.md"));
    Language {
        calculus: calculus.into(),
        extension: "ml".into(),
        check: Check::BuiltIn(check),
        evaluates: false,
        unify: Some(|recorder, text| ml::unify(recorder, text, &parse::TYPE_LEXICON)),
    }
}

fn check(recorder: &mut Recorder, job: Job<'_>) -> Result<(), CheckError> {
    let arena = Bump::new();
    let scope = check::Scope::initial(&mut recorder.terms)?;
    let mut checker = check::Checker::new(recorder, &ml::THEORY, |_| scope).on_trial(job.trial);
    let context = job.assume(Context::new(checker.terms_mut(), &notation::EMPTY), |context, text| {
        let assumptions = ml::assumptions(text, &parse::TYPE_LEXICON, &arena, checker.terms_mut())?;
        checker.assume(&context, &assumptions)
    })?;
    let program = parse::program(job.text, &arena, checker.terms_mut())?;
    Ok(checker.program(context, &program)?)
}

/// Whether OCaml's grammar takes `text` past the offset `place`.
pub fn reads_past(text: &str, place: u32) -> bool {
    parse::program(text, &Bump::new(), &mut Terms::default()).err().is_none_or(|error| error.span.start > place)
}

/// The tokens of `text` as OCaml reads them, without comments.
pub fn tokens(text: &str) -> Vec<crate::source::Token> {
    crate::source::Cursor::new(text, &parse::LEXICON).rest().to_vec()
}

/// Whether every OCaml program may use this value or constructor.
pub fn predefines(name: &str) -> bool {
    library::value(name).is_some() || library::constructors().any(|constructor| constructor == name)
}

/// `what` is in the plural: "arrays".
fn unsupported(what: &str, span: Span) -> Box<Diagnostic> {
    Diagnostic::new(Verdict::Unsupported, span, format!("{what} are a part of OCaml that whytype does not explain"))
}
