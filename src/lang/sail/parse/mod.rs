//! The parser. This file holds what its parts share: names, lists and literals.

mod bitfield;
mod block;
mod definition;
mod expression;
mod lexicon;
mod mapping;
mod operator;
mod pattern;
mod preprocess;
mod program;
mod scattered;
mod type_definition;
mod types;

use bumpalo::Bump;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use self::lexicon::ATTRIBUTE;
pub use self::lexicon::LEXICON;
use self::operator::Fixity;
use self::preprocess::{Files, preprocess};
use super::library::File;
use super::notation::{CALL, COMMAS, KEYWORD, LITERAL, NAME, STRING};
use super::syntax::{Assumption, Literal, Name, Options, Order, Phrase, Program, Quantifiers};
use super::unsupported;
use crate::derivation::{Form, Term, Terms};
use crate::lang::shared;
use crate::source::{Checked, Cursor, Diagnostic, Kind, ReadFile, Source, Span, Token};

#[derive(Default)]
struct Grammar<'s, 'a> {
    /// An assumption has none.
    source: Option<&'s Source>,
    in_library: bool,
    /// The operators whose precedence the program has declared.
    fixities: FxHashMap<&'s str, Fixity>,
    /// The parameters of each scattered union, which its clauses do not repeat.
    unions: FxHashMap<Term, Quantifiers<'a>>,
}

type Parser<'s, 'a> = shared::Parser<'s, 'a, Grammar<'s, 'a>>;

/// Adds to `source` the files that it includes. What goes wrong is reported when it is checked.
pub fn gather(source: &mut Source, read: ReadFile<'_>) {
    let _ = preprocess(Files::Reading(source, read), None);
}

pub fn program<'a>(source: &Source, arena: &'a Bump, terms: &mut Terms) -> Checked<(Program<'a>, Options)> {
    parse(source, None, arena, terms)
}

/// A file of the library, some of whose signatures depend on the order of indices.
pub fn library<'a>(file: &File, order: Order, arena: &'a Bump, terms: &mut Terms) -> Checked<Program<'a>> {
    Ok(parse(&Source::new(file.name, &file.text()), Some(order), arena, terms)?.0)
}

fn parse<'a>(
    source: &Source,
    library_order: Option<Order>,
    arena: &'a Bump,
    terms: &mut Terms,
) -> Checked<(Program<'a>, Options)> {
    let (lexed, options) = preprocess(Files::Gathered(source), library_order)?;
    let grammar = Grammar { source: Some(source), in_library: library_order.is_some(), ..Grammar::default() };
    let cursor = Cursor::over(source.text(), &LEXICON, lexed);
    Ok((Parser { cursor, arena, terms, grammar }.program()?, options))
}

pub fn assumption<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Assumption<'a>> {
    let mut parser = Parser::new(text, &LEXICON, arena, terms);
    let assumption = if text.contains(':') {
        let name = parser.identifier("a name")?;
        parser.cursor.expect(":", "after the name")?;
        Assumption::Typed(name, parser.forall()?, parser.function_type()?)
    } else {
        Assumption::Constraint(parser.ty()?)
    };
    parser.cursor.take(Kind::End, "the end of the assumption")?;
    Ok(assumption)
}

impl<'s, 'a> Parser<'s, 'a> {
    fn here(&self) -> Span {
        self.cursor.peek().span
    }

    fn named(&mut self, text: &str, span: Span) -> Name {
        Phrase { kind: (), term: self.terms.text(&NAME, text), span }
    }

    fn keyword(&mut self, word: &str) -> Term {
        self.terms.text(&KEYWORD, word)
    }

    /// The term `head(arguments)`, in parts.
    fn applied(&mut self, head: Term, arguments: &[Term]) -> (&'static Form, [Term; 2]) {
        (&CALL, [head, self.terms.make(&COMMAS, arguments)])
    }

    fn at_name(&self) -> bool {
        matches!(self.cursor.peek().kind, Kind::Lower | Kind::Upper | Kind::Fixed("operator" | "~"))
    }

    fn identifier(&mut self, what: &str) -> Checked<Name> {
        if !self.at_name() {
            return Err(self.cursor.expected(what));
        }
        let token = self.cursor.advance();
        if token.kind != Kind::Fixed("operator") {
            return Ok(self.named(self.cursor.text(token), token.span));
        }
        let operator = self.operator().ok_or_else(|| self.cursor.expected("an operator"))?;
        self.cursor.advance();
        Ok(self.named(&format!("operator {}", operator.text), self.cursor.since(token.span)))
    }

    /// Takes a word that is a keyword only in its place, such as `from`.
    fn eat_word(&mut self, word: &str) -> bool {
        let found = self.at_name() && self.cursor.text(self.cursor.peek()) == word;
        if found {
            self.cursor.advance();
        }
        found
    }

    /// The name of an attribute, and the words of its data.
    fn attribute_words(&self, attribute: Token) -> Vec<&'s str> {
        let words = self.cursor.text(attribute).split(|c: char| !c.is_alphanumeric() && c != '_');
        words.filter(|word| !word.is_empty()).collect()
    }

    fn skip_attributes(&mut self) {
        while self.cursor.peek().kind == ATTRIBUTE {
            self.cursor.advance();
        }
    }

    /// Items up to `close`, with commas between them and perhaps one after the last.
    fn until<T>(
        &mut self,
        close: &str,
        opener: Token,
        mut item: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        let mut items = Vec::new();
        while !self.cursor.at(close) {
            items.push(item(self)?);
            if !self.cursor.eat(",") {
                break;
            }
        }
        self.cursor.close(close, opener)?;
        Ok(items)
    }

    /// One or more items in braces. `place` says where the braces belong.
    fn braced<T>(&mut self, place: &str, item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let opener = self.cursor.peek();
        self.cursor.expect("{", place)?;
        if self.cursor.at("}") {
            return Err(self.cursor.expected("at least one item in the braces"));
        }
        self.until("}", opener, item)
    }

    /// Takes a literal other than `()`, if one is next.
    fn constant(&mut self) -> Checked<Option<(Literal, Term)>> {
        let token = self.cursor.peek();
        let text = self.cursor.text(token);
        let literal = match token.kind {
            Kind::Fixed("true" | "false") => (Literal::Bool(text == "true"), self.keyword(text)),
            Kind::Fixed("bitzero" | "bitone") => (Literal::Bit, self.keyword(text)),
            Kind::String => (Literal::String, self.terms.text(&STRING, &self.cursor.string(token)?)),
            Kind::Float => (Literal::Real, self.terms.text(&LITERAL, text)),
            Kind::Lower if matches!(text, "__FILE__" | "__LINE__" | "__LOC__") => self.location(token),
            Kind::Integer if text.starts_with("0x") || text.starts_with("0b") => {
                let (radix, bits) = if text.starts_with("0x") { (16, 4) } else { (2, 1) };
                let digits = text[2..].replace('_', "");
                if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
                    let message = format!("after `{}` a bit vector needs digits of base {radix}", &text[..2]);
                    return Err(Diagnostic::syntax_error(token.span, message));
                }
                (Literal::Bits(bits * digits.len()), self.terms.text(&LITERAL, text))
            }
            Kind::Integer => (Literal::Number, self.terms.integer(self.cursor.integer(token)?)),
            _ => return Ok(None),
        };
        self.cursor.advance();
        Ok(Some(literal))
    }

    /// `__FILE__`, `__LINE__` or `__LOC__`. The strings are shown as the program writes them.
    fn location(&mut self, token: Token) -> (Literal, Term) {
        let line = self.grammar.source.map_or(1, |source| source.position(token.span.start).line);
        match self.cursor.text(token) {
            "__LINE__" => (Literal::Number, self.terms.integer(line.into())),
            word => (Literal::String, self.keyword(word)),
        }
    }

    /// The number with the other sign, if `term` is a number.
    fn negative(&mut self, term: Term) -> Option<Term> {
        let value: BigInt = -self.terms.integer_of(term)?.clone();
        Some(self.terms.integer(value))
    }
}
