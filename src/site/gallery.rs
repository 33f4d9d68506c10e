//! The list of a course's programs.

use askama::Template;
use indexmap::IndexMap;

use super::example::Example;
use super::paths::address;
use crate::lang::LANGUAGES;
use crate::render::html::Formula;
use crate::source::Verdict;
use crate::view::message;

/// Examples by the title of their language, in the order of the registry.
pub type ByLanguage<'a> = IndexMap<&'static str, Vec<&'a Example>>;

#[derive(Template)]
#[template(path = "site/gallery.html")]
pub struct Gallery<'a> {
    pub examples: ByLanguage<'a>,
    /// Whether it is a page of its own, and not a part of the front page.
    pub is_page: bool,
}

pub fn by_language(programs: &[Example]) -> ByLanguage<'_> {
    let mut examples: ByLanguage<'_> = LANGUAGES.iter().map(|language| (language.calculus.title, vec![])).collect();
    programs.iter().for_each(|example| examples.entry(example.calculus.title).or_default().push(example));
    examples.retain(|_, examples| !examples.is_empty());
    examples
}
