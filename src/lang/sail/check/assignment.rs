//! BindAssignment, `Γ ⊩ l = e ⊣ Γ′`.

use super::Checker;
use super::context::Env;
use super::errors::led_by;
use super::kinds::Kind;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Assignment, Call, Declares, Expr, ExprKind, Name, Phrase, Spelling, Written};
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    pub(super) fn bind_assignment(&mut self, env: &Env, e: &Expr<'a>, assignment: Assignment<'a>) -> Checked<Env> {
        let Assignment { target, value, declares } = assignment;
        self.recorder.enter(&ASSIGNMENT, e.span, &[env.term, e.term])?;
        let inner = match target.kind {
            _ if self.is_declaration(env, target, declares)? => self.a_declare(env, target, value)?,
            ExprKind::Call(call @ Call { spelling: Spelling::Named, .. }) => self.a_setter(env, e, call, value)?,
            ExprKind::Annotated(variable @ Expr { kind: ExprKind::Name, .. }, written) => {
                self.a_narrow(env, variable, written, value)?
            }
            _ => self.a_update(env, target, value)?,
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
            (_, Some(old), Declares::Must) => {
                (old.span, format!("`var` declares a new variable, but `{}` is not one", self.show(old.term)))
            }
            _ => {
                return self
                    .distinct("variable", leaves.iter().filter_map(|leaf| variable_of(leaf)))
                    .map(|()| new.is_some());
            }
        };
        Err(Diagnostic::type_error(span, message))
    }

    fn a_declare(&mut self, env: &Env, target: &'a Expr<'a>, value: &'a Expr<'a>) -> Checked<Env> {
        self.recorder.rule("A-Declare");
        let annotation = if let ExprKind::Annotated(_, written) = target.kind { Some(written) } else { None };
        let ty = self.perhaps_annotated(env, value, annotation)?;
        let (mut env, mut waiting) = (env.clone(), vec![(target, ty)]);
        while let Some((part, mut ty)) = waiting.pop() {
            match part.kind {
                ExprKind::Tuple(parts)
                    if self.seen().is(ty, &PRODUCT) && self.seen().arguments(ty).len() == parts.len() =>
                {
                    waiting.extend(parts.iter().copied().zip(self.seen().arguments(ty).iter().copied()).rev());
                }
                ExprKind::Tuple(parts) => {
                    return Err(self.is_not(value.term, value.span, ty, &format!("a tuple of {}", parts.len())));
                }
                ExprKind::Annotated(_, written) if annotation.is_none() => {
                    let declared = self.well_formed(&env, written, Kind::Type)?;
                    self.coerce(&env, value.term, value.span, ty, declared)?;
                    ty = declared;
                }
                _ => {}
            }
            if let Some(name) = variable_of(part) {
                env = self.bind_variable(&env, name, ty, true);
            }
        }
        Ok(env)
    }

    /// `f(x) = e` is `f(x, e)`.
    fn a_setter(&mut self, env: &Env, e: &Expr<'a>, call: Call<'a>, value: &'a Expr<'a>) -> Checked<Env> {
        self.recorder.rule("A-Setter");
        let given = call
            .arguments
            .iter()
            .copied()
            .filter(|argument| self.seen().split::<0>(argument.term, &TUPLE).is_none() || call.arguments.len() > 1);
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

    fn a_update(&mut self, env: &Env, target: &'a Expr<'a>, value: &'a Expr<'a>) -> Checked<Env> {
        self.recorder.rule("A-Update");
        let mut inner = env.clone();
        let ty = self.place(&mut inner, target)?;
        let (place, reason) = match env.variables.get(&target.term) {
            Some(variable) => (variable.span, "the declaration of this variable"),
            None => (target.span, "the type of this place"),
        };
        self.check(&inner, value, ty).map(|()| env.clone()).map_err(|error| self.because(error, ty, place, reason))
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
