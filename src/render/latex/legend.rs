//! The legend as tables of `name = meaning`, in as many columns as fit.

use super::block::{Environment, Row, Table};
use super::formula::{THICK, character, math};
use super::paper::{Paper, wrap};
use crate::view::Definition;

const BETWEEN_COLUMNS: u32 = 2000;
/// Fewer lines than this read better in one column than in several.
const SHORT: usize = 3;

/// A name, `=` and a meaning; or only more of the meaning above.
struct Item {
    cells: [String; 3],
    widths: (u32, u32),
}

/// Definitions of one kind, line by line.
pub struct Group {
    items: Vec<Item>,
    sign: u32,
}

impl Group {
    /// Each definition comes with the slide from which it shows, if not from the start.
    pub fn new<'d>(
        definitions: impl IntoIterator<Item = (&'d Definition, Option<usize>)>,
        are_equations: bool,
        paper: &Paper,
    ) -> Self {
        let equals = if are_equations { character('=').1 } else { Default::default() };
        let named: Vec<_> = definitions.into_iter().map(|(known, from)| (math(&known.name), known, from)).collect();
        let sign = equals.width + 2 * THICK;
        let margin = named.iter().map(|(name, ..)| name.width).max().unwrap_or(0) + sign;
        let mut items = Vec::new();
        for (name, definition, from) in named {
            let lines = wrap(definition.meaning.clone(), paper.width().saturating_sub(margin));
            for (index, meaning) in lines.iter().map(math).enumerate() {
                let start = if index == 0 { [name.latex.as_str(), &equals.latex] } else { ["", ""] };
                let cells = [start[0], start[1], &meaning.latex].map(|cell| super::slides::from(from, cell));
                items.push(Item { cells, widths: (name.width, meaning.width) });
            }
        }
        Self { items, sign }
    }

    fn width(&self, items: &[Item]) -> u32 {
        let widest = |width: fn(&Item) -> u32| items.iter().map(width).max().unwrap_or(0);
        widest(|item| item.widths.0) + self.sign + widest(|item| item.widths.1)
    }

    /// Columns of about `height` lines, read downwards. A wrapped meaning stays in one.
    fn columns(&self, height: usize) -> Vec<(&[Item], u32)> {
        let (mut columns, mut rest) = (Vec::new(), &self.items[..]);
        while !rest.is_empty() {
            let length = (height..rest.len()).find(|&index| !rest[index].continues()).unwrap_or(rest.len());
            columns.push((&rest[..length], self.width(&rest[..length])));
            rest = &rest[length..];
        }
        columns
    }
}

impl Item {
    fn continues(&self) -> bool {
        self.cells[0].is_empty()
    }
}

/// The groups side by side in one table if that is lower, and otherwise a table for each.
pub fn tables(groups: &[Group], paper: &Paper) -> Vec<Table> {
    let apart: Vec<Table> = groups.chunks(1).filter_map(|group| table(group, paper, true)).collect();
    match table(groups, paper, false) {
        Some(together) if together.height() <= apart.iter().map(Table::height).sum() => vec![together],
        _ => apart,
    }
}

/// The lowest table that fits; or if it `must`, the narrowest.
fn table(groups: &[Group], paper: &Paper, must: bool) -> Option<Table> {
    let longest = groups.iter().map(|group| group.items.len()).max().filter(|&longest| longest > 0)?;
    let layouts = (1..=5).rev().map(|count| {
        let height = longest.div_ceil(count).max(SHORT.min(longest));
        let columns: Vec<_> = groups.iter().flat_map(|group| group.columns(height)).collect();
        let width = columns.iter().map(|column| column.1 + BETWEEN_COLUMNS).sum::<u32>() - BETWEEN_COLUMNS;
        (count, columns, width)
    });
    let (_, columns, width) = { layouts }.find(|&(count, _, width)| width <= paper.width() || (must && count == 1))?;
    let row = |index: usize| {
        let items = columns.iter().map(|column| column.0.get(index));
        let mut cells: Vec<String> =
            items.clone().flat_map(|item| item.map(|item| item.cells.clone()).unwrap_or_default()).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Row { cells, continues: items.flatten().any(Item::continues) }
    };
    let rows = (0..columns.iter().map(|column| column.0.len()).max()?).map(row).collect();
    Some(Table { environment: Environment::Legend, header: &[], rows, width })
}
