//! Which pages a course has, and what is on each.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use askama::Template;
use rayon::prelude::*;

use super::embed::embed;
use super::example::Example;
use super::gallery::{Gallery, by_language};
use super::groups::groups;
use super::invitation::invitation;
use super::lesson::{Filled, Lesson};
use super::paths::{
    BOOKS, FRONT, Files, GALLERY, PLAYGROUND, SEARCH, address, address_from, page_of, reference_of, root_of,
};
use super::playground::{self, Engine, Playground};
use super::publish::{NO_JEKYLL, namesakes};
use super::search::Search;
use super::{books, links};
use crate::lang::Language;
use crate::lesson::{Edition, Findings};
use crate::render::fill;
use crate::render::html::{Link, Page, Site, assets};
use crate::source::Verdict;

/// The margin of a lesson lists this many lessons on either side, so that a site stays linear in size.
const NEIGHBOURS: usize = 20;

/// Told, from any thread, how many examples are done and how many there are.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

#[derive(Template)]
#[template(path = "site/front.html")]
struct Front<'a> {
    title: &'a str,
    /// With its markup.
    introduction: Option<(&'a Lesson<'a>, String)>,
    lessons: &'a [&'a Lesson<'a>],
    /// Shown here if there are no lessons to lead to it.
    gallery: Option<Gallery<'a>>,
}

#[derive(Template)]
#[template(path = "site/lesson.html")]
struct LessonPage<'a> {
    lessons: &'a [&'a Lesson<'a>],
    index: usize,
    markup: String,
}

/// Collects the files of the site, and what its search should find.
struct Maker<'a> {
    edition: &'a Edition,
    menu: Vec<Link>,
    files: Files,
    search: Search,
    findings: &'a mut Findings,
}

/// The files are only of use if there is no error among the `findings`.
pub fn make(edition: &Edition, engine: Option<&Engine>, progress: Progress<'_>, findings: &mut Findings) -> Files {
    let documents = edition.lessons.iter().chain(edition.books.iter().map(|book| &book.document));
    let texts: Vec<Lesson<'_>> = documents.map(|document| Lesson::new(edition, document, findings)).collect();
    let (blocks, programs) = work_out(edition, engine, &texts, progress, findings);
    let (lessons, books) = texts.split_at(edition.lessons.len());
    if texts.is_empty() && edition.programs.is_empty() {
        let left_out = edition.what_is_left_out().into_iter().map(|sentence| format!("\n{sentence}"));
        findings
            .errors
            .push(format!("the course has no lessons (.md) and no programs{}", String::from_iter(left_out)).into());
    }

    let menu = [
        ("Lessons", "index.html#lessons", lessons.iter().any(|lesson| lesson.page != FRONT)),
        ("Examples", GALLERY, !programs.is_empty()),
        ("Rules", BOOKS, true),
        ("Playground", PLAYGROUND, engine.is_some()),
    ];
    let menu = menu.iter().filter(|entry| entry.2).map(|&(text, to, _)| Link { text: text.into(), address: to.into() });
    let mut maker = Maker { edition, menu: menu.collect(), files: Files::new(), search: Search::default(), findings };
    let examples: Vec<&Example> =
        blocks.iter().flatten().filter_map(|block| block.example.as_ref()).chain(&programs).collect();
    maker.assets(engine);
    maker.lessons(lessons, &blocks, &programs);
    maker.books(books, &blocks[lessons.len()..], &examples);
    examples.iter().for_each(|example| maker.example(example, engine.is_some()));
    if !programs.is_empty() {
        maker.page(
            GALLERY,
            "Examples",
            &fill(&Gallery { examples: by_language(&edition.registry, &programs), is_page: true }),
        );
    }
    if let Some(engine) = engine {
        maker.page(
            PLAYGROUND,
            "Playground",
            &fill(&Playground {
                engine,
                groups: groups(edition, |_| true),
                examples: by_language(&edition.registry, &programs),
            }),
        );
    }
    maker.page(SEARCH, "Search", &fill(&maker.search));
    maker.finish(&texts)
}

/// The blocks of each lesson, and the programs, on all cores.
fn work_out(
    edition: &Edition,
    engine: Option<&Engine>,
    lessons: &[Lesson<'_>],
    progress: Progress<'_>,
    findings: &mut Findings,
) -> (Vec<Vec<Filled>>, Vec<Example>) {
    let total = edition.programs.len() + lessons.iter().map(|lesson| lesson.slots.len()).sum::<usize>();
    let done = AtomicUsize::new(0);
    let count = || progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
    let fill_in = |lesson: &Lesson<'_>| {
        lesson.slots.par_iter().map(|slot| embed(edition, engine, lesson, slot)).inspect(|_| count()).collect()
    };
    let mut blocks: Vec<Vec<Filled>> = lessons.par_iter().map(fill_in).collect();
    findings.errors.extend(blocks.iter_mut().flatten().filter_map(|block| block.error.take()));

    let programs = Vec::from_iter(&edition.programs);
    let examples = programs.par_iter().map(|&(path, language)| Example::of_file(edition, path, language));
    let examples: Vec<_> = examples.inspect(|_| count()).collect();
    let mut examples: Vec<Example> = examples.into_iter().filter_map(|example| findings.keep(example)).collect();
    // A part of another program need not stand alone.
    let parts = examples.iter().flat_map(|example| &example.included).filter(|path| !edition.linked.contains(*path));
    let parts: BTreeSet<String> = parts.map(|path| page_of(path)).collect();
    examples.retain(|example| example.verdict == Verdict::Ok || !parts.contains(&example.page));
    (blocks, examples)
}

impl Maker<'_> {
    fn assets(&mut self, engine: Option<&Engine>) {
        self.add("style.css", (assets::site_style() + engine.map_or("", |_| playground::STYLE)).into_bytes());
        engine.into_iter().flat_map(Engine::files).for_each(|(path, bytes)| self.add(path, bytes.to_vec()));
        self.add("script.js", assets::site_script().into_bytes());
        self.add("fonts/LICENSE.txt", assets::FONT_LICENCE.into());
        self.add(NO_JEKYLL, vec![]);
        assets::site_fonts().for_each(|font| self.add(font.file, font.bytes.to_vec()));
    }

    /// The lessons, and the front page that lists them.
    fn lessons(&mut self, all: &[Lesson<'_>], blocks: &[Vec<Filled>], programs: &[Example]) {
        all.iter().for_each(|lesson| self.search.add_sections(lesson, "A lesson"));
        let (front, others): (Vec<_>, Vec<_>) = all.iter().zip(blocks).partition(|(lesson, _)| lesson.page == FRONT);
        let lessons: Vec<&Lesson<'_>> = others.iter().map(|&(lesson, _)| lesson).collect();
        for (index, (lesson, blocks)) in others.into_iter().enumerate() {
            let page = LessonPage { lessons: &lessons, index, markup: lesson.markup(blocks) };
            self.page(&lesson.page, &lesson.title, &fill(&page));
        }
        let title = self.edition.title();
        let introduction = front.first().map(|&(lesson, blocks)| (lesson, lesson.markup(blocks)));
        let gallery = lessons
            .is_empty()
            .then(|| Gallery { examples: by_language(&self.edition.registry, programs), is_page: false });
        let content = fill(&Front { title, introduction, lessons: &lessons, gallery });
        self.page(FRONT, title, &content);
        // A README is at its own address too.
        for page in front.iter().map(|(lesson, _)| page_of(lesson.path)).filter(|page| page != FRONT) {
            self.page(&page, title, &content);
        }
    }

    /// The rule books, each rule with the examples that use it.
    fn books(&mut self, books: &[Lesson<'_>], blocks: &[Vec<Filled>], examples: &[&Example]) {
        let edition = self.edition;
        for calculus in edition.registry.built_in().map(|language| &language.calculus) {
            let title = format!("The rules of {}", calculus.title);
            self.page(&reference_of(calculus), &title, &books::reference(calculus, examples));
            self.search.add_rules(calculus);
        }
        for ((book, blocks), published) in books.iter().zip(blocks).zip(&edition.books) {
            let calculus = &published.language.calculus;
            self.page(&book.page, &book.title, &books::page(calculus, book, blocks, examples));
            self.search.add_sections(book, "A rule book");
            self.search.add_rules(calculus);
        }
        let has_page =
            |language: &Language| edition.book_of(language).is_some() || language.calculus.book().markdown.is_none();
        self.page(BOOKS, "Rules", &fill(&books::Index { groups: groups(edition, has_page) }));
    }

    fn example(&mut self, example: &Example, has_playground: bool) {
        let place = format!("An example in {}", example.calculus.title);
        self.search.add(&example.title, &place, &example.page, "", &example.text);
        let invitation =
            if has_playground { invitation(&example.page, example.fragment.as_deref()) } else { String::new() };
        self.page(&example.page, &example.title, &(invitation + &example.content));
    }

    /// Copies the files that the lessons link to, and checks their links.
    fn finish(mut self, lessons: &[Lesson<'_>]) -> Files {
        let (course, references) = (&self.edition.course, || lessons.iter().flat_map(|lesson| &lesson.references));
        for path in references().filter(|link| link.is_attachment).map(|link| &link.target).collect::<BTreeSet<_>>() {
            let bytes = self.findings.keep(course.bytes(path));
            self.add(path, bytes.unwrap_or_default());
        }
        if !self.findings.errors.is_empty() {
            self.edition.programs.keys().for_each(|path| _ = self.files.entry(page_of(path)).or_default());
        }
        links::check(references(), course, &self.files, self.findings);
        self.findings.warnings.extend(namesakes(&self.files).into_iter().map(Into::into));
        self.files
    }

    fn page(&mut self, path: &str, title: &str, content: &str) {
        let language = self.edition.settings.language.as_deref().unwrap_or("en");
        let site = Site { title: self.edition.title(), language, root: root_of(path), menu: &self.menu };
        self.add(path, (fill(&Page { title, site: Some(site), content }) + "\n").into_bytes());
    }

    fn add(&mut self, path: &str, bytes: Vec<u8>) {
        if self.files.insert(path.to_owned(), bytes).is_some() {
            let why =
                format!("the site needs {path} for two things; rename the file of the course that it is made from");
            self.findings.errors.push(why.into());
        }
    }
}

impl LessonPage<'_> {
    fn neighbours(&self) -> std::ops::Range<usize> {
        self.index.saturating_sub(NEIGHBOURS)..self.lessons.len().min(self.index + NEIGHBOURS + 1)
    }

    fn address_of(&self, other: &Lesson<'_>) -> String {
        address_from(self.lessons[self.index].path, &other.page)
    }
}
