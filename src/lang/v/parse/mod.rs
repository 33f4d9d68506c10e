//! The parser: expressions and patterns here, types beside it.

mod types;

use bumpalo::Bump;

pub use self::types::{assumption, equations};
use super::notation::*;
use super::syntax::{Arm, ArmKind, Expr, ExprKind, Name, Pattern, PatternKind, Phrase};
use crate::derivation::{Term, Terms};
use crate::lang::shared::{self, terms_of};
use crate::source::{Checked, Kind, Lexicon, Parse, Token};

pub static LEXICON: Lexicon = Lexicon {
    keywords: &["_", "fn", "let", "in", "match", "with", "when", "get", "raise", "true", "false"],
    symbols: &[
        "=>", "->", "(", ")", "{", "}", ",", ":", "...", "#", "|", "||", "&&", "<", "<=", ">", ">=", "=", "!=", "+",
        "-", "*", "/", ";", "~", "==", "<>", ".",
    ],
    line_comment: Some("//"),
    block_comment: None,
    strings: None,
    primes: true,
    special: |_| None,
};

#[derive(Default)]
struct Grammar;

type Parser<'s, 'a> = shared::Parser<'s, 'a, Grammar>;

pub fn program<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<&'a Expr<'a>> {
    Parser::new(text, &LEXICON, arena, terms).whole(Parser::expression, Parser::hint)
}

const OPERATORS: &[&[&str]] = &[&["||"], &["&&"], &["<", "<=", ">", ">=", "=", "!="], &["+", "-"], &["*", "/"]];

impl<'a> Parser<'_, 'a> {
    fn hint(&self) -> Option<&'static str> {
        Some(match self.cursor.peek().kind {
            _ if self.at_lambda() => "a function is written `fn x => e`",
            Kind::Fixed("->") => "a function is written `fn x => e`; `->` belongs to the arms of a `match`",
            Kind::Fixed("=>") => "an arm is written `p -> e`; `=>` belongs to `fn`",
            Kind::Fixed("==") => "equality is written `=`",
            Kind::Fixed("<>") => "inequality is written `!=`",
            Kind::Fixed(".") => "a field is read with `get #label record`",
            Kind::Fixed("...") => "only a pattern can leave fields out, as in `{a: x, ...}`",
            Kind::Upper if matches!(self.cursor.text(self.cursor.peek()), "True" | "False") => {
                "this V writes `true` and `false`, with a small letter"
            }
            Kind::Upper => "a name starts with a small letter",
            _ => return None,
        })
    }

    fn expression(&mut self) -> Checked<&'a Expr<'a>> {
        self.nested(|parser| parser.infix_chain(OPERATORS, Self::application, ExprKind::Operator))
    }

    fn application(&mut self) -> Checked<&'a Expr<'a>> {
        let start = self.cursor.peek().span;
        let mut function = self.atom()?;
        while self.at_atom() {
            let argument = self.atom()?;
            function =
                self.node(ExprKind::Apply(function, argument), &APPLY, &[function.term, argument.term], start)?;
        }
        Ok(function)
    }

    fn at_atom(&self) -> bool {
        let starters = ["(", "{", "#", "get", "raise", "true", "false", "fn", "let", "match"];
        matches!(self.cursor.peek().kind, Kind::Integer | Kind::Lower)
            || starters.iter().any(|word| self.cursor.at(word))
    }

    /// `fn`, `let` and `match` count as atoms: they reach as far as they can, so nothing follows them.
    fn atom(&mut self) -> Checked<&'a Expr<'a>> {
        let token = self.cursor.peek();
        let start = token.span;
        if let Some(term) = self.signed_literal()? {
            return Ok(self.shown_as(ExprKind::Number, term, self.cursor.since(start)));
        }
        match token.kind {
            Kind::Lower => self.name(Kind::Lower, "a name").map(|x| self.shown_as(ExprKind::Variable, x.term, x.span)),
            Kind::Fixed("(") => self.tuple_or_group(Self::expression, ExprKind::Tuple),
            Kind::Fixed("{") => {
                let fields = self.bracketed("{", "}", |parser| parser.field(Self::expression))?;
                let (fields, terms) = self.sorted(fields);
                self.node(ExprKind::Record(fields), &RECORD, &terms, start)
            }
            _ if self.cursor.eat("#") => {
                let label = self.label()?.term;
                self.node(ExprKind::Accessor(label), &ACCESSOR, &[label], start)
            }
            _ if self.cursor.eat("get") => self.node(ExprKind::Get, &GET, &[], start),
            _ if self.cursor.eat("raise") => self.node(ExprKind::Raise, &RAISE, &[], start),
            _ if self.cursor.eat("true") => self.node(ExprKind::Boolean, &TRUE, &[], start),
            _ if self.cursor.eat("false") => self.node(ExprKind::Boolean, &FALSE, &[], start),
            _ if self.cursor.eat("fn") => {
                let parameter = self.pattern()?;
                self.cursor.expect("=>", "after the parameter")?;
                let body = self.expression()?;
                self.node(ExprKind::Fn(parameter, body), &FN, &[parameter.term, body.term], start)
            }
            _ if self.cursor.eat("let") => self.let_in(token),
            _ if self.cursor.eat("match") => self.matching(token),
            _ => Err(self.cursor.expected("an expression")),
        }
    }

    fn let_in(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let pattern = self.pattern()?;
        let has_parameter = self.cursor.peek().kind == Kind::Lower;
        let note = "`let` takes no parameters and is not recursive; write `let f = fn x => e in …`";
        self.cursor
            .expect("=", "after the pattern")
            .map_err(|error| if has_parameter { error.note(note) } else { error })?;
        let bound = self.expression()?;
        self.cursor.close("in", keyword)?;
        let scope = self.expression()?;
        self.node(ExprKind::Let(pattern, bound, scope), &LET, &[pattern.term, bound.term, scope.term], keyword.span)
    }

    fn matching(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let scrutinee = self.expression()?;
        self.cursor.close("with", keyword)?;
        self.cursor.eat("|");
        let mut arms = vec![self.arm()?];
        let starts_arm = |parser: &mut Self| {
            parser.cursor.eat(",") && parser.pattern().is_ok() && (parser.cursor.at("->") || parser.cursor.at("when"))
        };
        while self.cursor.at("|") || self.looking_at(starts_arm) {
            self.cursor.advance();
            arms.push(self.arm()?);
        }
        let listed = self.terms.make(&ARMS, &terms_of(&arms));
        self.node(ExprKind::Match(scrutinee, self.slice(&arms)), &MATCH, &[scrutinee.term, listed], keyword.span)
    }

    fn arm(&mut self) -> Checked<Arm<'a>> {
        let start = self.cursor.peek().span;
        let pattern = self.pattern()?;
        let guard = self.cursor.eat("when").then(|| self.expression()).transpose()?;
        self.cursor.expect("->", "before the result of the arm")?;
        let body = self.expression()?;
        let kind = ArmKind { pattern, guard, body };
        match guard {
            Some(guard) => self.compound(kind, &GUARDED_ARM, &[pattern.term, guard.term, body.term], start),
            None => self.compound(kind, &ARM, &[pattern.term, body.term], start),
        }
    }

    fn pattern(&mut self) -> Checked<&'a Pattern<'a>> {
        let Token { kind, span: start } = self.cursor.peek();
        if let Some(term) = self.signed_literal()? {
            return Ok(self.shown_as(PatternKind::Number, term, self.cursor.since(start)));
        }
        match kind {
            Kind::Lower => self.name(kind, "a name").map(|x| self.shown_as(PatternKind::Variable, x.term, start)),
            Kind::Fixed("_") => self.name(kind, "`_`").map(|any| self.shown_as(PatternKind::Any, any.term, start)),
            Kind::Fixed("(") => self.tuple_or_group(|parser| parser.nested(Self::pattern), PatternKind::Tuple),
            Kind::Fixed("{") => {
                let (fields, partial) = self.open_fields(|parser| parser.nested(Self::pattern))?;
                let ((fields, terms), form) = (self.sorted(fields), if partial { &PARTIAL } else { &RECORD });
                self.node(PatternKind::Record { fields, partial }, form, &terms, start)
            }
            _ if self.cursor.eat("true") => self.node(PatternKind::Boolean, &TRUE, &[], start),
            _ if self.cursor.eat("false") => self.node(PatternKind::Boolean, &FALSE, &[], start),
            _ => Err(self.cursor.expected("a pattern")),
        }
    }

    fn label(&mut self) -> Checked<Name> {
        let kind = if self.cursor.peek().kind == Kind::Upper { Kind::Upper } else { Kind::Lower };
        self.name_as(&LABEL, kind, "a label")
    }

    fn field<T>(&mut self, value: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<(Name, T)> {
        let label = self.label()?;
        self.cursor.expect(":", "after the label")?;
        Ok((label, value(self)?))
    }

    /// Fields in braces, and whether `, ...` follows them.
    fn open_fields<T>(&mut self, value: impl Fn(&mut Self) -> Checked<T>) -> Checked<(Vec<(Name, T)>, bool)> {
        let open = self.cursor.take(Kind::Fixed("{"), "`{`")?;
        let (mut fields, mut partial) = (vec![self.field(&value)?], false);
        while !partial && self.cursor.eat(",") {
            partial = self.cursor.eat("...");
            if !partial {
                fields.push(self.field(&value)?);
            }
        }
        self.cursor.close("}", open)?;
        Ok((fields, partial))
    }

    /// The fields in the order of their labels, and the term for each.
    fn sorted<K>(&mut self, mut fields: Vec<(Name, &'a Phrase<K>)>) -> (&'a [(Name, &'a Phrase<K>)], Vec<Term>) {
        fields.sort_by_key(|(label, _)| self.terms.text_of(label.term));
        let terms = fields.iter().map(|(label, value)| self.terms.make(&FIELD, &[label.term, value.term])).collect();
        (self.slice(&fields), terms)
    }
}
