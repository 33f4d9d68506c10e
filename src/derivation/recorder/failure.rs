//! Failing and going on: after an error in the program, or after an attempt that did not work out.

use std::num::NonZeroU32;

use super::Recorder;
use crate::derivation::{Change, NodeId, Role, Status, Term};
use crate::source::{Diagnostic, Verdict};

/// How far a recording had got.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    open: usize,
    nodes: usize,
    events: usize,
    steps: usize,
    failures: usize,
    errors: usize,
}

impl Recorder {
    pub fn mark(&self) -> Mark {
        let nodes = self.derivation.graph.node_count();
        Mark {
            open: self.open.len(),
            nodes,
            events: self.events.len(),
            steps: self.steps.len(),
            failures: self.failures.len(),
            errors: self.diagnostics.len(),
        }
    }

    /// The open node fails with an error in the program. It stays open, so that the checker can look
    /// at its other premises and conclude with its best guess. No node below it will hold.
    pub fn report(&mut self, error: Diagnostic) {
        self.reported.push(self.failures.len() as u32);
        let error = self.fail(error).clone();
        self.diagnostics.push(error);
        self.leave_undecided();
    }

    /// An error keeps a premise of the open node from being decided, so neither it nor a node below it will hold.
    pub fn leave_undecided(&mut self) {
        if let Some(open) = self.open.last_mut() {
            open.undecided = true;
        }
    }

    /// Says whether the open node holds, whatever became of its premises: a student's steps are judged one by one.
    pub fn judge_alone(&mut self, holds: bool) {
        if let Some(open) = self.open.last_mut() {
            open.undecided = !holds;
        }
    }

    /// Reports an error that was returned to here, and closes the nodes opened since `mark`.
    pub fn recover(&mut self, mark: Mark, error: Diagnostic) {
        self.report(error);
        self.unwind(mark);
    }

    /// Gives up an attempt that began at `mark`. It stays in the derivation, marked as failed,
    /// but is no error in the program.
    pub fn abandon(&mut self, mark: Mark, reason: Diagnostic) {
        if self.open.len() > mark.open {
            self.fail(reason);
            let attempt = &mut self.derivation.graph[self.open[mark.open].node];
            attempt.failed = NonZeroU32::new(self.events.len() as u32 - 1);
            self.unwind(mark);
        }
    }

    /// Takes an attempt that began at `mark` out of the recording altogether, and gives the first error
    /// that it reported.
    pub fn retract(&mut self, mark: Mark) -> Option<Box<Diagnostic>> {
        self.open.truncate(mark.open);
        self.events.truncate(mark.events);
        self.steps.truncate(mark.steps);
        self.failures.truncate(mark.failures);
        self.reported.truncate(mark.errors);
        for node in (mark.nodes..self.derivation.graph.node_count()).rev() {
            self.derivation.graph.remove_node(NodeId::new(node));
        }
        while self.derivation.roots.pop_if(|root| root.index() >= mark.nodes).is_some() {}
        while self.definitions.pop_if(|(_, node)| node.index() >= mark.nodes).is_some() {}
        self.restatements.retain(|restated| restated.node.index() < mark.nodes);
        self.diagnostics.drain(mark.errors..).next().map(Box::new)
    }

    /// Closes the open node, which is not reached, with the `outputs` that it was to have.
    pub fn break_off(&mut self, outputs: &[Term]) {
        self.close(outputs, Status::NotReached);
    }

    fn unwind(&mut self, mark: Mark) {
        while self.open.len() > mark.open {
            self.break_off(&[]);
        }
    }

    /// A limit belongs to no rule. Any other error belongs to the innermost rule, unless it names one.
    fn fail(&mut self, mut failure: Diagnostic) -> &Diagnostic {
        let innermost = self.open.iter().rfind(|open| open.form.role == Role::Judgment);
        let rule = failure.rule.or_else(|| self.derivation[innermost?.node].rule);
        failure.rule = rule.filter(|_| failure.verdict != Verdict::Limit);
        if let Some(open) = self.open.last() {
            let node = &mut self.derivation.graph[open.node];
            node.failed = node.failed.or(NonZeroU32::new(self.events.len() as u32));
        }
        self.event(Change::Fail(self.failures.len() as u32));
        self.failures.push(failure);
        &self.failures[self.failures.len() - 1]
    }
}
