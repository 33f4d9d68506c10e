//! A lesson's own formulas. They are LaTeX already, but may hold what only a browser accepts.

use crate::render::latex::{Font, character, text};

/// Environments that make a display by themselves, each with the one that does the same within a formula.
const DISPLAYS: [(&str, &str); 4] =
    [("align", "aligned"), ("gather", "gathered"), ("multline", "gathered"), ("equation", "gathered")];

/// Commands that browsers' formulas have and LaTeX lacks, each with the character it stands for.
#[rustfmt::skip]
const BROWSER_COMMANDS: [(&str, char); 12] = [
    ("lt", '<'), ("gt", '>'), ("llbracket", '⟦'), ("rrbracket", '⟧'), ("coloneqq", '≔'), ("N", 'ℕ'), ("Z", 'ℤ'),
    ("Q", 'ℚ'), ("R", 'ℝ'), ("rarr", '→'), ("larr", '←'), ("empty", '∅'),
];

/// `source` for math mode.
pub fn formula(source: &str) -> Result<String, String> {
    let mut source = source.to_owned();
    for (display, inner) in DISPLAYS {
        for (edge, star) in [("begin", ""), ("begin", "*"), ("end", ""), ("end", "*")] {
            source = source.replace(&format!("\\{edge}{{{display}{star}}}"), &format!("\\{edge}{{{inner}}}"));
        }
    }

    let (mut formula, mut rest, mut depth) = (String::new(), source.as_str(), 0usize);
    while let Some(c) = rest.chars().next() {
        let length = match c {
            '\\' => 1 + command_length(&rest[1..]),
            '%' => rest.find('\n').unwrap_or(rest.len()),
            _ => c.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        match c {
            '{' => depth += 1,
            '}' => depth = depth.checked_sub(1).ok_or("a `}` in this formula closes nothing")?,
            _ => {}
        }
        let stands_for = BROWSER_COMMANDS.iter().find(|known| token.strip_prefix('\\') == Some(known.0));
        let latex = match stands_for.map_or(c, |known| known.1) {
            // A comment would take the closing dollar with it.
            '%' => continue,
            '#' => "\\#".to_owned(),
            '\\' if token.len() == 1 => "\\backslash ".to_owned(),
            '\n' | '\t' => " ".to_owned(),
            c if stands_for.is_some() || !matches!(c, ' '..='~') => foreign(c),
            _ => token.to_owned(),
        };
        formula.push_str(&latex);
    }
    if depth > 0 { Err("a `{` in this formula is never closed".to_owned()) } else { Ok(formula) }
}

fn command_length(name: &str) -> usize {
    let letters = name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len());
    letters.max(usize::from(name.starts_with(|c| matches!(c, ' '..='~'))))
}

/// A character beyond ASCII, in a way that also works within `\text`.
fn foreign(c: char) -> String {
    format!("\\ensuremath{{{}}}", character(c).1.latex)
}

/// A guess, as only TeX knows: a command is about as wide as two letters.
pub fn width(source: &str) -> u32 {
    let mut parts = source.split('\\');
    let visible = |part: &str| text(&part.replace(['{', '}', '_', '^'], ""), Font::Roman).width;
    let first = parts.next().map_or(0, visible);
    parts.map(|part| 900 + visible(&part[command_length(part)..])).fold(first, u32::saturating_add)
}
