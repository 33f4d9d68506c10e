//! The options that shape a view.

use super::{Blank, Steps};
use crate::derivation::Reading;
use crate::source::Position;

#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", group(id = "view"))]
pub struct Options {
    /// Show only the sub-derivation of the innermost expression at this place
    #[cfg_attr(feature = "cli", arg(long, value_name = "LINE:COL", conflicts_with = "name"))]
    pub at: Option<Position>,

    /// Show only the definition of this name
    #[cfg_attr(feature = "cli", arg(long))]
    pub name: Option<String>,

    /// Of a run in small steps, show only this step, or these, as in 3-8
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", conflicts_with_all = ["at", "name"]))]
    pub step: Option<Steps>,

    /// Fold the derivation below this many rules
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub depth: Option<usize>,

    /// Show the textbook tree: final types, and no constraints, states or solver
    #[cfg_attr(feature = "cli", arg(long))]
    pub solved: bool,

    /// Show every rule application as the specification writes it, with nothing named or left out
    #[cfg_attr(feature = "cli", arg(long))]
    pub full: bool,

    /// List where each unknown came from
    #[cfg_attr(feature = "cli", arg(long))]
    pub origins: bool,

    /// Leave these out, as in source,legend
    #[cfg_attr(feature = "cli", arg(long, value_name = "PARTS", value_enum, value_delimiter = ','))]
    pub omit: Vec<Portion>,

    /// Make an exercise, with gaps for these
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "WHAT"))]
    pub blank: Option<Blank>,

    /// Fill in the gaps of an exercise, in the same layout
    #[cfg_attr(feature = "cli", arg(long))]
    pub solution: bool,
}

/// What can be left out of an explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Portion {
    /// The listing of the program
    Source,
    /// The list of what had to be proved
    Obligations,
    /// The derivations
    #[cfg_attr(feature = "cli", value(alias = "tree"))]
    Trees,
    /// What the names of contexts, constraints and unknowns stand for
    Legend,
    /// Where each unknown came from, under --origins or --full
    Unknowns,
    /// The solver's steps
    Unification,
    /// The proofs of arithmetic; what they prove stays
    Proofs,
    /// The crosses, dashed bars and underlining that show a failure
    Marks,
    /// The type or the value, or the errors with their reasons
    Verdict,
}

impl Options {
    pub fn shows(&self, portion: Portion) -> bool {
        !self.omit.contains(&portion)
    }

    pub(super) fn reading(&self) -> Reading {
        match (self.full, self.solved) {
            (true, _) => Reading::Full,
            (_, true) => Reading::Textbook,
            _ => Reading::Inference,
        }
    }

    pub(super) fn shows_origins(&self) -> bool {
        (self.origins || self.full) && self.shows(Portion::Legend) && self.shows(Portion::Unknowns)
    }
}
