//! Where PicoML meets a program that was written in OCaml: what it lacks, and what it reads otherwise.

use super::Parser;
use crate::lang::ocaml;
use crate::lang::picoml::operators::monop;
use crate::source::{Cause, Diagnostic, Kind, Span, Token, Verdict};

const DIALECT: &str = "whytype explains OCaml too: use `--lang ocaml`, or a file that ends in `.ml`";
/// A program gets this many warnings at most.
const WARNINGS: usize = 10;

/// `error`, reworded if it is about something that OCaml has. Its verdict stays.
pub fn in_ocaml(text: &str, mut error: Box<Diagnostic>) -> Box<Diagnostic> {
    let is_lack =
        error.cause == Cause::UnknownName || matches!(error.verdict, Verdict::SyntaxError | Verdict::Unsupported);
    if !is_lack || text.trim().is_empty() || !ocaml::reads_past(text, error.span.start) {
        return error;
    }
    let tokens = Tokens { text, all: ocaml::tokens(text) };
    let at = tokens.all.iter().position(|token| token.span.end > error.span.start).unwrap_or(tokens.all.len() - 1);
    let lacking = match error.verdict {
        Verdict::SyntaxError => tokens.unseparated(at).or_else(|| tokens.construct(at, &error)),
        Verdict::Unsupported => None,
        _ => match tokens.predefined(at) {
            Some(what) => Some((error.span, what)),
            None => return error,
        },
    };
    if let Some((span, message)) = lacking {
        // What the parser expected is still of use if it stopped at the construct itself.
        if span == error.span && error.verdict == Verdict::SyntaxError {
            error.message = format!("{message}: {}", error.message);
        } else {
            (error.message, error.related, error.notes) = (message, vec![], vec![]);
        }
        error.span = span;
    }
    error.note(DIALECT)
}

/// Those of a program, as OCaml reads them.
struct Tokens<'t> {
    text: &'t str,
    all: Vec<Token>,
}

impl Tokens<'_> {
    fn word(&self, at: usize) -> &str {
        self.all.get(at).map_or("", |token| &self.text[token.span.range()])
    }

    fn ends_operand(&self, at: usize) -> bool {
        !matches!(self.all[at].kind, Kind::Fixed(_))
            || matches!(self.word(at), ")" | "]" | "}" | "true" | "false" | "end")
    }

    /// A statement up to the token `at` that has no `;;` before it.
    fn unseparated(&self, at: usize) -> Option<(Span, String)> {
        let start = (0..at).rfind(|&before| self.word(before) == ";;").map_or(0, |separator| separator + 1);
        let next =
            (start + 1..=at).find(|&next| matches!(self.word(next), "let" | "type") && self.ends_operand(next - 1))?;
        Some((self.all[next].span, "PicoML has no statements without `;;` between them".to_owned()))
    }

    /// The name at `at`, which PicoML takes for a variable or a constructor.
    fn predefined(&self, at: usize) -> Option<String> {
        let word = self.word(at);
        match self.all[at].kind {
            Kind::Fixed("begin" | "end") => Some("PicoML has no `begin … end`; write parentheses".to_owned()),
            Kind::Fixed(_) => Some(format!("PicoML has no `{word}`")),
            _ => ocaml::predefines(word).then(|| format!("PicoML has no `{word}`, which OCaml's library defines")),
        }
    }

    /// What PicoML's parser has met at the token `at`.
    fn construct(&self, at: usize, error: &Diagnostic) -> Option<(Span, String)> {
        let (token, word, previous) =
            (self.all[at], self.word(at), at.checked_sub(1).map_or("", |before| self.word(before)));
        let pattern = self.pattern_after(at);
        let is_operator = |at: usize| matches!(self.all[at].kind, Kind::Fixed(_)) && !self.ends_operand(at);
        let as_name = |at: usize| monop(self.word(at)).is_some() && self.word(at) != "~";
        if let Some(name) =
            [Some(at).filter(|_| pattern.is_some()), at.checked_sub(1)].into_iter().flatten().find(|&at| as_name(at))
        {
            let message = format!("`{}` is an operator in PicoML, not a name", self.word(name));
            return Some((if name == at { token.span } else { error.span }, message));
        }
        let lacks_else = error.related.iter().find(|(span, _)| &self.text[span.range()] == "if");
        let (span, what) = match (token.kind, word) {
            (Kind::Lower | Kind::Upper, _) if word.contains('.') => (token.span, format!("modules, as in `{word}`")),
            _ if previous == "(" && is_operator(at) && self.word(at + 1) == ")" => {
                (self.all[at - 1].span.to(self.all[at + 1].span), "operators as values".to_owned())
            }
            _ if word == "(" && self.word(at + 2) == ")" && is_operator(at + 1) && self.word(at + 1) != "_" => {
                (token.span.to(self.all[at + 2].span), "operators that the program defines".to_owned())
            }
            (_, "(") if pattern.is_some() && self.word(at + 2) == ":" => {
                (self.all[at + 2].span, "type annotations".to_owned())
            }
            _ => match (named(token.kind, word), pattern, lacks_else) {
                (Some(what), ..) => (token.span, what.to_owned()),
                (_, Some(what), _) => (token.span, what.to_owned()),
                _ if word == "-" => (token.span, "unary minus".to_owned()),
                _ if word.starts_with(|c| "@!$%&|*+-/<=>^".contains(c)) => (token.span, format!("operator `{word}`")),
                (_, _, Some(_)) if word != "," => (error.span, "`if` without `else`".to_owned()),
                _ if word == "," => (token.span, "tuples without parentheses".to_owned()),
                _ => return None,
            },
        };
        Some((span, format!("PicoML has no {what}")))
    }

    /// If the token `at` is in a pattern, the patterns that PicoML lacks in that place.
    fn pattern_after(&self, at: usize) -> Option<&'static str> {
        let starts = ["let", "rec", "fun", "with", "|", "->", "=", "in", "type", "of", ";;"];
        let start = (0..at).rfind(|&before| starts.contains(&self.word(before)))?;
        match self.word(start) {
            "let" if start + 1 == at || self.word(at) == "," => Some("patterns after `let`"),
            "let" | "rec" if self.word(at) == "=" => Some("`let rec` for what is not a `fun`"),
            "let" | "rec" | "fun" => Some("patterns as parameters"),
            "with" | "|" if self.word(at) == "|" => Some("or-patterns"),
            "with" | "|" => Some("nested, literal or tuple patterns"),
            _ => None,
        }
    }
}

/// What a token belongs to wherever it stands.
fn named(kind: Kind, word: &str) -> Option<&'static str> {
    Some(match word {
        ":" => "type annotations",
        ";" => "sequences with `;`",
        "{" | "}" | "." | "<-" => "records",
        "!" | ":=" => "references",
        "function" => "`function`",
        "when" => "guards",
        "and" => "definitions with `and`",
        "as" => "`as` in patterns",
        _ if matches!(kind, Kind::Special(_)) => "characters",
        _ => return None,
    })
}

impl Parser<'_, '_> {
    /// An atom that began with `first` has just ended.
    pub(super) fn note_ending(&mut self, first: Token) {
        let (end, own) = (self.cursor.previous().span.end, &mut self.grammar.own);
        // In OCaml an `if` takes a comma too, but no semicolon, so it does not hide what ends inside it.
        let hides = first.kind != Kind::Fixed("if") || own.open_ended.is_none_or(|(_, other)| other != end);
        if matches!(first.kind, Kind::Fixed("let" | "fun" | "match" | "if")) && hides {
            own.open_ended = Some((first, end));
        }
    }

    /// Warns if `separator` comes next, and OCaml would take it for a part of the expression before it.
    pub(super) fn warn_of_separator(&mut self, separator: &str) {
        let (next, own) = (self.cursor.peek(), &mut self.grammar.own);
        let Some((keyword, _)) = own.open_ended.filter(|&(_, end)| end == self.cursor.previous().span.end) else {
            return;
        };
        let is_taken =
            separator == "," || (keyword.kind != Kind::Fixed("if") && self.cursor.ahead(1).kind != Kind::Fixed("]"));
        if self.cursor.at(separator) && is_taken && own.warnings.len() < WARNINGS {
            let word = self.cursor.text(keyword);
            let message = format!("OCaml reads this otherwise: there the `{word}` goes on past this `{separator}`");
            let warning = Diagnostic::warning(next.span, message).label(format!("PicoML ends the `{word}` here"));
            own.warnings
                .push(*warning.note(format!("with parentheses around the `{word}`, both read it alike")).note(DIALECT));
        }
    }
}
