//! Where the pieces of a constraint come from: which rule emitted it, which expression has a part
//! of it as its type, and which definition a variable's type is a copy of.

use rustc_hash::FxHashMap;

use super::parts::{Turn, parts_of};
use crate::derivation::{Change, Instance, NodeId, Recording, Role, Style, Term};

/// A type is searched up to this many parts.
const SEARCHED: usize = 10_000;

pub struct Sources<'r> {
    recording: &'r Recording,
    /// The node that emitted each constraint, and how many it had emitted before.
    emitters: FxHashMap<Term, (NodeId, usize)>,
    makers: FxHashMap<Term, NodeId>,
    /// For an unknown, the smallest expression that has it as its whole type.
    bearers: FxHashMap<Term, Term>,
}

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
                Change::Fresh { unknown, .. } => drop(makers.insert(unknown, event.node)),
                _ => {}
            }
        }
        for (e, ty) in recording.derivation.nodes().filter_map(|node| recording.typing(node)) {
            if terms.role(ty) == Role::Unknown {
                bearers
                    .entry(ty)
                    .and_modify(|other| *other = std::cmp::min_by_key(*other, e, |&e| terms.size(e)))
                    .or_insert(e);
            }
        }
        Self { recording, emitters, makers, bearers }
    }

    pub fn emitter(&self, constraint: Term) -> Option<(NodeId, usize)> {
        self.emitters.get(&constraint).copied()
    }

    pub fn maker(&self, unknown: Term) -> Option<NodeId> {
        self.makers.get(&unknown).copied()
    }

    pub fn bearer(&self, unknown: Term) -> Option<Term> {
        self.bearers.get(&unknown).copied()
    }

    /// The premises of `node` that give an expression a type, each with the expression and the type.
    fn typed_premises(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Term, Term)> {
        let premises = self.recording.derivation.premises(node).into_iter();
        premises.filter_map(|premise| self.recording.typing(premise.node).map(|(e, ty)| (premise.node, e, ty)))
    }

    /// The expressions that the reason for `constraint` speaks of, in the order of the premises.
    pub fn subjects(&self, constraint: Term) -> Vec<(NodeId, Term)> {
        let Some((node, index)) = self.emitter(constraint) else { return vec![] };
        let Some(instance) = Instance::of(self.recording, node) else { return vec![] };
        let holes = instance.rule.reasons.get(index).into_iter().flat_map(|reason| reason.pieces());
        let mut named: Vec<Term> =
            holes.filter(|hole| hole.style == Style::Name).filter_map(|hole| instance.value(hole.text)).collect();
        let mut is_named =
            |e: Term| named.iter().position(|&other| other == e).map(|found| named.swap_remove(found)).is_some();
        self.typed_premises(node).filter(|&(_, e, _)| is_named(e)).map(|(premise, _, ty)| (premise, ty)).collect()
    }

    /// The expression whose type holds the part of `constraint` at `path` in one `side`, and the path in that type.
    ///
    /// A rule writes the types of its premises into a constraint from left to right, so each is taken
    /// to be the next part that equals it.
    pub fn owner(&self, constraint: Term, side: usize, path: &[Turn]) -> Option<(NodeId, Vec<Turn>)> {
        let (terms, (left, right)) = (&self.recording.terms, self.recording.terms.pair(constraint)?);
        let mut waiting = vec![(1, vec![], right), (0, vec![], left)];
        for (node, ty) in self.subjects(constraint) {
            let mut rest = waiting.clone();
            for _ in 0..SEARCHED {
                let Some((own_side, own_path, part)) = rest.pop() else { break };
                if part == ty && own_side == side && path.starts_with(&own_path) {
                    return Some((node, path[own_path.len()..].to_vec()));
                } else if part == ty {
                    waiting = rest;
                    break;
                }
                let parts = parts_of(terms, part).into_iter().rev().filter(|_| own_path.len() < 8);
                rest.extend(parts.map(|(turn, part)| (own_side, [&own_path[..], &[turn]].concat(), part)));
            }
        }
        self.handed_down(self.emitter(constraint)?.0, [left, right][side]).map(|node| (node, path.to_vec()))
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
    pub fn passed_up(&self, node: NodeId, path: &[Turn]) -> Option<(NodeId, Vec<Turn>)> {
        let (terms, (_, ty)) = (&self.recording.terms, self.recording.typing(node)?);
        let premises: Vec<_> = self.typed_premises(node).collect();
        let only = |ty: Term| {
            let mut equal = premises.iter().filter(|premise| premise.2 == ty);
            equal.next().filter(|_| equal.next().is_none()).map(|premise| premise.0)
        };
        if let Some(premise) = only(ty) {
            return Some((premise, path.to_vec()));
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
        let encloses = |outer: NodeId| recording.lifetime(outer).contains(&(derivation[node].entered as usize));
        let earlier = recording
            .definitions
            .iter()
            .rev()
            .filter(|&&(defined, body)| defined == name && derivation[body].closed < derivation[node].entered);
        earlier
            .map(|&(_, body)| (body, derivation.parent(body)))
            .filter(|(_, parent)| parent.is_none_or(encloses))
            .find_map(|(body, parent)| {
                self.generalized(parent.unwrap_or(body), body, scheme).or_else(|| {
                    let typed =
                        if recording.typing(body).is_some() { body } else { self.typed_premises(body).next()?.0 };
                    (recording.typing(typed)?.1 == scheme).then_some(Definition::Same(typed))
                })
            })
    }

    /// If the rule of `node` solves constraints and then makes `scheme`, from the type that is its side condition's last argument.
    fn generalized(&self, node: NodeId, body: NodeId, scheme: Term) -> Option<Definition> {
        let (recording, terms) = (self.recording, &self.recording.terms);
        recording.derivation.premises(node).windows(2).find_map(|pair| {
            let (constraints, _) = recording.solving(pair[0].node)?;
            let [made, .., ty] = *terms.arguments(recording.derivation[pair[1].node].conclusion) else { return None };
            let body = if recording.typing(body).is_some() { body } else { self.typed_premises(body).next()?.0 };
            (recording.is_condition(pair[1].node) && made == scheme).then(|| Definition::Generalized {
                ty,
                constraints: terms.constraints(constraints),
                body,
            })
        })
    }

    /// The paths to the first `most` occurrences of `part` in `ty`.
    pub fn paths(&self, ty: Term, part: Term, most: usize) -> Vec<Vec<Turn>> {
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
                        .map(|(turn, part)| ([&path[..], &[turn]].concat(), part)),
                );
            }
        }
        paths
    }
}
