//! Type errors that several rules raise, in words.

use super::Checker;
use crate::derivation::Term;
use crate::lang::repeated;
use crate::lang::sail::library;
use crate::lang::sail::syntax::Name;
use crate::source::{Checked, Diagnostic, Span, Verdict};

const NEEDS_TYPE: &str = "its type cannot be inferred";

/// The error of an expression whose type cannot be inferred, though it might be checked against one.
pub fn needs_type(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::type_error(span, message).label(NEEDS_TYPE).note("say which type you mean, as in `let x : T = …`")
}

pub fn is_needs_type(error: &Diagnostic) -> bool {
    error.label == NEEDS_TYPE
}

/// Whether the program is at fault, as opposed to being past a limit.
pub fn is_type_error(error: &Diagnostic) -> bool {
    error.verdict == Verdict::TypeError
}

/// Puts `lead` in front of the reason that `error` gives.
pub fn led_by(mut error: Box<Diagnostic>, lead: &str) -> Box<Diagnostic> {
    if is_type_error(&error) {
        error.message = format!("{lead}: {}", error.message);
    }
    error
}

impl Checker<'_, '_> {
    /// `what` is a noun such as "function".
    pub(super) fn undefined(&self, what: &str, name: Term, span: Span) -> Box<Diagnostic> {
        let name = self.text(name);
        let message = match name.strip_prefix("operator ") {
            Some(symbol) => format!("the operator `{symbol}` is not defined"),
            None => format!("the {what} `{name}` is not defined"),
        };
        let error = Diagnostic::type_error(span, message).label("not in scope here");
        match library::declaring(name).filter(|file| what != "variable" && !self.declared.included.contains(file)) {
            Some(file) => error.note(format!("`$include <{file}>` declares it")),
            None => error,
        }
    }

    pub(super) fn declared_before(&self, what: &str, name: Name, before: Option<Span>) -> Box<Diagnostic> {
        let error =
            Diagnostic::type_error(name.span, format!("`{}` is already declared as {what}", self.text(name.term)));
        match before {
            Some(before) => error.label("again here").related(before, "first here"),
            None => error.note("the language or its library declares it"),
        }
    }

    /// As [`Checker::declared_before`], for the clashes that Sail reports at the earlier of the two places.
    pub(super) fn declared_again(&self, what: &str, name: Name, before: Option<Span>) -> Box<Diagnostic> {
        let Some(before) = before.filter(|&span| span != Span::default()) else {
            return self.declared_before(what, name, None);
        };
        let message = format!("`{}` is declared here as {what}, and later declared again", self.text(name.term));
        Diagnostic::type_error(before, message).label("first here").related(name.span, "again here")
    }

    /// `what` is a noun such as "field".
    pub(super) fn distinct(&self, what: &str, names: impl IntoIterator<Item = Name>) -> Checked<()> {
        let Some((again, first)) = repeated(names, |name| name.term) else { return Ok(()) };
        let message = format!("the {what} `{}` appears twice", self.text(again.term));
        Err(Diagnostic::type_error(again.span, message).label("again here").related(first.span, "first here"))
    }

    /// `subject` has the type `found`, but should be `wanted`, which is a phrase such as "a vector".
    pub(super) fn is_not(&self, subject: Term, span: Span, found: Term, wanted: &str) -> Box<Diagnostic> {
        let (subject, found) = (self.show(subject), self.show(found));
        Diagnostic::type_error(span, format!("expected {wanted}, but `{subject}` has type `{found}`"))
            .label(format!("not {wanted}"))
    }
}
