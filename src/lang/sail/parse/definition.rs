//! The definitions of values. Those of types are in [`super::type_definition`].

use super::{Parser, unsupported};
use crate::lang::sail::notation::{DECLARATION, GLOBAL};
use crate::lang::sail::syntax::{Arm, Definition, DefinitionKind, Function, Name};
use crate::source::{Checked, Diagnostic, Grouping, Kind, Parse, Span, Token};

impl<'a> Parser<'_, 'a> {
    /// Adds the definition whose keyword is next, after those that it is short for.
    pub(super) fn definition(&mut self, attributes: &[Token], definitions: &mut Vec<Definition<'a>>) -> Checked<()> {
        let token = self.cursor.advance();
        let (word, start) = (self.cursor.text(token), token.span);
        let definition = match word {
            "function" | "mapping" | "union" | "enum" if self.cursor.eat("clause") => {
                self.clause(word, start, definitions)?
            }
            "default" => self.default_order(start)?,
            "val" => self.val(start)?,
            "function" => return self.measured_function(start, definitions),
            "termination_measure" => return self.measure(start).map(|measure| definitions.extend(measure)),
            "mapping" => self.mapping(start)?,
            "overload" => self.overload(start)?,
            "register" => self.register(start)?,
            "let" => {
                let (pattern, value) = self.binding()?;
                self.compound(DefinitionKind::Let(pattern, value), &GLOBAL, &[pattern.term, value.term], start)?
            }
            "constraint" => {
                let constraint = self.ty()?;
                self.declaration(DefinitionKind::Constraint(constraint), word, constraint, start)?
            }
            "type" => self.synonym(start)?,
            "struct" => self.structure(start)?,
            "bitfield" => self.bitfield(start)?,
            "union" | "newtype" => self.union(word, start, definitions)?,
            "enum" => return self.enumeration(attributes, start, definitions),
            "scattered" => self.scattered(start, definitions)?,
            "end" => {
                let name = self.identifier("the name of a scattered definition")?;
                self.declaration(DefinitionKind::End(name), word, name, start)?
            }
            "infix" | "infixl" | "infixr" => return self.fixity(word),
            // What follows it is read as if it were public.
            "private" => self.skipped(&unsupported(start, "modules")),
            "mutual" => return Err(unsupported(start, "`mutual` blocks")),
            _ => return Err(unsupported(start.to(self.here()), "outcomes")),
        };
        definitions.push(definition);
        Ok(())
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
        self.cursor.eat("cast");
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

    /// A function, and after it the termination measure that it may start with.
    fn measured_function(&mut self, start: Span, definitions: &mut Vec<Definition<'a>>) -> Checked<()> {
        let measures = if self.cursor.at("{") { self.arms()? } else { &[] };
        let function = self.function(false)?;
        definitions.push(self.declaration(DefinitionKind::Function(function), "function", function.name, start)?);
        for measure in measures {
            let definition = self.measure_of(function.name, *measure, start)?;
            definitions.push(Definition { span: measure.span, ..definition });
        }
        Ok(())
    }

    /// Nothing for the measures of a function's loops, which are only read.
    fn measure(&mut self, start: Span) -> Checked<Option<Definition<'a>>> {
        let name = self.identifier("the name of a function")?;
        let at_loop = |this: &Self| ["while", "until", "repeat"].iter().any(|word| this.cursor.at(word));
        if at_loop(self) {
            let of_loop = |this: &mut Self| {
                if !at_loop(this) {
                    return Err(this.cursor.expected("`while`, `until` or `repeat`"));
                }
                this.cursor.advance();
                this.expression()
            };
            return self.separated(",", of_loop).map(|_| None);
        }
        let (pattern, guard) = self.clause_pattern()?;
        self.cursor.expect("=", "before the measure")?;
        let body = self.expression()?;
        let measure = self.arm(pattern, guard, body)?;
        self.measure_of(name, measure, start).map(Some)
    }

    fn measure_of(&mut self, name: Name, measure: Arm<'a>, start: Span) -> Checked<Definition<'a>> {
        self.declaration(DefinitionKind::Measure(name, self.keep(measure)), "termination_measure", name, start)
    }

    /// What follows `function` or `function clause`.
    pub(super) fn function(&mut self, is_scattered: bool) -> Checked<Function<'a>> {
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
            } else if is_scattered || !self.cursor.eat("and") {
                break first;
            }
        };
        Ok(Function { name, quantifiers, result, clauses: self.slice(&clauses), is_scattered })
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
