//! One lexer for every language, driven by a table of the language's words and symbols.

use super::{Checked, Diagnostic, Span, Strings};

/// The tokens of a language.
pub struct Lexicon {
    pub keywords: &'static [&'static str],
    pub symbols: &'static [&'static str],
    pub line_comment: Option<&'static str>,
    pub block_comment: Option<BlockComment>,
    pub strings: Option<Strings>,
    /// Whether `'` may continue a name, and start a type variable.
    pub primes: bool,
    /// Tried first: the kind and length of a token of the language's own that the text starts with.
    pub special: fn(&str) -> Option<(Kind, usize)>,
}

pub struct BlockComment {
    pub open: &'static str,
    pub close: &'static str,
    pub nests: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A keyword or symbol, spelled as in the lexicon even if the source has a look-alike.
    Fixed(&'static str),
    Lower,
    Upper,
    TypeVariable,
    Integer,
    Float,
    String,
    Comment,
    /// From [`Lexicon::special`]. The language gives the number its meaning.
    Special(u8),
    /// Text that is no token. Nothing is read after it.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Characters that come with text pasted from slides, and what each may stand for.
const LOOK_ALIKES: &[(char, &[&str])] = &[
    ('→', &["->"]),
    ('⟶', &["->"]),
    ('⇒', &["=>"]),
    ('≤', &["<="]),
    ('≥', &[">="]),
    ('≠', &["<>", "!="]),
    ('×', &["*"]),
    ('∗', &["*"]),
    ('÷', &["/"]),
    ('−', &["-"]),
    ('–', &["-"]),
    ('∷', &["::"]),
    ('∧', &["&&"]),
    ('∨', &["||"]),
    ('¬', &["not"]),
    ('∼', &["~"]),
    ('≐', &["="]),
    ('≟', &["="]),
    ('≡', &["="]),
    ('∣', &["|"]),
    ('…', &["..."]),
];

const PRIMES: [char; 4] = ['\'', '’', '‘', '′'];

impl Lexicon {
    /// The tokens of `text`, comments included, and the error that stopped the lexer, if any.
    /// The last token is [`Kind::End`] or [`Kind::Invalid`].
    pub fn tokens(&self, text: &str) -> (Vec<Token>, Option<Box<Diagnostic>>) {
        let mut tokens = Vec::with_capacity(text.len().min(1 << 20) / 2);
        let (mut end, fixed) = (0, Spellings::of(self));
        loop {
            let rest = text[end..].trim_start_matches(is_blank);
            let start = text.len() - rest.len();
            let Some(first) = rest.chars().next() else {
                tokens.push(Token { kind: Kind::End, span: Span::new(end, end) });
                return (tokens, None);
            };
            match self.token(&fixed, text, start, first) {
                Ok((kind, length)) => {
                    end = start + length;
                    tokens.push(Token { kind, span: Span::new(start, end) });
                }
                Err(error) => {
                    tokens.push(Token { kind: Kind::Invalid, span: error.span });
                    return (tokens, Some(error));
                }
            }
        }
    }

    /// The kind and the length of the token at `start`.
    fn token(&self, fixed: &Spellings, text: &str, start: usize, first: char) -> Checked<(Kind, usize)> {
        let rest = &text[start..];
        if let Some(token) = (self.special)(rest) {
            return Ok(token);
        }
        if first.is_alphabetic() || first == '_' {
            let word = self.word(rest);
            let keyword = Spellings::near(&fixed.keywords, word).find(|&keyword| keyword == word);
            let name = if first.is_uppercase() { Kind::Upper } else { Kind::Lower };
            return Ok((keyword.map_or(name, Kind::Fixed), word.len()));
        }
        if first.is_ascii_digit() {
            return self.number(rest, start);
        }
        if self.line_comment.is_some_and(|open| open.starts_with(first) && rest.starts_with(open)) {
            return Ok((Kind::Comment, rest.find('\n').unwrap_or(rest.len())));
        }
        if let Some(comment) =
            self.block_comment.as_ref().filter(|c| c.open.starts_with(first) && rest.starts_with(c.open))
        {
            return Ok((Kind::Comment, comment.length(rest, start)?));
        }
        if let Some(strings) = self.strings.as_ref().filter(|s| s.closers(first).is_some()) {
            return Ok((Kind::String, strings.read(text, start)?.1 - start));
        }
        let after = &rest[first.len_utf8()..];
        if self.primes && PRIMES.contains(&first) && after.starts_with(char::is_alphabetic) {
            return Ok((Kind::TypeVariable, first.len_utf8() + self.word(after).len()));
        }
        match Spellings::near(&fixed.symbols, rest).find(|symbol| symbol.bytes().eq(rest.bytes().take(symbol.len()))) {
            Some(symbol) => Ok((Kind::Fixed(symbol), symbol.len())),
            None => Ok((self.look_alike(first, start)?, first.len_utf8())),
        }
    }

    fn word<'t>(&self, rest: &'t str) -> &'t str {
        let continues = |c: char| {
            let accent = ('\u{300}'..='\u{36f}').contains(&c);
            c.is_alphanumeric() || c == '_' || accent || (self.primes && PRIMES.contains(&c))
        };
        let plain = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        if rest.as_bytes().get(plain) == Some(&b' ') {
            return &rest[..plain];
        }
        &rest[..rest[plain..].find(|c| !continues(c)).map_or(rest.len(), |more| plain + more)]
    }

    fn number(&self, rest: &str, start: usize) -> Checked<(Kind, usize)> {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let whole = digits(rest);
        let after = &rest[whole..];
        if after.starts_with('.') && !after.starts_with("..") {
            return Ok((Kind::Float, whole + 1 + digits(&after[1..])));
        }
        let word = self.word(rest);
        if word.len() == whole {
            Ok((Kind::Integer, whole))
        } else if word.parse::<f64>().is_ok() {
            Ok((Kind::Float, word.len()))
        } else {
            let span = Span::new(start, start + word.len());
            Err(Diagnostic::syntax_error(span, "this is neither a number nor a name")
                .note("a number holds only the digits 0 to 9, and a name cannot start with one"))
        }
    }

    fn look_alike(&self, c: char, start: usize) -> Checked<Kind> {
        let meanings = LOOK_ALIKES.iter().find(|(alike, _)| *alike == c).map_or(&[][..], |m| m.1);
        let known = |meaning: &&&str| self.symbols.contains(meaning) || self.keywords.contains(meaning);
        if let Some(meaning) = meanings.iter().find(known) {
            return Ok(Kind::Fixed(meaning));
        }
        let name = match c {
            _ if c.is_ascii_graphic() => format!("`{c}`"),
            _ if c.is_control() => format!("U+{:04X}", c as u32),
            _ => format!("`{c}` (U+{:04X})", c as u32),
        };
        let message = match (meanings.first(), c) {
            (Some(meaning), _) => {
                format!("the character {name} stands for `{meaning}`, which this language does not have")
            }
            (None, '—' | '‐' | '‑') => format!("the character {name} is a dash; write `-`"),
            (None, '\'' | '‘' | '’' | '«' | '»' | '`') if self.strings.is_some() => {
                format!("the character {name} does not start a string; write `\"`")
            }
            (None, _) => format!("the character {name} has no meaning here"),
        };
        Err(Diagnostic::syntax_error(Span::new(start, start + c.len_utf8()), message))
    }
}

/// A lexicon's keywords and symbols by their first byte, the longest first.
struct Spellings {
    keywords: ByFirstByte,
    symbols: ByFirstByte,
}

type ByFirstByte = [Vec<&'static str>; 256];

impl Spellings {
    fn of(lexicon: &Lexicon) -> Self {
        let sorted = |spellings: &[&'static str]| {
            let mut table = [const { Vec::new() }; 256];
            spellings.iter().for_each(|&spelling| table[usize::from(spelling.as_bytes()[0])].push(spelling));
            table.iter_mut().for_each(|alike| alike.sort_by_key(|spelling| std::cmp::Reverse(spelling.len())));
            table
        };
        Self { keywords: sorted(lexicon.keywords), symbols: sorted(lexicon.symbols) }
    }

    /// Those that begin like `text`, which is not empty.
    fn near(table: &ByFirstByte, text: &str) -> impl Iterator<Item = &'static str> {
        table[usize::from(text.as_bytes()[0])].iter().copied()
    }
}

impl BlockComment {
    fn length(&self, rest: &str, start: usize) -> Checked<usize> {
        let (bytes, mut at, mut open) = (rest.as_bytes(), self.open.len(), 1);
        while open > 0 {
            if at >= bytes.len() {
                let span = Span::new(start, start + self.open.len());
                let message = format!("this comment is never closed: expected `{}`", self.close);
                return Err(Diagnostic::syntax_error(span, message).label("it starts here"));
            } else if bytes[at..].starts_with(self.close.as_bytes()) {
                (open, at) = (open - 1, at + self.close.len());
            } else if self.nests && bytes[at..].starts_with(self.open.as_bytes()) {
                (open, at) = (open + 1, at + self.open.len());
            } else {
                at += 1;
            }
        }
        Ok(at)
    }
}

/// White space, the no-break and zero-width kinds included.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}
