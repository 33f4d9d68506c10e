//! A lesson's own formulas. They are LaTeX already, but may hold what only the site's converter accepts.

use super::stand_ins;
use crate::lesson::{DISPLAYS, Formula, tokens};
use crate::render::latex::{Font, text};

/// For math mode, where an environment that makes a display gives way to the one that does the same within a formula.
pub fn inner(formula: &Formula) -> String {
    let mut latex = whole(formula);
    for display in DISPLAYS {
        let inner = if display == "align" { "aligned" } else { "gathered" };
        for (edge, star) in [("begin", ""), ("begin", "*"), ("end", ""), ("end", "*")] {
            latex = latex.replace(&format!("\\{edge}{{{display}{star}}}"), &format!("\\{edge}{{{inner}}}"));
        }
    }
    // Only a display has a margin for an equation's number.
    latex.replace("\\tag{", "\\wtTag{").replace("{split}", "{aligned}")
}

/// For pdflatex. The site has read it: the notes take no more than that, so that a slip is reported with its line
/// in the lesson. References have the site's numbers, and so need no second run.
pub fn whole(formula: &Formula) -> String {
    let (mut latex, mut rest, mut references) = (String::new(), formula.latex.as_str(), formula.references());
    while let Some(token) = tokens(rest).next() {
        rest = &rest[token.len()..];
        let argument = rest.trim_start().strip_prefix('{').and_then(|rest| rest.split_once('}'));
        match (token, argument) {
            ("#", _) => latex.push_str("\\#"),
            ("\n" | "\t", _) => latex.push(' '),
            ("\\\n", _) => latex.push_str("\\ "),
            (r"\color" | r"\textcolor", Some((name, after))) if let Some(shade) = stand_ins::colour(name) => {
                latex.extend([token, &shade]);
                rest = after;
            }
            (r"\label", Some((_, after))) => rest = after,
            (r"\eqref", Some((_, after))) => {
                latex.extend(["\\text{", &text(references.next().unwrap_or("(??)"), Font::Roman).latex, "}"]);
                rest = after;
            }
            _ if token.is_ascii() => {
                latex.push_str(token.strip_prefix('\\').and_then(stand_ins::command).as_deref().unwrap_or(token))
            }
            _ => latex.extend(token.trim_start_matches('\\').chars().map(stand_ins::sign)),
        }
    }
    latex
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
