//! A model in several files.

use crate::support::{Ran, folder_with, whytype_in};

const MAIN: &str =
    "default Order dec\n$include <prelude.sail>\n$include \"parts/types.sail\"\n$include \"parts/run.sail\"\n";
const TYPES: &str = "$ifndef TYPES\n$define TYPES\ninfix 5 +++\nval operator +++ : (int, int) -> nat\n\
                     val first : forall 'n, 'n > 0. bits('n) -> bit\nscattered union op\nval run : op -> nat\n$endif\n";
const RUN: &str =
    "$include \"../parts/./types.sail\"\nunion clause op = Add : int\nfunction clause run(Add(n)) = n +++ 1\n";

fn model(more: &[(&str, &str)], arguments: &[&str]) -> Ran {
    let files = [("model/main.sail", MAIN), ("model/parts/types.sail", TYPES), ("model/parts/run.sail", RUN)];
    let folder = folder_with(&[&files, more].concat());
    whytype_in(folder.path(), &[arguments, &["model/main.sail"]].concat(), b"")
}

#[test]
fn definitions_fixities_and_symbols_carry_over() {
    assert!(model(&[], &["check"]).ok().ends_with("run : op -> nat\n"));
}

#[test]
fn an_error_names_the_file_of_each_of_its_places() {
    let wrong = format!("{RUN}function first(v) = v[1]\n");
    let ran = model(&[("model/parts/run.sail", &wrong)], &["check"]);
    ran.assert_fails(1, "--> model/parts/run.sail:4:21");
    ran.assert_fails(1, "model/parts/types.sail:5:");
    model(&[("model/parts/run.sail", "\nlet x = \"open")], &["check"]).assert_fails(1, "model/parts/run.sail:2:9");
}

#[test]
fn a_definition_and_a_conditional_end_in_their_own_file() {
    let main = "$include \"a.sail\"\n1\n$endif";
    for (text, words) in [("let x =", "found the end of the input"), ("$ifndef A", "expected `$endif`")] {
        let balanced = if text.starts_with('$') { main } else { main.trim_end_matches("$endif") };
        let ran = model(&[("model/main.sail", balanced), ("model/a.sail", text)], &["check"]);
        ran.assert_fails(1, words);
        ran.assert_fails(1, "model/a.sail:1:");
    }
}

#[test]
fn a_file_is_read_each_time_and_only_where_its_branch_is_taken() {
    let with_main = |main: &str| model(&[("model/main.sail", main), ("model/e.sail", "enum e = {A}")], &["check"]);
    with_main("$include \"e.sail\"\n$include \"e.sail\"").assert_fails(1, "this file is included twice");
    with_main("$include \"absent.sail\"").assert_fails(1, "cannot include `absent.sail`");
    with_main("$ifdef NEVER\n$include \"absent.sail\"\n$endif").ok();
}

#[test]
fn endless_inclusion_is_a_limit() {
    model(&[("model/main.sail", "$include \"main.sail\"")], &["check"]).assert_fails(3, "100 levels");
    let texts =
        (0..60).map(|level| (format!("model/{level}.sail"), format!("$include \"{}.sail\"\n", level + 1).repeat(2)));
    let texts: Vec<_> = texts.collect();
    let mut files = Vec::from_iter(texts.iter().map(|(name, text)| (name.as_str(), text.as_str())));
    files.extend([("model/main.sail", "$include \"0.sail\""), ("model/60.sail", "")]);
    model(&files, &["check"]).assert_fails(3, "8 MB");
}

#[test]
fn an_included_file_that_is_too_large_is_a_limit() {
    model(&[("model/parts/run.sail", &" ".repeat(9 << 20))], &["check"]).assert_fails(3, "8 MB");
}

#[test]
fn every_format_names_the_file_and_counts_its_own_lines() {
    let shown = |arguments: &[&str]| model(&[], &[arguments, &["--name", "run.Add"]].concat()).ok();
    assert!(shown(&["explain"]).starts_with("model/parts/run.sail:\n3 │ function clause run(Add(n))"));
    let page = shown(&["explain", "--format", "html"]);
    assert!(
        page.contains("<b class=\"file\">model/parts/run.sail")
            && !page.contains("<b class=\"file\">model/parts/types.sail")
    );
    assert!(shown(&["latex"]).contains("run.sail"));
    let root = &model(&[], &["explain", "--format", "json"]).json()["nodes"][0];
    assert_eq!((root["file"].as_str(), root["line"].as_u64()), (Some("model/parts/run.sail"), Some(3)));
}
