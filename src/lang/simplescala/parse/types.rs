//! Types, and the brackets around type variables and type arguments.

use super::{PLACEHOLDER_TOKEN, Parser};
use crate::lang::shared::terms_of;
use crate::lang::simplescala::notation::*;
use crate::lang::simplescala::syntax::{Names, TypeExpr, TypeKind};
use crate::source::{Checked, Kind, Parse};

impl<'a> Parser<'_, 'a> {
    /// Items in square brackets, perhaps none.
    fn in_brackets<T>(&mut self, item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        if self.cursor.at("[") && self.cursor.ahead(1).kind == Kind::Fixed("]") {
            self.cursor.advance();
            self.cursor.advance();
            return Ok(vec![]);
        }
        self.bracketed("[", "]", item)
    }

    pub(super) fn type_variables(&mut self) -> Checked<Names<'a>> {
        let start = self.cursor.peek().span;
        if !self.cursor.at("[") {
            return Err(self
                .cursor
                .expected("`[` and the type variables")
                .note("the brackets are needed even if they are empty: `[]`"));
        }
        let variables =
            self.in_brackets(|parser| parser.name(Kind::Upper, "a type variable, starting with a capital"))?;
        self.compound(self.slice(&variables), &BRACKETS, &terms_of(&variables), start)
    }

    pub(super) fn ty(&mut self) -> Checked<&'a TypeExpr<'a>> {
        self.nested(|parser| {
            let (start, parameter) = (parser.cursor.peek().span, parser.simple_type()?);
            if !parser.cursor.eat("=>") {
                return Ok(parameter);
            }
            let result = parser.ty()?;
            parser.node(TypeKind::Function(parameter, result), &WRITTEN_FUNCTION, &[parameter.term, result.term], start)
        })
    }

    fn simple_type(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let first = self.cursor.peek();
        if self.cursor.at("(") {
            return self.tuple_or_group(Self::ty, TypeKind::Tuple);
        }
        let is_placeholder = first.kind == PLACEHOLDER_TOKEN && self.grammar.placeholders;
        let name = self.name(if is_placeholder { first.kind } else { Kind::Upper }, "a type")?;
        let kind = match self.cursor.text(first) {
            _ if is_placeholder => TypeKind::Placeholder,
            "Int" | "Boolean" | "String" | "Unit" => TypeKind::Base,
            _ if !self.cursor.at("[") => TypeKind::Variable,
            _ => {
                let arguments = self.in_brackets(Self::ty)?;
                let listed = self.terms.make(&BRACKETS, &terms_of(arguments.iter().copied()));
                return self.node(
                    TypeKind::User(name, self.slice(&arguments)),
                    &WRITTEN_NAMED,
                    &[name.term, listed],
                    first.span,
                );
            }
        };
        Ok(self.shown_as(kind, name.term, name.span))
    }
}
