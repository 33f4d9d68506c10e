//! The files that a lesson on disk refers to.

use std::fs;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;

use crate::source::limits::SOURCE_BYTES;
use crate::source::{Limit, Source, decode};

/// What pdflatex can include, the best first.
const PICTURES: [&str; 4] = ["pdf", "png", "jpg", "jpeg"];

pub struct Files {
    /// The lesson's folder.
    folder: PathBuf,
    compiled_in: PathBuf,
}

pub fn read(path: &Path) -> Result<Source, String> {
    let unreadable = |why: String| format!("cannot read {}: {why}", path.display());
    if !path.is_file() {
        return Err(unreadable(if path.exists() { "it is not a file" } else { "there is no such file" }.to_owned()));
    }
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|error| unreadable(error.to_string()))? > SOURCE_BYTES {
        return Err(unreadable(Limit::SourceBytes.message()));
    }
    Ok(Source::new(path.display().to_string(), &decode(&bytes).map_err(unreadable)?))
}

impl Files {
    pub fn new(lesson: &Path, compiled_in: &Path) -> Self {
        let absolute = |folder: &Path| fs::canonicalize(Path::new(".").join(folder)).unwrap_or_else(|_| folder.into());
        Self { folder: absolute(lesson.parent().unwrap_or(Path::new(""))), compiled_in: absolute(compiled_in) }
    }

    /// Beside the lesson, or else in the nearest folder above it. A path from the top of the course is found so too.
    fn find(&self, written: &str) -> Result<PathBuf, String> {
        let relative = written.replace('\\', "/");
        let mut places = self.folder.ancestors().map(|folder| folder.join(relative.trim_start_matches('/')));
        let found = places.find(|place| place.is_file()).and_then(|place| fs::canonicalize(place).ok());
        found.ok_or_else(|| format!("there is no file {written} beside the lesson or in a folder above it"))
    }

    pub fn program(&self, written: &str) -> Result<Source, String> {
        Ok(Source::new(written, read(&self.find(written)?)?.text()))
    }

    /// The path to give LaTeX for a picture, or for a namesake in a format that it reads. There is none
    /// if the picture is on the web or in another format, or if its path would need escaping.
    pub fn picture(&self, address: &str) -> Result<Option<String>, String> {
        if is_remote(address) {
            return Ok(None);
        }
        let found =
            self.find(&percent_decode_str(address.split(['#', '?']).next().unwrap_or("")).decode_utf8_lossy())?;
        let is_readable = |path: &PathBuf| {
            path.is_file()
                && path.extension().is_some_and(|own| PICTURES.iter().any(|one| own.eq_ignore_ascii_case(one)))
        };
        let namesakes = PICTURES.map(|ending| found.with_extension(ending));
        let path = std::iter::once(found).chain(namesakes).find(is_readable).map(|path| self.seen_by_latex(&path));
        Ok(path.filter(|path| !path.contains(|c: char| c.is_control() || "%#{}\\\"^".contains(c))))
    }

    fn seen_by_latex(&self, path: &Path) -> String {
        let shared = path.components().zip(self.compiled_in.components()).take_while(|(a, b)| a == b).count();
        let up = self.compiled_in.components().skip(shared).map(|_| Component::ParentDir);
        let parts = up.chain(path.components().skip(shared)).map(|part| part.as_os_str().to_string_lossy());
        parts.collect::<Vec<_>>().join("/")
    }
}

/// Whether a link leads out of the course.
pub fn is_remote(address: &str) -> bool {
    address.starts_with("//") || address.split_once(':').is_some_and(|(scheme, _)| !scheme.contains(['/', '#', '?']))
}
