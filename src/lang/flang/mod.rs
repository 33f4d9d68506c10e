//! Flang: System F with data types and explicit instantiation. Nothing is inferred but what the rules compute.
//!
//! The language is from the course CMSC 22610 at the University of Chicago. Its rules are in `rules/flang.md`.

mod check;
mod elaborate;
mod notation;
mod parse;
mod syntax;
mod types;

use bumpalo::Bump;

use super::{Check, CheckError, Job, Language};
use crate::derivation::{Calculus, Recorder};

pub fn language() -> Language {
    let calculus = Calculus::new("flang", "Flang", &parse::LEXICON, include_str!("../../../rules/flang.md"));
    Language {
        calculus: calculus.into(),
        extension: "fl".into(),
        check: Check::BuiltIn(check),
        evaluates: false,
        unify: None,
    }
}

fn check(recorder: &mut Recorder, job: Job<'_>) -> Result<(), CheckError> {
    let arena = Bump::new();
    let (mut checker, basis) = check::Checker::with_basis(recorder, &arena)?;
    let environment = job.assume(basis, |environment, text| {
        let assumed = checker.declare(&arena, text)?;
        Ok(checker.extend(&environment, &[assumed]))
    })?;
    let program = parse::program(job.text, &arena, checker.terms_mut())?;
    checker.program(&environment, program)?;
    let meanings = checker.finish();
    if job.elaborate && recorder.errors() == 0 {
        recorder.answer.syntax = Some(elaborate::program(&mut recorder.terms, &meanings, program));
    }
    Ok(())
}
