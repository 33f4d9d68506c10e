//! `unify`, by the cases of `unifyCS`.

use super::Checker;
use crate::derivation::{Case, MAPS_TO, Printer, Role, Term};
use crate::lang::simplescala::notation::*;
use crate::source::{Checked, Diagnostic, Span, Verdict, deep};

impl Checker<'_, '_> {
    /// The premise `unify(ς, left, right)` of a rule. If it fails, `complaint` says what that means
    /// for the expression at `span`, given the two types as far as they are known.
    pub(super) fn unify_or(
        &mut self,
        left: Term,
        right: Term,
        span: Span,
        complaint: impl FnOnce(&str, &str) -> String,
    ) -> Checked<()> {
        let (equation, rule) = (self.terms_mut().make(&EQUATION, &[left, right]), self.recorder.current_rule());
        self.recorder.emit(equation);
        if let Some(trial) = self.trial {
            trial.borrow_mut().solver.take(&mut self.recorder.terms, equation);
            return Ok(());
        }
        self.unify(left, right, span).map_err(|mut error| {
            if error.verdict == Verdict::TypeError {
                let message = complaint(&self.show(left), &self.show(right));
                error.notes.push(std::mem::replace(&mut error.message, message));
                error.rule = rule;
            }
            error
        })
    }

    /// A type as far as it is known, in backticks.
    pub(super) fn show(&self, ty: Term) -> String {
        format!("`{}`", Printer::new(&self.recorder.terms).under(&self.state.store).term(ty).ascii())
    }

    pub(super) fn unify(&mut self, left: Term, right: Term, span: Span) -> Checked<()> {
        self.recorder.enter(&UNIFY, span, &[self.state.term, left, right])?;
        let [found_left, found_right] = [left, right].map(|ty| self.state.store.head(&self.recorder.terms, ty));
        let (case, form) = (Case::of(self.terms(), found_left, found_right), self.terms().form(found_left));
        self.recorder.rule(match case {
            Case::LeftUnknown => "unifyCS-Left",
            Case::RightUnknown => "unifyCS-Right",
            Case::Alike(_) if form.is(&FUNCTION) => "unifyCS-Function",
            Case::Alike(_) if form.is(&TUPLE_TYPE) => "unifyCS-Tuple",
            Case::Alike(_) if form.is(&USER_TYPE) => "unifyCS-User",
            Case::Alike(_) => "unifyCS-Same",
            Case::Clash => "unifyCS-Clash",
        });
        for (given, found) in [(left, found_left), (right, found_right)] {
            self.recorder
                .condition(if found == given { &IDLE_LOOKUP } else { &LOOKUP }, &[found, self.state.term, given]);
        }
        match case {
            Case::LeftUnknown => self.unify_placeholder(found_left, found_right, span)?,
            Case::RightUnknown => self.unify_placeholder(found_right, found_left, span)?,
            Case::Alike(parts) => {
                parts.into_iter().try_for_each(|(left, right)| deep(|| self.unify(left, right, span)))?
            }
            Case::Clash => return Err(self.clash(found_left, found_right, span)),
        }
        self.recorder.conclude(&[self.state.term]);
        Ok(())
    }

    fn unify_placeholder(&mut self, placeholder: Term, ty: Term, span: Span) -> Checked<()> {
        let before = self.state.term;
        if placeholder != ty {
            if self.state.occurs.finds(&self.recorder.terms, &self.state.store, placeholder, ty) {
                let (placeholder_text, ty_text) = (self.show(placeholder), self.show(ty));
                let message = format!(
                    "{placeholder_text} would have to equal {ty_text}, and no type contains itself (the occurs check)"
                );
                return self.recorder.refute(
                    &UNIFY_PLACEHOLDER,
                    &[before, placeholder, ty],
                    Diagnostic::type_error(span, message),
                );
            }
            let binding = self.terms_mut().make(&MAPS_TO, &[placeholder, ty]);
            self.state.store.bind(placeholder, ty);
            self.recorder.bind(binding);
            self.advance(&[binding]);
        }
        self.recorder.condition(&UNIFY_PLACEHOLDER, &[self.state.term, before, placeholder, ty]);
        Ok(())
    }

    fn clash(&self, left: Term, right: Term, span: Span) -> Box<Diagnostic> {
        let error =
            Diagnostic::type_error(span, format!("{} and {} cannot be made equal", self.show(left), self.show(right)));
        match [left, right].into_iter().find(|&ty| self.terms().role(ty) == Role::Quantified) {
            Some(variable) => error.note(format!(
                "{} is a type variable: the caller chooses it, so it equals only itself",
                self.show(variable)
            )),
            None => error,
        }
    }
}
