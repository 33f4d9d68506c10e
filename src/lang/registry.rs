//! The languages that a front end offers, by name and by the extension of their files.

use std::sync::{Arc, LazyLock};

use super::{Language, flang, ocaml, picoml, sail, simplescala, v};

/// A copy shares its languages with the original.
#[derive(Clone)]
pub struct Registry {
    entries: Vec<Arc<Entry>>,
}

struct Entry {
    language: Language,
}

impl Registry {
    /// The languages that come with whytype. A front end that has others adds them to a copy.
    pub fn standard() -> &'static Self {
        static STANDARD: LazyLock<Registry> = LazyLock::new(|| {
            let built_in = [
                picoml::language,
                simplescala::language,
                v::language,
                flang::language,
                sail::language,
                ocaml::language,
            ];
            Registry { entries: built_in.map(|language| Arc::new(Entry { language: language() })).into() }
        });
        &STANDARD
    }

    pub fn languages(&self) -> impl Iterator<Item = &Language> {
        self.entries.iter().map(|entry| &entry.language)
    }

    /// Those whose checker is written in Rust.
    pub fn built_in(&self) -> impl Iterator<Item = &Language> {
        self.languages()
    }

    pub fn names(&self) -> Vec<&str> {
        self.languages().map(|language| language.calculus.name.as_str()).collect()
    }

    pub fn extensions(&self) -> Vec<&str> {
        self.languages().map(|language| language.extension.as_str()).collect()
    }

    pub fn named(&self, name: &str) -> Result<&Language, String> {
        let found = self.languages().find(|language| language.calculus.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| format!("there is no language `{name}`; the languages are {}", self.names().join(", ")))
    }

    pub fn with_extension(&self, extension: &str) -> Option<&Language> {
        self.languages().find(|language| language.extension.eq_ignore_ascii_case(extension))
    }
}
