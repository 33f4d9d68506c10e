//! The view options, defined once for `explain`, `latex`, `step` and the fenced blocks of a lesson.

use crate::derivation::Recording;
use crate::lang::grade::Hints;
use crate::lang::{Language, Task};
use crate::render::html::Subject;
use crate::source::Verdict;
use crate::source::limits::FUEL;
use crate::view;

/// A page of a typing derivation offers the evaluation too, if it takes no more rule applications than this.
const OFFERED_FUEL: u64 = 300;
/// Nor does it offer that for a larger source than this, which would be checked and held twice.
const OFFERED_BYTES: usize = 1 << 16;

#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(next_help_heading = "View options"))]
pub struct Request {
    /// Show the evaluation derivation
    #[cfg_attr(feature = "cli", arg(long))]
    pub eval: bool,

    /// With --eval, allow this many rule applications [default: 1000000]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", requires = "eval"))]
    pub fuel: Option<u64>,

    /// Read the input as type equations, as in "{s = t, u = v}", and show only their solution
    #[cfg_attr(feature = "cli", arg(long, conflicts_with_all = ["eval", "assume", "at", "name"]))]
    pub unify: bool,

    /// Read the input as a derivation, as `grade` does, and show it with its wrong steps marked
    #[cfg_attr(feature = "cli", arg(long, conflicts_with_all = ["eval", "unify", "assume", "name"]))]
    pub derivation: bool,

    /// With --derivation, how much to say of a wrong step [default: answer]
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "LEVEL", requires = "derivation"))]
    pub hints: Option<Hints>,

    /// Start from this context, as in "f : int -> int" or "{n : int, b : bool}" (repeatable)
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME : TYPE"))]
    pub assume: Vec<String>,

    #[cfg_attr(feature = "cli", command(flatten))]
    pub view: view::Options,
}

impl Request {
    pub fn task(&self) -> Task {
        match (self.eval, self.unify) {
            (true, _) => Task::Evaluate { fuel: self.fuel.unwrap_or(FUEL) },
            (_, true) => Task::Unify,
            _ if self.derivation => Task::Grade(self.hints.unwrap_or_default()),
            _ => Task::Check,
        }
    }

    /// What the page for `recording` shows, which was made for this request: that, and for a well-typed
    /// program that can be run, the other of its typing and its evaluation.
    pub fn subject<'a>(&'a self, language: &Language, recording: &'a Recording) -> Subject<'a> {
        let stopped = matches!(recording.verdict(), Verdict::RunError | Verdict::Limit);
        let is_typed =
            !self.unify && !self.derivation && (recording.verdict() == Verdict::Ok || (self.eval && stopped));
        let task = if self.eval { Task::Check } else { Task::Evaluate { fuel: OFFERED_FUEL } };
        // What is only assumed has no value.
        let is_offered =
            is_typed && language.checks() && self.assume.is_empty() && recording.source.text().len() <= OFFERED_BYTES;
        let counterpart = if is_offered { language.record(recording.source.clone(), task, &[]).ok() } else { None };
        Subject { recording, options: &self.view, evaluation: self.eval && is_typed, counterpart }
    }
}
