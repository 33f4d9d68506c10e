//! A book with `~`: its constraints go to the solver that the built-in languages have, once the tree is complete.

use super::Writer;
use crate::derivation::{Form, Role, Term};
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::grammar::{Condition, SortId};
use crate::lang::rulebook::notation::{ANSWERS, VARIABLE};
use crate::lang::rulebook::phrase::{Phrase, Store};
use crate::lang::rulebook::rules::PremiseKind;
use crate::lang::rulebook::search::{Search, Uses};
use crate::lang::shared::ml::THEORY;
use crate::lang::shared::ml::notation::CONSTRAINTS;
use crate::solve::Unifier;
use crate::source::{Checked, Diagnostic, Verdict};

/// The entries that the rule book gains.
pub const SOLVER: &str = include_str!("solver.md");

static SOLVED: Form = Form::judgment("_ ▷ ?");

impl RuleBook {
    /// The widest sort that a `~` is about, if there is one.
    pub(in crate::lang::rulebook) fn constrained_sort(&self) -> Option<SortId> {
        let premises = self.rules.iter().flat_map(|rule| &rule.premises);
        let constraints = premises.filter(|premise| premise.kind == PremiseKind::Condition(Condition::Constraint));
        let sorts =
            constraints.filter_map(|it| Some(self.grammar.productions[it.pattern.production()?].operands[0].sort));
        sorts.min_by_key(|&sort| self.grammar.sorts[sort].within.count_ones())
    }
}

impl Writer<'_, '_> {
    /// Records the derivation of `goal` and the solving of its constraints, and gives the answer with the solution applied.
    pub fn solved(
        &mut self,
        search: &mut Search<'_, '_>,
        uses: Uses,
        goal: Phrase,
        answers: &[Phrase],
        verdict: Verdict,
    ) -> Checked<Term> {
        let subject = self.subject(search.store, goal);
        self.recorder.enter(&SOLVED, self.whole, &[subject])?;
        self.recorder.rule("Solve");
        self.derivation(search, uses)?;
        let constraints: Vec<Term> = self.emitted.iter().map(|&(constraint, _)| constraint).collect();
        let set = self.recorder.terms.make(&CONSTRAINTS, &constraints);
        let solution = Unifier::new(&THEORY).solve(self.recorder, self.whole, set)?.map_err(|conflict| {
            let (rule, terms) = (self.recorder.blame(conflict.constraint), &self.recorder.terms);
            let span = constraints.binary_search(&conflict.constraint).map_or(self.whole, |at| self.emitted[at].1);
            let sides: Vec<String> =
                terms.arguments(conflict.constraint).iter().map(|&side| conflict.show(terms, side)).collect();
            let constraint =
                format!("`{}`", sides.iter().map(|side| side.trim_matches('`')).collect::<Vec<_>>().join(" ~ "));
            let message = format!("{} needs {constraint}, but {}", rule.unwrap_or("a rule"), conflict.reason(terms));
            let mut error = Diagnostic::new(verdict, span, message);
            (error.rule, error.unknowns) = (rule, conflict.letters.named());
            error.label(format!("this needs {constraint}"))
        })?;
        let answer = self.answer(search.store, answers);
        let answer = solution.substitution.apply(&mut self.recorder.terms, answer);
        self.recorder.conclude(&[answer]);
        let (book, names) = (self.book, &mut self.transcriber.names);
        let variables = self.transcriber.solved.and_then(|sort| book.variables_of(sort));
        Ok(self.recorder.terms.replace(answer, Role::Unknown, |terms, unknown| {
            terms.variable_for(unknown, &VARIABLE, &names.next(book, search.store, variables))
        }))
    }

    /// The answers of a goal as one term.
    pub fn answer(&mut self, store: &Store<'_>, answers: &[Phrase]) -> Term {
        match answers.iter().map(|&answer| self.term(store, answer)).collect::<Vec<_>>()[..] {
            [only] => only,
            ref several => self.recorder.terms.make(&ANSWERS, several),
        }
    }

    /// The open rule emits the constraint of the side condition `condition`.
    pub(super) fn emit(&mut self, condition: Term) {
        let constraint = self.recorder.terms.arguments(condition)[0];
        self.recorder.emit(constraint);
        self.emitted.push((constraint, self.recorder.span()));
    }

    /// The open rule, which concludes `judgment`, has made the solver's newest unknowns.
    pub(super) fn note_unknowns(&mut self, store: &Store<'_>, judgment: Phrase) {
        for unknown in std::mem::take(&mut self.transcriber.made) {
            let subject = self.subject(store, judgment);
            self.recorder.fresh(unknown, subject);
        }
    }

    fn subject(&mut self, store: &Store<'_>, judgment: Phrase) -> Term {
        let place = store.production(judgment).and_then(|id| self.book.notation.subject(id));
        self.term(store, store.part(judgment, &[place.unwrap_or(0)]))
    }
}
