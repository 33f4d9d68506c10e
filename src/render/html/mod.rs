//! HTML pages. Trees are laid out here and set with plain CSS, so a page needs no script and no font.

mod figure;
mod formula;

use askama::Template;

pub use self::figure::{Figure, RuleCard};
pub use self::formula::Formula;
use super::fill;
use crate::derivation::Calculus;
use crate::derivation::book::{Book, Rule};
use crate::view::{END, Refusal, Scene};

pub const STYLE: &str =
    concat!(include_str!("../../../templates/css/page.css"), include_str!("../../../templates/css/derivation.css"),);

/// What surrounds the content of a page.
#[derive(Template)]
#[template(path = "html/page.html")]
pub struct Page<'a> {
    pub title: &'a str,
    /// Without a site, the page stands alone and holds its own style.
    pub site: Option<Site<'a>>,
    /// Markup.
    pub content: &'a str,
}

pub struct Site<'a> {
    pub title: &'a str,
    /// From the page to the site's top folder: empty, or ending in `/`.
    pub root: String,
    pub menu: &'a [Link],
}

pub struct Link {
    pub text: String,
    pub address: String,
}

/// The content of the page for one program.
#[derive(Template)]
#[template(path = "html/explanation.html")]
pub struct Explanation<'a> {
    name: &'a str,
    figure: Figure<'a>,
    rules: Vec<RuleCard>,
}

/// The content of the page for a rule book.
#[derive(Template)]
#[template(path = "html/book.html")]
pub struct Reference {
    title: &'static str,
    book: &'static Book,
}

impl<'a> Explanation<'a> {
    pub fn new(scene: &'a Scene<'a>) -> Result<Self, Refusal> {
        let recording = scene.recording;
        let mut used = rustc_hash::FxHashSet::default();
        for (node, _) in scene.tops.iter().flat_map(|&top| scene.visible(top)) {
            let drawn = scene.premises(node, END).into_iter().map(|premise| premise.node);
            let itself = (!recording.is_condition(node) || scene.tops.contains(&node)).then_some(node);
            used.extend(drawn.chain(itself).filter_map(|node| recording.derivation[node].rule));
            used.extend(recording.solving(node).into_iter().flat_map(|(_, steps)| steps).map(|step| step.rule));
        }
        let rules = recording.calculus.book().rules().filter(|rule| used.contains(rule.name.as_str()));
        let figure = Figure::new(scene, String::new(), String::new())?;
        Ok(Self { name: recording.source.name(), figure, rules: rules.map(RuleCard::new).collect() })
    }
}

impl Reference {
    pub fn new(calculus: &'static Calculus) -> Self {
        Self { title: calculus.title, book: calculus.book() }
    }
}

/// One page that needs no other file.
pub fn explanation(scene: &Scene<'_>) -> Result<String, Refusal> {
    Ok(alone(scene.recording.source.name(), &Explanation::new(scene)?))
}

pub fn book(calculus: &'static Calculus) -> String {
    alone(&format!("The rules of {}", calculus.title), &Reference::new(calculus))
}

pub fn rule(rule: &'static Rule) -> String {
    alone(&rule.name, &RuleCard::new(rule))
}

fn alone(title: &str, content: &impl Template) -> String {
    fill(&Page { title, site: None, content: &fill(content) }) + "\n"
}
