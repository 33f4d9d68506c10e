//! From the bytes of a file, however it was saved, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8, UTF-16 (with or without a byte-order mark) or Windows-1252.
/// The error says why the bytes are not text.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is saved as UTF-32; save it as UTF-8".to_owned());
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    match text {
        Some(text) if !text.contains('\0') => Ok(normalize(&text)),
        None if mark > 0 => Err(format!("it starts as {} but is not valid {0}", encoding.name())),
        _ => Err("it is a binary file, not text".to_owned()),
    }
}

/// Program text is mostly ASCII, so UTF-16 shows as zeros in every other byte.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
    let mostly_zero = |first: usize| bytes.len().is_multiple_of(2) && zeros(first) * 4 > bytes.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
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
            assert_eq!(decode(&bytes).unwrap(), "\"café\" ^\n\"€\"", "{bytes:?}");
        }
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert!(decode(b"\x7fELF\x02\x01\x01\0\0").unwrap_err().contains("binary"));
        assert!(decode(b"\x02\0>\0\x01\0@\0\x10\xDC").unwrap_err().contains("binary"));
        assert!(decode(b"\xEF\xBB\xBFcaf\xE9").unwrap_err().contains("not valid UTF-8"));
    }
}
