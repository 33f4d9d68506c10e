//! Text as outlines, so that a picture needs no font. Lengths are in hundredths of an em.

use std::fmt::Write;
use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId, OutlineBuilder};

use crate::derivation::{Piece, Style};
use crate::source::{columns, visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Font {
    Roman,
    Italic,
    Signs,
    Code,
}

/// In the order of [`Font`]. `subset.sh` beside them makes them.
static FACES: LazyLock<[Option<Face<'static>>; 4]> = LazyLock::new(|| {
    let files: [&[u8]; 4] = [
        include_bytes!("../../../templates/svg/roman.ttf"),
        include_bytes!("../../../templates/svg/italic.ttf"),
        include_bytes!("../../../templates/svg/signs.ttf"),
        include_bytes!("../../../templates/svg/code.ttf"),
    ];
    files.map(|file| Face::parse(file, 0).ok())
});

/// The units of all four fonts in a hundredth of an em.
pub const UNITS: u32 = 10;
/// The size of code beside the other fonts, in per cent.
const CODE_SIZE: u32 = 86;
const FORMULA_SPACE: u32 = 32;
/// What a gap takes for each letter of its text.
pub const GAP_LETTER: u32 = 58;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Glyph {
    font: Font,
    id: u16,
}

impl Glyph {
    /// The glyph for `c` in `font`, or in another that has one.
    fn find(c: char, font: Font) -> Option<Self> {
        let in_font = |font: Font| Some(Self { font, id: FACES[font as usize].as_ref()?.glyph_index(c)?.0 });
        [font, Font::Roman, Font::Signs, Font::Code].into_iter().find_map(in_font)
    }

    fn size(self) -> u32 {
        if self.font == Font::Code { CODE_SIZE } else { 100 }
    }

    pub fn advance(self) -> u32 {
        let units = FACES[self.font as usize].as_ref().and_then(|face| face.glyph_hor_advance(GlyphId(self.id)));
        (u32::from(units.unwrap_or(0)) * self.size()).div_ceil(100 * UNITS)
    }

    pub fn is_blank(self) -> bool {
        FACES[self.font as usize].as_ref().and_then(|face| face.glyph_bounding_box(GlyphId(self.id))).is_none()
    }

    pub fn name(self) -> String {
        format!("wt{}-{}", self.font as u8, self.id)
    }

    /// The data of an SVG path, in units.
    pub fn outline(self) -> String {
        let mut path = Path { data: String::new(), scale: self.size() as f32 / 100.0 };
        FACES[self.font as usize].as_ref().and_then(|face| face.outline_glyph(GlyphId(self.id), &mut path));
        path.data
    }
}

/// The glyphs of `text`. A character that no font has is written as its code point.
pub fn glyphs(text: &str, font: Font) -> Vec<Glyph> {
    let spelled = |c: char| format!("⟨{:04X}⟩", c as u32).chars().filter_map(|c| Glyph::find(c, Font::Code)).collect();
    visible(text).chars().flat_map(|c| Glyph::find(c, font).map_or_else(|| spelled(c), |glyph| vec![glyph])).collect()
}

pub fn glyphs_of(piece: Piece<'_>) -> Vec<Glyph> {
    match (piece.style, piece.text) {
        (Style::Code | Style::Keyword | Style::Literal, text) => glyphs(text, Font::Code),
        (Style::Name | Style::Unknown | Style::Quantified, text) => glyphs(text, Font::Italic),
        (Style::Math, "~") => glyphs("∼", Font::Signs),
        (Style::Math, "*") => glyphs("∗", Font::Signs),
        (Style::Math, "✗") => glyphs("×", Font::Roman),
        (Style::Math | Style::Type | Style::Word | Style::Prose | Style::RuleName, text) => glyphs(text, Font::Roman),
    }
}

pub fn advance(glyphs: &[Glyph]) -> u32 {
    glyphs.iter().map(|glyph| glyph.advance()).fold(0, u32::saturating_add)
}

/// Signs need more room around them than words do.
pub fn width(piece: Piece<'_>) -> u32 {
    match piece.gap {
        Some(_) => GAP_LETTER * columns(piece.text) as u32,
        None if piece.is_space() && piece.style == Style::Math => FORMULA_SPACE,
        None => advance(&glyphs_of(piece)),
    }
}

struct Path {
    data: String,
    scale: f32,
}

impl Path {
    /// A font's y goes up, and a picture's down.
    fn add(&mut self, command: char, points: &[(f32, f32)]) {
        self.data.push(command);
        for (index, (x, y)) in points.iter().enumerate() {
            let (x, y) = ((x * self.scale).round() as i32, (-y * self.scale).round() as i32);
            let _ = write!(self.data, "{}{x} {y}", if index > 0 { " " } else { "" });
        }
    }
}

impl OutlineBuilder for Path {
    fn move_to(&mut self, x: f32, y: f32) {
        self.add('M', &[(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add('L', &[(x, y)]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.add('Q', &[(x1, y1), (x, y)]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.add('C', &[(x1, y1), (x2, y2), (x, y)]);
    }

    fn close(&mut self) {
        self.add('Z', &[]);
    }
}
