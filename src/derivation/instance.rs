//! A node as an instance of its rule: what each metavariable of the schema is here.
//!
//! Checkers never mention metavariables. The values are found by matching the schema against the
//! node's conclusion and premises, so rule cards, narration and the audit all read the same book.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::book::{Rule, RuleKind, Slot};
use super::matcher::{Claim, Matcher};
use super::{Abridgement, NodeId, Reading, Recording, Status, Substitution, Term, Textbook, Treatment};

pub struct Instance<'r> {
    pub rule: &'r Rule,
    /// In the order of first appearance: the conclusion, then the premises.
    values: IndexMap<String, Term, FxBuildHasher>,
    parts: Vec<(Arc<str>, Term)>,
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
        Some(Self::of_rule(recording, Self::rule_of(recording, node)?, node, last))
    }

    /// The rule of `node`. Of several with its name, the first that it is an instance of.
    pub fn rule_of(recording: &'r Recording, node: NodeId) -> Option<&'r Rule> {
        let mut namesakes = recording.calculus.book().rules_named(recording.derivation[node].rule?);
        let first = namesakes.next()?;
        let fits = |rule: &&Rule| Instance::of_rule(recording, rule, node, usize::MAX).mismatch.is_none();
        Some(if namesakes.len() == 0 || fits(&first) { first } else { namesakes.find(fits).unwrap_or(first) })
    }

    fn of_rule(recording: &Recording, rule: &'r Rule, node: NodeId, last: usize) -> Self {
        let derivation = &recording.derivation;
        let claim = |node: NodeId| Claim {
            judgment: derivation[node].conclusion,
            pending: derivation[node].closed as usize > last,
            optional: false,
        };
        let premises = derivation.premises(node).into_iter().filter(|premise| premise.since as usize <= last);
        let premises: Vec<_> = premises.map(|premise| claim(premise.node)).collect();
        let holds = derivation[node].status == Status::Holds;
        Self::matched(recording, rule, None, claim(node), &premises, holds)
    }

    /// As [`Instance::after`], for the node as a reading draws it.
    pub fn drawn(abridgement: &Abridgement<'r>, textbook: &Textbook, node: NodeId, last: usize) -> Option<Self> {
        let (recording, is_textbook) = (abridgement.recording, abridgement.reading == Reading::Textbook);
        let rule = abridgement.rule(node)?;
        let (derivation, premises) = (&recording.derivation, abridgement.premises(node));
        let has_own_form = recording.calculus.book().rule(&rule.name).is_some_and(|entry| entry.textbook.is_some())
            || recording.terms.form(derivation[node].conclusion).textbook.is_some()
            || premises.iter().any(|premise| !premise.reused && derivation.parent(premise.node) != Some(node));
        let is_whole = abridgement.treatment(node) == Treatment::Drawn || rule.kind == RuleKind::Condition;
        if !(is_textbook && has_own_form && is_whole) && abridgement.restatement(node).is_none() {
            return Self::after(recording, node, last);
        }
        let claim = |node: NodeId| Claim {
            judgment: abridgement.node(node).conclusion,
            pending: abridgement.node(node).closed as usize > last || textbook.is_unsolved(node),
            optional: !abridgement.is_drawn(node),
        };
        let premises = premises.into_iter().filter(|premise| premise.since as usize <= last);
        let premises: Vec<_> = premises.map(|premise| claim(premise.node)).collect();
        let solution = textbook.solution(recording, node).filter(|_| is_textbook);
        let holds = abridgement.node(node).status == Status::Holds;
        Some(Self::matched(recording, rule, solution, claim(node), &premises, holds))
    }

    fn matched(
        recording: &Recording,
        rule: &'r Rule,
        solution: Option<&Substitution>,
        conclusion: Claim,
        mut premises: &[Claim],
        holds: bool,
    ) -> Self {
        let mut matcher = Matcher::new(&recording.terms, solution);
        let (mut mismatch, mut lacking, count) = (None, Vec::new(), premises.len());
        if !matcher.formula(conclusion, &rule.schema.conclusion.items, None) {
            mismatch = Some(format!("its conclusion is not `{}`", rule.schema.conclusion.line));
        }
        let required = |premises: &[Claim]| premises.iter().position(|premise| !premise.optional);
        for slot in rule.schema.slots() {
            match slot {
                Slot::One(items) if matcher.next_premise(&mut premises, items, None) => {}
                Slot::One(items) => match required(premises) {
                    Some(index) => {
                        premises = &premises[index + 1..];
                        mismatch.get_or_insert(format!("premise {} does not fit", count - premises.len()));
                    }
                    None => lacking.push(items),
                },
                Slot::Many(items, counter) => {
                    let (mut round, wanted) = (0, matcher.count(counter));
                    while Some(round) != wanted && matcher.next_premise(&mut premises, items, Some(round + 1)) {
                        round += 1;
                    }
                    lacking.extend((!matcher.agree(counter, round)).then_some(items));
                }
            }
        }
        if lacking.is_empty() && !matcher.last_values_agree() {
            mismatch.get_or_insert("its conclusion does not take over what its last premise gives".to_owned());
        }
        if let Some(index) = required(premises) {
            mismatch.get_or_insert(format!("the rule has no place for premise {}", count - premises.len() + index + 1));
        } else if !lacking.is_empty() && holds && !conclusion.pending {
            mismatch.get_or_insert("a premise is missing".to_owned());
        }
        let lacks_judgments = lacking.into_iter().any(|premise| recording.calculus.book().is_judgment(premise));
        Self { rule, values: matcher.values, parts: matcher.parts, mismatch, lacks_judgments }
    }

    /// That of a metavariable, or in a book that runs of any part of the schema.
    pub fn value(&self, hole: &str) -> Option<Term> {
        let part = || self.parts.iter().find(|(text, _)| **text == *hole).map(|&(_, term)| term);
        self.values.get(hole).copied().or_else(part)
    }

    pub fn values(&self) -> impl Iterator<Item = (&str, Term)> {
        self.values.iter().map(|(name, &value)| (name.as_str(), value))
    }
}
