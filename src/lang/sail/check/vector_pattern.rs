//! Patterns that take a vector apart.

use super::Checker;
use super::context::Env;
use super::errors::led_by;
use super::memo::address;
use crate::derivation::Term;
use crate::lang::sail::notation::BITS;
use crate::lang::sail::syntax::{Literal, Pattern, PatternKind};
use crate::lang::sail::types::{vector, vector_parts};
use crate::solve::arith::Op;
use crate::source::{Checked, Diagnostic, Span, deep};

/// The lengths of more parts than this are shown added up.
const LONGEST_SUM: usize = 16;

impl<'a> Checker<'_, 'a> {
    pub(super) fn vector_pattern(&mut self, env: &Env, pattern: &'a Pattern<'a>, ty: Term) -> Checked<Env> {
        let [length, element] = vector_parts(self.terms_mut(), ty).ok_or_else(|| self.cannot_match(pattern, ty))?;
        let is_trial = self.side.as_ref().is_some_and(|side| side.is_trial);
        match pattern.kind {
            PatternKind::Vector(parts) => {
                self.recorder.rule("P-Vector");
                let own = self.number(parts.len());
                self.has_length(env, pattern, ty, [own, length])?;
                self.bind_each(env, parts.iter().map(|&part| (part, element)))
            }
            PatternKind::Concatenation(parts) if is_trial && !self.can_be_split(env, parts, length)? => {
                self.bind_what_is_known(env, parts, element)
            }
            PatternKind::Subrange(..) if is_trial => Ok(env.clone()),
            PatternKind::Concatenation(parts) => {
                self.recorder.rule("P-Concat");
                let lengths = self.split(env, pattern, parts, [ty, length])?;
                let types: Vec<Term> =
                    lengths.iter().map(|&length| vector(self.terms_mut(), length, element)).collect();
                self.bind_each(env, parts.iter().copied().zip(types))
            }
            PatternKind::Subrange(name, first, last) if self.terms().is(ty, &BITS) => {
                self.recorder.rule("P-Subrange");
                let own = self.number(u64::from(first.abs_diff(last)) + 1);
                self.has_length(env, pattern, ty, [own, length])?;
                let width = self.number(self.subranges.get(&name.term).copied().unwrap_or(0));
                let whole = self.make(&BITS, &[width]);
                self.bind_immutable(env, name, whole)
            }
            _ => Err(self.cannot_match(pattern, ty)),
        }
    }

    /// Whether the length of each part is given, or follows from the whole.
    fn can_be_split(&mut self, env: &Env, parts: &[&'a Pattern<'a>], length: Term) -> Checked<bool> {
        let lengths = parts.iter().map(|part| self.length_of(env, part)).collect::<Checked<Vec<_>>>()?;
        match lengths.iter().filter(|length| length.is_none()).count() {
            0 => Ok(true),
            1 => Ok(self.only_value(env, length, parts[0].span)?.is_some()),
            _ => Ok(false),
        }
    }

    /// Binds the parts that say how long they are. The other side of `<->` may know about the others.
    fn bind_what_is_known(&mut self, env: &Env, parts: &[&'a Pattern<'a>], element: Term) -> Checked<Env> {
        parts.iter().try_fold(env.clone(), |env, &part| match (self.length_of(&env, part)?, part.kind) {
            (Some(length), _) => {
                let ty = vector(self.terms_mut(), length, element);
                self.bind(&env, part, ty)
            }
            (None, PatternKind::Concatenation(inner)) => deep(|| self.bind_what_is_known(&env, inner, element)),
            (None, _) => Ok(env),
        })
    }

    /// `Γ ⊨ N == M`, for the length of `pattern` and that of `ty`.
    fn has_length(&mut self, env: &Env, pattern: &Pattern<'_>, ty: Term, lengths: [Term; 2]) -> Checked<()> {
        let goal = self.build(Op::Equal, &lengths);
        self.prove(env, goal, pattern.span).map_err(|error| led_by(error, &self.cannot_match(pattern, ty).message))
    }

    /// The length of each part, and the proof that they fit. One part may leave its length open, and gets what is left.
    fn split(
        &mut self,
        env: &Env,
        pattern: &Pattern<'_>,
        parts: &[&'a Pattern<'a>],
        [ty, length]: [Term; 2],
    ) -> Checked<Vec<Term>> {
        let lengths = parts.iter().map(|part| self.length_of(env, part)).collect::<Checked<Vec<_>>>()?;
        let known: Vec<Term> = lengths.iter().flatten().copied().collect();
        let mut open = parts.iter().zip(&lengths).filter(|(_, length)| length.is_none()).map(|(part, _)| part.span);
        let (first, second) = (open.next(), open.next());
        let Some(first) = first else {
            let sum = self.written_sum(&known);
            return self.has_length(env, pattern, ty, [sum, length]).map(|()| known);
        };
        if let Some(second) = second {
            let error = Diagnostic::type_error(second, "only one part of a pattern with `@` may leave its length open");
            return Err(error.related(first, "this one does too").note("give it a type, as in `x : bits(4)`"));
        }
        let (whole, sum, total) =
            (self.fixed(env, length, pattern.span)?, self.written_sum(&known), self.total(&known));
        let (fits, rest) = (self.build(Op::AtMost, &[sum, length]), self.build(Op::Subtract, &[whole, total]));
        self.prove(env, fits, first).map_err(|error| led_by(error, "the other parts leave no room for this one"))?;
        Ok(lengths.into_iter().map(|length| length.unwrap_or(rest)).collect())
    }

    /// `12 + 5 + 3`, so that a reader sees which part is how long.
    fn written_sum(&mut self, lengths: &[Term]) -> Term {
        match lengths {
            [first, others @ ..] if lengths.len() <= LONGEST_SUM => {
                others.iter().fold(*first, |sum, &length| self.make(Op::Add.form(), &[sum, length]))
            }
            _ => self.total(lengths),
        }
    }

    /// The number of elements that `pattern` matches, if it says.
    pub(super) fn length_of(&mut self, env: &Env, pattern: &'a Pattern<'a>) -> Checked<Option<Term>> {
        self.terms().charge(4);
        Ok(Some(match pattern.kind {
            PatternKind::Literal(Literal::Bits(length)) => self.number(length),
            PatternKind::Vector(parts) => self.number(parts.len()),
            PatternKind::Subrange(_, first, last) => self.number(u64::from(first.abs_diff(last)) + 1),
            PatternKind::As(inner, _) | PatternKind::AsType(inner, _) | PatternKind::Not(inner) => {
                return deep(|| self.length_of(env, inner));
            }
            PatternKind::Concatenation(parts) => {
                if let Some(&known) = self.memo.lengths.get(&address(pattern)) {
                    return Ok(known);
                }
                let lengths: Checked<Option<Vec<_>>> =
                    deep(|| parts.iter().map(|part| self.length_of(env, part)).collect());
                let total = lengths?.map(|lengths| self.total(&lengths));
                self.memo.lengths.insert(address(pattern), total);
                return Ok(total);
            }
            PatternKind::Typed(_, written) => {
                // P-Typed will record that the type is well-formed.
                let ty = self.tentatively(|this| this.resolve_type(env, written), |_, _| false)?;
                self.length_of_type(env, pattern, ty)?
            }
            PatternKind::Constructor(name, inner) => return deep(|| self.length_through(env, name, inner)),
            PatternKind::Name => {
                let Some(&ty) = self.side.as_ref().and_then(|side| side.hints.get(&pattern.term)) else {
                    return Ok(None);
                };
                self.length_of_type(env, pattern, ty)?
            }
            _ => return Ok(None),
        }))
    }

    fn length_of_type(&mut self, env: &Env, pattern: &Pattern<'_>, ty: Term) -> Checked<Term> {
        let [length, _] = vector_parts(self.terms_mut(), ty)
            .ok_or_else(|| self.is_not(pattern.term, pattern.span, ty, "a vector"))?;
        self.fixed(env, length, pattern.span)
    }

    /// Sail must know when it compiles a pattern where each part starts.
    pub(super) fn fixed(&mut self, env: &Env, length: Term, span: Span) -> Checked<Term> {
        self.only_value(env, length, span)?.ok_or_else(|| {
            let message = format!(
                "the lengths in a pattern with `@` must be constants, but `{}` can have several values",
                self.show(length)
            );
            Diagnostic::type_error(span, message)
        })
    }

    fn total(&mut self, lengths: &[Term]) -> Term {
        let zero = self.number(0);
        lengths.iter().fold(zero, |sum, &length| self.build(Op::Add, &[sum, length]))
    }
}
