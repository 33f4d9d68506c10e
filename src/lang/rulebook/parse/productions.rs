//! Reading the alternatives of a sort at one place, by their levels.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;

use super::lexer::Class;
use super::{Parser, Place, Reading};
use crate::derivation::ATOM;
use crate::lang::rulebook::grammar::{Kind, Operand, Production, ProductionId, SortId, Terminal, Terminals};
use crate::lang::rulebook::phrase::{Head, Operands, Phrase};
use crate::source::limits::NESTING;
use crate::source::{Span, deep};

/// A production, read as far as its item `next`.
#[derive(Clone)]
struct Partial {
    production: ProductionId,
    start: usize,
    next: usize,
    at: usize,
    operands: Operands,
    /// That of the last operand, if it is the last item so far.
    open: u128,
    ambiguity: Option<[Phrase; 2]>,
}

impl Parser<'_, '_, '_> {
    /// First what does not start with the sort itself, then each of those with the operators that go on from it.
    pub(super) fn read(&mut self, (sort, level, at): Place) -> Vec<Reading> {
        let (grammar, mut found) = (self.grammar, Vec::new());
        self.beginnings(sort, at, &mut found);
        let mut next = 0;
        while let Some(&left) = found.get(next).filter(|_| self.store.spend(1)) {
            next += 1;
            if next > NESTING {
                self.too_deep.get_or_insert(left.end);
                break;
            }
            for &id in &grammar.sorts[sort].productions {
                let production = &grammar.productions[id];
                if grammar.is_operator(production) && self.may_continue(id, left, at, level) {
                    let (operands, ambiguity) = (Operands::from_slice(&[left.phrase]), left.ambiguity);
                    let partial = Partial { next: 1, at: left.end, operands, ambiguity, ..Partial::new(id, at) };
                    self.complete(partial, &mut found);
                }
            }
        }
        // The longest is kept in any case, to say what is wrong after it.
        let longest = found.last().map_or(0, |reading| reading.end);
        found.retain(|reading| reading.end == longest || self.may_end(sort, level, reading.end));
        found
    }

    fn beginnings(&mut self, sort: SortId, at: usize, found: &mut Vec<Reading>) {
        let grammar = self.grammar;
        if let Some(variable) = self.variable(sort, at) {
            self.keep(variable, found);
        }
        for &included in &grammar.sorts[sort].includes {
            self.phrases(included, 0, at).for_each(|index| self.keep(self.readings[index], found));
        }
        if self.has(Terminals::OPEN, at) {
            for index in self.phrases(sort, 0, at + 1) {
                let inner = self.readings[index];
                if self.has(Terminals::CLOSE, inner.end) {
                    self.keep(
                        Reading { ambiguity: inner.ambiguity, ..Reading::closed(inner.phrase, inner.end + 1) },
                        found,
                    );
                }
            }
        }
        let empty = grammar.sorts[sort].empty.map(|empty| self.store.form(empty, &[]));
        empty.into_iter().for_each(|empty| self.keep(Reading::closed(empty, at), found));
        for &id in &grammar.sorts[sort].productions {
            let production = &grammar.productions[id];
            if let (Kind::Extension { entry }, Some(empty)) = (production.kind, empty) {
                self.complete(
                    Partial { next: entry, operands: Operands::from_slice(&[empty]), ..Partial::new(id, at) },
                    found,
                );
            } else if !grammar.is_operator(production) && !production.items.is_empty() && self.is_allowed(production) {
                self.complete(Partial::new(id, at), found);
            }
        }
    }

    fn is_allowed(&self, production: &Production) -> bool {
        self.mode.is_in_book() || !production.is_computed()
    }

    fn may_continue(&self, id: ProductionId, left: Reading, start: usize, level: u8) -> bool {
        let (lookahead, production) = (&self.grammar.lookahead, &self.grammar.productions[id]);
        let is_two_faced = |sign| lookahead.two_faced[production.sort].contains(&sign);
        // `a - b` is never `a (- b)`.
        let is_juxtaposed = production.items.get(1).is_some_and(|item| item.terminal.is_none());
        (!self.looks_ahead() || self.is_among(&lookahead.continuation[id], left.end))
            && production.level >= level
            && left.level >= production.operands[0].read_level
            && left.open >> production.level & 1 == 0
            && left.end > start
            && self.is_allowed(production)
            && !(is_juxtaposed && self.tokens[left.end].terminal.is_some_and(is_two_faced))
    }

    fn may_end(&self, sort: SortId, level: u8, at: usize) -> bool {
        let (grammar, lookahead) = (self.grammar, &self.grammar.lookahead);
        let takes_it_later = |&id: &ProductionId| {
            let production = &grammar.productions[id];
            production.level < level
                && grammar.is_operator(production)
                && self.is_among(&lookahead.continuation[id], at)
        };
        self.mode.is_in_book()
            || self.is_among(&lookahead.follow[sort], at)
            || grammar.sorts[sort].productions.iter().any(takes_it_later)
    }

    fn looks_ahead(&self) -> bool {
        self.progress.is_none() && !self.mode.is_in_book()
    }

    fn is_among(&self, set: &FixedBitSet, at: usize) -> bool {
        let token = &self.tokens[at];
        token.terminal.is_some_and(|terminal| set.contains(terminal))
            || (!matches!(token.class, Class::Fixed | Class::End) && set.contains(self.grammar.terminals.count()))
    }

    /// Reads the rest of a production in every way.
    fn complete(&mut self, mut partial: Partial, found: &mut Vec<Reading>) {
        let production = &self.grammar.productions[partial.production];
        while let Some(terminal) = production.items.get(partial.next).and_then(|item| item.terminal) {
            if !self.has(terminal, partial.at) {
                return self.nested_binder(&partial, found);
            }
            (partial.next, partial.at, partial.open) = (partial.next + 1, partial.at + 1, 0);
        }
        let Some(operand) = production.operands.get(partial.operands.len()) else {
            return self.finish(&partial, found);
        };
        let takes = self.grammar.lookahead.operators[operand.sort] >> operand.read_level << operand.read_level;
        for index in self.phrases(operand.sort, operand.read_level, partial.at) {
            let Reading { phrase, end, level, open, ambiguity } = self.readings[index];
            let mut further = Partial { next: partial.next + 1, at: end, open: open | takes, ..partial.clone() };
            further.operands.push(phrase);
            further.ambiguity = further.ambiguity.or(ambiguity);
            if (partial.next > 0 || level >= operand.read_level) && self.store.spend(1) {
                self.complete(further, found);
            }
        }
    }

    /// `λx y. e` stands for `λx. λy. e`. The `partial` has got as far as the `x`.
    fn nested_binder(&mut self, partial: &Partial, found: &mut Vec<Reading>) {
        let production = &self.grammar.productions[partial.production];
        let ([name], [dot, _]) = (&partial.operands[..], &production.items[partial.next..]) else { return };
        let [Operand { sort, .. }, _] = production.operands[..] else { return };
        let is_dot = dot.terminal.is_some_and(|dot| self.grammar.terminals.shown(dot) == ".");
        if !is_dot || !production.is_binder(0) || self.tokens[partial.at].class != Class::Word || self.depth == NESTING
        {
            return;
        }
        let Some(second) = self.leaf(sort, partial.at) else { return };
        let (mut inner, operands) = (Vec::new(), Operands::from_slice(&[second.phrase]));
        self.depth += 1;
        deep(|| self.complete(Partial { start: partial.at, at: second.end, operands, ..partial.clone() }, &mut inner));
        self.depth -= 1;
        for Reading { phrase, end, open, ambiguity, .. } in inner {
            let operands = Operands::from_slice(&[*name, phrase]);
            self.finish(&Partial { at: end, operands, open, ambiguity, ..partial.clone() }, found);
        }
    }

    fn finish(&mut self, partial: &Partial, found: &mut Vec<Reading>) {
        let (production, end) = (&self.grammar.productions[partial.production], partial.at);
        let span = if partial.start < end { Span::new(partial.start, end) } else { Span::default() };
        self.store.spend(8);
        let phrase = self.store.written(partial.production, &partial.operands, span);
        let is_open =
            self.grammar.is_operator(production) || production.last_operand().is_some_and(|it| it.read_level > 0);
        let level = if is_open { production.level } else { ATOM };
        self.keep(Reading { phrase, end, level, open: partial.open, ambiguity: partial.ambiguity }, found);
    }

    /// `found` has one reading for each end, in order.
    fn keep(&mut self, reading: Reading, found: &mut Vec<Reading>) {
        let place = found.partition_point(|known| known.end < reading.end);
        let Some(known) = found.get_mut(place).filter(|known| known.end == reading.end) else {
            return found.insert(place, reading);
        };
        match self.compare(reading.phrase, known.phrase) {
            Some(Ordering::Greater) => *known = reading,
            Some(_) => {}
            None => known.ambiguity = known.ambiguity.or(Some([known.phrase, reading.phrase])),
        }
    }

    /// Of two readings of one text, the greater has the longer first differing operand. Nothing if it is a draw.
    fn compare(&self, one: Phrase, other: Phrase) -> Option<Ordering> {
        let (store, productions) = (&*self.store, &self.grammar.productions);
        let rank = |phrase: Phrase| {
            let lengths = store.operands(phrase).iter().map(|&it| store.span(it).map_or(0, |span| span.range().len()));
            (lengths.collect::<Vec<_>>(), store.production(phrase).map_or(0, |id| productions[id].items.len()))
        };
        let is_condition = |id: ProductionId| matches!(productions[id].kind, Kind::Condition(_));
        let is_settled = store.production(one).is_some_and(is_condition)
            || [one, other].iter().any(|&it| matches!(store.head(it), Head::Unknown(_) | Head::Metavariable(_)));
        // A `?` that came up from an included sort gives way to the terminal.
        let sought = store.span(other).filter(|_| store.is_unknown(other)).zip(store.production(one));
        if sought.is_some_and(|(at, id)| !self.is_sought(productions[id].sort, at.start as usize)) {
            return Some(Ordering::Greater);
        } else if is_settled {
            return Some(Ordering::Less);
        }
        let order = rank(one).cmp(&rank(other));
        (order.is_ne() || store.head(one) == store.head(other)).then_some(order)
    }

    fn has(&mut self, terminal: Terminal, at: usize) -> bool {
        let token = &self.tokens[at];
        let is_there = token.terminal == Some(terminal) || token.sign == Some(terminal);
        if !is_there {
            self.expect_terminal(terminal, at);
        }
        is_there
    }
}

impl Partial {
    fn new(production: ProductionId, start: usize) -> Self {
        Self { production, start, next: 0, at: start, operands: Operands::new(), open: 0, ambiguity: None }
    }
}
