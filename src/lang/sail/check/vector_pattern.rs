//! Patterns that take a vector apart.

use indexmap::IndexMap;

use super::Checker;
use super::context::Env;
use super::errors::led_by;
use super::kinds::Kind;
use super::memory::address;
use super::pattern::within;
use crate::derivation::Term;
use crate::lang::sail::notation::BITS;
use crate::lang::sail::syntax::{Literal, Name, Order, Pattern, PatternKind};
use crate::lang::sail::types::{vector, vector_parts};
use crate::solve::arith::Op;
use crate::source::{Checked, Diagnostic, Span, deep};

/// The lengths of more parts than this are shown added up.
const LONGEST_SUM: usize = 16;

impl<'a> Checker<'_, 'a> {
    pub(super) fn vector_pattern(&mut self, env: &Env, pattern: &'a Pattern<'a>, ty: Term) -> Checked<Env> {
        let [length, element] = vector_parts(self.terms(), ty).ok_or_else(|| self.cannot_match(pattern, ty))?;
        match pattern.kind {
            PatternKind::Vector(parts) => {
                self.recorder.rule("P-Vector");
                let own = self.number(parts.len());
                self.has_length(env, pattern, ty, [own, length])?;
                self.bind_each(env, parts.iter().map(|&part| (part, element)))
            }
            PatternKind::Concatenation(parts) => {
                self.recorder.rule("P-Concat");
                let lengths = self.split(env, pattern, parts, [ty, length])?;
                let types: Vec<Term> = lengths.iter().map(|&length| vector(self.terms(), length, element)).collect();
                self.bind_each(env, parts.iter().copied().zip(types))
            }
            PatternKind::Subrange(name, first, last) if self.seen().is(ty, &BITS) => {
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
    fn length_of(&mut self, env: &Env, pattern: &'a Pattern<'a>) -> Checked<Option<Term>> {
        self.seen().charge(4);
        Ok(Some(match pattern.kind {
            PatternKind::Literal(Literal::Bits(length)) => self.number(length),
            PatternKind::Vector(parts) => self.number(parts.len()),
            PatternKind::Subrange(_, first, last) => self.number(u64::from(first.abs_diff(last)) + 1),
            PatternKind::As(inner, _) | PatternKind::AsType(inner, _) | PatternKind::Not(inner) => {
                return deep(|| self.length_of(env, inner));
            }
            PatternKind::Concatenation(parts) => {
                if let Some(&known) = self.memory.lengths.get(&address(pattern)) {
                    return Ok(known);
                }
                let lengths: Checked<Option<Vec<_>>> =
                    deep(|| parts.iter().map(|part| self.length_of(env, part)).collect());
                let total = lengths?.map(|lengths| self.total(&lengths));
                self.memory.lengths.insert(address(pattern), total);
                return Ok(total);
            }
            PatternKind::Typed(_, written) => {
                // P-Typed will record that the type is well-formed.
                let mark = self.recorder.mark();
                let ty = self.well_formed(env, written, Kind::Type)?;
                self.recorder.retract(mark);
                let [length, _] = vector_parts(self.terms(), ty)
                    .ok_or_else(|| self.is_not(pattern.term, pattern.span, ty, "a vector"))?;
                self.fixed(env, length, pattern.span)?
            }
            _ => return Ok(None),
        }))
    }

    /// Sail must know when it compiles a pattern where each part starts.
    fn fixed(&mut self, env: &Env, length: Term, span: Span) -> Checked<Term> {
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

    /// Finds the width of each variable that `pattern` binds in pieces, and gives those variables.
    pub(super) fn measure_subranges(&mut self, pattern: &'a Pattern<'a>) -> Checked<Vec<Name>> {
        let mut pieces = IndexMap::<Term, Vec<(u32, u32, Name)>>::new();
        for part in within(pattern) {
            let PatternKind::Subrange(name, first, last) = part.kind else { continue };
            let is_increasing = self.declared.order == Some(Order::Increasing);
            let (low, high) = if is_increasing { (first, last) } else { (last, first) };
            if low > high {
                let order = if is_increasing { "`inc`, so the lower" } else { "`dec`, so the higher" };
                return Err(Diagnostic::type_error(
                    part.span,
                    format!("the default order is {order} index comes first"),
                ));
            }
            pieces.entry(name.term).or_default().push((low, high, name));
        }
        for (&variable, pieces) in &mut pieces {
            pieces.sort_by_key(|piece| piece.0);
            let mut next = 0;
            for &(low, high, name) in pieces.iter() {
                if u64::from(low) != next {
                    let (bit, fault) =
                        if u64::from(low) < next { (u64::from(low), "twice") } else { (next, "nowhere") };
                    return Err(Diagnostic::type_error(
                        name.span,
                        format!("bit {bit} of `{}` is bound {fault}", self.text(variable)),
                    ));
                }
                next = u64::from(high) + 1;
            }
            self.subranges.insert(variable, next);
        }
        Ok(pieces.values().map(|pieces| pieces[0].2).collect())
    }
}
