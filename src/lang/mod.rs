//! The languages. Each is a parser and a checker that records, and knows no output format.

mod diagnose;
mod flang;
mod listing;
mod ocaml;
mod picoml;
pub mod registry;
mod rulebook;
mod sail;
mod shared;
mod simplescala;
mod v;

use std::cell::RefCell;
use std::sync::Arc;

pub use self::registry::Registry;
pub use self::rulebook::grade;
use crate::derivation::{Calculus, Recorder, Recording};
use crate::solve::Trial;
use crate::source::limits::SOURCE_BYTES;
use crate::source::{Checked, Diagnostic, Limit, Source, Span, Verdict};

/// A copy shares its calculus and its checker with the original.
#[derive(Clone)]
pub struct Language {
    pub calculus: Arc<Calculus>,
    /// Without its dot.
    pub extension: String,
    check: Check,
    /// Whether the specification defines evaluation.
    evaluates: bool,
    /// Solves a list of type equations.
    unify: Option<fn(&mut Recorder, &str) -> Checked<()>>,
}

/// Checks a program, and evaluates it too if the job has fuel.
#[derive(Clone)]
enum Check {
    BuiltIn(fn(&mut Recorder, Job<'_>) -> Result<(), CheckError>),
    Book(Arc<rulebook::RuleBook>),
}

impl Check {
    fn run(&self, recorder: &mut Recorder, job: Job<'_>) -> Result<(), CheckError> {
        match self {
            Self::BuiltIn(check) => check(recorder, job),
            Self::Book(book) => book.check(recorder, job),
        }
    }
}

/// What to record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Check,
    /// Check, and export the typed syntax tree.
    Elaborate,
    /// Check, then evaluate with at most this many rule applications.
    Evaluate {
        fuel: u64,
    },
    /// Read the source as type equations, and solve them.
    Unify,
    /// Read the source as a derivation, and mark its steps.
    Grade(grade::Hints),
}

/// What a language's checker is given.
#[derive(Clone, Copy)]
struct Job<'a> {
    text: &'a str,
    /// Says which file each part of `text` is from.
    source: &'a Source,
    /// Declarations such as `f : int -> int`, to start from.
    assumptions: &'a [String],
    fuel: Option<u64>,
    /// Whether the typed syntax tree is wanted.
    elaborate: bool,
    /// Set if the run only asks what a change to the program would do.
    trial: Option<&'a RefCell<Trial>>,
}

impl Job<'_> {
    /// Adds each assumption in turn to `context`.
    fn assume<C>(&self, context: C, mut add: impl FnMut(C, &str) -> Checked<C>) -> Result<C, CheckError> {
        let mut assumptions = self.assumptions.iter().enumerate();
        assumptions.try_fold(context, |context, (index, text)| {
            add(context, text).map_err(|error| CheckError::Assumption(index, error))
        })
    }
}

/// Why a checker did not get to the end.
enum CheckError {
    Program(Box<Diagnostic>),
    /// The error is in the assumption with this index, and so is its span.
    Assumption(usize, Box<Diagnostic>),
}

impl From<Box<Diagnostic>> for CheckError {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        Self::Program(diagnostic)
    }
}

impl Language {
    /// Runs the checker. An error in the program is part of the recording; `Err` is for a
    /// request that makes no sense.
    pub fn record(&self, source: Source, task: Task, assumptions: &[String]) -> Result<Recording, String> {
        let title = &self.calculus.title;
        // A book has its own grammar of contexts.
        let assumptions = &match self.check {
            Check::BuiltIn(_) => assumptions.iter().flat_map(|context| listing::assumptions(context)).collect(),
            Check::Book(_) => assumptions.to_vec(),
        };
        let (mut recorder, text) = (Recorder::for_source(source.text().len()), source.text());
        let job =
            Job { text, source: &source, assumptions, fuel: None, elaborate: task == Task::Elaborate, trial: None };
        let outcome = match (task, self.unify) {
            (Task::Evaluate { .. }, _) if !self.evaluates => {
                return Err(format!(
                    "the specification of {title} has no evaluation rules, so its programs cannot be run"
                ));
            }
            (Task::Evaluate { .. }, _) if matches!(&self.check, Check::Book(book) if !book.runs(text)) => {
                return Err(format!("the book for {title} has no `run` goal, so its programs cannot be run"));
            }
            (Task::Unify, None) => return Err(format!("{title} has no unification, so `--unify` does not apply")),
            _ if text.len() > SOURCE_BYTES => return Ok(self.too_large(source.name().to_owned())),
            (Task::Grade(hints), _) => return Ok(self.grader(None, hints)?.record(source)),
            (Task::Unify, Some(unify)) => match unify(&mut recorder, text) {
                Err(error) if error.verdict == Verdict::SyntaxError => unify(&mut recorder, &listing::equations(text)),
                outcome => outcome,
            }
            .map_err(CheckError::from),
            (Task::Check | Task::Elaborate, _) => self.check.run(&mut recorder, job),
            (Task::Evaluate { fuel }, _) => self.check.run(&mut recorder, Job { fuel: Some(fuel), ..job }),
        };
        let outcome = match outcome {
            Ok(()) => Ok(()),
            Err(CheckError::Program(diagnostic)) => Err(diagnostic),
            Err(CheckError::Assumption(index, error)) => {
                return Err(format!("cannot assume `{}`: {}", assumptions[index], error.message));
            }
        };
        let mut recording = recorder.finish(outcome, self.calculus.clone(), source);
        self.diagnose(&mut recording, assumptions);
        if task == Task::Elaborate && recording.diagnostics.is_empty() && recording.answer.syntax.is_none() {
            return Err(format!("the specification of {title} has no typed syntax tree, so `--ast` does not apply"));
        }
        Ok(recording)
    }

    /// Whether it has typing rules. A book that has none is run when it is asked to check.
    pub fn checks(&self) -> bool {
        match &self.check {
            Check::BuiltIn(_) => true,
            Check::Book(book) => book.checks(),
        }
    }

    /// The recording for a file that is too large to be read at all.
    pub fn too_large(&self, name: String) -> Recording {
        Recorder::default().finish(
            Err(Limit::SourceBytes.at(Span::default())),
            self.calculus.clone(),
            Source::new(name, ""),
        )
    }
}

/// "1 argument", "2 arguments".
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The first item whose key an earlier item has too, and that earlier item.
fn repeated<T: Copy, K: std::hash::Hash + Eq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(T) -> K,
) -> Option<(T, T)> {
    let mut seen = rustc_hash::FxHashMap::default();
    items.into_iter().find_map(|item| seen.insert(key(item), item).map(|earlier| (item, earlier)))
}
