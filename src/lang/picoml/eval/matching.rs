//! `⟨v, arms, ρ⟩ ⇓ v′`: choosing the first arm whose pattern matches.

use super::Evaluator;
use crate::derivation::{Context, MAPS_TO, Term, Terms};
use crate::lang::picoml::notation::{APPLY, CELL, DIFFERS, ENVIRONMENT, MATCHES, SELECTION, bindings};
use crate::lang::picoml::syntax::{Arm, Arms, Pattern, PatternKind};
use crate::source::{Checked, Diagnostic, Span, deep};

impl<'a> Evaluator<'_, 'a> {
    /// E-Arm, E-LastArm and E-SkipArm. `whole` is the span of the `match`.
    pub(super) fn select(
        &mut self,
        environment: &Context,
        value: Term,
        arms: &'a Arms<'a>,
        whole: Span,
    ) -> Checked<Term> {
        self.recorder.enter(&SELECTION, arms.span, &[value, arms.term, environment.term()])?;
        let Arm { pattern, body, rest } = &arms.kind;
        let result = match (matches(&self.recorder.terms, pattern, value), rest) {
            (Some(parts), _) => {
                self.recorder.rule(if rest.is_some() { "E-Arm" } else { "E-LastArm" });
                let bound = bindings(&mut self.recorder.terms, &MAPS_TO, &parts);
                self.recorder.condition(&MATCHES, &[pattern.term, value, bound]);
                let inner = environment.extend(&mut self.recorder.terms, &ENVIRONMENT, bound);
                self.evaluate(&inner, body)?
            }
            (None, Some(rest)) => {
                self.recorder.rule("E-SkipArm");
                self.recorder.condition(&DIFFERS, &[pattern.term, value]);
                deep(|| self.select(environment, value, rest, whole))?
            }
            (None, None) => {
                self.recorder.rule("E-LastArm");
                let message = format!("no arm of this `match` fits the value `{}`", self.show(value));
                return self.recorder.refute(&MATCHES, &[pattern.term, value], Diagnostic::run_error(whole, message));
            }
        };
        self.recorder.conclude(&[result]);
        Ok(result)
    }
}

/// Each variable of the pattern with its part of `value`, if the pattern matches.
fn matches(terms: &Terms, pattern: &Pattern<'_>, value: Term) -> Option<Vec<(Term, Term)>> {
    let argument_of =
        |wanted: Term| terms.split(value, &APPLY).and_then(|[found, argument]| (found == wanted).then_some(argument));
    Some(match pattern.kind {
        PatternKind::Variable => vec![(pattern.term, value)],
        PatternKind::Nullary(constructor) => (constructor.term == value).then(Vec::new)?,
        PatternKind::Flat(constructor, x) => vec![(x.term, argument_of(constructor.term)?)],
        PatternKind::Tuple(constructor, variables) => {
            let fields = terms.arguments(argument_of(constructor.term)?);
            variables.iter().map(|x| x.term).zip(fields.iter().copied()).collect()
        }
        PatternKind::Cons(head, tail) => {
            [head.term, tail.term].into_iter().zip(terms.split::<2>(value, &CELL)?).collect()
        }
    })
}
