//! Patterns that take data apart: unions, structs, tuples, lists and strings.

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use crate::derivation::Term;
use crate::lang::sail::syntax::{Name, Pattern};
use crate::lang::sail::types::clash;
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    pub(super) fn p_constructor(
        &mut self,
        env: &Env,
        pattern: &Pattern<'_>,
        name: Name,
        payload: &'a Pattern<'a>,
        ty: Term,
    ) -> Checked<Env> {
        self.recorder.rule("P-Constructor");
        let Some(Value::Constructor(signature)) = self.value(name.term).cloned() else {
            return Err(self.undefined("constructor", name.term, name.span));
        };
        self.record_signature(name.term, &signature);
        if clash(self.terms(), ty, signature.result) {
            return Err(self.cannot_match(pattern, ty));
        }
        let own = self.specialised(&signature.generic, ty, signature.parameters[0]);
        self.bind(env, payload, own)
    }

    pub(super) fn p_struct(
        &mut self,
        env: &Env,
        pattern: &Pattern<'_>,
        name: Option<Name>,
        fields: &[(Name, &'a Pattern<'a>)],
        is_partial: bool,
        ty: Term,
    ) -> Checked<Env> {
        self.recorder.rule("P-Struct");
        let definition = self.definition_of(ty).ok_or_else(|| self.cannot_match(pattern, ty))?;
        if let Some(name) = name.filter(|name| self.text(name.term) != self.text(definition.name)) {
            let message = format!(
                "this pattern matches values of type `{}`, but the value has type `{}`",
                self.text(name.term),
                self.show(ty)
            );
            return Err(Diagnostic::type_error(name.span, message));
        }
        self.with_fields(
            &definition,
            &Vec::from_iter(fields.iter().map(|field| field.0)),
            (!is_partial).then_some(pattern.span),
        )?;
        let types =
            fields.iter().map(|field| self.field_type(pattern.term, ty, field.0)).collect::<Checked<Vec<_>>>()?;
        self.bind_each(env, fields.iter().map(|field| field.1).zip(types))
    }

    /// P-Tuple and P-Variables.
    pub(super) fn p_tuple(&mut self, env: &Env, parts: &[&'a Pattern<'a>], ty: Term) -> Checked<Env> {
        let is_plain = parts.iter().all(|part| self.is_plain_parameter(part));
        self.recorder.rule(if is_plain { "P-Variables" } else { "P-Tuple" });
        let types = self.terms().arguments(ty).to_vec();
        self.bind_each(env, parts.iter().copied().zip(types))
    }

    pub(super) fn p_list(&mut self, env: &Env, parts: &[&'a Pattern<'a>], ty: Term) -> Checked<Env> {
        self.recorder.rule("P-List");
        let element = self.terms().arguments(ty)[0];
        self.bind_each(env, parts.iter().map(|&part| (part, element)))
    }

    pub(super) fn p_cons(&mut self, env: &Env, head: &'a Pattern<'a>, tail: &'a Pattern<'a>, ty: Term) -> Checked<Env> {
        self.recorder.rule("P-Cons");
        let element = self.terms().arguments(ty)[0];
        self.bind_each(env, [(head, element), (tail, ty)])
    }

    pub(super) fn p_append(&mut self, env: &Env, parts: &[&'a Pattern<'a>]) -> Checked<Env> {
        self.recorder.rule("P-Append");
        let string = self.named("string");
        self.bind_each(env, parts.iter().map(|&part| (part, string)))
    }
}
