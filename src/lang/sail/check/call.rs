//! InferFun and CheckFun: a call of one function, step by step.

use super::context::Env;
use super::errors::{led_by, needs_type};
use super::existential::Opened;
use super::signature::Signature;
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::count;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Expr, ExprKind, Literal};
use crate::lang::sail::types::{Mapping, clash, free_variables, has_unknowns, substitute};
use crate::lang::sail::unify::{Effort, solve_equation, unify};
use crate::source::{Checked, Diagnostic, Span};

/// A call as the program has it.
#[derive(Clone, Copy)]
pub struct Site<'s, 'a> {
    pub e: &'a Expr<'a>,
    pub function: Term,
    pub arguments: &'s [&'a Expr<'a>],
    pub expected: Expected,
}

/// How far the algorithm has got.
pub struct Progress<'a> {
    /// The quantifiers that are resolved.
    pub resolved: Mapping,
    /// The existentials of the arguments, and the context that has them.
    pub opened: Opened,
    pub env: Env,
    pub unsolved: Vec<Goal<'a>>,
    /// The function, and the place to show for its signature.
    pub callee: (Term, Span),
}

/// An argument that has yet to be compared with its parameter.
pub struct Goal<'a> {
    pub argument: &'a Expr<'a>,
    pub parameter: Term,
    /// Its type, or why that cannot be inferred.
    pub found: Checked<Term>,
}

impl Signature {
    /// The parameters that `arguments` are for, one each. The others are implicit. `f()` may be for none.
    pub fn given(&self, arguments: &[&Expr<'_>]) -> Option<&[Term]> {
        let (all, explicit) = (&self.parameters[..], &self.parameters[self.implicits..]);
        match arguments {
            [Expr { kind: ExprKind::Literal(Literal::Unit), .. }] if explicit.is_empty() => Some(explicit),
            _ => [all, explicit].into_iter().find(|parameters| parameters.len() == arguments.len()),
        }
    }
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn record_signature(&mut self, function: Term, signature: &Signature) {
        let named = self.make(&SIGNATURE, &[signature.shown]);
        self.recorder.condition(&DECLARED, &[function, named]);
    }

    /// The steps of InferFun, and around them those of CheckFun if a type is expected.
    pub(super) fn apply(&mut self, env: &Env, site: Site<'_, 'a>, signature: &Signature) -> Checked<Term> {
        let parameters = signature.given(site.arguments).ok_or_else(|| self.wrong_count(site, signature))?;
        let mut progress = Progress {
            resolved: Mapping::default(),
            opened: Opened::default(),
            env: env.clone(),
            unsolved: vec![],
            callee: (site.function, self.declaration_of(site.function, site.e.span)),
        };
        // What a register holds is fixed, so the result's type may not widen it.
        if let Some(expected) = site.expected.filter(|_| !parameters.iter().any(|&ty| self.seen().is(ty, &REGISTER_OF)))
        {
            self.unify_step(&mut progress, signature.result, expected, Effort::Forced);
        }
        for (index, (&argument, &parameter)) in site.arguments.iter().zip(parameters).enumerate() {
            let parameter = substitute(self.terms(), parameter, &progress.resolved);
            if has_unknowns(self.seen(), parameter) {
                let guard = self.short_circuit(site, index, &progress);
                self.resolve_by(env, &mut progress, argument, parameter, guard)?;
            } else {
                self.check_argument(env, &progress, argument, parameter)?;
            }
        }
        self.resolve_the_rest(&mut progress, site, signature)?;
        self.demands(&progress, site, signature, signature.parameters.len() - parameters.len())?;
        for Goal { argument, parameter, found } in std::mem::take(&mut progress.unsolved) {
            let parameter = substitute(self.terms(), parameter, &progress.resolved);
            match found {
                Ok(found) => self.coerce_argument(&progress, argument, found, parameter)?,
                Err(_) => self.check_argument(env, &progress, argument, parameter)?,
            }
        }
        let result = substitute(self.terms(), signature.result, &progress.resolved);
        let result = self.bounded(result, site.e.span).map(|result| self.record_closing(&progress.opened, result))?;
        site.expected.map_or(Ok(result), |expected| {
            self.coerce(env, site.e.term, site.e.span, result, expected).map(|()| expected)
        })
    }

    /// Unifies `pattern` with `actual`, and records it if that resolves anything.
    fn unify_step(&mut self, progress: &mut Progress<'a>, pattern: Term, actual: Term, effort: Effort) -> bool {
        let pattern = substitute(self.terms(), pattern, &progress.resolved);
        let values = unify(self.terms(), pattern, actual, effort);
        if !values.is_empty() {
            let shown = self.shown_mapping(&values);
            self.recorder.condition(&EXPECTED, &[pattern, actual, shown]);
            progress.resolved.extend(&values);
        }
        !values.is_empty()
    }

    fn equation_step(&mut self, progress: &mut Progress<'a>, constraint: Term, effort: Effort) -> bool {
        let constraint = substitute(self.terms(), constraint, &progress.resolved);
        let Some((equation, values)) = solve_equation(self.terms(), constraint, effort) else { return false };
        let shown = self.shown_mapping(&values);
        self.recorder.condition(&SOLVED, &[equation, shown]);
        progress.resolved.extend(values);
        true
    }

    /// Resolves what the arguments left open, from the postponed ones, the result and the constraint's equations.
    fn resolve_the_rest(
        &mut self,
        progress: &mut Progress<'a>,
        site: Site<'_, 'a>,
        signature: &Signature,
    ) -> Checked<()> {
        let postponed = progress.unsolved.iter().filter_map(|goal| Some((goal.parameter, *goal.found.as_ref().ok()?)));
        let pairs: Vec<_> = postponed.chain(site.expected.map(|expected| (signature.result, expected))).collect();
        while let Some(unknown) = signature.generic.unknowns().find(|unknown| !progress.resolved.contains_key(unknown))
        {
            let advanced = [Effort::Forced, Effort::Guess].into_iter().any(|effort| {
                pairs.iter().any(|&(pattern, actual)| self.unify_step(progress, pattern, actual, effort))
                    || self.equation_step(progress, signature.generic.constraint, effort)
            });
            if !advanced {
                return Err(self.unresolved(progress, site, signature, unknown));
            }
        }
        Ok(())
    }

    /// Proves the function's constraint, and makes sure that the program can supply the implicit arguments.
    fn demands(
        &mut self,
        progress: &Progress<'a>,
        site: Site<'_, 'a>,
        signature: &Signature,
        omitted: usize,
    ) -> Checked<()> {
        let (env, span) = (&progress.env, site.e.span);
        let constraint = substitute(self.terms(), signature.demanded, &progress.resolved);
        let lead = |this: &Self| {
            format!("`{}` breaks the constraint of `{}`", this.show(site.e.term), this.text(site.function))
        };
        self.prove(env, constraint, span).map_err(|error| led_by(error, &lead(self)))?;
        for &implicit in &signature.parameters[..omitted] {
            let ty = substitute(self.terms(), implicit, &progress.resolved);
            self.at_run_time(env, self.seen().arguments(ty)[0], span)?;
        }
        for quantifier in signature.generic.quantifiers.iter().filter(|quantifier| quantifier.is_constant) {
            let Some(&value) = progress.resolved.get(&quantifier.unknown) else { continue };
            let is_constant =
                free_variables(self.seen(), value).iter().all(|variable| self.constants.contains(variable));
            if !is_constant && self.only_value(env, value, span)?.is_none() {
                let [function, name, value] = [site.function, quantifier.name, value].map(|term| self.show(term));
                return Err(Diagnostic::type_error(
                    span,
                    format!("`{function}` needs a constant for `{name}`, but gets `{value}`"),
                ));
            }
        }
        Ok(())
    }

    fn unresolved(
        &mut self,
        progress: &Progress<'a>,
        site: Site<'_, 'a>,
        signature: &Signature,
        unknown: Term,
    ) -> Box<Diagnostic> {
        if let Some(error) = progress.unsolved.iter().find_map(|goal| goal.found.as_ref().err()) {
            return error.clone();
        } else if let Some(expected) = site.expected.filter(|&expected| clash(self.seen(), signature.result, expected))
        {
            return self.is_not(site.e.term, site.e.span, signature.result, &format!("`{}`", self.show(expected)));
        }
        let (name, function) = (&self.text(unknown)[1..], self.text(site.function));
        let message = format!("nothing here says what `'{name}` is in `{function} : {}`", self.show(signature.shown));
        if site.expected.is_none() {
            needs_type(site.e.span, message)
        } else {
            Diagnostic::type_error(site.e.span, message)
        }
    }

    fn wrong_count(&self, site: Site<'_, 'a>, signature: &Signature) -> Box<Diagnostic> {
        let takes = count(signature.parameters.len() - signature.implicits, "argument");
        let message = format!("`{}` takes {takes}, but is given {}", self.text(site.function), site.arguments.len());
        Diagnostic::type_error(site.e.span, message).note(format!("its type is `{}`", self.show(signature.shown)))
    }
}
