//! Reduction sequences, in each format.

use serde_json::json;

use crate::support::{Ran, folder_with, on, whytype_in};

const SUM: &str = "(1 + 2) * (1 + 2)";

/// Counts down in its store, and is stuck below zero. Its arrow is no sign that every page has.
const COUNTER: &str = "\
```syntax
n : integer
c ::= stop | down
    | c; c      right
```
```judgment
⟨c, n⟩ ⇝ ⟨c′, n′⟩
```
```goal
run   ⟨c, 1⟩ ⇝ ⟨?, ?⟩   until stop
```
```rule
n > 0    n′ = n - 1
--- Down
⟨down, n⟩ ⇝ ⟨stop, n′⟩

--- Next
⟨stop; c, n⟩ ⇝ ⟨c, n⟩

⟨c₁, n⟩ ⇝ ⟨c₁′, n′⟩
--- First
⟨c₁; c₂, n⟩ ⇝ ⟨c₁′; c₂, n′⟩
```
";

fn explain(program: &str, options: &[&str]) -> Ran {
    on("stlc", "explain", program, &[&["--eval"], options].concat())
}

fn counter(options: &[&str]) -> Ran {
    let command = ["explain", "-l", "counter.md", "-e", "down; down", "--eval"];
    whytype_in(folder_with(&[("counter.md", COUNTER)]).path(), &[&command, options].concat(), b"")
}

/// A sum of this many ones takes one step less.
fn ones(count: usize) -> String {
    vec!["1"; count].join(" + ")
}

/// The numbers of the steps that `text` has derivations for.
fn derived(text: &str) -> Vec<usize> {
    text.lines().filter_map(|line| line.strip_prefix("Step ")?.strip_suffix(':')?.parse().ok()).collect()
}

#[test]
fn a_step_a_line_and_then_each_derivation() {
    insta::assert_snapshot!(explain(SUM, &[]).ok());
}

#[test]
fn a_stuck_program_ends_with_its_attempt() {
    let ran = counter(&[]);
    assert_eq!(ran.status, 1);
    insta::assert_snapshot!(ran.out);
}

#[test]
fn a_value_takes_no_step() {
    assert!(explain("7", &[]).ok().contains("value: 7"));
}

#[test]
fn of_two_equal_parts_the_one_that_is_rewritten_is_marked() {
    let export = explain(SUM, &["--format", "json"]).json();
    let (roots, reduction) = (&export["roots"], &export["reduction"]);
    let expected = json!([
        {"index": 0, "term": "(1 + 2) × (1 + 2)", "redex": [1, 6], "rule": "E-Plus", "root": roots[0]},
        {"index": 1, "term": "3 × (1 + 2)", "redex": [5, 10], "rule": "E-Plus", "root": roots[1]},
        {"index": 2, "term": "3 × 3", "redex": [0, 5], "rule": "E-Times", "root": roots[2]},
        {"index": 3, "term": "9", "redex": null, "rule": null, "root": null},
    ]);
    assert_eq!((&reduction["arrow"], &reduction["states"]), (&json!("⟶"), &expected));
}

#[test]
fn a_long_sequence_keeps_its_start_and_its_end() {
    let text = explain(&ones(61), &["--depth", "1"]).ok();
    assert_eq!(derived(&text), Vec::from_iter((1..=30).chain(51..=60)));
    assert!(text.contains("⋮  20 steps"), "{text}");
    assert_eq!(derived(&explain(&ones(61), &["--depth", "1", "--full"]).ok()).len(), 60);
}

#[test]
fn a_long_state_keeps_its_redex() {
    let text = explain(&format!("40 + 2 + {}", ones(100)), &["--step", "1", "--omit", "source,trees"]).ok();
    insta::assert_snapshot!(text);
}

#[test]
fn what_is_carried_from_state_to_state_gets_a_name() {
    let factorial = r"(fix fact:int -> int. \n:int. if n < 2 then 1 else n * fact (n - 1)) 2";
    insta::assert_snapshot!(explain(factorial, &["--omit", "source,trees"]).ok());
    assert_eq!(explain(factorial, &[]).ok().matches("e₁ = ").count(), 1);
}

#[test]
fn an_endless_run_shows_how_it_starts() {
    let ran = explain(r"(fix f:int -> int. \n:int. f (n + 1)) 0", &["--fuel", "10000"]);
    assert_eq!((ran.status, &derived(&ran.out)[..30]), (3, &Vec::from_iter(1..=30)[..]), "{}", ran.out);
    assert!(ran.out.len() < 50_000);
    assert!(explain("fix x:int. x", &[]).out.contains("and so on"));
}

#[test]
fn steps_can_be_chosen() {
    assert_eq!(derived(&explain(&ones(9), &["--step", "3-5"]).ok()), [3, 4, 5]);
    assert_eq!(derived(&explain(&ones(9), &["--step", "8-99"]).ok()), [8]);
    explain(SUM, &["--step", "4"]).assert_fails(2, "there is no step 4; the program takes 3");
    on("stlc", "explain", SUM, &["--step", "1"]).assert_fails(2, "--eval");
}

#[test]
fn the_sequence_gives_no_answer_of_an_exercise_away() {
    assert!(!explain(SUM, &["--blank", "rules"]).ok().contains("E-"));
    assert!(!explain(r"(\x:int. (x, x)) 7", &["--blank", "types"]).ok().contains("(7, 7)"));
}

#[test]
fn latex_and_pages_mark_each_redex() {
    let latex = on("stlc", "latex", SUM, &["--eval"]).ok();
    assert_eq!(latex.matches("\\wtRedex{").count(), 3);
    let page = explain(SUM, &["--format", "html"]).ok();
    assert_eq!([page.matches("<mark>").count(), page.matches("<details class=\"step\"").count()], [3, 3]);
}

#[test]
fn only_a_page_with_rare_signs_carries_their_font() {
    let fonts = |page: &str| page.matches("@font-face").count();
    assert_eq!(fonts(&counter(&["--format", "html"]).out), fonts(&explain(SUM, &["--format", "html"]).ok()) + 1);
}

#[test]
fn the_stepper_shows_a_state_only_once_it_is_derived() {
    let steps = |commands: &str| {
        let command = ["step", "--plain", "--eval", "-l", "stlc", "-e", "20 + 22"];
        whytype_in(crate::support::root(), &command, commands.as_bytes()).ok()
    };
    assert!(steps("").contains("‾‾‾‾‾‾‾") && !steps("").contains("42"));
    assert!(steps("end\n").contains("1  ⟶  42"));
}
