//! Finding and reading what a class has handed in.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::input::Input;
use crate::cli::messages::warn;
use crate::disk;
use crate::lang::grade::{Grade, Verdict};
use crate::source::{Diagnostic, Limit, Source, Span, Unreadable};

/// `paths` with the files in each folder in its place. Hidden files are left out, and so is an earlier `output`.
pub fn within(paths: &[PathBuf], output: Option<&Path>) -> Result<Vec<PathBuf>, String> {
    let (mut files, output) =
        (Vec::new(), output.and_then(|path| fs::canonicalize(path).ok()).filter(|it| it.is_dir()));
    for path in paths {
        let before = files.len();
        if path.is_dir() {
            collect(path, output.as_deref(), &mut files);
        } else {
            files.push(path.clone());
        }
        if files.len() == before {
            return Err(format!("there are no files in {}", path.display()));
        }
    }
    Ok(files)
}

/// A folder that cannot be listed, and a link to a folder, stand as files, to be reported as unreadable.
fn collect(folder: &Path, output: Option<&Path>, files: &mut Vec<PathBuf>) {
    let Ok(entries) = fs::read_dir(folder) else { return files.push(folder.to_owned()) };
    let mut entries: Vec<_> =
        entries.flatten().filter(|it| !it.file_name().to_string_lossy().starts_with('.')).collect();
    entries.sort_by_key(fs::DirEntry::file_name);
    for path in entries.iter().map(fs::DirEntry::path) {
        if path.is_dir() && !path.is_symlink() {
            if fs::canonicalize(&path).ok().as_deref() != output {
                collect(&path, output, files);
            }
        } else if path.is_file() || path.is_dir() || !path.exists() {
            // A pipe or a device might never end.
            files.push(path);
        }
    }
}

/// The text of a submission, or else the grade for having none.
pub fn read(input: &Input) -> Result<Source, Box<Grade>> {
    let name = input.name();
    let (verdict, error) = match input.open().and_then(disk::text) {
        Ok(decoded) => {
            decoded.guess.into_iter().for_each(|guess| warn(&format!("{name}: {guess}")));
            return Ok(Source::new(name, &decoded.text));
        }
        Err(Unreadable::TooLarge) => (Verdict::Limit, Limit::SourceBytes.at(Span::default())),
        Err(why) => {
            let message = format!("the file cannot be read: {why}");
            (Verdict::Unreadable, Diagnostic::syntax_error(Span::default(), message))
        }
    };
    Err(Box::new(Grade { verdict, ..Grade::refused(Source::new(name, ""), error) }))
}
