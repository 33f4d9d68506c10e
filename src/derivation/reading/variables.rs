//! Names for the unknowns that the final substitution leaves.
//!
//! Those of the reported type or error have the names that they have there. All others of a statement get different ones,
//! and a scheme's variable is named like the unknown that it stands for. So `∀'a` never captures another `'a`.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Abridgement, Treatment};
use crate::derivation::{Change, FIRST_LETTER, NodeId, Role, Substitution, Term, variable_name};

type Variables = SmallVec<[Term; 2]>;

/// An unknown that is left, together with all that were made equal to it.
#[derive(Default)]
struct Leftover<'e> {
    /// Those that schemes and answers have for it.
    variables: Variables,
    /// What the error calls it.
    letter: Option<&'e String>,
}

impl Leftover<'_> {
    fn first(&self) -> Option<Term> {
        self.variables.iter().min().copied()
    }
}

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
        let letters = (0..).map(|index| variable_name(FIRST_LETTER, index));
        let told: FxHashMap<&str, String> =
            error.iter().flat_map(|error| &error.unknowns).map(String::as_str).zip(letters).collect();
        let mut left = IndexMap::<Term, Leftover<'_>>::new();
        for event in &recording.events[recording.lifetime(root)] {
            let Change::Fresh { unknown, .. } = event.change else { continue };
            let head = solution.head(terms, unknown);
            if terms.role(head) == Role::Unknown && abridgement.treatment(event.node) != Treatment::Hidden {
                let leftover = left.entry(head).or_default();
                leftover.variables.extend(made_for.get(&unknown).into_iter().flatten().copied());
                leftover.letter = leftover.letter.or(terms.leaf(unknown).and_then(|name| told.get(&*name)));
            }
        }
        let reported = reported(abridgement, root, solution);
        left.sort_by_cached_key(|unknown, leftover| {
            (leftover.letter.is_none(), !reported.contains(unknown), leftover.variables.is_empty(), leftover.first())
        });
        // In a language that does not write `'a`, an error calls the unknowns as the inference does.
        let keeps_names = error.is_some() && told.is_empty() && first_name != FIRST_LETTER;
        left.retain(|_, leftover| !(keeps_names && leftover.variables.is_empty()));
        let mut supply = Supply::default();
        for (unknown, leftover) in left {
            let own = leftover.letter.map(String::as_str).or(leftover.first().map(|variable| terms.text_of(variable)));
            let name = supply.take(own.unwrap_or(if told.is_empty() { first_name } else { FIRST_LETTER }));
            names.extend(leftover.variables.into_iter().chain([unknown]).map(|term| (term, name.clone())));
        }
    }
    names
}

/// The unknowns at the feet of the statement `root`.
fn reported(abridgement: &Abridgement<'_>, root: NodeId, solution: &Substitution) -> FxHashSet<Term> {
    let terms = &abridgement.recording.terms;
    let feet = abridgement.feet(root).into_iter().map(|foot| abridgement.node(foot).conclusion);
    let parts = feet.flat_map(|judgment| terms.arguments(judgment).iter().copied());
    solution.free(terms, parts.filter(|&part| terms.role(part) != Role::Constraints))
}

/// Gives each name once.
#[derive(Default)]
struct Supply<'n> {
    taken: FxHashSet<String>,
    /// For each name that was wanted, how many of the names from it onwards have been tried.
    tried: FxHashMap<&'n str, usize>,
}

impl<'n> Supply<'n> {
    fn take(&mut self, wanted: &'n str) -> String {
        let tried = self.tried.entry(wanted).or_default();
        loop {
            let name = variable_name(wanted, *tried);
            *tried += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
