//! A goal with `until`: one step after another, each with its derivation.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Writer;
use crate::derivation::{Form, Reduction, State, Style, Term, intern};
use crate::lang::count;
use crate::lang::rulebook::grammar::{Item, Kind, Production};
use crate::lang::rulebook::phrase::{Pattern, Phrase, Store};
use crate::lang::rulebook::rules::{Goal, Until};
use crate::lang::rulebook::search::{Applications, Attempt, Cut, Search, Uses};
use crate::source::{Checked, Diagnostic, Limit, Verdict};

/// Of a run that does not end, this many steps are shown.
const SHOWN_OF_ENDLESS: usize = 30;

/// How the judgment of a step is split at its arrow.
struct Sides {
    /// The form of the left side, unless that is one operand.
    left: Option<&'static Form>,
    operands: std::ops::Range<usize>,
    arrow: &'static str,
}

enum Ending {
    Done,
    Stuck(Box<Attempt>),
    Endless(Box<Diagnostic>),
}

impl Writer<'_, '_> {
    /// Runs from the judgment `first`, and gives the answers of the last state if it is one to stop at.
    pub fn reduction(
        &mut self,
        search: &mut Search<'_, '_>,
        (goal, until): (&Goal, &Until),
        first: Phrase,
        verdict: Verdict,
    ) -> Checked<Option<Vec<Phrase>>> {
        let (mut goals, mut steps) = (vec![first], Vec::new());
        let ending = self.take_steps(search, (goal, until), &mut goals, &mut steps);
        if let Ending::Endless(_) = ending {
            steps.truncate(SHOWN_OF_ENDLESS);
            goals.truncate(steps.len() + 1);
        }
        let (sides, last) = (self.sides(goal, until), goals[goals.len() - 1]);
        let mut reduction = Reduction { arrow: sides.arrow, states: Vec::new() };
        for (&judgment, &uses) in goals.iter().zip(&steps) {
            let redex = Some(self.redex(search, uses, &sides, &goal.program.2));
            reduction.states.push(State { term: self.state(search.store, judgment, &sides), redex });
            self.derivation(search, uses)?;
        }
        reduction.states.push(State { term: self.state(search.store, last, &sides), redex: None });
        self.recorder.answer.reduction = Some(reduction);
        match ending {
            Ending::Done => Ok(Some(until.parts.iter().map(|path| search.store.part(last, path)).collect())),
            Ending::Endless(error) => Err(error),
            Ending::Stuck(attempt) => {
                let mut error = self.error(search, &attempt, verdict);
                if attempt.cut.is_none() {
                    let stuck = search.store.part(last, &until.parts[0]);
                    let stuck = self.book.line(search.store, &mut self.transcriber.names, stuck, false);
                    let when =
                        if steps.is_empty() { String::new() } else { format!("after {} ", count(steps.len(), "step")) };
                    error.message = format!("{when}the program is stuck at `{stuck}`: {}", error.message);
                }
                self.attempt(search, &attempt, error).map(|()| None)
            }
        }
    }

    /// `goals` gets the judgment of each state, and `steps` the derivation of all but the last.
    fn take_steps(
        &self,
        search: &mut Search<'_, '_>,
        (goal, until): (&Goal, &Until),
        goals: &mut Vec<Phrase>,
        steps: &mut Vec<Uses>,
    ) -> Ending {
        let (mut judgment, mut visited) = (goals[0], IndexSet::<Vec<Phrase>, FxBuildHasher>::default());
        loop {
            let store = &mut *search.store;
            let parts: Vec<Phrase> = until.parts.iter().map(|path| store.part(judgment, path)).collect();
            let mark = store.mark();
            if store.fit(&until.pattern, parts[0], &mut vec![None; until.metavariables]) {
                return Ending::Done;
            }
            store.undo(mark);
            if let (earlier, false) = visited.insert_full(parts) {
                let (now, then) = (count(steps.len(), "step"), count(earlier, "step"));
                let message = format!("the program never ends: after {now} it is where it was after {then}");
                return Ending::Endless(Diagnostic::new(Verdict::Limit, self.whole, message));
            }
            match search.derive(judgment) {
                Ok(uses) => steps.push(uses),
                Err(attempt) => match attempt.cut {
                    Some(Cut::Limit(limit)) if !steps.is_empty() => {
                        return Ending::Endless(Limit::at(limit, self.whole));
                    }
                    _ => return Ending::Stuck(attempt),
                },
            }
            let (store, done) = (&mut *search.store, judgment);
            for (answer, part) in goal.answers.iter().zip(&until.parts) {
                let (found, sorts) = (store.resolve(store.part(done, answer)), goal.sort_at(answer));
                let unknown = store.unknown(sorts);
                judgment = store.with_part(judgment, part, found);
                judgment = store.with_part(judgment, answer, unknown);
            }
            goals.push(judgment);
        }
    }

    /// `⟨c, σ⟩ ⟶ ⟨c′, σ′⟩` has the left side `⟨c, σ⟩`: the operands that change, with the brackets around them.
    fn sides(&self, goal: &Goal, until: &Until) -> Sides {
        let grammar = &self.book.grammar;
        let Production { items, operands, .. } = &grammar.productions[goal.pattern.production().unwrap_or_default()];
        let changing = || until.parts.iter().map(|path| path[0]);
        let range = changing().min().unwrap_or(0)..changing().max().unwrap_or(0) + 1;
        let places: Vec<usize> = (0..items.len()).filter(|&at| items[at].terminal.is_none()).collect();
        let is = |brackets: &'static [&str]| {
            move |item: &&Item| item.terminal.is_some_and(|it| brackets.contains(&grammar.terminals.shown(it)))
        };
        let (opens, closes) = (is(&["(", "[", "{", "⟨", "<"]), is(&[")", "]", "}", "⟩", ">"]));
        let (first, last) = (places[range.start], places[range.end - 1] + 1);
        let opened = items[..first].iter().rev().take_while(opens).count();
        let (start, end) = (first - opened, last + items[last..].iter().take(opened).take_while(closes).count());
        let arrow = items[end..].iter().take_while(|item| item.terminal.is_some() && !opens(item)).count();
        let arrow = Some(grammar.spell(&items[end..end + arrow], String::new)).filter(|arrow| !arrow.is_empty());
        let left = (end - start > 1)
            .then(|| intern(self.book.form_of(Style::Math, &items[start..end], &operands[range.clone()], 0)));
        Sides { left, operands: range, arrow: arrow.map_or("⟶", |arrow| intern(arrow)) }
    }

    fn state(&mut self, store: &Store<'_>, judgment: Phrase, sides: &Sides) -> Term {
        let parts: Vec<Term> =
            store.operands(judgment)[sides.operands.clone()].iter().map(|&it| self.term(store, it)).collect();
        sides.left.map_or(parts[0], |form| self.recorder.terms.make(form, &parts))
    }

    /// The path to what the step rewrites: down through each rule that only passes a step of one part on.
    fn redex(&self, search: &Search<'_, '_>, uses: Uses, sides: &Sides, program: &[usize]) -> Vec<u8> {
        let first = [sides.operands.start];
        let program = if sides.operands.contains(&program[0]) { program } else { &first };
        let (mut applications, mut inner) = (search.proof.applications(uses), Vec::new());
        while let Some((_, applied)) = applications.next(&search.proof) {
            let rule = &self.book.rules[applied.rule as usize];
            let steps = rule.judgments().enumerate().filter(|(_, premise)| premise.production() == Some(rule.judgment));
            let within = |premise: &Pattern| self.path_to(premise.part(program)?, rule.conclusion.part(program)?);
            let Some((before, further)) = steps.filter_map(|(at, premise)| Some((at, within(premise)?))).next() else {
                break;
            };
            inner.extend(further);
            self.skip(search, &mut applications, before);
        }
        // A machine's state may have other forms than the one that it starts in.
        let to_program = program[1..].iter().filter(|_| !inner.is_empty());
        let outer = sides.left.map(|_| program[0] - sides.operands.start).into_iter().chain(to_program.copied());
        outer.map(|at| at as u8).chain(inner.iter().copied()).collect()
    }

    fn path_to(&self, part: &Pattern, whole: &Pattern) -> Option<Vec<u8>> {
        if part == whole {
            return Some(vec![]);
        }
        whole.production().filter(|&id| self.book.grammar.productions[id].kind == Kind::Plain)?;
        let mut operands = whole.operands().iter().zip(0..);
        operands.find_map(|(operand, at)| Some([vec![at], self.path_to(part, operand)?].concat()))
    }

    /// Passes over this many whole derivations.
    fn skip(&self, search: &Search<'_, '_>, applications: &mut Applications, mut derivations: usize) {
        while derivations > 0
            && let Some((_, applied)) = applications.next(&search.proof)
        {
            derivations = derivations - 1 + self.book.rules[applied.rule as usize].judgments().count();
        }
    }
}
