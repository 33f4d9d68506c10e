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
fn an_overload_shows_the_candidates_that_were_rejected_only_on_request() {
    let shown = |options: &[&str]| whytype(&[&["explain", "examples/sail/overloading.sail"], options].concat()).ok();
    let (plain, full) = (shown(&[]), shown(&["--full"]));
    assert!(plain.contains("from_large : σ") && !plain.contains('✗') && !plain.contains("≤ 255"), "{plain}");
    assert!(full.contains("from_flag: 1000 is no bool ✗") && full.contains("0 ≤ 1000 ≤ 255"), "{full}");
    assert!(!full.contains("What had to be proved"), "{full}");
}

#[test]
fn an_explanation_begins_with_what_had_to_be_proved() {
    let program = format!(
        "{PRELUDE}function byte(v : bits(32), i : nat) -> bits(8) =\n  if i < 4 then v[8 * i + 7 .. 8 * i] else 0x00"
    );
    insta::assert_snapshot!(on("sail", "explain", &program, &[]).ok());
    assert!(!on("sail", "explain", &program, &["--omit", "obligations"]).ok().contains("What had"));
    assert!(!on("sail", "explain", &program, &["--blank", "types"]).ok().contains("What had"));
    let page = on("sail", "explain", &program, &["--format", "html"]).ok();
    let list = page.split("class=\"obligations\"").nth(1).unwrap();
    let anchor = list.split("href=\"#").nth(1).unwrap().split('"').next().unwrap();
    assert!(page.contains(&format!("id=\"{anchor}\"")));
}

#[test]
fn a_branch_that_cannot_run_is_said_to_and_not_derived() {
    let shown = whytype(&["explain", "examples/sail/dead_branch.sail"]).ok();
    assert!(shown.contains("Unreachable") && shown.contains("never comes about") && !shown.contains('⊆'), "{shown}");
}

#[test]
fn an_error_says_when_a_fact_is_lost_to_mutation() {
    let after = |test: &str| {
        let body = format!("{{ var y : int = x; var z : int = x; if {test} then y else 0 }}");
        on("sail", "check", &format!("{PRELUDE}function f(x : int) -> nat = {body}"), &[])
    };
    after("y > 0").assert_fails(1, "this fact is lost: `y` is mutable");
    assert!(!after("z > 0").err.contains("lost"));
}

#[test]
fn a_name_selects_its_clauses_without_the_rest_of_the_model() {
    let program = format!(
        "{PRELUDE}let unused : range(0, 9) = 1\nlet limit : range(0, 3) = 2\nscattered union op\nval cost : op -> nat\n\
         val code : op <-> bit\nunion clause op = A : unit\nfunction clause cost(A()) = limit\n\
         mapping clause code = A() <-> bitone\nunion clause op = B : unit\nfunction clause cost(B()) = -1"
    );
    let lines = |name: &str| {
        let ran = on("sail", "explain", &program, &["--name", name]);
        let quoted = ran.out.lines().filter_map(|line| line.split_once(" │ ")?.0.trim().parse::<u32>().ok());
        assert!(!ran.out.contains("unused"), "{}", ran.out);
        (quoted.collect::<Vec<_>>(), (ran.out.clone() + &ran.err).contains("does not fit"))
    };
    assert_eq!(lines("cost"), (vec![9, 12], true));
    assert_eq!(lines("A"), (vec![9, 10], false));
    assert_eq!(lines("cost.A"), (vec![9], false));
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

#[test]
fn what_a_rejected_overload_derived_first_is_still_shown() {
    let program = format!(
        "{PRELUDE}val a : forall 'n, 'n < 0. int('n) -> int('n) val b : forall 'n. int('n) -> int('n) overload f = {{a, b}}
         let x = f(f(unsigned(0xAB[3 .. 0])))"
    );
    let shown = on("sail", "explain", &program, &[]).ok();
    assert!(shown.contains("⊨ 0 ≤ 0 ≤ 3 & 3 < 8") && !shown.contains('✗'), "{shown}");
    assert_eq!(whytype::check("sail", &program).unwrap().audit(), Vec::<String>::new());
}

#[test]
fn a_script_has_the_top_level_facts_that_its_proof_needs_and_no_others() {
    let program = format!(
        "{PRELUDE}let 'size : range(4, 9) = 5 let other : range(70, 77) = 70 struct s = {{ v : bits('size) }}
         val get : unit -> s function f() -> bit = get().v[3]"
    );
    let export = on("sail", "explain", &program, &["--format", "json", "--name", "f"]).json();
    let proof = export["nodes"].as_array().unwrap().iter().find(|node| node["rule"] == "Linear").unwrap();
    let script = proof["smt"].as_str().unwrap();
    assert!(script.contains("(assert (<= 4 |'size| 9))") && !script.contains("77"), "{script}");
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
    assert!(nodes(60, "1", 0) < 60 * 30);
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
