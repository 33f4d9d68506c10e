//! What the stepper shows beside the current rule: the derivation so far, and the checker's state.

use super::split::Splitter;
use super::{Figure, Measure, Mentions, Scene};
use crate::derivation::{Change, Line, NodeId, Role, Style, Term};

/// A tree with more events than this is not drawn whole on a screen.
const LARGEST_TREE: usize = 2_000;

/// Some items under a title, and how many more there are.
pub struct List {
    pub title: &'static str,
    pub items: Vec<Line>,
    pub others: usize,
    /// Whether the current judgment and its legend say the same.
    pub repeats_judgment: bool,
}

impl List {
    /// The first `listed` of `terms`.
    fn of(title: &'static str, listed: usize, terms: impl Iterator<Item = Term>, show: impl Fn(Term) -> Line) -> Self {
        let mut terms = terms.fuse();
        Self {
            title,
            items: terms.by_ref().take(listed).map(show).collect(),
            others: terms.count(),
            repeats_judgment: false,
        }
    }
}

impl Scene<'_> {
    /// Whether the event `now` is part of a run of the solver.
    pub fn is_solving(&self, now: usize) -> bool {
        let node = self.recording.events[now].node;
        !self.is_textbook() && self.recording.solving(node).is_some() && now > *self.recording.lifetime(node).start()
    }

    /// The state after the event `now`: the solver's while it runs, and otherwise whatever this kind
    /// of checker has gathered, with what it assumes. Each list has at most `listed` items.
    pub fn state(&self, now: usize, listed: usize) -> Vec<List> {
        let (recording, printer) = (self.recording, self.as_inferred());
        let titled = |title, (items, others)| List { title, items, others, repeats_judgment: false };
        if self.is_solving(now) {
            let solver = self.solver(&recording.solver_after(now), listed);
            return vec![titled("constraints left", solver.constraints), titled("substitution", solver.substitution)];
        }
        let Some(focus) = self.focus(now) else { return vec![] };
        let so_far = &recording.events[*recording.lifetime(self.top_at(now)).start()..=now];
        let so_far = if self.is_textbook() { &[] } else { so_far };
        let emitted = so_far
            .iter()
            .rev()
            .filter_map(|event| if let Change::Emit(constraint) = event.change { Some(constraint) } else { None });
        let mut constraints = emitted.filter(|&constraint| self.has_name(constraint)).peekable();
        let first = if so_far.iter().any(|event| matches!(event.change, Change::Bind(_))) {
            titled("constraint store", self.solver(&recording.solver_after(now), listed).substitution)
        } else if constraints.peek().is_some() {
            List::of("constraints so far, latest first", listed, constraints, |c| {
                printer.term(c).then(Style::Math, ": ").and(&printer.definition(c))
            })
        } else {
            let goal = now.min((self.abridgement.node(focus).closed as usize).saturating_sub(1));
            List { title: "goal", items: vec![self.judgment(focus, false, goal)], others: 0, repeats_judgment: true }
        };
        let assumptions = List::of("assumptions, latest first", listed, self.assumptions(focus), |entry| {
            self.printer(focus).term(entry)
        });
        vec![first, List { repeats_judgment: true, ..assumptions }]
    }

    /// The entries of the context of the innermost judgment that has one.
    fn assumptions(&self, node: NodeId) -> impl Iterator<Item = Term> {
        let (derivation, terms) = (&self.recording.derivation, &self.recording.terms);
        let context_of = |node: NodeId| {
            // A helper such as `unify` may have a state, which is written like a context but assumes nothing.
            let mut inputs = terms.inputs(derivation[node].conclusion);
            inputs.rfind(|&input| terms.role(input) == Role::Context && !terms.form(input).is_threaded())
        };
        let context = std::iter::successors(Some(node), |&node| derivation.parent(node)).find_map(context_of);
        let layers =
            std::iter::successors(context.and_then(|context| terms.pair(context)), |&(parent, _)| terms.pair(parent));
        layers.flat_map(|(_, added)| terms.arguments(added).iter().rev().copied())
    }

    /// The derivation around the current rule as far as it has got, and the number of rules that lie below that.
    /// `whole` starts at the foot in any case.
    pub fn figure_so_far(&self, now: usize, whole: bool, measure: &Measure) -> Option<(Figure, usize)> {
        let (recording, top) = (self.recording, self.top_at(now));
        let below =
            std::iter::successors(self.focus(now), |&node| self.abridgement.parent(node).filter(|&node| node >= top));
        let below: Vec<NodeId> = below.collect();
        let is_small =
            |node: NodeId| now.min(*recording.lifetime(node).end()) - recording.lifetime(node).start() <= LARGEST_TREE;
        let place = if whole {
            below.len().checked_sub(1)?
        } else {
            below.iter().rposition(|&node| is_small(node)).unwrap_or(0)
        };
        let foot = *below.get(place)?;
        let parts = Splitter::new(self, measure, now).split(foot, (!is_small(foot)).then_some(3));
        let mut mentions = Mentions::default();
        mentions.note_parts(&parts);
        Some((Figure { parts, legend: mentions.legend(self, top) }, below.len() - place - 1))
    }
}
