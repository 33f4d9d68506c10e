//! Blocks, bindings and control flow.

use super::Parser;
use super::expression::Parsed;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Arm, Assignment, Declares, Expr, ExprKind, Foreach, Literal, Order, Pattern, Phrase};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Kind, Parse, Span, Token};

enum Statement<'a> {
    /// `let p = e`, whose scope is the rest of the block.
    Let(Span, &'a Pattern<'a>, &'a Expr<'a>),
    Other(&'a Expr<'a>),
}

impl<'a> Parser<'_, 'a> {
    /// What follows `{`: a block, or `e with f = v }`.
    pub(super) fn block(&mut self, opener: Token) -> Parsed<'a> {
        let mut statements = Vec::new();
        while !self.cursor.at("}") {
            statements.push(self.statement()?);
            if let [Statement::Other(record)] = statements[..]
                && self.cursor.eat("with")
            {
                let (fields, shown) = self.fields(opener)?;
                return self.node(ExprKind::Update(record, fields), &STRUCT_UPDATE, &[record.term, shown], opener.span);
            } else if !self.cursor.eat(";") {
                break;
            }
        }
        if !self.cursor.at("}") && !self.cursor.at_end() {
            return Err(self.cursor.expected("`;` or `}`"));
        }
        let block = self.sequence(statements)?;
        self.cursor.close("}", opener)?;
        Ok(self.shown_as(block.kind, block.term, self.cursor.since(opener.span)))
    }

    fn statement(&mut self) -> Checked<Statement<'a>> {
        self.skip_attributes();
        let start = self.here();
        if self.cursor.eat("let") {
            let (pattern, value) = self.binding()?;
            let is_closed = self.cursor.at("in");
            return Ok(if is_closed {
                Statement::Other(self.let_in(start, pattern, value)?)
            } else {
                Statement::Let(start, pattern, value)
            });
        } else if self.cursor.eat("var") {
            let declaration = self.var(start)?;
            return Ok(Statement::Other(if self.cursor.at("in") { self.var_in(declaration)? } else { declaration }));
        }
        let e = self.expression()?;
        Ok(Statement::Other(match e.kind {
            ExprKind::Assign(assignment) => {
                self.shown_as(ExprKind::Assign(Assignment { declares: Declares::May, ..assignment }), e.term, e.span)
            }
            _ => e,
        }))
    }

    /// Builds `{ a; { b; c } }` from its end. A long block is not a deep one, so it has no limit of nesting.
    fn sequence(&mut self, mut statements: Vec<Statement<'a>>) -> Parsed<'a> {
        let mut rest = match statements.pop_if(|last| matches!(last, Statement::Other(_))) {
            Some(Statement::Other(only)) if statements.is_empty() => {
                return self.node(ExprKind::Block(only, None), &BLOCK, &[only.term], only.span);
            }
            Some(Statement::Other(last)) => last,
            _ => self.tuple(&[], self.here())?,
        };
        for statement in statements.into_iter().rev() {
            let (kind, term, start) = match statement {
                Statement::Let(start, pattern, value) => {
                    let term = self.terms.make(&LET_STATEMENT, &[pattern.term, value.term, rest.term]);
                    (ExprKind::Let(pattern, value, rest), term, start)
                }
                Statement::Other(first) => (
                    ExprKind::Block(first, Some(rest)),
                    self.terms.make(&SEQUENCE, &[first.term, rest.term]),
                    first.span,
                ),
            };
            rest = self.shown_as(kind, term, self.cursor.since(start));
        }
        Ok(rest)
    }

    /// `p = e`.
    pub(super) fn binding(&mut self) -> Checked<(&'a Pattern<'a>, &'a Expr<'a>)> {
        let pattern = self.pattern()?;
        self.cursor.expect("=", "after the pattern")?;
        Ok((pattern, self.expression()?))
    }

    pub(super) fn let_in(&mut self, start: Span, pattern: &'a Pattern<'a>, value: &'a Expr<'a>) -> Parsed<'a> {
        let body = self.after("in", "after the value of a `let` that is no statement of a block")?;
        self.node(ExprKind::Let(pattern, value, body), &LET, &[pattern.term, value.term, body.term], start)
    }

    fn var(&mut self, start: Span) -> Parsed<'a> {
        let target = self.nested(Self::operation)?;
        let value = self.after("=", "after the variable")?;
        let assignment = Assignment { target, value, declares: Declares::Must };
        self.node(ExprKind::Assign(assignment), &VAR, &[target.term, value.term], start)
    }

    fn var_in(&mut self, declaration: &'a Expr<'a>) -> Parsed<'a> {
        let body = self.after("in", "after the value of a `var` that is no statement of a block")?;
        self.sequence(vec![Statement::Other(declaration), Statement::Other(body)])
    }

    /// The expression after the keyword or symbol `fixed`.
    fn after(&mut self, fixed: &str, place: &str) -> Parsed<'a> {
        self.cursor.expect(fixed, place)?;
        self.expression()
    }

    /// Takes an expression that starts with a keyword and reaches as far as it can, if one is next.
    pub(super) fn control(&mut self) -> Checked<Option<&'a Expr<'a>>> {
        let Token { kind: Kind::Fixed(word), span: start } = self.cursor.peek() else { return Ok(None) };
        let parse: fn(&mut Self, Span) -> Parsed<'a> = match word {
            "let" => |this, start| this.binding().and_then(|(pattern, value)| this.let_in(start, pattern, value)),
            "var" => |this, start| this.var(start).and_then(|declaration| this.var_in(declaration)),
            "if" => Self::conditional,
            "match" => Self::matching,
            "try" => Self::trying,
            "foreach" => Self::foreach,
            "while" => Self::while_loop,
            "repeat" => Self::repeat_loop,
            "return" => |this, start| this.jump("return", ExprKind::Return, start),
            "throw" => |this, start| this.jump("throw", ExprKind::Throw, start),
            _ => return Ok(None),
        };
        self.cursor.advance();
        parse(self, start).map(Some)
    }

    fn conditional(&mut self, start: Span) -> Parsed<'a> {
        let (condition, yes) = (self.expression()?, self.after("then", "after the condition")?);
        if !self.cursor.eat("else") {
            return self.node(ExprKind::If(condition, yes, None), &IF_THEN, &[condition.term, yes.term], start);
        }
        let no = self.expression()?;
        self.node(ExprKind::If(condition, yes, Some(no)), &IF, &[condition.term, yes.term, no.term], start)
    }

    fn matching(&mut self, start: Span) -> Parsed<'a> {
        let (subject, arms) = (self.expression()?, self.arms()?);
        let shown = self.shown_arms(arms);
        self.node(ExprKind::Match(subject, arms), &MATCH, &[subject.term, shown], start)
    }

    fn trying(&mut self, start: Span) -> Parsed<'a> {
        let body = self.expression()?;
        self.cursor.expect("catch", "after the body of `try`")?;
        let arms = self.arms()?;
        let shown = self.shown_arms(arms);
        self.node(ExprKind::Try(body, arms), &TRY, &[body.term, shown], start)
    }

    fn shown_arms(&mut self, arms: &[Arm<'a>]) -> Term {
        self.terms.make(&COMMAS, &terms_of(arms))
    }

    fn foreach(&mut self, start: Span) -> Parsed<'a> {
        let opener = self.cursor.peek();
        self.cursor.expect("(", "after `foreach`")?;
        let counter = self.identifier("the name of the counter")?;
        if !self.eat_word("from") {
            return Err(self.cursor.expected("`from` after the counter"));
        }
        let from = self.expression()?;
        let mut is_down = self.eat_word("downto");
        if !is_down && !self.eat_word("to") {
            return Err(self.cursor.expected("`to` or `downto`"));
        }
        let to = self.expression()?;
        let one = Phrase { kind: ExprKind::Literal(Literal::Number), term: self.terms.integer(1.into()), span: start };
        let step = if self.cursor.eat("by") { self.expression()? } else { self.keep(one) };
        if self.cursor.eat("in") {
            is_down = self.order()? == Order::Decreasing;
        }
        self.cursor.close(")", opener)?;
        let (order, word) = if is_down { (Order::Decreasing, "downto") } else { (Order::Increasing, "to") };
        let (body, word) = (self.expression()?, self.keyword(word));
        let kind = ExprKind::Foreach(self.keep(Foreach { counter, from, to, step, order, body }));
        self.node(kind, &FOREACH, &[counter.term, from.term, word, to.term, step.term, body.term], start)
    }

    pub(super) fn order(&mut self) -> Checked<Order> {
        if self.cursor.eat("inc") {
            return Ok(Order::Increasing);
        }
        self.cursor.expect("dec", "or `inc`").map(|()| Order::Decreasing)
    }

    fn while_loop(&mut self, start: Span) -> Parsed<'a> {
        self.skip_measure()?;
        let (condition, body) = (self.expression()?, self.after("do", "after the condition")?);
        self.node(ExprKind::While(condition, body), &WHILE, &[condition.term, body.term], start)
    }

    fn repeat_loop(&mut self, start: Span) -> Parsed<'a> {
        self.skip_measure()?;
        let (body, condition) = (self.expression()?, self.after("until", "after the body of `repeat`")?);
        self.node(ExprKind::Repeat(body, condition), &REPEAT, &[body.term, condition.term], start)
    }

    /// Nothing proves that a loop ends, so its termination measure is only read.
    fn skip_measure(&mut self) -> Checked<()> {
        if self.cursor.eat("termination_measure") {
            self.braced("before the measure", Self::expression)?;
        }
        Ok(())
    }

    fn jump(&mut self, word: &str, kind: fn(&'a Expr<'a>) -> ExprKind<'a>, start: Span) -> Parsed<'a> {
        let (word, value) = (self.keyword(word), self.expression()?);
        self.node(kind(value), &JUMP, &[word, value.term], start)
    }
}
