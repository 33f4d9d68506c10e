//! Types, which only `--assume` and `--unify` have. They are read straight into schemes.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::{LEXICON, Parser};
use crate::derivation::{Form, ITEMS, REQUIRES, Role, Term, Terms};
use crate::lang::shared::{Name, distinct};
use crate::lang::v::notation::*;
use crate::solve::{Generalized, QUANTIFIED, WHERE};
use crate::source::{Checked, Diagnostic, Kind, Parse, Span, deep};

/// `variable: {label: type, ...}`.
type Requirement = (Name, Term);

/// `name : type`, perhaps with a `where`. Every variable is quantified.
pub fn assumption(text: &str, arena: &Bump, terms: &mut Terms) -> Checked<(Term, Term)> {
    let parse = |parser: &mut Parser<'_, '_>| {
        let name = parser.name(Kind::Lower, "a name, as in `f : Int -> Int`")?;
        parser.cursor.expect(":", "between the name and its type")?;
        let (ty, requirements) = (parser.ty()?, parser.requirements()?);
        Ok((name.term, parser.scheme(ty, &requirements)?))
    };
    Parser::new(text, &LEXICON, arena, terms).whole(parse, |_| None)
}

/// Equations with `;` between them, as one scheme over the list of all their sides, and the span of
/// each. A `where` after an equation holds for all of them.
pub fn equations(text: &str, arena: &Bump, terms: &mut Terms) -> Checked<(Term, Vec<Span>)> {
    let mut parser = Parser::new(text, &LEXICON, arena, terms);
    let equations = parser.terminated(";", |parser| {
        let start = parser.cursor.peek().span;
        Ok((parser.equation(Parser::ty)?, parser.cursor.since(start), parser.requirements()?))
    })?;
    let sides = parser.terms.make(&ITEMS, &equations.iter().flat_map(|equation| equation.0).collect::<Vec<_>>());
    let requirements: Vec<_> = equations.iter().flat_map(|equation| equation.2.clone()).collect();
    Ok((parser.scheme(sides, &requirements)?, equations.iter().map(|equation| equation.1).collect()))
}

impl Parser<'_, '_> {
    fn ty(&mut self) -> Checked<Term> {
        self.nested(|parser| {
            let parameter = parser.simple_type()?;
            if !parser.cursor.eat("->") {
                return Ok(parameter);
            }
            let result = parser.ty()?;
            Ok(parser.terms.make(&FUNCTION, &[parameter, result]))
        })
    }

    fn simple_type(&mut self) -> Checked<Term> {
        let token = self.cursor.peek();
        match (token.kind, self.cursor.text(token)) {
            (Kind::Upper, name @ ("Int" | "Bool")) => {
                self.cursor.advance();
                Ok(base_type(self.terms, name))
            }
            (Kind::Fixed("("), _) => match self.bracketed("(", ")", Self::ty)?[..] {
                [only] => Ok(only),
                ref parts => Ok(self.terms.make(&TUPLE_TYPE, parts)),
            },
            (Kind::Fixed("{"), _) => self.field_types(&RECORD_TYPE),
            _ => self.type_variable().map(|variable| variable.term),
        }
    }

    /// One capital letter, and perhaps a number.
    fn type_variable(&mut self) -> Checked<Name> {
        if !self.cursor.text(self.cursor.peek()).chars().skip(1).all(char::is_numeric) {
            return Err(self.cursor.expected("`Int`, `Bool` or a type variable such as `X1`"));
        }
        self.name_as(&QUANTIFIED, Kind::Upper, "a type")
    }

    /// The fields of a record type, or with `, ...` the traits of a variable.
    fn field_types(&mut self, form: &'static Form) -> Checked<Term> {
        let start = self.cursor.peek().span;
        let (mut fields, partial) = self.open_fields(Self::ty)?;
        if partial != form.is(&TRAITS) {
            let message =
                "a record with at least some fields is a variable with traits, as in `X1 where X1: {a: Int, ...}`";
            return Err(Diagnostic::syntax_error(self.cursor.since(start), message));
        }
        distinct(self.terms, fields.iter().map(|field| field.0), |label| {
            format!("this type has the label {label} twice")
        })?;
        fields.sort_by_key(|(label, _)| self.terms.text_of(label.term));
        let fields: Vec<_> =
            fields.iter().map(|&(label, ty)| self.terms.make(&FIELD_TYPE, &[label.term, ty])).collect();
        Ok(self.terms.make(form, &fields))
    }

    fn requirements(&mut self) -> Checked<Vec<Requirement>> {
        if self.cursor.text(self.cursor.peek()) != "where" {
            return Ok(vec![]);
        }
        self.cursor.advance();
        self.separated(",", |parser| {
            let variable = parser.type_variable()?;
            parser.cursor.expect(":", "between the variable and its traits")?;
            Ok((variable, parser.field_types(&TRAITS)?))
        })
    }

    fn scheme(&mut self, ty: Term, requirements: &[Requirement]) -> Checked<Term> {
        distinct(self.terms, requirements.iter().map(|r| r.0), |variable| format!("{variable} is given traits twice"))?;
        let traits: FxHashMap<Term, Term> =
            requirements.iter().map(|&(variable, traits)| (variable.term, traits)).collect();
        let mut finished = FxHashMap::default();
        if let Some((variable, _)) =
            requirements.iter().find(|r| is_cyclic(self.terms, &traits, r.0.term, &mut finished))
        {
            let message =
                format!("the traits of `{}` lead to a type that contains itself", self.terms.text_of(variable.term));
            return Err(Diagnostic::type_error(variable.span, message));
        }
        let listed: Vec<_> = requirements
            .iter()
            .map(|&(variable, traits)| self.terms.make(&REQUIRES, &[variable.term, traits]))
            .collect();
        let listed = Some(self.terms.make(&ITEMS, &listed)).filter(|_| !requirements.is_empty());
        let body = listed.map_or(ty, |listed| self.terms.make(&WHERE, &[ty, listed]));
        let variables = self.terms.find(body, Role::Quantified);
        Ok(Generalized::new(self.terms, &variables, body).scheme)
    }
}

/// `finished` has `false` for the variables whose traits are being searched.
fn is_cyclic(
    terms: &Terms,
    traits: &FxHashMap<Term, Term>,
    variable: Term,
    finished: &mut FxHashMap<Term, bool>,
) -> bool {
    if let Some(&is_finished) = finished.get(&variable) {
        return !is_finished;
    }
    finished.insert(variable, false);
    let mentioned = traits.get(&variable).map_or_else(Vec::new, |&own| terms.find(own, Role::Quantified));
    let cyclic = deep(|| mentioned.into_iter().any(|other| is_cyclic(terms, traits, other, finished)));
    finished.insert(variable, true);
    cyclic
}
