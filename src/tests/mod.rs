//! Tests that need the inside of a recording. Those that a user could run are in `tests/`.

mod audit;
mod books;
mod parsers;
mod why;

pub use self::books::examples;
use crate::derivation::Recording;
use crate::lang::{Language, Registry, Task};
use crate::source::Source;

pub fn record(language: &str, task: Task, program: &str) -> Recording {
    Registry::standard().named(language).unwrap().record(Source::new("test", program), task, &[]).unwrap()
}

/// Those whose checker is written in Rust.
pub fn languages() -> Vec<Language> {
    Registry::standard().built_in().cloned().collect()
}
