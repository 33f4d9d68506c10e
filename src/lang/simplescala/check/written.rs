//! `wellFormed`: from a type as it is written to the type that it means.

use rustc_hash::FxHashSet;

use super::{Checker, Signature};
use crate::derivation::Term;
use crate::lang::shared::{complaint, distinct, terms_of};
use crate::lang::simplescala::notation::*;
use crate::lang::simplescala::syntax::{Name, Names, TypeExpr, TypeKind};
use crate::solve::QUANTIFIED;
use crate::source::{Checked, Diagnostic, deep};

/// What a written type may mention.
#[derive(Clone, Copy)]
pub enum Scope<'s> {
    /// The declared types, and these type variables.
    Variables(&'s FxHashSet<Term>),
    /// The declared types, and any type variable.
    Assumption,
    Anything,
}

impl<'a> Checker<'_, 'a> {
    /// The type variables in brackets, in order and as a set of their names.
    pub(super) fn variables(&mut self, variables: Names<'a>) -> Checked<(Vec<Term>, FxHashSet<Term>)> {
        distinct(self.terms(), variables.kind.iter().copied(), complaint::listed_twice)?;
        let names = terms_of(variables.kind);
        Ok((
            names.iter().map(|&name| self.terms_mut().restyled(name, &QUANTIFIED)).collect(),
            names.into_iter().collect(),
        ))
    }

    /// If it is `recorded`, the two types are premises of the open rule.
    pub(super) fn signature(
        &mut self,
        listed: Names<'a>,
        types: [&TypeExpr<'a>; 2],
        recorded: bool,
    ) -> Checked<Signature> {
        let (variables, scope) = self.variables(listed)?;
        let mut resolve = |ty| {
            if recorded { self.well_formed(listed, &scope, ty) } else { self.resolve(ty, Scope::Variables(&scope)) }
        };
        Ok(Signature { variables, parameter: resolve(types[0])?, result: resolve(types[1])? })
    }

    pub(super) fn well_formed(
        &mut self,
        listed: Names<'a>,
        scope: &FxHashSet<Term>,
        written: &TypeExpr<'a>,
    ) -> Checked<Term> {
        match self.resolve(written, Scope::Variables(scope)) {
            Ok(ty) => {
                self.recorder.condition_at(written.span, &WELL_FORMED, &[ty, listed.term, written.term]);
                Ok(ty)
            }
            Err(error) => self.recorder.refute(&WELL_FORMED, &[listed.term, written.term], error),
        }
    }

    pub(super) fn resolve(&mut self, ty: &TypeExpr<'a>, scope: Scope<'_>) -> Checked<Term> {
        let mut all = |types: &[&TypeExpr<'a>]| {
            types.iter().map(|ty| deep(|| self.resolve(ty, scope))).collect::<Checked<Vec<Term>>>()
        };
        let (form, parts) = match ty.kind {
            TypeKind::Base => (&BASE_TYPE, vec![self.terms_mut().restyled(ty.term, &TYPE_NAME)]),
            TypeKind::Placeholder => return Ok(self.terms_mut().restyled(ty.term, &NAMED_PLACEHOLDER)),
            TypeKind::Variable => return self.type_variable(ty, scope),
            TypeKind::Function(parameter, result) => (&FUNCTION, all(&[parameter, result])?),
            TypeKind::Tuple(parts) => (&TUPLE_TYPE, all(parts)?),
            TypeKind::User(name, arguments) => {
                let (arguments, text) = (all(arguments)?, self.terms().text_of(name.term));
                match self.types.get(&name.term).map(|declared| declared.variables.kind.len()) {
                    _ if matches!(scope, Scope::Anything) => {}
                    Some(arity) if arity == arguments.len() => {}
                    Some(arity) => {
                        let message = complaint::type_arity(text, arity, arguments.len());
                        return Err(Diagnostic::type_error(ty.span, message));
                    }
                    None => return Err(Diagnostic::type_error(name.span, format!("there is no type called `{text}`"))),
                }
                return Ok(self.user_type(name, &arguments));
            }
        };
        Ok(self.terms_mut().make(form, &parts))
    }

    fn type_variable(&mut self, ty: &TypeExpr<'a>, scope: Scope<'_>) -> Checked<Term> {
        if !matches!(scope, Scope::Variables(listed) if !listed.contains(&ty.term)) {
            return Ok(self.terms_mut().restyled(ty.term, &QUANTIFIED));
        }
        let name = self.terms().text_of(ty.term);
        let error =
            Diagnostic::type_error(ty.span, format!("the type variable `{name}` is not listed in the brackets"));
        Err(if self.types.contains_key(&ty.term) {
            error.note(format!("without brackets a name is a type variable; the type is `{name}[…]`"))
        } else {
            error
        })
    }

    pub(super) fn user_type(&mut self, name: Name, arguments: &[Term]) -> Term {
        let parts =
            [self.terms_mut().restyled(name.term, &TYPE_NAME), self.terms_mut().make(&TYPE_ARGUMENTS, arguments)];
        self.terms_mut().make(&USER_TYPE, &parts)
    }
}
