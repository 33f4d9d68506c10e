//! `E ⊢ bind ▸ E′`, `E ⊢ fnsig ▸ E′, τ, τᵣ` and `E ⊢ scope ▸ τ`: value bindings and what they scope over.

use super::{Checker, Meaning};
use crate::derivation::{Context, Term};
use crate::lang::flang::notation::*;
use crate::lang::flang::syntax::{
    Definition, DefinitionKind, Expr, Name, Scope, ScopeKind, Signature, SignatureKind, TypeExpr,
};
use crate::lang::flang::types::forall;
use crate::lang::shared::complaint;
use crate::solve::within_limits;
use crate::source::{Checked, Diagnostic, deep};

impl Checker<'_> {
    /// Scope-Bind and Scope-Exp.
    pub(super) fn scope(&mut self, environment: &Context, scope: &Scope<'_>) -> Checked<Term> {
        let [ty] = self.derive(&SCOPE, scope.span, &[environment.term(), scope.term], |this| match scope.kind {
            ScopeKind::Define(binding, rest) => {
                this.recorder.rule("Scope-Bind");
                let inner = this.binding(environment, binding)?;
                Ok([this.scope(&inner, rest)?])
            }
            ScopeKind::Last(e) => {
                this.recorder.rule("Scope-Exp");
                Ok([this.infer(environment, e)?])
            }
        })?;
        Ok(ty)
    }

    pub(super) fn binding(&mut self, environment: &Context, binding: &Definition<'_>) -> Checked<Context> {
        let node = self.recorder.enter(&BINDING, binding.span, &[environment.term(), binding.term])?;
        if let DefinitionKind::Fun(name, ..) | DefinitionKind::Let(name, ..) = binding.kind {
            self.recorder.define(name.term, node);
        }
        let extended = match binding.kind {
            DefinitionKind::Fun(name, signature, body) => self.bind_fun(environment, name, signature, body)?,
            DefinitionKind::Let(name, ty, value) => self.bind_let(environment, name, ty, value)?,
            DefinitionKind::Statement(e) => self.bind_exp(environment, e)?,
            DefinitionKind::Type(..) | DefinitionKind::Data(..) => environment.clone(),
        };
        self.recorder.conclude(&[extended.term()]);
        Ok(extended)
    }

    fn bind_fun(
        &mut self,
        environment: &Context,
        f: Name,
        signature: &Signature<'_>,
        body: &Expr<'_>,
    ) -> Checked<Context> {
        self.recorder.rule("Bind-Fun");
        self.restrict_parameters(f, signature)?;
        let (inner, [ty, result]) = self.signature(environment, signature)?;
        self.remember(f.span, Meaning::Bound, ty);
        // A parameter with the function's name is already an error; it stays visible, so as not to cause more.
        let hidden = signature.tails().any(|tail| matches!(tail.kind, SignatureKind::Value(x, ..) if x.term == f.term));
        let recursive = self.extend(&inner, &[(f.term, if hidden { self.error_type } else { ty })]);
        let (found, name) = (self.infer(&recursive, body)?, self.text(f.term).to_owned());
        let declared = (signature.tails().last().unwrap_or(signature).span, "this result type");
        self.expect(found, result, body.span, declared, |found, wanted| complaint::body(&name, found, wanted))?;
        Ok(self.extend(environment, &[(f.term, ty)]))
    }

    fn restrict_parameters(&mut self, f: Name, signature: &Signature<'_>) -> Checked<()> {
        let (mut types, mut values) = (Vec::new(), Vec::new());
        for tail in signature.tails() {
            match tail.kind {
                SignatureKind::Types(names, _) => types.extend(names.kind),
                SignatureKind::Value(name, ..) => values.push(name),
                SignatureKind::Result(_) => {}
            }
        }
        self.distinct_type_variables(types)?;
        self.distinct(values.iter().copied(), |name| format!("this function has two parameters called {name}"))?;
        let namesake = values.iter().copied().find(|x| x.term == f.term);
        self.distinct([f].into_iter().chain(namesake), |name| {
            format!("the function {name} has a parameter with its own name")
        })?;
        if values.is_empty() {
            let message = format!("the function `{}` needs a value parameter", self.text(f.term));
            self.error(
                Diagnostic::type_error(f.span.to(signature.span), message)
                    .note("one of type `Unit` will do: `(u : Unit)`"),
            )?;
        }
        Ok(())
    }

    /// Bind-Let and Bind-LetTyped.
    fn bind_let(
        &mut self,
        environment: &Context,
        name: Name,
        written: Option<&TypeExpr<'_>>,
        e: &Expr<'_>,
    ) -> Checked<Context> {
        self.recorder.rule(if written.is_some() { "Bind-LetTyped" } else { "Bind-Let" });
        let declared = written.map(|written| self.well_formed(environment, written)).transpose()?;
        let found = self.infer(environment, e)?;
        if let Some((declared, written)) = declared.zip(written) {
            let complaint =
                |found: &str, wanted: &str| format!("this is declared to have type {wanted}, but has type {found}");
            self.expect(found, declared, e.span, (written.span, "this annotation"), complaint)?;
        }
        let bindings = self.simple_pattern(declared.unwrap_or(found), name)?;
        Ok(environment.extend(self.terms_mut(), &EXTENDED, bindings))
    }

    fn bind_exp(&mut self, environment: &Context, e: &Expr<'_>) -> Checked<Context> {
        self.recorder.rule("Bind-Exp");
        let (found, unit) = (self.infer(environment, e)?, self.built_in("Unit", &[]));
        self.expect(found, unit, e.span, (e.span, "the `;` after it"), |found, wanted| {
            format!("an expression before `;` must have type {wanted}, but this one has type {found}")
        })?;
        Ok(environment.clone())
    }

    /// The environment of the body, the type of the function, and that of its result.
    fn signature(&mut self, environment: &Context, signature: &Signature<'_>) -> Checked<(Context, [Term; 2])> {
        self.recorder.enter(&SIGNATURE, signature.span, &[environment.term(), signature.term])?;
        let (inner, [ty, result]) = match signature.kind {
            SignatureKind::Types(names, rest) => {
                self.recorder.rule("Sig-Types");
                let (inner, variables) = self.bind_type_variables(environment, names, false);
                let (inner, [ty, result]) = deep(|| self.signature(&inner, rest))?;
                (inner, [forall(self.terms_mut(), &variables, ty), result])
            }
            SignatureKind::Value(x, written, rest) => {
                self.recorder.rule("Sig-Value");
                let parameter = self.well_formed(environment, written)?;
                let inner = self.extend(environment, &[(x.term, parameter)]);
                self.remember(x.span, Meaning::Bound, parameter);
                let (inner, [ty, result]) = deep(|| self.signature(&inner, rest))?;
                (inner, [self.terms_mut().make(&FUNCTION, &[parameter, ty]), result])
            }
            SignatureKind::Result(written) => {
                self.recorder.rule("Sig-Result");
                (environment.clone(), [self.well_formed(environment, written)?; 2])
            }
        };
        within_limits(self.terms(), ty, signature.span)?;
        self.recorder.conclude(&[inner.term(), ty, result]);
        Ok((inner, [ty, result]))
    }
}
