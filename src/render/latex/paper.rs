//! The room on a page or slide. Lengths are in hundredths of a point, as if the type were 10pt.

use super::formula::{label_width, math_width, piece_width};
use super::options::{Options, Package};
use crate::derivation::{Line, Piece};
use crate::view::{Measure, Setting};

/// A line of a tree with its bar, a line of text, and the space around a tree or table.
pub const TREE_LINE: u32 = 1560;
pub const TEXT_LINE: u32 = 1220;
pub const SKIP: u32 = 1200;
/// What a page with a tree keeps free, for the tree's name and some lines that belong with it.
const BESIDE_TREE: u32 = 7000;
/// The name of a part, with its `=`.
pub const PART_NAME: u32 = 3700;
/// mathpartir nests a dozen TeX groups for each rule, and TeX has 255.
const DEEPEST_FRACTION: u32 = 16;
/// So that rounding never makes a box overfull.
const SLACK: u32 = 50;

pub struct Paper {
    measure: Measure,
    pub package: Package,
    pub height: u32,
}

impl Paper {
    pub fn new(options: &Options) -> Self {
        let (across, down) = options.size.scale();
        let height = (options.page_height() * 100.0 / down) as u32;
        let mut lines =
            (height.saturating_sub(BESIDE_TREE) / TREE_LINE).clamp(if options.is_slides() { 3 } else { 4 }, 100);
        if options.package == Package::Mathpartir {
            lines = lines.min(DEEPEST_FRACTION - if options.is_slides() { 4 } else { 0 });
        }
        let width = ((options.line_width() * 100.0 / across) as u32).saturating_sub(SLACK);
        let measure = Measure { width, height: lines, gap: 1500, piece: piece_width, label: label_width };
        Self { measure, package: options.package, height }
    }

    /// A line with a gap is half as tall again, to leave room for handwriting.
    pub fn for_worksheet(mut self) -> Self {
        self.measure.height = (self.measure.height * 2 / 3).max(4);
        self
    }

    /// One of two columns.
    pub fn half(&self) -> Self {
        Self {
            measure: Measure { width: (self.width() / 2).saturating_sub(self.measure.gap), ..self.measure },
            ..*self
        }
    }

    pub fn width(&self) -> u32 {
        self.measure.width
    }
}

impl Setting for Paper {
    fn measure(&self) -> &Measure {
        &self.measure
    }

    fn width_of(&self, line: &Line) -> u32 {
        math_width(line)
    }

    fn lines_of(&self, line: Line, reserved: u32) -> Vec<Line> {
        wrap(line, self.width().saturating_sub(reserved))
    }

    fn beside_part(&self) -> Option<u32> {
        Some(PART_NAME)
    }

    fn has_wide_bars(&self) -> bool {
        self.package == Package::Mathpartir
    }
}

/// A formula in lines no wider than `room`.
pub fn wrap(line: Line, room: u32) -> Vec<Line> {
    if math_width(&line) <= room { vec![line] } else { break_up(&line, room) }
}

/// Breaks at spaces, and within a word only if that is wider than `room` by itself.
pub fn break_up(line: &Line, room: u32) -> Vec<Line> {
    let (line, mut lines) = (line.with_gaps_within(room, &piece_width), Vec::new());
    for segment in line.segments(room, piece_width) {
        let part = line.slice(segment.pieces);
        if segment.width <= room {
            lines.push(part);
        } else {
            lines.extend(chop(&part, room));
        }
    }
    lines
}

fn chop(line: &Line, room: u32) -> Vec<Line> {
    let (mut lines, mut current, mut used) = (Vec::new(), Line::default(), 0);
    for piece in line.pieces() {
        let whole = piece_width(piece);
        if whole <= room || piece.gap.is_some() {
            if used + whole > room && used > 0 {
                lines.push(std::mem::take(&mut current));
                used = 0;
            }
            match piece.gap {
                Some(gap) => current.push_gap(gap.clone()),
                None => current.push(piece.style, piece.text, piece.term),
            }
            used += whole;
            continue;
        }
        let mut start = 0;
        for (index, c) in piece.text.char_indices() {
            // A letter by itself is set in another font than a word, so it is measured in company.
            let width = piece_width(Piece { text: &String::from_iter([c, c]), ..piece }).div_ceil(2);
            if used + width > room && used > 0 {
                if start < index {
                    current.push(piece.style, &piece.text[start..index], piece.term);
                }
                lines.push(std::mem::take(&mut current));
                (start, used) = (index, 0);
            }
            used += width;
        }
        current.push(piece.style, &piece.text[start..], piece.term);
    }
    lines.push(current);
    lines
}
