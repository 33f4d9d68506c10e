//! The occurs check.

use rustc_hash::FxHashSet;

use crate::derivation::{Role, Substitution, Term, Terms};

/// An unknown can occur in a type only if some bound type, or that type itself, mentions it.
/// Most are bound before that happens, and then nothing has to be searched.
#[derive(Default)]
pub struct OccursCheck {
    mentioned: FxHashSet<Term>,
}

impl OccursCheck {
    /// Whether `unknown` occurs in `ty`, which is about to become part of the substitution.
    pub fn finds(&mut self, terms: &Terms, substitution: &Substitution, unknown: Term, ty: Term) -> bool {
        let mut waiting = smallvec::SmallVec::<[Term; 8]>::from_slice(&[ty]);
        while let Some(term) = waiting.pop() {
            if terms.contains(term, Role::Unknown) && self.mentioned.insert(term) {
                waiting.extend_from_slice(terms.arguments(term));
            }
        }
        terms.contains(ty, Role::Unknown)
            && self.mentioned.contains(&unknown)
            && substitution.free(terms, [ty]).contains(&unknown)
    }
}
