//! The files that a lesson on disk refers to.

use std::fs;
use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;

use crate::disk;
use crate::lesson::{Fault, scheme};
use crate::source::Source;

/// What pdflatex can include, the best first.
const PICTURES: [&str; 4] = ["pdf", "png", "jpg", "jpeg"];

pub struct Files {
    /// The lesson's folder.
    folder: PathBuf,
    /// The output's folder, from which LaTeX looks for pictures.
    compiled_in: PathBuf,
    /// The file that the output will replace, if there is one.
    replaced: Option<PathBuf>,
}

pub fn read(path: &Path) -> Result<String, Fault> {
    disk::open(path).and_then(disk::text).map_err(|why| Fault::unreadable(&path.display().to_string(), &why))
}

impl Files {
    pub fn new(lesson: &Path, output: Option<&Path>) -> Self {
        let folder_of = |file: Option<&Path>| {
            let folder = Path::new(".").join(file.and_then(Path::parent).unwrap_or(Path::new("")));
            fs::canonicalize(&folder).unwrap_or(folder)
        };
        let replaced = output.and_then(|output| fs::canonicalize(output).ok());
        Self { folder: folder_of(Some(lesson)), compiled_in: folder_of(output), replaced }
    }

    /// Beside the lesson, or else in the nearest folder above it. A path from the top of the course is found so too.
    fn find(&self, written: &str) -> Result<PathBuf, String> {
        let relative = written.replace('\\', "/");
        let mut places = self.folder.ancestors().map(|folder| folder.join(relative.trim_start_matches('/')));
        let found = places.find(|place| place.is_file()).and_then(|place| fs::canonicalize(place).ok());
        self.spared(
            found.ok_or_else(|| format!("there is no file {written} beside the lesson or in a folder above it"))?,
        )
    }

    fn spared(&self, input: PathBuf) -> Result<PathBuf, String> {
        match self.replaced.as_ref() == Some(&input) {
            true => Err(format!("{} is the output too; writing to it would destroy it", input.display())),
            false => Ok(input),
        }
    }

    pub fn program(&self, written: &str) -> Result<Source, Fault> {
        Ok(Source::new(written, &read(&self.find(written)?)?))
    }

    /// The path to give LaTeX for a picture, or for a namesake in a format that it reads. There is none
    /// if the picture is on the web or in another format, or if its path would need escaping.
    pub fn picture(&self, address: &str) -> Result<Option<String>, String> {
        if scheme(address).is_some() {
            return Ok(None);
        }
        let found =
            self.find(&percent_decode_str(address.split(['#', '?']).next().unwrap_or("")).decode_utf8_lossy())?;
        let is_readable = |path: &PathBuf| {
            path.is_file()
                && path.extension().is_some_and(|own| PICTURES.iter().any(|one| own.eq_ignore_ascii_case(one)))
        };
        let namesakes = PICTURES.map(|ending| found.with_extension(ending));
        let Some(readable) = std::iter::once(found).chain(namesakes).find(is_readable) else { return Ok(None) };
        Ok(Some(self.seen_by_latex(&self.spared(readable)?))
            .filter(|path| !path.contains(|c: char| c.is_control() || "%#{}\\\"^".contains(c))))
    }

    fn seen_by_latex(&self, path: &Path) -> String {
        let shared = path.components().zip(self.compiled_in.components()).take_while(|(a, b)| a == b).count();
        let up = self.compiled_in.components().skip(shared).map(|_| Component::ParentDir);
        let parts = up.chain(path.components().skip(shared)).map(|part| part.as_os_str().to_string_lossy());
        parts.collect::<Vec<_>>().join("/")
    }
}
