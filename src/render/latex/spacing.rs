//! The spaces in a formula. TeX puts space around relations and operators by itself. It may where the line has spaces
//! there; elsewhere braces stop it.

use super::symbols::Class;
use super::text::Sink;

pub const THIN: u32 = 167;
const MEDIUM: u32 = 223;
const THICK: u32 = 278;
pub const WORD: u32 = 334;

/// What comes before or after an atom, which is what TeX sets as one thing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Neighbour {
    Nothing,
    Space,
    Atom,
}

/// An atom or a space that has been added.
#[derive(Clone, Copy)]
struct Added {
    kind: Neighbour,
    is_punctuation: bool,
    /// The space that TeX puts on each side of it.
    skip: u32,
}

const NOTHING: Added = Added { kind: Neighbour::Nothing, is_punctuation: false, skip: 0 };

/// Writes atoms and spaces. A space waits for the next atom, which may bring its own.
pub struct Spacing<'s, S> {
    set: &'s mut S,
    last: Added,
    before_last: Added,
}

impl<'s, S: Sink> Spacing<'s, S> {
    pub fn new(set: &'s mut S) -> Self {
        Self { set, last: NOTHING, before_last: NOTHING }
    }

    #[inline]
    pub fn space(&mut self) {
        self.advance(Added { kind: Neighbour::Space, ..NOTHING });
    }

    /// The atom that `write` adds. Two that space themselves do not do so side by side.
    #[inline]
    pub fn atom(&mut self, class: Class, next: Neighbour, write: impl FnOnce(&mut S)) {
        let stands_apart = self.last.kind != Neighbour::Atom && next != Neighbour::Atom;
        let is_spaced = stands_apart && self.before_last.skip == 0 && !self.before_last.is_punctuation;
        let skip = match class {
            Class::Relation if is_spaced => THICK,
            Class::Operator if is_spaced && self.last.kind == Neighbour::Space && next == Neighbour::Space => MEDIUM,
            _ => 0,
        };
        self.advance(Added { kind: Neighbour::Atom, is_punctuation: class == Class::Punctuation, skip });
        let is_braced = class.is_sign() && skip == 0;
        if is_braced {
            self.set.write_char('{');
        }
        write(self.set);
        if is_braced {
            self.set.write_char('}');
        } else if class == Class::Punctuation {
            self.set.widen(THIN);
        }
    }

    pub fn finish(mut self) {
        self.advance(NOTHING);
    }

    #[inline]
    fn advance(&mut self, next: Added) {
        if self.last.kind == Neighbour::Space {
            let skip = next.skip.max(self.before_last.skip);
            let is_explicit = skip == 0 && !self.before_last.is_punctuation;
            if is_explicit {
                self.set.write_char('\\');
            }
            self.set.write_char(' ');
            self.set.widen(if is_explicit { WORD } else { skip });
        }
        (self.before_last, self.last) = (self.last, next);
    }
}

impl Class {
    pub fn is_sign(self) -> bool {
        matches!(self, Self::Relation | Self::Operator)
    }
}
