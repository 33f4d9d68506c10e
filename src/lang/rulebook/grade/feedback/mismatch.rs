//! A judgment that differs from what the rule needs, given the others.

use super::difference::Difference;
use super::{Critic, LONGEST_LABEL, Remark, Standing, role};
use crate::lang::rulebook::grade::instance::{Clash, Instance};
use crate::lang::rulebook::grade::{Hints, Slip};
use crate::lang::rulebook::grammar::Leaf;
use crate::lang::rulebook::phrase::Phrase;
use crate::lang::rulebook::rules::Rule;

/// The judgment at `position`, held against the rule and the other judgments.
struct Comparison<'g> {
    instance: Instance<'g>,
    position: usize,
    difference: Difference<'g>,
    /// Whether all that differs is what the rule computes, such as a type or a value.
    is_in_result: bool,
}

impl<'g> Critic<'_, 'g> {
    /// For a conclusion that the rule cannot have, whatever the premises are.
    pub(super) fn other_conclusion(&mut self, rule: &'g Rule) -> Remark {
        let with_premises = self.compare(rule, 0, self.judgments.len()).filter(|comparison| comparison.is_in_result);
        let Some(mut comparison) = with_premises.or_else(|| self.compare(rule, 0, 0)) else {
            return self.no_instance(rule);
        };
        let remark = self.differs(&comparison.instance, 0, comparison.difference);
        if comparison.is_in_result && self.judgments[0].standing != Standing::Given {
            return remark.note(self.right_judgment(&mut comparison.instance, 0));
        }
        let concludes = format!("{} concludes {}", rule.name, self.quote_pattern(rule, &rule.written.1));
        remark.note(concludes).note(self.candidates(Some(rule)))
    }

    /// Blames a judgment without which the step would be right. Of several, that is one whose other step is wrong
    /// too; or else one that should have copied the part, as a conclusion does a result; or else the last.
    pub(super) fn mismatch(&mut self, rule: &'g Rule) -> Remark {
        let all = self.judgments.len();
        let culprits: Vec<usize> = (0..all).filter(|&position| self.holds_without(rule, position)).collect();
        let comparisons: Vec<_> =
            culprits.into_iter().filter_map(|position| self.compare(rule, position, all)).collect();
        let likeliest = comparisons.into_iter().max_by_key(|it| {
            let (standing, is_premise) = (self.judgments[it.position].standing, it.position > 0);
            (standing != Standing::Given, standing == Standing::Suspect, is_premise != it.is_in_result)
        });
        let likeliest = likeliest.filter(|it| self.judgments[it.position].standing != Standing::Given);
        let first = |this: &mut Self| (1..all).find_map(|position| this.compare(rule, position, position));
        let Some(Comparison { mut instance, position, difference, is_in_result }) = likeliest.or_else(|| first(self))
        else {
            return self.no_instance(rule);
        };
        let remark = self.differs(&instance, position, difference).note(self.right_judgment(&mut instance, position));
        remark.note(if position == 0 || is_in_result { None } else { self.skipped_step(&mut instance, position) })
    }

    /// The note for a premise that would be right one step higher.
    fn skipped_step(&mut self, instance: &mut Instance<'g>, position: usize) -> Option<String> {
        let (book, written) = (self.book, self.judgments[position]);
        let needed = instance.fill(self.store, instance.rule.patterns().nth(position)?);
        // Transitivity takes anything as a premise.
        self.store.production(needed).filter(|&id| !book.judgments[id].needs_guesses)?;
        let mut places =
            book.rules.iter().flat_map(|rule| (0..rule.judgments().count()).map(move |before| (rule, before)));
        let (rule, _) = places.find(|&(rule, before)| {
            let (mut between, mark) = (Instance::new(rule), self.store.mark());
            let judgments =
                [Some(needed)].into_iter().chain(std::iter::repeat_n(None, before)).chain([Some(written.phrase)]);
            let fits = between.fit(self.store, judgments) && between.settle_binders(self.store);
            self.store.undo(mark);
            fits
        })?;
        let step = self.either("a step".to_owned(), format!("a step by {}", rule.name));
        Some(format!("{step} may have been skipped: line {} would be a premise of that", written.line))
    }

    fn holds_without(&mut self, rule: &'g Rule, position: usize) -> bool {
        let (mut instance, others) = (Instance::new(rule), self.others(position, self.judgments.len()));
        instance.fit(self.store, others) && {
            let conclusion = instance.fill(self.store, &rule.conclusion);
            matches!(instance.settle(self.store, conclusion), Ok(()) | Err(Clash::Undecided(_)))
        }
    }

    /// The first `count` judgments, but for the one at `position`.
    fn others(&self, position: usize, count: usize) -> Vec<Option<Phrase>> {
        self.phrases().into_iter().take(count).enumerate().map(|(at, it)| (at != position).then_some(it)).collect()
    }

    /// Against the first `count` judgments. If the student renamed a binder and did that right, it is no difference.
    fn compare(&mut self, rule: &'g Rule, position: usize, count: usize) -> Option<Comparison<'g>> {
        let (pattern, written) = (rule.patterns().nth(position)?, self.judgments[position]);
        [true, false].into_iter().find_map(|may_rename| {
            let mut instance = Instance::new(rule);
            if !instance.fit(self.store, self.others(position, count))
                || !(may_rename || instance.settle_binders(self.store))
            {
                return None;
            }
            let needed = instance.fill(self.store, pattern);
            let whole = Difference::new(pattern, needed, written.phrase, written.span);
            let (difference, is_in_result) = self.first_difference(whole)?;
            if !instance.settle_binders(self.store) {
                return None;
            }
            // What the side conditions give is worth showing, whether or not all of them hold.
            let _ = instance.settle(self.store, self.judgments[0].phrase);
            Some(Comparison { instance, position, difference, is_in_result })
        })
    }

    /// In two judgments, and whether only their results differ.
    pub(super) fn first_difference<'p>(&mut self, whole: Difference<'p>) -> Option<(Difference<'p>, bool)> {
        let Some(id) =
            self.store.production(whole.needed).filter(|&id| self.store.production(whole.written) == Some(id))
        else {
            return Some((whole, false));
        };
        let parts = whole.parts(self.store).into_iter().enumerate();
        let differing =
            parts.filter_map(|(at, part)| Some((part.narrow(self.store)?, self.book.judgments[id].is_output(at))));
        differing.collect::<Vec<_>>().into_iter().min_by_key(|&(_, is_output)| is_output)
    }

    pub(super) fn differs(&mut self, instance: &Instance<'g>, position: usize, difference: Difference<'_>) -> Remark {
        let (rule, line, role) = (instance.rule, self.judgments[position].line, role(instance.rule, position));
        self.use_letters(instance);
        if let Some(remark) = self.context_slip(difference, [rule.name, &role], line) {
            return remark;
        }
        let [all_needed, all_written] = difference.quotable(self.store);
        let (needed, written) = (self.describe(all_needed), self.quote(all_written));
        let letter = self.quote_pattern(rule, difference.pattern);
        let place = difference.pattern.metavariable().filter(|_| !self.store.is_unknown(difference.needed));
        let reason = match place.map(|place| (place, rule.positions_of(place).find(|&other| other != position))) {
            Some((place, _)) if rule.metavariables[place].name.is_empty() => "another result".to_owned(),
            Some((_, Some(other))) if other < self.judgments.len() => {
                format!("the {letter} of line {}", self.judgments[other].line)
            }
            Some(_) => format!("the same {letter} throughout"),
            None if self.store.is_unknown(difference.needed) => needed.clone(),
            None => letter.clone(),
        };
        let needs = self.either(reason, needed);
        let is_whole = difference.written == self.judgments[position].phrase;
        let message = format!(
            "{} needs {needs} {} {role}, but line {line} has {written}",
            rule.name,
            if is_whole { "as" } else { "in" }
        );
        let part = self.describe(difference.needed);
        let label = if self.hints == Hints::Answer && part.chars().count() <= LONGEST_LABEL {
            format!("expected {part}")
        } else {
            "this differs".to_owned()
        };
        let origin =
            self.store.span(self.store.follow(difference.around.map_or(difference.needed, |[needed, _]| needed)));
        let is_named = place.is_some_and(|place| !rule.metavariables[place].name.is_empty());
        let source =
            if is_named { format!("{} takes its {letter} from here", rule.name) } else { "from here".to_owned() };
        let origin = origin.filter(|_| is_named || self.hints == Hints::Answer);
        Remark::new(Slip::Mismatch, difference.span, message, label).related(origin, source)
    }

    /// `phrase`, or its sort if no more is known.
    fn describe(&mut self, phrase: Phrase) -> String {
        let (grammar, phrase) = (self.store.grammar, self.store.follow(phrase));
        let Some(sort) = self.store.sort_of(phrase).filter(|_| self.store.is_unknown(phrase)) else {
            return self.quote(phrase);
        };
        match &grammar.sorts[sort].leaf {
            Some(Leaf::Name { .. }) => "a variable".to_owned(),
            Some(Leaf::Integer) => "an integer".to_owned(),
            Some(Leaf::Boolean) => "`true` or `false`".to_owned(),
            None => format!("a phrase of the kind `{}`", grammar.letter(sort)),
        }
    }

    /// For two binders that differ because the name of one is free in the other.
    pub(super) fn captured(&mut self, left: Phrase, right: Phrase) -> Option<Remark> {
        let production = &self.store.grammar.productions[self.store.production(left)?];
        let pairs = [(left, right), (right, left)].into_iter();
        let mut renamings = pairs.flat_map(|pair| production.binders.iter().map(move |&binder| (pair, binder)));
        let ((renamed, original), (at, _)) = renamings.find(|&((renamed, original), (at, scope))| {
            let [new, old] = [renamed, original].map(|it| self.store.follow(self.store.operand(it, at)));
            let mut within = (0..production.operands.len()).filter(|place| scope >> place & 1 == 1);
            !self.store.could_unify(new, old)
                && within.any(|place| self.store.is_free(new, self.store.operand(original, place)))
        })?;
        let [new, old] = [renamed, original].map(|it| self.store.follow(self.store.operand(it, at)));
        let (span, [new, old, original]) = (self.place(new, 0), [new, old, original].map(|it| self.quote(it)));
        let message = format!("a name was captured: {old} cannot be renamed to {new}, which is free in {original}");
        Some(
            Remark::new(Slip::Capture, span, message, "this captures it")
                .note(format!("keep {old}, or choose a new name")),
        )
    }

    /// Where no one part is to blame.
    fn no_instance(&mut self, rule: &Rule) -> Remark {
        let message = format!("these judgments are no instance of {}", rule.name);
        Remark::new(Slip::Mismatch, self.label, message, "does not apply")
    }
}
