//! Which pages a course has, and what is on each.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use askama::Template;
use rayon::prelude::*;

use super::course::Course;
use super::embed::{Filled, embed};
use super::example::Example;
use super::gallery::{Gallery, by_language};
use super::lesson::Lesson;
use super::paths::{
    BOOKS, FRONT, GALLERY, Kind, SEARCH, address, address_from, natural_order, page_of, reference_of, root_of,
};
use super::playground::{self, Engine, Playground, invitation};
use super::prose::first_sentence;
use super::search::Search;
use super::{Files, Progress, links, settings};
use crate::lang::LANGUAGES;
use crate::lesson::Fault;
use crate::render::fill;
use crate::render::html::{Link, Page, Reference, Site, assets};

/// The margin of a lesson lists this many lessons on either side, so that a site stays linear in size.
const NEIGHBOURS: usize = 20;

#[derive(Template)]
#[template(path = "site/front.html")]
struct Front<'a> {
    title: &'a str,
    /// With its markup.
    introduction: Option<(&'a Lesson, String)>,
    lessons: &'a [&'a Lesson],
    /// Shown here if there are no lessons to lead to it.
    gallery: Option<Gallery<'a>>,
}

#[derive(Template)]
#[template(path = "site/lesson.html")]
struct LessonPage<'a> {
    lessons: &'a [&'a Lesson],
    index: usize,
    markup: String,
}

#[derive(Template)]
#[template(path = "site/books.html")]
struct Books;

/// Collects the files of the site, and what its search should find.
struct Maker {
    title: String,
    menu: Vec<Link>,
    files: Files,
    search: Search,
}

pub fn make(course: &Course, engine: Option<&Engine>, progress: Progress<'_>) -> Result<Files, Fault> {
    let title = settings::title(course)?;
    let mut paths: Vec<&str> = course.paths().collect();
    paths.sort_by_cached_key(|path| natural_order(path));
    let lessons = paths.par_iter().filter(|path| matches!(Kind::of(path), Kind::Lesson));
    let lessons = in_order(lessons.map(|path| Lesson::read(course, path)))?;
    let (blocks, programs) = work_out(course, &paths, &lessons, progress)?;
    if lessons.is_empty() && programs.is_empty() {
        return Err("the course has no lessons (.md) and no programs".into());
    }

    let has_lessons = lessons.iter().any(|lesson| page_of(&lesson.path) != FRONT);
    let menu = [
        ("Lessons", "index.html#lessons", has_lessons),
        ("Examples", GALLERY, !programs.is_empty()),
        ("Rules", BOOKS, true),
        ("Playground", playground::PAGE, engine.is_some()),
    ];
    let menu = menu.iter().filter(|entry| entry.2).map(|&(text, to, _)| Link { text: text.into(), address: to.into() });
    let mut maker = Maker { title, menu: menu.collect(), files: Files::new(), search: Search::default() };
    let examples: Vec<&Example> =
        blocks.iter().flatten().filter_map(|block| block.example.as_ref()).chain(&programs).collect();
    maker.assets(engine)?;
    maker.lessons(&lessons, &blocks, &programs)?;
    maker.books(&examples)?;
    examples.iter().try_for_each(|example| maker.example(example, engine.is_some()))?;
    if !programs.is_empty() {
        maker.page(GALLERY, "Examples", &fill(&Gallery { examples: by_language(&programs), is_page: true }))?;
    }
    if let Some(engine) = engine {
        maker.page(playground::PAGE, "Playground", &fill(&Playground { engine, examples: by_language(&programs) }))?;
    }
    maker.page(SEARCH, "Search", &fill(&maker.search))?;

    let references = || lessons.iter().flat_map(|lesson| &lesson.references);
    for path in references().filter(|link| link.is_attachment).map(|link| &link.target).collect::<BTreeSet<_>>() {
        maker.add(path, course.bytes(path)?)?;
    }
    links::check(references(), &maker.files)?;
    Ok(maker.files)
}

/// The blocks of each lesson, and the programs among `paths`, on all cores.
fn work_out(
    course: &Course,
    paths: &[&str],
    lessons: &[Lesson],
    progress: Progress<'_>,
) -> Result<(Vec<Vec<Filled>>, Vec<Example>), Fault> {
    let program = |&path| if let Kind::Program(language) = Kind::of(path) { Some((path, language)) } else { None };
    let programs: Vec<_> = paths.iter().filter_map(program).collect();
    let total = programs.len() + lessons.iter().map(|lesson| lesson.fences.len()).sum::<usize>();
    let done = AtomicUsize::new(0);
    let count = || progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
    let blocks = in_order(lessons.par_iter().map(|lesson| {
        let filled =
            lesson.fences.par_iter().map(|fence| embed(course, lesson, fence).map_err(|fault| fault.at(&fence.place)));
        in_order(filled.inspect(|_| count()))
    }))?;
    let examples = programs.par_iter().map(|&(path, language)| Example::of_file(course, path, language));
    Ok((blocks, in_order(examples.inspect(|_| count()))?))
}

/// Of several faults, the first in the course, whichever thread finds its own first.
fn in_order<T: Send>(results: impl ParallelIterator<Item = Result<T, Fault>>) -> Result<Vec<T>, Fault> {
    results.collect::<Vec<_>>().into_iter().collect()
}

impl Maker {
    fn assets(&mut self, engine: Option<&Engine>) -> Result<(), String> {
        self.add("style.css", (assets::site_style() + engine.map_or("", |_| playground::STYLE)).into_bytes())?;
        engine.into_iter().flat_map(Engine::files).try_for_each(|(path, bytes)| self.add(path, bytes.to_vec()))?;
        self.add("script.js", assets::site_script().into_bytes())?;
        self.add("fonts/LICENSE.txt", assets::FONT_LICENCE.into())?;
        assets::site_fonts().try_for_each(|font| self.add(font.file, font.bytes.to_vec()))
    }

    /// The lessons, and the front page that lists them.
    fn lessons(&mut self, all: &[Lesson], blocks: &[Vec<Filled>], programs: &[Example]) -> Result<(), String> {
        for lesson in all {
            for section in lesson.sections.iter().filter(|section| section.level.is_some() || !section.text.is_empty())
            {
                let is_part = section.level.is_some() && section.heading != lesson.title;
                let (title, place) =
                    if is_part { (&section.heading, &*lesson.title) } else { (&lesson.title, "A lesson") };
                self.search.add(title, place, &page_of(&lesson.path), &section.anchor, &section.text);
            }
        }
        let (front, others): (Vec<_>, Vec<_>) =
            all.iter().zip(blocks).partition(|(lesson, _)| page_of(&lesson.path) == FRONT);
        let lessons: Vec<&Lesson> = others.iter().map(|&(lesson, _)| lesson).collect();
        for (index, (lesson, blocks)) in others.into_iter().enumerate() {
            let page = LessonPage { lessons: &lessons, index, markup: lesson.markup(blocks) };
            self.page(&page_of(&lesson.path), &lesson.title, &fill(&page))?;
        }
        let title = self.title.clone();
        let introduction = front.first().map(|&(lesson, blocks)| (lesson, lesson.markup(blocks)));
        let gallery = lessons.is_empty().then(|| Gallery { examples: by_language(programs), is_page: false });
        self.page(FRONT, &title, &fill(&Front { title: &title, introduction, lessons: &lessons, gallery }))
    }

    /// The rule books, each rule with the examples that use it.
    fn books(&mut self, examples: &[&Example]) -> Result<(), String> {
        for calculus in LANGUAGES.iter().map(|language| &language.calculus) {
            let page = reference_of(calculus);
            let uses = |rule: &str| {
                let using = examples
                    .iter()
                    .filter(|example| example.calculus.name == calculus.name && example.rules.contains(&rule));
                using
                    .map(|example| Link { text: example.title.clone(), address: address_from(&page, &example.page) })
                    .collect()
            };
            self.page(&page, &format!("The rules of {}", calculus.title), &fill(&Reference::new(calculus, &uses)))?;
            self.search.add_rules(calculus);
        }
        self.page(BOOKS, "Rules", &fill(&Books))
    }

    fn example(&mut self, example: &Example, has_playground: bool) -> Result<(), String> {
        let place = format!("An example in {}", example.calculus.title);
        self.search.add(&example.title, &place, &example.page, "", &example.text);
        let invitation = if has_playground { invitation(example) } else { String::new() };
        self.page(&example.page, &example.title, &(invitation + &example.content))
    }

    fn page(&mut self, path: &str, title: &str, content: &str) -> Result<(), String> {
        let site = Site { title: &self.title, language: "en", root: root_of(path), menu: &self.menu };
        self.add(path, (fill(&Page { title, site: Some(site), content }) + "\n").into_bytes())
    }

    fn add(&mut self, path: &str, bytes: Vec<u8>) -> Result<(), String> {
        match self.files.insert(path.to_owned(), bytes) {
            Some(_) => {
                Err(format!("the site needs {path} for two things; rename the file of the course that it is made from"))
            }
            None => Ok(()),
        }
    }
}

impl LessonPage<'_> {
    fn neighbours(&self) -> std::ops::Range<usize> {
        self.index.saturating_sub(NEIGHBOURS)..self.lessons.len().min(self.index + NEIGHBOURS + 1)
    }

    fn address_of(&self, other: &Lesson) -> String {
        address_from(&self.lessons[self.index].path, &page_of(&other.path))
    }
}
