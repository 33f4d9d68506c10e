//! A proof in the commands of ebproof, bussproofs or mathpartir, indented by depth.

use std::borrow::Cow;

use askama::Template;

use super::formula::{label_width, math, name_or_gap};
use super::options::Package;
use super::proof::{Bar, Formula, Proof, Row};
use super::text::em;
use crate::derivation::Status;
use crate::render::fill;

/// Decides how much of each formula and bar a reader sees, and when.
pub trait Staging {
    /// One line of a formula, for math mode.
    fn line(&self, formula: &Formula<'_>, index: usize) -> String;

    /// The name of the part that `proof` is, given its `latex`.
    fn name(&self, _proof: &Proof<'_>, latex: String) -> String {
        latex
    }

    /// Whether a rule that was not finished has a dashed bar.
    fn dashes(&self) -> bool {
        true
    }

    /// The slides from which a bar and the mark of its failure show, if not from the start.
    fn cues(&self, _: &Bar) -> (Option<usize>, Option<usize>) {
        (None, None)
    }
}

/// Shows everything at once.
pub struct Whole;

impl Staging for Whole {
    fn line(&self, formula: &Formula<'_>, index: usize) -> String {
        math(&formula.entries[index].line).latex
    }
}

#[derive(Template)]
#[template(path = "latex/tree.tex", syntax = "latex", escape = "none")]
struct Drawing {
    package: Package,
    statements: Vec<Statement>,
}

/// The stack machines ebproof and bussproofs need only `Close`, while mathpartir nests.
struct Statement {
    depth: usize,
    kind: Kind,
    premises: usize,
    formulas: String,
    bar: Option<Stroke>,
    /// Whether a premise follows on the right.
    followed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Open,
    Close,
}

#[derive(Clone)]
struct Stroke {
    label: String,
    dashed: bool,
    /// The slide from which it shows.
    from: Option<usize>,
    /// For mathpartir: whether the label may hang out of the box, and the room that labels further up need.
    hangs: bool,
    padding: Option<String>,
}

#[derive(Template)]
#[template(path = "latex/label.tex", syntax = "latex", escape = "none")]
struct Label {
    name: String,
    failed: bool,
    failed_from: Option<usize>,
}

#[derive(Template)]
#[template(path = "latex/formulas.tex", syntax = "latex", escape = "none")]
struct Formulas {
    /// For each row, whether it continues the one above, and the lines of each of its formulas.
    rows: Vec<(bool, Vec<Lines>)>,
    /// Ends a line of the source, and indents the next.
    newline: String,
}

/// Each with whether it continues the one above.
type Lines = Vec<(bool, String)>;

/// A formula that takes up its room from the start, and shows from `slide` on.
pub fn from(slide: Option<usize>, latex: &str) -> Cow<'_, str> {
    match slide {
        Some(slide) if !latex.is_empty() => format!("\\wtFrom{{{slide}}}{{{latex}}}").into(),
        _ => latex.into(),
    }
}

pub fn draw(proof: &Proof<'_>, package: Package, staging: &dyn Staging) -> String {
    let mut drawing = Drawing { package, statements: Vec::new() };
    drawing.add(proof, staging, 1, false, false);
    fill(&drawing)
}

impl Drawing {
    fn add(&mut self, proof: &Proof<'_>, staging: &dyn Staging, depth: usize, followed: bool, hangs: bool) {
        let bar = proof.bar.as_ref().map(|bar| stroke(bar, staging, hangs, self.package));
        let statement = |kind: Kind, formulas: String, bar: Option<Stroke>| Statement {
            depth,
            kind,
            premises: proof.premises.len(),
            formulas,
            bar,
            followed,
        };
        if self.package == Package::Mathpartir && !proof.premises.is_empty() {
            self.statements.push(statement(Kind::Open, String::new(), bar.clone()));
        }
        for (index, premise) in proof.premises.iter().enumerate() {
            let followed = index + 1 < proof.premises.len();
            self.add(premise, staging, depth + 1, followed, !followed);
        }
        self.statements.push(statement(Kind::Close, formulas(&proof.rows, staging, depth), bar));
    }
}

fn formulas(rows: &[Row<'_>], staging: &dyn Staging, depth: usize) -> String {
    if let [Row { formulas, .. }] = rows
        && let [only] = &formulas[..]
        && only.part == (0..1)
    {
        return staging.line(only, 0);
    }
    let lines = |formula: &Formula<'_>| {
        formula.part.clone().map(|index| (formula.continues(index), staging.line(formula, index))).collect()
    };
    let row = |row: &Row<'_>| (row.continues, row.formulas.iter().map(lines).collect());
    fill(&Formulas { rows: rows.iter().map(row).collect(), newline: format!("\n{}", "  ".repeat(depth + 2)) })
}

impl Statement {
    /// The command of bussproofs for this many premises. Any beyond five are joined beforehand.
    fn arity(&self) -> &'static str {
        ["Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary"][self.premises.min(5)]
    }
}

fn stroke(bar: &Bar, staging: &dyn Staging, hangs: bool, package: Package) -> Stroke {
    let status = bar.status;
    let (from, failed_from) = staging.cues(bar);
    let label = Label {
        name: name_or_gap(&bar.label, bar.gap.as_deref()).latex,
        failed: status == Status::Failed,
        failed_from,
    };
    let is_padded = package == Package::Mathpartir && !hangs;
    let padding = is_padded.then(|| bar.overhang.saturating_sub(label_width(&bar.label, bar.status)));
    let padding = padding.filter(|&padding| padding >= 10).map(em);
    let label = if label.failed { fill(&label) } else { label.name };
    Stroke { label, dashed: status == Status::NotReached && staging.dashes(), from, hangs, padding }
}
