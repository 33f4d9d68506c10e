//! What a Markdown lesson means, whether it becomes a page of a site or lecture notes in LaTeX.

mod block;
mod fault;
mod math;

use pulldown_cmark::Options;

pub use self::block::{Block, Embedded, is_figure};
pub use self::fault::Fault;
pub use self::math::mathml;
use crate::source::Source;

/// What a lesson may use besides CommonMark.
pub const MARKDOWN: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_MATH);

pub fn is_lesson(extension: &str) -> bool {
    ["md", "markdown"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// To Markdown a no-break space is a letter, so one after a `#` or a fence would unmake the heading or the block.
/// Among the marks at either end of a line it is read as a space; between words it stays.
pub fn source(name: &str, text: &str) -> Source {
    let is_mark = |c: char| c.is_whitespace() || c.is_ascii_digit() || "#>-*+.)|:".contains(c);
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let (marks, rest) = line.split_at(line.find(|c| !is_mark(c)).unwrap_or(line.len()));
        let (words, end) = rest.split_at(rest.trim_end().len());
        plain.extend([&marks.replace('\u{a0}', " "), words, &end.replace('\u{a0}', " ")]);
    }
    Source::new(name, &plain)
}

/// The scheme of a link that leads out of the course, in lower case. That of `//host/path` is empty.
pub fn scheme(address: &str) -> Option<String> {
    let scheme = address.split_once(':').map(|(scheme, _)| scheme).filter(|scheme| !scheme.contains(['/', '#', '?']));
    scheme.or(address.starts_with("//").then_some("")).map(|scheme| scheme.trim().to_ascii_lowercase())
}
