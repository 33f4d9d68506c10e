//! Matching judgments against the formulas of a schema: a term fits if, written out, it is the formula with its
//! metavariables filled in.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::book::Item;
use super::form::Shape;
use super::spell::{Part, tokens};
use super::{MISSING, Role, Substitution, Term, Terms, subscript};
use crate::source::deep;

/// A conclusion or premise to be matched.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub judgment: Term,
    /// Whether its outputs are not known yet.
    pub pending: bool,
    /// Whether the schema may have no place for it.
    pub optional: bool,
}

/// What remains to be matched of a term.
#[derive(Clone, Copy)]
enum Goal {
    Text(&'static str),
    Term {
        term: Term,
        level: u8,
    },
    /// A term without the parentheses that its place may need.
    Bare(Term),
    /// The elements of a list, without its brackets.
    Elements(Term),
    /// An output that is not known: it matches anything.
    Anything,
}

pub(super) struct Matcher<'t> {
    terms: &'t Terms,
    /// With one, judgments are read as the textbook tree has them.
    solution: Option<&'t Substitution>,
    pub values: IndexMap<String, Term, FxBuildHasher>,
    /// What the larger parts of parsed formulas are, by their text.
    pub parts: Vec<(Arc<str>, Term)>,
    /// The length of the repetitions that end in each counter.
    counts: Vec<(char, usize)>,
    /// The lists that have matched a repetition. Each premise of `let rec … and` has the same long one.
    repeated: IndexSet<(Term, *const Item), FxBuildHasher>,
}

impl<'t> Matcher<'t> {
    pub fn new(terms: &'t Terms, solution: Option<&'t Substitution>) -> Self {
        let (values, repeated) = (IndexMap::default(), IndexSet::default());
        Self { terms, solution, values, parts: Vec::new(), counts: Vec::new(), repeated }
    }

    /// Takes the first of `premises` if it matches, or a later one if only optional ones come before it.
    pub fn next_premise(&mut self, premises: &mut &[Claim], items: &[Item], index: Option<usize>) -> bool {
        for (place, &premise) in premises.iter().enumerate() {
            if self.attempt(|this| this.formula(premise, items, index)) {
                *premises = &premises[place + 1..];
                return true;
            } else if !premise.optional {
                break;
            }
        }
        false
    }

    pub fn formula(&mut self, Claim { judgment, pending, .. }: Claim, items: &[Item], index: Option<usize>) -> bool {
        if let [whole @ Item::Metavariable(_)] = items {
            return self.bind(judgment, Some(whole), index);
        } else if let [Item::Parsed(form, items, text)] = items {
            self.parts.push((Arc::clone(text), judgment));
            let mut arguments = self.terms.arguments(judgment).iter().zip(items).zip(form.outputs());
            return self.terms.is(judgment, form)
                && arguments.all(|((&term, item), is_output)| (is_output && pending) || self.parsed(term, item));
        }
        let goal = |part: &Part| match part {
            Part::Hole { output: true, .. } if pending => Goal::Anything,
            _ => Goal::from(part),
        };
        self.all(
            &self.terms.judgment_parts(judgment, self.solution.is_some()).iter().map(goal).collect::<Vec<_>>(),
            items,
            index,
        )
    }

    /// Whether `term` is what a parsed `item` says, up to bound names. What a rule computes is not computed again.
    fn parsed(&mut self, term: Term, item: &Item) -> bool {
        let terms = self.terms;
        if let Item::Parsed(.., text) = item {
            self.parts.push((Arc::clone(text), term));
        }
        match item {
            _ if terms.is(term, &MISSING) => true,
            Item::Parsed(form, ..) if form.is_computed => true,
            Item::Parsed(form, items, _) if terms.is(term, form) => {
                let arguments = terms.arguments(term);
                let renamed =
                    form.binders.iter().filter(|&&(binder, _)| !self.parsed(arguments[binder], &items[binder]));
                let apart = renamed.fold(0, |apart, &(binder, scope)| apart | scope | 1 << binder);
                (0..items.len()).all(|at| apart >> at & 1 == 1 || self.parsed(arguments[at], &items[at]))
            }
            Item::Metavariable(name) => {
                let known = *self.values.entry(name.clone()).or_insert(term);
                differ_in_binders(terms, known, term, &mut Vec::new())
            }
            Item::Token(text) => terms.leaf(term).is_some_and(|leaf| leaf == *text),
            Item::Parsed(..) | Item::Repeat { .. } => false,
        }
    }

    /// Whether `goals`, written out, are exactly `items`. On failure nothing stays bound.
    /// Inside a repetition, `index` is what the subscript ₁ stands for.
    fn all(&mut self, goals: &[Goal], items: &[Item], index: Option<usize>) -> bool {
        // Each term but an empty list takes at least one item, which ends the descent into a deep term.
        let takes_an_item = |goal: &&Goal| match **goal {
            Goal::Term { term, .. } | Goal::Bare(term) => {
                !matches!(self.terms.form(term).shape, Shape::List(_)) || !self.terms.arguments(term).is_empty()
            }
            Goal::Anything => true,
            Goal::Text(_) | Goal::Elements(_) => false,
        };
        if goals.iter().filter(takes_an_item).count() > items.len() {
            return false;
        }
        let Some((&goal, rest)) = goals.split_first() else { return items.is_empty() };
        let before = |goals: &[Goal]| [goals, rest].concat();
        match goal {
            Goal::Text(text) => after_text(text, items).is_some_and(|items| self.all(rest, items, index)),
            Goal::Anything => (1..=items.len()).any(|taken| self.all(rest, &items[taken..], index)),
            Goal::Term { term, .. } if self.terms.is(term, &MISSING) => {
                self.all(&before(&[Goal::Anything]), items, index)
            }
            Goal::Term { term, level } => {
                let term = self.solution.map_or(term, |solution| solution.head(self.terms, term));
                self.attempt(|this| this.bind(term, items.first(), index) && this.all(rest, &items[1..], index))
                    || (!self.terms.is_looser(term, level) && self.all(&before(&[Goal::Bare(term)]), items, index))
                    || (after_text("(", items).is_some()
                        && self.all(
                            &before(&[Goal::Text("("), Goal::Term { term, level: 0 }, Goal::Text(")")]),
                            items,
                            index,
                        ))
            }
            Goal::Bare(term) => match (self.terms.leaf(term), self.terms.form(term).shape) {
                (Some(text), _) => after_text(&text, items).is_some_and(|items| self.all(rest, items, index)),
                (None, Shape::List(list)) => {
                    let empty = list.empty.filter(|_| self.terms.arguments(term).is_empty());
                    let bracketed = [Goal::Text(list.open), Goal::Elements(term), Goal::Text(list.close)];
                    empty.is_some_and(|empty| self.all(&before(&[Goal::Text(empty)]), items, index))
                        || self.all(&before(&bracketed), items, index)
                }
                (None, _) => {
                    self.all(&before(&self.terms.parts(term).iter().map(Goal::from).collect::<Vec<_>>()), items, index)
                }
            },
            Goal::Elements(list) => {
                self.attempt(|this| this.repeat(list, items.first()) && this.all(rest, &items[1..], index))
                    || (self.terms.arguments(list).len() <= items.len() && {
                        let parts = self.terms.parts(list);
                        let inner = parts.get(1..parts.len() - 1).unwrap_or_default();
                        self.all(&before(&inner.iter().map(Goal::from).collect::<Vec<_>>()), items, index)
                    })
            }
        }
    }

    /// Matches every element of `list` against the body of a repetition.
    fn repeat(&mut self, list: Term, item: Option<&Item>) -> bool {
        let (form, elements) = (self.terms.form(list), self.terms.arguments(list));
        let (Some(item @ Item::Repeat { body, separator, counter }), Shape::List(shape)) = (item, form.shape) else {
            return false;
        };
        // The caller takes this back if the list does not match.
        if !self.repeated.insert((list, item)) {
            return true;
        }
        shape.separator.trim() == separator
            && self.agree(*counter, elements.len())
            && elements.iter().enumerate().all(|(position, &term)| {
                self.all(&[Goal::Term { term, level: form.hole_level(position) }], body, Some(position + 1))
            })
    }

    fn bind(&mut self, term: Term, item: Option<&Item>, index: Option<usize>) -> bool {
        let Some(Item::Metavariable(name)) = item else { return false };
        let name = index.map_or_else(|| name.clone(), |index| counted(name, index));
        let known = *self.values.entry(name).or_insert(term);
        known == term
            || self.solution.is_some_and(|solution| {
                // What an error has left open equals anything.
                let is_open = |term| self.terms.contains(term, Role::Missing);
                is_open(known)
                    || is_open(term)
                    || solution.equal(self.terms, known, term)
                    || (self.terms.contains(known, Role::Quantified)
                        && differ_in_binders(self.terms, known, term, &mut Vec::new()))
            })
    }

    /// Whether each metavariable such as `ςₙ` has the value that a repetition gave `ς₃`, if ₙ is 3.
    pub fn last_values_agree(&self) -> bool {
        self.counts.iter().all(|&(counter, count)| {
            let last = self.values.iter().filter(|(name, _)| name.contains(counter));
            last.map(|(name, value)| (self.values.get(&name.replace(counter, &subscript(count))), value))
                .all(|(counted, value)| counted.is_none_or(|counted| counted == value))
        })
    }

    pub fn count(&self, counter: char) -> Option<usize> {
        self.counts.iter().find(|(known, _)| *known == counter).map(|&(_, count)| count)
    }

    pub fn agree(&mut self, counter: char, count: usize) -> bool {
        self.count(counter).map(|known| known == count).unwrap_or_else(|| {
            self.counts.push((counter, count));
            true
        })
    }

    /// Tries a match, and takes back what it bound if it fails.
    fn attempt(&mut self, matches: impl FnOnce(&mut Self) -> bool) -> bool {
        let (values, counts, repeated) = (self.values.len(), self.counts.len(), self.repeated.len());
        let matched = matches(self);
        if !matched {
            self.values.truncate(values);
            self.counts.truncate(counts);
            self.repeated.truncate(repeated);
        }
        matched
    }
}

impl From<&Part> for Goal {
    fn from(part: &Part) -> Self {
        match *part {
            Part::Text(_, text) => Self::Text(text),
            Part::Hole { term, level, .. } => Self::Term { term, level },
        }
    }
}

/// Whether two terms are the same but for the names of the variables that they bind. `bound` pairs those off.
fn differ_in_binders(terms: &Terms, left: Term, right: Term, bound: &mut Vec<(Term, Term)>) -> bool {
    let (ours, theirs, form, outer) = (terms.arguments(left), terms.arguments(right), terms.form(left), bound.len());
    if ours.is_empty() || (left == right && bound.is_empty()) || terms.role(left) == Role::Function {
        let binder = bound.iter().rfind(|pair| pair.0 == left || pair.1 == right);
        return binder.map_or(left == right, |&pair| pair == (left, right));
    }
    let mut places = (0..ours.len()).filter(|&at| form.binders.iter().all(|&(binder, _)| binder != at));
    terms.is(right, form)
        && ours.len() == theirs.len()
        && places.all(|at| {
            let over = form.binders.iter().filter(|(_, scope)| scope >> at & 1 == 1);
            bound.extend(over.map(|&(binder, _)| (ours[binder], theirs[binder])));
            bound.extend(terms.binders(left).iter().copied().zip(terms.binders(right).iter().copied()));
            let same = deep(|| differ_in_binders(terms, ours[at], theirs[at], bound));
            bound.truncate(outer);
            same
        })
}

/// A metavariable in round `index` of a repetition, where ₁ is this round and ₀ the one before.
fn counted(name: &str, index: usize) -> String {
    let count = |c: char| match c {
        '₁' => subscript(index),
        '₀' => subscript(index - 1),
        _ => c.to_string(),
    };
    name.chars().map(count).collect()
}

/// The items after those that spell `text`.
fn after_text<'i>(text: &str, items: &'i [Item]) -> Option<&'i [Item]> {
    tokens(text).filter(|&token| token != " ").try_fold(items, |items, token| match items.split_first() {
        Some((Item::Token(expected), rest)) if expected == token => Some(rest),
        _ => None,
    })
}
