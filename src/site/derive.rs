//! A `derive` block in a page. `templates/js/playground/derive.js` brings it to life, if the site has an engine.

use askama::Template;

use super::lesson::{Lesson, Slot};
use super::paths::{address_from, reference_of, root_of};
use super::playground::{Engine, MODULE};
use crate::lang::Registry;
use crate::lang::grade::Hints;
use crate::lesson::{Block, Derive, Edition, Kind, descendants};
use crate::render::fill;
use crate::render::html::Formula;

#[derive(Template)]
#[template(path = "site/derive.html")]
struct Markup<'a> {
    derive: &'a Derive,
    engine: Option<&'a Engine>,
    /// In JSON: what every question about this block starts with.
    question: String,
    caption: &'a str,
    /// The address of the site, and that of the book.
    root: String,
    reference: String,
    /// The name under which the work is saved.
    file: String,
}

pub fn markup(derive: &Derive, engine: Option<&Engine>, lesson: &Lesson<'_>, slot: &Slot<'_>) -> String {
    let calculus = &derive.language.calculus;
    let is_bundled = |bundled: &crate::lang::Language| std::sync::Arc::ptr_eq(&bundled.calculus, calculus);
    let is_known = Registry::standard().named(&calculus.name).is_ok_and(is_bundled);
    let question = serde_json::json!({
        "lang": calculus.name,
        "rules": (!is_known).then(|| &calculus.book().markdown),
        "code": derive.goal,
        "derive": { "hints": derive.options.hints },
    });
    let earlier = lesson.slots.iter().filter(|other| other.line < slot.line && matches!(other.block, Block::Derive(_)));
    let page = lesson.page.rsplit('/').next().unwrap_or_default().trim_end_matches(".html");
    fill(&Markup {
        derive,
        engine,
        question: question.to_string(),
        caption: &slot.caption,
        root: root_of(&lesson.page),
        reference: address_from(&lesson.page, &reference_of(calculus)),
        file: format!("{page}-{}.txt", earlier.count() + 1),
    })
}

/// What `site` says if it has no engine, and the course has such blocks.
pub fn without_engine(edition: &Edition) -> Option<String> {
    let elements = edition.lessons.iter().flat_map(|lesson| descendants(&lesson.elements));
    let subject = match elements.filter(|element| matches!(element.kind, Kind::Block(Block::Derive(_)))).count() {
        0 => return None,
        1 => "A `derive` block shows only its goal".to_owned(),
        count => format!("{count} `derive` blocks show only their goals"),
    };
    Some(format!("{subject}: marking needs the WebAssembly module, which `--playground` adds."))
}
