//! Names for the unknowns that the final substitution leaves.
//!
//! Those of the reported type or error have the names that they have there. All others of a statement get different ones,
//! and a scheme's variable is named like the unknown that it stands for. So `∀'a` never captures another `'a`.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Abridgement, Treatment};
use crate::derivation::{Change, NodeId, Role, Substitution, Term};

/// How an error calls the first unknown that it mentions.
const FIRST_LETTER: &str = "'a";

type Variables = SmallVec<[Term; 2]>;

pub(super) fn name_variables<'s>(
    abridgement: &Abridgement<'_>,
    statements: impl Iterator<Item = (NodeId, &'s Substitution)>,
) -> FxHashMap<Term, String> {
    let (recording, mut names) = (abridgement.recording, FxHashMap::default());
    let Some(first_name) = &recording.calculus.book().first_variable else { return names };
    let (terms, mut made_for) = (&recording.terms, FxHashMap::<Term, Variables>::default());
    for &(unknown, variable) in terms.generalized() {
        made_for.entry(unknown).or_default().push(variable);
    }
    for (root, solution) in statements {
        let error = recording.error_at(*recording.lifetime(root).end());
        let told = error.map_or(&[][..], |error| &error.unknowns);
        let letters = std::iter::successors(Some(FIRST_LETTER.to_owned()), |letter| Some(successor(letter)));
        let told: FxHashMap<&str, String> = told.iter().map(String::as_str).zip(letters).collect();
        let mut in_error = FxHashMap::<Term, &str>::default();
        // Each unknown that is left, with the variables of all that were made equal to it.
        let mut left = IndexMap::<Term, Variables>::new();
        for event in &recording.events[recording.lifetime(root)] {
            let Change::Fresh { unknown, .. } = event.change else { continue };
            let head = solution.head(terms, unknown);
            if terms.role(head) == Role::Unknown && abridgement.treatment(event.node) != Treatment::Hidden {
                in_error.extend(
                    terms.leaf(unknown).and_then(|name| told.get(&*name)).map(|letter| (head, letter.as_str())),
                );
                left.entry(head).or_default().extend(made_for.get(&unknown).into_iter().flatten().copied());
            }
        }
        let feet = abridgement.feet(root).into_iter().map(|foot| abridgement.node(foot).conclusion);
        let types = feet.flat_map(|judgment| terms.arguments(judgment).iter().copied());
        let reported = solution.free(terms, types.filter(|&ty| terms.role(ty) != Role::Constraints));
        left.sort_by_cached_key(|unknown, variables| {
            (
                !in_error.contains_key(unknown),
                !reported.contains(unknown),
                variables.is_empty(),
                variables.iter().min().copied(),
            )
        });
        // `latest` has, for each name that is wanted, the last one that was given in its place.
        let (mut taken, mut latest) = (FxHashSet::default(), FxHashMap::<&str, String>::default());
        for (unknown, variables) in left {
            let own = variables.iter().min().map(|&variable| terms.text_of(variable));
            let wanted = in_error.get(&unknown).copied().or(own).unwrap_or(if told.is_empty() {
                first_name
            } else {
                FIRST_LETTER
            });
            let name = latest.entry(wanted).or_insert_with(|| wanted.to_owned());
            while !taken.insert(name.clone()) {
                *name = successor(name);
            }
            names.extend(variables.into_iter().chain([unknown]).map(|term| (term, name.clone())));
        }
    }
    names
}

/// `'b` after `'a`, `'z1` after `'z`, and `X3` after `X2`.
fn successor(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if let Ok(number) = name[stem.len()..].parse::<u32>() {
        return format!("{stem}{}", number + 1);
    }
    match name.as_bytes() {
        [.., letter @ (b'a'..=b'y' | b'A'..=b'V')] => format!("{}{}", &name[..name.len() - 1], char::from(letter + 1)),
        _ => format!("{name}1"),
    }
}
