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
mod publish;
mod search;
mod starter;

use std::path::Path;

use self::course::Course;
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
pub fn build(folder: Option<&Path>, output: &Path, progress: Progress<'_>) -> Result<usize, Fault> {
    let course = folder.map_or_else(|| Ok(Course::bundled()), Course::read)?;
    let files = pages::make(&course, progress)?;
    publish::publish(&files, output)?;
    Ok(files.keys().filter(|path| path.ends_with(".html")).count())
}
