//! A parser that builds syntax in an arena, each piece with the term that shows it in a judgment.
//! Dropping a deep tree from an arena cannot recurse.

use bumpalo::Bump;

use super::notation::{NAME, OPERATOR, STRING, infix_form};
use crate::derivation::{Form, Term, Terms};
use crate::source::limits::NESTING;
use crate::source::{Checked, Cursor, Diagnostic, Grouping, Infix, Kind, Lexicon, Limit, Parse, Span, parse_operators};

#[derive(Clone, Copy)]
pub struct Phrase<K> {
    pub kind: K,
    pub term: Term,
    pub span: Span,
}

/// A variable, a constructor, a label or the name of a type.
pub type Name = Phrase<()>;

pub fn terms_of<'p, K: 'p>(phrases: impl IntoIterator<Item = &'p Phrase<K>>) -> Vec<Term> {
    phrases.into_iter().map(|phrase| phrase.term).collect()
}

/// Each language adds its grammar in an `impl` for its own `G`, which may hold what the grammar needs.
pub struct Parser<'s, 'a, G> {
    pub cursor: Cursor<'s>,
    pub arena: &'a Bump,
    pub terms: &'s mut Terms,
    pub grammar: G,
}

impl<'s, G> Parse<'s> for Parser<'s, '_, G> {
    fn cursor(&mut self) -> &mut Cursor<'s> {
        &mut self.cursor
    }
}

impl<'s, 'a, G: Default> Parser<'s, 'a, G> {
    pub fn new(text: &'s str, lexicon: &'static Lexicon, arena: &'a Bump, terms: &'s mut Terms) -> Self {
        Self { cursor: Cursor::new(text, lexicon), arena, terms, grammar: G::default() }
    }

    /// Parses the whole text as a program. `hint` may know what a token that is in the way was meant to be.
    pub fn whole<T>(
        &mut self,
        program: impl FnOnce(&mut Self) -> Checked<T>,
        hint: fn(&Self) -> Option<&'static str>,
    ) -> Checked<T> {
        if self.cursor.at_end() {
            return Err(Diagnostic::syntax_error(Span::default(), "the program is empty"));
        }
        let error = match program(self) {
            Ok(parsed) if self.cursor.at_end() => return Ok(parsed),
            Ok(_) => self.cursor.expected("the end of the program"),
            Err(error) => error,
        };
        Err(match hint(self).filter(|_| error.span == self.cursor.peek().span && error.notes.is_empty()) {
            Some(hint) => error.note(hint),
            None => error,
        })
    }

    pub fn name(&mut self, kind: Kind, what: &str) -> Checked<Name> {
        self.name_as(&NAME, kind, what)
    }

    /// A name whose term has the given form.
    pub fn name_as(&mut self, form: &'static Form, kind: Kind, what: &str) -> Checked<Name> {
        let token = self.cursor.take(kind, what)?;
        Ok(Phrase { kind: (), term: self.terms.text(form, self.cursor.text(token)), span: token.span })
    }

    /// Takes a number or a string, if one is next.
    pub fn literal(&mut self) -> Checked<Option<Term>> {
        let token = self.cursor.peek();
        let literal = match token.kind {
            Kind::Integer => self.terms.integer(self.cursor.integer(token)?),
            Kind::String => self.terms.text(&STRING, &self.cursor.string(token)?),
            _ => return Ok(None),
        };
        self.cursor.advance();
        Ok(Some(literal))
    }

    /// As [`Parser::literal`], where `-` before a number belongs to it.
    pub fn signed_literal(&mut self) -> Checked<Option<Term>> {
        if !self.cursor.at("-") || self.cursor.ahead(1).kind != Kind::Integer {
            return self.literal();
        }
        self.cursor.advance();
        let digits = self.cursor.advance();
        Ok(Some(self.terms.integer(-self.cursor.integer(digits)?)))
    }

    pub fn phrase<K>(&mut self, kind: K, form: &'static Form, parts: &[Term], span: Span) -> Phrase<K> {
        Phrase { kind, term: self.terms.make(form, parts), span }
    }

    /// A phrase from `start` to the last token taken. Chains of operators nest without the parser
    /// recursing, so depth is checked here. The rules of a definition may add one level.
    pub fn compound<K>(&mut self, kind: K, form: &'static Form, parts: &[Term], start: Span) -> Checked<Phrase<K>> {
        let phrase = self.phrase(kind, form, parts, self.cursor.since(start));
        self.within_nesting(phrase.term, phrase.span)?;
        Ok(phrase)
    }

    /// A [`Parser::compound`] phrase in the arena.
    pub fn node<K>(&mut self, kind: K, form: &'static Form, parts: &[Term], start: Span) -> Checked<&'a Phrase<K>> {
        self.compound(kind, form, parts, start).map(|phrase| self.keep(phrase))
    }

    /// `side = side` or `side ~ side`, as `--unify` has them.
    pub fn equation<T>(&mut self, side: impl Fn(&mut Self) -> Checked<T>) -> Checked<[T; 2]> {
        let left = side(self)?;
        if !self.cursor.eat("=") && !self.cursor.eat("~") {
            return Err(self.cursor.expected("`=` between two types"));
        }
        Ok([left, side(self)?])
    }

    /// Operands with operators between them, of which only `::` groups to the right. `levels` lists the operators,
    /// loosest first, and `kind` makes a node from two operands and the operator's term.
    pub fn infix_chain<K>(
        &mut self,
        levels: &[&[&'static str]],
        operand: impl Fn(&mut Self) -> Checked<&'a Phrase<K>>,
        kind: impl Fn(&'a Phrase<K>, Term, &'a Phrase<K>) -> K,
    ) -> Checked<&'a Phrase<K>> {
        let infix = |symbol: &str| {
            let (level, spelling) =
                (1..).zip(levels).find_map(|(level, all)| Some((level, *all.iter().find(|&&s| s == symbol)?)))?;
            let grouping = if spelling == "::" { Grouping::Right } else { Grouping::Left };
            Some(Infix { level, grouping, operator: (spelling, level) })
        };
        // An operand comes with where it starts, which is before its parentheses.
        let combine = |parser: &mut Self,
                       (start, left): (Span, &'a Phrase<K>),
                       (spelling, level),
                       (_, right): (Span, &'a Phrase<K>)| {
            let operator = parser.terms.text(&OPERATOR, spelling);
            let parts = [left.term, operator, right.term];
            Ok((start, parser.node(kind(left, operator, right), infix_form(spelling, level), &parts, start)?))
        };
        Ok(parse_operators(self, infix, |parser| Ok((parser.cursor.peek().span, operand(parser)?)), combine)?.1)
    }

    /// Whether the next token is the `\` or the dot of a function as the lambda calculus writes it.
    pub fn at_lambda(&self) -> bool {
        let (next, before) = (self.cursor.text(self.cursor.peek()), self.cursor.taken().iter().rev());
        let mut names = before.take_while(|token| token.kind == Kind::Lower).map(|&name| self.cursor.text(name));
        next == "\\" || (matches!(next, "." | "->" | ":") && names.any(|name| name.starts_with('λ')))
    }

    pub fn within_nesting(&self, term: Term, span: Span) -> Checked<()> {
        if self.terms.depth(term) > NESTING + 1 { Err(Limit::Nesting.at(span)) } else { Ok(()) }
    }

    pub fn keep<T>(&self, item: T) -> &'a T {
        self.arena.alloc(item)
    }

    pub fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }
}
