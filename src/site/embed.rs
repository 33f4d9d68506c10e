//! A fenced block of a lesson as markup.

use super::course::Course;
use super::element::Element;
use super::example::Example;
use super::lesson::{Fence, Lesson};
use super::paths::{address_from, page_of, page_of_figure, reference_of, resolve};
use crate::lesson::{Block, Embedded, Fault};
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

pub fn embed(course: &Course, lesson: &Lesson, fence: &Fence) -> Result<Filled, Fault> {
    let path = lesson.path.as_str();
    let load = |file: &str| {
        let path = resolve(path, file).ok_or_else(|| format!("{file} is outside the course"))?;
        Ok(Source::new(path.clone(), &course.text(&path)?))
    };
    let block = Block { info: &fence.info, body: &fence.body, load: &load };
    let plain = |markup| Filled { markup, half: false, example: None };
    Ok(match block.read()? {
        Embedded::Code => plain(fill(&Element::Code(&visible(&fence.body)))),
        Embedded::Rule(calculus, rule) => {
            let mut card = RuleCard::new(rule);
            card.address = Some(format!("{}#{}", address_from(path, &reference_of(calculus)), rule.name));
            card.anchor.clone_from(&fence.anchor);
            plain(fill(&card))
        }
        Embedded::Figure { recording, request, half } => {
            let page = page_of_figure(path, fence.figure);
            let (reference, full) = (address_from(path, &reference_of(recording.calculus)), address_from(path, &page));
            let figure = Figure::new(&Scene::new(&recording, &request.view)?, fence.figure, reference, full, half)?;
            let address = format!("{}#figure-{}", address_from(&page, &page_of(path)), fence.figure);
            let back = (fence.figure, Link { text: lesson.title.clone(), address });
            let example = Example::new(&recording, &request, page, Some(back))?;
            Filled { markup: fill(&figure), half, example: Some(example) }
        }
    })
}
