//! The gaps of a worksheet. A gap has the same size with and without its answer, so the key has the same layout.

use super::formula::{math, rule_name};
use super::paper::em;
use super::text::Typeset;
use crate::derivation::{Gap, Pattern};

/// Widths come in steps, so that they tell little.
const STEP: u32 = 1500;
const NARROWEST: u32 = 3000;
/// For each letter of a rule's name.
const LETTER: u32 = 570;

pub fn gap(gap: &Gap) -> Typeset {
    let (command, answer, width) = match gap.pattern {
        Pattern::Rule(name, letters) => ("wtBlankRule", rule_name(name), name_width(letters + 2)),
        _ => {
            let answer = math(&gap.answer);
            // Handwriting is half as wide again as print.
            let roomy = (answer.width.saturating_mul(3) / 2).next_multiple_of(STEP).max(NARROWEST);
            let width = gap.width.map_or(roomy, |width| width.max(answer.width));
            ("wtBlank", answer, width)
        }
    };
    let answer = if gap.is_filled { answer.latex.as_str() } else { "" };
    Typeset::new(format!("\\{command}{{{}}}{{{answer}}}", em(width)), width)
}

pub fn name_width(letters: usize) -> u32 {
    LETTER * letters as u32
}

/// The name of a rule, or the gap for it.
pub fn name_or_gap(name: &str, blank: Option<&Gap>) -> Typeset {
    blank.map_or_else(|| rule_name(name), gap)
}
