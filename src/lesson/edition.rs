//! Which files of a course are published, and why the others are not.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use rayon::prelude::*;

use super::block::Block;
use super::books::Shelf;
use super::course::Course;
use super::document::{Document, Setup};
use super::element::{Kind, Picture, descendants};
use super::findings::{Finding, Findings};
use super::foreign::other_language;
use super::left_out::{self, Reason};
use super::markdown::Punctuation;
use super::paths::{file_name, folded, lesson_stem, natural_order, scheme, split_address};
use super::settings::{SETTINGS, Settings};
use crate::lang::{Language, Registry, registry::Origin};

/// Courses keep solutions and tools in such files, so one is an example only if a block names it.
const WORKING_FILES: [&str; 1] = ["ml"];
/// The folder of a site that has the pages of the rule books.
pub const RULES: &str = "rules";
/// Each thread maps a stack, and a large server may allow a job little address space.
const THREADS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    Site,
    Print,
    /// The preview, which shows drafts.
    Author,
}

pub struct Edition {
    pub course: Course,
    pub settings: Settings,
    pub registry: Registry,
    punctuation: Punctuation,
    /// Those that the settings list, and the bundled ones that the course uses.
    pub books: Vec<RuleBook>,
    /// In the order of the course.
    pub lessons: Vec<Document>,
    /// The path of the lesson that is the front page.
    pub front: Option<String>,
    /// Those that get a page, in the order of the course.
    pub programs: IndexMap<String, Language>,
    pub left_out: BTreeMap<String, Reason>,
    /// The files that published lessons link to.
    pub linked: BTreeSet<String>,
}

/// A rule book that runs.
pub struct RuleBook {
    pub language: Language,
    pub document: Document,
}

/// The files and languages that some lessons refer to.
#[derive(Default)]
struct Uses {
    linked: BTreeSet<String>,
    shown: BTreeSet<String>,
    asked: BTreeSet<String>,
    languages: BTreeSet<String>,
}

impl Edition {
    /// An error in the settings ends it, since they say what is private, and so does one in a rule book.
    pub fn new(course: Course, audience: Audience, findings: &mut Findings) -> Option<Self> {
        let settings = findings.keep(read_settings(&course))?;
        for unused in settings.exclude.iter().filter(|exclusion| !course.paths().any(|path| exclusion.covers(path))) {
            let warning = format!("`exclude` has `{}`, which names no file of the course", unused.typed);
            findings.warnings.push(Finding::from(warning).in_file(SETTINGS));
        }
        if std::thread::available_parallelism().is_ok_and(|cores| cores.get() > THREADS) {
            // It fails if it was done before, as in a preview.
            rayon::ThreadPoolBuilder::new().num_threads(THREADS).build_global().ok();
        }
        let mut paths: Vec<String> = course.paths().map(str::to_owned).collect();
        if !is_in_quarto(&course) {
            paths.retain(|path| !folded(path).ends_with(".qmd"));
        }
        paths.sort_by_cached_key(|path| natural_order(path));
        let mut edition = Self::empty(course, settings, audience);
        let Shelf { registry, listed } =
            Shelf::new(&edition.settings.books, &|path| edition.load(SETTINGS, path), findings)?;
        edition.registry = registry;
        listed.into_iter().for_each(|(path, language)| edition.add_book(path, language, findings));
        paths.retain(|path| edition.book_at(path).is_none());
        let (published, unpublished) = edition.choose_lessons(&paths, audience, findings);
        edition.choose_programs(&paths, &published, &unpublished, findings);
        edition.choose_bundled_books(&published, findings);
        edition.linked = published.linked;
        edition.front = edition.front_page();
        Some(edition)
    }

    /// One that has nothing but this rule book.
    pub fn of_book(language: &Language) -> Self {
        let mut edition = Self::empty(Course::empty(), Settings::default(), Audience::Site);
        // If the name is taken, it is only the book's own figures that go without it.
        edition.registry.add(language.clone()).ok();
        edition.add_book(None, language.clone(), &mut Findings::default());
        edition
    }

    fn empty(course: Course, settings: Settings, audience: Audience) -> Self {
        let punctuation = if audience == Audience::Print { Punctuation::ForPrint } else { Punctuation::AsTyped };
        let (registry, (books, lessons, front, programs, left_out, linked)) =
            (Registry::standard().clone(), Default::default());
        Self { course, settings, registry, punctuation, books, lessons, front, programs, left_out, linked }
    }

    fn setup(&self) -> Setup<'_> {
        Setup { macros: &self.settings.macros, registry: &self.registry, punctuation: self.punctuation }
    }

    /// A book that is no file of the course is taken to lie where its page does.
    fn add_book(&mut self, path: Option<String>, language: Language, findings: &mut Findings) {
        if self.book_of(&language).is_none() {
            let path = path.unwrap_or_else(|| format!("{RULES}/{}.md", language.calculus.name));
            let document = Document::of_book(&path, &language.calculus, self.setup(), findings);
            self.books.push(RuleBook { language, document });
        }
    }

    pub fn book_at(&self, path: &str) -> Option<&RuleBook> {
        self.books.iter().find(|book| book.document.path == path)
    }

    pub fn book_of(&self, language: &Language) -> Option<&RuleBook> {
        self.books.iter().find(|book| book.language.calculus.name == language.calculus.name)
    }

    pub fn title(&self) -> &str {
        self.settings.title.as_ref().unwrap_or(&self.course.name)
    }

    pub fn has_page(&self, path: &str) -> bool {
        self.programs.contains_key(path)
            || self.lessons.iter().any(|lesson| lesson.path == path)
            || self.book_at(path).is_some()
    }

    pub fn is_excluded(&self, path: &str) -> bool {
        self.settings.exclude.iter().any(|exclusion| exclusion.covers(path))
    }

    fn front_page(&self) -> Option<String> {
        let paths = || self.lessons.iter().map(|lesson| lesson.path.as_str());
        let readme = || paths().find(|path| lesson_stem(path).is_some_and(|stem| stem.eq_ignore_ascii_case("readme")));
        paths().find(|path| lesson_stem(path) == Some("index")).or_else(readme).map(str::to_owned)
    }

    /// The path of a file whose content the lesson or program `from` would show.
    pub fn find(&self, from: &str, written: &str) -> Result<String, String> {
        let path = self.course.resolve(from, written).ok_or_else(|| format!("{written} is outside the course"))?;
        if self.is_excluded(&path) {
            return Err(format!(
                "this would publish {path}, which {SETTINGS} excludes; to keep it only from having a page, start its name with `_`"
            ));
        }
        Ok(path)
    }

    /// The path and the text.
    pub fn load(&self, from: &str, written: &str) -> Result<(String, String), Finding> {
        let path = self.find(from, written)?;
        let text = self.course.text(&path)?;
        Ok((path, text))
    }

    /// The file that a link leads to, be that by its own name, that of its page, or that of its folder.
    pub fn file_behind(&self, from: &str, address: &str) -> Option<String> {
        let file = Some(split_address(address).0).filter(|file| !file.is_empty() && scheme(address).is_none())?;
        let path = self.course.resolve(from, &file)?;
        let others = match path.strip_suffix(".html") {
            Some(stem) => ["", ".md", ".markdown", ".qmd"].map(|ending| format!("{stem}{ending}")),
            None => ["index.md", "index.html", "README.md", "readme.md"].map(|name| format!("{path}/{name}")),
        };
        std::iter::once(path).chain(others).find(|path| self.course.has(path))
    }

    /// Warns of the encodings that had to be guessed.
    pub fn report_guesses(&self, findings: &mut Findings) {
        let matters = |path: &String| !matches!(self.left_out.get(path), Some(Reason::Excluded | Reason::Draft));
        let guesses = self.course.take_guesses().into_iter().filter(|(path, _)| matters(path));
        findings.warnings.extend(guesses.map(|(path, guess)| Finding::from(guess).in_file(&path)));
    }

    /// Gives what the published lessons use, and what the others do.
    fn choose_lessons(&mut self, paths: &[String], audience: Audience, findings: &mut Findings) -> (Uses, Uses) {
        let read = |path: &String| {
            let mut own = Findings::default();
            let text = own.keep(self.course.text(path)).unwrap_or_default();
            (Document::read(path, &text, self.setup(), &mut own), own)
        };
        let all: Vec<_> = paths.par_iter().filter(|path| lesson_stem(path).is_some()).map(read).collect();
        let reason = |lesson: &Document, uses: &Uses| {
            let is_withheld = lesson.is_draft && audience != Audience::Author;
            self.reason_in_name(&lesson.path, uses).or(is_withheld.then_some(Reason::Draft))
        };
        // A lesson that is published for being linked to may link to more.
        let (mut published, mut waiting) = (Uses::default(), Vec::from_iter(all.iter().map(|read| &read.0)));
        self.books.iter().for_each(|book| self.note_uses(&book.document, &mut published));
        loop {
            let ready: Vec<_> = waiting.extract_if(.., |lesson| reason(lesson, &published).is_none()).collect();
            if ready.is_empty() {
                break;
            }
            ready.into_iter().for_each(|lesson| self.note_uses(lesson, &mut published));
        }
        let mut unpublished = Uses::default();
        waiting.iter().for_each(|lesson| self.note_uses(lesson, &mut unpublished));
        let left_out = waiting.iter().filter_map(|lesson| Some((lesson.path.clone(), reason(lesson, &published)?)));
        self.left_out = left_out.collect();
        for (lesson, own) in all.into_iter().filter(|read| !self.left_out.contains_key(&read.0.path)) {
            findings.append(own);
            self.lessons.push(lesson);
        }
        (published, unpublished)
    }

    fn choose_programs(&mut self, paths: &[String], published: &Uses, unpublished: &Uses, findings: &mut Findings) {
        for path in paths {
            let Some(language) = path.rsplit_once('.').and_then(|name| self.registry.with_extension(name.1)) else {
                continue;
            };
            let (is_linked, is_shown) = (published.linked.contains(path), published.shown.contains(path));
            let is_asked = published.asked.contains(path);
            let mut warn = |warning: String| findings.warnings.push(Finding::from(warning).in_file(path));
            // A course may have files such as `sum.imp` in a language of its own.
            let is_unlisted = self.registry.origin(&language.calculus.name) == Some(Origin::Bundled)
                && self.book_of(language).is_none();
            if (is_unlisted || WORKING_FILES.contains(&language.extension.as_str()))
                && !is_shown
                && !self.course.is_bundled(path)
            {
                self.left_out.extend((is_asked && !is_linked).then(|| (path.clone(), Reason::Exercise)));
                continue;
            }
            let by_use = match (is_linked || is_shown, is_asked) {
                (true, _) => None,
                (false, true) => Some(Reason::Exercise),
                (false, false) => unpublished.has(path).then_some(Reason::UsedByUnpublished),
            };
            if let Some(reason) = self.reason_in_name(path, published).or(by_use) {
                self.left_out.insert(path.clone(), reason);
            } else if let Some(what) = self.other_content(path, language).filter(|_| !is_shown) {
                warn(format!(
                    "this is {what}, not {}, so it is an ordinary file and has no page",
                    language.calculus.title
                ));
            } else {
                if is_asked && !is_shown {
                    warn("a lesson links to this program, so its page gives away the answer to an exercise".to_owned());
                }
                self.programs.insert(path.clone(), language.clone());
            }
        }
    }

    fn choose_bundled_books(&mut self, published: &Uses, findings: &mut Findings) {
        let of_programs = self.programs.values().map(|language| &language.calculus.name);
        let names: BTreeSet<&String> = published.languages.iter().chain(of_programs).collect();
        let bundled = names.into_iter().filter(|name| self.registry.origin(name) == Some(Origin::Bundled));
        let used: Vec<Language> = bundled.filter_map(|name| self.registry.named(name).ok().cloned()).collect();
        used.into_iter().for_each(|language| self.add_book(None, language, findings));
    }

    /// The name of the language whose page of rules a link leads to, if it is to no file of the course.
    fn rules_behind(&self, from: &str, address: &str) -> Option<String> {
        let path = self
            .course
            .resolve(from, &split_address(address).0)
            .filter(|_| self.file_behind(from, address).is_none())?;
        Some(path.strip_prefix(RULES)?.strip_prefix('/')?.strip_suffix(".html")?.to_owned())
    }

    fn other_content(&self, path: &str, language: &Language) -> Option<&'static str> {
        match self.course.text(path) {
            Ok(text) => other_language(language, &text),
            Err(_) => self.course.bytes(path).is_ok_and(|bytes| bytes.contains(&0)).then_some("binary data"),
        }
    }

    fn reason_in_name(&self, path: &str, published: &Uses) -> Option<Reason> {
        let is_private = path.split('/').any(|name| name.starts_with('_')) && !published.linked.contains(path);
        self.is_excluded(path).then_some(Reason::Excluded).or(is_private.then_some(Reason::Underscore))
    }

    fn note_uses(&self, lesson: &Document, uses: &mut Uses) {
        for element in descendants(&lesson.elements) {
            if let Kind::Block(block) = &element.kind {
                uses.languages.extend(block.calculus().map(|calculus| calculus.name.clone()));
            }
            match &element.kind {
                Kind::Link(link) | Kind::Picture(Picture { link, .. }) => {
                    uses.linked.extend(self.file_behind(&lesson.path, &link.address));
                    uses.languages.extend(self.rules_behind(&lesson.path, &link.address));
                }
                Kind::Block(Block::Figure { example: Some(example), .. }) => {
                    let file = example.options.file.as_ref().and_then(|file| self.course.resolve(&lesson.path, file));
                    if example.is_exercise() { &mut uses.asked } else { &mut uses.shown }.extend(file);
                }
                _ => {}
            }
        }
    }

    /// A sentence for each reason.
    pub fn what_is_left_out(&self) -> Vec<String> {
        left_out::sentences(&self.left_out)
    }
}

fn read_settings(course: &Course) -> Result<Settings, Finding> {
    Ok(if course.has(SETTINGS) { Settings::read(&course.text(SETTINGS)?)? } else { Settings::default() })
}

/// Whether `.qmd` files are the lessons. Beside lessons in plain Markdown, they are rather slides or exams.
fn is_in_quarto(course: &Course) -> bool {
    let is_plain = |path: &str| !folded(path).ends_with(".qmd") && !folded(file_name(path)).starts_with("readme.");
    course.has("_quarto.yml") || !course.paths().any(|path| lesson_stem(path).is_some() && is_plain(path))
}

impl Uses {
    fn has(&self, path: &str) -> bool {
        [&self.linked, &self.shown, &self.asked].iter().any(|files| files.contains(path))
    }
}
