//! Phrases that several grammars build alike.

use super::notation::TUPLE;
use super::{Parser, Phrase, terms_of};
use crate::derivation::Term;
use crate::source::{Checked, Parse, Span};

/// `pattern when guard -> body`, in a language whose patterns are of the kinds `P` and expressions of the kinds `E`.
#[derive(Clone, Copy)]
pub struct GuardedArm<'a, P, E> {
    pub pattern: &'a Phrase<P>,
    pub guard: Option<&'a Phrase<E>>,
    pub body: &'a Phrase<E>,
}

impl<'a, G: Default> Parser<'_, 'a, G> {
    /// A phrase in the arena whose term is made already, such as a name or a literal.
    pub fn shown_as<K>(&self, kind: K, term: Term, span: Span) -> &'a Phrase<K> {
        self.keep(Phrase { kind, term, span })
    }

    /// One item in parentheses, which is that item, or a `tuple` of several.
    pub fn tuple_or_group<K>(
        &mut self,
        item: impl FnMut(&mut Self) -> Checked<&'a Phrase<K>>,
        tuple: fn(&'a [&'a Phrase<K>]) -> K,
    ) -> Checked<&'a Phrase<K>> {
        let start = self.cursor.peek().span;
        match self.bracketed("(", ")", item)?[..] {
            [only] => Ok(only),
            ref parts => self.node(tuple(self.slice(parts)), &TUPLE, &terms_of(parts.iter().copied()), start),
        }
    }
}
