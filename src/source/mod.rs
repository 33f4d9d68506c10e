//! Program text and what every parser needs: positions, tokens, diagnostics and limits.

mod cursor;
mod decode;
mod diagnostic;
mod lexer;
pub mod limits;
mod operators;
mod snippet;
mod strings;
mod terminal;
mod text;

pub use cursor::{Cursor, Parse};
pub use decode::{Decoded, decode};
pub use diagnostic::{Cause, Checked, Diagnostic, Link, Verdict};
pub use lexer::{BlockComment, Kind, Lexicon, Token};
pub use limits::{Limit, deep};
pub use operators::{Grouping, Infix, parse_operators};
pub use snippet::{list_chain, underline, underline_diagnostic};
pub use strings::{Strings, quote};
pub use terminal::{columns, is_hidden, visible};
pub use text::{Position, ReadFile, Source, Span, Unreadable};
