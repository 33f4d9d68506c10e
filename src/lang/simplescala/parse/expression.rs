//! Expressions.

use super::Parser;
use crate::lang::shared::terms_of;
use crate::lang::simplescala::notation::*;
use crate::lang::simplescala::syntax::{Case, Expr, ExprKind, Pattern, Phrase, Val};
use crate::source::{Checked, Kind, Parse, Span};

const OPERATORS: &[&[&str]] = &[&["||"], &["&&"], &["<", "<="], &["+", "-", "++"], &["*", "/"]];
const ONE_ARGUMENT: &str = "there is exactly one argument, such as `unit`; to pass a tuple, write `f((1, 2))`";

impl<'a> Parser<'_, 'a> {
    pub(super) fn expression(&mut self) -> Checked<&'a Expr<'a>> {
        self.nested(|parser| parser.infix_chain(OPERATORS, Self::operand, ExprKind::Binop))
    }

    pub(super) fn at_call(&self) -> bool {
        self.cursor.at("(") && !self.grammar.tuples.contains(&self.cursor.peek().span.start)
    }

    fn operand(&mut self) -> Checked<&'a Expr<'a>> {
        let first = self.cursor.peek();
        if first.kind == Kind::Lower && self.cursor.ahead(1).kind == Kind::Fixed("=>") {
            let parameter = self.name(Kind::Lower, "a parameter")?;
            self.cursor.advance();
            let body = self.expression()?;
            return self.node(ExprKind::Lambda(parameter, body), &LAMBDA, &[parameter.term, body.term], first.span);
        } else if self.cursor.eat("if") {
            let condition =
                self.one_in_parentheses("the condition of an `if` stands in parentheses", Self::expression)?;
            let yes = self.expression()?;
            self.cursor.close("else", first)?;
            let no = self.expression()?;
            return self.node(ExprKind::If(condition, yes, no), &IF, &[condition.term, yes.term, no.term], first.span);
        }
        let mut operand = self.atom()?;
        loop {
            operand = if self.at_call() {
                let argument = self.one_in_parentheses(ONE_ARGUMENT, Self::expression)?;
                self.node(ExprKind::Call(operand, argument), &CALL_OF, &[operand.term, argument.term], first.span)?
            } else if self.cursor.eat("match") {
                let open = self.cursor.take(Kind::Fixed("{"), "`{` and the cases")?;
                let cases = self.sequence("case", Self::case)?;
                self.cursor.close("}", open)?;
                self.node(ExprKind::Match(operand, cases), &MATCH, &[operand.term, cases.term], first.span)?
            } else {
                return Ok(operand);
            };
        }
    }

    fn atom(&mut self) -> Checked<&'a Expr<'a>> {
        let first = self.cursor.peek();
        if let Some(term) = self.signed_literal()? {
            let kind = if first.kind == Kind::String { ExprKind::String } else { ExprKind::Integer };
            return Ok(self.shown_as(kind, term, self.cursor.since(first.span)));
        }
        match first.kind {
            Kind::Lower => self.name(Kind::Lower, "a name").map(|x| self.shown_as(ExprKind::Variable, x.term, x.span)),
            Kind::Upper => {
                let constructor = self.name(Kind::Upper, "a constructor")?;
                let argument = self.one_in_parentheses(ONE_ARGUMENT, Self::expression)?;
                self.node(
                    ExprKind::Constructor(constructor, argument),
                    &CALL_OF,
                    &[constructor.term, argument.term],
                    first.span,
                )
            }
            Kind::Fixed("(") => self.tuple_or_group(Self::expression, ExprKind::Tuple),
            _ if self.cursor.eat("{") => {
                let vals = self.sequence("val", Self::val)?;
                let result = self.expression()?;
                self.cursor.close("}", first)?;
                self.node(ExprKind::Block(vals, result), &BLOCK, &[vals.term, result.term], first.span)
            }
            _ if self.cursor.eat("true") => self.node(ExprKind::Boolean, &TRUE, &[], first.span),
            _ if self.cursor.eat("false") => self.node(ExprKind::Boolean, &FALSE, &[], first.span),
            _ if self.cursor.eat("unit") => self.node(ExprKind::Unit, &UNIT, &[], first.span),
            _ => Err(self.cursor.expected("an expression")),
        }
    }

    /// One or more items that each start with `keyword`.
    fn sequence<K: Copy>(
        &mut self,
        keyword: &str,
        item: fn(&mut Self, Span) -> Checked<Phrase<K>>,
    ) -> Checked<Phrase<&'a [Phrase<K>]>> {
        let (start, mut items) = (self.cursor.peek().span, Vec::new());
        while items.is_empty() || self.cursor.at(keyword) {
            let start = self.cursor.peek().span;
            self.cursor.expect(keyword, "after `{`")?;
            items.push(item(self, start)?);
        }
        self.compound(self.slice(&items), &SEQUENCE, &terms_of(&items), start)
    }

    fn val(&mut self, start: Span) -> Checked<Val<'a>> {
        let name = self.name(Kind::Lower, "the name to define")?;
        self.cursor.expect("=", "after the name")?;
        let value = self.expression()?;
        self.compound((name, value), &VAL, &[name.term, value.term], start)
    }

    fn case(&mut self, start: Span) -> Checked<Case<'a>> {
        let variable = |parser: &mut Self| parser.name(Kind::Lower, "a variable");
        let open = self.cursor.peek();
        let (pattern, term) = if self.cursor.eat("(") {
            let mut names = vec![variable(self)?];
            self.cursor.expect(",", "and a second variable")?;
            names.extend(self.separated(",", variable)?);
            self.cursor.close(")", open)?;
            let names = self.compound(self.slice(&names), &TUPLE, &terms_of(&names), open.span)?;
            (Pattern::Tuple(names), names.term)
        } else {
            let constructor = self.name(Kind::Upper, "a constructor, or variables in parentheses")?;
            let bound = self
                .one_in_parentheses("a case binds one variable; take a tuple apart with a second `match`", variable)?;
            (Pattern::Constructor(constructor, bound), self.terms.make(&CALL_OF, &[constructor.term, bound.term]))
        };
        self.cursor.expect("=>", "after the pattern")?;
        let body = self.expression()?;
        self.compound((pattern, body), &CASE, &[term, body.term], start)
    }
}
