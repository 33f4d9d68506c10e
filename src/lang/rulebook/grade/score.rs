//! The score: the share of the goal's derivation that right steps supply. `docs/grading.md` has the formula.

use rustc_hash::FxHashMap;

use super::Status;
use super::instance::Instance;
use super::marking::Marking;
use crate::derivation::{Term, Terms};
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::grammar::ProductionId;
use crate::lang::rulebook::phrase::{Pattern, Phrase, Store};
use crate::lang::rulebook::record::{Names, Transcriber};
use crate::lang::rulebook::rules::Rule;
use crate::source::limits::SEARCH;

/// A step as the score sees it. Each stands before its premises.
struct Step {
    /// Its form, and its operands as terms, which are equal if they are written alike.
    judgment: (Option<ProductionId>, Vec<Term>),
    parent: Option<usize>,
    is_right: bool,
    /// Whether the goal, or else the rule of its parent, asks for this judgment.
    is_asked_for: bool,
}

impl Marking<'_> {
    /// `needed` is the size of the goal's derivation, if a goal was set.
    pub fn score(&mut self, needed: Option<Option<usize>>) -> f64 {
        let count = self.instances.len();
        if (0..count).all(|step| self.status(step) == Status::Right) {
            return 1.0;
        }
        self.store.allow(SEARCH);
        let mut is_asked_for: Vec<bool> = self.missed.iter().map(Option::is_none).collect();
        for step in (0..count).filter(|&step| self.instances[step].is_none()).collect::<Vec<_>>() {
            self.unasked(step).into_iter().for_each(|premise| is_asked_for[premise] = false);
        }
        let own = self.submission.judgments[0];
        let needed = needed.unwrap_or_else(|| self.book.solve(&mut self.store, own).map(|found| found.steps));
        if needed.is_some() {
            self.dead_ends().into_iter().for_each(|step| is_asked_for[step] = false);
        }
        let (mut terms, mut transcriber) = (Terms::default(), Transcriber::new(self.book, Names::default()));
        let mut identity = |judgment: Phrase| {
            let operands =
                self.store.operands(judgment).iter().map(|&it| transcriber.term(&self.store, &mut terms, it));
            (self.store.production(judgment), operands.collect())
        };
        let steps = (0..count).map(|step| Step {
            judgment: identity(self.submission.judgments[step]),
            parent: self.submission.layout.steps[step].parent,
            is_right: self.status(step) == Status::Right,
            is_asked_for: is_asked_for[step],
        });
        let steps: Vec<_> = steps.collect();
        share(&steps, needed)
    }

    /// The right steps by a rule like transitivity, which may bring in any phrase, that leave a false premise to derive.
    fn dead_ends(&mut self) -> Vec<usize> {
        let (book, steps) = (self.book, &self.submission.layout.steps);
        let mut is_finished: Vec<bool> = (0..steps.len()).map(|step| self.status(step) == Status::Right).collect();
        for step in (0..steps.len()).rev() {
            is_finished[step] &= steps[step].premises.iter().all(|&premise| is_finished[premise]);
        }
        let fits_any_goal = |rule: &Rule| {
            let mut operands = rule.conclusion.operands().iter();
            book.judgments[rule.judgment].needs_guesses && operands.all(|it| it.metavariable().is_some())
        };
        let guesses =
            (0..steps.len()).filter(|&step| self.instances[step].as_ref().is_some_and(|it| fits_any_goal(it.rule)));
        let mut is_false = |&premise: &usize| {
            !is_finished[premise] && book.solve(&mut self.store, self.submission.judgments[premise]).is_none()
        };
        guesses.filter(|&step| steps[step].premises.iter().any(&mut is_false)).collect()
    }

    /// The premises of a wrong step that are about nothing that its rule asks for.
    fn unasked(&mut self, step: usize) -> Vec<usize> {
        let (book, members) = (self.book, self.submission.members(step).collect::<Vec<_>>());
        let judgments: Vec<Phrase> = members.iter().map(|&member| self.submission.judgments[member]).collect();
        if members.len() == 1 || book.rules.iter().any(|rule| Instance::of(&mut self.store, rule, &judgments).is_some())
        {
            return Vec::new();
        }
        let rules = book.rules_named(self.submission.rule(step).unwrap_or_default());
        let unasked = rules.map(|rule| unasked(book, &mut self.store, rule, &judgments)).min_by_key(Vec::len);
        unasked.map_or_else(|| members[1..].to_vec(), |positions| positions.into_iter().map(|at| members[at]).collect())
    }
}

/// The positions among `judgments` that no judgment of `rule` is about. Contexts and results may be anything.
fn unasked(book: &RuleBook, store: &mut Store<'_>, rule: &Rule, judgments: &[Phrase]) -> Vec<usize> {
    let (mut values, mut unasked) = (vec![None; rule.metavariables.len()], Vec::from_iter(1..judgments.len()));
    let mut is_about = |pattern: &Pattern, judgment: Phrase| {
        let Some(id) = pattern.production().filter(|&id| store.production(judgment) == Some(id)) else { return false };
        let (before, mark, operands) = (values.clone(), store.mark(), &book.grammar.productions[id].operands);
        let is_subject =
            |at: &usize| !book.judgments[id].is_output(*at) && !book.grammar.is_context(operands[*at].sort);
        let mut subjects = (0..operands.len()).filter(is_subject);
        let fits = subjects.all(|at| store.fit(&pattern.operands()[at], store.operand(judgment, at), &mut values));
        if !fits {
            store.undo(mark);
            values = before;
        }
        fits
    };
    if is_about(&rule.conclusion, judgments[0]) {
        for pattern in rule.judgments() {
            if let Some(at) = unasked.iter().position(|&position| is_about(pattern, judgments[position])) {
                unasked.remove(at);
            }
        }
    }
    store.postponed.clear();
    unasked
}

/// `needed` is the number of steps in the derivation that the search finds, if it finds one.
fn share(steps: &[Step], needed: Option<usize>) -> f64 {
    let faults = steps.iter().filter(|step| !step.is_right).count();
    let earned = earned(steps).min(needed.unwrap_or(usize::MAX));
    earned as f64 / needed.unwrap_or(0).max(earned + faults) as f64
}

/// How many right steps lead to the goal. Of a detour that comes back to its own judgment, only the rest counts.
fn earned(steps: &[Step]) -> usize {
    let repeats = repeats(steps);
    let (mut own, mut above) = (vec![0; steps.len()], vec![0; steps.len()]);
    let mut total = 0;
    for (index, step) in steps.iter().enumerate().rev() {
        own[index] = repeats[index].map_or(usize::from(step.is_right) + above[index], |repeat| own[repeat]);
        if step.is_asked_for {
            *step.parent.map_or(&mut total, |parent| &mut above[parent]) += own[index];
        }
    }
    total
}

/// For each step, one within its derivation that has the same judgment.
fn repeats(steps: &[Step]) -> Vec<Option<usize>> {
    let mut ends: Vec<usize> = (0..steps.len()).collect();
    let (mut next, mut repeats) = (FxHashMap::default(), vec![None; steps.len()]);
    for (index, step) in steps.iter().enumerate().rev() {
        repeats[index] = next.insert(&step.judgment, index).filter(|&later| later <= ends[index]);
        if let Some(parent) = step.parent {
            ends[parent] = ends[parent].max(ends[index]);
        }
    }
    repeats
}
