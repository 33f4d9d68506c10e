//! Expressions from the loosest, `;`, down to the operands of infix operators.

use super::Parser;
use super::lexicon;
use crate::lang::ocaml::notation::*;
use crate::lang::ocaml::syntax::{Arm, ArmKind, Expr, ExprKind};
use crate::lang::ocaml::unsupported;
use crate::lang::shared::terms_of;
use crate::source::{Checked, Kind, Parse, Span, Token, parse_operators};

/// An expression, its span with any parentheses, and the token after it.
type Operand<'a> = (&'a Expr<'a>, Span, Token);

impl<'a> Parser<'_, 'a> {
    /// `e₁; …; eₙ`, perhaps with a last `;`.
    pub(super) fn sequence(&mut self) -> Checked<&'a Expr<'a>> {
        let (mut start, mut last, mut earlier) = (self.cursor.peek().span, self.expression()?, Vec::new());
        let mut end = self.cursor.since(start);
        while self.cursor.eat(";") && self.at_expression() {
            earlier.push((start, last));
            (start, last) = (self.cursor.peek().span, self.expression()?);
            end = self.cursor.since(start);
        }
        earlier.into_iter().rev().try_fold(last, |rest, (start, first)| {
            self.implied(ExprKind::Sequence(first, rest), &SEQUENCE, &[first.term, rest.term], start.to(end))
        })
    }

    fn at_expression(&self) -> bool {
        let starters = ["let", "fun", "function", "match", "try", "if", "assert", "-", "-.", "+", "+."];
        self.at_argument() || starters.iter().any(|word| self.cursor.at(word))
    }

    /// Anything but a sequence: a tuple, and perhaps an assignment to it.
    pub(super) fn expression(&mut self) -> Checked<&'a Expr<'a>> {
        self.nested(|parser| {
            let (start, target) = (parser.cursor.peek().span, parser.tuple()?);
            let token = parser.cursor.peek();
            if !parser.cursor.eat(":=") {
                return Ok(target);
            }
            let (operator, value) = (parser.operator(token), parser.expression()?);
            let parts = [target.term, operator.term, value.term];
            parser.node(ExprKind::Binop(target, operator, value), infix(ASSIGN), &parts, start)
        })
    }

    fn tuple(&mut self) -> Checked<&'a Expr<'a>> {
        let start = self.cursor.peek().span;
        match self.separated(",", Self::operators)?[..] {
            [only] => Ok(only),
            ref parts => {
                self.node(ExprKind::Tuple(self.slice(parts)), &COMPONENTS, &terms_of(parts.iter().copied()), start)
            }
        }
    }

    fn operators(&mut self) -> Checked<&'a Expr<'a>> {
        let operand = |parser: &mut Self| {
            let start = parser.cursor.peek().span;
            Ok((parser.unary()?, parser.cursor.since(start), parser.cursor.peek()))
        };
        let combine = |parser: &mut Self, (left, from, token): Operand<'a>, level, (right, to, next): Operand<'a>| {
            let operator = parser.operator(token);
            let (kind, parts) = (ExprKind::Binop(left, operator, right), [left.term, operator.term, right.term]);
            Ok((parser.implied(kind, infix(level), &parts, from.to(to))?, from.to(to), next))
        };
        Ok(parse_operators(self, lexicon::infix, operand, combine)?.0)
    }

    /// What starts with a keyword reaches as far as it can, so no operator follows it.
    fn unary(&mut self) -> Checked<&'a Expr<'a>> {
        let token = self.cursor.peek();
        let rest = match token.kind {
            Kind::Fixed("-" | "-." | "+" | "+.") => Self::signed,
            Kind::Fixed("if") => Self::conditional,
            Kind::Fixed("let") => Self::let_in,
            Kind::Fixed("fun") => Self::lambda,
            Kind::Fixed("function") => Self::cases,
            Kind::Fixed("match" | "try") => Self::matching,
            _ => return self.application(),
        };
        self.cursor.advance();
        rest(self, token)
    }

    /// `-` before a number belongs to it, even before a float.
    fn signed(&mut self, sign: Token) -> Checked<&'a Expr<'a>> {
        let (operator, operand) = (self.operator(sign), self.nested(Self::unary)?);
        let (symbol, form) = (self.terms.text_of(operator.term), self.terms.form(operand.term));
        let is_float = form.is(&FLOAT) || form.is(&NEGATIVE_FLOAT);
        if !(is_float || form.is(&INTEGER) && !symbol.ends_with('.')) {
            return self.node(ExprKind::Monop(operator, operand), &NEGATE, &[operator.term, operand.term], sign.span);
        }
        let text =
            format!("{symbol}{}{}", if form.is(&NEGATIVE_FLOAT) { " " } else { "" }, self.terms.text_of(operand.term));
        let term = self.terms.text(if is_float { &NEGATIVE_FLOAT } else { &NEGATIVE_INTEGER }, &text);
        Ok(self.shown_as(ExprKind::Constant, term, self.cursor.since(sign.span)))
    }

    fn conditional(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let condition = self.sequence()?;
        self.cursor.close("then", keyword)?;
        let yes = self.expression()?;
        if !self.cursor.eat("else") {
            return self.node(ExprKind::If(condition, yes, None), &IF_THEN, &[condition.term, yes.term], keyword.span);
        }
        let no = self.expression()?;
        self.node(ExprKind::If(condition, yes, Some(no)), &IF, &[condition.term, yes.term, no.term], keyword.span)
    }

    fn let_in(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        if self.cursor.at("exception") {
            return Err(unsupported("local exceptions", self.cursor.peek().span));
        } else if !self.cursor.eat("open") {
            let definition = self.definition()?;
            return self.let_body(definition, keyword);
        }
        let module = self.module()?;
        self.cursor.close("in", keyword)?;
        let scope = self.sequence()?;
        self.node(ExprKind::Open(module, scope), &LET_OPEN, &[module.term, scope.term], keyword.span)
    }

    fn cases(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let arms = self.arms(false)?;
        let listed = self.terms.make(&ALTERNATIVES, &terms_of(arms));
        self.node(ExprKind::Function(arms), &CASES, &[listed], keyword.span)
    }

    /// `match` and `try`.
    fn matching(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let (e, is_match) = (self.sequence()?, keyword.kind == Kind::Fixed("match"));
        self.cursor.close("with", keyword)?;
        let arms = self.arms(is_match)?;
        let (kind, form) = if is_match { (ExprKind::Match(e, arms), &MATCH) } else { (ExprKind::Try(e, arms), &TRY) };
        let listed = self.terms.make(&ALTERNATIVES, &terms_of(arms));
        self.node(kind, form, &[e.term, listed], keyword.span)
    }

    fn arms(&mut self, may_catch: bool) -> Checked<&'a [Arm<'a>]> {
        self.cursor.eat("|");
        let arms = self.separated("|", |parser| parser.arm(may_catch))?;
        Ok(self.slice(&arms))
    }

    fn arm(&mut self, may_catch: bool) -> Checked<Arm<'a>> {
        let (start, pattern) = (self.cursor.peek().span, self.pattern_or_exception(may_catch)?);
        let guard = self.cursor.eat("when").then(|| self.sequence()).transpose()?;
        self.cursor.expect("->", "after the pattern")?;
        let body = self.sequence()?;
        let (kind, enclosed) = (ArmKind { pattern, guard, body }, self.cursor.at("|") && body.ends_in_arms());
        match guard {
            None => self.compound(kind, if enclosed { &ENCLOSED_ARM } else { &ARM }, &[pattern.term, body.term], start),
            Some(guard) => {
                let form = if enclosed { &ENCLOSED_GUARDED } else { &GUARDED };
                self.compound(kind, form, &[pattern.term, guard.term, body.term], start)
            }
        }
    }
}
