//! The one parser, for rules, programs and judgments.
//!
//! It goes down by sort and remembers, for each place, every reading that starts there: one for each place where
//! it can end. Which one is meant shows only in what follows.

mod errors;
mod leaves;
mod lexer;
mod productions;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::errors::Progress;
pub use self::lexer::{Abbreviations, comment_length};
use self::lexer::{Class, Lexer, Token};
use super::excerpt::Excerpt;
use super::grammar::{Grammar, SortId, bit};
use super::phrase::{Phrase, Store};
use crate::derivation::ATOM;
use crate::source::limits::NESTING;
use crate::source::{Checked, Limit, Span, deep};

/// What kind of text is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Program,
    /// A judgment or a part of one. It may have a `?` for what is sought, and a leftover `α`.
    Judgment,
    /// Words are metavariables, and substitutions and side conditions may occur.
    Rule,
    /// As in a rule, with `?` too.
    Goal,
}

impl Mode {
    fn is_in_book(self) -> bool {
        matches!(self, Self::Rule | Self::Goal)
    }

    fn has_holes(self) -> bool {
        matches!(self, Self::Judgment | Self::Goal)
    }
}

pub struct Parsed {
    pub phrase: Phrase,
    /// The unknown for each `?`, from left to right.
    pub holes: Vec<Phrase>,
    /// A part that the grammar reads in two ways. The phrase has the first.
    pub ambiguity: Option<[Phrase; 2]>,
}

/// Reads all of `text` as a phrase of `sort`. Spans are those of `text`.
pub fn parse<'t>(
    store: &mut Store<'_>,
    text: Excerpt<'t>,
    sort: SortId,
    mode: Mode,
    abbreviations: Option<&Abbreviations<'t>>,
) -> Checked<Parsed> {
    let tokens = Lexer { grammar: store.grammar, mode, abbreviations, tokens: Vec::new() }.run(text)?;
    let first = store.next();
    let mut parser = Parser::new(store, &tokens, mode);
    let outcome = parser.whole(sort);
    let outcome = outcome.and_then(|reading| reading.ok_or_else(|| Parser::new(store, &tokens, mode).error(sort)));
    store.relocate(first, |Span { start, end }| tokens[start as usize].span.to(tokens[end as usize - 1].span));
    let Reading { phrase, ambiguity, .. } = outcome?;
    let mut holes = Vec::new();
    find_holes(store, phrase, sort, &mut holes);
    Ok(Parsed { phrase, holes, ambiguity })
}

fn find_holes(store: &mut Store<'_>, phrase: Phrase, sort: SortId, holes: &mut Vec<Phrase>) {
    if store.is_unknown(phrase) {
        store.settle_sort(phrase, sort);
        holes.push(phrase);
    } else if let Some(production) = store.production(phrase).filter(|_| !store.is_ground(phrase)) {
        for (at, operand) in store.grammar.productions[production].operands.iter().enumerate() {
            deep(|| find_holes(store, store.operand(phrase, at), operand.sort, holes));
        }
    }
}

/// One way to read the tokens from some place on. Until the parser is done, the span of a phrase counts tokens.
#[derive(Clone, Copy)]
struct Reading {
    phrase: Phrase,
    end: usize,
    level: u8,
    /// The levels of the operators that a form at its right edge would take, and which so cannot take it whole.
    open: u128,
    ambiguity: Option<[Phrase; 2]>,
}

impl Reading {
    fn closed(phrase: Phrase, end: usize) -> Self {
        Self { phrase, end, level: ATOM, open: 0, ambiguity: None }
    }
}

/// A sort, the loosest level that is allowed, and a token.
type Place = (SortId, u8, usize);

#[derive(Default)]
struct Remembered {
    readings: Range<usize>,
    is_done: bool,
    /// Whether it was asked for while it was being worked out, as when two sorts start with each other.
    is_reentered: bool,
}

struct Parser<'p, 'g, 't> {
    store: &'p mut Store<'g>,
    grammar: &'g Grammar,
    tokens: &'p [Token<'t>],
    mode: Mode,
    readings: Vec<Reading>,
    remembered: FxHashMap<Place, Remembered>,
    depth: usize,
    too_deep: Option<usize>,
    /// Kept only on the second run over a text that cannot be read.
    progress: Option<Progress>,
}

impl<'p, 'g, 't> Parser<'p, 'g, 't> {
    fn new(store: &'p mut Store<'g>, tokens: &'p [Token<'t>], mode: Mode) -> Self {
        let (grammar, readings, remembered) = (store.grammar, Vec::new(), FxHashMap::default());
        Self { store, grammar, tokens, mode, readings, remembered, depth: 0, too_deep: None, progress: None }
    }

    fn whole(&mut self, sort: SortId) -> Checked<Option<Reading>> {
        let readings = self.phrases(sort, 0, 0);
        match self.too_deep {
            Some(at) => Err(Limit::Nesting.at(self.tokens[at].span)),
            None if self.store.is_exhausted() => Err(Limit::Parsing.at(self.tokens[0].span)),
            None => {
                readings.clone().for_each(|index| self.expect_end(self.readings[index].end));
                Ok(self.readings[readings].iter().copied().find(|it| self.tokens[it.end].class == Class::End))
            }
        }
    }

    /// The phrases of `sort` that start at the token `at`, with no operator looser than `level` at their top.
    fn phrases(&mut self, sort: SortId, level: u8, at: usize) -> Range<usize> {
        let (grammar, start) = (self.grammar, self.readings.len());
        let host = grammar.sorts[sort].host;
        if grammar.sorts[sort].leaf.is_some() {
            let leaf = self.leaf(sort, at).or_else(|| self.leaf_in_parentheses(sort, at));
            self.readings.extend(leaf);
            return start..self.readings.len();
        } else if host == sort {
            return self.remember((sort, level, at));
        }
        let of_host = self.phrases(host, level, at);
        let start = self.readings.len();
        for index in of_host {
            let (reading, mark) = (self.readings[index], self.store.mark());
            if self.store.restrict(reading.phrase, bit(sort)) {
                self.readings.push(reading);
            } else {
                self.note_misfit(sort, at..reading.end);
            }
            self.store.undo(mark);
        }
        start..self.readings.len()
    }

    fn remember(&mut self, place: Place) -> Range<usize> {
        if let Some(known) = self.remembered.get_mut(&place) {
            known.is_reentered |= !known.is_done;
            return known.readings.clone();
        } else if self.depth == NESTING {
            self.too_deep.get_or_insert(place.2);
        }
        self.remembered.insert(place, Remembered::default());
        while self.too_deep.is_none() && self.store.spend(8) {
            self.depth += 1;
            let found = deep(|| self.read(place));
            self.depth -= 1;
            let (known, start) = (self.remembered.entry(place).or_default(), self.readings.len());
            known.is_done = !known.is_reentered || found.len() <= known.readings.len();
            self.readings.extend(found);
            known.readings = start..self.readings.len();
            if known.is_done {
                return known.readings.clone();
            }
            // What was read here on the strength of fewer readings must be read again.
            self.store.spend(self.remembered.len() as u64);
            self.remembered.retain(|other, known| other.2 != place.2 || !known.is_done);
        }
        0..0
    }
}
