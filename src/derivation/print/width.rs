//! How wide a term is when it is printed, and how the room for one that is too wide goes to its parts.

use smallvec::{SmallVec, smallvec};

use super::{Printer, UNLIMITED};
use crate::derivation::Term;
use crate::derivation::spell::Part;

impl Printer<'_> {
    /// The width of the name of `term`, or else as [`Printer::width_written_out`].
    fn width(&self, term: Term, level: u8, cap: usize) -> usize {
        let term = self.resolve(term);
        self.name(term).map_or_else(|| self.width_written_out(term, level, cap), width_of_name)
    }

    /// The width of `term` written whole, or some number above `cap` if it is wider than that.
    pub(in crate::derivation) fn width_written_out(&self, term: Term, level: u8, cap: usize) -> usize {
        let brackets = 2 * usize::from(self.parenthesised(term, level));
        if self.terms.arguments(term).is_empty() && self.terms.size(term) > cap {
            return cap + 1;
        }
        if let Some(template) = self.plain_template(term) {
            let (form, arguments) = (self.terms.form(term), self.terms.arguments(term));
            let count = form.outputs().count();
            let holes = arguments.iter().take(count).enumerate().map(|(index, &part)| (part, form.hole_level(index)));
            self.width_with(brackets + characters(template) - count, holes, cap)
        } else if let Some(name) = self.subscripted_unknown(term) {
            brackets + width_of_name(name)
        } else if let Some(text) = self.leaf(term) {
            brackets + characters(&text)
        } else {
            let (_, parts) = self.parts(term, cap + 1);
            let holes = parts.iter().filter_map(|part| match *part {
                Part::Hole { term, level, .. } => Some((term, level)),
                Part::Text(..) => None,
            });
            self.width_with(brackets + parts.iter().map(fixed_width).sum::<usize>(), holes, cap)
        }
    }

    /// The `fixed` text comes first, so that each level of a deep term uses up some of the `cap`.
    fn width_with(&self, fixed: usize, holes: impl Iterator<Item = (Term, u8)>, cap: usize) -> usize {
        let mut width = fixed;
        for (term, level) in holes {
            let Some(left) = cap.checked_sub(width) else { break };
            width += self.width(term, level, left);
        }
        width
    }

    /// Shares `room` among the parts of a term that does not fit. A hole with room 1 becomes `…`.
    pub(super) fn share(&self, parts: &[Part], room: usize, is_list: bool) -> SmallVec<[usize; 8]> {
        let holes = parts.iter().enumerate().filter_map(|(index, part)| match *part {
            Part::Hole { term, level, .. } => Some((self.width(term, level, room), index)),
            Part::Text(..) => None,
        });
        let mut holes: SmallVec<[(usize, usize); 8]> = holes.collect();
        let mut rooms = smallvec![1; parts.len()];
        if is_list && holes.len() > 3 {
            // A long list keeps its first items, then one `…`.
            let mut left = room.saturating_sub(3);
            for (width, index) in holes {
                let Some(rest) = left.checked_sub(width + fixed_width(&parts[index + 1])) else {
                    rooms[index + 1..parts.len() - 1].fill(0);
                    break;
                };
                (rooms[index], left) = (UNLIMITED, rest);
            }
            return rooms;
        }
        // Small parts are shown whole. If just one is then left, it is shown in part.
        let mut left = room.saturating_sub(parts.iter().map(fixed_width).sum::<usize>() + holes.len());
        holes.sort_unstable();
        holes.retain(|&mut (width, index)| {
            let fits = width <= left + 1;
            if fits {
                (rooms[index], left) = (UNLIMITED, left + 1 - width);
            }
            !fits
        });
        if let [(_, index)] = holes[..] {
            rooms[index] = left + 1;
        }
        rooms
    }
}

fn fixed_width(part: &Part) -> usize {
    if let Part::Text(_, text) = part { characters(text) } else { 0 }
}

fn width_of_name((letter, number): (&str, u32)) -> usize {
    characters(letter) + number.checked_ilog10().unwrap_or(0) as usize + 1
}

/// For texts so short that `chars().count()` would spend its time on getting ready.
fn characters(text: &str) -> usize {
    text.bytes().filter(|byte| !matches!(byte, 0x80..=0xbf)).count()
}
