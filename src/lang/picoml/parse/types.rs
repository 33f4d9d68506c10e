//! Types, written as in OCaml.

use super::Parser;
use crate::derivation::Term;
use crate::lang::picoml::notation::{NAME, WRITTEN_FUNCTION, WRITTEN_PRODUCT};
use crate::lang::picoml::syntax::{Name, Phrase, TypeExpr, TypeKind};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Diagnostic, Kind, Parse, Span};

impl<'a> Parser<'_, 'a> {
    /// A type, perhaps after `∀'a 'b.` or `forall 'a 'b.`. Every variable of an assumption is
    /// quantified anyway, so a prefix that leaves one out would say something untrue.
    pub(super) fn scheme(&mut self) -> Checked<&'a TypeExpr<'a>> {
        if !self.cursor.at("∀") && self.cursor.text(self.cursor.peek()) != "forall" {
            return self.ty();
        }
        self.cursor.advance();
        let mut listed = vec![self.type_variable()?.term];
        while !self.cursor.eat(".") {
            self.cursor.eat(",");
            listed.push(self.type_variable()?.term);
        }
        let ty = self.ty()?;
        match ty.variables().into_iter().find(|variable| !listed.contains(&variable.term)) {
            Some(free) => {
                let message = format!("the type variable `{}` is not quantified", self.terms.text_of(free.term));
                Err(Diagnostic::syntax_error(free.span, message))
            }
            None => Ok(ty),
        }
    }

    pub(super) fn ty(&mut self) -> Checked<&'a TypeExpr<'a>> {
        self.nested(|parser| {
            let start = parser.cursor.peek().span;
            let parameter = parser.product()?;
            if !parser.cursor.eat("->") {
                return Ok(parameter);
            }
            let result = parser.ty()?;
            let term = parser.terms.make(&WRITTEN_FUNCTION, &[parameter.term, result.term]);
            parser.type_expr(TypeKind::Function(parameter, result), term, start)
        })
    }

    fn product(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let start = self.cursor.peek().span;
        let factors = self.separated("*", Self::suffixed)?;
        if let [only] = factors[..] {
            return Ok(only);
        }
        let term = self.terms.make(&WRITTEN_PRODUCT, &terms_of(factors.iter().copied()));
        self.type_expr(TypeKind::Product(self.slice(&factors)), term, start)
    }

    /// Arguments followed by the names of types: `int list list`, `(int, 'a) map`.
    fn suffixed(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let first = self.cursor.peek();
        let mut arguments = if self.cursor.eat("(") {
            let arguments = self.separated(",", Self::ty)?;
            self.cursor.close(")", first)?;
            arguments
        } else if self.at_type_variable() {
            let variable = self.type_variable()?;
            vec![self.type_expr(TypeKind::Variable, variable.term, first.span)?]
        } else {
            vec![]
        };
        loop {
            if let ([only], false) = (&arguments[..], self.cursor.peek().kind == Kind::Lower) {
                return Ok(only);
            }
            let name = self.name(Kind::Lower, if arguments.is_empty() { "a type" } else { "the name of a type" })?;
            let term = self.applied(&terms_of(arguments.iter().copied()), name.term);
            arguments = vec![self.type_expr(TypeKind::Named(self.slice(&arguments), name), term, first.span)?];
        }
    }

    /// `'a`, or a Greek letter as lecture notes have it.
    fn at_type_variable(&self) -> bool {
        let token = self.cursor.peek();
        token.kind == Kind::TypeVariable
            || (token.kind == Kind::Lower && self.cursor.text(token).starts_with(|c| ('α'..='ω').contains(&c)))
    }

    pub(super) fn type_variable(&mut self) -> Checked<Name> {
        if self.at_type_variable() && self.cursor.peek().kind == Kind::Lower {
            return self.name(Kind::Lower, "a type variable");
        }
        let token = self.cursor.take(Kind::TypeVariable, "a type variable such as `'a`")?;
        Ok(Phrase { kind: (), term: self.terms.text(&NAME, &self.cursor.type_variable(token)), span: token.span })
    }

    fn type_expr(&mut self, kind: TypeKind<'a>, term: Term, start: Span) -> Checked<&'a TypeExpr<'a>> {
        let span = self.cursor.since(start);
        self.within_nesting(term, span)?;
        Ok(self.keep(Phrase { kind, term, span }))
    }
}
