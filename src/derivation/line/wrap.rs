//! Breaking a line at its spaces.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

use super::{Line, Piece};
use crate::derivation::Style;

/// One of the lines into which a line is broken.
pub struct Segment {
    /// Indices of pieces.
    pub pieces: Range<usize>,
    pub width: u32,
}

impl Line {
    /// Breaks the line at spaces so that no part is wider than `width`, if that can be done.
    pub fn wrap(self, width: u32, measure: impl Fn(Piece<'_>) -> u32) -> Vec<Line> {
        let line = if self.gaps.is_empty() { self } else { self.with_gaps_within(width, &measure).into_owned() };
        match &line.segments(width, measure)[..] {
            [_] => vec![line],
            segments => segments.iter().map(|segment| line.slice(segment.pieces.clone())).collect(),
        }
    }

    /// Where [`Line::wrap`] breaks a line whose gaps are narrow enough.
    pub fn segments(&self, width: u32, measure: impl Fn(Piece<'_>) -> u32) -> SmallVec<[Segment; 4]> {
        let widths: SmallVec<[u32; 64]> = self.pieces().map(measure).collect();
        let sum = |pieces: Range<usize>| widths[pieces].iter().copied().fold(0, u32::saturating_add);
        let segment = |pieces: Range<usize>| Segment { width: sum(pieces.clone()), pieces };
        let (mut segments, mut start, mut remaining) = (SmallVec::new(), 0, sum(0..widths.len()));
        while let Some(space) = self.next_break(start, width, remaining, &widths) {
            remaining = remaining.saturating_sub(sum(start..space + 1));
            segments.push(segment(start..space));
            start = space + 1;
        }
        segments.push(segment(start..widths.len()));
        segments
    }

    /// With each gap that is wider than `width` cut into several.
    pub fn with_gaps_within(&self, width: u32, measure: &dyn Fn(Piece<'_>) -> u32) -> Cow<'_, Self> {
        if self.gaps.is_empty() {
            return Cow::Borrowed(self);
        }
        let (mut line, mut start) = (Self::default(), 0);
        for (index, piece) in self.pieces().enumerate() {
            if let Some(gap) = piece.gap.filter(|gap| gap.can_be_cut() && measure(piece) > width) {
                line.append(&self.slice(start..index));
                line.append(&Self::joined(gap.cut(width, measure).into_iter().map(Self::of_gap), " "));
                start = index + 1;
            }
        }
        Cow::Owned(line.and(&self.slice(start..self.runs.len())))
    }

    /// The shallowest space past the first quarter of the room, or else the last one that fits. If it can be helped,
    /// a line does not end in the sign before a type, and leaves more than a scrap of the `remaining` width for the next.
    fn next_break(&self, start: usize, width: u32, remaining: u32, widths: &[u32]) -> Option<usize> {
        if remaining <= width {
            return None;
        }
        let (mut used, mut best) = (0u32, None);
        let (mut offset, mut before) = (self.start_of(start) as usize, None::<(Style, &str)>);
        for (index, (run, &own)) in (start..).zip(self.runs[start..].iter().zip(&widths[start..])) {
            let text = &self.text[std::mem::replace(&mut offset, run.end as usize)..run.end as usize];
            if text == " " && index > start {
                let dangles = matches!(before, Some((Style::Math, ":" | "|" | "▸" | "⇐")));
                let is_scrap = remaining.saturating_sub(used) < width / 6;
                let cost =
                    if used >= width / 4 { (false, is_scrap, run.depth, dangles) } else { (true, true, 0, true) };
                if best.is_none_or(|(_, least)| cost <= least) {
                    best = Some((index, cost));
                }
            }
            used = used.saturating_add(own);
            if used > width && best.is_some() {
                return best.map(|(index, _)| index);
            }
            before = Some((run.style, text));
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_breaks_at_its_shallowest_space() {
        let line = Line::of(Style::Code, "aaaa bbbb").and(&Line::of(Style::Math, " x"));
        let line = line.then(Style::Math, " ").and(&Line::of(Style::Math, "c d e f"));
        let lines = line.wrap(16, |piece| piece.text.len() as u32);
        assert_eq!(lines.iter().map(Line::text).collect::<Vec<_>>(), ["aaaa bbbb x", "c d e f"]);
    }

    #[test]
    fn no_scrap_stands_alone_on_a_line() {
        let line = Line::of(Style::Math, "Γ ⊢ ").and(&Line::of(Style::Code, "f x y z w v u")).then(Style::Math, " : ");
        let line = line.and(&Line::of(Style::Type, "int list")).then(Style::Math, " | c");
        let lines = line.wrap(30, |piece| piece.text.chars().count() as u32);
        assert_eq!(lines.iter().map(Line::text).collect::<Vec<_>>(), ["Γ ⊢ f x y z w v u", ": int list | c"]);
    }
}
