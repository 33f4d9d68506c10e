//! How a command ends.

use super::messages::{complain, report};
use crate::derivation::Recording;
use crate::source::Verdict;
use crate::view::{Options, Refusal, Scene};

/// Of several statuses, the last in this order is the one reported.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine,
    ProgramError,
    Beyond,
    Usage,
}

/// Why a command could not do its work.
pub struct Abort {
    status: Status,
    message: String,
}

pub type Outcome = Result<Status, Abort>;

/// The status for a recording, after showing its diagnostics if that is wanted.
pub fn conclude(recording: &Recording, show_diagnostics: bool) -> Status {
    if show_diagnostics {
        recording
            .answer
            .warnings
            .iter()
            .chain(&recording.diagnostics)
            .for_each(|diagnostic| report(&recording.source, diagnostic));
    }
    match recording.verdict() {
        Verdict::Ok => Status::Fine,
        Verdict::Unsupported | Verdict::Limit => Status::Beyond,
        _ => Status::ProgramError,
    }
}

/// As [`conclude`]. Under `--name`, the errors in other definitions are only counted. They still set the status.
pub fn conclude_view(recording: &Recording, options: &Options) -> Status {
    if options.name.is_none() || recording.diagnostics.is_empty() {
        return conclude(recording, true);
    }
    let Ok(scene) = Scene::new(recording, options) else { return conclude(recording, true) };
    scene.errors().for_each(|error| report(&recording.source, error));
    match recording.diagnostics.len() - scene.errors().count() {
        0 => {}
        1 => complain("the program has an error elsewhere, which `whytype check` shows"),
        count => complain(&format!("the program has {count} errors elsewhere, which `whytype check` shows")),
    }
    conclude(recording, false)
}

impl Abort {
    pub fn announce(self) -> Status {
        complain(&self.message);
        self.status
    }
}

impl From<String> for Abort {
    fn from(message: String) -> Self {
        Self { status: Status::Usage, message }
    }
}

impl From<Refusal> for Abort {
    fn from(refusal: Refusal) -> Self {
        let status = if matches!(refusal, Refusal::TooLarge) { Status::Beyond } else { Status::Usage };
        Self { status, message: refusal.to_string() }
    }
}

impl From<crate::lesson::Finding> for Abort {
    fn from(error: crate::lesson::Finding) -> Self {
        let status = match error.verdict {
            None => Status::Usage,
            Some(Verdict::Unsupported | Verdict::Limit) => Status::Beyond,
            Some(_) => Status::ProgramError,
        };
        Self { status, message: error.message }
    }
}
