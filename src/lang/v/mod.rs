//! V: constraint collection with record traits, and big-step evaluation.
//!
//! The language is by Arthur Giesel Vedana. Its rules are in `rules/v.md`.

mod check;
mod eval;
mod notation;
mod parse;
mod syntax;

use bumpalo::Bump;

use super::shared::solve_equations;
use super::{Check, CheckError, Job, Language};
use crate::derivation::{Calculus, Context, Form, Recorder, Role, Style};
use crate::solve::instantiate_requiring;
use crate::source::Checked;

pub fn language() -> Language {
    let calculus = Calculus::new("v", "V", &parse::LEXICON, include_str!("../../../rules/v.md"));
    Language {
        calculus: calculus.into(),
        extension: "v".into(),
        check: Check::BuiltIn(check),
        evaluates: true,
        unify: Some(unify),
    }
}

/// An unknown under the name that the user gave it.
static WRITTEN_UNKNOWN: Form = Form::text(Style::Unknown).role(Role::Unknown);

fn check(recorder: &mut Recorder, job: Job<'_>) -> Result<(), CheckError> {
    let arena = Bump::new();
    let mut checker = check::Checker::new(recorder, &check::THEORY, check::Types::new).on_trial(job.trial);
    let context = job.assume(Context::new(checker.terms_mut(), &notation::EMPTY), |context, text| {
        let assumption = parse::assumption(text, &arena, checker.terms_mut())?;
        Ok(checker.extend(&context, &[assumption]))
    })?;
    let program = parse::program(job.text, &arena, checker.terms_mut())?;
    checker.program(&context, program)?;
    if let Some(fuel) = job.fuel {
        eval::run(recorder, program, fuel)?;
    }
    Ok(())
}

fn unify(recorder: &mut Recorder, text: &str) -> Checked<()> {
    let terms = &mut recorder.terms;
    let (scheme, spans) = parse::equations(text, &Bump::new(), terms)?;
    let sides = instantiate_requiring(terms, scheme, &mut |terms, variable, fields| {
        let name = terms.text_of(variable).to_owned();
        terms.variable(&WRITTEN_UNKNOWN, &name, fields)
    });
    let equations: Vec<_> = terms.arguments(sides).chunks_exact(2).map(|pair| [pair[0], pair[1]]).zip(spans).collect();
    solve_equations(recorder, &check::THEORY, text, &equations)
}
