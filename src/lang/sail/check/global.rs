//! What stays in the context from one definition to the next: top-level variables, abstract types and their facts.

use super::Checker;
use super::context::Env;
use super::declaration::{Body, Value};
use super::errors::led_by;
use super::kinds::Kind;
use super::signature::Lengths;
use crate::derivation::{ITEMS, NodeId, Term};
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::*;
use crate::lang::sail::types::{Variables, free_variables};
use crate::lang::shared::terms_of;
use crate::solve::arith::Op;
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    /// The context that the derivation of `definition` shows: what is `assumed`, and of all else in `env` just what
    /// it mentions. A model has hundreds of top-level variables.
    pub(super) fn context_for(&mut self, definition: &Definition<'a>, assumed: &Env, env: &Env) -> Term {
        if env.variables.size() == assumed.variables.size() && env.facts.len() == assumed.facts.len() {
            return assumed.term;
        }
        let code = match definition.kind {
            DefinitionKind::Function(function) => terms_of(function.clauses),
            DefinitionKind::Mapping(mapping) => terms_of(mapping.clauses),
            DefinitionKind::Measure(_, measure) => vec![measure.term],
            DefinitionKind::Register(_, _, Some(value)) => vec![value.term],
            _ => vec![],
        };
        let (mut variables, mut types) = (Vec::new(), Vec::new());
        let code = self.make(&ITEMS, &[&[definition.term], &code[..]].concat());
        for name in self.names_in(code) {
            let own = env.variables.get(&name).filter(|_| !assumed.variables.contains_key(&name));
            variables.extend(own.map(|variable| self.make(&HAS_TYPE, &[name, variable.ty])));
            types.extend(self.types_behind(env, name));
        }
        let mentioned: Variables = types.into_iter().flat_map(|ty| free_variables(self.terms(), ty)).collect();
        let mentioned = self.make(&ITEMS, &Vec::from_iter(mentioned));
        let facts = env.facts_about(self.terms(), mentioned).into_iter().filter(|fact| fact.age >= assumed.facts.len());
        let entries: Vec<Term> = facts.map(|fact| self.make(&FACT, &[fact.formula])).chain(variables).collect();
        let listed = self.make(&ITEMS, &entries);
        if entries.is_empty() { assumed.term } else { self.make(&CONTEXT, &[assumed.term, listed]) }
    }

    /// The types that a use of `name` brings along.
    fn types_behind(&self, env: &Env, name: Term) -> Vec<Term> {
        let mut types = Vec::from_iter(self.lookup(env, name).or(env.type_names.get(&name).copied()));
        if let Some(Value::Function(signature) | Value::Constructor(signature) | Value::Mapping(signature)) =
            self.value(name)
        {
            types.extend(signature.parameters.iter().chain([&signature.result]));
        }
        if let Some(&Body::Synonym(meaning)) = self.declared.types.get(self.text(name)).map(|it| &it.body) {
            types.push(meaning);
        }
        types
    }

    /// `type xlen : Int`: a constant whose value is not known.
    pub(super) fn abstract_type(&mut self, env: &Env, name: Name, kind: Name) -> Checked<Env> {
        let kind = self.kind_named(kind)?;
        if !self.options.abstract_types {
            let error =
                Diagnostic::type_error(self.recorder.span(), format!("`{}` needs a definition", self.text(name.term)));
            return Err(error.note("`$option --abstract-types` allows a number or a constraint without one"));
        } else if !matches!(kind, Kind::Int | Kind::Bool) {
            return Err(Diagnostic::type_error(self.recorder.span(), "an abstract type must be an `Int` or a `Bool`"));
        }
        let (variable, mut env) = (self.terms_mut().restyled(name.term, kind.variable()), env.clone());
        let plain = self.quantify(&env, Quantifiers::default(), &[], Lengths::Declared)?;
        self.declare_type(name, plain.generic, Body::Synonym(variable), vec![])?;
        self.declared.abstract_types.insert(variable);
        env.bound.insert_mut(variable);
        Ok(env)
    }

    pub(super) fn global_constraint(&mut self, env: &Env, written: Written) -> Checked<Env> {
        self.recorder.rule("Global-Constraint");
        if !self.options.abstract_types {
            let message = "a constraint at the top level needs `$option --abstract-types`";
            return Err(Diagnostic::type_error(self.recorder.span(), message));
        }
        let (fact, absurd) = (self.well_formed(env, written, Kind::Bool)?, self.build(Op::False, &[]));
        let inner = self.assume(env, fact, (written.span, "constraint"));
        self.disprove(&inner, absurd, written.span)
            .map_err(|error| led_by(error, "the constraints contradict each other"))?;
        Ok(inner)
    }

    /// Global and Global-Typed.
    pub(super) fn global(
        &mut self,
        env: &Env,
        pattern: &'a Pattern<'a>,
        value: &'a Expr<'a>,
        node: NodeId,
    ) -> Checked<Env> {
        self.recorder.rule(if matches!(pattern.kind, PatternKind::Typed(..)) { "Global-Typed" } else { "Global" });
        let names = self.variables_of(pattern);
        for &name in &names {
            self.recorder.define(name.term, node);
            if let Some(before) = env.variables.get(&name.term) {
                return Err(self.declared_again("a variable", name, Some(before.span)));
            }
        }
        let (inner, ty) = self.let_binding(env, pattern, value)?;
        self.names.keep();
        for name in &names {
            // A lone variable is reported with the type it was given, and not with its opened type.
            let own = inner.variables.get(&name.term).filter(|_| !is_lone(pattern)).map_or(ty, |variable| variable.ty);
            self.answer(name.term, own);
        }
        (self.recorder.answer.ty, self.recorder.answer.ends_in_binding) = (Some(ty), true);
        Ok(inner)
    }
}

/// Whether a pattern is one variable, with or without a type.
fn is_lone(pattern: &Pattern<'_>) -> bool {
    matches!(pattern.kind, PatternKind::Name | PatternKind::Typed(Phrase { kind: PatternKind::Name, .. }, _))
}
