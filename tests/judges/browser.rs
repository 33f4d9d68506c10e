//! Chromium and Firefox open the pages. The tests themselves are in `tests/browser`, and need `npm ci`.

use std::process::Command;

use crate::support::{root, run};

pub fn in_browser(script: &str) {
    for browser in ["chromium", "firefox-esr"] {
        let mut node = Command::new("node");
        node.arg(format!("tests/browser/{script}.test.js")).current_dir(root()).env("WHYTYPE_BROWSER", browser);
        let ran = run(node.env("WHYTYPE", env!("CARGO_BIN_EXE_whytype")), b"");
        assert_eq!(ran.status, 0, "in {browser}: {}{}", ran.out, ran.err);
    }
}

#[test]
fn every_page_of_the_bundled_site_is_sound() {
    in_browser("pages");
}

#[test]
fn an_explanation_steps_and_links() {
    in_browser("explanation");
}

#[test]
fn a_course_has_figures_search_and_themes() {
    in_browser("course");
}

#[test]
fn exercises_accept_right_answers_and_refuse_wrong_ones() {
    in_browser("exercise");
}

#[test]
fn a_step_of_a_reduction_opens_its_derivation() {
    in_browser("reduction");
}

#[test]
fn a_picture_needs_no_font_and_looks_the_same_everywhere() {
    in_browser("picture");
}
