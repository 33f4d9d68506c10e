//! A lesson's own formulas. They are LaTeX already, but may hold what only the site's converter accepts.

use crate::lesson::mathml;
use crate::render::latex::{Font, character, text};

/// Environments that make a display by themselves, each with the one that does the same within a formula.
const DISPLAYS: [(&str, &str); 4] =
    [("align", "aligned"), ("gather", "gathered"), ("multline", "gathered"), ("equation", "gathered")];

/// Commands that the site knows and the preamble lacks, each with what stands in for it.
#[rustfmt::skip]
const STAND_INS: &[(&str, &str)] = &[
    ("lt", "<"), ("gt", ">"), ("RR", r"\mathbb{R}"), ("bm", r"\boldsymbol "), ("symbf", r"\boldsymbol "),
    ("mathscr", r"\mathcal "), ("llbracket", r"\wtOpen "), ("rrbracket", r"\wtClose "),
    ("llangle", r"\langle\!\langle "), ("rrangle", r"\rangle\!\rangle "), ("llparenthesis", r"(\!|"),
    ("rrparenthesis", r"|\!)"), ("coloneq", ":="), ("coloneqq", ":="), ("eqcolon", "=:"), ("eqqcolon", "=:"),
    ("dblcolon", "::"), ("Colon", "::"), ("eqdef", r"\stackrel{\text{def}}{=}"), ("questeq", r"\stackrel{?}{=}"),
    ("nequiv", r"\not\equiv "), ("nsubset", r"\not\subset "), ("nsupset", r"\not\supset "), ("dprime", r"\prime\prime "),
    ("bigsqcap", r"\mathop{\sqcap}"), ("bigtimes", r"\mathop{\times}"), ("argmax", r"\operatorname*{arg\,max}"),
    ("argmin", r"\operatorname*{arg\,min}"), ("omicron", "{o}"), ("Alpha", r"\mathrm{A}"), ("Beta", r"\mathrm{B}"),
    ("Epsilon", r"\mathrm{E}"), ("Zeta", r"\mathrm{Z}"), ("Eta", r"\mathrm{H}"), ("Iota", r"\mathrm{I}"),
    ("Kappa", r"\mathrm{K}"), ("Mu", r"\mathrm{M}"), ("Nu", r"\mathrm{N}"), ("Omicron", r"\mathrm{O}"),
    ("Rho", r"\mathrm{P}"), ("Tau", r"\mathrm{T}"), ("Chi", r"\mathrm{X}"),
];

/// Whether `source` is an environment that must not stand between `\[` and `\]`.
pub fn is_display(source: &str) -> bool {
    let name = source.trim_start().strip_prefix("\\begin{").and_then(|rest| rest.split(['*', '}']).next());
    DISPLAYS.iter().any(|(display, _)| Some(*display) == name)
}

/// `source` for math mode.
pub fn formula(source: &str) -> Result<String, String> {
    let mut latex = checked(source)?;
    for (display, inner) in DISPLAYS {
        for (edge, star) in [("begin", ""), ("begin", "*"), ("end", ""), ("end", "*")] {
            latex = latex.replace(&format!("\\{edge}{{{display}{star}}}"), &format!("\\{edge}{{{inner}}}"));
        }
    }
    Ok(latex)
}

/// `source` for pdflatex, if the site can read it: the notes take no more than that, so that a slip is
/// reported with its line in the lesson.
pub fn checked(source: &str) -> Result<String, String> {
    mathml(source, true)?;
    let (mut latex, mut rest) = (String::new(), source);
    while let Some(c) = rest.chars().next() {
        let length = match c {
            '\\' => 1 + command_length(&rest[1..]),
            '%' => rest.find('\n').unwrap_or(rest.len()),
            _ => c.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        match c {
            // A comment would take the closing dollar with it.
            '%' => {}
            '#' => latex.push_str("\\#"),
            '\n' | '\t' => latex.push(' '),
            '\\' => {
                latex.push_str(STAND_INS.iter().find(|known| known.0 == &token[1..]).map_or(token, |known| known.1))
            }
            ' '..='~' => latex.push(c),
            // This works within `\text` too.
            _ => latex.extend(["\\ensuremath{", &character(c).1.latex, "}"]),
        }
    }
    Ok(latex)
}

fn command_length(name: &str) -> usize {
    let letters = name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len());
    letters.max(usize::from(name.starts_with(|c| matches!(c, ' '..='~'))))
}

/// A guess, as only TeX knows: a command is about as wide as two letters.
pub fn width(source: &str) -> u32 {
    let mut parts = source.split('\\');
    let visible = |part: &str| text(&part.replace(['{', '}', '_', '^'], ""), Font::Roman).width;
    let first = parts.next().map_or(0, visible);
    parts.map(|part| 900 + visible(&part[command_length(part)..])).fold(first, u32::saturating_add)
}
