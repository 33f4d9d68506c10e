//! Subsumption, transitivity and their like apply to any goal, so the search would never leave them. A use of a rule
//! that brings the goal no nearer is a guess, and a round allows only so many.

use super::Search;
use crate::lang::rulebook::phrase::Phrase;
use crate::lang::rulebook::rules::Rule;
use crate::source::limits::GUESSING;

/// A goal is compared with this many of those that are open, the nearest first.
const COMPARED: usize = 100;
/// Past this many guesses, each round allows twice as many: the rules then leave hardly any choice.
const ONE_BY_ONE: u32 = 12;

impl Search<'_, '_> {
    pub(super) fn allow_more_guesses(&mut self, guesses: u32) -> u32 {
        if guesses == 0 {
            self.store.allow(self.store.work_left().min(GUESSING));
        }
        if guesses < ONE_BY_ONE { guesses + 1 } else { guesses.saturating_mul(2) }
    }

    /// The goal that is being derived already and was, when it was started, this one but for the names of its unknowns.
    pub(super) fn repeated_goal(&mut self, fingerprint: u32) -> Option<Phrase> {
        let (mut open, mut compared) = (self.open_rules(self.state.at).take(COMPARED), 0);
        let repeated = open.by_ref().inspect(|_| compared += 1).find(|(_, applied)| applied.fingerprint == fingerprint);
        drop(open);
        self.store.spend(compared / 4);
        repeated.map(|(_, applied)| applied.conclusion)
    }

    /// Whether the conclusion of `rule` looks into an operand that `goal` has. Matching a constant does not count.
    pub(super) fn takes_known_apart(&self, rule: &Rule, goal: Phrase) -> bool {
        let mut pairs = rule.conclusion.operands().iter().zip(self.store.operands(goal));
        pairs.any(|(pattern, &operand)| !pattern.operands().is_empty() && !self.store.is_unknown(operand))
    }

    /// Guesses can make an attempt as long as they like. After the first, only steps through the program count.
    pub(super) fn count(&mut self, rule: &Rule, is_guess: bool) {
        let is_about_program = self.book.notation.subject(rule.judgment).is_some();
        self.state.size += 1;
        self.state.guesses += u32::from(is_guess);
        self.state.progress += u32::from(!is_guess && (self.state.guesses == 0 || is_about_program));
    }

    pub(super) fn count_condition(&mut self) {
        self.state.progress += u32::from(self.state.guesses == 0);
    }
}
