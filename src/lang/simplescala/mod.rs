//! SimpleScala: inference that unifies as it goes, threading a state through the rules.
//!
//! The language is by Kyle Dewey. Its rules are in `rules/simplescala.md`.

mod check;
mod notation;
mod parse;
mod syntax;

use bumpalo::Bump;

use super::{Check, CheckError, Job, Language};
use crate::derivation::{Calculus, Context, Recorder};
use crate::source::Checked;

pub fn language() -> Language {
    let calculus =
        Calculus::new("simplescala", "SimpleScala", &parse::LEXICON, include_str!("../../../rules/simplescala.md"));
    Language {
        calculus: calculus.into(),
        extension: "simplescala".into(),
        check: Check::BuiltIn(check),
        evaluates: false,
        unify: Some(unify),
    }
}

fn check(recorder: &mut Recorder, job: Job<'_>) -> Result<(), CheckError> {
    let arena = Bump::new();
    let assumptions = job.assume(Vec::new(), |mut all, text| {
        all.push(parse::assumption(text, &arena, &mut recorder.terms)?);
        Ok(all)
    })?;
    let program = parse::program(job.text, &arena, &mut recorder.terms)?;
    let mut checker = check::Checker::new(recorder, &program, job.trial);
    // An assumption may use the program's types, so it is given its meaning only now.
    let mut assumptions = assumptions.into_iter();
    let context = job.assume(Context::new(checker.terms_mut(), &notation::EMPTY), |context, _| {
        assumptions.next().map_or(Ok(context.clone()), |assumption| checker.assume(&context, assumption))
    })?;
    Ok(checker.program(&context, &program)?)
}

fn unify(recorder: &mut Recorder, text: &str) -> Checked<()> {
    let arena = Bump::new();
    let equations = parse::equations(text, &arena, &mut recorder.terms)?;
    check::Checker::without_declarations(recorder).equations(&equations)
}
