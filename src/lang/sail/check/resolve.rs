//! `Γ ⊢ T ≡ A`: what a written type means. Synonyms are expanded, and kinds and constraints are checked.

use super::Checker;
use super::context::Env;
use super::declaration::{Body, TypeDefinition};
use super::errors::led_by;
use super::kinds::{Kind, ORDER, built_in_parameters};
use super::signature::Lengths;
use crate::derivation::{ITEMS, Term};
use crate::lang::count;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Phrase, Quantifiers, Written};
use crate::lang::sail::types::{Mapping, exists, substitute};
use crate::solve::arith::Op;
use crate::source::{Checked, Diagnostic, Span, deep};

impl Checker<'_, '_> {
    /// Well-Formed.
    pub(super) fn well_formed(&mut self, env: &Env, written: Written, kind: Kind) -> Checked<Term> {
        self.recorder.enter(&WELL_FORMED, written.span, &[env.term, written.term])?;
        self.recorder.rule("Well-Formed");
        let resolved = self.resolve(env, written.term, kind, written.span)?;
        self.recorder.conclude(&[resolved]);
        Ok(resolved)
    }

    /// The meaning of `written`, which must have this kind. Its proofs become premises of the open rule.
    pub(super) fn resolve(&mut self, env: &Env, written: Term, kind: Kind, span: Span) -> Checked<Term> {
        let resolved = self.meaning(env, written, span)?;
        let found = Kind::of(self.terms(), resolved);
        if kind.admits(found) {
            return Ok(resolved);
        }
        let message = format!("expected {}, but `{}` is {}", kind.noun(), self.show(written), found.noun());
        Err(Diagnostic::type_error(span, message))
    }

    pub(super) fn resolve_type(&mut self, env: &Env, written: Written) -> Checked<Term> {
        self.resolve(env, written.term, Kind::Type, written.span)
    }

    pub(super) fn meaning(&mut self, env: &Env, written: Term, span: Span) -> Checked<Term> {
        let terms = self.terms();
        let (form, parts) = (terms.form(written), terms.arguments(written).to_vec());
        let resolved = deep(|| match (infix_parts(self.terms(), written), &parts[..]) {
            _ if self.terms().integer_of(written).is_some() => Ok(written),
            (Some(parts), _) => self.operation(env, written, parts, span),
            _ if form.is(&TICKED) => {
                env.type_names.get(&written).copied().ok_or_else(|| self.undefined("type variable", written, span))
            }
            _ if form.is(&NAME) => self.application(env, written, written, &[], span),
            (_, &[name, arguments]) if form.is(&CALL) => {
                let arguments = self.terms().arguments(arguments).to_vec();
                self.application(env, written, name, &arguments, span)
            }
            (_, &[_, operand]) if form.is(&PREFIX) => {
                self.resolve(env, operand, Kind::Int, span).map(|it| self.build(Op::Negate, &[it]))
            }
            (_, &[inner]) if form.is(&PARENTHESISED) => self.meaning(env, inner, span),
            (_, &[condition, yes, no]) if form.is(&IF) => self.conditional_index(env, [condition, yes, no], span),
            (_, &[binders, constraint, body]) if form.is(&WRITTEN_EXISTS) => {
                self.existential(env, [binders, constraint, body], span)
            }
            _ if form.is(&BRACED) => self.numbers(env, written, span).map(|numbers| self.make(&ONE_OF, &numbers)),
            _ if form.is(&TUPLE) => {
                let parts =
                    parts.iter().map(|&part| self.resolve(env, part, Kind::Type, span)).collect::<Checked<Vec<_>>>()?;
                Ok(self.make(&PRODUCT, &parts))
            }
            _ => {
                Err(Diagnostic::type_error(span, "the type of a function or a mapping can only be the type of a `val`"))
            }
        })?;
        self.bounded(resolved, span)
    }

    /// `name` or `name(arguments)`, written as `whole`.
    pub(super) fn application(
        &mut self,
        env: &Env,
        whole: Term,
        name: Term,
        arguments: &[Term],
        span: Span,
    ) -> Checked<Term> {
        let text = self.text(name).to_owned();
        let definition = self.declared.types.get(&text).cloned();
        let kinds: Vec<Kind> = match (&definition, built_in_parameters(&text, arguments.len())) {
            (Some(definition), _) => definition.generic.quantifiers.iter().map(|quantifier| quantifier.kind).collect(),
            (None, Some(kinds)) => kinds.to_vec(),
            (None, None) => return Err(self.no_such_type(env, name, span)),
        };
        if kinds.len() != arguments.len() {
            let message =
                format!("`{text}` takes {}, but has {} here", count(kinds.len(), "argument"), arguments.len());
            return Err(Diagnostic::type_error(span, message));
        }
        let mut values = Vec::new();
        for (&argument, kind) in arguments.iter().zip(kinds) {
            let value = self.resolve(env, argument, kind, span)?;
            if kind == Kind::Nat {
                // That a length is not negative is worth showing only when it may be.
                let goal = self.is_natural(value);
                if !self.holds(env, goal, span)? {
                    self.require_well_formed(env, whole, goal, span)?;
                }
            }
            if kind != Kind::Order {
                values.push(value);
            }
        }
        match definition {
            Some(definition) => self.instance(env, whole, &definition, &values, span),
            None => Ok(self.built_in(&text, &values)),
        }
    }

    fn instance(
        &mut self,
        env: &Env,
        whole: Term,
        definition: &TypeDefinition,
        values: &[Term],
        span: Span,
    ) -> Checked<Term> {
        let mapping: Mapping = definition.generic.unknowns().zip(values.iter().copied()).collect();
        let constraint = substitute(self.terms_mut(), definition.generic.constraint, &mapping);
        self.require_well_formed(env, whole, constraint, span)?;
        Ok(match definition.body {
            Body::Synonym(body) => substitute(self.terms_mut(), body, &mapping),
            _ => self.applied(definition.name, values),
        })
    }

    pub(super) fn applied(&mut self, name: Term, arguments: &[Term]) -> Term {
        let listed = self.make(&ITEMS, arguments);
        if arguments.is_empty() { name } else { self.make(&APPLIED, &[name, listed]) }
    }

    fn require_well_formed(&mut self, env: &Env, whole: Term, goal: Term, span: Span) -> Checked<()> {
        self.require(env, goal, span)
            .map_err(|error| led_by(error, &format!("`{}` is not a type here", self.show(whole))))
    }

    fn built_in(&mut self, name: &str, values: &[Term]) -> Term {
        let form = match (name, values) {
            ("vector", _) => &VECTOR_OF,
            ("int", []) => &INT,
            ("bool", []) => &BOOL,
            ("nat", _) => &NAT,
            ("inc" | "dec", _) => &ORDER,
            ("int" | "atom" | "implicit", _) => &INT_OF,
            ("bool" | "atom_bool", _) => &BOOL_OF,
            ("range", _) => &RANGE,
            ("bitvector", _) => &BITS,
            ("list", _) => &LIST_OF,
            ("register", _) => &REGISTER_OF,
            ("true", _) => Op::True.form(),
            ("false", _) => Op::False.form(),
            ("not", _) => return self.build(Op::Not, values),
            ("abs", _) => return self.build(Op::Absolute, values),
            ("div", _) => return self.build(Op::Divide, values),
            ("mod", _) => return self.build(Op::Modulo, values),
            _ => return self.named(name),
        };
        self.make(form, values)
    }

    fn no_such_type(&mut self, env: &Env, name: Term, span: Span) -> Box<Diagnostic> {
        let (error, ticked) = (self.undefined("type", name, span), format!("'{}", self.text(name)));
        if env.type_names.contains_key(&self.terms_mut().text(&TICKED, &ticked)) {
            error.note(format!("the type variable is written `{ticked}`"))
        } else if env.variables.contains_key(&name) {
            error.note(format!("a type cannot mention a variable; `let {ticked} = …` binds a type variable too"))
        } else {
            self.suggesting(error, name, self.declared.types.keys().map(String::as_str))
        }
    }

    fn existential(&mut self, env: &Env, [binders, constraint, body]: [Term; 3], span: Span) -> Checked<Term> {
        let written = |term: Term| Phrase { kind: (), term, span };
        let binders: Vec<Written> = self.terms().arguments(binders).iter().copied().map(written).collect();
        if self.has_written_existential(body) {
            return Err(Diagnostic::type_error(span, "an existential type cannot be written inside another")
                .note("let the outer one bind all the variables"));
        }
        // Where the author says nothing about a variable, its use as a length may.
        let lengths = if self.text(constraint) == "true" { Lengths::Inferred } else { Lengths::Declared };
        let quantifiers = Quantifiers { binders: &binders, constraint: Some(written(constraint)) };
        let scope = self.quantify(env, quantifiers, &[(body, Kind::Type)], lengths)?;
        if scope.generic.quantifiers.iter().any(|quantifier| matches!(quantifier.kind, Kind::Type | Kind::Order)) {
            return Err(Diagnostic::type_error(span, "an existential type can hide only numbers and constraints"));
        }
        let body = self.resolve(&scope.env, body, Kind::Type, span)?;
        let constraint = self.build(Op::And, &[scope.naturals, scope.constraint]);
        Ok(exists(self.terms_mut(), &Vec::from_iter(scope.variables.keys().copied()), constraint, body))
    }

    fn has_written_existential(&self, written: Term) -> bool {
        let terms = self.terms();
        terms.charge(1);
        terms.is(written, &WRITTEN_EXISTS)
            || deep(|| terms.arguments(written).iter().any(|&part| self.has_written_existential(part)))
    }

    pub(super) fn is_natural(&mut self, number: Term) -> Term {
        let zero = self.number(0);
        self.build(Op::AtLeast, &[number, zero])
    }
}
