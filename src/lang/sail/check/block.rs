//! Blocks and `let`.

use super::context::Env;
use super::errors::needs_type;
use super::kinds::Kind;
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::sail::syntax::{Expr, ExprKind, Pattern, PatternKind};
use crate::lang::sail::types::free_variables;
use crate::source::Checked;

impl<'a> Checker<'_, 'a> {
    pub(super) fn block(
        &mut self,
        env: &Env,
        first: &'a Expr<'a>,
        rest: Option<&'a Expr<'a>>,
        expected: Expected,
    ) -> Checked<Term> {
        let Some(rest) = rest else {
            self.recorder.rule("Block-Last");
            return self.expression(env, first, expected);
        };
        let unit = self.named("unit");
        let inner = match first.kind {
            ExprKind::Assert(condition, message) => {
                self.recorder.rule(if message.is_some() { "Block-Assert" } else { "Block-Assert-Bare" });
                self.assertion(env, condition, message)?
            }
            ExprKind::Assume(written) => {
                self.recorder.rule("Block-Assume");
                let fact = self.well_formed(env, written, Kind::Bool)?;
                self.assume(env, fact, (written.span, "_assume"))
            }
            ExprKind::Assign(assignment) => {
                self.recorder.rule("Block-Assign");
                self.bind_assignment(env, first, assignment)?
            }
            ExprKind::If(condition, yes, no) if ending(yes).is_some() => {
                self.recorder.rule(match (ending(yes), no) {
                    (_, Some(_)) => "Block-Else",
                    (Some(Ending::Throw), None) => "Block-Throw",
                    _ => "Block-Return",
                });
                let test = self.test(env, condition)?;
                let [then_env, else_env] = [true, false].map(|truth| self.flow(env, &test, truth, "if"));
                self.branch(env, &then_env, yes, Some(unit))?;
                no.map(|no| self.branch(env, &else_env, no, Some(unit))).transpose()?;
                else_env
            }
            _ => {
                self.recorder.rule("Block");
                self.check(env, first, unit)
                    .map_err(|error| self.because(error, unit, first.span, "the `;` after it"))?;
                env.clone()
            }
        };
        self.in_scope(env, &inner, rest, expected)
    }

    /// The premises of an `assert`, and the context in which it has held.
    pub(super) fn assertion(
        &mut self,
        env: &Env,
        condition: &'a Expr<'a>,
        message: Option<&'a Expr<'a>>,
    ) -> Checked<Env> {
        let test = self.test(env, condition)?;
        let (inner, string) = (self.flow(env, &test, true, "assert"), self.named("string"));
        message.map_or(Ok(()), |message| self.check(env, message, string)).map(|()| inner)
    }

    pub(super) fn let_in(
        &mut self,
        env: &Env,
        pattern: &'a Pattern<'a>,
        value: &'a Expr<'a>,
        body: &'a Expr<'a>,
        expected: Expected,
    ) -> Checked<Term> {
        self.recorder.rule(if matches!(pattern.kind, PatternKind::Typed(..)) { "Let-Typed" } else { "Let" });
        let (inner, _) = self.let_binding(env, pattern, value)?;
        self.in_scope(env, &inner, body, expected)
    }

    /// The context after `let pattern = value`, and the type of the value.
    pub(super) fn let_binding(
        &mut self,
        env: &Env,
        pattern: &'a Pattern<'a>,
        value: &'a Expr<'a>,
    ) -> Checked<(Env, Term)> {
        let (pattern, annotation) = match pattern.kind {
            PatternKind::Typed(inner, written) => (inner, Some(written)),
            _ => (pattern, None),
        };
        let ty = self.perhaps_annotated(env, value, annotation)?;
        Ok((self.bind_pattern(env, pattern, ty)?, ty))
    }

    /// Derives `body` in `inner`. An inferred type must make sense in `outer` too.
    fn in_scope(&mut self, outer: &Env, inner: &Env, body: &'a Expr<'a>, expected: Expected) -> Checked<Term> {
        let ty = self.branch(outer, inner, body, expected)?;
        if expected.is_some() || inner.bound.size() == outer.bound.size() {
            return Ok(ty);
        }
        let Some(local) = free_variables(self.terms(), ty).into_iter().find(|it| !outer.bound.contains(it)) else {
            return Ok(ty);
        };
        let (ty, local) = (self.show(ty), self.show(local));
        Err(needs_type(self.recorder.span(), format!("this has type `{ty}`, but `{local}` means nothing outside it")))
    }
}

enum Ending {
    Throw,
    Return,
}

/// How `branch` leaves the block around it, if its last statement does.
fn ending(mut branch: &Expr<'_>) -> Option<Ending> {
    loop {
        branch = match branch.kind {
            ExprKind::Throw(_) => return Some(Ending::Throw),
            ExprKind::Return(_) => return Some(Ending::Return),
            ExprKind::Block(last, None) | ExprKind::Block(_, Some(last)) | ExprKind::Let(.., last) => last,
            _ => return None,
        };
    }
}
