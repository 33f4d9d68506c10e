//! Type errors that several rules raise, in words.

use super::Checker;
use super::context::Env;
use crate::derivation::Term;
use crate::lang::sail::library;
use crate::lang::sail::syntax::Name;
use crate::lang::sail::types::arguments;
use crate::lang::shared::{closest, distinct};
use crate::source::{Cause, Checked, Diagnostic, Link, Span, Verdict};

const INCLUDED_TWICE: &str = "this file is included twice; `$ifndef NAME`, `$define NAME` and `$endif` would guard it";

/// The error of an expression whose type cannot be inferred, though it might be checked against one.
pub fn needs_type(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::type_error(span, message)
        .caused_by(Cause::NeedsType)
        .label("its type cannot be inferred")
        .note("say which type you mean, as in `let x : T = …`")
}

pub fn is_needs_type(error: &Diagnostic) -> bool {
    error.cause == Cause::NeedsType
}

/// Whether the program is ill-typed, as opposed to past a limit.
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
    /// If `error` says that something does not fit `ty` or a part of it, adds that `place` asks for `ty`.
    pub(super) fn because(&self, mut error: Box<Diagnostic>, ty: Term, place: Span, reason: &str) -> Box<Diagnostic> {
        let mismatch = self.memo.mismatches.get(&(error.span.start, error.span.end));
        let is_about = |wanted: Term| wanted == ty || arguments(self.terms(), ty).contains(&wanted);
        if let Some(&[found, _]) = mismatch.filter(|&&[_, wanted]| is_about(wanted))
            && is_type_error(&error)
            && error.chain.is_empty()
        {
            let link = |span, sentence| Link { span: Some(span), rule: None, sentence };
            error.chain = vec![
                link(place, format!("`{}` is expected because of {reason}.", self.show(ty))),
                link(error.span, format!("This has type `{}`.", self.show(found))),
            ];
        }
        error
    }

    /// Adds the one of `known` that `name` may be a slip for.
    pub(super) fn suggesting<'k>(
        &self,
        error: Box<Diagnostic>,
        name: Term,
        known: impl Iterator<Item = &'k str>,
    ) -> Box<Diagnostic> {
        match closest(self.text(name), known.inspect(|_| self.terms().charge(8))) {
            Some(other) => error.note(format!("did you mean `{other}`?")),
            None => error,
        }
    }

    /// The error for a name that is no variable, register or member.
    pub(super) fn unbound(&self, env: &Env, name: Term, span: Span) -> Box<Diagnostic> {
        let globals = self.declared.values.keys().filter(|&&global| self.lookup(env, global).is_some());
        let known = env.variables.keys().chain(globals).map(|&known| self.text(known));
        self.suggesting(self.not_in_scope("variable", name, span), name, known)
    }

    /// As [`Checker::not_in_scope`], for what a file of the library may declare.
    pub(super) fn undefined(&self, what: &str, name: Term, span: Span) -> Box<Diagnostic> {
        let error = self.not_in_scope(what, name, span);
        match library::declaring(self.text(name)).filter(|file| !self.declared.included.contains(file)) {
            Some(file) => error.note(format!("`$include <{file}>` declares it")),
            None => error,
        }
    }

    /// `what` is a noun such as "function".
    fn not_in_scope(&self, what: &str, name: Term, span: Span) -> Box<Diagnostic> {
        let name = self.text(name);
        let message = match name.strip_prefix("operator ") {
            Some(symbol) => format!("the operator `{symbol}` is not defined"),
            None => format!("the {what} `{name}` is not defined"),
        };
        Diagnostic::type_error(span, message).caused_by(Cause::UnknownName).label("not in scope here")
    }

    pub(super) fn declared_before(&self, what: &str, name: Name, before: Option<Span>) -> Box<Diagnostic> {
        let error =
            Diagnostic::type_error(name.span, format!("`{}` is already declared as {what}", self.text(name.term)));
        match before {
            Some(before) if before == name.span => error.note(INCLUDED_TWICE),
            Some(before) => error.label("again here").related(before, "first here"),
            None => error.note("the language or its library declares it"),
        }
    }

    /// As [`Checker::declared_before`], for the clashes that Sail reports at the earlier of the two places.
    pub(super) fn declared_again(&self, what: &str, name: Name, before: Option<Span>) -> Box<Diagnostic> {
        let before = before.filter(|&span| span != Span::default());
        let Some(before) = before.filter(|&span| span != name.span) else {
            return self.declared_before(what, name, before);
        };
        let message = format!("`{}` is declared here as {what}, and later declared again", self.text(name.term));
        Diagnostic::type_error(before, message).label("first here").related(name.span, "again here")
    }

    /// `what` is a noun such as "field".
    pub(super) fn distinct(&self, what: &str, names: impl IntoIterator<Item = Name>) -> Checked<()> {
        distinct(self.terms(), names, |name| format!("the {what} {name} appears twice"))
    }

    /// `subject` has the type `found`, but should be `wanted`, which is a phrase such as "a vector".
    pub(super) fn is_not(&self, subject: Term, span: Span, found: Term, wanted: &str) -> Box<Diagnostic> {
        let (subject, found) = (self.show(subject), self.show(found));
        Diagnostic::type_error(span, format!("expected {wanted}, but `{subject}` has type `{found}`"))
            .label(format!("not {wanted}"))
    }
}
