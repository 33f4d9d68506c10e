//! Type variables as values. Types are gone when a program runs, so some variable must hold the number.

use super::Checker;
use super::context::Env;
use super::kinds::Kind;
use crate::derivation::Term;
use crate::lang::sail::notation::{BITS, BOOL_OF, INT_OF, VECTOR_OF};
use crate::lang::sail::syntax::Written;
use crate::lang::sail::types::{Variables, equation, free_variables, is_constraint};
use crate::source::{Checked, Diagnostic, Span};

impl Checker<'_, '_> {
    /// SizeOf, Tick and Constraint.
    pub(super) fn size_of(&mut self, env: &Env, rule: &'static str, written: Written, kind: Kind) -> Checked<Term> {
        self.recorder.rule(rule);
        let index = self.well_formed(env, written, kind)?;
        self.at_run_time(env, index, written.span)?;
        Ok(self.make(if kind == Kind::Int { &INT_OF } else { &BOOL_OF }, &[index]))
    }

    /// Makes sure that the program can compute `index`.
    pub(super) fn at_run_time(&mut self, env: &Env, index: Term, span: Span) -> Checked<()> {
        let (terms, mut variables) = (self.terms(), free_variables(self.terms(), index));
        variables.retain(|variable| !self.declared.abstract_types.contains(variable));
        if variables.is_empty() {
            return Ok(());
        }
        terms.charge(4 * env.variables.size() as u64);
        let types = env.variables.values().map(|variable| variable.ty);
        let indexed = types.filter(|&ty| [&INT_OF, &BOOL_OF, &BITS, &VECTOR_OF].iter().any(|form| terms.is(ty, form)));
        let held: Variables = indexed.map(|ty| terms.arguments(ty)[0]).collect();
        for &variable in variables.iter().filter(|_| !held.contains(&index)) {
            if !self.is_held(env, variable, &held, span)? && !self.is_held(env, index, &held, span)? {
                let message = format!(
                    "the value of `{}` is needed when the program runs, but no variable in scope holds it",
                    self.show(variable)
                );
                let note = format!("add a parameter of type `int({0})` or `implicit({0})`", self.show(variable));
                return Err(Diagnostic::type_error(span, message).note(note));
            }
        }
        Ok(())
    }

    /// Whether `index` is a constant, or equal to one of `held`.
    fn is_held(&mut self, env: &Env, index: Term, held: &Variables, span: Span) -> Checked<bool> {
        let is_truth = is_constraint(self.terms(), index);
        if held.contains(&index) || (!is_truth && self.only_value(env, index, span)?.is_some()) {
            return Ok(true);
        }
        for &other in held {
            let goal =
                (is_constraint(self.terms(), other) == is_truth).then(|| equation(self.terms_mut(), index, other));
            if goal.map_or(Ok(false), |goal| self.holds(env, goal, span))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
