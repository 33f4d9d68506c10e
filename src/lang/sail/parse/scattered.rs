//! Definitions whose clauses are spread over a program.

use super::Parser;
use crate::lang::sail::notation::DECLARATION;
use crate::lang::sail::syntax::{Definition, DefinitionKind, Scattered, UnionClause};
use crate::source::{Checked, Span};

impl<'a> Parser<'_, 'a> {
    /// What follows `scattered`. A mapping may have its type here, which adds a `val` to `definitions`.
    pub(super) fn scattered(&mut self, start: Span, definitions: &mut Vec<Definition<'a>>) -> Checked<Definition<'a>> {
        let word = ["union", "enum", "function", "mapping"].into_iter().find(|word| self.cursor.eat(word));
        let word = word.ok_or_else(|| self.cursor.expected("`union`, `enum`, `function` or `mapping`"))?;
        let name = self.identifier(&format!("the name of the {word}"))?;
        let what = match word {
            "union" => {
                let parameters = self.parameters()?;
                self.grammar.unions.insert(name.term, parameters);
                Scattered::Union(parameters)
            }
            "enum" => Scattered::Enum,
            _ => Scattered::Value,
        };
        if word == "mapping" && self.cursor.eat(":") {
            let kind = DefinitionKind::Val(name, self.forall()?, self.function_type()?);
            definitions.push(self.declaration(kind, "val", name, start)?);
        }
        self.declaration(DefinitionKind::Scattered(name, what), "scattered", name, start)
    }

    /// What follows `word clause`. A constructor that lists fields adds a struct to `definitions`.
    pub(super) fn clause(
        &mut self,
        word: &str,
        start: Span,
        definitions: &mut Vec<Definition<'a>>,
    ) -> Checked<Definition<'a>> {
        let (name, kind) = if word == "function" {
            self.function(true).map(|function| (function.name, DefinitionKind::Function(function)))?
        } else {
            let name = self.identifier(&format!("the name of the {word}"))?;
            self.cursor.expect("=", "after the name")?;
            let kind = match word {
                "mapping" => DefinitionKind::Mapping(self.scattered_mapping(name)?),
                "enum" => DefinitionKind::EnumClause(name, self.identifier("a member")?),
                _ => {
                    let parameters = self.grammar.unions.get(&name.term).copied().unwrap_or_default();
                    let before = definitions.len();
                    let (constructor, payload) = self.constructor(name, parameters, definitions)?;
                    let own = definitions.get(before).map(|definition| definition.kind);
                    let fields = if let Some(DefinitionKind::Struct(.., fields)) = own { fields } else { &[] };
                    DefinitionKind::UnionClause(UnionClause { union: name, parameters, constructor, payload, fields })
                }
            };
            (name, kind)
        };
        let words = [word, "clause"].map(|word| self.keyword(word));
        let words = self.terms.make(&DECLARATION, &words);
        self.compound(kind, &DECLARATION, &[words, name.term], start)
    }
}
