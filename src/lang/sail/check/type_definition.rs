//! Declaring types: synonyms, enumerations, unions and structs.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Checker;
use super::context::Env;
use super::declaration::{Body, Declared, Structure, TypeDefinition, Value};
use super::kinds::{Kind, built_in_parameters};
use super::signature::{Generic, Lengths, Scope, Signature};
use crate::derivation::{Role, Term};
use crate::lang::sail::notation::{EXISTS, RANGE};
use crate::lang::sail::syntax::{Name, Quantifiers, Written};
use crate::lang::sail::types::{Variables, arguments, free_variables, substitute};
use crate::source::{Cause, Checked};

impl Checker<'_, '_> {
    pub(super) fn declare_synonym(
        &mut self,
        env: &Env,
        name: Name,
        parameters: Quantifiers<'_>,
        kind: Option<Name>,
        body: Written,
    ) -> Checked<()> {
        let kind = kind.map(|kind| self.kind_named(kind)).transpose()?;
        let scope = self.quantify(env, parameters, &[(body.term, kind.unwrap_or(Kind::Type))], Lengths::All)?;
        let meaning = match kind {
            Some(kind) => self.resolve(&scope.env, body.term, kind, body.span)?,
            None => self.meaning(&scope.env, body.term, body.span)?,
        };
        if kind == Some(Kind::Nat) {
            let goal = self.is_natural(meaning);
            self.require(&scope.env, goal, body.span)?;
        }
        let stored = substitute(self.terms_mut(), meaning, &scope.variables);
        self.declare_type(name, scope.generic, Body::Synonym(stored), vec![]).map(drop)
    }

    pub(super) fn declare_enum(
        &mut self,
        env: &Env,
        name: Name,
        members: &[Name],
        conversions: Option<[Term; 2]>,
    ) -> Checked<()> {
        let plain = self.quantify(env, Quantifiers::default(), &[], Lengths::Inferred)?;
        let ty = self.declare_type(name, plain.generic.clone(), Body::Enumeration, vec![])?.name;
        members.iter().try_for_each(|&member| self.declare(env, member, Value::Member(ty)))?;
        let Some([from_number, to_number]) = conversions else { return Ok(()) };
        let bounds = [self.number(0), self.number(members.len() - 1)];
        let numbers = self.make(&RANGE, &bounds);
        for (function, parameter, result) in [(from_number, numbers, ty), (to_number, ty, numbers)] {
            let value = Value::Function(Rc::new(self.signature(&plain, &[parameter], 0, result)));
            self.declared.values.entry(function).or_insert(Declared { value, span: None, gives_way: true });
        }
        Ok(())
    }

    pub(super) fn declare_union(
        &mut self,
        env: &Env,
        name: Name,
        parameters: Quantifiers<'_>,
        constructors: &[(Name, Written)],
    ) -> Checked<()> {
        let (scope, ty, payloads) = self.members(env, name, parameters, constructors)?;
        self.declare_type(name, scope.generic.clone(), Body::Union, self.invariant_parameters(&scope, &payloads))?;
        let mut typed = constructors.iter().zip(payloads);
        typed.try_for_each(|(&(constructor, _), payload)| {
            self.declare_constructor(env, &scope, constructor, [payload, ty])
        })
    }

    pub(super) fn declare_constructor(
        &mut self,
        env: &Env,
        scope: &Scope,
        name: Name,
        [payload, ty]: [Term; 2],
    ) -> Checked<()> {
        let signature = Signature { is_unary: true, ..self.signature(scope, &[payload], 0, ty) };
        self.declare(env, name, Value::Constructor(Rc::new(signature)))
    }

    pub(super) fn declare_struct(
        &mut self,
        env: &Env,
        name: Name,
        parameters: Quantifiers<'_>,
        fields: &[(Name, Written)],
    ) -> Checked<()> {
        self.distinct("field", fields.iter().map(|field| field.0))?;
        let (scope, ty, types) = self.members(env, name, parameters, fields)?;
        let literal = self.signature(&scope, &types, 0, ty);
        let stored = fields.iter().map(|field| field.0.term).zip(literal.parameters.iter().copied()).collect();
        let (body, invariant) =
            (Body::Struct(Structure { fields: stored, literal }), self.invariant_parameters(&scope, &types));
        let definition = self.declare_type(name, scope.generic, body, invariant)?;
        fields.iter().for_each(|field| self.declared.owners.entry(field.0.term).or_default().push(definition.clone()));
        Ok(())
    }

    /// The scope of a union or a struct, the type itself, and those of its members. It is not in scope in them.
    fn members(
        &mut self,
        env: &Env,
        name: Name,
        parameters: Quantifiers<'_>,
        members: &[(Name, Written)],
    ) -> Checked<(Scope, Term, Vec<Term>)> {
        let uses: Vec<_> = members.iter().map(|member| (member.1.term, Kind::Type)).collect();
        let scope = self.quantify(env, parameters, &uses, Lengths::Inferred)?;
        let types = members.iter().map(|(_, written)| self.resolve_type(&scope.env, *written));
        let types = types.collect::<Checked<_>>().map_err(|error| {
            let mentions_itself = members.iter().any(|member| self.names_in(member.1.term).contains(&name.term));
            let is_recursive = error.cause == Cause::UnknownName && mentions_itself;
            if is_recursive { error.note("a type of Sail cannot contain itself") } else { error }
        })?;
        let text = self.text(name.term).to_owned();
        let label = self.named(&text);
        let ty = self.applied(label, &Vec::from_iter(scope.variables.keys().copied()));
        Ok((scope, ty, types))
    }

    /// The positions of the parameters of `scope` that stand, in one of `members`, for what a register holds.
    fn invariant_parameters(&self, scope: &Scope, members: &[Term]) -> Vec<usize> {
        let (terms, mut held) = (self.terms(), Variables::default());
        let (mut seen, mut waiting) = (FxHashSet::default(), members.to_vec());
        while let Some(part) = waiting.pop() {
            if terms.contains(part, Role::Quantified) && seen.insert(part) {
                let fixed = if terms.is(part, &EXISTS) { vec![] } else { self.invariant_arguments(part) };
                let fixed = fixed.into_iter().filter_map(|position| arguments(terms, part).get(position));
                held.extend(fixed.flat_map(|&argument| free_variables(terms, argument)));
                waiting.extend(arguments(terms, part));
            }
        }
        scope.variables.keys().enumerate().filter(|(_, variable)| held.contains(*variable)).map(|it| it.0).collect()
    }

    pub(super) fn declare_type(
        &mut self,
        name: Name,
        generic: Generic,
        body: Body,
        invariant: Vec<usize>,
    ) -> Checked<Rc<TypeDefinition>> {
        let text = self.text(name.term).to_owned();
        let before = self.declared.types.get(&text).map(|before| before.span);
        if before.is_some() || built_in_parameters(&text, 0).is_some() {
            return Err(self.declared_before("a type", name, before.flatten()));
        }
        let definition = Rc::new(TypeDefinition {
            name: self.named(&text),
            generic,
            body,
            invariant,
            age: self.declared.types.len(),
            span: self.own(name.span),
        });
        self.declared.types.insert(text, definition.clone());
        Ok(definition)
    }
}
