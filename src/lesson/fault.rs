//! Why a lesson, or the course that it is in, could not be built.

use crate::disk::Unreadable;
use crate::source::Verdict;
use crate::view::Refusal;

pub struct Fault {
    pub message: String,
    /// How the example at fault ended, or that a limit was passed. None for a slip in the course, or for I/O.
    pub verdict: Option<Verdict>,
}

impl Fault {
    pub fn unreadable(file: &str, why: &Unreadable) -> Self {
        let verdict = matches!(why, Unreadable::TooLarge).then_some(Verdict::Limit);
        Self { message: format!("cannot read {file}: {why}"), verdict }
    }

    /// Puts the place of the fault before its message.
    pub fn at(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self { message, verdict: None }
    }
}

impl From<&str> for Fault {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

impl From<Refusal> for Fault {
    fn from(refusal: Refusal) -> Self {
        Self { verdict: matches!(refusal, Refusal::TooLarge).then_some(Verdict::Limit), message: refusal.to_string() }
    }
}
