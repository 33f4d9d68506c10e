//! The case split at the heart of unification. Whatever unifies two types starts from it.

use smallvec::SmallVec;

use super::{Role, Term, Terms};

/// What it takes to make two types equal.
pub enum Case {
    /// The left one is an unknown, to be bound if the occurs check allows it.
    LeftUnknown,
    /// Only the right one is.
    RightUnknown,
    /// They are built in the same way, so these pairs of their parts must be equal.
    Alike(SmallVec<[(Term, Term); 4]>),
    Clash,
}

impl Case {
    /// Neither type may be an unknown that is already bound.
    pub fn of(terms: &Terms, left: Term, right: Term) -> Self {
        if terms.role(left) == Role::Unknown {
            Self::LeftUnknown
        } else if terms.role(right) == Role::Unknown {
            Self::RightUnknown
        } else {
            terms.decompose(left, right).map_or(Self::Clash, Self::Alike)
        }
    }
}
