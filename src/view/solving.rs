//! One run of the solver as a table. A row shows the constraint it takes, as the solver sees it by
//! then, and what becomes of it. Only `--full` repeats the constraints that are left.

use super::{END, Measure, Scene};
use crate::derivation::{Gap, Line, NodeId, Printer, Role, SolverState, Status, Step, Style, Term};

pub struct Row {
    pub rule: &'static str,
    /// In an exercise that asks for the rule. `rule` then only holds the place of its name.
    pub gap: Option<Gap>,
    pub failed: bool,
    /// The constraint's name, if a rule emitted it.
    pub name: Line,
    /// The constraint under the substitution so far; under `--full`, all that are left.
    pub constraint: Line,
    /// The constraints that take its place, or the binding that is made.
    pub result: Line,
}

pub struct Solving {
    pub node: NodeId,
    /// `σ₁ = solve(c₁, c₂)`.
    pub heading: Line,
    /// The earlier solution whose steps were the same. There are no rows then.
    pub same_as: Option<Line>,
    pub rows: Vec<Row>,
    /// `σ₁ = {α₁ ↦ int, …}`, if the solver succeeded.
    pub solution: Option<Line>,
    pub(super) name: Option<Line>,
}

impl Scene<'_> {
    /// The row for `step`, taken from `state`.
    pub fn row(&self, state: &SolverState, step: &Step) -> Row {
        let (terms, printer) = (&self.recording.terms, self.as_inferred().under(&state.substitution));
        let failed = step.failed(terms);
        let written_out = |term: Term| printer.definition(term);
        let constraint = self.write(|| match self.options.full {
            true => braced(state.left().map(written_out)),
            false => {
                let sides = terms.arguments(step.taken).iter();
                let required = Line::joined(sides.filter_map(|&side| printer.requirement(side)), ", ");
                let separator = if required.is_empty() { "" } else { " where " };
                written_out(step.taken).then(Style::Prose, separator).and(&required)
            }
        });
        let result = match step.results(terms) {
            _ if failed => Line::of(Style::Prose, "no solution"),
            [] => Line::of(Style::Prose, "already true"),
            results => Line::joined(results.iter().copied().map(written_out), ", "),
        };
        let name = if self.has_name(step.taken) { printer.term(step.taken) } else { Line::default() };
        self.row_with_gaps(Row { rule: step.rule, gap: None, failed, name, constraint, result }, state, step)
    }

    /// The table for `node`, if the solver ran there. It has no rows if it is the `same_as` another.
    pub(super) fn solving(&self, node: NodeId, same_as: Option<Line>) -> Option<Solving> {
        let (recording, terms) = (self.recording, &self.recording.terms);
        let (constraints, steps) = recording.solving(node)?;
        let mut state = SolverState::start(terms, constraints);
        let mut rows = Vec::new();
        for step in steps.filter(|_| same_as.is_none()) {
            rows.push(self.row(&state, step));
            state.take(terms, step);
        }
        let mut arguments = terms.arguments(recording.derivation[node].conclusion).iter();
        let name =
            arguments.find(|&&term| terms.role(term) == Role::Solution).map(|&term| self.as_inferred().term(term));
        let solved = self.status(node, END) == Status::Holds && same_as.is_none();
        let solution = name.clone().filter(|_| solved).map(|name| {
            let mut unknowns: Vec<Term> = state.substitution.domain().collect();
            unknowns.sort_unstable();
            let bindings = unknowns.iter().map(|&unknown| binding(self.as_inferred(), &state, unknown));
            let mut bindings = Line::joined(bindings, ", ");
            if self.options.blanks_types() {
                bindings = self.solution_gap(bindings, &unknowns, &state);
            }
            name.then(Style::Math, " = ").and(&braced(std::iter::once(bindings)))
        });
        Some(Solving { node, heading: self.judgment(node, false, END), same_as, rows, solution, name })
    }
}

/// `α ↦ τ`, with everything that the solver knows by now put into `τ`.
pub(super) fn binding(printer: Printer<'_>, state: &SolverState, unknown: Term) -> Line {
    printer.term(unknown).then(Style::Math, " ↦ ").and(&printer.under(&state.substitution).term(unknown))
}

pub(super) fn braced(items: impl Iterator<Item = Line>) -> Line {
    let items = Line::joined(items, ", ");
    if items.is_empty() {
        Line::of(Style::Math, "∅")
    } else {
        Line::of(Style::Math, "{").and(&items).then(Style::Math, "}")
    }
}

impl Row {
    /// The constraint and the result, line beside line, in columns of these widths.
    pub fn wrapped(&self, left: u32, right: u32, measure: &Measure) -> Vec<(Line, Line)> {
        let mut constraint = self.constraint.clone().wrap(left, measure.piece);
        let mut result = self.result.clone().wrap(right, measure.piece);
        let height = constraint.len().max(result.len());
        constraint.resize_with(height, Line::default);
        result.resize_with(height, Line::default);
        constraint.into_iter().zip(result).collect()
    }
}

impl Solving {
    /// The widths of the constraint and result columns, when the others take `reserved`.
    pub fn columns(&self, measure: &Measure, reserved: u32) -> (u32, u32) {
        let widest = |cell: fn(&Row) -> &Line| self.rows.iter().map(|row| measure.line(cell(row))).max().unwrap_or(0);
        let (constraint, result) = (widest(|row| &row.constraint), widest(|row| &row.result));
        let room = measure.width.saturating_sub(reserved + measure.gap);
        let constraint = constraint.min(room - result.min(room / 2));
        (constraint, result.min(room - constraint))
    }
}
