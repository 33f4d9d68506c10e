//! A hint: the first thing to change or to do, from a derivation that the search finds.

use super::Progress;
use super::rows::{Builder, hole_name};
use crate::lang::rulebook::grade::Hints;
use crate::lang::rulebook::grade::goal::{Goal, Solution};
use crate::lang::rulebook::phrase::Phrase;
use crate::lang::rulebook::record::Names;

impl Builder<'_> {
    /// For the step at `path`, or if that is right, for the first one that is not.
    pub fn hint(&mut self, goal: &Goal, path: &[usize]) -> String {
        let to_do = || (0..self.steps.len()).filter(|&step| self.steps[step].row.status != Progress::Right);
        let mut next = to_do().find(|&step| self.steps[step].row.path == path).or_else(|| to_do().next());
        if next.is_none() {
            return "There is nothing left to do.".to_owned();
        }
        // A goal that has no derivation comes from a choice further down.
        let mut dead_end = String::new();
        while let Some(step) = next {
            if let Some(judgment) = self.steps[step].judgment {
                match self.book.solve(&mut self.store, judgment) {
                    Some(solution) => return dead_end + &self.advice(step, solution),
                    None => dead_end = format!("Line {} leads nowhere. ", step + 1),
                }
            }
            next = self.steps[step].parent;
        }
        let is_solved = self.book.solve(&mut self.store, goal.judgment).is_some();
        let gaps = goal.holes.iter().enumerate().filter(|_| is_solved);
        let advice: Vec<String> =
            gaps.map(|(index, &hole)| self.about_gap(&hole_name(goal, index), Some(hole), 1)).collect();
        dead_end + &advice.join(" ")
    }

    fn advice(&mut self, step: usize, Solution { last: (applied, values), .. }: Solution) -> String {
        let rule = &self.book.rules[applied.rule as usize];
        let is_chosen = self.steps[step].rule.is_some_and(|chosen| std::ptr::eq(chosen, rule));
        let mut is_off = |&&(place, given): &&(usize, Option<Phrase>)| {
            given.zip(values[place]).is_none_or(|(given, found)| !self.store.could_unify(given, found))
        };
        let Some(&(place, _)) = self.steps[step].gaps.iter().filter(|_| is_chosen).find(&mut is_off) else {
            return format!("Try {} for line {}.", self.book.choices()[applied.rule as usize], step + 1);
        };
        let premises: Vec<usize> =
            (0..self.steps.len()).filter(|&other| self.steps[other].parent == Some(step)).collect();
        let premise = rule.positions_of(place).find_map(|position| premises.get(position.checked_sub(1)?));
        self.about_gap(&rule.metavariables[place].name, values[place], premise.unwrap_or(&step) + 1)
    }

    fn about_gap(&self, name: &str, value: Option<Phrase>, line: usize) -> String {
        match value.filter(|_| self.hints == Hints::Answer) {
            Some(value) => {
                let text = self.book.line(&self.store, &mut Names::default(), value, true).to_string();
                format!("Try `{}` for the gap `{name}`.", if text.is_empty() { "()" } else { &text })
            }
            None => format!("Work out the gap `{name}` from the rest of line {line}."),
        }
    }
}
