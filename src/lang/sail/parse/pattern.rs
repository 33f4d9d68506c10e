//! Patterns.

use super::{Parser, unsupported};
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Arm, ArmKind, Expr, Literal, Name, Pattern, PatternKind};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Diagnostic, Kind, Parse, Span, Token};

type Parsed<'a> = Checked<&'a Pattern<'a>>;
/// The `if` of an arm or a clause.
pub(super) type Guard<'a> = Option<&'a Expr<'a>>;

impl<'a> Parser<'_, 'a> {
    /// `{ p => e, … }`.
    pub(super) fn arms(&mut self) -> Checked<&'a [Arm<'a>]> {
        let arms = self.braced("before the arms", |this| {
            let (pattern, guard) = (this.pattern()?, this.guard()?);
            this.cursor.expect("=>", "after the pattern")?;
            let body = this.expression()?;
            this.arm(pattern, guard, body)
        })?;
        Ok(self.slice(&arms))
    }

    pub(super) fn arm(&mut self, pattern: &'a Pattern<'a>, guard: Guard<'a>, body: &'a Expr<'a>) -> Checked<Arm<'a>> {
        let kind = ArmKind { pattern, guard, body };
        match guard {
            Some(guard) => self.compound(kind, &GUARDED_ARM, &[pattern.term, guard.term, body.term], pattern.span),
            None => self.compound(kind, &ARM, &[pattern.term, body.term], pattern.span),
        }
    }

    pub(super) fn guard(&mut self) -> Checked<Guard<'a>> {
        self.cursor.eat("if").then(|| self.operation()).transpose()
    }

    /// The parameters of a clause. Its guard stands inside their parentheses.
    pub(super) fn clause_pattern(&mut self) -> Checked<(&'a Pattern<'a>, Guard<'a>)> {
        let opener = self.cursor.peek();
        if !self.cursor.eat("(") {
            return Ok((self.pattern()?, None));
        }
        let mut guard = None;
        let parts = self.until(")", opener, |this| {
            let part = this.pattern()?;
            guard = guard.or(this.guard()?);
            Ok(part)
        })?;
        let first = self.tuple_pattern(&parts, opener.span)?;
        Ok((self.pattern_after(first)?, guard))
    }

    pub(super) fn pattern(&mut self) -> Parsed<'a> {
        self.nested(|this| {
            let first = this.atomic_pattern()?;
            this.pattern_after(first)
        })
    }

    fn pattern_after(&mut self, first: &'a Pattern<'a>) -> Parsed<'a> {
        let mut pattern = self.joined_patterns(first)?;
        while self.cursor.eat("as") {
            let other = self.atomic_type()?;
            let is_name = self.terms.is(other.term, &NAME) && self.terms.text_of(other.term) != "_";
            let kind = if is_name { PatternKind::As(pattern, other) } else { PatternKind::AsType(pattern, other) };
            pattern = self.node(kind, &AS, &[pattern.term, other.term], pattern.span)?;
        }
        Ok(pattern)
    }

    /// `first` and what `@`, `^` or `::` joins to it.
    fn joined_patterns(&mut self, first: &'a Pattern<'a>) -> Parsed<'a> {
        let mut parts = vec![self.typed_pattern(first)?];
        let is_string = self.cursor.at("^");
        while self.cursor.eat(if is_string { "^" } else { "@" }) {
            let next = self.atomic_pattern()?;
            parts.push(self.typed_pattern(next)?);
        }
        let head = match parts[..] {
            [only] => only,
            _ => {
                let (shown, parts) = (terms_of(parts.iter().copied()), self.slice(&parts));
                let (kind, form) = if is_string {
                    (PatternKind::Append(parts), &APPENDED)
                } else {
                    (PatternKind::Concatenation(parts), &CONCATENATION)
                };
                self.node(kind, form, &shown, first.span)?
            }
        };
        match self.operator() {
            Some(operator) if operator.text == "::" => {
                self.cursor.advance();
                let next = self.atomic_pattern()?;
                let tail = self.nested(|this| this.joined_patterns(next))?;
                self.infix(PatternKind::Cons(head, tail), head, operator, tail).map(|cons| self.keep(cons))
            }
            Some(operator) if ["^", "@"].contains(&operator.text) => {
                Err(Diagnostic::syntax_error(operator.span, "`@` and `^` in one pattern need parentheses"))
            }
            Some(operator) if operator.text == "|" => Err(unsupported(operator.span, "patterns with alternatives")),
            _ => Ok(head),
        }
    }

    fn typed_pattern(&mut self, pattern: &'a Pattern<'a>) -> Parsed<'a> {
        if !self.cursor.eat(":") {
            return Ok(pattern);
        }
        let ty = self.pattern_type()?;
        self.node(PatternKind::Typed(pattern, ty), &ANNOTATED, &[pattern.term, ty.term], pattern.span)
    }

    fn atomic_pattern(&mut self) -> Parsed<'a> {
        self.skip_attributes();
        let token = self.cursor.peek();
        let start = token.span;
        if let Some((literal, term)) = self.constant()? {
            return Ok(self.shown_as(PatternKind::Literal(literal), term, start));
        } else if self.at_name() {
            return self.named_pattern();
        } else if token.kind == Kind::TypeVariable {
            let variable = self.type_variable()?;
            let name = self.named(&self.cursor.type_variable(token)[1..], start);
            let value = self.shown_as(PatternKind::Name, name.term, start);
            return self.node(PatternKind::AsType(value, variable), &AS, &[name.term, variable.term], start);
        } else if self.cursor.eat("_") {
            let term = self.terms.text(&NAME, "_");
            return Ok(self.shown_as(PatternKind::Wildcard, term, start));
        } else if self.cursor.eat("-") {
            let digits = self.cursor.take(Kind::Integer, "a number after `-`")?;
            let term = self.terms.integer(-self.cursor.integer(digits)?);
            return Ok(self.shown_as(PatternKind::Literal(Literal::Number), term, self.cursor.since(start)));
        } else if self.cursor.eat("struct") {
            return self.struct_pattern(start);
        }
        let close = match token.kind {
            Kind::Fixed("(") => ")",
            Kind::Fixed("[") => "]",
            Kind::Fixed("[|") => "|]",
            _ => return Err(self.cursor.expected("a pattern")),
        };
        self.cursor.advance();
        let parts = self.until(close, token, Self::pattern)?;
        match close {
            ")" => self.tuple_pattern(&parts, start),
            "]" => self.node(PatternKind::Vector(self.slice(&parts)), &VECTOR, &terms_of(parts.iter().copied()), start),
            _ => self.node(PatternKind::List(self.slice(&parts)), &LIST, &terms_of(parts.iter().copied()), start),
        }
    }

    fn tuple_pattern(&mut self, parts: &[&'a Pattern<'a>], start: Span) -> Parsed<'a> {
        match parts {
            [] => self.node(PatternKind::Literal(Literal::Unit), &TUPLE, &[], start),
            [only] => Ok(self.shown_as(only.kind, only.term, self.cursor.since(start))),
            _ => self.node(PatternKind::Tuple(self.slice(parts)), &TUPLE, &terms_of(parts.iter().copied()), start),
        }
    }

    fn named_pattern(&mut self) -> Parsed<'a> {
        let name = self.identifier("a pattern")?;
        let opener = self.cursor.peek();
        if self.cursor.eat("[") {
            return self.subrange_pattern(name, opener);
        } else if !self.cursor.eat("(") {
            return Ok(self.shown_as(PatternKind::Name, name.term, name.span));
        }
        let parts = self.until(")", opener, Self::pattern)?;
        let argument = self.tuple_pattern(&parts, opener.span)?;
        let is_not = self.terms.text_of(name.term) == "~";
        let kind = if is_not { PatternKind::Not(argument) } else { PatternKind::Constructor(name, argument) };
        let (form, parts) = self.applied(name.term, &terms_of(parts.iter().copied()));
        self.node(kind, form, &parts, name.span)
    }

    fn subrange_pattern(&mut self, name: Name, opener: Token) -> Parsed<'a> {
        let (first, mut shown) = self.bit_index()?;
        let mut last = first;
        if self.cursor.eat("..") {
            let (index, term) = self.bit_index()?;
            (last, shown) = (index, self.terms.make(&SPAN, &[shown, term]));
        }
        self.cursor.close("]", opener)?;
        self.node(PatternKind::Subrange(name, first, last), &INDEX, &[name.term, shown], name.span)
    }

    fn bit_index(&mut self) -> Checked<(u32, Term)> {
        let token = self.cursor.take(Kind::Integer, "the number of a bit")?;
        let index = self.cursor.text(token).parse::<u32>();
        let index = index.map_err(|_| {
            unsupported(token.span, "bit numbers in a pattern that are not decimal or need more than 32 bits")
        })?;
        Ok((index, self.terms.integer(index.into())))
    }

    fn struct_pattern(&mut self, start: Span) -> Parsed<'a> {
        let name = self.at_name().then(|| self.identifier("the name of a struct")).transpose()?;
        let (mut fields, mut is_partial) = (Vec::new(), false);
        let shown = self.braced("after `struct`", |this| {
            if is_partial && this.cursor.at("_") {
                return Err(Diagnostic::syntax_error(this.here(), "one `_` stands for all the other fields"));
            } else if this.cursor.eat("_") {
                is_partial = true;
                return Ok(this.terms.text(&NAME, "_"));
            }
            let name = this.identifier("the name of a field")?;
            let pattern = if this.cursor.eat("=") {
                this.pattern()?
            } else {
                this.shown_as(PatternKind::Name, name.term, name.span)
            };
            fields.push((name, pattern));
            Ok(this.terms.make(&EQUALS, &[name.term, pattern.term]))
        })?;
        let shown = self.terms.make(&COMMAS, &shown);
        self.node(PatternKind::Struct(name, self.slice(&fields), is_partial), &STRUCT, &[shown], start)
    }
}
