//! Variables that a pattern binds piece by piece, as in `imm[11 .. 5] @ rd @ imm[4 .. 0]`.

use indexmap::IndexMap;
use num_traits::ToPrimitive;

use super::Checker;
use super::context::Env;
use super::pattern::within;
use crate::derivation::Term;
use crate::lang::sail::notation::BITS;
use crate::lang::sail::syntax::{Name, Order, Pattern, PatternKind};
use crate::lang::sail::types::Mapping;
use crate::source::{Checked, Diagnostic};

#[derive(Clone, Copy)]
pub struct Piece {
    pub name: Name,
    low: u64,
    high: u64,
}

impl<'a> Checker<'_, 'a> {
    /// The pieces of each variable, the lowest first.
    pub(super) fn pieces_of(&self, pattern: &'a Pattern<'a>) -> Checked<IndexMap<Term, Vec<Piece>>> {
        let (mut pieces, is_increasing) =
            (IndexMap::<Term, Vec<Piece>>::new(), self.declared.order == Some(Order::Increasing));
        for part in within(pattern) {
            let PatternKind::Subrange(name, first, last) = part.kind else { continue };
            let (low, high) = if is_increasing { (first, last) } else { (last, first) };
            if low > high {
                let order = if is_increasing { "`inc`, so the lower" } else { "`dec`, so the higher" };
                return Err(Diagnostic::type_error(
                    part.span,
                    format!("the default order is {order} index comes first"),
                ));
            }
            pieces.entry(name.term).or_default().push(Piece { name, low: low.into(), high: high.into() });
        }
        pieces.values_mut().for_each(|pieces| pieces.sort_by_key(|piece| piece.low));
        Ok(pieces)
    }

    /// Finds the width of each variable from its pieces, which must cover each bit once. Gives those variables.
    pub(super) fn measure_subranges(&mut self, pattern: &'a Pattern<'a>) -> Checked<Vec<Name>> {
        let pieces = self.pieces_of(pattern)?;
        for (&variable, pieces) in &pieces {
            let mut next = 0;
            for &Piece { name, low, high } in pieces {
                if low != next {
                    let (bit, how) = if low < next { (low, "twice") } else { (next, "nowhere") };
                    let message = format!("bit {bit} of `{}` is bound {how}", self.text(variable));
                    return Err(Diagnostic::type_error(name.span, message));
                }
                next = high + 1;
            }
            self.subranges.insert(variable, next);
        }
        Ok(pieces.values().map(|pieces| pieces[0].name).collect())
    }

    /// On a side of `<->`, the width of each variable is the one that the `other` side gives it.
    pub(super) fn measure_pieces_by(&mut self, env: &Env, pattern: &'a Pattern<'a>, other: &Mapping) -> Checked<()> {
        for Piece { name, high, .. } in self.pieces_of(pattern)?.into_values().flatten() {
            let length = other.get(&name.term).and_then(|&ty| self.terms().split(ty, &BITS));
            let length = length.map(|[length]| self.fixed(env, length, name.span)).transpose()?;
            let text = self.text(name.term);
            let message = match length.and_then(|length| self.terms().integer_of(length)?.to_u64()) {
                Some(width) if high < width => {
                    self.subranges.insert(name.term, width);
                    continue;
                }
                Some(width) => format!("`{text}` has type `bits({width})` on the other side, so it has no bit {high}"),
                None => format!("`{text}` is in pieces here, so the other side of `<->` must say how many bits it has"),
            };
            return Err(Diagnostic::type_error(name.span, message));
        }
        Ok(())
    }
}
