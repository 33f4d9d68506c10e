//! What a way has shown so far: only what its own crossings say, and nothing that the solver found besides.

use super::equalities::Crossing;
use super::parts::{part_of, parts_of};
use crate::derivation::{Line, Printer, Role, Style, Substitution, Term, Terms};

pub struct Known<'t> {
    terms: &'t Terms,
    bindings: Substitution,
    /// An unknown that the way has shown to equal a type that contains it, and that type.
    circular: Option<(Term, Term)>,
}

impl<'t> Known<'t> {
    pub fn nothing(terms: &'t Terms) -> Self {
        Self { terms, bindings: Substitution::default(), circular: None }
    }

    /// Adds what the crossing takes to its other side. Returns whether that is news.
    pub fn carry(&mut self, crossing: &Crossing) -> bool {
        let (terms, sides) = (self.terms, self.terms.arguments(crossing.constraint));
        let (mut source, mut target, mut news) = (sides[crossing.from], sides[1 - crossing.from], None);
        for selector in crossing.path.iter().copied().map(Some).chain([None]) {
            (source, target) = (self.bindings.head(terms, source), self.bindings.head(terms, target));
            if terms.role(target) == Role::Unknown && target != source {
                news = news.or(Some((target, source)));
            }
            let Some(selector) = selector else { break };
            let Some(part) = part_of(terms, source, selector) else { return false };
            (source, target) = (part, part_of(terms, target, selector).filter(|_| news.is_none()).unwrap_or(part));
        }
        let says_something = terms.role(source) != Role::Unknown || !parts_of(terms, source).is_empty();
        let Some((unknown, ty)) = news.filter(|_| says_something) else { return false };
        self.circular = self.bindings.free(terms, [ty]).contains(&unknown).then_some((unknown, ty));
        if self.circular.is_none() {
            self.bindings.bind(unknown, ty);
        }
        true
    }

    /// `ty` as far as it is known, if the last news was about it at all.
    pub fn news_of(&self, ty: Term) -> Option<Line> {
        match self.circular {
            Some((unknown, whole)) => (self.bindings.head(self.terms, ty) == unknown).then(|| self.show(whole)),
            None => Some(self.show(ty)),
        }
    }

    /// A type, and the fields that its unknowns require.
    pub fn show(&self, ty: Term) -> Line {
        let printer = Printer::new(self.terms).under(&self.bindings);
        let mut unknowns: Vec<Term> = self.bindings.free(self.terms, [ty]).into_iter().collect();
        unknowns.sort_unstable();
        let required =
            Line::joined(unknowns.into_iter().filter_map(|unknown| printer.requirement(unknown)).take(4), ", ");
        if required.is_empty() {
            printer.term(ty)
        } else {
            printer.term(ty).then(Style::Word, " where ").and(&required)
        }
    }
}
