//! What `latex` writes, as far as that can be told without TeX. The judges compile it.

use crate::support::{folder_with, on, whytype, whytype_in};

fn latex(program: &str, options: &[&str]) -> String {
    on("picoml", "latex", program, options).out
}

#[test]
fn bussproofs() {
    insta::assert_snapshot!(latex("1 + y", &["--package", "bussproofs"]));
}

#[test]
fn mathpartir() {
    insta::assert_snapshot!(latex("1 + y", &["--package", "mathpartir"]));
}

#[test]
fn slides() {
    let deck = latex("fun f -> f 1", &["--as", "beamer", "--at", "1:1"]);
    insta::assert_snapshot!(deck.split_once("\\begin{document}").unwrap().1);
}

#[test]
fn a_talk_takes_a_step_at_a_time_only_on_request() {
    let frames = |options: &[&str]| latex("fun f -> fun x -> f (f x)", options).matches("{Unification}").count();
    assert_eq!([frames(&["--as", "frames"]), frames(&["--as", "frames", "--every-step"])], [2, 4]);
    on("picoml", "latex", "1", &["--every-step"]).assert_fails(2, "is for slides");
}

#[test]
fn a_fragment_names_the_command_that_prints_its_preamble() {
    for package in ["ebproof", "bussproofs", "mathpartir"] {
        let fragment = latex("1", &["--package", package]);
        let command = fragment.lines().next().unwrap().split_once(": whytype ").unwrap().1;
        let preamble = whytype(&command.split(' ').collect::<Vec<_>>()).ok();
        assert!(preamble.contains(&format!("\\usepackage{{{package}}}")), "{preamble}");
        assert!(latex("1", &["--package", package, "--as", "article"]).contains(&preamble));
        assert!(!fragment.contains("newcommand") && !fragment.contains("usepackage"), "{fragment}");
    }
}

#[test]
fn each_part_can_be_left_out() {
    let parts = [
        ("source", "\\begin{wtSource}"),
        ("trees", "\\begin{prooftree}"),
        ("legend", "\\begin{wtWhere}"),
        ("unknowns", "made by"),
        ("unification", "\\begin{wtSteps}"),
        ("marks", "\\wtFailed"),
        ("verdict", "Type error"),
    ];
    for (omitted, _) in parts {
        let fragment = latex("fun f -> f 1 + true", &["--origins", "--omit", omitted]);
        for (part, sign) in parts {
            let is_gone = part == omitted || (omitted, part) == ("legend", "unknowns");
            assert_eq!(fragment.contains(sign), !is_gone, "{part} without {omitted}");
        }
    }
}

#[test]
fn each_line_of_the_source_is_listed_once_and_a_selection_lists_only_its_own() {
    let program = "(* first *)\nlet a = 1;;\n(* second *)\nlet b = 2;; let c = 3;;\n(* last *)";
    let numbers = |options: &[&str]| {
        let fragment = latex(program, &[options, &["--omit", "unification"]].concat());
        fragment.lines().filter_map(|line| line.trim().split_once(" & ")?.0.parse().ok()).collect::<Vec<u32>>()
    };
    assert_eq!(numbers(&[]), [1, 2, 3, 4, 5]);
    assert_eq!(numbers(&["--name", "b"]), [4]);
}

#[test]
fn an_unknown_looks_different_from_a_quantified_variable() {
    let fragment = on("v", "latex", "fn x => x", &[]).ok();
    assert!(fragment.contains("\\wtUnknown{X_1}") && fragment.contains("\\wtVariable{A}"), "{fragment}");
}

#[test]
fn the_verdict_gives_the_reasons_for_an_error_and_further_errors() {
    let reasons = latex("fun f -> (f 1, f true)", &["--omit", "source,trees,legend,unification"]);
    assert!(reasons.contains("  2. ") && reasons.contains("by \\wtRuleName{T-App})"), "{reasons}");
    let several = whytype(&["latex", "examples/flang/error_several.fl"]).out;
    assert!(several.contains("Also at 3:"), "{several}");
}

#[test]
fn output_grows_linearly() {
    for form in ["fragment", "beamer"] {
        let size = |length: usize| latex(&format!("1{}", " + 1".repeat(length)), &["--as", form]).len();
        assert!(size(1600) < size(400) * 9 / 2, "{form}");
    }
}

#[test]
fn a_lesson_becomes_notes() {
    let lesson =
        "# Γ & τ\n\nSee $x_1$ and `a_b`.\n\n```picoml explain at=1:1 file=programs/one.pml\n```\n\n![](one.png)\n";
    let folder = folder_with(&[("week/a.md", lesson), ("programs/one.pml", "1"), ("week/one.png", ""), ("out/x", "")]);
    whytype_in(folder.path(), &["latex", "week/a.md", "-o", "out/a.tex"], b"").ok();
    insta::assert_snapshot!(std::fs::read_to_string(folder.path().join("out/a.tex")).unwrap());
}

#[test]
fn a_fault_in_a_lesson_is_reported_with_its_line() {
    let nested = format!("{} deep", ">".repeat(5000));
    let table = [
        ("\n```picoml explain\n1 + true\n```", &[][..], 1),
        ("\n\n```picoml explain file=none.pml\n```", &[], 2),
        ("![](none.png)", &[], 2),
        ("\n$\\input{other}$", &[], 2),
        (&nested, &[], 2),
        ("text", &["--as", "beamer"], 2),
        ("text", &["--solved"], 2),
    ];
    let said = |(lesson, options, status): (&str, &[&str], _)| {
        let folder = folder_with(&[("a.md", lesson)]);
        let ran = whytype_in(folder.path(), &[&["latex", "a.md", "-o", "a.tex"], options].concat(), b"");
        assert!(!folder.path().join("a.tex").exists());
        ran.under(&format!("{lesson} {}", options.join(" ")), status)
    };
    insta::assert_snapshot!(table.map(said).concat());
}

#[test]
fn proofs_can_be_left_out_and_what_they_prove_stays() {
    let fragment = |options: &[&str]| whytype(&[&["latex", "examples/sail/division.sail"], options].concat()).ok();
    let proofs = |fragment: &str| {
        fragment
            .lines()
            .filter(|line| line.contains("\\infer") && line.contains("\\wtRule{") && line.contains("\\vDash"))
            .count()
    };
    let without = fragment(&["--omit", "proofs"]);
    assert!(proofs(&fragment(&[])) > 0 && proofs(&without) == 0 && without.contains("\\vDash"), "{without}");
}
