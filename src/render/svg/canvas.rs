//! What a picture is made of: runs of glyphs and rectangles, each at its place.

use std::collections::BTreeSet;

use super::fonts::{self, Font, Glyph};
use crate::derivation::{Gap, Line, Style};

pub const INK: &str = "#1b1b1b";
pub const FAINT: &str = "#666";
pub const ERROR: &str = "#b80d0d";
pub const KEYWORD: &str = "#7a2a8c";
pub const LITERAL: &str = "#14663a";
const UNKNOWN: &str = "#00409a";
const SHADE: &str = "#ebebeb";

/// Glyphs of one colour on one baseline.
pub struct Run {
    pub x: u32,
    pub y: u32,
    pub colour: &'static str,
    /// In per cent.
    pub size: u32,
    /// Each with its distance from `x`, at the full size.
    pub glyphs: Vec<(Glyph, u32)>,
}

pub struct Rectangle {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
    pub colour: &'static str,
}

#[derive(Default)]
pub struct Canvas {
    pub runs: Vec<Run>,
    pub rectangles: Vec<Rectangle>,
    pub used: BTreeSet<Glyph>,
    /// How far to the right anything reaches.
    pub right: u32,
}

impl Canvas {
    /// Writes `line` from `x` on the baseline `y`: in the colours of its styles, or all in one.
    pub fn line(&mut self, line: &Line, mut x: u32, y: u32, colour: Option<&'static str>) {
        for piece in line.pieces() {
            let width = fonts::width(piece);
            let own = match piece.style {
                Style::Keyword => KEYWORD,
                Style::Literal => LITERAL,
                Style::Unknown => UNKNOWN,
                _ => INK,
            };
            match piece.gap {
                Some(gap) => self.gap(gap, x, y, width),
                None => self.glyphs(&fonts::glyphs_of(piece), x, y, 100, colour.unwrap_or(own)),
            }
            x = x.saturating_add(width);
        }
    }

    /// A shaded box, with its answer if it is filled in.
    pub fn gap(&mut self, gap: &Gap, x: u32, y: u32, width: u32) {
        self.rectangle(Rectangle { x, y: y - 85, width, height: 110, colour: SHADE });
        if gap.is_filled {
            let answer: u32 = gap.answer.pieces().map(fonts::width).sum();
            self.line(&gap.answer, x + width.saturating_sub(answer) / 2, y, Some(LITERAL));
        }
    }

    pub fn text(&mut self, text: &str, font: Font, (x, y): (u32, u32), size: u32, colour: &'static str) {
        self.glyphs(&fonts::glyphs(text, font), x, y, size, colour);
    }

    pub fn rectangle(&mut self, rectangle: Rectangle) {
        self.right = self.right.max(rectangle.x.saturating_add(rectangle.width));
        self.rectangles.push(rectangle);
    }

    fn glyphs(&mut self, glyphs: &[Glyph], x: u32, y: u32, size: u32, colour: &'static str) {
        let goes_on = self
            .runs
            .last()
            .is_some_and(|run| (run.y, run.colour, run.size, size) == (y, colour, 100, 100) && run.x <= x);
        if !goes_on {
            self.runs.push(Run { x, y, colour, size, glyphs: vec![] });
        }
        let Some(run) = self.runs.last_mut() else { return };
        let mut distance = x - run.x;
        for &glyph in glyphs {
            if !glyph.is_blank() {
                run.glyphs.push((glyph, distance));
                self.used.insert(glyph);
            }
            distance = distance.saturating_add(glyph.advance());
        }
        self.right = self.right.max(x.saturating_add(fonts::advance(glyphs).saturating_mul(size) / 100));
    }
}
