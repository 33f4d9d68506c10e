//! Sail through the command line: derivations, assumptions, and what errors say.

use crate::support::{on, whytype};

const PRELUDE: &str = "default Order dec\n$include <prelude.sail>\n";

#[test]
fn a_failed_proof_shows_the_facts_and_a_counterexample() {
    let ran = whytype(&["explain", "examples/sail/error_off_by_one.sail"]);
    assert_eq!(ran.status, 1);
    insta::assert_snapshot!(ran.out + &ran.err);
}

#[test]
fn an_overload_shows_each_candidate_and_why_it_failed() {
    insta::assert_snapshot!(whytype(&["explain", "examples/sail/overloading.sail"]).ok());
}

#[test]
fn an_equality_shows_its_rewrites_and_their_side_condition() {
    insta::assert_snapshot!(whytype(&["explain", "examples/sail/equal_lengths.sail", "--name", "double"]).ok());
}

#[test]
fn a_fact_is_cited_at_the_place_where_it_arose() {
    let export = whytype(&["explain", "examples/sail/flow.sail", "--format", "json"]).json();
    let nodes = export["nodes"].as_array().unwrap();
    let cited = nodes.iter().find(|node| node["conclusion"] == "'x < 32 (else, line 6)").unwrap();
    assert_eq!([&cited["line"], &cited["column"], &cited["end_column"]], [6, 29, 36]);
}

#[test]
fn assumptions_give_variables_functions_and_facts() {
    let check = |program: &str, assumptions: &[&str]| {
        on("sail", "check", program, &assumptions.iter().flat_map(|text| ["--assume", text]).collect::<Vec<_>>())
    };
    assert_eq!(check("x + 1", &["x : range(0, 9)"]).ok(), "- : int('x + 1)\n");
    assert_eq!(check("v[3]", &["v : bits('n)", "'n > 3"]).ok(), "- : bit\n");
    assert_eq!(check("f(2)", &["f : forall 'n. int('n) -> int('n * 'n)"]).ok(), "- : int(4)\n");
    assert_eq!(check(&format!("{PRELUDE}let y = v @ v"), &["v : bits(4)"]).ok(), "y : bits(8)\n");
    check("v[3]", &["v : bits('n)"]).assert_fails(1, "fails for 'n = 0");
    check("1", &["v : bits(bool)"]).assert_fails(2, "cannot assume `v : bits(bool)`");
}

#[test]
fn an_error_says_what_asked_for_the_type_and_which_name_may_be_meant() {
    for (program, words) in [
        ("val f : unit -> bit function f() = { (); 1 }", "because of the result type of `f`"),
        ("function f() -> bit = { let x : string = 1; bitone }", "because of this annotation"),
        ("val g : bit -> bit function f() -> bit = g(1)", "because of the signature of `g`"),
        ("function f() -> unit = { var x = 1; x = 2 }", "because of the declaration of this variable"),
        ("function f(width : int) -> int = widht", "did you mean `width`?"),
        ("val decode : unit -> unit let x = decoed()", "did you mean `decode`?"),
        ("type word = bit register r : wrod", "did you mean `word`?"),
        ("let x = 1 + 1", "`$include <arith.sail>` declares it"),
    ] {
        on("sail", "check", program, &[]).assert_fails(1, words);
    }
}

#[test]
fn each_wrong_function_is_reported() {
    let program = "function f() -> bit = 1\nfunction g() -> bit = f()\nfunction h() -> int = g()";
    let report = on("sail", "check", program, &["--json"]).json();
    let lines: Vec<_> = report["diagnostics"].as_array().unwrap().iter().map(|error| &error["line"]).collect();
    assert_eq!(lines, [1, 3]);
}

/// Each level has two candidates that fit by shape, and only the second is well-typed.
#[test]
fn nested_overloads_are_not_derived_again() {
    let nodes = |depth: usize, innermost: &str, status: i32| {
        let program = format!(
            "val a : forall 'n, 'n < 0. int('n) -> int('n) val b : forall 'n. int('n) -> int('n) overload f = {{a, b}}
             let x = {}{innermost}{}",
            "f(".repeat(depth),
            ")".repeat(depth)
        );
        let ran = on("sail", "explain", &program, &["--format", "json"]);
        assert_eq!(ran.status, status);
        ran.json()["nodes"].as_array().unwrap().len()
    };
    assert!(nodes(60, "1", 0) < 60 * 20);
    assert!(nodes(60, "undefined", 1) < 60 * 20);
}

#[test]
fn an_error_lists_the_candidates_of_the_innermost_overload_only() {
    let notes = |program: &str| on("sail", "check", program, &["--json"]).json()["diagnostics"][0]["notes"].clone();
    let declared = "val a : nat -> int val b : range(0, 3) -> int overload f = {a, b}";
    let innermost = notes(&format!("{declared} let x = f(f(1))"));
    assert_eq!(innermost.as_array().unwrap().len(), 2);
    assert_eq!(notes(&format!("{declared} let x = f(f(f(f(1))))")), innermost);
    let many: String = (0..30).map(|n| format!("val g{n} : int({n}) -> unit overload f = {{g{n}}} ")).collect();
    assert_eq!(notes(&format!("{many} let x = f(30)"))[20], "tried 10 more");
}
