//! Recording what the search found: a derivation, or the attempt that got furthest.

mod constraints;
mod errors;
mod reduction;
mod transcriber;

use smallvec::SmallVec;

pub use self::constraints::SOLVER;
pub use self::transcriber::{Names, Transcriber, nth_name};
use super::RuleBook;
use super::grammar::Condition;
use super::phrase::{Phrase, Store};
use super::rules::PremiseKind;
use super::search::{Applied, Attempt, Obstacle, Place, Search, Uses};
use crate::derivation::{MISSING, Recorder, Term};
use crate::source::{Checked, Diagnostic, Span};

/// Of an attempt that went on until a limit, this many rule applications are shown.
const SHOWN_OF_ENDLESS: usize = 40;

/// Whether a side condition is recorded as true, false or neither.
pub enum Standing {
    Holds,
    Undecided,
    Fails(Box<Diagnostic>),
}

pub struct Writer<'w, 'g> {
    pub book: &'g RuleBook,
    pub recorder: &'w mut Recorder,
    pub transcriber: Transcriber<'g>,
    /// The span of a root that has none of its own.
    pub whole: Span,
    /// The constraints that were emitted, each with the place that it is about.
    emitted: Vec<(Term, Span)>,
}

/// A rule application that is being recorded.
struct Open {
    next: Place,
    applied: Applied,
}

impl<'w, 'g> Writer<'w, 'g> {
    pub fn new(book: &'g RuleBook, recorder: &'w mut Recorder, whole: Span) -> Self {
        Self { book, recorder, transcriber: Transcriber::new(book, Names::default()), whole, emitted: Vec::new() }
    }

    pub fn term(&mut self, store: &Store<'_>, phrase: Phrase) -> Term {
        self.transcriber.term(store, &mut self.recorder.terms, phrase)
    }

    /// Starts on `judgment`. Its premises follow, and then [`Writer::conclude`].
    pub fn enter(
        &mut self,
        store: &Store<'_>,
        judgment: Phrase,
        rule: Option<&'static str>,
        span: Span,
    ) -> Checked<()> {
        let Some(id) = store.production(judgment) else { return Ok(()) };
        let inputs = self.operands(store, judgment, false);
        self.recorder.enter(self.book.form(id), span, &inputs)?;
        rule.into_iter().for_each(|rule| self.recorder.rule(rule));
        Ok(())
    }

    pub fn conclude(&mut self, store: &Store<'_>, judgment: Phrase) {
        let outputs = self.operands(store, judgment, true);
        self.note_unknowns(store, judgment);
        self.recorder.conclude(&outputs);
    }

    /// Records a side condition of the open judgment.
    pub fn condition(&mut self, store: &Store<'_>, condition: Phrase, standing: Standing) -> Checked<Term> {
        let term = self.term(store, condition);
        let form = self.recorder.terms.form(term);
        let arguments = SmallVec::<[Term; 4]>::from_slice(self.recorder.terms.arguments(term));
        if let Standing::Holds = standing {
            self.recorder.condition(form, &arguments);
            return Ok(term);
        }
        let inputs = SmallVec::<[Term; 4]>::from_iter(self.recorder.terms.inputs(term));
        self.recorder.enter(form, self.recorder.span(), &inputs)?;
        match standing {
            Standing::Fails(error) => self.recorder.report(*error),
            _ => self.recorder.leave_undecided(),
        }
        let needed = self.needed(store, condition);
        self.recorder.conclude(&needed);
        Ok(term)
    }

    pub fn derivation(&mut self, search: &mut Search<'_, '_>, uses: Uses) -> Checked<()> {
        self.tree(search, uses, None).map(drop)
    }

    /// Records `attempt` as far as it got, with `error` at its obstacle.
    pub fn attempt(&mut self, search: &mut Search<'_, '_>, attempt: &Attempt, error: Box<Diagnostic>) -> Checked<()> {
        let errors = self.recorder.errors();
        let unfinished = match (attempt.reached, attempt.obstacle) {
            (None, Obstacle::Goal(goal)) => {
                self.underivable(search.store, goal, self.whole, &error).map(|()| vec![])?
            }
            _ => self.tree(search, attempt.uses, Some((attempt, &error)))?,
        };
        if self.recorder.errors() == errors {
            self.recorder.report(*error);
        }
        for (depth, Open { applied, .. }) in unfinished.iter().enumerate().rev() {
            // A table is filled with open outputs, so those of its attempt need not be the ones that were needed.
            let may_be_tabled = depth > 0 && unfinished[depth - 1].applied.has_rival;
            let needed = if may_be_tabled { vec![] } else { self.needed(search.store, applied.conclusion) };
            self.recorder.break_off(&needed);
        }
        Ok(())
    }

    /// Gives the applications that are still open where an attempt ends.
    fn tree(
        &mut self,
        search: &mut Search<'_, '_>,
        uses: Uses,
        failure: Option<(&Attempt, &Diagnostic)>,
    ) -> Checked<Vec<Open>> {
        let (book, mut applications, mut open) = (self.book, search.proof.applications(uses), Vec::<Open>::new());
        let is_endless = failure.is_some_and(|(attempt, _)| matches!(attempt.obstacle, Obstacle::Limit));
        let stop = failure.and_then(|(attempt, _)| attempt.reached);
        for _ in 0..if is_endless { SHOWN_OF_ENDLESS } else { usize::MAX } {
            let Some((step, applied)) = applications.next(&search.proof) else { break };
            let span = if open.is_empty() { self.whole } else { self.place(search.store, applied.conclusion) };
            self.enter(search.store, applied.conclusion, Some(book.rules[applied.rule as usize].name), span)?;
            open.push(Open { next: Place { step, premise: 0 }, applied });
            // Up to the next premise that needs a derivation.
            while let Some(Open { next, applied }) = open.last_mut() {
                if Some(*next) == stop {
                    return Ok(open);
                }
                let (place, applied) = (*next, *applied);
                next.premise += 1;
                match book.rules[applied.rule as usize].premises.get(place.premise as usize).map(|it| it.kind) {
                    Some(PremiseKind::Judgment) => {
                        if let Some((Attempt { obstacle: Obstacle::Goal(goal), .. }, error)) =
                            failure.filter(|_| Some(*next) == stop)
                        {
                            return self
                                .underivable(search.store, *goal, self.place(search.store, *goal), error)
                                .map(|()| open);
                        }
                        break;
                    }
                    Some(_) => self.side_condition(search, applied, place, failure)?,
                    None => {
                        self.conclude(search.store, applied.conclusion);
                        open.pop();
                    }
                }
            }
        }
        Ok(open)
    }

    fn side_condition(
        &mut self,
        search: &mut Search<'_, '_>,
        applied: Applied,
        place: Place,
        failure: Option<(&Attempt, &Diagnostic)>,
    ) -> Checked<()> {
        let rule = &self.book.rules[applied.rule as usize];
        let premise = &rule.premises[place.premise as usize];
        let standing = match failure {
            Some((Attempt { obstacle: Obstacle::Premise(at) | Obstacle::Undecided(at), .. }, error))
                if *at == place =>
            {
                Standing::Fails(Box::new(error.clone()))
            }
            Some((attempt, _)) if attempt.undecided.contains(&place) => Standing::Undecided,
            _ => Standing::Holds,
        };
        match (premise.kind, standing) {
            (PremiseKind::Condition(condition), standing) => {
                let phrase = search.store.fill(&premise.pattern, search.proof.values(applied, rule));
                let term = self.condition(search.store, phrase, standing)?;
                self.note_unknowns(search.store, applied.conclusion);
                if condition == Condition::Constraint {
                    self.emit(term);
                }
            }
            // A substitution is no node of its own: its result stands in a judgment.
            (_, Standing::Fails(error)) => self.recorder.report(*error),
            (_, Standing::Undecided) => self.recorder.leave_undecided(),
            (_, Standing::Holds) => {}
        }
        Ok(())
    }

    /// A judgment that no rule concludes, with the outputs that were needed.
    fn underivable(&mut self, store: &Store<'_>, goal: Phrase, span: Span, error: &Diagnostic) -> Checked<()> {
        self.enter(store, goal, None, span)?;
        self.recorder.report(error.clone());
        let needed = self.needed(store, goal);
        self.recorder.conclude(&needed);
        Ok(())
    }

    /// The outputs that a judgment without a derivation was to have. One of which nothing is known is missing.
    fn needed(&mut self, store: &Store<'_>, judgment: Phrase) -> Vec<Term> {
        let missing = self.recorder.terms.make(&MISSING, &[]);
        let outputs = self.operand_phrases(store, judgment, true);
        outputs.map(|output| if store.is_unknown(output) { missing } else { self.term(store, output) }).collect()
    }

    /// Where the phrase is that `judgment` is about, or else the one of the judgment below it.
    fn place(&self, store: &Store<'_>, judgment: Phrase) -> Span {
        self.book.span(store, judgment, self.recorder.span())
    }

    fn operand_phrases<'s>(
        &self,
        store: &'s Store<'_>,
        judgment: Phrase,
        outputs: bool,
    ) -> impl Iterator<Item = Phrase> + use<'s> {
        let wanted = store.production(judgment).map_or(0, |id| self.book.judgments[id].outputs);
        let operands = store.operands(judgment).iter().enumerate();
        operands.filter(move |(at, _)| (wanted >> at & 1 == 1) == outputs).map(|(_, &operand)| operand)
    }

    fn operands(&mut self, store: &Store<'_>, judgment: Phrase, outputs: bool) -> SmallVec<[Term; 4]> {
        self.operand_phrases(store, judgment, outputs).map(|operand| self.term(store, operand)).collect()
    }
}

impl RuleBook {
    /// Where the phrase is written that `judgment` is about, or else `below`, the place of the judgment that needs it.
    fn span(&self, store: &Store<'_>, judgment: Phrase, below: Span) -> Span {
        let written = |at: usize| store.span(store.follow(store.operand(judgment, at)));
        let subject = store.production(judgment).and_then(|id| self.notation.subject(id));
        // A type may have come from anywhere, so it counts only if it is written within the phrase below.
        let mut others = (0..store.operands(judgment).len()).filter_map(written).filter(|span| span.to(below) == below);
        subject.map_or_else(|| others.next(), written).unwrap_or(below)
    }
}
