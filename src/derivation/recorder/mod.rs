//! What a checker or evaluator talks to while it works.
//!
//! A judgment is `enter`ed with its inputs, given a `rule`, and `conclude`d with its outputs.
//! Whatever is recorded in between becomes its premises. On an error the checker simply returns
//! the diagnostic; [`Recorder::finish`] marks the node that was open as the one that failed.
//! A checker that goes on after an error uses the methods in [`failure`].

mod failure;

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

use petgraph::graph::DiGraph;
use smallvec::SmallVec;

use self::failure::Mark;
use super::{
    Answer, Calculus, Change, Derivation, Event, Form, MISSING, Node, NodeId, Recording, Restatement, Role, Status,
    Step, Term, Terms,
};
use crate::source::limits::{FUEL, NESTING, RECORDING, WORK};
use crate::source::{Checked, Diagnostic, Limit, Source, Span};

/// A node that has been entered and not yet concluded.
struct Open {
    node: NodeId,
    form: &'static Form,
    inputs: SmallVec<[Term; 4]>,
    /// Whether an error was reported above it, so that it cannot hold.
    undecided: bool,
}

pub struct Recorder {
    pub terms: Terms,
    pub answer: Answer,
    derivation: Derivation,
    events: Vec<Event>,
    steps: Vec<Step>,
    definitions: Vec<(Term, NodeId)>,
    restatements: Vec<Restatement>,
    diagnostics: Vec<Diagnostic>,
    reported: Vec<u32>,
    failures: Vec<Diagnostic>,
    open: Vec<Open>,
    /// Stands in for the conclusion of an open node.
    missing: Term,
    /// While evaluating: the rule applications allowed, and those left.
    fuel: Option<(u64, u64)>,
}

impl Default for Recorder {
    fn default() -> Self {
        Self::for_source(0)
    }
}

impl Recorder {
    /// Has room for what a source of this many `bytes` usually gives. Room costs nothing until it is used,
    /// while a vector that outgrows its room is copied.
    pub fn for_source(bytes: usize) -> Self {
        let room = bytes.min(1 << 20).next_power_of_two();
        let mut terms = Terms::with_capacity(4 * room);
        Self {
            missing: terms.make(&MISSING, &[]),
            terms,
            answer: Answer::default(),
            derivation: Derivation { graph: DiGraph::with_capacity(room, room), roots: Vec::new() },
            events: Vec::with_capacity(4 * room),
            steps: Vec::with_capacity(room),
            definitions: Vec::new(),
            restatements: Vec::new(),
            diagnostics: Vec::new(),
            reported: Vec::new(),
            failures: Vec::new(),
            open: Vec::with_capacity(room.min(NESTING)),
            fuel: None,
        }
    }

    /// Starts on a judgment, or on a side condition that takes work or is about to fail.
    /// `inputs` are the `_` arguments of `form`.
    pub fn enter(&mut self, form: &'static Form, span: Span, inputs: &[Term]) -> Checked<NodeId> {
        self.within_limits(span)?;
        if let (Some((fuel, left)), Role::Judgment) = (&mut self.fuel, form.role) {
            *left = left.checked_sub(1).ok_or_else(|| Limit::Fuel(*fuel).at(span))?;
        }
        let node = self.add(form.entry, self.missing, span, Status::NotReached, Change::Enter);
        self.open.push(Open { node, form, inputs: SmallVec::from_slice(inputs), undecided: false });
        Ok(node)
    }

    /// Names the rule that derives the open judgment. Evaluation may know it only after a premise.
    pub fn rule(&mut self, name: &'static str) {
        if let Some(open) = self.open.last() {
            self.derivation.graph[open.node].rule = Some(name);
        }
    }

    /// Ends the open judgment. `outputs` are the `?` arguments of its form.
    pub fn conclude(&mut self, outputs: &[Term]) {
        self.event(Change::Conclude);
        let undecided = self.open.last().is_some_and(|open| open.undecided);
        self.close(outputs, if undecided { Status::NotReached } else { Status::Holds });
    }

    /// Records a side condition that holds, with all the arguments of `form`.
    pub fn condition(&mut self, form: &'static Form, arguments: &[Term]) {
        self.condition_at(self.span(), form, arguments);
    }

    /// As [`Recorder::condition`], about another place than the open node's.
    pub fn condition_at(&mut self, span: Span, form: &'static Form, arguments: &[Term]) {
        let conclusion = self.terms.make(form, arguments);
        self.add(form.entry, conclusion, span, Status::Holds, Change::Condition);
    }

    /// Records a side condition that fails, and passes its diagnostic on.
    pub fn refute<T>(&mut self, form: &'static Form, inputs: &[Term], error: Box<Diagnostic>) -> Checked<T> {
        self.enter(form, error.span, inputs)?;
        Err(error)
    }

    /// Makes a judgment that was already derived the next premise of the open one.
    pub fn reuse(&mut self, premise: NodeId) {
        if let Some(open) = self.open.last() {
            self.derivation.graph.add_edge(open.node, premise, self.events.len() as u32);
        }
        self.event(Change::Reuse(premise));
    }

    /// Records that the open rule made `unknown` for the type of `subject`.
    pub fn fresh(&mut self, unknown: Term, subject: Term) {
        self.event(Change::Fresh { unknown, subject });
    }

    pub fn emit(&mut self, constraint: Term) {
        self.event(Change::Emit(constraint));
    }

    /// Records that the solver starts on `constraints`. It must follow the node's `enter` at once.
    pub fn solve(&mut self, constraints: Term) {
        self.event(Change::Solve(constraints));
    }

    pub fn step(&mut self, step: Step) -> Checked<()> {
        self.event(Change::Unify(self.next_step()));
        self.steps.push(step);
        self.within_limits(self.span())
    }

    pub fn next_step(&self) -> u32 {
        self.steps.len() as u32
    }

    /// Records that the solver takes `steps` again.
    pub fn repeat(&mut self, steps: Range<u32>) -> Checked<()> {
        if let Some(&Open { node, .. }) = self.open.last() {
            self.events.extend(steps.map(|step| Event { node, change: Change::Unify(step) }));
        }
        self.within_limits(self.span())
    }

    /// Records that `binding` joins the substitution, outside any run of the solver.
    pub fn bind(&mut self, binding: Term) {
        self.event(Change::Bind(binding));
    }

    /// Records that `node` derives the definition of `name`.
    pub fn define(&mut self, name: Term, node: NodeId) {
        self.definitions.push((name, node));
    }

    /// Records what the open `let` says of its definition alone: the `judgment` that `rule` concludes from the first
    /// premise. The views show that for a `let` that only stands for a top-level definition.
    pub fn restate(&mut self, rule: &'static str, judgment: Term) {
        self.restatements.extend(self.open.last().map(|open| Restatement { node: open.node, rule, judgment }));
    }

    /// Marks the node that emitted `constraint` as failed, and returns its rule.
    pub fn blame(&mut self, constraint: Term) -> Option<&'static str> {
        let emitted = |event: &&Event| matches!(event.change, Change::Emit(c) if c == constraint);
        let node = &mut self.derivation.graph[self.events.iter().rfind(emitted)?.node];
        (node.status, node.failed) = (Status::Failed, NonZeroU32::new(self.events.len() as u32));
        node.rule
    }

    pub fn current_rule(&self) -> Option<&'static str> {
        self.derivation[self.open.last()?.node].rule
    }

    /// The node that is entered next.
    pub fn next_node(&self) -> NodeId {
        NodeId::new(self.derivation.graph.node_count())
    }

    pub fn errors(&self) -> usize {
        self.diagnostics.len()
    }

    /// The span of the open node.
    pub fn span(&self) -> Span {
        self.open.last().map_or_else(Span::default, |open| self.derivation[open.node].span)
    }

    /// Sets the typing derivation aside, to record an evaluation of at most `fuel` rule applications.
    pub fn start_evaluation(&mut self, fuel: u64) {
        let (terms, answer) = (std::mem::take(&mut self.terms), std::mem::take(&mut self.answer));
        *self = Self { terms, answer, missing: self.missing, fuel: Some((fuel, fuel)), ..Self::default() };
    }

    /// Ends the run. After an error, the innermost open node has failed and the others were not reached.
    pub fn finish(mut self, outcome: Checked<()>, calculus: Arc<Calculus>, source: Source) -> Recording {
        if let Err(error) = outcome {
            self.recover(Mark::default(), *error);
        }
        let types = self.answer.bindings.iter().map(|&(_, ty)| ty).chain(self.answer.ty).chain(self.answer.syntax);
        if types.map(|ty| self.terms.size(ty) as u64).sum::<u64>() > RECORDING as u64 {
            self.answer = Answer::default();
            self.report(*Limit::Answer.at(Span::default()));
        }
        Recording {
            calculus,
            source,
            terms: self.terms,
            derivation: self.derivation,
            events: self.events,
            steps: self.steps,
            definitions: self.definitions,
            restatements: self.restatements,
            diagnostics: self.diagnostics,
            reported: self.reported,
            failures: self.failures,
            answer: self.answer,
        }
    }

    /// More fuel than the default raises the other limits in proportion.
    fn within_limits(&self, span: Span) -> Checked<()> {
        let scale = self.fuel.map_or(1, |(fuel, _)| fuel.div_ceil(FUEL).clamp(1, 100));
        if self.events.len().max(self.terms.count()) as u64 > RECORDING as u64 * scale {
            Err(Limit::Recording.at(span))
        } else if self.terms.work() > WORK * scale {
            Err(Limit::Work.at(span))
        } else {
            Ok(())
        }
    }

    fn add(
        &mut self,
        rule: Option<&'static str>,
        conclusion: Term,
        span: Span,
        status: Status,
        change: Change,
    ) -> NodeId {
        let now = self.events.len() as u32;
        let node = self.derivation.graph.add_node(Node {
            rule,
            conclusion,
            span,
            status,
            entered: now,
            closed: now,
            failed: None,
        });
        if let Some(parent) = self.open.last() {
            self.derivation.graph.add_edge(parent.node, node, now);
        } else {
            self.derivation.roots.push(node);
        }
        self.events.push(Event { node, change });
        node
    }

    fn event(&mut self, change: Change) {
        if let Some(open) = self.open.last() {
            self.events.push(Event { node: open.node, change });
        }
    }

    /// Outputs that are not given are missing.
    fn close(&mut self, outputs: &[Term], status: Status) {
        let Some(Open { node, form, inputs, undecided }) = self.open.pop() else { return };
        if let Some(parent) = self.open.last_mut() {
            parent.undecided |= undecided;
        }
        let (mut inputs, mut outputs) = (inputs.iter(), outputs.iter());
        let mut arguments = SmallVec::<[Term; 8]>::new();
        for is_output in form.outputs() {
            arguments.push(*if is_output { outputs.next() } else { inputs.next() }.unwrap_or(&self.missing));
        }
        let node = &mut self.derivation.graph[node];
        node.conclusion = self.terms.make(form, &arguments);
        node.status = if node.failed.is_some() { Status::Failed } else { status };
        node.closed = self.events.len() as u32 - 1;
    }
}
