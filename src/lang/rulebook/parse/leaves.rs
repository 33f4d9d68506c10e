//! The phrases that are one token.

use super::lexer::{Class, behind};
use super::{Mode, Parser, Reading};
use crate::lang::rulebook::grammar::{Leaf, SortId, Sorts, Terminals};
use crate::lang::rulebook::phrase::Phrase;
use crate::source::Span;

impl Parser<'_, '_, '_> {
    /// A name or a literal of `sort`, or what stands for one.
    pub(super) fn leaf(&mut self, sort: SortId, at: usize) -> Option<Reading> {
        let (token, span) = (self.tokens[at], Span::new(at, at + 1));
        let phrase = match (self.grammar.sorts[sort].leaf.as_ref()?, token.class) {
            (Leaf::Integer, Class::Number) => {
                let digits = token.text.trim_start_matches(|c: char| !c.is_ascii_digit());
                let value: num_bigint::BigInt = digits.parse().ok()?;
                self.store.integer(if digits.len() < token.text.len() { -value } else { value }, span)
            }
            (Leaf::Boolean, Class::Boolean) => self.store.boolean(token.text == "true", span),
            (Leaf::Name { .. }, Class::Word) if self.is_name(sort, token.text) => self.name(Some(sort), at),
            _ => {
                self.expect_leaf(sort, at);
                return self.variable(sort, at);
            }
        };
        Some(Reading::closed(phrase, at + 1))
    }

    /// An abbreviation is written out in parentheses, even if it stands for a name.
    pub(super) fn leaf_in_parentheses(&mut self, sort: SortId, at: usize) -> Option<Reading> {
        let is = |at: usize, terminal| self.tokens.get(at).is_some_and(|token| token.terminal == Some(terminal));
        let is_enclosed = is(at, Terminals::OPEN) && is(at + 2, Terminals::CLOSE);
        let inner = Some(at + 1).filter(|_| is_enclosed).and_then(|inner| self.leaf(sort, inner))?;
        Some(Reading { end: at + 3, ..inner })
    }

    /// A metavariable, a `?` or a leftover `α` that can stand for a phrase of `sort`.
    pub(super) fn variable(&mut self, sort: SortId, at: usize) -> Option<Reading> {
        let (grammar, token, span) = (self.grammar, self.tokens[at], Span::new(at, at + 1));
        let phrase = match token.class {
            _ if sort >= grammar.declared => return None,
            Class::Hole if self.is_sought(sort, at) => self.store.unknown_of(Sorts::MAX, span),
            Class::Word if self.mode.is_in_book() => {
                let (own, name) = grammar.metavariable(token.text).filter(|it| grammar.is_within(it.0, sort))?;
                self.store.metavariable(own, &name, span)
            }
            Class::Word if self.mode == Mode::Judgment && self.is_leftover(sort, token.text) => self.name(None, at),
            _ => return None,
        };
        Some(Reading::closed(phrase, at + 1))
    }

    /// A sort may have `?` as a terminal. It then stands for what is sought only in a goal, and at the very end.
    pub(super) fn is_sought(&self, sort: SortId, at: usize) -> bool {
        let terminal = self.tokens[at].terminal;
        terminal.is_none()
            || self.mode == Mode::Goal
            || self.tokens[at + 1].class == Class::End
            || self.grammar.productions_in(sort).all(|(_, it)| it.items.iter().all(|item| item.terminal != terminal))
    }

    /// A rule has no names of its own but those behind a sign: any other word there is a slip.
    fn is_name(&self, sort: SortId, word: &str) -> bool {
        let Some(Leaf::Name { sign, capital }) = &self.grammar.sorts[sort].leaf else { return false };
        let starts_well = |c: char| c.is_uppercase() == *capital && (c.is_alphabetic() || c == '_');
        behind(sign, word).is_some_and(|name| name.starts_with(starts_well))
            && !(self.mode.is_in_book() && sign.is_empty())
    }

    fn is_leftover(&self, sort: SortId, word: &str) -> bool {
        let grammar = self.grammar;
        word.starts_with(|c| ('α'..='ω').contains(&c))
            && grammar.sorts[sort].leaf.is_none()
            && !grammar.is_context(sort)
            && !grammar.names_in(sort).any(|names| self.is_name(names, word))
    }

    fn name(&mut self, sort: Option<SortId>, at: usize) -> Phrase {
        let (text, span) = (self.tokens[at].text, Span::new(at, at + 1));
        if text.is_ascii() {
            return self.store.name(sort, text, span);
        }
        self.store.name(sort, &text.replace(['’', '‘', '′'], "'").replace('″', "''"), span)
    }
}
