//! Patterns. From the loosest: `as`, `|`, the comma, `::`, a constructor.

use super::{Parser, lexicon};
use crate::lang::ocaml::notation::*;
use crate::lang::ocaml::syntax::{Name, Pattern, PatternKind};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Kind, Parse, Token};

impl<'a> Parser<'_, 'a> {
    pub(super) fn pattern(&mut self) -> Checked<&'a Pattern<'a>> {
        self.pattern_or_exception(false)
    }

    /// If it `may_catch`, an alternative may be `exception p`.
    pub(super) fn pattern_or_exception(&mut self, may_catch: bool) -> Checked<&'a Pattern<'a>> {
        self.nested(|parser| {
            let start = parser.cursor.peek().span;
            let mut pattern = parser.alternative(None, may_catch)?;
            loop {
                pattern = if parser.cursor.eat("|") {
                    let other = parser.alternative(None, may_catch)?;
                    parser.node(PatternKind::Or(pattern, other), &EITHER, &[pattern.term, other.term], start)?
                } else if parser.cursor.eat("as") {
                    let name = parser.plain_name(Kind::Lower, "a name after `as`")?;
                    let named =
                        parser.node(PatternKind::Alias(pattern, name), &ALIAS, &[pattern.term, name.term], start)?;
                    // `p as x` may go on as the first operand of a tighter operator.
                    parser.alternative(Some(named), false)?
                } else {
                    return Ok(pattern);
                };
            }
        })
    }

    /// A tuple or less, of which the `first` operand may be read already.
    fn alternative(&mut self, mut first: Option<&'a Pattern<'a>>, may_catch: bool) -> Checked<&'a Pattern<'a>> {
        let start = first.map_or(self.cursor.peek().span, |first| first.span);
        if may_catch && self.cursor.eat("exception") {
            let raised = self.constructor_pattern()?;
            return self.node(PatternKind::Exception(raised), &RAISED, &[raised.term], start);
        }
        match self.separated(",", |parser| parser.cons_pattern(first.take()))?[..] {
            [only] => Ok(only),
            ref parts => {
                self.node(PatternKind::Tuple(self.slice(parts)), &COMPONENTS, &terms_of(parts.iter().copied()), start)
            }
        }
    }

    fn cons_pattern(&mut self, first: Option<&'a Pattern<'a>>) -> Checked<&'a Pattern<'a>> {
        let start = first.map_or(self.cursor.peek().span, |first| first.span);
        let head = first.map_or_else(|| self.constructor_pattern(), Ok)?;
        let token = self.cursor.peek();
        if !self.cursor.eat("::") {
            return Ok(head);
        }
        let (operator, tail) = (self.operator(token), self.nested(|parser| parser.cons_pattern(None))?);
        self.node(PatternKind::Cons(head, tail), infix(CONS), &[head.term, operator.term, tail.term], start)
    }

    fn constructor_pattern(&mut self) -> Checked<&'a Pattern<'a>> {
        let (is_bare, pattern) = (self.cursor.peek().kind == Kind::Upper, self.simple_pattern()?);
        let PatternKind::Construct(name, None) = pattern.kind else { return Ok(pattern) };
        if !is_bare || !self.at_simple_pattern() {
            return Ok(pattern);
        }
        let argument = self.nested(Self::constructor_pattern)?;
        if self.at_simple_pattern() {
            let note = "a constructor takes its arguments in parentheses, with commas: `C (a, b)`";
            return Err(self.cursor.expected("the end of the pattern").note(note));
        }
        self.node(PatternKind::Construct(name, Some(argument)), &CONSTRUCT, &[name.term, argument.term], name.span)
    }

    pub(super) fn at_simple_pattern(&self) -> bool {
        match self.cursor.peek().kind {
            Kind::Integer | Kind::Float | Kind::String | Kind::Lower | Kind::Upper | lexicon::CHARACTER => true,
            Kind::Fixed("-") => matches!(self.cursor.ahead(1).kind, Kind::Integer | Kind::Float),
            Kind::Fixed(word) => matches!(word, "_" | "(" | "[" | "{" | "true" | "false"),
            _ => false,
        }
    }

    pub(super) fn simple_pattern(&mut self) -> Checked<&'a Pattern<'a>> {
        let token = self.cursor.peek();
        if !self.at_simple_pattern() {
            return Err(self.cursor.expected("a name or a pattern"));
        }
        let sign = if self.cursor.eat("-") { "-" } else { "" };
        if let Some(mut constant) = self.constant(sign)? {
            if token.kind == lexicon::CHARACTER && self.cursor.ahead(1).kind == token.kind && self.cursor.eat("..") {
                let last = self.constant("")?.unwrap_or(constant);
                constant = self.terms.make(&RANGE, &[constant, last]);
            }
            return Ok(self.shown_as(PatternKind::Constant, constant, self.cursor.since(token.span)));
        }
        let (kind, name) = match token.kind {
            Kind::Lower => (PatternKind::Variable, self.plain_name(Kind::Lower, "a name")?),
            Kind::Upper => self.name(Kind::Upper, "a constructor").map(|c| (PatternKind::Construct(c, None), c))?,
            Kind::Fixed("_") => (PatternKind::Wildcard, self.name(token.kind, "`_`")?),
            _ if self.at_operator_name() => (PatternKind::Variable, self.operator_name()),
            _ if self.cursor.eat("[") => return self.list_pattern(token),
            _ if self.cursor.eat("{") => return self.record_pattern(token),
            _ => return self.parenthesised_pattern(),
        };
        Ok(self.shown_as(kind, name.term, name.span))
    }

    fn parenthesised_pattern(&mut self) -> Checked<&'a Pattern<'a>> {
        let (open, pattern) = (self.cursor.advance(), self.pattern()?);
        let ty = self.cursor.eat(":").then(|| self.annotation()).transpose()?;
        self.cursor.close(")", open)?;
        match (ty, pattern.kind) {
            (Some(ty), _) => {
                self.node(PatternKind::Annotated(pattern, ty), &ANNOTATED, &[pattern.term, ty.term], open.span)
            }
            (None, PatternKind::Tuple(_)) => {
                Ok(self.shown_as(pattern.kind, pattern.term, self.cursor.since(open.span)))
            }
            (None, _) => Ok(pattern),
        }
    }

    fn list_pattern(&mut self, open: Token) -> Checked<&'a Pattern<'a>> {
        let elements = self.items(open, "]", Self::pattern)?;
        self.node(PatternKind::List(self.slice(&elements)), &LIST, &terms_of(elements.iter().copied()), open.span)
    }

    /// A last `_` says only that fields are left out on purpose.
    fn record_pattern(&mut self, open: Token) -> Checked<&'a Pattern<'a>> {
        let has_field = !self.cursor.at("_");
        let fields = self.items(open, "}", |parser| {
            if has_field && parser.cursor.eat("_") {
                return Ok(None);
            }
            let label = parser.label()?;
            let variable = parser.shown_as(PatternKind::Variable, label.term, label.span);
            Ok(Some((label, if parser.cursor.eat("=") { parser.pattern()? } else { variable })))
        })?;
        let fields: Vec<(Name, &Pattern<'a>)> = fields.into_iter().flatten().collect();
        let listed = self.fields_term(&fields);
        self.node(PatternKind::Record(self.slice(&fields)), &RECORD, &[listed], open.span)
    }
}
