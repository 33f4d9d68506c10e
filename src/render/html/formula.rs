//! A line of mathematics, code or prose as HTML, and an estimate of its width.

use std::borrow::Cow;

use askama::Template;
use unicode_width::UnicodeWidthStr;

use crate::derivation::{Line, Piece, Status, Style, Subscripted};
use crate::source::visible;
use crate::view::{Measure, Scene};

/// In hundredths of an em. The browser picks the fonts, so widths are generous estimates. An error
/// makes a bar a little long or short, and the gap between premises absorbs it.
pub const MEASURE: Measure = Measure {
    width: 6000,
    height: 14,
    gap: 180,
    piece: width,
    label: |name, status| 45 + 47 * name.len() as u32 + if status == Status::Failed { 100 } else { 0 },
};

fn width(piece: Piece<'_>) -> u32 {
    let symbol = |c: char| match c {
        ' ' | ',' | '.' | ':' | ';' | '|' | '\'' | '′' => 30,
        '(' | ')' | '[' | ']' | '⟨' | '⟩' | 'i' | 'l' | 't' | 'f' | 'r' | 'j' => 39,
        '₀'..='₉' | 'ₐ'..='ₜ' => 42,
        '→' | '↦' | '⇒' | '…' | '⋯' | '𝒟' | 'm' | 'w' | '✗' => 95,
        '⊢' | '⊩' | '▷' | '▸' | '∪' | '∅' | '⇓' | '∀' | '⊗' | '=' | '~' | 'A'..='Z' | 'Γ' => 78,
        'α'..='ω' => 68,
        _ => 56,
    };
    match piece.style {
        Style::Code | Style::Keyword | Style::Literal => 54 * piece.text.width() as u32,
        _ => piece.text.chars().map(symbol).sum(),
    }
}

#[derive(Template)]
#[template(path = "html/formula.html")]
pub struct Formula {
    runs: Vec<Run>,
}

struct Run {
    /// Empty for text that needs no element of its own.
    class: &'static str,
    text: String,
    subscript: String,
    /// Where an unknown came from.
    title: Option<Line>,
}

impl Formula {
    pub fn new(line: &Line) -> Self {
        Self::within(line, None)
    }

    pub fn within(line: &Line, scene: Option<&Scene<'_>>) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for piece in line.pieces() {
            let class = class(piece.style);
            let (text, subscript): (Cow<'_, str>, String) = match piece.style {
                Style::Name | Style::Unknown => {
                    let name = Subscripted::of(piece.text);
                    ((name.base.to_owned() + &"′".repeat(name.primes)).into(), name.subscript)
                }
                Style::Math if piece.text == "~" => ("∼".into(), String::new()),
                _ => (visible(piece.text), String::new()),
            };
            match runs.last_mut() {
                Some(last) if last.class == class && !matches!(piece.style, Style::Name | Style::Unknown) => {
                    last.text.push_str(&text)
                }
                _ => {
                    let title =
                        piece.term.filter(|_| piece.style == Style::Unknown).and_then(|term| scene?.provenance(term));
                    runs.push(Run { class, text: text.into_owned(), subscript, title });
                }
            }
        }
        Self { runs }
    }
}

fn class(style: Style) -> &'static str {
    match style {
        Style::Keyword => "keyword",
        Style::Code => "code",
        Style::Literal => "literal",
        Style::Type => "type",
        Style::Unknown => "unknown",
        Style::Quantified => "quantified",
        Style::Name => "name",
        Style::Math | Style::Word | Style::Prose => "",
    }
}
