//! Definitions whose clauses are spread over a program. Each clause is checked where it stands.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::context::Env;
use super::declaration::{Body, TypeDefinition, Value};
use super::pattern::within;
use super::signature::Lengths;
use crate::derivation::{NodeId, Term};
use crate::lang::sail::notation::PART_NAME;
use crate::lang::sail::syntax::{Name, Pattern, PatternKind, Quantifiers, Scattered, UnionClause};
use crate::source::{Cause, Checked, Diagnostic, Span};

#[derive(Default)]
pub struct Openings {
    /// What `end` may name.
    known: FxHashSet<Term>,
    /// The unions and enumerations that have no clause yet.
    empty: IndexMap<Term, Span>,
    /// The first clause of each function and mapping.
    first_clauses: FxHashMap<Term, Span>,
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn open_scattered(&mut self, env: &Env, name: Name, what: Scattered<'a>) -> Checked<()> {
        self.declared.openings.known.insert(name.term);
        let (parameters, body) = match what {
            Scattered::Union(parameters) => (parameters, Body::ScatteredUnion),
            Scattered::Enum => (Quantifiers::default(), Body::ScatteredEnumeration),
            Scattered::Value => return Ok(()),
        };
        let scope = self.quantify(env, parameters, &[], Lengths::Inferred)?;
        // A later clause may put any parameter under `register`.
        self.declare_type(name, scope.generic, body, (0..scope.variables.len()).collect())?;
        let own = self.own(name.span);
        self.declared.openings.empty.extend(own.map(|span| (name.term, span)));
        Ok(())
    }

    pub(super) fn union_clause(&mut self, env: &Env, clause: UnionClause<'a>) -> Checked<()> {
        let UnionClause { union, parameters, constructor, payload, fields } = clause;
        let (ty, age) = self.extend_type(union, "union", |body| matches!(body, Body::ScatteredUnion))?;
        for written in fields.iter().map(|field| field.1).chain(fields.is_empty().then_some(payload)) {
            let mut types =
                self.names_in(written.term).into_iter().filter_map(|name| self.declared.types.get(self.text(name)));
            if let Some(late) = types.find(|definition| definition.age >= age) {
                let (late, union) = (self.text(late.name), self.text(union.term));
                let message = format!(
                    "a constructor of `{union}` cannot hold `{late}`, which is not defined before `scattered union {union}`"
                );
                return Err(Diagnostic::type_error(written.span, message)
                    .note("this restriction keeps a type from containing itself"));
            }
        }
        let scope = self.quantify(env, parameters, &[], Lengths::Inferred)?;
        let (payload, ty) = (
            self.resolve_type(&scope.env, payload)?,
            self.applied(ty, &Vec::from_iter(scope.variables.keys().copied())),
        );
        self.declare_constructor(env, &scope, constructor, [payload, ty])
    }

    pub(super) fn enum_clause(&mut self, env: &Env, name: Name, member: Name) -> Checked<()> {
        let (ty, _) = self.extend_type(name, "enum", |body| matches!(body, Body::ScatteredEnumeration))?;
        if let Some(before) = self.declared.values.get(&member.term).filter(|before| !before.gives_way) {
            return Err(self.declared_before(before.value.noun(), member, before.span));
        }
        self.declare(env, member, Value::Member(ty))
    }

    /// Notes that the type `name` has a clause, and gives the type and its age.
    fn extend_type(&mut self, name: Name, word: &str, is_opening: fn(&Body) -> bool) -> Checked<(Term, usize)> {
        let text = self.text(name.term);
        let error = Diagnostic::type_error(name.span, format!("this clause needs `scattered {word} {text}` before it"));
        match self.declared.types.get(text).cloned().as_deref() {
            Some(definition) if is_opening(&definition.body) => {
                self.declared.openings.empty.swap_remove(&name.term);
                Ok((definition.name, definition.age))
            }
            // Sail reports this clash at the earlier place.
            Some(&TypeDefinition { span: Some(span), body: Body::Enumeration, .. }) => {
                let message = format!("`{text}` is not a `scattered {word}`, but is later given a clause of one");
                Err(Diagnostic::type_error(span, message).label("defined here").related(name.span, "the clause"))
            }
            Some(&TypeDefinition { span: Some(span), .. }) => {
                Err(error.related(span, "this declares it in another way"))
            }
            Some(_) => Err(error),
            None => Err(error.caused_by(Cause::UnknownName)),
        }
    }

    /// `end` closes nothing: more clauses may follow.
    pub(super) fn end_scattered(&self, name: Name) -> Checked<()> {
        let openings = &self.declared.openings;
        if openings.known.contains(&name.term) || openings.first_clauses.contains_key(&name.term) {
            return Ok(());
        }
        let message = format!("`{}` is not a scattered definition, so there is nothing to end", self.text(name.term));
        Err(Diagnostic::type_error(name.span, message).caused_by(Cause::UnknownName))
    }

    pub(super) fn no_type_is_left_empty(&self) -> Checked<()> {
        let empty = self.declared.openings.empty.iter().min_by_key(|(_, span)| span.start);
        let Some((&name, &span)) = empty.filter(|_| self.skipped.is_empty()) else { return Ok(()) };
        Err(Diagnostic::type_error(span, format!("the scattered type `{}` never gets a clause", self.text(name))))
    }

    /// Notes that `node` derives the body of a function or a mapping, or one of its clauses. It cannot have both.
    pub(super) fn give_body(&mut self, name: Name, is_clause: bool, node: NodeId) -> Checked<()> {
        let shown = if is_clause { self.terms_mut().restyled(name.term, &PART_NAME) } else { name.term };
        self.recorder.define(shown, node);
        let clause =
            self.declared.openings.first_clauses.get(&name.term).filter(|_| !is_clause).map(|&span| Some(span));
        if let Some(before) = self.declared.defined.get(&name.term).copied().or(clause) {
            let is_mapping = matches!(self.value(name.term), Some(Value::Mapping(_)));
            let what = if is_mapping { "a mapping with clauses" } else { "a function with a body" };
            return Err(self.declared_before(what, name, before));
        } else if is_clause {
            self.declared.openings.first_clauses.entry(name.term).or_insert(name.span);
        } else {
            self.declared.defined.insert(name.term, Some(name.span));
        }
        Ok(())
    }

    /// Lets `--name C` and `--name f.C` select a clause of `f` by the first constructor `C` in its pattern.
    pub(super) fn name_clause(&mut self, function: Name, pattern: &'a Pattern<'a>, node: NodeId) -> bool {
        let constructor = within(pattern).into_iter().find_map(|part| {
            let name = if let PatternKind::Constructor(name, _) = part.kind { name.term } else { part.term };
            matches!(self.value(name), Some(Value::Constructor(_) | Value::Member(_)))
                .then(|| self.text(name).to_owned())
        });
        // A limit may have been met before the clause got its node.
        let Some(constructor) = constructor.filter(|_| node < self.recorder.next_node()) else { return false };
        for name in [format!("{}.{constructor}", self.text(function.term)), constructor] {
            let name = self.terms_mut().text(&PART_NAME, &name);
            self.recorder.define(name, node);
        }
        true
    }

    pub(super) fn lacks_val(&self, name: Name) -> Box<Diagnostic> {
        let message = format!("`{}` needs a `val` before its clauses", self.text(name.term));
        Diagnostic::type_error(name.span, message).caused_by(Cause::UnknownName)
    }
}
