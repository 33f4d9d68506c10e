//! Notes and definitions, as many to a line as fit.

use askama::Template;

use super::block::{Environment, Row, Table};
use super::formula::math;
use super::paper::Paper;
use crate::derivation::Line;
use crate::render::fill;
use crate::view::{Cell, Setting, flow};

#[derive(Template)]
#[template(path = "latex/key.tex", syntax = "latex", escape = "none")]
struct Items {
    continues: bool,
    items: Vec<String>,
}

pub fn table(items: impl IntoIterator<Item = Line>, paper: &Paper) -> Table {
    staged(items, paper, |cell| math(&cell.line).latex)
}

/// As [`table`], with each cell written by the caller.
pub fn staged(items: impl IntoIterator<Item = Line>, paper: &Paper, write: impl Fn(&Cell) -> String) -> Table {
    let (mut rows, mut width) = (Vec::new(), 0);
    for cells in flow(items, paper) {
        let continues = cells[0].continues;
        let gaps = paper.between_items() * (cells.len() as u32 - 1) + if continues { paper.measure().gap } else { 0 };
        width = width.max(gaps + cells.iter().map(|cell| cell.width).sum::<u32>());
        rows.push(Row {
            cells: vec![fill(&Items { continues, items: cells.iter().map(&write).collect() })],
            continues,
        });
    }
    Table { environment: Environment::Where, header: &[], rows, width }
}
