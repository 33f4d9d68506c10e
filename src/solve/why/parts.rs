//! The parts of a type, and the ways to them.

use crate::derivation::{Role, Term, Terms};

/// From a type to one of its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Selector {
    Part(usize),
    /// The type that an unknown requires under this label.
    Field(Term),
}

/// The first unknown on `path` through `ty` as it is written, and how many selectors lead to it.
pub fn unknown_on(terms: &Terms, mut ty: Term, path: &[Selector]) -> Option<(Term, usize)> {
    for (taken, &selector) in path.iter().enumerate() {
        if terms.role(ty) == Role::Unknown {
            return Some((ty, taken));
        }
        ty = part_of(terms, ty, selector)?;
    }
    (terms.role(ty) == Role::Unknown).then_some((ty, path.len()))
}

pub fn part_of(terms: &Terms, ty: Term, selector: Selector) -> Option<Term> {
    parts_of(terms, ty).into_iter().find_map(|(own, part)| (own == selector).then_some(part))
}

/// The parts of a type. Those of a record, and those that an unknown requires, go by label.
pub fn parts_of(terms: &Terms, ty: Term) -> Vec<(Selector, Term)> {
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
            .map(|(label, ty)| (Selector::Field(label), ty))
            .collect(),
        None => terms
            .decompose(ty, ty)
            .into_iter()
            .flatten()
            .enumerate()
            .map(|(index, (part, _))| (Selector::Part(index), part))
            .collect(),
    }
}
