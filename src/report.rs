//! The public face of the library.

use std::fmt;

use crate::derivation::{Recording, audit};
use crate::lang::{Registry, Task};
use crate::render::{self, plain};
use crate::source::{Source, Verdict};
use crate::view::{Options, Scene};

/// Checks `program`, which is written in the language called `language`, such as `"picoml"`.
///
/// A fault in the program is not an error: it is the report's [`Report::verdict`].
pub fn check(language: &str, program: &str) -> Result<Report, Error> {
    record(language, program, Task::Check)
}

/// Checks `program` and evaluates it, with at most `fuel` rule applications.
pub fn run(language: &str, program: &str, fuel: u64) -> Result<Report, Error> {
    record(language, program, Task::Evaluate { fuel })
}

fn record(language: &str, program: &str, task: Task) -> Result<Report, Error> {
    let recording = Registry::standard()
        .named(language)
        .and_then(|language| language.record(Source::new("program", program), task, &[]));
    recording.map(Report).map_err(Error)
}

/// The result of checking or running a program, with the record of how it came about.
pub struct Report(Recording);

impl Report {
    /// How it ended.
    pub fn verdict(&self) -> Verdict {
        self.0.verdict()
    }

    /// The type of the last statement or the main expression, in the language's own syntax.
    pub fn type_text(&self) -> Option<String> {
        self.0.answer.ty.map(|ty| plain(&self.0, ty))
    }

    /// The value of a program that was [`run`], in the language's own syntax.
    pub fn value_text(&self) -> Option<String> {
        self.0.answer.value.map(|value| plain(&self.0, value))
    }

    /// One sentence for each fault in the program.
    pub fn messages(&self) -> impl Iterator<Item = &str> {
        self.0.diagnostics.iter().map(|diagnostic| diagnostic.message.as_str())
    }

    /// The derivation and the unification trace as text, 80 columns wide.
    pub fn explain(&self) -> Result<String, Error> {
        let scene = Scene::new(&self.0, &Options::default());
        scene.and_then(|scene| render::text::explanation(&scene)).map_err(|refusal| Error(refusal.to_string()))
    }

    /// Compares the record with the language's rule book, and returns what does not agree.
    /// Anything it returns is a fault in whytype, not in the program.
    pub fn audit(&self) -> Vec<String> {
        audit(&self.0)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report").field("verdict", &self.verdict()).finish_non_exhaustive()
    }
}

/// A request that cannot be met, such as one for an unknown language.
#[derive(Clone, Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
