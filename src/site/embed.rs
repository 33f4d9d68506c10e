//! A fenced block of a lesson as markup.

use askama::Template;

use super::Fault;
use super::block::{Block, Embedded};
use super::course::{Course, resolve};
use super::example::Example;
use super::lesson::{Fence, Lesson};
use super::paths::{address_from, page_of, page_of_figure, reference_of};
use crate::lang::Language;
use crate::render::fill;
use crate::render::html::{Figure, Link, RuleCard};
use crate::source::{Source, visible};
use crate::view::Scene;

pub struct Filled {
    pub markup: String,
    /// Whether it is a figure of half the width.
    pub half: bool,
    /// The full page of a figure.
    pub example: Option<Example>,
}

#[derive(Template)]
#[template(source = "<pre><code>{{ code }}</code></pre>", ext = "html")]
struct Code<'a> {
    code: &'a str,
}

pub fn embed(course: &Course, lesson: &Lesson, fence: &Fence) -> Result<Filled, Fault> {
    let path = lesson.path.as_str();
    let load = |file: &str| {
        let path = resolve(path, file).ok_or_else(|| format!("{file} is outside the course"))?;
        Ok(Source::new(path.clone(), &course.text(&path)?))
    };
    let block = Block { info: &fence.info, body: &fence.body, load: &load };
    let plain = |markup| Filled { markup, half: false, example: None };
    Ok(match block.read()? {
        Embedded::Code => plain(fill(&Code { code: &visible(&fence.body) })),
        Embedded::Rule(rule) => {
            let language = Language::named(fence.info.split_whitespace().nth(1).unwrap_or_default())?;
            let mut card = RuleCard::new(rule);
            card.address = Some(format!("{}#{}", address_from(path, &reference_of(&language.calculus)), rule.name));
            card.anchor.clone_from(&fence.anchor);
            plain(fill(&card))
        }
        Embedded::Figure(recording, view) => {
            let (options, page) = (block.options()?, page_of_figure(path, fence.figure));
            let (reference, full) = (address_from(path, &reference_of(recording.calculus)), address_from(path, &page));
            let figure = Figure::new(&Scene::new(&recording, &view)?, fence.figure, reference, full, options.half)?;
            let address = format!("{}#figure-{}", address_from(&page, &page_of(path)), fence.figure);
            let back = (fence.figure, Link { text: lesson.title.clone(), address });
            let example = Example::new(&recording, &options.request, page, Some(back))?;
            Filled { markup: fill(&figure), half: options.half, example: Some(example) }
        }
    })
}
