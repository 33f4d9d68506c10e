//! The rules for expressions that are the same in `rules/picoml.md` and `rules/ocaml.md`.

use super::notation::{LOOKUP, PRODUCT, SIGNATURE, SIGNATURE_OF, base_type};
use super::{Checker, Origin, arrow};
use crate::derivation::{Context, Term, Terms};
use crate::lang::shared::{Concluded, Fresh, Name, Phrase, Typed};
use crate::solve::instantiate;
use crate::source::Checked;

/// The kinds of expression of a dialect whose checker has the table `T`.
pub trait Expression<T>: Sized {
    /// Applies the rule for the form of `e`.
    fn rule(checker: &mut Checker<'_, T>, context: &Context, e: &Phrase<Self>) -> Concluded;

    /// The checker is about to type `e`, and will demand that it has the type `ty`.
    fn expect(_checker: &mut Checker<'_, T>, _e: &Phrase<Self>, _ty: Wanted) {}
}

/// A type that is known only once the constraints so far are solved.
#[derive(Clone, Copy)]
pub enum Wanted {
    Like(Term),
    ArgumentOf(Term),
}

impl<T> Checker<'_, T> {
    /// `Γ ⊢ e : τ | φ`.
    pub fn infer<K: Expression<T>>(&mut self, context: &Context, e: &Phrase<K>) -> Checked<Typed> {
        self.derive(context, e.term, e.span, |this| K::rule(this, context, e))
    }

    /// The side condition `τ = instantiate(signature(symbol))`.
    pub fn signature(&mut self, symbol: Term, build: impl FnOnce(&mut Terms, &T, Fresh<'_>) -> Term) -> Term {
        let subject = self.terms_mut().make(&SIGNATURE_OF, &[symbol]);
        let ty = self.with_unknowns(subject, build);
        self.recorder.condition(&SIGNATURE, &[ty, symbol]);
        ty
    }

    /// The side condition `τ = instantiate(Γ(x))`, where Γ gives `x` the `scheme`.
    pub fn instance(&mut self, context: &Context, x: Term, scheme: Term) -> Term {
        let ty = self.with_unknowns(x, |terms, _, fresh| instantiate(terms, scheme, |terms, _| fresh(terms, None)));
        self.recorder.condition(&LOOKUP, &[ty, context.term(), x]);
        ty
    }

    pub fn t_const(&mut self, constant: Term, ty: impl FnOnce(&mut Terms, &T, Fresh<'_>) -> Term) -> Concluded {
        self.recorder.rule("T-Const");
        Ok((self.signature(constant, ty), self.nothing))
    }

    pub fn t_if<K: Expression<T>>(&mut self, context: &Context, [e1, e2, e3]: [&Phrase<K>; 3]) -> Concluded {
        self.recorder.rule("T-If");
        let condition = self.infer(context, e1)?;
        let yes = self.infer(context, e2)?;
        K::expect(self, e3, Wanted::Like(yes.ty));
        let no = self.infer(context, e3)?;
        let bool = base_type(self.terms_mut(), "bool");
        let added = self.constrain([
            (bool, condition.ty, Origin::Condition(e1.span)),
            (yes.ty, no.ty, Origin::Branches(e2.span, e3.span)),
        ]);
        Ok((yes.ty, self.union(&[condition.constraints, yes.constraints, no.constraints, added])))
    }

    pub fn t_monop<K: Expression<T>>(
        &mut self,
        context: &Context,
        e: Term,
        (operator, e1): (Term, &Phrase<K>),
        signature: impl FnOnce(&mut Terms, &T, Fresh<'_>) -> Term,
    ) -> Concluded {
        self.recorder.rule("T-Monop");
        let operand = self.infer(context, e1)?;
        let result = self.fresh(e);
        let signature = self.signature(operator, signature);
        let used_as = arrow(self.terms_mut(), &[operand.ty], result);
        let added = self.constrain([(used_as, signature, Origin::Operands(operator, e1.span, None))]);
        Ok((result, self.union(&[added, operand.constraints])))
    }

    pub fn t_binop<K: Expression<T>>(
        &mut self,
        context: &Context,
        e: Term,
        (e1, operator, e2): (&Phrase<K>, Term, &Phrase<K>),
        signature: impl FnOnce(&mut Terms, &T, Fresh<'_>) -> Term,
    ) -> Concluded {
        self.recorder.rule("T-Binop");
        let left = self.infer(context, e1)?;
        K::expect(self, e2, Wanted::Like(left.ty));
        let right = self.infer(context, e2)?;
        let result = self.fresh(e);
        let signature = self.signature(operator, signature);
        let used_as = arrow(self.terms_mut(), &[left.ty, right.ty], result);
        let added = self.constrain([(used_as, signature, Origin::Operands(operator, e1.span, Some(e2.span)))]);
        Ok((result, self.union(&[added, left.constraints, right.constraints])))
    }

    pub fn t_tuple<K: Expression<T>>(&mut self, context: &Context, components: &[&Phrase<K>]) -> Concluded {
        self.recorder.rule("T-Tuple");
        let typed = components.iter().map(|e| self.infer(context, e).map(|typed| (typed.ty, typed.constraints)));
        let (types, sets): (Vec<Term>, Vec<Term>) = typed.collect::<Checked<_>>()?;
        Ok((self.terms_mut().make(&PRODUCT, &types), self.union(&sets)))
    }

    pub fn t_fun<K: Expression<T>>(&mut self, context: &Context, x: Name, e: &Phrase<K>) -> Concluded {
        self.recorder.rule("T-Fun");
        let parameter = self.fresh(x.term);
        let inner = self.extend(context, &[(x.term, parameter)]);
        let body = self.infer(&inner, e)?;
        Ok((arrow(self.terms_mut(), &[parameter], body.ty), body.constraints))
    }

    pub fn t_app<K: Expression<T>>(&mut self, context: &Context, e: Term, [e1, e2]: [&Phrase<K>; 2]) -> Concluded {
        self.recorder.rule("T-App");
        let function = self.infer(context, e1)?;
        K::expect(self, e2, Wanted::ArgumentOf(function.ty));
        let argument = self.infer(context, e2)?;
        let result = self.fresh(e);
        let used_as = arrow(self.terms_mut(), &[argument.ty], result);
        let added = self.constrain([(function.ty, used_as, Origin::Application(e1.span, e2.span))]);
        Ok((result, self.union(&[added, function.constraints, argument.constraints])))
    }

    /// `bind` is what stands between the premises: it solves the constraints of `b`, and gives the scheme of `x`.
    /// It is told when the work on `b` began.
    pub fn t_let<K: Expression<T>>(
        &mut self,
        context: &Context,
        x: Name,
        [b, e]: [&Phrase<K>; 2],
        bind: impl FnOnce(&mut Self, Term, Typed) -> Checked<Term>,
    ) -> Concluded {
        self.recorder.rule("T-Let");
        let since = self.terms().now();
        let bound = self.infer(context, b)?;
        self.recorder.define(x.term, bound.node);
        let scheme = bind(self, since, bound)?;
        let inner = self.extend(context, &[(x.term, scheme)]);
        let scope = self.infer(&inner, e)?;
        Ok((scope.ty, self.union(&[bound.constraints, scope.constraints])))
    }
}
