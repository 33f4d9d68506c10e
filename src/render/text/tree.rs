//! A laid-out tree, drawn with box characters.

use crate::derivation::{Gap, Status};
use crate::source::columns;
use crate::view::Tree;

/// What follows a bar.
pub fn label(name: &str, status: Status) -> String {
    let mark = if status == Status::Failed { " ✗" } else { "" };
    if name.is_empty() { mark.to_owned() } else { format!(" {name}{mark}") }
}

pub fn draw(tree: &Tree) -> Vec<String> {
    let mut canvas = Vec::new();
    paint(&mut canvas, tree, 0, 0);
    canvas.into_iter().rev().map(|(line, _)| line).collect()
}

/// The lines from the bottom up, each with its width. Trees are painted from left to right, so
/// text is only ever added at the end of a line.
type Canvas = Vec<(String, usize)>;

/// Paints `tree` with its lower left corner at `left` and `bottom`, and returns the line above it.
fn paint(canvas: &mut Canvas, tree: &Tree, left: u32, bottom: usize) -> usize {
    let mut level = bottom;
    for entry in tree.entries.iter().rev() {
        let spare = tree.span.len().saturating_sub(entry.line.columns());
        put(canvas, level, (left + tree.span.start) as usize + spare / 2, entry.line.text());
        level += 1;
    }
    if let Some(bar) = &tree.bar {
        let stroke = if bar.status == Status::NotReached { "┄" } else { "─" };
        let name = bar.gap.as_ref().map_or_else(|| bar.label.unwrap_or_default().to_owned(), Gap::text);
        let text = stroke.repeat(bar.span.len()) + &label(&name, bar.status);
        put(canvas, level, (left + bar.span.start) as usize, &text);
        level += 1;
    }
    for (index, row) in tree.rows.iter().rev().enumerate() {
        // An empty line keeps a lower row from reading as a conclusion of the one above.
        level += usize::from(index > 0);
        level = row.iter().map(|premise| paint(canvas, premise, left + premise.offset, level)).max().unwrap_or(level);
    }
    level
}

fn put(canvas: &mut Canvas, level: usize, column: usize, text: &str) {
    if canvas.len() <= level {
        canvas.resize(level + 1, (String::new(), 0));
    }
    let (line, width) = &mut canvas[level];
    line.extend(std::iter::repeat_n(' ', column.saturating_sub(*width)));
    line.push_str(text);
    *width = column.max(*width) + columns(text);
}
