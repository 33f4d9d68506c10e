//! Finding a derivation: rules in the book's order, premises from left to right, and back to the last choice when
//! one fails. Nothing is recorded here. The [`Proof`] that is found is recorded afterwards, with its final terms.

mod guesses;
mod proof;
mod tables;
mod waiting;

use smallvec::SmallVec;

use self::proof::Use;
pub use self::proof::{Applications, Applied, Attempt, Cut, Obstacle, Place, Proof, Uses};
use self::tables::Tables;
use self::waiting::Task;
use super::RuleBook;
use super::phrase::{Head, Mark, Phrase, Phrases, Store};
use super::rules::{Candidate, PremiseKind, Rule};
use crate::source::Limit;

pub struct Search<'s, 'g> {
    pub book: &'g RuleBook,
    pub store: &'s mut Store<'g>,
    /// Has every derivation that was found, and what its metavariables stand for.
    pub proof: Proof,
    /// The derivation so far, each step before its premises. The first stands for the question itself.
    steps: Vec<Step>,
    state: State,
    choices: Vec<Choice>,
    tables: Tables,
    round: Round,
    /// The most rule applications that its derivations may have together, and how many they have.
    fuel: u64,
    used: u64,
}

struct Step {
    what: Use,
    /// Where to go on when it is done, and what was waiting there.
    parent: Place,
    waiting: SmallVec<[Task; 1]>,
}

#[derive(Clone, Default)]
struct State {
    /// The premise that comes next.
    at: Place,
    /// The side conditions of this step and its premises that could not be decided yet.
    waiting: SmallVec<[Task; 1]>,
    /// The rule applications so far, and how many of them are guesses.
    size: u32,
    guesses: u32,
    /// How far this attempt has got, for choosing the one to show.
    progress: u32,
}

/// A point to come back to.
struct Choice {
    state: State,
    mark: Mark,
    steps: usize,
    goal: Phrase,
    next: Alternative,
}

enum Alternative {
    /// The rules of the goal's judgment, from this one on.
    Rule(usize),
    /// For a side condition with `∈`, the entries of the context that stands in the place of the goal.
    Entry(Task),
    /// The answers of a table, from this one on.
    Answer { table: usize, index: usize },
    /// None: the table is then complete. This many more solutions are known already, and are passed over.
    Exhausted { table: usize, skip: usize },
}

/// One run over the choices, with a fixed number of guesses.
#[derive(Default)]
struct Round {
    guesses: u32,
    refused_guess: bool,
    left_waiting: bool,
    failures: u64,
    /// The progress and the number of the failure that got furthest.
    furthest: Option<(u32, u64)>,
    /// The number of the failure to stop at, when a round is run again to show it.
    stop_at: Option<u64>,
}

/// Why a round ends before it has an answer or has tried everything.
enum Interruption {
    Limit(Limit),
    Reached(Obstacle),
    /// A table turned out not to suit its judgment.
    Restart,
}

/// Whether a move succeeded.
type Moved = Result<bool, Interruption>;

impl<'s, 'g> Search<'s, 'g> {
    pub fn new(book: &'g RuleBook, store: &'s mut Store<'g>, fuel: u64) -> Self {
        let (proof, steps, state, choices, tables, round) = Default::default();
        Self { book, store, proof, steps, state, choices, tables, round, fuel, used: 0 }
    }

    /// A derivation of `goal`, or else the attempt that got furthest. The unknowns stay bound as that has them.
    pub fn derive(&mut self, goal: Phrase) -> Result<Uses, Box<Attempt>> {
        let (mark, allowed) = (self.store.mark(), self.store.work_left());
        let (mut too_few, mut guesses, mut furthest) = (0, 0, None::<(u32, u64, u32)>);
        let cut = loop {
            let outcome = self.run(goal, mark, Round { guesses, ..Round::default() });
            let further = self.round.furthest.filter(|new| furthest.is_none_or(|old| new.0 > old.0));
            furthest = further.map(|(progress, failure)| (progress, failure, guesses)).or(furthest);
            match outcome {
                Ok(true) => {
                    self.used += u64::from(self.state.size);
                    return Ok(self.keep_steps(0));
                }
                Ok(false) if self.round.refused_guess => {
                    (too_few, guesses) = (guesses, self.allow_more_guesses(guesses))
                }
                Ok(false) => break self.round.left_waiting.then_some(Cut::Undecided),
                Err(Interruption::Limit(_)) if guesses > 0 => break Some(Cut::Guesses(too_few + 1)),
                Err(Interruption::Limit(limit)) => return Err(self.attempt(Obstacle::Limit, Some(Cut::Limit(limit)))),
                Err(Interruption::Reached(_) | Interruption::Restart) => furthest = None,
            }
        };
        // To keep each failure in case it is the furthest would take quadratic time, so the round is run again.
        let (stop_at, guesses) = furthest.map_or((None, 0), |(_, failure, guesses)| (Some(failure), guesses));
        self.store.allow(allowed);
        let obstacle = match self.run(goal, mark, Round { guesses, stop_at, ..Round::default() }) {
            Err(Interruption::Reached(obstacle)) => obstacle,
            _ => Obstacle::Limit,
        };
        Err(self.attempt(obstacle, cut))
    }

    fn run(&mut self, goal: Phrase, mark: Mark, round: Round) -> Moved {
        self.store.undo(mark);
        self.tables.clear();
        self.choices.clear();
        self.steps.clear();
        self.steps.push(Step { what: Use::Question(goal), parent: Place::default(), waiting: SmallVec::new() });
        (self.state, self.round) = (State::default(), round);
        let mut succeeded = self.try_rules(goal, 0)?;
        loop {
            if !self.store.spend(4) {
                return Err(Interruption::Limit(Limit::Search));
            } else if self.used + u64::from(self.state.size) > self.fuel {
                return Err(Interruption::Limit(Limit::Fuel(self.fuel)));
            }
            succeeded = if !succeeded {
                let Some(choice) = self.choices.pop() else { return Ok(false) };
                self.resume(choice)?
            } else if !self.decide_waiting()? {
                false
            } else if self.state.at.step > 0 {
                self.advance()?
            } else if self.nothing_waits()? {
                return Ok(true);
            } else {
                false
            };
        }
    }

    /// Starts on the next premise, or goes back to the step below if there is none.
    fn advance(&mut self) -> Moved {
        let Place { step, premise } = self.state.at;
        let Use::Rule(applied) = self.steps[step as usize].what else { return self.store_answer() };
        let rule = &self.book.rules[applied.rule as usize];
        let Some(next) = rule.premises.get(premise as usize) else {
            let Step { parent, waiting, .. } = &self.steps[step as usize];
            self.state.waiting.extend_from_slice(waiting);
            self.state.at = *parent;
            return Ok(true);
        };
        self.state.at.premise += 1;
        if next.kind != PremiseKind::Judgment {
            self.state.waiting.push(Task::Premise(Place { step, premise }));
            return Ok(true);
        }
        let goal = self.store.fill(&next.pattern, self.proof.values(applied, rule));
        match Some(goal).filter(|_| applied.has_rival).and_then(|goal| self.table_for(goal)) {
            Some(table) => self.recall(goal, table, 0),
            None => self.try_rules(goal, 0),
        }
    }

    fn resume(&mut self, Choice { state, mark, steps, goal, next }: Choice) -> Moved {
        self.state = state;
        self.store.undo(mark);
        self.steps.truncate(steps);
        match next {
            Alternative::Rule(first) => self.try_rules(goal, first),
            Alternative::Entry(task) => self.try_entries(task, goal),
            Alternative::Answer { table, index } => self.recall(goal, table, index),
            Alternative::Exhausted { table, .. } => {
                self.complete_table(table);
                Ok(false)
            }
        }
    }

    /// Applies the first rule that fits `goal`, from the one at `first` on.
    fn try_rules(&mut self, goal: Phrase, first: usize) -> Moved {
        let (book, mark) = (self.book, self.store.mark());
        let Some(judgment) = self.store.production(goal).map(|it| &book.judgments[it]) else { return Ok(false) };
        let fingerprint =
            if judgment.needs_guesses { self.store.fingerprint(goal, &mut Phrases::default()) } else { 0 };
        let repeated = if judgment.needs_guesses { self.repeated_goal(fingerprint) } else { None };
        if repeated.is_some_and(|open| self.store.known(goal).is_some() && self.store.could_unify(open, goal)) {
            return Ok(false);
        }
        let heads: SmallVec<[Head; 4]> =
            self.store.operands(goal).iter().map(|&it| self.store.head(self.store.follow(it))).collect();
        let might_fit = |store: &Store<'_>, Candidate { rule, form, .. }: Candidate| {
            form.is_none_or(|(at, form)| heads[at] == Head::Form(form as u32) || heads[at] == Head::Unknown(None))
                && store.might_fit(&book.rules[rule].conclusion, goal)
        };
        let candidate = |store: &Store<'_>, from: usize| {
            (from..judgment.rules.len()).find(|&at| might_fit(store, judgment.rules[at]))
        };
        self.store.spend(judgment.rules.len() as u64 / 4);
        let mut next = candidate(self.store, first);
        while let Some(Candidate { rule: index, has_rival, .. }) = next.map(|at| judgment.rules[at]) {
            next = next.and_then(|at| candidate(self.store, at + 1));
            let rule = &book.rules[index];
            let is_guess =
                judgment.needs_guesses && rule.recurs() && (repeated.is_some() || !self.takes_known_apart(rule, goal));
            match self.conclude(rule, goal) {
                Some(_) if is_guess && self.state.guesses == self.round.guesses => self.round.refused_guess = true,
                Some((conclusion, values)) => {
                    next.into_iter().for_each(|next| self.push_choice(mark, goal, Alternative::Rule(next)));
                    self.count(rule, is_guess);
                    self.enter(Use::Rule(Applied { rule: index as u32, conclusion, values, has_rival, fingerprint }));
                    self.take_postponed();
                    return Ok(true);
                }
                None => {}
            }
            self.store.undo(mark);
        }
        if first == 0 { self.fail(Obstacle::Goal(goal)) } else { Ok(false) }
    }

    /// Unifies the conclusion of `rule` with `goal`. Gives the goal as the rule has it, and where its values are.
    fn conclude(&mut self, rule: &Rule, goal: Phrase) -> Option<(Phrase, u32)> {
        let mut values: SmallVec<[Option<Phrase>; 12]> = smallvec::smallvec![None; rule.metavariables.len()];
        let conclusion = rule.fit(self.store, goal, &mut values)?;
        self.store.spend(values.len() as u64 / 2);
        Some((conclusion, self.proof.add_values(&values)))
    }

    fn enter(&mut self, what: Use) {
        let step = self.steps.len() as u32;
        let parent = std::mem::replace(&mut self.state.at, Place { step, premise: 0 });
        self.steps.push(Step { what, parent, waiting: std::mem::take(&mut self.state.waiting) });
    }

    fn push_choice(&mut self, mark: Mark, goal: Phrase, next: Alternative) {
        self.choices.push(Choice { state: self.state.clone(), mark, steps: self.steps.len(), goal, next });
    }

    fn fail(&mut self, obstacle: Obstacle) -> Moved {
        let round = &mut self.round;
        round.failures += 1;
        if round.stop_at == Some(round.failures) {
            return Err(Interruption::Reached(obstacle));
        } else if self.store.is_exhausted() {
            return Err(Interruption::Limit(Limit::Search));
        } else if round.furthest.is_none_or(|(progress, _)| self.state.progress > progress) {
            round.furthest = Some((self.state.progress, round.failures));
        }
        Ok(false)
    }
}
