//! `undefined`, and registers that start without a value. A type that had no values would prove anything.

use rustc_hash::FxHashSet;

use super::context::Env;
use super::declaration::Body;
use super::errors::{led_by, needs_type};
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Expr, Undefined};
use crate::lang::sail::types::{Shape, arguments, vector_parts};
use crate::solve::arith::{Op, joined};
use crate::source::{Checked, Diagnostic, Span};

impl Checker<'_, '_> {
    pub(super) fn undefined_value(&mut self, env: &Env, e: &Expr<'_>, expected: Expected) -> Checked<Term> {
        self.recorder.rule("Undefined");
        let ty = expected
            .ok_or_else(|| needs_type(e.span, "`undefined` can have any type, so it needs to be told which"))?;
        self.has_some_value(ty, e.span)
            .and_then(|goal| self.prove_quietly_if_obvious(env, goal, e.span))
            .map_err(|error| led_by(error, &format!("`undefined` cannot have type `{}`", self.show(ty))))?;
        Ok(ty)
    }

    /// A register without a value starts as `undefined`, or as `None()` if it holds an option.
    pub(super) fn starts_undefined(&mut self, env: &Env, ty: Term, span: Span) -> Checked<()> {
        if self.definition_of(ty).is_some_and(|definition| self.text(definition.name) == "option") {
            return Ok(());
        }
        self.has_some_value(ty, span)
            .and_then(|goal| self.require(env, goal, span))
            .map_err(|error| led_by(error, &format!("a register of type `{}` needs an initial value", self.show(ty))))
    }

    /// The constraint that no length in `ty` is negative and no range is empty.
    fn has_some_value(&mut self, ty: Term, span: Span) -> Checked<Term> {
        let (mut goals, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(part) = waiting.pop() {
            if !seen.insert(self.bounded(part, span)?) {
                continue;
            } else if let Some([length, element]) = vector_parts(self.terms_mut(), part) {
                goals.push(self.is_natural(length));
                waiting.push(element);
            } else if let Some(bounds) = self.terms().split::<2>(part, &RANGE) {
                goals.push(self.build(Op::AtMost, &bounds));
            } else {
                waiting.extend(self.components(part).ok_or_else(|| self.has_no_default(part, span))?.iter().rev());
            }
        }
        Ok(joined(self.terms_mut(), Op::And, goals))
    }

    /// The types whose undefined values make up one of `ty`. Nothing if Sail makes up no value of `ty`.
    fn components(&mut self, ty: Term) -> Option<Vec<Term>> {
        let terms = self.terms();
        let is_built_in = terms.is(ty, &NAMED) && ["bit", "real", "string"].contains(&self.text(ty));
        if is_built_in || [&INT, &NAT, &BOOL].iter().any(|form| terms.is(ty, form)) {
            return Some(vec![]);
        } else if terms.is(ty, &PRODUCT) {
            return Some(arguments(terms, ty).to_vec());
        }
        let definition = self.definition_of(ty).filter(|_| !terms.is(ty, &EXISTS))?;
        match (self.declared.undefined.get(&definition.name), &definition.body) {
            (Some(Undefined::Forbidden), _) => None,
            (Some(Undefined::Allowed), _) | (None, Body::Enumeration) => Some(vec![]),
            (None, Body::Struct(structure)) => {
                let own = |&stored: &Term| {
                    Shape::of(self.terms(), stored).map(|_| self.specialised(&definition.generic, ty, stored))
                };
                structure.fields.values().map(own).collect()
            }
            _ => None,
        }
    }

    fn has_no_default(&self, ty: Term, span: Span) -> Box<Diagnostic> {
        let note = "it makes one up only for `bool`, `bit`, `int`, `nat`, `real`, `string`, ranges, bitfields and \
                    enumerations, and for vectors, tuples and structs of those";
        Diagnostic::type_error(span, format!("Sail makes up no value of type `{}`", self.show(ty))).note(note)
    }
}
