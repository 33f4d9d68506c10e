//! Text as a terminal shows it.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// Whether `c` would steer a terminal or reorder a line. Line breaks and tabs do not count.
pub fn is_hidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0b'..='\x1f' | '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with a picture in place of each character that [`is_hidden`].
pub fn visible(text: &str) -> Cow<'_, str> {
    let picture = |c: char| match c {
        _ if !is_hidden(c) => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{fffd}'),
        _ => '\u{fffd}',
    };
    if text.contains(is_hidden) { text.chars().map(picture).collect() } else { Cow::Borrowed(text) }
}

/// The width of `text`. Formulas and trees are mostly made of characters that need no look at Unicode's tables.
pub fn columns(text: &str) -> usize {
    let is_narrow = |c: char| matches!(c, ' '..='~' | 'Α'..='ω' | '₀'..='₉' | '←'..='⋿' | '─'..='╿' | '…');
    text.chars().try_fold(0, |width, c| is_narrow(c).then_some(width + 1)).unwrap_or_else(|| text.width())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_pictures() {
        assert_eq!(visible("a\x1b[2J\u{9b}\u{202e}\n"), "a␛[2J\u{fffd}\u{fffd}\n");
    }

    #[test]
    fn the_quick_width_is_the_width_in_unicode() {
        for text in (' '..'\u{3100}').map(|c| format!("a{c}{c}")) {
            assert_eq!(columns(&text), text.width(), "{text}");
        }
    }
}
