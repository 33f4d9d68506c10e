//! What `type` and `exception` add to the scope.

use std::rc::Rc;

use indexmap::IndexMap;
use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::scope::{Constructor, Field, Record, Scope};
use crate::derivation::{Term, Terms};
use crate::lang::ocaml::notation::{TYPE_NAME, base_type};
use crate::lang::ocaml::syntax::{self, Declaration, Name, Shape};
use crate::lang::shared::distinct;
use crate::lang::shared::ml::{TypeKind, arrow, named};
use crate::solve::{Generalized, QUANTIFIED};
use crate::source::{Checked, Diagnostic};

/// A constructor or a field, and its scheme. That of a field is the scheme of the function that reads it.
pub type Signature = (Term, Term);

/// A new type: its label, its parameters as quantified variables, and the two together.
pub struct Head {
    pub label: Term,
    pub variables: Vec<Term>,
    ty: Term,
}

impl Scope {
    /// The types of a group may mention each other.
    pub fn declare_types(&mut self, terms: &mut Terms, group: &[Declaration<'_>]) -> Checked<Vec<Signature>> {
        once(terms, "type", group.iter().map(|declaration| declaration.name))?;
        let mut new = Vec::new();
        for declaration in group {
            once(terms, "type variable", declaration.parameters.iter().copied())?;
            if !matches!(declaration.shape, Shape::Alias(_)) {
                let variables = variables(terms, declaration);
                let label = self.types.declare(terms, declaration.name.term, variables.len());
                new.push((declaration, Head { label, ty: named(terms, &variables, label), variables }));
            }
        }
        self.declare_aliases(terms, group)?;
        let (mut signatures, mut contents) = (Vec::new(), Vec::new());
        for (declaration, head) in new {
            let held = match declaration.shape {
                Shape::Variant(constructors) => {
                    once(terms, "constructor", constructors.iter().map(|constructor| constructor.name))?;
                    let mut held = Vec::new();
                    for &constructor in constructors {
                        let (signature, argument) =
                            self.constructor(terms, constructor, declaration.parameters, &head)?;
                        signatures.push(signature);
                        held.extend(argument.map(|ty| Field { ty, mutable: false }));
                    }
                    held
                }
                Shape::Record(fields) => self.record(terms, fields, declaration.parameters, &head, &mut signatures)?,
                // It may hold anything, in any way.
                _ => head.variables.iter().map(|&ty| Field { ty, mutable: true }).collect(),
            };
            contents.push((head, held));
        }
        self.find_variance(terms, &contents);
        Ok(signatures)
    }

    pub fn declare_exception(&mut self, terms: &mut Terms, constructor: syntax::Constructor<'_>) -> Checked<Signature> {
        let head = Head { label: terms.text(&TYPE_NAME, "exn"), variables: vec![], ty: base_type(terms, "exn") };
        Ok(self.constructor(terms, constructor, &[], &head)?.0)
    }

    /// Each after those that it mentions.
    fn declare_aliases(&mut self, terms: &mut Terms, group: &[Declaration<'_>]) -> Checked<()> {
        let mut uses = DiGraph::new();
        let mut places: FxHashMap<Term, NodeIndex> = FxHashMap::default();
        for declaration in group {
            if let Shape::Alias(ty) = declaration.shape {
                places.insert(declaration.name.term, uses.add_node((declaration, ty)));
            }
        }
        for user in uses.node_indices() {
            for part in uses[user].1.all() {
                if let TypeKind::Named(_, name) = part.kind
                    && let Some(&used) = places.get(&name.term)
                {
                    uses.add_edge(used, user, ());
                }
            }
        }
        let order = toposort(&uses, None).map_err(|cycle| {
            let name = uses[cycle.node_id()].0.name;
            let message = format!("the type `{}` is short for a type that contains itself", terms.text_of(name.term));
            Diagnostic::type_error(name.span, message).note("a recursive type needs a constructor or a record")
        })?;
        for (declaration, ty) in order.into_iter().map(|alias| uses[alias]) {
            let body = self.types.declared_with(terms, ty, declaration.parameters)?;
            self.types.alias(declaration.name.term, variables(terms, declaration), body);
        }
        Ok(())
    }

    /// Its signature, and the type of its argument.
    fn constructor(
        &mut self,
        terms: &mut Terms,
        constructor: syntax::Constructor<'_>,
        parameters: &[Name],
        head: &Head,
    ) -> Checked<(Signature, Option<Term>)> {
        let argument = constructor.argument.map(|ty| self.types.declared_with(terms, ty, parameters)).transpose()?;
        let body = arrow(terms, argument.as_slice(), head.ty);
        let scheme = Generalized::new(terms, &head.variables, body).scheme;
        let namesakes = self.constructors.entry(constructor.name.term).or_default();
        self.ambiguous |= !namesakes.is_empty();
        namesakes.push(Constructor { label: head.label, scheme, arity: constructor.arity });
        Ok(((constructor.name.term, scheme), argument))
    }

    fn record(
        &mut self,
        terms: &mut Terms,
        written: &[syntax::Field<'_>],
        parameters: &[Name],
        head: &Head,
        signatures: &mut Vec<Signature>,
    ) -> Checked<Vec<Field>> {
        once(terms, "field", written.iter().map(|field| field.name))?;
        let mut fields = IndexMap::new();
        for field in written {
            let ty = self.types.declared_with(terms, field.ty, parameters)?;
            let reader = arrow(terms, &[head.ty], ty);
            signatures.push((field.name.term, Generalized::new(terms, &head.variables, reader).scheme));
            fields.insert(field.name.term, Field { ty, mutable: field.mutable });
        }
        let record = Rc::new(Record { label: head.label, ty: head.ty, fields });
        for &name in record.fields.keys() {
            let namesakes = self.fields.entry(name).or_default();
            self.ambiguous |= !namesakes.is_empty();
            namesakes.push(Rc::clone(&record));
        }
        Ok(record.fields.values().copied().collect())
    }
}

fn variables(terms: &mut Terms, declaration: &Declaration<'_>) -> Vec<Term> {
    declaration.parameters.iter().map(|parameter| terms.restyled(parameter.term, &QUANTIFIED)).collect()
}

fn once(terms: &Terms, what: &str, names: impl Iterator<Item = Name>) -> Checked<()> {
    distinct(terms, names, |name| format!("this declares the {what} {name} twice"))
}
