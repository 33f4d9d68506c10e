//! A line as LaTeX, and its width in Latin Modern at 10pt. Widths are in hundredths of a point.

use crate::derivation::{Line, Piece, Status, Style, Subscripted};
use crate::view::Measure;

const TYPEWRITER: u32 = 525;
/// A character that pdflatex has no glyph for is shown as its code point in a frame.
const CODE_POINT: u32 = 3100;

/// Each symbol's command, its width, and whether TeX puts space around it by itself.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str, u32, bool)] = &[
    ('⊢', "\\vdash", 611, true), ('⊩', "\\Vdash", 722, true), ('▷', "\\rhd", 778, true),
    ('⇓', "\\Downarrow", 611, true), ('→', "\\to", 1000, true), ('⇒', "\\Rightarrow", 1000, true),
    ('↦', "\\mapsto", 1000, true), ('~', "\\sim", 778, true), ('|', "\\mid", 278, true),
    ('∪', "\\cup", 667, true), ('*', "*", 500, true), ('⊗', "\\otimes", 778, true),
    ('∈', "\\in", 667, true), ('∉', "\\notin", 667, true), ('≠', "\\neq", 778, true),
    ('=', "=", 778, true), (':', ":", 278, true), (',', ",", 278, true), (';', ";", 278, true),
    ('∅', "\\emptyset", 500, false), ('∀', "\\forall", 556, false), ('.', ".", 278, false),
    ('{', "\\{", 500, false), ('}', "\\}", 500, false), ('⟨', "\\langle", 389, false),
    ('⟩', "\\rangle", 389, false), ('(', "(", 389, false), (')', ")", 389, false),
    ('[', "[", 278, false), (']', "]", 278, false), ('/', "/", 500, false), ('?', "{?}", 472, false),
    ('…', "\\ldots", 1334, false), ('⋯', "\\cdots", 1334, false), ('⋮', "\\vdots", 278, false),
    ('✗', "\\wtFailed", 800, false), ('𝒟', "\\mathcal{D}", 800, false), ('Γ', "\\Gamma", 625, false),
    ('α', "\\alpha", 643, false), ('β', "\\beta", 618, false), ('γ', "\\gamma", 573, false),
    ('δ', "\\delta", 482, false), ('ε', "\\varepsilon", 466, false), ('θ', "\\theta", 497, false),
    ('λ', "\\lambda", 583, false), ('μ', "\\mu", 603, false), ('π', "\\pi", 606, false),
    ('ρ', "\\rho", 517, false), ('σ', "\\sigma", 607, false), ('τ', "\\tau", 550, false),
    ('φ', "\\phi", 596, false), ('ω', "\\omega", 658, false),
];

/// For a line of `points`.
pub fn measure(points: f64) -> Measure {
    Measure {
        width: (points * 100.0) as u32,
        height: 24,
        gap: 1500,
        piece: width,
        label: |name, status| {
            500 + name.chars().map(small_capital).sum::<u32>() + if status == Status::Failed { 1100 } else { 0 }
        },
    }
}

fn symbol(c: char) -> Option<&'static (char, &'static str, u32, bool)> {
    SYMBOLS.iter().find(|entry| entry.0 == c)
}

fn is_code(style: Style) -> bool {
    matches!(style, Style::Code | Style::Keyword | Style::Literal)
}

/// Whether the T1 encoding has the letter.
fn is_latin(c: char) -> bool {
    matches!(c, 'À'..='ž') && !"×÷ĦħĸĿŀŉŦŧ".contains(c)
}

fn width(piece: Piece<'_>) -> u32 {
    let other = |c: char| match c {
        '₀'..='₉' | 'ₐ'..='ₜ' => 450,
        _ => symbol(c).map_or(CODE_POINT, |entry| entry.2),
    };
    let of = |c: char| match c {
        _ if is_code(piece.style) && (c.is_ascii() || is_latin(c)) => TYPEWRITER,
        ' ' if piece.style == Style::Math => 290,
        'i' | 'j' | 'l' | '\'' | '′' => 290,
        'f' | 't' | 'r' | 's' | ' ' | '-' => {
            if piece.style == Style::Name {
                550
            } else {
                385
            }
        }
        'm' | 'w' | 'M' | 'W' => 900,
        'A'..='Z' => 780,
        _ if c.is_ascii_alphanumeric() || is_latin(c) => 530,
        _ if c.is_ascii() => symbol(c).map_or(780, |entry| entry.2),
        _ => other(c),
    };
    piece.text.chars().map(of).sum()
}

/// Rule names are set in `\small` small capitals.
fn small_capital(c: char) -> u32 {
    match c {
        '-' | 'i' | 'I' => 370,
        'M' | 'W' => 950,
        'A'..='Z' => 730,
        _ => 560,
    }
}

/// Text for a text font, whatever it holds.
pub fn text(plain: &str) -> String {
    escape(plain, |c| match c {
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        _ => format!("\\{c}"),
    })
}

/// Text for the typewriter font, which has all of ASCII in its usual places.
pub fn code(plain: &str) -> String {
    let escaped =
        escape(plain, |c| if "#$%&".contains(c) { format!("\\{c}") } else { format!("\\symbol{{{}}}", c as u32) });
    let escaped = escaped.replace('\'', "\\textquotesingle{}").replace("  ", " \\ ").replace("\\  ", "\\ \\ ");
    escaped.strip_prefix(' ').map_or(escaped.clone(), |rest| format!("\\ {rest}"))
}

fn escape(plain: &str, special: impl Fn(char) -> String) -> String {
    let mut escaped = String::new();
    for c in plain.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' | '\\' | '~' | '^' => escaped.push_str(&special(c)),
            '`' => escaped.push_str("\\textasciigrave{}"),
            // Doubled, these would become one glyph.
            '-' | '<' | '>' | ',' if escaped.ends_with(c) => escaped.extend(['{', '}', c]),
            ' '..='~' => escaped.push(c),
            '\u{a0}' => escaped.push(' '),
            '₀'..='₉' => escaped.push_str(&format!("\\textsubscript{{{}}}", c as u32 - '₀' as u32)),
            _ if is_latin(c) => escaped.push(c),
            _ => match symbol(c) {
                Some((_, command, ..)) => escaped.push_str(&format!("\\ensuremath{{{command}}}")),
                None => escaped.push_str(&format!("\\wtChar{{{:04X}}}", c as u32)),
            },
        }
    }
    escaped
}

/// A line for math mode.
pub fn math(line: &Line) -> String {
    formula(&line.pieces().collect::<Vec<_>>())
}

/// A line for text mode: prose as it is, the rest between dollars. A line of the page may break at any space.
pub fn prose(line: &Line) -> String {
    let pieces: Vec<_> = line.pieces().collect();
    let runs = pieces.chunk_by(|a, b| (a.style == Style::Prose) == (b.style == Style::Prose));
    runs.map(|run| match run[0].style {
        Style::Prose => text(&joined(run)),
        _ if run.iter().all(|piece| is_code(piece.style)) => format!("\\wtCode{{{}}}", code(&joined(run))),
        _ => format!("${}$", formula(run)),
    })
    .collect()
}

fn joined(pieces: &[Piece<'_>]) -> String {
    pieces.iter().map(|piece| piece.text).collect()
}

fn formula(pieces: &[Piece<'_>]) -> String {
    let together = |a: &Piece<'_>, b: &Piece<'_>| {
        (is_code(a.style) && is_code(b.style)) || (a.style == Style::Prose && b.style == Style::Prose)
    };
    let runs: Vec<&[Piece<'_>]> = pieces.chunk_by(together).collect();
    let spaces_itself = |run: Option<&&[Piece<'_>]>, end: fn(&str) -> Option<char>| {
        run.is_some_and(|run| {
            matches!(run[0].style, Style::Math | Style::Name)
                && end(run[0].text).and_then(symbol).is_some_and(|entry| entry.3)
        })
    };
    let mut formula = String::new();
    for (index, run) in runs.iter().enumerate() {
        let Piece { text: first, style, .. } = run[0];
        let latex = match style {
            _ if is_code(style) => format!("\\wtCode{{{}}}", code(&joined(run))),
            Style::Prose => format!("\\wtNote{{{}}}", text(&joined(run))),
            _ if first == " " => {
                let before = spaces_itself(index.checked_sub(1).and_then(|i| runs.get(i)), |text| text.chars().last());
                if before || spaces_itself(runs.get(index + 1), |text| text.chars().next()) { " " } else { "\\ " }
                    .to_owned()
            }
            Style::Type => format!("\\wtType{{{}}}", text(first)),
            Style::Word => format!("\\wtWord{{{}}}", text(first)),
            Style::Quantified | Style::Unknown if first.starts_with('\'') => {
                format!("\\wtVariable{{{}}}", text(&first[1..]))
            }
            Style::Quantified => format!("\\wtType{{{}}}", text(first)),
            Style::Name | Style::Unknown => name(first),
            _ => first.chars().map(math_symbol).collect::<Vec<_>>().join(" "),
        };
        let after_command = formula
            .rsplit_once('\\')
            .is_some_and(|(_, name)| !name.is_empty() && name.bytes().all(|b| b.is_ascii_alphabetic()));
        if after_command && latex.starts_with(char::is_alphabetic) {
            formula.push(' ');
        }
        formula.push_str(&latex);
    }
    formula
}

fn math_symbol(c: char) -> String {
    match symbol(c) {
        Some((_, command, ..)) => (*command).to_owned(),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None => format!("\\wtCode{{{}}}", code(&c.to_string())),
    }
}

/// `τ₁′` as `\tau_1'`.
fn name(name: &str) -> String {
    let Subscripted { base, subscript, primes } = Subscripted::of(name);
    let mut letters = base.chars();
    let base = match (letters.next(), letters.next()) {
        (Some(only), None) => math_symbol(only),
        _ => format!("\\textit{{{}}}", text(base)),
    };
    let subscript = match subscript.len() {
        0 => String::new(),
        1 => format!("_{subscript}"),
        _ => format!("_{{{subscript}}}"),
    };
    format!("{base}{subscript}{}", "'".repeat(primes))
}
