//! What a program declares once for all its code: types, functions, overloads and registers.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Checker;
use super::context::Env;
use super::scattered::Openings;
use super::signature::{Generic, Signature};
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Name, Order, Undefined};
use crate::lang::sail::types::{Mapping, Shape, arguments, substitute};
use crate::source::{Checked, Span};

#[derive(Default)]
pub struct Declarations {
    pub order: Option<Order>,
    pub included: FxHashSet<&'static str>,
    /// Whether a file of the library is being read. Its spans mean nothing in the program.
    pub in_library: bool,
    pub types: FxHashMap<String, Rc<TypeDefinition>>,
    pub values: FxHashMap<Term, Declared>,
    pub overloads: FxHashMap<Term, Rc<Vec<Term>>>,
    /// The structs that have each field, the latest last.
    pub owners: FxHashMap<Term, Vec<Rc<TypeDefinition>>>,
    /// The functions that have a body, and where, unless that is in the library.
    pub defined: FxHashMap<Term, Option<Span>>,
    pub undefined: FxHashMap<Term, Undefined>,
    pub openings: Openings,
    /// The type of each field of each bitfield, and the names of all those fields.
    pub bitfields: FxHashMap<Term, Mapping>,
    pub bit_names: FxHashSet<Term>,
    /// The variables that abstract types stand for.
    pub abstract_types: FxHashSet<Term>,
    /// The overloads that lack a member, because something was skipped.
    pub incomplete: FxHashSet<Term>,
}

pub struct TypeDefinition {
    pub name: Term,
    pub generic: Generic,
    pub body: Body,
    /// The positions of the parameters that say what some register holds.
    pub invariant: Vec<usize>,
    /// How many types were defined before it.
    pub age: usize,
    pub span: Option<Span>,
}

pub enum Body {
    Synonym(Term),
    /// Its members are among the values, and so are the constructors of a union.
    Enumeration,
    Union,
    ScatteredEnumeration,
    ScatteredUnion,
    Struct(Structure),
}

pub struct Structure {
    /// The type of each field, with unknowns for the parameters.
    pub fields: IndexMap<Term, Term, FxBuildHasher>,
    /// A struct literal is checked as a call of a function from the fields to the struct.
    pub literal: Signature,
}

#[derive(Clone)]
pub struct Declared {
    pub value: Value,
    /// Nothing for what the program did not write itself.
    pub span: Option<Span>,
    /// Whether a program may declare the name anew, as it may `num_of_e`.
    pub gives_way: bool,
}

#[derive(Clone)]
pub enum Value {
    Function(Rc<Signature>),
    Constructor(Rc<Signature>),
    /// From its one parameter to its result, and back.
    Mapping(Rc<Signature>),
    /// A member of this enumeration.
    Member(Term),
    Register(Term),
}

impl TypeDefinition {
    pub fn structure(&self) -> Option<&Structure> {
        if let Body::Struct(structure) = &self.body { Some(structure) } else { None }
    }
}

impl Value {
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Function(_) => "a function",
            Self::Constructor(_) => "a constructor",
            Self::Mapping(_) => "a mapping",
            Self::Member(_) => "a member of an enumeration",
            Self::Register(_) => "a register",
        }
    }
}

impl Checker<'_, '_> {
    pub(super) fn value(&self, name: Term) -> Option<&Value> {
        self.declared.values.get(&name).map(|declared| &declared.value)
    }

    /// Only a name that gives way may be declared again.
    pub(super) fn declare(&mut self, env: &Env, name: Name, value: Value) -> Checked<()> {
        let clash = if matches!(value, Value::Member(_)) { Self::declared_again } else { Self::declared_before };
        match (self.declared.values.get(&name.term), env.variables.get(&name.term), &value) {
            (None | Some(Declared { gives_way: true, .. }), _, Value::Function(_) | Value::Mapping(_))
            | (None | Some(Declared { gives_way: true, .. }), None, _) => {}
            (Some(before), ..) => return Err(clash(self, before.value.noun(), name, before.span)),
            (_, Some(before), _) => return Err(clash(self, "a variable", name, Some(before.span))),
        }
        self.declared.values.insert(name.term, Declared { value, span: self.own(name.span), gives_way: false });
        Ok(())
    }

    /// Where the program declares `name`, or else `fallback`.
    pub(super) fn declaration_of(&self, name: Term, fallback: Span) -> Span {
        self.declared
            .values
            .get(&name)
            .and_then(|declared| declared.span)
            .filter(|&span| span != Span::default())
            .unwrap_or(fallback)
    }

    /// A name that Sail makes from `name`, at the same place.
    pub(super) fn derived_name(&mut self, name: Name, spelling: impl FnOnce(&str) -> String) -> Name {
        let text = spelling(self.text(name.term));
        Name { term: self.terms_mut().text(&NAME, &text), ..name }
    }

    pub(super) fn own(&self, span: Span) -> Option<Span> {
        (!self.declared.in_library).then_some(span)
    }

    pub(super) fn declare_overload(&mut self, name: Name, members: &[Name]) -> Checked<()> {
        if let Some(before) = self
            .declared
            .values
            .get(&name.term)
            .filter(|it| !it.gives_way && !self.declared.overloads.contains_key(&name.term))
        {
            return Err(self.declared_again(before.value.noun(), name, before.span));
        }
        let mut all = self.declared.overloads.get(&name.term).map_or_else(Vec::new, |known| known.to_vec());
        let mut missing = None;
        for member in members {
            let more = match (self.value(member.term), self.declared.overloads.get(&member.term)) {
                (Some(Value::Function(_) | Value::Constructor(_)), _) => &[member.term][..],
                (_, Some(inner)) => inner,
                _ => {
                    missing.get_or_insert(member);
                    continue;
                }
            };
            self.terms().charge((all.len() * more.len()) as u64);
            all.extend(Vec::from_iter(more.iter().filter(|function| !all.contains(function))));
        }
        self.declared.overloads.insert(name.term, Rc::new(all));
        if missing.is_some() || members.iter().any(|member| self.declared.incomplete.contains(&member.term)) {
            self.declared.incomplete.insert(name.term);
        }
        missing.map_or(Ok(()), |member| Err(self.undefined("function", member.term, member.span)))
    }

    /// The definition of the declared type that `ty` is, or hides.
    pub(super) fn definition_of(&self, ty: Term) -> Option<Rc<TypeDefinition>> {
        let Some(Shape::Named(name)) = Shape::of(self.terms(), ty) else { return None };
        self.declared.types.get(self.text(name)).cloned()
    }

    /// `stored`, a part of the definition of `ty`, with the arguments of `ty` for the parameters.
    pub(super) fn specialised(&mut self, generic: &Generic, ty: Term, stored: Term) -> Term {
        let mapping: Mapping = generic.unknowns().zip(arguments(self.terms(), ty).iter().copied()).collect();
        substitute(self.terms_mut(), stored, &mapping)
    }
}
