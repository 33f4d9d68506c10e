//! A Markdown lesson as lecture notes in LaTeX, with the same blocks filled in as on the site.

mod files;
mod markdown;
mod mathematics;
mod table;
mod words;
mod writer;

use std::path::Path;

use self::files::Files;
use self::writer::Writer;
use crate::render::latex::{self, Options};
use crate::site::Fault;

/// The notes for the lesson at `path`. Pictures are named as seen from `compiled_in`.
pub fn notes(path: &Path, compiled_in: &Path, options: &Options) -> Result<String, Fault> {
    let lesson = files::read(path)?;
    let files = Files::new(path, compiled_in);
    let body = Writer::new(&lesson, &files, options).lesson()?;
    Ok(latex::file(&body, options))
}
