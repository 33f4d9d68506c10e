//! A Markdown lesson as lecture notes in LaTeX, with the same blocks filled in as on the site.

mod element;
mod files;
mod markdown;
mod mathematics;
mod stand_ins;
mod table;
mod words;
mod writer;

use std::path::Path;

use self::files::Files;
use self::writer::Writer;
use crate::lesson::{self, Fault};
use crate::render::latex::{self, Options};

/// The notes for the lesson at `path`. If they are to go to a file, pictures are named as seen from that `output`.
pub fn notes(path: &Path, output: Option<&Path>, options: &Options) -> Result<String, Fault> {
    let lesson = lesson::source(&path.display().to_string(), &files::read(path)?);
    let files = Files::new(path, output);
    let body = Writer::new(&lesson, &files, options).lesson()?;
    Ok(latex::file(&body, options))
}
