//! The site generator: a folder of lessons and programs becomes a folder of pages.
//!
//! All pages are made in memory first, so a fault in the course leaves the previous site as it was.

mod course;
mod element;
mod embed;
mod example;
mod gallery;
mod lesson;
mod links;
mod pages;
mod paths;
mod playground;
mod prose;
mod publish;
mod search;
mod settings;
mod starter;

use std::collections::BTreeMap;
use std::path::Path;

use self::course::Course;
pub use self::course::Stamps;
pub use self::playground::Engine;
pub use self::starter::init;
use crate::lesson::Fault;

/// The files of a site, by path.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Told, from any thread, how many examples are done and how many there are.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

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
