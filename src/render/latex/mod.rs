//! LaTeX that fits its page without being scaled.
//!
//! `formula` and `text` turn lines into LaTeX and know how wide it is. From them, trees and tables
//! become `Block`s, and a wrapper puts the blocks on pages or slides.

mod block;
mod display;
mod explanation;
mod formula;
mod gap;
mod key;
mod listing;
mod metrics;
mod needs;
mod options;
mod paper;
mod proof;
mod rules;
mod sequence;
mod slides;
mod spacing;
mod steps;
mod symbols;
mod text;
mod tree;

use askama::Template;

use self::block::{Block, Pages};
use self::explanation::Explanation;
pub use self::formula::{character, prose};
pub use self::metrics::Font;
pub use self::options::{Options, Package, Size, Wrapper};
use self::paper::Paper;
pub use self::text::{em, text};
use super::fill;
use crate::derivation::book::Rule;
use crate::derivation::{Calculus, Reading};
use crate::view::{Listing, Refusal, Scene};

/// `standalone` fails on pages of some 8,000pt, so a figure taller than this takes several.
const TALLEST_FIGURE: u32 = 500_000;

/// All that comes before the `body`.
#[derive(Template)]
#[template(path = "latex/head.tex", syntax = "latex", escape = "none")]
struct Head<'a> {
    options: &'a Options,
    body: &'a str,
}

#[derive(Template)]
#[template(path = "latex/foot.tex", syntax = "latex", escape = "none")]
struct Foot<'a> {
    options: &'a Options,
    is_empty: bool,
}

#[derive(Template)]
#[template(path = "latex/preamble.tex", syntax = "latex", escape = "none")]
struct Preamble<'a> {
    options: &'a Options,
}

#[derive(Template)]
#[template(path = "latex/figure.tex", syntax = "latex", escape = "none")]
struct Figure {
    /// In points.
    width: f64,
    body: String,
}

/// The packages and macros that a fragment needs.
pub fn preamble(options: &Options) -> String {
    let wrapper = if options.is_slides() { Wrapper::Beamer } else { options.wrapper };
    fill(&Preamble { options: &Options { wrapper, ..options.clone() } }) + "\n"
}

pub fn explanation(scene: &Scene<'_>, options: &Options) -> Result<String, Refusal> {
    Ok(file(body(scene, options)?, options))
}

/// An explanation without the [`file`] around it.
pub fn body(scene: &Scene<'_>, options: &Options) -> Result<String, Refusal> {
    let explanation = Explanation::new(scene, options);
    if options.is_slides() {
        return Ok(slides::render(&slides::deck(&explanation, options.every_step)?));
    }
    Ok(printed(explanation.set(pages(options))?, options))
}

/// The rules in the forms that `reading` uses.
pub fn book(calculus: &Calculus, reading: Reading, options: &Options) -> String {
    let sections = calculus.book().sections_in(reading).map(|(section, rules)| (section.title.as_str(), rules));
    figure_of_rules(sections.filter(|(_, rules)| !rules.is_empty()).collect(), true, options)
}

/// The `rules` that have this `name`.
pub fn rule(name: &str, rules: &[&Rule], options: &Options) -> String {
    figure_of_rules(vec![(name, rules.to_vec())], false, options)
}

/// A slide always has its title, and a page only if it is `headed`.
fn figure_of_rules(sections: Vec<(&str, Vec<&Rule>)>, headed: bool, options: &Options) -> String {
    let paper = Paper::new(options);
    let sections = sections.into_iter().map(|(title, rules)| (title, rules::rows(&rules, &paper)));
    let body = if options.is_slides() {
        let frames =
            sections.flat_map(|(title, rows)| slides::frames(&text(title, Font::Roman).latex, rows, paper.height));
        slides::render(&frames.collect::<Vec<_>>())
    } else {
        let blocks = sections.flat_map(|(title, rows)| headed.then(|| rules::heading(title)).into_iter().chain(rows));
        printed(pages(options).with(blocks), options)
    };
    file(body, options)
}

/// `body` as a fragment or a whole document.
pub fn file(body: impl Into<String>, options: &Options) -> String {
    // The body can be very long, so it stays where it is.
    let mut file = body.into();
    let (head, foot) = (fill(&Head { options, body: &file }), fill(&Foot { options, is_empty: file.is_empty() }));
    file.insert_str(0, &(head + "\n\n"));
    file.push_str(&foot);
    file.truncate(file.trim_end().len());
    file + "\n"
}

/// An explanation to stand within other text, as in a lesson, whose prose may speak of any line of the program.
pub fn embedded(scene: &Scene<'_>, options: &Options) -> Result<String, Refusal> {
    let mut explanation = Explanation::new(scene, options);
    explanation.lists_all = true;
    Ok(explanation.set(Pages::endless())?.into_latex())
}

pub fn embedded_rule(rule: &Rule, options: &Options) -> String {
    joined(rules::rows(&[rule], &Paper::new(options)))
}

/// Lines of code that are not explained.
pub fn verbatim(code: &Listing<'_>, options: &Options) -> String {
    let paper = Paper::new(options);
    joined(listing::verbatim(code, &paper).blocks(paper.height))
}

fn pages(options: &Options) -> Pages {
    if options.wrapper == Wrapper::Figure { Pages::new(TALLEST_FIGURE) } else { Pages::endless() }
}

fn printed(pages: Pages, options: &Options) -> String {
    if options.wrapper != Wrapper::Figure {
        return pages.into_latex();
    }
    let figure = |page: Block| {
        let width = (f64::from(page.width) * options.size.scale().0 / 100.0 + 0.5).ceil().min(options.line_width());
        fill(&Figure { width, body: page.latex })
    };
    pages.pages.into_iter().map(figure).collect::<Vec<_>>().join("\n\n")
}

fn joined(blocks: Vec<Block>) -> String {
    Pages::endless().with(blocks).into_latex()
}
