//! Names for what a reduction sequence carries from state to state, such as a loop or a recursive function.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Names;
use crate::derivation::{Printer, Role, State, Term, Terms};

/// A state of up to this many characters fits a line in every format.
const LINE: usize = 52;
/// A name is worth learning if it stands for this many characters, in this many states that are longer than a line.
const SHORTEST: usize = 20;
const FEWEST_STATES: usize = 3;
/// What it stands for must be short enough to be shown whole.
const LONGEST: usize = 200;
const MOST_NAMES: usize = 4;
/// Of each state, only this many parts are looked at.
const LOOKED_AT: usize = 300;

impl Names {
    /// The parts of `states` to name, the one that saves most first.
    pub fn worth_abbreviating(terms: &Terms, states: &[&State]) -> Vec<Term> {
        let mut chosen = Vec::new();
        while chosen.len() < MOST_NAMES {
            let Some(best) = Self::abbreviating(terms, &chosen).best_abbreviation(terms, states) else { break };
            chosen.push(best);
        }
        chosen
    }

    /// With a name for each of the `expressions`, and for nothing else.
    pub fn abbreviating(terms: &Terms, expressions: &[Term]) -> Self {
        Self::numbered(terms, expressions.iter().copied())
    }

    fn best_abbreviation(&self, terms: &Terms, states: &[&State]) -> Option<Term> {
        let width = |term: Term| Printer::new(terms).naming(self).width_written_out(term, 0, LONGEST);
        let mut counts = FxHashMap::<Term, usize>::default();
        for state in states.iter().filter(|state| width(state.term) > LINE) {
            self.carried(terms, state).into_iter().for_each(|part| *counts.entry(part).or_default() += 1);
        }
        let is_expression = |term: Term| terms.is_code(term) && terms.role(term) == Role::Plain;
        let common = counts.into_iter().filter(|&(part, count)| count >= FEWEST_STATES && is_expression(part));
        let sized = common.map(|(part, count)| (part, count, width(part)));
        let worthy = sized.filter(|(.., width)| (SHORTEST..=LONGEST).contains(width));
        worthy.max_by_key(|&(part, count, width)| ((count - 1) * width, part)).map(|(part, ..)| part)
    }

    /// The unnamed parts of `state`, but for those that its redex lies within.
    fn carried(&self, terms: &Terms, state: &State) -> FxHashSet<Term> {
        let (mut waiting, mut inner) = (Vec::new(), state.term);
        for position in state.redex.iter().flatten().map(|&position| usize::from(position)) {
            let arguments = terms.arguments(inner);
            waiting.extend(arguments.iter().take(position).chain(arguments.iter().skip(position + 1)).copied());
            inner = arguments.get(position).copied().unwrap_or(inner);
        }
        waiting.push(inner);
        let mut parts = FxHashSet::default();
        while let Some(part) = waiting.pop().filter(|_| parts.len() < LOOKED_AT) {
            if !self.has(part) && !terms.arguments(part).is_empty() && parts.insert(part) {
                waiting.extend(terms.arguments(part));
            }
        }
        parts
    }
}
