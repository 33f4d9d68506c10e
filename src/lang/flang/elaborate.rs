//! The typed abstract syntax tree of a well-typed program, as section 8 of the specification has it.
//!
//! It has no places, no aliases and no annotations on `let`. Each binding of a name makes a new
//! identifier such as `x#3`, a wildcard gets one too, and the whole program is one expression.
//! Predefined names have no number.

use rpds::RedBlackTreeMap;
use rustc_hash::FxHashMap;

use super::check::{Meaning, Meanings};
use super::notation::{NAME, NAMED, TYPE_NAME, VARIABLE};
use super::syntax::{
    Constructor, Definition, DefinitionKind, Expr, ExprKind, Name, Pattern, PatternKind, Scope, ScopeKind, Signature,
    SignatureKind,
};
use crate::derivation::outline::{list, node};
use crate::derivation::{Form, Role, Term, Terms};
use crate::source::{Span, deep};

/// The identifier of each variable and constructor in scope.
type Identifiers = RedBlackTreeMap<Term, Term>;

struct Elaborator<'t> {
    terms: &'t mut Terms,
    meanings: &'t Meanings,
    /// The identifier of each type variable and declared type.
    types: FxHashMap<Term, Term>,
    count: usize,
}

pub fn program(terms: &mut Terms, meanings: &Meanings, program: &Scope<'_>) -> Term {
    Elaborator { terms, meanings, types: FxHashMap::default(), count: 0 }.scope(&Identifiers::new(), program)
}

impl Elaborator<'_> {
    fn identifier(&mut self, form: &'static Form, name: Term) -> Term {
        self.count += 1;
        let text = format!("{}#{}", self.terms.text_of(name).split('/').next().unwrap_or_default(), self.count);
        self.terms.text(form, &text)
    }

    /// `ty` with identifiers for its variables and declared types.
    fn ty(&mut self, ty: Term) -> Term {
        for variable in self.terms.find(ty, Role::Quantified) {
            if !self.types.contains_key(&variable) {
                let identifier = self.identifier(&VARIABLE, variable);
                self.types.insert(variable, identifier);
            }
        }
        let renamed =
            |terms: &mut Terms, ty, role| terms.replace(ty, role, |_, part| *self.types.get(&part).unwrap_or(&part));
        let ty = renamed(self.terms, ty, Role::Quantified);
        renamed(self.terms, ty, Role::Label)
    }

    /// The checker has given everything in a well-typed program its meaning.
    fn raw(&mut self, span: Span, what: Meaning) -> Term {
        self.meanings.get(&(span.start, span.end, what)).copied().unwrap_or_else(|| list(self.terms, &[]))
    }

    fn meaning(&mut self, span: Span, what: Meaning) -> Term {
        let ty = self.raw(span, what);
        self.ty(ty)
    }

    /// A new variable or constructor with its type.
    fn bind(&mut self, kind: &str, scope: &mut Identifiers, name: Name) -> Term {
        let (identifier, ty) = (self.identifier(&NAME, name.term), self.meaning(name.span, Meaning::Bound));
        scope.insert_mut(name.term, identifier);
        node(self.terms, kind, &[("name", identifier), ("type", ty)])
    }

    fn each<T>(&mut self, items: impl IntoIterator<Item = T>, mut item: impl FnMut(&mut Self, T) -> Term) -> Term {
        let items: Vec<Term> = items.into_iter().map(|next| item(self, next)).collect();
        list(self.terms, &items)
    }

    /// All definitions of a scope become one `let`, each in scope of the next.
    fn scope(&mut self, outer: &Identifiers, mut scope: &Scope<'_>) -> Term {
        let (mut inner, mut definitions) = (outer.clone(), Vec::new());
        let last = loop {
            match scope.kind {
                ScopeKind::Define(definition, rest) => {
                    definitions.extend(self.definition(&mut inner, definition));
                    scope = rest;
                }
                ScopeKind::Last(e) => break self.expression(&inner, e),
            }
        };
        let listed = list(self.terms, &definitions);
        if definitions.is_empty() { last } else { node(self.terms, "let", &[("definitions", listed), ("body", last)]) }
    }

    fn definition(&mut self, scope: &mut Identifiers, definition: &Definition<'_>) -> Option<Term> {
        Some(match definition.kind {
            DefinitionKind::Type(..) => return None,
            DefinitionKind::Data(name, _, constructors) => self.data(scope, name, constructors),
            DefinitionKind::Fun(name, signature, body) => {
                let (variable, mut inner) = (self.bind("variable", scope, name), scope.clone());
                let parameters = self.parameters(&mut inner, signature);
                let body = self.expression(&inner, body);
                node(self.terms, "function", &[("variable", variable), ("parameters", parameters), ("body", body)])
            }
            DefinitionKind::Let(name, _, value) => {
                let (value, variable) = (self.expression(scope, value), self.bind("variable", scope, name));
                node(self.terms, "value", &[("variable", variable), ("value", value)])
            }
            DefinitionKind::Statement(e) => {
                let (value, wildcard) = (self.expression(scope, e), self.terms.text(&NAME, "_"));
                let (name, unit) = (self.identifier(&NAME, wildcard), self.terms.text(&TYPE_NAME, "Unit"));
                let variable = node(self.terms, "variable", &[("name", name), ("type", unit)]);
                node(self.terms, "value", &[("variable", variable), ("value", value)])
            }
        })
    }

    fn data(&mut self, scope: &mut Identifiers, name: Name, constructors: &[Constructor<'_>]) -> Term {
        let declared = self.raw(name.span, Meaning::Bound);
        if let Some([label, _]) = self.terms.split(declared, &NAMED) {
            let identifier = self.identifier(&TYPE_NAME, label);
            self.types.insert(label, identifier);
        }
        let ty = self.ty(declared);
        let constructors =
            self.each(constructors, |this, constructor| this.bind("constructor", scope, constructor.kind.0));
        node(self.terms, "data", &[("type", ty), ("constructors", constructors)])
    }

    fn parameters(&mut self, scope: &mut Identifiers, signature: &Signature<'_>) -> Term {
        let parameters = signature.tails().filter_map(|tail| match tail.kind {
            SignatureKind::Types(names, _) => {
                let variables = self.each(names.kind, |this, name| this.meaning(name.span, Meaning::Bound));
                Some(node(self.terms, "type-parameters", &[("variables", variables)]))
            }
            SignatureKind::Value(name, ..) => Some(self.bind("variable", scope, name)),
            SignatureKind::Result(_) => None,
        });
        let parameters: Vec<Term> = parameters.collect();
        list(self.terms, &parameters)
    }

    fn expression(&mut self, scope: &Identifiers, e: &Expr<'_>) -> Term {
        let mut part = |e: &Expr<'_>| deep(|| self.expression(scope, e));
        let name = *scope.get(&e.term).unwrap_or(&e.term);
        let (kind, fields) = match e.kind {
            ExprKind::If(condition, yes, no) => {
                ("if", vec![("condition", part(condition)), ("then", part(yes)), ("else", part(no))])
            }
            ExprKind::Operator(left, operator, right) => {
                ("operator", vec![("operator", operator), ("left", part(left)), ("right", part(right))])
            }
            ExprKind::Apply(function, argument) => {
                ("apply", vec![("function", part(function)), ("argument", part(argument))])
            }
            ExprKind::Instantiate(function, types) => {
                let function = part(function);
                (
                    "apply-types",
                    vec![
                        ("function", function),
                        ("types", self.each(types.kind, |this, ty| this.meaning(ty.span, Meaning::Written))),
                    ],
                )
            }
            ExprKind::Tuple(parts) => {
                ("tuple", vec![("components", self.each(parts, |this, e| deep(|| this.expression(scope, e))))])
            }
            ExprKind::Scope(inner) => return deep(|| self.scope(scope, inner)),
            ExprKind::Case(scrutinee, rules) => {
                let scrutinee = part(scrutinee);
                let rules = self.each(rules, |this, rule| {
                    let mut inner = scope.clone();
                    let fields = [
                        ("pattern", this.pattern(&mut inner, &rule.kind.0)),
                        ("body", deep(|| this.scope(&inner, rule.kind.1))),
                    ];
                    node(this.terms, "rule", &fields)
                });
                ("case", vec![("value", scrutinee), ("rules", rules)])
            }
            ExprKind::Variable => ("use", vec![("variable", name)]),
            ExprKind::Constructor => ("construct", vec![("constructor", name)]),
            ExprKind::Literal => ("literal", vec![("value", e.term)]),
        };
        node(self.terms, kind, &fields)
    }

    fn pattern(&mut self, scope: &mut Identifiers, pattern: &Pattern<'_>) -> Term {
        let (constructor, names) = match pattern.kind {
            PatternKind::Simple(name) => return self.bind("variable", scope, name),
            PatternKind::Tuple(names) => (None, names.to_vec()),
            PatternKind::Cons(head, tail) => (Some(self.terms.text(&NAME, "::")), vec![head, tail]),
            PatternKind::Constructor(name, argument) => {
                (Some(*scope.get(&name.term).unwrap_or(&name.term)), Vec::from_iter(argument))
            }
        };
        let variables = self.each(names, |this, name| this.bind("variable", scope, name));
        let Some(constructor) = constructor else {
            return node(self.terms, "tuple-pattern", &[("variables", variables)]);
        };
        let matched = self.meaning(pattern.span, Meaning::Matched);
        let arguments = self
            .terms
            .split(matched, &NAMED)
            .map_or_else(Vec::new, |[_, arguments]| self.terms.arguments(arguments).to_vec());
        let types = list(self.terms, &arguments);
        node(
            self.terms,
            "constructor-pattern",
            &[("constructor", constructor), ("types", types), ("variables", variables)],
        )
    }
}
