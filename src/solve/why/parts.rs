//! The parts of a type, and the ways to them.

use crate::derivation::{Role, Term, Terms};

/// From a type to one of its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Part(usize),
    /// The type that an unknown requires under this label.
    Field(Term),
}

/// The parts of a type. Those of a record, and those that an unknown requires, go by label.
pub fn parts_of(terms: &Terms, ty: Term) -> Vec<(Turn, Term)> {
    let fields = match terms.role(ty) {
        Role::Record => Some(ty),
        Role::Unknown => terms.arguments(ty).first().copied(),
        _ => None,
    };
    match fields {
        Some(fields) => terms
            .arguments(fields)
            .iter()
            .filter_map(|&field| terms.pair(field))
            .map(|(label, ty)| (Turn::Field(label), ty))
            .collect(),
        None => terms
            .decompose(ty, ty)
            .into_iter()
            .flatten()
            .enumerate()
            .map(|(index, (part, _))| (Turn::Part(index), part))
            .collect(),
    }
}
