//! Sail's tokens.

use crate::source::{BlockComment, Kind, Lexicon, Strings};

/// An operator that is not among the symbols, such as `<_s`.
pub const OPERATOR: Kind = Kind::Special(0);
/// `$name` and the rest of its line.
pub const DIRECTIVE: Kind = Kind::Special(1);
/// `$[name …]`.
pub const ATTRIBUTE: Kind = Kind::Special(2);

/// The symbols that are operators like any other.
pub const OPERATORS: &[&str] = &["+", "-", "*", "/", "%", "^", "&", "|", "@", "::", "==", "!=", "<", "<=", ">", ">="];

#[rustfmt::skip]
pub static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "_", "and", "as", "assert", "bitfield", "bitone", "bitzero", "by", "cast", "catch", "clause", "constant",
        "constraint", "dec", "default", "do", "effect", "else", "end", "enum", "exit", "false", "forall", "foreach",
        "function", "if", "impl", "impure", "in", "inc", "infix", "infixl", "infixr", "instantiation", "let", "mapping",
        "match", "monadic", "mutual", "newtype", "operator", "outcome", "overload", "private", "pure", "ref", "register",
        "repeat", "return", "scattered", "sizeof", "struct", "termination_measure", "then", "throw", "true", "try",
        "type", "undefined", "union", "until", "val", "var", "while", "with",
    ],
    symbols: &[
        "(", ")", "[", "]", "{", "}", "[|", "|]", "{|", "|}", ",", ";", ":", ".", "..", "=", "=>", "->", "<->", "~",
        "+", "-", "*", "/", "%", "^", "&", "|", "@", "::", "==", "!=", "<", "<=", ">", ">=",
    ],
    line_comment: Some("//"),
    block_comment: Some(BlockComment { open: "/*", close: "*/", nests: true }),
    strings: Some(Strings {
        multiline: true,
        single_quotes: false,
        escapes: &[
            ('n', '\n'), ('t', '\t'), ('r', '\r'), ('b', '\x08'), ('\\', '\\'), ('"', '"'), ('\'', '\''), ('\n', ' '),
        ],
    }),
    primes: true,
    special,
};

fn special(text: &str) -> Option<(Kind, usize)> {
    match text.as_bytes() {
        [b'$', b'[', ..] => Some((ATTRIBUTE, attribute(text)?)),
        [b'$', letter, ..] if letter.is_ascii_alphabetic() => Some((DIRECTIVE, text.find('\n').unwrap_or(text.len()))),
        [b'0', b'x' | b'b', ..] => Some((Kind::Integer, word(text))),
        // The dot after `'n >= 0` ends a constraint.
        [b'0'..=b'9', ..] => {
            let digits = text.bytes().take_while(u8::is_ascii_digit).count();
            let fraction = text[digits..].strip_prefix('.')?;
            (!fraction.starts_with(|c: char| c.is_ascii_digit())).then_some((Kind::Integer, digits))
        }
        [b'\'', b'_' | b'a'..=b'z' | b'A'..=b'Z', ..] => Some((Kind::TypeVariable, word(text))),
        [b'_' | b'a'..=b'z' | b'A'..=b'Z', ..] => {
            Some((Kind::Lower, word(text))).filter(|&(_, length)| text[..length].contains(['#', '?']))
        }
        [b'|', b']' | b'}', ..] => None,
        _ => operator(text),
    }
}

fn word(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && !"_'#?".contains(c)).unwrap_or(text.len())
}

fn operator(text: &str) -> Option<(Kind, usize)> {
    let is_comment = |rest: &str| rest.starts_with("//") || rest.starts_with("/*");
    let end = text.char_indices().find(|&(at, c)| !"!%&*+-./:<=>@^|".contains(c) || is_comment(&text[at..]));
    let (symbols, rest) = text.split_at(end.map_or(text.len(), |(at, _)| at));
    let has_suffix = rest.strip_prefix('_').is_some_and(|name| name.starts_with(char::is_alphabetic));
    if symbols.is_empty() {
        None
    } else if has_suffix && ![".", "..", ":", "::", "=", "=>", "->"].contains(&symbols) {
        Some((OPERATOR, symbols.len() + word(rest)))
    } else {
        Some((
            LEXICON.symbols.iter().find(|&&known| known == symbols).map_or(OPERATOR, |known| Kind::Fixed(known)),
            symbols.len(),
        ))
    }
}

/// The length of an attribute, up to the bracket that closes it. A bracket in a string does not count.
fn attribute(text: &str) -> Option<usize> {
    let (mut depth, mut in_string, mut is_escaped) = (0, false, false);
    let close = text.bytes().position(|byte| {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = in_string && byte == b'\\' && !is_escaped;
        depth += i32::from(!in_string) * (i32::from(byte == b'[') - i32::from(byte == b']'));
        byte == b']' && depth == 0
    });
    close.map(|at| at + 1)
}
