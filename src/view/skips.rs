//! Steps of the solver that a view passes over: those that an earlier run has taken already, and those for the
//! constraints of a large derivation that `--depth` folds. A `let` solves the constraints of its definition, and the
//! statement around it solves them again.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::{Abridgement, Change, NodeId, Recording, Step, Term};

/// Constraints that follow each other, and whose steps are passed over for one reason.
pub(super) struct Skip {
    pub constraints: Vec<Term>,
    pub events: Range<usize>,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// They are the same as in the run at this node.
    Repeats(NodeId),
    Folded,
}

struct Run {
    skips: Vec<Skip>,
    has_new_steps: bool,
}

#[derive(Default)]
pub(super) struct Skips {
    /// By the node at which the solver runs. A run with no constraints is not here.
    runs: FxHashMap<NodeId, Run>,
    folded: FxHashSet<Term>,
}

impl Skip {
    /// The run that it repeats.
    pub fn earlier(&self) -> Option<NodeId> {
        if let Reason::Repeats(earlier) = self.reason { Some(earlier) } else { None }
    }
}

impl Skips {
    /// For the runs at `nodes`. A `folded` constraint that has no solution keeps its steps.
    pub fn among(abridgement: &Abridgement<'_>, nodes: &[NodeId], folded: FxHashSet<Term>) -> Self {
        let (recording, mut runs) = (abridgement.recording, FxHashMap::default());
        let fails = |event: usize| step_at(recording, event).is_some_and(|step| step.failed(&recording.terms));
        // For each constraint, the last run that was shown to solve it, and its events there.
        let mut solved = FxHashMap::<Term, (NodeId, Range<usize>)>::default();
        for &node in nodes {
            let stretches = stretches(recording, node);
            if stretches.is_empty() {
                continue;
            }
            let mut run = Run { skips: Vec::new(), has_new_steps: false };
            for (constraint, events) in stretches.iter().cloned() {
                let same = solved.get(&constraint).filter(|(_, before)| same_steps(recording, before, &events));
                run.has_new_steps |= same.is_none();
                let reason = match same {
                    Some(&(earlier, _)) => Reason::Repeats(earlier),
                    None if folded.contains(&constraint) && !fails(events.end - 1) => Reason::Folded,
                    None => continue,
                };
                match run.skips.last_mut().filter(|last| last.reason == reason && last.events.end == events.start) {
                    Some(last) => {
                        last.constraints.push(constraint);
                        last.events.end = events.end;
                    }
                    None => run.skips.push(Skip { constraints: vec![constraint], events, reason }),
                }
            }
            // A table that lists all constraints left at each step differs throughout, if it differs at all.
            if !abridgement.reading.abridges() && (run.has_new_steps || run.skips.len() > 1) {
                run = Run { skips: Vec::new(), has_new_steps: true };
            }
            if run.has_new_steps {
                solved.extend(stretches.into_iter().map(|(constraint, events)| (constraint, (node, events))));
            }
            runs.insert(node, run);
        }
        Self { runs, folded }
    }

    pub fn of(&self, node: NodeId) -> &[Skip] {
        self.runs.get(&node).map_or(&[], |run| &run.skips)
    }

    /// Whether the run at `node` does more than repeat earlier ones.
    pub fn has_new_steps(&self, node: NodeId) -> bool {
        self.runs.get(&node).is_some_and(|run| run.has_new_steps)
    }

    pub fn is_folded(&self, constraint: Term) -> bool {
        self.folded.contains(&constraint)
    }

    /// The skip that has the event `now` of the run at `node`.
    pub fn at(&self, node: NodeId, now: usize) -> Option<&Skip> {
        let skips = self.of(node);
        skips.get(skips.partition_point(|skip| skip.events.end <= now)).filter(|skip| skip.events.contains(&now))
    }
}

/// Each constraint that the solver takes at `node`, with the events of the steps for it and for its parts.
fn stretches(recording: &Recording, node: NodeId) -> Vec<(Term, Range<usize>)> {
    let Some((set, _)) = recording.solving(node) else { return vec![] };
    let (mut given, mut stretches) = (recording.terms.constraints(set).into_iter().peekable(), Vec::new());
    for now in recording.lifetime(node) {
        let Some(step) = step_at(recording, now) else { continue };
        stretches.extend(given.next_if_eq(&step.taken).map(|constraint| (constraint, now..now)));
        if let Some((_, events)) = stretches.last_mut() {
            events.end = now + 1;
        }
    }
    stretches
}

fn step_at(recording: &Recording, now: usize) -> Option<&Step> {
    if let Change::Unify(step) = recording.events[now].change { Some(&recording.steps[step as usize]) } else { None }
}

fn same_steps(recording: &Recording, before: &Range<usize>, now: &Range<usize>) -> bool {
    let terms = &recording.terms;
    let effect = |event: usize| step_at(recording, event).map(|step| (step.rule, step.results(terms)));
    let same = |(first, second): (usize, usize)| {
        effect(first).zip(effect(second)).is_some_and(|((rule, ours), (other, theirs))| {
            rule == other && ours.iter().map(|&r| terms.arguments(r)).eq(theirs.iter().map(|&r| terms.arguments(r)))
        })
    };
    before.len() == now.len() && before.clone().zip(now.clone()).all(same)
}
