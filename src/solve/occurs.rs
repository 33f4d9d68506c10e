//! The occurs check.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use crate::derivation::{Role, Substitution, Term, Terms};

/// An unknown can occur in a type only if some bound type, or that type itself, mentions it.
/// Most are bound before that happens, and then nothing has to be searched.
#[derive(Default)]
pub struct OccursCheck {
    mentioned: FixedBitSet,
    /// The same, so that clearing takes no longer than filling did.
    listed: Vec<Term>,
}

impl OccursCheck {
    /// Whether `unknown` occurs in `ty`, which is about to become part of the substitution.
    pub fn finds(&mut self, terms: &Terms, substitution: &Substitution, unknown: Term, ty: Term) -> bool {
        if !terms.contains(ty, Role::Unknown) {
            return false;
        }
        self.mentioned.grow(terms.count().next_power_of_two());
        let mut waiting = SmallVec::<[Term; 8]>::from_slice(&[ty]);
        while let Some(term) = waiting.pop() {
            if terms.contains(term, Role::Unknown) && !self.mentioned.put(term.index()) {
                self.listed.push(term);
                terms.arguments(term).iter().for_each(|&part| waiting.push(part));
            }
        }
        self.mentioned.contains(unknown.index()) && substitution.free(terms, [ty]).contains(&unknown)
    }

    /// For a new substitution.
    pub fn clear(&mut self) {
        self.listed.drain(..).for_each(|term| self.mentioned.remove(term.index()));
    }
}
