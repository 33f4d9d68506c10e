//! Remembering what a premise came to, so that the next rule for the same phrase does not derive it again.
//!
//! A table is for the inputs of a goal alone: `e ⇓ true` and `e ⇓ false` are both answered from `e ⇓ ?`. It gets its
//! answers one at a time. To find another, the search for it is run again and passes over those that it has, which
//! costs little, since the premises of that search have tables too.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::proof::Use;
use super::{Alternative, Interruption, Moved, Obstacle, Search, Step, Uses};
use crate::lang::rulebook::grammar::{Operand, ProductionId};
use crate::lang::rulebook::phrase::{Operands, Phrase};

#[derive(Default)]
pub(super) struct Tables {
    by_inputs: FxHashMap<(ProductionId, Operands), usize>,
    all: Vec<Table>,
    /// The judgments that have had an answer with an unknown in it, which two uses must not share.
    unsuited: FxHashSet<ProductionId>,
}

#[derive(Default)]
struct Table {
    answers: SmallVec<[Answer; 1]>,
    /// The derivations that were found. Several may give one answer.
    solutions: usize,
    is_complete: bool,
}

#[derive(Clone, Copy)]
struct Answer {
    conclusion: Phrase,
    uses: Uses,
    size: u32,
    progress: u32,
}

impl Tables {
    pub fn clear(&mut self) {
        if !self.all.is_empty() {
            self.by_inputs = FxHashMap::default();
            self.all.clear();
        }
    }
}

impl Search<'_, '_> {
    /// Nothing unless the inputs of `goal` are all known.
    pub(super) fn table_for(&mut self, goal: Phrase) -> Option<usize> {
        let id = self.store.production(goal).filter(|id| !self.tables.unsuited.contains(id))?;
        let judgment = Some(&self.book.judgments[id]).filter(|it| !it.is_impure)?;
        let inputs = (0..self.store.operands(goal).len()).filter(|&at| !judgment.is_output(at));
        let inputs = inputs.map(|at| self.store.known(self.store.operand(goal, at))).collect::<Option<Operands>>()?;
        self.store.spend(16);
        let Tables { by_inputs, all, .. } = &mut self.tables;
        Some(*by_inputs.entry((id, inputs)).or_insert_with(|| {
            all.push(Table::default());
            all.len() - 1
        }))
    }

    /// Answers `goal` with the answer at `index` of its table, or starts the search for that.
    pub(super) fn recall(&mut self, goal: Phrase, table: usize, index: usize) -> Moved {
        let (mark, Table { answers, solutions, is_complete }) = (self.store.mark(), &self.tables.all[table]);
        let Some(&answer) = answers.get(index) else {
            if *is_complete {
                return Ok(false);
            }
            self.push_choice(mark, goal, Alternative::Exhausted { table, skip: *solutions });
            let question = self.with_open_outputs(goal);
            self.enter(Use::Question(question));
            // A question has no premises, so that number can say where its choice is.
            self.state.at.premise = self.choices.len() as u32 - 1;
            return self.try_rules(question, 0);
        };
        if !*is_complete || index + 1 < answers.len() {
            self.push_choice(mark, goal, Alternative::Answer { table, index: index + 1 });
        }
        self.state.size = self.state.size.saturating_add(answer.size);
        self.state.progress = self.state.progress.saturating_add(answer.progress);
        if !self.store.unify(goal, answer.conclusion) {
            self.store.undo(mark);
            return self.fail(Obstacle::Goal(goal));
        }
        self.steps.push(Step { what: Use::Recalled(answer.uses), parent: self.state.at, waiting: SmallVec::new() });
        self.take_postponed();
        Ok(true)
    }

    /// `goal` with a new unknown for each output.
    pub fn with_open_outputs(&mut self, goal: Phrase) -> Phrase {
        let Some(id) = self.store.production(goal) else { return goal };
        let places = self.store.grammar.productions[id].operands.iter().enumerate();
        let operand = |(at, place): (usize, &Operand)| {
            if self.book.judgments[id].is_output(at) {
                self.store.unknown(place.sort)
            } else {
                self.store.resolve(self.store.operand(goal, at))
            }
        };
        let operands: Operands = places.map(operand).collect();
        self.store.form(id, &operands)
    }

    /// The search for a table has a solution. It shares no unknown with the rest, so it can be kept as it is.
    pub(super) fn store_answer(&mut self) -> Moved {
        let (step, at) = (self.state.at.step as usize, self.state.at.premise as usize);
        let (Use::Question(question), Alternative::Exhausted { table, skip }) =
            (self.steps[step].what, &mut self.choices[at].next)
        else {
            return Ok(false);
        };
        if *skip > 0 {
            *skip -= 1;
            return Ok(false);
        }
        let Some(conclusion) = self.store.known(question).filter(|_| self.state.waiting.is_empty()) else {
            self.tables.unsuited.extend(self.store.production(question));
            return Err(Interruption::Restart);
        };
        let (index, table) = (*table, &mut self.tables.all[*table]);
        table.solutions += 1;
        if table.answers.iter().any(|known| self.store.could_unify(known.conclusion, conclusion)) {
            return Ok(false);
        }
        table.is_complete = at + 1 == self.choices.len();
        self.choices.truncate(at + 1);
        let Some(start) = self.choices.pop() else { return Ok(false) };
        self.store.commit(start.mark);
        let (size, progress) = (self.state.size - start.state.size, self.state.progress - start.state.progress);
        let (uses, answers) = (self.keep_steps(step), &mut self.tables.all[index].answers);
        answers.push(Answer { conclusion, uses, size, progress });
        let newest = answers.len() - 1;
        self.state = start.state;
        self.recall(start.goal, index, newest)
    }

    pub(super) fn complete_table(&mut self, table: usize) {
        self.tables.all[table].is_complete = true;
    }
}
