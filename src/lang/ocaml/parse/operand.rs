//! Applications, and the expressions that can be arguments.

use super::Parser;
use super::lexicon::{CHARACTER, OTHER_PREFIX};
use crate::lang::ocaml::notation::{
    ANNOTATED, ASSERT, CALL_OF, CONSTRUCT, INDEX, LET_OPEN, LIST, NAME, PREFIX, RECORD, SELECT, SET_FIELD, UPDATE,
};
use crate::lang::ocaml::syntax::{Expr, ExprKind, Name};
use crate::lang::ocaml::unsupported;
use crate::lang::shared::terms_of;
use crate::source::{Checked, Kind, Parse, Token};

impl<'a> Parser<'_, 'a> {
    pub(super) fn application(&mut self) -> Checked<&'a Expr<'a>> {
        let first = self.cursor.peek();
        if self.cursor.eat("assert") {
            let claim = self.argument()?;
            return self.node(ExprKind::Assert(claim), &ASSERT, &[claim.term], first.span);
        }
        let mut function = self.argument()?;
        match function.kind {
            ExprKind::Construct(name, None) if first.kind == Kind::Upper && self.at_argument() => {
                return self.construction(name);
            }
            ExprKind::Field(record, label) if self.cursor.eat("<-") => {
                let value = self.expression()?;
                let parts = [record.term, label.term, value.term];
                return self.node(ExprKind::SetField(record, label, value), &SET_FIELD, &parts, first.span);
            }
            ExprKind::Index(..) if self.cursor.at("<-") => return Err(unsupported("bytes", self.cursor.peek().span)),
            _ => {}
        }
        while self.at_argument() {
            let argument = self.argument()?;
            let parts = [function.term, argument.term];
            function = self.node(ExprKind::Apply(function, argument), &CALL_OF, &parts, first.span)?;
        }
        if ["fun", "function", "if", "match", "try"].iter().any(|word| self.cursor.at(word)) {
            let note =
                format!("as an argument, a `{}` needs parentheses around it", self.cursor.text(self.cursor.peek()));
            return Err(self.cursor.expected("an operator or the end of the expression").note(note));
        }
        Ok(function)
    }

    fn construction(&mut self, constructor: Name) -> Checked<&'a Expr<'a>> {
        let argument = self.argument()?;
        if self.at_argument() {
            let name = self.terms.text_of(constructor.term);
            let note =
                format!("a constructor takes one argument: write `{name} (f x)`, or `{name} (a, b)` for several");
            return Err(self.cursor.expected("the end of the constructor's argument").note(note));
        }
        let kind = ExprKind::Construct(constructor, Some(argument));
        self.node(kind, &CONSTRUCT, &[constructor.term, argument.term], constructor.span)
    }

    pub(super) fn at_argument(&self) -> bool {
        match self.cursor.peek().kind {
            Kind::Integer | Kind::Float | Kind::String | Kind::Lower | Kind::Upper | CHARACTER => true,
            Kind::Fixed(word) => matches!(word, "(" | "[" | "{" | "begin" | "true" | "false" | "!" | OTHER_PREFIX),
            _ => false,
        }
    }

    /// An atom, and the fields and characters that are selected from it.
    fn argument(&mut self) -> Checked<&'a Expr<'a>> {
        let (start, mut e) = (self.cursor.peek().span, self.atom()?);
        while !self.at_lambda() && self.cursor.eat(".") {
            let next = self.cursor.peek();
            e = if self.cursor.eat("[") {
                let index = self.sequence()?;
                self.cursor.close("]", next)?;
                self.node(ExprKind::Index(e, index), &INDEX, &[e.term, index.term], start)?
            } else if self.cursor.at("(") || self.cursor.at("{") {
                return Err(unsupported("arrays", start.to(next.span)));
            } else {
                let label = self.label()?;
                self.node(ExprKind::Field(e, label), &SELECT, &[e.term, label.term], start)?
            };
        }
        Ok(e)
    }

    pub(super) fn label(&mut self) -> Checked<Name> {
        self.plain_name(Kind::Lower, "the name of a field")
    }

    fn atom(&mut self) -> Checked<&'a Expr<'a>> {
        let token = self.cursor.peek();
        if let Some(constant) = self.constant("")? {
            return Ok(self.shown_as(ExprKind::Constant, constant, self.cursor.since(token.span)));
        }
        let rest = match token.kind {
            Kind::Lower => return self.name(Kind::Lower, "a name").map(|x| self.variable(x)),
            Kind::Upper => return self.constructor_or_module(),
            _ if self.at_operator_name() => {
                let name = self.operator_name();
                return Ok(self.variable(name));
            }
            Kind::Fixed("!" | OTHER_PREFIX) => Self::prefixed,
            Kind::Fixed("(" | "begin") => Self::parenthesised,
            Kind::Fixed("[") => Self::list,
            Kind::Fixed("{") => Self::record,
            _ => return Err(self.cursor.expected("an expression")),
        };
        self.cursor.advance();
        rest(self, token)
    }

    fn variable(&self, name: Name) -> &'a Expr<'a> {
        self.shown_as(ExprKind::Variable, name.term, name.span)
    }

    /// `C`, or `M.(e)`, which is short for `let open M in e`, or `M . x` with spaces.
    fn constructor_or_module(&mut self) -> Checked<&'a Expr<'a>> {
        let name = self.name(Kind::Upper, "a constructor")?;
        if !self.cursor.eat(".") {
            return Ok(self.shown_as(ExprKind::Construct(name, None), name.term, name.span));
        } else if self.cursor.peek().kind == Kind::Lower {
            let member = self.cursor.advance();
            let qualified = format!("{}.{}", self.terms.text_of(name.term), self.cursor.text(member));
            let term = self.terms.text(&NAME, &qualified);
            return Ok(self.shown_as(ExprKind::Variable, term, name.span.to(member.span)));
        }
        let scope = self.nested(Self::atom)?;
        self.node(ExprKind::Open(name, scope), &LET_OPEN, &[name.term, scope.term], name.span)
    }

    fn prefixed(&mut self, token: Token) -> Checked<&'a Expr<'a>> {
        let (operator, operand) = (self.operator(token), self.nested(Self::atom)?);
        self.node(ExprKind::Monop(operator, operand), &PREFIX, &[operator.term, operand.term], token.span)
    }

    fn parenthesised(&mut self, open: Token) -> Checked<&'a Expr<'a>> {
        let (e, is_begin) = (self.sequence()?, open.kind == Kind::Fixed("begin"));
        let ty = (!is_begin && self.cursor.eat(":")).then(|| self.annotation()).transpose()?;
        self.cursor.close(if is_begin { "end" } else { ")" }, open)?;
        match (ty, e.kind) {
            (Some(ty), _) => self.node(ExprKind::Annotated(e, ty), &ANNOTATED, &[e.term, ty.term], open.span),
            // The parentheses are as good as a part of a tuple.
            (None, ExprKind::Tuple(_)) if !is_begin => Ok(self.shown_as(e.kind, e.term, self.cursor.since(open.span))),
            (None, _) => Ok(e),
        }
    }

    fn list(&mut self, open: Token) -> Checked<&'a Expr<'a>> {
        let elements = self.items(open, "]", Self::expression)?;
        self.node(ExprKind::List(self.slice(&elements)), &LIST, &terms_of(elements.iter().copied()), open.span)
    }

    fn record(&mut self, open: Token) -> Checked<&'a Expr<'a>> {
        let is_plain = self.cursor.peek().kind == Kind::Lower
            && matches!(self.cursor.ahead(1).kind, Kind::Fixed("=" | ";" | "}" | ":"));
        let copied = if is_plain { None } else { Some(self.nested(Self::argument)?) };
        if copied.is_some() {
            self.cursor.expect("with", "after the record that is copied, or `=` after a field")?;
        }
        let fields = self.items(open, "}", |parser| {
            let label = parser.label()?;
            let ty = parser.cursor.eat(":").then(|| parser.annotation()).transpose()?;
            let value = if parser.cursor.eat("=") { parser.expression()? } else { parser.variable(label) };
            Ok((label, parser.annotated(value, ty)?))
        })?;
        let (kind, listed) = (ExprKind::Record(copied, self.slice(&fields)), self.fields_term(&fields));
        match copied {
            Some(copied) => self.node(kind, &UPDATE, &[copied.term, listed], open.span),
            None => self.node(kind, &RECORD, &[listed], open.span),
        }
    }
}
