//! OCaml's tokens.

use crate::lang::ocaml::notation::{ADD, AND, APPEND, COMPARE, CONS, MULTIPLY, OR, POWER};
use crate::source::{BlockComment, Grouping, Infix, Kind, Lexicon, Strings};

pub const CHARACTER: Kind = Kind::Special(0);
/// A number with the suffix of a fixed size, such as `1L`.
pub const SIZED_NUMBER: Kind = Kind::Special(1);

/// Any other operator that begins alike. How it binds depends on its first characters alone.
const OTHER_POWER: &str = "**…";
const OTHER_PRODUCT: &str = "*…";
const OTHER_SUM: &str = "+…";
const OTHER_APPEND: &str = "@…";
const OTHER_COMPARISON: &str = "=…";
pub const OTHER_PREFIX: &str = "!…";

#[rustfmt::skip]
const SYMBOLS: &[&str] = &[
    ";;", ";", ",", "(", ")", "[", "]", "{", "}", "|", "->", "<-", "::", ":=", ":", ".", "..", "||", "&&", "&", "=",
    "<>", "<", "<=", ">", ">=", "!=", "+", "+.", "-", "-.", "*", "/", "!", "[|", "|]", "[<", "[>", "[@", "[%", ":>",
    "`", "#", "~", "?",
];

const COMMENT: BlockComment = BlockComment { open: "(*", close: "*)", nests: true };

#[rustfmt::skip]
pub static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "_", "and", "as", "assert", "asr", "begin", "class", "constraint", "do", "done", "downto", "else", "end",
        "exception", "external", "false", "for", "fun", "function", "functor", "if", "in", "include", "inherit",
        "initializer", "land", "lazy", "let", "lor", "lsl", "lsr", "lxor", "match", "method", "mod", "module",
        "mutable", "new", "nonrec", "object", "of", "open", "or", "private", "rec", "sig", "struct", "then", "to",
        "true", "try", "type", "val", "virtual", "when", "while", "with",
    ],
    symbols: SYMBOLS,
    line_comment: None,
    // These two read only what `special` does not: curled quotes, and what is never closed.
    block_comment: Some(COMMENT),
    strings: Some(Strings { escapes: &[], single_quotes: false, multiline: true }),
    primes: true,
    special,
};

/// For types by themselves: in the library, in `--assume` and in `--unify`.
pub static TYPE_LEXICON: Lexicon = Lexicon {
    keywords: &[],
    symbols: &[";", ",", "(", ")", "[", "]", "->", ":", "=", "~", "*", ".", "∀"],
    line_comment: None,
    block_comment: Some(COMMENT),
    strings: None,
    primes: true,
    special: |_| None,
};

/// All infix operators but `:=`, which binds less tightly than the comma.
pub fn infix(symbol: &str) -> Option<Infix<u8>> {
    let (level, grouping) = match symbol {
        "||" | "or" => (OR, Grouping::Right),
        "&&" | "&" => (AND, Grouping::Right),
        "=" | "<>" | "<" | "<=" | ">" | ">=" | "!=" | OTHER_COMPARISON => (COMPARE, Grouping::Left),
        OTHER_APPEND => (APPEND, Grouping::Right),
        "::" => (CONS, Grouping::Right),
        "+" | "+." | "-" | "-." | OTHER_SUM => (ADD, Grouping::Left),
        "*" | "/" | "mod" | "land" | "lor" | "lxor" | OTHER_PRODUCT => (MULTIPLY, Grouping::Left),
        "lsl" | "lsr" | "asr" | OTHER_POWER => (POWER, Grouping::Right),
        _ => return None,
    };
    Some(Infix { level, grouping, operator: level })
}

fn special(rest: &str) -> Option<(Kind, usize)> {
    match rest.chars().next()? {
        '0'..='9' => number(rest),
        'A'..='Z' => qualified(rest),
        '"' => Some((Kind::String, string(rest)?)),
        '{' => Some((Kind::String, quoted(rest)?)),
        '\'' | '‘' | '’' => Some((CHARACTER, character(rest)?)),
        '(' if rest.starts_with("(*") => Some((Kind::Comment, comment(rest)?)),
        _ => operator(rest),
    }
}

fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn word(text: &str) -> usize {
    length_while(text, |c| c.is_alphanumeric() || matches!(c, '_' | '\''))
}

/// An operator takes all the signs that follow it.
fn operator(rest: &str) -> Option<(Kind, usize)> {
    let class = match rest.chars().next()? {
        '*' if rest.starts_with("**") => OTHER_POWER,
        '*' | '/' | '%' => OTHER_PRODUCT,
        '+' | '-' => OTHER_SUM,
        '@' | '^' => OTHER_APPEND,
        '=' | '<' | '>' | '|' | '&' | '$' => OTHER_COMPARISON,
        '!' | '~' | '?' => OTHER_PREFIX,
        _ => return None,
    };
    let length = length_while(rest, |c| "!$%&*+-./:<=>?@^|~".contains(c));
    (!SYMBOLS.contains(&&rest[..length])).then_some((Kind::Fixed(class), length))
}

/// `List.map` is one name, of the kind of its last part.
fn qualified(rest: &str) -> Option<(Kind, usize)> {
    let (mut last, mut end) = (0, word(rest));
    while rest[last..].starts_with(char::is_uppercase)
        && rest[end..].strip_prefix('.').is_some_and(|next| next.starts_with(|c: char| c.is_alphabetic() || c == '_'))
    {
        last = end + 1;
        end = last + word(&rest[last..]);
    }
    (last > 0).then(|| (if rest[last..].starts_with(char::is_uppercase) { Kind::Upper } else { Kind::Lower }, end))
}

fn number(rest: &str) -> Option<(Kind, usize)> {
    let radix = radix(rest);
    let digits = |from: usize, radix: u32| from + length_while(&rest[from..], |c| c.is_digit(radix) || c == '_');
    let whole = digits(if radix == 10 { 0 } else { 2 }, radix);
    let mut end = if rest[whole..].starts_with('.') { digits(whole + 1, radix) } else { whole };
    if rest[end..].starts_with(if radix == 16 { ['p', 'P'] } else { ['e', 'E'] }) {
        let first = end + 1 + usize::from(rest[end + 1..].starts_with(['+', '-']));
        end = if digits(first, 10) > first { digits(first, 10) } else { end };
    }
    match &rest[end..end + word(&rest[end..])] {
        "" => Some((if end == whole { Kind::Integer } else { Kind::Float }, end)),
        "l" | "L" | "n" => Some((SIZED_NUMBER, end + 1)),
        _ => None,
    }
}

pub fn radix(number: &str) -> u32 {
    match number.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => 10,
    }
}

/// OCaml only warns of an escape that it does not know, so any will do.
fn string(rest: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match rest.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// `{|text|}`, or `{name|text|name}`.
fn quoted(rest: &str) -> Option<usize> {
    let bar = 1 + length_while(&rest[1..], |c| c.is_ascii_lowercase() || c == '_');
    let (text, closer) = (rest[bar..].strip_prefix('|')?, format!("|{}}}", &rest[1..bar]));
    Some(bar + 1 + text.find(&closer)? + closer.len())
}

fn character(rest: &str) -> Option<usize> {
    const QUOTES: [char; 3] = ['\'', '‘', '’'];
    let inside = rest.strip_prefix(QUOTES)?;
    let length = match inside.as_bytes() {
        [b'\\', b'o', b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', ..] => 5,
        [b'\\', b'x', a, b, ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit() => 4,
        [b'\\', b'0'..=b'2', b'0'..=b'9', b'0'..=b'9', ..] => 4,
        [b'\\', b'\\' | b'\'' | b'"' | b'n' | b't' | b'b' | b'r' | b' ', ..] => 2,
        [plain, ..] if plain.is_ascii() && !matches!(plain, b'\\' | b'\'') => 1,
        _ => return None,
    };
    Some(rest.len() - inside[length..].strip_prefix(QUOTES)?.len())
}

/// A string or a character in a comment is read as one, so `(* "*)" *)` is one comment.
fn comment(rest: &str) -> Option<usize> {
    let (mut at, mut open, mut has_strings) = (2, 1, true);
    while open > 0 {
        let here = &rest[at..];
        let first = here.chars().next()?;
        at += if here.starts_with("*)") || here.starts_with("(*") {
            open += if first == '(' { 1 } else { -1 };
            2
        } else if first == '"' && has_strings {
            let length = string(here);
            has_strings = length.is_some();
            length.unwrap_or(1)
        } else {
            character(here).unwrap_or(first.len_utf8())
        };
    }
    Some(at)
}
