//! Short names for long terms: Γ₁, c₂, σ₁.

use rustc_hash::{FxHashMap, FxHashSet};

use super::line::subscripted;
use super::{Role, Term, Terms};

/// Each letter counts from 1, in the order its terms were made.
#[derive(Default)]
pub struct Names {
    numbers: FxHashMap<Term, usize>,
}

impl Names {
    /// Names the nameable terms inside `roots`. Under `full`, only those that must have a name.
    pub fn within(terms: &Terms, roots: impl IntoIterator<Item = Term>, full: bool) -> Self {
        let (mut named, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), Vec::new());
        for root in roots {
            waiting.push(root);
            while let Some(term) = waiting.pop() {
                let (form, arguments) = (terms.form(term), terms.arguments(term));
                if (arguments.is_empty() && form.letter.is_none()) || !seen.insert(term) {
                    continue;
                }
                waiting.extend(arguments);
                let wanted = (form.always_named || !full) && without_empty_extensions(terms, term) == term;
                named.extend(form.letter.filter(|_| wanted).map(|letter| (term, letter)));
            }
        }
        named.sort_unstable();
        let mut counts = FxHashMap::default();
        let number = |(term, letter)| (term, *counts.entry(letter).and_modify(|n| *n += 1).or_insert(1));
        Self { numbers: named.into_iter().map(number).collect() }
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
        let letter = terms.form(term).letter?;
        Some(letter.chars().count() + self.numbers.get(&term)?.ilog10() as usize + 1)
    }

    pub fn get(&self, terms: &Terms, term: Term) -> Option<String> {
        let letter = terms.form(term).letter?;
        Some(subscripted(letter, *self.numbers.get(&term)?))
    }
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
