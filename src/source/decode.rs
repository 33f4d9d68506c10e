//! From the bytes of a file, however it was saved, to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    /// What the bytes left open, and how they were read.
    pub guess: Option<String>,
}

/// Reads UTF-8 and UTF-16, with or without a byte-order mark, and guesses at the older encodings.
/// The error says why the bytes are not text.
pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is saved as UTF-32; save it as UTF-8".to_owned());
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let (text, guess) = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => (text.into_owned(), None),
        None if encoding != UTF_8 && mark > 0 => {
            return Err(format!("it starts as {} but is not valid {0}", encoding.name()));
        }
        None if encoding != UTF_8 => return Err(BINARY.to_owned()),
        None => {
            let (text, guess) =
                if mark > 0 || is_mostly_utf8(bytes) { with_strays(&bytes[mark..]) } else { legacy(bytes) };
            (text, Some(guess))
        }
    };
    if text.contains('\0') { Err(BINARY.to_owned()) } else { Ok(Decoded { text: normalize(&text), guess }) }
}

const BINARY: &str = "it is a binary file, not text";

/// Program text is mostly ASCII, so UTF-16 shows as zeros in every other byte.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
    let mostly_zero = |first: usize| bytes.len().is_multiple_of(2) && zeros(first) * 4 > bytes.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// Bytes of an older encoding make a character of UTF-8 only now and then.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let good = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    good >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// UTF-8 into which something was pasted.
fn with_strays(bytes: &[u8]) -> (String, String) {
    let (mut text, mut first) = (String::new(), None);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        let stray = WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        if let Some(byte) = chunk.invalid().first().filter(|_| first.is_none()) {
            let line = 1 + normalize(&text).matches('\n').count();
            first = Some(format!(
                "the byte 0x{byte:02X} in line {line} is not UTF-8, as the rest is; it is read as `{stray}`"
            ));
        }
        text.push_str(&stray);
    }
    (text, first.unwrap_or_default())
}

fn legacy(bytes: &[u8]) -> (String, String) {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let text = encoding.decode_without_bom_handling(bytes).0.into_owned();
    let sample = text.split_whitespace().find(|word| !word.is_ascii()).unwrap_or_default();
    let guess = format!(
        "this is not UTF-8; it is read as {}, which gives `{}`. If that is wrong, save it as UTF-8",
        encoding.name(),
        String::from_iter(sample.chars().take(20))
    );
    (text, guess)
}

/// Drops a byte-order mark and DOS's end-of-file mark, and ends every line in `\n`.
pub(super) fn normalize(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let text = "\"café\" ^\r\n\"€\"";
        let utf16 = |to: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to).collect::<Vec<_>>();
        let files = [
            text.as_bytes().to_vec(),
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            [b"\xFF\xFE".to_vec(), utf16(u16::to_le_bytes)].concat(),
            [b"\xFE\xFF".to_vec(), utf16(u16::to_be_bytes)].concat(),
            b"\"caf\xE9\" ^\r\"\x80\"".to_vec(),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes).unwrap().text, "\"café\" ^\n\"€\"", "{bytes:?}");
        }
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert!(decode(b"\x7fELF\x02\x01\x01\0\0").unwrap_err().contains("binary"));
        assert!(decode(b"\x02\0>\0\x01\0@\0\x10\xDC").unwrap_err().contains("binary"));
        assert!(decode(b"\xFF\xFEa\0\x10\xDC").unwrap_err().contains("not valid UTF-16LE"));
    }
}
