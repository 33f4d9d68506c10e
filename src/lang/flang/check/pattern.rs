//! Cases: `E, τ ⊢ rule ▸ τ′`, `E, τ ⊢ pat ▸ E′` and `τ ⊢ spat ▸ E′`.

use super::{Checker, Meaning};
use crate::derivation::{Context, Term};
use crate::lang::flang::notation::*;
use crate::lang::flang::syntax::{Expr, Name, Pattern, PatternKind, Rule};
use crate::lang::flang::types::substitute;
use crate::lang::shared::complaint;
use crate::solve::within_limits;
use crate::source::{Checked, Diagnostic};

impl Checker<'_> {
    pub(super) fn exp_case(&mut self, environment: &Context, e: &Expr<'_>, rules: &[Rule<'_>]) -> Checked<Term> {
        self.recorder.rule("Exp-Case");
        let scrutinee = self.infer(environment, e)?;
        let mut patterns_fit = !self.is_error_type(scrutinee);
        let types: Vec<Term> = rules
            .iter()
            .map(|rule| self.rule(environment, scrutinee, rule, &mut patterns_fit))
            .collect::<Checked<_>>()?;
        let mut result = types[0];
        for (rule, &ty) in rules.iter().zip(&types).skip(1) {
            let complaint = |own: &str, first: &str| {
                format!("the rules of a `case` must have the same type, but this one has {own} and the first {first}")
            };
            if !self.expect(ty, types[0], rule.kind.1.span, (rules[0].kind.1.span, "the first rule"), complaint)? {
                result = self.error_type;
            }
        }
        if patterns_fit {
            self.covers(scrutinee, rules)?;
        } else {
            self.recorder.leave_undecided();
        }
        Ok(result)
    }

    /// Clears `patterns_fit` if the pattern has an error, after which coverage would only mislead.
    fn rule(
        &mut self,
        environment: &Context,
        scrutinee: Term,
        rule: &Rule<'_>,
        patterns_fit: &mut bool,
    ) -> Checked<Term> {
        let (pattern, scope) = rule.kind;
        let [ty] = self.derive(&MATCH_RULE, rule.span, &[environment.term(), scrutinee, rule.term], |this| {
            this.recorder.rule("Rule");
            let errors = this.recorder.errors();
            let bindings = this.pattern(environment, scrutinee, &pattern)?;
            *patterns_fit &= this.recorder.errors() == errors;
            let inner = environment.extend(this.terms_mut(), &EXTENDED, bindings);
            Ok([this.scope(&inner, scope)?])
        })?;
        Ok(ty)
    }

    fn pattern(&mut self, environment: &Context, ty: Term, pattern: &Pattern<'_>) -> Checked<Term> {
        self.remember(pattern.span, Meaning::Matched, ty);
        let [bindings] = self.derive(&PATTERN, pattern.span, &[environment.term(), ty, pattern.term], |this| {
            Ok([match pattern.kind {
                PatternKind::Constructor(constructor, argument) => {
                    this.pat_con(environment, ty, constructor, argument)?
                }
                PatternKind::Cons(head, tail) => this.pat_cons(ty, head, tail)?,
                PatternKind::Tuple(names) => this.pat_tuple(ty, names)?,
                PatternKind::Simple(name) => this.pat_simple(ty, name)?,
            }])
        })?;
        Ok(bindings)
    }

    /// Pat-Con and Pat-Nullary.
    fn pat_con(&mut self, environment: &Context, ty: Term, constructor: Name, argument: Option<Name>) -> Checked<Term> {
        self.recorder.rule(if argument.is_some() { "Pat-Con" } else { "Pat-Nullary" });
        let declared = self.look_up(environment, constructor.term, constructor.span, "constructor")?;
        let instance = self.instance(constructor, declared, ty)?;
        let held = self.terms().split(instance, &FUNCTION).map(|[held, _]| held);
        if held.is_some() != argument.is_some() && !self.is_error_type(instance) {
            let (takes, given) = if held.is_some() { ("an", "none") } else { ("no", "one") };
            let message = format!(
                "the constructor `{}` takes {takes} argument, but this pattern gives it {given}",
                self.text(constructor.term)
            );
            self.error(Diagnostic::type_error(self.recorder.span(), message))?;
        }
        match argument {
            Some(argument) => self.simple_pattern(held.unwrap_or(self.error_type), argument),
            None => Ok(self.bindings(&[])),
        }
    }

    /// The side condition that gives the `declared` type of a constructor the arguments of `ty`.
    fn instance(&mut self, constructor: Name, declared: Term, ty: Term) -> Checked<Term> {
        let terms = &self.recorder.terms;
        let body = terms.split(declared, &FORALL).map_or(declared, |[_, body]| body);
        let made = terms.split(body, &FUNCTION).map_or(body, |[_, made]| made);
        let instance = match (terms.split(made, &NAMED), terms.split(ty, &NAMED)) {
            (Some([own, variables]), Some([label, arguments])) if own == label => {
                let [variables, arguments] = [variables, arguments].map(|listed| terms.arguments(listed).to_vec());
                substitute(self.terms_mut(), body, &variables, &arguments)
            }
            _ if self.is_error_type(declared) || self.is_error_type(ty) => self.error_type,
            _ => {
                let (name, own, matched) = (self.text(constructor.term), self.show(made), self.show(ty));
                let error = Diagnostic::type_error(
                    constructor.span,
                    format!("`{name}` is a constructor of {own}, but the value has type {matched}"),
                );
                return self.refute(&INSTANCE, &[declared, ty], self.tell_apart(error, [made, ty]));
            }
        };
        within_limits(self.terms(), instance, constructor.span)?;
        self.recorder.condition(&INSTANCE, &[instance, declared, ty]);
        Ok(instance)
    }

    fn pat_cons(&mut self, ty: Term, head: Name, tail: Name) -> Checked<Term> {
        self.recorder.rule("Pat-Cons");
        let arguments = self.terms().split(ty, &NAMED).map(|[_, arguments]| arguments);
        let element = arguments.and_then(|arguments| self.terms().split(arguments, &TYPES)).map(|[element]| element);
        let types = match element.filter(|&element| self.built_in("List", &[element]) == ty) {
            Some(element) => [element, ty],
            None => [self.wrong_shape(ty, "lists")?; 2],
        };
        self.each(&[head, tail], &types)
    }

    fn pat_tuple(&mut self, ty: Term, names: &[Name]) -> Checked<Term> {
        self.recorder.rule("Pat-Tuple");
        let types = match self.terms().arguments(ty) {
            types if self.terms().is(ty, &PRODUCT) && types.len() == names.len() => types.to_vec(),
            _ => vec![self.wrong_shape(ty, &format!("tuples of {} components", names.len()))?; names.len()],
        };
        self.each(names, &types)
    }

    fn pat_simple(&mut self, ty: Term, name: Name) -> Checked<Term> {
        self.recorder.rule("Pat-Simple");
        self.simple_pattern(ty, name)
    }

    fn wrong_shape(&mut self, ty: Term, matches: &str) -> Checked<Term> {
        if self.is_error_type(ty) {
            return Ok(ty);
        }
        self.error(Diagnostic::type_error(
            self.recorder.span(),
            format!("this pattern matches {matches}, but the value has type {}", self.show(ty)),
        ))
    }

    /// Each simple pattern against its type, and all that they bind.
    fn each(&mut self, names: &[Name], types: &[Term]) -> Checked<Term> {
        self.distinct(names.iter().copied(), complaint::bound_twice)?;
        let parts: Vec<Term> =
            names.iter().zip(types).map(|(&name, &ty)| self.simple_pattern(ty, name)).collect::<Checked<_>>()?;
        Ok(self.join(&parts))
    }

    /// Spat-Var and Spat-Wild.
    pub(super) fn simple_pattern(&mut self, ty: Term, name: Name) -> Checked<Term> {
        self.remember(name.span, Meaning::Bound, ty);
        let [bindings] = self.derive(&SIMPLE_PATTERN, name.span, &[ty, name.term], |this| {
            let is_wildcard = this.text(name.term) == "_";
            this.recorder.rule(if is_wildcard { "Spat-Wild" } else { "Spat-Var" });
            Ok([if is_wildcard { this.bindings(&[]) } else { this.bindings(&[(name.term, ty)]) }])
        })?;
        Ok(bindings)
    }
}
