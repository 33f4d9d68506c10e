//! From a recording to what a reader sees: which nodes, under which names, cut to which width.
//!
//! Every format gets the same view, and differs only in how it [`Measure`]s and draws it.
//! Nothing here knows a language.

mod budget;
mod emissions;
mod exercise;
mod layout;
mod legend;
mod listing;
mod moment;
pub mod obligations;
mod options;
mod outcome;
mod panes;
mod replay;
mod scene;
mod sections;
mod select;
mod sequence;
mod skips;
mod solving;
mod split;
mod steps;
mod threads;
mod timeline;

pub use budget::Budget;
pub use exercise::Blank;
pub use layout::{Entry, EntryKind, Measure, Setting, Tree};
pub use legend::{Cell, Definition, Legend, Mentions, flow};
pub use listing::{Class, Listing, Stretch};
pub use options::{Options, Portion};
pub use panes::List;
pub use replay::{Frame, History, Replay};
pub use scene::{END, Scene};
pub use sections::{Figure, Section, Sections};
pub use sequence::{Marked, Row as SequenceRow, Sequence};
pub use solving::{Row, Solving};
pub use split::{Part, part_name};
pub use steps::Steps;
pub use threads::{in_halves, map_in_halves};

use crate::derivation::{Line, Style};

/// Why there is no view.
#[derive(Debug)]
pub enum Refusal {
    /// The options select nothing. The text says why.
    Selection(String),
    /// It would be past its [`Budget`].
    TooLarge,
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Selection(why) => f.write_str(why),
            Self::TooLarge => f.write_str(&crate::source::Limit::Explanation.message()),
        }
    }
}

/// A diagnostic's text, with what it has in backticks as code.
pub fn message(text: &str) -> Line {
    let styles = [Style::Prose, Style::Code].into_iter().cycle();
    text.split('`').zip(styles).fold(Line::default(), |line, (part, style)| line.then(style, part))
}
