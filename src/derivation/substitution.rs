//! What the unknowns stand for. Terms are never rewritten: they are read through a substitution.

use std::cell::Cell;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Role, Term, Terms};
use crate::source::deep;

/// Bindings in the order they were made. A bound type may mention unknowns that are bound too.
#[derive(Clone, Default)]
pub struct Substitution {
    bindings: FxHashMap<Term, Cell<Term>>,
    domain: Vec<Term>,
    /// The fields that an unknown requires, where unification has added to those it was made with.
    requirements: IndexMap<Term, Term, FxBuildHasher>,
}

impl Substitution {
    pub fn bind(&mut self, unknown: Term, to: Term) {
        if self.bindings.insert(unknown, Cell::new(to)).is_none() {
            self.domain.push(unknown);
        }
    }

    pub fn reserve(&mut self, bindings: usize) {
        self.bindings.reserve(bindings);
        self.domain.reserve(bindings);
    }

    pub fn require(&mut self, unknown: Term, fields: Term) {
        self.requirements.insert(unknown, fields);
    }

    /// The fields that the record for which `unknown` stands must have, if it must be a record.
    pub fn requirement(&self, terms: &Terms, unknown: Term) -> Option<Term> {
        if terms.role(unknown) != Role::Unknown {
            return None;
        }
        self.requirements.get(&unknown).or(terms.arguments(unknown).first()).copied()
    }

    /// The unknowns whose requirements have grown.
    pub fn strengthened(&self) -> impl Iterator<Item = Term> {
        self.requirements.keys().copied()
    }

    /// The bound unknowns, oldest binding first.
    pub fn domain(&self) -> impl ExactSizeIterator<Item = Term> + DoubleEndedIterator {
        self.domain.iter().copied()
    }

    /// `term` itself, unless it is a bound unknown: then what it stands for, at its head.
    pub fn head(&self, terms: &Terms, term: Term) -> Term {
        let link = |term: Term| if terms.role(term) == Role::Unknown { self.bindings.get(&term) } else { None };
        let Some(first) = link(term) else { return term };
        let mut head = first.get();
        while let Some(next) = link(head) {
            head = next.get();
        }
        // Shorten the chain, so that the next reader does not walk it again.
        let mut at = first.replace(head);
        while at != head
            && let Some(next) = link(at)
        {
            at = next.replace(head);
        }
        head
    }

    /// `term` with no bound unknown left in it.
    pub fn apply(&self, terms: &mut Terms, term: Term) -> Term {
        let term = self.head(terms, term);
        if self.bindings.is_empty() || !terms.contains(term, Role::Unknown) {
            return term;
        }
        self.apply_with(terms, &mut FxHashMap::with_capacity_and_hasher(14, FxBuildHasher), term)
    }

    fn apply_with(&self, terms: &mut Terms, done: &mut FxHashMap<Term, Term>, term: Term) -> Term {
        terms.rebuild(term, Role::Unknown, done, &mut |terms, done, unknown| {
            let head = self.head(terms, unknown);
            if head == unknown { unknown } else { deep(|| self.apply_with(terms, done, head)) }
        })
    }

    /// The unbound unknowns that `roots` mention, directly or through bindings and requirements.
    pub fn free(&self, terms: &Terms, roots: impl IntoIterator<Item = Term>) -> FxHashSet<Term> {
        let (mut seen, mut waiting) = (FxHashSet::default(), Vec::from_iter(roots));
        while let Some(term) = waiting.pop() {
            let term = self.head(terms, term);
            if terms.contains(term, Role::Unknown) && seen.insert(term) {
                terms.charge(2);
                match self.requirement(terms, term) {
                    Some(fields) => waiting.push(fields),
                    None => waiting.extend(terms.arguments(term)),
                }
            }
        }
        seen.retain(|&term| terms.role(term) == Role::Unknown);
        seen
    }

    /// Whether the two terms are the same under this substitution.
    pub fn equal(&self, terms: &Terms, left: Term, right: Term) -> bool {
        let mut waiting = SmallVec::<[(Term, Term); 8]>::from_slice(&[(left, right)]);
        // Without this, two types that share their halves take exponential time.
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        while let Some((left, right)) = waiting.pop() {
            let (left, right) = (self.head(terms, left), self.head(terms, right));
            visits += 1;
            if left == right || (visits > 32 && !seen.insert((left, right))) {
                continue;
            }
            terms.charge(2);
            let (ours, theirs) = (terms.arguments(left), terms.arguments(right));
            let open = terms.contains(left, Role::Unknown) || terms.contains(right, Role::Unknown);
            let alike = terms.is(left, terms.form(right)) && ours.len() == theirs.len();
            if !open || !alike || terms.role(left) == Role::Unknown {
                return false;
            }
            ours.iter().zip(theirs).rev().for_each(|(&ours, &theirs)| waiting.push((ours, theirs)));
        }
        true
    }
}

impl Terms {
    /// The pairs of types that must be equal for `left` and `right` to be, or nothing if the two
    /// have different heads.
    pub fn decompose(&self, left: Term, right: Term) -> Option<SmallVec<[(Term, Term); 4]>> {
        let (ours, theirs) = (self.arguments(left), self.arguments(right));
        let is_leaf = ours.is_empty() || self.role(left) == Role::Unknown;
        if is_leaf || !self.is(left, self.form(right)) || ours.len() != theirs.len() {
            return (left == right).then(SmallVec::new);
        }
        let mut pairs = SmallVec::new();
        for (&ours, &theirs) in ours.iter().zip(theirs) {
            match self.role(ours) {
                Role::Label if ours == theirs => {}
                Role::Label => return None,
                Role::Part => pairs.extend(self.decompose(ours, theirs)?),
                _ => pairs.push((ours, theirs)),
            }
        }
        Some(pairs)
    }
}
