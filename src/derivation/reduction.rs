//! A run in small steps.

use super::Term;

/// The states that a program passes through, one more than it takes steps.
///
/// Root `k` of the derivation is the step from state `k` to the next. If the program is stuck or was cut short, one
/// more root is the attempt to leave the last state.
pub struct Reduction {
    /// The sign of a step, such as `⟶`.
    pub arrow: &'static str,
    pub states: Vec<State>,
}

pub struct State {
    /// All that a step rewrites: an expression, or a command with its store.
    pub term: Term,
    /// The positions of the arguments that lead from `term` to the part that the next step rewrites. The last state
    /// has none.
    pub redex: Option<Vec<u8>>,
}

impl Reduction {
    pub fn steps(&self) -> usize {
        self.states.len().saturating_sub(1)
    }
}
