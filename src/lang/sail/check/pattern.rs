//! BindPattern, `Γ ⊩ p ⇐ A ⊣ Γ′`, and InferPattern, `Γ ⊩ p ⇒ A ⊣ Γ′`.

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::errors::led_by;
use super::existential::Opened;
use super::kinds::Kind;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Literal, Name, Pattern, PatternKind, Phrase, Written};
use crate::lang::sail::types::{Shape, clash, equation, free_variables, is_existential};
use crate::solve::arith::Op;
use crate::source::{Checked, Diagnostic, deep};

impl<'a> Checker<'_, 'a> {
    /// Binds a whole pattern, in which no variable may be bound twice.
    pub(super) fn bind_pattern(&mut self, env: &Env, pattern: &'a Pattern<'a>, ty: Term) -> Checked<Env> {
        let pieced = self.measure_subranges(pattern)?;
        self.distinct("variable", self.whole_variables(pattern).into_iter().chain(pieced))?;
        self.bind(env, pattern, ty)
    }

    /// The variables that `pattern` binds.
    pub(super) fn variables_of(&self, pattern: &'a Pattern<'a>) -> Vec<Name> {
        let pieces = within(pattern)
            .into_iter()
            .filter_map(|part| if let PatternKind::Subrange(name, ..) = part.kind { Some(name) } else { None });
        let mut seen = rustc_hash::FxHashSet::default();
        self.whole_variables(pattern).into_iter().chain(pieces).filter(|name| seen.insert(name.term)).collect()
    }

    pub(super) fn whole_variables(&self, pattern: &'a Pattern<'a>) -> Vec<Name> {
        let variable = |part: &Pattern<'_>| match part.kind {
            _ if self.is_variable(part) => Some(name_of(part)),
            PatternKind::As(_, name) => Some(name),
            _ => None,
        };
        within(pattern).into_iter().filter_map(variable).collect()
    }

    pub(super) fn is_variable(&self, pattern: &Pattern<'_>) -> bool {
        matches!(pattern.kind, PatternKind::Name) && self.member(pattern.term).is_none()
    }

    /// Whether `pattern` is `_` or a variable, with or without a type.
    pub(super) fn is_plain_parameter(&self, pattern: &Pattern<'_>) -> bool {
        let bare = if let PatternKind::Typed(inner, _) = pattern.kind { inner } else { pattern };
        matches!(bare.kind, PatternKind::Wildcard) || self.is_variable(bare)
    }

    /// The enumeration that `name` is a member of.
    fn member(&self, name: Term) -> Option<Term> {
        if let Some(&Value::Member(ty)) = self.value(name) { Some(ty) } else { None }
    }

    pub(super) fn bind(&mut self, env: &Env, pattern: &'a Pattern<'a>, ty: Term) -> Checked<Env> {
        self.enter_directed(&PATTERN, pattern.span, &[env.term, pattern.term], Some(ty))?;
        let shape = Shape::of(self.terms(), ty);
        self.note_position(pattern, ty);
        let inner = deep(|| match (pattern.kind, shape) {
            (PatternKind::Wildcard, _) => self.p_wild(env),
            (PatternKind::Literal(Literal::Unit), _) if ty == self.named("unit") => self.p_unit(env),
            (PatternKind::Literal(literal @ (Literal::Number | Literal::Bool(_))), _)
                if self.side.is_some() && free_variables(self.terms(), ty).is_empty() =>
            {
                self.p_constant(env, pattern, literal, ty)
            }
            (PatternKind::Constructor(name, inner), _) if matches!(self.value(name.term), Some(Value::Mapping(_))) => {
                self.p_mapping(env, pattern, name, inner, ty)
            }
            (PatternKind::Typed(inner, written), _) if self.is_variable(inner) => {
                self.p_typed_variable(env, pattern, name_of(inner), written, ty)
            }
            (PatternKind::Typed(..), _) => self.p_infer(env, pattern, ty),
            _ if is_existential(self.terms(), ty) => self.p_open(env, pattern, ty),
            _ if self.is_variable(pattern) => self.p_var(env, name_of(pattern), ty),
            (PatternKind::Literal(literal @ Literal::Number), Some(Shape::Number))
            | (PatternKind::Literal(literal @ Literal::Bool(_)), Some(Shape::Boolean)) => {
                self.p_value(env, pattern, literal, ty)
            }
            (PatternKind::Name | PatternKind::Literal(_), _) => self.p_infer(env, pattern, ty),
            (PatternKind::As(inner, name), _) => self.p_as(env, inner, name, ty),
            (PatternKind::AsType(inner, written), _) => self.p_as_type(env, inner, written, ty),
            (PatternKind::Tuple(parts), Some(Shape::Tuple(count))) if count == parts.len() => {
                self.p_tuple(env, parts, ty)
            }
            (PatternKind::List(parts), Some(Shape::List)) => self.p_list(env, parts, ty),
            (PatternKind::Cons(head, tail), Some(Shape::List)) => self.p_cons(env, head, tail, ty),
            (PatternKind::Append(parts), Some(Shape::String)) => self.p_append(env, parts),
            (PatternKind::Constructor(name, payload), _) => self.p_constructor(env, pattern, name, payload, ty),
            (PatternKind::Struct(name, fields, is_partial), _) => {
                self.p_struct(env, pattern, name, fields, is_partial, ty)
            }
            (PatternKind::Not(inner), _) => self.p_not(env, inner, ty),
            _ => self.vector_pattern(env, pattern, ty),
        })?;
        self.recorder.conclude(&[inner.term]);
        Ok(inner)
    }

    /// On a side of `<->`, notes the type that a variable has by its position, before that is opened.
    fn note_position(&mut self, pattern: &Pattern<'_>, ty: Term) {
        let name = match pattern.kind {
            _ if self.side.is_none() => return,
            PatternKind::As(_, name) => name.term,
            PatternKind::Typed(inner, _) if self.is_variable(inner) => inner.term,
            _ if self.is_variable(pattern) => pattern.term,
            _ => return,
        };
        if let Some(side) = &mut self.side {
            side.found.entry(name).or_insert(ty);
        }
    }

    /// Each pattern starts from the context that the one before it gave.
    pub(super) fn bind_each(
        &mut self,
        env: &Env,
        parts: impl IntoIterator<Item = (&'a Pattern<'a>, Term)>,
    ) -> Checked<Env> {
        parts.into_iter().try_fold(env.clone(), |env, (part, ty)| self.bind(&env, part, ty))
    }

    pub(super) fn bind_immutable(&mut self, env: &Env, name: Name, ty: Term) -> Checked<Env> {
        match self
            .declared
            .values
            .get(&name.term)
            .filter(|it| matches!(it.value, Value::Register(_) | Value::Member(_)))
        {
            Some(before) => Err(self.declared_before(before.value.noun(), name, before.span)),
            None => Ok(self.bind_variable(env, name, ty, false)),
        }
    }

    fn p_wild(&mut self, env: &Env) -> Checked<Env> {
        self.recorder.rule("P-Wild");
        Ok(env.clone())
    }

    fn p_unit(&mut self, env: &Env) -> Checked<Env> {
        self.recorder.rule("P-Unit");
        Ok(env.clone())
    }

    fn p_constant(&mut self, env: &Env, pattern: &Pattern<'_>, literal: Literal, ty: Term) -> Checked<Env> {
        self.recorder.rule("P-Constant");
        let own = self.literal_type(literal, pattern.term);
        self.coerce(env, pattern.term, pattern.span, own, ty)?;
        Ok(env.clone())
    }

    fn p_var(&mut self, env: &Env, x: Name, ty: Term) -> Checked<Env> {
        self.recorder.rule("P-Var");
        self.bind_immutable(env, x, ty)
    }

    fn p_as(&mut self, env: &Env, pattern: &'a Pattern<'a>, x: Name, ty: Term) -> Checked<Env> {
        self.recorder.rule("P-As");
        let env = self.bind_immutable(env, x, ty)?;
        self.bind(&env, pattern, ty)
    }

    fn p_open(&mut self, env: &Env, pattern: &'a Pattern<'a>, ty: Term) -> Checked<Env> {
        self.recorder.rule("P-Open");
        let (inner, base) = self.open_for(env, pattern, ty);
        self.bind(&inner, pattern, base)
    }

    /// `Γ ◁ A = (Γ′, B)`, with a type variable that is named after `pattern`.
    fn open_for(&mut self, env: &Env, pattern: &Pattern<'_>, ty: Term) -> (Env, Term) {
        let (name, mut opened) = (self.name_for_value(pattern), Opened::default());
        let base = self.base(ty, name.as_deref(), &mut opened);
        let mut inner = self.record_opening(&OPENED_QUIETLY, env, [ty, base], &opened, (pattern.span, "type"));
        // Sail lets a program call the type variable of `x` by the name `'_x`.
        if let (PatternKind::Name, Some(name), 1) = (pattern.kind, name, opened.variables.len()) {
            inner.type_names.insert_mut(self.terms_mut().text(&TICKED, &format!("'_{name}")), opened.variables[0]);
        }
        (inner, base)
    }

    fn name_for_value(&self, pattern: &Pattern<'_>) -> Option<String> {
        let name = match pattern.kind {
            PatternKind::Name => pattern.term,
            PatternKind::As(_, name) => name.term,
            PatternKind::AsType(_, written) => *self.ticked_in(written.term).first()?,
            _ => return None,
        };
        Some(self.text(name).to_owned())
    }

    fn p_value(&mut self, env: &Env, pattern: &Pattern<'_>, literal: Literal, ty: Term) -> Checked<Env> {
        self.recorder.rule(if literal == Literal::Number { "P-Number" } else { "P-Truth" });
        let own = self.literal_type(literal, pattern.term);
        let [index, value] = [ty, own].map(|ty| self.terms().arguments(ty)[0]);
        let fact = equation(self.terms_mut(), index, value);
        // A side of `<->` is a result too, so it may not be one that its type rules out.
        let never = self.build(Op::Not, &[fact]);
        if self.side.is_some() && self.holds(env, never, pattern.span)? {
            return Err(self.cannot_match(pattern, ty));
        }
        Ok(self.assume(env, fact, (pattern.span, "pattern")))
    }

    fn p_infer(&mut self, env: &Env, pattern: &'a Pattern<'a>, ty: Term) -> Checked<Env> {
        self.recorder.rule("P-Infer");
        let (inner, own) = self.infer_pattern(env, pattern)?;
        self.may_meet(env, pattern, ty, own)?;
        if matches!(pattern.kind, PatternKind::Typed(..)) {
            self.serves_as_result(env, pattern, [own, ty])?;
        }
        Ok(inner)
    }

    fn p_typed_variable(
        &mut self,
        env: &Env,
        pattern: &Pattern<'_>,
        name: Name,
        written: Written,
        ty: Term,
    ) -> Checked<Env> {
        self.recorder.rule("P-Typed-Var");
        let own = self.well_formed(env, written, Kind::Type)?;
        self.may_meet(env, pattern, ty, own)?;
        let (inner, base) =
            self.open_for(env, &Phrase { kind: PatternKind::Name, term: name.term, span: name.span }, own);
        self.bind_immutable(&inner, name, base)
    }

    /// `Γ ⊢ A ⊆ B`, for a value of type `ty` and a pattern whose own type is `own`.
    fn may_meet(&mut self, env: &Env, pattern: &Pattern<'_>, ty: Term, own: Term) -> Checked<()> {
        self.subtype(env, ty, own, pattern.span).map_err(|error| match self.cannot_match(pattern, ty) {
            plain if clash(self.terms(), ty, own) => plain,
            plain => led_by(error, &plain.message),
        })
    }

    /// P-Typed, P-Literal and P-Enum.
    fn infer_pattern(&mut self, env: &Env, pattern: &'a Pattern<'a>) -> Checked<(Env, Term)> {
        self.enter_directed(&PATTERN, pattern.span, &[env.term, pattern.term], None)?;
        let (inner, ty) = match pattern.kind {
            PatternKind::Typed(inner, written) => {
                self.recorder.rule("P-Typed");
                let ty = self.well_formed(env, written, Kind::Type)?;
                (self.bind(env, inner, ty)?, ty)
            }
            PatternKind::Literal(literal) => {
                self.recorder.rule("P-Literal");
                let is_string = literal == Literal::String;
                (env.clone(), if is_string { self.named("string") } else { self.literal_type(literal, pattern.term) })
            }
            _ => {
                self.recorder.rule("P-Enum");
                (
                    env.clone(),
                    self.member(pattern.term).ok_or_else(|| self.undefined("member", pattern.term, pattern.span))?,
                )
            }
        };
        self.recorder.conclude(&[ty, inner.term]);
        Ok((inner, ty))
    }

    fn p_not(&mut self, env: &Env, inner: &'a Pattern<'a>, ty: Term) -> Checked<Env> {
        self.recorder.rule("P-Not");
        let binds = !self.bind(env, inner, ty)?.variables.ptr_eq(&env.variables);
        if binds {
            let name = self.variables_of(inner)[0];
            let message = format!("`{}` would have no value: a pattern under `~` must not match", self.text(name.term));
            return Err(Diagnostic::type_error(name.span, message));
        }
        Ok(env.clone())
    }

    pub(super) fn cannot_match(&self, pattern: &Pattern<'_>, ty: Term) -> Box<Diagnostic> {
        let message =
            format!("the pattern `{}` cannot match a value of type `{}`", self.show(pattern.term), self.show(ty));
        Diagnostic::type_error(pattern.span, message)
    }
}

/// `pattern` and all its parts, from left to right.
pub fn within<'a>(pattern: &'a Pattern<'a>) -> Vec<&'a Pattern<'a>> {
    let (mut all, mut waiting) = (Vec::new(), vec![pattern]);
    while let Some(part) = waiting.pop() {
        all.push(part);
        waiting.extend(part.parts().into_iter().rev());
    }
    all
}

fn name_of(pattern: &Pattern<'_>) -> Name {
    Phrase { kind: (), term: pattern.term, span: pattern.span }
}
