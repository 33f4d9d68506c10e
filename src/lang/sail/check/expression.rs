//! `Γ ⊢ e ⇐ A` and `Γ ⊢ e ⇒ A`: choosing the rule for an expression, and the rules for the simplest ones.

use super::context::Env;
use super::declaration::Value;
use super::errors::{is_needs_type, is_type_error, led_by};
use super::kinds::Kind;
use super::memo::address;
use super::{Checker, Expected};
use crate::derivation::{Form, Term};
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Expr, ExprKind, Literal, Name, Written};
use crate::lang::sail::types::{Shape, is_existential};
use crate::solve::arith::Op;
use crate::source::{Checked, Diagnostic, deep};

pub fn is_leaf(e: &Expr<'_>) -> bool {
    matches!(e.kind, ExprKind::Name | ExprKind::Literal(_))
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn check(&mut self, env: &Env, e: &'a Expr<'a>, ty: Term) -> Checked<()> {
        self.expression(env, e, Some(ty)).map(drop)
    }

    pub(super) fn infer(&mut self, env: &Env, e: &'a Expr<'a>) -> Checked<Term> {
        self.expression(env, e, None)
    }

    /// Checks `e` against its annotation if it has one, and otherwise infers its type.
    pub(super) fn perhaps_annotated(
        &mut self,
        env: &Env,
        e: &'a Expr<'a>,
        annotation: Option<Written>,
    ) -> Checked<Term> {
        let Some(written) = annotation else { return self.infer(env, e) };
        let ty = self.well_formed(env, written, Kind::Type)?;
        self.check(env, e, ty).map(|()| ty).map_err(|error| self.because(error, ty, written.span, "this annotation"))
    }

    /// As [`Checker::infer`], where the rule below shows the type of a name or a literal well enough.
    pub(super) fn infer_argument(&mut self, env: &Env, e: &'a Expr<'a>) -> Checked<Term> {
        self.derive(if is_leaf(e) { &OBVIOUS } else { &EXPRESSION }, env, e, None)
    }

    /// Runs `infer`. If it fails just for want of a type to check against, it leaves no trace.
    pub(super) fn if_inferable(&mut self, infer: impl FnOnce(&mut Self) -> Checked<Term>) -> Checked<Checked<Term>> {
        let outcome = self.tentatively(infer, |_, outcome| !outcome.as_ref().is_err_and(|error| is_needs_type(error)));
        match outcome {
            Err(error) if is_needs_type(&error) => Ok(Err(error)),
            outcome => outcome.map(Ok),
        }
    }

    /// Runs `derive`, and takes what it records out again unless it `is_kept`.
    pub(super) fn tentatively<T>(
        &mut self,
        derive: impl FnOnce(&mut Self) -> T,
        is_kept: impl FnOnce(&mut Self, &T) -> bool,
    ) -> T {
        let (mark, derived) = (self.recorder.mark(), self.memo.derived.len());
        let outcome = derive(self);
        if !is_kept(self, &outcome) {
            self.recorder.retract(mark);
            self.memo.derived.truncate(derived);
        }
        outcome
    }

    pub(super) fn expression(&mut self, env: &Env, e: &'a Expr<'a>, expected: Expected) -> Checked<Term> {
        self.derive(&EXPRESSION, env, e, expected)
    }

    /// As [`Checker::expression`], with the judgment in one of `forms`.
    pub(super) fn derive(
        &mut self,
        forms: &'static [Form; 2],
        env: &Env,
        e: &'a Expr<'a>,
        expected: Expected,
    ) -> Checked<Term> {
        let (question, memo) = ((address(e), env.term, expected), &self.memo);
        if let Some(&(node, ty)) = memo.derived.get(&question) {
            self.recorder.reuse(node);
            self.memo.reuses += 1;
            return Ok(ty);
        } else if let Some(error) = memo.failed.get(&question) {
            return Err(error.clone());
        } else if let Some(error) =
            memo.not_inferred.get(&address(e)).filter(|it| expected.is_none() && is_needs_type(it))
        {
            return Err(error.clone());
        }
        let node = self.enter_directed(forms, e.span, &[env.term, e.term], expected)?;
        let mut outcome = deep(|| match expected {
            Some(wanted) if !self.has_checking_rule(env, e, wanted) => self.subsume(env, e, wanted),
            _ => self.by_rule(env, e, expected).and_then(|ty| self.bounded(ty, e.span)),
        });
        // A name or a literal is clearer derived again than referred to.
        let is_worth_keeping = self.memo.attempts > 0 && !is_leaf(e);
        match &mut outcome {
            Ok(ty) => {
                self.recorder.conclude(&[*ty]);
                if is_worth_keeping {
                    self.memo.derived.insert(question, (node, *ty));
                }
            }
            Err(error) => {
                if expected.is_none() {
                    error.within = Some(e.span);
                    self.memo.not_inferred.insert(address(e), error.clone());
                }
                if is_worth_keeping {
                    self.memo.failed.insert(question, error.clone());
                }
            }
        }
        outcome
    }

    /// Whether the rule for `e` can use `wanted`. If not, the type of `e` is inferred and compared with it.
    pub(super) fn has_checking_rule(&mut self, env: &Env, e: &'a Expr<'a>, wanted: Term) -> bool {
        use ExprKind::*;
        let shape = Shape::of(self.terms(), wanted).filter(|_| !is_existential(self.terms(), wanted));
        match e.kind {
            Call(call) => !self.is_on_bitfield(env, call) && self.arithmetic(env, e).is_none(),
            Name => self.lookup(env, e.term) == Some(wanted),
            Undefined | Struct(..) | Block(..) | Let(..) | If(.., Some(_)) | Match(..) | Try(..) => true,
            Return(_) | Throw(_) | Exit(_) => true,
            If(.., None)
            | Assign(_)
            | Assert(..)
            | Prove(..)
            | Check(..)
            | Assume(_)
            | Foreach(_)
            | While(..)
            | Repeat(..) => wanted == self.named("unit"),
            Literal(literal) => wanted == self.literal_type(literal, e.term),
            Tuple(parts) => shape == Some(Shape::Tuple(parts.len())),
            List(_) | Cons(..) => shape == Some(Shape::List),
            Vector(_) => matches!(shape, Some(Shape::Bits | Shape::VectorOfBits | Shape::Vector)),
            Ref(_) | Annotated(..) | SizeOf(_) | Constraint(_) | Update(..) | Field(..) => false,
        }
    }

    fn by_rule(&mut self, env: &Env, e: &'a Expr<'a>, expected: Expected) -> Checked<Term> {
        let unit = self.named("unit");
        match e.kind {
            ExprKind::Literal(literal) => self.literal(literal, e.term),
            ExprKind::Undefined => self.undefined_value(env, e, expected),
            ExprKind::Name => self.variable(env, e),
            ExprKind::Ref(name) => self.reference(env, name),
            ExprKind::Annotated(inner, ty) => self.annotated(env, inner, ty),
            ExprKind::SizeOf(written) => {
                self.size_of(env, if e.term == written.term { "Tick" } else { "SizeOf" }, written, Kind::Int)
            }
            ExprKind::Constraint(written) => self.size_of(env, "Constraint", written, Kind::Bool),
            ExprKind::Prove(should_hold, written) => self.static_assertion(env, should_hold, written).map(|()| unit),
            ExprKind::Check(should_hold, inner) => self.static_check(env, should_hold, inner).map(|()| unit),
            ExprKind::Assume(written) => self.last_assumption(env, written).map(|()| unit),
            ExprKind::Call(call) => self.call(env, e, call, expected),
            ExprKind::Tuple(parts) => self.tuple(env, parts, expected),
            ExprKind::List(elements) => self.list(env, elements, expected),
            ExprKind::Cons(head, tail) => self.cons(env, head, tail, expected),
            ExprKind::Vector(elements) => self.vector(env, elements, expected),
            ExprKind::Struct(name, fields) => self.structure(env, e, name, fields, expected),
            ExprKind::Update(record, fields) => self.update(env, record, fields),
            ExprKind::Field(record, field) => self.field(env, record, field),
            ExprKind::Block(first, rest) => self.block(env, first, rest, expected),
            ExprKind::Let(pattern, value, body) => self.let_in(env, pattern, value, body, expected),
            ExprKind::Assign(assignment) => self.last_assignment(env, e, assignment).map(|()| unit),
            ExprKind::Assert(condition, message) => self.last_assertion(env, condition, message).map(|()| unit),
            ExprKind::If(condition, yes, None) => self.if_then(env, condition, yes).map(|()| unit),
            ExprKind::If(condition, yes, Some(no)) => self.conditional(env, condition, [yes, no], expected),
            ExprKind::Match(subject, arms) => self.matching(env, subject, arms, expected),
            ExprKind::Try(body, arms) => self.trying(env, body, arms, expected),
            ExprKind::Foreach(foreach) => self.foreach(env, foreach).map(|()| unit),
            ExprKind::While(condition, body) => self.while_loop(env, condition, body).map(|()| unit),
            ExprKind::Repeat(body, condition) => self.repeat_loop(env, body, condition).map(|()| unit),
            ExprKind::Return(value) | ExprKind::Throw(value) | ExprKind::Exit(value) => {
                self.jump(env, e, value, expected)
            }
        }
    }

    fn subsume(&mut self, env: &Env, e: &'a Expr<'a>, wanted: Term) -> Checked<Term> {
        self.recorder.rule("Subsume");
        let found = self.infer(env, e)?;
        self.coerce(env, e.term, e.span, found, wanted).map(|()| wanted)
    }

    fn literal(&mut self, literal: Literal, term: Term) -> Checked<Term> {
        self.recorder.rule("Literal");
        Ok(self.literal_type(literal, term))
    }

    /// InferLiteral.
    pub(super) fn literal_type(&mut self, literal: Literal, term: Term) -> Term {
        let (form, index) = match literal {
            Literal::Unit => return self.named("unit"),
            Literal::Bit => return self.named("bit"),
            Literal::Real => return self.named("real"),
            Literal::String if self.options.string_literal_type => return self.named("string_literal"),
            Literal::String => return self.named("string"),
            Literal::Number => (&INT_OF, term),
            Literal::Bool(truth) => (&BOOL_OF, self.build(if truth { Op::True } else { Op::False }, &[])),
            Literal::Bits(length) => (&BITS, self.number(length)),
        };
        self.make(form, &[index])
    }

    /// The type of a variable, a register or a member of an enumeration.
    pub(super) fn lookup(&self, env: &Env, name: Term) -> Option<Term> {
        match (env.variables.get(&name), self.value(name)) {
            (Some(variable), _) => Some(variable.ty),
            (None, Some(&(Value::Member(ty) | Value::Register(ty)))) => Some(ty),
            _ => None,
        }
    }

    fn variable(&mut self, env: &Env, e: &Expr<'_>) -> Checked<Term> {
        self.recorder.rule("Var");
        let ty = self.lookup(env, e.term).ok_or_else(|| match self.value(e.term) {
            Some(value) => {
                let message =
                    format!("`{0}` is {1}, and must be applied, as in `{0}(…)`", self.text(e.term), value.noun());
                Diagnostic::type_error(e.span, message)
            }
            None => self.unbound(env, e.term, e.span),
        })?;
        self.recorder.condition(&LOOKUP, &[ty, env.term, e.term]);
        if is_existential(self.terms(), ty) {
            self.memo.readings.insert(e.span.start, e.term);
        }
        Ok(ty)
    }

    fn reference(&mut self, env: &Env, name: Name) -> Checked<Term> {
        self.recorder.rule("Ref");
        let Some(&Value::Register(ty)) = self.value(name.term) else {
            return Err(self.undefined("register", name.term, name.span));
        };
        self.recorder.condition(&LOOKUP, &[ty, env.term, name.term]);
        Ok(self.make(&REGISTER_OF, &[ty]))
    }

    fn annotated(&mut self, env: &Env, e: &'a Expr<'a>, written: Written) -> Checked<Term> {
        self.recorder.rule("Annotate");
        self.perhaps_annotated(env, e, Some(written))
    }

    /// Check and Not-Check.
    fn static_check(&mut self, env: &Env, should_hold: bool, e: &'a Expr<'a>) -> Checked<()> {
        self.recorder.rule(if should_hold { "Check" } else { "Not-Check" });
        if should_hold {
            return self.infer(env, e).map(drop);
        }
        match self.tentatively(|this| this.infer(env, e), |_, _| false) {
            Ok(_) => Err(Diagnostic::type_error(
                e.span,
                format!("`_not_check` fails: `{}` is well-typed", self.show(e.term)),
            )),
            Err(error) if is_type_error(&error) => Ok(()),
            Err(error) => Err(error),
        }
    }

    /// Prove and Not-Prove.
    fn static_assertion(&mut self, env: &Env, should_hold: bool, written: Written) -> Checked<()> {
        self.recorder.rule(if should_hold { "Prove" } else { "Not-Prove" });
        let goal = self.well_formed(env, written, Kind::Bool)?;
        if !should_hold {
            return self.disprove(env, goal, written.span).map_err(|error| led_by(error, "`_not_prove` fails"));
        }
        self.entails(env, goal, written.span, None).map_err(|error| led_by(error, "`_prove` fails"))
    }
}
