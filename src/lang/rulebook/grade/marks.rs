//! What grading gives: a mark for each step, a verdict and a score.

use serde::{Deserialize, Serialize};

use crate::source::{self, Diagnostic, Source};

/// How much is said of a wrong step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Hints {
    /// Only that it is wrong
    #[cfg_attr(feature = "cli", value(alias = "none"))]
    Marks,
    /// Which part is wrong and why, but not what to write
    Reason,
    /// Also what the rule needs there, and the right judgment
    #[default]
    Answer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Right,
    Wrong,
    Open,
}

/// The kinds of wrong step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Slip {
    OtherGoal,
    UnknownRule,
    OtherRule,
    SwappedPremises,
    MissingPremise,
    ExtraPremise,
    MissingBinding,
    ExtraBinding,
    MisorderedContext,
    ShadowedBinding,
    Arithmetic,
    Generalization,
    Instance,
    NotFresh,
    Capture,
    SideCondition,
    Mismatch,
}

pub struct Mark {
    /// That of the rule's name, or of the `?`.
    pub line: usize,
    /// As written. An open goal has none.
    pub rule: Option<String>,
    pub status: Status,
    /// Not told under [`Hints::Marks`].
    pub slip: Option<Slip>,
    /// For a step that is not right.
    pub remark: Option<Box<Diagnostic>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Correct,
    Wrong,
    Incomplete,
    SyntaxError,
    Limit,
    Unreadable,
}

/// One submission, graded.
pub struct Grade {
    pub source: Source,
    pub verdict: Verdict,
    /// From 0 to 1.
    pub score: f64,
    /// In the order of the text.
    pub marks: Vec<Mark>,
    /// Why there are no marks.
    pub error: Option<Box<Diagnostic>>,
}

impl Verdict {
    pub fn of(marks: &[Mark]) -> Self {
        let has = |status| marks.iter().any(|mark| mark.status == status);
        if has(Status::Wrong) {
            Self::Wrong
        } else if has(Status::Open) {
            Self::Incomplete
        } else {
            Self::Correct
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Wrong => "wrong",
            Self::Incomplete => "incomplete",
            Self::SyntaxError => "syntax-error",
            Self::Limit => "limit",
            Self::Unreadable => "unreadable",
        }
    }
}

impl Grade {
    /// For a text whose steps could not be judged.
    pub fn refused(source: Source, error: Box<Diagnostic>) -> Self {
        let verdict = if error.verdict == source::Verdict::Limit { Verdict::Limit } else { Verdict::SyntaxError };
        Self { source, verdict, score: 0.0, marks: Vec::new(), error: Some(error) }
    }

    pub fn with(&self, status: Status) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(move |mark| mark.status == status)
    }

    /// All that there is to tell the student, in the order of the text.
    pub fn remarks(&self) -> impl Iterator<Item = &Diagnostic> {
        self.error.as_deref().into_iter().chain(self.marks.iter().filter_map(|mark| mark.remark.as_deref()))
    }
}
