//! The limits on the size of an explanation.

use super::{END, Refusal, Scene};
use crate::source::limits::{EXPLAINED_STEPS, EXPLANATION, FORMULAS_HELD};

/// The bytes of formulas that an explanation may still have.
pub struct Budget(usize);

impl Budget {
    /// Refuses at once what can be seen to be too large, which laying it out would take long to show.
    pub fn new(scene: &Scene<'_>) -> Result<Self, Refusal> {
        let steps = || scene.tops.iter().flat_map(|&top| scene.visible_events(top)).count();
        if scene.timeline().len() > EXPLAINED_STEPS && steps() > EXPLAINED_STEPS {
            return Err(Refusal::TooLarge);
        } else if scene.options.full {
            write_in_full(scene)?;
        }
        Ok(Self(EXPLANATION))
    }

    /// For a format that holds all formulas at once, and not only those of one statement.
    pub fn holding_all(self) -> Self {
        Self(self.0.min(FORMULAS_HELD))
    }

    /// Pays for the formulas made since the last call. They are whole only if this succeeds.
    pub fn pay(&mut self, scene: &Scene<'_>) -> Result<(), Refusal> {
        self.0 = self.0.checked_sub(scene.settle()?).ok_or(Refusal::TooLarge)?;
        Ok(())
    }
}

/// Without elision a few steps can have huge formulas, so those are first made just to be counted.
fn write_in_full(scene: &Scene<'_>) -> Result<(), Refusal> {
    for (node, folded) in scene.tops.iter().flat_map(|&top| scene.visible(top)) {
        scene.judgment(node, folded, END);
    }
    scene.settle().map(drop)
}
