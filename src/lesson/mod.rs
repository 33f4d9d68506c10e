//! What a course and its Markdown lessons mean, whether they become a site or lecture notes in LaTeX.
//!
//! A lesson is a [`Document`]: its `markdown` as a tree of `element`s, with its `math` converted. An [`Edition`] is the
//! lessons and programs of a [`Course`] that are published, with its rule `books`.

mod block;
mod books;
mod course;
mod derive;
mod document;
mod edition;
mod element;
mod findings;
mod foreign;
mod highlight;
mod left_out;
mod markdown;
mod math;
pub mod paths;
mod settings;

pub use self::block::{Block, Example, program};
pub use self::books::{Shelf, book_name, is_book, read_book};
pub use self::course::{Course, MANIFEST, Stamps};
pub use self::derive::Derive;
pub use self::document::{Document, Setup};
pub use self::edition::{Audience, Edition, RULES};
pub use self::element::{Element, Form, Heading, Kind, Link, Picture, descendants};
pub use self::findings::{Finding, Findings, Reporter, messages};
pub use self::left_out::Reason;
pub use self::markdown::{DEEPEST, Length, Punctuation, tone_name};
pub use self::math::{DISPLAYS, Formula, mathml, tokens};
pub use self::paths::is_lesson;
pub use self::settings::{SETTINGS, Settings};
