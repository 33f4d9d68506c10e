//! Where a program comes from, and which language it is in.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::language::{LanguageChoice, choices};
use super::messages::warn;
use super::status::Abort;
use crate::derivation::Recording;
use crate::disk;
use crate::lang::{Language, Registry, Task};
use crate::source::{Decoded, Source, Unreadable};

pub enum Input {
    File(PathBuf),
    Standard,
    Text(String),
}

impl Input {
    pub fn at(path: PathBuf) -> Self {
        if path == Path::new("-") { Self::Standard } else { Self::File(path) }
    }

    pub fn several(files: Vec<PathBuf>, text: Option<String>) -> Vec<Self> {
        files.into_iter().map(Self::at).chain(text.map(Self::Text)).collect()
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Standard => "<stdin>".to_owned(),
            Self::Text(_) => "<text>".to_owned(),
        }
    }

    /// Whether the program is read from the file at `path`, by any name or through `< path`.
    pub fn comes_from(&self, path: &Path) -> bool {
        let own = match self {
            Self::File(own) => own,
            Self::Standard => Path::new("/dev/stdin"),
            Self::Text(_) => return false,
        };
        path.is_file() && fs::canonicalize(own).is_ok_and(|own| fs::canonicalize(path).is_ok_and(|path| path == own))
    }

    pub(super) fn record(
        &self,
        language: Option<&Language>,
        task: Task,
        assumptions: &[String],
    ) -> Result<Recording, Abort> {
        Ok(self.record_with_language(language, task, assumptions)?.1)
    }

    /// Without a `language`, the extension of the file tells it.
    pub(super) fn record_with_language(
        &self,
        language: Option<&Language>,
        task: Task,
        assumptions: &[String],
    ) -> Result<(Language, Recording), Abort> {
        let name = self.name();
        let unreadable = |why: Unreadable| format!("cannot read {name}: {why}");
        let reader = self.open().map_err(unreadable)?;
        let language = language.cloned().map_or_else(|| self.language()?.load(), Ok)?;
        let Decoded { text, guess } = match disk::text(reader) {
            Err(Unreadable::TooLarge) => return Ok((language.clone(), language.too_large(name))),
            text => text.map_err(unreadable)?,
        };
        guess.into_iter().for_each(|guess| warn(&format!("{name}: {guess}")));
        let mut source = Source::new(name, &text);
        (language.calculus.gather)(&mut source, &|path| {
            let Decoded { text, guess } = self.included(path)?;
            guess.into_iter().for_each(|guess| warn(&format!("{path}: {guess}")));
            Ok(text)
        });
        let recording = language.record(source, task, assumptions)?;
        Ok((language, recording))
    }

    /// Whether the program is a file that includes the one at `path`, in whichever language it is read.
    pub fn includes(&self, path: &Path) -> bool {
        let Some(own) = self.file().filter(|own| own.is_file() && path.is_file()) else { return false };
        let Ok(Decoded { text, .. }) = disk::open(own).and_then(disk::text) else { return false };
        let mut source = Source::new(own.display().to_string(), &text);
        for language in Registry::standard().built_in() {
            (language.calculus.gather)(&mut source, &|path| Ok(self.included(path)?.text));
        }
        source.files().iter().any(|file| Self::File(PathBuf::from(&file.name)).comes_from(path))
    }

    fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    /// `path` starts from the program's folder, or else from the current one.
    fn included(&self, path: &str) -> Result<Decoded, Unreadable> {
        let place = self.file().map_or_else(|| PathBuf::from(path), |own| own.with_file_name(path));
        // A device or a pipe might never end.
        if fs::metadata(&place).is_ok_and(|found| !found.is_file()) {
            return Err(Unreadable::Because("it is not a plain file".to_owned()));
        }
        disk::open(&place).and_then(disk::text)
    }

    pub fn open(&self) -> Result<Box<dyn Read + '_>, Unreadable> {
        Ok(match self {
            Self::File(path) => Box::new(disk::open(path)?),
            Self::Standard => Box::new(io::stdin()),
            Self::Text(text) => Box::new(text.as_bytes()),
        })
    }

    /// The language that the extension of the file tells.
    pub fn language(&self) -> Result<LanguageChoice, String> {
        let unsaid = || format!("say which language the program is in, with `--lang` ({})", choices());
        LanguageChoice::of_program(self.file().ok_or_else(unsaid)?)
    }
}
