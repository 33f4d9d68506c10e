//! `Γ ⊢ d ⊣ Γ′`: the definitions of a program, one after the other.

use std::rc::Rc;

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::errors::is_type_error;
use super::kinds::Kind;
use super::signature::Signature;
use crate::derivation::{NodeId, Term};
use crate::lang::sail::library::{self, File};
use crate::lang::sail::notation::*;
use crate::lang::sail::parse;
use crate::lang::sail::syntax::*;
use crate::source::{Checked, Diagnostic, Span};

impl<'a> Checker<'_, 'a> {
    /// Checks the `default Order` and `$include` lines that open a program, and gives what is left of it.
    /// An expression alone has the prelude.
    pub fn preamble<'p>(&mut self, program: &'p Program<'a>) -> Checked<(Env, &'p [Definition<'a>])> {
        let env = Env::new(self.terms());
        let Program::Definitions(definitions) = program else {
            self.declared.order = Some(Order::Decreasing);
            return self.include(&library::PRELUDE, Span::default()).map(|()| (env, &[][..]));
        };
        let opens = |definition: &&Definition<'_>| {
            matches!(definition.kind, DefinitionKind::DefaultOrder(_) | DefinitionKind::Include(_))
        };
        let (opening, rest) = definitions.split_at(definitions.iter().take_while(opens).count());
        Ok((self.definitions(env, opening)?, rest))
    }

    pub fn lone_expression(&mut self, env: &Env, e: &'a Expr<'a>) -> Checked<()> {
        self.recorder.answer.ty = Some(self.infer(env, e)?);
        Ok(())
    }

    pub fn definitions(&mut self, mut env: Env, definitions: &[Definition<'a>]) -> Checked<Env> {
        for definition in definitions {
            (self.memory, self.constants) = Default::default();
            self.names.forget();
            self.recorder.answer.ty = None;
            if let DefinitionKind::Include(file) = definition.kind {
                self.include(file, definition.span)?;
                continue;
            }
            let (mark, proofs) = (self.recorder.mark(), self.proofs);
            let node = self.recorder.enter(&DEFINITION, definition.span, &[env.term, definition.term])?;
            match definition.kind {
                DefinitionKind::Function(function) => {
                    let signature = self.function_signature(&env, function, node)?;
                    // Later definitions need only the signature, so they are checked even if the body is wrong.
                    match self.function_body(&env, function, &signature) {
                        Err(error) if is_type_error(&error) => {
                            self.recorder.recover(mark, *error);
                            continue;
                        }
                        outcome => outcome?,
                    }
                }
                DefinitionKind::Let(pattern, value) => env = self.global(&env, pattern, value, node)?,
                DefinitionKind::Register(name, ty, Some(value)) => {
                    self.initialised_register(&env, name, ty, value, node)?
                }
                declaration => {
                    self.declaration(&env, declaration)?;
                    // A declaration that needs no proof has nothing to explain.
                    if proofs == self.proofs {
                        self.recorder.retract(mark);
                        continue;
                    }
                }
            }
            self.recorder.conclude(&[env.term]);
        }
        Ok(env)
    }

    fn include(&mut self, file: &'static File, span: Span) -> Checked<()> {
        if !self.declared.included.insert(file.name) {
            return Ok(());
        } else if file.name == library::PRELUDE.name && self.declared.order.is_none() {
            let message = "the prelude needs a default order: put `default Order dec` before this line";
            return Err(Diagnostic::type_error(span, message));
        }
        let order = self.declared.order.unwrap_or(if file.name == "vector_inc.sail" {
            Order::Increasing
        } else {
            Order::Decreasing
        });
        let (mark, outer) = (self.recorder.mark(), std::mem::replace(&mut self.declared.in_library, true));
        if file.name.starts_with("vector_") {
            self.declared.order = Some(order);
        }
        let env = Env::new(self.terms());
        let outcome = match parse::library(file, order, self.arena, self.terms()) {
            Ok(Program::Definitions(definitions)) => self.definitions(env, &definitions).map(drop),
            other => other.map(drop),
        };
        self.recorder.retract(mark);
        self.declared.in_library = outer;
        let lead =
            |message| if outer { message } else { format!("`<{}>` cannot be included here: {message}", file.name) };
        outcome.map_err(|error| Diagnostic::new(error.verdict, span, lead(error.message)))
    }

    fn declaration(&mut self, env: &Env, declaration: DefinitionKind<'a>) -> Checked<()> {
        self.recorder.rule("Declare");
        match declaration {
            DefinitionKind::DefaultOrder(order)
                if self.declared.order.replace(order).is_some_and(|old| old != order) =>
            {
                Err(Diagnostic::type_error(self.recorder.span(), "the default order cannot change once it is set"))
            }
            DefinitionKind::Val(name, quantifiers, ty) => {
                let signature = self.declared_signature(env, quantifiers, ty)?;
                // A second `val` must not change what earlier code has relied on, so Sail ignores it.
                if self.settled_signature(name.term).is_none() {
                    self.declare_function(env, name, signature)?;
                }
                Ok(())
            }
            DefinitionKind::Overload(name, members) => self.declare_overload(name, members),
            DefinitionKind::Synonym(name, parameters, kind, body) => {
                self.declare_synonym(env, name, parameters, kind, body)
            }
            DefinitionKind::Enum(name, members, conversions) => self.declare_enum(env, name, members, conversions),
            DefinitionKind::Union(name, parameters, members) => self.declare_union(env, name, parameters, members),
            DefinitionKind::Struct(name, parameters, fields) => self.declare_struct(env, name, parameters, fields),
            DefinitionKind::UndefinedGen(name, said) => {
                let ty = self.terms().restyled(name.term, &NAMED);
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

    fn answer(&mut self, name: Term, ty: Term) {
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

    fn global(&mut self, env: &Env, pattern: &'a Pattern<'a>, value: &'a Expr<'a>, node: NodeId) -> Checked<Env> {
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
