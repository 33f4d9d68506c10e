//! Sail: bidirectional checking with numeric constraints, flow typing and existential types.
//!
//! The language is by Alasdair Armstrong, Thomas Bauereiss, Brian Campbell, Kathryn Gray, Peter Sewell and
//! others of the REMS project. Its rules are in `rules/sail.md`.

mod check;
mod library;
mod notation;
mod parse;
mod syntax;
mod types;
mod unify;

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use self::notation::{ASSUMED, DOES_NOT_ENTAIL, ENTAILS, FACT, PLAINLY_ENTAILS};
use self::syntax::Program;
use super::{Check, CheckError, Job, Language};
use crate::derivation::{Calculus, NodeId, Recorder, Recording, Term, Terms};
use crate::solve::arith::{self, Op};
use crate::source::{Diagnostic, Span, Verdict};

pub fn language() -> Language {
    let calculus = Calculus::new("sail", "Sail", &parse::LEXICON, include_str!("../../../rules/sail.md"))
        .annotating(smt)
        .gathering(parse::gather);
    Language {
        calculus: calculus.into(),
        extension: "sail".into(),
        check: Check::BuiltIn(check),
        evaluates: false,
        unify: None,
    }
}

fn check(recorder: &mut Recorder, job: Job<'_>) -> Result<(), CheckError> {
    let arena = Bump::new();
    let (program, options) = parse::program(job.source, &arena, &mut recorder.terms)?;
    let mut checker = check::Checker::new(recorder, &arena, job.source, options);
    // Assumptions may use the library, so they come after the program's opening directives.
    let (mut env, rest) = checker.preamble(&program)?;
    for (index, text) in job.assumptions.iter().enumerate() {
        let assumed = parse::assumption(text, &arena, checker.terms_mut()).and_then(|it| checker.assumption(&env, &it));
        env = assumed.map_err(|error| CheckError::Assumption(index, error))?;
    }
    match program {
        Program::Expression(e) => checker.lone_expression(&env, e)?,
        Program::Definitions(_) => checker.program(env, rest),
    }
    Ok(())
}

/// The obligation of a proof's node as an SMT-LIB script, with every fact of its context.
fn smt(recording: &Recording, node: NodeId) -> Option<(&'static str, String)> {
    let (terms, conclusion) = (&recording.terms, recording.derivation[node].conclusion);
    let [context, goal] =
        [&ENTAILS, &PLAINLY_ENTAILS, &DOES_NOT_ENTAIL].iter().find_map(|form| terms.split(conclusion, form))?;
    let mut facts = facts_of(terms, context);
    // A context lists only the top-level facts that its definition mentions, and the proof may cite others.
    // What one case of the proof assumes is no fact here.
    let conclusion_of = |node: NodeId| recording.derivation[node].conclusion;
    let cases =
        recording.derivation.subtree(node).skip(1).filter_map(|case| terms.split(conclusion_of(case), &ENTAILS));
    let listed = cases.flat_map(|[context, _]| facts_of(terms, context)).chain(facts.clone());
    let mut seen: FxHashSet<Term> = listed.flat_map(|fact| arith::operands(terms, Op::And, fact)).collect();
    let cited = recording.derivation.subtree(node).filter_map(|above| terms.split(conclusion_of(above), &ASSUMED));
    facts.extend(cited.map(|[fact, _]| fact).filter(|&fact| seen.insert(fact)));
    Some(("smt", arith::script(terms, &facts, goal)))
}

/// The oldest first.
fn facts_of(terms: &Terms, context: Term) -> Vec<Term> {
    let additions = std::iter::successors(terms.pair(context), |&(parent, _)| terms.pair(parent));
    let entries = additions.flat_map(|(_, entries)| terms.arguments(entries).iter().rev());
    let mut facts: Vec<_> = entries.filter_map(|&entry| terms.split(entry, &FACT)).map(|[fact]| fact).collect();
    facts.reverse();
    facts
}

/// The error for a construct outside the fragment. `what` is a plural, such as "mappings".
fn unsupported(span: Span, what: &str) -> Box<Diagnostic> {
    Diagnostic::new(Verdict::Unsupported, span, format!("{what} are outside the part of Sail that whytype explains"))
}
