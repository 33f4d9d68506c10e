//! The definition of a function: its signature, and then its clauses.

use std::rc::Rc;

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::errors::led_by;
use super::kinds::Kind;
use super::signature::Signature;
use crate::derivation::{NodeId, Term};
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::*;
use crate::lang::sail::types::{Mapping, substitute};
use crate::source::{Cause, Checked, Diagnostic, deep};

impl<'a> Checker<'_, 'a> {
    /// Function, Function-Typed and Function-Clause.
    pub(super) fn function(&mut self, env: &Env, function: Function<'a>, node: NodeId) -> Checked<()> {
        self.recorder.rule(if function.is_scattered { "Function-Clause" } else { "Function" });
        self.give_body(function.name, function.is_scattered, node)?;
        if function.is_scattered {
            self.name_clause(function.name, function.clauses[0].kind.pattern, node);
        }
        let signature = self.function_signature(env, function)?;
        self.function_body(env, function, &signature)
    }

    pub(super) fn measure(&mut self, env: &Env, name: Name, measure: &Arm<'a>) -> Checked<()> {
        self.recorder.rule("Measure");
        let signature =
            self.settled_signature(name.term).ok_or_else(|| self.undefined("function", name.term, name.span))?;
        let ((inner, [parameters, _]), int) = (self.inside(env, name, &signature), self.make(&INT, &[]));
        self.arm(&inner, parameters, measure, Some(int)).map(drop)
    }

    /// The signature of a `val`, or else the one that the first clause spells out.
    fn function_signature(&mut self, env: &Env, function: Function<'a>) -> Checked<Rc<Signature>> {
        let Function { name, quantifiers, result, clauses, is_scattered } = function;
        let declared = self.declared.values.get(&name.term).cloned();
        let parameters = self.annotations(clauses[0].kind.pattern);
        match (declared.as_ref().map(|it| (&it.value, it.span, it.gives_way)), parameters.zip(result)) {
            (Some((Value::Function(_), Some(val), _)), _) if !quantifiers.binders.is_empty() => {
                let message = format!(
                    "this `val` gives `{}` its quantifiers, so its definition cannot have a `forall`",
                    self.text(name.term)
                );
                Err(Diagnostic::type_error(val, message).related(quantifiers.binders[0].span, "but it has one here"))
            }
            (Some((Value::Function(signature), _, false)), _) | (Some((Value::Function(signature), _, true)), None) => {
                Ok(signature.clone())
            }
            (Some((other, before, false)), _) => Err(self.declared_again(other.noun(), name, before)),
            _ if is_scattered => Err(self.lacks_val(name)),
            (_, Some((parameters, result))) => {
                let signature = self.written_signature(env, quantifiers, &parameters, result)?;
                self.names.forget();
                self.declare_function(env, name, signature)
            }
            (_, None) => {
                let message =
                    format!("`{}` has no `val`, so its parameters and its result need types", self.text(name.term));
                Err(Diagnostic::type_error(name.span, message)
                    .caused_by(Cause::UnknownName)
                    .note("as in `function f(x : int) -> int = …`"))
            }
        }
    }

    /// The types that a clause gives its parameters, if it gives them all one.
    fn annotations(&mut self, pattern: &Pattern<'a>) -> Option<Vec<Written>> {
        let whole = self.annotation(pattern)?;
        let parts = if self.terms().is(whole, &TUPLE) { self.terms().arguments(whole) } else { &[whole] };
        let spans =
            pattern.parts().into_iter().filter(|_| matches!(pattern.kind, PatternKind::Tuple(_))).map(|part| part.span);
        let spans = spans.chain(std::iter::repeat(pattern.span));
        Some(parts.iter().zip(spans).map(|(&term, span)| Phrase { kind: (), term, span }).collect())
    }

    fn annotation(&mut self, pattern: &Pattern<'a>) -> Option<Term> {
        let (name, index) = match pattern.kind {
            PatternKind::Typed(_, ty) => return Some(ty.term),
            PatternKind::As(inner, _) | PatternKind::AsType(inner, _) => return deep(|| self.annotation(inner)),
            PatternKind::Tuple(parts) => {
                let parts: Option<Vec<_>> = deep(|| parts.iter().map(|part| self.annotation(part)).collect());
                return Some(self.make(&TUPLE, &parts?));
            }
            PatternKind::Literal(Literal::Unit) => ("unit", None),
            PatternKind::Literal(Literal::Bool(_)) => ("bool", None),
            PatternKind::Literal(Literal::Bit) => ("bit", None),
            PatternKind::Literal(Literal::String) => ("string", None),
            PatternKind::Literal(Literal::Number) => ("int", Some(pattern.term)),
            PatternKind::Literal(Literal::Bits(length)) => ("bitvector", Some(self.number(length))),
            _ => return None,
        };
        let (name, arguments) = (self.terms_mut().text(&NAME, name), self.make(&COMMAS, index.as_slice()));
        Some(if index.is_some() { self.make(&CALL, &[name, arguments]) } else { name })
    }

    /// `f : σ`. Gives the context under the quantifiers of `signature`, and there its parameters and its result.
    pub(super) fn inside(&mut self, env: &Env, name: Name, signature: &Signature) -> (Env, [Term; 2]) {
        let (mut inner, variables, _) = self.introduce(env, &signature.generic.quantifiers, signature.span);
        let rigid: Mapping = variables.into_iter().map(|(variable, unknown)| (unknown, variable)).collect();
        let constants = signature.generic.quantifiers.iter().filter(|quantifier| quantifier.is_constant);
        self.constants = constants.filter_map(|quantifier| rigid.get(&quantifier.unknown).copied()).collect();
        let parameters =
            if let [only] = signature.parameters[..] { only } else { self.make(&PRODUCT, &signature.parameters) };
        let [constraint, parameters, result] = [signature.generic.constraint, parameters, signature.result]
            .map(|part| substitute(self.terms_mut(), part, &rigid));
        inner = self.assume(&inner, constraint, (signature.span, "forall"));
        self.record_signature(name.term, signature);
        (inner, [parameters, result])
    }

    fn function_body(&mut self, env: &Env, function: Function<'a>, signature: &Signature) -> Checked<()> {
        let (mut inner, [parameters, result]) = self.inside(env, function.name, signature);
        inner.returns = Some(result);
        if let Some(written) = function.result.filter(|_| !self.declares_itself(function)) {
            self.recorder.rule("Function-Typed");
            let annotated = self.well_formed(&inner, written, Kind::Type)?;
            self.same_values(&inner, [annotated, result], written.span).map_err(|error| {
                led_by(error, &format!("the `val` says that the result is `{}`", self.show(result)))
            })?;
        }
        let checked = function.clauses.iter().try_for_each(|clause| {
            let (node, checked) =
                (self.recorder.next_node(), self.case("Clause", &inner, parameters, clause, Some(result)));
            if function.clauses.len() > 1 {
                self.name_clause(function.name, clause.kind.pattern, node);
            }
            checked.map(drop)
        });
        let place = function
            .result
            .map_or_else(|| self.declaration_of(function.name.term, function.name.span), |written| written.span);
        checked.map_err(|error| {
            self.because(error, result, place, &format!("the result type of `{}`", self.text(function.name.term)))
        })
    }

    /// Whether the function's signature was taken from the definition itself.
    fn declares_itself(&self, function: Function<'a>) -> bool {
        self.declared.values.get(&function.name.term).is_some_and(|declared| declared.span == Some(function.name.span))
    }
}
