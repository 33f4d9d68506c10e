//! The legend as tables of `name = meaning`, in as many columns as fit.

use super::block::{Environment, Row, Table};
use super::formula::{THICK, character, math};
use super::paper::{Paper, wrap};
use super::text::Typeset;
use crate::view::Definition;

const BETWEEN_COLUMNS: u32 = 2000;
/// Fewer lines than this read better in one column than in several.
const SHORT: usize = 3;

/// A name, a sign such as `=`, and a meaning; or only more of the meaning above.
struct Item {
    cells: [String; 3],
    widths: [u32; 3],
    continues: bool,
}

/// Definitions of one kind, line by line.
pub struct Group {
    items: Vec<Item>,
}

impl Group {
    /// Each definition comes with the slide from which it shows, if not from the start.
    pub fn new<'d>(
        definitions: impl IntoIterator<Item = (&'d Definition, Option<usize>)>,
        are_equations: bool,
        paper: &Paper,
    ) -> Self {
        let start =
            |known: &Definition| [math(&known.name), if are_equations { sign(known) } else { Typeset::default() }];
        let named: Vec<_> = definitions.into_iter().map(|(known, from)| (start(known), known, from)).collect();
        let widest = |cell: usize| named.iter().map(|(start, ..)| start[cell].width).max().unwrap_or(0);
        let room = paper.width().saturating_sub(widest(0) + widest(1) + 2 * THICK);
        let mut items = Vec::new();
        for (mut start, definition, from) in named {
            for (index, meaning) in wrap(definition.meaning.clone(), room).iter().map(math).enumerate() {
                let [name, sign] = std::mem::take(&mut start);
                let cells = [name, sign, meaning];
                items.push(Item {
                    widths: cells.each_ref().map(|cell| cell.width),
                    cells: cells.map(|cell| super::slides::from(from, &cell.latex)),
                    continues: index > 0,
                });
            }
        }
        Self { items }
    }

    /// Columns of about `height` lines, read downwards. A wrapped meaning stays in one.
    fn columns(&self, height: usize) -> Vec<(&[Item], u32)> {
        let (mut columns, mut rest) = (Vec::new(), &self.items[..]);
        while !rest.is_empty() {
            let length = (height..rest.len()).find(|&index| !rest[index].continues).unwrap_or(rest.len());
            columns.push((&rest[..length], width(&rest[..length])));
            rest = &rest[length..];
        }
        columns
    }
}

/// What the view puts between the name and the meaning.
fn sign(definition: &Definition) -> Typeset {
    let equation = definition.equation();
    let between =
        &equation.text()[definition.name.text().len()..equation.text().len() - definition.meaning.text().len()];
    between.trim().chars().next().map(|sign| character(sign).1).unwrap_or_default()
}

fn width(column: &[Item]) -> u32 {
    (0..3).map(|cell| column.iter().map(|item| item.widths[cell]).max().unwrap_or(0)).sum::<u32>() + 2 * THICK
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
        Row { cells, continues: items.flatten().any(|item| item.continues) }
    };
    let rows = (0..columns.iter().map(|column| column.0.len()).max()?).map(row).collect();
    Some(Table { environment: Environment::Legend, header: &[], rows, width })
}
