//! The parts of a rule: phrases with metavariables, which belong to no store.

use num_bigint::BigInt;

use super::{Head, Operands, Phrase, Store};
use crate::lang::rulebook::grammar::{ProductionId, SortId};
use crate::source::Span;

#[derive(Clone, PartialEq, Eq)]
pub enum Pattern {
    /// Which of its rule's metavariables it is.
    Metavariable {
        place: usize,
        sort: SortId,
    },
    Form(ProductionId, Vec<Pattern>),
    Name(Option<SortId>, String),
    Integer(BigInt),
    Boolean(bool),
}

/// What each metavariable of a rule stands for, if anything yet.
pub type Values = [Option<Phrase>];

impl Pattern {
    pub fn operands(&self) -> &[Pattern] {
        if let Self::Form(_, operands) = self { operands } else { &[] }
    }

    pub fn production(&self) -> Option<ProductionId> {
        if let Self::Form(production, _) = self { Some(*production) } else { None }
    }

    pub fn metavariable(&self) -> Option<usize> {
        if let Self::Metavariable { place, .. } = self { Some(*place) } else { None }
    }

    /// The part that the operands at `path` lead to.
    pub fn part(&self, path: &[usize]) -> Option<&Pattern> {
        path.iter().try_fold(self, |whole, &at| whole.operands().get(at))
    }

    /// It and all its parts, outermost first.
    pub fn parts(&self) -> impl Iterator<Item = &Pattern> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|next| waiting.extend(next.operands().iter().rev())))
    }

    pub fn metavariables(&self) -> impl Iterator<Item = usize> {
        self.parts().filter_map(Self::metavariable)
    }
}

impl Store<'_> {
    /// `pattern` with its metavariables filled in. One that has no value gets a new unknown.
    pub fn fill(&mut self, pattern: &Pattern, values: &mut Values) -> Phrase {
        match pattern {
            Pattern::Metavariable { place, sort } => {
                let value = *values[*place].get_or_insert_with(|| self.unknown(*sort));
                self.follow(value)
            }
            Pattern::Form(production, operands) => {
                let operands: Operands = operands.iter().map(|operand| self.fill(operand, values)).collect();
                self.form(*production, &operands)
            }
            Pattern::Name(sort, text) => self.name(*sort, text, Span::default()),
            Pattern::Integer(value) => self.integer(value.clone(), Span::default()),
            Pattern::Boolean(value) => self.boolean(*value, Span::default()),
        }
    }

    /// Unifies `pattern` with `phrase`, building only the parts that an unknown of `phrase` needs.
    pub fn fit(&mut self, pattern: &Pattern, phrase: Phrase, values: &mut Values) -> bool {
        let phrase = self.follow(phrase);
        match (pattern, self.head(phrase)) {
            (&Pattern::Metavariable { place, sort }, _) if values[place].is_none() => {
                values[place] = Some(phrase);
                self.restrict(phrase, self.grammar.sorts[sort].within)
            }
            (Pattern::Form(production, _), Head::Form(other)) if *production != other as usize => false,
            (Pattern::Form(production, operands), Head::Form(_)) if self.takes_names(*production, operands, values) => {
                operands.iter().enumerate().all(|(at, operand)| self.fit(operand, self.operand(phrase, at), values))
            }
            _ => {
                let own = self.fill(pattern, values);
                self.unify(phrase, own)
            }
        }
    }

    /// Whether the binders among `operands` are free to have whatever names a phrase has for them.
    fn takes_names(&self, production: ProductionId, operands: &[Pattern], values: &Values) -> bool {
        let is_free = |at: usize| operands[at].metavariable().is_some_and(|place| values[place].is_none());
        self.grammar.productions[production].binders.iter().all(|&(at, _)| is_free(at) && !self.postpones_binders)
    }

    /// A quick look: false only if `pattern` cannot fit `phrase`.
    pub fn might_fit(&self, pattern: &Pattern, phrase: Phrase) -> bool {
        let phrase = self.follow(phrase);
        match (pattern, self.head(phrase)) {
            (_, Head::Unknown(_)) => true,
            (Pattern::Metavariable { sort, .. }, _) => self.sorts(phrase) & 1 << sort != 0 || !self.is_ground(phrase),
            (Pattern::Form(production, operands), Head::Form(other)) => {
                *production == other as usize
                    && operands.iter().zip(self.operands(phrase)).all(|(own, &part)| self.might_fit(own, part))
            }
            (Pattern::Boolean(value), head) => head == Head::Boolean(*value),
            (Pattern::Integer(value), _) => self.integer_of(phrase) == Some(value),
            (Pattern::Name(..), head) => matches!(head, Head::Name(_)),
            (Pattern::Form(..), _) => false,
        }
    }
}
