//! Levels: where a phrase needs parentheses.
//!
//! A line takes two numbers. The lower is for its forms that reach over whatever else the line has, as a quantifier
//! does, and which therefore cannot be a left operand there.

use std::cmp::Reverse;

use super::remarks::Grouping;
use super::{Grammar, Production, ProductionId, SortId};
use crate::derivation::ATOM;
use crate::lang::rulebook::{Faults, fault};

/// Looser than every line.
const LOOSEST: u8 = 1;

/// A production, the line of its sort that it is on, and what the remarks of that line say.
pub(super) struct Placed {
    pub production: ProductionId,
    pub row: usize,
    pub grouping: Grouping,
}

impl Grammar {
    pub(super) fn assign_levels(&mut self, placed: &[Placed], faults: &mut Faults) -> Option<()> {
        let has_level = |it: &Production| it.first_operand().or(it.last_operand()).is_some();
        let placed: Vec<&Placed> = placed.iter().filter(|it| has_level(&self.productions[it.production])).collect();
        let line = |it: &Placed| {
            let sort = self.productions[it.production].sort;
            (Reverse(self.included(sort).count_ones()), sort, Reverse(it.row))
        };
        let keys: Vec<_> = placed.iter().map(|it| line(it)).collect();
        let mut lines = keys.clone();
        lines.sort_unstable();
        lines.dedup();
        let most = usize::from(ATOM / 2 - 2);
        if lines.len() > most {
            let message = format!("the grammar is past the limit of {} lines that have a level; join some", most - 2);
            faults.push(fault(self.sorts[0].span, message));
            return None;
        }
        for (it, key) in placed.iter().zip(keys) {
            self.place(it, 2 + 2 * lines.partition_point(|line| *line < key) as u8);
        }
        for it in placed {
            self.loosen_if_open_to_outer_sort(it.production);
            self.tighten_if_it_continues_outer_sort(it.production);
            self.guard_inner_operands(it.production);
        }
        Some(())
    }

    fn place(&mut self, placed: &Placed, line: u8) {
        let production = &self.productions[placed.production];
        let starts_own = self.is_operator(production);
        let ends_own = production.last_operand().is_some_and(|last| self.sorts[last.sort].host == production.sort);
        let (same, tighter) = (line + 1, line + 2);
        let (first, last) = match placed.grouping {
            Grouping::Left => (same, tighter),
            Grouping::Right if ends_own => (tighter, line),
            Grouping::Neither if starts_own && ends_own => (tighter, tighter),
            _ => (same, line),
        };
        let production = &mut self.productions[placed.production];
        production.level = if ends_own && last == line { line } else { same };
        let end = production.operands.len() - 1;
        for (place, level) in [starts_own.then_some((0, first)), ends_own.then_some((end, last))].into_iter().flatten()
        {
            (production.operands[place].read_level, production.operands[place].print_level) = (level, level);
        }
    }

    /// With `e ::= v | e e` and `v ::= λx. e`, a `λ` takes all the `e` that follows, so it is as loose as an `e` can be.
    fn loosen_if_open_to_outer_sort(&mut self, id: ProductionId) {
        let production = &self.productions[id];
        let Some(outer) = production.last_operand().map(|last| self.sorts[last.sort].host) else { return };
        if outer != production.sort && self.is_within(production.sort, outer) && !self.is_operator(production) {
            self.productions[id].level = self.loosest_prefix_level(outer).unwrap_or(LOOSEST);
        }
    }

    /// With `e ::= place | e + e` and `place ::= x | e.x`, the `.x` is an operator of `e`, and tighter than its own.
    fn tighten_if_it_continues_outer_sort(&mut self, id: ProductionId) {
        let Production { sort, level, .. } = self.productions[id];
        let outer = self.productions[id].first_operand().map(|first| self.sorts[first.sort].host);
        if outer.is_some_and(|outer| outer != sort && self.is_within(sort, outer)) {
            let first = &mut self.productions[id].operands[0];
            (first.read_level, first.print_level) = (level, level);
        }
    }

    fn loosest_prefix_level(&self, sort: SortId) -> Option<u8> {
        let productions = || self.sorts[sort].productions.iter().map(|&id| &self.productions[id]);
        let loosest = productions().map(|it| it.level).min()?;
        productions().all(|it| it.level > loosest || !self.is_operator(it)).then_some(loosest).filter(|&it| it < ATOM)
    }

    /// An inner operand is of any level, but would be misread before another operand, or before a dangling `else`.
    fn guard_inner_operands(&mut self, id: ProductionId) {
        let production = self.productions[id].clone();
        let places = production.items.iter().enumerate().filter(|(_, item)| item.terminal.is_none()).map(|(at, _)| at);
        for (operand, at) in places.enumerate().filter(|&(_, at)| 0 < at && at + 1 < production.items.len()) {
            let terminals = |it: &Production, count: usize| -> Vec<_> {
                it.items.iter().take(count).map(|item| item.terminal).collect()
            };
            let mut others = self.sorts[production.sort].productions.iter().map(|&other| &self.productions[other]);
            let is_shorter = |it: &Production| terminals(it, usize::MAX) == terminals(&production, at + 1);
            let is_own = self.sorts[production.operands[operand].sort].host == production.sort;
            if is_own && (production.items[at + 1].terminal.is_none() || others.any(is_shorter)) {
                self.productions[id].operands[operand].print_level = (production.level | 1) + 1;
            }
        }
    }
}
