//! The view options and the splitter, seen through the text format.

use unicode_width::UnicodeWidthStr;

use crate::support::picoml::program;
use crate::support::{examples, on, whytype};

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
    assert!(top_level.contains("let f = true ▷") && !top_level.contains("let f = 1") && !top_level.contains("let g"));
    let local = explain(program, &["--name", "h"]);
    assert!(local.contains("⊢ \"s\" : string") && !local.contains("T-Let"));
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
        for (letter, follows) in [('𝒟', ":\n"), ('Γ', " = "), ('c', " = "), ('α', " made by")] {
            for number in numbers(&explained, letter) {
                assert!(explained.contains(&format!("{letter}{number}{follows}")), "{letter}{number} in\n{explained}");
            }
        }
    }
}

#[test]
fn splitting_loses_no_rule_and_repeats_none() {
    let explained = explain(&format!("({})", ["1 + 2 * 3"; 12].join(", ")), &[]);
    let count = |rule: &str| {
        explained.matches(&format!("─ {rule}")).count() + explained.matches(&format!("(by {rule})")).count()
    };
    assert_eq!([count("T-Const"), count("T-Binop"), count("T-Tuple")], [36, 24, 1]);
}
