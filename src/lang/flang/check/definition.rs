//! `E ⊢ prog ▸ Ok`, `E ⊢ def ▸ E′` and `E, τ ⊢ con ▸ E′`: programs, and the types that they define.

use super::{Checker, Data, Meaning};
use crate::derivation::{Context, Role, Term};
use crate::lang::flang::notation::*;
use crate::lang::flang::syntax::{Brackets, Constructor, Definition, DefinitionKind, Name, Scope, ScopeKind, TypeExpr};
use crate::lang::flang::types::{forall, named};
use crate::lang::shared::plainly_named;
use crate::source::Checked;

impl Checker<'_> {
    /// Prog-Def and Prog-Exp. The last premise of each is the rest of the program, so this is a loop.
    pub fn program(&mut self, environment: &Context, mut program: &Scope<'_>) -> Checked<()> {
        let (mut environment, mut open) = (environment.clone(), 0);
        let ty = loop {
            self.recorder.enter(&PROGRAM, program.span, &[environment.term(), program.term])?;
            open += 1;
            match program.kind {
                ScopeKind::Define(definition, rest) => {
                    self.recorder.rule("Prog-Def");
                    (environment, program) = (self.definition(&environment, definition)?, rest);
                }
                ScopeKind::Last(e) => {
                    self.recorder.rule("Prog-Exp");
                    break self.infer(&environment, e)?;
                }
            }
        };
        (0..open).for_each(|_| self.recorder.conclude(&[]));
        self.recorder.answer.ty = (self.recorder.errors() == 0).then(|| plainly_named(self.terms_mut(), ty));
        Ok(())
    }

    fn definition(&mut self, environment: &Context, definition: &Definition<'_>) -> Checked<Context> {
        let node = self.recorder.enter(&DEFINITION, definition.span, &[environment.term(), definition.term])?;
        let (name, extended) = match definition.kind {
            DefinitionKind::Type(name, parameters, ty) => {
                (Some(name), self.def_type(environment, name, parameters, ty)?)
            }
            DefinitionKind::Data(name, parameters, constructors) => {
                (Some(name), self.def_data(environment, name, parameters, constructors)?)
            }
            _ => (None, self.def_bind(environment, definition)?),
        };
        name.into_iter().for_each(|name| self.recorder.define(name.term, node));
        self.recorder.conclude(&[extended.term()]);
        Ok(extended)
    }

    fn def_type(
        &mut self,
        environment: &Context,
        name: Name,
        parameters: Brackets<'_, Name>,
        ty: &TypeExpr<'_>,
    ) -> Checked<Context> {
        self.recorder.rule("Def-Type");
        self.distinct_type_variables(parameters.kind.iter().copied())?;
        let (inner, variables) = self.bind_type_variables(environment, parameters, true);
        let (body, variables) = (self.well_formed(&inner, ty)?, self.terms_mut().make(&TYPES, &variables));
        let alias = self.terms_mut().make(&ALIAS, &[variables, body]);
        Ok(self.extend(environment, &[(name.term, alias)]))
    }

    fn def_data(
        &mut self,
        environment: &Context,
        name: Name,
        parameters: Brackets<'_, Name>,
        constructors: &[Constructor<'_>],
    ) -> Checked<Context> {
        self.recorder.rule("Def-Data");
        self.distinct_type_variables(parameters.kind.iter().copied())?;
        self.distinct(constructors.iter().map(|c| c.kind.0), |name| {
            format!("this type has the constructor {name} twice")
        })?;
        let label = self.labels.declare(&mut self.recorder.terms, name.term);
        let names = constructors.iter().map(|constructor| constructor.kind.0.term).collect::<indexmap::IndexSet<_>>();
        self.data.insert(label, Data { constructors: names.into_iter().collect(), declared: Some(name.span) });
        let (inner, variables) = self.bind_type_variables(environment, parameters, true);
        let ty = named(self.terms_mut(), label, &variables);
        self.remember(name.span, Meaning::Bound, ty);
        let inner = self.extend(&inner, &[(name.term, ty)]);
        let parts: Vec<Term> =
            constructors.iter().map(|c| self.constructor(&inner, ty, &variables, c)).collect::<Checked<_>>()?;
        let (with_type, joined) = (self.extend(environment, &[(name.term, ty)]), self.join(&parts));
        Ok(with_type.extend(self.terms_mut(), &EXTENDED, joined))
    }

    fn def_bind(&mut self, environment: &Context, definition: &Definition<'_>) -> Checked<Context> {
        self.recorder.rule("Def-Bind");
        let errors = self.recorder.errors();
        let extended = self.binding(environment, definition)?;
        if let DefinitionKind::Fun(name, ..) | DefinitionKind::Let(name, ..) = definition.kind {
            let sound = self.recorder.errors() == errors;
            let ty = extended.get(name.term).filter(|&ty| sound && !self.terms().contains(ty, Role::Missing));
            let ty = ty.map(|ty| plainly_named(self.terms_mut(), ty));
            self.recorder.answer.bindings.extend(ty.map(|ty| (name.term, ty)));
        }
        Ok(extended)
    }

    /// Con-Of and Con-Nullary. `ty` is the new type over its `variables`.
    fn constructor(
        &mut self,
        environment: &Context,
        ty: Term,
        variables: &[Term],
        constructor: &Constructor<'_>,
    ) -> Checked<Term> {
        let (name, argument) = constructor.kind;
        let [bindings] =
            self.derive(&CONSTRUCTOR, constructor.span, &[environment.term(), ty, constructor.term], |this| {
                this.recorder.rule(if argument.is_some() { "Con-Of" } else { "Con-Nullary" });
                let argument = argument.map(|argument| this.well_formed(environment, argument)).transpose()?;
                let body = argument.map_or(ty, |argument| this.terms_mut().make(&FUNCTION, &[argument, ty]));
                let own = forall(this.terms_mut(), variables, body);
                this.recorder.condition(&ABSTRACT, &[own, ty, body]);
                this.remember(name.span, Meaning::Bound, own);
                Ok([this.bindings(&[(name.term, own)])])
            })?;
        Ok(bindings)
    }
}
