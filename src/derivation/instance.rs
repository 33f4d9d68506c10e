//! A node as an instance of its rule: what each metavariable of the schema is here.
//!
//! Checkers never mention metavariables. The values are found by matching the schema against the
//! node's conclusion and premises, so rule cards, narration and the audit all read the same book.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::book::{Item, Rule, Slot};
use super::form::Shape;
use super::spell::{Part, tokens};
use super::{MISSING, NodeId, Recording, Status, Term, Terms, subscript};

pub struct Instance<'r> {
    pub rule: &'r Rule,
    /// In the order of first appearance: the conclusion, then the premises.
    values: IndexMap<String, Term, FxBuildHasher>,
    /// Why the node is not an instance of the rule, if it is not.
    pub mismatch: Option<String>,
    /// Whether the schema has judgments above its bar that the node did not get to.
    pub lacks_judgments: bool,
}

impl<'r> Instance<'r> {
    /// Nothing if the node has no rule, or one that is not in the book.
    pub fn of(recording: &'r Recording, node: NodeId) -> Option<Self> {
        Self::after(recording, node, usize::MAX)
    }

    /// What is known of the instance once the event `last` has happened.
    pub fn after(recording: &'r Recording, node: NodeId, last: usize) -> Option<Self> {
        let derivation = &recording.derivation;
        let rule = recording.calculus.book().rule(derivation[node].rule?)?;
        let mut matcher = Matcher { terms: &recording.terms, values: IndexMap::default(), counts: Vec::new() };
        let judgment = |node: NodeId| (derivation[node].conclusion, derivation[node].closed as usize > last);
        let mut mismatch = None;
        if !matcher.formula(judgment(node), &rule.schema.conclusion.items, None) {
            mismatch = Some(format!("its conclusion is not `{}`", rule.schema.conclusion.line));
        }
        let premises = derivation.premises(node).into_iter().filter(|premise| premise.since as usize <= last);
        let mut premises = premises.map(|premise| judgment(premise.node)).enumerate().peekable();
        let mut lacking = Vec::new();
        for slot in rule.schema.slots() {
            match slot {
                Slot::One(items) => match premises.next() {
                    Some((_, premise)) if matcher.formula(premise, items, None) => {}
                    Some((index, _)) => drop(mismatch.get_or_insert(format!("premise {} does not fit", index + 1))),
                    None => lacking.push(items),
                },
                Slot::Many(items, counter) => {
                    let (mut count, wanted) = (0, matcher.count(counter));
                    while Some(count) != wanted
                        && premises
                            .next_if(|&(_, premise)| {
                                matcher.attempt(|matcher| matcher.formula(premise, items, Some(count + 1)))
                            })
                            .is_some()
                    {
                        count += 1;
                    }
                    lacking.extend((!matcher.agree(counter, count)).then_some(items));
                }
            }
        }
        if lacking.is_empty() && !matcher.last_values_agree() {
            mismatch.get_or_insert("its conclusion does not take over what its last premise gives".to_owned());
        }
        let finished = derivation[node].status == Status::Holds && !judgment(node).1;
        if let Some((index, _)) = premises.next() {
            mismatch.get_or_insert(format!("the rule has no place for premise {}", index + 1));
        } else if !lacking.is_empty() && finished {
            mismatch.get_or_insert("a premise is missing".to_owned());
        }
        let lacks_judgments = lacking.into_iter().any(|premise| recording.calculus.book().is_judgment(premise));
        Some(Self { rule, values: matcher.values, mismatch, lacks_judgments })
    }

    pub fn value(&self, metavariable: &str) -> Option<Term> {
        self.values.get(metavariable).copied()
    }

    pub fn values(&self) -> impl Iterator<Item = (&str, Term)> {
        self.values.iter().map(|(name, &value)| (name.as_str(), value))
    }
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

struct Matcher<'t> {
    terms: &'t Terms,
    values: IndexMap<String, Term, FxBuildHasher>,
    /// The length of the repetitions that end in each counter.
    counts: Vec<(char, usize)>,
}

impl Matcher<'_> {
    /// Matches a judgment, whose outputs are not known yet if it is `pending`.
    fn formula(&mut self, (judgment, pending): (Term, bool), items: &[Item], index: Option<usize>) -> bool {
        if let [whole @ Item::Metavariable(_)] = items {
            return self.bind(judgment, Some(whole), index);
        }
        let goal = |part: &Part| match part {
            Part::Hole { output: true, .. } if pending => Goal::Anything,
            _ => Goal::from(part),
        };
        self.all(&self.terms.parts(judgment).iter().map(goal).collect::<Vec<_>>(), items, index)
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
        let (Some(Item::Repeat { body, separator, counter }), Shape::List(shape)) = (item, form.shape) else {
            return false;
        };
        shape.separator.trim() == separator
            && self.agree(*counter, elements.len())
            && elements.iter().enumerate().all(|(position, &term)| {
                self.all(&[Goal::Term { term, level: form.hole_level(position) }], body, Some(position + 1))
            })
    }

    fn bind(&mut self, term: Term, item: Option<&Item>, index: Option<usize>) -> bool {
        let Some(Item::Metavariable(name)) = item else { return false };
        let name = index.map_or_else(|| name.clone(), |index| counted(name, index));
        *self.values.entry(name).or_insert(term) == term
    }

    /// Whether each metavariable such as `ςₙ` has the value that a repetition gave `ς₃`, if ₙ is 3.
    fn last_values_agree(&self) -> bool {
        self.counts.iter().all(|&(counter, count)| {
            let last = self.values.iter().filter(|(name, _)| name.contains(counter));
            last.map(|(name, value)| (self.values.get(&name.replace(counter, &subscript(count))), value))
                .all(|(counted, value)| counted.is_none_or(|counted| counted == value))
        })
    }

    fn count(&self, counter: char) -> Option<usize> {
        self.counts.iter().find(|(known, _)| *known == counter).map(|&(_, count)| count)
    }

    fn agree(&mut self, counter: char, count: usize) -> bool {
        self.count(counter).map(|known| known == count).unwrap_or_else(|| {
            self.counts.push((counter, count));
            true
        })
    }

    /// Tries a match, and takes back what it bound if it fails.
    fn attempt(&mut self, matches: impl FnOnce(&mut Self) -> bool) -> bool {
        let (values, counts) = (self.values.len(), self.counts.len());
        let matched = matches(self);
        if !matched {
            self.values.truncate(values);
            self.counts.truncate(counts);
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
