//! What is particular to JSON, DOT and LaTeX, and that users' text stays text in every format.

use serde_json::json;

use crate::support::{examples, on, whytype};

#[test]
fn json_has_the_graph_the_metavariables_and_the_trace() {
    let export = on("picoml", "explain", "fun f -> f 1", &["--format", "json"]).json();
    let nodes = export["nodes"].as_array().unwrap();
    let application = nodes.iter().find(|node| node["rule"] == "T-App").unwrap();
    assert_eq!(application["conclusion"], "Γ₁ ⊢ f 1 : α₂ | c₁");
    assert_eq!(
        application["metavariables"],
        json!({"Γ": "Γ₁", "e₁": "f", "e₂": "1", "τ₁": "α₁", "τ₂": "int", "τ₃": "α₂"})
    );
    let rule_of = |id: &serde_json::Value| nodes.iter().find(|node| node["id"] == *id).unwrap()["rule"].clone();
    assert_eq!(
        application["premises"].as_array().unwrap().iter().map(rule_of).collect::<Vec<_>>(),
        ["T-Var", "T-Const"]
    );
    assert_eq!(
        export["legend"],
        json!([{"name": "Γ₁", "meaning": "f : α₁"}, {"name": "c₁", "meaning": "α₁ ~ int → α₂"}])
    );
    let step = export["trace"].as_array().unwrap().iter().find(|event| event["event"] == "unify").unwrap();
    assert_eq!((&step["rule"], &step["results"]), (&json!("Eliminate"), &json!(["α₁ ↦ int → α₂"])));
}

#[test]
fn the_inner_solve_of_a_let_is_in_the_trace() {
    let export = on("picoml", "explain", "let a = (fun b -> b) 1 in a", &["--format", "json"]).json();
    let steps = export["trace"].as_array().unwrap().iter().filter(|event| event["event"] == "unify");
    let rules: Vec<_> = steps.map(|step| step["rule"].as_str().unwrap()).collect();
    assert_eq!(rules, ["Decompose", "Eliminate", "Orient", "Eliminate"].repeat(2));
}

#[test]
fn a_failure_is_marked_and_what_is_below_it_is_not_reached() {
    let export = on("picoml", "explain", "1 + y", &["--format", "json"]).json();
    let nodes = export["nodes"].as_array().unwrap().iter();
    let statuses: Vec<_> = nodes.map(|node| format!("{} {}", node["rule"], node["status"]).replace('"', "")).collect();
    let expected = [
        "S-Anon not-reached",
        "T-Binop not-reached",
        "T-Const holds",
        "signature holds",
        "T-Var not-reached",
        "instantiate failed",
    ];
    assert_eq!(statuses, expected);
}

#[test]
fn dot() {
    insta::assert_snapshot!(on("picoml", "explain", "(fun a -> a) 1", &["--format", "dot"]).ok());
}

#[test]
fn latex() {
    insta::assert_snapshot!(on("picoml", "latex", "fun my_f -> my_f 1", &[]).ok());
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let program = "(* \x1b[2J *) let _ = print \"\x1b[31m\u{9b}\u{202e}\" in hd [] \x07";
    for program in [program, program.trim_end_matches('\x07')] {
        for options in [
            &["run"][..],
            &["run", "--json"],
            &["explain"],
            &["explain", "--format", "dot"],
            &["explain", "--format", "json"],
            &["latex"],
        ] {
            let ran = on("picoml", options[0], program, &options[1..]);
            assert!(!(ran.out + &ran.err).contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{options:?}");
        }
    }
}

#[test]
fn output_is_the_same_on_every_run() {
    for example in examples() {
        for format in ["json", "html"] {
            let [first, second] = [(); 2].map(|()| whytype(&["explain", &example, "--format", format]).out);
            assert!(!first.is_empty() && first == second, "{example} as {format}");
        }
    }
}
