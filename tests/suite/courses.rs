//! What of a course is published, and where.

use std::fs;
use std::path::Path;

use crate::site::{build, page};
use crate::support::{files_under, folder_with, whytype_in};

/// The files of the site that are made from those of the course.
fn published(folder: &Path) -> Vec<String> {
    let top = folder.join("public");
    let paths =
        files_under(&top).into_iter().map(|path| path.strip_prefix(&top).unwrap().to_string_lossy().replace('\\', "/"));
    let always = [".", "fonts/", "rules/", "script.js", "style.css", "search.html", "index.html", "examples.html"];
    paths.filter(|path| !always.iter().any(|start| path.starts_with(start))).collect()
}

#[test]
fn drafts_and_excluded_and_underscored_files_are_left_out_and_named() {
    let folder = folder_with(&[
        ("site.toml", "exclude = ['Solutions/', '*.key.md', 'week/**/marks.*', 'gone']"),
        ("a.md", "[1](_hint.md) [2](draft.md) [3](solutions/a.pdf) ![4](_pictures/a.png)"),
        ("_hint.md", "[more](_more/b.html)"),
        ("_more/b.md", "Linked."),
        ("_more/c.md", "SECRET [d](../_d.md)"),
        ("_d.md", "SECRET"),
        ("_pictures/a.png", ""),
        ("draft.md", "---\nDraft: Yes\n---\nSECRET $\\broken$ [e](e.txt)\n```picoml explain file=exam.pml\n```"),
        ("toml.md", "<!-- Mine. -->\n+++\ndraft = true\n+++\nSECRET"),
        ("e.txt", "SECRET"),
        ("exam.pml", "\"SECRET\""),
        ("solutions/a.pdf", "SECRET"),
        ("solutions/a.pml", "\"SECRET\""),
        ("week/a.key.md", "SECRET"),
        ("week/1/marks.md", "SECRET"),
    ]);
    let built = build(folder.path());
    assert_eq!(published(folder.path()), ["_hint.html", "_more/b.html", "_pictures/a.png", "a.html"]);
    for file in files_under(&folder.path().join("public")) {
        assert!(!String::from_utf8_lossy(&fs::read(&file).unwrap()).contains("SECRET"), "{file:?}");
    }
    let notes = whytype_in(folder.path(), &["latex", "."], b"");
    assert!(notes.out.contains("Linked.") && !notes.out.contains("SECRET") && notes.err.contains("draft.md, toml.md"));
    let said = built.out.lines().filter(|line| line.starts_with("Left out")).chain(built.err.lines());
    insta::assert_snapshot!(said.collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_lesson_that_becomes_a_draft_is_taken_off_the_site() {
    let folder = folder_with(&[("a.md", "A"), ("b.md", "```picoml explain\n1\n```")]);
    build(folder.path()).ok();
    fs::write(folder.path().join("b.md"), "---\ndraft: true\n---").unwrap();
    build(folder.path()).ok();
    assert_eq!(published(folder.path()), ["a.html"]);
}

#[test]
fn a_block_cannot_show_an_excluded_file() {
    let files = [("site.toml", "exclude = ['q.pml']"), ("q.pml", "1"), ("a.md", "```picoml explain file=q.pml\n```")];
    for command in ["site", "latex"] {
        whytype_in(folder_with(&files).path(), &[command, "."], b"")
            .assert_fails(2, "a.md:1: this would publish q.pml");
    }
}

#[test]
fn nothing_leads_to_the_answer_of_an_exercise() {
    let block = |options: &str| format!("```picoml explain {options}\n```\n");
    let lesson = ["blank=types file=asked.pml", "blank=rules file=shown.pml", "file=shown.pml"].map(block).concat();
    let folder = folder_with(&[("a.md", &lesson), ("asked.pml", "not true"), ("shown.pml", "1")]);
    assert!(build(folder.path()).ok().contains("would answer an exercise): asked.pml"));
    assert!(!published(folder.path()).contains(&"asked.pml.html".to_owned()));
    assert!(
        !page(folder.path(), "search.html").contains("asked.pml")
            && page(folder.path(), "examples.html").contains("shown")
    );

    fs::write(folder.path().join("b.md"), "[The answer](asked.pml)").unwrap();
    assert!(build(folder.path()).err.contains("asked.pml: a lesson links to this program"));
    assert!(page(folder.path(), "asked.pml.html").contains("T-Const"));
}

#[test]
fn a_readme_is_the_front_page_unless_there_is_an_index() {
    let readme = "# Welcome\n\n```picoml explain\n1\n```";
    let folder = folder_with(&[("README.md", readme), ("w/README.md", "[up](../README.md#welcome) [here](../w)")]);
    build(folder.path()).ok();
    assert_eq!(published(folder.path()), ["README/figure-1.html", "README.html", "w/README.html"]);
    assert!(["index.html", "README.html"].iter().all(|path| page(folder.path(), path).contains(">Welcome</h1>")));
    assert!(
        page(folder.path(), "w/README.html").contains("\"../index.html#welcome\">up</a> <a href=\"../w/README.html\"")
    );
    fs::write(folder.path().join("index.md"), "# Index").unwrap();
    build(folder.path()).ok();
    assert!(page(folder.path(), "index.html").contains("<a href=\"README.html\">Welcome"));
}

#[test]
fn a_file_that_only_looks_like_a_program_is_an_ordinary_file() {
    let coq = "Require Import List.\nLemma easy : True.\n";
    let folder = folder_with(&[("a.md", "[proof](a.v)"), ("a.v", coq), ("b.v", "let x = in"), ("c.fl", "\0\x01\x02")]);
    let built = build(folder.path());
    assert!(built.err.contains("warning: a.v: this is Coq, not V") && built.err.contains("c.fl: this is binary data"));
    assert_eq!(published(folder.path()), ["a.html", "a.v", "b.v.html"]);
}

#[test]
fn a_program_includes_files_of_the_course_alone() {
    let main = "type width : Int = 8\n$include \"parts/zero.sail\"\n";
    let part = "let zero : int(width) = 8\n";
    let lesson = "```sail explain file=model/main.sail\n```";
    let folder = folder_with(&[("c/a.md", lesson), ("c/model/main.sail", main), ("c/model/parts/zero.sail", part)]);
    let course = folder.path().join("c");
    build(&course).ok();
    assert_eq!(published(&course), ["a/figure-1.html", "a.html", "model/main.sail.html"]);
    assert!(page(&course, "model/main.sail.html").contains("zero"));
    for notes in [".", "a.md"] {
        assert!(whytype_in(&course, &["latex", notes], b"").ok().contains("int(width)"));
    }
    whytype_in(&course, &["check", "model/main.sail", "-o", "model/parts/zero.sail"], b"")
        .assert_fails(2, "would destroy");

    fs::write(folder.path().join("outside.sail"), part).unwrap();
    fs::write(course.join("model/main.sail"), main.replace("parts/zero", "../../outside")).unwrap();
    assert!(build(&course).err.contains("outside the course"));
    whytype_in(&course, &["check", "model/main.sail"], b"").ok();
}

#[test]
fn quartos_files_are_lessons_only_in_a_course_written_for_it() {
    let folder = folder_with(&[("README.md", "[one](one.qmd)"), ("one.qmd", "# One"), ("exam.qmd", "# Exam")]);
    build(folder.path()).ok();
    assert_eq!(published(folder.path()), ["README.html", "exam.html", "one.html"]);
    fs::write(folder.path().join("a.md"), "").unwrap();
    build(folder.path()).ok();
    assert_eq!(published(folder.path()), ["README.html", "a.html", "one.qmd"]);
}

#[test]
fn an_ocaml_file_is_a_program_only_if_a_figure_shows_it() {
    let lesson = "[start](start.ml)\n\n```ocaml explain file=shown.ml\n```";
    let folder = folder_with(&[
        ("a.md", lesson),
        ("start.ml", "let a = 1"),
        ("shown.ml", "let b = 2"),
        ("solution.ml", "let c = 3"),
    ]);
    build(folder.path()).ok();
    assert_eq!(published(folder.path()), ["a/figure-1.html", "a.html", "shown.ml.html", "start.ml"]);
}

#[test]
fn settings_give_the_language_and_are_checked() {
    let folder = folder_with(&[("site.toml", "lang = 'de-CH'"), ("a.md", "")]);
    build(folder.path()).ok();
    assert!(page(folder.path(), "a.html").contains("<html lang=\"de-CH\">"));
    let faulty = [
        "titel = 'x'",
        "format = 99\nnew = 1",
        "lang = 'German'",
        "exclude = ['a**']",
        "macros.t = \"\\tau\"",
        "macros.t = \"\\mathsf{t}\"",
        "macros = '\\usepackage{a}'",
        "[macros]\nexclude = ['a.md']",
    ];
    let said = |settings| build(folder_with(&[("site.toml", settings), ("a.md", "")]).path()).under(settings, 2);
    insta::assert_snapshot!(faulty.map(said).concat());
}

#[test]
fn a_site_suits_other_systems_and_hosts() {
    let folder = folder_with(&[("a.md", "[é](caf\u{e9}.md)"), ("cafe\u{301}.md", "")]);
    build(folder.path()).ok();
    assert_eq!(page(folder.path(), ".nojekyll"), "");
    let folder = folder_with(&[("Examples.md", ""), ("a.pml", "1"), ("public/.nojekyll", "mine")]);
    let built = build(folder.path());
    assert!(built.err.contains("Examples.html and examples.html differ only in case"), "{}", built.err);
    assert_eq!(page(folder.path(), ".nojekyll"), "mine");
}
