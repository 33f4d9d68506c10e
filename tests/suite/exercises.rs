//! `--blank` and `--solution`. What a page accepts is tested in a browser.

use crate::support::{examples, folder_with, on, whytype, whytype_in};

fn text(program: &str, options: &[&str]) -> String {
    on("picoml", "explain", program, options).out
}

#[test]
fn a_sheet_and_its_key() {
    let show = |options| text("let f x = x in f 1", options);
    insta::assert_snapshot!([show(&["--blank", "all"][..]), show(&["--blank", "all", "--solution"])].join("\n"));
}

#[test]
fn each_kind_of_gap_leaves_the_other_kind_in_view() {
    let (rules, types) = (text("fun f -> f 1", &["--blank", "rules"]), text("fun f -> f 1", &["--blank", "types"]));
    assert!(rules.contains("int → α₂") && !rules.contains("T-") && !rules.contains("Eliminate"), "{rules}");
    assert!(types.contains("T-App") && types.contains("Eliminate"), "{types}");
    assert!(!types.contains("int") && !types.contains('α'), "{types}");
}

#[test]
fn no_sheet_names_a_rule_or_an_unknown() {
    for example in examples() {
        let sheet = whytype(&["explain", &example, "--blank", "all"]).out;
        let whole = whytype(&["explain", &example]).out;
        let after_bars =
            whole.split(['─', '┄']).skip(1).filter_map(|rest| rest.strip_prefix(' ')?.split_whitespace().next());
        let unknowns =
            whole.lines().flat_map(|line| line.split(" made by ").next().filter(|name| name.len() < line.len()));
        // Hyphens and digits tell these names from the words of a program.
        let telling = after_bars.chain(unknowns).filter(|name| name.contains(|c: char| c == '-' || c.is_numeric()));
        let shown: String = sheet.lines().filter(|line| !line.contains('│')).collect();
        assert!(shown.contains("[__"), "{example} has no gap");
        for name in telling {
            assert!(!shown.contains(name), "{example} gives away {name}:\n{sheet}");
        }
    }
}

#[test]
fn a_key_differs_from_its_sheet_only_within_the_gaps_and_by_its_verdict() {
    for example in examples() {
        let sheet = whytype(&["explain", &example, "--blank", "all"]).out;
        let key = whytype(&["explain", &example, "--blank", "all", "--solution"]).out;
        assert!(
            key.starts_with(sheet.lines().next().unwrap()) && key.lines().count() >= sheet.lines().count(),
            "{example}"
        );
        for (open, filled) in sheet.lines().zip(key.lines()) {
            let same = open.chars().zip(filled.chars()).all(|(open, filled)| open == '_' || open == filled);
            assert!(same && open.chars().count() == filled.chars().count(), "{example}:\n{open}\n{filled}");
        }
    }
}

#[test]
fn the_reasons_for_an_error_are_kept_for_the_key() {
    for (command, format) in [("latex", &[][..]), ("explain", &["--format", "html"])] {
        let shown = |options: &[&str]| {
            let out = on("picoml", command, "if 0 then 1 else 2", &[format, options].concat()).out;
            // A page ends with the rules to choose from.
            out.split("class=\"rules\"").next().unwrap().to_owned()
        };
        let sheet = shown(&["--blank", "rules"]);
        assert!(sheet.contains("the condition of") || sheet.contains("The condition of"), "{command}");
        assert!(!sheet.contains("T-If"), "{command}");
        assert!(shown(&["--blank", "rules", "--solution"]).contains("T-If"), "{command}");
    }
}

#[test]
fn equations_stay_and_their_trace_is_blanked() {
    let sheet = text("'a list = int list", &["--unify", "--blank", "all"]);
    assert!(sheet.contains("'a list ~ int list") && !sheet.contains('↦') && !sheet.contains("Decompose"), "{sheet}");
}

#[test]
fn what_would_give_the_answers_away_is_refused() {
    let refused = |command, options: &[&str], words| on("picoml", command, "1", options).assert_fails(2, words);
    refused("explain", &["--blank", "all", "--format", "json"], "JSON has no gaps");
    refused("explain", &["--blank", "all", "--format", "dot"], "DOT has no gaps");
    refused("step", &["--blank", "rules"], "the stepper has no gaps");
    refused("explain", &["--blank", "types", "--full"], "only with `--blank rules`");
    refused("latex", &["--solution"], "needs `--blank`");
}

#[test]
fn a_lesson_gives_a_sheet_or_a_key() {
    let folder =
        folder_with(&[("a.md", "# A\n\n```picoml explain blank=types\n1 < 2\n```\n\n```picoml explain\n3\n```\n")]);
    let notes = |options: &[&str]| whytype_in(folder.path(), &[&["latex", "a.md"], options].concat(), b"").ok();
    assert!(notes(&[]).contains("\\wtBlank{") && !notes(&[]).contains("bool"));
    assert!(notes(&["--solution"]).contains("bool"));
}
