//! Steps of the solver that an earlier run has taken already. A `let` solves the constraints of its definition, and
//! the statement around it solves them again.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::derivation::{Abridgement, Change, NodeId, Recording, Step, Term};

/// Constraints that follow each other, and take the same steps as in an earlier run.
pub(super) struct Repeat {
    pub constraints: Vec<Term>,
    pub events: Range<usize>,
    pub earlier: NodeId,
}

struct Run {
    repeats: Vec<Repeat>,
    has_new_steps: bool,
}

/// By the node at which the solver runs. A run with no constraints is not here.
#[derive(Default)]
pub(super) struct Repeats(FxHashMap<NodeId, Run>);

impl Repeats {
    pub fn among(abridgement: &Abridgement<'_>, nodes: &[NodeId]) -> Self {
        let (recording, mut runs) = (abridgement.recording, FxHashMap::default());
        // For each constraint, the last run that was shown to solve it, and its events there.
        let mut solved = FxHashMap::<Term, (NodeId, Range<usize>)>::default();
        for &node in nodes {
            let stretches = stretches(recording, node);
            let mut run = Run { repeats: Vec::new(), has_new_steps: false };
            for (constraint, events) in stretches.iter().cloned() {
                let same = solved.get(&constraint).filter(|(_, before)| same_steps(recording, before, &events));
                match (same, run.repeats.last_mut()) {
                    (None, _) => run.has_new_steps = true,
                    (Some(&(earlier, _)), Some(last)) if last.earlier == earlier && last.events.end == events.start => {
                        last.constraints.push(constraint);
                        last.events.end = events.end;
                    }
                    (Some(&(earlier, _)), _) => {
                        run.repeats.push(Repeat { constraints: vec![constraint], events, earlier })
                    }
                }
            }
            // A table that lists all constraints left at each step differs throughout, if it differs at all.
            if !abridgement.reading.abridges() && (run.has_new_steps || run.repeats.len() > 1) {
                run = Run { repeats: Vec::new(), has_new_steps: true };
            }
            if run.has_new_steps {
                solved.extend(stretches.iter().cloned().map(|(constraint, events)| (constraint, (node, events))));
            }
            runs.extend((!stretches.is_empty()).then_some((node, run)));
        }
        Self(runs)
    }

    pub fn of(&self, node: NodeId) -> &[Repeat] {
        self.0.get(&node).map_or(&[], |run| &run.repeats)
    }

    pub fn has_new_steps(&self, node: NodeId) -> bool {
        self.0.get(&node).is_some_and(|run| run.has_new_steps)
    }

    /// The repeat that has the event `now` of the run at `node`.
    pub fn at(&self, node: NodeId, now: usize) -> Option<&Repeat> {
        let repeats = self.of(node);
        repeats
            .get(repeats.partition_point(|repeat| repeat.events.end <= now))
            .filter(|repeat| repeat.events.contains(&now))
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
