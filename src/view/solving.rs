//! One run of the solver as a table. A row shows the constraint it takes, as the solver sees it by
//! then, and what becomes of it. Only `--full` repeats the constraints that are left. Steps that an
//! earlier run has shown are referred to in one row.

use super::repeats::Repeat;
use super::{END, Measure, Scene};
use crate::derivation::{
    Change, Gap, Line, NodeId, Printer, Role, SolverState, Status, Step, Style, Substitution, Term,
};

pub struct Row {
    /// The event of the step, or the first of those that it refers to.
    pub event: usize,
    /// There is none for a row that only refers to earlier steps. All that it says is in `constraint`.
    pub number: Option<usize>,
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
    pub(super) constraints: Vec<Term>,
    /// `σ₁ = solve(c₁, c₂)`. If no step is new, there are no rows, and this is a sentence that says so.
    pub heading: Line,
    pub rows: Vec<Row>,
    /// `σ₁ = {α₁ ↦ int, …}`, if the solver succeeded. For a run that is in no tree, it is a sentence.
    pub solution: Option<Line>,
}

impl Scene<'_> {
    /// The row for the `step` of this `event`, taken from `state`.
    pub fn row(&self, event: usize, state: &SolverState, step: &Step) -> Row {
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
        self.row_with_gaps(
            Row { event, number: None, rule: step.rule, gap: None, failed, name, constraint, result },
            state,
            step,
        )
    }

    /// The table for `node`, if the solver ran there.
    pub(super) fn solving(&self, node: NodeId) -> Option<Solving> {
        let (recording, terms) = (self.recording, &self.recording.terms);
        let (set, steps) = recording.solving(node)?;
        let (constraints, heading) = (terms.constraints(set), self.judgment(node, false, END));
        if !self.repeats.has_new_steps(node) {
            let earlier = self.repeats.of(node).iter().filter_map(|repeat| self.solution_name(repeat.earlier));
            let heading = heading.then(Style::Prose, " takes the same steps as ").and(&listed(earlier.collect()));
            return Some(Solving {
                node,
                constraints,
                heading: heading.then(Style::Prose, "."),
                rows: vec![],
                solution: None,
            });
        }
        let (mut state, mut rows, mut numbers) = (SolverState::start(terms, set), Vec::new(), 1..);
        let mut extended = None;
        let events = recording.lifetime(node).filter(|&now| matches!(recording.events[now].change, Change::Unify(_)));
        for (event, step) in events.zip(steps) {
            match self.repeats.at(node, event) {
                None => rows.push(Row { number: numbers.next(), ..self.row(event, &state, step) }),
                Some(repeat) if repeat.events.start == event => rows.push(self.reference(repeat)),
                Some(_) => {}
            }
            state.take(terms, step);
            let opening =
                self.repeats.of(node).first().filter(|repeat| rows.len() == 1 && repeat.events.end == event + 1);
            if let Some(repeat) = opening.filter(|repeat| self.is_all_of_its_run(repeat)) {
                extended = Some((repeat.earlier, state.substitution.clone()));
            }
        }
        let mut solution = self.solution(node, &state, extended);
        if !self.abridgement.is_drawn(node) {
            let opening = Line::of(Style::Prose, "Solving ").and(&self.constraints_in_words(&constraints));
            solution =
                solution.map(|solution| opening.then(Style::Prose, " gives ").and(&solution).then(Style::Prose, "."));
        }
        Some(Solving { node, constraints, heading: heading.then(Style::Prose, ":"), rows, solution })
    }

    fn reference(&self, repeat: &Repeat) -> Row {
        let constraints = self.as_inferred().constraints(&repeat.constraints);
        let constraint =
            constraints.then(Style::Prose, " as for ").and(&self.solution_name(repeat.earlier).unwrap_or_default());
        let (event, nothing) = (repeat.events.start, Line::default);
        Row { event, number: None, rule: "", gap: None, failed: false, name: nothing(), constraint, result: nothing() }
    }

    /// "c₁ and c₂", or "c₁, …, c₉".
    fn constraints_in_words(&self, constraints: &[Term]) -> Line {
        match constraints {
            [_, _, _, _, ..] => self.as_inferred().constraints(constraints),
            _ => listed(constraints.iter().map(|&constraint| self.as_inferred().term(constraint)).collect()),
        }
    }

    fn solution_name(&self, node: NodeId) -> Option<Line> {
        let terms = &self.recording.terms;
        let mut arguments = terms.arguments(self.recording.derivation[node].conclusion).iter();
        arguments.find(|&&term| terms.role(term) == Role::Solution).map(|&term| self.as_inferred().term(term))
    }

    fn is_all_of_its_run(&self, repeat: &Repeat) -> bool {
        let earlier = self.recording.solving(repeat.earlier);
        earlier.is_some_and(|(set, _)| self.recording.terms.constraints(set) == repeat.constraints)
    }

    /// `σ₁ = {α₁ ↦ int, …}`, if the solver succeeded at `node` and ended in `state`. If it `extended` an earlier solution
    /// and changed nothing in that, only the rest is listed: `σ₂ = σ₁ ∪ {…}`.
    fn solution(&self, node: NodeId, state: &SolverState, extended: Option<(NodeId, Substitution)>) -> Option<Line> {
        let (terms, name) =
            (&self.recording.terms, self.solution_name(node).filter(|_| self.status(node, END) == Status::Holds)?);
        let is_unchanged = |earlier: &Substitution| {
            let open = earlier.free(terms, earlier.domain());
            !self.is_exercise()
                && earlier.domain().len() > 0
                && state.substitution.domain().all(|unknown| !open.contains(&unknown))
        };
        let earlier = extended.filter(|(_, earlier)| is_unchanged(earlier));
        let known = earlier.as_ref().map_or(0, |(_, earlier)| earlier.domain().len());
        let base = earlier.and_then(|(node, _)| self.solution_name(node)).map(|base| base.then(Style::Math, " ∪ "));
        let mut unknowns: Vec<Term> = state.substitution.domain().skip(known).collect();
        unknowns.sort_unstable();
        let bindings = unknowns.iter().map(|&unknown| binding(self.as_inferred(), state, unknown));
        let mut bindings = Line::joined(bindings, ", ");
        if self.options.blanks_types() {
            bindings = self.solution_gap(bindings, &unknowns, state);
        }
        Some(name.then(Style::Math, " = ").and(&base.unwrap_or_default()).and(&braced(std::iter::once(bindings))))
    }
}

/// "a, b and c".
fn listed(mut items: Vec<Line>) -> Line {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { Line::joined(items, ", ").then(Style::Prose, " and ").and(&last) }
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
