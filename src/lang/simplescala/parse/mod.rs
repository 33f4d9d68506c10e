//! The parser: declarations here, expressions and types beside it.

mod expression;
mod types;

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use super::notation::*;
use super::syntax::{Algebraic, Def, Name, Names, Phrase, Program, TypeExpr};
use crate::derivation::Terms;
use crate::lang::shared::{self};
use crate::source::{BlockComment, Checked, Kind, Lexicon, Parse, Strings};

const PLACEHOLDER_TOKEN: Kind = Kind::Special(0);

pub static LEXICON: Lexicon = Lexicon {
    keywords: &["algebraic", "def", "val", "if", "else", "match", "case", "true", "false", "unit"],
    symbols: &[
        "=>", "=", "(", ")", "[", "]", "{", "}", ",", ":", "|", "||", "&&", "<", "<=", "+", "-", "++", "*", "/", ";",
        "==", ">", ">=", "->", "~",
    ],
    line_comment: Some("//"),
    block_comment: Some(BlockComment { open: "/*", close: "*/", nests: false }),
    strings: Some(Strings { escapes: &[], single_quotes: true, multiline: true }),
    primes: false,
    special: |text| {
        let digits = text.strip_prefix("._")?.bytes().take_while(u8::is_ascii_digit).count();
        (digits > 0).then_some((PLACEHOLDER_TOKEN, 2 + digits))
    },
};

#[derive(Default)]
struct Grammar {
    /// Where the parentheses open that hold a comma of their own. Those start a tuple, never a call.
    tuples: FxHashSet<u32>,
    placeholders: bool,
}

type Parser<'s, 'a> = shared::Parser<'s, 'a, Grammar>;

/// `name : type` for a variable, or `name[A, B] : type` for a `def`.
pub type Assumption<'a> = (Name, Option<Names<'a>>, &'a TypeExpr<'a>);

pub fn program<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Program<'a>> {
    let mut parser = Parser::new(text, &LEXICON, arena, terms);
    parser.find_tuples();
    parser.whole(Parser::program, Parser::hint)
}

pub fn assumption<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Assumption<'a>> {
    let parse = |parser: &mut Parser<'_, 'a>| {
        let name = parser.name(Kind::Lower, "a name, as in `f : Int => Int`")?;
        let variables = parser.cursor.at("[").then(|| parser.type_variables()).transpose()?;
        parser.cursor.expect(":", "between the name and its type")?;
        Ok((name, variables, parser.ty()?))
    };
    Parser::new(text, &LEXICON, arena, terms).whole(parse, |_| None)
}

/// `type = type`, with `;` between them.
pub fn equations<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Vec<[&'a TypeExpr<'a>; 2]>> {
    let mut parser = Parser::new(text, &LEXICON, arena, terms);
    parser.grammar.placeholders = true;
    parser.terminated(";", |parser| parser.equation(Parser::ty))
}

impl<'a> Parser<'_, 'a> {
    fn find_tuples(&mut self) {
        let mut open = Vec::new();
        for token in self.cursor.rest() {
            match token.kind {
                Kind::Fixed("(" | "[" | "{") => open.push(token.span.start),
                Kind::Fixed(")" | "]" | "}") => {
                    open.pop();
                }
                Kind::Fixed(",") => self.grammar.tuples.extend(open.last()),
                _ => {}
            }
        }
    }

    fn hint(&self) -> Option<&'static str> {
        Some(match self.cursor.peek().kind {
            Kind::Fixed("(") if !self.at_call() => "a call has one argument; to pass a tuple, write `f((1, 2))`",
            Kind::Fixed(";") => "SimpleScala has no semicolons; a new line or a space is enough",
            Kind::Fixed("==" | ">" | ">=") => "the only comparisons are `<` and `<=`",
            Kind::Fixed("->") => "the arrow is written `=>`",
            Kind::Fixed("algebraic" | "def") => "a program has its types first, then its `def`s, then one expression",
            Kind::Fixed("val") => "a `val` stands in a block, as in `{ val x = 1 x + x }`",
            _ => return None,
        })
    }

    fn program(&mut self) -> Checked<Program<'a>> {
        let (mut types, mut functions) = (Vec::new(), Vec::new());
        while self.cursor.at("algebraic") {
            types.push(self.algebraic()?);
        }
        while self.cursor.at("def") {
            functions.push(self.def()?);
        }
        if self.cursor.at_end() {
            return Err(self.cursor.expected("the main expression after the declarations"));
        }
        Ok(Program { types, functions, main: self.expression()? })
    }

    fn algebraic(&mut self) -> Checked<Phrase<Algebraic<'a>>> {
        let start = self.cursor.advance().span;
        let (name, variables) =
            (self.name(Kind::Upper, "the name of the type, starting with a capital")?, self.type_variables()?);
        self.cursor.expect("=", "before the constructors")?;
        let constructors = self.separated("|", |parser| {
            let constructor = parser.name(Kind::Upper, "a constructor, starting with a capital")?;
            Ok((
                constructor,
                parser
                    .one_in_parentheses("a constructor holds exactly one type, such as `Unit` or `(A, B)`", Self::ty)?,
            ))
        })?;
        let written: Vec<_> =
            constructors.iter().map(|(name, ty)| self.terms.make(&CALL_OF, &[name.term, ty.term])).collect();
        let parts = [name.term, variables.term, self.terms.make(&ALTERNATIVES, &written)];
        Ok(self.phrase(
            Algebraic { name, variables, constructors: self.slice(&constructors) },
            &ALGEBRAIC,
            &parts,
            self.cursor.since(start),
        ))
    }

    fn def(&mut self) -> Checked<Phrase<Def<'a>>> {
        let start = self.cursor.advance().span;
        let (name, variables) = (self.name(Kind::Lower, "the name of the function")?, self.type_variables()?);
        let parameter =
            self.one_in_parentheses("a `def` has exactly one parameter, which may be a tuple", |parser| {
                let parameter = parser.name(Kind::Lower, "the name of the parameter")?;
                parser.cursor.expect(":", "and the type of the parameter")?;
                Ok((parameter, parser.ty()?))
            })?;
        self.cursor.expect(":", "and the type of the result")?;
        let result = self.ty()?;
        self.cursor.expect("=", "before the body")?;
        let body = self.expression()?;
        let parts = [name.term, variables.term, parameter.0.term, parameter.1.term, result.term, body.term];
        self.compound(Def { name, variables, parameter, result, body }, &DEF, &parts, start)
    }

    /// `( item )`. `rule` says why there is neither less nor more.
    fn one_in_parentheses<T>(&mut self, rule: &str, item: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let open = self.cursor.take(Kind::Fixed("("), "`(`").map_err(|error| error.note(rule))?;
        let is_empty = self.cursor.at(")");
        let item = item(self).map_err(|error| if is_empty { error.note(rule) } else { error })?;
        self.cursor.close(")", open).map_err(|error| if self.cursor.at(",") { error.note(rule) } else { error })?;
        Ok(item)
    }
}
