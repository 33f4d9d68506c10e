//! The view options and the splitter, seen through the text format.

use unicode_width::UnicodeWidthStr;

use crate::support::picoml::program;
use crate::support::{examples, folder_with, on, whytype, whytype_in};

const TWICE: &str = "fun f -> fun x -> f (f x)";

fn explain(program: &str, options: &[&str]) -> String {
    on("picoml", "explain", program, options).out
}

#[test]
fn homework() {
    insta::assert_snapshot!(explain(TWICE, &[]));
}

#[test]
fn solved_and_folded() {
    insta::assert_snapshot!(explain(TWICE, &["--solved", "--depth", "3"]));
}

#[test]
fn full() {
    insta::assert_snapshot!(explain("fun x -> fun x -> x 1", &["--full"]));
}

#[test]
fn one_expression_under_assumptions() {
    insta::assert_snapshot!(explain("1 + f x", &["--at", "1:6", "--assume", "f : 'a -> 'a", "--assume", "x : int"]));
}

#[test]
fn unification_alone() {
    insta::assert_snapshot!(explain("'a -> 'b tree = int -> 'c; α ~ 'a * α", &["--unify"]));
}

#[test]
fn a_stuck_evaluation() {
    insta::assert_snapshot!(explain("(fun l -> hd l) [] + 1", &["--eval"]));
}

#[test]
fn name_selects_the_last_top_level_definition_or_a_local_one() {
    let program = "let f = 1;; let f = true;; let g = let h = \"s\" in h";
    let top_level = explain(program, &["--name", "f"]);
    assert!(top_level.contains("⊢ true : bool") && top_level.ends_with("The type of f: bool\n"), "{top_level}");
    assert!(!top_level.contains("let f = 1") && !top_level.contains("let g"));
    let local = explain(program, &["--name", "h"]);
    assert!(local.contains("⊢ \"s\" : string") && !local.contains("T-Let"));
    assert!(local.ends_with("The type of h: string\n"), "{local}");
    let recursive = explain("let rec down n = down (n - 1) in 0", &["--name", "down"]);
    assert!(recursive.ends_with("The type of down: ∀'a. int → 'a\n"), "{recursive}");
}

#[test]
fn name_leaves_out_the_errors_and_the_context_of_other_definitions() {
    let others: String = (1..=9).map(|n| format!("let v{n} = {n};\n")).collect();
    let ran = on("flang", "explain", &format!("{others}let bad = 1 + True;\nlet good = v7;\n0"), &["--name", "good"]);
    assert!(ran.out.contains("E₀, …, v7 ↦ Integer") && ran.out.ends_with("The type of good: Integer\n"), "{}", ran.out);
    assert!(!ran.out.contains("error") && !ran.err.contains("True"), "{}{}", ran.out, ran.err);
    ran.assert_fails(1, "an error elsewhere");
}

#[test]
fn a_definition_ends_in_its_own_judgment() {
    insta::assert_snapshot!(explain("let one = 1;; let rec loop n = loop one", &[]));
}

#[test]
fn steps_of_the_solver_are_shown_once() {
    insta::assert_snapshot!(explain("let b = not true in b && b", &["--omit", "trees"]));
}

#[test]
fn long_parts_of_an_expression_get_names() {
    let explained = explain("fun width -> if width > 1000000 then width * width * width else width + 1000000", &[]);
    assert!(explained.contains("⊢ fun width -> e₁ :") && explained.contains("e₁ = if "), "{explained}");
    assert!(!explained.contains(" … ") && explained.contains("= width * width * width"), "{explained}");
}

#[test]
fn where_unknowns_came_from_is_there_on_request() {
    assert!(!explain(TWICE, &[]).contains("made by"));
    assert!(explain(TWICE, &["--origins"]).contains("α₃ made by T-App for f x"));
}

#[test]
fn judgments_have_just_the_parentheses_that_they_need() {
    for text in [
        "(1 - (2 - 3)) * ~ (1 + 1)",
        "fun f -> f (hd []) (f 1 2) :: []",
        "(fun a -> a) ((1 :: []) :: [])",
        "match true with true -> (match 1 with a -> a) | _ -> 2",
        "match true with true -> fun a -> a | _ -> fun b -> b",
    ] {
        let json = on("picoml", "explain", text, &["--format", "json", "--full"]).json();
        assert_eq!(json["nodes"][0]["metavariables"]["e"], text);
    }
}

#[test]
fn every_example_fits_80_columns_in_every_view() {
    for example in examples() {
        for options in [&[][..], &["--eval"], &["--solved"], &["--full"], &["--depth", "2"]] {
            let text = whytype(&[&["explain", &example], options].concat()).out;
            assert!(text.lines().all(|line| line.width() <= 80), "{example} {options:?}\n{text}");
        }
    }
}

/// The numbers after `letter` in `text`.
fn numbers(text: &str, letter: char) -> std::collections::BTreeSet<String> {
    let digits = |rest: &str| rest.chars().take_while(|c| ('₀'..='₉').contains(c)).collect::<String>();
    text.split(letter).skip(1).map(digits).filter(|number| !number.is_empty()).collect()
}

#[test]
fn generated_programs_fit_and_define_every_name_that_they_use() {
    for text in (0..400).map(|seed| program(seed).picoml) {
        let explained = whytype::check("picoml", &text).unwrap().explain().unwrap();
        assert!(explained.lines().all(|line| line.width() <= 80), "{explained}");
        for (letter, follows) in [('𝒟', ":\n"), ('Γ', " = "), ('c', " = "), ('e', " = ")] {
            for number in numbers(&explained, letter) {
                assert!(explained.contains(&format!("{letter}{number}{follows}")), "{letter}{number} in\n{explained}");
            }
        }
    }
}

#[test]
fn splitting_loses_no_rule_and_repeats_none() {
    let sums: Vec<_> = (1..=40).map(|n| format!("{n} + 100{n} * 200{n}")).collect();
    let explained = explain(&format!("({})", sums.join(", ")), &[]);
    let count = |rule: &str| explained.matches(&format!("─ {rule}")).count();
    assert_eq!([count("T-Const"), count("T-Binop"), count("T-Tuple")], [120, 80, 1]);
    assert!(explained.contains("𝒟₁ ⋯ 𝒟₄₀"), "{explained}");
}

#[test]
fn every_letter_of_an_error_is_matched_with_its_unknown() {
    let shown = on("picoml", "explain", "fun f -> (f 1, f true)", &[]);
    assert!(shown.err.contains("`bool -> 'b`"), "{}", shown.err);
    assert!(shown.out.contains("In the derivation, `'a` is α₂, `'b` is α₃."), "{}", shown.out);
}

#[test]
fn a_page_does_not_tell_where_its_program_is_kept() {
    let folder = folder_with(&[("marking/one.pml", "1")]);
    let page = whytype_in(folder.path(), &["explain", "marking/one.pml", "--format", "html"], b"").ok();
    assert!(page.contains("<title>one.pml") && !page.contains("marking"));
}
