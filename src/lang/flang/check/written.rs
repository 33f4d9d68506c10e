//! `E ⊢ typ ▸ τ`: from a type as it is written to the type that it means.

use super::{Checker, Meaning};
use crate::derivation::{Context, Form, Term};
use crate::lang::flang::notation::*;
use crate::lang::flang::syntax::{Brackets, Name, TypeExpr, TypeKind};
use crate::lang::flang::types::{forall, named, numbered, substitute};
use crate::lang::shared::complaint;
use crate::solve::within_limits;
use crate::source::{Checked, Diagnostic};

impl Checker<'_> {
    pub(super) fn well_formed(&mut self, environment: &Context, written: &TypeExpr<'_>) -> Checked<Term> {
        let [ty] = self.derive(&WELL_FORMED, written.span, &[environment.term(), written.term], |this| {
            let ty = match written.kind {
                TypeKind::Forall(parameters, body) => this.ty_forall(environment, parameters, body),
                TypeKind::Function(parameter, result) => {
                    this.compound("Ty-Fun", &FUNCTION, environment, &[parameter, result])
                }
                TypeKind::Product(factors) => this.compound("Ty-Tuple", &PRODUCT, environment, factors),
                TypeKind::Named(name, arguments) => this.ty_named(environment, name, arguments),
                TypeKind::Variable => this.ty_var(environment, written),
            }?;
            Ok([within_limits(this.terms(), ty, written.span)?])
        })?;
        self.remember(written.span, Meaning::Written, ty);
        Ok(ty)
    }

    pub(super) fn all_well_formed(&mut self, environment: &Context, types: &[&TypeExpr<'_>]) -> Checked<Vec<Term>> {
        types.iter().map(|ty| self.well_formed(environment, ty)).collect()
    }

    fn compound(
        &mut self,
        rule: &'static str,
        form: &'static Form,
        environment: &Context,
        parts: &[&TypeExpr<'_>],
    ) -> Checked<Term> {
        self.recorder.rule(rule);
        let parts = self.all_well_formed(environment, parts)?;
        Ok(self.terms_mut().make(form, &parts))
    }

    fn ty_forall(
        &mut self,
        environment: &Context,
        parameters: Brackets<'_, Name>,
        body: &TypeExpr<'_>,
    ) -> Checked<Term> {
        self.recorder.rule("Ty-Forall");
        self.distinct_type_variables(parameters.kind.iter().copied())?;
        let (inner, variables) = self.bind_type_variables(environment, parameters, true);
        let body = self.well_formed(&inner, body)?;
        Ok(forall(self.terms_mut(), &variables, body))
    }

    fn ty_var(&mut self, environment: &Context, t: &TypeExpr<'_>) -> Checked<Term> {
        self.recorder.rule("Ty-Var");
        self.look_up(environment, t.term, t.span, "type variable")
    }

    /// Ty-Con and Ty-Alias.
    fn ty_named(&mut self, environment: &Context, name: Name, written: &[&TypeExpr<'_>]) -> Checked<Term> {
        let is_alias = environment.get(name.term).is_some_and(|meaning| self.terms().is(meaning, &ALIAS));
        self.recorder.rule(if is_alias { "Ty-Alias" } else { "Ty-Con" });
        let meaning = self.look_up(environment, name.term, name.span, "type")?;
        let arguments = self.all_well_formed(environment, written)?;
        let Some((first, second)) = self.terms().pair(meaning) else { return Ok(self.error_type) };
        let parameters = self.terms().arguments(if is_alias { first } else { second }).to_vec();
        if parameters.len() != arguments.len() {
            let message = complaint::type_arity(self.text(name.term), parameters.len(), arguments.len());
            return self.error(Diagnostic::type_error(self.recorder.span(), message));
        } else if !is_alias {
            return Ok(named(self.terms_mut(), first, &arguments));
        }
        let (ty, listed) =
            (substitute(self.terms_mut(), second, &parameters, &arguments), self.terms_mut().make(&TYPES, &arguments));
        let written = self.terms_mut().make(&NAMED, &[name.term, listed]);
        self.recorder.condition(&EXPAND, &[ty, written, meaning]);
        Ok(ty)
    }

    pub(super) fn distinct_type_variables(&mut self, names: impl IntoIterator<Item = Name>) -> Checked<()> {
        self.distinct(names, complaint::listed_twice)
    }

    /// `E ± {t₁ ↦ α₁, …}` with new variables. Each is named as it is written, unless a variable of
    /// that name could be mentioned beside it. In a written type, one that it `hides` cannot.
    pub(super) fn bind_type_variables(
        &mut self,
        environment: &Context,
        names: Brackets<'_, Name>,
        hides: bool,
    ) -> (Context, Vec<Term>) {
        let (mut scope, mut pairs, terms) = (environment.clone(), Vec::new(), &mut self.recorder.terms);
        for name in names.kind {
            let (written, hidden) = (terms.text_of(name.term).to_owned(), scope.get(name.term));
            let from =
                hidden.and_then(|hidden| terms.text_of(hidden).strip_prefix(&written)?.parse().ok()).unwrap_or(1);
            let mut taken = |text: &str| {
                scope.get(terms.text(&IN_SCOPE, text)).is_some_and(|other| !hides || Some(other) != hidden)
            };
            let text = if taken(&written) { numbered(&written, from, taken) } else { written };
            let variable = terms.variable(&VARIABLE, &text, None);
            if text != terms.text_of(name.term) {
                self.renamed.insert(variable, *name);
            }
            scope.bind_unseen(terms.text(&IN_SCOPE, &text), variable);
            pairs.push((name.term, variable));
        }
        for (name, &(_, variable)) in names.kind.iter().zip(&pairs) {
            self.remember(name.span, Meaning::Bound, variable);
        }
        (self.extend(&scope, &pairs), pairs.into_iter().map(|(_, variable)| variable).collect())
    }
}
