//! `Γ ⊩ p : τ, Γₚ`: the rules for patterns.

use super::Checker;
use crate::derivation::{Context, Printer, Role, Term};
use crate::lang::picoml::notation::{FUNCTION, PATTERN_TYPING, PRODUCT};
use crate::lang::picoml::syntax::{Expr, Name, Pattern, PatternKind};
use crate::lang::shared::ml::list_of;
use crate::lang::shared::{Concluded, complaint, distinct};
use crate::solve::FORALL;
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_> {
    /// The type of the values that the pattern can match, and the bindings it makes.
    pub(super) fn pattern(&mut self, context: &Context, p: &Pattern<'a>) -> Concluded {
        self.recorder.enter(&PATTERN_TYPING, p.span, &[context.term(), p.term])?;
        let (ty, bindings) = match p.kind {
            PatternKind::Variable => self.p_var(p.term),
            PatternKind::Nullary(constructor) => self.p_nullary(context, constructor),
            PatternKind::Flat(constructor, x) => self.p_flat(context, constructor, x),
            PatternKind::Tuple(constructor, variables) => self.p_tuple(context, constructor, variables),
            PatternKind::Cons(head, tail) => self.p_cons(head, tail),
        }?;
        let ty = self.type_on_trial(p.term, p.span, ty);
        self.recorder.conclude(&[ty, bindings]);
        Ok((ty, bindings))
    }

    fn p_var(&mut self, x: Term) -> Concluded {
        self.recorder.rule("P-Var");
        let ty = self.fresh(x);
        Ok((ty, self.bindings(&[(x, ty)])))
    }

    fn p_nullary(&mut self, context: &Context, constructor: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("P-Nullary");
        let ty = self.infer(context, constructor)?.ty;
        if self.terms().is(ty, &FUNCTION) {
            let name = self.terms().text_of(constructor.term);
            let message = format!("the constructor `{name}` takes an argument, but this pattern gives it none");
            return Err(
                Diagnostic::type_error(constructor.span, message).note(format!("`{name} _` matches any argument"))
            );
        }
        Ok((ty, self.bindings(&[])))
    }

    fn p_flat(&mut self, context: &Context, constructor: Name, x: Name) -> Concluded {
        self.recorder.rule("P-Flat");
        let [argument, ty] = self.constructor_with_argument(context, constructor, None)?;
        Ok((ty, self.bindings(&[(x.term, argument)])))
    }

    fn p_tuple(&mut self, context: &Context, constructor: Name, variables: &[Name]) -> Concluded {
        self.recorder.rule("P-Tuple");
        self.distinct(variables)?;
        let tuple = self.polymorphic_argument(context, constructor).map(|variable| (variable, variables.len()));
        let [argument, ty] = self.constructor_with_argument(context, constructor, tuple)?;
        let terms = &self.recorder.terms;
        let fields = if terms.is(argument, &PRODUCT) { terms.arguments(argument) } else { &[] };
        if fields.len() != variables.len() {
            let (name, argument) = (terms.text_of(constructor.term), Printer::new(terms).term(argument));
            let holds = if fields.is_empty() { "no tuple".to_owned() } else { format!("{} fields", fields.len()) };
            let message = format!("this pattern names {} fields, but `{name}` holds {holds}", variables.len());
            return Err(Diagnostic::type_error(self.recorder.span(), message)
                .note(format!("the argument of `{name}` has type `{argument}`")));
        }
        let bindings: Vec<_> = variables.iter().map(|x| x.term).zip(fields.iter().copied()).collect();
        Ok((ty, self.bindings(&bindings)))
    }

    fn p_cons(&mut self, head: Name, tail: Name) -> Concluded {
        self.recorder.rule("P-Cons");
        self.distinct(&[head, tail])?;
        let element = self.fresh(head.term);
        let list = list_of(self.terms_mut(), element);
        Ok((list, self.bindings(&[(head.term, element), (tail.term, list)])))
    }

    /// The premise `Γ ⊢ C : τ₁ → τ`.
    fn constructor_with_argument(
        &mut self,
        context: &Context,
        constructor: Name,
        tuple: Option<(Term, usize)>,
    ) -> Checked<[Term; 2]> {
        let Name { term, span, .. } = constructor;
        let ty = self.derive(context, term, span, |this| this.t_var(context, term, span, tuple))?.ty;
        let terms = &self.recorder.terms;
        terms.split(ty, &FUNCTION).ok_or_else(|| {
            let message =
                format!("the constructor `{}` takes no argument, but this pattern gives it one", terms.text_of(term));
            Diagnostic::type_error(self.recorder.span(), message)
        })
    }

    /// The `'a` of a constructor that is declared `of 'a`.
    fn polymorphic_argument(&self, context: &Context, constructor: Name) -> Option<Term> {
        let terms = &self.recorder.terms;
        let [_, body] = terms.split(context.get(constructor.term)?, &FORALL)?;
        let [argument, _] = terms.split(body, &FUNCTION)?;
        (terms.role(argument) == Role::Quantified).then_some(argument)
    }

    fn distinct(&self, variables: &[Name]) -> Checked<()> {
        let terms = &self.recorder.terms;
        let named = variables.iter().copied().filter(|x| terms.text_of(x.term) != "_");
        distinct(terms, named, complaint::bound_twice)
    }
}
