//! The source as a table of numbered lines.

use std::ops::Range;

use super::block::{Environment, Row, Table};
use super::metrics::Font;
use super::paper::Paper;
use super::text::{Pen, Sink, Typeset, Width};
use crate::view::{Class, Listing, Stretch};

/// The column of numbers: a digit, and the space before the code.
const DIGIT: u32 = 400;
const GUTTER: u32 = 1000;
const TAB: usize = 4;

#[derive(Clone, Copy)]
struct Glyph {
    c: char,
    class: Class,
    in_error: bool,
}

pub fn source(listing: &Listing<'_>, lines: Range<usize>, marks: bool, paper: &Paper) -> Table {
    let numbered = listing.numbered(lines.clone()).map(|(number, line)| (number, glyphs(line, marks)));
    table(numbered, lines.end.to_string().len() as u32 * DIGIT + GUTTER, paper)
}

/// Code without numbers.
pub fn verbatim(code: &Listing<'_>, paper: &Paper) -> Table {
    table(code.lines.iter().map(|line| (String::new(), glyphs(line, false))), GUTTER, paper)
}

fn glyphs(line: &[Stretch<'_>], marks: bool) -> Vec<Glyph> {
    expand_tabs(line.iter().flat_map(|&Stretch { class, in_error, ref text }| {
        text.chars().map(move |c| Glyph { c, class, in_error: in_error && marks })
    }))
}

fn table(lines: impl Iterator<Item = (String, Vec<Glyph>)>, margin: u32, paper: &Paper) -> Table {
    let (mut rows, mut widest) = (Vec::new(), 0);
    for (number, glyphs) in lines {
        for (index, part) in fold(&glyphs, paper.width().saturating_sub(margin)).into_iter().enumerate() {
            let code = write(part);
            widest = widest.max(code.width);
            let number = if index == 0 { number.clone() } else { String::new() };
            rows.push(Row { cells: vec![number, code.latex], continues: index > 0 });
        }
    }
    Table { environment: Environment::Source, header: &[], rows, width: margin + widest }
}

/// Also drops the spaces at the end.
fn expand_tabs(glyphs: impl Iterator<Item = Glyph>) -> Vec<Glyph> {
    let mut expanded = Vec::new();
    for glyph in glyphs {
        match glyph.c {
            '\t' => expanded.resize((expanded.len() / TAB + 1) * TAB, Glyph { c: ' ', ..glyph }),
            _ => expanded.push(glyph),
        }
    }
    expanded.truncate(expanded.iter().rposition(|glyph| glyph.c != ' ').map_or(0, |last| last + 1));
    expanded
}

/// Breaks a long line before a space in its second half, if there is one. The space indents the rest.
fn fold(mut glyphs: &[Glyph], room: u32) -> Vec<&[Glyph]> {
    let mut parts = Vec::new();
    loop {
        let mut used = 0;
        let overflows = |glyph: &Glyph| {
            used += Width::of(|set| Pen::new(Font::Typewriter).add_to(set, glyph.c.encode_utf8(&mut [0; 4])));
            used > room
        };
        let Some(full) = glyphs.iter().position(overflows) else { break };
        // What goes on below is more than a word or two.
        let last = full.min(glyphs.len().saturating_sub(full / 4 + 1));
        let space = glyphs[..=last].iter().rposition(|glyph| glyph.c == ' ').filter(|&space| space > full / 2);
        let part;
        (part, glyphs) = glyphs.split_at(space.unwrap_or(full).max(1));
        parts.push(part);
    }
    parts.push(glyphs);
    parts
}

fn write(glyphs: &[Glyph]) -> Typeset {
    let (mut pen, mut text) = (Pen::new(Font::Typewriter), String::new());
    let mut add_stretch = |set: &mut Typeset, stretch: &[Glyph]| {
        for run in stretch.chunk_by(|a, b| a.class == b.class) {
            text.clear();
            text.extend(run.iter().map(|glyph| glyph.c));
            match run[0].class {
                Class::Keyword => set.add_within("wtKey", |set| pen.add_to(set, &text)),
                Class::Comment => set.add_within("wtComment", |set| pen.add_to(set, &text)),
                _ => pen.add_to(set, &text),
            }
        }
    };
    Typeset::written(2 * glyphs.len(), |set| {
        for stretch in glyphs.chunk_by(|a, b| a.in_error == b.in_error) {
            if stretch[0].in_error {
                set.add_within("wtFault", |set| add_stretch(set, stretch));
            } else {
                add_stretch(set, stretch);
            }
        }
    })
}
