//! The arguments of a call: each is checked, or resolves quantifiers, or is postponed.

use super::Checker;
use super::call::{Goal, Progress, Site};
use super::context::Env;
use super::errors::is_needs_type;
use super::existential::Opened;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::Expr;
use crate::lang::sail::types::{clash, free_variables, has_unknowns, substitute};
use crate::lang::sail::unify::{Effort, unify};
use crate::solve::arith::{Op, joined};
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    /// The context of the call serves, unless the parameter mentions an existential of an earlier argument.
    pub(super) fn check_argument(
        &mut self,
        env: &Env,
        progress: &Progress<'a>,
        argument: &'a Expr<'a>,
        parameter: Term,
    ) -> Checked<()> {
        let opened = &progress.opened.variables;
        let is_independent = opened.is_empty() || free_variables(self.seen(), parameter).is_disjoint(opened);
        self.check(if is_independent { env } else { &progress.env }, argument, parameter)
            .map_err(|error| self.because_of_parameter(error, progress, parameter))
    }

    pub(super) fn coerce_argument(
        &mut self,
        progress: &Progress<'a>,
        argument: &Expr<'a>,
        found: Term,
        parameter: Term,
    ) -> Checked<()> {
        self.coerce(&progress.env, argument.term, argument.span, found, parameter)
            .map_err(|error| self.because_of_parameter(error, progress, parameter))
    }

    fn because_of_parameter(
        &self,
        error: Box<Diagnostic>,
        progress: &Progress<'a>,
        parameter: Term,
    ) -> Box<Diagnostic> {
        let (function, place) = progress.callee;
        self.because(error, parameter, place, &format!("the signature of `{}`", self.text(function)))
    }

    /// Resolve and Postpone. `guard` is true whenever the argument is not evaluated.
    pub(super) fn resolve_by(
        &mut self,
        env: &Env,
        progress: &mut Progress<'a>,
        argument: &'a Expr<'a>,
        parameter: Term,
        guard: Option<Term>,
    ) -> Checked<()> {
        self.recorder.enter(&ARGUMENT, argument.span, &[env.term, argument.term, parameter])?;
        self.recorder.rule("Resolve");
        let mark = self.recorder.mark();
        let found = match self.infer_argument(env, argument) {
            Ok(ty) if clash(self.seen(), ty, parameter) => {
                return Err(self.is_not(argument.term, argument.span, ty, &format!("`{}`", self.show(parameter))));
            }
            Ok(ty) if self.seen().is(parameter, &UNKNOWN) => Ok(ty),
            Ok(ty) => Ok(self.open_argument(progress, argument, ty, guard)?),
            Err(error) if is_needs_type(&error) => {
                self.recorder.abandon(mark, (*error).clone());
                Err(error)
            }
            Err(error) => return Err(error),
        };
        let values = found.as_ref().map(|&ty| unify(self.terms(), parameter, ty, Effort::Forced)).unwrap_or_default();
        let wanted = substitute(self.terms(), parameter, &values);
        let outcome = match found {
            Ok(ty) if !has_unknowns(self.seen(), wanted) => {
                if ty != wanted {
                    self.coerce_argument(progress, argument, ty, wanted)?;
                }
                progress.resolved.extend(&values);
                self.shown_mapping(&values)
            }
            found => {
                self.recorder.rule("Postpone");
                progress.unsolved.push(Goal { argument, parameter, found });
                self.words("later")
            }
        };
        self.recorder.conclude(&[outcome]);
        Ok(())
    }

    fn open_argument(
        &mut self,
        progress: &mut Progress<'a>,
        argument: &Expr<'a>,
        ty: Term,
        guard: Option<Term>,
    ) -> Checked<Term> {
        let mut opened = Opened::default();
        let base = self.base_throughout(ty, self.name_of(argument).as_deref(), &mut opened)?;
        if base != ty {
            if let Some(guard) = guard {
                let facts = joined(self.terms(), Op::And, opened.facts);
                opened.facts = vec![self.build(Op::Or, &[guard, facts])];
            }
            progress.env = self.record_opening(&OPENED, &progress.env, [ty, base], &opened, (argument.span, "type"));
            progress.opened.add(opened);
        }
        Ok(base)
    }

    /// When the right side of `&` or `|` is skipped. Its type may be empty, and must teach nothing then.
    pub(super) fn short_circuit(&mut self, site: Site<'_, 'a>, index: usize, progress: &Progress<'a>) -> Option<Term> {
        let is_and = match self.text(site.function) {
            name @ ("and_bool" | "or_bool") if index == 1 => name == "and_bool",
            _ => return None,
        };
        let left = progress
            .resolved
            .first()
            .map(|(_, &left)| left)
            .filter(|&left| Op::of(self.seen(), left).is_some_and(Op::is_formula));
        Some(match left {
            Some(left) if is_and => self.build(Op::Not, &[left]),
            Some(left) => left,
            None => self.build(Op::True, &[]),
        })
    }
}
