//! The recorded constraints, replayed into an e-graph that can say why two types are equal.
//!
//! Hash-consing would make every `int` one node, and then no path could lead from *this* `int` to
//! *that* `bool`. So each occurrence of a type in a constraint is a node of its own. Only unknowns
//! are shared.

mod cycle;
mod explain;

use egg::{EGraph, Id, define_language};
use rustc_hash::FxHashMap;

pub use self::explain::Crossing;
use super::parts::{Selector, parts_of};
use crate::derivation::{Role, Term, Terms};

/// Past this many occurrences and steps of explanation, there is no chain.
const BUDGET: usize = 3_000_000;

define_language! {
    enum Tag {
        Occurrence(u32),
    }
}

/// An index into [`Equalities::occurrences`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Occurrence(u32);

/// What an occurrence is an occurrence in.
#[derive(Clone, Copy)]
pub enum Place {
    /// The left (0) or right (1) side of a constraint.
    Side(Term, usize),
    Inside(Occurrence, Selector),
    /// An unknown, or a type that is asked about.
    Alone,
}

struct OccurrenceData {
    term: Term,
    place: Place,
    id: Id,
    /// Made when they are first needed.
    parts: Option<Vec<(Selector, Occurrence)>>,
}

#[derive(Clone, Copy)]
enum Reason {
    Given(Term),
    /// The two are corresponding parts of these, which are equal.
    Parts([Occurrence; 2], Selector),
}

/// What is known of a class of equal occurrences.
#[derive(Default)]
struct Class {
    size: usize,
    /// One that is no unknown.
    head: Option<Occurrence>,
    /// For each required label, an unknown that requires it.
    required: indexmap::IndexMap<Term, Occurrence, rustc_hash::FxBuildHasher>,
}

/// Why the constraints have no solution.
pub enum Contradiction {
    Clash(Clash),
    /// Making these two equal closes the `steps` of a cycle.
    Cycle {
        sides: [Occurrence; 2],
        steps: Vec<(Occurrence, Occurrence)>,
    },
}

/// Two occurrences that the constraints make equal, but that cannot be.
#[derive(Clone, Copy)]
pub struct Clash {
    pub first: Occurrence,
    pub second: Occurrence,
    /// If `first` is an unknown that requires a field which `second` lacks, its label.
    pub label: Option<Term>,
}

pub struct Equalities<'t> {
    terms: &'t Terms,
    graph: EGraph<Tag, ()>,
    occurrences: Vec<OccurrenceData>,
    unknowns: FxHashMap<Term, Occurrence>,
    classes: FxHashMap<Id, Class>,
    reasons: FxHashMap<(Occurrence, Occurrence), Reason>,
    explained: usize,
}

impl<'t> Equalities<'t> {
    /// Replays `constraints` in order, up to the first contradiction. The solver got past all but the last.
    pub fn replay(terms: &'t Terms, constraints: &[Term]) -> (Self, Option<Contradiction>) {
        let graph = EGraph::default().with_explanations_enabled().without_explanation_length_optimization();
        let (unknowns, classes, reasons) = Default::default();
        let mut this = Self { terms, graph, occurrences: Vec::new(), unknowns, classes, reasons, explained: 0 };
        let contradiction = constraints.iter().find_map(|&constraint| {
            let (left, right) = terms.pair(constraint)?;
            let (left, right) =
                (this.add(left, Place::Side(constraint, 0)), this.add(right, Place::Side(constraint, 1)));
            this.unify(left, right, Reason::Given(constraint), Some(&constraint) == constraints.last())
        });
        (this, contradiction)
    }

    pub fn is_exhausted(&self) -> bool {
        self.occurrences.len() + self.explained > BUDGET
    }

    pub fn term(&self, occurrence: Occurrence) -> Term {
        self.node(occurrence).term
    }

    pub fn place(&self, occurrence: Occurrence) -> Place {
        self.node(occurrence).place
    }

    /// An occurrence equal to this one that is no unknown.
    pub fn head(&self, occurrence: Occurrence) -> Option<Occurrence> {
        self.classes.get(&self.class(occurrence))?.head
    }

    /// The labels that unknowns equal to this occurrence require, each with such an unknown.
    pub fn required(&self, occurrence: Occurrence) -> Vec<(Term, Occurrence)> {
        let class = self.classes.get(&self.class(occurrence));
        class.into_iter().flat_map(|class| &class.required).map(|(&label, &owner)| (label, owner)).collect()
    }

    pub fn class(&self, occurrence: Occurrence) -> Id {
        self.graph.find(self.node(occurrence).id)
    }

    pub fn add(&mut self, term: Term, place: Place) -> Occurrence {
        if let Some(&shared) = self.unknowns.get(&term) {
            return shared;
        }
        let occurrence = Occurrence(self.occurrences.len() as u32);
        let (id, is_unknown) =
            (self.graph.add_uncanonical(Tag::Occurrence(occurrence.0)), self.terms.role(term) == Role::Unknown);
        self.occurrences.push(OccurrenceData {
            term,
            place: if is_unknown { Place::Alone } else { place },
            id,
            parts: None,
        });
        let mut class = Class { size: 1, head: (!is_unknown).then_some(occurrence), ..Class::default() };
        if is_unknown {
            self.unknowns.insert(term, occurrence);
            let labels = parts_of(self.terms, term)
                .into_iter()
                .filter_map(|(selector, _)| if let Selector::Field(label) = selector { Some(label) } else { None });
            class.required.extend(labels.map(|label| (label, occurrence)));
        }
        self.classes.insert(id, class);
        occurrence
    }

    pub fn parts(&mut self, whole: Occurrence) -> Vec<(Selector, Occurrence)> {
        if let Some(parts) = &self.node(whole).parts {
            return parts.clone();
        }
        let parts = parts_of(self.terms, self.term(whole)).into_iter();
        let parts: Vec<_> =
            parts.map(|(selector, term)| (selector, self.add(term, Place::Inside(whole, selector)))).collect();
        self.explained += parts.len();
        self.occurrences[whole.0 as usize].parts = Some(parts.clone());
        parts
    }

    pub fn part(&mut self, whole: Occurrence, selector: Selector) -> Option<Occurrence> {
        let parts = self.parts(whole);
        self.explained += parts.len() / 8;
        parts.into_iter().find_map(|(own, part)| (own == selector).then_some(part))
    }

    fn node(&self, occurrence: Occurrence) -> &OccurrenceData {
        &self.occurrences[occurrence.0 as usize]
    }

    /// Works depth first and from the left, as the solvers do, so that it meets the same contradiction.
    fn unify(&mut self, left: Occurrence, right: Occurrence, reason: Reason, may_cycle: bool) -> Option<Contradiction> {
        let mut waiting = vec![(left, right, reason)];
        while let Some((left, right, reason)) = waiting.pop().filter(|_| !self.is_exhausted()) {
            if self.class(left) == self.class(right) {
                continue;
            }
            let [ours, theirs] =
                [left, right].map(|side| self.class(side)).map(|id| self.classes.remove(&id).unwrap_or_default());
            self.reasons.insert((left, right), reason);
            // egg turns the proof tree of its first argument around, so that should be the smaller one.
            let [first, second] = if ours.size <= theirs.size { [left, right] } else { [right, left] };
            self.graph.union_trusted(self.node(first).id, self.node(second).id, "equal");
            let consequences = self.consequences(&ours, &theirs);
            let bound =
                [(&ours, [left, right]), (&theirs, [right, left])].into_iter().find(|side| side.0.head.is_none());
            let bound = bound.map(|(_, sides)| sides).filter(|_| may_cycle);
            let (mut merged, other) =
                if ours.required.len() >= theirs.required.len() { (ours, theirs) } else { (theirs, ours) };
            (merged.size, merged.head) = (merged.size + other.size, merged.head.or(other.head));
            for (label, owner) in other.required {
                merged.required.entry(label).or_insert(owner);
            }
            self.classes.insert(self.class(left), merged);
            if let Some(sides) = bound
                && let Some(steps) = self.cycle(left)
            {
                return Some(Contradiction::Cycle { sides, steps });
            }
            match consequences {
                Ok(consequences) => waiting.extend(consequences.into_iter().rev()),
                Err(clash) => return Some(Contradiction::Clash(clash)),
            }
        }
        None
    }

    /// The parts that must be equal when the two classes become one.
    fn consequences(&mut self, ours: &Class, theirs: &Class) -> Result<Vec<(Occurrence, Occurrence, Reason)>, Clash> {
        if let (Some(first), Some(second)) = (ours.head, theirs.head) {
            self.terms.decompose(self.term(first), self.term(second)).ok_or(Clash { first, second, label: None })?;
            let parts = self.parts(first).into_iter().zip(self.parts(second));
            return Ok(parts
                .map(|((selector, ours), (_, theirs))| (ours, theirs, Reason::Parts([first, second], selector)))
                .collect());
        }
        let swapped = ours.head.is_some() || (theirs.head.is_none() && ours.required.len() > theirs.required.len());
        let (open, other) = if swapped { (theirs, ours) } else { (ours, theirs) };
        let mut consequences = Vec::new();
        for (&label, &first) in &open.required {
            let Some(second) = other.head.or_else(|| other.required.get(&label).copied()) else { continue };
            match (self.part(first, Selector::Field(label)), self.part(second, Selector::Field(label))) {
                (Some(wanted), Some(found)) => {
                    consequences.push((wanted, found, Reason::Parts([first, second], Selector::Field(label))))
                }
                _ => return Err(Clash { first, second, label: Some(label) }),
            }
        }
        Ok(consequences)
    }
}
