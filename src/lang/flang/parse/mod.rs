//! The parser: definitions here, expressions and types beside it.

mod expression;
mod types;

use bumpalo::Bump;

use super::notation::*;
use super::syntax::{
    Constructor, Definition, DefinitionKind, Name, Scope, ScopeKind, Signature, SignatureKind, TypeExpr,
};
use crate::derivation::Terms;
use crate::lang::shared::{self, terms_of};
use crate::source::{BlockComment, Checked, Kind, Lexicon, Parse, Strings};

#[rustfmt::skip]
pub static LEXICON: Lexicon = Lexicon {
    keywords: &["_", "type", "data", "with", "con", "of", "fun", "let", "if", "then", "else", "case", "end"],
    symbols: &[
        ";", ",", ":", "=", "(", ")", "[", "]", "{", "}", "->", "=>", "==", "<", "<=", "::", "@", "+", "-", "*", "/",
        "%", ">", ">=", "|",
    ],
    line_comment: None,
    block_comment: Some(BlockComment { open: "(*", close: "*)", nests: true }),
    strings: Some(Strings {
        escapes: &[
            ('a', '\x07'), ('b', '\x08'), ('f', '\x0c'), ('n', '\n'), ('r', '\r'), ('t', '\t'), ('v', '\x0b'),
            ('\\', '\\'), ('"', '"'),
        ],
        single_quotes: false,
        multiline: false,
    }),
    primes: true,
    special: |_| None,
};

#[derive(Default)]
struct Grammar;

type Parser<'s, 'a> = shared::Parser<'s, 'a, Grammar>;

pub fn program<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<&'a Scope<'a>> {
    let mut parser = Parser::new(text, &LEXICON, arena, terms);
    parser.refuse_long_names(&[Kind::Lower, Kind::Upper])?;
    parser.whole(|parser| parser.scope(true), Parser::hint)
}

/// `name : type`, for a variable.
pub fn assumption<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<(Name, &'a TypeExpr<'a>)> {
    let parse = |parser: &mut Parser<'_, 'a>| {
        let name = parser.name(Kind::Lower, "a name, as in `f : [a] a -> a`")?;
        parser.cursor.expect(":", "between the name and its type")?;
        Ok((name, parser.ty()?))
    };
    Parser::new(text, &LEXICON, arena, terms).whole(parse, |_| None)
}

impl<'a> Parser<'_, 'a> {
    fn hint(&self) -> Option<&'static str> {
        Some(match self.cursor.peek().kind {
            Kind::Fixed("-") => "there are no negative numbers; write `neg 1`",
            Kind::Fixed("if") => "as an operand or an argument, an `if` needs parentheses",
            Kind::Fixed("type" | "data") => "types are defined only at the top level, and a definition ends in `;`",
            Kind::Fixed("fun" | "let") => "a definition stands at the top level or in `{ … }`, after a `;`",
            Kind::Fixed(">" | ">=") => "the only comparisons are `==`, `<` and `<=`",
            Kind::Fixed("|") => "each constructor starts with `con`, and each rule of a case stands in `{ … }`",
            Kind::Fixed("=") => "equality is written `==`",
            _ => return None,
        })
    }

    /// `{ definition ; } expression`. Only a `program` may define types.
    fn scope(&mut self, program: bool) -> Checked<&'a Scope<'a>> {
        let mut definitions = Vec::new();
        let (last, start) = loop {
            let start = self.cursor.peek().span;
            if !definitions.is_empty() && (self.cursor.at_end() || self.cursor.at("}")) {
                return Err(self
                    .cursor
                    .expected("an expression")
                    .note("after the last `;` comes the expression that gives the value"));
            }
            let definition = self.definition(program)?;
            match definition.kind {
                DefinitionKind::Statement(e) if !self.cursor.at(";") => break (e, start),
                _ => self.cursor.expect(";", "after the definition")?,
            }
            definitions.push(definition);
        };
        let mut scope = self.shown_as(ScopeKind::Last(last), last.term, self.cursor.since(start));
        while let Some(definition) = definitions.pop() {
            scope = self.node(
                ScopeKind::Define(definition, scope),
                &THEN,
                &[definition.term, scope.term],
                definition.span,
            )?;
        }
        Ok(scope)
    }

    fn definition(&mut self, program: bool) -> Checked<&'a Definition<'a>> {
        let start = self.cursor.peek().span;
        if program && (self.cursor.at("type") || self.cursor.at("data")) {
            return self.type_definition();
        } else if self.cursor.eat("fun") {
            let name = self.name(Kind::Lower, "the name of the function")?;
            if !self.cursor.at("[") && !self.cursor.at("(") {
                return Err(self.cursor.expected("a parameter such as `(x : Integer)`"));
            }
            let signature = self.signature()?;
            self.cursor.expect("=", "before the body")?;
            let body = self.expression()?;
            return self.node(
                DefinitionKind::Fun(name, signature, body),
                &FUN,
                &[name.term, signature.term, body.term],
                start,
            );
        } else if !self.cursor.eat("let") {
            let e = self.expression()?;
            return Ok(self.shown_as(DefinitionKind::Statement(e), e.term, self.cursor.since(start)));
        }
        let name = self.simple_pattern()?;
        let ty = self.cursor.eat(":").then(|| self.ty()).transpose()?;
        self.cursor.expect("=", "before the value")?;
        let value = self.expression()?;
        match ty {
            Some(written) => self.node(
                DefinitionKind::Let(name, ty, value),
                &LET_TYPED,
                &[name.term, written.term, value.term],
                start,
            ),
            None => self.node(DefinitionKind::Let(name, ty, value), &LET, &[name.term, value.term], start),
        }
    }

    fn type_definition(&mut self) -> Checked<&'a Definition<'a>> {
        let keyword = self.cursor.advance();
        let (name, parameters) = (
            self.name_as(&TYPE_ID, Kind::Upper, "the name of the type, starting with a capital")?,
            self.type_parameters()?,
        );
        if keyword.kind == Kind::Fixed("type") {
            self.cursor.expect("=", "before the type")?;
            let ty = self.ty()?;
            return self.node(
                DefinitionKind::Type(name, parameters, ty),
                &TYPE,
                &[name.term, parameters.term, ty.term],
                keyword.span,
            );
        }
        self.cursor.expect("with", "before the constructors")?;
        let mut constructors = vec![self.constructor()?];
        while self.cursor.at("con") {
            constructors.push(self.constructor()?);
        }
        let parts = [name.term, parameters.term, self.terms.make(&SEQUENCE, &terms_of(&constructors))];
        self.node(DefinitionKind::Data(name, parameters, self.slice(&constructors)), &DATA, &parts, keyword.span)
    }

    fn constructor(&mut self) -> Checked<Constructor<'a>> {
        let start = self.cursor.take(Kind::Fixed("con"), "`con` and a constructor")?.span;
        let name = self.name_as(&CONSTRUCTOR_ID, Kind::Upper, "a constructor, starting with a capital")?;
        match self.cursor.eat("of").then(|| self.ty()).transpose()? {
            Some(ty) => self.compound((name, Some(ty)), &CON_OF, &[name.term, ty.term], start),
            None => self.compound((name, None), &CON, &[name.term], start),
        }
    }

    fn signature(&mut self) -> Checked<&'a Signature<'a>> {
        let first = self.cursor.peek();
        if self.cursor.at("[") {
            let (parameters, rest) = (self.type_parameters()?, self.nested(Self::signature)?);
            self.node(
                SignatureKind::Types(parameters, rest),
                &WRITTEN_FORALL,
                &[parameters.term, rest.term],
                first.span,
            )
        } else if self.cursor.eat("(") {
            let name = self.name(Kind::Lower, "the name of a parameter")?;
            self.cursor.expect(":", "and the type of the parameter")?;
            let ty = self.ty()?;
            self.cursor.close(")", first)?;
            let rest = self.nested(Self::signature)?;
            self.node(
                SignatureKind::Value(name, ty, rest),
                &VALUE_PARAMETER,
                &[name.term, ty.term, rest.term],
                first.span,
            )
        } else {
            self.cursor.expect("->", "and the type of the result, or another parameter")?;
            let ty = self.ty()?;
            self.node(SignatureKind::Result(ty), &RESULT, &[ty.term], first.span)
        }
    }
}
