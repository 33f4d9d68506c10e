//! The pattern `m(p)`, which runs a mapping on the value and matches what comes out.

use std::rc::Rc;

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::errors::{is_type_error, led_by};
use super::signature::Signature;
use crate::derivation::Term;
use crate::lang::sail::syntax::{Name, Pattern};
use crate::lang::sail::types::{clash, has_unknowns, substitute, vector_parts};
use crate::lang::sail::unify::{Effort, unify};
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    /// The functions that a pattern may run: backwards, and then forwards. None if `name` is no mapping.
    pub(super) fn directions(&self, name: Term) -> Vec<(Term, Rc<Signature>)> {
        let functions =
            self.declared.overloads.get(&name).filter(|_| matches!(self.value(name), Some(Value::Mapping(_))));
        let functions = functions.into_iter().flat_map(|functions| functions[..2].iter().rev());
        functions.filter_map(|&function| Some((function, self.signature_of(function)?))).collect()
    }

    pub(super) fn p_mapping(
        &mut self,
        env: &Env,
        pattern: &Pattern<'_>,
        name: Name,
        inner: &'a Pattern<'a>,
        ty: Term,
    ) -> Checked<Env> {
        self.recorder.rule("P-Mapping");
        for (function, signature) in self.directions(name.term) {
            let mut types = [signature.parameters[0], signature.result, signature.precondition];
            for effort in [Effort::Forced, Effort::Guess] {
                let values = unify(self.terms_mut(), types[0], ty, effort);
                types = types.map(|part| substitute(self.terms_mut(), part, &values));
            }
            let [from, to, constraint] = types;
            if clash(self.terms(), ty, from) || types.iter().any(|&part| has_unknowns(self.terms(), part)) {
                continue;
            }
            let takes_it = |this: &mut Self| {
                this.record_signature(function, &signature);
                this.subtype(env, ty, from, pattern.span)
            };
            match self.tentatively(takes_it, |_, outcome| !outcome.as_ref().is_err_and(|error| is_type_error(error))) {
                Err(error) if is_type_error(&error) => continue,
                outcome => outcome?,
            }
            self.serves_as_result(env, pattern, [from, ty])?;
            self.prove(env, constraint, pattern.span).map_err(|error| {
                led_by(
                    error,
                    &format!("`{}` breaks the constraint of `{}`", self.show(pattern.term), self.text(name.term)),
                )
            })?;
            return self.bind(env, inner, to);
        }
        Err(self.fits_neither_side(pattern, name, ty))
    }

    fn fits_neither_side(&self, pattern: &Pattern<'_>, name: Name, ty: Term) -> Box<Diagnostic> {
        let error = self.cannot_match(pattern, ty);
        let Some(Value::Mapping(signature)) = self.value(name.term) else { return error };
        error.note(format!("`{}` has the type `{}`", self.text(name.term), self.show(signature.shown)))
    }

    /// The length of the vector that `name(inner)` matches, if the mapping says. That is its right side, unless
    /// `inner` is as long as that and so must be for it.
    pub(super) fn length_through(&mut self, env: &Env, name: Name, inner: &'a Pattern<'a>) -> Checked<Option<Term>> {
        let sides = self.directions(name.term).into_iter().map(|(_, signature)| signature.parameters[0]);
        let lengths: Vec<Term> =
            Vec::from_iter(sides).into_iter().filter_map(|ty| Some(vector_parts(self.terms_mut(), ty)?[0])).collect();
        let length = match lengths[..] {
            [right, left] if self.length_of(env, inner)? == Some(right) => Some(left),
            _ => lengths.first().copied(),
        };
        let known = length.filter(|&length| !has_unknowns(self.terms(), length));
        known.map(|length| self.fixed(env, length, name.span)).transpose()
    }
}
