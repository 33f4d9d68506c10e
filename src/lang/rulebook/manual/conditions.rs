//! Entries for the side conditions that a book uses, in its own letters.

use indexmap::IndexSet;

use super::Editor;
use crate::derivation::book::{Rule, RuleKind, Schema, Section};
use crate::derivation::{Line, Style};
use crate::lang::rulebook::grammar::{Condition, Kind, Operand, ProductionId};
use crate::lang::rulebook::phrase::Phrase;
use crate::source::Span;

impl Editor<'_> {
    pub(super) fn conditions(&mut self) -> Option<Section> {
        let premises = self.book.rules.iter().flat_map(|rule| &rule.premises);
        let used: IndexSet<ProductionId> = premises.filter_map(|premise| premise.pattern.production()).collect();
        let rules: Vec<_> = used.into_iter().filter_map(|id| self.condition(id)).collect();
        (!rules.is_empty()).then(|| Section { title: "Side conditions".to_owned(), introduction: vec![], rules })
    }

    fn condition(&mut self, id: ProductionId) -> Option<Rule> {
        let production = &self.book.grammar.productions[id];
        let Kind::Condition(condition) = production.kind else { return None };
        let operands = production.operands.iter().map(|it| self.store.metavariable(it.sort, &it.name, Span::default()));
        let operands: Vec<Phrase> = operands.collect();
        let (phrase, (explanation, sentence)) = (self.store.form(id, &operands), words(condition));
        let schema = Schema { rows: vec![], conclusion: self.formula(phrase) };
        let mut entry =
            Rule::new(condition.entry(), RuleKind::Condition, schema, with_holes(sentence, &production.operands));
        entry.explanation.push(Line::of(Style::Prose, explanation));
        let is_for_solver =
            matches!(condition, Condition::Constraint | Condition::Fresh) && self.book.constrained_sort().is_some();
        Some(if is_for_solver { entry.omitted_in_textbook() } else { entry })
    }
}

fn with_holes(sentence: &str, operands: &[Operand]) -> Line {
    sentence.split(['{', '}']).fold(Line::default(), |line, piece| {
        let operand =
            if piece == "last" { operands.last() } else { piece.parse().ok().and_then(|at: usize| operands.get(at)) };
        match operand {
            Some(operand) => line.then(Style::Name, &operand.name),
            None => line.then(Style::Prose, piece),
        }
    })
}

/// What a side condition means, and a sentence for one that holds. `{0}` is its first operand, and `{last}` its last.
fn words(condition: Condition) -> (&'static str, &'static str) {
    let lookup = "The last entry with this key has this value. It hides the earlier ones.";
    match condition {
        Condition::Lookup(_) => (lookup, "In {0}, {1} has {2}."),
        Condition::ValueOf(_) => (lookup, "In {1}, {2} has {0}."),
        Condition::Entry(_) => (
            "The context has this entry. Of those for one name, only the last counts.",
            "{last} has this entry for {0}.",
        ),
        Condition::InDomain(true) => ("Some entry has this key.", "{1} has an entry for {0}."),
        Condition::InDomain(false) => ("No entry has this key.", "{1} has no entry for {0}."),
        Condition::Free(true) => ("The name occurs outside every binder for it.", "{0} is free in {1}."),
        Condition::Free(false) => ("The name occurs only under a binder for it, if at all.", "{0} is not free in {1}."),
        Condition::Fresh => ("The name is a new one: the context does not mention it.", "{0} is new."),
        Condition::Instantiate => (
            "The scheme loses its leading binders, and anything may take the place of each of their variables.",
            "{0} is an instance of {1}.",
        ),
        Condition::Generalize => {
            ("The variables that the context does not mention are bound.", "Generalising {2} gives {0}.")
        }
        Condition::Compare(_) | Condition::Truth(_) => (
            "Arithmetic on integers of any size. Division rounds towards zero, and fails for 0.",
            "The arithmetic is right.",
        ),
        Condition::Equal(true) => ("The two are the same, up to bound names.", "Both sides are {0}."),
        Condition::Equal(false) => ("The two differ in more than bound names.", "{0} and {1} differ."),
        Condition::Constraint => (
            "The two must be made equal. That is noted now, and solved when the tree is complete.",
            "It is noted that {0} must equal {1}.",
        ),
    }
}
