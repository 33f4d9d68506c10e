//! Text as a terminal shows it.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// Whether `c` would steer a terminal or reorder a line. Line breaks and tabs do not count.
pub fn is_hidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0b'..='\x1f' | '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with a picture in place of each character that [`is_hidden`].
pub fn visible(text: &str) -> Cow<'_, str> {
    let may_start_hidden = |byte: u8, next: u8| {
        (byte < b' ') | (byte == 0x7f) | (byte == 0xc2) | ((byte == 0xe2) & matches!(next, 0x80 | 0x81))
    };
    if count_pairs(text, may_start_hidden) == 0 {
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
    // By their bytes in UTF-8: ASCII, Greek, subscripts, arrows, mathematical signs and the strokes of boxes.
    let may_start_other = |byte: u8, next: u8| {
        let is_sign = (byte == 0xe2) & ((next == 0x82) | matches!(next, 0x86..=0x8b) | matches!(next, 0x94 | 0x95));
        !(matches!(byte, b' '..=b'~') | matches!(byte, 0x80..=0xbf) | matches!(byte, 0xce | 0xcf) | is_sign)
    };
    match text.as_bytes() {
        [b' '..=b'~'] => 1,
        _ if count_pairs(text, may_start_other) == 0 => count_pairs(text, |byte, _| !matches!(byte, 0x80..=0xbf)),
        _ => text.width(),
    }
}

/// How many bytes of `text` pass a `test`, which also gets the next byte. If the test has no branches, the processor
/// takes many bytes at once.
#[inline]
fn count_pairs(text: &str, test: impl Fn(u8, u8) -> bool) -> usize {
    let Some((&last, others)) = text.as_bytes().split_last() else { return 0 };
    let chunks = others.chunks(255).zip(text.as_bytes()[1..].chunks(255));
    let count = |(bytes, next): (&[u8], &[u8])| bytes.iter().zip(next).map(|(&a, &b)| u8::from(test(a, b))).sum::<u8>();
    chunks.map(count).map(usize::from).sum::<usize>() + usize::from(test(last, 0))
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
