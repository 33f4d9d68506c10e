//! A fenced block of a lesson as markup.

use super::example::Example;
use super::lesson::{Filled, Lesson, Slot};
use super::markup::Markup;
use super::paths::{address_from, page_of_figure, reference_of};
use super::playground::Engine;
use crate::lesson::{self, Block, Edition, Finding};
use crate::render::fill;
use crate::render::html::{Figure, Link, RuleCard};
use crate::view::Scene;

pub fn embed(edition: &Edition, engine: Option<&Engine>, lesson: &Lesson<'_>, slot: &Slot<'_>) -> Filled {
    let plain = |markup: Markup<'_>| Filled { markup: fill(&markup), ..Filled::default() };
    match slot.block {
        Block::Code(code) => plain(Markup::Code(code.listing(), &slot.caption)),
        Block::Rule(quotation) => {
            let reference = address_from(&lesson.page, &reference_of(&quotation.calculus));
            let cards = quotation.rules().enumerate().map(|(index, rule)| {
                let mut card = RuleCard::new(rule);
                card.address = Some(format!("{reference}#{}", rule.name));
                card.anchor = if index == 0 { slot.anchor.clone() } else { String::new() };
                fill(&card)
            });
            plain(Markup::Captioned(&cards.collect::<String>(), &slot.caption))
        }
        Block::Derive(derive) => {
            Filled { markup: super::derive::markup(derive, engine, lesson, slot), ..Filled::default() }
        }
        Block::Figure { number, example } => {
            match example.as_ref().map(|example| figure(edition, lesson, slot, *number, example)).transpose() {
                Ok(Some(filled)) => filled,
                // It keeps its anchor, or each link to it would be reported too.
                failed => Filled {
                    error: failed.err().map(|error| error.at(lesson.path, slot.line)),
                    ..plain(Markup::Anchor(&format!("figure-{number}")))
                },
            }
        }
    }
}

fn figure(
    edition: &Edition,
    lesson: &Lesson<'_>,
    slot: &Slot<'_>,
    number: usize,
    example: &lesson::Example,
) -> Result<Filled, Finding> {
    let (path, request, half) = (lesson.path, &example.options.request, example.options.half);
    let (recording, page) = (example.record(&|file| edition.load(path, file))?, page_of_figure(path, number));
    let (reference, full) =
        (address_from(&lesson.page, &reference_of(&recording.calculus)), address_from(&lesson.page, &page));
    let mut figure = Figure::new(&Scene::new(&recording, &request.view)?, number, reference, full, half)?;
    figure.caption.clone_from(&slot.caption);
    let address = format!("{}#figure-{number}", address_from(&page, &lesson.page));
    let back = (number, Link { text: lesson.title.clone(), address });
    let example = Example::new(&example.language, &recording, request, page, Some(back))?;
    Ok(Filled { markup: fill(&figure), half, example: Some(example), error: None })
}
