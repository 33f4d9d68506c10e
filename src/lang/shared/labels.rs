//! Telling apart types that are declared under one name: the second `t` is shown as `t/2`.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::TYPE_NAME;
use crate::derivation::{Role, Term, Terms};
use crate::solve::Conflict;

/// How often each name has been declared.
#[derive(Clone, Default)]
pub struct Labels(FxHashMap<Term, usize>);

impl Labels {
    /// The label of a new type called `name`.
    pub fn declare(&mut self, terms: &mut Terms, name: Term) -> Term {
        match *self.0.entry(name).and_modify(|count| *count += 1).or_insert(1) {
            1 => terms.restyled(name, &TYPE_NAME),
            count => terms.text(&TYPE_NAME, &format!("{}/{count}", terms.text_of(name))),
        }
    }
}

/// For each name such as `t/2` in the two types of a conflict, a note on what it means.
pub fn namesakes(terms: &Terms, conflict: &Conflict) -> Vec<String> {
    let (mut labels, mut seen) = (IndexSet::<Term>::new(), FxHashSet::default());
    let mut waiting = vec![conflict.constraint];
    while let Some(term) = waiting.pop() {
        let term = conflict.substitution.head(terms, term);
        if terms.role(term) == Role::Label {
            labels.insert(term);
        } else if seen.insert(term) {
            waiting.extend(terms.arguments(term));
        }
    }
    let note = |label: Term| {
        let (name, count) = terms.text_of(label).split_once('/')?;
        Some(format!(
            "each `type` declaration makes a new type; `{name}/{count}` is number {count} of those called `{name}`"
        ))
    };
    labels.into_iter().filter_map(note).take(3).collect()
}

/// `ty` as an answer: `t/2` is plain `t` unless another `t` stands beside it.
pub fn plainly_named(terms: &mut Terms, ty: Term) -> Term {
    let base = |terms: &Terms, label: Term| terms.text_of(label).split('/').next().unwrap_or_default().to_owned();
    let labels = terms.find(ty, Role::Label);
    if !labels.iter().any(|&label| terms.text_of(label).contains('/')) {
        return ty;
    }
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    for label in labels {
        *uses.entry(base(terms, label)).or_default() += 1;
    }
    terms.replace(ty, Role::Label, |terms, label| {
        let base = base(terms, label);
        if uses.get(&base) == Some(&1) { terms.text(&TYPE_NAME, &base) } else { label }
    })
}
