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

/// Takes LaTeX with its width. Most formulas are measured several times before they are written once, and a sink that
/// only measures costs a fraction.
pub trait Sink {
    /// Adds LaTeX just as it is.
    fn write(&mut self, latex: &str);

    fn write_char(&mut self, c: char);

    fn write_chars(&mut self, characters: impl Iterator<Item = char>);

    fn widen(&mut self, width: u32);

    fn add(&mut self, latex: &str, width: u32);

    /// Adds what `write` does, as the argument of a macro that adds no width.
    #[inline]
    fn add_within(&mut self, name: &str, write: impl FnOnce(&mut Self)) {
        self.write_char('\\');
        self.write(name);
        self.write_char('{');
        write(self);
        self.write_char('}');
    }
}

impl Typeset {
    pub fn new(latex: impl Into<String>, width: u32) -> Self {
        Self { latex: latex.into(), width }
    }

    /// What `write` adds to nothing. It is likely to take so many `bytes`.
    pub fn written(bytes: usize, write: impl FnOnce(&mut Self)) -> Self {
        let mut written = Self::new(String::with_capacity(bytes), 0);
        write(&mut written);
        written
    }

    /// As the argument of a macro that adds no width.
    pub fn within(self, name: &str) -> Self {
        Self::written(0, |set| set.add_within(name, |set| set.push(&self)))
    }

    pub fn push(&mut self, next: &Typeset) {
        self.add(&next.latex, next.width);
    }
}

impl Sink for Typeset {
    #[inline]
    fn write(&mut self, latex: &str) {
        self.latex.push_str(latex);
    }

    #[inline]
    fn write_char(&mut self, c: char) {
        self.latex.push(c);
    }

    #[inline]
    fn write_chars(&mut self, characters: impl Iterator<Item = char>) {
        characters.for_each(|c| self.latex.push(c));
    }

    #[inline]
    fn widen(&mut self, width: u32) {
        self.width = self.width.saturating_add(width);
    }

    #[inline]
    fn add(&mut self, latex: &str, width: u32) {
        // A letter would run into the name of a command.
        let ends_in_command = || {
            let before = self.latex.trim_end_matches(|c: char| c.is_ascii_alphabetic());
            before.len() < self.latex.len() && before.ends_with('\\')
        };
        if latex.starts_with(char::is_alphabetic) && ends_in_command() {
            self.latex.push(' ');
        }
        self.write(latex);
        self.widen(width);
    }
}

/// The sink that keeps only the width.
pub struct Width(u32);

impl Width {
    #[inline]
    pub fn of(write: impl FnOnce(&mut Self)) -> u32 {
        let mut width = Self(0);
        write(&mut width);
        width.0
    }
}

impl Sink for Width {
    fn write(&mut self, _: &str) {}

    fn write_char(&mut self, _: char) {}

    fn write_chars(&mut self, _: impl Iterator<Item = char>) {}

    #[inline]
    fn widen(&mut self, width: u32) {
        self.0 = self.0.saturating_add(width);
    }

    #[inline]
    fn add(&mut self, _: &str, width: u32) {
        self.widen(width);
    }
}

/// Writes text in one font, stretch by stretch.
pub struct Pen {
    font: Font,
    last: Option<char>,
}

pub fn text(plain: &str, font: Font) -> Typeset {
    Typeset::written(plain.len(), |set| Pen::new(font).add_to(set, plain))
}

/// The width of digits or letters in a subscript.
pub fn subscript_width(subscript: impl Iterator<Item = char>) -> u32 {
    let width = |c: char| match c {
        '0'..='9' => 399,
        'a'..='z' => Font::Math.width(c) * 83 / 100,
        _ => 625,
    };
    50 + subscript.map(width).sum::<u32>()
}

impl Pen {
    pub fn new(font: Font) -> Self {
        Self { font, last: None }
    }

    pub fn add_to(&mut self, set: &mut impl Sink, plain: &str) {
        if plain.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            set.write(plain);
            plain.bytes().for_each(|byte| set.widen(self.font.ascii_width(byte)));
            self.last = plain.bytes().last().map(char::from).or(self.last);
        } else if plain.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            plain.chars().for_each(|c| self.add_character(set, c));
        } else {
            // pdflatex knows a letter with its accent, but no accent by itself.
            for c in visible(plain).nfc() {
                self.add_character(set, if c.is_whitespace() && c != '\u{a0}' { ' ' } else { c });
            }
        }
    }

    fn add_character(&mut self, set: &mut impl Sink, c: char) {
        let (is_code, last) = (self.font == Font::Typewriter, self.last.replace(c));
        // Doubled, these would become one glyph.
        if last == Some(c) && matches!(c, '-' | '<' | '>' | ',' | '\'') {
            set.write("\\null");
        }
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => {
                set.write_char('\\');
                set.write_char(c);
            }
            '\\' => set.write("\\textbackslash{}"),
            '~' => set.write("\\textasciitilde{}"),
            '^' => set.write("\\textasciicircum{}"),
            '`' => set.write("\\textasciigrave{}"),
            '"' => set.write("\\textquotedbl{}"),
            '\'' if is_code || self.font == Font::Sans => set.write("\\textquotesingle{}"),
            ' ' if is_code && last.is_none_or(|last| last == ' ') => set.write_char('~'),
            '\u{a0}' => set.write_char('~'),
            ' '..='~' => set.write_char(c),
            _ if is_in_text_fonts(c) => set.write_char(c),
            _ => {
                let foreign = beyond_text_fonts(c);
                set.write(&foreign.latex);
                return set.widen(foreign.width);
            }
        }
        set.widen(self.font.width(c));
    }
}

/// Whether pdflatex knows the character by itself, given the T1 encoding.
fn is_in_text_fonts(c: char) -> bool {
    (matches!(c, '¡'..='ž' | 'Ș'..='ț') && !"\u{ad}¬±µ·×÷ĦħĲĳĸĿŀŉŦŧ".contains(c)) || "–—‘’‚“”„‹›†‡€".contains(c)
}

fn beyond_text_fonts(c: char) -> Typeset {
    let lowered: String = Subscripted::of(c.encode_utf8(&mut [0; 4])).subscript().collect();
    let raised = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱ".chars().zip("0123456789ni".chars()).find(|pair| pair.0 == c);
    let code = format!("{:04X}", c as u32);
    if let Some(symbol) = symbol(c) {
        Typeset::new(format!("${}$", symbol.command), symbol.width)
    } else if !lowered.is_empty() {
        Typeset::new(format!("$_{lowered}$"), subscript_width(lowered.chars()))
    } else if let Some((_, raised)) = raised {
        Typeset::new(format!("$^{raised}$"), subscript_width(std::iter::once(raised)))
    } else if let Some((slot, width)) = cyrillic(c) {
        Typeset::new(format!("\\wtCyrillic{{{code}}}{{{slot}}}"), width)
    } else {
        Typeset::new(format!("\\wtChar{{{code}}}"), FRAME + FRAMED_DIGIT * code.len() as u32)
    }
}

/// A length for TeX that grows with the type.
pub fn em(length: u32) -> String {
    format!("{}em", f64::from(length / 10) / 100.0)
}
