//! Cuts text into tokens, by the longest terminal.

use rustc_hash::FxHashMap;

use super::Mode;
use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::grammar::{Grammar, Leaf, Terminal, Terminals, word_length};
use crate::lang::rulebook::{ellipsis, fault};
use crate::source::limits::{LITERAL_DIGITS, TERM_SIZE};
use crate::source::{Checked, Diagnostic, Limit, Span};

/// Names that stand for stretches of text, as `G` does after `G = x : int`.
pub type Abbreviations<'t> = FxHashMap<&'t str, Excerpt<'t>>;

/// One stretch of text may be several things: `1` is a number, and in `e.1` a terminal.
#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub text: &'t str,
    pub span: Span,
    pub class: Class,
    pub terminal: Option<Terminal>,
    /// What it is among the signs of side conditions.
    pub sign: Option<Terminal>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    /// A word that is not reserved, perhaps behind a sign.
    Word,
    Number,
    Boolean,
    /// The `?` for what is sought.
    Hole,
    /// No more than a terminal.
    Fixed,
    End,
}

pub(super) struct Lexer<'a, 't> {
    pub grammar: &'a Grammar,
    pub mode: Mode,
    pub abbreviations: Option<&'a Abbreviations<'t>>,
    pub tokens: Vec<Token<'t>>,
}

impl<'t> Lexer<'_, 't> {
    pub fn run(mut self, text: Excerpt<'t>) -> Checked<Vec<Token<'t>>> {
        self.read(text, &mut Vec::new())?;
        let end = self.tokens.last().map_or(text.start, |last| last.span.end as usize);
        self.tokens.push(Token { text: "", span: Span::new(end, end), class: Class::End, terminal: None, sign: None });
        Ok(self.tokens)
    }

    /// `within` has the abbreviations that are being written out.
    fn read(&mut self, text: Excerpt<'t>, within: &mut Vec<&'t str>) -> Checked<()> {
        let mut rest = self.skip_blanks(text)?;
        while !rest.text.is_empty() {
            let token = self.token(rest)?;
            if self.tokens.len() == TERM_SIZE {
                return Err(Limit::Parsing.at(token.span));
            }
            let meaning = self.abbreviations.and_then(|known| known.get(token.text));
            match meaning.filter(|_| token.class == Class::Word && !within.contains(&token.text)) {
                Some(&meaning) => self.write_out(token, meaning, within)?,
                None => self.tokens.push(token),
            }
            rest = self.skip_blanks(rest.slice(token.text.len()..rest.text.len()))?;
        }
        Ok(())
    }

    /// The tokens of `meaning` in parentheses, all at the place of the `name`.
    fn write_out(&mut self, name: Token<'t>, meaning: Excerpt<'t>, within: &mut Vec<&'t str>) -> Checked<()> {
        if self.tokens.len() > TERM_SIZE / 10 || within.len() > 100 {
            return Err(Limit::TypeSize.at(name.span));
        }
        let (start, bracket) = (self.tokens.len(), Token { class: Class::Fixed, ..name });
        self.tokens.push(Token { terminal: Some(Terminals::OPEN), text: "(", ..bracket });
        within.push(name.text);
        self.read(meaning, within)?;
        within.pop();
        self.tokens.push(Token { terminal: Some(Terminals::CLOSE), text: ")", ..bracket });
        self.tokens[start..].iter_mut().for_each(|token| token.span = name.span);
        Ok(())
    }

    fn skip_blanks(&self, mut text: Excerpt<'t>) -> Checked<Excerpt<'t>> {
        loop {
            text =
                text.part(text.text.trim_start_matches(|c: char| c.is_whitespace() || "\u{200b}\u{feff}".contains(c)));
            let opens = |sign: &str| {
                text.text.starts_with(sign)
                    && !self.mode.is_in_book()
                    && self.grammar.terminals.longest(text.text).is_none_or(|(_, length)| length < 2)
            };
            let length = if opens("//") {
                text.text.find('\n').unwrap_or(text.text.len())
            } else if opens("(*") && !self.grammar.has_prefix_star() {
                let unclosed = || Diagnostic::syntax_error(text.slice(0..2).span(), "this comment is never closed");
                comment_length(text.text).ok_or_else(unclosed)?
            } else {
                return Ok(text);
            };
            text = text.slice(length..text.text.len());
        }
    }

    fn token(&self, rest: Excerpt<'t>) -> Checked<Token<'t>> {
        let terminals = &self.grammar.terminals;
        let terminal = terminals.longest(rest.text);
        let sign =
            Some(terminals).filter(|_| self.mode.is_in_book()).and_then(|it| it.longest_of_conditions(rest.text));
        let (class, own) = self.leaf(rest.text);
        let length = [terminal, sign].into_iter().flatten().map(|found| found.1).fold(own, usize::max);
        if length == 0 {
            return Err(self.stray(rest));
        }
        let exactly = |found: Option<(Terminal, usize)>| found.filter(|found| found.1 == length).map(|found| found.0);
        let (text, terminal) = (rest.slice(0..length), exactly(terminal));
        let class = match class {
            _ if own < length => Class::Fixed,
            Class::Number if length > LITERAL_DIGITS => return Err(Limit::LiteralDigits.at(text.span())),
            Class::Word if self.grammar.booleans != 0 && matches!(text.text, "true" | "false") => Class::Boolean,
            Class::Word if self.mode.is_in_book() && self.grammar.metavariable(text.text).is_some() => Class::Word,
            Class::Word if terminal.is_some() => Class::Fixed,
            class => class,
        };
        Ok(Token { text: text.text, span: text.span(), class, terminal, sign: exactly(sign) })
    }

    /// The name, number or `?` that `text` starts with, and its length.
    fn leaf(&self, text: &str) -> (Class, usize) {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let word = |text: &str| {
            let is_word = text.starts_with(|c: char| c.is_alphabetic() || c == '_');
            if is_word { word_length(text, |sign| self.grammar.metavariable(&sign.to_string()).is_some()) } else { 0 }
        };
        if text.starts_with('?') && self.mode.has_holes() {
            return (Class::Hole, 1);
        } else if digits(text) > 0 {
            return (Class::Number, digits(text));
        } else if word(text) > 0 {
            return (Class::Word, word(text));
        } else if let Some(number) = self.after_minus(text).filter(|number| digits(number) > 0) {
            return (Class::Number, text.len() - number.len() + digits(number));
        }
        let signed = self.grammar.sorts.iter().filter_map(|sort| match &sort.leaf {
            Some(Leaf::Name { sign, .. }) if !sign.is_empty() => behind(sign, text).filter(|name| word(name) > 0),
            _ => None,
        });
        (Class::Word, signed.map(|name| text.len() - name.len() + word(name)).max().unwrap_or(0))
    }

    /// What follows a minus sign that could be part of a number: one that comes after no operand.
    fn after_minus<'x>(&self, text: &'x str) -> Option<&'x str> {
        let rest = text.strip_prefix(['-', '−']).filter(|_| self.grammar.integers != 0)?;
        let ends_operand = |last: &Token<'_>| {
            let is_operand = last.class != Class::Fixed && last.sign.is_none();
            is_operand
                || last.terminal.is_some_and(|it| matches!(self.grammar.terminals.shown(it), ")" | "]" | "}" | "⟩"))
        };
        if self.tokens.last().is_some_and(ends_operand) {
            return None;
        }
        // It may stand apart from its digits, unless the grammar has a `- e`.
        let minus = self.grammar.terminals.find("-");
        let mut starts = self.grammar.productions.iter().filter_map(|it| it.items.first()?.terminal);
        Some(if starts.any(|start| Some(start) == minus) { rest } else { rest.trim_start_matches(' ') })
    }

    fn stray(&self, rest: Excerpt<'_>) -> Box<Diagnostic> {
        let first = rest.slice(0..rest.text.chars().next().map_or(0, char::len_utf8));
        if self.mode.is_in_book() && matches!(first.text, "…" | "⋯") {
            return ellipsis(first.span());
        }
        let advice =
            if self.mode.is_in_book() { "; add it to a `syntax` or `judgment` block, or take it out" } else { "" };
        let sign = if first.text == "`" { "backtick".to_owned() } else { format!("`{}`", first.text) };
        fault(first.span(), format!("the grammar has no {sign}{advice}"))
    }
}

impl Grammar {
    /// Whether `(*` can start a phrase, as it does where `*p` is one.
    pub fn has_prefix_star(&self) -> bool {
        let Some(star) = self.terminals.find("*") else { return false };
        self.productions.iter().any(|production| {
            let mut terminals = production.items.iter().map(|item| item.terminal);
            terminals.find(|&terminal| terminal != Some(Terminals::OPEN)) == Some(Some(star))
                && terminals.next().is_some()
        })
    }
}

/// What follows `sign` in `text`. An editor may have made a `'` curly.
pub(super) fn behind<'t>(sign: &str, text: &'t str) -> Option<&'t str> {
    text.strip_prefix(sign).or_else(|| text.strip_prefix(['’', '‘', '′']).filter(|_| sign == "'"))
}

/// Comments nest.
pub fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return Some(at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}
