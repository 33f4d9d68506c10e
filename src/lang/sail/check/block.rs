//! Blocks and `let`.

use super::context::Env;
use super::errors::needs_type;
use super::kinds::Kind;
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::sail::syntax::{Assignment, Expr, ExprKind, Pattern, PatternKind, Written};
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
        // Each rule derives the premises for the first statement, and gives the context for the rest.
        let inner = match first.kind {
            ExprKind::Assert(condition, message) => self.block_assert(env, condition, message),
            ExprKind::Assume(written) => self.block_assume(env, written),
            ExprKind::Assign(assignment) => self.block_assign(env, first, assignment),
            ExprKind::If(condition, yes, no) if let Some(ending) = ending(yes) => {
                self.block_leaving(env, condition, (yes, ending), no)
            }
            _ => self.block_statement(env, first),
        }?;
        self.in_scope(env, &inner, rest, expected)
    }

    /// Block.
    fn block_statement(&mut self, env: &Env, e: &'a Expr<'a>) -> Checked<Env> {
        self.recorder.rule("Block");
        let unit = self.named("unit");
        self.check(env, e, unit).map_err(|error| self.because(error, unit, e.span, "the `;` after it"))?;
        Ok(env.clone())
    }

    /// Block-Assert and Block-Assert-Bare.
    fn block_assert(&mut self, env: &Env, condition: &'a Expr<'a>, message: Option<&'a Expr<'a>>) -> Checked<Env> {
        self.recorder.rule(if message.is_some() { "Block-Assert" } else { "Block-Assert-Bare" });
        self.assertion(env, condition, message)
    }

    fn block_assume(&mut self, env: &Env, written: Written) -> Checked<Env> {
        self.recorder.rule("Block-Assume");
        let fact = self.well_formed(env, written, Kind::Bool)?;
        Ok(self.assume(env, fact, (written.span, "_assume")))
    }

    fn block_assign(&mut self, env: &Env, e: &'a Expr<'a>, assignment: Assignment<'a>) -> Checked<Env> {
        self.recorder.rule("Block-Assign");
        self.bind_assignment(env, e, assignment)
    }

    /// Block-Throw, Block-Return and Block-Else: an `if` whose first branch leaves the block.
    fn block_leaving(
        &mut self,
        env: &Env,
        condition: &'a Expr<'a>,
        (yes, ending): (&'a Expr<'a>, Ending),
        no: Option<&'a Expr<'a>>,
    ) -> Checked<Env> {
        self.recorder.rule(match (ending, no) {
            (_, Some(_)) => "Block-Else",
            (Ending::Throw, None) => "Block-Throw",
            (Ending::Return, None) => "Block-Return",
        });
        let (unit, test) = (self.named("unit"), self.test(env, condition)?);
        let [then_env, else_env] = [true, false].map(|truth| self.flow(env, &test, truth, "if"));
        self.branch(env, &then_env, yes, Some(unit))?;
        if let Some(no) = no {
            self.branch(env, &else_env, no, Some(unit))?;
        }
        Ok(else_env)
    }

    /// Assert and Assert-Bare.
    pub(super) fn last_assertion(
        &mut self,
        env: &Env,
        condition: &'a Expr<'a>,
        message: Option<&'a Expr<'a>>,
    ) -> Checked<()> {
        self.recorder.rule(if message.is_some() { "Assert" } else { "Assert-Bare" });
        self.assertion(env, condition, message).map(drop)
    }

    /// Assume.
    pub(super) fn last_assumption(&mut self, env: &Env, written: Written) -> Checked<()> {
        self.recorder.rule("Assume");
        self.well_formed(env, written, Kind::Bool).map(drop)
    }

    /// The premises of an `assert`, and the context in which it has held.
    fn assertion(&mut self, env: &Env, condition: &'a Expr<'a>, message: Option<&'a Expr<'a>>) -> Checked<Env> {
        let test = self.test(env, condition)?;
        let (inner, string) = (self.flow(env, &test, true, "assert"), self.named("string"));
        if let Some(message) = message {
            self.check(env, message, string)?;
        }
        Ok(inner)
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
