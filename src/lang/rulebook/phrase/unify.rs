//! Unification with sorts, with an occurs check, and up to bound names.

use super::build::mix;
use super::{Head, Operands, Phrase, Phrases, Store};
use crate::lang::rulebook::grammar::{Production, Sorts, bit};
use crate::source::{Span, deep};

impl Store<'_> {
    /// Binds unknowns so that the two are equal. If that fails, the caller must [`Store::undo`] what was bound.
    ///
    /// `λx. a` and `λy. b` can be compared only once `a` or `b` is known. Until then they are [`Store::postponed`].
    pub fn unify(&mut self, left: Phrase, right: Phrase) -> bool {
        let (left, right) = (self.follow(left), self.follow(right));
        if left == right {
            return true;
        }
        match (self.head(left), self.head(right)) {
            // The older of two unknowns stays, which keeps chains short.
            (Head::Unknown(_), Head::Unknown(_)) if left.0 < right.0 => self.bind(right, left),
            (Head::Unknown(_), _) => self.bind(left, right),
            (_, Head::Unknown(_)) => self.bind(right, left),
            (Head::Form(one), Head::Form(other)) if one == other => {
                let production = &self.grammar.productions[one as usize];
                if production.binders.is_empty() {
                    self.unify_operands(left, right)
                } else if self.postpones_binders {
                    self.postponed.push((left, right));
                    true
                } else {
                    self.unify_binders(production, left, right)
                }
            }
            (one, other) => one == other,
        }
    }

    /// Whether the two could be unified. Nothing stays bound.
    pub fn could_unify(&mut self, left: Phrase, right: Phrase) -> bool {
        let (mark, postponed) = (self.mark(), std::mem::take(&mut self.postponed));
        let unifies = self.unify(left, right);
        self.undo(mark);
        self.postponed = postponed;
        unifies
    }

    /// A hash that two phrases share if they are the same but for the names of their unknowns, which `met` numbers.
    pub fn fingerprint(&mut self, phrase: Phrase, met: &mut Phrases) -> u32 {
        let phrase = self.follow(phrase);
        match self.head(phrase) {
            Head::Unknown(_) => met.insert_full(phrase).0 as u32,
            head if !self.is_ground(phrase) && self.spend(1) => deep(|| {
                let places = 0..self.operands(phrase).len();
                places.fold(mix(0, head), |hash, at| mix(hash, self.fingerprint(self.operand(phrase, at), met)))
            }),
            _ => self.cell(phrase).fingerprint,
        }
    }

    fn unify_operands(&mut self, left: Phrase, right: Phrase) -> bool {
        let mut places = 0..self.operands(left).len();
        self.spend(1) && deep(|| places.all(|at| self.unify(self.operand(left, at), self.operand(right, at))))
    }

    fn unify_binders(&mut self, production: &Production, left: Phrase, right: Phrase) -> bool {
        let mut are_alike = true;
        for &(binder, _) in &production.binders {
            are_alike &= self.unify(self.operand(left, binder), self.operand(right, binder));
        }
        if are_alike {
            return self.unify_operands(left, right);
        }
        for (kept, other) in [(left, right), (right, left)] {
            if let Some(other) = self.with_scopes_known(production, other) {
                let renamed = self.rebind(production, other, kept);
                return renamed.is_some_and(|renamed| self.unify_operands(kept, renamed));
            }
        }
        self.postponed.push((left, right));
        true
    }

    fn with_scopes_known(&mut self, production: &Production, phrase: Phrase) -> Option<Phrase> {
        let resolved = self.resolve(phrase);
        let mut scopes = (0..production.operands.len()).filter(|&at| production.binders_over(at).next().is_some());
        scopes.all(|at| self.is_ground(self.operand(resolved, at))).then_some(resolved)
    }

    /// `phrase` with the bound names of `model`, unless one of those would capture a free name.
    fn rebind(&mut self, production: &Production, phrase: Phrase, model: Phrase) -> Option<Phrase> {
        let mut operands = Operands::from_slice(self.operands(phrase));
        // By way of fresh names, since the model may have the same names in another order.
        for &(binder, scope) in production.binders.iter().rev() {
            let between = self.fresh_name(production.operands[binder].sort);
            self.rename(&mut operands, (binder, scope), between);
        }
        for &(binder, scope) in &production.binders {
            let name = self.follow(self.operand(model, binder));
            if (0..operands.len()).any(|at| scope >> at & 1 == 1 && self.is_free(name, operands[at])) {
                return None;
            }
            self.rename(&mut operands, (binder, scope), name);
        }
        Some(self.form_at(self.production(phrase)?, &operands, self.cell(phrase).span))
    }

    fn bind(&mut self, unknown: Phrase, to: Phrase) -> bool {
        if self.occurs(unknown, to) {
            self.found_cycle = true;
            return false;
        }
        let fits = self.restrict(to, self.sorts(unknown));
        if fits {
            self.set(unknown, to);
        }
        fits
    }

    pub(super) fn occurs(&mut self, unknown: Phrase, phrase: Phrase) -> bool {
        let phrase = self.follow(phrase);
        let mut places = 0..self.operands(phrase).len();
        !self.is_ground(phrase)
            && (phrase == unknown
                || !self.spend(1)
                || deep(|| places.any(|at| self.occurs(unknown, self.operand(phrase, at)))))
    }

    /// Makes `phrase` be of all the `wanted` sorts, by narrowing its unknowns: `(a, b)` is a value if `a` and `b` are.
    pub fn restrict(&mut self, phrase: Phrase, wanted: Sorts) -> bool {
        let phrase = self.follow(phrase);
        let lacking = wanted & !self.sorts(phrase);
        match self.head(phrase) {
            _ if lacking == 0 => true,
            Head::Unknown(_) => {
                let both = wanted | self.sorts(phrase);
                let narrower = self.unknown_of(both, Span::default());
                self.set(phrase, narrower);
                self.is_inhabited(both)
            }
            Head::Form(production) if !self.is_ground(phrase) => {
                let (grammar, production) = (self.grammar, &self.grammar.productions[production as usize]);
                (0..grammar.declared).filter(|&sort| lacking & bit(sort) != 0).all(|sort| {
                    let mut alternatives = production.alternatives.iter().filter(|it| grammar.is_within(it.0, sort));
                    alternatives.any(|(_, sorts)| self.restrict_operands(phrase, sorts))
                })
            }
            _ => false,
        }
    }

    fn restrict_operands(&mut self, phrase: Phrase, sorts: &[usize]) -> bool {
        let (mark, grammar, mut sorts) = (self.mark(), self.grammar, sorts.iter().enumerate());
        let fits = self.spend(1)
            && deep(|| sorts.all(|(at, &sort)| self.restrict(self.operand(phrase, at), grammar.sorts[sort].within)));
        if !fits {
            let postponed = std::mem::take(&mut self.postponed);
            self.undo(mark);
            self.postponed = postponed;
        }
        fits
    }

    /// Whether some leaf or production is of all these `sorts`.
    fn is_inhabited(&self, sorts: Sorts) -> bool {
        let grammar = self.grammar;
        let reach =
            |it: &Production| it.alternatives.iter().fold(0, |all, (sort, _)| all | grammar.sorts[*sort].within);
        grammar.sorts.iter().any(|sort| sort.within & sorts == sorts)
            || grammar.productions.iter().any(|production| reach(production) & sorts == sorts)
    }
}
