//! Whatever a program holds stays text, and a course can change the notation.

use super::{PACKAGES, compile, compile_in, latex, notes};
use crate::support::folder_with;

const PROGRAM: &str = r#"let naïve_x' = "_%#&\\{}~^$--<<`" in let 变量 = "π ☃ тип" in naïve_x' (* \input{x} *)"#;
const PHRASES: [&str; 5] = [r#""_%#&\\{}~^$--<<`""#, "naïve_x'", "变量", "тип", r"\input{x}"];

#[test]
fn any_name_or_string_stays_text() {
    for package in PACKAGES {
        for form in ["article", "beamer"] {
            compile(&latex(PROGRAM, &["--as", form, "--package", package])).assert_has(&PHRASES);
        }
    }
}

#[test]
fn lualatex_compiles_too() {
    for (package, form) in PACKAGES.into_iter().zip(["beamer", "figure", "article"]) {
        let document = latex(PROGRAM, &["--as", form, "--package", package]);
        compile_in(folder_with(&[]), "lualatex", &document).assert_has(&PHRASES);
    }
}

/// The listing fills its lines to the brim, so this also holds the width of each character against TeX's.
#[test]
fn every_letter_and_symbol_compiles_and_is_no_wider_than_estimated() {
    let ranges = ['\u{1}'..='\u{24f}', '\u{370}'..='\u{45f}', '\u{2010}'..='\u{27ff}', '𝒜'..='𝒫', '😀'..='😃'];
    let characters = ranges.into_iter().flatten().filter(|c| !"*\r\n".contains(*c));
    let lines: Vec<String> = characters.map(|c| c.to_string().repeat(if c < '\u{2300}' { 26 } else { 8 })).collect();
    compile(&latex(&format!("(* {} *) 1", lines.join("\n")), &["--as", "article", "--width", "150pt"]));
}

#[test]
fn a_course_redefines_notation_and_rule_names() {
    let own = "\\renewcommand{\\wtTo}{\\mathrel{\\mathrm{TO}}}\\wtRename{T-Fun}{Abs}\n";
    let omitted = ["--omit", "source"];
    let text = compile(&notes("", "ebproof", &(own.to_owned() + &latex("fun f -> f 1", &omitted)))).text();
    assert!(text.contains("Abs") && text.contains("TO") && text.contains("T-App"), "{text}");
    assert!(!text.contains("T-Fun") && !text.contains("int →"), "{text}");
}
