//! A line of mathematics, code or prose as HTML, and an estimate of its width.

use std::borrow::Cow;

use askama::Template;

use super::gap::{Field, field_width};
use crate::derivation::{Gap, Line, Piece, Status, Style, Subscripted};
use crate::render::fill;
use crate::source::{columns, visible};
use crate::view::Measure;

/// In hundredths of an em. The widths are those of the embedded fonts, rounded up by kind. An error
/// makes a bar a little long or short until the script measures, and the gap between premises absorbs it.
pub const MEASURE: Measure = Measure {
    width: 5500,
    height: 16,
    gap: 160,
    piece: width,
    label: |name, status| 45 + 43 * name.len() as u32 + if status == Status::Failed { 90 } else { 0 },
};

fn width(piece: Piece<'_>) -> u32 {
    if let Some(gap) = piece.gap {
        return field_width(gap);
    }
    let symbol = |c: char| match c {
        ' ' => 33,
        ',' | '.' | ':' | ';' | '|' | '\'' | '′' => 27,
        '(' | ')' | '[' | ']' | '{' | '}' | '⟨' | '⟩' | 'i' | 'l' | 't' | 'f' | 'r' | 'j' => 35,
        '₀'..='₉' | 'ₐ'..='ₜ' => 38,
        'm' | 'w' | 'M' | 'W' | '…' | '⋯' | '𝒟' | '←'..='⇿' | '✗' => 96,
        '⟵'..='⟿' => 155,
        'A'..='Z' | '=' | '~' | '+' | '<' | '>' | '∀'..='⋿' => 76,
        _ => 56,
    };
    match piece.style {
        Style::Code | Style::Keyword | Style::Literal => 51 * columns(piece.text) as u32,
        _ => piece.text.chars().map(symbol).sum(),
    }
}

/// The tag of a run that is a gap. Its text is markup already.
const FIELD: &str = "input";

/// Markup for a line.
pub struct Formula {
    pub(super) runs: Vec<Run>,
}

/// Pieces that are set alike.
#[derive(Clone, Template, PartialEq, Eq, Hash)]
#[template(path = "html/run.html")]
pub(super) struct Run {
    /// Empty for text that needs no element of its own.
    tag: &'static str,
    text: String,
    /// One that the fonts have no characters for.
    subscript: String,
}

impl Formula {
    pub fn new(line: &Line) -> Self {
        Self::of(line.pieces())
    }

    pub(super) fn gap(gap: &Gap) -> Self {
        let field = Field { gap, hint: Self::new(&gap.hint).to_string() };
        Self { runs: vec![Run { tag: FIELD, text: fill(&field), subscript: String::new() }] }
    }

    pub(super) fn of<'l>(pieces: impl Iterator<Item = Piece<'l>>) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for piece in pieces {
            if let Some(gap) = piece.gap {
                runs.extend(Self::gap(gap).runs);
                continue;
            }
            let (tag, is_name) = (tag(piece), matches!(piece.style, Style::Name | Style::Unknown));
            let lettered =
                is_name.then(|| Subscripted::of(piece.text)).filter(|name| name.subscript().any(char::is_alphabetic));
            let (text, subscript): (Cow<'_, str>, String) = match (lettered, piece.style, piece.text) {
                (Some(name), ..) => {
                    ((visible(name.base).into_owned() + &"′".repeat(name.primes())).into(), name.subscript().collect())
                }
                (_, Style::Math, "~") => ("∼".into(), String::new()),
                (_, Style::Math, "▷") => ("⊳".into(), String::new()),
                (_, Style::Math, "◁") => ("⊲".into(), String::new()),
                _ => (visible(piece.text), String::new()),
            };
            match runs.last_mut() {
                Some(last) if last.tag == tag && !is_name && last.subscript.is_empty() => last.text.push_str(&text),
                _ => runs.push(Run { tag, text: text.into_owned(), subscript }),
            }
        }
        Self { runs }
    }
}

impl std::fmt::Display for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.runs.iter().try_for_each(|run| run.fmt(f))
    }
}

impl askama::filters::HtmlSafe for Formula {}

/// Formulas are most of a page's weight, so each style has an element of its own and no attribute.
/// The script knows unknowns and names by their text.
fn tag(piece: Piece<'_>) -> &'static str {
    match piece.style {
        Style::Keyword => "kbd",
        Style::Code => "code",
        Style::Literal => "samp",
        Style::Unknown => "u",
        Style::Name if piece.term.is_some() => "abbr",
        Style::Name | Style::Quantified => "var",
        Style::Type | Style::Math | Style::Word | Style::Prose | Style::RuleName => "",
    }
}
