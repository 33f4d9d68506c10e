//! What is added to a type error once the run has ended: its chain, its suspect, and a hint if it is a classic slip.
//!
//! The last two come from trials: runs of the same checker on the program with one thing changed.

mod arity;
mod slips;
mod suspect;

use std::cell::{Cell, RefCell};

use super::{Job, Language};
use crate::derivation::{Recorder, Recording, Terms};
use crate::solve::{Trial, why};
use crate::source::{Cause, Span};

/// The trials for one error stop once they have made this many terms, or done as much other work.
const BUDGET: u64 = if cfg!(target_family = "wasm") { 1_000_000 } else { 3_000_000 };

impl Language {
    pub(super) fn diagnose(&self, recording: &mut Recording, assumptions: &[String]) {
        let (chain, Some(error)) = (why::of_failure(recording), recording.diagnostics.last()) else { return };
        let left = BUDGET.saturating_sub(recording.terms.count() as u64);
        let bench = Bench { language: self, recording, assumptions, left: Cell::new(left) };
        let missing_rec = if error.cause == Cause::UnknownName { slips::missing_rec(&bench, error.span) } else { None };
        let mut found = suspect::find(&bench, &chain);
        if let Some(error) = recording.diagnostics.last_mut() {
            error.notes.splice(..0, missing_rec.or(found.as_mut().and_then(|found| found.hint.take())));
            found.into_iter().for_each(|found| error.suspect(found.span, found.sentence));
            if !chain.links.is_empty() {
                (error.unknowns, error.chain) = (chain.letters.named(), chain.links);
            }
        }
    }
}

/// Runs trials on the program of a recording.
struct Bench<'b> {
    language: &'b Language,
    recording: &'b Recording,
    assumptions: &'b [String],
    left: Cell<u64>,
}

struct Outcome {
    trial: Trial,
    terms: Terms,
    /// Where an error that is no conflict ended the run.
    stopped: Option<Span>,
}

impl Bench<'_> {
    /// Nothing once the budget is spent, or if the language takes no trials.
    fn run(&self, text: &str, trial: Trial) -> Option<Outcome> {
        self.left.set(self.left.get().checked_sub(text.len() as u64)?);
        let (mut recorder, trial) = (Recorder::for_source(text.len()), RefCell::new(trial));
        let (source, assumptions) = (&self.recording.source, self.assumptions);
        let job = Job { text, source, assumptions, fuel: None, elaborate: false, trial: Some(&trial) };
        let stopped = self.language.check.run(&mut recorder, job).err().map(|stop| match stop {
            super::CheckError::Program(error) | super::CheckError::Assumption(_, error) => error.span,
        });
        self.left.set(self.left.get().saturating_sub(recorder.terms.count() as u64 + recorder.terms.work() / 4));
        let trial = trial.into_inner();
        trial.wanted.is_some().then_some(Outcome { trial, terms: recorder.terms, stopped })
    }
}
