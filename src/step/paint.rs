//! Formulas and source as styled terminal text.

use ratatui::style::{Color, Modifier, Style as Look, Stylize};
use ratatui::text::{Line as Row, Span as Cell};
use unicode_width::UnicodeWidthChar;

use crate::derivation::{Line, Style};
use crate::render::text::MEASURE;
use crate::source::{Source, Span, visible};

pub fn formula(line: &Line) -> Row<'static> {
    let look = |style| match style {
        Style::Keyword => Look::new().fg(Color::Blue).bold(),
        Style::Code => Look::new().bold(),
        Style::Literal => Look::new().fg(Color::Green).bold(),
        Style::Unknown => Look::new().fg(Color::Magenta),
        Style::Name => Look::new().fg(Color::Cyan),
        Style::Type | Style::Quantified | Style::Math | Style::Word | Style::Prose | Style::RuleName => Look::new(),
    };
    line.pieces().map(|piece| Cell::styled(visible(piece.text).into_owned(), look(piece.style))).collect()
}

pub fn wrapped(line: Line, width: u16) -> Vec<Row<'static>> {
    line.wrap(width.into(), MEASURE.piece).iter().map(formula).collect()
}

/// An item of a list, with all but its first row indented.
pub fn hanging(item: &Line, width: u16) -> Vec<Row<'static>> {
    if item.columns() <= width.into() {
        return vec![formula(item)];
    }
    let mut rows = wrapped(item.clone(), width.saturating_sub(2));
    rows.iter_mut().skip(1).for_each(|row| row.spans.insert(0, Cell::raw("  ")));
    rows
}

/// `items` in at most `height` rows, as many to a row as fit. `others` more are only counted.
pub fn flowed(items: &[Line], others: usize, width: u16, height: usize) -> Vec<Row<'static>> {
    let mut rows: Vec<Row<'static>> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let (lines, left) = (hanging(item, width), items.len() - index + others);
        let beside =
            rows.last_mut().filter(|row| lines.len() == 1 && row.width() + 3 + lines[0].width() <= width.into());
        if let Some(row) = beside {
            row.spans.extend([Cell::raw("   ")].into_iter().chain(lines.into_iter().flat_map(|line| line.spans)));
        } else if index == 0 || rows.len() + lines.len() + usize::from(left > 1) <= height {
            rows.extend(lines);
        } else {
            rows.push(Row::raw(format!("and {left} more")).dim());
            return rows;
        }
    }
    rows.extend((others > 0).then(|| Row::raw(format!("and {others} more")).dim()));
    rows
}

/// The `height` rows of the source around `marked`, with long lines broken.
pub fn source(source: &Source, marked: Span, width: u16, height: usize) -> Vec<Row<'static>> {
    let (first, file) = (source.row(marked.start), source.file(marked.start));
    let numbers = first.saturating_sub(height).max(file.rows_before + 1)..first + height;
    let digits = numbers.end.to_string().len();
    let room = usize::from(width).saturating_sub(digits + 1).max(1);
    let (mut rows, mut marked_rows) = (Vec::new(), None::<(usize, usize)>);
    for (number, line) in numbers.filter_map(|number| Some((number - file.rows_before, source.line(number)?))) {
        if line.start > file.span.end {
            break;
        }
        // Of a very long line, only what lies near the mark can come into view.
        let reach = (4 * room * height) as u32;
        let near = marked.start.clamp(line.start, line.end);
        let from = source.text().floor_char_boundary(line.start.max(near.saturating_sub(reach)) as usize);
        let (mut row, mut used) = (Row::from(format!("{number:>digits$} ").dim()), 0);
        for (at, c) in source.text()[from..line.end as usize].char_indices().take(2 * reach as usize) {
            let (text, columns) = if c == '\t' {
                ("  ".to_owned(), 2)
            } else {
                (visible(&c.to_string()).into_owned(), c.width().unwrap_or(1))
            };
            let starts_word = source.text()[..from + at].ends_with(' ');
            let word = source.text()[from + at..].chars().take(room + 1).take_while(|c| !c.is_whitespace());
            let whole = if starts_word { word.count() } else { 0 };
            // A word is cut only if no row could hold it.
            if used + columns > room || (used + whole > room && whole <= room) {
                rows.push(std::mem::replace(&mut row, Row::raw(" ".repeat(digits + 1))));
                used = 0;
            }
            let is_marked = marked.range().contains(&(from + at));
            if is_marked {
                marked_rows = Some((marked_rows.map_or(rows.len(), |(first, _)| first), rows.len()));
            }
            row.push_span(Cell::styled(text, if is_marked { Modifier::REVERSED } else { Modifier::empty() }));
            used += columns;
        }
        rows.extend((line.start != file.span.end).then_some(row));
    }
    let (top, bottom) = marked_rows.unwrap_or((rows.len(), rows.len()));
    let start = top.saturating_sub(height.saturating_sub(bottom - top + 1) / 2).min(rows.len().saturating_sub(height));
    rows.into_iter().skip(start).take(height).collect()
}
