//! Where results go.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::input::Input;
use super::language::LanguageChoice;
use crate::disk;

/// No system follows more symbolic links in a row.
const LINKS: usize = 64;

pub enum Output {
    Standard,
    File(PathBuf),
}

impl Output {
    /// Refuses to write over one of the `inputs`, or over the rule book of their `language`.
    pub fn new(path: Option<PathBuf>, inputs: &[Input], language: Option<&LanguageChoice>) -> Result<Self, String> {
        let Some(path) = path.filter(|path| path != Path::new("-")) else { return Ok(Self::Standard) };
        if descriptor(&path).is_some_and(|number| number == "1") {
            return Ok(Self::Standard);
        } else if inputs.iter().any(|input| input.comes_from(&path) || input.includes(&path)) {
            return Err(format!("{} is the input too; writing to it would destroy the program", path.display()));
        }
        let is_book =
            |choice: &LanguageChoice| choice.book().is_some_and(|book| Input::File(book.into()).comes_from(&path));
        if language.map_or_else(|| inputs.iter().flat_map(Input::language).any(|it| is_book(&it)), is_book) {
            return Err(format!("{} is the rule book; writing to it would destroy it", path.display()));
        }
        Ok(Self::File(path))
    }

    pub fn write(&self, text: &str) -> Result<(), String> {
        match self {
            Self::Standard => {
                unless_closed(io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()))
            }
            Self::File(path) => {
                replace(path, text).map_err(|error| format!("cannot write {}: {error}", path.display()))
            }
        }
    }
}

/// A reader that has seen enough and closed the pipe is no error.
pub fn unless_closed(result: io::Result<()>) -> Result<(), String> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot use the standard streams: {error}"))
        }
        _ => Ok(()),
    }
}

/// The number of the open stream that `path` stands for, as `/dev/stdout` and `/dev/fd/3` do.
fn descriptor(path: &Path) -> Option<OsString> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let lists_streams = |folder: &Path| {
        fs::canonicalize(folder)
            .is_ok_and(|it| it.ends_with("fd") && (it.starts_with("/proc") || it.starts_with("/dev")))
    };
    let mut links = std::iter::successors(Some(path.to_owned()), follow).take(LINKS);
    links.find(|link| link.parent().is_some_and(lists_streams))?.file_name().map(OsString::from)
}

/// Replaces the file that `path` leads to, and keeps its permissions.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
        // A device, a pipe or an open stream must stay what it is, and keep what it has.
        Some(found) if !found.is_file() || descriptor(path).is_some() => {
            return fs::OpenOptions::new().append(true).open(path)?.write_all(text.as_bytes());
        }
        Some(found) if found.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no folder {}", folder.display())));
    }
    disk::replace(folder, &path, text.as_bytes(), existing.map(|found| found.permissions()))
}
