//! The limits on the size of an explanation.

use super::{Refusal, Scene};
use crate::source::limits::{EXPLAINED_STEPS, EXPLANATION, FORMULAS_HELD, FULL_EXPLANATION};

/// The bytes of formulas that an explanation may still have.
pub struct Budget(usize);

impl Budget {
    /// Refuses at once a view with too many steps, rather than after laying out most of it.
    pub fn new(scene: &Scene<'_>) -> Result<Self, Refusal> {
        let is_folded = scene.options.depth.is_some();
        let of_top = |&top: &_| {
            if is_folded { scene.visible_events(top).count() } else { scene.recording.lifetime(top).count() }
        };
        let steps = || scene.tops.iter().map(of_top).sum::<usize>();
        if scene.timeline().len() > EXPLAINED_STEPS && steps() > EXPLAINED_STEPS {
            return Err(Refusal::TooLarge);
        }
        Ok(Self(if scene.options.full { FULL_EXPLANATION } else { EXPLANATION }))
    }

    /// For a format that holds all formulas at once, and not only those of one statement.
    pub fn holding_all(self) -> Self {
        Self(self.0.min(FORMULAS_HELD))
    }

    /// Pays for the formulas made since the last call, and gives their bytes. They are whole only if this succeeds.
    pub fn pay(&mut self, scene: &Scene<'_>) -> Result<usize, Refusal> {
        let bytes = scene.settle()?;
        self.0 = self.0.checked_sub(bytes).ok_or(Refusal::TooLarge)?;
        Ok(bytes)
    }
}
