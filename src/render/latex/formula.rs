//! The notation: each piece of a judgment, and each rule's name, as LaTeX.
//!
//! The same code writes the LaTeX and finds its width, so the two cannot disagree.

use smallvec::SmallVec;

use super::gap::{add_gap, name_width};
use super::metrics::Font;
use super::spacing::{Neighbour, Spacing, THIN, WORD};
use super::symbols::{Class, Symbol, symbol};
use super::text::{Pen, Sink, Typeset, Width, subscript_width};
use crate::derivation::{Gap, Line, Pattern, Piece, Status, Style, Subscripted, subscript};

const ITALIC_CORRECTION: u32 = 220;
/// Between a bar and its label.
const LABEL_GAP: u32 = 500;
const FAILED: char = '✗';
/// LaTeX takes about so many bytes for each of a line's text.
const WORDINESS: usize = 2;

/// A line for math mode.
pub fn math(line: &Line) -> Typeset {
    Typeset::written(WORDINESS * line.text().len(), |set| with_pieces(line, |pieces| add_formula(set, pieces)))
}

/// The width of [`math`].
pub fn math_width(line: &Line) -> u32 {
    Width::of(|set| with_pieces(line, |pieces| add_formula(set, pieces)))
}

pub fn formula(pieces: &[Piece<'_>]) -> Typeset {
    Typeset::written(0, |set| add_formula(set, pieces))
}

/// A line for text mode: prose as it is, the rest between dollars.
pub fn prose(line: &Line) -> String {
    let write = |set: &mut Typeset, pieces: &[Piece<'_>]| {
        for run in pieces.chunk_by(|a, b| is_prose(a) == is_prose(b)) {
            if is_prose(&run[0]) {
                words(set, run, Font::Roman);
            } else if run.iter().all(is_code) {
                code(set, run);
            } else {
                set.write_char('$');
                add_formula(set, run);
                set.write_char('$');
            }
        }
    };
    Typeset::written(WORDINESS * line.text().len(), |set| with_pieces(line, |pieces| write(set, pieces))).latex
}

fn with_pieces(line: &Line, take: impl FnOnce(&[Piece<'_>])) {
    let mut pieces = Vec::with_capacity(line.pieces().size_hint().0.max(16));
    pieces.extend(line.pieces());
    take(&pieces);
}

/// No less than the piece takes in any formula or sentence.
pub fn piece_width(piece: Piece<'_>) -> u32 {
    if is_prose(&piece) {
        Width::of(|set| Pen::new(Font::Roman).add_to(set, piece.text))
    } else if is_space(&piece) {
        WORD
    } else if piece.style == Style::Unknown {
        Width::of(|set| operand(set, &[piece]))
    } else {
        Width::of(|set| add_formula(set, &[piece]))
    }
}

pub fn rule_name(name: &str) -> Typeset {
    name_or_gap(name, None)
}

/// The name of a rule, or the gap for it.
pub fn name_or_gap(name: &str, gap: Option<&Gap>) -> Typeset {
    Typeset::written(name.len() + 16, |set| add_name_or_gap(set, name, gap))
}

pub fn add_name_or_gap(set: &mut impl Sink, name: &str, gap: Option<&Gap>) {
    match gap {
        Some(gap) => add_gap(set, gap, &answer(gap)),
        None => set.add_within("wtRule", |set| Pen::new(Font::SmallCapitals).add_to(set, name)),
    }
}

fn answer(gap: &Gap) -> Typeset {
    if let Pattern::Rule(name, _) = gap.pattern { rule_name(name) } else { math(&gap.answer) }
}

/// What a bar's label adds to the width of a tree.
pub fn label_width(name: &str, status: Status) -> u32 {
    let mark = if status == Status::Failed { Width::of(|set| Glyph::of(FAILED).add_to(set)) + WORD } else { 0 };
    let is_gap = name.starts_with('_');
    LABEL_GAP + if is_gap { name_width(name.len()) } else { Width::of(|set| add_name_or_gap(set, name, None)) } + mark
}

fn add_formula<S: Sink>(set: &mut S, mut pieces: &[Piece<'_>]) {
    let mut spacing = Spacing::new(set);
    while let [first, others @ ..] = pieces {
        let length = 1 + others.iter().take_while(|next| go_together(first, next)).count();
        let run;
        (run, pieces) = pieces.split_at(length);
        let next = match pieces {
            [] => Neighbour::Nothing,
            [next, ..] if is_lone_space(next, pieces.get(1)) => Neighbour::Space,
            _ => Neighbour::Atom,
        };
        match first.style {
            _ if length == 1 && is_space(first) => spacing.space(),
            Style::Math => symbols(&mut spacing, run, next),
            // A metavariable can be a sign, which is spaced like any other.
            Style::Name | Style::Word if is_sign(first.text) => symbols(&mut spacing, run, next),
            _ => spacing.atom(Class::Plain, next, |set| operand(set, run)),
        }
    }
    spacing.finish();
}

/// Whether `next` belongs to the run of code, of prose or of signs that `first` begins.
#[inline]
fn go_together(first: &Piece<'_>, next: &Piece<'_>) -> bool {
    if first.style == Style::Math {
        next.style == Style::Math && !first.is_space() && !next.is_space()
    } else {
        (is_code(first) && is_code(next)) || (is_prose(first) && is_prose(next))
    }
}

/// Whether `piece` is a space of the formula, and not the start of some prose.
#[inline]
fn is_lone_space(piece: &Piece<'_>, next: Option<&Piece<'_>>) -> bool {
    is_space(piece) && !next.is_some_and(|next| go_together(piece, next))
}

fn is_sign(text: &str) -> bool {
    only_character(text).and_then(symbol).is_some_and(|sign| sign.class != Class::Plain)
}

#[inline]
fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.as_str().is_empty())
}

/// Signs that touch, as in `<:`, are one relation.
fn symbols<S: Sink>(spacing: &mut Spacing<'_, S>, run: &[Piece<'_>], after: Neighbour) {
    if let [only] = run
        && let Some(glyph) = only_character(only.text).map(Glyph::of)
    {
        return spacing.atom(glyph.class(), after, |set| glyph.add_to(set));
    }
    let glyphs: SmallVec<[_; 4]> = run.iter().flat_map(|piece| piece.text.chars()).map(Glyph::of).collect();
    let mut atoms = glyphs.chunk_by(|a, b| a.class().is_sign() && b.class().is_sign()).peekable();
    while let Some(signs) = atoms.next() {
        let next = if atoms.peek().is_some() { Neighbour::Atom } else { after };
        match signs {
            [glyph] => spacing.atom(glyph.class(), next, |set| glyph.add_to(set)),
            _ => spacing.atom(Class::Relation, next, |set| {
                set.add_within("mathrel", |set| signs.iter().for_each(|sign| sign.add_in_braces(set)));
            }),
        }
    }
}

fn operand<S: Sink>(set: &mut S, run: &[Piece<'_>]) {
    let first = &run[0];
    let word = |set: &mut S, font| Pen::new(font).add_to(set, first.text);
    match (first.style, first.gap) {
        (_, Some(gap)) => add_gap(set, gap, &answer(gap)),
        (Style::Type, _) => set.add_within("wtType", |set| word(set, Font::Sans)),
        (Style::Quantified, _) => set.add_within("wtVariable", |set| word(set, Font::Sans)),
        (Style::Word, _) if !first.text.starts_with(|c| symbol(c).is_some()) => {
            set.add_within("wtWord", |set| word(set, Font::Roman));
        }
        (Style::Word | Style::Name | Style::Math, _) => name(set, first.text),
        (Style::Unknown, _) => {
            set.add_within("wtUnknown", |set| name(set, lowered(first.text).as_deref().unwrap_or(first.text)))
        }
        (Style::Prose | Style::RuleName, _) => set.add_within("wtNote", |set| words(set, run, Font::Note)),
        (Style::Code | Style::Keyword | Style::Literal, _) => code(set, run),
    }
}

/// One character in math mode.
pub fn character(c: char) -> (Class, Typeset) {
    let glyph = Glyph::of(c);
    (glyph.class(), Typeset::written(0, |set| glyph.add_to(set)))
}

#[derive(Clone, Copy)]
struct Glyph {
    c: char,
    symbol: Option<Symbol>,
}

impl Glyph {
    #[inline]
    fn of(c: char) -> Self {
        Self { c, symbol: symbol(c) }
    }

    fn class(&self) -> Class {
        self.symbol.map_or(Class::Plain, |symbol| symbol.class)
    }

    #[inline]
    fn add_to(&self, set: &mut impl Sink) {
        let mut bytes = [0; 4];
        match self.symbol {
            // TeX puts thin spaces around dots.
            Some(dots) if matches!(self.c, '…' | '⋯') => set.add(dots.command, dots.width + 2 * THIN),
            Some(symbol) => set.add(symbol.command, symbol.width),
            None if self.c.is_ascii_alphanumeric() => set.add(self.c.encode_utf8(&mut bytes), Font::Math.width(self.c)),
            None => set.add_within("wtWord", |set| Pen::new(Font::Roman).add_to(set, self.c.encode_utf8(&mut bytes))),
        }
    }

    /// In braces, TeX puts no space around a sign.
    fn add_in_braces(&self, set: &mut impl Sink) {
        set.write_char('{');
        self.add_to(set);
        set.write_char('}');
    }
}

fn code(set: &mut impl Sink, run: &[Piece<'_>]) {
    let mut pen = Pen::new(Font::Typewriter);
    set.add_within("wtCode", |set| {
        for piece in run {
            if piece.style == Style::Keyword {
                set.add_within("wtKey", |set| pen.add_to(set, piece.text));
            } else {
                pen.add_to(set, piece.text);
            }
        }
    });
}

fn words(set: &mut impl Sink, run: &[Piece<'_>], font: Font) {
    for piece in run {
        if piece.style == Style::RuleName {
            set.add_within("wtRuleName", |set| Pen::new(font).add_to(set, piece.text));
        } else {
            Pen::new(font).add_to(set, piece.text);
        }
    }
}

/// `X12` as `X₁₂`, as it would be written by hand.
#[inline]
fn lowered(unknown: &str) -> Option<String> {
    let number = unknown.strip_prefix(|c: char| c.is_ascii_alphabetic())?.parse().ok()?;
    Some(unknown[..1].to_owned() + &subscript(number))
}

/// `τ₁′` as `\tau_1'`.
fn name<S: Sink>(set: &mut S, name: &str) {
    let name = Subscripted::of(name);
    let (length, low) = if name.is_numbered() {
        (name.digits, subscript_width(std::iter::repeat_n('0', name.digits)))
    } else {
        (name.subscript().count(), subscript_width(name.subscript()))
    };
    let (low, primes) = (if length == 0 { 0 } else { low }, name.primes());
    let write_subscript = |set: &mut S| set.write_chars(name.subscript());
    match only_character(name.base).map(Glyph::of) {
        Some(part) if part.c == '𝒟' && low > 0 => {
            set.add_within("wtPart", write_subscript);
            return set.widen(Width::of(|set| part.add_to(set)) + low);
        }
        Some(letter) if letter.class() == Class::Plain => letter.add_to(set),
        Some(sign) => sign.add_in_braces(set),
        None => {
            set.add_within("wtName", |set| Pen::new(Font::Italic).add_to(set, name.base));
            set.widen(ITALIC_CORRECTION);
        }
    }
    if length == 1 {
        set.write_char('_');
        write_subscript(set);
    } else if length > 1 {
        set.write("_{");
        write_subscript(set);
        set.write_char('}');
    }
    set.write_chars(std::iter::repeat_n('\'', primes));
    let high = if primes == 0 { 0 } else { primes as u32 * Width::of(|set| Glyph::of('′').add_to(set)) };
    set.widen(low.max(high));
}

fn is_code(piece: &Piece<'_>) -> bool {
    piece.style.is_code()
}

fn is_prose(piece: &Piece<'_>) -> bool {
    piece.style.is_prose()
}

/// A space within code is a character like any other.
fn is_space(piece: &Piece<'_>) -> bool {
    piece.is_space() && !is_code(piece)
}
