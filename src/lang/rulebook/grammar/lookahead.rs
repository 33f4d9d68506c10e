//! What the next token says: which phrases can start there, and which can end.
//!
//! The parser keeps every place where a phrase can end. Dropping those that nothing could follow keeps it linear.

use fixedbitset::FixedBitSet;

use super::{Grammar, Item, Kind, Operand, Production, SortId, Terminal, Terminals};

#[derive(Default)]
pub struct Lookahead {
    /// For each sort, the terminals that it can start with. The bit after them stands for all names and literals.
    pub first: Vec<FixedBitSet>,
    /// For each sort, what can follow it otherwise than as one of its own operators.
    pub follow: Vec<FixedBitSet>,
    /// For each operator, what comes after its first operand.
    pub continuation: Vec<FixedBitSet>,
    /// For each sort, one bit for the level of each operator that can be at the top of its phrases.
    pub operators: Vec<u128>,
    /// For each sort, the signs that are both infix and prefix, as `-` may be.
    pub two_faced: Vec<Vec<Terminal>>,
}

impl Lookahead {
    pub(super) fn of(grammar: &Grammar) -> Self {
        let (sorts, leaf) = (0..grammar.sorts.len(), grammar.terminals.count());
        let only = |terminal: Terminal| {
            let mut set = FixedBitSet::with_capacity(leaf + 1);
            set.insert(terminal);
            set
        };
        let mut this = Self {
            first: vec![only(Terminals::OPEN); sorts.len()],
            follow: vec![only(Terminals::CLOSE); sorts.len()],
            continuation: Vec::new(),
            operators: sorts.clone().map(|sort| operators(grammar, sort)).collect(),
            two_faced: sorts.clone().map(|sort| two_faced(grammar, sort)).collect(),
        };
        this.first.iter_mut().for_each(|first| first.insert(leaf));
        until_stable(&mut this, |this| &this.first, |this| this.spread_first(grammar));
        let after_first = |it: &Production| this.start(grammar, it.items.get(1..), it.operands.get(1..)).0;
        this.continuation = grammar.productions.iter().map(after_first).collect();
        until_stable(&mut this, |this| &this.follow, |this| this.spread_follow(grammar));
        this
    }

    fn spread_first(&mut self, grammar: &Grammar) {
        for (sort, it) in grammar.sorts.iter().enumerate() {
            for &other in it.includes.iter().chain([&it.host]) {
                let first = self.first[other].clone();
                self.first[sort].union_with(&first);
            }
        }
        for it in in_programs(grammar) {
            let (first, _) = self.start(grammar, Some(&it.items), Some(&it.operands));
            self.first[it.sort].union_with(&first);
            if let Kind::Extension { entry } = it.kind {
                let (first, _) = self.start(grammar, it.items.get(entry..), it.operands.get(1..));
                self.first[it.sort].union_with(&first);
            }
        }
    }

    fn spread_follow(&mut self, grammar: &Grammar) {
        for (sort, it) in grammar.sorts.iter().enumerate() {
            let after = self.after(grammar, sort);
            it.includes.iter().for_each(|&part| self.follow[grammar.sorts[part].host].union_with(&after));
        }
        for it in in_programs(grammar) {
            let places = it.items.iter().enumerate().filter(|(_, item)| item.terminal.is_none()).map(|(at, _)| at);
            for (operand, at) in places.enumerate().skip(usize::from(grammar.is_operator(it))) {
                let (sort, host) = (it.operands[operand].sort, grammar.sorts[it.operands[operand].sort].host);
                let (mut next, may_end) = self.start(grammar, it.items.get(at + 1..), it.operands.get(operand + 1..));
                if may_end && (sort != it.sort || at + 1 < it.items.len()) {
                    next.union_with(&self.after(grammar, it.sort));
                }
                self.follow[host].union_with(&next);
            }
        }
    }

    /// All that can come after a phrase of `sort`.
    fn after(&self, grammar: &Grammar, sort: SortId) -> FixedBitSet {
        let mut after = self.follow[sort].clone();
        let operators =
            grammar.sorts[sort].productions.iter().filter(|&&id| grammar.is_operator(&grammar.productions[id]));
        operators.for_each(|&id| after.union_with(&self.continuation[id]));
        after
    }

    /// What these items can start with, and whether they can be empty.
    fn start(&self, grammar: &Grammar, items: Option<&[Item]>, operands: Option<&[Operand]>) -> (FixedBitSet, bool) {
        let mut first = FixedBitSet::with_capacity(grammar.terminals.count() + 1);
        let mut operands = operands.into_iter().flatten();
        for item in items.into_iter().flatten() {
            if let Some(terminal) = item.terminal {
                first.insert(terminal);
                return (first, false);
            }
            let Some(operand) = operands.next() else { break };
            first.union_with(&self.first[operand.sort]);
            if !(0..grammar.declared).any(|part| grammar.is_context(part) && grammar.is_within(part, operand.sort)) {
                return (first, false);
            }
        }
        (first, true)
    }
}

fn in_programs(grammar: &Grammar) -> impl Iterator<Item = &Production> {
    grammar.productions.iter().filter(|it| matches!(it.kind, Kind::Plain | Kind::Judgment | Kind::Extension { .. }))
}

fn until_stable(this: &mut Lookahead, sets: fn(&Lookahead) -> &Vec<FixedBitSet>, spread: impl Fn(&mut Lookahead)) {
    let mut before = Vec::new();
    while *sets(this) != before {
        before.clone_from(sets(this));
        spread(this);
    }
}

fn operators(grammar: &Grammar, sort: SortId) -> u128 {
    let own = grammar.sorts[sort].productions.iter().map(|&id| &grammar.productions[id]);
    let all = own.chain(grammar.productions_in(sort).map(|(_, production)| production));
    all.filter(|it| grammar.is_operator(it) && it.kind != Kind::Judgment).fold(0, |levels, it| levels | 1 << it.level)
}

fn two_faced(grammar: &Grammar, sort: SortId) -> Vec<Terminal> {
    let productions = || grammar.productions_in(sort).map(|(_, it)| it).filter(|it| it.last_operand().is_some());
    let infix = productions().filter(|it| grammar.is_operator(it)).filter_map(|it| it.items.get(1)?.terminal);
    infix.filter(|&sign| productions().any(|it| it.items[0].terminal == Some(sign))).collect()
}
