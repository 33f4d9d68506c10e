//! Judging each step of a submission, and marking it.

use super::feedback::{Critic, Remark, Standing, Written};
use super::instance::Instance;
use super::submission::Submission;
use super::{Hints, Mark, Status};
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::phrase::{Phrase, Store};
use crate::lang::rulebook::record::Names;
use crate::source::limits::SEARCH;
use crate::source::{Checked, Diagnostic, Limit, Source, Verdict};

pub struct Marking<'g> {
    pub book: &'g RuleBook,
    pub store: Store<'g>,
    pub submission: Submission,
    /// The goal that was set, if one was, and whether it has no `?`.
    goal: Option<(Phrase, bool)>,
    /// For each step, the instance of its rule that it is.
    pub instances: Vec<Option<Instance<'g>>>,
    /// For a step at the margin that derives something else, what it should have derived.
    pub missed: Vec<Option<Phrase>>,
}

impl RuleBook {
    /// The instance that these `judgments` are of a rule with this name. The conclusion comes first.
    pub(super) fn judge<'g>(&'g self, store: &mut Store<'_>, name: &str, judgments: &[Phrase]) -> Option<Instance<'g>> {
        self.rules_named(name).find_map(|rule| Instance::of(store, rule, judgments))
    }
}

impl<'g> Marking<'g> {
    pub fn new(book: &'g RuleBook, text: &str, goal: Option<&str>) -> Checked<Self> {
        let mut store = Store::new(&book.grammar, SEARCH);
        let goal = goal.map(|goal| book.read_goal(&mut store, goal)).transpose()?;
        let goal = goal.map(|goal| (goal.judgment, goal.holes.is_empty()));
        let submission = Submission::read(book, &mut store, text)?;
        store.allow(SEARCH);
        let instances = (0..submission.judgments.len()).map(|step| {
            let judgments: Vec<Phrase> = submission.members(step).map(|it| submission.judgments[it]).collect();
            book.judge(&mut store, submission.rule(step)?, &judgments)
        });
        let instances: Vec<_> = instances.collect();
        let mut marking = Self { book, store, submission, goal, missed: vec![None; instances.len()], instances };
        marking.check_goals()?;
        if marking.store.is_exhausted() { Err(Limit::Work.at(Default::default())) } else { Ok(marking) }
    }

    /// The first step must be the goal. Any other at the margin must go on with a reduction sequence.
    fn check_goals(&mut self) -> Checked<()> {
        let (Submission { layout, judgments }, mut previous) = (&self.submission, None);
        for (index, step) in layout.steps.iter().enumerate().filter(|(_, step)| step.parent.is_none()) {
            let wanted = match previous.replace(judgments[index]) {
                None => self.goal.map(|goal| goal.0),
                Some(done) => {
                    let is_step =
                        self.goal.is_none() && self.store.production(done) == self.store.production(judgments[index]);
                    let message = "this starts a second derivation; a premise is indented further than its conclusion";
                    let next = self.book.goal_after(&mut self.store, done).filter(|_| is_step);
                    Some(next.ok_or_else(|| Diagnostic::syntax_error(step.judgment, message))?)
                }
            };
            self.missed[index] = wanted.filter(|&wanted| !self.store.could_unify(wanted, judgments[index]));
        }
        Ok(())
    }

    pub fn status(&self, step: usize) -> Status {
        if self.missed[step].is_none() && self.submission.layout.steps[step].is_open {
            Status::Open
        } else if self.missed[step].is_none() && self.instances[step].is_some() {
            Status::Right
        } else {
            Status::Wrong
        }
    }

    pub fn marks(&mut self, source: &Source, hints: Hints) -> Vec<Mark> {
        (0..self.instances.len()).map(|step| self.mark(source, hints, step)).collect()
    }

    fn mark(&mut self, source: &Source, hints: Hints, step: usize) -> Mark {
        let (status, label) = (self.status(step), self.submission.layout.steps[step].label);
        let (line, rule) = (source.row(label.start), self.submission.rule(step).map(str::to_owned));
        let (slip, remark) = match status {
            Status::Right => (None, None),
            Status::Open => {
                (None, Some(Diagnostic::new(Verdict::Incomplete, label, "this goal still needs a derivation")))
            }
            Status::Wrong => match if hints > Hints::Marks { self.remark(source, hints, step) } else { None } {
                Some(Remark { slip, diagnostic }) => (Some(slip), Some(diagnostic)),
                None => (None, Some(Diagnostic::new(Verdict::Wrong, label, "this step is wrong"))),
            },
        };
        Mark { line, rule, status, slip, remark }
    }

    /// Nothing once the work that one submission may take is used up.
    fn remark(&mut self, source: &Source, hints: Hints, step: usize) -> Option<Remark> {
        let steps = &self.submission.layout.steps;
        let standing = |member: usize| match if member == step { steps[step].parent } else { Some(member) } {
            None if self.goal.is_some_and(|goal| goal.1) && self.missed[step].is_none() => Standing::Given,
            Some(other) if !steps[other].is_open && self.instances[other].is_none() => Standing::Suspect,
            _ => Standing::Plain,
        };
        let judgments = self.submission.members(step).map(|member| {
            let (phrase, span) = (self.submission.judgments[member], steps[member].judgment);
            Written { phrase, span, line: source.row(span.start), standing: standing(member) }
        });
        let (judgments, label) = (&judgments.collect::<Vec<_>>(), steps[step].label);
        let (name, mark) = (self.submission.rule(step).unwrap_or_default(), self.store.mark());
        let store = Some(&mut self.store).filter(|store| !store.is_exhausted())?;
        let mut critic = Critic { book: self.book, store, hints, name, label, judgments, names: Names::default() };
        let remark = match self.missed[step] {
            Some(goal) => critic.other_goal(goal, if step == 0 { "the goal" } else { "the next step of the sequence" }),
            None => critic.remark(),
        };
        self.store.undo(mark);
        Some(remark).filter(|_| !self.store.is_exhausted())
    }
}
