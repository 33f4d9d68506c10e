//! The languages that a front end offers, by name and by the extension of their files.

use std::sync::{Arc, LazyLock, OnceLock};

use super::{Language, flang, ocaml, picoml, sail, simplescala, v};
use crate::source::Source;

const BUILT_IN: [fn() -> Language; 6] =
    [picoml::language, simplescala::language, v::language, flang::language, sail::language, ocaml::language];

macro_rules! books {
    ($($name:literal),+) => {
        &[$(($name, include_str!(concat!("../../rules/books/", $name, ".md")))),+]
    };
}

const BUNDLED: &[(&str, &str)] = books!("stlc", "hm", "systemf", "subtyping", "bidirectional", "imp");

/// A copy shares its languages with the original.
#[derive(Clone)]
pub struct Registry {
    entries: Vec<Arc<Entry>>,
}

/// Where a language comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A rule book of the user's.
    Own,
    /// A checker that is written in Rust.
    BuiltIn,
    /// A rule book that comes with whytype.
    Bundled,
}

enum Entry {
    Own(Language),
    BuiltIn(Language),
    /// It is read when it is first asked for.
    Bundled {
        name: &'static str,
        markdown: &'static str,
        language: OnceLock<Option<Language>>,
    },
}

impl Registry {
    /// The languages that come with whytype. A front end that has others adds them to a copy.
    pub fn standard() -> &'static Self {
        static STANDARD: LazyLock<Registry> = LazyLock::new(|| {
            let built_in = BUILT_IN.iter().map(|language| Entry::BuiltIn(language()));
            let bundled =
                BUNDLED.iter().map(|&(name, markdown)| Entry::Bundled { name, markdown, language: OnceLock::new() });
            Registry { entries: built_in.chain(bundled).map(Arc::new).collect() }
        });
        &STANDARD
    }

    /// Adds a rule book of the user's, which takes the place of a bundled one of its name.
    pub fn add(&mut self, language: Language) -> Result<(), String> {
        let name = &language.calculus.name;
        let is_namesake =
            |entry: &Entry| [entry.name(), entry.extension()].iter().any(|it| it.eq_ignore_ascii_case(name));
        self.entries.retain(|entry| !(entry.origin() == Origin::Bundled && is_namesake(entry)));
        if let Some(other) = self.entries.iter().find(|entry| is_namesake(entry)) {
            let owner = if other.origin() == Origin::Own { "another book" } else { "a built-in language" };
            return Err(format!("the name `{name}` is taken by {owner}"));
        }
        let place = self.entries.partition_point(|entry| entry.origin() == Origin::Own);
        self.entries.insert(place, Arc::new(Entry::Own(language)));
        Ok(())
    }

    pub fn of_origin(&self, origin: Origin) -> impl Iterator<Item = &Language> {
        self.entries.iter().filter(move |entry| entry.origin() == origin).filter_map(|entry| entry.language())
    }

    pub fn built_in(&self) -> impl Iterator<Item = &Language> {
        self.of_origin(Origin::BuiltIn)
    }

    pub fn origin(&self, name: &str) -> Option<Origin> {
        self.entry(name).map(Entry::origin)
    }

    /// The user's own come first. No book is read for them.
    pub fn names(&self) -> Vec<&str> {
        self.entries.iter().map(|entry| entry.name()).collect()
    }

    pub fn extensions(&self) -> Vec<&str> {
        self.entries.iter().map(|entry| entry.extension()).collect()
    }

    pub fn named(&self, name: &str) -> Result<&Language, String> {
        let found = self.entry(name).and_then(Entry::language);
        found.ok_or_else(|| format!("there is no language `{name}`; the languages are {}", self.names().join(", ")))
    }

    pub fn with_extension(&self, extension: &str) -> Option<&Language> {
        self.entries.iter().find(|entry| entry.extension().eq_ignore_ascii_case(extension))?.language()
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().map(Arc::as_ref).find(|entry| entry.name().eq_ignore_ascii_case(name))
    }
}

impl Entry {
    fn origin(&self) -> Origin {
        match self {
            Self::Own(_) => Origin::Own,
            Self::BuiltIn(_) => Origin::BuiltIn,
            Self::Bundled { .. } => Origin::Bundled,
        }
    }

    fn name(&self) -> &str {
        match self {
            Self::Own(language) | Self::BuiltIn(language) => &language.calculus.name,
            Self::Bundled { name, .. } => name,
        }
    }

    fn extension(&self) -> &str {
        if let Self::BuiltIn(language) = self { &language.extension } else { self.name() }
    }

    /// The tests see to it that every bundled book can be read.
    fn language(&self) -> Option<&Language> {
        match self {
            Self::Own(language) | Self::BuiltIn(language) => Some(language),
            Self::Bundled { name, markdown, language } => {
                language.get_or_init(|| Language::of_book(name, &Source::new(*name, markdown)).ok()).as_ref()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::Task;

    #[test]
    fn a_book_is_freed_with_the_last_registry_and_recording_that_have_it() {
        let mut registry = Registry::standard().clone();
        registry.add(Language::of_book("mine", &Source::new("mine.md", BUNDLED[0].1)).unwrap()).unwrap();
        let recording = registry.named("mine").unwrap().record(Source::new("", "1"), Task::Check, &[]).unwrap();
        let calculus = Arc::downgrade(&recording.calculus);
        drop((registry, recording));
        assert!(calculus.upgrade().is_none());
    }

    #[test]
    fn every_bundled_book_can_be_read() {
        assert_eq!(Registry::standard().of_origin(Origin::Bundled).count(), BUNDLED.len());
    }
}
