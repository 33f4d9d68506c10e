//! PicoML: Hindley-Milner inference by collecting constraints and solving them.
//!
//! The language is by Max Kopinsky, after Elsa Gunter (UIUC CS 421). Its rules are in `rules/picoml.md`.

mod check;
mod equations;
mod eval;
mod notation;
mod operators;
mod parse;
mod syntax;
mod types;

use bumpalo::Bump;

use super::{Job, Language, Stop};
use crate::derivation::{Calculus, Context, Recorder};

pub static PICOML: Language = Language {
    calculus: Calculus::new("picoml", "PicoML", &parse::LEXICON, include_str!("../../../rules/picoml.md")),
    extension: "pml",
    check,
    evaluates: true,
    unify: Some(equations::unify),
};

fn check(recorder: &mut Recorder, job: Job<'_>) -> Result<(), Stop> {
    let arena = Bump::new();
    let mut checker = check::Checker::new(recorder, &check::THEORY, types::Types::new);
    let context = job.assume(Context::new(checker.terms(), &notation::EMPTY), |context, text| {
        let assumptions = parse::assumptions(text, &arena, checker.terms())?;
        checker.assume(&context, &assumptions)
    })?;
    let program = parse::program(job.text, &arena, checker.terms())?;
    checker.program(context, &program)?;
    if let Some(fuel) = job.fuel {
        eval::run(recorder, &program, fuel)?;
    }
    Ok(())
}
