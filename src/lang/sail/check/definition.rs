//! `Γ ⊢ d ⊣ Γ′`: choosing the rule for a definition, and the declarations of values.

use std::rc::Rc;

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::kinds::Kind;
use super::signature::Signature;
use crate::derivation::{NodeId, Term};
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::*;
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    pub(super) fn definition(&mut self, env: &Env, definition: &Definition<'a>) -> Checked<Env> {
        let (mark, proofs, mut inner) = (self.recorder.mark(), self.proofs, env.clone());
        let node = self.recorder.enter(&DEFINITION, definition.span, &[env.term, definition.term])?;
        match definition.kind {
            DefinitionKind::Function(function) => self.function(env, function, node)?,
            DefinitionKind::Mapping(mapping) => self.mapping(env, mapping, node)?,
            DefinitionKind::Measure(name, measure) => self.measure(env, name, measure)?,
            DefinitionKind::Let(pattern, value) => inner = self.global(env, pattern, value, node)?,
            DefinitionKind::Constraint(constraint) => inner = self.global_constraint(env, constraint)?,
            DefinitionKind::Register(name, ty, Some(value)) => self.initialised_register(env, name, ty, value, node)?,
            declaration => {
                self.recorder.rule("Declare");
                match declaration {
                    DefinitionKind::Abstract(name, kind) => inner = self.abstract_type(env, name, kind)?,
                    _ => self.declaration(env, declaration, node)?,
                }
                // A declaration that needs no proof has nothing to explain.
                if proofs == self.proofs {
                    self.recorder.retract(mark);
                    return Ok(inner);
                }
            }
        }
        self.recorder.conclude(&[inner.term]);
        Ok(inner)
    }

    fn declaration(&mut self, env: &Env, declaration: DefinitionKind<'a>, node: NodeId) -> Checked<()> {
        match declaration {
            DefinitionKind::DefaultOrder(order)
                if self.declared.order.replace(order).is_some_and(|old| old != order) =>
            {
                Err(Diagnostic::type_error(self.recorder.span(), "the default order cannot change once it is set"))
            }
            DefinitionKind::Val(name, quantifiers, ty) if self.terms().is(ty.term, &BOTH_WAYS) => {
                self.declare_mapping(env, name, quantifiers, ty).map(drop)
            }
            DefinitionKind::Val(name, quantifiers, ty) => {
                let signature = self.declared_signature(env, quantifiers, ty)?;
                // A second `val` must not change what earlier code has relied on, so Sail ignores it.
                let Some(settled) = self.settled_signature(name.term) else {
                    return self.declare_function(env, name, signature).map(drop);
                };
                self.answer(name.term, settled.shown);
                Ok(())
            }
            DefinitionKind::Overload(name, members) => self.declare_overload(name, members),
            DefinitionKind::Synonym(name, parameters, kind, body) => {
                self.declare_synonym(env, name, parameters, kind, body)
            }
            DefinitionKind::Enum(name, members, conversions) => self.declare_enum(env, name, members, conversions),
            DefinitionKind::Union(name, parameters, members) => self.declare_union(env, name, parameters, members),
            DefinitionKind::Struct(name, parameters, fields) => self.declare_struct(env, name, parameters, fields),
            DefinitionKind::Bitfield(name, ty, fields) => {
                self.recorder.define(name.term, node);
                self.declare_bitfield(env, name, ty, fields)
            }
            DefinitionKind::Scattered(name, what) => self.open_scattered(env, name, what),
            DefinitionKind::UnionClause(clause) => self.union_clause(env, clause),
            DefinitionKind::EnumClause(name, member) => self.enum_clause(env, name, member),
            DefinitionKind::End(name) => self.end_scattered(name),
            DefinitionKind::Bodies(names) => {
                self.declared.defined.extend(names.iter().map(|name| (name.term, None)));
                Ok(())
            }
            DefinitionKind::UndefinedGen(name, said) => {
                let ty = self.terms_mut().restyled(name.term, &NAMED);
                self.declared.undefined.insert(ty, said);
                Ok(())
            }
            DefinitionKind::Register(name, written, _) => {
                let ty = self.resolve(env, written.term, Kind::Type, written.span)?;
                self.starts_undefined(env, ty, written.span)?;
                self.answer(name.term, ty);
                self.declare(env, name, Value::Register(ty))
            }
            _ => Ok(()),
        }
    }

    /// The signature of the function `name`, unless it has none or the program may still give it another.
    pub(super) fn settled_signature(&self, name: Term) -> Option<Rc<Signature>> {
        let declared = self.declared.values.get(&name).filter(|declared| !declared.gives_way)?;
        if let Value::Function(signature) = &declared.value { Some(signature.clone()) } else { None }
    }

    pub(super) fn declare_function(&mut self, env: &Env, name: Name, signature: Signature) -> Checked<Rc<Signature>> {
        let signature = Rc::new(Signature { span: self.own(signature.span).unwrap_or_default(), ..signature });
        self.declare(env, name, Value::Function(signature.clone()))?;
        self.answer(name.term, signature.shown);
        Ok(signature)
    }

    pub(super) fn answer(&mut self, name: Term, ty: Term) {
        if !self.declared.in_library {
            self.recorder.answer.bindings.push((name, ty));
        }
    }

    fn initialised_register(
        &mut self,
        env: &Env,
        name: Name,
        ty: Written,
        value: &'a Expr<'a>,
        node: NodeId,
    ) -> Checked<()> {
        self.recorder.rule("Register");
        self.recorder.define(name.term, node);
        let ty = self.perhaps_annotated(env, value, Some(ty))?;
        self.answer(name.term, ty);
        self.declare(env, name, Value::Register(ty))
    }
}
