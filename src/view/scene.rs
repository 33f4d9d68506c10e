//! A recording as some options show it: which nodes are visible, and how each judgment reads.

use smallvec::SmallVec;

use super::emissions::Emissions;
use super::exercise::Exercise;
use super::select::select;
use super::skips::Skips;
use super::{Options, Portion, Refusal, steps};
use crate::derivation::{
    Abridgement, Allowance, Instance, Line, Names, NodeId, Premise, Printer, Reading, Recording, Role, Showing, Status,
    Term, Textbook, Treatment, subject,
};
use crate::source::limits::{FORMULAS_HELD, FULL_EXPLANATION};

/// The moment after the last event. Methods that take `now` show the run as it stood after that event.
pub const END: usize = usize::MAX;

/// A folded derivation with more constraints than this takes them out of sight too.
const MOST_UNFOLDED: usize = 40;

pub struct Scene<'r> {
    pub recording: &'r Recording,
    pub options: Options,
    /// The statements to explain, or the one node that is selected.
    pub tops: Vec<NodeId>,
    pub abridgement: Abridgement<'r>,
    names: Names,
    pub(super) skips: Skips,
    pub(super) exercise: Exercise,
    emissions: Emissions<'r>,
    /// Empty except under `--solved`.
    textbook: Textbook,
    /// For the formulas that are held together.
    pub(super) allowance: Allowance,
}

impl<'r> Scene<'r> {
    /// For people to read.
    pub fn new(recording: &'r Recording, options: &Options) -> Result<Self, Refusal> {
        let selected = steps::abridged(recording, options).map_or_else(|| select(recording, options), Ok);
        let selected = selected.map_err(Refusal::Selection)?;
        let abridgement = Abridgement::new(recording, options.reading());
        let behind = selected.iter().map(|&node| abridgement.definition_behind(node).unwrap_or(node));
        let tops: Vec<_> = behind.flat_map(|node| abridgement.statements(node)).collect();
        // What is asked for by itself is shown, even if this reading would leave it out.
        let is_left_out = |&top: &NodeId| match abridgement.treatment(top) {
            Treatment::Drawn | Treatment::Statement => false,
            Treatment::Relay => abridgement.feet(top).is_empty(),
            Treatment::Folded | Treatment::Routine | Treatment::Hidden => true,
        };
        if tops.iter().all(is_left_out) && !tops.is_empty() && !options.full {
            return Self::graph(recording, options);
        }
        Self::of(abridgement, tops, options)
    }

    /// For programs to read: it has every rule application, whatever the options.
    pub fn graph(recording: &'r Recording, options: &Options) -> Result<Self, Refusal> {
        let tops = select(recording, options).map_err(Refusal::Selection)?;
        Self::of(Abridgement::new(recording, if options.full { Reading::Full } else { Reading::Graph }), tops, options)
    }

    fn of(abridgement: Abridgement<'r>, tops: Vec<NodeId>, options: &Options) -> Result<Self, Refusal> {
        let recording = abridgement.recording;
        let mut roots: Vec<_> = tops.iter().map(|&top| recording.derivation.root_of(top)).collect();
        roots.dedup();
        let mut scene = Self {
            recording,
            options: options.clone(),
            exercise: Exercise::new(recording, &tops, options).map_err(Refusal::Selection)?,
            textbook: Textbook::new(&abridgement, if options.solved { &roots } else { &[] }),
            abridgement,
            tops,
            names: Names::default(),
            skips: Skips::default(),
            emissions: Emissions::new(recording, roots),
            allowance: Allowance::new(if options.full { FULL_EXPLANATION } else { FORMULAS_HELD }),
        };
        let visible: Vec<_> = scene.tops.iter().flat_map(|&top| scene.visible(top)).collect();
        let folded = visible.iter().filter(|&&(node, folded)| folded && scene.hides_constraints(node));
        let folded = folded.flat_map(|&(node, _)| scene.constraints(node, true, END)).collect();
        let visible: Vec<_> = visible.into_iter().map(|(node, _)| node).collect();
        if !scene.is_textbook() {
            scene.skips = Skips::among(&scene.abridgement, &visible, folded);
        }
        scene.names = scene.choose_names(&visible);
        Ok(scene)
    }

    fn choose_names(&self, visible: &[NodeId]) -> Names {
        let (Recording { derivation, terms, .. }, abridgement) = (self.recording, &self.abridgement);
        let recorded = self.tops.iter().flat_map(|&top| derivation.subtree(top)).flat_map(|node| {
            let own = self.emissions.of(node).iter().map(|emission| emission.constraint);
            own.chain([derivation[node].conclusion])
        });
        if !abridgement.reading.abridges() {
            return Names::within(terms, recorded, self.options.full);
        }
        let drawn = visible.iter().filter(|&&node| abridgement.is_drawn(node) || self.shows_solver(node));
        let judgments: Vec<Term> = drawn.map(|&node| abridgement.node(node).conclusion).collect();
        // The sentence for a statement may speak of its value, but not of the contexts around it.
        let told = self.tops.iter().flat_map(|&top| terms.arguments(derivation[top].conclusion)).copied();
        let told = told.filter(|&term| terms.role(term) != Role::Context);
        let mut names = Names::abridged(terms, recorded, judgments.iter().copied().chain(told));
        let subjects: Vec<Term> = judgments.iter().filter_map(|&judgment| subject(terms, judgment)).collect();
        names.name_expressions(terms, &self.abbreviations(), &subjects);
        names
    }

    pub fn is_textbook(&self) -> bool {
        self.abridgement.reading == Reading::Textbook
    }

    /// Whether the whole program is explained.
    pub fn is_whole(&self) -> bool {
        self.options.at.is_none() && self.options.name.is_none()
    }

    /// Prints terms as they were inferred.
    pub fn as_inferred(&self) -> Printer<'_> {
        let printer = Printer::new(&self.recording.terms).naming(&self.names).within(&self.allowance);
        printer.eliding(!self.options.full).generous(self.abridgement.reading.abridges())
    }

    /// Prints terms as the judgment of `node` shows them.
    pub fn printer(&self, node: NodeId) -> Printer<'_> {
        if !self.options.solved {
            return self.as_inferred();
        }
        let solution = self.textbook.solution(self.recording, node);
        let printer = solution.map_or(self.as_inferred(), |solution| self.as_inferred().under(solution));
        if self.is_textbook() { printer.as_in(&self.textbook) } else { printer }
    }

    pub fn has_name(&self, term: Term) -> bool {
        self.names.has(term)
    }

    /// The node that made `unknown`, and the expression or variable whose type it is.
    pub fn origin(&self, unknown: Term) -> Option<(NodeId, Term)> {
        self.emissions.origin(unknown)
    }

    pub fn emitter(&self, constraint: Term) -> Option<NodeId> {
        self.origin(constraint).map(|(node, _)| node)
    }

    /// The premises to draw.
    pub fn premises(&self, node: NodeId, now: usize) -> Vec<Premise> {
        let mut premises = self.abridgement.premises(node);
        premises.retain(|premise| premise.since as usize <= now && self.abridgement.is_drawn(premise.node));
        premises
    }

    /// The nodes of the derivation of `top` that `--depth` leaves, in order, each with whether it is folded.
    pub fn visible(&self, top: NodeId) -> Vec<(NodeId, bool)> {
        let Some(deepest) = self.options.depth else {
            return self.recording.derivation.subtree(top).map(|node| (node, false)).collect();
        };
        let (mut nodes, mut waiting) = (Vec::new(), vec![(top, 0)]);
        while let Some((node, depth)) = waiting.pop() {
            let counts = !matches!(self.abridgement.treatment(node), Treatment::Statement | Treatment::Relay);
            let is_too_deep = counts && depth >= deepest;
            let folded = is_too_deep && !self.premises(node, END).is_empty();
            nodes.push((node, folded));
            let premises = if folded { vec![] } else { self.recording.derivation.premises(node) };
            let own = premises.iter().rev().filter(|premise| !premise.reused);
            waiting.extend(own.map(|premise| (premise.node, depth + usize::from(counts))));
        }
        nodes
    }

    /// The event with which `node` fails, if it does. One that stands for its derivation fails with that.
    pub fn failure(&self, node: NodeId) -> Option<usize> {
        let derivation = &self.recording.derivation;
        let stands_for_more =
            self.abridgement.treatment(node) == Treatment::Folded && derivation[node].status != Status::Holds;
        let above = || derivation.subtree(node).filter_map(|node| derivation[node].failed).max();
        let event = if stands_for_more { above() } else { derivation[node].failed };
        event.map(|event| event.get() as usize)
    }

    /// A node that the solver blames has failed only from the moment the solver does.
    pub fn status(&self, node: NodeId, now: usize) -> Status {
        let drawn = self.abridgement.node(node);
        match self.failure(node) {
            Some(failed) if failed <= now => Status::Failed,
            _ if now < drawn.closed as usize || self.textbook.is_unsolved(node) => Status::NotReached,
            Some(_) => Status::Holds,
            None => drawn.status,
        }
    }

    /// Whether a failure is shown as one.
    pub fn marks(&self) -> bool {
        self.options.shows(Portion::Marks)
    }

    /// The constraints that the judgment of `node` lists: its own, or all below it if it is folded.
    pub fn constraints(&self, node: NodeId, folded: bool, now: usize) -> SmallVec<[Term; 4]> {
        if self.options.solved {
            return SmallVec::new();
        }
        let emitted = if folded { self.emissions.of_subtree(node) } else { self.emissions.of(node) };
        let so_far = emitted.iter().filter(|emission| emission.event as usize <= now);
        let mut constraints: SmallVec<_> = so_far.map(|emission| emission.constraint).collect();
        constraints.sort_unstable();
        constraints
    }

    /// Whether folding `node` folds its constraints too, with their definitions and the solver's steps for them.
    fn hides_constraints(&self, node: NodeId) -> bool {
        self.abridgement.reading.abridges()
            && !self.is_exercise()
            && self.emissions.of_subtree(node).len() > MOST_UNFOLDED
    }

    pub fn judgment(&self, node: NodeId, folded: bool, now: usize) -> Line {
        let shown = self.abridgement.node(node);
        let constraints = self.constraints(node, folded, now);
        let constraints = (!self.options.full || self.options.solved).then_some(&constraints[..]);
        let blank = |argument| self.gap_in_judgment(node, argument);
        let blanking = self.options.blanks_types().then_some(&blank as _);
        let pending = now < shown.closed as usize || self.textbook.is_unsolved(node);
        let showing = Showing { pending, constraints, blanking };
        self.write(|| self.printer(node).judgment(shown.conclusion, showing))
    }

    /// The sentence of the rule book for a node that has its conclusion.
    pub fn sentence(&self, node: NodeId) -> Option<Line> {
        let stands = self.recording.is_concluded(node) && self.recording.failure(node).is_none();
        let instance = self.instance(node, END).filter(|_| stands && !self.textbook.is_unsolved(node))?;
        let printer = self.printer(node);
        Some(instance.rule.narrate(|hole| instance.value(hole).map(|value| printer.term(value))))
    }

    /// What each metavariable of the rule of `node` is. Sets of constraints grow with the tree, so
    /// they are given only under `--full`.
    pub fn metavariables(&self, node: NodeId, now: usize) -> Vec<(String, Line)> {
        let Some(instance) = self.instance(node, now) else { return vec![] };
        let values = instance
            .values()
            .filter(|&(_, value)| self.options.full || self.recording.terms.role(value) != Role::Constraints);
        values.map(|(name, value)| (name.to_owned(), self.printer(node).term(value))).collect()
    }

    pub(super) fn instance(&self, node: NodeId, now: usize) -> Option<Instance<'r>> {
        Instance::drawn(&self.abridgement, &self.textbook, node, now)
    }

    /// What the language adds to a node in the JSON export. It counts as a formula.
    pub fn annotation(&self, node: NodeId) -> Option<(&'static str, String)> {
        if !self.allowance.has_room_for(0) {
            return None;
        }
        (self.recording.calculus.annotate)(self.recording, node).inspect(|(_, text)| self.allowance.spend(text.len()))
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
