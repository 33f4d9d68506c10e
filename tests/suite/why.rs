//! Chains for typical mistakes, and for the types of well-typed programs.

use crate::support::on;

/// Each program above what `check` says about it.
fn mistakes(language: &str, programs: &[&str]) -> String {
    let reports = programs.iter().map(|program| format!("{program}\n\n{}", on(language, "check", program, &[]).err));
    reports.collect::<Vec<_>>().join("\n────────\n")
}

#[test]
fn picoml_mistakes() {
    insta::assert_snapshot!(mistakes(
        "picoml",
        &[
            "let bit b = if b then 1 else 0;;\nlet unrelated = \"s\" ^ \"t\";;\nfun v -> bit v + v",
            "fun items -> (hd items + 1, not (hd items))",
            "let equal a b = a = b in equal 1 \"one\"",
            "fun show -> (show 1, show true)",
            "let rec total l = match l with [] -> 0 | n :: rest -> n + total n",
            "let rec add n = fun m -> add n",
            "let double n = 2 * n in double 1 2",
            "let length = 3 in lenght + 1",
        ]
    ));
}

#[test]
fn simplescala_mistakes() {
    insta::assert_snapshot!(mistakes(
        "simplescala",
        &[
            "n => if (n) n + 1 else 0",
            "{ val keep = x => x\n  (keep(5), keep(true)) }",
            "def size[](s: String): Int = 0\n{ val n = 1 size(n) }",
        ]
    ));
}

#[test]
fn v_mistakes() {
    insta::assert_snapshot!(mistakes(
        "v",
        &[
            "let area = fn r => get #w r * get #h r in area {w: 2, height: 3}",
            "fn r => (get #n r + 1, get #n r && true)",
            "fn node => #next node node",
        ]
    ));
}

#[test]
fn flang_mistakes() {
    insta::assert_snapshot!(mistakes("flang", &["fun half (n : Integer) -> Bool =\n  n / 2;\nhalf Tru"]));
}

#[test]
fn the_chain_is_in_the_json_and_a_long_one_is_shortened() {
    let links: String = (0..40).map(|n| format!("if true then v{n} else v{}, ", n + 1)).collect();
    let program = format!("fun {} -> (v0 + 1, {links}not v40)", (0..=40).map(|n| format!("v{n} ")).collect::<String>());
    let checked = on("picoml", "check", &program, &["--json"]).json();
    let chain = checked["diagnostics"][0]["chain"].as_array().unwrap();
    assert_eq!((chain.len(), &chain[0]["rule"], &chain[0]["line"]), (13, &"T-Binop".into(), &1.into()));
    assert_eq!(chain[6]["message"], "… and so on, for 30 more links …");
}

#[test]
fn why_an_expression_has_its_type() {
    let cases = [
        ("picoml", "let bit b = if b then 1 else 0 in fun v -> fun w -> bit v + w", "1:57"),
        ("picoml", "fun f -> fun x -> f (f x)", "1:19"),
        ("picoml", "fun x -> x", "1:10"),
        ("simplescala", "a => b => if (a) b else 'text'", "1:18"),
        ("v", "fn r => get #a r + 1", "1:16"),
        ("flang", "ignore [Bool] True", "1:8"),
    ];
    insta::assert_snapshot!(
        cases.map(|(language, program, at)| on(language, "why", program, &["--at", at]).ok()).join("\n────────\n")
    );
    assert_eq!(on("picoml", "why", "fun n -> n + 1", &["--at", "1:10", "--json"]).json()["type"], "int");
    on("picoml", "why", "1 + true", &["--at", "1:1"]).assert_fails(1, "why:");
    on("picoml", "why", "type t = A", &["--at", "1:1"]).assert_fails(2, "no expression at 1:1");
}
