//! The parser: tokens and statements here, expressions beside it.

mod build;
mod expression;
mod ocaml;

use bumpalo::Bump;

use super::notation::{ALTERNATIVES, DECLARE, DEFINE, DEFINE_REC, OF};
use super::syntax::{Constructor, Declaration, Definition, ExprKind, Name, Phrase, Statement, StatementKind};
use crate::derivation::Terms;
use crate::lang::shared::{self, ml, terms_of};
use crate::source::{BlockComment, Checked, Diagnostic, Kind, Lexicon, Parse, Span, Strings, Token, Verdict};

#[rustfmt::skip]
pub static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "_", "let", "rec", "in", "fun", "if", "then", "else", "match", "with", "type", "of", "true", "false", "mod",
        "hd", "tl", "fst", "snd", "not", "print", "print_string", "and", "function", "when", "try", "raise",
        "exception",
    ],
    symbols: &[
        ";;", ";", ",", "(", ")", "[", "]", "|", "->", "::", ":", "||", "&&", "=", "<>", "<", "<=", ">", ">=", "+",
        "-", "^", "*", "/", "~", "+.", "-.", "*.", "/.", "**", "==", "!=", "=>", ".", "∀", "{", "}",
    ],
    line_comment: Some("//"),
    block_comment: Some(BlockComment { open: "(*", close: "*)", nests: true }),
    strings: Some(Strings {
        escapes: &[('\\', '\\'), ('"', '"'), ('n', '\n'), ('t', '\t'), ('r', '\r'), ('b', '\x08')],
        single_quotes: false,
        multiline: true,
    }),
    primes: true,
    special: |_| None,
};

pub use self::ocaml::in_ocaml;

/// The statements, and warnings where OCaml would read them otherwise.
pub fn program<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<(Vec<Statement<'a>>, Vec<Diagnostic>)> {
    let mut parser = Parser::new(text, &LEXICON, arena, terms);
    match parser.whole(|parser| parser.terminated(";;", Parser::statement), Parser::hint) {
        Ok(statements) => Ok((statements, parser.grammar.own.warnings)),
        Err(error) => Err(parser.unsupported().filter(|other| other.span == error.span).unwrap_or(error)),
    }
}

#[derive(Default)]
struct Grammar {
    warnings: Vec<Diagnostic>,
    /// The keyword of the last `let`, `fun`, `match` or `if`, and where it ended.
    open_ended: Option<(Token, u32)>,
}

type Parser<'s, 'a> = shared::Parser<'s, 'a, ml::Grammar<Grammar>>;

impl<'a> Parser<'_, 'a> {
    fn statement(&mut self) -> Checked<Statement<'a>> {
        let first = self.cursor.peek();
        if self.cursor.eat("type") {
            return self.declaration(first.span);
        }
        let expr = if self.cursor.eat("let") {
            let definition = self.definition()?;
            if !self.cursor.at("in") {
                return self.top_level(definition, self.cursor.since(first.span));
            }
            self.let_body(definition, first)?
        } else {
            self.expression()?
        };
        Ok(Phrase { kind: StatementKind::Anonymous(expr), term: expr.term, span: self.cursor.since(first.span) })
    }

    fn top_level(&mut self, definition: &'a Definition<'a>, span: Span) -> Checked<Statement<'a>> {
        let Definition { name, recursive, body } = *definition;
        let variable = self.leaf(ExprKind::Variable, name.term, name.span);
        let kind = StatementKind::Let(definition, self.expr(ExprKind::Let(definition, variable), span)?);
        Ok(match recursive {
            Some(parameter) => self.phrase(kind, &DEFINE_REC, &[name.term, parameter.term, body.term], span),
            None => self.phrase(kind, &DEFINE, &[name.term, body.term], span),
        })
    }

    fn declaration(&mut self, start: Span) -> Checked<Statement<'a>> {
        let parameters = if self.cursor.at("(") {
            self.bracketed("(", ")", Self::type_variable)?
        } else if self.cursor.peek().kind == Kind::TypeVariable {
            vec![self.type_variable()?]
        } else {
            vec![]
        };
        let name = self.name(Kind::Lower, "the name of the type, starting with a small letter")?;
        self.cursor.expect("=", "after the name of the type")?;
        self.cursor.eat("|");
        let constructors = self.separated("|", Self::constructor)?;
        let head = self.applied(&terms_of(&parameters), name.term);
        let alternatives = self.terms.make(&ALTERNATIVES, &terms_of(&constructors));
        let (parameters, constructors) = (self.slice(&parameters), self.slice(&constructors));
        let declaration = self.arena.alloc(Declaration { parameters, name, head, constructors });
        Ok(self.phrase(StatementKind::Type(declaration), &DECLARE, &[head, alternatives], self.cursor.since(start)))
    }

    fn constructor(&mut self) -> Checked<Phrase<Constructor<'a>>> {
        let name = self.name(Kind::Upper, "a constructor, starting with a capital letter")?;
        if !self.cursor.eat("of") {
            return Ok(Phrase { kind: Constructor { name, argument: None }, term: name.term, span: name.span });
        }
        let argument = self.ty()?;
        let kind = Constructor { name, argument: Some(argument) };
        Ok(self.phrase(kind, &OF, &[name.term, argument.term], self.cursor.since(name.span)))
    }

    fn at_variable(&self) -> bool {
        self.cursor.peek().kind == Kind::Lower || self.cursor.at("_")
    }

    /// A variable that is being bound, or `_`.
    fn variable(&mut self, what: &str) -> Checked<Name> {
        self.name(if self.cursor.at("_") { Kind::Fixed("_") } else { Kind::Lower }, what)
    }

    /// Another edition of the course would take the next token.
    fn unsupported(&self) -> Option<Box<Diagnostic>> {
        let token = self.cursor.peek();
        let what = match token.kind {
            Kind::Float | Kind::Fixed("+." | "-." | "*." | "/." | "**") => "floats",
            Kind::Fixed("try" | "raise" | "exception") => "exceptions",
            _ => return None,
        };
        Some(other_edition(what, token.span))
    }

    fn hint(&self) -> Option<&'static str> {
        Some(match self.cursor.peek().kind {
            _ if self.at_lambda() => "a function is written `fun x -> e`",
            Kind::Fixed("==") => "equality is written `=`",
            Kind::Fixed("!=") => "inequality is written `<>`",
            Kind::Fixed("-") => "negation is written `~`, as in `~1`",
            Kind::Fixed(":") => "PicoML has no type annotations; `::` puts an element before a list",
            Kind::Fixed(",") => "a tuple needs its parentheses, and a list separates its elements by `;`",
            Kind::Fixed(";") => "`;` only separates the elements of a list; a statement ends in `;;`",
            Kind::Fixed("function") => "PicoML has no `function`; write `fun x -> match x with …`",
            Kind::Fixed("when") => "PicoML has no guards; use `if` in the arm",
            Kind::Fixed("and") => "PicoML has no `and`; conjunction is written `&&`",
            Kind::Fixed("type") => "a `type` declaration is a statement: put `;;` before it",
            _ => return None,
        })
    }
}

pub fn other_edition(what: &str, span: Span) -> Box<Diagnostic> {
    let message = format!("{what} belong to another edition of PicoML, which whytype does not explain");
    Diagnostic::new(Verdict::Unsupported, span, message)
}
