//! Which pages a course has, where they go, and how they link to each other.

use std::collections::BTreeMap;

use askama::Template;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::Fault;
use super::course::Course;
use super::lesson::Lesson;
use crate::derivation::{Calculus, Line, Recording};
use crate::lang::{LANGUAGES, Language, Task};
use crate::render::fill;
use crate::render::html::{Explanation, Formula, Link, Page, Reference, STYLE, Site};
use crate::source::{self, Source};
use crate::view::{Options, Scene, message};

const FRONT: &str = "index.html";
const GALLERY: &str = "examples.html";

/// The files of a site, by path.
pub type Files = BTreeMap<String, Vec<u8>>;

/// What a file of the course is.
pub enum Kind {
    Lesson,
    Program(&'static Language),
    Other,
}

impl Kind {
    pub fn of(path: &str) -> Self {
        match path.rsplit_once('.') {
            Some((_, extension)) if extension.eq_ignore_ascii_case("md") => Self::Lesson,
            Some((_, extension)) => Language::with_extension(extension).map_or(Self::Other, Self::Program),
            None => Self::Other,
        }
    }
}

/// `a.md` becomes `a.html`. A program keeps its extension, so that `a.pml` can stand beside `a.md`.
pub fn page_of(path: &str) -> String {
    match (Kind::of(path), path.rsplit_once('.')) {
        (Kind::Lesson, Some((stem, _))) => format!("{stem}.html"),
        _ => format!("{path}.html"),
    }
}

pub fn reference_of(calculus: &Calculus) -> String {
    format!("rules/{}.html", calculus.name)
}

/// From the page for `path` to the top of the site. Links are relative, so a site works anywhere.
pub fn root_of(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}

/// A path as part of a URL.
pub fn address(path: &str) -> String {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    utf8_percent_encode(path, RESERVED).to_string()
}

/// Whether the site will have a page at `path`.
pub fn is_generated(course: &Course, path: &str) -> bool {
    path == FRONT
        || LANGUAGES.iter().any(|language| reference_of(&language.calculus) == path)
        || course.paths().any(|file| match Kind::of(file) {
            Kind::Lesson => page_of(file) == path,
            Kind::Program(_) => page_of(file) == path || path == GALLERY,
            Kind::Other => false,
        })
}

#[derive(Template)]
#[template(path = "site/front.html")]
struct Front<'a> {
    title: &'a str,
    introduction: Option<&'a Lesson>,
    lessons: &'a [Lesson],
    /// Shown here if there are no lessons to lead to it.
    gallery: Option<&'a Gallery>,
}

#[derive(Template)]
#[template(path = "site/lesson.html")]
struct LessonPage<'a> {
    lesson: &'a Lesson,
    previous: Option<&'a Lesson>,
    next: Option<&'a Lesson>,
}

#[derive(Default, Template)]
#[template(path = "site/gallery.html")]
struct Gallery {
    /// By the title of their language.
    examples: indexmap::IndexMap<&'static str, Vec<Example>>,
}

struct Example {
    path: String,
    /// The first sentence of the comment that the program starts with.
    about: Line,
    verdict: source::Verdict,
}

struct Maker<'a> {
    title: String,
    course: &'a Course,
    menu: Vec<Link>,
    files: Files,
}

pub fn make(course: &Course) -> Result<Files, Fault> {
    let programs: Vec<_> = course
        .paths()
        .filter_map(|path| if let Kind::Program(language) = Kind::of(path) { Some((path, language)) } else { None })
        .collect();
    let lessons = course.paths().filter(|path| matches!(Kind::of(path), Kind::Lesson));
    let mut lessons = lessons.map(|path| Lesson::read(course, path)).collect::<Result<Vec<_>, _>>()?;
    if lessons.is_empty() && programs.is_empty() {
        return Err("the course has no lessons (.md) and no programs".to_owned().into());
    }
    lessons.sort_by_cached_key(|lesson| natural_order(&lesson.path));
    let gallery_link =
        (!programs.is_empty()).then(|| Link { text: "Examples".to_owned(), address: GALLERY.to_owned() });
    let rule_links = LANGUAGES
        .iter()
        .map(|l| Link { text: format!("{} rules", l.calculus.title), address: reference_of(&l.calculus) });
    let mut maker = Maker {
        title: course.title()?,
        course,
        menu: gallery_link.into_iter().chain(rule_links).collect(),
        files: Files::new(),
    };

    maker.add("style.css", STYLE.as_bytes().to_vec())?;
    for language in LANGUAGES {
        let title = format!("The rules of {}", language.calculus.title);
        maker.page(&reference_of(&language.calculus), &title, &fill(&Reference::new(&language.calculus)))?;
    }
    let gallery = maker.programs(&programs)?;
    for path in lessons.iter().flat_map(|lesson| &lesson.attachments).collect::<std::collections::BTreeSet<_>>() {
        maker.add(path, course.bytes(path)?.into_owned())?;
    }
    let introduction =
        lessons.iter().position(|lesson| page_of(&lesson.path) == FRONT).map(|index| lessons.remove(index));
    for (index, lesson) in lessons.iter().enumerate() {
        let page = LessonPage {
            lesson,
            previous: index.checked_sub(1).map(|index| &lessons[index]),
            next: lessons.get(index + 1),
        };
        maker.page(&page_of(&lesson.path), &lesson.title, &fill(&page))?;
    }
    let title = maker.title.clone();
    let gallery = Some(&gallery).filter(|_| lessons.is_empty());
    maker.page(
        FRONT,
        &title,
        &fill(&Front { title: &title, introduction: introduction.as_ref(), lessons: &lessons, gallery }),
    )?;
    Ok(maker.files)
}

impl Maker<'_> {
    /// A page for each program, and the gallery that lists them. An ill-typed program is an example too.
    fn programs(&mut self, programs: &[(&str, &'static Language)]) -> Result<Gallery, Fault> {
        let mut gallery = Gallery::default();
        for &(path, language) in programs {
            let name = path.rsplit('/').next().unwrap_or(path);
            let recording = language.record(Source::new(name, &self.course.text(path)?), Task::Check, &[])?;
            let content =
                Scene::new(&recording, &Options::default()).and_then(|scene| Ok(fill(&Explanation::new(&scene)?)));
            self.page(&page_of(path), name, &content.map_err(|refusal| Fault::from(refusal).at(path))?)?;
            let example = Example {
                path: path.to_owned(),
                about: message(&opening_comment(&recording)),
                verdict: recording.verdict(),
            };
            gallery.examples.entry(language.calculus.title).or_default().push(example);
        }
        if !programs.is_empty() {
            self.page(GALLERY, "Examples", &fill(&GalleryPage { gallery: &gallery }))?;
        }
        Ok(gallery)
    }

    fn page(&mut self, path: &str, title: &str, content: &str) -> Result<(), String> {
        let site = Site { title: &self.title, root: root_of(path), menu: &self.menu };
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

#[derive(Template)]
#[template(source = "<h1>Examples</h1>\n{{ gallery|safe }}", ext = "html")]
struct GalleryPage<'a> {
    gallery: &'a Gallery,
}

fn opening_comment(recording: &Recording) -> String {
    let lexicon = recording.calculus.lexicon;
    let first = lexicon
        .tokens(recording.source.text())
        .0
        .into_iter()
        .next()
        .filter(|token| token.kind == source::Kind::Comment);
    let comment = first.map_or("", |token| recording.source.slice(token.span)).trim_matches(['(', ')', '*', '/']);
    let words = comment.split_whitespace().collect::<Vec<_>>().join(" ");
    words.split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
}

/// Sorts `2-b.md` before `10-a.md`.
fn natural_order(path: &str) -> Vec<(usize, String)> {
    let runs = path.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        let text = String::from_utf8_lossy(run).to_lowercase();
        let digits = text.trim_start_matches('0');
        if run[0].is_ascii_digit() { (digits.len(), digits.to_owned()) } else { (usize::MAX, text) }
    };
    runs.map(key).collect()
}
