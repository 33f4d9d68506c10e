//! Which function a call means. The candidates of an overloaded name are tried in their order.

use std::rc::Rc;

use super::call::Site;
use super::context::Env;
use super::declaration::Value;
use super::errors::{is_needs_type, is_type_error};
use super::glance::Candidate;
use super::memo::address;
use super::signature::Signature;
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Call, Expr, ExprKind};
use crate::source::{Cause, Checked, Diagnostic, Span};

/// An error lists this many candidates at most.
const LISTED: usize = 20;

impl<'a> Checker<'_, 'a> {
    pub(super) fn call(&mut self, env: &Env, e: &'a Expr<'a>, call: Call<'a>, expected: Expected) -> Checked<Term> {
        if self.is_on_bitfield(env, call) {
            return self.bitfield_call(env, call);
        }
        let site = Site { e, function: call.function.term, arguments: call.arguments, expected };
        if let Some(function) = self.arithmetic(env, e).filter(|_| expected.is_none()) {
            let ty = self.call_of(env, Site { function, ..site })?;
            self.recorder.rule("Arithmetic");
            return Ok(ty);
        }
        let mut candidates = self.candidates(env, call);
        // Those after the last that could fit would never be tried.
        candidates.truncate(candidates.iter().rposition(|it| it.1.is_none()).map_or(usize::MAX, |last| last + 1));
        let outcome = match candidates[..] {
            [] => self.call_of(env, site),
            [(function, None)] => self.call_of(env, Site { function, ..site }),
            _ => self.overload(env, site, &candidates),
        };
        let may_be_skipped =
            |error: &Diagnostic| is_type_error(error) && self.declared.incomplete.contains(&site.function);
        outcome.map_err(|error| if may_be_skipped(&error) { error.caused_by(Cause::UnknownName) } else { error })
    }

    fn call_of(&mut self, env: &Env, site: Site<'_, 'a>) -> Checked<Term> {
        match self.signature_of(site.function).filter(|_| !env.variables.contains_key(&site.function)) {
            Some(signature) => self.apply(env, site, &signature),
            None => {
                self.recorder.rule(if site.expected.is_some() { "CheckFun" } else { "InferFun" });
                Err(self.not_a_function(env, site))
            }
        }
    }

    /// The signature of a function or a constructor.
    pub(super) fn signature_of(&self, name: Term) -> Option<Rc<Signature>> {
        let (Value::Function(signature) | Value::Constructor(signature)) = self.value(name)? else { return None };
        Some(signature.clone())
    }

    fn not_a_function(&self, env: &Env, site: Site<'_, 'a>) -> Box<Diagnostic> {
        let span = if let ExprKind::Call(call) = site.e.kind { call.function.span } else { site.e.span };
        match env.variables.get(&site.function).map(|_| "a variable").or(self.value(site.function).map(Value::noun)) {
            Some(noun) => Diagnostic::type_error(
                span,
                format!("`{}` is {noun} here, and not a function", self.text(site.function)),
            ),
            None => {
                let known =
                    self.declared.values.keys().chain(self.declared.overloads.keys()).map(|&known| self.text(known));
                let named = known.filter(|known| !known.starts_with("operator "));
                self.suggesting(self.undefined("function", site.function, span), site.function, named)
            }
        }
    }

    fn overload(&mut self, env: &Env, site: Site<'_, 'a>, candidates: &[Candidate]) -> Checked<Term> {
        self.recorder.rule("Overload");
        let question = (address(site.e), env.term, site.expected);
        let at_a_glance = || candidates.iter().map(|it| it.1.map(|unfit| self.reason(unfit, site))).collect();
        let mut reasons: Vec<Option<String>> = self.memo.rejections.get(&question).cloned().unwrap_or_else(at_a_glance);
        for (&(function, _), reason) in candidates.iter().zip(&reasons) {
            if let Some(reason) = reason {
                self.reject(function, reason, site.e.span)?;
            }
        }
        let open = Vec::from_iter((0..candidates.len()).filter(|&index| reasons[index].is_none()));
        let mut errors = Vec::new();
        for &index in &open {
            let (mark, site) = (self.recorder.mark(), Site { function: candidates[index].0, ..site });
            if open.len() == 1 || self.memo.rejections.contains_key(&question) {
                return self.attempt(env, site);
            }
            match self.one_of_several(env, site) {
                Err(error) if is_type_error(&error) && !is_error_of_argument(site, &error) => {
                    self.recorder.abandon(mark, (*error).clone());
                    reasons[index] =
                        Some(if error.label.is_empty() { error.message.clone() } else { error.label.replace('`', "") });
                    errors.push(error);
                }
                outcome => {
                    if outcome.is_ok() && !errors.is_empty() {
                        self.memo.rejections.insert(question, reasons);
                    }
                    return outcome;
                }
            }
        }
        let best = errors.iter().position(|error| is_needs_type(error)).unwrap_or(0);
        let error = errors.into_iter().nth(best).unwrap_or_else(|| self.no_overload(site));
        Err(self.with_reasons(error, candidates, &Vec::from_iter(reasons.into_iter().flatten())))
    }

    /// `f: w`.
    fn reject(&mut self, function: Term, reason: &str, span: Span) -> Checked<()> {
        let (mark, words) = (self.recorder.mark(), self.words(reason));
        self.recorder.enter(&REJECTED, span, &[function, words])?;
        self.recorder.abandon(mark, *Diagnostic::type_error(span, format!("`{}`: {reason}", self.text(function))));
        Ok(())
    }

    /// As [`Checker::attempt`], sharing the derivations of the arguments with the other candidates. Views leave out the
    /// attempts that fail, so the outermost winner is derived once more if it refers to any.
    fn one_of_several(&mut self, env: &Env, site: Site<'_, 'a>) -> Checked<Term> {
        let (reuses, names, mut is_whole) = (self.memo.reuses, self.names.clone_local(), true);
        self.memo.attempts += 1;
        let is_kept = |this: &mut Self, outcome: &Checked<Term>| {
            is_whole = outcome.is_err() || this.memo.attempts > 1 || this.memo.reuses == reuses;
            is_whole
        };
        let outcome = self.tentatively(|this| this.attempt(env, site), is_kept);
        self.memo.attempts -= 1;
        if is_whole {
            return outcome;
        }
        self.memo.derived.clear();
        self.names.restore(names);
        self.attempt(env, site)
    }

    /// Derives the call as one of the candidate that `site` names.
    fn attempt(&mut self, env: &Env, site: Site<'_, 'a>) -> Checked<Term> {
        self.enter_directed(&EXPRESSION, site.e.span, &[env.term, site.e.term], site.expected)?;
        let ty = self.call_of(env, site)?;
        self.recorder.conclude(&[ty]);
        Ok(ty)
    }

    fn no_overload(&self, site: Site<'_, 'a>) -> Box<Diagnostic> {
        let name = self.text(site.function).trim_start_matches("operator ");
        if let Some(Value::Mapping(signature)) = self.value(site.function) {
            let message = format!(
                "`{}` fits neither direction of `{name} : {}`",
                self.show(site.e.term),
                self.show(signature.shown)
            );
            return Diagnostic::type_error(site.e.span, message);
        }
        let message = format!("no overload of `{name}` takes the arguments of `{}`", self.show(site.e.term));
        Diagnostic::type_error(site.e.span, message)
    }

    /// Notes why each candidate failed, unless `error` is that of an inner overload and has its own list.
    fn with_reasons(
        &self,
        mut error: Box<Diagnostic>,
        candidates: &[Candidate],
        reasons: &[String],
    ) -> Box<Diagnostic> {
        if !std::mem::replace(&mut error.lists_candidates, true) {
            let listed = candidates.iter().zip(reasons).take(LISTED);
            error.notes.extend(listed.map(|(it, reason)| format!("tried `{}`: {reason}", self.text(it.0))));
            if reasons.len() > LISTED {
                error.notes.push(format!("tried {} more", reasons.len() - LISTED));
            }
        }
        error
    }
}

/// Whether an argument is wrong in itself, so that no other candidate can help.
fn is_error_of_argument(site: Site<'_, '_>, error: &Diagnostic) -> bool {
    !is_needs_type(error) && site.arguments.iter().any(|argument| error.within == Some(argument.span))
}
