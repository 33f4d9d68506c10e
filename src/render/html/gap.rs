//! A gap as a field to type into, which carries what `templates/js/exercise.js` needs to check it.

use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};

use super::formula::Formula;
use super::tree::ems;
use crate::derivation::{Gap, Pattern};

/// In hundredths of an em. It fits the narrowest figure, so a gap is never cut. A longer answer scrolls within its field.
const WIDEST: u32 = 1700;

#[derive(Template)]
#[template(path = "html/gap.html")]
pub(super) struct Field<'a> {
    gap: &'a Gap,
}

impl<'a> Field<'a> {
    pub fn new(gap: &'a Gap) -> Self {
        Self { gap }
    }

    pub fn width(&self) -> u32 {
        match self.gap.pattern {
            Pattern::Rule(_, letters) => 43 * (letters as u32 + 2),
            _ => (55 * (self.gap.answer.columns() as u32 + 2)).next_multiple_of(170).clamp(340, WIDEST),
        }
    }

    fn is_rule(&self) -> bool {
        matches!(self.gap.pattern, Pattern::Rule(..))
    }

    /// Encoded, so that a look at the page's source does not spoil the exercise.
    fn key(&self) -> String {
        let Gap { answer, pattern, hint, .. } = self.gap;
        let key = serde_json::json!({ "answer": answer, "pattern": pattern, "hint": Formula::new(hint).to_string() });
        BASE64_STANDARD.encode(key.to_string())
    }
}
