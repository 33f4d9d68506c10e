//! Type patterns, which give names to the numbers in a type: `let 'n = …` and `v as bits('len)`.

use super::Checker;
use super::context::{Env, stem};
use super::kinds::Kind;
use crate::derivation::{Role, Term};
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Pattern, Written};
use crate::lang::sail::types::{Shape, Variables, arguments, equation, is_existential, is_index, vector_parts};
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    pub(super) fn p_as_type(&mut self, env: &Env, inner: &'a Pattern<'a>, written: Written, ty: Term) -> Checked<Env> {
        self.recorder.rule("P-Type");
        let (mut env, mut waiting) = (self.bind(env, inner, ty)?, vec![(written.term, ty)]);
        while let Some((pattern, part)) = waiting.pop() {
            let mismatch = |this: &Self, why: &str| {
                let message =
                    format!("the type pattern `{}` does not match `{}`{why}", this.show(pattern), this.show(part));
                Diagnostic::type_error(written.span, message)
            };
            if self.terms().is(pattern, &TICKED) {
                let index = self
                    .only_index(part)
                    .ok_or_else(|| mismatch(self, ", which must have exactly one number to name"))?;
                env = self.name_index(&env, Written { term: pattern, ..written }, index);
            } else if self.text(pattern) != "_" {
                waiting.extend(self.corresponding(pattern, part).ok_or_else(|| mismatch(self, ""))?.into_iter().rev());
            }
        }
        Ok(env)
    }

    /// The arguments of the pattern `name(…)`, each with the argument of `ty` that it stands for.
    fn corresponding(&mut self, pattern: Term, ty: Term) -> Option<Vec<(Term, Term)>> {
        let [name, patterns] = self
            .terms()
            .split(pattern, &CALL)
            .filter(|_| !is_existential(self.terms(), ty) && !is_index(self.terms(), ty))?;
        let own = arguments(self.terms(), ty).to_vec();
        let parts = match (self.text(name), Shape::of(self.terms(), ty)?) {
            ("vector", _) => vector_parts(self.terms_mut(), ty)?.into(),
            ("int" | "atom", Shape::Number)
            | ("bool" | "atom_bool", Shape::Boolean)
            | ("bits" | "bitvector", Shape::Bits) => own,
            ("list", Shape::List) | ("register", Shape::Register) => own,
            (name, Shape::Named(declared)) if name == self.text(declared) => own,
            _ => return None,
        };
        let patterns = self.terms().arguments(patterns);
        (patterns.len() == parts.len()).then(|| patterns.iter().copied().zip(parts).collect())
    }

    /// The one numeric expression or constraint in `ty`.
    fn only_index(&self, ty: Term) -> Option<Term> {
        let (terms, mut found, mut waiting) = (self.terms(), None, vec![ty]);
        while let Some(part) = waiting.pop() {
            terms.charge(1);
            if !is_index(terms, part) {
                waiting.extend(arguments(terms, part).iter().filter(|_| !is_existential(terms, part)));
            } else if found.replace(part).is_some() {
                return None;
            }
        }
        found
    }

    /// Lets the source call `index` by `name`. That takes a new variable, unless `index` was named after it.
    fn name_index(&mut self, env: &Env, name: Written, index: Term) -> Env {
        let (text, mut env) = (stem(self.text(name.term)).to_owned(), env.clone());
        if self.terms().role(index) == Role::Quantified && stem(self.text(index)) == text {
            env.type_names.insert_mut(name.term, index);
            return env;
        }
        let variable = self.fresh(Kind::of(self.terms(), index).variable(), &text);
        env.type_names.insert_mut(name.term, variable);
        env.bound.insert_mut(variable);
        let fact = equation(self.terms_mut(), variable, index);
        self.assume(&env, fact, (name.span, "pattern"))
    }

    /// The names and type variables in a piece of syntax, from left to right.
    pub(super) fn names_in(&self, syntax: Term) -> Variables {
        let (terms, mut seen, mut waiting) = (self.terms(), Variables::default(), vec![syntax]);
        while let Some(part) = waiting.pop() {
            terms.charge(1);
            if seen.insert(part) {
                waiting.extend(terms.arguments(part).iter().rev());
            }
        }
        seen.retain(|&part| terms.is(part, &NAME) || terms.is(part, &TICKED));
        seen
    }

    /// The type variables that a written type mentions outside existentials, from left to right.
    pub(super) fn ticked_in(&self, written: Term) -> Variables {
        let (terms, mut found, mut waiting) = (self.terms(), Variables::default(), vec![written]);
        while let Some(part) = waiting.pop() {
            if terms.is(part, &TICKED) {
                found.insert(part);
            }
            waiting.extend(terms.arguments(part).iter().rev().filter(|_| !terms.is(part, &WRITTEN_EXISTS)));
        }
        found
    }
}
