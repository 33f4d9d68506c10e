//! The notation: each piece of a judgment, and each rule's name, as LaTeX.
//!
//! The LaTeX and its width are made together, so they cannot disagree. TeX puts space around
//! relations and operators by itself. It may where the line has spaces there; elsewhere braces stop it.

use super::gap::{gap, name_width};
use super::metrics::Font;
use super::symbols::{Class, symbol};
use super::text::{Pen, Typeset, subscript_width, text};
use crate::derivation::{Line, Piece, Status, Style, Subscripted, subscript};

/// TeX's spaces in a formula.
const THIN: u32 = 167;
const MEDIUM: u32 = 223;
pub const THICK: u32 = 278;
const WORD: u32 = 334;
const ITALIC_CORRECTION: u32 = 220;
/// Between a bar and its label.
const LABEL_GAP: u32 = 500;
pub const FAILED: &str = "✗";

/// What TeX sets as one thing, or a space.
enum Atom {
    Space,
    Set(Class, Typeset),
}

/// A line for math mode.
pub fn math(line: &Line) -> Typeset {
    formula(&line.pieces().collect::<Vec<_>>())
}

/// A line for text mode: prose as it is, the rest between dollars.
pub fn prose(line: &Line) -> String {
    let pieces: Vec<_> = line.pieces().collect();
    let runs = pieces.chunk_by(|a, b| (a.style == Style::Prose) == (b.style == Style::Prose));
    runs.map(|run| match run[0].style {
        Style::Prose => words(run, Font::Roman).latex,
        _ if run.iter().all(|piece| is_code(piece.style)) => code(run).latex,
        _ => format!("${}$", formula(run).latex),
    })
    .collect()
}

/// No less than the piece takes in any formula or sentence.
pub fn piece_width(piece: Piece<'_>) -> u32 {
    match piece.style {
        Style::Prose => text(piece.text, Font::Roman).width,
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
    let atoms = atoms(pieces);
    let is_edge = |index: Option<usize>| !matches!(index.and_then(|index| atoms.get(index)), Some(Atom::Set(..)));
    // The space that TeX puts on each side of each atom. Two that space themselves do not do so side by side.
    let mut skips = vec![0; atoms.len() + 1];
    for (index, atom) in atoms.iter().enumerate() {
        let stands_apart = is_edge(index.checked_sub(1)) && is_edge(Some(index + 1));
        let follows_symbol =
            index >= 2 && (skips[index - 2] > 0 || matches!(atoms[index - 2], Atom::Set(Class::Punctuation, _)));
        skips[index] = match atom {
            Atom::Set(Class::Relation, _) if stands_apart && !follows_symbol => THICK,
            Atom::Set(Class::Operator, _)
                if stands_apart && !follows_symbol && index > 0 && index + 1 < atoms.len() =>
            {
                MEDIUM
            }
            _ => 0,
        };
    }
    let mut formula = Typeset::default();
    for (index, atom) in atoms.iter().enumerate() {
        let before = index.checked_sub(1);
        formula.push(&match atom {
            Atom::Space => match skips[index + 1].max(before.map_or(0, |before| skips[before])) {
                0 if matches!(before.map(|i| &atoms[i]), Some(Atom::Set(Class::Punctuation, _))) => {
                    Typeset::new(" ", 0)
                }
                0 => Typeset::new("\\ ", WORD),
                skip => Typeset::new(" ", skip),
            },
            Atom::Set(Class::Punctuation, set) => Typeset::new(&set.latex, set.width + THIN),
            Atom::Set(Class::Relation | Class::Operator, set) if skips[index] == 0 => {
                Typeset::new(format!("{{{}}}", set.latex), set.width)
            }
            Atom::Set(_, set) => set.clone(),
        });
    }
    formula
}

fn atoms(pieces: &[Piece<'_>]) -> Vec<Atom> {
    let together = |a: &Piece<'_>, b: &Piece<'_>| {
        (is_code(a.style) && is_code(b.style))
            || (a.style == Style::Prose && b.style == Style::Prose)
            || (a.style == Style::Math && b.style == Style::Math && !a.is_space() && !b.is_space())
    };
    let mut atoms = Vec::new();
    for run in pieces.chunk_by(together) {
        let first = run[0];
        let set = match first.style {
            _ if run.len() == 1 && first.is_space() && !is_code(first.style) => {
                atoms.push(Atom::Space);
                continue;
            }
            Style::Math => {
                atoms.extend(symbols(&joined(run)));
                continue;
            }
            // A metavariable can be a sign, which is spaced like any other.
            Style::Name | Style::Word if first.text.parse().is_ok_and(|c| character(c).0 != Class::Plain) => {
                atoms.extend(symbols(first.text));
                continue;
            }
            Style::Code | Style::Keyword | Style::Literal => code(run),
            Style::Prose => words(run, Font::Note).within("wtNote"),
            Style::Type => text(first.text, Font::Sans).within("wtType"),
            Style::Quantified => text(first.text, Font::Sans).within("wtVariable"),
            Style::Unknown => name(&lowered(first.text)).within("wtUnknown"),
            Style::Word if first.text.starts_with(|c| symbol(c).is_some()) => name(first.text),
            Style::Word => text(first.text, Font::Roman).within("wtWord"),
            Style::Name => first.gap.map_or_else(|| name(first.text), gap),
        };
        atoms.push(Atom::Set(Class::Plain, set));
    }
    atoms
}

/// Signs that touch, as in `<:`, are one relation.
fn symbols(signs: &str) -> Vec<Atom> {
    let is_sign = |class: Class| matches!(class, Class::Relation | Class::Operator);
    let all: Vec<(Class, Typeset)> = signs.chars().map(character).collect();
    let runs = all.chunk_by(|a, b| is_sign(a.0) && is_sign(b.0));
    runs.map(|run| match run {
        [(class, only)] => Atom::Set(*class, only.clone()),
        _ => {
            let mut joined = Typeset::default();
            run.iter().for_each(|(_, sign)| joined.push(&Typeset::new(format!("{{{}}}", sign.latex), sign.width)));
            Atom::Set(Class::Relation, joined.within("mathrel"))
        }
    })
    .collect()
}

/// One character in math mode.
pub fn character(c: char) -> (Class, Typeset) {
    match symbol(c) {
        // TeX puts thin spaces around dots.
        Some(dots) if matches!(c, '…' | '⋯') => (dots.class, Typeset::new(dots.command, dots.width + 2 * THIN)),
        Some(symbol) => (symbol.class, Typeset::new(symbol.command, symbol.width)),
        None if c.is_ascii_alphanumeric() => (Class::Plain, Typeset::new(c, Font::Math.width(c))),
        None => (Class::Plain, text(&c.to_string(), Font::Roman).within("wtWord")),
    }
}

fn code(run: &[Piece<'_>]) -> Typeset {
    let (mut pen, mut code) = (Pen::new(Font::Typewriter), Typeset::default());
    for piece in run {
        let written = pen.write(piece.text);
        code.push(&if piece.style == Style::Keyword { written.within("wtKey") } else { written });
    }
    code.within("wtCode")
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
fn lowered(unknown: &str) -> String {
    let number = unknown.strip_prefix(|c: char| c.is_ascii_alphabetic()).and_then(|digits| digits.parse().ok());
    number.map_or_else(|| unknown.to_owned(), |number| unknown[..1].to_owned() + &subscript(number))
}

/// `τ₁′` as `\tau_1'`.
fn name(name: &str) -> Typeset {
    let Subscripted { base, subscript, primes } = Subscripted::of(name);
    let mut letters = base.chars();
    let mut set = match (letters.next(), letters.next()) {
        (Some('𝒟'), None) if !subscript.is_empty() => {
            return Typeset::new(&subscript, character('𝒟').1.width + subscript_width(&subscript)).within("wtPart");
        }
        (Some(only), None) => match character(only) {
            (Class::Plain, letter) => letter,
            (_, sign) => Typeset::new(format!("{{{}}}", sign.latex), sign.width),
        },
        _ => {
            let word = text(base, Font::Italic).within("wtName");
            Typeset { width: word.width + ITALIC_CORRECTION, ..word }
        }
    };
    let lowered = match subscript.len() {
        0 => Typeset::default(),
        1 => Typeset::new(format!("_{subscript}"), subscript_width(&subscript)),
        _ => Typeset::new(format!("_{{{subscript}}}"), subscript_width(&subscript)),
    };
    let raised = primes as u32 * character('′').1.width;
    set.push(&Typeset::new(lowered.latex + &"'".repeat(primes), lowered.width.max(raised)));
    set
}

fn is_code(style: Style) -> bool {
    matches!(style, Style::Code | Style::Keyword | Style::Literal)
}

fn joined(pieces: &[Piece<'_>]) -> String {
    pieces.iter().map(|piece| piece.text).collect()
}

pub fn plain(style: Style, text: &str) -> Piece<'_> {
    Piece { text, style, term: None, gap: None }
}
