//! Contexts and environments: a term to show, and an index to look names up in.

use super::index::Index;
use super::{Form, Term, Terms};

/// Cheap to clone and to extend. The index lives only as long as the checker needs it;
/// the recording keeps the term.
#[derive(Clone)]
pub struct Context {
    term: Term,
    index: Index,
}

impl Context {
    /// A context that binds nothing, written as `initial`.
    pub fn new(terms: &mut Terms, initial: &'static Form) -> Self {
        Self { term: terms.make(initial, &[]), index: Index::default() }
    }

    pub fn term(&self) -> Term {
        self.term
    }

    pub fn get(&self, name: Term) -> Option<Term> {
        self.index.get(name)
    }

    /// Everything that is in scope.
    pub fn names(&self) -> impl Iterator<Item = Term> {
        self.index.keys().into_iter()
    }

    /// Adds a binding that derivations do not show, such as a predefined name.
    pub fn bind_unseen(&mut self, name: Term, value: Term) {
        self.index = self.index.with([(name, value)]);
    }

    /// This context and `bindings`, a list of `[name, value]` terms. Later ones hide earlier ones.
    pub fn extend(&self, terms: &mut Terms, form: &'static Form, bindings: Term) -> Self {
        let term = terms.make(form, &[self.term, bindings]);
        self.index(terms, term, bindings)
    }

    /// As [`Context::extend`], for bindings that mention the new context itself.
    pub fn extend_recursively(
        &self,
        terms: &mut Terms,
        form: &'static Form,
        bindings: impl FnOnce(&mut Terms, Term) -> Term,
    ) -> Self {
        let term = terms.unique(form, &[self.term, self.term]);
        let bindings = bindings(terms, term);
        terms.tie(term, 1, bindings);
        self.index(terms, term, bindings)
    }

    fn index(&self, terms: &Terms, term: Term, bindings: Term) -> Self {
        let before = self.index.bytes();
        let index = self.index.with(terms.arguments(bindings).iter().filter_map(|&binding| terms.pair(binding)));
        // This keeps all versions of the index to 400 MB.
        terms.charge((index.bytes() - before) as u64 / 2);
        Self { term, index }
    }
}
