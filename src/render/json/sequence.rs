//! A reduction sequence in the JSON export.

use serde::Serialize;

use crate::derivation::{Line, Names};
use crate::view::{Marked, Scene};

#[derive(Serialize)]
pub struct Reduction {
    arrow: &'static str,
    states: Vec<State>,
}

#[derive(Serialize)]
struct State {
    /// How many steps lead to it.
    index: usize,
    term: Line,
    /// The characters of `term` that the next step rewrites.
    redex: Option<[usize; 2]>,
    /// The rule that does so.
    rule: Option<&'static str>,
    /// The node that derives the next step, or that tries to.
    root: Option<usize>,
}

impl Reduction {
    /// With the states before and after the steps of `scene`.
    pub fn of(scene: &Scene<'_>) -> Option<Self> {
        let reduction = scene.reduction()?;
        let step = |top: Option<&_>| top.map_or(0, |&top| scene.step_of(top));
        let after_last = scene.tops.last().map_or(0, |&top| scene.step_of(top) + 1);
        let states = reduction.states.iter().enumerate().take(after_last + 1).skip(step(scene.tops.first()));
        let states = states.enumerate().map(|(place, (index, state))| {
            let (Marked { line, redex }, root) =
                (scene.marked(state, &Names::default()), scene.tops.get(place).copied());
            let characters = |bytes: usize| line.text()[..bytes].chars().count();
            let redex = (!redex.is_empty()).then(|| [redex.start, redex.end].map(characters));
            let rule = root.filter(|_| index < reduction.steps()).and_then(|root| scene.rule_at_redex(root));
            State { index, term: line, redex, rule, root: root.map(|root| root.index()) }
        });
        Some(Self { arrow: reduction.arrow, states: states.collect() })
    }
}
