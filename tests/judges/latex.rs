//! pdflatex compiles what `latex` and `rules` write, and nothing sticks out of the page.

use std::fs;
use std::process::Command;

use crate::support::{examples, folder_with, on, run, whytype};

const PREAMBLE: &str = "\\documentclass{article}\\usepackage[T1]{fontenc}\\usepackage{lmodern,amsmath,amssymb,ebproof}";

/// The text of the PDF.
#[track_caller]
fn compile(document: &str) -> String {
    let folder = folder_with(&[("a.tex", document)]);
    let ran = run(
        Command::new("pdflatex").args(["-halt-on-error", "-interaction=nonstopmode", "a.tex"]).current_dir(&folder),
        b"",
    );
    let log = String::from_utf8_lossy(&fs::read(folder.path().join("a.log")).unwrap()).into_owned();
    assert_eq!(ran.status, 0, "{log}");
    assert!(!log.contains("Overfull") && !log.contains("Missing character"), "{log}");
    run(Command::new("pdftotext").args(["-raw", "a.pdf", "-"]).current_dir(&folder), b"").ok()
}

#[test]
fn every_example_compiles_as_a_fragment_among_others() {
    for options in [&[][..], &["--eval"], &["--solved"], &["--full"], &["--depth", "2"]] {
        let fragments: String =
            examples().iter().map(|example| whytype(&[&["latex", example], options].concat()).out).collect();
        compile(&format!("{PREAMBLE}\n\\begin{{document}}\n{fragments}\n\\end{{document}}\n"));
    }
}

#[test]
fn an_article_compiles_alone_and_holds_tree_and_trace() {
    let text = compile(&on("picoml", "latex", "fun f -> fun x -> f (f x)", &["--as", "article"]).ok());
    assert!(["T-App", "Decompose", "fun x -> f (f x)"].iter().all(|words| text.contains(words)), "{text}");
}

#[test]
fn any_name_or_string_stays_text() {
    let program = r#"let naïve_x' = "_%#&\\{}~^$--<<`" in let 变量 = "π ☃" in naïve_x' (* \input{x} *)"#;
    let text = compile(&on("picoml", "latex", program, &["--as", "article"]).ok());
    assert!(
        [r#""_%#&\\{}~^$--<<`""#, "naïve_x'", "U+53D8", r"\input{x}"].iter().all(|words| text.contains(words)),
        "{text}"
    );
}

#[test]
fn large_trees_are_split_to_fit() {
    let tuple = format!("({})", (1..=12).map(|n| format!("{n} + 1")).collect::<Vec<_>>().join(", "));
    for program in [tuple, format!("1{}", " + 1".repeat(200)), format!("{}1", "fun x -> ".repeat(60))] {
        compile(&on("picoml", "latex", &program, &["--as", "article"]).ok());
    }
}

#[test]
fn the_rule_book_compiles() {
    assert!(compile(&whytype(&["rules", "picoml", "--format", "latex", "--as", "article"]).ok()).contains("T-Letrec"));
}
