//! Premises that are missing, extra, or in another order.

use super::{Critic, Remark, role};
use crate::lang::count;
use crate::lang::rulebook::grade::instance::Instance;
use crate::lang::rulebook::grade::{Hints, Slip};
use crate::lang::rulebook::phrase::Phrase;
use crate::lang::rulebook::rules::Rule;

/// The orders of more premises than this are not tried.
const REORDERED: usize = 6;

impl<'g> Critic<'_, 'g> {
    pub(super) fn miscounted(&mut self, rule: &'g Rule) -> Option<Remark> {
        let (needed, written) = (rule.judgments().count(), self.judgments.len() - 1);
        if written == needed {
            return None;
        }
        let takes = if needed == 0 { "no premises".to_owned() } else { count(needed, "premise") };
        let has = if written == 0 { "none".to_owned() } else { written.to_string() };
        let message = format!("{} takes {takes}, but this step has {has}", rule.name);
        let (mut instance, matched) = self.align(rule);
        if written > needed {
            let extra = (1..=written).rfind(|position| !matched.contains(&Some(*position))).unwrap_or(written);
            let extra = self.judgments[extra];
            let message = format!("{message}; line {} is not needed", extra.line);
            let remark = Remark::new(Slip::ExtraPremise, extra.span, message, "an extra premise");
            return Some(remark.related(Some(self.label), "of this step"));
        }
        // What the side conditions give is worth showing, whether or not all of them hold.
        let _ = instance.settle(self.store, self.judgments[0].phrase);
        let missing = rule.patterns().zip(rule.written_patterns(self.store.grammar)).enumerate();
        let missing: Vec<_> = missing.filter(|(position, _)| matched[*position].is_none()).collect();
        let label = self.label;
        let mut sentences = missing.into_iter().map(|(position, (pattern, as_written))| {
            let judgment = instance.fill(self.store, pattern);
            self.use_letters(&instance);
            let shown =
                if self.hints == Hints::Answer { self.quote(judgment) } else { self.quote_pattern(rule, as_written) };
            format!("{} is missing: {shown}", role(rule, position))
        });
        let message = format!("{message}; {}", sentences.next().unwrap_or_default());
        let mut remark = Remark::new(Slip::MissingPremise, label, message, "a premise is missing");
        remark.diagnostic.notes.extend(sentences);
        Some(remark)
    }

    /// Gives each judgment of the rule the first written one that fits it, by position.
    fn align(&mut self, rule: &'g Rule) -> (Instance<'g>, Vec<Option<usize>>) {
        let (mut instance, mut matched) = (Instance::new(rule), Vec::new());
        for position in 0..rule.patterns().count() {
            let mut unused =
                (0..self.judgments.len()).filter(|&it| (it == 0) == (position == 0) && !matched.contains(&Some(it)));
            let found = unused.find(|&written| {
                let (mut further, mark) = (instance.clone(), self.store.mark());
                let only = std::iter::repeat_n(None, position).chain([Some(self.judgments[written].phrase)]);
                let fits = further.fit(self.store, only) && further.settle_binders(self.store);
                if fits {
                    instance = further;
                } else {
                    self.store.undo(mark);
                }
                fits
            });
            matched.push(found);
        }
        (instance, matched)
    }

    pub(super) fn swapped(&mut self, rule: &'g Rule) -> Option<Remark> {
        let mut order = vec![0];
        if self.judgments.len() > REORDERED + 1 || !self.reorder(rule, &mut order) {
            return None;
        }
        let lines: Vec<String> =
            order[1..].iter().map(|&position| format!("line {}", self.judgments[position].line)).collect();
        let (first, &early) = order.iter().enumerate().find(|&(position, &written)| position != written)?;
        let swapped = format!("the premises are swapped: {} takes them", rule.name);
        let are_apart = self.judgments[1..].windows(2).all(|pair| pair[0].line != pair[1].line);
        let answer = if are_apart {
            format!("{swapped} in this order: {}", lines.join(", "))
        } else {
            format!("{swapped} with {} as {}", self.quote(self.judgments[early].phrase), role(rule, first))
        };
        let message = self.either(format!("{swapped} in another order"), answer);
        let remark = Remark::new(Slip::SwappedPremises, self.judgments[first].span, message, "this comes too early");
        let before = Some(self.judgments[early].span).filter(|_| self.hints == Hints::Answer);
        Some(remark.related(before, "this belongs in its place"))
    }

    /// Completes `order` to one in which the judgments are an instance of `rule`.
    fn reorder(&mut self, rule: &'g Rule, order: &mut Vec<usize>) -> bool {
        let phrases: Vec<Phrase> = order.iter().map(|&position| self.judgments[position].phrase).collect();
        if order.len() == self.judgments.len() {
            return Instance::of(self.store, rule, &phrases).is_some();
        } else if !Instance::new(rule).fit(self.store, phrases.into_iter().map(Some)) {
            return false;
        }
        for position in 1..self.judgments.len() {
            if !order.contains(&position) {
                order.push(position);
                if self.reorder(rule, order) {
                    return true;
                }
                order.pop();
            }
        }
        false
    }
}
