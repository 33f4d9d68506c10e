//! PicoML: Hindley-Milner inference by collecting constraints and solving them.
//!
//! The language is by Max Kopinsky, after Elsa Gunter (UIUC CS 421). Its rules are in `rules/picoml.md`.

mod check;
mod eval;
mod notation;
mod operators;
mod parse;
mod signatures;
mod syntax;

use bumpalo::Bump;

use super::shared::ml;
use super::{Check, CheckError, Job, Language};
use crate::derivation::{Calculus, Context, Recorder};

pub fn language() -> Language {
    let calculus = Calculus::new("picoml", "PicoML", &parse::LEXICON, include_str!("../../../rules/picoml.md"));
    Language {
        calculus: calculus.into(),
        extension: "pml".into(),
        check: Check::BuiltIn(check),
        evaluates: true,
        unify: Some(|recorder, text| ml::unify(recorder, text, &parse::LEXICON)),
    }
}

fn check(recorder: &mut Recorder, job: Job<'_>) -> Result<(), CheckError> {
    let arena = Bump::new();
    let mut checker = check::Checker::new(recorder, &ml::THEORY, signatures::types).on_trial(job.trial);
    let context = job.assume(Context::new(checker.terms_mut(), &notation::EMPTY), |context, text| {
        let assumptions = ml::assumptions(text, &parse::LEXICON, &arena, checker.terms_mut())?;
        checker.assume(&context, &assumptions)
    })?;
    let with_dialect = |error| parse::in_ocaml(job.text, error);
    let (program, warnings) = parse::program(job.text, &arena, checker.terms_mut()).map_err(with_dialect)?;
    checker.recorder.answer.warnings = warnings;
    checker.program(context, &program).map_err(with_dialect)?;
    if let Some(fuel) = job.fuel {
        eval::run(recorder, &program, fuel)?;
    }
    Ok(())
}
