//! `Γ ⊩ l : A`: the types of the places that can be assigned to.

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::errors::led_by;
use super::existential::Opened;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Call, Expr, ExprKind, Order, Spelling};
use crate::lang::sail::types::{vector, vector_parts};
use crate::solve::arith::{Op, collected};
use crate::source::{Checked, Diagnostic, deep};

impl<'a> Checker<'_, 'a> {
    /// The type that `target` holds. The existentials of its indices are opened into `env`.
    pub(super) fn place(&mut self, env: &mut Env, target: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.enter(&PLACE, target.span, &[env.term, target.term])?;
        let ty = deep(|| match target.kind {
            ExprKind::Name => self.l_variable(env, target),
            ExprKind::Field(record, field) => {
                self.recorder.rule("L-Field");
                let ty = self.place(env, record)?;
                if self.terms().is(ty, &EXISTS) {
                    return Err(self.is_not(record.term, record.span, ty, "a struct of one known type"));
                }
                self.field_type(record.term, ty, field)
            }
            ExprKind::Tuple(parts) => {
                self.recorder.rule("L-Tuple");
                let types = parts.iter().map(|part| self.place(env, part)).collect::<Checked<Vec<_>>>()?;
                Ok(self.make(&PRODUCT, &types))
            }
            ExprKind::Call(Call { spelling, arguments, .. }) => match (spelling, arguments) {
                (Spelling::Index | Spelling::Slice, [whole, indices @ ..]) => self.l_index(env, target, whole, indices),
                (Spelling::Concatenation, [left, right]) => self.l_concatenation(env, left, right),
                (Spelling::Dereference, [register]) => self.l_dereference(env, register),
                _ => Err(self.not_a_place(target)),
            },
            _ => Err(self.not_a_place(target)),
        })?;
        self.recorder.conclude(&[ty]);
        Ok(ty)
    }

    fn not_a_place(&self, target: &Expr<'_>) -> Box<Diagnostic> {
        Diagnostic::type_error(
            target.span,
            format!("`{}` is not something that can be assigned to", self.show(target.term)),
        )
    }

    fn l_variable(&mut self, env: &Env, target: &Expr<'_>) -> Checked<Term> {
        self.recorder.rule("L-Var");
        let cannot = |what: &str| {
            Diagnostic::type_error(
                target.span,
                format!("`{}` is {what}, so it cannot be changed", self.text(target.term)),
            )
        };
        match (env.variables.get(&target.term), self.value(target.term)) {
            (Some(variable), _) if variable.is_mutable => Ok(variable.ty),
            (Some(variable), _) => Err(cannot("immutable")
                .related(variable.span, "bound here")
                .note("only a variable that `var` declares can be assigned to")),
            (None, Some(&Value::Register(ty))) => Ok(ty),
            (None, Some(value)) => Err(cannot(value.noun())),
            (None, None) => Err(self.unbound(env, target.term, target.span)),
        }
    }

    /// The length and the type of the elements.
    fn vector_place(&mut self, env: &mut Env, target: &'a Expr<'a>) -> Checked<[Term; 2]> {
        self.place(env, target).and_then(|ty| self.as_vector(target, ty))
    }

    fn as_vector(&mut self, target: &Expr<'a>, ty: Term) -> Checked<[Term; 2]> {
        vector_parts(self.terms_mut(), ty)
            .ok_or_else(|| self.is_not(target.term, target.span, ty, "a vector of one known length"))
    }

    /// L-Index, L-Slice and L-Bitfield.
    fn l_index(
        &mut self,
        env: &mut Env,
        target: &Expr<'a>,
        whole: &'a Expr<'a>,
        indices: &[&'a Expr<'a>],
    ) -> Checked<Term> {
        self.recorder.rule(if indices.len() == 1 { "L-Index" } else { "L-Slice" });
        let ty = self.place(env, whole)?;
        if self.declared.bitfields.contains_key(&ty) {
            self.recorder.rule("L-Bitfield");
            return self.bits_named(ty, indices);
        }
        let ([length, element], mut opened) = (self.as_vector(whole, ty)?, Opened::default());
        let mut numbers =
            indices.iter().map(|index| self.infer_number(env, index, &mut opened)).collect::<Checked<Vec<_>>>()?;
        *env = self.with_opened(env, &opened, (indices[0].span.to(indices[indices.len() - 1].span), "type"));
        if self.declared.order != Some(Order::Increasing) {
            numbers.reverse();
        }
        let (zero, one) = (self.number(0), self.number(1));
        let (goal, ty) = if let [low, high] = numbers[..] {
            let (bounds, distance) = (
                [self.build(Op::Between, &[zero, low, high]), self.build(Op::Less, &[high, length])],
                self.build(Op::Subtract, &[high, low]),
            );
            let width = self.build(Op::Add, &[distance, one]);
            let width = collected(self.terms_mut(), width);
            (self.build(Op::And, &bounds), vector(self.terms_mut(), width, element))
        } else {
            (self.build(Op::Below, &[zero, numbers[0], length]), element)
        };
        self.prove(env, goal, target.span)
            .map_err(|error| led_by(error, &format!("`{}` may be out of bounds", self.show(target.term))))?;
        Ok(ty)
    }

    fn l_concatenation(&mut self, env: &mut Env, left: &'a Expr<'a>, right: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.rule("L-Concat");
        let ([first, element], [second, other]) = (self.vector_place(env, left)?, self.vector_place(env, right)?);
        if element != other {
            let message =
                format!("`@` cannot join a vector of `{}` to one of `{}`", self.show(element), self.show(other));
            return Err(Diagnostic::type_error(left.span.to(right.span), message));
        }
        let length = self.build(Op::Add, &[first, second]);
        Ok(vector(self.terms_mut(), length, element))
    }

    fn l_dereference(&mut self, env: &Env, register: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.rule("L-Deref");
        let ty = self.infer(env, register)?;
        let held = self.terms().split(ty, &REGISTER_OF).map(|[held]| held);
        held.ok_or_else(|| self.is_not(register.term, register.span, ty, "a reference to a register"))
    }
}
