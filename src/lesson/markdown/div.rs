//! What a fenced div is: a callout as Quarto and others have them, something to hide, or just a group.

use pulldown_cmark::BlockQuoteKind;

use super::attributes::Attributes;
use crate::lesson::element::Kind;

const TONES: [(&str, BlockQuoteKind); 7] = [
    ("note", BlockQuoteKind::Note),
    ("tip", BlockQuoteKind::Tip),
    ("important", BlockQuoteKind::Important),
    ("warning", BlockQuoteKind::Warning),
    ("caution", BlockQuoteKind::Caution),
    ("info", BlockQuoteKind::Note),
    ("danger", BlockQuoteKind::Caution),
];

pub struct Div {
    pub kind: Kind,
    pub id: Option<String>,
    pub title: Option<String>,
}

impl Div {
    /// `typed` is attributes in braces, or a class and perhaps a title.
    pub fn read(typed: &str) -> Self {
        let attributes = Attributes::read(typed).unwrap_or_else(|| {
            let (class, title) = typed.split_once([' ', '[']).unwrap_or((typed, ""));
            let title = title.trim().trim_end_matches(']');
            let mut attributes = Attributes::read(title).unwrap_or_else(|| {
                let values = (!title.is_empty()).then(|| ("title".to_owned(), title.to_owned()));
                Attributes { values: values.into_iter().collect(), ..Attributes::default() }
            });
            attributes.classes.push(class.trim_matches(['{', '.', '}']).to_lowercase());
            attributes
        });
        let has = |wanted: &str| attributes.classes.iter().any(|class| class.trim_start_matches("callout-") == wanted);
        let kind = match (TONES.iter().find(|tone| has(tone.0)), attributes.value("collapse")) {
            _ if has("hidden") || has("content-hidden") => Kind::Hidden,
            (_, Some(collapse)) => Kind::Details { is_open: collapse == "false" },
            (Some(tone), _) => Kind::Callout(tone.1),
            _ if has("details") => Kind::Details { is_open: false },
            _ => Kind::Group,
        };
        Self { kind, title: attributes.value("title").map(str::to_owned), id: attributes.id }
    }
}

/// As a class, and with a capital as a title.
pub fn tone_name(tone: BlockQuoteKind) -> &'static str {
    TONES.iter().find(|known| known.1 == tone).map_or("", |known| known.0)
}
