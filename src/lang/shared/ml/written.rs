//! Types, written as in OCaml.

use bumpalo::Bump;

use super::notation::{APPLY, NAME, TUPLE, WRITTEN_FUNCTION, WRITTEN_PRODUCT};
use crate::derivation::{Term, Terms};
use crate::lang::shared::{Name, Parser, Phrase, terms_of};
use crate::source::{Checked, Diagnostic, Kind, Lexicon, Parse, Span};

pub type TypeExpr<'a> = Phrase<TypeKind<'a>>;

/// `name : type`, as `--assume` gives it.
pub type Assumption<'a> = (Name, &'a TypeExpr<'a>);

#[derive(Clone, Copy)]
pub enum TypeKind<'a> {
    /// `'a`, or `_`.
    Variable,
    Named(&'a [&'a TypeExpr<'a>], Name),
    /// `f(a, b)`, in an equation.
    Prefix(Name, &'a [&'a TypeExpr<'a>]),
    Product(&'a [&'a TypeExpr<'a>]),
    Function(&'a TypeExpr<'a>, &'a TypeExpr<'a>),
}

/// The grammar of types, and what a dialect's `own` grammar needs.
#[derive(Default)]
pub struct Grammar<G> {
    /// Whether a type may be any term, as in a problem of unification.
    pub terms: bool,
    /// Whether `_` is a type.
    pub wildcards: bool,
    pub own: G,
}

impl<'a> TypeExpr<'a> {
    pub fn parts(&self) -> Vec<&'a TypeExpr<'a>> {
        match self.kind {
            TypeKind::Variable => vec![],
            TypeKind::Named(parts, _) | TypeKind::Prefix(_, parts) | TypeKind::Product(parts) => parts.to_vec(),
            TypeKind::Function(parameter, result) => vec![parameter, result],
        }
    }

    /// The type and all that are inside it, from left to right.
    pub fn all(&'a self) -> Vec<&'a TypeExpr<'a>> {
        let (mut all, mut waiting) = (Vec::new(), vec![self]);
        while let Some(ty) = waiting.pop() {
            all.push(ty);
            waiting.extend(ty.parts().into_iter().rev());
        }
        all
    }

    /// Each occurrence of a type variable, from left to right.
    pub fn variables(&'a self) -> impl Iterator<Item = Name> {
        let variables = self.all().into_iter().filter(|ty| matches!(ty.kind, TypeKind::Variable));
        variables.map(|ty| Phrase { kind: (), term: ty.term, span: ty.span })
    }
}

/// One or more assumptions, with `,` or `;` between them.
pub fn assumptions<'a>(
    text: &str,
    lexicon: &'static Lexicon,
    arena: &'a Bump,
    terms: &mut Terms,
) -> Checked<Vec<Assumption<'a>>> {
    let mut parser = Parser::<Grammar<()>>::new(text, lexicon, arena, terms);
    let groups = parser.terminated(";", |parser| parser.separated(",", Parser::assumption))?;
    Ok(groups.concat())
}

impl<'a, G: Default> Parser<'_, 'a, Grammar<G>> {
    fn assumption(&mut self) -> Checked<Assumption<'a>> {
        let kind = if self.cursor.peek().kind == Kind::Upper { Kind::Upper } else { Kind::Lower };
        let name = self.name(kind, "a name, as in `f : int -> int`")?;
        self.cursor.expect(":", "between the name and its type")?;
        Ok((name, self.scheme()?))
    }

    /// A type, perhaps after `∀'a 'b.` or `forall 'a 'b.`. Every variable of an assumption is
    /// quantified anyway, so a prefix that leaves one out would say something untrue.
    fn scheme(&mut self) -> Checked<&'a TypeExpr<'a>> {
        if !self.cursor.at("∀") && self.cursor.text(self.cursor.peek()) != "forall" {
            return self.ty();
        }
        self.cursor.advance();
        let mut listed = vec![self.type_variable()?.term];
        while !self.cursor.eat(".") {
            self.cursor.eat(",");
            listed.push(self.type_variable()?.term);
        }
        let ty = self.ty()?;
        match ty.variables().find(|variable| !listed.contains(&variable.term)) {
            Some(free) => {
                let message = format!("the type variable `{}` is not quantified", self.terms.text_of(free.term));
                Err(Diagnostic::syntax_error(free.span, message))
            }
            None => Ok(ty),
        }
    }

    pub fn ty(&mut self) -> Checked<&'a TypeExpr<'a>> {
        self.nested(|parser| {
            let start = parser.cursor.peek().span;
            let parameter = parser.product()?;
            if !parser.cursor.eat("->") {
                return Ok(parameter);
            }
            let result = parser.ty()?;
            let term = parser.terms.make(&WRITTEN_FUNCTION, &[parameter.term, result.term]);
            parser.type_expr(TypeKind::Function(parameter, result), term, start)
        })
    }

    fn product(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let start = self.cursor.peek().span;
        let factors = self.factors()?;
        self.product_of(&factors, start)
    }

    /// One or more types with `*` between them.
    pub fn factors(&mut self) -> Checked<Vec<&'a TypeExpr<'a>>> {
        self.separated("*", Self::suffixed)
    }

    pub fn product_of(&mut self, factors: &[&'a TypeExpr<'a>], start: Span) -> Checked<&'a TypeExpr<'a>> {
        if let [only] = *factors {
            return Ok(only);
        }
        let term = self.terms.make(&WRITTEN_PRODUCT, &terms_of(factors.iter().copied()));
        self.type_expr(TypeKind::Product(self.slice(factors)), term, start)
    }

    /// Arguments followed by the names of types: `int list list`, `(int, 'a) map`.
    fn suffixed(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let first = self.cursor.peek();
        let mut arguments = if self.cursor.eat("(") {
            let arguments = self.separated(",", Self::ty)?;
            self.cursor.close(")", first)?;
            arguments
        } else if self.at_type_variable() {
            let variable = self.type_variable()?;
            vec![self.type_expr(TypeKind::Variable, variable.term, first.span)?]
        } else if self.grammar.wildcards && self.cursor.at("_") {
            let wildcard = self.name(first.kind, "a type")?;
            vec![self.type_expr(TypeKind::Variable, wildcard.term, first.span)?]
        } else if self.grammar.terms && (first.kind == Kind::Upper || self.at_prefix_term()) {
            vec![self.prefix_term()?]
        } else {
            vec![]
        };
        loop {
            if let [only] = arguments[..]
                && self.cursor.peek().kind != Kind::Lower
            {
                return Ok(only);
            }
            let name = self.name(Kind::Lower, if arguments.is_empty() { "a type" } else { "the name of a type" })?;
            let term = self.applied(&terms_of(arguments.iter().copied()), name.term);
            arguments = vec![self.type_expr(TypeKind::Named(self.slice(&arguments), name), term, first.span)?];
        }
    }

    fn at_prefix_term(&self) -> bool {
        self.cursor.peek().kind == Kind::Lower && matches!(self.cursor.ahead(1).kind, Kind::Fixed("(" | "["))
    }

    /// `K`, `f(a, b)`, `List[a]` or `Pair 'a 'b`.
    fn prefix_term(&mut self) -> Checked<&'a TypeExpr<'a>> {
        let name = self.name(self.cursor.peek().kind, "a type")?;
        let mut arguments = if self.cursor.at("[") { self.bracketed("[", "]", Self::ty)? } else { vec![] };
        loop {
            let token = self.cursor.peek();
            if self.cursor.at("(") {
                arguments.extend(self.bracketed("(", ")", Self::ty)?);
            } else if self.at_type_variable() {
                let variable = self.type_variable()?;
                arguments.push(self.type_expr(TypeKind::Variable, variable.term, token.span)?);
            } else if token.kind == Kind::Upper {
                let constant = self.name(Kind::Upper, "a type")?;
                arguments.push(self.type_expr(TypeKind::Named(&[], constant), constant.term, token.span)?);
            } else {
                break;
            }
        }
        let term = self.applied(&terms_of(arguments.iter().copied()), name.term);
        let kind = if arguments.is_empty() {
            TypeKind::Named(&[], name)
        } else {
            TypeKind::Prefix(name, self.slice(&arguments))
        };
        self.type_expr(kind, term, name.span)
    }

    /// The term for a type's name after its arguments: `t`, `'a t`, `('a, 'b) t`.
    pub fn applied(&mut self, arguments: &[Term], name: Term) -> Term {
        let arguments = match arguments {
            [] => return name,
            [only] => *only,
            _ => self.terms.make(&TUPLE, arguments),
        };
        self.terms.make(&APPLY, &[arguments, name])
    }

    /// `'a`, or a Greek letter as lecture notes have it.
    fn at_type_variable(&self) -> bool {
        let token = self.cursor.peek();
        token.kind == Kind::TypeVariable
            || (token.kind == Kind::Lower && self.cursor.text(token).starts_with(|c| ('α'..='ω').contains(&c)))
    }

    pub fn type_variable(&mut self) -> Checked<Name> {
        if self.at_type_variable() && self.cursor.peek().kind == Kind::Lower {
            return self.name(Kind::Lower, "a type variable");
        }
        let token = self.cursor.take(Kind::TypeVariable, "a type variable such as `'a`")?;
        Ok(Phrase { kind: (), term: self.terms.text(&NAME, &self.cursor.type_variable(token)), span: token.span })
    }

    fn type_expr(&mut self, kind: TypeKind<'a>, term: Term, start: Span) -> Checked<&'a TypeExpr<'a>> {
        let span = self.cursor.since(start);
        self.within_nesting(term, span)?;
        Ok(self.keep(Phrase { kind, term, span }))
    }
}
