//! Trees side by side, each after its name.

use askama::Template;

use super::block::Block;
use super::formula::math;
use super::paper::{PART_NAME, Paper, SKIP, TEXT_LINE, TREE_LINE};
use super::proof::Proof;
use super::tree::{Staging, draw};
use crate::render::fill;
use crate::view::{Figure, Setting, part_name};

/// What is set in one piece, before it is decided how much of it shows when.
pub struct Display<'t> {
    /// Each with the number of its part.
    pub proofs: Vec<(Option<usize>, Proof<'t>)>,
    width: u32,
    pub height: u32,
}

#[derive(Template)]
#[template(path = "latex/display.tex", syntax = "latex", escape = "none")]
pub struct Row {
    trees: Vec<(Option<String>, String)>,
    /// Whether it stays on the page of the definitions that follow.
    stays: bool,
}

impl Row {
    pub fn unnamed(trees: Vec<String>) -> Self {
        Self { trees: trees.into_iter().map(|tree| (None, tree)).collect(), stays: false }
    }
}

impl<'t> Display<'t> {
    /// One display for the trees of `figure`, unless one of them is taller than the page.
    pub fn of(figure: &'t Figure, paper: &Paper) -> Vec<Self> {
        let (mut displays, mut is_open) = (Vec::<Self>::new(), false);
        for part in &figure.parts {
            let slices = Proof::slices(&part.tree, paper.measure().height);
            let is_whole = slices.len() == 1;
            for (index, proof) in slices.into_iter().enumerate() {
                let number = part.number.filter(|_| index == 0);
                let width = part.tree.width + if number.is_some() { PART_NAME } else { 0 };
                // The name stands beside the tree if TeX finds room for it, and otherwise above.
                let height = proof.height() * TREE_LINE + SKIP + if width > paper.width() { TEXT_LINE } else { 0 };
                match displays.last_mut().filter(|_| is_open && is_whole) {
                    Some(display) => {
                        display.proofs.push((number, proof));
                        (display.width, display.height) =
                            (display.width + paper.between_items() + width, display.height.max(height));
                    }
                    None => displays.push(Self { proofs: vec![(number, proof)], width, height }),
                }
            }
            is_open = is_whole;
        }
        displays
    }

    pub fn block(&self, stays: bool, paper: &Paper, staging: &dyn Staging) -> Block {
        let tree = |(number, proof): &(Option<usize>, Proof<'_>)| {
            let name = number.map(|number| staging.name(proof, math(&part_name(number)).latex));
            (name, draw(proof, paper.package, staging))
        };
        let latex = fill(&Row { trees: self.proofs.iter().map(tree).collect(), stays });
        Block { latex, width: self.width.min(paper.width()), height: self.height }
    }
}
