//! What the stepper shows beside the current rule: the derivation so far, and the checker's state.

use super::split::Splitter;
use super::{Measure, Scene, Tree};
use crate::derivation::{Change, Line, NodeId, Role, Style, Term};

/// Of a long list, this many items are shown.
const LISTED: usize = 8;
/// A tree with more events than this is not tried on a screen.
const LARGEST_TREE: usize = 600;

/// Some items under a title, and how many more there are.
pub struct List {
    pub title: &'static str,
    pub items: Vec<Line>,
    pub others: usize,
    /// Whether the current judgment and its legend say the same.
    pub repeats_judgment: bool,
}

impl List {
    /// The first of `terms`.
    fn of(title: &'static str, terms: impl Iterator<Item = Term>, show: impl Fn(Term) -> Line) -> Self {
        let mut terms = terms.fuse();
        Self {
            title,
            items: terms.by_ref().take(LISTED).map(show).collect(),
            others: terms.count(),
            repeats_judgment: false,
        }
    }
}

/// One judgment of an outline.
pub struct OutlineRow {
    pub node: NodeId,
    pub depth: usize,
    pub judgment: Line,
}

impl Scene<'_> {
    /// The state after the event `now`: the solver's while it runs, and otherwise whatever this kind
    /// of checker has gathered, with what it assumes.
    pub fn state(&self, now: usize) -> Vec<List> {
        let (recording, printer) = (self.recording, self.as_inferred());
        let (node, focus) = (recording.events[now].node, self.focus(now));
        let listed = |title, (items, others)| List { title, items, others, repeats_judgment: false };
        if recording.solving(node).is_some() && now > *recording.lifetime(node).start() {
            let solver = self.solver(&recording.solver_after(now));
            return vec![listed("constraints left", solver.constraints), listed("substitution", solver.substitution)];
        }
        let so_far = &recording.events[*recording.lifetime(recording.derivation.root_of(node)).start()..=now];
        let emitted = so_far
            .iter()
            .rev()
            .filter_map(|event| if let Change::Emit(constraint) = event.change { Some(constraint) } else { None });
        let mut constraints = emitted.filter(|&constraint| self.has_name(constraint)).peekable();
        let first = if so_far.iter().any(|event| matches!(event.change, Change::Bind(_))) {
            listed("constraint store", self.solver(&recording.solver_after(now)).substitution)
        } else if constraints.peek().is_some() {
            List::of("constraints so far, latest first", constraints, |c| {
                printer.term(c).then(Style::Math, ": ").and(&printer.definition(c))
            })
        } else {
            let goal = now.min(recording.lifetime(focus).end().saturating_sub(1));
            List { title: "goal", items: vec![self.judgment(focus, false, goal)], others: 0, repeats_judgment: true }
        };
        let assumptions =
            List::of("assumptions, latest first", self.assumptions(focus), |entry| self.printer(focus).term(entry));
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

    /// The largest tree around the current rule that fits `measure` in one piece, and has more than that rule.
    pub fn tree_so_far(&self, now: usize, measure: &Measure, fits: impl Fn(&Tree) -> bool) -> Option<Tree> {
        let (recording, focus) = (self.recording, self.focus(now));
        let below = std::iter::successors(Some(focus), |&node| {
            recording.derivation.parent(node).filter(|_| !self.tops.contains(&node))
        });
        let small = below.take_while(|&node| {
            now.min(*recording.lifetime(node).end()) - recording.lifetime(node).start() <= LARGEST_TREE
        });
        let mut splitter = Splitter::new(self, measure, now);
        let whole = |node| {
            Some(splitter.split(node, None)).filter(|parts| parts.len() == 1)?.pop().map(|part| (node, part.tree))
        };
        let (foot, tree) = small
            .filter(|&node| !recording.is_condition(node))
            .map(whole)
            .map_while(|found| found.filter(|(_, tree)| fits(tree)))
            .last()?;
        (foot != focus || self.tops.contains(&foot)).then_some(tree)
    }

    /// The last `most` rows of the derivation so far, with every finished premise folded to its conclusion.
    pub fn outline(&self, now: usize, most: usize) -> Vec<OutlineRow> {
        let (derivation, focus) = (&self.recording.derivation, self.focus(now));
        let shown = |node: NodeId| self.premises(node, now).into_iter().rev().map(|premise| premise.node);
        // From the last row upwards, each with how many levels it lies below the premises of the current rule.
        let mut rows: Vec<(NodeId, usize)> =
            shown(focus).take(most.saturating_sub(1)).map(|premise| (premise, 0)).collect();
        let mut node = focus;
        for level in 1.. {
            rows.push((node, level));
            let Some(parent) = derivation.parent(node).filter(|_| rows.len() < most && !self.tops.contains(&node))
            else {
                break;
            };
            rows.extend(
                shown(parent)
                    .filter(|&earlier| earlier < node)
                    .take(most - rows.len() - 1)
                    .map(|earlier| (earlier, level)),
            );
            node = parent;
        }
        let lowest = rows.last().map_or(0, |row| row.1);
        let row = |(node, level): (NodeId, usize)| OutlineRow {
            node,
            depth: lowest - level,
            judgment: self.judgment(node, false, now),
        };
        rows.into_iter().rev().map(row).collect()
    }
}
