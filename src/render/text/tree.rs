//! A laid-out tree, drawn with box characters.

use crate::derivation::Status;
use crate::source::columns;
use crate::view::{Entry, Tree};

/// What follows a bar: a space, the rule's name, and the mark of a failure.
pub fn label(name: &str, status: Status) -> [&str; 3] {
    [if name.is_empty() { "" } else { " " }, name, if status == Status::Failed { " ✗" } else { "" }]
}

/// What is written at some place.
pub enum Mark<'t> {
    Entry(&'t Entry),
    /// With its label.
    Bar(String, Status),
}

pub fn draw(tree: &Tree) -> Vec<String> {
    let line = |marks: &Vec<_>| {
        let mut line = String::new();
        write(marks, &mut line);
        line
    };
    place(tree).iter().map(line).collect()
}

/// Adds one of the lines that [`place`] gives to `text`.
pub fn write(marks: &[(usize, Mark<'_>)], text: &mut String) {
    for (spaces, mark) in marks {
        add_spaces(text, *spaces);
        text.push_str(mark.text());
    }
}

pub fn add_spaces(text: &mut String, count: usize) {
    add_copies(text, "                                                                ", count);
}

/// Adds the start of `supply`, and more of the same, up to so many `bytes`.
fn add_copies(text: &mut String, supply: &str, bytes: usize) {
    (0..bytes / supply.len()).for_each(|_| text.push_str(supply));
    text.push_str(&supply[..bytes % supply.len()]);
}

/// The lines of `tree` from the top down. Each mark comes with the number of spaces before it.
pub fn place(tree: &Tree) -> Vec<Vec<(usize, Mark<'_>)>> {
    let mut canvas = Vec::with_capacity(2 * tree.height as usize);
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
        let is_dashed = bar.status == Status::NotReached;
        let strokes = if is_dashed {
            "┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄"
        } else {
            "────────────────────────────────────────"
        };
        let (bytes, gap) = (bar.span.len() * '─'.len_utf8(), bar.gap.as_ref().map(|gap| gap.text()));
        let mut text = String::with_capacity(bytes + 24);
        add_copies(&mut text, strokes, bytes);
        text.extend(label(gap.as_deref().or(bar.label.as_deref()).unwrap_or_default(), bar.status));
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
