//! A Markdown lesson, or a whole course, as lecture notes in LaTeX, with the same blocks filled in as on the site.

mod derive;
mod element;
mod files;
mod mathematics;
mod stand_ins;
mod table;
mod words;
mod writer;

use std::path::Path;

use rayon::prelude::*;

use self::element::{Kind, element};
use self::files::Files;
use self::writer::Writer;
use crate::lesson::{
    Audience, Course, Document, Edition, Findings, Punctuation, Settings, Setup, Shelf, is_book, read_book,
};
use crate::render::latex::{self, Font, Options};

pub struct Notes {
    pub latex: String,
    /// A sentence for each kind of file that a course's notes leave out.
    pub left_out: Vec<String>,
}

/// The notes for the lesson, the rule book or the course at `path`, which are only of use if there is no error among the `findings`.
/// If they are to go to a file, pictures are named as seen from that `output`.
pub fn notes(path: &Path, output: Option<&Path>, options: &Options, findings: &mut Findings) -> Option<Notes> {
    let write = if path.is_dir() { course } else { lesson };
    let Notes { latex: body, left_out } = write(path, output, options, findings)?;
    Some(Notes { latex: latex::file(&body, options), left_out })
}

fn lesson(path: &Path, output: Option<&Path>, options: &Options, findings: &mut Findings) -> Option<Notes> {
    let (name, files) = (path.display().to_string(), Files::around(path, output));
    let text = findings.keep(files.read(path))?;
    let Settings { macros, books, .. } = findings.keep(files.settings())?;
    let mut registry = Shelf::new(&books, &|path| files.book(path), findings)?.registry;
    let book = if is_book(&text) {
        let book = read_book(&name, &text, findings);
        Some(findings.keep(book)?)
    } else {
        None
    };
    // The course may have listed it already.
    book.iter().for_each(|book| _ = registry.add(book.clone()));
    let setup = Setup { macros: &macros, registry: &registry, punctuation: Punctuation::ForPrint };
    let document = match &book {
        Some(book) => Document::of_book(&name, &book.calculus, setup, findings),
        None => Document::read(&name, &text, setup, findings),
    };
    let latex = Writer::new(&document, &files, options, findings).lesson(false);
    files.report_guesses(findings);
    Some(Notes { latex, left_out: vec![] })
}

/// The front page first, and then the lessons with the numbers that they have on the site.
fn course(folder: &Path, output: Option<&Path>, options: &Options, findings: &mut Findings) -> Option<Notes> {
    let course = findings.keep(Course::read(folder))?;
    let edition = Edition::new(course, Audience::Print, findings)?;
    findings.keep(files::check_output(&edition, output))?;
    if edition.lessons.is_empty() {
        findings.errors.push(format!("{} has no lessons (.md) to publish", folder.display()).into());
    }
    let (front, others): (Vec<_>, Vec<_>) =
        edition.lessons.iter().partition(|it| Some(&it.path) == edition.front.as_ref());
    let numbered = front.into_iter().map(|it| (None, it)).chain((1..).map(Some).zip(others));
    let write = |(number, document): (Option<usize>, &Document)| {
        let (files, mut own) = (Files::of_course(&edition, &document.path, output), Findings::default());
        let body = Writer::new(document, &files, options, &mut own).lesson(true);
        let title = document.heading().is_none().then(|| latex::text(&document.title(), Font::Roman).latex);
        (number.map_or(body.clone(), |number| element(Kind::Chapter(number, title), body)), own)
    };
    let mut lessons = Vec::new();
    for (latex, own) in Vec::from_iter(numbered).into_par_iter().map(write).collect::<Vec<_>>() {
        lessons.push(latex);
        findings.append(own);
    }
    edition.report_guesses(findings);
    let front = edition.lessons.iter().find(|lesson| Some(&lesson.path) == edition.front.as_ref());
    let is_titled = front.and_then(Document::heading).is_some_and(|heading| heading == edition.title());
    let title = (!is_titled).then(|| latex::text(edition.title(), Font::Roman).latex);
    Some(Notes { latex: element(Kind::Course(title), lessons.join("\n\n")), left_out: edition.what_is_left_out() })
}
