//! Expressions and patterns.

use super::Parser;
use crate::lang::flang::notation::*;
use crate::lang::flang::syntax::{Expr, ExprKind, Name, Pattern, PatternKind, Phrase, Rule};
use crate::lang::shared::terms_of;
use crate::source::{Checked, Kind, Parse, Token};

const OPERATORS: &[&[&str]] = &[&["==", "<", "<="], &["::"], &["@"], &["+", "-"], &["*", "/", "%"]];
const FLAT_PATTERNS: &str = "here only a variable or `_` can stand; take a value further apart with a `case`";

impl<'a> Parser<'_, 'a> {
    pub(super) fn expression(&mut self) -> Checked<&'a Expr<'a>> {
        self.nested(|parser| {
            let first = parser.cursor.peek();
            if !parser.cursor.eat("if") {
                return parser.infix_chain(OPERATORS, Self::application, ExprKind::Operator);
            }
            let condition = parser.expression()?;
            parser.cursor.close("then", first)?;
            let yes = parser.expression()?;
            parser.cursor.close("else", first)?;
            let no = parser.expression()?;
            parser.node(ExprKind::If(condition, yes, no), &IF, &[condition.term, yes.term, no.term], first.span)
        })
    }

    fn application(&mut self) -> Checked<&'a Expr<'a>> {
        let (start, mut function) = (self.cursor.peek().span, self.atom()?);
        loop {
            function = match self.cursor.peek().kind {
                Kind::Fixed("[") => {
                    let types = self.type_arguments()?;
                    self.node(ExprKind::Instantiate(function, types), &APPLY, &[function.term, types.term], start)?
                }
                Kind::Lower | Kind::Upper | Kind::Integer | Kind::String | Kind::Fixed("(" | "{" | "case") => {
                    let argument = self.atom()?;
                    self.node(ExprKind::Apply(function, argument), &APPLY, &[function.term, argument.term], start)?
                }
                _ => return Ok(function),
            };
        }
    }

    fn atom(&mut self) -> Checked<&'a Expr<'a>> {
        let first = self.cursor.peek();
        let (kind, term) = match (first.kind, self.literal()?) {
            (_, Some(literal)) => (ExprKind::Literal, literal),
            (Kind::Lower, _) => (ExprKind::Variable, self.name(Kind::Lower, "a name")?.term),
            (Kind::Upper, _) => {
                (ExprKind::Constructor, self.name_as(&CONSTRUCTOR_ID, Kind::Upper, "a constructor")?.term)
            }
            (Kind::Fixed("("), _) => return self.tuple_or_group(Self::expression, ExprKind::Tuple),
            _ if self.cursor.eat("{") => {
                let scope = self.scope(false)?;
                self.cursor.close("}", first)?;
                return self.node(ExprKind::Scope(scope), &BRACES, &[scope.term], first.span);
            }
            _ if self.cursor.eat("case") => return self.case(first),
            _ => return Err(self.cursor.expected("an expression")),
        };
        Ok(self.shown_as(kind, term, first.span))
    }

    fn case(&mut self, keyword: Token) -> Checked<&'a Expr<'a>> {
        let scrutinee = self.expression()?;
        self.cursor.close("of", keyword)?;
        let mut rules = vec![self.rule()?];
        while self.cursor.at("{") {
            rules.push(self.rule()?);
        }
        self.cursor.close("end", keyword)?;
        let listed = self.terms.make(&LATER_RULES, &terms_of(&rules[1..]));
        self.node(
            ExprKind::Case(scrutinee, self.slice(&rules)),
            &CASE,
            &[scrutinee.term, rules[0].term, listed],
            keyword.span,
        )
    }

    fn rule(&mut self) -> Checked<Rule<'a>> {
        let open = self.cursor.take(Kind::Fixed("{"), "a rule such as `{ pattern => result }`")?;
        let pattern = self.pattern()?;
        let nests = self.cursor.at("(") || self.cursor.at("::") || self.cursor.peek().kind == Kind::Upper;
        self.cursor
            .expect("=>", "after the pattern")
            .map_err(|error| if nests { error.note(FLAT_PATTERNS) } else { error })?;
        let scope = self.scope(false)?;
        self.cursor.close("}", open)?;
        self.compound((pattern, scope), &RULE, &[pattern.term, scope.term], open.span)
    }

    fn pattern(&mut self) -> Checked<Pattern<'a>> {
        let start = self.cursor.peek().span;
        let alone = |kind, name: Name| Ok(Phrase { kind, term: name.term, span: name.span });
        if self.cursor.at("(") {
            return match self.bracketed("(", ")", Self::simple_pattern)?[..] {
                [only] => alone(PatternKind::Simple(only), only),
                ref parts => self.compound(PatternKind::Tuple(self.slice(parts)), &TUPLE, &terms_of(parts), start),
            };
        } else if self.cursor.peek().kind == Kind::Upper {
            let constructor = self.name_as(&CONSTRUCTOR_ID, Kind::Upper, "a constructor")?;
            if self.cursor.peek().kind != Kind::Lower && !self.cursor.at("_") {
                return alone(PatternKind::Constructor(constructor, None), constructor);
            }
            let argument = self.simple_pattern()?;
            return self.compound(
                PatternKind::Constructor(constructor, Some(argument)),
                &APPLY,
                &[constructor.term, argument.term],
                start,
            );
        }
        let head = self.simple_pattern()?;
        if !self.cursor.eat("::") {
            return alone(PatternKind::Simple(head), head);
        }
        let tail = self.simple_pattern()?;
        self.compound(PatternKind::Cons(head, tail), &CONS_PATTERN, &[head.term, tail.term], start)
    }

    pub(super) fn simple_pattern(&mut self) -> Checked<Name> {
        let kind = if self.cursor.at("_") { Kind::Fixed("_") } else { Kind::Lower };
        self.name(kind, "a variable or `_`").map_err(|error| error.note(FLAT_PATTERNS))
    }
}
