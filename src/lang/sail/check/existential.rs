//! Existential types: opening one (`Γ ◁ T` and `Base(T)`), and closing a type over what was opened.

use super::Checker;
use super::context::{Env, Origin};
use super::simplify::simplify_exist;
use crate::derivation::{Form, Term, Terms};
use crate::lang::sail::notation::*;
use crate::lang::sail::types::{Mapping, Variables, exists, free_variables, is_existential, substitute};
use crate::solve::arith::{Op, SET, joined};
use crate::source::{Checked, deep};

/// The new type variables of some existentials, and what is known about them.
#[derive(Clone, Default)]
pub struct Opened {
    pub variables: Variables,
    pub facts: Vec<Term>,
}

impl Opened {
    pub fn add(&mut self, other: Self) {
        self.variables.extend(other.variables);
        self.facts.extend(other.facts);
    }
}

impl Checker<'_, '_> {
    /// `Base(ty)`. The variable of a number or a boolean is called after `name`, and so is that of
    /// any other type if `name` is a type variable.
    pub(super) fn base(&mut self, mut ty: Term, name: Option<&str>, opened: &mut Opened) -> Term {
        let mut renamed = Mapping::default();
        while let Some([binders, constraint, body]) = self.terms().split(ty, &EXISTS) {
            let bound = self.terms().arguments(binders).to_vec();
            let is_the_value = [&INT_OF, &BOOL_OF].iter().any(|form| self.terms().is(body, form));
            let name =
                name.filter(|name| (is_the_value || name.starts_with('\'')) && self.terms().arguments(body) == bound);
            self.terms().charge(200 * bound.len() as u64);
            for old in bound {
                let new =
                    if let Some(name) = name { self.fresh(self.terms().form(old), name) } else { self.fresh_like(old) };
                renamed.insert(old, new);
                opened.variables.insert(new);
            }
            opened.facts.push(substitute(self.terms_mut(), constraint, &renamed));
            ty = body;
        }
        ty = substitute(self.terms_mut(), ty, &renamed);
        if !is_existential(self.terms(), ty) {
            return ty;
        }
        let (op, usual, form) =
            if self.terms().is(ty, &BOOL) { (Op::Boolean, "p", &BOOL_OF) } else { (Op::Integer, "n", &INT_OF) };
        let variable = self.fresh(op.form(), name.unwrap_or(usual));
        opened.variables.insert(variable);
        opened.facts.push(membership(self.terms_mut(), variable, ty));
        self.make(form, &[variable])
    }

    /// As [`Checker::base`], also of the components of a tuple.
    pub(super) fn base_throughout(&mut self, ty: Term, name: Option<&str>, opened: &mut Opened) -> Checked<Term> {
        let ty = self.base(ty, name, opened);
        if !self.terms().is(ty, &PRODUCT) {
            return self.bounded(ty, self.recorder.span());
        }
        let parts = self.terms().arguments(ty).to_vec();
        let parts = parts.into_iter().map(|part| deep(|| self.base_throughout(part, None, opened)));
        let parts = parts.collect::<Checked<Vec<_>>>()?;
        Ok(self.make(&PRODUCT, &parts))
    }

    /// `env` with the variables and facts of `opened`.
    pub(super) fn with_opened(&mut self, env: &Env, opened: &Opened, origin: Origin) -> Env {
        let facts = joined(self.terms_mut(), Op::And, opened.facts.iter().copied());
        let mut env = self.assume(env, facts, origin);
        opened.variables.iter().for_each(|&variable| env.bound.insert_mut(variable));
        env
    }

    /// Records `Γ ◁ ty = (Γ′, base)` as a side condition of `form`, and gives `Γ′`.
    pub(super) fn record_opening(
        &mut self,
        form: &'static Form,
        env: &Env,
        [ty, base]: [Term; 2],
        opened: &Opened,
        origin: Origin,
    ) -> Env {
        let inner = self.with_opened(env, opened, origin);
        self.recorder.condition_at(origin.0, form, &[env.term, ty, inner.term, base]);
        inner
    }

    /// The type that says of a value what `ty` and `opened` say together.
    pub(super) fn close(&mut self, opened: &Opened, ty: Term) -> Term {
        if opened.variables.is_empty() || free_variables(self.terms(), ty).is_disjoint(&opened.variables) {
            return ty;
        }
        let mut opened = opened.clone();
        let body = self.base(ty, None, &mut opened);
        simplify_exist(self.terms_mut(), opened, body)
    }

    /// As [`Checker::close`], recorded as the side condition SimplifyExist.
    pub(super) fn record_closing(&mut self, opened: &Opened, ty: Term) -> Term {
        let closed = self.close(opened, ty);
        if closed == ty {
            self.recorder.condition(&SIMPLE_ALREADY, &[ty, ty]);
            return ty;
        }
        let (terms, variables) = (self.terms_mut(), Vec::from_iter(opened.variables.iter().copied()));
        let constraint = joined(terms, Op::And, opened.facts.iter().copied());
        let literal = exists(terms, &variables, constraint, ty);
        self.recorder.condition(&SIMPLIFIED, &[literal, closed]);
        closed
    }
}

/// The constraint that `number` belongs to `ty`, which is `int`, `nat`, a range or a set.
pub fn membership(terms: &mut Terms, number: Term, ty: Term) -> Term {
    if let Some([low, high]) = terms.split(ty, &RANGE) {
        Op::Between.build(terms, &[low, number, high])
    } else if terms.is(ty, &NAT) {
        let zero = terms.integer(0.into());
        Op::AtLeast.build(terms, &[number, zero])
    } else if terms.is(ty, &ONE_OF) {
        let members = terms.arguments(ty).to_vec();
        let set = terms.make(&SET, &members);
        Op::Member.build(terms, &[number, set])
    } else {
        Op::True.build(terms, &[])
    }
}
