//! Semantic types: equality up to the renaming of bound variables, and substitution without capture.
//!
//! Every binder makes new variables, so two variables are the same only if they are one term. Their
//! names are for the reader, and are kept distinct wherever two could be confused.

use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::{FORALL, NAMED, TYPES, VARIABLE};
use crate::derivation::{MISSING, Role, Term, Terms};
use crate::source::deep;

pub fn named(terms: &mut Terms, label: Term, arguments: &[Term]) -> Term {
    let arguments = terms.make(&TYPES, arguments);
    terms.make(&NAMED, &[label, arguments])
}

/// `[variables] body`, or just `body` if there are none.
pub fn forall(terms: &mut Terms, variables: &[Term], body: Term) -> Term {
    if variables.is_empty() {
        return body;
    }
    let variables = terms.make(&TYPES, variables);
    terms.make(&FORALL, &[variables, body])
}

/// The first of `name1`, `name2`, … that is not `taken`, counting from `from`.
pub fn numbered(name: &str, from: usize, mut taken: impl FnMut(&str) -> bool) -> String {
    (from.max(1)..).map(|number| format!("{name}{number}")).find(|candidate| !taken(candidate)).unwrap_or_default()
}

/// Whether the types are equal up to renaming. A type that an earlier error left open equals any other.
pub fn equal(terms: &Terms, left: Term, right: Term) -> bool {
    Comparison { terms, depths: [FxHashMap::default(), FxHashMap::default()], binders: 0 }.equal(left, right)
}

struct Comparison<'t> {
    terms: &'t Terms,
    /// On each side, the number of the binder of each bound variable.
    depths: [FxHashMap<Term, usize>; 2],
    binders: usize,
}

impl Comparison<'_> {
    fn equal(&mut self, left: Term, right: Term) -> bool {
        let terms = self.terms;
        terms.charge(1);
        let closed = self.depths[0].is_empty() || !terms.contains(left, Role::Quantified);
        if (left == right && closed) || terms.is(left, &MISSING) || terms.is(right, &MISSING) {
            return true;
        }
        let (ours, theirs) = (terms.arguments(left), terms.arguments(right));
        if !terms.is(left, terms.form(right)) || ours.len() != theirs.len() {
            false
        } else if terms.is(left, &VARIABLE) {
            let binders = (self.depths[0].get(&left), self.depths[1].get(&right));
            binders.0 == binders.1 && (binders.0.is_some() || left == right)
        } else if terms.is(left, &FORALL) {
            self.under_binders([ours, theirs])
        } else {
            !ours.is_empty() && ours.iter().zip(theirs).all(|(&left, &right)| deep(|| self.equal(left, right)))
        }
    }

    /// Each side is `[variables, body]`.
    fn under_binders(&mut self, sides: [&[Term]; 2]) -> bool {
        let variables = sides.map(|side| self.terms.arguments(side[0]));
        let mut hidden = Vec::new();
        for (&ours, &theirs) in variables[0].iter().zip(variables[1]) {
            self.binders += 1;
            hidden.extend(
                [(0, ours), (1, theirs)]
                    .map(|(side, bound)| (side, bound, self.depths[side].insert(bound, self.binders))),
            );
        }
        let equal = variables[0].len() == variables[1].len() && deep(|| self.equal(sides[0][1], sides[1][1]));
        for (side, bound, before) in hidden.into_iter().rev() {
            match before {
                Some(binder) => self.depths[side].insert(bound, binder),
                None => self.depths[side].remove(&bound),
            };
        }
        equal
    }
}

/// `ty` with each of `variables` replaced by its one of `arguments`, all at once.
pub fn substitute(terms: &mut Terms, ty: Term, variables: &[Term], arguments: &[Term]) -> Term {
    let mut free = FxHashSet::default();
    arguments.iter().for_each(|&argument| free_variables(terms, argument, &mut free));
    let incoming = free.iter().map(|&variable| terms.text_of(variable).to_owned()).collect();
    let mapping = variables.iter().copied().zip(arguments.iter().copied()).collect();
    Replacement { mapping, incoming, whole: ty, taken: None }.apply(terms, ty, &mut FxHashMap::default())
}

struct Replacement {
    mapping: FxHashMap<Term, Term>,
    /// The names of the free variables of the arguments. A binder with such a name would seem to capture one.
    incoming: FxHashSet<String>,
    whole: Term,
    /// The names that a renamed binder must avoid, once one is needed.
    taken: Option<FxHashSet<String>>,
}

impl Replacement {
    /// `done` has the results so far under the present mapping.
    fn apply(&mut self, terms: &mut Terms, ty: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        if let Some(&known) = done.get(&ty).or_else(|| self.mapping.get(&ty)) {
            return known;
        } else if !terms.contains(ty, Role::Quantified) || terms.is(ty, &VARIABLE) {
            return ty;
        }
        terms.charge(4);
        let result = deep(|| match terms.split(ty, &FORALL) {
            Some([variables, body]) => self.under_binders(terms, variables, body),
            None => {
                let parts = terms.arguments(ty).to_vec();
                let parts: Vec<Term> = parts.into_iter().map(|part| self.apply(terms, part, done)).collect();
                terms.make(terms.form(ty), &parts)
            }
        });
        done.insert(ty, result);
        result
    }

    fn under_binders(&mut self, terms: &mut Terms, variables: Term, body: Term) -> Term {
        let bound = terms.arguments(variables).to_vec();
        let renamed: Vec<Term> = bound.iter().map(|&variable| self.out_of_the_way(terms, variable)).collect();
        let hidden: Vec<_> = bound.iter().zip(&renamed).map(|(&old, &new)| self.mapping.insert(old, new)).collect();
        let body = self.apply(terms, body, &mut FxHashMap::default());
        for (variable, before) in bound.into_iter().zip(hidden) {
            match before {
                Some(ty) => self.mapping.insert(variable, ty),
                None => self.mapping.remove(&variable),
            };
        }
        forall(terms, &renamed, body)
    }

    fn out_of_the_way(&mut self, terms: &mut Terms, variable: Term) -> Term {
        if !self.incoming.contains(terms.text_of(variable)) {
            return variable;
        }
        let mentioned =
            || terms.find(self.whole, Role::Quantified).into_iter().map(|other| terms.text_of(other).to_owned());
        let taken = self.taken.get_or_insert_with(|| mentioned().chain(self.incoming.iter().cloned()).collect());
        let name = numbered(terms.text_of(variable), 1, |candidate| {
            terms.charge(8);
            taken.contains(candidate)
        });
        taken.insert(name.clone());
        terms.variable(&VARIABLE, &name, None)
    }
}

/// Adds the variables of `ty` that stand outside their binders.
fn free_variables(terms: &Terms, ty: Term, free: &mut FxHashSet<Term>) {
    let (mut waiting, mut bound) = (vec![(ty, false)], FxHashMap::<Term, usize>::default());
    while let Some((ty, leaving)) = waiting.pop() {
        terms.charge(1);
        match terms.split(ty, &FORALL) {
            Some([variables, body]) => {
                for &variable in terms.arguments(variables) {
                    let count = bound.entry(variable).or_default();
                    *count = if leaving { *count - 1 } else { *count + 1 };
                }
                waiting.extend([(ty, true), (body, false)].into_iter().filter(|_| !leaving));
            }
            None if terms.is(ty, &VARIABLE) => {
                free.extend(bound.get(&ty).is_none_or(|&count| count == 0).then_some(ty))
            }
            None if terms.contains(ty, Role::Quantified) => {
                waiting.extend(terms.arguments(ty).iter().map(|&part| (part, false)))
            }
            None => {}
        }
    }
}
