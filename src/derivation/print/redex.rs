//! A state of a reduction sequence, with its redex found in the text.

use std::ops::Range;

use super::{Printer, UNLIMITED, write_text};
use crate::derivation::spell::Part;
use crate::derivation::{Line, State, Style, Term};
use crate::source::deep;

/// A state of up to this many characters is written whole.
const STATE_ROOM: usize = 200;
/// In a longer one, the redex has this much room,
const REDEX_ROOM: usize = 120;
/// and of the terms around it, the outermost and this many of the innermost are shown.
const NEAREST: usize = 4;

/// A term that has the redex in it, and the position of the argument that does.
#[derive(Clone, Copy)]
struct Frame {
    term: Term,
    argument: usize,
}

struct Writing<'a> {
    printer: Printer<'a>,
    is_whole: bool,
    redex: Term,
    line: Line,
    place: Range<usize>,
}

impl Printer<'_> {
    /// The text of `state`, and the bytes of it that are the redex. Elision never removes those.
    pub fn state(&self, state: &State) -> (Line, Range<usize>) {
        let (mut frames, mut redex) = (Vec::new(), state.term);
        for argument in state.redex.iter().flatten().map(|&argument| usize::from(argument)) {
            let Some(&inner) = self.terms.arguments(redex).get(argument) else { break };
            frames.push(Some(Frame { term: redex, argument }));
            redex = inner;
        }
        let is_whole = !self.elides || self.width_written_out(state.term, 0, STATE_ROOM) <= STATE_ROOM;
        if !is_whole && frames.len() > NEAREST + 1 {
            frames.splice(1..frames.len() - NEAREST, [None]);
        }
        let mut writing = Writing { printer: *self, is_whole, redex, line: Line::default(), place: 0..0 };
        writing.write(&frames, 0, 0);
        (self.counted(writing.line), if state.redex.is_some() { writing.place } else { 0..0 })
    }
}

impl Writing<'_> {
    /// Writes the first of the `frames` around the others. One that is missing stands for all that are left out.
    fn write(&mut self, frames: &[Option<Frame>], level: u8, depth: u8) {
        let printer = self.printer;
        let term = frames.iter().flatten().next().map_or(self.redex, |frame| frame.term);
        let is_cut = matches!(frames, [None, ..]);
        let is_named = frames.is_empty() && printer.name(term).is_some();
        let brackets = is_cut || (!is_named && printer.parenthesised(term, level));
        let style = if printer.terms.is_code(term) { Style::Code } else { Style::Math };
        if brackets {
            self.line.words(style, if is_cut { "(… " } else { "(" }, depth);
        }
        match frames {
            [] => self.write_redex(depth),
            [None, inner @ ..] => self.write(inner, 1, depth),
            [Some(frame), inner @ ..] => deep(|| self.write_frame(*frame, inner, depth.saturating_add(1))),
        }
        if brackets {
            self.line.words(style, if is_cut { " …)" } else { ")" }, depth);
        }
    }

    /// A state that is all redex is written out even if it has a name.
    fn write_redex(&mut self, depth: u8) {
        let (start, room) = (self.line.text().len(), if self.is_whole { UNLIMITED } else { REDEX_ROOM });
        if depth == 0 {
            self.printer.write_out(&mut self.line, self.redex, 0, room, depth);
        } else {
            self.printer.write(&mut self.line, self.redex, 0, room, depth);
        }
        self.place = start..self.line.text().len();
    }

    fn write_frame(&mut self, frame: Frame, inner: &[Option<Frame>], depth: u8) {
        let (printer, mut argument) = (self.printer, 0);
        for part in printer.terms.parts(frame.term) {
            match part {
                Part::Text(style, text) => write_text(&mut self.line, style, text, depth),
                Part::Hole { level, .. } if argument == frame.argument => self.write(inner, level, depth),
                Part::Hole { term, level, .. } => {
                    let room = if self.is_whole { UNLIMITED } else { printer.room(term) };
                    printer.write(&mut self.line, term, level, room, depth);
                }
            }
            argument += usize::from(matches!(part, Part::Hole { .. }));
        }
    }
}
