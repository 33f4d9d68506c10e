//! The notation: each piece of a judgment, and each rule's name, as LaTeX.
//!
//! The LaTeX and its width are made together, so they cannot disagree. TeX puts space around
//! relations and operators by itself. It may where the line has spaces there; elsewhere braces stop it.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::gap::{gap, name_width};
use super::metrics::Font;
use super::symbols::{Class, symbol};
use super::text::{Pen, Typeset, subscript_width, text};
use crate::derivation::{Line, Piece, Status, Style, Subscripted, subscript};

/// TeX's spaces in a formula.
const THIN: u32 = 167;
const MEDIUM: u32 = 223;
const THICK: u32 = 278;
const WORD: u32 = 334;
const ITALIC_CORRECTION: u32 = 220;
/// Between a bar and its label.
const LABEL_GAP: u32 = 500;
const FAILED: &str = "✗";

/// What TeX sets as one thing, or a space.
enum Atom {
    Space,
    Set(Class, Range<usize>, u32),
}

/// A formula is measured many times, so its atoms share one string.
#[derive(Default)]
struct Atoms {
    all: SmallVec<[Atom; 24]>,
    written: Typeset,
}

/// A line for math mode.
pub fn math(line: &Line) -> Typeset {
    formula(&line.pieces().collect::<SmallVec<[_; 24]>>())
}

/// A line for text mode: prose as it is, the rest between dollars.
pub fn prose(line: &Line) -> String {
    let pieces: Vec<_> = line.pieces().collect();
    let runs = pieces.chunk_by(|a, b| (a.style == Style::Prose) == (b.style == Style::Prose));
    runs.map(|run| match run[0].style {
        Style::Prose => words(run, Font::Roman).latex,
        _ if run.iter().all(|piece| is_code(piece.style)) => {
            let mut set = Typeset::default();
            code(&mut set, run);
            set.latex
        }
        _ => format!("${}$", formula(run).latex),
    })
    .collect()
}

/// No less than the piece takes in any formula or sentence.
pub fn piece_width(piece: Piece<'_>) -> u32 {
    match piece.style {
        Style::Prose => text(piece.text, Font::Roman).width,
        style if piece.is_space() && !is_code(style) => WORD,
        _ => formula(&[piece]).width,
    }
}

pub fn rule_name(name: &str) -> Typeset {
    text(name, Font::SmallCapitals).within("wtRule")
}

/// What a bar's label adds to the width of a tree.
pub fn label_width(name: &str, status: Status) -> u32 {
    let mark = if status == Status::Failed { piece_width(plain(Style::Math, FAILED)) + WORD } else { 0 };
    let is_gap = name.starts_with('_');
    LABEL_GAP + if is_gap { name_width(name.len()) } else { rule_name(name).width } + mark
}

pub fn formula(pieces: &[Piece<'_>]) -> Typeset {
    let Atoms { all: atoms, written } = Atoms::of(pieces);
    let is_edge = |index: Option<usize>| !matches!(index.and_then(|index| atoms.get(index)), Some(Atom::Set(..)));
    // The space that TeX puts on each side of each atom. Two that space themselves do not do so side by side.
    let mut skips: SmallVec<[u32; 32]> = smallvec![0; atoms.len() + 1];
    for (index, atom) in atoms.iter().enumerate() {
        let stands_apart = is_edge(index.checked_sub(1)) && is_edge(Some(index + 1));
        let follows_symbol =
            index >= 2 && (skips[index - 2] > 0 || matches!(atoms[index - 2], Atom::Set(Class::Punctuation, ..)));
        skips[index] = match atom {
            Atom::Set(Class::Relation, ..) if stands_apart && !follows_symbol => THICK,
            Atom::Set(Class::Operator, ..)
                if stands_apart && !follows_symbol && index > 0 && index + 1 < atoms.len() =>
            {
                MEDIUM
            }
            _ => 0,
        };
    }
    let mut formula = Typeset::new(String::with_capacity(written.latex.len() + 2 * atoms.len()), 0);
    for (index, atom) in atoms.iter().enumerate() {
        let before = index.checked_sub(1);
        match *atom {
            Atom::Space => match skips[index + 1].max(before.map_or(0, |before| skips[before])) {
                0 if matches!(before.map(|i| &atoms[i]), Some(Atom::Set(Class::Punctuation, ..))) => {
                    formula.add(" ", 0)
                }
                0 => formula.add("\\ ", WORD),
                skip => formula.add(" ", skip),
            },
            Atom::Set(class, ref place, width) => match (class, &written.latex[place.clone()]) {
                (Class::Punctuation, latex) => formula.add(latex, width + THIN),
                (Class::Relation | Class::Operator, latex) if skips[index] == 0 => braced(&mut formula, latex, width),
                (_, latex) => formula.add(latex, width),
            },
        }
    }
    formula
}

impl Atoms {
    fn of(pieces: &[Piece<'_>]) -> Self {
        let together = |a: &Piece<'_>, b: &Piece<'_>| {
            (is_code(a.style) && is_code(b.style))
                || (a.style == Style::Prose && b.style == Style::Prose)
                || (a.style == Style::Math && b.style == Style::Math && !a.is_space() && !b.is_space())
        };
        let is_sign = |text: &str| text.parse().ok().and_then(symbol).is_some_and(|sign| sign.class != Class::Plain);
        let mut atoms = Self::default();
        atoms.written.latex.reserve(32 + 16 * pieces.len());
        for run in pieces.chunk_by(together) {
            match run[0].style {
                style if run.len() == 1 && run[0].is_space() && !is_code(style) => atoms.all.push(Atom::Space),
                Style::Math => atoms.symbols(run),
                // A metavariable can be a sign, which is spaced like any other.
                Style::Name | Style::Word if is_sign(run[0].text) => atoms.symbols(run),
                _ => atoms.push(Class::Plain, |set| operand(set, run)),
            }
        }
        atoms
    }

    fn push(&mut self, class: Class, write: impl FnOnce(&mut Typeset)) {
        // The space keeps the atom from seeming to run into a command before it.
        self.written.latex.push(' ');
        let start = self.written.latex.len();
        write(&mut self.written);
        self.all.push(Atom::Set(class, start..self.written.latex.len(), std::mem::take(&mut self.written.width)));
    }

    /// Signs that touch, as in `<:`, are one relation.
    fn symbols(&mut self, run: &[Piece<'_>]) {
        let is_sign = |class: Class| matches!(class, Class::Relation | Class::Operator);
        let all: SmallVec<[_; 4]> = run.iter().flat_map(|piece| piece.text.chars()).map(glyph).collect();
        for signs in all.chunk_by(|a, b| is_sign(a.0) && is_sign(b.0)) {
            match signs {
                [(class, latex, width)] => self.push(*class, |set| set.add(latex, *width)),
                _ => self.push(Class::Relation, |set| {
                    set.add_within("mathrel", |set| {
                        signs.iter().for_each(|(_, latex, width)| braced(set, latex, *width))
                    });
                }),
            }
        }
    }
}

fn operand(set: &mut Typeset, run: &[Piece<'_>]) {
    let first = run[0];
    let mut word = |command: &str, font| set.add_within(command, |set| Pen::new(font).add_to(set, first.text));
    match (first.style, first.gap) {
        (_, Some(blank)) => set.push(&gap(blank)),
        (Style::Type, _) => word("wtType", Font::Sans),
        (Style::Quantified, _) => word("wtVariable", Font::Sans),
        (Style::Word, _) if !first.text.starts_with(|c| symbol(c).is_some()) => word("wtWord", Font::Roman),
        (Style::Word | Style::Name | Style::Math, _) => name(set, first.text),
        (Style::Unknown, _) => set.add_within("wtUnknown", |set| name(set, &lowered(first.text))),
        (Style::Prose, _) => set.push(&words(run, Font::Note).within("wtNote")),
        (Style::Code | Style::Keyword | Style::Literal, _) => code(set, run),
    }
}

/// In braces, TeX puts no space around a sign.
fn braced(set: &mut Typeset, latex: &str, width: u32) {
    set.add("{", width);
    set.latex.extend([latex, "}"]);
}

/// One character in math mode.
pub fn character(c: char) -> (Class, Typeset) {
    let (class, latex, width) = glyph(c);
    (class, Typeset::new(latex, width))
}

fn glyph(c: char) -> (Class, Cow<'static, str>, u32) {
    match symbol(c) {
        // TeX puts thin spaces around dots.
        Some(dots) if matches!(c, '…' | '⋯') => (dots.class, dots.command.into(), dots.width + 2 * THIN),
        Some(symbol) => (symbol.class, symbol.command.into(), symbol.width),
        None if c.is_ascii_alphanumeric() => (Class::Plain, String::from(c).into(), Font::Math.width(c)),
        None => {
            let word = text(&c.to_string(), Font::Roman).within("wtWord");
            (Class::Plain, word.latex.into(), word.width)
        }
    }
}

fn code(set: &mut Typeset, run: &[Piece<'_>]) {
    let mut pen = Pen::new(Font::Typewriter);
    set.add_within("wtCode", |set| {
        for piece in run {
            match piece.style {
                Style::Keyword => set.add_within("wtKey", |set| pen.add_to(set, piece.text)),
                _ => pen.add_to(set, piece.text),
            }
        }
    });
}

/// In "by T-Var" the name of the rule is prose to the view, but a course may have renamed it.
fn words(run: &[Piece<'_>], font: Font) -> Typeset {
    let mut words = Typeset::default();
    for (index, piece) in run.iter().enumerate() {
        let follows_by = index >= 2 && run[index - 2].text.trim_start_matches('(') == "by";
        let name = piece.text.trim_end_matches([')', ',', '.']);
        let length = if follows_by && name.starts_with(char::is_uppercase) { name.len() } else { 0 };
        if length > 0 {
            words.push(&text(name, font).within("wtRuleName"));
        }
        words.push(&text(&piece.text[length..], font));
    }
    words
}

/// `X12` as `X₁₂`, as it would be written by hand.
fn lowered(unknown: &str) -> Cow<'_, str> {
    let number = unknown.strip_prefix(|c: char| c.is_ascii_alphabetic()).and_then(|digits| digits.parse().ok());
    number.map_or(unknown.into(), |number| (unknown[..1].to_owned() + &subscript(number)).into())
}

/// `τ₁′` as `\tau_1'`.
fn name(set: &mut Typeset, name: &str) {
    let Subscripted { base, subscript, primes } = Subscripted::of(name);
    let low = if subscript.is_empty() { 0 } else { subscript_width(&subscript) };
    match base.parse().map(glyph) {
        Ok((_, _, width)) if base == "𝒟" && low > 0 => {
            return set.add_within("wtPart", |set| set.add(&subscript, width + low));
        }
        Ok((Class::Plain, letter, width)) => set.add(&letter, width),
        Ok((_, sign, width)) => braced(set, &sign, width),
        Err(_) => {
            set.add_within("wtName", |set| Pen::new(Font::Italic).add_to(set, base));
            set.add("", ITALIC_CORRECTION);
        }
    }
    match subscript.len() {
        0 => {}
        1 => set.latex.extend(["_", &subscript]),
        _ => set.latex.extend(["_{", &subscript, "}"]),
    }
    let high = if primes == 0 { 0 } else { primes as u32 * glyph('′').2 };
    set.add(&"'".repeat(primes), low.max(high));
}

fn is_code(style: Style) -> bool {
    matches!(style, Style::Code | Style::Keyword | Style::Literal)
}

pub fn plain(style: Style, text: &str) -> Piece<'_> {
    Piece { text, style, term: None, gap: None }
}
