//! Programs, and the definitions of values. Those of types are in [`super::type_definition`].

use super::lexicon::{ATTRIBUTE, DIRECTIVE, OPERATOR};
use super::{DEFAULT_DEC, Parser, unsupported};
use crate::lang::sail::notation::{DECLARATION, GLOBAL};
use crate::lang::sail::syntax::{Definition, DefinitionKind, Function, Name, Order, Program, Undefined};
use crate::source::{Checked, Diagnostic, Grouping, Kind, Parse, Span, Token};

/// The keywords that start a definition outside the fragment.
const OUTSIDE: &[(&str, &str)] = &[
    ("bitfield", "bitfields"),
    ("cast", "casts"),
    ("clause", "scattered definitions"),
    ("constraint", "abstract types and their constraints"),
    ("end", "scattered definitions"),
    ("impl", "outcomes"),
    ("instantiation", "outcomes"),
    ("mapping", "mappings"),
    ("mutual", "`mutual` blocks"),
    ("outcome", "outcomes"),
    ("private", "modules"),
    ("scattered", "scattered definitions"),
    ("termination_measure", "termination measures"),
];

impl<'a> Parser<'_, 'a> {
    pub(super) fn program(&mut self) -> Checked<Program<'a>> {
        self.refuse_long_names(&[Kind::Lower, Kind::Upper, Kind::TypeVariable, OPERATOR])?;
        let (mut definitions, mut attributes, first) = (Vec::new(), Vec::new(), self.here());
        while !self.cursor.at_end() {
            let token = self.cursor.peek();
            if token.kind == DIRECTIVE {
                definitions.extend(self.directive()?);
            } else if token.kind == ATTRIBUTE {
                attributes.push(self.cursor.advance());
            } else if self.attributed_definition(&std::mem::take(&mut attributes), &mut definitions)? {
                // A first `let` that goes on with `in` was the start of an expression.
                if let [Definition { kind: DefinitionKind::Let(pattern, value), span, .. }] = definitions[..]
                    && span.start == first.start
                    && self.cursor.at("in")
                {
                    let e = self.let_in(span, pattern, value)?;
                    return self.cursor.take(Kind::End, "the end of the input").map(|_| Program::Expression(e));
                }
            } else if token.span == first {
                let e = self.expression()?;
                return self.cursor.take(Kind::End, "the end of the input").map(|_| Program::Expression(e));
            } else {
                return Err(self.cursor.expected("a definition"));
            }
        }
        if self.grammar.conditionals > 0 {
            Err(self.cursor.expected("`$endif`"))
        } else {
            Ok(Program::Definitions(definitions))
        }
    }

    /// As [`Parser::definition`], and adds what the attribute `undefined_gen` says of it.
    fn attributed_definition(&mut self, attributes: &[Token], definitions: &mut Vec<Definition<'a>>) -> Checked<bool> {
        let before = definitions.len();
        let found = self.definition(attributes, definitions)?;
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
        Ok(found)
    }

    /// Adds the definition that is next, and those it is short for. Says whether there was one.
    fn definition(&mut self, attributes: &[Token], definitions: &mut Vec<Definition<'a>>) -> Checked<bool> {
        let Token { kind: Kind::Fixed(word), span: start } = self.cursor.peek() else { return Ok(false) };
        self.inside_fragment()?;
        let words = ["default", "val", "function", "overload", "register", "let", "type", "enum", "struct", "union"];
        if !words.contains(&word) && !["newtype", "infix", "infixl", "infixr"].contains(&word) {
            return Ok(false);
        }
        self.cursor.advance();
        self.inside_fragment()?;
        let definition = match word {
            "default" => self.default_order(start)?,
            "val" => self.val(start)?,
            "function" => self.function(start)?,
            "overload" => self.overload(start)?,
            "register" => self.register(start)?,
            "let" => {
                let (pattern, value) = self.binding()?;
                self.compound(DefinitionKind::Let(pattern, value), &GLOBAL, &[pattern.term, value.term], start)?
            }
            "type" => self.synonym(start)?,
            "struct" => self.structure(start)?,
            "union" | "newtype" => self.union(word, start, definitions)?,
            "enum" => return self.enumeration(attributes, start, definitions).map(|()| true),
            _ => return self.fixity(word).map(|()| true),
        };
        definitions.push(definition);
        Ok(true)
    }

    fn inside_fragment(&self) -> Checked<()> {
        let outside = OUTSIDE.iter().find(|(word, _)| self.cursor.at(word));
        outside.map_or(Ok(()), |(_, what)| Err(unsupported(self.here(), what)))
    }

    /// A definition that a derivation shows as its keyword and its name.
    pub(super) fn declaration(
        &mut self,
        kind: DefinitionKind<'a>,
        word: &str,
        name: Name,
        start: Span,
    ) -> Checked<Definition<'a>> {
        let word = self.keyword(word);
        self.compound(kind, &DECLARATION, &[word, name.term], start)
    }

    fn default_order(&mut self, start: Span) -> Checked<Definition<'a>> {
        if !self.eat_word("Order") {
            return Err(self.cursor.expected("`Order` after `default`"));
        }
        let (order, name) = (self.order()?, self.named("Order", start));
        self.grammar.defined.extend((order == Order::Decreasing).then_some(DEFAULT_DEC));
        self.declaration(DefinitionKind::DefaultOrder(order), "default", name, start)
    }

    fn fixity(&mut self, word: &str) -> Checked<()> {
        let digits = self.cursor.peek();
        let level = self.cursor.text(digits).parse::<u8>().ok().filter(|&level| level <= 9);
        let level = level.ok_or_else(|| self.cursor.expected("a precedence from 0 to 9"))?;
        self.cursor.advance();
        let operator = self.operator().ok_or_else(|| self.cursor.expected("an operator"))?;
        self.cursor.advance();
        self.grammar
            .fixities
            .insert(operator.text, (level, if word == "infixr" { Grouping::Right } else { Grouping::Left }));
        Ok(())
    }

    fn val(&mut self, start: Span) -> Checked<Definition<'a>> {
        self.purity();
        let token = self.cursor.peek();
        let name = if token.kind == Kind::String {
            self.cursor.advance();
            self.named(&self.cursor.string(token)?, token.span)
        } else {
            self.identifier("the name of a function")?
        };
        if self.cursor.eat("=") {
            self.purity();
            self.external_names()?;
        }
        self.cursor.expect(":", "before the type")?;
        let kind = DefinitionKind::Val(name, self.forall()?, self.function_type()?);
        self.declaration(kind, "val", name, start)
    }

    fn purity(&mut self) {
        let _ = ["pure", "impure", "monadic"].iter().any(|word| self.cursor.eat(word));
    }

    /// `"name"` or `{ocaml: "name", _: "other"}`, which only the back ends need.
    fn external_names(&mut self) -> Checked<()> {
        let string = |this: &mut Self| this.cursor.take(Kind::String, "an external name in quotes").map(drop);
        if !self.cursor.at("{") {
            return string(self);
        }
        let target = |this: &mut Self| {
            if !this.cursor.eat("_") {
                this.identifier("the name of a target")?;
            }
            this.cursor.expect(":", "after the target")?;
            string(this)
        };
        self.braced("before the external names", target).map(drop)
    }

    fn function(&mut self, start: Span) -> Checked<Definition<'a>> {
        if self.cursor.at("{") {
            return Err(unsupported(self.here(), "termination measures"));
        }
        let (mut head, mut clauses) = (None, Vec::new());
        let (name, quantifiers, result) = loop {
            self.skip_attributes();
            let (name, quantifiers) = (self.identifier("the name of the function")?, self.forall()?);
            let (pattern, guard) = self.clause_pattern()?;
            let result = self.cursor.eat("->").then(|| self.ty()).transpose()?;
            self.effects()?;
            self.cursor.expect("=", "before the body of the function")?;
            let body = self.expression()?;
            clauses.push(self.arm(pattern, guard, body)?);
            let first = *head.get_or_insert((name, quantifiers, result));
            if first.0.term != name.term {
                let message = "all clauses of a function must have the same name";
                return Err(Diagnostic::type_error(name.span, message).related(first.0.span, "the first has this one"));
            } else if let Some(late) = quantifiers.binders.first().or(result.as_ref()).filter(|_| clauses.len() > 1) {
                return Err(Diagnostic::syntax_error(late.span, "only the first clause can give the function's type"));
            } else if !self.cursor.eat("and") {
                break first;
            }
        };
        let function = Function { name, quantifiers, result, clauses: self.slice(&clauses) };
        self.declaration(DefinitionKind::Function(function), "function", name, start)
    }

    fn overload(&mut self, start: Span) -> Checked<Definition<'a>> {
        let name = self.identifier("the name to overload")?;
        self.cursor.expect("=", "after the name")?;
        let member = |this: &mut Self| this.identifier("the name of a function");
        let members = if self.cursor.at("{") { self.braced("", member)? } else { self.separated("|", member)? };
        self.declaration(DefinitionKind::Overload(name, self.slice(&members)), "overload", name, start)
    }

    fn register(&mut self, start: Span) -> Checked<Definition<'a>> {
        let mut name = self.identifier("the name of the register")?;
        if self.terms.text_of(name.term) == "configuration" && self.at_name() {
            name = self.identifier("the name of the register")?;
        }
        self.cursor.expect(":", "before the type")?;
        let (ty, value) = (self.ty()?, self.cursor.eat("=").then(|| self.expression()).transpose()?);
        self.declaration(DefinitionKind::Register(name, ty, value), "register", name, start)
    }
}
