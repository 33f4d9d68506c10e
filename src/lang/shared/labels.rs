//! Telling apart types that are declared under one name: the second `t` is shown as `t/2`.

use rustc_hash::FxHashMap;

use super::notation::TYPE_NAME;
use crate::derivation::{Role, Term, Terms};

/// How often each name has been declared.
#[derive(Default)]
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
