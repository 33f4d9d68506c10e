//! The paths of a course's files, which start from its top and have `/` between folders.

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

pub fn is_lesson(extension: &str) -> bool {
    ["md", "markdown", "qmd"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The path without its extension, if it is that of a lesson.
pub fn lesson_stem(path: &str) -> Option<&str> {
    path.rsplit_once('.').filter(|(_, extension)| is_lesson(extension)).map(|(stem, _)| stem)
}

/// Equal for two paths that are one file on macOS or Windows.
pub fn folded(path: &str) -> String {
    path.to_lowercase().nfc().collect()
}

/// Whether someone who typed `typed` may have meant `meant`.
pub fn is_slip(typed: &str, meant: &str) -> bool {
    let slips = if typed.len() > 7 { 2 } else { usize::from(typed.len() > 3) };
    typed.len() < 200 && typed.len().abs_diff(meant.len()) <= slips && strsim::osa_distance(typed, meant) <= slips
}

/// The scheme of a link that leads out of the course, in lower case. That of `//host/path` is empty.
pub fn scheme(address: &str) -> Option<String> {
    let scheme = address.split_once(':').map(|(scheme, _)| scheme).filter(|scheme| !scheme.contains(['/', '#', '?']));
    scheme.or(address.starts_with("//").then_some("")).map(|scheme| scheme.trim().to_ascii_lowercase())
}

/// The file that a link names, and its query and anchor as they are written.
pub fn split_address(address: &str) -> (String, &str) {
    let (file, rest) = address.split_at(address.find(['#', '?']).unwrap_or(address.len()));
    (percent_decode_str(file).decode_utf8_lossy().into_owned(), rest)
}

/// The path from the top of the course for `relative`, as written in the file `from`.
/// Nothing if it leads out of the course.
pub fn resolve(from: &str, relative: &str) -> Option<String> {
    let mut parts: Vec<&str> = if relative.starts_with('/') { vec![""] } else { from.split('/').collect() };
    parts.pop();
    for part in relative.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => {
                parts.pop()?;
            }
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// Sorts `2-b.md` before `10-a.md`.
pub fn natural_order(path: &str) -> Vec<(usize, String)> {
    let runs = path.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        let text = String::from_utf8_lossy(run).to_lowercase();
        let digits = text.trim_start_matches('0');
        if run[0].is_ascii_digit() { (digits.len(), digits.to_owned()) } else { (usize::MAX, text) }
    };
    runs.map(key).collect()
}
