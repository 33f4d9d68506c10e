//! `$…$` in a lesson, as MathML.

use std::sync::LazyLock;

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use crate::source::visible;

/// The converter recurses over a formula, so the length is bounded and the stack is made to suffice.
const LONGEST: usize = 4_000;
const STACK: usize = 128 << 20;

/// Commands that notes on types often use, and that the converter lacks.
const MACROS: [(&str, &str); 5] = [
    ("leadsto", r"\rightsquigarrow"),
    ("mathbin", r"\:{#1}\:"),
    ("mathop", r"{#1}\,"),
    ("mathrel", r"\;{#1}\;"),
    ("textsf", r"\mathsf{#1}"),
];

static CONVERTER: LazyLock<LatexToMathML> = LazyLock::new(|| {
    let macros = MACROS.iter().map(|&(name, body)| (name.to_owned(), body.to_owned())).collect();
    LatexToMathML::new(MathCoreConfig { macros, ..MathCoreConfig::default() }).unwrap_or_default()
});

pub fn mathml(latex: &str, displayed: bool) -> Result<String, String> {
    if latex.len() > LONGEST {
        return Err(format!("this formula is longer than the limit of {LONGEST} bytes"));
    }
    let display = if displayed { MathDisplay::Block } else { MathDisplay::Inline };
    let convert = || CONVERTER.convert_with_local_counter(&visible(latex), display);
    stacker::grow(STACK, convert).map_err(|error| {
        format!("cannot read the formula `{}`: {} For a dollar sign, write `\\$`.", latex.trim(), error.error_message())
    })
}
