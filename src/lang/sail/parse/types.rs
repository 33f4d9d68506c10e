//! Types, numeric expressions and constraints, which share one grammar.

use super::Parser;
use super::operator::Operator;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Phrase, Quantifiers, Written};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Grouping, Kind, Parse, Token};

impl<'s, 'a> Parser<'s, 'a> {
    /// `forall 'n 'm, C.`, or nothing.
    pub(super) fn forall(&mut self) -> Checked<Quantifiers<'a>> {
        if self.cursor.eat("forall") { self.quantifiers() } else { Ok(Quantifiers::default()) }
    }

    fn quantifiers(&mut self) -> Checked<Quantifiers<'a>> {
        let mut binders = Vec::new();
        while binders.is_empty() || self.cursor.at("(") || self.cursor.peek().kind == Kind::TypeVariable {
            let opener = self.cursor.peek();
            if !self.cursor.eat("(") {
                binders.push(self.type_variable()?);
                continue;
            }
            let form = if self.cursor.eat("constant") { &CONSTANT } else { &KINDED };
            let mut variables = vec![self.type_variable()?];
            while !self.cursor.eat(":") {
                variables.push(self.type_variable()?);
            }
            let kind = self.identifier("a kind")?;
            self.cursor.close(")", opener)?;
            for variable in variables {
                binders.push(self.compound((), form, &[variable.term, kind.term], opener.span)?);
            }
        }
        let constraint = self.cursor.eat(",").then(|| self.ty()).transpose()?;
        self.cursor.expect(".", "after the type variables and their constraint")?;
        Ok(Quantifiers { binders: self.slice(&binders), constraint })
    }

    /// `('n : Int, 'a), C` after the name of a type, or nothing.
    pub(super) fn parameters(&mut self) -> Checked<Quantifiers<'a>> {
        let opener = self.cursor.peek();
        if !self.cursor.eat("(") {
            return Ok(Quantifiers::default());
        }
        let binders = self.until(")", opener, |this| {
            let variable = this.type_variable()?;
            if !this.cursor.eat(":") {
                return Ok(variable);
            }
            let kind = this.identifier("a kind")?;
            this.compound((), &KINDED, &[variable.term, kind.term], variable.span)
        })?;
        let constraint = (self.cursor.eat(",") || self.cursor.eat("constraint")).then(|| self.ty()).transpose()?;
        Ok(Quantifiers { binders: self.slice(&binders), constraint })
    }

    pub(super) fn type_variable(&mut self) -> Checked<Written> {
        let token = self.cursor.take(Kind::TypeVariable, "a type variable such as `'n`")?;
        Ok(Phrase { kind: (), term: self.terms.text(&TICKED, &self.cursor.type_variable(token)), span: token.span })
    }

    /// A type that may have an arrow. Effects are read and ignored, as Sail does.
    pub(super) fn function_type(&mut self) -> Checked<Written> {
        let parameters = self.ty()?;
        let arrows = [("->", &WRITTEN_ARROW), ("<->", &BOTH_WAYS)];
        let Some((_, form)) = arrows.into_iter().find(|(arrow, _)| self.cursor.eat(arrow)) else {
            return Ok(parameters);
        };
        let result = self.ty()?;
        let whole = self.compound((), form, &[parameters.term, result.term], parameters.span);
        self.effects()?;
        whole
    }

    pub(super) fn effects(&mut self) -> Checked<()> {
        if self.cursor.eat("effect") && !self.cursor.eat("pure") {
            let opener = self.cursor.peek();
            self.cursor.expect("{", "after `effect`")?;
            self.until("}", opener, |this| this.identifier("an effect"))?;
        }
        Ok(())
    }

    pub(super) fn ty(&mut self) -> Checked<Written> {
        self.type_with(Self::type_operator)
    }

    /// An index of a bitfield, where `@` joins pieces.
    pub(super) fn index_type(&mut self) -> Checked<Written> {
        self.type_with(|this| this.operator().filter(|operator| operator.text != "@"))
    }

    /// The type in a pattern, which ends at an operator of patterns.
    pub(super) fn pattern_type(&mut self) -> Checked<Written> {
        self.type_with(|this| this.operator().filter(|operator| !["@", "^", "::", "|"].contains(&operator.text)))
    }

    fn type_with(&mut self, operator: fn(&Self) -> Option<Operator<'s>>) -> Checked<Written> {
        let combine = |this: &mut Self, left, operator, right| this.infix((), &left, operator, &right);
        self.nested(|this| this.operations(operator, Self::signed_type, combine))
    }

    fn type_operator(&self) -> Option<Operator<'s>> {
        let membership = Operator { text: "in", span: self.here(), fixity: (4, Grouping::Left) };
        self.cursor.at("in").then_some(membership).or_else(|| self.operator())
    }

    fn signed_type(&mut self) -> Checked<Written> {
        let start = self.here();
        if self.cursor.eat("if") {
            let condition = self.ty()?;
            self.cursor.expect("then", "after the condition")?;
            let yes = self.ty()?;
            self.cursor.expect("else", "in a conditional type")?;
            let no = self.ty()?;
            return self.compound((), &IF, &[condition.term, yes.term, no.term], start);
        } else if !self.cursor.eat("-") {
            return self.atomic_type();
        }
        let mut operand = self.nested(Self::signed_type)?;
        if let Some(power) = self.operator().filter(|operator| operator.text == "^") {
            self.cursor.advance();
            let exponent = self.atomic_type()?;
            operand = self.infix((), &operand, power, &exponent)?;
        }
        let minus = self.terms.text(&NAME, "-");
        self.compound((), &PREFIX, &[minus, operand.term], start)
    }

    pub(super) fn atomic_type(&mut self) -> Checked<Written> {
        let token = self.cursor.peek();
        let (text, span) = (self.cursor.text(token), token.span);
        let head = match token.kind {
            Kind::TypeVariable => return self.type_variable(),
            Kind::Integer if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.cursor.advance();
                return Ok(Phrase { kind: (), term: self.terms.integer(self.cursor.integer(token)?), span });
            }
            Kind::Fixed("(" | "{" | "{|") => return self.bracketed_type(),
            Kind::Fixed("_" | "inc" | "dec" | "true" | "false" | "register") => {
                self.cursor.advance();
                self.named(text, span)
            }
            _ => self.identifier("a type")?,
        };
        let opener = self.cursor.peek();
        if !self.cursor.eat("(") {
            return Ok(head);
        }
        let arguments = self.types_until(")", opener)?;
        if text == "ite" && arguments.len() == 3 {
            return self.compound((), &IF, &arguments, span);
        }
        let (form, parts) = self.applied(head.term, &arguments);
        self.compound((), form, &parts, span)
    }

    fn bracketed_type(&mut self) -> Checked<Written> {
        let opener = self.cursor.advance();
        let (form, parts) = match opener.kind {
            Kind::Fixed("(") => match self.types_until(")", opener)?[..] {
                [only] if self.terms.is(only, &TUPLE) => (&PARENTHESISED, vec![only]),
                [only] => return Ok(Phrase { kind: (), term: only, span: self.cursor.since(opener.span) }),
                ref several => (&TUPLE, several.to_vec()),
            },
            Kind::Fixed("{|") => (&BRACED, self.types_until("|}", opener)?),
            _ if self.cursor.at("(") || self.cursor.peek().kind == Kind::TypeVariable => {
                let Quantifiers { binders, constraint } = self.quantifiers()?;
                let binders = self.terms.make(&BINDERS, &terms_of(binders));
                let constraint = constraint.map_or_else(|| self.terms.text(&NAME, "true"), |written| written.term);
                let body = self.ty()?;
                self.cursor.close("}", opener)?;
                (&WRITTEN_EXISTS, vec![binders, constraint, body.term])
            }
            _ => (&BRACED, self.types_until("}", opener)?),
        };
        self.compound((), form, &parts, opener.span)
    }

    fn types_until(&mut self, close: &str, opener: Token) -> Checked<Vec<Term>> {
        if self.cursor.at(close) {
            return Err(self.cursor.expected("a type"));
        }
        self.until(close, opener, |this| Ok(this.ty()?.term))
    }
}
