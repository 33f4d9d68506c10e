//! The preamble is a guest in documents that have fonts, packages and lists of their own.

use std::fs;
use std::process::Command;

use super::{PACKAGES, Pdf, compile, compile_in, latex};
use crate::support::{folder_with, run, whytype};

/// As the first release wrote them.
const FIRST_PREAMBLE: &str = include_str!("saved/preamble.tex");
const FIRST_FRAGMENT: &str = include_str!("saved/fragment.tex");

const PROGRAM: &str = "let twice f x = f (f x) in twice (fun n -> n - 1)";

fn preamble(package: &str) -> String {
    whytype(&["latex", "--preamble", "--package", package]).ok()
}

fn document(class: &str, preamble: &str, body: &str) -> String {
    format!("\\documentclass{{{class}}}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n")
}

fn fonts(pdf: &Pdf) -> Vec<String> {
    let listed = pdf.poppler("pdffonts", &["a.pdf"]);
    listed.lines().filter_map(|line| Some(line.split_once('+')?.1.split(' ').next()?.to_owned())).collect()
}

/// The messages of TeX's errors, when it goes on after each.
fn errors(document: &str, fragment: &str) -> Vec<String> {
    let folder = folder_with(&[("a.tex", document), ("fragment.tex", fragment)]);
    run(Command::new("pdflatex").args(["-interaction=batchmode", "a.tex"]).current_dir(&folder), b"");
    let log = String::from_utf8_lossy(&fs::read(folder.path().join("a.log")).unwrap()).into_owned();
    log.split("\n! ").skip(1).map(|rest| rest.split("\n\n").next().unwrap().replace('\n', "")).collect()
}

#[test]
fn a_document_keeps_its_fonts() {
    let own = "Mine is \\textsf{here} and \\texttt{there}: $f(x) = \\alpha$.";
    for (class, packages) in [("article", ""), ("article", "\\usepackage{palatino}"), ("IEEEtran", "")] {
        let with = compile(&document(class, &format!("{packages}{}", preamble("ebproof")), own));
        assert_eq!(fonts(&with), fonts(&compile(&document(class, packages, own))), "{class} {packages}");
    }
}

#[test]
fn the_preamble_works_before_and_after_other_packages() {
    let hosts = [
        ("pdflatex", "\\usepackage{mathpazo}"),
        ("pdflatex", "\\usepackage{txfonts}"),
        ("pdflatex", "\\usepackage{semantic}"),
        (
            "pdflatex",
            "\\usepackage[dvipsnames,table]{xcolor}\\usepackage[final]{graphicx}\\colorlet{wtUnknown}{Maroon}",
        ),
        ("xelatex", "\\usepackage{unicode-math}\\setmathfont{latinmodern-math.otf}"),
        ("lualatex", "\\usepackage{unicode-math}\\setmathfont{latinmodern-math.otf}"),
    ];
    let (ours, body) = (preamble("ebproof"), format!("Mine: $f(x) = 789$.\n{}", latex(PROGRAM, &[])));
    for (engine, theirs) in hosts {
        for both in [format!("{theirs}\n{ours}"), format!("{ours}{theirs}")] {
            compile_in(folder_with(&[]), engine, &document("article", &both, &body)).assert_has(&["789", "twice", "⊢"]);
        }
    }
    compile(&document("article", &(ours + "\\colorlet{wtFailed}{wtUnknown}\\graphicspath{{here/}}"), &body));
}

#[test]
fn an_items_number_is_beside_the_first_line_of_its_fragment() {
    let wide = format!("(* {} *)\n1", "wide ".repeat(30));
    for (class, list, item) in [("article", "enumerate", "\\item"), ("exam", "questions", "\\question[5]")] {
        for (program, first) in [(PROGRAM, "let"), (&wide, "(*")] {
            let body = format!("\\begin{{{list}}}{item} {}\\end{{{list}}}", latex(program, &[]));
            let words = compile(&document(class, &preamble("ebproof"), &body)).pages().remove(0);
            let word = |text: &str| words.iter().find(|word| word.text == text).unwrap();
            assert!((word("1.").bottom - word(first).bottom).abs() < 2.0, "{class}: {words:?}");
            assert!(word(if class == "exam" { "points)" } else { "1." }).right < word("1").left);
        }
    }
}

#[test]
fn the_wrong_package_is_one_error_that_names_the_option() {
    let assert_one = |preamble: &str, fragment: &str, package: &str| {
        let errors = errors(&document("article", preamble, "\\input{fragment}\\input{fragment}"), fragment);
        assert!(errors.len() == 1 && errors[0].contains(&format!("--package {package}")), "{errors:?}");
    };
    for (index, package) in PACKAGES.into_iter().enumerate() {
        for other in [1, 2].map(|step| PACKAGES[(index + step) % 3]) {
            assert_one(&preamble(other), &latex(PROGRAM, &["--package", package]), package);
        }
    }
    let (ours, theirs) = (preamble("ebproof"), "\\usepackage{bussproofs}\n");
    assert_one(&format!("{theirs}{ours}"), "", "bussproofs");
    assert_one(&format!("{ours}{theirs}"), "", "bussproofs");
}

#[test]
fn what_was_saved_with_the_first_release_still_serves() {
    compile(&document("article", &preamble("ebproof"), FIRST_FRAGMENT)).assert_has(&["T-App", "Eliminate", "answer"]);
    let course = folder_with(&[("a.md", "> [!NOTE]\n> New since."), ("b.md", "Nothing *new*.")]);
    let with_first_preamble = |lesson: &str| {
        let fragment = whytype(&["latex", course.path().join(lesson).to_str().unwrap()]).ok();
        errors(&document("article", FIRST_PREAMBLE, "\\input{fragment}"), &fragment)
    };
    assert_eq!(with_first_preamble("b.md"), [""; 0]);
    let errors = with_first_preamble("a.md");
    assert!(errors.len() == 1 && errors[0].contains("rerun `whytype latex --preamble'"), "{errors:?}");
}
