//! Where a program comes from, and which language it is in.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::derivation::Recording;
use crate::disk::{self, Unreadable};
use crate::lang::{LANGUAGES, Language, Task};
use crate::lesson::is_lesson;
use crate::source::Source;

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
        language: Option<&'static Language>,
        task: Task,
        assumptions: &[String],
    ) -> Result<Recording, Failure> {
        let name = match self {
            Self::File(path) => path.display().to_string(),
            Self::Standard => "<stdin>".to_owned(),
            Self::Text(_) => "<text>".to_owned(),
        };
        let unreadable = |why: Unreadable| format!("cannot read {name}: {why}");
        let reader = self.open().map_err(unreadable)?;
        let language = language.map_or_else(|| self.language(), Ok)?;
        let text = match disk::text(reader) {
            Err(Unreadable::TooLarge) => return Ok(language.too_large(name)),
            text => text.map_err(unreadable)?,
        };
        Ok(language.record(Source::new(name, &text), task, assumptions)?)
    }

    fn open(&self) -> Result<Box<dyn Read + '_>, Unreadable> {
        Ok(match self {
            Self::File(path) => Box::new(disk::open(path)?),
            Self::Standard => Box::new(io::stdin()),
            Self::Text(text) => Box::new(text.as_bytes()),
        })
    }

    fn language(&self) -> Result<&'static Language, String> {
        let listed = |item: fn(&Language) -> String| {
            LANGUAGES.iter().map(|language| item(language)).collect::<Vec<_>>().join(", ")
        };
        let names = listed(|language| language.calculus.name.to_owned());
        let Self::File(path) = self else {
            return Err(format!("say which language the program is in, with `--lang` ({names})"));
        };
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        if is_lesson(&extension) {
            return Err(format!(
                "{} is a lesson, not a program; `latex`, `site` and `serve` read lessons",
                path.display()
            ));
        }
        Language::with_extension(&extension).ok_or_else(|| {
            let extensions = listed(|language| format!(".{}", language.extension));
            format!(
                "cannot tell the language of {}: its extension is none of {extensions}; use `--lang` ({names})",
                path.display()
            )
        })
    }
}
