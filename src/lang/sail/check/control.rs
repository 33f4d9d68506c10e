//! Conditions and what they teach: `if`, `match`, loops and jumps.

use super::context::Env;
use super::errors::needs_type;
use super::existential::Opened;
use super::kinds::Kind;
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Arm, ArmKind, Expr, ExprKind, Foreach, Order};
use crate::lang::sail::types::{Shape, free_variables};
use crate::solve::arith::Op;
use crate::source::{Checked, Diagnostic, Span};

/// A condition whose type is known.
pub struct Test {
    ty: Term,
    /// What is true exactly when the condition is. Nothing for a plain `bool`.
    pub formula: Option<Term>,
    pub opened: Opened,
    span: Span,
}

impl<'a> Checker<'_, 'a> {
    /// Infers the type of a condition, or else checks that it is a `bool`.
    pub(super) fn test(&mut self, env: &Env, condition: &'a Expr<'a>) -> Checked<Test> {
        let (boolean, mut opened) = (self.make(&BOOL, &[]), Opened::default());
        let ty = self
            .if_inferable(|this| this.infer(env, condition))?
            .or_else(|_| self.expression(env, condition, Some(boolean)))?;
        if Shape::of(self.terms(), ty) != Some(Shape::Boolean) {
            return Err(self.is_not(condition.term, condition.span, ty, "`bool`"));
        }
        let base = (ty != boolean).then(|| self.base(ty, None, &mut opened));
        Ok(Test { ty, formula: base.map(|base| self.terms().arguments(base)[0]), opened, span: condition.span })
    }

    /// FlowThen and FlowElse.
    pub(super) fn flow(&mut self, env: &Env, test: &Test, truth: bool, construct: &'static str) -> Env {
        let mut inner = self.with_opened(env, &test.opened, (test.span, "type"));
        inner.tests.push_front_mut(test.span);
        if let Some(formula) = test.formula {
            let fact = if truth { formula } else { self.build(Op::Not, &[formula]) };
            inner = self.assume(&inner, fact, (test.span, if truth { construct } else { "else" }));
        }
        self.recorder.condition_at(
            test.span,
            if truth { &FLOW_THEN } else { &FLOW_ELSE },
            &[inner.term, env.term, test.ty],
        );
        inner
    }

    /// Derives `e` in `inner`, which knows more than `outer`. If that makes the facts contradict each other, and a
    /// proof leans on it, the rule is Unreachable.
    pub(super) fn branch(&mut self, outer: &Env, inner: &Env, e: &'a Expr<'a>, expected: Expected) -> Checked<Term> {
        let (before, absurd, mut is_dead) = (self.absurdities, self.build(Op::False, &[]), false);
        let is_live = |this: &mut Self, outcome: &Checked<Term>| {
            is_dead = outcome.is_ok()
                && this.absurdities > before
                && inner.facts.len() > outer.facts.len()
                && matches!([inner, outer].map(|env| this.holds(env, absurd, e.span)), [Ok(true), Ok(false)]);
            !is_dead
        };
        let ty = self.tentatively(|this| this.expression(inner, e, expected), is_live)?;
        if !is_dead {
            return Ok(ty);
        }
        self.enter_directed(&EXPRESSION, e.span, &[inner.term, e.term], expected)?;
        self.recorder.rule("Unreachable");
        self.prove(inner, absurd, e.span)?;
        let ty = self.derive(&OBVIOUS, inner, e, expected)?;
        self.recorder.conclude(&[ty]);
        self.absurdities = before;
        Ok(ty)
    }

    pub(super) fn if_then(&mut self, env: &Env, condition: &'a Expr<'a>, yes: &'a Expr<'a>) -> Checked<()> {
        self.recorder.rule("If-Then");
        let test = self.test(env, condition)?;
        let (inner, unit) = (self.flow(env, &test, true, "if"), self.named("unit"));
        self.branch(env, &inner, yes, Some(unit)).map(drop)
    }

    /// If and If-Join.
    pub(super) fn conditional(
        &mut self,
        env: &Env,
        condition: &'a Expr<'a>,
        branches: [&'a Expr<'a>; 2],
        expected: Expected,
    ) -> Checked<Term> {
        self.recorder.rule(if expected.is_some() { "If" } else { "If-Join" });
        let test = self.test(env, condition)?;
        let envs = [true, false].map(|truth| self.flow(env, &test, truth, "if"));
        let branch =
            |this: &mut Self, index: usize, expected| this.branch(env, &envs[index], branches[index], expected);
        let ty = self.branches(&envs.each_ref(), Some(&test), expected, branch)?;
        Ok(if expected.is_some() { ty } else { self.record_closing(&test.opened, ty) })
    }

    pub(super) fn matching(
        &mut self,
        env: &Env,
        subject: &'a Expr<'a>,
        arms: &'a [Arm<'a>],
        expected: Expected,
    ) -> Checked<Term> {
        self.recorder.rule(if expected.is_some() { "Match" } else { "Match-Join" });
        let ty = self.infer(env, subject)?;
        self.branches(&vec![env; arms.len()], None, expected, |this, index, expected| {
            this.arm(env, ty, &arms[index], expected)
        })
    }

    pub(super) fn trying(
        &mut self,
        env: &Env,
        body: &'a Expr<'a>,
        arms: &'a [Arm<'a>],
        expected: Expected,
    ) -> Checked<Term> {
        self.recorder.rule(if expected.is_some() { "Try" } else { "Try-Join" });
        let (exception, own) = (self.exception(env)?, self.expression(env, body, expected)?);
        self.branches(&vec![env; 1 + arms.len()], None, expected, |this, index, expected| match index.checked_sub(1) {
            None => Ok(own),
            Some(index) => this.arm(env, exception, &arms[index], expected),
        })
    }

    pub(super) fn arm(&mut self, env: &Env, subject: Term, arm: &Arm<'a>, expected: Expected) -> Checked<Term> {
        self.case("Arm", env, subject, arm, expected)
    }

    /// Arm-Guard, or else `rule`, for a value of type `subject`.
    pub(super) fn case(
        &mut self,
        rule: &'static str,
        env: &Env,
        subject: Term,
        arm: &Arm<'a>,
        expected: Expected,
    ) -> Checked<Term> {
        let ArmKind { pattern, guard, body } = arm.kind;
        self.enter_directed(&CASE, arm.span, &[env.term, subject, arm.term], expected)?;
        self.recorder.rule(if guard.is_some() { "Arm-Guard" } else { rule });
        let mut inner = self.bind_pattern(env, pattern, subject)?;
        if let Some(guard) = guard {
            let test = self.test(&inner, guard)?;
            inner = self.flow(&inner, &test, true, "guard");
        }
        let mut ty = self.branch(env, &inner, body, expected)?;
        if expected.is_none() {
            let mut facts: Vec<_> =
                inner.facts.iter().take(inner.facts.len() - env.facts.len()).map(|fact| fact.formula).collect();
            facts.reverse();
            let mentioned = facts.iter().chain([&ty]).flat_map(|&term| free_variables(self.terms(), term));
            let opened =
                Opened { variables: mentioned.filter(|variable| !env.bound.contains(variable)).collect(), facts };
            ty = self.close(&opened, ty);
        }
        self.recorder.conclude(&[ty]);
        Ok(ty)
    }

    pub(super) fn foreach(&mut self, env: &Env, foreach: &Foreach<'a>) -> Checked<()> {
        self.recorder.rule("Foreach");
        let &Foreach { counter, from, to, step, order, body } = foreach;
        let mut opened = Opened::default();
        let (first, last) = (self.infer_number(env, from, &mut opened)?, self.infer_number(env, to, &mut opened)?);
        let (step, unit) = (self.infer_number(env, step, &mut opened)?, self.named("unit"));
        let (known, advances) = (self.with_opened(env, &opened, (counter.span, "type")), self.is_natural(step));
        let name = self.text(counter.term).to_owned();
        let variable = self.fresh(Op::Integer.form(), &name);
        // A step that may be negative takes the counter away from its last value, without a bound.
        let bounds = match (order, self.holds(&known, advances, counter.span)?) {
            (Order::Increasing, true) => self.build(Op::Between, &[first, variable, last]),
            (Order::Decreasing, true) => self.build(Op::Between, &[last, variable, first]),
            (Order::Increasing, false) => self.build(Op::AtMost, &[variable, last]),
            (Order::Decreasing, false) => self.build(Op::AtLeast, &[variable, last]),
        };
        opened.variables.insert(variable);
        opened.facts.push(bounds);
        let (mut inner, ty) =
            (self.with_opened(env, &opened, (counter.span.to(to.span), "foreach")), self.make(&INT_OF, &[variable]));
        inner.type_names.insert_mut(self.terms_mut().text(&TICKED, &format!("'loop_{name}")), variable);
        let inner = self.bind_immutable(&inner, counter, ty)?;
        self.check(&inner, body, unit)
    }

    /// The `N` of an expression of type `int(N)`, after opening its type.
    pub(super) fn infer_number(&mut self, env: &Env, e: &'a Expr<'a>, opened: &mut Opened) -> Checked<Term> {
        let ty = self.infer_argument(env, e)?;
        let base = self.base(ty, self.name_of(e).as_deref(), opened);
        self.terms()
            .split(base, &INT_OF)
            .map(|[index]| index)
            .ok_or_else(|| self.is_not(e.term, e.span, ty, "a number"))
    }

    /// What to call the type variable for the value of `e`.
    pub(super) fn name_of(&self, e: &Expr<'_>) -> Option<String> {
        matches!(e.kind, ExprKind::Name).then(|| self.text(e.term).to_owned())
    }

    pub(super) fn while_loop(&mut self, env: &Env, condition: &'a Expr<'a>, body: &'a Expr<'a>) -> Checked<()> {
        self.recorder.rule("While");
        let test = self.test(env, condition)?;
        let (inner, unit) = (self.flow(env, &test, true, "while"), self.named("unit"));
        self.branch(env, &inner, body, Some(unit)).map(drop)
    }

    pub(super) fn repeat_loop(&mut self, env: &Env, body: &'a Expr<'a>, condition: &'a Expr<'a>) -> Checked<()> {
        self.recorder.rule("Repeat");
        let (unit, boolean) = (self.named("unit"), self.make(&BOOL, &[]));
        self.check(env, body, unit)?;
        self.check(env, condition, boolean)
    }

    /// Return, Throw and Exit. None of them has a value, so each fits any type.
    pub(super) fn jump(&mut self, env: &Env, e: &Expr<'a>, value: &'a Expr<'a>, expected: Expected) -> Checked<Term> {
        let (rule, wanted) = match e.kind {
            ExprKind::Return(_) => {
                ("Return", env.returns.ok_or_else(|| Diagnostic::type_error(e.span, "`return` is only for functions")))
            }
            ExprKind::Throw(_) => ("Throw", self.exception(env)),
            _ => ("Exit", Ok(self.named("unit"))),
        };
        let message = || format!("`{}` can have any type, so it needs to be told which", rule.to_lowercase());
        let ty = expected.ok_or_else(|| needs_type(e.span, message()))?;
        self.recorder.rule(rule);
        self.check(env, value, wanted?).map(|()| ty)
    }

    fn exception(&mut self, env: &Env) -> Checked<Term> {
        let (name, span) = (self.terms_mut().text(&NAME, "exception"), self.recorder.span());
        let note = "a program that throws must declare what, as in `union exception = { Failed : string }`";
        self.resolve(env, name, Kind::Type, span).map_err(|error| error.note(note))
    }
}
