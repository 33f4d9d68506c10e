//! Files that only look like programs, since another language has the same extension.

use crate::lang::{Language, Task};
use crate::source::{Source, Verdict};

/// An extension, another language that has it, and words that start a line only in that one.
const NAMESAKES: [(&str, &str, &str); 5] = [
    (
        "v",
        "Coq",
        "Require From Import Open Section Module Definition Fixpoint Inductive Record Theorem Lemma Example Goal \
         Proof Qed Check Compute Print Notation Axiom Variable Parameter Ltac Class Instance",
    ),
    ("v", "Verilog", "endmodule `timescale `define `include always assign"),
    ("v", "the V of vlang.io", "module pub struct"),
    ("pml", "Promela", "proctype active mtype chan ltl init #define"),
    ("fl", "FLUID", "header_name code_name"),
];

/// The language that `text` seems to be in, if it is not `language`. A program with a slip of syntax is still one.
pub fn other_language(language: &Language, text: &str) -> Option<&'static str> {
    let starts = || text.lines().filter_map(|line| line.trim_start().split([' ', '\t', '.', '{']).next());
    let mut namesakes = NAMESAKES.iter().filter(|namesake| namesake.0 == language.extension);
    let other = namesakes.find(|namesake| starts().any(|start| namesake.2.split(' ').any(|word| word == start)))?;
    let recording = language.record(Source::new("", text), Task::Check, &[]).ok()?;
    matches!(recording.verdict(), Verdict::SyntaxError | Verdict::Unsupported).then_some(other.1)
}
