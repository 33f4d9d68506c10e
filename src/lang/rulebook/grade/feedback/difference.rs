//! The smallest part in which a written phrase differs from the one that a rule needs.

use crate::lang::rulebook::grammar::Kind;
use crate::lang::rulebook::phrase::{Pattern, Phrase, Store};
use crate::source::{Span, deep};

#[derive(Clone, Copy)]
pub struct Difference<'p> {
    pub needed: Phrase,
    pub written: Phrase,
    /// Where `written` is, or else the nearest phrase around it.
    pub span: Span,
    /// The smallest part of the rule that covers it.
    pub pattern: &'p Pattern,
    /// What is needed and what is written for all of `pattern`, if this is only a part of that.
    pub around: Option<[Phrase; 2]>,
}

/// A phrase of up to this many nodes is taken in at a glance.
const SMALL: usize = 16;

impl<'p> Difference<'p> {
    pub fn new(pattern: &'p Pattern, needed: Phrase, written: Phrase, span: Span) -> Self {
        Self { needed, written, span, pattern, around: None }
    }

    /// What is needed and what is written, as a sentence should quote them: `S(Z)` and `S(S(Z))`, not `Z` and `S(Z)`.
    pub fn quotable(self, store: &Store<'_>) -> [Phrase; 2] {
        self.around.filter(|&[_, written]| store.size(written) <= SMALL).unwrap_or([self.needed, self.written])
    }

    /// Narrows it down to the first place where the two differ, if they do. Wherever they agree, they are unified.
    pub fn narrow(self, store: &mut Store<'_>) -> Option<Self> {
        let whole =
            Self { needed: store.follow(self.needed), span: store.span(self.written).unwrap_or(self.span), ..self };
        let shared = store.production(whole.needed).filter(|&id| store.production(whole.written) == Some(id));
        let Some(production) = shared.map(|id| &store.grammar.productions[id]) else {
            return Some(whole).filter(|_| !try_unify(store, whole.needed, whole.written));
        };
        let is_context = matches!(production.kind, Kind::Extension { .. });
        if (is_context || !production.binders.is_empty()) && try_unify(store, whole.needed, whole.written) {
            return None;
        } else if !store.spend(1)
            || (is_context && super::contexts::compare(store, whole.needed, whole.written).is_some())
        {
            return Some(whole);
        }
        let parts: Vec<Self> = deep(|| whole.parts(store).into_iter().filter_map(|part| part.narrow(store)).collect());
        // `1 + 2` for `2 + 1` is one slip, and not two.
        let is_one_slip =
            parts.len() > 1 && self.pattern.metavariable().is_some() && store.size(whole.written) <= SMALL;
        if is_one_slip { Some(whole) } else { parts.first().copied() }
    }

    /// One for each operand. The two must have one form.
    pub fn parts(self, store: &Store<'_>) -> Vec<Self> {
        let pairs = store.operands(self.needed).iter().zip(store.operands(self.written)).enumerate();
        let pattern = |at: usize| self.pattern.operands().get(at).unwrap_or(self.pattern);
        let around = self.around.or(self.pattern.metavariable().map(|_| [self.needed, self.written]));
        pairs.map(|(at, (&needed, &written))| Self { needed, written, pattern: pattern(at), around, ..self }).collect()
    }
}

/// Binds nothing unless it succeeds.
pub fn try_unify(store: &mut Store<'_>, left: Phrase, right: Phrase) -> bool {
    let mark = store.mark();
    let unifies = store.unify(left, right);
    if !unifies {
        store.undo(mark);
    }
    store.postponed.clear();
    unifies
}
