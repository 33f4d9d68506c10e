//! Why a lesson, or the course that it is in, could not be built, and what else its author should know.

use super::element::Form;
use super::paths::natural_order;
use crate::source::{Unreadable, Verdict};
use crate::view::Refusal;

pub struct Finding {
    pub message: String,
    /// How the example at fault ended, or that a limit was passed. None for a slip in the course, or for I/O.
    pub verdict: Option<Verdict>,
    /// The file, and the line or 0.
    place: (String, usize),
}

/// A build goes on after an error, so that it can report them all.
#[derive(Default)]
pub struct Findings {
    pub errors: Vec<Finding>,
    pub warnings: Vec<Finding>,
}

/// The findings about one file.
pub struct Reporter<'a> {
    pub file: &'a str,
    pub findings: &'a mut Findings,
}

impl Finding {
    pub fn new(message: String, verdict: Option<Verdict>) -> Self {
        Self { message, verdict, place: Default::default() }
    }

    pub fn unreadable(file: &str, why: &Unreadable) -> Self {
        let verdict = matches!(why, Unreadable::TooLarge).then_some(Verdict::Limit);
        Self { message: format!("cannot read {file}: {why}"), verdict, place: (file.to_owned(), 0) }
    }

    /// Puts the place of the error before its message.
    pub fn at(self, file: &str, line: usize) -> Self {
        Self { message: format!("{file}:{line}: {}", self.message), place: (file.to_owned(), line), ..self }
    }

    pub fn in_file(self, file: &str) -> Self {
        Self { message: format!("{file}: {}", self.message), place: (file.to_owned(), 0), ..self }
    }
}

impl Findings {
    pub fn about<'a>(&'a mut self, file: &'a str) -> Reporter<'a> {
        Reporter { file, findings: self }
    }

    pub fn append(&mut self, other: Self) {
        self.errors.extend(other.errors);
        self.warnings.extend(other.warnings);
    }

    /// What `result` holds, unless that is an error.
    pub fn keep<T>(&mut self, result: Result<T, impl Into<Finding>>) -> Option<T> {
        result.map_err(|error| self.errors.push(error.into())).ok()
    }
}

/// The messages, each once, in the order of the course.
pub fn messages(found: &[Finding]) -> Vec<&str> {
    let mut sorted: Vec<&Finding> = found.iter().collect();
    sorted.sort_by_cached_key(|error| (natural_order(&error.place.0), error.place.1));
    sorted.into_iter().map(|error| error.message.as_str()).collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

impl Reporter<'_> {
    pub fn error(&mut self, line: usize, error: impl Into<Finding>) {
        self.findings.errors.push(error.into().at(self.file, line));
    }

    pub fn broken_link(&mut self, line: usize, form: Form, why: String) {
        if form == Form::Tag { self.warn(line, why) } else { self.error(line, why) }
    }

    pub fn warn(&mut self, line: usize, warning: impl Into<Finding>) {
        self.findings.warnings.push(warning.into().at(self.file, line));
    }
}

impl From<String> for Finding {
    fn from(message: String) -> Self {
        Self::new(message, None)
    }
}

impl From<&str> for Finding {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

impl From<Refusal> for Finding {
    fn from(refusal: Refusal) -> Self {
        Self::new(refusal.to_string(), matches!(refusal, Refusal::TooLarge).then_some(Verdict::Limit))
    }
}
