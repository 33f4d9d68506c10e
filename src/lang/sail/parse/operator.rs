//! Infix operators, whose precedence a program may declare.

use super::Parser;
use super::lexicon::{OPERATOR, OPERATORS};
use crate::lang::sail::notation::{INFIX, NAME};
use crate::lang::sail::syntax::Phrase;
use crate::source::{Checked, Grouping, Kind, Span};

/// A precedence from 0 to 9, and a grouping.
pub type Fixity = (u8, Grouping);

#[derive(Clone, Copy)]
pub struct Operator<'s> {
    pub text: &'s str,
    pub span: Span,
    pub fixity: Fixity,
}

impl<'s> Parser<'s, '_> {
    /// The operator that is next, if one is.
    pub(super) fn operator(&self) -> Option<Operator<'s>> {
        let token = self.cursor.peek();
        let text = match token.kind {
            Kind::Fixed(symbol) if OPERATORS.contains(&symbol) => symbol,
            OPERATOR => self.cursor.text(token),
            _ => return None,
        };
        let fixity = self.grammar.fixities.get(text).copied().unwrap_or(match text {
            "|" => (2, Grouping::Right),
            "&" => (3, Grouping::Right),
            "==" | "!=" | "<" | "<=" | ">" | ">=" => (4, Grouping::Left),
            "@" | "::" => (5, Grouping::Right),
            "+" | "-" => (6, Grouping::Left),
            "*" | "/" | "%" => (7, Grouping::Left),
            "^" => (8, Grouping::Right),
            _ => (9, Grouping::Left),
        });
        Some(Operator { text, span: token.span, fixity })
    }

    /// `operand { operator operand }`. The program declares its own operators, so they are no fixed tokens.
    pub(super) fn operations<T>(
        &mut self,
        operator: fn(&Self) -> Option<Operator<'s>>,
        operand: fn(&mut Self) -> Checked<T>,
        combine: fn(&mut Self, T, Operator<'s>, T) -> Checked<T>,
    ) -> Checked<T> {
        let (mut waiting, mut right) = (Vec::<(T, Operator<'s>)>::new(), operand(self)?);
        loop {
            let next = operator(self);
            let least = next.map_or(0, |next| next.fixity.0 + u8::from(next.fixity.1 == Grouping::Right));
            while let Some((left, earlier)) = waiting.pop_if(|(_, earlier)| earlier.fixity.0 >= least) {
                right = combine(self, left, earlier, right)?;
            }
            let Some(next) = next else { return Ok(right) };
            self.cursor.advance();
            waiting.push((right, next));
            right = operand(self)?;
        }
    }

    /// The phrase `left operator right`.
    pub(super) fn infix<K, O>(
        &mut self,
        kind: K,
        left: &Phrase<O>,
        operator: Operator<'_>,
        right: &Phrase<O>,
    ) -> Checked<Phrase<K>> {
        let (level, grouping) = operator.fixity;
        let form = &INFIX[usize::from(level)][usize::from(grouping == Grouping::Right)];
        let symbol = self.terms.text(&NAME, operator.text);
        self.compound(kind, form, &[left.term, symbol, right.term], left.span)
    }
}
