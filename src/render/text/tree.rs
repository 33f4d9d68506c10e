//! A laid-out tree, drawn with box characters.

use crate::derivation::{Gap, Status};
use crate::source::columns;
use crate::view::{Entry, Tree};

/// What follows a bar.
pub fn label(name: &str, status: Status) -> String {
    let mark = if status == Status::Failed { " ✗" } else { "" };
    if name.is_empty() { mark.to_owned() } else { format!(" {name}{mark}") }
}

/// What is written at some place.
pub enum Mark<'t> {
    Entry(&'t Entry),
    /// With its label.
    Bar(String, Status),
}

pub fn draw(tree: &Tree) -> Vec<String> {
    let line = |marks: Vec<(usize, Mark<'_>)>| {
        let mut line = String::new();
        for (spaces, mark) in marks {
            line.extend(std::iter::repeat_n(' ', spaces));
            line.push_str(mark.text());
        }
        line
    };
    place(tree).into_iter().map(line).collect()
}

/// The lines of `tree` from the top down. Each mark comes with the number of spaces before it.
pub fn place(tree: &Tree) -> Vec<Vec<(usize, Mark<'_>)>> {
    let mut canvas = Vec::new();
    paint(&mut canvas, tree, 0, 0);
    canvas.into_iter().rev().map(|(marks, _)| marks).collect()
}

impl Mark<'_> {
    fn text(&self) -> &str {
        match self {
            Self::Entry(entry) => entry.line.text(),
            Self::Bar(text, _) => text,
        }
    }
}

/// The lines from the bottom up, each with its width. Trees are painted from left to right, so
/// marks are only ever added at the end of a line.
type Canvas<'t> = Vec<(Vec<(usize, Mark<'t>)>, usize)>;

/// Paints `tree` with its lower left corner at `left` and `bottom`, and returns the line above it.
fn paint<'t>(canvas: &mut Canvas<'t>, tree: &'t Tree, left: u32, bottom: usize) -> usize {
    let mut level = bottom;
    for entry in tree.entries.iter().rev() {
        let spare = tree.span.len().saturating_sub(entry.line.columns());
        put(canvas, level, (left + tree.span.start) as usize + spare / 2, Mark::Entry(entry));
        level += 1;
    }
    if let Some(bar) = &tree.bar {
        let stroke = if bar.status == Status::NotReached { "┄" } else { "─" };
        let name = bar.gap.as_ref().map_or_else(|| bar.label.as_deref().unwrap_or_default().to_owned(), Gap::text);
        let text = stroke.repeat(bar.span.len()) + &label(&name, bar.status);
        put(canvas, level, (left + bar.span.start) as usize, Mark::Bar(text, bar.status));
        level += 1;
    }
    for row in tree.rows.iter().rev() {
        level = row.iter().map(|premise| paint(canvas, premise, left + premise.offset, level)).max().unwrap_or(level);
    }
    level
}

fn put<'t>(canvas: &mut Canvas<'t>, level: usize, column: usize, mark: Mark<'t>) {
    if canvas.len() <= level {
        canvas.resize_with(level + 1, Default::default);
    }
    let (marks, width) = &mut canvas[level];
    let spaces = column.saturating_sub(*width);
    *width += spaces + columns(mark.text());
    marks.push((spaces, mark));
}
