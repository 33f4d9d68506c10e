//! Comments, and the spaces that word processors and PDF viewers leave behind.

use super::Notation;
use crate::lang::rulebook::parse::comment_length;
use crate::source::{Checked, Diagnostic, Span};

/// `original` with one plain space for each byte of a comment or of an odd space. Line breaks stay.
/// A book that has its own use for `//` or `(*` goes without that kind of comment.
pub fn blanked(original: &str, notation: &dyn Notation) -> Checked<String> {
    let (has_line_comments, has_block_comments) = (!notation.has_sign("//"), !notation.has_sign("(*"));
    let mut text = String::with_capacity(original.len());
    while let Some(c) = original[text.len()..].chars().next() {
        let rest = &original[text.len()..];
        let length = if has_line_comments && rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if has_block_comments && rest.starts_with("(*") {
            comment_length(rest).ok_or_else(|| {
                let opening = Span::new(text.len(), text.len() + 2);
                Diagnostic::syntax_error(opening, "this comment is never closed; end it with `*)`")
            })?
        } else if c.is_whitespace() || has_no_width(c) {
            c.len_utf8()
        } else {
            text.push(c);
            continue;
        };
        text.extend(rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
    Ok(text)
}

pub fn has_no_width(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}
