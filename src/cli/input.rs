//! Where a program comes from, and which language it is in.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::derivation::Recording;
use crate::lang::{LANGUAGES, Language, Task};
use crate::source::limits::SOURCE_BYTES;
use crate::source::{Source, decode};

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
        let unreadable = |why: String| format!("cannot read {name}: {why}");
        if let Self::File(path) = self {
            is_file(path).map_err(unreadable)?;
        }
        let language = language.map_or_else(|| self.language(), Ok)?;
        let bytes = self.bytes().map_err(|error| unreadable(error.to_string()))?;
        if bytes.len() > SOURCE_BYTES {
            return Ok(language.too_large(name));
        }
        let text = decode(&bytes).map_err(unreadable)?;
        Ok(language.record(Source::new(name, &text), task, assumptions)?)
    }

    fn language(&self) -> Result<&'static Language, String> {
        let listed = |item: fn(&Language) -> String| {
            LANGUAGES.iter().map(|language| item(language)).collect::<Vec<_>>().join(", ")
        };
        let names = listed(|language| language.calculus.name.to_owned());
        let Self::File(path) = self else {
            return Err(format!("say which language the program is in, with `--lang` ({names})"));
        };
        Language::with_extension(&path.extension().unwrap_or_default().to_string_lossy()).ok_or_else(|| {
            let extensions = listed(|language| format!(".{}", language.extension));
            format!(
                "cannot tell the language of {}: its extension is none of {extensions}; use `--lang` ({names})",
                path.display()
            )
        })
    }

    /// Reads no more than it takes to see that the limit is passed.
    fn bytes(&self) -> io::Result<Vec<u8>> {
        let reader: Box<dyn Read> = match self {
            Self::File(path) => Box::new(std::fs::File::open(path)?),
            Self::Standard => Box::new(io::stdin()),
            Self::Text(text) => Box::new(text.as_bytes()),
        };
        let mut bytes = Vec::new();
        reader.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

fn is_file(path: &Path) -> Result<(), String> {
    match std::fs::metadata(path) {
        Ok(found) if found.is_dir() => Err("it is a folder, not a file".to_owned()),
        Ok(_) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err("there is no such file".to_owned()),
        Err(error) => Err(error.to_string()),
    }
}
