//! The site generator: a folder of lessons and programs becomes a folder of pages.
//!
//! All pages are made in memory first, so a fault in the course leaves the previous site as it was.

pub mod block;
mod course;
mod embed;
mod example;
mod lesson;
mod links;
pub mod math;
mod pages;
mod paths;
mod playground;
mod publish;
mod search;
mod starter;

use std::path::Path;

use self::course::Course;
pub use self::course::Stamps;
pub use self::pages::Files;
pub use self::playground::Engine;
pub use self::starter::init;
use crate::source::Verdict;

/// Told, from any thread, how many examples are done and how many there are.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// Why a site was not built.
pub struct Fault {
    pub message: String,
    /// If an example is at fault, how it ended.
    pub verdict: Option<Verdict>,
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self { message, verdict: None }
    }
}

impl Fault {
    /// Puts the place of the fault before its message.
    fn at(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

/// Builds the course in `folder`, or else the bundled one, and returns the number of pages.
/// With an `engine` the site has a playground.
pub fn build(
    folder: Option<&Path>,
    engine: Option<&Engine>,
    output: &Path,
    progress: Progress<'_>,
) -> Result<usize, Fault> {
    let files = make(folder, engine, progress)?;
    publish::publish(&files, output)?;
    Ok(pages_in(&files))
}

/// As [`build`], but in memory.
pub fn make(folder: Option<&Path>, engine: Option<&Engine>, progress: Progress<'_>) -> Result<Files, Fault> {
    pages::make(&folder.map_or_else(|| Ok(Course::bundled()), Course::read)?, engine, progress)
}

pub fn pages_in(files: &Files) -> usize {
    files.keys().filter(|path| path.ends_with(".html")).count()
}

/// Differs from an earlier result if the course in `folder` has changed since.
pub fn stamps(folder: &Path) -> Result<Stamps, String> {
    Ok(Course::read(folder)?.stamps())
}
