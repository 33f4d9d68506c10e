//! Where the pieces of a constraint come from: which rule emitted it, which expression has a part
//! of it as its type, and which definition a variable's type is a copy of.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::parts::{Selector, parts_of, unknown_on};
use super::reasons::Reason;
use crate::derivation::{Change, NodeId, Recording, Role, Term};

/// A type is searched up to this many parts.
const SEARCHED: usize = 10_000;

pub struct Sources<'r> {
    pub recording: &'r Recording,
    /// The node that emitted each constraint, and how many it had emitted before.
    emitters: FxHashMap<Term, (NodeId, usize)>,
    makers: FxHashMap<Term, NodeId>,
    /// For an unknown, the node of the smallest expression that has it as its whole type.
    bearers: FxHashMap<Term, NodeId>,
    reasons: RefCell<FxHashMap<Term, Option<Rc<Reason>>>>,
}

/// A part of the type of the expression or pattern that a node is about.
pub type Spot = (NodeId, Vec<Selector>);

/// What a variable's type was taken from.
pub enum Definition {
    /// It is the very type of this expression.
    Same(NodeId),
    /// It is a copy of what `ty` became when the `constraints` were solved.
    Generalized { ty: Term, constraints: Vec<Term>, body: NodeId },
}

impl<'r> Sources<'r> {
    pub fn new(recording: &'r Recording) -> Self {
        let (mut emitters, mut makers, mut bearers) =
            (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        let (terms, mut counts) = (&recording.terms, FxHashMap::<NodeId, usize>::default());
        for event in &recording.events {
            match event.change {
                Change::Emit(constraint) => {
                    let count = counts.entry(event.node).and_modify(|count| *count += 1).or_default();
                    emitters.insert(constraint, (event.node, *count));
                }
                Change::Fresh { unknown, .. } => {
                    makers.insert(unknown, event.node);
                }
                _ => {}
            }
        }
        let size = |node: &NodeId| recording.typing(*node).map(|(e, _)| terms.size(e));
        for node in recording.derivation.nodes() {
            if let Some((_, ty)) = recording.typing(node).filter(|&(_, ty)| terms.role(ty) == Role::Unknown) {
                bearers.entry(ty).and_modify(|other| *other = std::cmp::min_by_key(*other, node, size)).or_insert(node);
            }
        }
        Self { recording, emitters, makers, bearers, reasons: RefCell::default() }
    }

    pub fn emitter(&self, constraint: Term) -> Option<(NodeId, usize)> {
        self.emitters.get(&constraint).copied()
    }

    pub fn maker(&self, unknown: Term) -> Option<NodeId> {
        self.makers.get(&unknown).copied()
    }

    pub fn bearer(&self, unknown: Term) -> Option<NodeId> {
        self.bearers.get(&unknown).copied()
    }

    /// The premises of `node` that give an expression a type, each with the expression and the type.
    pub fn typed_premises(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Term, Term)> {
        let premises = self.recording.derivation.premises(node).into_iter();
        premises.filter_map(|premise| self.recording.typing(premise.node).map(|(e, ty)| (premise.node, e, ty)))
    }

    pub fn reason(&self, constraint: Term) -> Option<Rc<Reason>> {
        let read = || self.emitter(constraint).and_then(|(node, index)| Reason::of(self.recording, node, index));
        self.reasons.borrow_mut().entry(constraint).or_insert_with(|| read().map(Rc::new)).clone()
    }

    /// The expression whose type holds the part of `constraint` at `path` in one `side`, and the path in that type.
    pub fn owner(&self, constraint: Term, side: usize, path: &[Selector]) -> Option<Spot> {
        let ty = *self.recording.terms.arguments(constraint).get(side)?;
        let handed_down = || Some((self.handed_down(self.emitter(constraint)?.0, ty)?, path.to_vec()));
        // An unknown that a rule makes for a part of its own conclusion.
        let made = || {
            let (unknown, taken) = unknown_on(&self.recording.terms, ty, path)?;
            let maker = self.maker(unknown)?;
            let inside = self.paths(self.recording.typing(maker)?.1, unknown, 1).pop()?;
            Some((maker, [&inside[..], &path[taken..]].concat()))
        };
        self.subject_at(constraint, side, path).or_else(handed_down).or_else(made)
    }

    /// A rule writes the types of its premises into a constraint from left to right. Each is taken to be
    /// the next part that equals it, but a lone one is the right side if it can be.
    fn subject_at(&self, constraint: Term, side: usize, path: &[Selector]) -> Option<Spot> {
        let (terms, (left, right)) = (&self.recording.terms, self.recording.terms.pair(constraint)?);
        let mut waiting = vec![(1, vec![], right), (0, vec![], left)];
        let reason = self.reason(constraint)?;
        for &(_, node) in &reason.subjects {
            let (ty, mut rest) = (self.recording.typing(node)?.1, waiting.clone());
            if reason.subjects.len() == 1 && ty == right {
                rest.truncate(1);
            }
            for _ in 0..SEARCHED {
                let Some((own_side, own_path, part)) = rest.pop() else { break };
                if part == ty && own_side == side && path.starts_with(&own_path) {
                    return Some((node, path[own_path.len()..].to_vec()));
                } else if part == ty {
                    waiting = rest;
                    break;
                }
                let parts = parts_of(terms, part).into_iter().rev().filter(|_| own_path.len() < 8);
                rest.extend(parts.map(|(selector, part)| (own_side, [&own_path[..], &[selector]].concat(), part)));
            }
        }
        None
    }

    /// If `ty` was an input of `node`, the expression a little further down that it is the type of.
    fn handed_down(&self, node: NodeId, ty: Term) -> Option<NodeId> {
        let (derivation, terms) = (&self.recording.derivation, &self.recording.terms);
        let is_input =
            self.recording.typing(node).is_none() && terms.arguments(derivation[node].conclusion).contains(&ty);
        let mut below =
            std::iter::successors(derivation.parent(node).filter(|_| is_input), |&node| derivation.parent(node))
                .take(3);
        let (first, _, own) =
            below.find_map(|below| self.typed_premises(below).next().filter(|found| found.0 < node))?;
        (own == ty).then_some(first)
    }

    /// The premise whose type is the part of the type of `node` that holds `path`, if that is plain.
    pub fn passed_up(&self, node: NodeId, path: &[Selector]) -> Option<Spot> {
        let (terms, (_, ty)) = (&self.recording.terms, self.recording.typing(node)?);
        let premises: Vec<_> = self.typed_premises(node).collect();
        let only = |ty: Term| {
            let mut equal = premises.iter().filter(|premise| premise.2 == ty);
            equal.next().filter(|_| equal.next().is_none()).map(|premise| premise.0)
        };
        if let Some(premise) = premises.iter().rfind(|premise| premise.2 == ty) {
            return Some((premise.0, path.to_vec()));
        }
        let parts = parts_of(terms, ty);
        let index = parts.iter().position(|part| Some(&part.0) == path.first())?;
        let in_place =
            premises.get(index).filter(|premise| premises.len() == parts.len() && premise.2 == parts[index].1);
        Some((in_place.map(|premise| premise.0).or_else(|| only(parts[index].1))?, path[1..].to_vec()))
    }

    /// If `node` types a variable that `let` or the like has defined, that definition.
    pub fn definition(&self, node: NodeId) -> Option<Definition> {
        let (recording, derivation, terms) = (self.recording, &self.recording.derivation, &self.recording.terms);
        let (name, _) = recording.typing(node)?;
        let context = terms.arguments(derivation[node].conclusion).iter().take_while(|&&input| input != name).last()?;
        let contexts = std::iter::successors(terms.pair(*context), |&(parent, _)| terms.pair(parent));
        let mut bindings = contexts
            .flat_map(|(_, added)| terms.arguments(added).iter().rev())
            .filter_map(|&binding| terms.pair(binding));
        let (_, scheme) = bindings.find(|binding| binding.0 == name)?;
        // A definition holds as far as the expression that makes it goes. One that no expression makes holds for good.
        let in_scope = |body: NodeId| {
            let mut below = std::iter::successors(derivation.parent(body), |&node| derivation.parent(node));
            let maker = below.find(|&outer| recording.typing(outer).is_some());
            maker.is_none_or(|outer| recording.lifetime(outer).contains(&(derivation[node].entered as usize)))
        };
        let earlier = recording
            .definitions
            .iter()
            .rev()
            .filter(|&&(defined, body)| defined == name && derivation[body].closed < derivation[node].entered);
        earlier.filter(|&&(_, body)| in_scope(body)).find_map(|&(_, body)| {
            let typed = if recording.typing(body).is_some() { body } else { self.typed_premises(body).next()?.0 };
            let same = || (recording.typing(typed)?.1 == scheme).then_some(Definition::Same(typed));
            self.generalized((name, body), typed, scheme).or_else(same)
        })
    }

    /// If the rule that has this `definition` solves constraints, and then makes a scheme for each name that it
    /// defines. The type that becomes the `scheme` is the last argument of that side condition.
    fn generalized(&self, definition: (Term, NodeId), body: NodeId, scheme: Term) -> Option<Definition> {
        let (recording, derivation, terms) = (self.recording, &self.recording.derivation, &self.recording.terms);
        let node = derivation.parent(definition.1).unwrap_or(definition.1);
        let mut siblings = recording.definitions.iter().filter(|&&(_, other)| derivation.parent(other) == Some(node));
        let index = siblings.position(|&other| other == definition).unwrap_or(0);
        let premises = derivation.premises(node);
        let (solved, (set, _)) =
            premises.iter().enumerate().find_map(|(at, p)| Some((at, recording.solving(p.node)?)))?;
        let condition = premises.get(solved + 1 + index).filter(|premise| recording.is_condition(premise.node))?;
        let [made, .., ty] = *terms.arguments(derivation[condition.node].conclusion) else { return None };
        (made == scheme).then(|| Definition::Generalized { ty, constraints: terms.constraints(set), body })
    }

    /// The paths to the first `most` occurrences of `part` in `ty`.
    pub fn paths(&self, ty: Term, part: Term, most: usize) -> Vec<Vec<Selector>> {
        let (mut paths, mut waiting) = (Vec::new(), vec![(vec![], ty)]);
        for _ in 0..SEARCHED {
            let Some((path, next)) = waiting.pop().filter(|_| paths.len() < most) else { break };
            if next == part {
                paths.push(path);
            } else if path.len() < 100 {
                waiting.extend(
                    parts_of(&self.recording.terms, next)
                        .into_iter()
                        .rev()
                        .map(|(selector, part)| ([&path[..], &[selector]].concat(), part)),
                );
            }
        }
        paths
    }
}
