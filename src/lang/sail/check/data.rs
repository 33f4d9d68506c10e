//! Tuples, lists, vectors and structs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::call::Site;
use super::context::Env;
use super::declaration::{Structure, TypeDefinition};
use super::errors::{led_by, needs_type};
use super::existential::Opened;
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::count;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Expr, Name};
use crate::lang::sail::types::{equation, vector, vector_parts};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Diagnostic, Span};

type Fields<'a> = &'a [(Name, &'a Expr<'a>)];

impl<'a> Checker<'_, 'a> {
    pub(super) fn tuple(&mut self, env: &Env, parts: &[&'a Expr<'a>], expected: Expected) -> Checked<Term> {
        self.recorder.rule("Tuple");
        let part = |(index, &part)| self.expression(env, part, expected.map(|ty| self.terms().arguments(ty)[index]));
        let types = parts.iter().enumerate().map(part).collect::<Checked<Vec<_>>>()?;
        Ok(self.make(&PRODUCT, &types))
    }

    /// The one type of all `elements`.
    fn elements(&mut self, env: &Env, elements: &[&'a Expr<'a>], expected: Expected) -> Checked<Term> {
        let element = |this: &mut Self, index: usize, expected| this.expression(env, elements[index], expected);
        self.branches(&vec![env; elements.len()], None, expected, element)
    }

    pub(super) fn list(&mut self, env: &Env, elements: &[&'a Expr<'a>], expected: Expected) -> Checked<Term> {
        self.recorder.rule(if expected.is_some() { "List" } else { "List-Join" });
        let element = self.elements(env, elements, expected.map(|ty| self.terms().arguments(ty)[0]))?;
        Ok(self.make(&LIST_OF, &[element]))
    }

    pub(super) fn cons(
        &mut self,
        env: &Env,
        head: &'a Expr<'a>,
        tail: &'a Expr<'a>,
        expected: Expected,
    ) -> Checked<Term> {
        self.recorder.rule(if expected.is_some() { "Cons" } else { "Cons-Join" });
        self.branches(&[env, env], None, expected, |this, index, expected| {
            if index == 0 {
                let element = this.expression(env, head, expected.map(|ty| this.terms().arguments(ty)[0]))?;
                return Ok(this.make(&LIST_OF, &[element]));
            }
            let ty = this.expression(env, tail, expected)?;
            if this.terms().is(ty, &LIST_OF) { Ok(ty) } else { Err(this.is_not(tail.term, tail.span, ty, "a list")) }
        })
    }

    pub(super) fn vector(&mut self, env: &Env, elements: &[&'a Expr<'a>], expected: Expected) -> Checked<Term> {
        self.recorder.rule(if expected.is_some() { "Vector" } else { "Vector-Join" });
        let (wanted, length) =
            (expected.and_then(|ty| vector_parts(self.terms_mut(), ty)), self.number(elements.len()));
        let element = self.elements(env, elements, wanted.map(|[_, element]| element))?;
        if let Some([wanted, _]) = wanted {
            let (goal, lead) = (
                equation(self.terms_mut(), length, wanted),
                format!("this vector has {}", count(elements.len(), "element")),
            );
            self.prove(env, goal, self.recorder.span()).map_err(|error| led_by(error, &lead))?;
        }
        Ok(expected.unwrap_or_else(|| vector(self.terms_mut(), length, element)))
    }

    pub(super) fn structure(
        &mut self,
        env: &Env,
        e: &'a Expr<'a>,
        name: Option<Name>,
        fields: Fields<'a>,
        expected: Expected,
    ) -> Checked<Term> {
        self.recorder.rule("Struct");
        let names: Vec<Name> = fields.iter().map(|field| field.0).collect();
        let wanted =
            expected.and_then(|ty| self.definition_of(ty)).filter(|definition| definition.structure().is_some());
        let definition = match name {
            Some(name) => self.definition_of(name.term).ok_or_else(|| self.undefined("type", name.term, name.span))?,
            None => wanted.map_or_else(|| self.struct_with(&names, e.span), Ok)?,
        };
        let structure = self.with_fields(&definition, &names, Some(e.span))?;
        let given: FxHashMap<Term, &'a Expr<'a>> = fields.iter().map(|&(name, value)| (name.term, value)).collect();
        let arguments: Vec<_> = structure.fields.keys().map(|name| given[name]).collect();
        let listed = self.make(&COMMAS, &terms_of(arguments.iter().copied()));
        let call = self.make(&CALL, &[definition.name, listed]);
        self.enter_directed(&EXPRESSION, e.span, &[env.term, call], expected)?;
        let site = Site { e, function: definition.name, arguments: &arguments, expected };
        let ty = self.apply(env, site, &structure.literal)?;
        self.recorder.conclude(&[ty]);
        Ok(ty)
    }

    /// The struct that a literal with these fields must be.
    fn struct_with(&self, names: &[Name], span: Span) -> Checked<Rc<TypeDefinition>> {
        let first = names.first().ok_or_else(|| Diagnostic::type_error(span, "a struct has at least one field"))?;
        let owners =
            self.declared.owners.get(&first.term).ok_or_else(|| self.undefined("field", first.term, first.span))?;
        let mut fitting = owners.iter().filter(|owner| self.with_fields(owner, names, Some(span)).is_ok());
        match (fitting.next(), fitting.next()) {
            (Some(_), Some(_)) => Err(needs_type(span, "several structs have just these fields")),
            (only, _) => Ok(only.unwrap_or(&owners[0]).clone()),
        }
    }

    /// Makes sure that `names` are distinct fields of the struct, and all of them if there is a `whole` to blame.
    pub(super) fn with_fields<'d>(
        &self,
        definition: &'d TypeDefinition,
        names: &[Name],
        whole: Option<Span>,
    ) -> Checked<&'d Structure> {
        let (name, span) = (self.text(definition.name), names.first().map_or(self.recorder.span(), |first| first.span));
        let structure = definition
            .structure()
            .ok_or_else(|| Diagnostic::type_error(span, format!("`{name}` is not a struct, so it has no fields")))?;
        self.terms().charge(4 * names.len() as u64);
        self.distinct("field", names.iter().copied())?;
        if let Some(odd) = names.iter().find(|field| !structure.fields.contains_key(&field.term)) {
            let field = self.text(odd.term);
            let error = Diagnostic::type_error(odd.span, format!("the struct `{name}` has no field `{field}`"));
            let is_of_bitfield =
                self.declared.bitfields.get(&definition.name).is_some_and(|fields| fields.contains_key(&odd.term));
            return Err(if is_of_bitfield {
                error.note(format!("the field of a bitfield is written `[{field}]`"))
            } else {
                error
            });
        }
        let mut fields = structure.fields.keys().filter(|_| whole.is_some() && names.len() < structure.fields.len());
        match whole.zip(fields.find(|&&field| names.iter().all(|given| given.term != field))) {
            Some((span, &missing)) => {
                Err(Diagnostic::type_error(span, format!("the field `{}` of `{name}` is missing", self.text(missing))))
            }
            None => Ok(structure),
        }
    }

    /// The type of `field` in `subject`, whose type `ty` is not existential.
    pub(super) fn field_type(&mut self, subject: Term, ty: Term, field: Name) -> Checked<Term> {
        let definition = self.definition_of(ty).ok_or_else(|| self.is_not(subject, field.span, ty, "a struct"))?;
        let stored = self.with_fields(&definition, &[field], None)?.fields[&field.term];
        let own = self.specialised(&definition.generic, ty, stored);
        self.recorder.condition_at(field.span, &FIELD_TYPE, &[own, ty, field.term]);
        Ok(own)
    }

    pub(super) fn field(&mut self, env: &Env, record: &'a Expr<'a>, field: Name) -> Checked<Term> {
        self.recorder.rule("Field");
        let (ty, mut opened) = (self.infer(env, record)?, Opened::default());
        let base = self.base(ty, None, &mut opened);
        let own = self.field_type(record.term, base, field)?;
        Ok(self.close(&opened, own))
    }

    pub(super) fn update(&mut self, env: &Env, record: &'a Expr<'a>, fields: Fields<'a>) -> Checked<Term> {
        self.recorder.rule("Update");
        self.distinct("field", fields.iter().map(|field| field.0))?;
        let (ty, mut opened) = (self.infer(env, record)?, Opened::default());
        let base = self.base(ty, None, &mut opened);
        let inner = self.with_opened(env, &opened, (record.span, "type"));
        let types =
            fields.iter().map(|field| self.field_type(record.term, base, field.0)).collect::<Checked<Vec<_>>>()?;
        fields.iter().zip(types).try_for_each(|(field, own)| self.check(&inner, field.1, own))?;
        Ok(ty)
    }
}
