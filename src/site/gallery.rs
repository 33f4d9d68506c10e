//! The list of a course's programs.

use askama::Template;
use indexmap::IndexMap;

use super::example::Example;
use super::paths::address;
use crate::lang::Registry;
use crate::render::html::Formula;
use crate::source::Verdict;
use crate::view::message;

/// Examples by the title of their language, in the order of the registry.
pub type ByLanguage<'a> = IndexMap<&'a str, Vec<&'a Example>>;

#[derive(Template)]
#[template(path = "site/gallery.html")]
pub struct Gallery<'a> {
    pub examples: ByLanguage<'a>,
    /// Whether it is a page of its own, and not a part of the front page.
    pub is_page: bool,
}

pub fn by_language<'a>(registry: &Registry, programs: &'a [Example]) -> ByLanguage<'a> {
    let mut examples = ByLanguage::new();
    for name in registry.names() {
        let own = programs.iter().filter(|example| example.calculus.name == name);
        own.for_each(|example| examples.entry(&example.calculus.title).or_default().push(example));
    }
    examples
}
