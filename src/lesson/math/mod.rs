//! The formulas of a lesson: checked, and as MathML.

mod macros;
mod supplement;

use math_core::{LatexError, LatexToMathML, MathCoreConfig, MathDisplay};
use pulldown_cmark::Event;
use unicode_normalization::UnicodeNormalization;

pub use self::macros::{Macros, definition_length, tokens};
use super::element::{Element, Kind};
use super::findings::Reporter;
use super::markdown::{EMPTY_COMMENT, is_wordy};
use crate::source::visible;

/// In bytes, with its macros expanded.
pub const LONGEST: usize = 4_000;
/// The converter recurses, and takes less stack than this for each command, brace or script.
const STACK_A_LEVEL: usize = 32 << 10;
/// Environments that make a display by themselves.
pub const DISPLAYS: [&str; 4] = ["align", "gather", "multline", "equation"];
/// The environments and commands of LaTeX's packages for trees.
pub const TREES: [&str; 6] = ["prooftree", "mathpar", "infer", "inferrule", "inference", "AxiomC"];

pub struct Formula {
    /// Between its delimiters.
    pub source: String,
    /// With its macros expanded.
    pub latex: String,
    pub is_displayed: bool,
    /// With its delimiters, if those can mean something else too. It is shown so if it cannot be read.
    pub typed: Option<String>,
    pub mathml: String,
}

impl Formula {
    pub fn new(latex: &str, is_displayed: bool) -> Self {
        // GitHub has $`…`$ too.
        let latex = latex.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')).unwrap_or(latex);
        Self {
            source: latex.replace(EMPTY_COMMENT, ""),
            latex: String::new(),
            is_displayed,
            typed: None,
            mathml: String::new(),
        }
    }

    /// Whether it is an environment that must not stand between `\[` and `\]`.
    pub fn is_environment(&self) -> bool {
        let name = self.latex.trim_start().strip_prefix("\\begin{").and_then(|rest| rest.split(['*', '}']).next());
        name.is_some_and(|name| DISPLAYS.contains(&name))
    }

    /// Its signs in a row, for a title or the search.
    pub fn plain(&self) -> String {
        let signs = self.mathml.split('<').filter_map(|element| Some(element.split_once('>')?.1));
        let signs = signs.collect::<String>().replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
        if self.is_displayed { "…".to_owned() } else { signs.nfkc().collect() }
    }

    /// What each `\eqref` in it shows, such as `(2)`.
    pub fn references(&self) -> impl Iterator<Item = &str> {
        self.mathml.split("<a href=").skip(1).filter_map(|link| link.split(['>', '<']).nth(1))
    }

    fn expand(&mut self, macros: &mut Macros) -> Result<(), String> {
        let latex = macros.expand(&visible(&self.source).nfc().collect::<String>());
        let latex = latex.map_err(|why| format!("cannot read the formula `{}`: {why}", self.excerpt()))?;
        if latex.len() > LONGEST {
            return Err(format!("this formula is longer than the limit of {LONGEST} bytes"));
        }
        self.latex = latex;
        let is_numbered = tokens(&self.latex).any(|token| token == r"\tag" || token == r"\label");
        if is_numbered && self.is_displayed && !self.is_environment() {
            self.latex = format!("\\begin{{equation}}{}\\end{{equation}}", self.latex);
        }
        Ok(())
    }

    fn excerpt(&self) -> String {
        let line = self.source.split_whitespace().collect::<Vec<_>>().join(" ");
        if line.len() > 200 { format!("{}…", &line[..line.floor_char_boundary(200)]) } else { line }
    }

    /// `source` is what the converter was given.
    fn complaint(&self, source: &str, error: &LatexError) -> String {
        let is_tree = |name: &&str| {
            source.contains(&format!("{{{name}}}"))
                || tokens(source).any(|token| token.strip_prefix('\\') == Some(name))
        };
        let hint = if TREES.iter().any(is_tree) {
            " Quote a rule with a `rule LANG NAME` block, draw a tree with a `LANG explain` block, or use `\\frac`."
        } else if source.get(error.0.clone()).is_some_and(is_unknown_command) {
            " Define it with `\\newcommand`, or under `[macros]` in site.toml."
        } else if self.typed.is_none() && (is_wordy(source) || source.starts_with(|c: char| c.is_ascii_digit())) {
            " For a dollar sign, write `\\$`."
        } else {
            ""
        };
        format!("cannot read the formula `{}`: {}{hint}", self.excerpt(), error.error_message())
    }
}

fn is_unknown_command(token: &str) -> bool {
    let tolerant = LatexToMathML::new(MathCoreConfig { ignore_unknown_commands: true, ..MathCoreConfig::default() });
    let converted = |converter: LatexToMathML| converter.convert_with_local_state(token, MathDisplay::Inline).ok();
    tokens(token).count() == 1 && tolerant.ok().and_then(converted).is_some_and(|it| it.warnings.has_unknown_commands())
}

/// Converts all formulas together, since they share macros and the numbers of equations.
/// One that only defines macros is left as empty text.
pub fn convert(elements: &mut [Element], mut macros: Macros, report: &mut Reporter<'_>) {
    let mut found = Vec::new();
    expand(elements, false, &mut macros, &mut found, report);
    let sources = found.iter().filter_map(|element| match &element.kind {
        Kind::Formula(formula) => Some((supplement::before(&formula.latex), formula.is_displayed)),
        _ => None,
    });
    let sources: Vec<(String, bool)> = sources.collect();
    let snippets = sources.iter().map(|(source, is_displayed)| {
        (source.as_str(), if *is_displayed { MathDisplay::Block } else { MathDisplay::Inline })
    });
    let levels = sources.iter().map(|source| source.0.matches(['\\', '{', '^', '_', '[', '\'']).count());
    let room = (levels.max().unwrap_or(0) + 8) * STACK_A_LEVEL;
    let converted = stacker::maybe_grow(room, room, || LatexToMathML::default().convert_all(&Vec::from_iter(snippets)));
    for ((element, (source, _)), result) in found.into_iter().zip(&sources).zip(converted) {
        let Kind::Formula(formula) = &mut element.kind else { continue };
        match result {
            Ok(result) => {
                if result.warnings.has_undefined_references() {
                    report.warn(element.line, "no equation of this lesson has the `\\label` that `\\eqref` names");
                }
                formula.mathml = supplement::after(&result.mathml);
            }
            Err(error) => element.kind = give_up(formula, formula.complaint(source, &error), element.line, report),
        }
    }
}

/// Adds to `found` the formulas that show something.
fn expand<'n>(
    elements: &'n mut [Element],
    is_hidden: bool,
    macros: &mut Macros,
    found: &mut Vec<&'n mut Element>,
    report: &mut Reporter<'_>,
) {
    for element in elements {
        let Kind::Formula(formula) = &mut element.kind else {
            expand(&mut element.children, is_hidden || matches!(element.kind, Kind::Hidden), macros, found, report);
            continue;
        };
        match formula.expand(macros) {
            Err(why) => element.kind = give_up(formula, why, element.line, report),
            Ok(()) if is_hidden || formula.latex.trim().is_empty() => element.kind = Kind::Text(String::new()),
            Ok(()) => found.push(element),
        }
    }
}

fn give_up(formula: &Formula, why: String, line: usize, report: &mut Reporter<'_>) -> Kind {
    if formula.typed.is_some() {
        report.warn(line, why + " It is shown as typed.");
    } else {
        report.error(line, why);
    }
    Kind::Markdown(Event::Code(formula.typed.clone().unwrap_or_default().replace(EMPTY_COMMENT, "").into()))
}

/// For a formula of whytype's own, which is short.
pub fn mathml(latex: &str) -> Option<String> {
    Some(
        LatexToMathML::default().convert_with_local_state(&supplement::before(latex), MathDisplay::Inline).ok()?.mathml,
    )
}
