//! Side conditions, each of which waits until it can be decided.

use super::proof::Use;
use super::{Alternative, Moved, Obstacle, Place, Search};
use crate::lang::rulebook::grammar::Condition;
use crate::lang::rulebook::phrase::{Decision, Operands, Phrase};
use crate::lang::rulebook::rules::PremiseKind;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// A side condition, a substitution or an update.
    Premise(Place),
    /// Two binders that must be equal.
    Equate(Phrase, Phrase),
}

impl Task {
    fn obstacle(self, at: fn(Place) -> Obstacle) -> Obstacle {
        match self {
            Self::Premise(place) => at(place),
            Self::Equate(left, right) => Obstacle::Binders(left, right),
        }
    }
}

impl Search<'_, '_> {
    /// Decides what can be, again and again, since one condition may give what another waits for.
    pub(super) fn decide_waiting(&mut self) -> Moved {
        let mut next = 0;
        while let Some(&task) = self.state.waiting.get(next).filter(|_| self.store.spend(2)) {
            let mark = self.store.mark();
            let decision = self.decide(task);
            if decision == Decision::Waits {
                next += 1;
                continue;
            }
            self.state.waiting.remove(next);
            self.count_condition();
            match decision {
                Decision::ForSomeEntry(context) if !self.try_entries(task, context)? => return Ok(false),
                Decision::Fails => {
                    self.store.undo(mark);
                    return self.fail(task.obstacle(Obstacle::Premise));
                }
                _ => self.take_postponed(),
            }
            next = 0;
        }
        Ok(true)
    }

    fn decide(&mut self, task: Task) -> Decision {
        let place = match task {
            Task::Premise(place) => place,
            Task::Equate(left, right) => return self.store.decide_binders(left, right),
        };
        let Use::Rule(applied) = self.steps[place.step as usize].what else { return Decision::Fails };
        let rule = &self.book.rules[applied.rule as usize];
        let (premise, values) = (&rule.premises[place.premise as usize], self.proof.values(applied, rule));
        let PremiseKind::Computation(result) = premise.kind else {
            return self.store.decide(&premise.pattern, values, applied.conclusion);
        };
        let Some(computed) = self.store.compute(&premise.pattern, values) else { return Decision::Waits };
        let result = *values[result].get_or_insert_with(|| self.store.unknown(rule.metavariables[result].sort));
        self.store.unify(result, computed).into()
    }

    /// Takes the last entry of `context` that fits the `∈` of `task`, and keeps the earlier ones as a choice.
    pub(super) fn try_entries(&mut self, task: Task, mut context: Phrase) -> Moved {
        let Task::Premise(place) = task else { return Ok(false) };
        let Use::Rule(applied) = self.steps[place.step as usize].what else { return Ok(false) };
        let rule = &self.book.rules[applied.rule as usize];
        let (premise, values) = (&rule.premises[place.premise as usize], self.proof.values(applied, rule));
        let PremiseKind::Condition(Condition::Entry(extension)) = premise.kind else { return Ok(false) };
        let operands: Operands = premise.pattern.operands().iter().map(|it| self.store.fill(it, values)).collect();
        let mark = self.store.mark();
        while let Some(parent) = self.store.parent(context).filter(|_| self.store.spend(1)) {
            if self.store.is_last_entry(context, extension, &operands[..operands.len() - 1]) {
                self.push_choice(mark, parent, Alternative::Entry(task));
                self.take_postponed();
                return Ok(true);
            }
            self.store.undo(mark);
            context = parent;
        }
        self.fail(Obstacle::Premise(place))
    }

    pub(super) fn take_postponed(&mut self) {
        self.state.waiting.extend(self.store.postponed.drain(..).map(|(left, right)| Task::Equate(left, right)));
    }

    /// At the end of a derivation. A name that is used nowhere else is not free in what is left unknown.
    pub(super) fn nothing_waits(&mut self) -> Moved {
        let Some(task) = self.state.waiting.clone().into_iter().find(|&task| !self.is_about_fresh_name(task)) else {
            return Ok(true);
        };
        self.round.left_waiting = true;
        self.state.progress = u32::MAX;
        self.fail(task.obstacle(Obstacle::Undecided))
    }

    fn is_about_fresh_name(&mut self, task: Task) -> bool {
        let Task::Premise(place) = task else { return false };
        let Use::Rule(applied) = self.steps[place.step as usize].what else { return false };
        let rule = &self.book.rules[applied.rule as usize];
        let premise = &rule.premises[place.premise as usize];
        premise.kind == PremiseKind::Condition(Condition::Free(false)) && {
            let name = self.store.fill(&premise.pattern.operands()[0], self.proof.values(applied, rule));
            self.store.name_of(name).is_some_and(|name| name.is_fresh)
        }
    }
}
