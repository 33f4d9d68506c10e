//! The parts of a type, and the ways to them.

use crate::derivation::{Role, Term, Terms};

/// From a type to one of its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Turn {
    Part(usize),
    /// The type that an unknown requires under this label.
    Field(Term),
}

/// The first unknown on `path` through `ty` as it is written, and how many turns lead to it.
pub fn unknown_on(terms: &Terms, mut ty: Term, path: &[Turn]) -> Option<(Term, usize)> {
    for (taken, &turn) in path.iter().enumerate() {
        if terms.role(ty) == Role::Unknown {
            return Some((ty, taken));
        }
        ty = part_of(terms, ty, turn)?;
    }
    (terms.role(ty) == Role::Unknown).then_some((ty, path.len()))
}

pub fn part_of(terms: &Terms, ty: Term, turn: Turn) -> Option<Term> {
    parts_of(terms, ty).into_iter().find_map(|(own, part)| (own == turn).then_some(part))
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
