//! What stands one below the other on a page: trees, tables and sentences, each with its size.

use askama::Template;

use super::formula::prose;
use super::paper::{Paper, SKIP, TEXT_LINE, break_up};
use crate::derivation::Line;
use crate::render::fill;
use crate::view::Setting;

/// The indentation of a sentence's further lines.
const HANGING: u32 = 1500;
const KEPT_TOGETHER: usize = 6;

#[derive(Clone)]
pub struct Block {
    pub latex: String,
    pub width: u32,
    pub height: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Environment {
    Source,
    /// Notes and definitions.
    Where,
    Steps,
    /// On a slide: the constraints left beside the substitution.
    Columns,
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

#[derive(Clone)]
pub struct Row {
    pub cells: Vec<String>,
    /// Whether it goes on with the row above.
    pub continues: bool,
}

#[derive(Template)]
#[template(path = "latex/table.tex", syntax = "latex", escape = "none")]
struct Rows<'a> {
    table: &'a Table,
    rows: &'a [Row],
}

impl Rows<'_> {
    /// Whether a page must not break after this row. It may within what is too tall to keep together.
    fn keeps(&self, index: usize) -> bool {
        let starts_near = self.rows[..=index].iter().rev().take(KEPT_TOGETHER).any(|row| !row.continues);
        let is_key = self.table.environment == Environment::Where && index < KEPT_TOGETHER;
        self.rows.get(index + 1).is_some_and(|next| is_key || (starts_near && next.continues))
    }
}

impl Block {
    /// Between two statements of a program.
    pub fn divider() -> Self {
        Self { latex: "\\wtDivider".to_owned(), width: 0, height: 2 * SKIP }
    }
}

impl Table {
    pub fn sentence(environment: Environment, line: &Line, paper: &Paper) -> Self {
        let lines = break_up(line, paper.width().saturating_sub(HANGING));
        let width = if lines.len() > 1 {
            paper.width()
        } else {
            paper.measure().line(line).saturating_add(HANGING).min(paper.width())
        };
        let rows = lines.iter().map(|line| Row { cells: vec![prose(line)], continues: false }).collect();
        Self { environment, header: &[], rows, width }
    }

    pub fn height(&self) -> u32 {
        self.height_of(self.rows.len())
    }

    /// The most that can come before the first place where a page may break, with a divider above the table.
    pub fn unbroken_height(&self) -> u32 {
        self.height_of(self.rows.len().min(2 * KEPT_TOGETHER)) + Block::divider().height
    }

    pub fn height_of(&self, rows: usize) -> u32 {
        let header = if self.header.is_empty() { 0 } else { 2 * TEXT_LINE };
        (rows as u32).saturating_mul(TEXT_LINE).saturating_add(header + SKIP)
    }

    /// The table in blocks no taller than `height`.
    pub fn blocks(&self, height: u32) -> Vec<Block> {
        let most = (height.saturating_sub(self.height_of(0)) / TEXT_LINE).max(1) as usize;
        let (mut blocks, mut rest) = (Vec::new(), &self.rows[..]);
        while !rest.is_empty() {
            let is_cut = |&length: &usize| rest.get(length).is_none_or(|row| !row.continues);
            let length = (1..=most.min(rest.len())).rev().find(is_cut).unwrap_or(most);
            let latex = fill(&Rows { table: self, rows: &rest[..length] });
            blocks.push(Block { latex, width: self.width, height: self.height_of(length) });
            rest = &rest[length..];
        }
        blocks
    }
}

/// Takes blocks in order, and joins as many as fit a page.
pub struct Pages {
    pub pages: Vec<Block>,
    height: u32,
}

impl Pages {
    pub fn new(height: u32) -> Self {
        Self { pages: Vec::new(), height }
    }

    /// One page that holds everything.
    pub fn endless() -> Self {
        Self::new(u32::MAX)
    }

    pub fn push(&mut self, block: Block) {
        match self.pages.last_mut().filter(|page| page.height.saturating_add(block.height) <= self.height) {
            Some(page) => {
                page.latex.extend(["\n\n", &block.latex]);
                (page.width, page.height) = (page.width.max(block.width), page.height.saturating_add(block.height));
            }
            None => self.pages.push(block),
        }
    }

    pub fn with(mut self, blocks: impl IntoIterator<Item = Block>) -> Self {
        blocks.into_iter().for_each(|block| self.push(block));
        self
    }

    /// The LaTeX of an [`Pages::endless`] page.
    pub fn into_latex(mut self) -> String {
        self.pages.pop().map(|page| page.latex).unwrap_or_default()
    }
}

/// The blocks in order, in pages no taller than `height`.
pub fn paginate(blocks: Vec<Block>, height: u32) -> Vec<Block> {
    Pages::new(height).with(blocks).pages
}
