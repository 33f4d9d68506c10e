//! Reduction sequences, and the signs that a rule book may use.

use super::{compile, notes};
use crate::support::{folder_with, on, root, whytype_in};

const FACTORIAL: &str = r"(fix fact:int -> int. \n:int. if n < 2 then 1 else n * fact (n - 1)) 15";

#[test]
fn a_long_sequence_fits_a_page_a_column_and_slides() {
    let latex = |options: &[&str]| on("stlc", "latex", FACTORIAL, &[&["--eval"], options].concat()).ok();
    compile(&latex(&["--as", "article"])).assert_has(&["steps", "Step 30:", "1307674368000"]);
    compile(&notes("twocolumn", "ebproof", &latex(&["--width", "229.5pt", "--omit", "trees"])));
    compile(&latex(&["--as", "beamer", "--step", "1-6"])).assert_has(&["The reduction", "Step 6:"]);
}

#[test]
fn every_sign_can_be_a_constant_of_a_book() {
    let source = std::fs::read_to_string(root().join("src/derivation/signs.rs")).unwrap();
    let list = source.split('"').nth(1).unwrap();
    let signs: Vec<char> = list.chars().filter(|&sign| !sign.is_ascii() && !"′″‴₊".contains(sign)).collect();
    assert!(signs.len() > 350);
    let figures = signs.chunks(40).map(|signs| {
        let forms: Vec<_> = signs.iter().map(|sign| format!("\"{sign}\"")).collect();
        let rules: Vec<_> = signs.iter().map(|sign| format!("--- Sign\n{sign} ok\n")).collect();
        let book = format!(
            "```syntax\ne ::= {}\n```\n```judgment\ne ok\n```\n```rule\n{}```\n",
            forms.join(" | "),
            rules.join("\n")
        );
        whytype_in(folder_with(&[("signs.md", &book)]).path(), &["rules", "signs.md", "--format", "latex"], b"").ok()
    });
    let figures: String = figures.collect();
    assert!(!figures.contains("\\wtChar"));
    compile(&notes("", "ebproof", &figures));
}
