//! BindAssignment, `Γ ⊩ l = e ⊣ Γ′`.

use super::Checker;
use super::context::Env;
use super::errors::led_by;
use super::kinds::Kind;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Assignment, Call, Declares, Expr, ExprKind, Name, Phrase, Spelling, Written};
use crate::lang::sail::types::free_variables;
use crate::source::{Cause, Checked, Diagnostic, Span};

impl<'a> Checker<'_, 'a> {
    /// Assign and Store.
    pub(super) fn last_assignment(&mut self, env: &Env, e: &Expr<'a>, assignment: Assignment<'a>) -> Checked<()> {
        let Assignment { target, value, declares } = assignment;
        let is_place =
            !matches!(target.kind, ExprKind::Call(Call { spelling: Spelling::Named, .. }) | ExprKind::Annotated(..));
        if is_place && matches!(self.is_declaration(env, target, declares), Ok(false)) {
            self.recorder.rule("Store");
            return self.store(env, target, value);
        }
        self.recorder.rule("Assign");
        self.bind_assignment(env, e, assignment).map(drop)
    }

    pub(super) fn bind_assignment(&mut self, env: &Env, e: &Expr<'a>, assignment: Assignment<'a>) -> Checked<Env> {
        let Assignment { target, value, declares } = assignment;
        self.recorder.enter(&ASSIGNMENT, e.span, &[env.term, e.term])?;
        let inner = match target.kind {
            _ if self.is_declaration(env, target, declares)? => self.a_declare(env, target, value)?,
            ExprKind::Call(call @ Call { spelling: Spelling::Named, .. }) => self.a_setter(env, e, call, value)?,
            ExprKind::Annotated(variable @ Expr { kind: ExprKind::Name, .. }, written) => {
                self.a_narrow(env, variable, written, value)?
            }
            _ => {
                self.recorder.rule("A-Update");
                self.store(env, target, value).map(|()| env.clone())?
            }
        };
        self.recorder.conclude(&[inner.term]);
        Ok(inner)
    }

    /// Whether `target` is made of new variables. It cannot have both new and old ones.
    fn is_declaration(&self, env: &Env, target: &'a Expr<'a>, declares: Declares) -> Checked<bool> {
        let leaves = leaves(target);
        let is_new = |leaf: &Expr<'_>| variable_of(leaf).is_some_and(|name| self.lookup(env, name.term).is_none());
        let (new, old) = (leaves.iter().find(|leaf| is_new(leaf)), leaves.iter().find(|leaf| !is_new(leaf)));
        let (span, message) = match (new, old, declares) {
            (Some(new), Some(old), _) => (
                target.span,
                format!(
                    "one assignment cannot both declare `{}` and change `{}`",
                    self.show(new.term),
                    self.show(old.term)
                ),
            ),
            (Some(new), _, Declares::Never) => (
                new.span,
                format!("`{}` is not declared, and only a statement of a block can declare it", self.show(new.term)),
            ),
            (Some(new), _, Declares::May) if self.options.strict_var => {
                let name = self.show(variable_of(new).map_or(new.term, |name| name.term));
                let message = format!("`{name}` is not declared, and under `--strict-var` only `var` can declare it");
                return Err(Diagnostic::type_error(new.span, message).caused_by(Cause::UnknownName));
            }
            (_, Some(old), Declares::Must) => return Err(self.not_new(env, old)),
            _ => {
                return self
                    .distinct("variable", leaves.iter().filter_map(|leaf| variable_of(leaf)))
                    .map(|()| new.is_some());
            }
        };
        Err(Diagnostic::type_error(span, message))
    }

    fn not_new(&self, env: &Env, old: &Expr<'a>) -> Box<Diagnostic> {
        let name = variable_of(old).map_or(old.term, |name| name.term);
        let message = format!("`{}` is declared already, so `var` cannot declare it", self.show(name));
        let first = env.variables.get(&name).map_or_else(|| self.declaration_of(name, old.span), |it| it.span);
        let error = Diagnostic::type_error(old.span, message);
        if [old.span, Span::default()].contains(&first) {
            error
        } else {
            error.label("again here").related(first, "first here")
        }
    }

    /// A-Declare and A-Declare-Typed.
    fn a_declare(&mut self, env: &Env, target: &'a Expr<'a>, value: &'a Expr<'a>) -> Checked<Env> {
        let annotation = annotation_of(target);
        self.recorder.rule(if annotation.is_some() { "A-Declare-Typed" } else { "A-Declare" });
        let ty = self.perhaps_annotated(env, value, annotation)?;
        let mut variables = Vec::new();
        for (part, found) in self.components_for(target, value, ty)? {
            let written = annotation_of(part).filter(|_| annotation.is_none());
            let declared = written.map(|written| self.well_formed(env, written, Kind::Type)).transpose()?;
            variables.extend(variable_of(part).map(|name| (name, found, declared)));
        }
        variables.into_iter().try_fold(env.clone(), |inner, (name, found, declared)| {
            declared.map(|declared| self.coerce(env, value.term, value.span, found, declared)).transpose()?;
            Ok(self.bind_variable(&inner, name, declared.unwrap_or(found), true))
        })
    }

    /// The parts of `target` that are no tuples, each with its component of `ty`, which is the type of `value`.
    fn components_for(&self, target: &'a Expr<'a>, value: &Expr<'a>, ty: Term) -> Checked<Vec<(&'a Expr<'a>, Term)>> {
        let (terms, mut found, mut waiting) = (self.terms(), Vec::new(), vec![(target, ty)]);
        while let Some((part, ty)) = waiting.pop() {
            match part.kind {
                ExprKind::Tuple(parts) if terms.is(ty, &PRODUCT) && terms.arguments(ty).len() == parts.len() => {
                    waiting.extend(parts.iter().copied().zip(terms.arguments(ty).iter().copied()).rev());
                }
                ExprKind::Tuple(parts) => {
                    return Err(self.is_not(value.term, value.span, ty, &format!("a tuple of {}", parts.len())));
                }
                _ => found.push((part, ty)),
            }
        }
        Ok(found)
    }

    /// `f(x) = e` is `f(x, e)`.
    fn a_setter(&mut self, env: &Env, e: &Expr<'a>, call: Call<'a>, value: &'a Expr<'a>) -> Checked<Env> {
        self.recorder.rule("A-Setter");
        let given =
            call.arguments.iter().copied().filter(|argument| {
                self.terms().split::<0>(argument.term, &TUPLE).is_none() || call.arguments.len() > 1
            });
        let arguments = &*self.arena.alloc_slice_copy(&given.chain([value]).collect::<Vec<_>>());
        let listed = self.make(&COMMAS, &Vec::from_iter(arguments.iter().map(|argument| argument.term)));
        let (term, unit) = (self.make(&CALL, &[call.function.term, listed]), self.named("unit"));
        let whole = self.arena.alloc(Phrase { kind: ExprKind::Call(Call { arguments, ..call }), term, span: e.span });
        self.check(env, whole, unit).map(|()| env.clone())
    }

    fn a_narrow(&mut self, env: &Env, variable: &'a Expr<'a>, written: Written, value: &'a Expr<'a>) -> Checked<Env> {
        self.recorder.rule("A-Narrow");
        let (old, new) = (self.place(&mut env.clone(), variable)?, self.well_formed(env, written, Kind::Type)?);
        let lead = |this: &Self| {
            format!(
                "`{}` has type `{}`, which cannot become `{}`",
                this.show(variable.term),
                this.show(old),
                this.show(new)
            )
        };
        self.subtype(env, new, old, written.span).map_err(|error| led_by(error, &lead(self)))?;
        self.check(env, value, new)?;
        let name = variable_of(variable).filter(|name| env.variables.contains_key(&name.term));
        Ok(name.map_or_else(|| env.clone(), |name| self.bind_variable(env, name, new, true)))
    }

    /// The premises of A-Update and Store.
    fn store(&mut self, env: &Env, target: &'a Expr<'a>, value: &'a Expr<'a>) -> Checked<()> {
        let mut inner = env.clone();
        let ty = self.place(&mut inner, target)?;
        // The value may be computed before the indices, so it learns from them only if its type mentions them.
        if free_variables(self.terms(), ty).iter().all(|variable| env.bound.contains(variable)) {
            inner = env.clone();
        }
        let (place, reason) = match env.variables.get(&target.term) {
            Some(variable) => (variable.span, "the declaration of this variable"),
            None => (target.span, "the type of this place"),
        };
        self.check(&inner, value, ty).map_err(|error| self.because(error, ty, place, reason))
    }
}

/// The parts of a target that are no tuples.
fn leaves<'a>(target: &'a Expr<'a>) -> Vec<&'a Expr<'a>> {
    let (mut leaves, mut waiting) = (Vec::new(), vec![target]);
    while let Some(part) = waiting.pop() {
        match part.kind {
            ExprKind::Tuple(parts) => waiting.extend(parts.iter().rev()),
            _ => leaves.push(part),
        }
    }
    leaves
}

/// The `x` of `x` and of `x : T`.
fn variable_of(target: &Expr<'_>) -> Option<Name> {
    let bare = if let ExprKind::Annotated(inner, _) = target.kind { inner } else { target };
    matches!(bare.kind, ExprKind::Name).then_some(Phrase { kind: (), term: bare.term, span: bare.span })
}

/// The `T` of `x : T`.
fn annotation_of(target: &Expr<'_>) -> Option<Written> {
    if let ExprKind::Annotated(_, written) = target.kind { Some(written) } else { None }
}
