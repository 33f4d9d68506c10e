//! A parser's place in the tokens, and the errors that every parser reports alike.

use num_bigint::BigInt;

use super::limits::{LITERAL_DIGITS, NESTING};
use super::{Checked, Diagnostic, Kind, Lexicon, Limit, Span, Token, deep};

pub struct Cursor<'s> {
    text: &'s str,
    lexicon: &'static Lexicon,
    /// Never empty: the last token is the end, and the cursor does not move past it.
    tokens: Vec<Token>,
    lexer_error: Option<Box<Diagnostic>>,
    next: usize,
    depth: usize,
}

impl<'s> Cursor<'s> {
    pub fn new(text: &'s str, lexicon: &'static Lexicon) -> Self {
        Self::over(text, lexicon, lexicon.tokens(text))
    }

    /// For a language that picks its tokens first. They are as [`Lexicon::tokens`] gives them.
    pub fn over(
        text: &'s str,
        lexicon: &'static Lexicon,
        (mut tokens, lexer_error): (Vec<Token>, Option<Box<Diagnostic>>),
    ) -> Self {
        tokens.retain(|token| token.kind != Kind::Comment);
        Self { text, lexicon, tokens, lexer_error, next: 0, depth: 0 }
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.next]
    }

    /// The last token taken, or the first of all.
    pub fn previous(&self) -> Token {
        self.tokens[self.next.saturating_sub(1)]
    }

    /// The token `distance` after the next one, or the last.
    pub fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    pub fn taken(&self) -> &[Token] {
        &self.tokens[..self.next]
    }

    /// The tokens that have not been taken yet.
    pub fn rest(&self) -> &[Token] {
        &self.tokens[self.next..]
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        token
    }

    #[inline]
    pub fn at(&self, fixed: &str) -> bool {
        matches!(self.peek().kind, Kind::Fixed(next) if next == fixed)
    }

    pub fn at_end(&self) -> bool {
        self.peek().kind == Kind::End
    }

    #[inline]
    pub fn eat(&mut self, fixed: &str) -> bool {
        let found = self.at(fixed);
        if found {
            self.advance();
        }
        found
    }

    /// Takes the keyword or symbol `fixed`. `place` says where it belongs: "after the condition".
    pub fn expect(&mut self, fixed: &str, place: &str) -> Checked<()> {
        if self.eat(fixed) { Ok(()) } else { Err(self.expected(&format!("`{fixed}` {place}"))) }
    }

    /// Takes the bracket or keyword that ends what `opener` began.
    pub fn close(&mut self, fixed: &str, opener: Token) -> Checked<()> {
        if self.eat(fixed) {
            return Ok(());
        }
        let label = format!("this `{}` needs its `{fixed}`", self.text(opener));
        Err(self.expected(&format!("`{fixed}`")).related(opener.span, label))
    }

    /// Takes a token of `kind`, which an error calls `what`.
    pub fn take(&mut self, kind: Kind, what: &str) -> Checked<Token> {
        if self.peek().kind == kind { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// The error for finding the next token in place of `what`.
    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let token = self.peek();
        let found = match (token.kind, &self.lexer_error) {
            (Kind::Invalid, Some(error)) => return error.clone(),
            (Kind::End, _) => "the end of the input".to_owned(),
            (Kind::String, _) => "a string".to_owned(),
            (Kind::Fixed(word), _) if self.lexicon.keywords.contains(&word) && word != "_" => {
                format!("the keyword `{word}`")
            }
            _ if token.span.range().len() > 60 => "a very long name or number".to_owned(),
            _ => format!("`{}`", self.text(token)),
        };
        Diagnostic::syntax_error(token.span, format!("expected {what}, found {found}"))
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    pub fn text(&self, token: Token) -> &'s str {
        &self.text[token.span.range()]
    }

    /// The name of a [`Kind::TypeVariable`], with a plain `'` whatever the source has.
    pub fn type_variable(&self, token: Token) -> String {
        std::iter::once('\'').chain(self.text(token).chars().skip(1)).collect()
    }

    /// The value of a [`Kind::Integer`].
    pub fn integer(&self, token: Token) -> Checked<BigInt> {
        let digits = self.text(token);
        let value = if digits.len() <= LITERAL_DIGITS { digits.parse().ok() } else { None };
        value.ok_or_else(|| Limit::LiteralDigits.at(token.span))
    }

    /// The value of a [`Kind::String`].
    pub fn string(&self, token: Token) -> Checked<String> {
        let strings = self.lexicon.strings.as_ref().ok_or_else(|| self.expected("no string"))?;
        Ok(strings.read(self.text, token.span.start as usize)?.0)
    }
}

/// A recursive-descent parser. It supplies its cursor and gets the usual combinators.
pub trait Parse<'s>: Sized {
    fn cursor(&mut self) -> &mut Cursor<'s>;

    /// Parses one level deeper, within the nesting limit.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let cursor = self.cursor();
        if cursor.depth > NESTING {
            return Err(Limit::Nesting.at(cursor.peek().span));
        }
        cursor.depth += 1;
        let parsed = deep(|| parse(self));
        self.cursor().depth -= 1;
        parsed
    }

    /// Whether `test` holds for what comes next. Whatever it takes is put back.
    fn looking_at(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let next = self.cursor().next;
        let holds = test(self);
        self.cursor().next = next;
        holds
    }

    /// `item { separator item } [ separator ]`, to the end of the input.
    fn terminated<T>(&mut self, separator: &str, item: impl Fn(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            let cursor = self.cursor();
            if !cursor.eat(separator) && !cursor.at_end() {
                return Err(cursor.expected(&format!("`{separator}` or the end of the input")));
            } else if cursor.at_end() {
                return Ok(items);
            }
        }
    }

    /// One or more items with commas between them, in the brackets `open` and `close`.
    fn bracketed<T>(&mut self, open: &str, close: &str, item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let opener = self.cursor().peek();
        if !self.cursor().eat(open) {
            return Err(self.cursor().expected(&format!("`{open}`")));
        }
        let items = self.separated(",", item)?;
        self.cursor().close(close, opener)?;
        Ok(items)
    }

    /// One or more items with `separator` between them.
    fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor().eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
