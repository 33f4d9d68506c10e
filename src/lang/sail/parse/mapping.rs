//! Mappings, whose clauses work in one direction or in both.

use super::Parser;
use crate::lang::sail::notation::{BOTH_WAYS, GUARDED, JUMP};
use crate::lang::sail::syntax::{
    Definition, DefinitionKind, MappingClause, MappingClauseKind, MappingDefinition, Name, Quantifiers, Side,
};
use crate::source::{Checked, Span};

impl<'a> Parser<'_, 'a> {
    pub(super) fn mapping(&mut self, start: Span) -> Checked<Definition<'a>> {
        let (name, mut quantifiers, mut ty) =
            (self.identifier("the name of the mapping")?, Quantifiers::default(), None);
        if self.cursor.eat(":") {
            (quantifiers, ty) = (self.forall()?, Some(self.function_type()?));
        }
        self.cursor.expect("=", "before the clauses of the mapping")?;
        let clauses = self.braced("before the clauses of the mapping", Self::mapping_clause)?;
        let mapping = MappingDefinition { name, quantifiers, ty, clauses: self.slice(&clauses), is_scattered: false };
        self.declaration(DefinitionKind::Mapping(mapping), "mapping", name, start)
    }

    /// What follows `mapping clause name =`.
    pub(super) fn scattered_mapping(&mut self, name: Name) -> Checked<MappingDefinition<'a>> {
        let clauses = self.mapping_clause().map(|clause| self.slice(&[clause]))?;
        Ok(MappingDefinition { name, quantifiers: Quantifiers::default(), ty: None, clauses, is_scattered: true })
    }

    fn mapping_clause(&mut self) -> Checked<MappingClause<'a>> {
        self.skip_attributes();
        let start = self.here();
        let direction = ["forwards", "backwards"].into_iter().find(|word| self.eat_word(word));
        let left = self.side()?;
        if direction.is_none() && !self.cursor.at("=>") {
            self.cursor.expect("<->", "or `=>` after the pattern")?;
            let right = self.side()?;
            return self.compound(MappingClauseKind::Both([left, right]), &BOTH_WAYS, &[left.term, right.term], start);
        }
        self.cursor.expect("=>", "after the pattern")?;
        let (direction, body) = (direction.unwrap_or("forwards"), self.expression()?);
        let (word, arm) = (self.keyword(direction), self.arm(left.kind.0, left.kind.1, body)?);
        let kind = if direction == "forwards" { MappingClauseKind::Forwards } else { MappingClauseKind::Backwards };
        self.compound(kind(arm), &JUMP, &[word, arm.term], start)
    }

    fn side(&mut self) -> Checked<Side<'a>> {
        let (pattern, guard) = (self.pattern()?, self.guard()?);
        match guard {
            Some(test) => self.compound((pattern, guard), &GUARDED, &[pattern.term, test.term], pattern.span),
            None => Ok(Side { kind: (pattern, None), term: pattern.term, span: pattern.span }),
        }
    }
}
