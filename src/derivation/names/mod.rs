//! Short names for long terms: Γ₁, c₂, σ₁, e₁.

mod abbreviations;
mod expressions;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

pub use self::expressions::subject;
use super::{Role, Term, Terms};

const EXPRESSION: &str = "e";

/// Each letter counts from 1.
#[derive(Default)]
pub struct Names {
    /// By the index of the term. It is 0 for one without a name.
    numbers: Vec<u32>,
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
        let (mut wanted, mut passed) =
            (FixedBitSet::with_capacity(terms.count()), FixedBitSet::with_capacity(terms.count()));
        wanted.extend(shown.iter().map(|term| term.index()));
        for &context in shown.iter().filter(|&&term| terms.role(term) == Role::Context) {
            let ancestors = std::iter::successors(parent(terms, context), |&context| parent(terms, context));
            let shared = ancestors.map(Term::index).find(|&ancestor| wanted[ancestor] || passed.put(ancestor));
            wanted.extend(shared);
        }
        let is_wanted =
            |term: &Term| matches!(terms.role(*term), Role::Constraint | Role::Function) || wanted[term.index()];
        Self::numbered(terms, nameable(terms, roots, true).into_iter().filter(is_wanted))
    }

    fn numbered(terms: &Terms, named: impl Iterator<Item = Term>) -> Self {
        let (mut counts, mut numbers) = (FxHashMap::default(), vec![0; terms.count()]);
        for term in named {
            numbers[term.index()] = *counts.entry(terms.form(term).letter).and_modify(|n| *n += 1).or_insert(1);
        }
        Self { numbers }
    }

    fn number(&self, term: Term) -> Option<u32> {
        self.numbers.get(term.index()).copied().filter(|&number| number > 0)
    }

    pub fn has(&self, term: Term) -> bool {
        self.number(term).is_some()
    }

    /// How many names after `first` comes `last`.
    pub(super) fn distance(&self, first: Term, last: Term) -> Option<usize> {
        self.number(last)?.checked_sub(self.number(first)?).map(|distance| distance as usize)
    }

    /// The letter and the number of the name of `term`.
    #[inline]
    pub(super) fn get(&self, terms: &Terms, term: Term) -> Option<(&'static str, u32)> {
        let number = self.number(term)?;
        Some((letter(terms, term)?, number))
    }
}

fn letter(terms: &Terms, term: Term) -> Option<&'static str> {
    terms.form(term).letter.or_else(|| (terms.is_code(term) && !terms.arguments(term).is_empty()).then_some(EXPRESSION))
}

/// The terms inside `roots` whose forms have a letter, oldest first: with or without the contexts that are there only
/// as `ancestors` of others.
fn nameable(terms: &Terms, roots: impl IntoIterator<Item = Term>, ancestors: bool) -> Vec<Term> {
    let (mut named, mut waiting) = (Vec::new(), Vec::new());
    // Two bits for each term: as an ancestor, and as mentioned.
    let mut visited = FixedBitSet::with_capacity(2 * terms.count());
    for root in roots {
        waiting.push((root, true));
        while let Some((term, is_mentioned)) = waiting.pop() {
            let term = without_empty_extensions(terms, term);
            let (form, arguments) = (terms.form(term), terms.arguments(term));
            if (arguments.is_empty() && form.letter.is_none())
                || visited.put(2 * term.index() + usize::from(is_mentioned))
            {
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
#[inline]
pub(super) fn without_empty_extensions(terms: &Terms, mut term: Term) -> Term {
    while terms.role(term) == Role::Context
        && let Some((parent, bindings)) = terms.pair(term)
    {
        if !terms.arguments(bindings).is_empty() {
            break;
        }
        term = parent;
    }
    term
}
