//! Which steps of a reduction sequence a view shows.

use std::str::FromStr;

use super::Options;
use crate::derivation::{NodeId, Recording};

/// A sequence of up to this many steps is shown whole.
const MOST: usize = 50;
/// Of a longer one, this many at its start and at its end.
const FIRST: usize = 30;
const LAST: usize = 10;

/// Some steps in a row, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steps {
    first: usize,
    last: usize,
}

impl Steps {
    pub const ALL: Self = Self { first: 1, last: usize::MAX };
}

impl FromStr for Steps {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        match (first.trim().parse(), last.trim().parse()) {
            (Ok(first), Ok(last)) if 0 < first && first <= last => Ok(Self { first, last }),
            _ => Err("write the number of a step, as in 3, or of the first and the last, as in 3-8"),
        }
    }
}

/// The derivations of the steps that `--step` asks for, if it is given.
pub(super) fn asked_for(recording: &Recording, options: &Options) -> Option<Result<Vec<NodeId>, String>> {
    let (Steps { first, last }, roots) = (options.step?, recording.derivation.roots());
    Some(match &recording.answer.reduction {
        // A program that was not run has an error, and that is what needs explaining.
        None if !recording.diagnostics.is_empty() => return None,
        None => {
            Err("there are no steps to choose from; they need --eval, and a language that runs in small steps".into())
        }
        Some(reduction) if first > roots.len() => {
            Err(format!("there is no step {first}; the program takes {}", reduction.steps()))
        }
        Some(_) => Ok(roots[first - 1..last.min(roots.len())].to_vec()),
    })
}

/// The derivations of the first and the last steps, if there are too many to read and the options choose none.
pub(super) fn abridged(recording: &Recording, options: &Options) -> Option<Vec<NodeId>> {
    let roots = recording.derivation.roots();
    let is_chosen = options.full || options.step.is_some() || options.at.is_some() || options.name.is_some();
    recording.answer.reduction.as_ref().filter(|_| !is_chosen)?;
    Some(if roots.len() <= MOST { roots.to_vec() } else { [&roots[..FIRST], &roots[roots.len() - LAST..]].concat() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_one_number_or_two_in_order() {
        assert_eq!("3".parse(), Ok(Steps { first: 3, last: 3 }));
        assert_eq!("3-8".parse(), Ok(Steps { first: 3, last: 8 }));
        for wrong in ["", "0", "8-3", "-3", "3-", "x"] {
            assert!(wrong.parse::<Steps>().is_err(), "{wrong}");
        }
    }
}
