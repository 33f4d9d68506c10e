//! String literals: reading their escapes, and writing them back.

use super::{Checked, Diagnostic, Span};

/// How a language writes strings.
pub struct Strings {
    /// The letter after a backslash, and the character it stands for. `\ddd` is always decimal.
    /// If there are none, a backslash is an ordinary character.
    pub escapes: &'static [(char, char)],
    /// Whether `'` can stand for `"`.
    pub single_quotes: bool,
    /// Whether a string can hold a line break as it is.
    pub multiline: bool,
}

impl Strings {
    /// The quotes that can end a string opened by `open`, if `open` starts one.
    /// Word processors curl both quotes, and not always the right way round.
    pub(super) fn closers(&self, open: char) -> Option<&'static [char]> {
        match open {
            '"' => Some(&['"']),
            '“' | '”' | '„' => Some(&['”', '“', '"']),
            '\'' if self.single_quotes => Some(&['\'']),
            '‘' | '’' if self.single_quotes => Some(&['’', '‘', '\'']),
            _ => None,
        }
    }

    /// Reads the literal that starts at `start`: its value, and the offset after it.
    pub(super) fn read(&self, text: &str, start: usize) -> Checked<(String, usize)> {
        let mut characters = text[start..].char_indices().map(|(at, c)| (start + at, c));
        let open = characters.next().map_or('"', |(_, c)| c);
        let closers = self.closers(open).unwrap_or_default();
        let mut value = String::new();
        while let Some((at, c)) = characters.next() {
            if closers.contains(&c) {
                return Ok((value, at + c.len_utf8()));
            } else if c == '\n' && !self.multiline {
                break;
            } else if c != '\\' || self.escapes.is_empty() {
                value.push(c);
            } else if at + 1 < text.len() {
                let (meant, length) = self.escape(text, at)?;
                value.push(meant);
                characters.nth(length - 1);
            }
        }
        let quote = Span::new(start, start + open.len_utf8());
        Err(Diagnostic::syntax_error(quote, "this string is never closed").label("it starts here"))
    }

    /// The character that the escape at `backslash` stands for, and how many follow the backslash.
    fn escape(&self, text: &str, backslash: usize) -> Checked<(char, usize)> {
        let rest = &text[backslash + 1..];
        let letter = rest.chars().next().unwrap_or(' ');
        if let Some(&(_, meant)) = self.escapes.iter().find(|(known, _)| *known == letter) {
            return Ok((meant, 1));
        }
        let digits = rest.get(..3).filter(|digits| digits.bytes().all(|b| b.is_ascii_digit()));
        if let Some(code) = digits.and_then(|digits| digits.parse::<u8>().ok()) {
            return Ok((char::from(code), 3));
        }
        let end = backslash + 1 + digits.map_or(letter.len_utf8(), str::len);
        let known: String = self.escapes.iter().map(|(letter, _)| format!("`\\{letter}`, ")).collect();
        let message = format!("`{}` is not an escape", text[backslash..end].trim_end());
        Err(Diagnostic::syntax_error(Span::new(backslash, end), message)
            .note(format!("the escapes are {known}and `\\000` to `\\255`")))
    }
}

/// `value` as a literal, with every control character escaped.
pub fn quote(value: &str) -> String {
    let mut literal = String::from('"');
    for c in value.chars() {
        match c {
            '"' => literal.push_str("\\\""),
            '\\' => literal.push_str("\\\\"),
            '\n' => literal.push_str("\\n"),
            '\t' => literal.push_str("\\t"),
            '\r' => literal.push_str("\\r"),
            '\x08' => literal.push_str("\\b"),
            _ if c.is_control() => literal.push_str(&format!("\\{:03}", c as u32)),
            _ => literal.push(c),
        }
    }
    literal + "\""
}
