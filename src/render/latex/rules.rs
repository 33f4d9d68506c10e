//! The rules of a book as a figure: as many side by side as fit.

use askama::Template;

use super::block::Block;
use super::display::Row;
use super::formula::{label_width, rule_name};
use super::metrics::Font;
use super::paper::{Paper, SKIP, TEXT_LINE, TREE_LINE};
use super::proof::Proof;
use super::text::text;
use super::tree::{Whole, draw};
use crate::derivation::Status;
use crate::derivation::book::Rule;
use crate::render::fill;
use crate::view::{Setting, Tree};

const BETWEEN_RULES: u32 = 2000;

#[derive(Template)]
#[template(path = "latex/heading.tex", syntax = "latex", escape = "none")]
struct Heading {
    title: String,
}

#[derive(Template)]
#[template(path = "latex/condition.tex", syntax = "latex", escape = "none")]
struct Condition {
    formula: String,
    name: String,
}

pub fn heading(title: &str) -> Block {
    let title = text(title, Font::Roman);
    // Bold type is a sixth wider.
    Block { width: title.width * 7 / 6, latex: fill(&Heading { title: title.latex }), height: TEXT_LINE + 2 * SKIP }
}

/// One block for each row of rules.
pub fn rows(rules: &[&Rule], paper: &Paper) -> Vec<Block> {
    let mut rows: Vec<(Vec<String>, u32, u32)> = Vec::new();
    for Block { latex, width, height } in rules.iter().flat_map(|rule| drawings(rule, paper)) {
        match rows.last_mut() {
            Some((trees, used, tallest)) if *used + BETWEEN_RULES + width <= paper.width() => {
                trees.push(latex);
                (*used, *tallest) = (*used + BETWEEN_RULES + width, height.max(*tallest));
            }
            _ => rows.push((vec![latex], width, height)),
        }
    }
    let block = |(trees, width, height)| Block { latex: fill(&Row::unnamed(trees)), width, height };
    rows.into_iter().map(block).collect()
}

/// One drawing, unless the rule is taller than the page.
fn drawings(rule: &Rule, paper: &Paper) -> Vec<Block> {
    let tree = Tree::of_rule(rule, paper);
    let slices = Proof::slices(&tree, paper.measure().height);
    let drawing = |proof: &Proof<'_>| {
        let (mut latex, mut width) = (draw(proof, paper.package, &Whole), tree.width);
        // A side condition has no bar to carry its name.
        if tree.bar.is_none() {
            latex = fill(&Condition { formula: latex, name: rule_name(&rule.name).latex });
            width += label_width(&rule.name, Status::Holds);
        }
        let width = if slices.len() > 1 { paper.width() } else { width };
        Block { latex, width, height: proof.height().max(2) * TREE_LINE + SKIP }
    };
    slices.iter().map(drawing).collect()
}
