//! The site generator: a folder of lessons and programs becomes a folder of pages.
//!
//! All pages are made in memory first, so an error in the course leaves the previous site as it was.

mod anchors;
mod books;
mod derive;
mod embed;
mod example;
mod gallery;
mod groups;
mod invitation;
mod lesson;
mod links;
mod markup;
mod pages;
mod paths;
mod playground;
mod prose;
mod publish;
mod search;
mod starter;

use std::path::Path;

pub use self::books::alone as book_page;
use self::pages::Progress;
pub use self::paths::{Files, address};
pub use self::playground::Engine;
pub use self::publish::publish;
pub use self::starter::init;
use crate::lesson::{Audience, Course, Edition, Findings, Stamps};

pub struct Site {
    pub files: Files,
    /// A sentence for each kind of file that is not published.
    pub left_out: Vec<String>,
}

/// The site for the course in `folder`, or else for the bundled one, unless an error is added to the `findings`.
/// With an `engine` the site has a playground.
pub fn make(
    folder: Option<&Path>,
    audience: Audience,
    engine: Option<&Engine>,
    progress: Progress<'_>,
    findings: &mut Findings,
) -> Option<Site> {
    let course = findings.keep(folder.map_or_else(|| Ok(Course::bundled()), Course::read))?;
    let edition = Edition::new(course, audience, findings)?;
    let files = pages::make(&edition, engine, progress, findings);
    edition.report_guesses(findings);
    let mut left_out = edition.what_is_left_out();
    left_out.extend(derive::without_engine(&edition).filter(|_| engine.is_none()));
    findings.errors.is_empty().then_some(Site { files, left_out })
}

pub fn pages_in(files: &Files) -> usize {
    files.keys().filter(|path| path.ends_with(".html")).count()
}

/// Differs from an earlier result if the course in `folder` has changed since.
pub fn stamps(folder: &Path) -> Result<Stamps, String> {
    Ok(Course::read(folder)?.stamps())
}
