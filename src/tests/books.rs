//! The rule books, held against the examples.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::languages;
use crate::derivation::{Recording, audit};
use crate::lang::{Language, Task};
use crate::source::{Source, Verdict};

/// The examples of `language`, in alphabetical order.
pub fn sources(language: &Language) -> Vec<Source> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(&language.calculus.name);
    let paths: BTreeSet<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths
        .iter()
        .map(|path| Source::new(path.file_name().unwrap().to_string_lossy(), &fs::read_to_string(path).unwrap()))
        .collect()
}

/// Every example of `language`, checked and, if the language can, evaluated.
pub fn examples(language: &Language) -> Vec<Recording> {
    let tasks = [Task::Check, Task::Evaluate { fuel: 10_000 }];
    sources(language)
        .iter()
        .flat_map(|source| tasks.map(|task| language.record(source.clone(), task, &[]).ok()))
        .flatten()
        .collect()
}

#[test]
fn every_example_passes_the_audit() {
    for recording in languages().iter().flat_map(examples) {
        assert_eq!(audit(&recording), Vec::<String>::new(), "{}", recording.source.name());
    }
}

#[test]
fn just_the_examples_that_are_named_so_are_ill_typed() {
    for recording in languages().iter().flat_map(examples) {
        let (name, verdict) = (recording.source.name(), recording.verdict());
        assert_eq!(verdict == Verdict::TypeError, name.starts_with("error_"), "{name} is {verdict:?}");
        assert!(
            matches!(verdict, Verdict::Ok | Verdict::TypeError) || name.starts_with("stuck"),
            "{name} is {verdict:?}"
        );
    }
}

#[test]
fn every_rule_of_a_book_is_used_by_an_example_and_no_other_rule_is() {
    for language in &languages() {
        let mut used = BTreeSet::new();
        for recording in examples(language) {
            used.extend(recording.derivation.nodes().filter_map(|node| recording.derivation[node].rule));
            used.extend(recording.restatements.iter().map(|restated| restated.rule));
            used.extend(recording.steps.iter().map(|step| step.rule));
        }
        let names: Vec<&str> = language.calculus.book().rules().map(|rule| rule.name.as_str()).collect();
        let in_book = BTreeSet::from_iter(names.iter().copied());
        assert_eq!(in_book.len(), names.len(), "two rules of {} share a name", language.calculus.name);
        let odd: Vec<_> = in_book.symmetric_difference(&used).collect();
        assert!(odd.is_empty(), "{}: not both in the book and in an example: {odd:?}", language.calculus.name);
    }
}
