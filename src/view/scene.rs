//! A recording as some options show it: which nodes are visible, and how each judgment reads.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::exercise::Exercise;
use super::select::select;
use super::{Options, Refusal};
use crate::derivation::{
    Allowance, Change, Event, Instance, Line, Names, NodeId, Premise, Printer, Recording, Role, Showing, Status,
    Substitution, Term,
};
use crate::source::limits::{FORMULAS_HELD, FULL_EXPLANATION};

/// The moment after the last event. Methods that take `now` show the run as it stood after that event.
pub const END: usize = usize::MAX;

pub struct Scene<'r> {
    pub recording: &'r Recording,
    pub options: Options,
    /// The nodes at the foot of the trees.
    pub tops: Vec<NodeId>,
    names: Names,
    pub(super) exercise: Exercise,
    /// The constraints that each node emits, each with the index of its event.
    emitted: FxHashMap<NodeId, SmallVec<[(Term, u32); 2]>>,
    /// The node that made each unknown, with what it is the type of, and the one that emitted each constraint.
    origins: FxHashMap<Term, (NodeId, Term)>,
    /// Under `--solved`, the final substitution of each root.
    solutions: FxHashMap<NodeId, Substitution>,
    /// For the formulas that are held together.
    pub(super) allowance: Allowance,
}

impl<'r> Scene<'r> {
    pub fn new(recording: &'r Recording, options: &Options) -> Result<Self, Refusal> {
        let derivation = &recording.derivation;
        let tops = select(recording, options).map_err(Refusal::Selection)?;
        let (mut emitted, mut origins, mut solutions) =
            (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        for &top in &tops {
            let root = derivation.root_of(top);
            for index in recording.lifetime(root) {
                let event = recording.events[index];
                match event.change {
                    Change::Emit(constraint) => {
                        emitted.entry(event.node).or_insert_with(SmallVec::new).push((constraint, index as u32));
                        origins.insert(constraint, (event.node, constraint));
                    }
                    Change::Fresh { unknown, subject } => drop(origins.insert(unknown, (event.node, subject))),
                    _ => {}
                }
            }
            if options.solved {
                solutions.insert(root, recording.solver_after(*recording.lifetime(root).end()).substitution);
            }
        }
        let nodes = tops.iter().flat_map(|&top| derivation.subtree(top));
        let mentioned = nodes.flat_map(|node| {
            let own = emitted.get(&node).into_iter().flatten().map(|&(constraint, _)| constraint);
            own.chain([derivation[node].conclusion])
        });
        let names = Names::within(&recording.terms, mentioned, options.full);
        Ok(Self {
            recording,
            options: options.clone(),
            exercise: Exercise::new(recording, &tops, options).map_err(Refusal::Selection)?,
            tops,
            names,
            emitted,
            origins,
            solutions,
            allowance: Allowance::new(if options.full { FULL_EXPLANATION } else { FORMULAS_HELD }),
        })
    }

    /// Prints terms as they were inferred.
    pub fn as_inferred(&self) -> Printer<'_> {
        Printer::new(&self.recording.terms).naming(&self.names).eliding(!self.options.full).within(&self.allowance)
    }

    /// Prints terms as the judgment of `node` shows them.
    pub fn printer(&self, node: NodeId) -> Printer<'_> {
        let solution = self.solutions.get(&self.recording.derivation.root_of(node));
        solution.map_or(self.as_inferred(), |solution| self.as_inferred().under(solution))
    }

    pub fn has_name(&self, term: Term) -> bool {
        self.names.has(term)
    }

    /// The node that made `unknown`, and the expression or variable whose type it is.
    pub fn origin(&self, unknown: Term) -> Option<(NodeId, Term)> {
        self.origins.get(&unknown).copied()
    }

    pub fn emitter(&self, constraint: Term) -> Option<NodeId> {
        self.origin(constraint).map(|(node, _)| node)
    }

    /// The premises to draw: all but the routine side conditions that hold.
    pub fn premises(&self, node: NodeId, now: usize) -> Vec<Premise> {
        let Recording { derivation, terms, .. } = self.recording;
        let mut premises = derivation.premises(node);
        premises.retain(|premise| {
            let shown = &derivation[premise.node];
            let routine = terms.form(shown.conclusion).is_routine() && shown.status == Status::Holds;
            premise.since as usize <= now && (self.options.full || !routine)
        });
        premises
    }

    /// Whether the premises of a node that stands `depth` rules above the foot are folded away.
    pub fn folds(&self, depth: usize) -> bool {
        self.options.depth.is_some_and(|deepest| depth >= deepest)
    }

    /// The nodes of the tree on `top` that are not folded away, in order, each with whether it is folded.
    pub fn visible(&self, top: NodeId) -> Vec<(NodeId, bool)> {
        let (mut nodes, mut waiting) = (Vec::new(), vec![(top, 0)]);
        while let Some((node, depth)) = waiting.pop() {
            let folded = self.folds(depth) && !self.premises(node, END).is_empty();
            nodes.push((node, folded));
            let premises = if folded { vec![] } else { self.recording.derivation.premises(node) };
            waiting.extend(
                premises.iter().rev().filter(|premise| !premise.reused).map(|premise| (premise.node, depth + 1)),
            );
        }
        nodes
    }

    /// The events of the nodes that are [`Scene::visible`].
    pub fn visible_events(&self, top: NodeId) -> impl Iterator<Item = Event> {
        let (visible, events) = (self.visible(top), self.recording.events[self.recording.lifetime(top)].iter());
        events.copied().filter(move |event| visible.binary_search_by_key(&event.node, |&(node, _)| node).is_ok())
    }

    /// A node that the solver blames has failed only from the moment the solver does.
    pub fn status(&self, node: NodeId, now: usize) -> Status {
        let node = &self.recording.derivation[node];
        match node.failed {
            Some(failed) if failed.get() as usize <= now => Status::Failed,
            _ if now < node.closed as usize => Status::NotReached,
            Some(_) => Status::Holds,
            None => node.status,
        }
    }

    /// The constraints that the judgment of `node` lists: its own, or all below it if it is folded.
    pub fn constraints(&self, node: NodeId, folded: bool, now: usize) -> Vec<Term> {
        let own = |node: NodeId| {
            let emitted = self.emitted.get(&node).into_iter().flatten();
            emitted.filter(|&&(_, event)| event as usize <= now).map(|&(constraint, _)| constraint)
        };
        let mut constraints: Vec<Term> = match folded {
            _ if self.options.solved => vec![],
            true => self.recording.derivation.subtree(node).flat_map(own).collect(),
            false => own(node).collect(),
        };
        constraints.sort_unstable();
        constraints
    }

    pub fn judgment(&self, node: NodeId, folded: bool, now: usize) -> Line {
        let shown = &self.recording.derivation[node];
        let constraints = self.constraints(node, folded, now);
        let constraints = (!self.options.full || self.options.solved).then_some(&constraints[..]);
        let blank = |argument| self.gap_in_judgment(node, argument);
        let blanking = self.options.blanks_types().then_some(&blank as _);
        let showing = Showing { pending: now < shown.closed as usize, constraints, blanking };
        self.write(|| self.printer(node).judgment(shown.conclusion, showing))
    }

    /// The sentence of the rule book for a node that has its conclusion.
    pub fn sentence(&self, node: NodeId) -> Option<Line> {
        let shown = &self.recording.derivation[node];
        let concluded =
            matches!(self.recording.events[shown.closed as usize].change, Change::Conclude | Change::Condition);
        let instance =
            Instance::of(self.recording, node).filter(|_| concluded && self.recording.fault(node).is_none())?;
        let printer = self.printer(node);
        Some(instance.rule.narrate(|hole| instance.value(hole).map(|value| printer.term(value))))
    }

    /// What each metavariable of the rule of `node` is. Sets of constraints grow with the tree, so
    /// they are given only under `--full`.
    pub fn metavariables(&self, node: NodeId, now: usize) -> Vec<(String, Line)> {
        let Some(instance) = Instance::after(self.recording, node, now) else { return vec![] };
        let values = instance
            .values()
            .filter(|&(_, value)| self.options.full || self.recording.terms.role(value) != Role::Constraints);
        values.map(|(name, value)| (name.to_owned(), self.printer(node).term(value))).collect()
    }

    /// What the language adds to a node in the JSON export. It counts as a formula.
    pub fn annotation(&self, node: NodeId) -> Option<(&'static str, String)> {
        let annotation =
            self.allowance.has_room_for(0).then(|| (self.recording.calculus.annotate)(self.recording, node));
        annotation.flatten().inspect(|(_, text)| self.allowance.spend(text.len()))
    }

    /// Makes a line, unless the limit is passed. Lines are then empty and cost nothing.
    pub fn write(&self, make: impl FnOnce() -> Line) -> Line {
        if self.allowance.has_room_for(0) { make() } else { Line::default() }
    }

    /// The bytes of the lines made since the last call, if they were all whole.
    pub fn settle(&self) -> Result<usize, Refusal> {
        self.allowance.renew().ok_or(Refusal::TooLarge)
    }
}
