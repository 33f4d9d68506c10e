//! The parser: statements and what several parts of the grammar need here, the rest beside it.

mod binding;
mod declaration;
mod expression;
mod lexicon;
mod operand;
mod pattern;
mod refusal;

use bumpalo::Bump;

pub use self::lexicon::{LEXICON, TYPE_LEXICON};
use super::notation::*;
use super::syntax::{Name, Phrase, Statement, StatementKind};
use crate::derivation::{Form, Term, Terms};
use crate::lang::shared::ml::{self, TypeExpr};
use crate::lang::shared::{self};
use crate::source::{Checked, Diagnostic, Kind, Parse, Span, Token};

pub fn program<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Vec<Statement<'a>>> {
    let mut parser = Parser::new(text, &LEXICON, arena, terms);
    parser.grammar.wildcards = true;
    if parser.cursor.at_end() {
        return Ok(vec![]);
    }
    let statements = parser.whole(Parser::statements, Parser::hint);
    statements.map_err(
        |error| if error.span == parser.cursor.peek().span { parser.refusal().unwrap_or(error) } else { error },
    )
}

/// A type of the library.
pub fn library_type<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<&'a TypeExpr<'a>> {
    Parser::new(text, &TYPE_LEXICON, arena, terms).ty()
}

#[derive(Default)]
struct Grammar {
    /// Those in the annotations of the statement so far.
    type_variables: Vec<Name>,
}

type Parser<'s, 'a> = shared::Parser<'s, 'a, ml::Grammar<Grammar>>;

impl<'a> Parser<'_, 'a> {
    fn statements(&mut self) -> Checked<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        loop {
            let mut separated = statements.is_empty();
            while self.cursor.eat(";;") {
                separated = true;
            }
            if self.cursor.at_end() {
                return Ok(statements);
            }
            statements.push(self.statement(separated)?);
        }
    }

    /// An expression is a statement only if it is `separated` from what comes before.
    fn statement(&mut self, separated: bool) -> Checked<Statement<'a>> {
        let first = self.cursor.peek();
        let e = if self.cursor.eat("type") {
            return self.declarations(first.span);
        } else if self.cursor.eat("exception") {
            return self.exception(first.span);
        } else if self.cursor.eat("open") {
            let module = self.module()?;
            return self.compound(StatementKind::Open(module), &OPEN_MODULE, &[module.term], first.span);
        } else if self.cursor.at("let") && self.cursor.ahead(1).kind != Kind::Fixed("open") {
            self.cursor.advance();
            let definition = self.definition()?;
            if !self.cursor.at("in") {
                return self.top_level(definition, first.span);
            } else if !separated {
                let note =
                    "a `let … in` is an expression: put `;;` before it, or look for an `in` that is missing above";
                return Err(self
                    .cursor
                    .expected("the next definition")
                    .related(first.span, "this `let` is read as a top-level definition")
                    .note(note));
            }
            self.let_body(definition, first)?
        } else if separated {
            self.sequence()?
        } else {
            return Err(self.cursor.expected("`;;` or the next definition"));
        };
        let kind = StatementKind::Anonymous(e, self.take_type_variables());
        Ok(Phrase { kind, term: e.term, span: self.cursor.since(first.span) })
    }

    fn take_type_variables(&mut self) -> &'a [Name] {
        let variables = std::mem::take(&mut self.grammar.own.type_variables);
        self.slice(&variables)
    }

    fn module(&mut self) -> Checked<Name> {
        self.cursor.eat("!");
        self.name(Kind::Upper, "the name of a module")
    }

    /// The type after a `:`.
    fn annotation(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let ty = self.written(Self::ty)?;
        self.grammar.own.type_variables.extend(ty.variables());
        Ok(ty)
    }

    /// The name of a variable, of a field or of a type, which no module may qualify.
    fn plain_name(&mut self, kind: Kind, what: &str) -> Checked<Name> {
        let token = self.cursor.peek();
        if token.kind == kind && self.cursor.text(token).contains('.') {
            return Err(super::unsupported("names from other modules in this place", token.span));
        }
        self.name(kind, what)
    }

    /// The operator that `token` is, as the lexicon spells it.
    fn operator(&mut self, token: Token) -> Name {
        let spelling = match token.kind {
            Kind::Fixed(spelling) if spelling.is_ascii() => spelling,
            _ => self.cursor.text(token),
        };
        Name { kind: (), term: self.terms.text(&OPERATOR, spelling), span: token.span }
    }

    /// Whether an operator in parentheses comes next, as in `( + )`.
    fn at_operator_name(&self) -> bool {
        let Kind::Fixed(symbol) = self.cursor.ahead(1).kind else { return false };
        let is_operator =
            symbol != "::" && lexicon::infix(symbol).is_some() || matches!(symbol, ":=" | "!" | lexicon::OTHER_PREFIX);
        self.cursor.at("(") && is_operator && self.cursor.ahead(2).kind == Kind::Fixed(")")
    }

    fn operator_name(&mut self) -> Name {
        let [open, operator, close] = [(); 3].map(|()| self.cursor.advance());
        let operator = self.operator(operator).term;
        Name { kind: (), term: operator_as_value(self.terms, operator), span: open.span.to(close.span) }
    }

    /// Takes a constant, if one is next. A number may have a `sign` before it, which is taken already.
    fn constant(&mut self, sign: &str) -> Checked<Option<Term>> {
        let (token, next) = (self.cursor.peek(), self.cursor.ahead(1).kind);
        let text = self.cursor.text(token);
        let form: &'static Form = match (token.kind, next) {
            (Kind::Integer, _) if !fits_an_int(text) => {
                return Err(Diagnostic::type_error(token.span, "this number is too large for the type `int`"));
            }
            (Kind::Integer, _) => [&NEGATIVE_INTEGER, &INTEGER][usize::from(sign.is_empty())],
            (Kind::Float, _) => [&NEGATIVE_FLOAT, &FLOAT][usize::from(sign.is_empty())],
            (Kind::String, _) => &TEXT,
            (lexicon::CHARACTER, _) => &CHARACTER,
            (Kind::Fixed(word @ ("true" | "false")), _) => {
                self.cursor.advance();
                return Ok(Some(boolean(self.terms, word == "true")));
            }
            (Kind::Fixed(open), Kind::Fixed(close))
                if matches!((open, close), ("(", ")") | ("begin", "end") | ("[", "]")) =>
            {
                self.cursor.advance();
                self.cursor.advance();
                return Ok(Some(self.terms.make(if open == "[" { &NIL } else { &UNIT }, &[])));
            }
            _ => return Ok(None),
        };
        self.cursor.advance();
        let shown = text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() });
        Ok(Some(self.terms.text(form, &shown.fold(sign.to_owned(), |text, more| text + &more))))
    }

    /// Items with `;` between them and perhaps after the last, up to the `close` of `opener`.
    fn items<T>(&mut self, opener: Token, close: &str, item: impl Fn(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor.eat(";") && !self.cursor.at(close) {
            items.push(item(self)?);
        }
        self.cursor.close(close, opener)?;
        Ok(items)
    }

    /// `l₁ = v₁; …; lₙ = vₙ`.
    fn fields_term<K>(&mut self, fields: &[(Name, &Phrase<K>)]) -> Term {
        let terms: Vec<Term> =
            fields.iter().map(|(label, value)| self.terms.make(&FIELD, &[label.term, value.term])).collect();
        self.terms.make(&FIELDS, &terms)
    }

    /// A phrase that the program implies but does not write, at `span`.
    fn implied<K>(&mut self, kind: K, form: &'static Form, parts: &[Term], span: Span) -> Checked<&'a Phrase<K>> {
        let phrase = self.phrase(kind, form, parts, span);
        self.within_nesting(phrase.term, span)?;
        Ok(self.keep(phrase))
    }

    /// As [`Parse::nested`], for the parts of the grammar that hold a type.
    fn written<T>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let parsed = self.nested(parse);
        self.refused_in_type(parsed.is_ok()).map_or(parsed, Err)
    }
}

/// The name under which an operator is a variable: `( + )`.
pub fn operator_as_value(terms: &mut Terms, operator: Term) -> Term {
    let name = format!("( {} )", terms.text_of(operator));
    terms.text(&NAME, &name)
}

/// OCaml's integers have 63 bits. In decimal the last of them is the sign.
fn fits_an_int(literal: &str) -> bool {
    let radix = lexicon::radix(literal);
    let (digits, largest) = if radix == 10 { (literal, 1 << 62) } else { (&literal[2..], u64::MAX >> 1) };
    u64::from_str_radix(&digits.replace('_', ""), radix).is_ok_and(|value| value <= largest)
}
