//! People save the preamble, and make new fragments for years. So a fragment checks for what an old preamble may lack.

use std::collections::BTreeSet;

use askama::Template;
use rustc_hash::FxHashSet;

use crate::render::fill;
use crate::view::in_halves;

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
    let lines: Vec<&str> = body.split_inclusive('\n').collect();
    let mut names = BTreeSet::from_iter(in_halves(&lines, macros).into_iter().flatten());
    names.retain(|name| !ALWAYS.split(' ').any(|known| known == *name));
    if names.is_empty() { String::new() } else { fill(&Needs { names }) }
}

/// The macros and environments that the `lines` use, without their `wt`.
fn macros<'a>(lines: &[&'a str]) -> FxHashSet<&'a str> {
    let mut used = FxHashSet::default();
    for line in lines {
        for place in memchr::memchr_iter(b'w', line.as_bytes()) {
            let (before, rest) = line.split_at(place);
            if let Some(rest) = rest.strip_prefix("wt")
                && (before.ends_with('\\') || before.ends_with("\\begin{"))
            {
                used.insert(&rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()]);
            }
        }
    }
    used
}
