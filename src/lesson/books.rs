//! Rule books in files: reading one, and those that a course lists.

use super::block::Load;
use super::findings::{Finding, Findings};
use super::markdown::public_text;
use super::paths::{file_name, is_lesson, lesson_stem};
use super::settings::SETTINGS;
use crate::derivation::book::markdown::{Block, blocks};
use crate::lang::{Language, Registry, registry::Origin};
use crate::source::{Diagnostic, Source, underline_diagnostic};

/// As the first word of a block, or the name of a page, each means something else.
const RESERVED: [&str; 3] = ["index", "math", "rule"];

/// Why a book defines no language.
pub struct BookErrors {
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
}

/// The languages of a course.
pub struct Shelf {
    pub registry: Registry,
    /// The books that its settings list, each with its path unless it is a bundled one.
    pub listed: Vec<(Option<String>, Language)>,
}

/// Whether `markdown` has a grammar and defines rules, which a lesson can only quote.
pub fn is_book(markdown: &str) -> bool {
    let blocks = blocks(markdown);
    let has = |kind| {
        blocks
            .iter()
            .any(|block| matches!(block, Block::Fence { info, .. } if info.trim_matches([' ', '{', '}', '.']) == kind))
    };
    has("syntax") && has("rule")
}

/// The name of the book at `path`, if that is the path of one.
pub fn book_name(path: &str) -> Option<&str> {
    lesson_stem(file_name(path)).and_then(|stem| stem.rsplit('\\').next())
}

/// The language of the book at `path`. It is made from the text without its comments, so no output can give one away.
pub fn read_book(path: &str, text: &str, findings: &mut Findings) -> Result<Language, Box<BookErrors>> {
    let source = Source::new(path, &public_text(text, &mut findings.about(path)));
    Language::of_book(book_name(path).unwrap_or(path), &source)
        .map_err(|diagnostics| Box::new(BookErrors { source, diagnostics }))
}

impl BookErrors {
    pub fn summary(&self) -> String {
        let count = self.diagnostics.len();
        format!("the rule book has {count} error{}", if count == 1 { "" } else { "s" })
    }
}

impl From<Box<BookErrors>> for Finding {
    fn from(errors: Box<BookErrors>) -> Self {
        let shown = errors.diagnostics.iter().map(|error| underline_diagnostic(&errors.source, error, false));
        Self::from(format!("{}\n{}", errors.summary(), shown.collect::<Vec<_>>().join("\n")))
            .in_file(errors.source.name())
    }
}

impl Shelf {
    /// `load` gives the path and the text for an entry of `books`. There is no shelf if a book has an error, since each
    /// block that names it would be reported too.
    pub fn new(books: &[String], load: Load<'_>, findings: &mut Findings) -> Option<Self> {
        let mut shelf = Self { registry: Registry::standard().clone(), listed: vec![] };
        for entry in books {
            let book = shelf.add(entry, load, findings);
            shelf.listed.extend(findings.keep(book));
        }
        (shelf.listed.len() == books.len()).then_some(shelf)
    }

    fn add(
        &mut self,
        entry: &str,
        load: Load<'_>,
        findings: &mut Findings,
    ) -> Result<(Option<String>, Language), Finding> {
        let refusal = |why: &str| Finding::from(format!("`books` has `{entry}`, but {why}")).in_file(SETTINGS);
        let Some(name) = book_name(entry) else {
            if self.registry.origin(entry) != Some(Origin::Bundled) {
                return Err(refusal("that is neither a path that ends in `.md` nor the name of a bundled book"));
            }
            return Ok((None, self.registry.named(entry)?.clone()));
        };
        if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c)) {
            return Err(refusal("blocks call a book by its name, which may have only letters, digits, `-` and `_`"));
        } else if is_lesson(name) || RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name)) {
            return Err(refusal(&format!("the name `{name}` has another meaning in a course; rename the file")));
        }
        let (path, text) = load(entry).map_err(|error| refusal(&error.message))?;
        let language = read_book(&path, &text, findings)?;
        self.registry.add(language.clone()).map_err(|why| refusal(&format!("{why}; rename the file")))?;
        Ok((Some(path), language))
    }
}
