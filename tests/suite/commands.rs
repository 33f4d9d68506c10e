//! The command line: inputs, outputs and exit statuses.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::{folder_with, on, whytype, whytype_in};

#[test]
fn check_prints_each_definition_and_the_last_expression() {
    assert_eq!(on("picoml", "check", "let a = 1;; let f x = x;; f a", &[]).ok(), "a : int\nf : 'a -> 'a\n- : int\n");
    assert_eq!(on("picoml", "check", "let a = 1", &[]).ok(), "a : int\n");
}

#[test]
fn check_json_has_one_line_for_each_file_that_can_be_read() {
    let folder = folder_with(&[("a.pml", "let a = 1"), ("B.PML", "let é = 1;;\n(é, é + \"x\")")]);
    let ran = whytype_in(folder.path(), &["check", "--json", "a.pml", "gone.pml", "B.PML"], b"");
    ran.assert_fails(2, "cannot read gone.pml: there is no such file");
    let lines: Vec<serde_json::Value> = ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let bindings = json!([{"name": "a", "type": "int"}]);
    assert_eq!(
        lines[0],
        json!({"file": "a.pml", "language": "picoml", "verdict": "ok", "type": "int", "bindings": bindings, "diagnostics": []})
    );
    assert_eq!((&lines[1]["verdict"], &lines[1]["type"]), (&json!("type-error"), &json!(null)));
    let place = ["line", "column", "end_line", "end_column", "rule"].map(|key| lines[1]["diagnostics"][0][key].clone());
    assert_eq!(place, [json!(2), json!(9), json!(2), json!(12), json!("T-Binop")]);
}

#[test]
fn run_prints_output_then_value() {
    assert_eq!(on("picoml", "run", "let _ = print \"hi\" in 6 * 7", &[]).ok(), "hi\n42\n");
    assert_eq!(on("picoml", "run", "6 * 7", &["--json"]).json()["value"], "42");
    assert_eq!(on("picoml", "run", "6 * 7", &["--fuel", "4"]).ok(), "42\n");
    on("picoml", "run", "6 * 7", &["--fuel", "3"]).assert_fails(3, "limit of 3 rule applications");
}

#[test]
fn diagnostics_underline_the_source() {
    let programs = ["let half n =\n\tif n then n / 2 else 0", "let a = 1\nlet b = 2", "(1 == 2)", "1 / 0"];
    let shown = programs
        .map(|program| on("picoml", "run", program, &[]))
        .map(|ran| format!("exit {}\n{}", ran.status, ran.err));
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn bad_usage_names_its_cause() {
    let folder = folder_with(&[
        ("a.txt", "1"),
        ("a.pml", "1"),
        ("binary.pml", "1\0\0\0\0\0\x01"),
        ("folder.pml/x", ""),
        ("a.md", ""),
    ]);
    let commands = [
        &["check", "a.txt"][..],
        &["explain", "a.md"],
        &["check", "a.pml/b.pml"],
        &["latex", "gone.md"],
        &["check", "-e", "1"],
        &["check", "-l", "cobol", "a.txt"],
        &["check", "folder.pml"],
        &["check", "binary.pml"],
        &["check", "a.pml", "--assume", "f : tree"],
        &["explain", "a.pml", "--name", "f"],
        &["explain", "a.pml", "--at", "9:1"],
        &["explain", "a.pml", "-o", "./a.pml"],
        &["explain", "a.pml", "-o", "no/where.txt"],
        &["latex", "a.pml", "--width", "wide"],
        &["rules", "picoml", "T-Nope"],
    ];
    let said = |arguments: &[&str]| whytype_in(folder.path(), arguments, b"").under(&arguments.join(" "), 2);
    insta::assert_snapshot!(commands.map(said).concat());
    assert_eq!(fs::read_to_string(folder.path().join("a.pml")).unwrap(), "1");
}

#[test]
fn the_output_replaces_nothing_that_a_lesson_reads() {
    let lesson = "```picoml explain file=a.pml\n```\n\n![plan](plan.svg)";
    let files = [("a.md", lesson), ("a.pml", "1"), ("plan.svg", "<svg/>"), ("plan.pdf", "%PDF")];
    let folder = folder_with(&files);
    for (file, text) in files {
        whytype_in(folder.path(), &["latex", "a.md", "-o", file], b"").assert_fails(2, "would destroy");
        assert_eq!(fs::read_to_string(folder.path().join(file)).unwrap(), text);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_output_does_not_replace_a_file_that_is_standard_input() {
    let folder = folder_with(&[("a.pml", "1")]);
    let path = folder.path().join("a.pml");
    let mut command = Command::new(env!("CARGO_BIN_EXE_whytype"));
    command.args(["explain", "-l", "picoml", "-", "-o"]).arg(&path).stdin(fs::File::open(&path).unwrap());
    assert_eq!(command.output().unwrap().status.code(), Some(2));
    assert_eq!(fs::read_to_string(path).unwrap(), "1");
}

#[test]
fn an_ill_typed_program_still_gets_its_explanation() {
    let folder = folder_with(&[("a.pml", "1 + true"), ("out", "old")]);
    for command in [&["explain"][..], &["explain", "--format", "html"], &["explain", "--format", "dot"], &["latex"]] {
        whytype_in(folder.path(), &[command, &["a.pml", "-o", "out"]].concat(), b"").assert_fails(1, "type error");
        assert!(fs::read_to_string(folder.path().join("out")).unwrap().contains("T-Binop"));
    }
}

#[test]
fn a_file_from_windows_gives_the_same_result_and_places() {
    let text = "let a = \"é\";;\n  a + 1";
    let utf16: Vec<u8> =
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let checked =
        |bytes: &[u8]| whytype_in(crate::support::root(), &["check", "--json", "-l", "picoml", "-"], bytes).json();
    assert_eq!(checked(&utf16), checked(text.as_bytes()));
    assert_eq!(checked(&utf16)["diagnostics"][0]["column"], 3);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let program = format!("1{}", " + 1".repeat(2000));
    let mut command = Command::new(env!("CARGO_BIN_EXE_whytype"));
    command.args(["explain", "-l", "picoml", "-e", &program]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn rules_prints_one_rule_or_the_book() {
    insta::assert_snapshot!(whytype(&["rules", "picoml", "t-let"]).ok());
    let book = whytype(&["rules", "picoml"]).ok();
    assert!(
        book.contains("Max Kopinsky")
            && book.contains("Eliminate")
            && book.lines().all(|line| line.chars().count() <= 80)
    );
    assert!(whytype(&["rules", "picoml", "--format", "html"]).ok().contains("id=\"P-Tuple\""));
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let (help, completions) = (whytype(&["--help"]).ok(), whytype(&["completions", "bash"]).ok());
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.contains(&"check") && commands.contains(&"completions"));
    for command in commands.into_iter().filter(|&command| !["", "help"].contains(&command)) {
        let help = whytype(&[command, "--help"]).ok();
        assert!(help.split_once("Example").unwrap().1.contains(&format!("whytype {command}")), "{help}");
        assert!(completions.contains(&format!("whytype,{command})")), "{command}");
    }
    assert!(completions.contains("picoml simplescala v flang sail"), "the languages are completed too");
}

#[test]
fn an_empty_file_is_named_and_an_extension_may_be_in_capitals() {
    let folder = folder_with(&[("A.PML", "1"), ("a.pml", ""), ("a.simplescala", ""), ("a.v", ""), ("a.fl", "")]);
    assert_eq!(whytype_in(folder.path(), &["check", "A.PML"], b"").ok(), "- : int\n");
    for file in ["a.pml", "a.simplescala", "a.v", "a.fl"] {
        whytype_in(folder.path(), &["check", file], b"").assert_fails(1, "the program is empty");
    }
}
