//! The view options, defined once for `explain`, `latex`, `step` and the fenced blocks of a lesson.

use crate::lang::Task;
use crate::source::limits::FUEL;
use crate::view;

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

    /// Read the input as type equations, separated by ';', and show only their solution
    #[cfg_attr(feature = "cli", arg(long, conflicts_with_all = ["eval", "assume", "at", "name"]))]
    pub unify: bool,

    /// Start from this context, as in 'f : int -> int' (repeatable)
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
            _ => Task::Check,
        }
    }
}
