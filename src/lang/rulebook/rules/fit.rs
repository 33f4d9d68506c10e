//! Fitting the conclusion of a rule to a goal, which may take renaming what the goal binds.

use super::{PremiseKind, Rule};
use crate::lang::rulebook::grammar::Condition;
use crate::lang::rulebook::phrase::{Found, Phrase, Store, Values};

impl Rule {
    /// Unifies the conclusion with `goal`, and gives it with the rule's own bound names. `values` start empty.
    ///
    /// A bound name that is in the way is primed, so `α ∉ dom(Γ)` does not reject `Λα. Λα. e`.
    pub fn fit(&self, store: &mut Store<'_>, goal: Phrase, values: &mut Values) -> Option<Phrase> {
        let mark = store.mark();
        let fits = store.fit(&self.conclusion, goal, values);
        if self.bound.is_empty() {
            return fits.then_some(goal);
        }
        let mut primed = Vec::new();
        for &place in &self.bound {
            let Some(name) = values[place].map(|name| store.follow(name)).filter(|&it| !store.is_unknown(it)) else {
                continue;
            };
            let is_bound_twice = self.bound.iter().filter(|&&other| other == place).count() > 1;
            let is_in_the_way = if fits {
                self.is_refused(store, place, goal, values)
            } else {
                is_bound_twice && store.is_free(name, goal)
            };
            if is_in_the_way {
                let taken: Vec<Phrase> =
                    primed.iter().filter(|it: &&(usize, Phrase)| it.0 != place).map(|it| it.1).chain([goal]).collect();
                primed.push((place, store.primed(name, &taken)));
            }
        }
        if !primed.is_empty() {
            store.undo(mark);
            values.fill(None);
            primed.iter().for_each(|&(place, name)| values[place] = Some(name));
            store.fit(&self.conclusion, goal, values).then_some(())?;
        } else if !fits || self.bound.len() == 1 {
            return fits.then_some(goal);
        }
        let own = store.fill(&self.conclusion, values);
        Some(store.placed_like(own, goal))
    }

    /// Whether a side condition asks that the name at `place` be new, and it is not, or may turn out not to be.
    fn is_refused(&self, store: &mut Store<'_>, place: usize, goal: Phrase, values: &mut Values) -> bool {
        let mut about_it = self
            .premises
            .iter()
            .filter(|it| it.pattern.operands().first().and_then(|it| it.metavariable()) == Some(place));
        about_it.any(|premise| {
            let PremiseKind::Condition(
                condition @ (Condition::InDomain(false) | Condition::Free(false) | Condition::Fresh),
            ) = premise.kind
            else {
                return false;
            };
            let operands = premise.pattern.operands();
            let name = store.fill(&operands[0], values);
            if condition != Condition::InDomain(false) {
                return store.is_free(name, goal);
            }
            let context = store.fill(&operands[1], values);
            matches!(store.last_entry(context, name), Found::Entry(_))
        })
    }
}
