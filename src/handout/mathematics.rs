//! A lesson's own formulas. They are LaTeX already, but may hold what only the site's converter accepts.

use super::stand_ins;
use crate::lesson::mathml;
use crate::render::latex::{Font, text};

/// Environments that make a display by themselves, each with the one that does the same within a formula.
const DISPLAYS: [(&str, &str); 4] =
    [("align", "aligned"), ("gather", "gathered"), ("multline", "gathered"), ("equation", "gathered")];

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
    // Only a display has a margin for an equation's number.
    Ok(latex.replace("\\tag{", "\\wtTag{"))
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
            '\\' if token == "\\color"
                && let Some((colour, after)) = colour_argument(rest) =>
            {
                latex.push_str(&colour);
                rest = after;
            }
            '\\' => latex.push_str(stand_ins::command(&token[1..]).as_deref().unwrap_or(token)),
            ' '..='~' => latex.push(c),
            _ => latex.push_str(&stand_ins::sign(c)),
        }
    }
    Ok(latex)
}

/// The command for the `{name}` that `source` starts with, and what follows it.
fn colour_argument(source: &str) -> Option<(String, &str)> {
    let (name, rest) = source.trim_start().strip_prefix('{')?.split_once('}')?;
    Some((stand_ins::colour(name)?, rest))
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
