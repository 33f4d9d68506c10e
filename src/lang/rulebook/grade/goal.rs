//! The judgment that a student is asked to derive.

use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::parse::{Mode, parse};
use crate::lang::rulebook::phrase::{Phrase, Store};
use crate::lang::rulebook::search::{Applied, Search};
use crate::source::limits::{FUEL, SEARCH};
use crate::source::{Checked, Span};

/// The work of one search on a student's behalf. A class may need one for each file.
const SEARCH_WORK: u64 = SEARCH / 20;

pub struct Goal {
    pub judgment: Phrase,
    /// The unknown for each `?`.
    pub holes: Vec<Phrase>,
}

/// What the search finds for a judgment.
pub struct Solution {
    pub steps: usize,
    pub height: usize,
    /// The last step, with the values of its metavariables.
    pub last: (Applied, Vec<Option<Phrase>>),
}

impl RuleBook {
    /// A judgment, or else a program for the book's own goal. None of its parts has a span.
    pub(super) fn read_goal(&self, store: &mut Store<'_>, text: &str) -> Checked<Goal> {
        let (first, text) = (store.next(), Excerpt::new(text, 0));
        let as_judgment = parse(store, text, self.grammar.judgments, Mode::Judgment, None);
        let goal = as_judgment.map(|parsed| Goal { judgment: parsed.phrase, holes: parsed.holes }).or_else(|error| {
            let Some(own) = self.goals.all().next() else { return Err(error) };
            let program = parse(store, text, own.program.1, Mode::Program, None);
            let program = program.map_err(|other| if other.span.start > error.span.start { other } else { error })?;
            let mut values = vec![None; own.metavariables];
            values[own.program.0] = Some(program.phrase);
            let judgment = store.fill(&own.pattern, &mut values);
            Ok(Goal { judgment, holes: own.answers.iter().map(|path| store.part(judgment, path)).collect() })
        });
        store.relocate(first, |_| Span::default());
        goal
    }

    /// What the next step of a reduction sequence must be, after the step `done`.
    pub(super) fn goal_after(&self, store: &mut Store<'_>, done: Phrase) -> Option<Phrase> {
        let (goal, until) = self.goals.all().find_map(|goal| Some((goal, goal.until.as_ref()?)))?;
        let has = |path: &Vec<usize>| {
            let mut parts = path.iter();
            let last = parts.try_fold((&goal.pattern, done), |(pattern, phrase), &at| {
                let is_alike = pattern.production() == store.production(phrase);
                is_alike.then(|| (&pattern.operands()[at], store.operand(phrase, at)))
            });
            last.is_some()
        };
        goal.answers.iter().chain(&until.parts).all(has).then_some(())?;
        Some(goal.answers.iter().zip(&until.parts).fold(done, |next, (answer, part)| {
            let (moved, unknown) =
                (store.with_part(next, part, store.part(done, answer)), store.unknown(goal.sort_at(answer)));
            store.with_part(moved, answer, unknown)
        }))
    }

    /// The unknowns of `judgment` stay bound as the derivation has them.
    pub(super) fn solve<'g>(&'g self, store: &mut Store<'g>, judgment: Phrase) -> Option<Solution> {
        let (work, mark) = (store.work_left(), store.mark());
        let allowed = work.min(SEARCH_WORK);
        store.allow(allowed);
        let mut search = Search::new(self, store, FUEL);
        let solution = search.derive(judgment).ok().and_then(|uses| {
            let mut applications = search.proof.applications(uses);
            let all: Vec<Applied> = std::iter::from_fn(|| Some(applications.next(&search.proof)?.1)).collect();
            let (mut depths, mut height) = (vec![1], 0);
            for applied in &all {
                let depth = depths.pop()?;
                height = height.max(depth);
                depths.extend(self.rules[applied.rule as usize].judgments().map(|_| depth + 1));
            }
            let last = *all.first()?;
            let values = search.proof.values(last, &self.rules[last.rule as usize]).to_vec();
            Some(Solution { steps: all.len(), height, last: (last, values) })
        });
        if solution.is_none() {
            store.undo(mark);
            store.allow(0);
        }
        store.allow(work - allowed + store.work_left());
        solution
    }
}
