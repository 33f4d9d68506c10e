//! The gaps of a worksheet. A gap has the same size with and without its answer, so the key has the same layout.

use super::text::{Sink, Typeset, em};
use crate::derivation::{Gap, Pattern};

/// Widths come in steps, so that they tell little.
const STEP: u32 = 1500;
const NARROWEST: u32 = 3000;
/// For each letter of a rule's name.
const LETTER: u32 = 570;

/// Adds `gap`, whose `answer` is set already.
pub fn add_gap(set: &mut impl Sink, gap: &Gap, answer: &Typeset) {
    let (command, width) = if let Pattern::Rule(_, letters) = gap.pattern {
        ("wtBlankRule", name_width(letters + 2))
    } else {
        // Handwriting is half as wide again as print.
        let roomy = (answer.width.saturating_mul(3) / 2).next_multiple_of(STEP).max(NARROWEST);
        ("wtBlank", gap.width.map_or(roomy, |width| width.max(answer.width)))
    };
    let answer = if gap.is_filled { answer.latex.as_str() } else { "" };
    set.add(&format!("\\{command}{{{}}}{{{answer}}}", em(width)), width);
}

pub fn name_width(letters: usize) -> u32 {
    LETTER * letters as u32
}
