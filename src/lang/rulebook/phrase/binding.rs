//! Free names, and substitution that captures nothing.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Head, Operands, Phrase, Store};
use crate::lang::rulebook::grammar::{Production, SortId, bit};
use crate::source::{Span, deep};

pub type Phrases = IndexSet<Phrase, FxBuildHasher>;

impl Store<'_> {
    /// Whether `name` is free in what is known of `phrase`. The keys of a context are.
    pub fn is_free(&mut self, name: Phrase, phrase: Phrase) -> bool {
        let phrase = self.follow(phrase);
        let Some(production) = self.production(phrase) else { return self.head(phrase) == self.head(name) };
        if !self.may_mention(phrase, name) || !self.spend(1) {
            return false;
        }
        let production = &self.grammar.productions[production];
        let mut places = (0..production.operands.len()).rev().filter(|&at| !production.is_binder(at));
        deep(|| {
            places.any(|at| !self.binds(production, phrase, at, name) && self.is_free(name, self.operand(phrase, at)))
        })
    }

    fn may_mention(&self, phrase: Phrase, name: Phrase) -> bool {
        !self.is_ground(phrase) || self.cell(phrase).names & self.cell(name).names != 0
    }

    /// Whether `phrase` binds `name` in its operand at `place`.
    fn binds(&self, production: &Production, phrase: Phrase, place: usize, name: Phrase) -> bool {
        production.binders_over(place).any(|at| self.head(self.follow(self.operand(phrase, at))) == self.head(name))
    }

    /// `phrase` with `replacement` for each free `name`. Its unknowns stay as they are.
    pub fn substitute(&mut self, phrase: Phrase, name: Phrase, replacement: Phrase) -> Phrase {
        let phrase = self.follow(phrase);
        let Some(id) = self.production(phrase) else {
            return if self.head(phrase) == self.head(name) { self.in_place_of(phrase, replacement) } else { phrase };
        };
        if !self.may_mention(phrase, name) || !self.spend(1) {
            return phrase;
        }
        let (production, mut operands) = (&self.grammar.productions[id], Operands::from_slice(self.operands(phrase)));
        let is_reached = |at: &usize| !production.is_binder(*at) && !self.binds(production, phrase, *at, name);
        let reached: smallvec::SmallVec<[usize; 4]> = (0..operands.len()).filter(is_reached).collect();
        for &(binder, scope) in production.binders.iter().rev() {
            let mut exposed = reached.iter().filter(|&&at| scope >> at & 1 == 1);
            let bound = self.follow(operands[binder]);
            if self.is_free(bound, replacement) && exposed.any(|&at| self.is_free(name, operands[at])) {
                let primed = self.primed(bound, &[&operands[..], &[replacement]].concat());
                self.rename(&mut operands, (binder, scope), primed);
            }
        }
        for at in reached {
            // The `x` of `x := a` is no expression, so only another name can take its place.
            let sort = production.operands[at].sort;
            if self.production(self.follow(operands[at])).is_some() || self.may_be(replacement, sort) {
                operands[at] = deep(|| self.substitute(operands[at], name, replacement));
            }
        }
        if operands[..] == *self.operands(phrase) {
            phrase
        } else {
            self.form_at(id, &operands, self.cell(phrase).span)
        }
    }

    fn may_be(&self, phrase: Phrase, sort: SortId) -> bool {
        self.sorts(phrase) & bit(sort) != 0 || (!self.is_ground(phrase) && !self.grammar.is_name(sort))
    }

    /// A renamed variable is still at its place in the source.
    fn in_place_of(&mut self, old: Phrase, new: Phrase) -> Phrase {
        match self.name_of(new).filter(|_| self.span(new).is_none() && self.span(old).is_some()) {
            Some(_) => self.intern(super::Cell { span: self.cell(old).span, ..*self.cell(new) }, &[]),
            None => new,
        }
    }

    /// Changes the name that one of `operands` binds, there and in its scope.
    pub(super) fn rename(&mut self, operands: &mut [Phrase], (binder, scope): (usize, u16), new: Phrase) {
        let old = self.follow(std::mem::replace(&mut operands[binder], new));
        for (_, operand) in operands.iter_mut().enumerate().filter(|(at, _)| scope >> at & 1 == 1) {
            *operand = self.substitute(*operand, old, new);
        }
    }

    /// `name` with as many primes as it takes to be free in none of `phrases`.
    pub fn primed(&mut self, name: Phrase, phrases: &[Phrase]) -> Phrase {
        let Some(sort) = self.name_of(name).and_then(|name| name.sort).map(usize::from) else { return name };
        let Some(mut text) = self.text_of(name).map(str::to_owned) else { return self.fresh_name(sort) };
        loop {
            text.push('\'');
            let primed = self.name(Some(sort), &text, Span::default());
            if !phrases.iter().any(|&phrase| self.is_free(primed, phrase)) {
                return primed;
            }
        }
    }

    /// Adds the unknowns of `phrase` to `found`, from left to right, and with `names` its names too, bound or free.
    pub fn collect_leaves(&mut self, phrase: Phrase, names: bool, found: &mut Phrases) {
        let phrase = self.follow(phrase);
        match self.head(phrase) {
            _ if self.is_ground(phrase) && (!names || self.cell(phrase).names == 0) => {}
            Head::Form(_) if self.spend(1) => {
                let places = 0..self.operands(phrase).len();
                deep(|| places.for_each(|at| self.collect_leaves(self.operand(phrase, at), names, found)));
            }
            Head::Name(name) => found.extend([self.named(name, Span::default())]),
            Head::Unknown(_) => found.extend([phrase]),
            _ => {}
        }
    }
}
