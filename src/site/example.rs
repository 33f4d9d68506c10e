//! A program with a page of its own: a file of the course, or a figure of a lesson.

use std::cell::RefCell;
use std::sync::Arc;

use super::invitation::fragment;
use super::paths::page_of;
use super::prose::first_sentence;
use crate::derivation::{Calculus, Recording};
use crate::lang::Language;
use crate::lesson::paths::file_name;
use crate::lesson::{Edition, Finding, program};
use crate::render::fill;
use crate::render::html::{Explanation, Link};
use crate::request::Request;
use crate::source::{self, Verdict};

/// Of a program, the search knows this many characters.
const SEARCHED: usize = 1_000;

pub struct Example {
    pub page: String,
    pub title: String,
    /// The first sentence of the comment that the program starts with.
    pub about: String,
    pub calculus: Arc<Calculus>,
    pub verdict: Verdict,
    /// The names of the rules on its page.
    pub rules: Vec<String>,
    pub text: String,
    /// What opens it in the playground.
    pub fragment: Option<String>,
    /// The paths of the files that it includes, if it is a file.
    pub included: Vec<String>,
    /// Markup.
    pub content: String,
}

impl Example {
    /// An ill-typed program is an example too. In a language without types, it is run.
    pub fn of_file(edition: &Edition, path: &str, language: &Language) -> Result<Self, Finding> {
        let (request, included) =
            (Request { eval: !language.checks(), ..Request::default() }, RefCell::new(Vec::new()));
        let load = |file: &str| {
            let (found, text) = edition.load(path, file)?;
            included.borrow_mut().extend((found != path).then_some(found));
            Ok((file.to_owned(), text))
        };
        let recording = language.record(program(language, file_name(path), &load)?, request.task(), &[])?;
        let example =
            Self::new(language, &recording, &request, page_of(path), None).map_err(|error| error.in_file(path))?;
        Ok(Self { included: included.take(), ..example })
    }

    /// A figure has its number and its lesson.
    pub fn new(
        language: &Language,
        recording: &Recording,
        request: &Request,
        page: String,
        figure: Option<(usize, Link)>,
    ) -> Result<Self, Finding> {
        let mut explanation = Explanation::new(&request.subject(language, recording))?;
        let mut title = explanation.title.clone();
        if let Some((number, lesson)) = figure {
            title = format!("{}, figure {number}", lesson.text);
            (explanation.title, explanation.lesson) = (format!("Figure {number}"), Some(lesson));
        }
        Ok(Self {
            page,
            title,
            about: first_sentence(opening_comment(recording)),
            calculus: recording.calculus.clone(),
            verdict: recording.verdict(),
            rules: explanation.rules.clone(),
            text: recording.source.text().chars().take(SEARCHED).collect(),
            fragment: fragment(recording, request),
            included: vec![],
            content: fill(&explanation),
        })
    }
}

/// Without the signs that open and close it.
fn opening_comment(recording: &Recording) -> &str {
    let tokens = recording.calculus.lexicon.tokens(recording.source.text()).0;
    let first = tokens.first().filter(|token| token.kind == source::Kind::Comment);
    first.map_or("", |token| recording.source.slice(token.span)).trim_matches(['(', ')', '*', '/', '#', '-', '!'])
}
