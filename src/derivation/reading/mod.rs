//! The readings of a recording: which nodes each draws, and what it does with the others.
//!
//! No reading changes the recording. The rule book says which rules are mere bookkeeping.

mod textbook;
mod variables;

use rustc_hash::FxHashMap;

pub use self::textbook::Textbook;
use super::book::Rule;
use super::{Instance, Node, NodeId, Premise, Recording, Restatement, Role, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Why the program has its type: final types, and no bookkeeping.
    Textbook,
    /// How the checker found the type.
    Inference,
    /// Every rule, for programs to read.
    Graph,
    /// Every rule and side condition, in the notation of the specification.
    Full,
}

/// What a reading does with a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    Drawn,
    /// It stands like a side condition, without what derives it.
    Folded,
    /// It only passes judgments on, so its premises take its place.
    Relay,
    /// It only wraps a statement. Its premises are the feet of the trees, and it is a sentence under them.
    Statement,
    /// A premise that goes without saying.
    Routine,
    /// It is no part of this reading.
    Hidden,
}

/// A derivation as one reading has it.
pub struct Abridgement<'r> {
    pub recording: &'r Recording,
    pub reading: Reading,
    treatments: Vec<Treatment>,
    /// The `let`s that only stand for a top-level definition, each with what is drawn in its place.
    implicit: FxHashMap<NodeId, Option<Restatement>>,
}

impl Reading {
    /// Whether it is for people, and leaves out what they would.
    pub fn abridges(self) -> bool {
        matches!(self, Self::Textbook | Self::Inference)
    }
}

impl<'r> Abridgement<'r> {
    pub fn new(recording: &'r Recording, reading: Reading) -> Self {
        let derivation = &recording.derivation;
        let mut this = Self { recording, reading, treatments: Vec::new(), implicit: FxHashMap::default() };
        if reading.abridges() {
            let restated: FxHashMap<_, _> = recording.restatements.iter().map(|known| (known.node, *known)).collect();
            let types_as_let = |root: &&NodeId| this.entry(**root).is_some_and(|rule| rule.types_as_let);
            let definitions = derivation.roots().iter().filter(types_as_let);
            let lets = definitions.filter_map(|&root| derivation.premises(root).first().map(|first| first.node));
            this.implicit = lets.map(|node| (node, restated.get(&node).copied())).collect();
        }
        // A node comes after the one that it is derived for.
        for node in derivation.nodes() {
            this.treatments.push(this.decide(node));
        }
        this
    }

    pub fn treatment(&self, node: NodeId) -> Treatment {
        self.treatments[node.index()]
    }

    pub fn is_drawn(&self, node: NodeId) -> bool {
        matches!(self.treatment(node), Treatment::Drawn | Treatment::Folded)
    }

    /// Whether `node` stands without a bar.
    pub fn is_side_condition(&self, node: NodeId) -> bool {
        self.recording.is_condition(node) || self.treatment(node) == Treatment::Folded
    }

    /// `node` as it is drawn. A restated `let` is finished when its definition is.
    pub fn node(&self, node: NodeId) -> Node {
        let (derivation, recorded) = (&self.recording.derivation, self.recording.derivation[node].clone());
        let Some(&Restatement { rule, judgment, .. }) = self.restatement(node) else { return recorded };
        let second = derivation.premises(node).get(1).map(|premise| premise.since - 1);
        let status = if recorded.failed.is_some() { Status::Failed } else { Status::Holds };
        Node { rule: Some(rule), conclusion: judgment, status, closed: second.unwrap_or(recorded.closed), ..recorded }
    }

    /// The rule of `node`, in the form that this reading uses.
    pub fn rule(&self, node: NodeId) -> Option<&'r Rule> {
        let restated = self.restatement(node).and_then(|it| self.recording.calculus.book().rule(it.rule));
        Some(restated.or_else(|| Instance::rule_of(self.recording, node))?.in_reading(self.reading))
    }

    /// The premises of `node`, the routine ones included. Those of a relay stand in its place.
    pub fn premises(&self, node: NodeId) -> Vec<Premise> {
        let derivation = &self.recording.derivation;
        let mut premises = derivation.premises(node);
        let stays =
            |premise: &Premise| self.is_drawn(premise.node) || self.treatment(premise.node) == Treatment::Routine;
        if premises.iter().all(stays) {
            return premises;
        }
        let mut waiting: Vec<Premise> = premises.drain(..).rev().collect();
        while let Some(premise) = waiting.pop() {
            if stays(&premise) {
                premises.push(premise);
            } else if self.treatment(premise.node) != Treatment::Hidden {
                waiting.extend(derivation.premises(premise.node).into_iter().rev());
            }
        }
        premises
    }

    /// The nodes at the foot of the trees for `top`: itself, or what is drawn in its place.
    pub fn feet(&self, top: NodeId) -> Vec<NodeId> {
        let candidates =
            if self.is_drawn(top) { vec![top] } else { self.premises(top).iter().map(|above| above.node).collect() };
        candidates.into_iter().filter(|&node| self.is_drawn(node) && !self.recording.is_condition(node)).collect()
    }

    /// `node` and the nodes below it, down to its statement.
    pub fn downwards(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<'r> {
        let derivation = &self.recording.derivation;
        std::iter::successors(Some(node), |&node| derivation.parent(node))
    }

    /// The node under whose bar `node` stands.
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        let mut below = self.downwards(node).skip(1).take_while(|&below| self.treatment(below) != Treatment::Statement);
        below.find(|&below| self.is_drawn(below))
    }

    /// The top-level definition that `node` stands for, if it is a `let … in x` or its `x`, which the program lacks.
    pub fn definition_behind(&self, node: NodeId) -> Option<NodeId> {
        let derivation = &self.recording.derivation;
        let is_name = self.treatment(node) == Treatment::Hidden
            && derivation.parent(node).is_some_and(|parent| self.implicit.contains_key(&parent));
        (is_name || self.implicit.contains_key(&node)).then(|| derivation.root_of(node))
    }

    /// The statements of `root`. A rule that joins one statement to the rest of the program is none itself.
    pub fn statements(&self, root: NodeId) -> Vec<NodeId> {
        let is_statement = |node| self.treatment(node) == Treatment::Statement && !self.implicit.contains_key(&node);
        let (mut statements, mut waiting) = (Vec::new(), vec![root]);
        while let Some(node) = waiting.pop() {
            let premises = self.recording.derivation.premises(node);
            if is_statement(node) && premises.iter().any(|premise| is_statement(premise.node)) {
                waiting.extend(premises.iter().rev().map(|premise| premise.node));
            } else {
                statements.push(node);
            }
        }
        statements
    }

    pub(super) fn restatement(&self, node: NodeId) -> Option<&Restatement> {
        self.implicit.get(&node)?.as_ref()
    }

    fn entry(&self, node: NodeId) -> Option<&'r Rule> {
        self.recording.calculus.book().rule(self.recording.derivation[node].rule?)
    }

    /// Whatever the book says, a failure is drawn.
    fn decide(&self, node: NodeId) -> Treatment {
        let Recording { derivation, terms, .. } = self.recording;
        let (holds, is_routine) =
            (derivation[node].status == Status::Holds, terms.form(derivation[node].conclusion).is_routine());
        if !self.reading.abridges() {
            let goes_unsaid = self.reading == Reading::Graph && holds && is_routine;
            return if goes_unsaid { Treatment::Routine } else { Treatment::Drawn };
        }
        if let Some(treatment) = derivation.parent(node).and_then(|parent| self.inherited(node, parent)) {
            return treatment;
        }
        let is_textbook = self.reading == Reading::Textbook;
        let listed = match self.implicit.get(&node) {
            Some(Some(_)) => Treatment::Drawn,
            Some(None) => Treatment::Statement,
            None if is_routine || (self.is_tautology(node) && derivation.parent(node).is_some()) => Treatment::Routine,
            None => self.entry(node).map_or(Treatment::Drawn, |rule| rule.treatments[usize::from(is_textbook)]),
        };
        match listed {
            _ if holds => listed,
            Treatment::Statement | Treatment::Relay if self.fails_by_itself(node) => Treatment::Drawn,
            Treatment::Routine if is_textbook && !is_routine => Treatment::Folded,
            Treatment::Routine => Treatment::Drawn,
            Treatment::Folded if !is_textbook => Treatment::Drawn,
            _ => listed,
        }
    }

    /// The treatment that the place of `node` gives it, whatever its rule.
    fn inherited(&self, node: NodeId, parent: NodeId) -> Option<Treatment> {
        let (recording, derivation) = (self.recording, &self.recording.derivation);
        let below = self.treatment(parent);
        let is_solver = recording.solving(node).is_some();
        let is_bookkeeping = is_solver || (recording.is_condition(node) && derivation[node].status == Status::Holds);
        let is_given_up = !recording.is_concluded(node) && derivation[parent].status == Status::Holds;
        // Of `let x = e in x`, only `e` is in the program.
        let is_hidden = matches!(below, Treatment::Folded | Treatment::Routine | Treatment::Hidden)
            || (self.implicit.contains_key(&parent) && node.index() > parent.index() + 1)
            || (below == Treatment::Statement && is_bookkeeping)
            || (self.reading == Reading::Textbook && is_solver)
            || is_given_up;
        is_hidden.then_some(Treatment::Hidden)
    }

    /// A side condition such as `Int ≡ Int`, or a rule that unifies a type with itself.
    fn is_tautology(&self, node: NodeId) -> bool {
        let (terms, conclusion) = (&self.recording.terms, self.recording.derivation[node].conclusion);
        let arguments = terms.arguments(conclusion);
        match terms.form(conclusion).textbook {
            Some((form, &[left, right])) if form.role == Role::Constraint => arguments[left] == arguments[right],
            _ => self.recording.is_condition(node) && matches!(arguments, [left, right] if left == right),
        }
    }

    /// Whether the failure of `node` would not show in any tree above it. The solver's shows at the node it blames.
    fn fails_by_itself(&self, node: NodeId) -> bool {
        let (recording, derivation) = (self.recording, &self.recording.derivation);
        let fails = |node: NodeId| derivation[node].status == Status::Failed;
        let is_refuted =
            |above: NodeId| fails(above) && recording.is_condition(above) && recording.solving(above).is_none();
        fails(node) || derivation.premises(node).iter().any(|premise| is_refuted(premise.node))
    }
}
