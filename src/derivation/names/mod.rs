//! Short names for long terms: Γ₁, c₂, σ₁, e₁.

mod expressions;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::expressions::subject;
use super::line::subscripted;
use super::{Role, Term, Terms};

const EXPRESSION: &str = "e";

/// Each letter counts from 1.
#[derive(Default)]
pub struct Names {
    numbers: FxHashMap<Term, usize>,
}

impl Names {
    /// Names the nameable terms inside `roots`, in the order they were made. Under `full`, only those that must have
    /// a name.
    pub fn within(terms: &Terms, roots: impl IntoIterator<Item = Term>, full: bool) -> Self {
        let nameable = nameable(terms, roots, true).into_iter();
        Self::numbered(terms, nameable.filter(|&term| terms.form(term).always_named || !full))
    }

    /// As [`Names::within`], for a reader who sees only the `shown` terms. What is not in those needs no
    /// name, except a constraint, a closure, and a context that two others extend.
    pub fn abridged(
        terms: &Terms,
        roots: impl IntoIterator<Item = Term>,
        shown: impl IntoIterator<Item = Term>,
    ) -> Self {
        let shown = nameable(terms, shown, false);
        let (mut wanted, mut passed) = (FxHashSet::from_iter(shown.iter().copied()), FxHashSet::default());
        for &context in shown.iter().filter(|&&term| terms.role(term) == Role::Context) {
            let mut ancestors = std::iter::successors(parent(terms, context), |&context| parent(terms, context));
            let shared = ancestors.find(|&ancestor| wanted.contains(&ancestor) || !passed.insert(ancestor));
            wanted.extend(shared);
        }
        let is_wanted =
            |term: &Term| matches!(terms.role(*term), Role::Constraint | Role::Function) || wanted.contains(term);
        Self::numbered(terms, nameable(terms, roots, true).into_iter().filter(is_wanted))
    }

    fn numbered(terms: &Terms, named: impl Iterator<Item = Term>) -> Self {
        let mut counts = FxHashMap::default();
        let number = |term| (term, *counts.entry(terms.form(term).letter).and_modify(|n| *n += 1).or_insert(1));
        Self { numbers: named.map(number).collect() }
    }

    pub fn has(&self, term: Term) -> bool {
        self.numbers.contains_key(&term)
    }

    /// How many names after `first` comes `last`.
    pub(super) fn distance(&self, first: Term, last: Term) -> Option<usize> {
        self.numbers.get(&last)?.checked_sub(*self.numbers.get(&first)?)
    }

    /// The number of characters in the name of `term`.
    pub(super) fn length(&self, terms: &Terms, term: Term) -> Option<usize> {
        Some(letter(terms, term)?.chars().count() + self.numbers.get(&term)?.ilog10() as usize + 1)
    }

    pub fn get(&self, terms: &Terms, term: Term) -> Option<String> {
        Some(subscripted(letter(terms, term)?, *self.numbers.get(&term)?))
    }
}

fn letter(terms: &Terms, term: Term) -> Option<&'static str> {
    terms.form(term).letter.or_else(|| (terms.is_code(term) && !terms.arguments(term).is_empty()).then_some(EXPRESSION))
}

/// The terms inside `roots` whose forms have a letter, oldest first: with or without the contexts that are there only
/// as `ancestors` of others.
fn nameable(terms: &Terms, roots: impl IntoIterator<Item = Term>, ancestors: bool) -> Vec<Term> {
    let (mut named, mut visited, mut waiting) = (Vec::new(), FxHashSet::default(), Vec::new());
    for root in roots {
        waiting.push((root, true));
        while let Some((term, is_mentioned)) = waiting.pop() {
            let term = without_empty_extensions(terms, term);
            let (form, arguments) = (terms.form(term), terms.arguments(term));
            if (arguments.is_empty() && form.letter.is_none()) || !visited.insert((term, is_mentioned)) {
                continue;
            }
            let is_context = form.role == Role::Context;
            waiting.extend(
                arguments.iter().enumerate().map(|(index, &part)| (part, ancestors || !is_context || index > 0)),
            );
            named.extend((form.letter.is_some() && is_mentioned).then_some(term));
        }
    }
    named.sort_unstable();
    named
}

fn parent(terms: &Terms, context: Term) -> Option<Term> {
    terms.pair(context).map(|(parent, _)| without_empty_extensions(terms, parent))
}

/// A context that adds nothing to its parent is shown as the parent.
pub(super) fn without_empty_extensions(terms: &Terms, mut term: Term) -> Term {
    while let (Role::Context, Some((parent, bindings))) = (terms.role(term), terms.pair(term)) {
        if !terms.arguments(bindings).is_empty() {
            break;
        }
        term = parent;
    }
    term
}
