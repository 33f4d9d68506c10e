//! Any text as LaTeX that prints just that text, with its width.

use unicode_normalization::UnicodeNormalization;

use super::metrics::{Font, cyrillic};
use super::symbols::symbol;
use crate::derivation::Subscripted;
use crate::source::visible;

/// A character that the fonts lack is shown as its code point in a frame: this much, and more for each digit.
const FRAME: u32 = 290;
const FRAMED_DIGIT: u32 = 370;

/// LaTeX, and an upper bound on its width in hundredths of a point.
#[derive(Clone, Default)]
pub struct Typeset {
    pub latex: String,
    pub width: u32,
}

impl Typeset {
    pub fn new(latex: impl Into<String>, width: u32) -> Self {
        Self { latex: latex.into(), width }
    }

    /// As the argument of a macro that adds no width.
    pub fn within(self, name: &str) -> Self {
        Self { latex: ["\\", name, "{", &self.latex, "}"].concat(), ..self }
    }

    /// Adds what `write` does, as the argument of a macro that adds no width.
    pub fn add_within(&mut self, name: &str, write: impl FnOnce(&mut Self)) {
        self.latex.push('\\');
        self.latex.push_str(name);
        self.latex.push('{');
        write(self);
        self.latex.push('}');
    }

    pub fn push(&mut self, next: &Typeset) {
        self.add(&next.latex, next.width);
    }

    pub fn add(&mut self, latex: &str, width: u32) {
        // A letter would run into the name of a command.
        let ends_in_command = || self.latex.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\');
        if latex.starts_with(char::is_alphabetic) && self.latex.ends_with(char::is_alphabetic) && ends_in_command() {
            self.latex.push(' ');
        }
        self.latex.push_str(latex);
        self.width = self.width.saturating_add(width);
    }
}

/// Writes text in one font, stretch by stretch.
pub struct Pen {
    font: Font,
    last: Option<char>,
}

pub fn text(plain: &str, font: Font) -> Typeset {
    Pen::new(font).write(plain)
}

/// The width of digits or letters in a subscript.
pub fn subscript_width(subscript: &str) -> u32 {
    let width = |c: char| match c {
        '0'..='9' => 399,
        'a'..='z' => Font::Math.width(c) * 83 / 100,
        _ => 625,
    };
    50 + subscript.chars().map(width).sum::<u32>()
}

impl Pen {
    pub fn new(font: Font) -> Self {
        Self { font, last: None }
    }

    pub fn write(&mut self, plain: &str) -> Typeset {
        let mut written = Typeset::default();
        self.add_to(&mut written, plain);
        written
    }

    pub fn add_to(&mut self, written: &mut Typeset, plain: &str) {
        // pdflatex knows a letter with its accent, but no accent by itself.
        let composed = if plain.is_ascii() { visible(plain) } else { visible(plain).nfc().collect() };
        for c in composed.chars().map(|c| if c.is_whitespace() && c != '\u{a0}' { ' ' } else { c }) {
            // Doubled, these would become one glyph.
            if self.last == Some(c) && "-<>,'".contains(c) {
                written.latex.push_str("\\null");
            }
            let width = self.character(c, &mut written.latex);
            written.width = written.width.saturating_add(width);
            self.last = Some(c);
        }
    }

    /// Writes `c` and returns its width.
    fn character(&self, c: char, latex: &mut String) -> u32 {
        let is_code = self.font == Font::Typewriter;
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => latex.extend(['\\', c]),
            '\\' => latex.push_str("\\textbackslash{}"),
            '~' => latex.push_str("\\textasciitilde{}"),
            '^' => latex.push_str("\\textasciicircum{}"),
            '`' => latex.push_str("\\textasciigrave{}"),
            '"' => latex.push_str("\\textquotedbl{}"),
            '\'' if is_code || self.font == Font::Sans => latex.push_str("\\textquotesingle{}"),
            ' ' if is_code && self.last.is_none_or(|last| last == ' ') => latex.push('~'),
            '\u{a0}' => latex.push('~'),
            ' '..='~' => latex.push(c),
            _ if is_in_text_fonts(c) => latex.push(c),
            _ => {
                let foreign = beyond_text_fonts(c);
                latex.push_str(&foreign.latex);
                return foreign.width;
            }
        }
        self.font.width(c)
    }
}

/// Whether pdflatex knows the character by itself, given the T1 encoding.
fn is_in_text_fonts(c: char) -> bool {
    (matches!(c, '¡'..='ž' | 'Ș'..='ț') && !"\u{ad}¬±µ·×÷ĦħĲĳĸĿŀŉŦŧ".contains(c)) || "–—‘’‚“”„‹›†‡€".contains(c)
}

fn beyond_text_fonts(c: char) -> Typeset {
    let lowered = Subscripted::of(c.encode_utf8(&mut [0; 4])).subscript;
    let raised = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱ".chars().zip("0123456789ni".chars()).find(|pair| pair.0 == c);
    let code = format!("{:04X}", c as u32);
    if let Some(symbol) = symbol(c) {
        Typeset::new(format!("${}$", symbol.command), symbol.width)
    } else if !lowered.is_empty() {
        Typeset::new(format!("$_{lowered}$"), subscript_width(&lowered))
    } else if let Some((_, raised)) = raised {
        Typeset::new(format!("$^{raised}$"), subscript_width(&raised.to_string()))
    } else if let Some((slot, width)) = cyrillic(c) {
        Typeset::new(format!("\\wtCyrillic{{{code}}}{{{slot}}}"), width)
    } else {
        Typeset::new(format!("\\wtChar{{{code}}}"), FRAME + FRAMED_DIGIT * code.len() as u32)
    }
}
