//! A run of a checker that asks: how many conflicts would there be if one expression could have any type?

use super::Eager;
use crate::derivation::{Form, Term, Terms};
use crate::source::Span;

#[derive(Default)]
pub struct Trial {
    /// The place and the size of that expression. Sugar can put two expressions in one place.
    excused: Option<(Span, usize)>,
    pub solver: Eager,
    /// The type that the expression has by itself.
    pub own: Option<Term>,
    /// The type that the rest of the program sees in its place.
    pub wanted: Option<Term>,
    /// The form of the language's function types.
    pub arrow: Option<&'static Form>,
}

impl Trial {
    pub fn excusing(span: Span, size: usize) -> Self {
        Self { excused: Some((span, size)), ..Self::default() }
    }

    /// The stand-in is older than every definition, so none is generalised over it: all uses must agree on it.
    pub fn begin(&mut self, terms: &mut Terms, unknown: &'static Form, arrow: &'static Form) {
        (self.wanted, self.arrow) = (Some(terms.unknown(unknown, 0, None)), Some(arrow));
    }

    /// The type that the rules get for the expression `e`, whose own type is `ty`.
    pub fn typed(&mut self, terms: &Terms, e: Term, span: Span, ty: Term) -> Term {
        if self.excused != Some((span, terms.size(e))) {
            return ty;
        }
        // A constructor as a pattern is typed twice, the second time with the stand-in for its own type.
        if Some(ty) != self.wanted {
            self.own = Some(ty);
        }
        self.wanted.unwrap_or(ty)
    }
}
