//! One frame of a talk.

use askama::Template;

use crate::render::latex::block::{Block, Table, paginate};

#[derive(Template)]
#[template(path = "latex/frame.tex", syntax = "latex", escape = "none")]
pub struct Frame {
    pub title: String,
    /// There is none if an earlier frame is taken up again.
    pub body: Option<String>,
    /// For a frame that has several slides.
    pub visit: Option<Visit>,
    pub at_top: bool,
}

/// The slides of a frame that are shown in a row.
pub struct Visit {
    pub label: String,
    pub first: usize,
    pub last: usize,
}

/// As many frames as the blocks need.
pub fn frames(title: &str, blocks: Vec<Block>, height: u32) -> Vec<Frame> {
    let frame = |page: Block| Frame { title: title.to_owned(), body: Some(page.latex), visit: None, at_top: false };
    paginate(blocks, height).into_iter().map(frame).collect()
}

pub fn tabled(title: &str, tables: impl IntoIterator<Item = Table>, height: u32) -> Vec<Frame> {
    frames(title, tables.into_iter().flat_map(|table| table.blocks(height)).collect(), height)
}
