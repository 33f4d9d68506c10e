//! The audit must catch a recording that has been tampered with.

use super::record;
use crate::derivation::{Change, NodeId, Recording, audit};
use crate::lang::Task;

fn sound(program: &str) -> Recording {
    let recording = record("picoml", Task::Check, program);
    assert_eq!(audit(&recording), Vec::<String>::new());
    recording
}

fn first(recording: &Recording, rule: &str) -> NodeId {
    recording.derivation.nodes().find(|&node| recording.derivation[node].rule == Some(rule)).unwrap()
}

#[track_caller]
fn assert_caught(recording: &Recording, words: &str) {
    let findings = audit(recording);
    assert!(findings.iter().any(|finding| finding.contains(words)), "no `{words}` in {findings:#?}");
}

const EVERY_FORM: &str = "type 'a t = A | B of 'a | C of int * int;;
    let rec g n = if not true then n else g n;;
    let f = fun x -> (x, 1 + 2, hd []);;
    fun h -> let y = h 1 in match y with A -> [] | B z -> z | C (a, b) -> [a] | w -> (match [] with _ :: t -> t)";

#[test]
fn a_changed_type_is_caught_in_any_node() {
    let nodes = sound(EVERY_FORM).derivation.nodes();
    let mut changed = 0;
    for node in nodes {
        let mut recording = sound(EVERY_FORM);
        let conclusion = recording.derivation[node].conclusion;
        let mut arguments = recording.terms.arguments(conclusion).to_vec();
        if recording.is_condition(node) || arguments.len() != 4 {
            continue;
        }
        // The type of the node, made into a function from itself to itself.
        let function = recording.terms.form(recording.answer.bindings[0].1);
        arguments[2] = recording.terms.make(function, &[arguments[2], arguments[2]]);
        let form = recording.terms.form(conclusion);
        recording.derivation.graph[node].conclusion = recording.terms.make(form, &arguments);
        assert!(!audit(&recording).is_empty(), "{:?} got away with another type", recording.derivation[node].rule);
        changed += 1;
    }
    assert!(changed > 40);
}

#[test]
fn a_wrong_rule_name_is_caught_for_any_pair_of_rules() {
    let mut recording = sound(EVERY_FORM);
    for node in recording.derivation.nodes() {
        let right = recording.derivation[node].rule;
        for wrong in crate::lang::Registry::standard()
            .named("picoml")
            .unwrap()
            .calculus
            .book()
            .rules()
            .filter(|rule| Some(rule.name.as_str()) != right)
        {
            recording.derivation.graph[node].rule = Some(&wrong.name);
            let instance = crate::derivation::Instance::of(&recording, node).unwrap();
            // Matching alone is quick and catches nearly all; the rest is up to the whole audit.
            assert!(instance.mismatch.is_some() || !audit(&recording).is_empty(), "{right:?} passes as {}", wrong.name);
        }
        recording.derivation.graph[node].rule = right;
    }
    let node = first(&recording, "T-App");
    recording.derivation.graph[node].rule = Some("T-Apply");
    assert_caught(&recording, "no such rule");
}

#[test]
fn swapped_premises_are_caught() {
    for (program, rule) in [("fun f -> f 1", "T-App"), ("if true then 1 else 2", "T-If"), ("(1, 2, 3)", "T-Tuple")] {
        let mut recording = sound(program);
        let node = first(&recording, rule);
        let [.., left, right] = recording.derivation.premises(node)[..] else { panic!() };
        let graph = &mut recording.derivation.graph;
        graph.update_edge(node, left.node, right.since);
        graph.update_edge(node, right.node, left.since);
        assert_caught(&recording, &format!("{rule} `"));
    }
}

#[test]
fn a_missing_premise_is_caught() {
    let mut recording = sound("fun f -> f 1");
    let node = first(&recording, "T-App");
    let edge = recording.derivation.graph.find_edge(node, recording.derivation.premises(node)[1].node).unwrap();
    recording.derivation.graph.remove_edge(edge);
    assert_caught(&recording, "a premise is missing");
}

#[test]
fn a_false_unification_trace_is_caught() {
    let program = "fun f -> fun x -> f (f x)";
    let mut recording = sound(program);
    recording.steps[1].rule = "Orient";
    assert_caught(&recording, "step 2 is not an instance of Orient");

    let mut recording = sound(program);
    recording.steps[2].outcome = recording.steps[3].outcome;
    assert_caught(&recording, "step 3 is not an instance of Eliminate");

    let mut recording = sound(program);
    let last = recording.events.iter_mut().rfind(|event| matches!(event.change, Change::Unify(_))).unwrap();
    last.change = Change::Enter;
    assert_caught(&recording, "do not solve its constraints");
}

#[test]
fn a_constraint_that_was_never_emitted_is_caught() {
    let mut recording = sound("fun f -> f 1");
    recording.events.iter_mut().find(|event| matches!(event.change, Change::Emit(_))).unwrap().change = Change::Enter;
    assert_caught(&recording, "not those that the trace has it emit");
}

#[test]
fn a_statement_shares_the_steps_of_its_definition() {
    let recording = sound("let f x = x + 1;; let g y = let h = f y in h > 0");
    let runs: Vec<Vec<_>> = (recording.derivation.nodes())
        .filter_map(|node| Some(recording.solving(node)?.1.map(std::ptr::from_ref).collect()))
        .collect();
    let [f, statement, h, g, _] = &runs[..] else { panic!("{} runs", runs.len()) };
    assert!(!f.is_empty() && f == statement);
    assert!(!h.is_empty() && g.starts_with(h) && g.len() > h.len());
}

#[test]
fn a_textbook_tree_that_is_no_derivation_is_caught() {
    // Without its last binding, the substitution leaves the two types of `f` different.
    let mut recording = sound("fun f -> fun x -> f (f x)");
    let last = recording.events.iter_mut().rfind(|event| matches!(event.change, Change::Unify(_))).unwrap();
    last.change = Change::Enter;
    assert_caught(&recording, "in the textbook tree, premise 1 does not fit");
}
