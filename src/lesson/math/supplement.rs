//! What lessons may write, and math-core does not read.

use std::sync::LazyLock;

use super::macros::{Macros, tokens};

/// Noncharacters, which pass through the converter. Each of the first two becomes a class of the group that it starts.
const CLASSES: [(char, &str); 2] = [('\u{fdd2}', "boxed"), ('\u{fdd3}', "struck")];
const LESS: char = '\u{fdd4}';

#[rustfmt::skip]
const COMMANDS: &[(&str, &str)] = &[
    ("boxed", "{\\text{\u{fdd2}}{#1}}"), ("fbox", r"\boxed{\text{#1}}"), ("sout", "{\\text{\u{fdd3}}{#1}}"),
    ("textcolor", r"{\color{#1}#2}"), ("mbox", r"\text"), ("widetilde", r"\tilde"), ("widecheck", r"\check"),
    ("wideparen", r"\overparen"), ("odv", r"\frac{\mathrm{d}#1}{\mathrm{d}#2}"), ("sgn", r"\operatorname{sgn}"),
    ("RR", r"\mathbb{R}"), ("Colon", r"\dblcolon"), ("centerdot", r"\mathbin{∙}"), ("boxbox", r"\mathbin{⧈}"),
    ("boxbslash", r"\mathbin{⧅}"), ("boxslash", r"\mathbin{⧄}"), ("dprime", "{″}"), ("trprime", "{‴}"), ("qprime", "{⁗}"),
    ("backdprime", "{‶}"), ("backtrprime", "{‷}"), ("Angstrom", "Å"), ("euro", "€"), ("astrosun", "☉"), ("sun", "☼"),
    ("mercury", "☿"), ("venus", "♀"), ("earth", "♁"), ("mars", "♂"), ("jupiter", "♃"), ("saturn", "♄"), ("uranus", "♅"),
    ("neptune", "♆"), ("DH", "Ð"), ("dh", "ð"), ("DJ", "Đ"), ("dj", "đ"), ("NG", "Ŋ"), ("ng", "ŋ"), ("TH", "Þ"),
];

static MACROS: LazyLock<Macros> = LazyLock::new(|| {
    let mut macros = Macros::default();
    COMMANDS.iter().for_each(|(name, body)| macros.define(name, body));
    macros
});

/// `latex` for the converter.
pub fn before(latex: &str) -> String {
    let latex = &with_signs_as_operators(latex);
    let is_ours = |token: &str| COMMANDS.iter().any(|command| token.strip_prefix('\\') == Some(command.0));
    let expanded = if tokens(latex).any(is_ours) { MACROS.clone().expand(latex).ok() } else { None };
    within_groups(&expanded.as_deref().unwrap_or(latex).replace("{split}", "{aligned}"))
}

/// The converter takes only some signs for the name of an operator.
fn with_signs_as_operators(latex: &str) -> String {
    let mut all: Vec<&str> = tokens(latex).collect();
    for index in 0..all.len() {
        if matches!(all[index..], [r"\operatorname", "{", sign, "}", ..] if sign.starts_with('\\')) {
            all[index] = r"\mathop";
        }
    }
    all.concat()
}

/// A formula within `\text` is set between two texts. The converter writes the name of an operator as it is,
/// so a `<` in one is kept from it.
fn within_groups(latex: &str) -> String {
    // The command that each open brace belongs to.
    let (mut written, mut owners, mut last) = (String::new(), Vec::new(), "");
    let (mut in_text_formula, mut operators) = (false, 0);
    let is_operator = |owner: &str| usize::from(owner.starts_with(r"\operatorname"));
    for token in tokens(latex) {
        match (token, owners.last().copied()) {
            ("<" | r"\lt" | r"\textless", _) if operators + is_operator(last) > 0 => written.push(LESS),
            ("$", Some(owner @ (r"\text" | r"\textrm"))) => {
                in_text_formula = !in_text_formula;
                written.extend(["}", if in_text_formula { "" } else { owner }, "{"]);
            }
            _ => written.push_str(token),
        }
        match token {
            "{" => {
                owners.push(last);
                operators += is_operator(last);
            }
            "}" => operators -= owners.pop().map_or(0, is_operator),
            _ => {}
        }
        if token != "*" && !token.trim().is_empty() {
            last = token;
        }
    }
    written
}

/// The converter's result for a page.
pub fn after(mathml: &str) -> String {
    CLASSES.iter().fold(mathml.replace(LESS, "&lt;"), |mathml, (mark, class)| {
        mathml.replace(&format!("><mtext>{mark}</mtext>"), &format!(" class=\"{class}\">")).replace(*mark, "")
    })
}
