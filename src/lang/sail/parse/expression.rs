//! Expressions: operators, calls and data. Blocks and control flow are in [`super::block`].

use super::operator::Operator;
use super::{Parser, unsupported};
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Assignment, Call, Declares, Expr, ExprKind, Literal, Name, Spelling, Written};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Diagnostic, Kind, Parse, Span, Token};

pub(super) type Parsed<'a> = Checked<&'a Expr<'a>>;
type Fields<'a> = &'a [(Name, &'a Expr<'a>)];

impl<'a> Parser<'_, 'a> {
    pub(super) fn expression(&mut self) -> Parsed<'a> {
        self.nested(|this| {
            let target = this.operation()?;
            if !this.cursor.eat("=") {
                return Ok(target);
            }
            let value = this.expression()?;
            let assignment = Assignment { target, value, declares: Declares::Never };
            this.node(ExprKind::Assign(assignment), &ASSIGN, &[target.term, value.term], target.span)
        })
    }

    /// An expression that is no assignment.
    pub(super) fn operation(&mut self) -> Parsed<'a> {
        self.operations(Self::operator, Self::prefixed, Self::operate)
    }

    fn operate(&mut self, left: &'a Expr<'a>, operator: Operator<'_>, right: &'a Expr<'a>) -> Parsed<'a> {
        let at = operator.span;
        let kind = match operator.text {
            "::" => ExprKind::Cons(left, right),
            "@" => self.call("append", at, &[left, right], Spelling::Concatenation),
            "^" if self.terms.integer_of(left.term) == Some(&2.into()) => {
                self.call("pow2", at, &[right], Spelling::Operator)
            }
            text => match self.end_of_chain(left).filter(|_| is_ordering(text)) {
                // `a <= b < c` is `a <= b & b < c`.
                Some(middle) => {
                    let second = self.operate(middle, operator, right)?;
                    self.call("operator &", at, &[left, second], Spelling::Operator)
                }
                None => self.call(&format!("operator {text}"), at, &[left, right], Spelling::Operator),
            },
        };
        self.infix(kind, left, operator, right).map(|e| self.keep(e))
    }

    /// The last operand of a comparison that has no parentheses of its own.
    fn end_of_chain(&self, e: &'a Expr<'a>) -> Option<&'a Expr<'a>> {
        let ([_, operator, last], ExprKind::Call(call)) = (infix_parts(self.terms, e.term)?, e.kind) else {
            return None;
        };
        let right = call.arguments.last().filter(|right| right.span.end == e.span.end)?;
        let end = if right.term == last { Some(*right) } else { self.end_of_chain(right) };
        end.filter(|_| is_ordering(self.terms.text_of(operator)))
    }

    fn call(&mut self, function: &str, at: Span, arguments: &[&'a Expr<'a>], spelling: Spelling) -> ExprKind<'a> {
        ExprKind::Call(Call { function: self.named(function, at), arguments: self.slice(arguments), spelling })
    }

    fn prefixed(&mut self) -> Parsed<'a> {
        self.skip_attributes();
        let token = self.cursor.peek();
        let Kind::Fixed(sign @ ("-" | "*")) = token.kind else { return self.postfixed() };
        self.cursor.advance();
        let operand = self.nested(Self::prefixed)?;
        let kind = match sign {
            "*" => self.call("__deref", token.span, &[operand], Spelling::Dereference),
            _ => match self.negative(operand.term) {
                Some(number) => return Ok(self.shown_as(operand.kind, number, self.cursor.since(token.span))),
                None if matches!(operand.kind, ExprKind::Literal(Literal::Real)) => operand.kind,
                None => self.call("negate", token.span, &[operand], Spelling::Operator),
            },
        };
        let sign = self.terms.text(&NAME, sign);
        self.node(kind, &PREFIX, &[sign, operand.term], token.span)
    }

    fn postfixed(&mut self) -> Parsed<'a> {
        if let Some(control) = self.control()? {
            return Ok(control);
        }
        let mut e = self.atom()?;
        loop {
            let token = self.cursor.peek();
            e = if self.cursor.eat(":") {
                let ty = self.atomic_type()?;
                self.node(ExprKind::Annotated(e, ty), &ANNOTATED, &[e.term, ty.term], e.span)?
            } else if self.cursor.eat(".") {
                self.member(e)?
            } else if matches!(e.kind, ExprKind::Name) && self.cursor.eat("->") {
                let register = Name { kind: (), term: e.term, span: e.span };
                let (reference, name) =
                    (self.shown_as(ExprKind::Ref(register), e.term, e.span), self.identifier("the name of a field")?);
                self.modifier(reference, "->", name)?
            } else if self.cursor.eat("[") {
                self.indexed(e, token)?
            } else {
                return Ok(e);
            };
        }
    }

    /// `e[i]`, `e[i .. j]`, or `e[start, length]`.
    fn indexed(&mut self, e: &'a Expr<'a>, opener: Token) -> Parsed<'a> {
        let (mut indices, mut shown) = self.indices()?;
        let (function, spelling) = match indices[..] {
            [start] if self.cursor.eat(",") => {
                indices.push(self.nested(Self::operation)?);
                shown = self.terms.make(&COMMAS, &[start.term, indices[1].term]);
                ("slice", Spelling::Operator)
            }
            [_] => ("vector_access", Spelling::Index),
            _ => ("vector_subrange", Spelling::Slice),
        };
        self.cursor.close("]", opener)?;
        let kind = self.call(function, opener.span, &[&[e], &indices[..]].concat(), spelling);
        self.node(kind, &INDEX, &[e.term, shown], e.span)
    }

    /// `e.field` or `e.f(x)`.
    fn member(&mut self, e: &'a Expr<'a>) -> Parsed<'a> {
        let name = self.identifier("the name of a field")?;
        if self.cursor.at("(") {
            return self.modifier(e, ".", name);
        }
        self.node(ExprKind::Field(e, name), &FIELD, &[e.term, name.term], e.span)
    }

    /// `e.f(x)` is `_mod_f(e, x)`, and `r->f(x)` is `_mod_f(ref r, x)`.
    fn modifier(&mut self, subject: &'a Expr<'a>, sign: &str, name: Name) -> Parsed<'a> {
        let opener = self.cursor.peek();
        self.cursor.expect("(", "after the name of the field")?;
        let others = self.until(")", opener, Self::expression)?;
        let first = match subject.kind {
            ExprKind::Ref(register) if sign == "->" => self.phrase(subject.kind, &REF, &[register.term], subject.span),
            _ => *subject,
        };
        let function = format!("_mod_{}", self.terms.text_of(name.term));
        let kind = self.call(&function, name.span, &[&[self.keep(first)], &others[..]].concat(), Spelling::Named);
        let (sign, listed) = (self.terms.text(&NAME, sign), self.terms.make(&COMMAS, &terms_of(others)));
        self.node(kind, &METHOD, &[subject.term, sign, name.term, listed], subject.span)
    }

    /// `i` or `i .. j`.
    fn indices(&mut self) -> Checked<(Vec<&'a Expr<'a>>, Term)> {
        let first = self.nested(Self::operation)?;
        if !self.cursor.eat("..") {
            return Ok((vec![first], first.term));
        }
        let last = self.nested(Self::operation)?;
        Ok((vec![first, last], self.terms.make(&SPAN, &[first.term, last.term])))
    }

    fn atom(&mut self) -> Parsed<'a> {
        let token = self.cursor.peek();
        let start = token.span;
        if let Some((literal, term)) = self.constant()? {
            return Ok(self.shown_as(ExprKind::Literal(literal), term, start));
        } else if self.at_name() {
            return self.name_or_call();
        } else if token.kind == Kind::TypeVariable {
            let variable = self.type_variable()?;
            return Ok(self.shown_as(ExprKind::SizeOf(variable), variable.term, start));
        }
        let Kind::Fixed(
            word @ ("(" | "[" | "[|" | "{" | "undefined" | "ref" | "sizeof" | "constraint" | "struct" | "assert"
            | "exit"),
        ) = token.kind
        else {
            return Err(self.cursor.expected("an expression"));
        };
        self.cursor.advance();
        match word {
            "(" => {
                let parts = self.until(")", token, Self::expression)?;
                self.tuple(&parts, start)
            }
            "[|" => {
                let elements = self.until("|]", token, Self::expression)?;
                self.node(ExprKind::List(self.slice(&elements)), &LIST, &terms_of(elements.iter().copied()), start)
            }
            "[" => self.vector(token),
            "{" => self.block(token),
            "undefined" => {
                let term = self.keyword(word);
                Ok(self.shown_as(ExprKind::Undefined, term, start))
            }
            "ref" => {
                let name = self.identifier("the name of a register")?;
                self.node(ExprKind::Ref(name), &REF, &[name.term], start)
            }
            "struct" => {
                let name = self.at_name().then(|| self.identifier("the name of a struct")).transpose()?;
                let opener = self.cursor.peek();
                self.cursor.expect("{", "after `struct`")?;
                let (fields, shown) = self.fields(opener)?;
                self.node(ExprKind::Struct(name, fields), &STRUCT, &[shown], start)
            }
            "sizeof" | "constraint" => {
                let ty = self.type_argument(word)?;
                let kind = if word == "sizeof" { ExprKind::SizeOf(ty) } else { ExprKind::Constraint(ty) };
                self.keyword_call(kind, word, &[ty.term], start)
            }
            _ => self.assert_or_exit(word, start),
        }
    }

    fn type_argument(&mut self, word: &str) -> Checked<Written> {
        let opener = self.cursor.peek();
        self.cursor.expect("(", &format!("after `{word}`"))?;
        let ty = self.ty()?;
        self.cursor.close(")", opener)?;
        Ok(ty)
    }

    fn assert_or_exit(&mut self, word: &str, start: Span) -> Parsed<'a> {
        let opener = self.cursor.peek();
        self.cursor.expect("(", &format!("after `{word}`"))?;
        let mut arguments = self.until(")", opener, Self::expression)?;
        if word == "exit" {
            arguments = vec![self.tuple(&arguments, opener.span)?];
        }
        let kind = match arguments[..] {
            [argument] if word == "exit" => ExprKind::Exit(argument),
            [condition] => ExprKind::Assert(condition, None),
            [condition, message] => ExprKind::Assert(condition, Some(message)),
            _ => {
                let message = "`assert` takes a condition and, if you like, a message";
                return Err(Diagnostic::syntax_error(self.cursor.since(start), message));
            }
        };
        self.keyword_call(kind, word, &terms_of(arguments.iter().copied()), start)
    }

    fn keyword_call(&mut self, kind: ExprKind<'a>, word: &str, arguments: &[Term], start: Span) -> Parsed<'a> {
        let head = self.keyword(word);
        let arguments = if let [only] = *arguments { only } else { self.terms.make(&COMMAS, arguments) };
        self.node(kind, &CALL, &[head, arguments], start)
    }

    fn name_or_call(&mut self) -> Parsed<'a> {
        let name = self.identifier("a name")?;
        let opener = self.cursor.peek();
        if self.terms.text_of(name.term) == "config" && self.at_name() {
            return Err(unsupported(name.span, "configuration values"));
        } else if !self.cursor.eat("(") {
            return Ok(self.shown_as(ExprKind::Name, name.term, name.span));
        }
        let arguments = self.until(")", opener, Self::expression)?;
        self.named_call(name, &arguments, name.span)
    }

    fn named_call(&mut self, function: Name, arguments: &[&'a Expr<'a>], start: Span) -> Parsed<'a> {
        let (form, parts) = self.applied(function.term, &terms_of(arguments.iter().copied()));
        let arguments = if arguments.is_empty() { &[self.tuple(&[], start)?] } else { arguments };
        match (self.terms.text_of(function.term), arguments) {
            (word @ ("_prove" | "_not_prove"), [Expr { kind: ExprKind::Constraint(constraint), term, .. }]) => {
                self.node(ExprKind::Prove(word == "_prove", *constraint), form, &[function.term, *term], start)
            }
            ("_assume", [Expr { kind: ExprKind::Constraint(constraint), term, .. }]) => {
                self.node(ExprKind::Assume(*constraint), form, &[function.term, *term], start)
            }
            (word @ ("_check" | "_not_check"), [e]) => {
                self.node(ExprKind::Check(word == "_check", e), form, &[function.term, e.term], start)
            }
            _ => {
                let call = Call { function, arguments: self.slice(arguments), spelling: Spelling::Named };
                self.node(ExprKind::Call(call), form, &parts, start)
            }
        }
    }

    /// `()`, an expression in parentheses, or a tuple.
    pub(super) fn tuple(&mut self, parts: &[&'a Expr<'a>], start: Span) -> Parsed<'a> {
        match parts {
            [] => self.node(ExprKind::Literal(Literal::Unit), &TUPLE, &[], start),
            [only] => Ok(self.shown_as(only.kind, only.term, self.cursor.since(start))),
            _ => self.node(ExprKind::Tuple(self.slice(parts)), &TUPLE, &terms_of(parts.iter().copied()), start),
        }
    }

    /// `[a, b]`, or `[v with i = a, j .. k = b]`.
    fn vector(&mut self, opener: Token) -> Parsed<'a> {
        let mut elements = Vec::new();
        if !self.cursor.at("]") {
            elements.push(self.expression()?);
            if self.cursor.eat("with") {
                return self.vector_updates(elements[0], opener);
            } else if !self.cursor.eat(",") && !self.cursor.at("]") {
                return Err(self.cursor.expected("`,` or `]`"));
            }
        }
        elements.extend(self.until("]", opener, Self::expression)?);
        self.node(ExprKind::Vector(self.slice(&elements)), &VECTOR, &terms_of(elements.iter().copied()), opener.span)
    }

    fn vector_updates(&mut self, mut vector: &'a Expr<'a>, opener: Token) -> Parsed<'a> {
        self.until("]", opener, |this| {
            let (indices, shown) = this.indices()?;
            let value = match indices[..] {
                // A field of a bitfield alone takes the variable of its name.
                [field @ Expr { kind: ExprKind::Name, .. }] if !this.cursor.at("=") => this.keep(*field),
                _ => this.cursor.expect("=", "after the index").and_then(|()| this.expression())?,
            };
            let function = if indices.len() == 1 { "vector_update" } else { "vector_update_subrange" };
            let arguments = [&[vector], &indices[..], &[value]].concat();
            let kind = this.call(function, opener.span, &arguments, Spelling::Update);
            let change = this.terms.make(&EQUALS, &[shown, value.term]);
            vector = this.node(kind, &VECTOR_UPDATE, &[vector.term, change], opener.span)?;
            Ok(())
        })?;
        Ok(self.shown_as(vector.kind, vector.term, self.cursor.since(opener.span)))
    }

    /// `f = e, …}`. A field alone takes the variable of its name.
    pub(super) fn fields(&mut self, opener: Token) -> Checked<(Fields<'a>, Term)> {
        let fields = self.until("}", opener, |this| {
            let name = this.identifier("the name of a field")?;
            let value = if this.cursor.eat("=") {
                this.expression()?
            } else {
                this.shown_as(ExprKind::Name, name.term, name.span)
            };
            Ok((name, value))
        })?;
        let shown: Vec<_> =
            fields.iter().map(|(name, value)| self.terms.make(&EQUALS, &[name.term, value.term])).collect();
        Ok((self.slice(&fields), self.terms.make(&COMMAS, &shown)))
    }
}

fn is_ordering(operator: &str) -> bool {
    matches!(operator, "<" | "<=" | ">" | ">=")
}
