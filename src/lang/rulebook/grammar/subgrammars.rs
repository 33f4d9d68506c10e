//! Which sorts are sub-grammars. `v ::= n | (v, v)` repeats alternatives of `e`, so its pair is the pair of `e`.

use super::build::Alternative;
use super::levels::Placed;
use super::{Grammar, Kind, Leaf, SortId, Sorts, bit};

impl Grammar {
    /// Makes a production of each alternative that repeats no other.
    pub(super) fn share_productions(&mut self, alternatives: Vec<Alternative>) -> Vec<Placed> {
        let included: Vec<Sorts> = (0..self.declared).map(|sort| self.included(sort)).collect();
        let by_shape = self.containment(&alternatives, &included, |_, _| true);
        let mut original: Vec<usize> = (0..alternatives.len()).collect();
        for sort in 0..self.declared {
            let own = || (0..alternatives.len()).filter(|&at| alternatives[at].production.sort == sort);
            let repeated = |at: usize, wide: SortId| {
                alternatives.iter().position(|other| {
                    let other_sort = other.production.sort;
                    included[wide] & !included[sort] & bit(other_sort) != 0 && fits(&alternatives[at], other, &by_shape)
                })
            };
            // Of two sorts that are alike, the later one repeats the earlier.
            let is_wider =
                |wide: SortId| by_shape[sort] & bit(wide) != 0 && (by_shape[wide] & bit(sort) == 0 || wide < sort);
            let mut wider = (0..self.declared).filter(|&wide| is_wider(wide));
            if let Some(host) = wider.find(|&wide| own().any(|at| repeated(at, wide).is_some())) {
                self.sorts[sort].host = host;
                own().for_each(|at| original[at] = repeated(at, host).unwrap_or(at));
            }
        }
        let original: Vec<usize> = (0..original.len()).map(|at| last_of_chain(at, |at| original[at])).collect();
        let within = self.containment(&alternatives, &included, |one, other| original[one] == original[other]);
        for (sort, within) in within.into_iter().enumerate() {
            self.sorts[sort].host = last_of_chain(sort, |sort| self.sorts[sort].host);
            self.sorts[sort].within = within;
        }
        self.lift_inclusions();
        let firsts = alternatives.iter().enumerate().filter(|&(at, _)| original[at] == at);
        let placed = firsts.map(|(at, alternative)| {
            let repeats = alternatives.iter().zip(&original).filter(|&(_, &first)| first == at);
            self.adopt(alternative, repeats.map(|(repeat, _)| repeat))
        });
        placed.collect()
    }

    fn adopt<'a>(&mut self, first: &Alternative, repeats: impl Iterator<Item = &'a Alternative>) -> Placed {
        let (mut production, declared_in) = (first.production.clone(), first.production.sort);
        for repeat in repeats.map(|repeat| &repeat.production) {
            production.alternatives.push((repeat.sort, repeat.operands.iter().map(|operand| operand.sort).collect()));
            if production.binders.is_empty() {
                production.binders.clone_from(&repeat.binders);
            }
        }
        production.sort = self.sorts[declared_in].host;
        let (sort, is_constant) = (production.sort, production.operands.is_empty());
        let id = self.add(production);
        let productions = self.sorts[sort].productions.iter().map(|&id| &self.productions[id]);
        if productions.clone().any(|it| matches!(it.kind, Kind::Extension { .. })) {
            let empty = self.sorts[sort].productions.iter().find(|&&id| self.productions[id].operands.is_empty());
            self.sorts[sort].empty = empty.copied().or(is_constant.then_some(id));
        }
        // What a sub-grammar adds to its host has no line there, and is loosest.
        Placed {
            production: id,
            row: if sort == declared_in { first.row } else { usize::MAX },
            grouping: first.grouping,
        }
    }

    /// A sub-grammar is parsed as its host, so a host that includes it includes what it does instead.
    fn lift_inclusions(&mut self) {
        for sort in 0..self.declared {
            let (mut waiting, mut kept, mut met) = (std::mem::take(&mut self.sorts[sort].includes), Vec::new(), 0);
            while let Some(next) = waiting.pop() {
                if met & bit(next) == 0 && self.sorts[next].host == sort {
                    waiting.extend(&self.sorts[next].includes);
                } else if met & bit(next) == 0 {
                    kept.insert(0, next);
                }
                met |= bit(next);
            }
            self.sorts[sort].includes = kept;
        }
    }

    /// For each sort, those that have all its phrases, if only alternatives that are `alike` can stand for each other.
    /// Sorts refer to themselves, so this starts from "all" and strikes out what does not hold.
    fn containment(&self, all: &[Alternative], included: &[Sorts], alike: impl Fn(usize, usize) -> bool) -> Vec<Sorts> {
        let mut within = vec![Sorts::MAX.checked_shr(Sorts::BITS - self.declared as u32).unwrap_or(0); self.declared];
        loop {
            let before = within.clone();
            for (narrow, sort) in self.sorts.iter().enumerate() {
                let mut kept = sort.includes.iter().fold(before[narrow], |kept, &part| kept & before[part]);
                for (at, own) in all.iter().enumerate().filter(|(_, own)| own.production.sort == narrow) {
                    if !own.production.is_computed() {
                        let others = all.iter().enumerate().filter(|&(to, it)| alike(at, to) && fits(own, it, &before));
                        kept &= including(others.fold(0, |sorts, (_, it)| sorts | bit(it.production.sort)), included);
                    }
                }
                if let Some(leaf) = &sort.leaf {
                    let is_same = |other: &SortId| self.sorts[*other].leaf.as_ref() == Some(leaf);
                    let same = (0..self.declared).filter(is_same).filter(|_| !matches!(leaf, Leaf::Name { .. }));
                    kept &= including(same.fold(bit(narrow), |sorts, other| sorts | bit(other)), included);
                }
                within[narrow] = kept | including(bit(narrow), included);
            }
            if within == before {
                return within;
            }
        }
    }
}

/// The sorts that include one of `sorts`.
fn including(sorts: Sorts, included: &[Sorts]) -> Sorts {
    (0..included.len()).filter(|&wide| included[wide] & sorts != 0).fold(0, |all, wide| all | bit(wide))
}

/// Whether `narrow` has the terminals of `wide`, and operands that are no wider.
fn fits(narrow: &Alternative, wide: &Alternative, within: &[Sorts]) -> bool {
    let (narrow, wide) = (&narrow.production, &wide.production);
    narrow.kind == wide.kind
        && narrow.items.iter().map(|item| item.terminal).eq(wide.items.iter().map(|item| item.terminal))
        && narrow.operands.iter().zip(&wide.operands).all(|(own, other)| within[own.sort] & bit(other.sort) != 0)
}

/// No chain is longer than there are sorts.
fn last_of_chain(start: usize, next: impl Fn(usize) -> usize) -> usize {
    (0..Sorts::BITS).fold(start, |at, _| next(at))
}
