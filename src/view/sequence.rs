//! A reduction sequence as a textbook sets it: a step a line, with the redex marked.

use std::ops::Range;

use super::{Scene, Setting};
use crate::derivation::{Line, Names, NodeId, Printer, Reduction, State, Status, Style, Term};
use crate::source::Verdict;

/// Abbreviations are chosen by the states of at most this many steps.
const SAMPLE: usize = 50;

pub struct Sequence {
    pub rows: Vec<Row>,
    /// The widths of the columns: numbers, signs, states and rules.
    pub columns: [u32; 4],
}

/// A state with the step that leads to it, or a remark.
#[derive(Default)]
pub struct Row {
    /// The derivation of that step.
    pub top: Option<NodeId>,
    pub number: Line,
    pub sign: Line,
    pub lines: Vec<Marked>,
    /// The rule that rewrites the redex.
    pub rule: Option<&'static str>,
    pub failed: bool,
    /// Whether it says what an abbreviation stands for. Such rows come first.
    pub is_definition: bool,
}

/// A line, and the bytes of it that belong to the redex.
pub struct Marked {
    pub line: Line,
    pub redex: Range<usize>,
}

impl Marked {
    /// What comes before the redex, the redex, and what comes after.
    pub fn thirds(&self) -> [Line; 3] {
        let (mut thirds, mut start) = (<[Line; 3]>::default(), 0);
        for piece in self.line.pieces() {
            let third = usize::from(start >= self.redex.start) + usize::from(start >= self.redex.end);
            thirds[third].push(piece.style, piece.text, piece.term);
            start += piece.text.len();
        }
        thirds
    }

    /// In lines that leave `reserved` of the width free.
    fn wrapped(self, setting: &dyn Setting, reserved: u32) -> Vec<Self> {
        let (text, mut done) = (self.line.text().to_owned(), 0);
        let mark = |line: Line| {
            let start = done + text[done..].find(line.text()).unwrap_or(0);
            done = (start + line.text().len()).min(text.len());
            let within = |offset: usize| offset.clamp(start, done) - start;
            Self { redex: within(self.redex.start)..within(self.redex.end), line }
        };
        setting.lines_of(self.line, reserved).into_iter().map(mark).collect()
    }
}

impl Row {
    fn remark(sign: &str, words: &str) -> Self {
        let lines = vec![Marked { line: Line::of(Style::Prose, words), redex: 0..0 }];
        Self { sign: Line::of(Style::Math, sign), lines, ..Self::default() }
    }

    fn omission(steps: usize) -> Self {
        Self::remark("⋮", &format!("{steps} step{}", if steps == 1 { "" } else { "s" }))
    }
}

impl Sequence {
    fn fitted(mut rows: Vec<Row>, setting: &dyn Setting) -> Self {
        let measure = setting.measure();
        let widest = |rows: &[Row], width: &dyn Fn(&Row) -> u32| rows.iter().map(width).max().unwrap_or(0);
        let numbers = widest(&rows, &|row| setting.width_of(&row.number));
        let signs = widest(&rows, &|row| setting.width_of(&row.sign));
        let rules = widest(&rows, &|row| row.rule.map_or(0, |rule| (measure.label)(rule, Status::Holds)));
        let reserved = (numbers + signs + rules + 3 * measure.gap).min(measure.width * 2 / 3);
        for row in &mut rows {
            row.lines = row.lines.drain(..).flat_map(|state| state.wrapped(setting, reserved)).collect();
        }
        let states = widest(&rows, &|row| row.lines.iter().map(|part| setting.width_of(&part.line)).max().unwrap_or(0));
        Self { rows, columns: [numbers, signs, states, rules] }
    }

    /// The row of the step that `top` derives, with those before and after it that belong to no other step.
    pub fn around(&self, top: NodeId) -> Option<(&[Row], &Row, &[Row])> {
        let (before, [own, after @ ..]) = self.rows.split_at(self.rows.iter().position(|row| row.top == Some(top))?)
        else {
            return None;
        };
        let start = before.iter().rposition(|row| row.top.is_some()).map_or(0, |step| step + 1);
        let is_last = after.iter().all(|row| row.top.is_none());
        Some((&before[start..], own, if is_last { after } else { &[] }))
    }
}

impl<'r> Scene<'r> {
    /// The run, if it is in small steps and this view is of whole steps.
    pub fn reduction(&self) -> Option<&'r Reduction> {
        self.recording.answer.reduction.as_ref().filter(|_| self.is_whole())
    }

    /// The states before and after each step that is shown. An exercise that asks for them has none.
    pub fn sequence(&self, setting: &dyn Setting) -> Option<Sequence> {
        let reduction = self.reduction().filter(|_| !self.tops.is_empty() && !self.options.blanks_types())?;
        let abbreviations = self.abbreviations();
        let names = &Names::abbreviating(&self.recording.terms, &abbreviations);
        let mut rows: Vec<_> = abbreviations.iter().map(|&term| self.definition_row(term, names)).collect();
        let mut reached = None;
        for &top in &self.tops {
            let step = self.step_of(top);
            if reached != Some(step) {
                rows.extend(Some(step - reached.unwrap_or(0)).filter(|&steps| steps > 0).map(Row::omission));
                rows.extend(self.state_row(reduction, step, names));
            }
            rows.push(self.step_row(reduction, step, names));
            reached = Some(step + 1);
        }
        let left = reduction.steps().saturating_sub(reached?);
        rows.extend((left > 0).then(|| Row::omission(left)));
        let has_attempt = self.recording.derivation.roots().len() > reduction.steps();
        if self.recording.verdict() == Verdict::Limit && !has_attempt {
            rows.push(Row::remark("⋮", "and so on"));
        }
        Some(Sequence::fitted(rows, setting))
    }

    /// The expressions that go by a name in the sequence, and are defined above it.
    pub(super) fn abbreviations(&self) -> Vec<Term> {
        let is_wanted = self.abridgement.reading.abridges() && !self.options.blanks_types();
        let Some(reduction) = self.reduction().filter(|_| is_wanted) else { return vec![] };
        let states = self.tops.iter().take(SAMPLE).filter_map(|&top| reduction.states.get(self.step_of(top)));
        Names::worth_abbreviating(&self.recording.terms, &states.collect::<Vec<_>>())
    }

    /// The sequence as it stands after the event `now`, with at most this many `earlier` steps.
    pub fn sequence_at(&self, now: usize, earlier: usize, setting: &dyn Setting) -> Option<Sequence> {
        let (reduction, top) = (self.reduction()?, self.top_at(now));
        let done = self.step_of(top) + usize::from(now >= *self.recording.lifetime(top).end());
        let (first, abbreviations) = (done.saturating_sub(earlier), self.abbreviations());
        let names = &Names::abbreviating(&self.recording.terms, &abbreviations);
        let start = self.state_row(reduction, 0, names).filter(|_| first == 0);
        let steps = (first.saturating_sub(1)..done).map(|step| self.step_row(reduction, step, names));
        let mut rows: Vec<_> = start.into_iter().chain(steps).collect();
        if rows.iter().flat_map(|row| &row.lines).any(|state| state.line.terms().any(|term| names.has(term))) {
            rows.splice(..0, abbreviations.iter().map(|&term| self.definition_row(term, names)));
        }
        Some(Sequence::fitted(rows, setting))
    }

    /// What stands over the derivation of a step.
    pub fn step_heading(&self, top: NodeId) -> Option<Line> {
        let (steps, step) = (self.reduction()?.steps(), self.step_of(top));
        let attempt = if step < steps { "" } else { ", which was not completed" };
        Some(Line::of(Style::Prose, &format!("Step {}{attempt}:", step + 1)))
    }

    /// The state as text, with its redex.
    pub fn marked(&self, state: &State, names: &Names) -> Marked {
        let printer = Printer::new(&self.recording.terms).eliding(!self.options.full).within(&self.allowance);
        let (line, redex) = printer.naming(names).state(state);
        Marked { line, redex }
    }

    /// The rule at the top of the chain of congruence rules that starts at `root`.
    pub fn rule_at_redex(&self, root: NodeId) -> Option<&'static str> {
        let (derivation, terms) = (&self.recording.derivation, &self.recording.terms);
        let is_step = |node: &NodeId| terms.is(derivation[*node].conclusion, terms.form(derivation[root].conclusion));
        let inner = |&node: &NodeId| derivation.premises(node).iter().map(|premise| premise.node).find(is_step);
        derivation[std::iter::successors(Some(root), inner).last()?].rule
    }

    /// Counted from 0.
    pub fn step_of(&self, top: NodeId) -> usize {
        self.recording.derivation.roots().partition_point(|&root| root <= top).saturating_sub(1)
    }

    fn definition_row(&self, term: Term, names: &Names) -> Row {
        let name = Printer::new(&self.recording.terms).naming(names).name_of(term);
        let meaning = self.marked(&State { term, redex: None }, names).line;
        let line = Line::of(Style::Prose, "with ").and(&name).then(Style::Math, " = ").and(&meaning);
        Row { lines: vec![Marked { line, redex: 0..0 }], is_definition: true, ..Row::default() }
    }

    fn state_row(&self, reduction: &Reduction, state: usize, names: &Names) -> Option<Row> {
        Some(Row { lines: vec![self.marked(reduction.states.get(state)?, names)], ..Row::default() })
    }

    fn step_row(&self, reduction: &Reduction, step: usize, names: &Names) -> Row {
        let top = self.recording.derivation.roots().get(step).copied();
        let number = Line::of(Style::Math, &(step + 1).to_string());
        let Some(row) = self.state_row(reduction, step + 1, names) else {
            let is_stuck = self.recording.verdict() != Verdict::Limit;
            let row = if is_stuck { Row::remark("↛", "stuck") } else { Row::remark("⋮", "cut short") };
            return Row { top, number, failed: self.marks(), ..row };
        };
        let rule = top.and_then(|top| self.rule_at_redex(top)).filter(|_| !self.options.blanks_rules());
        Row { top, number, sign: Line::of(Style::Math, reduction.arrow), rule, ..row }
    }
}
