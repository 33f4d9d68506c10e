//! InferFun and CheckFun: a call of one function, premise by premise.

use super::context::Env;
use super::errors::{led_by, needs_type};
use super::existential::Opened;
use super::signature::Signature;
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::count;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Expr, ExprKind, Literal, Phrase};
use crate::lang::sail::types::{Mapping, clash, free_variables, substitute, with_plain_length};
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

    /// InferFun and CheckFun.
    pub(super) fn apply(&mut self, env: &Env, site: Site<'_, 'a>, signature: &Signature) -> Checked<Term> {
        self.recorder.rule(if site.expected.is_some() { "CheckFun" } else { "InferFun" });
        self.record_signature(site.function, signature);
        let (arguments, parameters) = self.paired_with_parameters(site, signature)?;
        let (site, mut progress) = (Site { arguments: &arguments, ..site }, self.no_progress(env, site));
        let Some(expected) = site.expected else { return self.infer_fun(env, site, signature, &parameters, progress) };
        self.unify_result(&mut progress, signature, expected);
        let result = self.infer_fun(env, site, signature, &parameters, progress)?;
        self.coerce(env, site.e.term, site.e.span, result, expected).map(|()| expected)
    }

    /// The premises that InferFun and CheckFun share.
    fn infer_fun(
        &mut self,
        env: &Env,
        site: Site<'_, 'a>,
        signature: &Signature,
        parameters: &[Term],
        mut progress: Progress<'a>,
    ) -> Checked<Term> {
        for (index, (&argument, &parameter)) in site.arguments.iter().zip(parameters).enumerate() {
            let guard = self.short_circuit(site, index, &progress);
            self.argument(env, &mut progress, argument, parameter, guard)?;
        }
        self.resolve_the_rest(&mut progress, site, signature)?;
        self.prove_constraint(&progress, site, signature)?;
        self.supply(&progress, site, signature, signature.parameters.len().saturating_sub(parameters.len()))?;
        for goal in std::mem::take(&mut progress.unsolved) {
            self.resume(env, &progress, goal)?;
        }
        let result = substitute(self.terms_mut(), signature.result, &progress.resolved);
        let result = with_plain_length(self.terms_mut(), result);
        self.bounded(result, site.e.span).map(|result| self.record_closing(&progress.opened, result))
    }

    /// The arguments, and the parameter of each.
    fn paired_with_parameters(
        &mut self,
        site: Site<'_, 'a>,
        signature: &Signature,
    ) -> Checked<(Vec<&'a Expr<'a>>, Vec<Term>)> {
        if !signature.is_unary || site.arguments.len() == 1 {
            let given = signature.given(site.arguments).ok_or_else(|| self.wrong_count(site, signature))?;
            return Ok((site.arguments.to_vec(), given.to_vec()));
        }
        let whole = signature.parameters[0];
        if self.terms().is(whole, &PRODUCT) && self.terms().arguments(whole).len() == site.arguments.len() {
            return Ok((site.arguments.to_vec(), self.terms().arguments(whole).to_vec()));
        }
        let term = self.make(&TUPLE, &Vec::from_iter(site.arguments.iter().map(|argument| argument.term)));
        let kind = ExprKind::Tuple(self.arena.alloc_slice_copy(site.arguments));
        Ok((vec![self.arena.alloc(Phrase { kind, term, span: site.e.span })], vec![whole]))
    }

    fn no_progress(&self, env: &Env, site: Site<'_, 'a>) -> Progress<'a> {
        let ((resolved, opened, unsolved), place) =
            (Default::default(), self.declaration_of(site.function, site.e.span));
        Progress { resolved, opened, env: env.clone(), unsolved, callee: (site.function, place) }
    }

    /// `R ≈ X ▷ θ`.
    fn unify_result(&mut self, progress: &mut Progress<'a>, signature: &Signature, expected: Term) {
        // What a register holds is fixed, so the result's type may not widen it.
        let has_register = signature.parameters.iter().any(|&ty| self.terms().is(ty, &REGISTER_OF));
        if has_register || !self.unify_step(progress, signature.result, expected, Effort::Forced) {
            let (compared, nothing) = (self.make(&COMPARED, &[signature.result, expected]), self.make(&NOTHING, &[]));
            self.recorder.condition(&UNIFIED_IN_VAIN, &[compared, nothing]);
        }
    }

    /// Unifies `pattern` with `actual`, and records it if that resolves anything.
    fn unify_step(&mut self, progress: &mut Progress<'a>, pattern: Term, actual: Term, effort: Effort) -> bool {
        let pattern = substitute(self.terms_mut(), pattern, &progress.resolved);
        let values = unify(self.terms_mut(), pattern, actual, effort);
        if !values.is_empty() {
            let (compared, shown) = (self.make(&COMPARED, &[pattern, actual]), self.shown_mapping(&values));
            self.recorder.condition(&UNIFIED, &[compared, shown]);
            progress.resolved.extend(&values);
        }
        !values.is_empty()
    }

    fn equation_step(&mut self, progress: &mut Progress<'a>, constraint: Term, effort: Effort) -> bool {
        let constraint = substitute(self.terms_mut(), constraint, &progress.resolved);
        let Some((equation, values)) = solve_equation(self.terms_mut(), constraint, effort) else { return false };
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

    fn prove_constraint(&mut self, progress: &Progress<'a>, site: Site<'_, 'a>, signature: &Signature) -> Checked<()> {
        let constraint = substitute(self.terms_mut(), signature.precondition, &progress.resolved);
        let lead = |this: &Self| {
            format!("`{}` breaks the constraint of `{}`", this.show(site.e.term), this.text(site.function))
        };
        self.prove(&progress.env, constraint, site.e.span).map_err(|error| led_by(error, &lead(self)))
    }

    /// Makes sure that the program can supply the `omitted` implicit arguments, and a constant where one is needed.
    fn supply(
        &mut self,
        progress: &Progress<'a>,
        site: Site<'_, 'a>,
        signature: &Signature,
        omitted: usize,
    ) -> Checked<()> {
        let (env, span) = (&progress.env, site.e.span);
        for &implicit in &signature.parameters[..omitted] {
            let ty = substitute(self.terms_mut(), implicit, &progress.resolved);
            self.at_run_time(env, self.terms().arguments(ty)[0], span)?;
        }
        for quantifier in signature.generic.quantifiers.iter().filter(|quantifier| quantifier.is_constant) {
            let Some(&value) = progress.resolved.get(&quantifier.unknown) else { continue };
            let is_constant = free_variables(self.terms(), value)
                .iter()
                .all(|variable| self.constants.contains(variable) || self.declared.abstract_types.contains(variable));
            if !is_constant && self.only_value(env, value, span)?.is_none() {
                let [function, name, value] = [site.function, quantifier.name, value].map(|term| self.show(term));
                return Err(Diagnostic::type_error(
                    span,
                    format!("`{function}` needs a constant for its `{name}`, but the value here, `{value}`, may vary"),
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
        } else if let Some(expected) = site.expected.filter(|&expected| clash(self.terms(), signature.result, expected))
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
