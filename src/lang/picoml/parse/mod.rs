//! The parser: tokens and statements here, expressions and types beside it.

mod build;
mod expression;
mod types;

use bumpalo::Bump;

use super::notation::{ALTERNATIVES, DECLARE, DEFINE, DEFINE_REC, NAME, OF};
use super::syntax::{Constructor, Declaration, Definition, ExprKind, Name, Phrase, Statement, StatementKind, TypeExpr};
use crate::derivation::{Form, Term, Terms};
use crate::source::{BlockComment, Checked, Cursor, Diagnostic, Kind, Lexicon, Parse, Span, Strings, Verdict};

pub static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "_",
        "let",
        "rec",
        "in",
        "fun",
        "if",
        "then",
        "else",
        "match",
        "with",
        "type",
        "of",
        "true",
        "false",
        "mod",
        "hd",
        "tl",
        "fst",
        "snd",
        "not",
        "print",
        "print_string",
        "and",
        "function",
        "when",
        "try",
        "raise",
        "exception",
    ],
    symbols: &[
        ";;", ";", ",", "(", ")", "[", "]", "|", "->", "::", ":", "||", "&&", "=", "<>", "<", "<=", ">", ">=", "+",
        "-", "^", "*", "/", "~", "+.", "-.", "*.", "/.", "**", "==", "!=", "=>", ".", "∀",
    ],
    line_comment: Some("//"),
    block_comment: Some(BlockComment { open: "(*", close: "*)", nests: true }),
    strings: Some(Strings {
        escapes: &[('\\', '\\'), ('"', '"'), ('n', '\n'), ('t', '\t'), ('r', '\r'), ('b', '\x08')],
    }),
    primes: true,
    special: |_| None,
};

/// `name : type`, as `--assume` gives it.
pub type Assumption<'a> = (Name, &'a TypeExpr<'a>);

pub fn program<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Vec<Statement<'a>>> {
    let mut parser = Parser::new(text, arena, terms);
    if parser.cursor.at_end() {
        return Err(Diagnostic::syntax_error(Span::default(), "the program is empty: expected a statement"));
    }
    let statements = parser.terminated(";;", Parser::statement);
    statements.map_err(|error| parser.explain(error))
}

/// One or more assumptions, with `,` or `;` between them.
pub fn assumptions<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Vec<Assumption<'a>>> {
    let mut parser = Parser::new(text, arena, terms);
    let groups = parser.terminated(";", |parser| parser.separated(",", Parser::assumption))?;
    Ok(groups.concat())
}

/// `type = type` or `type ~ type`, with `;` between them.
pub fn equations<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Vec<[&'a TypeExpr<'a>; 2]>> {
    Parser::new(text, arena, terms).terminated(";", |parser| {
        let left = parser.ty()?;
        if !parser.cursor.eat("=") && !parser.cursor.eat("~") {
            return Err(parser.cursor.expected("`=` or `~` between two types"));
        }
        Ok([left, parser.ty()?])
    })
}

struct Parser<'s, 'a> {
    cursor: Cursor<'s>,
    arena: &'a Bump,
    terms: &'s mut Terms,
}

impl<'s> Parse<'s> for Parser<'s, '_> {
    fn cursor(&mut self) -> &mut Cursor<'s> {
        &mut self.cursor
    }
}

impl<'s, 'a> Parser<'s, 'a> {
    fn new(text: &'s str, arena: &'a Bump, terms: &'s mut Terms) -> Self {
        Self { cursor: Cursor::new(text, &LEXICON), arena, terms }
    }

    /// `item { separator item } [ separator ]`, to the end of the input.
    fn terminated<T>(&mut self, separator: &str, item: impl Fn(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            if !self.cursor.eat(separator) && !self.cursor.at_end() {
                return Err(self.cursor.expected(&format!("`{separator}` or the end of the input")));
            } else if self.cursor.at_end() {
                return Ok(items);
            }
        }
    }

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
        let open = self.cursor.peek();
        let parameters = if self.cursor.eat("(") {
            let parameters = self.separated(",", Self::type_variable)?;
            self.cursor.close(")", open)?;
            parameters
        } else if open.kind == Kind::TypeVariable {
            vec![self.type_variable()?]
        } else {
            vec![]
        };
        let name = self.name(Kind::Lower, "the name of the type, starting with a small letter")?;
        self.cursor.expect("=", "after the name of the type")?;
        self.cursor.eat("|");
        let constructors = self.separated("|", Self::constructor)?;
        let head = self.applied(&parameters.iter().map(|p| p.term).collect::<Vec<_>>(), name.term);
        let alternatives = self.terms.make(&ALTERNATIVES, &constructors.iter().map(|c| c.term).collect::<Vec<_>>());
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

    fn assumption(&mut self) -> Checked<Assumption<'a>> {
        let kind = if self.cursor.peek().kind == Kind::Upper { Kind::Upper } else { Kind::Lower };
        let name = self.name(kind, "a name, as in `f : int -> int`")?;
        self.cursor.expect(":", "between the name and its type")?;
        Ok((name, self.scheme()?))
    }

    fn name(&mut self, kind: Kind, what: &str) -> Checked<Name> {
        let token = self.cursor.take(kind, what)?;
        Ok(Phrase { kind: (), term: self.terms.text(&NAME, self.cursor.text(token)), span: token.span })
    }

    fn at_variable(&self) -> bool {
        self.cursor.peek().kind == Kind::Lower || self.cursor.at("_")
    }

    /// A variable that is being bound, or `_`.
    fn variable(&mut self, what: &str) -> Checked<Name> {
        self.name(if self.cursor.at("_") { Kind::Fixed("_") } else { Kind::Lower }, what)
    }

    fn phrase<K>(&mut self, kind: K, form: &'static Form, parts: &[Term], span: Span) -> Phrase<K> {
        Phrase { kind, term: self.terms.make(form, parts), span }
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    /// Improves an error at a token that OCaml or another edition of the course would take.
    fn explain(&self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let token = self.cursor.peek();
        let unsupported = |what: &str| {
            let message = format!("{what} belong to another edition of PicoML, which whytype does not explain");
            Diagnostic::new(Verdict::Unsupported, token.span, message)
        };
        match token.kind {
            _ if error.verdict != Verdict::SyntaxError || error.span != token.span => error,
            Kind::Float | Kind::Fixed("+." | "-." | "*." | "/." | "**") => unsupported("floats"),
            Kind::Fixed("try" | "raise" | "exception") => unsupported("exceptions"),
            _ if !error.notes.is_empty() => error,
            Kind::Fixed("==") => error.note("equality is written `=`"),
            Kind::Fixed("!=") => error.note("inequality is written `<>`"),
            Kind::Fixed("-") => error.note("negation is written `~`, as in `~1`"),
            Kind::Fixed(":") => error.note("PicoML has no type annotations; `::` puts an element before a list"),
            Kind::Fixed(",") => error.note("a tuple needs its parentheses, and a list separates its elements by `;`"),
            Kind::Fixed(";") => error.note("`;` only separates the elements of a list; a statement ends in `;;`"),
            Kind::Fixed("function") => error.note("PicoML has no `function`; write `fun x -> match x with …`"),
            Kind::Fixed("when") => error.note("PicoML has no guards; use `if` in the arm"),
            Kind::Fixed("and") => error.note("PicoML has no `and`; conjunction is written `&&`"),
            Kind::Fixed("type") => error.note("a `type` declaration is a statement: put `;;` before it"),
            _ => error,
        }
    }
}
