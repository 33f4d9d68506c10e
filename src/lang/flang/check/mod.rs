//! The checker: one file for each group of judgments of `rules/flang.md`, one function for each rule.
//!
//! It goes on after an error. A type that an error leaves open is the error type `?`, which equals every type,
//! so that one mistake is reported once.

mod basis;
mod binding;
mod coverage;
mod definition;
mod expression;
mod pattern;
mod written;

use rustc_hash::FxHashMap;

use super::notation::*;
use super::syntax::Name;
use super::types::{equal, named};
use crate::derivation::{Context, Form, MAPS_TO, MISSING, Printer, Recorder, Role, Term, Terms};
use crate::lang::shared::{Labels, distinct, join, undefined};
use crate::source::{Checked, Diagnostic, Link, Span, deep};

/// After this many errors the checker stops.
const MOST_ERRORS: usize = 100;

/// The type of each written type, bound name and matched pattern, by where it stands.
pub type Meanings = FxHashMap<(u32, u32, Meaning), Term>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    Written,
    Bound,
    Matched,
}

/// A `data` type.
struct Data {
    constructors: Vec<Term>,
    /// There is none for a type of the basis.
    declared: Option<Span>,
}

pub struct Checker<'r> {
    recorder: &'r mut Recorder,
    labels: Labels,
    /// By label.
    data: FxHashMap<Term, Data>,
    meanings: Meanings,
    /// The type variables that got a number because their name was taken, each as it was written.
    renamed: FxHashMap<Term, Name>,
    /// The basis, which gives the types in assumptions their meaning.
    basis: Context,
    /// `?`.
    error_type: Term,
}

impl Checker<'_> {
    pub fn terms(&self) -> &Terms {
        &self.recorder.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.recorder.terms
    }

    pub fn finish(self) -> Meanings {
        self.meanings
    }

    /// Records a judgment around the `rule` that derives it.
    fn derive<const N: usize>(
        &mut self,
        judgment: &'static Form,
        span: Span,
        inputs: &[Term],
        rule: impl FnOnce(&mut Self) -> Checked<[Term; N]>,
    ) -> Checked<[Term; N]> {
        self.recorder.enter(judgment, span, inputs)?;
        let outputs = deep(|| rule(self))?;
        self.recorder.conclude(&outputs);
        Ok(outputs)
    }

    /// A type of the basis, whatever its name means by now.
    fn built_in(&mut self, name: &str, arguments: &[Term]) -> Term {
        let label = self.terms_mut().text(&TYPE_NAME, name);
        named(self.terms_mut(), label, arguments)
    }

    fn bindings(&mut self, pairs: &[(Term, Term)]) -> Term {
        bindings(self.terms_mut(), &MAPS_TO, pairs)
    }

    /// `E ± {name ↦ meaning, …}`.
    pub fn extend(&mut self, environment: &Context, pairs: &[(Term, Term)]) -> Context {
        let bindings = self.bindings(pairs);
        environment.extend(self.terms_mut(), &EXTENDED, bindings)
    }

    /// The side condition `E′ = E₁ ⊎ … ⊎ Eₙ`.
    fn join(&mut self, parts: &[Term]) -> Term {
        join(self.recorder, &JOINED, &DISJOINT, parts)
    }

    fn remember(&mut self, span: Span, what: Meaning, ty: Term) {
        self.meanings.insert((span.start, span.end, what), ty);
    }

    fn is_error_type(&self, ty: Term) -> bool {
        self.terms().is(ty, &MISSING)
    }

    fn text(&self, name: Term) -> &str {
        self.terms().text_of(name)
    }

    /// In backticks.
    fn show(&self, ty: Term) -> String {
        format!("`{}`", Printer::new(&self.recorder.terms).term(ty).ascii())
    }

    /// The open node fails. Gives the error type, to go on with.
    fn error(&mut self, error: Box<Diagnostic>) -> Checked<Term> {
        if self.recorder.errors() + 1 >= MOST_ERRORS {
            return Err(error.note(format!("that makes {MOST_ERRORS} errors, so the rest was not checked")));
        }
        self.recorder.report(*error);
        Ok(self.error_type)
    }

    /// As [`Checker::error`], for a side condition.
    fn refute(&mut self, condition: &'static Form, inputs: &[Term], error: Box<Diagnostic>) -> Checked<Term> {
        self.derive(condition, error.span, inputs, |this| this.error(error).map(|ty| [ty])).map(|[ty]| ty)
    }

    /// A syntactic restriction: the names must differ. `_` may be repeated.
    fn distinct(
        &mut self,
        names: impl IntoIterator<Item = Name>,
        complaint: impl FnOnce(&str) -> String,
    ) -> Checked<()> {
        let named = names.into_iter().filter(|name| self.text(name.term) != "_");
        distinct(self.terms(), named, complaint).or_else(|error| self.error(error).map(drop))
    }

    /// The side condition `E(name) = meaning`.
    fn look_up(&mut self, environment: &Context, name: Term, span: Span, what: &str) -> Checked<Term> {
        let Some(meaning) = environment.get(name) else {
            let error = undefined(self.terms(), what, name, span, environment.names());
            return self.refute(&VALUE_OF, &[environment.term(), name], error);
        };
        self.recorder.condition(&VALUE_OF, &[meaning, environment.term(), name]);
        Ok(meaning)
    }

    /// The side condition `found ≡ wanted`. `complaint` is given the two types, and the wanted
    /// one is expected `because` of what stands at `place`.
    fn expect(
        &mut self,
        found: Term,
        wanted: Term,
        span: Span,
        (place, because): (Span, &str),
        complaint: impl FnOnce(&str, &str) -> String,
    ) -> Checked<bool> {
        if equal(self.terms(), found, wanted) {
            self.recorder.condition_at(span, &EQUAL, &[found, wanted]);
            return Ok(true);
        }
        let (found_text, wanted_text) = (self.show(found), self.show(wanted));
        let mut error = Diagnostic::type_error(span, complaint(&found_text, &wanted_text))
            .label(format!("this has type {found_text}"));
        let link = |span, sentence| Link { span: Some(span), rule: self.recorder.current_rule(), sentence };
        error.chain = vec![
            link(place, format!("{wanted_text} is expected because of {because}.")),
            link(span, format!("This has type {found_text}.")),
        ];
        if self.terms().is(found, &FORALL) && !self.terms().is(wanted, &FORALL) {
            error = error.note("it is polymorphic, and needs its type arguments, as in `Nil [Integer]`");
        }
        let error = self.tell_apart(error, [found, wanted]);
        self.refute(&EQUAL, &[found, wanted], error).map(|_| false)
    }

    /// If different types in `types` were declared under one name, points at their declarations.
    fn tell_apart(&self, mut error: Box<Diagnostic>, types: [Term; 2]) -> Box<Diagnostic> {
        let labels: indexmap::IndexSet<Term> =
            types.iter().flat_map(|&ty| self.terms().find(ty, Role::Label)).take(50).collect();
        let base = |label: Term| self.text(label).split('/').next();
        for &label in
            labels.iter().filter(|&&label| labels.iter().any(|&other| other != label && base(other) == base(label)))
        {
            error = match self.data.get(&label).and_then(|data| data.declared) {
                Some(declared) => {
                    error.related(declared, format!("`{}` is the type that is declared here", self.text(label)))
                }
                None => error.note(format!("`{}` is the built-in type", self.text(label))),
            };
        }
        let variables: indexmap::IndexSet<Term> =
            types.iter().flat_map(|&ty| self.terms().find(ty, Role::Quantified)).take(50).collect();
        for (variable, name) in
            variables.into_iter().filter_map(|variable| Some((variable, self.renamed.get(&variable)?)))
        {
            let (shown, written) = (self.text(variable), self.text(name.term));
            error = error
                .related(name.span, format!("this is `{shown}`"))
                .note(format!("two type variables are called `{written}`, so the inner one is shown as `{shown}`"));
        }
        error
    }
}
