//! A derivation of another judgment than was asked for.

use super::difference::Difference;
use super::{Critic, Remark};
use crate::lang::rulebook::grade::Slip;
use crate::lang::rulebook::phrase::{Pattern, Phrase};

impl Critic<'_, '_> {
    /// The conclusion should have been `goal`, which is `what`: "the goal".
    pub fn other_goal(&mut self, goal: Phrase, what: &str) -> Remark {
        let mut open = Default::default();
        self.store.collect_leaves(goal, false, &mut open);
        open.into_iter().for_each(|hole| self.names.call(hole, "?".to_owned()));
        let (written, asked) = (self.judgments[0], self.quote(goal));
        // All of a goal is given, as the value of one metavariable is.
        let pattern = &Pattern::Metavariable { place: 0, sort: 0 };
        let whole = Difference::new(pattern, goal, written.phrase, written.span);
        let part = self.first_difference(whole).map_or(whole, |(part, _)| part);
        let message = format!("line {} is not {what}, {asked}", written.line);
        let label = if part.written == written.phrase {
            "another judgment".to_owned()
        } else {
            format!("expected {}", self.quote(part.needed))
        };
        Remark::new(Slip::OtherGoal, part.span, message, label)
    }
}
