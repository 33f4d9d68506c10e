//! Mappings: `Γ; A; B ⊢ m` says that the clause `m` takes an `A` to a `B`, or back, or both.

use std::rc::Rc;

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::errors::{is_type_error, led_by};
use super::kinds::Kind;
use super::pattern::within;
use super::signature::{Lengths, Signature};
use crate::derivation::{NodeId, Term};
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::*;
use crate::lang::sail::types::{Mapping, Variables};
use crate::source::{Cause, Checked, Diagnostic, Span};

/// What the rules for patterns must know while they bind one side of `<->`.
#[derive(Default)]
pub struct SideState {
    /// Whether the side is bound only to learn the types of its variables.
    pub is_trial: bool,
    /// The types that the other side gives to the variables that this one says nothing about.
    pub hints: Mapping,
    /// The type that its position gives to each variable.
    pub found: Mapping,
}

impl<'a> Checker<'_, 'a> {
    /// `val m : A <-> B`. It declares four functions, of which two are the overloads of `m`.
    pub(super) fn declare_mapping(
        &mut self,
        env: &Env,
        name: Name,
        quantifiers: Quantifiers<'_>,
        ty: Written,
    ) -> Checked<Rc<Signature>> {
        let written = self.sides_of(ty)?;
        let scope = self.quantify(env, quantifiers, &written.map(|side| (side.term, Kind::Type)), Lengths::All)?;
        let (a, b) = (self.resolve_type(&scope.env, written[0])?, self.resolve_type(&scope.env, written[1])?);
        if a == b {
            let error =
                Diagnostic::type_error(ty.span, format!("both sides of this mapping have the type `{}`", self.show(a)));
            return Err(error.note("a call could not tell which direction it means"));
        } else if let Some(Value::Mapping(earlier)) = self.value(name.term) {
            return Ok(earlier.clone());
        }
        let (span, arrow) = (self.own(quantifiers.span()).unwrap_or_default(), self.make(&DOUBLE_ARROW, &[a, b]));
        let signature =
            Rc::new(Signature { shown: self.quantified(&scope, arrow), span, ..self.signature(&scope, &[a], 0, b) });
        self.declare(env, name, Value::Mapping(signature.clone()))?;
        self.answer(name.term, signature.shown);
        let (boolean, mut directions) = (self.make(&BOOL, &[]), Vec::new());
        for (direction, from, to) in [("forwards", a, b), ("backwards", b, a)] {
            for (ending, result) in [("", to), ("_matches", boolean)] {
                let function = self.derived_name(name, |name| format!("{name}_{direction}{ending}"));
                let own = Signature { is_unary: true, span, ..self.signature(&scope, &[from], 0, result) };
                if self.settled_signature(function.term).is_none() {
                    self.declare(env, function, Value::Function(Rc::new(own)))?;
                }
                if ending.is_empty() {
                    directions.push(function.term);
                }
            }
        }
        self.declared.overloads.insert(name.term, Rc::new(directions));
        Ok(signature)
    }

    fn sides_of(&self, ty: Written) -> Checked<[Written; 2]> {
        let sides = self.terms().split(ty.term, &BOTH_WAYS).map(|sides| sides.map(|term| Written { term, ..ty }));
        sides.ok_or_else(|| Diagnostic::type_error(ty.span, "the type of a mapping needs a `<->`"))
    }

    pub(super) fn mapping(&mut self, env: &Env, mapping: MappingDefinition<'a>, node: NodeId) -> Checked<()> {
        self.recorder.rule("Mapping");
        let MappingDefinition { name, quantifiers, ty, clauses, is_scattered } = mapping;
        self.give_body(name, is_scattered, node)?;
        let (signature, repeated) = match (self.declared.values.get(&name.term).cloned(), ty) {
            (Some(declared), _) if !declared.gives_way => match declared.value {
                Value::Mapping(signature) => (signature, ty),
                other => return Err(self.declared_before(other.noun(), name, declared.span)),
            },
            (_, Some(ty)) => (self.declare_mapping(env, name, quantifiers, ty)?, None),
            (_, None) => return Err(self.lacks_val(name)),
        };
        self.names.forget();
        let (inner, types) = self.inside(env, name, &signature);
        if let Some(ty) = repeated {
            self.tentatively(|this| this.repeats_val(&inner, quantifiers, ty, types), |_, _| false)?;
        }
        for clause in clauses {
            let named = if is_scattered { node } else { self.recorder.next_node() };
            let patterns = match clause.kind {
                MappingClauseKind::Forwards(arm) | MappingClauseKind::Backwards(arm) => [arm.kind.pattern; 2],
                MappingClauseKind::Both(sides) => sides.map(|side| side.kind.0),
            };
            let checked = self.mapping_clause(&inner, clause, types);
            let _ = patterns.into_iter().any(|pattern| self.name_clause(name, pattern, named));
            checked?;
        }
        Ok(())
    }

    /// A mapping that has a `val` may write its type again, but not its quantifiers.
    fn repeats_val(&mut self, env: &Env, quantifiers: Quantifiers<'_>, ty: Written, types: [Term; 2]) -> Checked<()> {
        if let Some(first) = quantifiers.binders.first() {
            return Err(Diagnostic::type_error(
                first.span,
                "the `val` gives this mapping its quantifiers, so it cannot have a `forall`",
            ));
        }
        for (written, declared) in self.sides_of(ty)?.into_iter().zip(types) {
            let own = self.resolve_type(env, written)?;
            self.same_values(env, [own, declared], ty.span).map_err(|error| {
                led_by(error, &format!("the `val` says that this side is `{}`", self.show(declared)))
            })?;
        }
        Ok(())
    }

    fn mapping_clause(&mut self, env: &Env, clause: &MappingClause<'a>, [a, b]: [Term; 2]) -> Checked<()> {
        self.recorder.enter(&MAPS, clause.span, &[env.term, a, b, clause.term])?;
        match clause.kind {
            MappingClauseKind::Forwards(arm) => self.one_way("M-Forwards", env, &arm, [a, b])?,
            MappingClauseKind::Backwards(arm) => self.one_way("M-Backwards", env, &arm, [b, a])?,
            MappingClauseKind::Both(sides) => self.both_ways(env, sides, [a, b], clause.span)?,
        }
        self.recorder.conclude(&[]);
        Ok(())
    }

    fn one_way(&mut self, rule: &'static str, env: &Env, arm: &Arm<'a>, [from, to]: [Term; 2]) -> Checked<()> {
        self.recorder.rule(rule);
        let mut env = env.clone();
        env.returns = Some(to);
        self.arm(&env, from, arm, Some(to)).map(drop)
    }

    fn both_ways(&mut self, env: &Env, [left, right]: [Side<'a>; 2], [a, b]: [Term; 2], span: Span) -> Checked<()> {
        self.recorder.rule("M-Both");
        let variables = self.shared_variables([left.kind.0, right.kind.0])?;
        let [from_left, from_right] = [(left, a), (right, b)].map(|(side, ty)| self.learn(env, side.kind.0, ty));
        // Without the other side, a side that is right in itself might seem to be wrong.
        let (from_left, from_right) = match (from_left, from_right) {
            (Ok(known), Err(error)) if known.len() < variables.len() => return Err(error),
            (Err(error), _) | (_, Err(error)) if !is_type_error(&error) => return Err(error),
            (from_left, from_right) => (from_left.unwrap_or_default(), from_right.unwrap_or_default()),
        };
        let on_left = self.bind_side(env, left, a, [&from_left, &from_right])?;
        let on_right = self.bind_side(env, right, b, [&from_right, &from_left])?;
        for variable in variables {
            let Some((&first, &second)) = on_left.get(&variable).zip(on_right.get(&variable)) else { continue };
            if first != second {
                self.same_values(env, [first, second], span).map_err(|error| {
                    let [variable, first, second] = [variable, first, second].map(|term| self.show(term));
                    led_by(error, &format!("`{variable}` has type `{first}` on the left, but `{second}` on the right"))
                })?;
            }
        }
        Ok(())
    }

    /// Each side is also the result of the other, so both must bind the same variables and leave nothing out.
    fn shared_variables(&mut self, sides: [&'a Pattern<'a>; 2]) -> Checked<Variables> {
        for side in sides {
            let leaves_out = |part: &&Pattern<'_>| {
                matches!(part.kind, PatternKind::Wildcard | PatternKind::Not(_) | PatternKind::Struct(_, _, true))
            };
            if let Some(vague) = within(side).into_iter().find(leaves_out) {
                let message = format!(
                    "`{}` cannot stand beside `<->`, since it gives the other direction no value",
                    self.show(vague.term)
                );
                return Err(
                    Diagnostic::type_error(vague.span, message).note("write a `forwards` or a `backwards` clause")
                );
            }
            let pieced = self.pieces_of(side)?.into_values().map(|pieces| pieces[0].name);
            self.distinct("variable", self.whole_variables(side).into_iter().chain(pieced))?;
        }
        let names = sides.map(|side| self.variables_of(side));
        let [left, right] = names.each_ref().map(|names| names.iter().map(|name| name.term).collect::<Variables>());
        match names.concat().into_iter().find(|name| !left.contains(&name.term) || !right.contains(&name.term)) {
            Some(lone) => Err(Diagnostic::type_error(
                lone.span,
                format!("`{}` is on only one side of `<->`", self.text(lone.term)),
            )
            .label("the other direction would have no value for it")
            .caused_by(Cause::UnknownName)),
            None => Ok(left),
        }
    }

    /// The types that `pattern` gives its variables by itself.
    fn learn(&mut self, env: &Env, pattern: &'a Pattern<'a>, ty: Term) -> Checked<Mapping> {
        let (state, names) = (SideState { is_trial: true, ..SideState::default() }, self.names.clone_local());
        let learnt = self.tentatively(|this| this.bind_as_side(env, pattern, ty, state), |_, _| false);
        self.names.restore(names);
        Ok(learnt?.1)
    }

    /// `Γ ⊩ p ⇐ A ⊣ Γ′`, and P-Guard. Gives the types of the variables.
    fn bind_side(&mut self, env: &Env, side: Side<'a>, ty: Term, [own, other]: [&Mapping; 2]) -> Checked<Mapping> {
        let (pattern, guard) = side.kind;
        let hints = other.iter().filter(|(name, _)| !own.contains_key(*name)).map(|(&name, &ty)| (name, ty)).collect();
        self.measure_pieces_by(env, pattern, other)?;
        let state = SideState { hints, ..SideState::default() };
        let Some(guard) = guard else { return Ok(self.bind_as_side(env, pattern, ty, state)?.1) };
        self.enter_directed(&PATTERN, side.span, &[env.term, side.term], Some(ty))?;
        self.recorder.rule("P-Guard");
        let ((inner, found), boolean) = (self.bind_as_side(env, pattern, ty, state)?, self.make(&BOOL, &[]));
        self.check(&inner, guard, boolean)?;
        self.recorder.conclude(&[inner.term]);
        Ok(found)
    }

    /// A side of `<->` is a result too, so a part of it that has the type `own` must be a value of type `ty`.
    pub(super) fn serves_as_result(&mut self, env: &Env, pattern: &Pattern<'_>, [own, ty]: [Term; 2]) -> Checked<()> {
        if self.side.is_none() || own == ty {
            return Ok(());
        }
        self.tentatively(|this| this.coerce(env, pattern.term, pattern.span, own, ty), |_, _| false)
    }

    fn bind_as_side(
        &mut self,
        env: &Env,
        pattern: &'a Pattern<'a>,
        ty: Term,
        state: SideState,
    ) -> Checked<(Env, Mapping)> {
        (self.side, self.memo.lengths) = (Some(state), Default::default());
        let inner = self.bind(env, pattern, ty);
        let found = self.side.take().map(|side| side.found).unwrap_or_default();
        Ok((inner?, found))
    }
}
