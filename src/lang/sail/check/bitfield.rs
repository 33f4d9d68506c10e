//! Bitfields: a struct around a bit vector, with names for some of its bits.

use std::rc::Rc;

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::errors::led_by;
use super::kinds::Kind;
use super::memo::address;
use super::signature::Lengths;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{BitField, Call, Expr, ExprKind, Name, Order, Quantifiers, Spelling, Written};
use crate::lang::sail::types::{Mapping, Shape};
use crate::solve::arith::{Op, collected};
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    pub(super) fn declare_bitfield(
        &mut self,
        env: &Env,
        name: Name,
        written: Written,
        fields: &[BitField<'_>],
    ) -> Checked<()> {
        let (whole, bits) = (self.resolve_type(env, written)?, self.derived_name(name, |_| "bits".to_owned()));
        let [length] = self.terms().split(whole, &BITS).ok_or_else(|| {
            Diagnostic::type_error(
                written.span,
                format!("a bitfield holds a bit vector, but `{}` is none", self.show(written.term)),
            )
        })?;
        self.distinct("field", fields.iter().map(|field| field.0))?;
        let mut types = Mapping::default();
        for &(field, pieces) in fields {
            if field.term == bits.term {
                return Err(Diagnostic::type_error(field.span, "no field can be called `bits`, which names the whole"));
            }
            let width = self.width_of(env, pieces, length).map_err(|error| {
                led_by(error, &format!("the field `{}` is not inside `{}`", self.text(field.term), self.show(whole)))
            })?;
            types.insert(field.term, self.make(&BITS, &[width]));
        }
        types.insert(bits.term, whole);
        self.declare_struct(env, name, Quantifiers::default(), &[(bits, written)])?;
        let ty = self.terms_mut().restyled(name.term, &NAMED);
        self.declare_accessors(env, name, ty, &types)?;
        self.declare_made(env, name, |name| format!("Mk_{name}"), &[whole], ty)?;
        self.declared.bit_names.extend(types.keys());
        self.declared.bitfields.insert(ty, types);
        Ok(())
    }

    /// The number of bits in `pieces`, each of which must lie within `length`.
    fn width_of(&mut self, env: &Env, pieces: &[[Written; 2]], length: Term) -> Checked<Term> {
        let (zero, one) = (self.number(0), self.number(1));
        pieces.iter().try_fold(zero, |width, &[first, last]| {
            let span = first.span.to(last.span);
            let [high, low] =
                if self.declared.order == Some(Order::Increasing) { [last, first] } else { [first, last] };
            let (high, low) =
                (self.resolve(env, high.term, Kind::Int, span)?, self.resolve(env, low.term, Kind::Int, span)?);
            let bounds = [self.build(Op::Between, &[zero, low, high]), self.build(Op::Less, &[high, length])];
            let goal =
                if high == low { self.build(Op::Below, &[zero, low, length]) } else { self.build(Op::And, &bounds) };
            self.prove(env, goal, span)?;
            let distance = self.build(Op::Subtract, &[high, low]);
            let own = self.build(Op::Add, &[distance, one]);
            let sum = self.build(Op::Add, &[width, own]);
            Ok(collected(self.terms_mut(), sum))
        })
    }

    /// The functions that get, update and set each field, and the overloads that they join.
    fn declare_accessors(&mut self, env: &Env, name: Name, ty: Term, fields: &Mapping) -> Checked<()> {
        let (register, unit) = (self.make(&REGISTER_OF, &[ty]), self.named("unit"));
        for (&field, &own) in fields {
            let field = self.text(field).to_owned();
            let get = self.declare_made(env, name, |name| format!("_get_{name}_{field}"), &[ty], own)?;
            let update = self.declare_made(env, name, |name| format!("_update_{name}_{field}"), &[ty, own], ty)?;
            let set = self.declare_made(env, name, |name| format!("_set_{name}_{field}"), &[register, own], unit)?;
            for (prefix, members) in [("update", &[update][..]), ("_mod", &[get, set])] {
                let overloaded = self.derived_name(name, |_| format!("{prefix}_{field}"));
                self.declare_overload(overloaded, members)?;
            }
        }
        Ok(())
    }

    /// Declares a function that Sail writes for the bitfield `name`.
    fn declare_made(
        &mut self,
        env: &Env,
        name: Name,
        spelling: impl FnOnce(&str) -> String,
        parameters: &[Term],
        result: Term,
    ) -> Checked<Name> {
        let (function, plain) =
            (self.derived_name(name, spelling), self.quantify(env, Quantifiers::default(), &[], Lengths::Declared)?);
        let signature = self.signature(&plain, parameters, 0, result);
        self.declare(env, function, Value::Function(Rc::new(signature)))?;
        self.declared.defined.insert(function.term, Some(name.span));
        Ok(function)
    }

    /// Whether `call` is `e[…]` or `[e with …]` for a bitfield `e`.
    pub(super) fn is_on_bitfield(&mut self, env: &Env, call: Call<'a>) -> bool {
        let (Spelling::Index | Spelling::Slice | Spelling::Update, &[subject, index, ..]) =
            (call.spelling, call.arguments)
        else {
            return false;
        };
        if self.declared.bitfields.is_empty() {
            return false;
        }
        let mut shape = self.shape_of(env, subject);
        if shape.is_none() && self.declared.bit_names.contains(&index.term) {
            let names = self.names.clone_local();
            let has_failed = self.memo.not_inferred.contains_key(&address(subject));
            let ty =
                self.tentatively(|this| if has_failed { None } else { this.infer(env, subject).ok() }, |_, _| false);
            self.names.restore(names);
            // If the subject has an error, the rule for a bitfield reports that and not an unknown index.
            let Some(ty) = ty else { return self.lookup(env, index.term).is_none() };
            shape = Shape::of(self.terms(), ty);
            self.memo.shapes.insert(address(subject), shape);
        }
        matches!(shape, Some(Shape::Named(name)) if self.declared.bitfields.contains_key(&name))
    }

    /// Bitfield and Bitfield-Update.
    pub(super) fn bitfield_call(&mut self, env: &Env, call: Call<'a>) -> Checked<Term> {
        let is_update = call.spelling == Spelling::Update;
        self.recorder.rule(if is_update { "Bitfield-Update" } else { "Bitfield" });
        let (indices, value) = call.arguments[1..].split_at(call.arguments.len() - 1 - usize::from(is_update));
        let ty = self.infer(env, call.arguments[0])?;
        let own = self.bits_named(ty, indices)?;
        value.first().map_or(Ok(own), |value| self.check(env, value, own).map(|()| ty))
    }

    /// `A = field(B, g)`, where `indices` must be one name.
    pub(super) fn bits_named(&mut self, ty: Term, indices: &[&'a Expr<'a>]) -> Checked<Term> {
        let (fields, index) = (self.declared.bitfields.get(&ty), indices[0]);
        let own = fields.and_then(|fields| fields.get(&index.term)).filter(|_| indices.len() == 1);
        if let Some(&own) = own {
            self.recorder.condition_at(index.span, &FIELD_TYPE, &[own, ty, index.term]);
            return Ok(own);
        }
        let (shown, span) = (self.show(ty), index.span.to(indices[indices.len() - 1].span));
        if !matches!(indices, [Expr { kind: ExprKind::Name, .. }]) {
            let error = Diagnostic::type_error(
                span,
                format!("`{shown}` is a bitfield, so its index must be the name of a field"),
            );
            return Err(error.note("`.bits` gives its bit vector"));
        }
        let error =
            Diagnostic::type_error(span, format!("the bitfield `{shown}` has no field `{}`", self.text(index.term)));
        Err(self.suggesting(
            error,
            index.term,
            fields.into_iter().flat_map(|it| it.keys()).map(|&name| self.text(name)),
        ))
    }
}
