//! A program as a row of definitions. One that is outside the fragment is skipped, and the next is read.

use super::Parser;
use super::lexicon::{ATTRIBUTE, DIRECTIVE, OPERATOR};
use super::preprocess::{library_name, words};
use crate::lang::sail::syntax::{Definition, DefinitionKind, Program, Undefined};
use crate::lang::sail::{library, unsupported};
use crate::source::{Checked, Diagnostic, Kind, Token, Verdict};

/// The keywords that start a definition.
#[rustfmt::skip]
pub const STARTS: &[&str] = &[
    "bitfield", "constraint", "default", "end", "enum", "function", "impl", "infix", "infixl", "infixr", "instantiation",
    "let", "mapping", "mutual", "newtype", "outcome", "overload", "private", "register", "scattered", "struct",
    "termination_measure", "type", "union", "val",
];

impl<'a> Parser<'_, 'a> {
    pub(super) fn program(&mut self) -> Checked<Program<'a>> {
        self.refuse_long_names(&[Kind::Lower, Kind::Upper, Kind::TypeVariable, OPERATOR])?;
        let (tokens, mut definitions, mut attributes) = (self.cursor.rest().to_vec(), Vec::new(), Vec::new());
        while !self.cursor.at_end() || self.cursor.rest().len() > 1 {
            let (token, rest) = (self.cursor.peek(), &tokens[tokens.len() - self.cursor.rest().len()..]);
            let is_first = rest.len() == tokens.len();
            match token.kind {
                Kind::End => {
                    self.cursor.advance();
                }
                DIRECTIVE => definitions.extend(self.directive()?),
                ATTRIBUTE => attributes.push(self.cursor.advance()),
                Kind::Fixed(word) if STARTS.contains(&word) && !(is_first && self.at_constraint_expression()) => {
                    self.definition_or_skip(rest, &std::mem::take(&mut attributes), &mut definitions)?;
                    // A first `let` that goes on with `in` was the start of an expression.
                    if let [Definition { kind: DefinitionKind::Let(pattern, value), span, .. }] = definitions[..]
                        && is_first
                        && self.cursor.at("in")
                    {
                        let e = self.let_in(span, pattern, value)?;
                        return self.cursor.take(Kind::End, "the end of the input").map(|_| Program::Expression(e));
                    }
                }
                _ if is_first => {
                    let e = self.expression()?;
                    return self.cursor.take(Kind::End, "the end of the input").map(|_| Program::Expression(e));
                }
                _ => return Err(self.cursor.expected("a definition")),
            }
        }
        Ok(Program::Definitions(definitions))
    }

    /// No program starts with a constraint on its abstract types, so `constraint(` starts an expression there.
    fn at_constraint_expression(&self) -> bool {
        self.cursor.at("constraint") && self.cursor.ahead(1).kind == Kind::Fixed("(")
    }

    /// The preprocessor has obeyed the directive that is next. Only the library is left to the checker.
    fn directive(&mut self) -> Checked<Option<Definition<'a>>> {
        let token = self.cursor.advance();
        let ((directive, argument), span) = (words(self.cursor.text(token)), token.span);
        let kind = match (directive, library_name(argument).map(library::file)) {
            ("$include", Some(Some(file))) => DefinitionKind::Include(file),
            ("$include", Some(None)) => {
                return Ok(Some(self.skipped(&unsupported(span, &format!("library files such as `{argument}`")))));
            }
            ("$bodies", _) if self.grammar.in_library => {
                let names: Vec<_> = argument.split(' ').map(|name| self.named(name, span)).collect();
                DefinitionKind::Bodies(self.slice(&names))
            }
            _ => return Ok(None),
        };
        let name = self.named(argument, span);
        self.declaration(kind, directive, name, span).map(Some)
    }

    /// `tokens` start with the definition.
    fn definition_or_skip(
        &mut self,
        tokens: &[Token],
        attributes: &[Token],
        definitions: &mut Vec<Definition<'a>>,
    ) -> Checked<()> {
        match self.attributed_definition(attributes, definitions) {
            Err(error) if error.verdict == Verdict::Unsupported => {
                definitions.push(self.skipped(&error));
                let left = tokens.len() - length_of_definition(tokens);
                while self.cursor.rest().len() > left {
                    self.cursor.advance();
                }
                Ok(())
            }
            outcome => outcome,
        }
    }

    pub(super) fn skipped(&mut self, why: &Diagnostic) -> Definition<'a> {
        let kind = DefinitionKind::Skipped(self.arena.alloc_str(&why.message));
        Definition { kind, term: self.keyword("skipped"), span: why.span }
    }

    /// As [`Parser::definition`], and adds what the attribute `undefined_gen` says of it.
    fn attributed_definition(&mut self, attributes: &[Token], definitions: &mut Vec<Definition<'a>>) -> Checked<()> {
        let before = definitions.len();
        self.definition(attributes, definitions)?;
        let said = attributes.iter().find_map(|&attribute| match self.attribute_words(attribute)[..] {
            ["undefined_gen", "skip"] => Some(Undefined::Allowed),
            ["undefined_gen", "forbid"] => Some(Undefined::Forbidden),
            _ => None,
        });
        if let Some((said, &definition)) = said.zip(definitions.get(before))
            && let DefinitionKind::Struct(name, ..) | DefinitionKind::Enum(name, ..) = definition.kind
        {
            definitions.push(Definition { kind: DefinitionKind::UndefinedGen(name, said), ..definition });
        }
        Ok(())
    }
}

/// How many of `tokens` belong to the definition that they start with. The next starts outside all brackets, where a
/// phrase may have ended.
fn length_of_definition(tokens: &[Token]) -> usize {
    let mut depth = 0usize;
    let is_last = |pair: &[Token]| {
        let may_end = match pair[0].kind {
            Kind::Fixed("(" | "[" | "{" | "[|" | "{|") => {
                depth += 1;
                false
            }
            Kind::Fixed(")" | "]" | "}" | "|]" | "|}") => {
                depth = depth.saturating_sub(1);
                true
            }
            Kind::Fixed(word) => ["true", "false", "bitzero", "bitone", "undefined", "pure"].contains(&word),
            kind => kind != OPERATOR,
        };
        match pair[1].kind {
            Kind::End | Kind::Invalid => true,
            Kind::Fixed(word) => depth == 0 && may_end && STARTS.contains(&word),
            kind => depth == 0 && may_end && [DIRECTIVE, ATTRIBUTE].contains(&kind),
        }
    };
    tokens.windows(2).position(is_last).map_or(0, |last| last + 1)
}
