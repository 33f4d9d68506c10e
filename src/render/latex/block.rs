//! What stands one below the other on a page: trees, tables and sentences, each with its size.

use askama::Template;

use super::formula::{math, prose};
use super::paper::{Paper, SKIP, TEXT_LINE, TREE_LINE, break_up};
use super::proof::Proof;
use super::tree::{Staging, draw};
use crate::derivation::Line;
use crate::render::fill;
use crate::view::{Setting, part_name};

/// The indentation of a sentence's further lines.
const HANGING: u32 = 1500;
const KEPT_TOGETHER: usize = 6;

pub struct Block {
    pub latex: String,
    pub width: u32,
    pub height: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Environment {
    Source,
    Legend,
    Steps,
    Text,
    /// Text that stays on the page of what follows.
    Caption,
}

/// Rows of cells, or lines of text. A page can break between any two.
pub struct Table {
    pub environment: Environment,
    pub header: &'static [&'static str],
    pub rows: Vec<Row>,
    pub width: u32,
}

pub struct Row {
    pub cells: Vec<String>,
    /// Whether it goes on with the row above.
    pub continues: bool,
}

#[derive(Template)]
#[template(path = "latex/table.tex", syntax = "latex", escape = "none")]
struct Rows<'a> {
    table: &'a Table,
    /// Each with the slide from which it shows.
    rows: Vec<(Option<usize>, &'a Row)>,
}

impl Rows<'_> {
    /// Whether a page must not break after this row. It may within what is too tall to keep together.
    fn keeps(&self, index: usize) -> bool {
        let starts_near = self.rows[..=index].iter().rev().take(KEPT_TOGETHER).any(|(_, row)| !row.continues);
        starts_near && self.rows.get(index + 1).is_some_and(|(_, next)| next.continues)
    }
}

#[derive(Template)]
#[template(path = "latex/display.tex", syntax = "latex", escape = "none")]
pub struct Display {
    pub name: Option<String>,
    /// Side by side.
    pub trees: Vec<String>,
}

impl Block {
    /// Between two statements of a program.
    pub fn divider() -> Self {
        Self { latex: "\\wtDivider".to_owned(), width: 0, height: 2 * SKIP }
    }

    /// `proof` is a slice of the part with this `number`, whose tree has this `width`.
    pub fn tree(proof: &Proof<'_>, number: Option<usize>, width: u32, paper: &Paper, staging: &dyn Staging) -> Self {
        let name = number.map(|number| math(&part_name(number)));
        // The name stands beside the tree if TeX finds room for it, and otherwise above.
        let beside = width + name.as_ref().map_or(0, |name| name.width + 2100);
        let above = if beside > paper.width() { TEXT_LINE } else { 0 };
        let display = Display { name: name.map(|name| name.latex), trees: vec![draw(proof, paper.package, staging)] };
        Self {
            latex: fill(&display),
            width: beside.min(paper.width()),
            height: proof.height() * TREE_LINE + above + SKIP,
        }
    }
}

impl Table {
    pub fn sentence(environment: Environment, line: Line, paper: &Paper) -> Self {
        let width = paper.measure().line(&line).saturating_add(HANGING).min(paper.width());
        let lines = break_up(line, paper.width().saturating_sub(HANGING));
        let rows = lines.iter().map(|line| Row { cells: vec![prose(line)], continues: false }).collect();
        Self { environment, header: &[], rows, width }
    }

    pub fn height(&self) -> u32 {
        self.height_of(self.rows.len())
    }

    fn height_of(&self, rows: usize) -> u32 {
        let header = if self.header.is_empty() { 0 } else { 2 * TEXT_LINE };
        (rows as u32).saturating_mul(TEXT_LINE).saturating_add(header + SKIP)
    }

    /// The table in blocks no taller than `height`. `stepwise`, each row of a block shows one slide after the last.
    pub fn blocks(&self, height: u32, stepwise: bool) -> Vec<Block> {
        let most = (height.saturating_sub(self.height_of(0)) / TEXT_LINE).max(1) as usize;
        let (mut blocks, mut rest) = (Vec::new(), &self.rows[..]);
        while !rest.is_empty() {
            let is_cut = |&length: &usize| rest.get(length).is_none_or(|row| !row.continues);
            let length = (1..=most.min(rest.len())).rev().find(is_cut).unwrap_or(most);
            let rows = rest[..length].iter().scan(0, |slide, row| {
                *slide += usize::from(!row.continues || *slide == 0);
                Some((stepwise.then_some(*slide), row))
            });
            let latex = fill(&Rows { table: self, rows: rows.collect() });
            blocks.push(Block { latex, width: self.width, height: self.height_of(length) });
            rest = &rest[length..];
        }
        blocks
    }
}

/// The blocks in order, in pages no taller than `height`.
pub fn paginate(blocks: Vec<Block>, height: u32) -> Vec<Block> {
    let mut pages: Vec<Block> = Vec::new();
    for block in blocks {
        match pages.last_mut() {
            Some(page) if page.height.saturating_add(block.height) <= height => {
                page.latex.extend(["\n\n", &block.latex]);
                (page.width, page.height) = (page.width.max(block.width), page.height + block.height);
            }
            _ => pages.push(block),
        }
    }
    pages
}
