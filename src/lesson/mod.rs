//! What a course and its Markdown lessons mean, whether they become a site or lecture notes in LaTeX.
//!
//! A lesson loses its `front` matter and its `comments`. What the parser would mangle is `lift`ed out, `parse` makes
//! a `tree` of the rest, its `math` is converted, and `polish` finishes it. An `edition` is the lessons and programs
//! of a `course` that are published.

mod attributes;
mod block;
mod comments;
mod course;
mod div;
mod document;
mod edition;
mod fault;
mod fence;
mod foreign;
mod front;
mod html;
mod lift;
mod macros;
mod math;
mod node;
mod parse;
mod passage;
pub mod paths;
mod polish;
mod settings;
mod supplement;
mod tree;

pub use self::attributes::Length;
pub use self::block::{Block, Example, program};
pub use self::course::{Course, MANIFEST, Stamps};
pub use self::div::tone_name;
pub use self::document::Document;
pub use self::edition::{Audience, Edition, Reason};
pub use self::fault::{Fault, Findings, Reporter, messages};
pub use self::macros::tokens;
pub use self::math::{DISPLAYS, Formula, mathml};
pub use self::node::{Form, Heading, Kind, Link, Node, Picture, descendants};
pub use self::parse::Punctuation;
pub use self::paths::is_lesson;
pub use self::settings::{SETTINGS, Settings};
pub use self::tree::DEEPEST;
