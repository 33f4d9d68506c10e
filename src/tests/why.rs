//! The constraints that a chain names must have no solution by themselves.

use fastrand::Rng;

use super::record;
use crate::derivation::{Form, Recorder, Recording, Role};
use crate::lang::Task;
use crate::solve::{Theory, Unifier, why};
use crate::source::{Span, Verdict};

#[path = "../../tests/support/lambda.rs"]
mod lambda;
#[allow(dead_code)]
#[path = "../../tests/support/picoml/mod.rs"]
mod picoml;
#[path = "../../tests/support/v.rs"]
mod v;

static EQUATION: Form = Form::math("_ ~ _").role(Role::Constraint);
static SET: Form = Form::set().role(Role::Constraints);
static CALL: Form = Form::condition("solve", "? = solve(_)");
static THEORY: Theory =
    Theory { unknown: &EQUATION, equation: &EQUATION, arrow: &EQUATION, call: &CALL, orients: false, rule: |_| "" };

/// Returns whether a unification failed.
#[track_caller]
fn assert_chain_is_unsolvable(recording: Recording) -> bool {
    let (program, chain) = (recording.source.text().to_owned(), why::of_failure(&recording));
    let unification = ["cannot be made equal", "would have to equal", "has no field"];
    let notes = recording.diagnostics.iter().flat_map(|error| &error.notes);
    let failed = recording.verdict() == Verdict::TypeError
        && notes.into_iter().any(|note| unification.iter().any(|words| note.contains(words)));
    assert_eq!(!chain.links.is_empty(), failed, "{program}");
    if failed {
        let mut recorder = Recorder::default();
        recorder.terms = recording.terms;
        let set = recorder.terms.make(&SET, &chain.constraints);
        assert!(
            Unifier::new(&THEORY).solve(&mut recorder, Span::default(), set).unwrap().is_err(),
            "{program}\n{:#?}",
            chain.links
        );
    }
    failed
}

#[test]
fn the_constraints_of_a_chain_are_unsolvable_by_themselves() {
    type Generator = fn(u64) -> String;
    let generators: [(&str, Generator); 3] = [
        ("picoml", |seed| picoml::program(seed).picoml),
        ("simplescala", |seed| lambda::term(&mut Rng::with_seed(seed), 0, 5)[1].clone()),
        ("v", v::program),
    ];
    for (language, program) in generators {
        let failures =
            (0..3000).filter(|&seed| assert_chain_is_unsolvable(record(language, Task::Check, &program(seed)))).count();
        assert!(failures > 500, "{language}: {failures}");
    }
}

#[test]
fn every_expression_has_a_reason_for_its_type() {
    let generated = (0..150).map(|seed| record("picoml", Task::Check, &picoml::program(seed).picoml));
    let examples = super::languages().into_iter().flat_map(|language| super::examples(&language));
    for recording in generated.chain(examples).filter(|recording| recording.verdict() == Verdict::Ok) {
        for found in recording.derivation.nodes().filter_map(|node| why::of_type(&recording, node)) {
            assert!(!found.links.is_empty(), "{} in {}", found.expression, recording.source.text());
        }
    }
}
