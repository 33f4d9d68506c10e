//! People save the preamble, and make new fragments for years. So a fragment checks for what an old preamble may lack.

use std::collections::BTreeSet;

use askama::Template;

use crate::render::fill;

/// The macros and environments of every preamble since the first, without their `wt`.
const ALWAYS: &str = "\
    And Answer Bar Blank BlankHeight BlankRule Break Cancel Caption Cell Char Close Code Comment Cyrillic Dashed \
    DashedBar Derivative Display Divider Dots Evals Example Failed Falling Fault Font Formula From Gap Heading Join \
    Keep Key Legend Lesson Level Line Mid More Name NoBar Note NoteAgain NoteLabel Open Part Picture Proof Remark \
    Rename Result Rising Row Rule RuleName Shade Sim Source Spread Stack Steps Struck Table Tag Text To Type Unknown \
    Variable Vdash Word";

#[derive(Template)]
#[template(path = "latex/needs.tex", syntax = "latex", escape = "none")]
struct Needs<'a> {
    names: BTreeSet<&'a str>,
}

/// The lines that stop with advice if the preamble is too old for `body`. There are none if any preamble will do.
pub fn check(body: &str) -> String {
    let used = ["\\wt", "\\begin{wt"].into_iter().flat_map(|start| body.split(start).skip(1));
    let mut names: BTreeSet<&str> =
        used.filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next()).collect();
    names.retain(|name| !ALWAYS.split(' ').any(|known| known == *name));
    if names.is_empty() { String::new() } else { fill(&Needs { names }) }
}
