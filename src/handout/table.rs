//! The widths of a table's columns, in hundredths of a point.

use pulldown_cmark::Event;

use super::mathematics;
use super::words::WIDEST_WORD;
use crate::lesson::{Element, Kind};
use crate::render::latex::{Font, text};

const BETWEEN_COLUMNS: u32 = 1000;

/// What a cell needs: at least its widest word, and at most all of its text in one line.
#[derive(Clone, Copy, Default)]
struct Need {
    least: u32,
    most: u32,
}

impl Need {
    fn of(part: &Element) -> Self {
        let words = |plain: &str, font: Font| {
            // Bold type is a sixth wider.
            let sixths = if font == Font::Typewriter { 6 } else { 7 };
            let width = |plain: &str| (text(plain, font).width / 6).saturating_mul(sixths).saturating_add(50);
            Self { least: plain.split(' ').map(width).max().unwrap_or(0).min(WIDEST_WORD), most: width(plain) }
        };
        match &part.kind {
            Kind::Markdown(Event::Code(code)) => words(code, Font::Typewriter),
            Kind::Formula(formula) => {
                let width = mathematics::width(&formula.latex);
                Self { least: width, most: width }
            }
            Kind::Key => words(&format!("[{}]", part.plain().replace(' ', "_")), Font::Roman),
            _ if !part.children.is_empty() => part.children.iter().map(Self::of).fold(Self::default(), |all, next| {
                Self { least: all.least.max(next.least), most: all.most.saturating_add(next.most) }
            }),
            _ => words(&part.plain(), Font::Roman),
        }
    }
}

/// Each column gets its widest word if there is room for that, and a share of the rest by how much text it has.
pub fn widths(rows: &[Element], columns: usize, line: u32) -> Vec<u32> {
    let mut needs = vec![Need::default(); columns];
    for row in rows {
        for (need, cell) in needs.iter_mut().zip(row.children.iter().map(Need::of)) {
            *need = Need { least: need.least.max(cell.least), most: need.most.max(cell.most) };
        }
    }
    let room = line.saturating_sub(BETWEEN_COLUMNS * (columns as u32).saturating_sub(1) + 50);
    let least = share(&needs.iter().map(|need| need.least).collect::<Vec<_>>(), room);
    let wanted: Vec<u32> = needs.iter().zip(&least).map(|(need, least)| need.most.saturating_sub(*least)).collect();
    let more = share(&wanted, room - least.iter().sum::<u32>());
    least.iter().zip(more).map(|(least, more)| least + more).collect()
}

pub fn total(widths: &[u32]) -> u32 {
    widths.iter().map(|width| width + BETWEEN_COLUMNS).sum::<u32>().saturating_sub(BETWEEN_COLUMNS)
}

/// Modest wishes are granted whole, and the others get equal parts of what is left.
fn share(wishes: &[u32], mut room: u32) -> Vec<u32> {
    let mut order: Vec<usize> = (0..wishes.len()).collect();
    order.sort_by_key(|&index| wishes[index]);
    let mut granted = vec![0; wishes.len()];
    for (done, index) in order.into_iter().enumerate() {
        granted[index] = wishes[index].min(room / (wishes.len() - done) as u32);
        room -= granted[index];
    }
    granted
}
