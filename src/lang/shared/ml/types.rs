//! The names of types that are in scope, and the types that written ones stand for.

use rustc_hash::FxHashMap;

use super::notation::*;
use super::{TypeExpr, TypeKind};
use crate::derivation::{Role, Term, Terms};
use crate::lang::shared::{Labels, Name, complaint};
use crate::solve::{Generalized, QUANTIFIED, within_limits};
use crate::source::{Checked, Diagnostic, Span, deep};

#[derive(Clone)]
enum Declared {
    New { label: Term, arity: usize },
    Alias { parameters: Vec<Term>, body: Term },
}

/// The error for a type that the dialect has, but whytype does not explain.
type Unsupported = fn(&str, Span) -> Option<Box<Diagnostic>>;

/// Gives a type variable its meaning.
type Variable<'v> = &'v mut dyn FnMut(&mut Terms, Name) -> Checked<Term>;

#[derive(Clone)]
pub struct Types {
    declared: FxHashMap<Term, Declared>,
    labels: Labels,
    unsupported: Unsupported,
    pub base: BaseTypes,
}

/// The built-in types of these names, whatever the names mean by now.
#[derive(Clone, Copy)]
pub struct BaseTypes {
    pub int: Term,
    pub bool: Term,
    pub string: Term,
    pub unit: Term,
}

impl Types {
    /// Has the types that both dialects have.
    pub fn new(terms: &mut Terms, unsupported: Unsupported) -> Self {
        let [int, bool, string, unit] = ["int", "bool", "string", "unit"].map(|name| base_type(terms, name));
        let base = BaseTypes { int, bool, string, unit };
        let mut types = Self { declared: FxHashMap::default(), labels: Labels::default(), unsupported, base };
        for (name, arity) in [("int", 0), ("bool", 0), ("string", 0), ("unit", 0), ("list", 1)] {
            let name = terms.text(&NAME, name);
            types.declare(terms, name, arity);
        }
        types
    }

    pub fn has(&self, name: Term) -> bool {
        self.declared.contains_key(&name)
    }

    /// Makes a new type, and returns its label.
    pub fn declare(&mut self, terms: &mut Terms, name: Term, arity: usize) -> Term {
        let label = self.labels.declare(terms, name);
        self.declared.insert(name, Declared::New { label, arity });
        label
    }

    /// Makes `name` stand for `body`, in which the `parameters` are quantified variables.
    pub fn alias(&mut self, name: Term, parameters: Vec<Term>, body: Term) {
        self.declared.insert(name, Declared::Alias { parameters, body });
    }

    /// The type that `ty` stands for.
    pub fn resolve(&self, terms: &mut Terms, ty: &TypeExpr<'_>, variable: Variable<'_>) -> Checked<Term> {
        let parts = ty.parts().into_iter().map(|part| deep(|| self.resolve(terms, part, variable)));
        let parts: Vec<Term> = parts.collect::<Checked<_>>()?;
        match ty.kind {
            TypeKind::Variable => variable(terms, Name { kind: (), term: ty.term, span: ty.span }),
            TypeKind::Product(_) => Ok(terms.make(&PRODUCT, &parts)),
            TypeKind::Function(..) => Ok(terms.make(&FUNCTION, &parts)),
            TypeKind::Named(_, name) | TypeKind::Prefix(name, _) => self.applied(terms, ty, name, &parts),
        }
    }

    /// `ty`, polymorphic in all its variables.
    pub fn scheme(&self, terms: &mut Terms, ty: &TypeExpr<'_>) -> Checked<Term> {
        let body = self.resolve(terms, ty, &mut |terms, variable| Ok(terms.restyled(variable.term, &QUANTIFIED)))?;
        let variables = terms.find(body, Role::Quantified);
        Ok(Generalized::new(terms, &variables, body).scheme)
    }

    /// `ty` in a declaration, whose `parameters` become quantified variables. It may have no other variables.
    pub fn declared_with(&self, terms: &mut Terms, ty: &TypeExpr<'_>, parameters: &[Name]) -> Checked<Term> {
        self.resolve(terms, ty, &mut |terms, variable| {
            terms.charge(parameters.len() as u64 / 16);
            let text = terms.text_of(variable.term);
            if text != "_" && parameters.iter().any(|parameter| parameter.term == variable.term) {
                return Ok(terms.restyled(variable.term, &QUANTIFIED));
            }
            let message = format!("the type variable `{text}` is not a parameter of this type");
            let note = format!("parameters stand before the name of the type, as in `type {text} t = …`");
            Err(Diagnostic::type_error(variable.span, message).note(note))
        })
    }

    fn applied(&self, terms: &mut Terms, ty: &TypeExpr<'_>, name: Name, arguments: &[Term]) -> Checked<Term> {
        let text = terms.text_of(name.term);
        let arity = match self.declared.get(&name.term) {
            Some(&Declared::New { label, arity }) if arity == arguments.len() => {
                // The built-in `list(a)` is the same type as `a list`.
                if !matches!(ty.kind, TypeKind::Prefix(..)) || text == "list" {
                    return Ok(named(terms, arguments, label));
                }
                let arguments = terms.make(&TYPE_ARGUMENTS, arguments);
                return Ok(terms.make(&PREFIX_TYPE, &[label, arguments]));
            }
            Some(Declared::Alias { parameters, body }) if parameters.len() == arguments.len() => {
                let given: FxHashMap<&Term, &Term> = parameters.iter().zip(arguments).collect();
                let expanded = terms.replace(*body, Role::Quantified, |_, own| **given.get(&own).unwrap_or(&&own));
                return within_limits(terms, expanded, ty.span);
            }
            Some(Declared::New { arity, .. }) => *arity,
            Some(Declared::Alias { parameters, .. }) => parameters.len(),
            None => {
                let unknown = || Diagnostic::type_error(name.span, format!("there is no type called `{text}`"));
                return Err((self.unsupported)(text, name.span).unwrap_or_else(unknown));
            }
        };
        Err(Diagnostic::type_error(ty.span, complaint::type_arity(text, arity, arguments.len())))
    }
}

/// `p₁ → … → pₙ → result`.
pub fn arrow(terms: &mut Terms, parameters: &[Term], result: Term) -> Term {
    parameters.iter().rev().fold(result, |result, &parameter| terms.make(&FUNCTION, &[parameter, result]))
}

/// The declared type `label`, applied to `arguments`.
pub fn named(terms: &mut Terms, arguments: &[Term], label: Term) -> Term {
    match arguments {
        [] => terms.make(&BASE_TYPE, &[label]),
        [only] => terms.make(&TYPE_1, &[*only, label]),
        _ => {
            let arguments = terms.make(&TYPE_ARGUMENTS, arguments);
            terms.make(&TYPE_N, &[arguments, label])
        }
    }
}

/// The built-in `element list`.
pub fn list_of(terms: &mut Terms, element: Term) -> Term {
    let label = terms.text(&TYPE_NAME, "list");
    named(terms, &[element], label)
}

/// The arguments and the label that [`named`] was given.
pub fn parameters_of(terms: &Terms, ty: Term) -> Option<(Vec<Term>, Term)> {
    match *terms.arguments(ty) {
        [label] if terms.is(ty, &BASE_TYPE) => Some((vec![], label)),
        [only, label] if terms.is(ty, &TYPE_1) => Some((vec![only], label)),
        [arguments, label] if terms.is(ty, &TYPE_N) => Some((terms.arguments(arguments).to_vec(), label)),
        _ => None,
    }
}
