//! Types, and the brackets around type parameters and type arguments.

use super::Parser;
use crate::derivation::Term;
use crate::lang::flang::notation::*;
use crate::lang::flang::syntax::{Brackets, Name, TypeExpr, TypeKind};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Kind, Parse};

impl<'a> Parser<'_, 'a> {
    /// One or more items in square brackets, or nothing at all.
    fn brackets<T: Copy>(
        &mut self,
        item: impl FnMut(&mut Self) -> Checked<T>,
        term: fn(T) -> Term,
    ) -> Checked<Brackets<'a, T>> {
        let start = self.cursor.peek().span;
        if self.cursor.at("[") && self.cursor.ahead(1).kind == Kind::Fixed("]") {
            self.cursor.advance();
            return Err(self
                .cursor
                .expected("a type")
                .note("if there is nothing to put in the brackets, leave them out"));
        }
        let items = if self.cursor.at("[") { self.bracketed("[", "]", item)? } else { vec![] };
        self.compound(self.slice(&items), &BRACKETS, &items.iter().copied().map(term).collect::<Vec<_>>(), start)
    }

    pub(super) fn type_parameters(&mut self) -> Checked<Brackets<'a, Name>> {
        self.brackets(
            |parser| parser.name_as(&TYPE_VARIABLE_ID, Kind::Lower, "a type variable, starting with a small letter"),
            |name| name.term,
        )
    }

    pub(super) fn type_arguments(&mut self) -> Checked<Brackets<'a, &'a TypeExpr<'a>>> {
        self.brackets(Self::ty, |ty| ty.term)
    }

    pub(super) fn ty(&mut self) -> Checked<&'a TypeExpr<'a>> {
        self.nested(|parser| {
            let start = parser.cursor.peek().span;
            if parser.cursor.at("[") {
                let (parameters, body) = (parser.type_parameters()?, parser.ty()?);
                return parser.node(
                    TypeKind::Forall(parameters, body),
                    &WRITTEN_FORALL,
                    &[parameters.term, body.term],
                    start,
                );
            }
            let parameter = match parser.separated("*", Self::simple_type)?[..] {
                [only] => only,
                ref factors => parser.node(
                    TypeKind::Product(parser.slice(factors)),
                    &WRITTEN_PRODUCT,
                    &terms_of(factors.iter().copied()),
                    start,
                )?,
            };
            if !parser.cursor.eat("->") {
                return Ok(parameter);
            }
            let result = parser.ty()?;
            parser.node(TypeKind::Function(parameter, result), &WRITTEN_FUNCTION, &[parameter.term, result.term], start)
        })
    }

    fn simple_type(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let first = self.cursor.peek();
        if self.cursor.eat("(") {
            let ty = self.ty()?;
            self.cursor.close(")", first).map_err(|error| {
                if self.cursor.at(",") { error.note("a tuple type is written `A * B`") } else { error }
            })?;
            Ok(ty)
        } else if first.kind == Kind::Lower {
            let name = self.name_as(&TYPE_VARIABLE_ID, Kind::Lower, "a type variable")?;
            Ok(self.shown_as(TypeKind::Variable, name.term, name.span))
        } else {
            let (name, arguments) = (self.name_as(&TYPE_ID, Kind::Upper, "a type")?, self.type_arguments()?);
            self.node(TypeKind::Named(name, arguments.kind), &WRITTEN_NAMED, &[name.term, arguments.term], first.span)
        }
    }
}
