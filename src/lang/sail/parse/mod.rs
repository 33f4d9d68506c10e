//! The parser. This file holds what its parts share: names, lists, literals and operators.

mod block;
mod definition;
mod directive;
mod expression;
mod lexicon;
mod pattern;
mod type_definition;
mod types;

use bumpalo::Bump;
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::lexicon::LEXICON;
use self::lexicon::{ATTRIBUTE, OPERATOR, OPERATORS};
use super::library::File;
use super::notation::{CALL, COMMAS, INFIX, KEYWORD, LITERAL, NAME, STRING};
use super::syntax::{Assumption, Literal, Name, Order, Phrase, Program};
use crate::derivation::{Form, Term, Terms};
use crate::source::limits::NESTING;
use crate::source::{Checked, Cursor, Diagnostic, Grouping, Kind, Limit, Parse, Span, Token, Verdict};

/// The symbol that `default Order dec` defines.
const DEFAULT_DEC: &str = "_DEFAULT_DEC";

struct Parser<'s, 'a> {
    text: &'s str,
    cursor: Cursor<'s>,
    arena: &'a Bump,
    terms: &'s mut Terms,
    /// The operators whose precedence the program has declared.
    fixities: FxHashMap<&'s str, Fixity>,
    /// The symbols of `$define`.
    defined: FxHashSet<&'s str>,
    /// How many `$ifdef`s wait for their `$endif`.
    conditionals: usize,
}

/// A precedence from 0 to 9, and a grouping.
type Fixity = (u8, Grouping);

#[derive(Clone, Copy)]
struct Operator<'s> {
    text: &'s str,
    span: Span,
    fixity: Fixity,
}

pub fn program<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Program<'a>> {
    Parser::new(text, arena, terms).program()
}

/// A file of the library, some of whose signatures depend on the order of indices.
pub fn library<'a>(file: &File, order: Order, arena: &'a Bump, terms: &mut Terms) -> Checked<Program<'a>> {
    let mut parser = Parser::new(file.text, arena, terms);
    parser.defined.extend((order == Order::Decreasing).then_some(DEFAULT_DEC));
    parser.program()
}

pub fn assumption<'a>(text: &str, arena: &'a Bump, terms: &mut Terms) -> Checked<Assumption<'a>> {
    let mut parser = Parser::new(text, arena, terms);
    let assumption = if text.contains(':') {
        let name = parser.name("a name")?;
        parser.cursor.expect(":", "after the name")?;
        Assumption::Typed(name, parser.forall()?, parser.function_type()?)
    } else {
        Assumption::Constraint(parser.ty()?)
    };
    parser.cursor.take(Kind::End, "the end of the assumption")?;
    Ok(assumption)
}

/// The error for a construct outside the fragment. `what` is a plural, such as "mappings".
pub fn unsupported(span: Span, what: &str) -> Box<Diagnostic> {
    Diagnostic::new(Verdict::Unsupported, span, format!("{what} are outside the part of Sail that whytype explains"))
}

impl<'s> Parse<'s> for Parser<'s, '_> {
    fn cursor(&mut self) -> &mut Cursor<'s> {
        &mut self.cursor
    }
}

impl<'s, 'a> Parser<'s, 'a> {
    fn new(text: &'s str, arena: &'a Bump, terms: &'s mut Terms) -> Self {
        let (fixities, defined) = Default::default();
        Self { text, cursor: Cursor::new(text, &LEXICON), arena, terms, fixities, defined, conditionals: 0 }
    }

    fn here(&self) -> Span {
        self.cursor.peek().span
    }

    /// A phrase that reaches from `start` to here. Chains of operators nest too, so depth is checked here.
    fn phrase<K>(&mut self, kind: K, form: &'static Form, parts: &[Term], start: Span) -> Checked<Phrase<K>> {
        let (term, span) = (self.terms.make(form, parts), self.cursor.since(start));
        if self.terms.depth(term) > NESTING + 1 {
            Err(Limit::Nesting.at(span))
        } else {
            Ok(Phrase { kind, term, span })
        }
    }

    /// As [`Parser::phrase`], in the arena.
    fn node<K>(&mut self, kind: K, form: &'static Form, parts: &[Term], start: Span) -> Checked<&'a Phrase<K>> {
        Ok(self.arena.alloc(self.phrase(kind, form, parts, start)?))
    }

    fn leaf<K>(&self, kind: K, term: Term, span: Span) -> &'a Phrase<K> {
        self.arena.alloc(Phrase { kind, term, span })
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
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

    fn name(&mut self, what: &str) -> Checked<Name> {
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
    fn literal(&mut self) -> Checked<Option<(Literal, Term)>> {
        let token = self.cursor.peek();
        let text = self.cursor.text(token);
        let literal = match token.kind {
            Kind::Fixed("true" | "false") => (Literal::Bool(text == "true"), self.keyword(text)),
            Kind::Fixed("bitzero" | "bitone") => (Literal::Bit, self.keyword(text)),
            Kind::String => (Literal::String, self.terms.text(&STRING, &self.cursor.string(token)?)),
            Kind::Float => return Err(unsupported(token.span, "real numbers")),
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

    /// The number with the other sign, if `term` is a number.
    fn negative(&mut self, term: Term) -> Option<Term> {
        let value: BigInt = -self.terms.integer_of(term)?.clone();
        Some(self.terms.integer(value))
    }

    /// The operator that is next, if one is.
    fn operator(&self) -> Option<Operator<'s>> {
        let token = self.cursor.peek();
        let text = match token.kind {
            Kind::Fixed(symbol) if OPERATORS.contains(&symbol) => symbol,
            OPERATOR => self.cursor.text(token),
            _ => return None,
        };
        let fixity = self.fixities.get(text).copied().unwrap_or(match text {
            "|" => (2, Grouping::Right),
            "&" => (3, Grouping::Right),
            "==" | "!=" | "<" | "<=" | ">" | ">=" => (4, Grouping::Left),
            "@" | "::" => (5, Grouping::Right),
            "+" | "-" => (6, Grouping::Left),
            "*" | "/" | "%" => (7, Grouping::Left),
            "^" => (8, Grouping::Right),
            _ => (9, Grouping::Left),
        });
        Some(Operator { text, span: token.span, fixity })
    }

    /// `operand { operator operand }`. The program declares its own operators, so they are no fixed tokens.
    fn operations<T>(
        &mut self,
        operator: fn(&Self) -> Option<Operator<'s>>,
        operand: fn(&mut Self) -> Checked<T>,
        combine: fn(&mut Self, T, Operator<'s>, T) -> Checked<T>,
    ) -> Checked<T> {
        let (mut waiting, mut right) = (Vec::<(T, Operator<'s>)>::new(), operand(self)?);
        loop {
            let next = operator(self);
            let least = next.map_or(0, |next| next.fixity.0 + u8::from(next.fixity.1 == Grouping::Right));
            while let Some((left, earlier)) = waiting.pop_if(|(_, earlier)| earlier.fixity.0 >= least) {
                right = combine(self, left, earlier, right)?;
            }
            let Some(next) = next else { return Ok(right) };
            self.cursor.advance();
            waiting.push((right, next));
            right = operand(self)?;
        }
    }

    /// The phrase `left operator right`.
    fn infix<K, O>(
        &mut self,
        kind: K,
        left: &Phrase<O>,
        operator: Operator<'_>,
        right: &Phrase<O>,
    ) -> Checked<Phrase<K>> {
        let (level, grouping) = operator.fixity;
        let form = &INFIX[usize::from(level)][usize::from(grouping == Grouping::Right)];
        let symbol = self.terms.text(&NAME, operator.text);
        self.phrase(kind, form, &[left.term, symbol, right.term], left.span)
    }
}

fn terms_of<K>(phrases: &[&Phrase<K>]) -> Vec<Term> {
    phrases.iter().map(|phrase| phrase.term).collect()
}
