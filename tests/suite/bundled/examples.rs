//! The bundled books, held against their examples.

use std::collections::BTreeSet;
use std::fs;

use whytype::Verdict;

use crate::support::{files_under, on, root};

/// Each book, with whether it has a goal `check`, and a goal `run`.
const BOOKS: [(&str, bool, bool); 6] = [
    ("stlc", true, true),
    ("hm", true, false),
    ("systemf", true, true),
    ("subtyping", true, false),
    ("bidirectional", true, false),
    ("imp", false, true),
];

/// The name and the text of each.
fn examples(book: &str) -> Vec<(String, String)> {
    let files = files_under(&root().join("examples").join(book)).into_iter();
    files.map(|path| (path.file_name().unwrap().to_string_lossy().into(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn every_example_ends_as_its_name_says_and_passes_the_audit() {
    for (book, checks, runs) in BOOKS {
        for (name, program) in examples(book) {
            let expected = match name.split('_').next() {
                Some("error") => Verdict::TypeError,
                Some("stuck") => Verdict::RunError,
                _ => Verdict::Ok,
            };
            let checked = checks.then(|| whytype::check(book, &program).unwrap());
            for report in checked.into_iter().chain(runs.then(|| whytype::run(book, &program, 10_000).unwrap())) {
                assert_eq!((report.verdict(), report.audit()), (expected, vec![]), "{name}");
            }
        }
    }
}

#[test]
fn every_rule_is_used_by_an_example() {
    for (book, checks, runs) in BOOKS {
        let markdown = fs::read_to_string(root().join(format!("rules/books/{book}.md"))).unwrap();
        let bars = markdown.lines().filter(|line| line.starts_with("───"));
        let mut unused: BTreeSet<_> = bars.map(|bar| bar.trim_start_matches(['─', ' '])).collect();
        assert!(unused.len() > 15, "{book}");
        for (_, program) in examples(book) {
            for task in [checks.then_some(&[][..]), runs.then_some(&["--eval"][..])].into_iter().flatten() {
                let export = on(book, "explain", &program, &[&["--format", "json"], task].concat()).json();
                let nodes = export["nodes"].as_array().unwrap();
                unused.retain(|rule| !nodes.iter().any(|node| node["rule"] == *rule && node["status"] == "holds"));
            }
        }
        assert!(unused.is_empty(), "no example of {book} uses {unused:?}");
    }
}
