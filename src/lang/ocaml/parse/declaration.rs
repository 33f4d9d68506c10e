//! `type` and `exception`.

use super::Parser;
use crate::derivation::Term;
use crate::lang::ocaml::notation::*;
use crate::lang::ocaml::syntax::{Constructor, Declaration, Field, Name, Shape, Statement, StatementKind};
use crate::lang::ocaml::unsupported;
use crate::lang::shared::terms_of;
use crate::source::{Checked, Kind, Parse, Span};

impl<'a> Parser<'_, 'a> {
    pub(super) fn declarations(&mut self, start: Span) -> Checked<Statement<'a>> {
        let (declarations, terms): (Vec<_>, Vec<_>) = self.separated("and", Self::declaration)?.into_iter().unzip();
        let group = self.terms.make(&GROUP, &terms);
        self.compound(StatementKind::Types(self.slice(&declarations)), &DECLARE, &[group], start)
    }

    pub(super) fn exception(&mut self, start: Span) -> Checked<Statement<'a>> {
        let (constructor, term) = self.constructor()?;
        if self.cursor.at("=") {
            return Err(unsupported("second names for exceptions", self.cursor.peek().span));
        }
        self.compound(StatementKind::Exception(constructor), &EXCEPTION, &[term], start)
    }

    fn declaration(&mut self) -> Checked<(Declaration<'a>, Term)> {
        let parameters = match self.cursor.peek().kind {
            Kind::Fixed("(") => self.bracketed("(", ")", Self::type_parameter)?,
            Kind::TypeVariable | Kind::Fixed("+" | "-" | "_") => vec![self.type_parameter()?],
            _ => vec![],
        };
        let name = self.plain_name(Kind::Lower, "the name of the type, starting with a small letter")?;
        let (head, parameters) = (self.applied(&terms_of(&parameters), name.term), self.slice(&parameters));
        if self.cursor.text(self.cursor.peek()) == "+=" {
            return Err(unsupported("extensible types", self.cursor.peek().span));
        } else if !self.cursor.eat("=") {
            return Ok((Declaration { parameters, name, shape: Shape::Abstract }, head));
        }
        let (shape, body) = self.shape()?;
        Ok((Declaration { parameters, name, shape }, self.terms.make(&BINDING, &[head, body])))
    }

    fn type_parameter(&mut self) -> Checked<Name> {
        if ["+", "-", "_"].iter().any(|sign| self.cursor.at(sign)) {
            return Err(unsupported("marks of variance and nameless parameters", self.cursor.peek().span));
        }
        self.type_variable()
    }

    fn shape(&mut self) -> Checked<(Shape<'a>, Term)> {
        let first = self.cursor.peek();
        if self.cursor.eat("{") {
            let (fields, terms): (Vec<_>, Vec<_>) = self.items(first, "}", Self::declared_field)?.into_iter().unzip();
            let listed = self.terms.make(&FIELDS, &terms);
            Ok((Shape::Record(self.slice(&fields)), self.terms.make(&RECORD, &[listed])))
        } else if self.cursor.eat("|") || first.kind == Kind::Upper {
            let (constructors, terms): (Vec<_>, Vec<_>) = self.separated("|", Self::constructor)?.into_iter().unzip();
            Ok((Shape::Variant(self.slice(&constructors)), self.terms.make(&ALTERNATIVES, &terms)))
        } else {
            let ty = self.written(Self::ty)?;
            if self.cursor.at("=") {
                return Err(unsupported("types that repeat the definition of another", self.cursor.peek().span));
            }
            Ok((Shape::Alias(ty), ty.term))
        }
    }

    fn declared_field(&mut self) -> Checked<(Field<'a>, Term)> {
        let (mutable, name) = (self.cursor.eat("mutable"), self.label()?);
        self.cursor.expect(":", "between the field and its type")?;
        let ty = self.written(Self::ty)?;
        let term = self.terms.make(if mutable { &MUTABLE_FIELD } else { &DECLARED_FIELD }, &[name.term, ty.term]);
        Ok((Field { name, mutable, ty }, term))
    }

    fn constructor(&mut self) -> Checked<(Constructor<'a>, Term)> {
        let first = self.cursor.peek();
        if matches!(first.kind, Kind::Fixed("[" | "(" | "true" | "false")) {
            return Err(unsupported("new meanings for built-in constructors", first.span));
        }
        let name = self.plain_name(Kind::Upper, "a constructor, starting with a capital letter")?;
        if self.cursor.at(":") {
            return Err(unsupported("generalised algebraic data types", self.cursor.peek().span));
        } else if !self.cursor.eat("of") {
            return Ok((Constructor { name, argument: None, arity: 0 }, name.term));
        } else if self.cursor.at("{") {
            return Err(unsupported("records inside a constructor", self.cursor.peek().span));
        }
        let (start, factors) = (self.cursor.peek().span, self.written(Self::factors)?);
        let argument = self.product_of(&factors, start)?;
        let term = self.terms.make(&OF, &[name.term, argument.term]);
        Ok((Constructor { name, argument: Some(argument), arity: factors.len() }, term))
    }
}
