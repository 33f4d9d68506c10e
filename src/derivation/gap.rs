//! A gap in an exercise: a piece of a line that the reader is to fill in.

use serde::Serialize;

use super::{Line, Piece};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub answer: Line,
    /// The ways in which the answer may be written.
    pub pattern: Pattern,
    pub hint: Line,
    /// Whether the answer is written into it, as in a key.
    pub is_filled: bool,
    /// In the format's unit, if it is one line of a gap that takes several.
    pub width: Option<u32>,
}

/// An answer with its structure, so that it can be recognised without a grammar of its language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", content = "of", rename_all = "lowercase")]
pub enum Pattern {
    /// The name of a rule, with the number of letters to leave room for.
    Rule(&'static str, usize),
    Text(String),
    /// It may have any name, but the same one in all gaps of a statement.
    Unknown(String),
    /// It may have any name within this gap.
    Bound(String),
    Sequence(Vec<Pattern>),
    /// Items with commas between them, in any order.
    Set(Vec<Pattern>),
    /// A term, which may stand in parentheses.
    Term(Box<Pattern>),
}

impl Gap {
    /// As plain text, equally wide with and without its answer. Widths come in steps, so that they tell little.
    pub fn text(&self) -> String {
        let length = self.answer.columns();
        let room = match (&self.pattern, self.width) {
            (&Pattern::Rule(_, room), _) => room,
            // A format that has no columns does not use this text.
            (_, Some(width @ ..100)) => length.max(width.saturating_sub(2) as usize),
            _ => length.next_multiple_of(6),
        };
        let spare = room.saturating_sub(length);
        if self.is_filled {
            format!("[{}{}{}]", " ".repeat(spare / 2), self.answer, " ".repeat(spare - spare / 2))
        } else {
            format!("[{}]", "_".repeat(room))
        }
    }

    pub(super) fn can_be_cut(&self) -> bool {
        self.answer.pieces().any(|piece| piece.is_space())
    }

    /// Gaps that each nearly fill a line of this `width`, with room to spare for a stretch of the answer.
    pub(super) fn cut(&self, width: u32, measure: &dyn Fn(Piece<'_>) -> u32) -> Vec<Gap> {
        let gap = |answer: Line| {
            let (pattern, hint) = (Pattern::Text(answer.to_string()), self.hint.clone());
            Gap { answer, pattern, hint, is_filled: self.is_filled, width: Some(width - width / 16) }
        };
        self.answer.clone().wrap(width - width / 4, measure).into_iter().map(gap).collect()
    }
}
