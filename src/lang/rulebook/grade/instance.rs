//! Whether given judgments are an instance of a rule. This alone decides if a step is right.

use crate::lang::rulebook::grammar::Condition;
use crate::lang::rulebook::phrase::{Decision, Operands, Pattern, Phrase, Store};
use crate::lang::rulebook::rules::{PremiseKind, Rule};

/// A rule, with values for some of its metavariables.
#[derive(Clone)]
pub struct Instance<'g> {
    pub rule: &'g Rule,
    pub values: Vec<Option<Phrase>>,
    /// What is still to be decided.
    tasks: Vec<Task>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Two binders that must be equal up to their names.
    Equate(Phrase, Phrase),
    /// A side condition or a substitution, by its index among the rule's premises.
    Premise(usize),
}

#[derive(Clone, Copy)]
pub enum Clash {
    /// The judgments differ from the rule's, in number or in form.
    Judgments,
    Fails(Task),
    /// The judgments tell too little to decide it.
    Undecided(Task),
}

impl Rule {
    /// The conclusion, and then the premises that a student writes.
    pub(super) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        std::iter::once(&self.conclusion).chain(self.judgments())
    }
}

impl<'g> Instance<'g> {
    pub fn new(rule: &'g Rule) -> Self {
        let conditions = (0..rule.premises.len()).filter(|&at| rule.premises[at].kind != PremiseKind::Judgment);
        Self { rule, values: vec![None; rule.metavariables.len()], tasks: conditions.map(Task::Premise).collect() }
    }

    /// The instance of `rule` that has these `judgments`, the conclusion first.
    pub fn of(store: &mut Store<'_>, rule: &'g Rule, judgments: &[Phrase]) -> Option<Self> {
        let mut instance = Self::new(rule);
        instance.check(store, judgments).ok().map(|()| instance)
    }

    pub fn check(&mut self, store: &mut Store<'_>, judgments: &[Phrase]) -> Result<(), Clash> {
        if self.rule.patterns().count() != judgments.len() || !self.fit(store, judgments.iter().copied().map(Some)) {
            return Err(Clash::Judgments);
        }
        self.settle(store, judgments[0])
    }

    /// Matches the rule's judgments against those that are given. Binders wait, since a premise may rename them.
    pub fn fit(&mut self, store: &mut Store<'_>, judgments: impl IntoIterator<Item = Option<Phrase>>) -> bool {
        store.postpones_binders = true;
        let mut pairs = self.rule.patterns().zip(judgments);
        let fits = pairs.all(|(pattern, given)| given.is_none_or(|given| store.fit(pattern, given, &mut self.values)));
        store.postpones_binders = false;
        self.take_postponed(store);
        fits
    }

    /// Equates the binders that wait, and no more.
    pub fn settle_binders(&mut self, store: &mut Store<'_>) -> bool {
        let binders: Vec<Task> = self.tasks.extract_if(.., |task| matches!(task, Task::Equate(..))).collect();
        let are_equal = binders.iter().all(|&task| !matches!(task, Task::Equate(a, b) if !store.unify(a, b)));
        self.take_postponed(store);
        are_equal
    }

    /// Decides all that waits. A name is made up only when nothing else can give it.
    pub fn settle(&mut self, store: &mut Store<'_>, conclusion: Phrase) -> Result<(), Clash> {
        let (mut next, mut may_invent) = (0, false);
        while let Some(&first) = self.tasks.first() {
            let Some(&task) = self.tasks.get(next) else {
                if may_invent {
                    return Err(Clash::Undecided(first));
                }
                (next, may_invent) = (0, true);
                continue;
            };
            let (mark, invents) = (store.mark(), self.invents_name(store, task));
            match if invents && !may_invent { Decision::Waits } else { self.decide(store, task, conclusion) } {
                Decision::Waits => next += 1,
                Decision::Fails => {
                    store.undo(mark);
                    return Err(Clash::Fails(task));
                }
                Decision::Holds => {
                    self.tasks.remove(next);
                    self.take_postponed(store);
                    (next, may_invent) = (0, false);
                }
                Decision::ForSomeEntry(context) => return self.try_entries(store, task, context, conclusion),
            }
        }
        Ok(())
    }

    /// Takes `task` as done.
    pub fn waive(&mut self, task: Task) {
        self.tasks.retain(|&other| other != task);
    }

    pub fn decide(&mut self, store: &mut Store<'_>, task: Task, conclusion: Phrase) -> Decision {
        let premise = match task {
            Task::Premise(at) => &self.rule.premises[at],
            Task::Equate(left, right) => return store.decide_binders(left, right),
        };
        let PremiseKind::Computation(result) = premise.kind else {
            return store.decide(&premise.pattern, &mut self.values, conclusion);
        };
        let Some(computed) = store.compute(&premise.pattern, &mut self.values) else { return Decision::Waits };
        store.unify(*self.values[result].get_or_insert(computed), computed).into()
    }

    pub fn fill(&mut self, store: &mut Store<'_>, pattern: &Pattern) -> Phrase {
        store.fill(pattern, &mut self.values)
    }

    /// Those of the premise at this index.
    pub fn operands(&mut self, store: &mut Store<'_>, premise: usize) -> Operands {
        self.rule.premises[premise].pattern.operands().iter().map(|operand| self.fill(store, operand)).collect()
    }

    fn invents_name(&mut self, store: &mut Store<'_>, task: Task) -> bool {
        let Task::Premise(at) = task else { return false };
        let asks_for_new = [Condition::Fresh, Condition::InDomain(false), Condition::Free(false)];
        asks_for_new.map(PremiseKind::Condition).contains(&self.rule.premises[at].kind) && {
            let name = self.operands(store, at)[0];
            store.is_unknown(name)
        }
    }

    /// For `A ∈ Γ`: settles the rest with each entry in turn.
    fn try_entries(
        &mut self,
        store: &mut Store<'_>,
        task: Task,
        mut context: Phrase,
        conclusion: Phrase,
    ) -> Result<(), Clash> {
        let Task::Premise(at) = task else { return Err(Clash::Fails(task)) };
        let PremiseKind::Condition(Condition::Entry(extension)) = self.rule.premises[at].kind else {
            return Err(Clash::Fails(task));
        };
        let (operands, mark) = (self.operands(store, at), store.mark());
        while let Some(parent) = store.parent(context).filter(|_| store.spend(1)) {
            let mut rest = self.clone();
            rest.waive(task);
            if store.is_last_entry(context, extension, &operands[..operands.len() - 1]) {
                rest.take_postponed(store);
                if crate::source::deep(|| rest.settle(store, conclusion)).is_ok() {
                    *self = rest;
                    return Ok(());
                }
            }
            store.undo(mark);
            context = parent;
        }
        Err(Clash::Fails(task))
    }

    /// Binders go before side conditions, which may need what they bind.
    fn take_postponed(&mut self, store: &mut Store<'_>) {
        self.tasks.splice(..0, store.postponed.drain(..).map(|(left, right)| Task::Equate(left, right)));
    }
}
