//! The stepper's largest pane: the derivation so far, and the part of it that is in view.

use std::cell::Cell as Shared;

use ratatui::layout::Rect;
use ratatui::style::{Color, Stylize};
use ratatui::text::{Line as Row, Span as Cell};

use super::paint::formula;
use crate::derivation::{NodeId, Status};
use crate::render::text::{MEASURE, Mark, place};
use crate::view::{Measure, Part, Scene, flow, part_name};

/// The rows for the event `now` that fit `area`, around the current rule or the foot of a `finished` tree, and moved by
/// `scroll`. A row at either end says what is cut off there.
pub fn rows(scene: &Scene<'_>, now: usize, finished: bool, area: Rect, scroll: &Shared<isize>) -> Vec<Row<'static>> {
    let (height, focus) = (usize::from(area.height), scene.focus(now));
    let measure = Measure { width: area.width.into(), height: MEASURE.height.max(area.height.into()), ..MEASURE };
    let Some((figure, below)) = scene.figure_so_far(now, finished, &measure) else { return vec![] };
    let (mut rows, mut current) = (Vec::new(), None);
    for part in &figure.parts {
        rows.extend((!rows.is_empty()).then(Row::default));
        rows.extend(part.number.map(|number| formula(&part_name(number)) + Cell::raw(":")));
        for (row, is_current) in tree(part, focus, !finished, area.width) {
            current = if is_current { Some(rows.len()) } else { current };
            rows.push(row);
        }
        if part.number.is_none() && below > 0 {
            rows.push(Row::raw(format!("⋮ {} below", counted(below, "more rule"))).dim().centered());
        }
    }
    let key = flow(figure.key(), &measure).into_iter().map(|cells| {
        let indent = Cell::raw(if cells[0].continues { "   " } else { "" });
        let items: Vec<_> = cells.iter().map(|cell| formula(&cell.line).spans).collect();
        Row::from_iter([indent].into_iter().chain(items.join(&Cell::raw("    "))))
    });
    let key: Vec<_> = key.collect();
    rows.extend((!key.is_empty() && rows.len() + key.len() < height).then(Row::default));
    rows.extend(key);
    window(rows, current.unwrap_or(0), height, scroll)
}

/// The rows of a tree, centred in `width`, each with whether it has the conclusion of `focus`.
fn tree(part: &Part, focus: Option<NodeId>, marks_focus: bool, width: u16) -> Vec<(Row<'static>, bool)> {
    let margin = usize::from(width).saturating_sub(part.tree.width as usize) / 2;
    let row = |marks: Vec<(usize, Mark<'_>)>| {
        let (mut row, mut has_focus) = (Row::raw(" ".repeat(margin)), false);
        for (spaces, mark) in marks {
            row.push_span(" ".repeat(spaces));
            match mark {
                Mark::Bar(text, Status::Failed) => row.push_span(text.fg(Color::Red)),
                Mark::Bar(text, _) => row.push_span(text),
                Mark::Entry(entry) => {
                    let is_focus = entry.node.is_some() && entry.node == focus;
                    has_focus |= is_focus;
                    row.extend(
                        formula(&entry.line)
                            .spans
                            .into_iter()
                            .map(|cell| if is_focus && marks_focus { cell.underlined() } else { cell }),
                    );
                }
            }
        }
        (row, has_focus)
    };
    place(&part.tree).into_iter().map(row).collect()
}

/// `height` of the `rows`, with the `current` one a little below the middle, since its premises stand above it.
fn window(mut rows: Vec<Row<'static>>, current: usize, height: usize, scroll: &Shared<isize>) -> Vec<Row<'static>> {
    let Some(spare) = rows.len().checked_sub(height).filter(|&spare| spare > 0 && height > 2) else {
        scroll.set(0);
        rows.splice(..0, std::iter::repeat_n(Row::default(), height.saturating_sub(rows.len()) / 2));
        return rows;
    };
    // The whole top is shown if the current row is then in view.
    let usual = if current + 2 <= height { 0 } else { current.saturating_sub(height * 3 / 5).min(spare) };
    let start = usual.saturating_add_signed(scroll.get()).min(spare);
    scroll.set(start as isize - usual as isize);
    let mut shown: Vec<_> = rows.drain(start..start + height).collect();
    let cut = |sign: &str, rows: usize, key: char| {
        Row::raw(format!("{sign} {} ({key} scrolls)", counted(rows + 1, "more row"))).dim()
    };
    if start > 0 {
        shown[0] = cut("↑", start, 'k');
    }
    if start < spare {
        shown[height - 1] = cut("↓", spare - start, 'j');
    }
    shown
}

fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
