//! A whole run, step by step, worked out in advance for a reader that cannot ask the recording:
//! the script of a page. The trace is walked once, and each step holds a bounded amount.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::moment::{LISTED, Solver};
use super::{END, Row, Scene};
use crate::derivation::{Change, Event, Line, NodeId, Printer, Role, SolverState, Status, Style, Term};
use crate::source::{Span, Verdict};

/// A longer run is shown, but not replayed.
pub const MOST_STEPS: usize = 50_000;
/// Describing a node takes time in its number of premises, so one with many events is described
/// only at the first few of them, and at its end.
const EARLY_PHASES: usize = 12;

#[derive(Default)]
pub struct Replay {
    pub frames: Vec<Frame>,
    /// The nodes that are drawn, parents first.
    pub nodes: IndexMap<NodeId, History, FxBuildHasher>,
    /// The unknowns, contexts and constraints, in the order they are first mentioned.
    pub names: IndexMap<Term, Name, FxBuildHasher>,
}

/// One event of the trace.
pub struct Frame {
    pub event: usize,
    /// The node that the event belongs to, or the nearest one below it that is drawn.
    pub node: NodeId,
    pub span: Span,
    pub narration: Line,
    /// While the solver runs, or once a checker that unifies as it goes has bound something: the state
    /// after the event.
    pub solver: Option<Solver>,
    /// What the solver did, and the node that emitted the constraint.
    pub row: Option<(Row, Option<NodeId>)>,
}

pub struct History {
    pub phases: Vec<Phase>,
    pub sentence: Option<Line>,
}

/// How a node stands from one event until the next phase.
pub struct Phase {
    pub from: usize,
    pub status: Status,
    pub judgment: Line,
    pub metavariables: Vec<(String, Line)>,
}

pub struct Name {
    pub text: String,
    /// The event that first mentions it.
    pub from: usize,
    /// What it stands for and where it came from.
    pub meaning: Option<Line>,
    pub origin: Option<NodeId>,
}

impl Replay {
    /// Nothing if the run is too long, or its formulas too large.
    pub fn new(scene: &Scene<'_>) -> Option<Self> {
        let visible: FxHashMap<NodeId, bool> = scene.tops.iter().flat_map(|&top| scene.visible(top)).collect();
        let shown = |&now: &usize| visible.contains_key(&scene.recording.events[now].node) && scene.is_step(now);
        if scene.timeline().filter(shown).count() > MOST_STEPS {
            return None;
        }
        let mut replay = Self::default();
        replay.find_nodes(scene, &visible);
        let played = replay.play(scene, shown);
        if played.is_some() {
            replay.find_names(scene);
        }
        scene.settle().ok().and(played).map(|()| replay)
    }

    /// The frame in which the program's first error comes to light. A tree that was handed in is shown whole.
    pub fn failure(&self, scene: &Scene<'_>) -> Option<usize> {
        let first = scene.errors().next().filter(|error| error.verdict != Verdict::Wrong)?;
        let is_first = |error: &_| std::ptr::eq(error, first);
        self.frames.iter().position(|frame| scene.recording.error_at(frame.event).is_some_and(is_first))
    }

    fn find_nodes(&mut self, scene: &Scene<'_>, visible: &FxHashMap<NodeId, bool>) {
        let recording = scene.recording;
        let mut moments: FxHashMap<NodeId, Vec<usize>> = FxHashMap::default();
        for now in scene.timeline() {
            let Event { node, change } = recording.events[now];
            if visible.contains_key(&node) && scene.abridgement.is_drawn(node) && !matches!(change, Change::Unify(_)) {
                let moments = moments.entry(node).or_default();
                moments.extend((moments.len() < EARLY_PHASES).then_some(now));
            }
        }
        let mut waiting: Vec<NodeId> = scene.tops.iter().rev().copied().collect();
        while let Some(node) = waiting.pop() {
            let (folded, shown) = (visible.get(&node) == Some(&true), scene.abridgement.node(node));
            if !scene.abridgement.is_drawn(node) {
                // The steps of a statement itself belong to it, though it has no place in a tree.
                let phase = Phase {
                    from: shown.entered as usize,
                    status: shown.status,
                    judgment: Line::default(),
                    metavariables: vec![],
                };
                self.nodes.insert(node, History { phases: vec![phase], sentence: None });
                waiting.extend(scene.abridgement.feet(node).into_iter().rev());
                continue;
            }
            let mut moments = moments.remove(&node).unwrap_or_default();
            moments.push(shown.closed as usize);
            moments.extend(scene.failure(node));
            moments.sort_unstable();
            moments.dedup();
            let phase = |now| Phase {
                from: now,
                status: scene.status(node, now),
                judgment: scene.judgment(node, folded, now),
                metavariables: scene.metavariables(node, now),
            };
            self.nodes.insert(
                node,
                History { phases: moments.into_iter().map(phase).collect(), sentence: scene.sentence(node) },
            );
            let premises = if folded { vec![] } else { scene.premises(node, END) };
            waiting.extend(premises.iter().rev().filter(|premise| !premise.reused).map(|premise| premise.node));
        }
    }

    /// The solver goes through hidden events too, so that the shown ones find it as it was.
    fn play(&mut self, scene: &Scene<'_>, shown: impl Fn(&usize) -> bool) -> Option<()> {
        let (recording, timeline) = (scene.recording, scene.timeline());
        let mut state =
            if timeline.is_empty() { SolverState::default() } else { recording.solver_after(timeline.start) };
        let (mut emitter, mut has_store) = (None, false);
        for now in timeline {
            let Event { node, change } = recording.events[now];
            let step = if let Change::Unify(step) = change { Some(&recording.steps[step as usize]) } else { None };
            // A constraint that the solver made itself is a part of the last one that a rule emitted.
            emitter = step.and_then(|step| scene.emitter(step.taken).or(emitter));
            let before = shown(&now)
                .then(|| (scene.narration(now, || &state), step.map(|step| (scene.row(now, &state, step), emitter))));
            if recording.derivation[recording.derivation.root_of(node)].entered as usize == now {
                (state, has_store) = (SolverState::default(), false);
            }
            recording.replay(&mut state, &recording.events[now]);
            has_store |= matches!(change, Change::Bind(_)) && !scene.is_textbook();
            let Some((narration, row)) = before else { continue };
            let solving = matches!(change, Change::Solve(_) | Change::Unify(_));
            let solver = (solving || has_store).then(|| scene.solver(&state, LISTED));
            if !scene.allowance.has_room_for(0) {
                return None;
            }
            let span = emitter.map_or_else(|| scene.span_at(now), |emitter| recording.derivation[emitter].span);
            self.frames.push(Frame { event: now, node: self.nearest_drawn(scene, now)?, span, narration, solver, row });
        }
        Some(())
    }

    /// What a statement does itself is shown with the foot of its tree.
    fn nearest_drawn(&self, scene: &Scene<'_>, now: usize) -> Option<NodeId> {
        let nearest =
            scene.abridgement.downwards(scene.recording.events[now].node).find(|node| self.nodes.contains_key(node))?;
        let foot = || scene.focus(now).filter(|foot| self.nodes.contains_key(foot));
        Some(if scene.abridgement.is_drawn(nearest) { nearest } else { foot().unwrap_or(nearest) })
    }

    fn find_names(&mut self, scene: &Scene<'_>) {
        let narrated = self.frames.iter().map(|frame| (frame.event, frame.node, &frame.narration));
        let judged = self
            .nodes
            .iter()
            .flat_map(|(&node, history)| history.phases.iter().map(move |phase| (phase.from, node, &phase.judgment)));
        let mut lines: Vec<_> = narrated.chain(judged).collect();
        lines.sort_by_key(|&(event, ..)| event);
        for (from, node, line) in lines {
            let mut waiting: Vec<_> = mentioned(line).map(|term| (term, true)).collect();
            while let Some((term, directly)) = waiting.pop() {
                if !self.names.contains_key(&term) {
                    let name = name(scene, term, from, node, directly);
                    waiting.extend(name.meaning.iter().flat_map(mentioned).map(|term| (term, false)));
                    self.names.insert(term, name);
                }
            }
        }
    }
}

fn mentioned(line: &Line) -> impl Iterator<Item = Term> {
    // A variable of the textbook tree is no unknown any more.
    line.pieces().filter(|piece| piece.style != Style::Quantified).filter_map(|piece| piece.term)
}

/// Describes `term`, which `node` is the first to mention: `directly`, or inside another name.
fn name(scene: &Scene<'_>, term: Term, from: usize, node: NodeId, directly: bool) -> Name {
    let (recording, written) = (scene.recording, scene.as_inferred().name_of(term));
    let role = recording.terms.role(term);
    let origin = match role {
        Role::Unknown | Role::Constraint => scene.origin(term).map(|(maker, _)| maker),
        Role::Solution => Some(node),
        _ if recording.terms.is_code(term) || !directly => None,
        // What a judgment starts with was made by the rule that asked for it.
        _ if from == recording.derivation[node].entered as usize => scene.abridgement.parent(node),
        _ => Some(node),
    };
    let defined = |printer: Printer<'_>, credit: &str| {
        let equation =
            Line::of(Style::Math, " = ").and(&scene.definition_by(printer, term, |entry| printer.term(entry)));
        let Some((maker, rule)) = origin.and_then(|maker| Some((maker, scene.abridgement.node(maker).rule?))) else {
            return equation;
        };
        let place = recording.source.place(recording.derivation[maker].span.start);
        equation.then(Style::Prose, credit).then_rule(rule).then(Style::Prose, &format!(" at {place}"))
    };
    let said = match role {
        Role::Unknown => scene.provenance(term).map(|how| Line::of(Style::Prose, " is an unknown, ").and(&how)),
        Role::Solution => Some(Line::of(Style::Prose, " is the substitution that the solver found")),
        Role::Constraint => Some(defined(scene.as_inferred(), ", demanded by ")),
        _ => Some(defined(scene.printer(node), ", made by ")),
    };
    Name { text: written.text().to_owned(), from, meaning: said.map(|said| written.and(&said)), origin }
}
