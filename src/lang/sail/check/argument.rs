//! The arguments of a call: each is checked, or resolves quantifiers, or is postponed.

use super::Checker;
use super::call::{Goal, Progress, Site};
use super::context::Env;
use super::existential::Opened;
use super::expression::is_leaf;
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::Expr;
use crate::lang::sail::types::{clash, free_variables, has_unknowns, substitute};
use crate::lang::sail::unify::{Effort, unify};
use crate::solve::arith::{Op, joined};
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    /// `Γ ⊢ e : B ▷ θ`. `guard` is true whenever the argument is not evaluated.
    pub(super) fn argument(
        &mut self,
        env: &Env,
        progress: &mut Progress<'a>,
        argument: &'a Expr<'a>,
        parameter: Term,
        guard: Option<Term>,
    ) -> Checked<()> {
        let parameter = substitute(self.terms_mut(), parameter, &progress.resolved);
        if !has_unknowns(self.terms(), parameter) {
            return self.check_argument(env, progress, argument, parameter);
        }
        self.recorder.enter(&ARGUMENT, argument.span, &[env.term, argument.term, parameter])?;
        self.recorder.rule("Resolve");
        let outcome = match self.if_inferable(|this| this.infer_argument(env, argument))? {
            Ok(ty) => self.resolve_by(progress, argument, [ty, parameter], guard)?,
            Err(error) => self.postpone("Postpone-Check", progress, Goal { argument, parameter, found: Err(error) }),
        };
        self.recorder.conclude(&[outcome]);
        Ok(())
    }

    /// Argument. The context of the call serves, unless the parameter mentions an existential of an earlier argument.
    fn check_argument(
        &mut self,
        env: &Env,
        progress: &Progress<'a>,
        argument: &'a Expr<'a>,
        parameter: Term,
    ) -> Checked<()> {
        let opened = &progress.opened.variables;
        let is_independent = opened.is_empty() || free_variables(self.terms(), parameter).is_disjoint(opened);
        let env = if is_independent { env } else { &progress.env };
        self.recorder.enter(&ARGUMENT, argument.span, &[env.term, argument.term, parameter])?;
        self.recorder.rule("Argument");
        let is_obvious = is_leaf(argument) && self.has_checking_rule(env, argument, parameter);
        self.derive(if is_obvious { &OBVIOUS } else { &EXPRESSION }, env, argument, Some(parameter))
            .map_err(|error| self.because_of_parameter(error, progress, parameter))?;
        self.conclude_with_nothing();
        Ok(())
    }

    /// Resolve, Resolve-Coerce and Postpone, after their first premise.
    fn resolve_by(
        &mut self,
        progress: &mut Progress<'a>,
        argument: &'a Expr<'a>,
        [ty, parameter]: [Term; 2],
        guard: Option<Term>,
    ) -> Checked<Term> {
        if clash(self.terms(), ty, parameter) {
            return Err(self.is_not(argument.term, argument.span, ty, &format!("`{}`", self.show(parameter))));
        }
        let base = self.open_argument(progress, argument, [ty, parameter], guard)?;
        let values = unify(self.terms_mut(), parameter, base, Effort::Forced);
        let wanted = substitute(self.terms_mut(), parameter, &values);
        if has_unknowns(self.terms(), wanted) {
            return Ok(self.postpone("Postpone", progress, Goal { argument, parameter, found: Ok(base) }));
        }
        if base != wanted {
            self.recorder.rule("Resolve-Coerce");
            self.coerce_argument(progress, argument, base, wanted)?;
        }
        progress.resolved.extend(&values);
        Ok(self.shown_mapping(&values))
    }

    fn postpone(&mut self, rule: &'static str, progress: &mut Progress<'a>, goal: Goal<'a>) -> Term {
        self.recorder.rule(rule);
        progress.unsolved.push(goal);
        self.words("later")
    }

    /// Argument, for one that was postponed.
    pub(super) fn resume(&mut self, env: &Env, progress: &Progress<'a>, goal: Goal<'a>) -> Checked<()> {
        let (argument, parameter) = (goal.argument, substitute(self.terms_mut(), goal.parameter, &progress.resolved));
        let Ok(found) = goal.found else { return self.check_argument(env, progress, argument, parameter) };
        self.recorder.enter(&ARGUMENT, argument.span, &[progress.env.term, argument.term, parameter])?;
        self.recorder.rule("Argument");
        self.coerce_argument(progress, argument, found, parameter)?;
        self.conclude_with_nothing();
        Ok(())
    }

    fn conclude_with_nothing(&mut self) {
        let nothing = self.make(&NOTHING, &[]);
        self.recorder.conclude(&[nothing]);
    }

    /// Coerce.
    fn coerce_argument(
        &mut self,
        progress: &Progress<'a>,
        argument: &Expr<'a>,
        found: Term,
        parameter: Term,
    ) -> Checked<()> {
        self.enter_directed(&EXPRESSION, argument.span, &[progress.env.term, argument.term], Some(parameter))?;
        self.recorder.rule("Coerce");
        self.coerce(&progress.env, argument.term, argument.span, found, parameter)
            .map_err(|error| self.because_of_parameter(error, progress, parameter))?;
        self.recorder.conclude(&[]);
        Ok(())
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

    /// `Γ ◁ E = (Γ′, E′)`. A parameter that may be any type takes an existential as it is.
    fn open_argument(
        &mut self,
        progress: &mut Progress<'a>,
        argument: &Expr<'a>,
        [ty, parameter]: [Term; 2],
        guard: Option<Term>,
    ) -> Checked<Term> {
        let (mut opened, mut base) = (Opened::default(), ty);
        if !self.terms().is(parameter, &UNKNOWN) {
            base = self.base_throughout(ty, self.name_of(argument).as_deref(), &mut opened)?;
        }
        if let Some(guard) = guard {
            let facts = joined(self.terms_mut(), Op::And, opened.facts);
            opened.facts = vec![self.build(Op::Or, &[guard, facts])];
        }
        let form = if base == ty { &OPENED_QUIETLY } else { &OPENED };
        progress.env = self.record_opening(form, &progress.env, [ty, base], &opened, (argument.span, "type"));
        progress.opened.add(opened);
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
            .filter(|&left| Op::of(self.terms(), left).is_some_and(Op::is_formula));
        Some(match left {
            Some(left) if is_and => self.build(Op::Not, &[left]),
            Some(left) => left,
            None => self.build(Op::True, &[]),
        })
    }
}
