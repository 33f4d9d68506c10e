//! Text as a terminal shows it.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// Whether `c` would steer a terminal or reorder a line. Line breaks and tabs do not count.
pub fn is_hidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0b'..='\x1f' | '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with a picture in place of each character that [`is_hidden`].
pub fn visible(text: &str) -> Cow<'_, str> {
    // Line breaks, tabs and some punctuation start with the same bytes, and get the closer look.
    let may_start_hidden = |byte: u8, next: u8| {
        (byte < b' ') | (byte == 0x7f) | (byte == 0xc2) | ((byte == 0xe2) & matches!(next, 0x80 | 0x81))
    };
    if !any_pair(text, may_start_hidden) {
        return Cow::Borrowed(text);
    }
    let picture = |c: char| match c {
        _ if !is_hidden(c) => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{fffd}'),
        _ => '\u{fffd}',
    };
    if text.contains(is_hidden) { text.chars().map(picture).collect() } else { Cow::Borrowed(text) }
}

/// The width of `text`. Formulas and trees are mostly made of characters that need no look at Unicode's tables.
#[inline]
pub fn columns(text: &str) -> usize {
    // The quick ones are ASCII, Greek, subscripts, arrows, mathematical signs and the strokes of boxes.
    let (mut characters, mut is_quick, mut last) = (0, true, 0);
    for byte in text.bytes() {
        let kind = BYTES[usize::from(byte)];
        characters += usize::from(kind & STARTS_CHARACTER);
        is_quick &= kind & if last == 0xe2 { ENDS_QUICK_START } else { IS_QUICK } != 0;
        last = byte;
    }
    if is_quick { characters } else { text.width() }
}

const STARTS_CHARACTER: u8 = 1;
/// It can be part of a character that takes one column.
const IS_QUICK: u8 = 2;
/// After 0xe2, it selects a block of such characters.
const ENDS_QUICK_START: u8 = 4;

/// What each byte of UTF-8 is to [`columns`].
static BYTES: [u8; 256] = {
    let (mut kinds, mut byte) = ([0; 256], 0);
    while byte < kinds.len() {
        kinds[byte] = match byte as u8 {
            b' '..=b'~' | 0xce | 0xcf | 0xe2 => STARTS_CHARACTER | IS_QUICK,
            0x82 | 0x86..=0x8b | 0x94 | 0x95 => IS_QUICK | ENDS_QUICK_START,
            0x80..=0xbf => IS_QUICK,
            _ => STARTS_CHARACTER,
        };
        byte += 1;
    }
    kinds
};

/// Whether some byte of `text` passes a `test`, which also gets the next byte. If the test has no branches, the
/// processor takes many bytes at once.
fn any_pair(text: &str, test: impl Fn(u8, u8) -> bool) -> bool {
    let bytes = text.as_bytes();
    let Some((&last, others)) = bytes.split_last() else { return false };
    others.iter().zip(&bytes[1..]).fold(test(last, 0), |any, (&byte, &next)| any | test(byte, next))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_pictures() {
        assert_eq!(visible("a\x1b[2J\u{9b}\u{202e}\n"), "a␛[2J\u{fffd}\u{fffd}\n");
    }

    #[test]
    fn the_quick_look_misses_no_hidden_character() {
        for c in '\0'..'\u{3100}' {
            let text = format!("{}{c}", "α".repeat(127));
            assert_eq!(visible(&text) != text, is_hidden(c), "{c:?}");
        }
    }

    #[test]
    fn the_quick_width_is_the_width_in_unicode() {
        for text in (' '..'\u{3100}').map(|c| format!("a{c}{c}")) {
            assert_eq!(columns(&text), text.width(), "{text}");
        }
    }
}
