//! One picture that needs nothing else: its letters are outlines, and its description is the text format.

mod canvas;
mod fonts;
mod sequence;
mod sheet;

use askama::Template;

use self::canvas::Canvas;
use self::fonts::UNITS;
use self::sheet::Sheet;
use super::{fill, text};
use crate::source::visible;
use crate::view::{Listing, Portion, Refusal, Scene, Sections};

/// In points.
const TYPE_SIZE: f64 = 12.0;
const USUAL_WIDTH: f64 = 540.0;
/// In hundredths of an em, like all lengths of the layout.
const MARGIN: u32 = 70;
/// Some 5,000 lines. Programs that show pictures give up long before.
const TALLEST: u32 = 700_000;

#[derive(Template)]
#[template(path = "svg/picture.svg")]
struct Picture {
    title: String,
    description: String,
    canvas: Canvas,
    width: u32,
    height: u32,
    /// Of a hundredth of an em, in points.
    scale: f64,
}

impl Picture {
    fn points(&self, length: &u32) -> f64 {
        (f64::from(*length) * self.scale * 100.0).floor() / 100.0
    }
}

/// The picture is as wide as its content, and at most `width` points.
pub fn explanation(scene: &Scene<'_>, width: Option<f64>) -> Result<String, Refusal> {
    let room = (width.unwrap_or(USUAL_WIDTH) * 100.0 / TYPE_SIZE) as u32;
    let mut sheet = Sheet::new(room.saturating_sub(2 * MARGIN));
    let (listing, measure) = (Listing::new(scene.recording), sheet.measure);
    let ranges = listing.of_sections(scene, scene.is_whole());
    let mut sources = ranges.into_iter().filter(|_| scene.options.shows(Portion::Source));
    let mut list = |sheet: &mut Sheet| {
        let Some(lines) = sources.next() else { return };
        sheet.source(listing.numbered(lines), scene.marks());
    };
    let mut sequence = scene.sequence(&measure);
    for section in Sections::new(scene, &measure)? {
        list(&mut sheet);
        sequence.take().inspect(|sequence| sheet.sequence(sequence));
        sheet.section(&section?, scene.marks());
        if sheet.bottom > TALLEST {
            return Err(Refusal::TooLarge);
        }
    }
    list(&mut sheet);
    scene.verdict().into_iter().for_each(|line| sheet.sentence(line));
    // Only a word that is longer than the line makes the type smaller.
    let width = sheet.canvas.right.saturating_add(2 * MARGIN);
    let picture = Picture {
        title: format!("The derivation of a {} program", scene.recording.calculus.title),
        description: visible(&text::explanation(scene)?).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"),
        width,
        height: sheet.bottom + MARGIN,
        scale: TYPE_SIZE / 100.0 * (f64::from(room) / f64::from(width)).min(1.0),
        canvas: sheet.canvas,
    };
    Ok(fill(&picture) + "\n")
}
