//! `let` and `fun`: where names and parameters are bound.

use super::Parser;
use crate::derivation::Term;
use crate::lang::ocaml::notation::*;
use crate::lang::ocaml::syntax::{Binding, Definition, Expr, ExprKind, Pattern, PatternKind, Statement, StatementKind};
use crate::lang::shared::ml::TypeExpr;
use crate::source::{Checked, Kind, Parse, Span, Token};

impl<'a> Parser<'_, 'a> {
    /// What follows `let`, up to `in` or the end of the statement.
    pub(super) fn definition(&mut self) -> Checked<Definition<'a>> {
        let recursive = self.cursor.eat("rec");
        let bindings = self.separated("and", |parser| parser.binding(recursive))?;
        Ok(Definition { recursive, bindings: self.slice(&bindings) })
    }

    fn binding(&mut self, recursive: bool) -> Checked<Binding<'a>> {
        let pattern = self.pattern()?;
        let parameters = if pattern.variable().is_some() { self.parameters()? } else { vec![] };
        let ty = self.cursor.eat(":").then(|| self.annotation()).transpose()?;
        self.cursor.expect("=", if pattern.variable().is_some() { "or a parameter" } else { "after the pattern" })?;
        let body = self.sequence()?;
        let body = self.annotated(body, ty)?;
        let body = self.curried(&parameters, body)?;
        match pattern.kind {
            PatternKind::Annotated(name, ty) if recursive => Ok((name, self.annotated(body, Some(ty))?)),
            _ => Ok((pattern, body)),
        }
    }

    /// `(e : ty)`, where the program has the type elsewhere.
    pub(super) fn annotated(&mut self, e: &'a Expr<'a>, ty: Option<&'a TypeExpr<'a>>) -> Checked<&'a Expr<'a>> {
        ty.map_or(Ok(e), |ty| self.implied(ExprKind::Annotated(e, ty), &ANNOTATED, &[e.term, ty.term], e.span))
    }

    /// Each with the place where it starts.
    fn parameters(&mut self) -> Checked<Vec<(Span, &'a Pattern<'a>)>> {
        let mut parameters = Vec::new();
        while self.at_simple_pattern() {
            parameters.push((self.cursor.peek().span, self.simple_pattern()?));
        }
        Ok(parameters)
    }

    /// `fun p₁ -> … fun pₙ -> body`, each `fun` reaching from its parameter to the last token taken.
    fn curried(&mut self, parameters: &[(Span, &'a Pattern<'a>)], body: &'a Expr<'a>) -> Checked<&'a Expr<'a>> {
        parameters.iter().rev().try_fold(body, |body, &(start, parameter)| {
            self.node(ExprKind::Fun(parameter, body), &LAMBDA, &[parameter.term, body.term], start)
        })
    }

    pub(super) fn lambda(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let mut parameters = vec![(keyword.span, self.simple_pattern()?)];
        parameters.extend(self.parameters()?);
        let ty = self.cursor.eat(":").then(|| self.result_type()).transpose()?;
        self.cursor.expect("->", "after the parameters")?;
        let body = self.sequence()?;
        let body = self.annotated(body, ty)?;
        self.curried(&parameters, body)
    }

    /// A type that ends before the `->` of its `fun`.
    fn result_type(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let (start, factors) = (self.cursor.peek().span, self.written(Self::factors)?);
        let ty = self.product_of(&factors, start)?;
        self.grammar.own.type_variables.extend(ty.variables());
        Ok(ty)
    }

    pub(super) fn let_body(&mut self, definition: Definition<'a>, keyword: Token) -> Checked<&'a Expr<'a>> {
        let at_statement = matches!(self.cursor.peek().kind, Kind::End | Kind::Fixed(";;" | "let" | "type"));
        self.cursor.close("in", keyword).map_err(|error| {
            let note = "if this `let` starts a new definition, look for a stray `;` or `in` just before it";
            if at_statement { error.note(note) } else { error }
        })?;
        let scope = self.sequence()?;
        let kind = ExprKind::Let(definition, scope);
        if let Some((x, body)) = definition.plain() {
            return self.node(kind, &LET, &[x.term, body.term, scope.term], keyword.span);
        }
        let group = self.group(definition);
        self.node(kind, if definition.recursive { &LET_REC } else { &LET_PATTERNS }, &[group, scope.term], keyword.span)
    }

    pub(super) fn top_level(&mut self, definition: Definition<'a>, start: Span) -> Checked<Statement<'a>> {
        let kind = StatementKind::Let(definition, self.take_type_variables());
        if let Some((x, body)) = definition.plain() {
            return self.compound(kind, &DEFINE, &[x.term, body.term], start);
        }
        let group = self.group(definition);
        self.compound(kind, if definition.recursive { &DEFINE_REC } else { &DEFINE_PATTERNS }, &[group], start)
    }

    fn group(&mut self, definition: Definition<'a>) -> Term {
        let binding = |&(pattern, body): &Binding<'a>| self.terms.make(&BINDING, &[pattern.term, body.term]);
        let bindings: Vec<Term> = definition.bindings.iter().map(binding).collect();
        self.terms.make(&GROUP, &bindings)
    }
}
