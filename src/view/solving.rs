//! One run of the solver as a table. A row shows the constraint it takes, as the solver sees it by
//! then, and what becomes of it. Only `--full` repeats the constraints that are left. Steps that an
//! earlier run has shown, or that are folded, are referred to in one row.

use rustc_hash::FxHashSet;

use super::skips::{Reason, Skip};
use super::{END, Measure, Scene, Setting};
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
    pub gap: Option<Box<Gap>>,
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
        let constraint = self.write(|| {
            if self.options.full {
                return braced(state.left().map(|left| printer.definition(left)));
            }
            Line::written(|line| {
                printer.add_definition(line, step.taken);
                let sides = terms.arguments(step.taken).iter();
                let mut required = sides.filter_map(|&side| printer.requirement(side)).peekable();
                if required.peek().is_some() {
                    line.add(Style::Prose, " where ");
                    line.append(&Line::joined(required, ", "));
                }
            })
        });
        let result = Line::written(|line| match step.results(terms) {
            _ if failed => line.add(Style::Prose, "no solution"),
            [] => line.add(Style::Prose, "already true"),
            results => line.add_list(results, ", ", |line, &result| printer.add_definition(line, result)),
        });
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
        if !self.skips.has_new_steps(node) {
            let earlier = self.skips.of(node).iter().filter_map(|skip| self.solution_name(skip.earlier()?));
            let heading = heading.then(Style::Prose, " takes the same steps as ").and(&listed(earlier.collect()));
            return Some(Solving {
                node,
                constraints,
                heading: heading.then(Style::Prose, "."),
                rows: vec![],
                solution: None,
            });
        }
        let (mut state, mut numbers) = (SolverState::resume(&constraints, Substitution::default()), 1..);
        let (mut rows, mut extended) = (Vec::new(), None);
        let opening = self.skips.of(node).first();
        let events = recording.lifetime(node).filter(|&now| matches!(recording.events[now].change, Change::Unify(_)));
        for (event, step) in events.zip(steps) {
            match self.skips.at(node, event) {
                None => rows.push(Row { number: numbers.next(), ..self.row(event, &state, step) }),
                Some(skip) if skip.events.start == event => rows.push(self.reference(skip)),
                Some(_) => {}
            }
            state.take(terms, step);
            let ends_opening = opening.filter(|skip| rows.len() == 1 && skip.events.end == event + 1);
            if let Some(earlier) = ends_opening.and_then(|skip| self.wholly_repeated(skip)) {
                extended = Some((earlier, state.substitution.clone()));
            }
        }
        let mut solution = self.solution(node, &constraints, &state, extended);
        if !self.abridgement.is_drawn(node) {
            let opening = Line::of(Style::Prose, "Solving ").and(&self.constraints_in_words(&constraints));
            solution =
                solution.map(|solution| opening.then(Style::Prose, " gives ").and(&solution).then(Style::Prose, "."));
        }
        Some(Solving { node, constraints, heading: heading.then(Style::Prose, ":"), rows, solution })
    }

    fn reference(&self, skip: &Skip) -> Row {
        let constraints = self.as_inferred().constraints(&skip.constraints);
        let constraint = match skip.reason {
            Reason::Repeats(earlier) => {
                constraints.then(Style::Prose, " as for ").and(&self.solution_name(earlier).unwrap_or_default())
            }
            Reason::Folded => constraints.then(Style::Prose, &format!(" in {} folded steps", skip.events.len())),
        };
        let (event, nothing) = (skip.events.start, Line::default);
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

    /// The run of which `skip` repeats every step.
    fn wholly_repeated(&self, skip: &Skip) -> Option<NodeId> {
        let earlier = skip.earlier()?;
        let (set, _) = self.recording.solving(earlier)?;
        (self.recording.terms.constraints(set) == skip.constraints).then_some(earlier)
    }

    /// `σ₁ = {α₁ ↦ int, …}`, if the solver succeeded at `node` and ended in `state`. If it `extended` an earlier solution
    /// and changed nothing in that, only the rest is listed: `σ₂ = σ₁ ∪ {…}`. An unknown that only folded
    /// `constraints` have is left out.
    fn solution(
        &self,
        node: NodeId,
        constraints: &[Term],
        state: &SolverState,
        extended: Option<(NodeId, Substitution)>,
    ) -> Option<Line> {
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
        let count = unknowns.len();
        if constraints.iter().any(|&constraint| self.skips.is_folded(constraint)) {
            let shown = constraints.iter().filter(|&&constraint| !self.skips.is_folded(constraint));
            let mentioned: FxHashSet<Term> =
                shown.flat_map(|&constraint| terms.find(constraint, Role::Unknown)).collect();
            unknowns.retain(|unknown| mentioned.contains(unknown));
        }
        let mut bindings = Line::written(|line| {
            if unknowns.len() < count {
                line.add(Style::Math, if unknowns.is_empty() { "…" } else { "…, " });
            }
            line.add_list(&unknowns, ", ", |line, &unknown| add_binding(line, self.as_inferred(), state, unknown));
        });
        if self.options.blanks_types() {
            bindings = self.solution_gap(bindings, &unknowns, state);
        }
        Some(Line::written(|line| {
            line.extend(&name);
            line.add(Style::Math, " = ");
            line.append(&base.unwrap_or_default());
            line.add_part(|line| add_braced(line, [bindings]));
        }))
    }
}

/// "a, b and c".
fn listed(mut items: Vec<Line>) -> Line {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { Line::joined(items, ", ").then(Style::Prose, " and ").and(&last) }
}

/// `α ↦ τ`, with everything that the solver knows by now put into `τ`.
pub(super) fn binding(printer: Printer<'_>, state: &SolverState, unknown: Term) -> Line {
    Line::written(|line| add_binding(line, printer, state, unknown))
}

fn add_binding(line: &mut Line, printer: Printer<'_>, state: &SolverState, unknown: Term) {
    printer.add_term(line, unknown);
    line.add(Style::Math, " ↦ ");
    line.add_part(|line| printer.under(&state.substitution).add_term(line, unknown));
}

pub(super) fn braced(items: impl Iterator<Item = Line>) -> Line {
    Line::written(|line| add_braced(line, items))
}

fn add_braced(line: &mut Line, items: impl IntoIterator<Item = Line>) {
    let mut items = items.into_iter().filter(|item| !item.is_empty()).peekable();
    if items.peek().is_none() {
        return line.add(Style::Math, "∅");
    }
    line.add(Style::Math, "{");
    line.add_part(|line| line.add_list(items, ", ", |line, item| line.extend(&item)));
    line.add(Style::Math, "}");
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
    pub fn columns(&self, setting: &impl Setting, reserved: u32) -> (u32, u32) {
        let measure = setting.measure();
        let widest =
            |cell: fn(&Row) -> &Line| self.rows.iter().map(|row| setting.width_of(cell(row))).max().unwrap_or(0);
        let (constraint, result) = (widest(|row| &row.constraint), widest(|row| &row.result));
        let room = measure.width.saturating_sub(reserved + measure.gap);
        let constraint = constraint.min(room - result.min(room / 2));
        (constraint, result.min(room - constraint))
    }
}
