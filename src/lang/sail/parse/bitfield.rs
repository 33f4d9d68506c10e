//! `bitfield B : bits(8) = { F : 7 .. 4, G : 3 }`.

use super::Parser;
use crate::lang::sail::syntax::{Definition, DefinitionKind, Written};
use crate::source::{Checked, Kind, Parse, Span};

impl<'a> Parser<'_, 'a> {
    pub(super) fn bitfield(&mut self, start: Span) -> Checked<Definition<'a>> {
        let (name, ty) = (self.label("the name of the bitfield")?, self.ty()?);
        self.cursor.expect("=", "before the fields")?;
        let fields = self.braced("before the fields", |this| {
            let (field, pieces) = (this.label("the name of a field")?, this.pieces()?);
            Ok((field, this.slice(&pieces)))
        })?;
        self.declaration(DefinitionKind::Bitfield(name, ty, self.slice(&fields)), "bitfield", name, start)
    }

    /// `15 .. 12 @ 0`, with parentheses around any of the pieces.
    fn pieces(&mut self) -> Checked<Vec<[Written; 2]>> {
        let piece = |this: &mut Self| {
            let opener = this.cursor.peek();
            if this.at_pieces_in_parentheses() {
                this.cursor.advance();
                let pieces = this.nested(Self::pieces)?;
                return this.cursor.close(")", opener).map(|()| pieces);
            }
            let first = this.index_type()?;
            Ok(vec![[first, if this.cursor.eat("..") { this.index_type()? } else { first }]])
        };
        Ok(self.separated("@", piece)?.concat())
    }

    /// Whether a parenthesis is next that holds more than one index.
    fn at_pieces_in_parentheses(&self) -> bool {
        let mut depth = 0;
        let mut inside = self.cursor.rest().iter().take_while(|token| {
            depth += i32::from(token.kind == Kind::Fixed("(")) - i32::from(token.kind == Kind::Fixed(")"));
            depth > 0
        });
        inside.any(|token| matches!(token.kind, Kind::Fixed(".." | "@")))
    }
}
