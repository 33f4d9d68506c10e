//! Running text, with places to break a word that might be wider than its line.

use crate::render::latex::{Font, text};

/// No ordinary word is wider than this, in hundredths of a point.
pub const WIDEST_WORD: u32 = 11_000;

/// `plain` in `font`. A word wider than `widest` may break after punctuation, and wherever it must.
pub fn breakable(plain: &str, font: Font, widest: u32) -> String {
    let (mut latex, mut start) = (String::new(), 0);
    let mut offset = 0;
    for word in plain.split_inclusive(' ') {
        if text(word.trim_end(), font).width > widest {
            let mut used = 0;
            for (index, c) in word.trim_end().char_indices() {
                let width = text(c.encode_utf8(&mut [0; 4]), font).width;
                let after_sign = word[..index].ends_with(['/', '.', '_', ',', '&', '=', '?']) && c.is_alphanumeric();
                if index > 0 && (after_sign || used + width > widest / 2) {
                    latex.extend([&text(&plain[start..offset + index], font).latex, "\\wtBreak{}"]);
                    (start, used) = (offset + index, 0);
                }
                used += width;
            }
        }
        offset += word.len();
    }
    latex + &text(&plain[start..], font).latex
}
