//! What a program declares once for all its code: types, functions, overloads and registers.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Checker;
use super::context::Env;
use super::kinds::{Kind, built_in_parameters};
use super::scattered::Openings;
use super::signature::{Generic, Lengths, Scope, Signature};
use crate::derivation::{Role, Term};
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Name, Order, Quantifiers, Undefined, Written};
use crate::lang::sail::types::{Mapping, Shape, Variables, arguments, free_variables, substitute};
use crate::source::{Cause, Checked, Span};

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
        Name { term: self.terms().text(&NAME, &text), ..name }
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
            self.seen().charge((all.len() * more.len()) as u64);
            all.extend(Vec::from_iter(more.iter().filter(|function| !all.contains(function))));
        }
        self.declared.overloads.insert(name.term, Rc::new(all));
        if missing.is_some() || members.iter().any(|member| self.declared.incomplete.contains(&member.term)) {
            self.declared.incomplete.insert(name.term);
        }
        missing.map_or(Ok(()), |member| Err(self.undefined("function", member.term, member.span)))
    }

    pub(super) fn declare_synonym(
        &mut self,
        env: &Env,
        name: Name,
        parameters: Quantifiers<'_>,
        kind: Option<Name>,
        body: Written,
    ) -> Checked<()> {
        let kind = kind.map(|kind| self.kind_named(kind)).transpose()?;
        let scope = self.quantify(env, parameters, &[(body.term, kind.unwrap_or(Kind::Type))], Lengths::All)?;
        let meaning = match kind {
            Some(kind) => self.resolve(&scope.env, body.term, kind, body.span)?,
            None => self.meaning(&scope.env, body.term, body.span)?,
        };
        if kind == Some(Kind::Nat) {
            let goal = self.is_natural(meaning);
            self.require(&scope.env, goal, body.span)?;
        }
        let stored = substitute(self.terms(), meaning, &scope.variables);
        self.declare_type(name, scope.generic, Body::Synonym(stored), vec![]).map(drop)
    }

    pub(super) fn declare_enum(
        &mut self,
        env: &Env,
        name: Name,
        members: &[Name],
        conversions: Option<[Term; 2]>,
    ) -> Checked<()> {
        let plain = self.quantify(env, Quantifiers::default(), &[], Lengths::Inferred)?;
        let ty = self.declare_type(name, plain.generic.clone(), Body::Enumeration, vec![])?.name;
        members.iter().try_for_each(|&member| self.declare(env, member, Value::Member(ty)))?;
        let Some([from_number, to_number]) = conversions else { return Ok(()) };
        let bounds = [self.number(0), self.number(members.len() - 1)];
        let numbers = self.make(&RANGE, &bounds);
        for (function, parameter, result) in [(from_number, numbers, ty), (to_number, ty, numbers)] {
            let value = Value::Function(Rc::new(self.signature(&plain, &[parameter], 0, result)));
            self.declared.values.entry(function).or_insert(Declared { value, span: None, gives_way: true });
        }
        Ok(())
    }

    pub(super) fn declare_union(
        &mut self,
        env: &Env,
        name: Name,
        parameters: Quantifiers<'_>,
        constructors: &[(Name, Written)],
    ) -> Checked<()> {
        let (scope, ty, payloads) = self.members(env, name, parameters, constructors)?;
        self.declare_type(name, scope.generic.clone(), Body::Union, self.invariant_parameters(&scope, &payloads))?;
        let mut typed = constructors.iter().zip(payloads);
        typed.try_for_each(|(&(constructor, _), payload)| {
            self.declare_constructor(env, &scope, constructor, [payload, ty])
        })
    }

    pub(super) fn declare_constructor(
        &mut self,
        env: &Env,
        scope: &Scope,
        name: Name,
        [payload, ty]: [Term; 2],
    ) -> Checked<()> {
        let signature = Signature { is_unary: true, ..self.signature(scope, &[payload], 0, ty) };
        self.declare(env, name, Value::Constructor(Rc::new(signature)))
    }

    pub(super) fn declare_struct(
        &mut self,
        env: &Env,
        name: Name,
        parameters: Quantifiers<'_>,
        fields: &[(Name, Written)],
    ) -> Checked<()> {
        self.distinct("field", fields.iter().map(|field| field.0))?;
        let (scope, ty, types) = self.members(env, name, parameters, fields)?;
        let literal = self.signature(&scope, &types, 0, ty);
        let stored = fields.iter().map(|field| field.0.term).zip(literal.parameters.iter().copied()).collect();
        let (body, invariant) =
            (Body::Struct(Structure { fields: stored, literal }), self.invariant_parameters(&scope, &types));
        let definition = self.declare_type(name, scope.generic, body, invariant)?;
        fields.iter().for_each(|field| self.declared.owners.entry(field.0.term).or_default().push(definition.clone()));
        Ok(())
    }

    /// The scope of a union or a struct, the type itself, and those of its members. It is not in scope in them.
    fn members(
        &mut self,
        env: &Env,
        name: Name,
        parameters: Quantifiers<'_>,
        members: &[(Name, Written)],
    ) -> Checked<(Scope, Term, Vec<Term>)> {
        let uses: Vec<_> = members.iter().map(|member| (member.1.term, Kind::Type)).collect();
        let scope = self.quantify(env, parameters, &uses, Lengths::Inferred)?;
        let types = members.iter().map(|(_, written)| self.resolve_type(&scope.env, *written));
        let types = types.collect::<Checked<_>>().map_err(|error| {
            let mentions_itself = members.iter().any(|member| self.names_in(member.1.term).contains(&name.term));
            let is_recursive = error.cause == Cause::UnknownName && mentions_itself;
            if is_recursive { error.note("a type of Sail cannot contain itself") } else { error }
        })?;
        let text = self.text(name.term).to_owned();
        let label = self.named(&text);
        let ty = self.applied(label, &Vec::from_iter(scope.variables.keys().copied()));
        Ok((scope, ty, types))
    }

    /// The positions of the parameters of `scope` that stand, in one of `members`, for what a register holds.
    fn invariant_parameters(&self, scope: &Scope, members: &[Term]) -> Vec<usize> {
        let (terms, mut held) = (self.seen(), Variables::default());
        let (mut seen, mut waiting) = (FxHashSet::default(), members.to_vec());
        while let Some(part) = waiting.pop() {
            if terms.contains(part, Role::Quantified) && seen.insert(part) {
                let fixed = if terms.is(part, &EXISTS) { vec![] } else { self.invariant_arguments(part) };
                let fixed = fixed.into_iter().filter_map(|position| arguments(terms, part).get(position));
                held.extend(fixed.flat_map(|&argument| free_variables(terms, argument)));
                waiting.extend(arguments(terms, part));
            }
        }
        scope.variables.keys().enumerate().filter(|(_, variable)| held.contains(*variable)).map(|it| it.0).collect()
    }

    pub(super) fn declare_type(
        &mut self,
        name: Name,
        generic: Generic,
        body: Body,
        invariant: Vec<usize>,
    ) -> Checked<Rc<TypeDefinition>> {
        let text = self.text(name.term).to_owned();
        let before = self.declared.types.get(&text).map(|before| before.span);
        if before.is_some() || built_in_parameters(&text, 0).is_some() {
            return Err(self.declared_before("a type", name, before.flatten()));
        }
        let definition = Rc::new(TypeDefinition {
            name: self.named(&text),
            generic,
            body,
            invariant,
            age: self.declared.types.len(),
            span: self.own(name.span),
        });
        self.declared.types.insert(text, definition.clone());
        Ok(definition)
    }

    /// The definition of the declared type that `ty` is, or hides.
    pub(super) fn definition_of(&self, ty: Term) -> Option<Rc<TypeDefinition>> {
        let Some(Shape::Named(name)) = Shape::of(self.seen(), ty) else { return None };
        self.declared.types.get(self.text(name)).cloned()
    }

    /// `stored`, a part of the definition of `ty`, with the arguments of `ty` for the parameters.
    pub(super) fn specialised(&mut self, generic: &Generic, ty: Term, stored: Term) -> Term {
        let mapping: Mapping = generic.unknowns().zip(arguments(self.seen(), ty).iter().copied()).collect();
        substitute(self.terms(), stored, &mapping)
    }
}
