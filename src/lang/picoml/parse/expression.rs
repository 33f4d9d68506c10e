//! Expressions and patterns.

use super::Parser;
use crate::derivation::Form;
use crate::lang::picoml::notation::{APPLY, CONS_PATTERN, FALSE, NIL, OPERATOR_WORD, TRUE, TUPLE, UNIT};
use crate::lang::picoml::operators::{Binop, Monop, infix, monop};
use crate::lang::picoml::syntax::{Definition, Expr, ExprKind, Name, Pattern, PatternKind, Phrase};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Kind, Parse, Span, Token, parse_operators};

/// An expression, and its span with the parentheses around it.
type Operand<'a> = (&'a Expr<'a>, Span);

const FLAT_PATTERNS: &str =
    "patterns do not nest: a constructor is followed by a variable, or by variables in parentheses";

impl<'a> Parser<'_, 'a> {
    pub(super) fn expression(&mut self) -> Checked<&'a Expr<'a>> {
        let combine = |parser: &mut Self, (left, from): Operand<'a>, operator, (right, to): Operand<'a>| {
            Ok((parser.expr(ExprKind::Binop(left, operator, right), from.to(to))?, from.to(to)))
        };
        self.nested(|parser| Ok(parse_operators(parser, infix, Self::application, combine)?.0))
    }

    fn application(&mut self) -> Checked<Operand<'a>> {
        let start = self.cursor.peek().span;
        let mut function = self.atom()?;
        while self.at_atom() {
            let argument = self.atom()?;
            function = self.expr(ExprKind::Apply(function, argument), self.cursor.since(start))?;
        }
        Ok((function, self.cursor.since(start)))
    }

    fn at_atom(&self) -> bool {
        match self.cursor.peek().kind {
            Kind::Integer | Kind::String | Kind::Lower | Kind::Upper => true,
            Kind::Fixed("(" | "[" | "true" | "false" | "if" | "fun" | "let" | "match") => true,
            Kind::Fixed(word) => monop(word).is_some(),
            _ => false,
        }
    }

    /// `if`, `fun`, `let` and `match` count as atoms: they reach as far as they can, so nothing follows them.
    fn atom(&mut self) -> Checked<&'a Expr<'a>> {
        if !self.at_atom() {
            return Err(self.cursor.expected("an expression"));
        }
        let token = self.cursor.peek();
        if let Kind::Lower | Kind::Upper = token.kind {
            let name = self.name(token.kind, "a name")?;
            return Ok(self.leaf(ExprKind::Variable, name.term, name.span));
        }
        if let Some(literal) = self.literal()? {
            return Ok(self.leaf(ExprKind::Constant, literal, token.span));
        }
        self.cursor.advance();
        let atom = match token.kind {
            Kind::Fixed("true") => Ok(self.constant(&TRUE, token.span)),
            Kind::Fixed("false") => Ok(self.constant(&FALSE, token.span)),
            Kind::Fixed("(") => self.parenthesised(token),
            Kind::Fixed("[") => self.list(token),
            Kind::Fixed("if") => self.conditional(token),
            Kind::Fixed("fun") => self.function(token),
            Kind::Fixed("match") => self.matching(token),
            Kind::Fixed("let") => self.definition().and_then(|definition| self.let_body(definition, token)),
            Kind::Fixed(word) if let Some(operator) = monop(word) => self.prefixed(word, operator, token),
            _ => Err(self.cursor.expected("an expression")),
        };
        self.note_ending(token);
        atom
    }

    fn constant(&mut self, form: &'static Form, span: Span) -> &'a Expr<'a> {
        let term = self.terms.make(form, &[]);
        self.leaf(ExprKind::Constant, term, span)
    }

    fn prefixed(&mut self, word: &str, operator: Monop, token: Token) -> Checked<&'a Expr<'a>> {
        if !self.at_atom() {
            let note = format!("`{word}` is an operator, not a value; as a function it is `fun x -> {word} x`");
            return Err(self.cursor.expected(&format!("the operand of `{word}`")).note(note));
        }
        let operator = Phrase { kind: operator, term: self.terms.text(&OPERATOR_WORD, word), span: token.span };
        // Parentheses count as a level by themselves.
        let operand = if self.cursor.at("(") { self.atom()? } else { self.nested(Self::atom)? };
        self.expr(ExprKind::Monop(operator, operand), self.cursor.since(token.span))
    }

    fn parenthesised(&mut self, open: Token) -> Checked<&'a Expr<'a>> {
        if self.cursor.eat(")") {
            return Ok(self.constant(&UNIT, self.cursor.since(open.span)));
        }
        let parts = self.separated(",", |parser| parser.expression().inspect(|_| parser.warn_of_separator(",")))?;
        self.cursor.close(")", open)?;
        let span = self.cursor.since(open.span);
        match parts[..] {
            [only] => Ok(only),
            [left, right] => self.expr(ExprKind::Binop(left, Binop::Pair, right), span),
            _ => self.expr(ExprKind::Tuple(self.slice(&parts)), span),
        }
    }

    fn list(&mut self, open: Token) -> Checked<&'a Expr<'a>> {
        let mut elements = Vec::new();
        while !self.cursor.at("]") {
            elements.push((self.cursor.peek().span, self.expression()?));
            self.warn_of_separator(";");
            if !self.cursor.eat(";") {
                break;
            }
        }
        let close = self.cursor.peek().span;
        self.cursor.close("]", open)?;
        let mut list = self.constant(&NIL, if elements.is_empty() { open.span.to(close) } else { close });
        for (index, &(start, element)) in elements.iter().enumerate().rev() {
            let start = if index == 0 { open.span } else { start };
            list = self.expr(ExprKind::Binop(element, Binop::Cons, list), start.to(close))?;
        }
        Ok(list)
    }

    fn conditional(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let condition = self.expression()?;
        self.cursor.close("then", keyword)?;
        let yes = self.expression()?;
        self.cursor.close("else", keyword)?;
        let no = self.expression()?;
        self.expr(ExprKind::If(condition, yes, no), self.cursor.since(keyword.span))
    }

    fn function(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let first = self.variable("the name of a parameter")?;
        let others = self.parameters()?;
        self.cursor.expect("->", "after the parameters")?;
        let body = self.expression()?;
        let span = self.cursor.since(keyword.span);
        let body = self.curried(&others, body, self.cursor.since(body.span))?;
        self.expr(ExprKind::Fun(first, body), span)
    }

    fn parameters(&mut self) -> Checked<Vec<Name>> {
        let mut parameters = Vec::new();
        while self.at_variable() {
            parameters.push(self.variable("a parameter")?);
        }
        Ok(parameters)
    }

    /// What follows `let`, up to `in` or the end of the statement.
    pub(super) fn definition(&mut self) -> Checked<&'a Definition<'a>> {
        let is_recursive = self.cursor.eat("rec");
        let name = self.variable("the name to define, starting with a small letter")?;
        if is_recursive && self.cursor.at("=") {
            return self.recursive_fun(name);
        }
        let recursive =
            is_recursive.then(|| self.variable("a parameter, since `let rec` defines a function")).transpose()?;
        let parameters = self.parameters()?;
        self.cursor.expect("=", "or the name of a parameter")?;
        let body = self.expression()?;
        let body = self.curried(&parameters, body, self.cursor.since(body.span))?;
        Ok(self.arena.alloc(Definition { name, recursive, body }))
    }

    /// `= fun x -> e` after `let rec f`, which means the same as `x = e`.
    fn recursive_fun(&mut self, name: Name) -> Checked<&'a Definition<'a>> {
        let no_function = self.cursor.expected("a parameter or `= fun`, since `let rec` defines a function");
        self.cursor.advance();
        let ExprKind::Fun(parameter, body) = self.expression()?.kind else { return Err(no_function) };
        Ok(self.arena.alloc(Definition { name, recursive: Some(parameter), body }))
    }

    pub(super) fn let_body(&mut self, definition: &'a Definition<'a>, keyword: Token) -> Checked<&'a Expr<'a>> {
        self.cursor.close("in", keyword).map_err(|error| {
            if self.cursor.at_end() || self.cursor.at(";;") {
                error.note("if this `let` starts a new statement, end the one before it with `;;`")
            } else {
                error
            }
        })?;
        let scope = self.expression()?;
        self.expr(ExprKind::Let(definition, scope), self.cursor.since(keyword.span))
    }

    fn matching(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let scrutinee = self.expression()?;
        self.cursor.close("with", keyword)?;
        self.cursor.eat("|");
        let mut written = self.separated("|", |parser| {
            let pattern = parser.pattern()?;
            let nests = parser.at_atom() || parser.cursor.at("::");
            parser
                .cursor
                .expect("->", "after the pattern")
                .map_err(|e| if nests { e.note(FLAT_PATTERNS) } else { e })?;
            Ok((pattern, parser.expression()?))
        })?;
        let mut arms = None;
        while let Some((pattern, body)) = written.pop() {
            arms = Some(self.arm(pattern, body, arms, self.cursor.since(body.span)));
        }
        let arms = arms.ok_or_else(|| self.cursor.expected("a pattern"))?;
        self.expr(ExprKind::Match(scrutinee, arms), self.cursor.since(keyword.span))
    }

    fn pattern(&mut self) -> Checked<Pattern<'a>> {
        let token = self.cursor.peek();
        let form = match token.kind {
            Kind::Upper => return self.constructor_pattern(),
            _ if self.at_variable() => return self.variable_pattern(),
            Kind::Fixed("true") => &TRUE,
            Kind::Fixed("false") => &FALSE,
            Kind::Fixed("[") => &NIL,
            _ => {
                let note = "a pattern is a constructor with variables, `[]`, `x :: y`, `true`, `false` or a variable";
                return Err(self.cursor.expected("a pattern").note(note));
            }
        };
        self.cursor.advance();
        if form.is(&NIL) {
            self.cursor
                .close("]", token)
                .map_err(|error| error.note("the patterns for lists are `[]` and `x :: y`"))?;
        }
        let constant = self.constant(form, self.cursor.since(token.span));
        Ok(Phrase { kind: PatternKind::Nullary(constant), term: constant.term, span: constant.span })
    }

    fn pattern_variable(&mut self) -> Checked<Name> {
        self.variable("a variable or `_`").map_err(|error| error.note(FLAT_PATTERNS))
    }

    fn variable_pattern(&mut self) -> Checked<Pattern<'a>> {
        let head = self.pattern_variable()?;
        if !self.cursor.eat("::") {
            return Ok(Phrase { kind: PatternKind::Variable, term: head.term, span: head.span });
        }
        let tail = self.pattern_variable()?;
        Ok(self.phrase(PatternKind::Cons(head, tail), &CONS_PATTERN, &[head.term, tail.term], head.span.to(tail.span)))
    }

    fn constructor_pattern(&mut self) -> Checked<Pattern<'a>> {
        let constructor = self.name(Kind::Upper, "a constructor")?;
        let variables = if self.cursor.at("(") {
            self.bracketed("(", ")", Self::pattern_variable)?
        } else if self.at_variable() {
            vec![self.pattern_variable()?]
        } else {
            let alone = self.leaf(ExprKind::Variable, constructor.term, constructor.span);
            return Ok(Phrase { kind: PatternKind::Nullary(alone), term: alone.term, span: alone.span });
        };
        let (kind, argument) = match variables[..] {
            [only] => (PatternKind::Flat(constructor, only), only.term),
            _ => {
                let tuple = self.terms.make(&TUPLE, &terms_of(&variables));
                (PatternKind::Tuple(constructor, self.slice(&variables)), tuple)
            }
        };
        Ok(self.phrase(kind, &APPLY, &[constructor.term, argument], self.cursor.since(constructor.span)))
    }
}
