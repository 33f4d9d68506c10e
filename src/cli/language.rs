//! The language that `--lang` names, or that the extension of a file tells.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, TypedValueParser, ValueParserFactory};

use super::messages::{report, warn};
use super::status::Abort;
use crate::disk;
use crate::lang::{Language, Registry, registry::Origin};
use crate::lesson::{Findings, SETTINGS, Settings, book_name, is_book, is_lesson, messages, read_book};
use crate::source::Decoded;

#[derive(Clone)]
pub enum LanguageChoice {
    Named(&'static Language),
    Book(PathBuf),
}

impl LanguageChoice {
    /// For the program at `path`. A book of the user's comes before a bundled one.
    pub fn of_program(path: &Path) -> Result<Self, String> {
        let (registry, extension) = (Registry::standard(), path.extension().unwrap_or_default().to_string_lossy());
        if is_lesson(&extension) {
            let path = path.display();
            return Err(format!(
                "{path} is a lesson, not a program; `latex`, `site` and `serve` read lessons, and `--lang` a rule book"
            ));
        }
        let is_built_in = registry.built_in().any(|language| language.extension.eq_ignore_ascii_case(&extension));
        if !is_built_in && let Some(book) = book_beside(path, &extension).or_else(|| book_of_course(path, &extension)) {
            return Ok(Self::Book(book));
        }
        registry.with_extension(&extension).map(Self::Named).ok_or_else(|| {
            let (path, extensions) = (path.display(), registry.extensions().join(", ."));
            format!(
                "cannot tell the language of {path}: its extension is none of .{extensions}; use `--lang` ({})",
                choices()
            )
        })
    }

    /// The errors of a book are shown here, all of them.
    pub fn load(&self) -> Result<Language, Abort> {
        let path = match self {
            Self::Named(language) => return Ok((*language).clone()),
            Self::Book(path) => path,
        };
        let (name, mut findings) = (path.display().to_string(), Findings::default());
        let decoded = disk::open(path).and_then(disk::text);
        let Decoded { text, guess } = decoded.map_err(|why| format!("cannot read the rule book {name}: {why}"))?;
        guess.into_iter().for_each(|guess| warn(&format!("{name}: {guess}")));
        let language = read_book(&name, &text, &mut findings);
        messages(&findings.warnings).into_iter().for_each(warn);
        language.map_err(|errors| {
            errors.diagnostics.iter().for_each(|error| report(&errors.source, error));
            format!("{name}: {}", errors.summary()).into()
        })
    }

    pub fn book(&self) -> Option<&Path> {
        if let Self::Book(path) = self { Some(path) } else { None }
    }

    fn parse(word: &OsStr) -> Result<Self, String> {
        let name = word.to_string_lossy();
        if book_name(&name).is_some() {
            return Ok(Self::Book(word.into()));
        }
        let named = Registry::standard().named(&name).map(Self::Named);
        named.map_err(|why| format!("{why}; a rule book of your own is given by its path, as in `{name}.md`"))
    }
}

pub fn load(choice: Option<&LanguageChoice>) -> Result<Option<Language>, Abort> {
    choice.map(LanguageChoice::load).transpose()
}

/// What `--lang` takes.
pub fn choices() -> String {
    format!("{}, or the path of a rule book", Registry::standard().names().join(", "))
}

/// The languages, for the end of `--help`.
pub fn help() -> String {
    let registry = Registry::standard();
    let names = |origin| {
        let names = registry.names().into_iter().filter(|name| registry.origin(name) == Some(origin));
        names.collect::<Vec<_>>().join(", ")
    };
    let (built_in, bundled) = (names(Origin::BuiltIn), names(Origin::Bundled));
    format!(
        "Languages:\n  built in    {built_in}\n  rule books  {bundled}\n  your own    the path of a rule book, as in lambda.md"
    )
}

fn text_of(path: &Path) -> Option<String> {
    // A device or a pipe might never end.
    path.is_file().then(|| disk::open(path).and_then(disk::text))?.ok().map(|decoded| decoded.text)
}

fn book_beside(program: &Path, name: &str) -> Option<PathBuf> {
    let book = program.with_file_name(format!("{name}.md"));
    is_book(&text_of(&book)?).then_some(book)
}

/// Among those that the nearest course around `program` lists.
fn book_of_course(program: &Path, name: &str) -> Option<PathBuf> {
    let program = std::fs::canonicalize(program).ok()?;
    let top = program.ancestors().skip(1).find(|folder| folder.join(SETTINGS).is_file())?;
    let books = Settings::read(&text_of(&top.join(SETTINGS))?).ok()?.books;
    let book = books.iter().find(|book| book_name(book).is_some_and(|own| own.eq_ignore_ascii_case(name)))?;
    Some(top.join(book.replace('\\', "/").trim_start_matches('/')))
}

/// Knows the names too, for the completions to list.
#[derive(Clone)]
pub struct ChoiceParser;

impl ValueParserFactory for LanguageChoice {
    type Parser = ChoiceParser;

    fn value_parser() -> ChoiceParser {
        ChoiceParser
    }
}

impl TypedValueParser for ChoiceParser {
    type Value = LanguageChoice;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        word: &OsStr,
    ) -> Result<LanguageChoice, clap::Error> {
        let parser = clap::builder::OsStringValueParser::new().try_map(|word| LanguageChoice::parse(&word));
        parser.parse_ref(command, flag, word)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Registry::standard().names().into_iter().map(PossibleValue::new)))
    }
}
