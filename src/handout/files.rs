//! The files that a lesson on disk refers to.

use std::cell::RefCell;
use std::fs;
use std::path::{Component, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::disk;
use crate::lesson::paths::{lesson_stem, scheme, split_address};
use crate::lesson::{Edition, Finding, Findings, SETTINGS, Settings};

/// What pdflatex can include, the best first.
const PICTURES: [&str; 4] = ["pdf", "png", "jpg", "jpeg"];

pub struct Files<'a> {
    scope: Scope<'a>,
    /// The output's folder, from which LaTeX looks for pictures.
    compiled_in: PathBuf,
    /// The file that the output will replace, if there is one.
    replaced: Option<PathBuf>,
    /// About encodings.
    guesses: RefCell<Vec<Finding>>,
}

enum Scope<'a> {
    /// The folder of a lesson that is given by itself.
    Around(PathBuf),
    /// With the lesson's path in it.
    Course(&'a Edition, &'a str),
}

fn folder_of(file: Option<&Path>) -> PathBuf {
    let folder = Path::new(".").join(file.and_then(Path::parent).unwrap_or(Path::new("")));
    fs::canonicalize(&folder).unwrap_or(folder)
}

/// Refuses to write over a lesson of the course, or over its settings.
pub fn check_output(edition: &Edition, output: Option<&Path>) -> Result<(), String> {
    let files = Files::of_course(edition, "", output);
    let read = edition.course.paths().filter(|&path| path == SETTINGS || lesson_stem(path).is_some());
    let mut places = read.filter_map(|path| fs::canonicalize(edition.course.place(path)?).ok());
    places.try_for_each(|place| files.spared(place).map(drop))
}

impl<'a> Files<'a> {
    pub fn around(lesson: &Path, output: Option<&Path>) -> Self {
        Self::new(Scope::Around(folder_of(Some(lesson))), output)
    }

    pub fn of_course(edition: &'a Edition, lesson: &'a str, output: Option<&Path>) -> Self {
        Self::new(Scope::Course(edition, lesson), output)
    }

    fn new(scope: Scope<'a>, output: Option<&Path>) -> Self {
        let replaced = output.and_then(|output| fs::canonicalize(output).ok());
        Self { scope, compiled_in: folder_of(output), replaced, guesses: RefCell::default() }
    }

    pub fn read(&self, path: &Path) -> Result<String, Finding> {
        let name = path.display().to_string();
        let decoded = disk::open(path).and_then(disk::text).map_err(|why| Finding::unreadable(&name, &why))?;
        self.guesses.borrow_mut().extend(decoded.guess.map(|guess| Finding::from(guess).in_file(&name)));
        Ok(decoded.text)
    }

    pub fn report_guesses(&self, findings: &mut Findings) {
        findings.warnings.extend(self.guesses.take());
    }

    /// Those of the nearest course around the lesson. A file of that name that is not whytype's is passed over,
    /// unless it has the macros or the books that are wanted of it.
    pub fn settings(&self) -> Result<Settings, Finding> {
        let Some(place) = self.nearest(SETTINGS) else { return Ok(Settings::default()) };
        let text = self.read(&self.spared(place)?).unwrap_or_default();
        let lists_books = text.lines().any(|line| line.split('=').next().is_some_and(|key| key.trim() == "books"));
        Ok(if lists_books || text.contains("macros") { Settings::read(&text)? } else { Settings::default() })
    }

    /// The name and the text of a rule book that those settings list.
    pub fn book(&self, written: &str) -> Result<(String, String), Finding> {
        let settings = self.nearest(SETTINGS).unwrap_or_default();
        let place = settings.with_file_name(written.replace('\\', "/").trim_start_matches('/'));
        let place = self.spared(fs::canonicalize(&place).unwrap_or(place))?;
        Ok((written.to_owned(), self.read(&place)?))
    }

    /// Beside the lesson, or else in the nearest folder above it. A path from the top of the course is found so too.
    fn nearest(&self, written: &str) -> Option<PathBuf> {
        let Scope::Around(folder) = &self.scope else { return None };
        let relative = written.replace('\\', "/");
        let spellings = [relative.clone(), relative.nfc().collect(), relative.nfd().collect()];
        let mut places = folder
            .ancestors()
            .flat_map(|folder| spellings.each_ref().map(|it| folder.join(it.trim_start_matches('/'))));
        fs::canonicalize(places.find(|place| place.is_file())?).ok()
    }

    fn find(&self, written: &str) -> Result<PathBuf, String> {
        let found = if let Scope::Course(edition, lesson) = self.scope {
            let path = edition.find(lesson, written)?;
            let place = edition.course.place(&path).and_then(|place| fs::canonicalize(place).ok());
            place.ok_or_else(|| format!("the course has no file {path}{}", edition.course.suggestion(&path)))
        } else {
            self.nearest(written)
                .ok_or_else(|| format!("there is no file {written} beside the lesson or in a folder above it"))
        };
        self.spared(found?)
    }

    fn spared(&self, input: PathBuf) -> Result<PathBuf, String> {
        if self.replaced.as_ref() == Some(&input) {
            return Err(format!("{} is the output too; writing to it would destroy it", input.display()));
        }
        Ok(input)
    }

    /// The name and the text.
    pub fn program(&self, written: &str) -> Result<(String, String), Finding> {
        let place = self.find(written)?;
        match self.scope {
            Scope::Course(edition, lesson) => edition.load(lesson, written),
            Scope::Around(_) => Ok((written.to_owned(), self.read(&place)?)),
        }
    }

    /// Whether `address` names a file that the course keeps to itself.
    pub fn is_excluded(&self, address: &str) -> bool {
        let Scope::Course(edition, lesson) = self.scope else { return false };
        edition.file_behind(lesson, address).is_some_and(|path| edition.is_excluded(&path))
    }

    /// The path to give LaTeX for a picture, or for a namesake in a format that it reads. There is none
    /// if the picture is on the web or in another format, or if its path would need escaping.
    pub fn picture(&self, address: &str) -> Result<Option<String>, String> {
        if scheme(address).is_some() || self.is_excluded(address) {
            return Ok(None);
        }
        let found = self.find(&split_address(address).0)?;
        let is_readable = |path: &PathBuf| {
            path.is_file()
                && path.extension().is_some_and(|own| PICTURES.iter().any(|one| own.eq_ignore_ascii_case(one)))
        };
        let namesakes = PICTURES.map(|ending| found.with_extension(ending));
        let Some(readable) = std::iter::once(found).chain(namesakes).find(is_readable) else { return Ok(None) };
        Ok(Some(self.seen_by_latex(&self.spared(readable)?))
            .filter(|path| !path.contains(|c: char| c.is_control() || "%#{}\\\"^".contains(c))))
    }

    fn seen_by_latex(&self, path: &Path) -> String {
        let shared = path.components().zip(self.compiled_in.components()).take_while(|(a, b)| a == b).count();
        let up = self.compiled_in.components().skip(shared).map(|_| Component::ParentDir);
        let parts = up.chain(path.components().skip(shared)).map(|part| part.as_os_str().to_string_lossy());
        parts.collect::<Vec<_>>().join("/")
    }
}
