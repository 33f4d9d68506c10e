//! What must hold of any input. A target passes by returning.

mod mutator;

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use whytype::Verdict;
use whytype::fuzzing::Outcome;

/// Enough for the examples, and little enough that an endless program does not stall the search.
const FUEL: u64 = 300;
/// Explaining takes far longer than checking, so only one program in this many is explained, going by its length.
const EXPLAINED: usize = 8;
const BOOKS: [&str; 6] = ["stlc", "hm", "systemf", "subtyping", "bidirectional", "imp"];

/// Checks, runs and explains a program. Lines such as `--assume x : int`, `--unify` and `--full` are its options.
pub fn program(language: &str, text: &str) {
    let (options, lines): (Vec<_>, Vec<_>) = text
        .split_inclusive('\n')
        .partition(|line| ["--assume ", "--unify", "--full"].iter().any(|option| line.starts_with(option)));
    let code = lines.concat();
    let checked = whytype::check(language, &code).expect("the language exists");
    let ran = (checked.verdict() == Verdict::Ok).then(|| whytype::run(language, &code, FUEL).ok()).flatten();
    let reports = || [&checked].into_iter().chain(&ran);
    for report in reports() {
        assert_eq!(report.audit(), [""; 0]);
        assert_eq!(report.verdict() == Verdict::Ok, report.messages().next().is_none());
    }
    if options.is_empty() && !text.len().is_multiple_of(EXPLAINED) {
        return;
    }
    for text in reports().flat_map(|report| [report.explain().ok(), report.type_text(), report.value_text()]) {
        assert_inert(&text.unwrap_or_default());
    }

    // The playground's answer holds the HTML and the LaTeX, of the evaluation too.
    let has = |option: &str| options.iter().any(|line| line.starts_with(option));
    let assume: Vec<_> = options.iter().filter_map(|line| line.strip_prefix("--assume ")).map(str::trim).collect();
    let mode = if has("--unify") { "unify" } else { "check" };
    let question = json!({"lang": language, "code": code, "mode": mode, "assume": assume, "full": has("--full")});
    let answer: Value = serde_json::from_str(&whytype::playground::answer(&question.to_string())).expect("it is JSON");
    assert_ne!(answer["markup"].is_string(), answer["error"].is_string());
    assert_inert(answer["markup"].as_str().unwrap_or_default());
}

/// A program after the name of a bundled book, which has a line to itself.
pub fn bundled(text: &str) {
    if let Some((name, text)) = after_book_name(text) {
        program(name, text);
    }
}

/// A derivation after the name of a bundled book.
pub fn derivation(text: &str) {
    if let Some((name, text)) = after_book_name(text) {
        assert_sound(&whytype::fuzzing::grade(name, text));
    }
}

/// A rule book, and after a line of `%%` a program in its language.
pub fn book(text: &str) {
    let (book, program) = text.split_once("\n%%\n").unwrap_or((text, ""));
    assert_sound(&whytype::fuzzing::book(book, program, FUEL));
}

fn after_book_name(text: &str) -> Option<(&str, &str)> {
    text.split_once('\n').filter(|(name, _)| BOOKS.contains(name))
}

fn assert_sound(outcome: &Outcome) {
    assert_eq!(outcome.findings, [""; 0]);
    outcome.outputs.iter().for_each(|output| assert_inert(output));
}

/// Reads a lesson for the site and for lecture notes.
pub fn lesson(bytes: &[u8]) {
    let course = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("target/course-{}", std::process::id()));
    let lesson = course.join("lesson.md");
    fs::create_dir_all(&course).and_then(|()| fs::write(&lesson, bytes)).expect("the lesson can be written");
    for complaint in whytype::fuzzing::publish(&course, &lesson) {
        assert!(complaint.contains("lesson"), "the complaint does not name the file: {complaint}");
    }
}

/// Nothing in a program may reach a terminal or a page as a command.
fn assert_inert(output: &str) {
    assert_eq!(output.chars().find(|&c| c.is_control() && !"\n\t".contains(c)), None, "in {output}");
}
