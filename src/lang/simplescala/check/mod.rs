//! The checker. Each rule and helper of `rules/simplescala.md` is one function, with its premises in
//! the published order, so that placeholders get the numbers that they get by hand.
//!
//! The rules hand a state from each premise to the next. Here that is the field `state`.

mod declaration;
mod expression;
mod matching;
mod unify;
mod written;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::notation::*;
use super::syntax::{Algebraic, Program};
use crate::derivation::{Context, Recorder, Role, Substitution, Term, Terms};
use crate::solve::{OccursCheck, Trial};

/// `ς`: the constraint store, and the number of the next placeholder.
struct State {
    term: Term,
    store: Substitution,
    occurs: OccursCheck,
    placeholders: u32,
}

/// The type variables of a `def` or a constructor, and the types that it takes and gives.
#[derive(Clone)]
struct Signature {
    variables: Vec<Term>,
    parameter: Term,
    result: Term,
}

pub struct Checker<'r, 'a> {
    recorder: &'r mut Recorder,
    state: State,
    /// `tdefs`, `cdefs` and `fdefs`. If a name is declared twice, `types` has the first.
    types: FxHashMap<Term, Algebraic<'a>>,
    constructors: FxHashMap<Term, (Algebraic<'a>, Signature)>,
    functions: FxHashMap<Term, Signature>,
    /// If there is one, its solver takes the place of `unify`.
    trial: Option<&'r RefCell<Trial>>,
}

impl State {
    fn new(terms: &mut Terms) -> Self {
        let term = terms.make(&INITIAL_STATE, &[]);
        Self { term, store: Substitution::default(), occurs: OccursCheck::default(), placeholders: 0 }
    }
}

impl<'r, 'a> Checker<'r, 'a> {
    pub fn new(recorder: &'r mut Recorder, program: &Program<'a>, trial: Option<&'r RefCell<Trial>>) -> Self {
        trial.inspect(|trial| trial.borrow_mut().begin(&mut recorder.terms, &PLACEHOLDER, &FUNCTION));
        let types = program.types.iter().rev().map(|declared| (declared.kind.name.term, declared.kind)).collect();
        Self { types, trial, ..Self::without_declarations(recorder) }
    }

    pub fn without_declarations(recorder: &'r mut Recorder) -> Self {
        let state = State::new(&mut recorder.terms);
        Self {
            recorder,
            state,
            types: FxHashMap::default(),
            constructors: FxHashMap::default(),
            functions: FxHashMap::default(),
            trial: None,
        }
    }

    pub fn terms(&self) -> &Terms {
        &self.recorder.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.recorder.terms
    }

    fn base(&mut self, name: &str) -> Term {
        base_type(self.terms_mut(), name)
    }

    fn extend(&mut self, context: &Context, pairs: &[(Term, Term)]) -> Context {
        let bindings = bindings(self.terms_mut(), &HAS_TYPE, pairs);
        context.extend(self.terms_mut(), &CONTEXT, bindings)
    }

    /// Moves on to the state that has `additions` too.
    fn advance(&mut self, additions: &[Term]) {
        if !additions.is_empty() {
            let (terms, before) = (&mut self.recorder.terms, self.state.term);
            let additions = terms.make(&BINDINGS, additions);
            self.state.term = terms.make(&STATE, &[before, additions]);
        }
    }

    /// `typeListTemplate`: the next placeholders, one for each of `subjects`.
    fn placeholders(&mut self, subjects: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let next = |subject: Term| {
            let placeholder = self.recorder.terms.unknown(&PLACEHOLDER, self.state.placeholders, None);
            self.state.placeholders += 1;
            self.recorder.fresh(placeholder, subject);
            placeholder
        };
        let made: Vec<Term> = subjects.into_iter().map(next).collect();
        let additions: Vec<Term> =
            made.iter().map(|&placeholder| self.terms_mut().make(&NEW, &[placeholder])).collect();
        self.advance(&additions);
        made
    }

    fn fresh_placeholder(&mut self, subject: Term) -> Term {
        let before = self.state.term;
        let placeholder = self.placeholders([subject])[0];
        self.recorder.condition(&FRESH_PLACEHOLDER, &[placeholder, self.state.term, before]);
        placeholder
    }

    /// `freshen`: `types` with a new placeholder for each of `variables`, all made for `subject`.
    fn freshen(&mut self, variables: &[Term], types: &[Term], subject: Term) -> Vec<Term> {
        let placeholders = self.placeholders(variables.iter().map(|_| subject));
        let mapping: FxHashMap<Term, Term> = variables.iter().copied().zip(placeholders).collect();
        let fresh = |&ty: &Term| {
            self.terms_mut().replace(ty, Role::Quantified, |_, variable| *mapping.get(&variable).unwrap_or(&variable))
        };
        types.iter().map(fresh).collect()
    }
}
