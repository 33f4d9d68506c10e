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
use crate::derivation::{Calculus, Recorder};

pub static PICOML: Language = Language {
    calculus: Calculus::new("picoml", "PicoML", &parse::LEXICON, include_str!("../../../rules/picoml.md")),
    extension: "pml",
    check,
    evaluates: true,
    unify: Some(equations::unify),
};

fn check(recorder: &mut Recorder, job: Job<'_>) -> Result<(), Stop> {
    let arena = Bump::new();
    let mut checker = check::Checker::new(recorder);
    let mut context = checker.empty_context();
    for (index, text) in job.assumptions.iter().enumerate() {
        let assumed = parse::assumptions(text, &arena, checker.terms()).and_then(|all| checker.assume(&context, &all));
        context = assumed.map_err(|fault| Stop::Assumption(index, fault))?;
    }
    let program = parse::program(job.text, &arena, checker.terms())?;
    checker.program(context, &program)?;
    if let Some(fuel) = job.fuel {
        eval::run(recorder, &program, fuel)?;
    }
    Ok(())
}
