//! A gap as a field to type into, which carries what `templates/js/exercise.js` needs to check it.

use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};

use super::units::ems;
use crate::derivation::{Gap, Pattern};

/// In hundredths of an em. It fits the narrowest figure, so a gap is never cut. A longer answer scrolls within its field.
const WIDEST: u32 = 1700;

#[derive(Template)]
#[template(path = "html/gap.html")]
pub(super) struct Field<'a> {
    pub gap: &'a Gap,
    /// Markup.
    pub hint: String,
}

pub(super) fn field_width(gap: &Gap) -> u32 {
    match gap.pattern {
        Pattern::Rule(_, letters) => 43 * (letters as u32 + 2),
        _ => (55 * (gap.answer.columns() as u32 + 2)).next_multiple_of(170).clamp(340, WIDEST),
    }
}

impl Field<'_> {
    fn width(&self) -> u32 {
        field_width(self.gap)
    }

    fn is_rule(&self) -> bool {
        matches!(self.gap.pattern, Pattern::Rule(..))
    }

    /// Encoded, so that a look at the page's source does not spoil the exercise.
    fn key(&self) -> String {
        let Gap { answer, pattern, .. } = self.gap;
        let key = serde_json::json!({ "answer": answer, "pattern": pattern, "hint": self.hint });
        BASE64_STANDARD.encode(key.to_string())
    }
}
