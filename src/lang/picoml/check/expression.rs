//! `Γ ⊢ e : τ | φ`: the rules for expressions.

use super::Checker;
use crate::derivation::{Context, FIRST_LETTER, Term};
use crate::lang::picoml::notation::{DEFINE_REC, GENERALIZE, LOOKUP, MATCH, PRODUCT, TYPING};
use crate::lang::picoml::signatures::{of_binop, of_constant, of_monop};
use crate::lang::picoml::syntax::{Arm, Arms, Definition, Expr, ExprKind, Name};
use crate::lang::shared::ml::{Expression, Origin, Types, arrow};
use crate::lang::shared::notation::CONTEXT;
use crate::lang::shared::{Concluded, Typed, undefined};
use crate::solve::{generalize, instantiate};
use crate::source::{Checked, Span};

impl Expression<Types> for ExprKind<'_> {
    fn rule(this: &mut Checker<'_>, context: &Context, e: &Expr<'_>) -> Concluded {
        match e.kind {
            ExprKind::Constant => this.t_const(e.term, |terms, types, fresh| of_constant(terms, types, e.term, fresh)),
            ExprKind::Variable => this.t_var(context, e.term, e.span, None),
            ExprKind::If(condition, yes, no) => this.t_if(context, [condition, yes, no]),
            ExprKind::Monop(operator, operand) => {
                this.t_monop(context, e.term, (operator.term, operand), |terms, types, fresh| {
                    of_monop(terms, types, operator.kind, fresh)
                })
            }
            ExprKind::Binop(left, operator, right) => {
                let symbol = this.terms().arguments(e.term)[1];
                this.t_binop(context, e.term, (left, symbol, right), |terms, types, fresh| {
                    of_binop(terms, types, operator, fresh)
                })
            }
            ExprKind::Tuple(components) => this.t_tuple(context, components),
            ExprKind::Fun(parameter, body) => this.t_fun(context, parameter, body),
            ExprKind::Apply(function, argument) => this.t_app(context, e.term, [function, argument]),
            ExprKind::Let(definition, scope) => this.local(context, definition, scope, &mut None),
            ExprKind::Match(scrutinee, arms) => this.t_match(context, scrutinee, None, arms),
        }
    }
}

impl<'a> Checker<'_> {
    /// `tuple` is a quantified variable to instantiate as a tuple of that many unknowns, for P-Tuple.
    pub(super) fn t_var(
        &mut self,
        context: &Context,
        name: Term,
        span: Span,
        tuple: Option<(Term, usize)>,
    ) -> Concluded {
        self.recorder.rule("T-Var");
        let Some(scheme) = context.get(name) else {
            let is_constructor = self.terms().text_of(name).starts_with(char::is_uppercase);
            let what = if is_constructor { "constructor" } else { "variable" };
            let error = undefined(self.terms(), what, name, span, context.names());
            return self.recorder.refute(&LOOKUP, &[context.term(), name], error);
        };
        let Some((wanted, length)) = tuple else { return Ok((self.instance(context, name, scheme), self.nothing)) };
        let ty = self.with_unknowns(name, |terms, _, fresh| {
            instantiate(terms, scheme, |terms, variable| {
                if variable != wanted {
                    return fresh(terms, None);
                }
                let components: Vec<Term> = (0..length).map(|_| fresh(terms, None)).collect();
                terms.make(&PRODUCT, &components)
            })
        });
        self.recorder.condition(&LOOKUP, &[ty, context.term(), name]);
        Ok((ty, self.nothing))
    }

    /// T-Let and T-Letrec. The scheme that the name gets is kept in `made`.
    pub(super) fn local(
        &mut self,
        context: &Context,
        definition: &'a Definition<'a>,
        e: &'a Expr<'a>,
        made: &mut Option<Term>,
    ) -> Concluded {
        let Definition { name, recursive, body } = *definition;
        let bind = |this: &mut Self, since, bound| Ok(*made.insert(this.scheme(context, name, since, bound)?));
        match recursive {
            None => self.t_let(context, name, [body, e], bind),
            Some(parameter) => self.t_letrec(context, definition, parameter, e, bind),
        }
    }

    fn t_letrec(
        &mut self,
        context: &Context,
        definition: &'a Definition<'a>,
        x: Name,
        e: &'a Expr<'a>,
        bind: impl FnOnce(&mut Self, Term, Typed) -> Checked<Term>,
    ) -> Concluded {
        self.recorder.rule("T-Letrec");
        let since = self.terms().now();
        let (parameter, result) = (self.fresh(x.term), self.fresh(definition.body.term));
        let ty = arrow(self.terms_mut(), &[parameter], result);
        let recursive = self.extend(context, &[(definition.name.term, ty), (x.term, parameter)]);
        let body = self.infer(&recursive, definition.body)?;
        let added = self.constrain([(result, body.ty, Origin::Result(definition.name.term, definition.body.span))]);
        let constraints = self.union(&[added, body.constraints]);
        let alone = self.terms_mut().make(&DEFINE_REC, &[definition.name.term, x.term, definition.body.term]);
        let judgment = self.terms_mut().make(&TYPING, &[context.term(), alone, ty, constraints]);
        self.recorder.restate("T-Rec", judgment);
        self.recorder.define(definition.name.term, body.node);
        let scheme = bind(self, since, Typed { ty, constraints, ..body })?;
        let inner = self.extend(context, &[(definition.name.term, scheme)]);
        let scope = self.infer(&inner, e)?;
        Ok((scope.ty, self.union(&[added, body.constraints, scope.constraints])))
    }

    /// What both `let` rules do between their premises: `σ = solve(φ)`, `S = generalize(σΓ, στ)`.
    fn scheme(&mut self, context: &Context, name: Name, since: Term, bound: Typed) -> Checked<Term> {
        let solution = self.solve(bound.constraints)?;
        let scheme = generalize(self.terms_mut(), &solution, since, bound.ty, name.span, FIRST_LETTER)?.scheme;
        self.recorder.condition(&GENERALIZE, &[scheme, solution.term, context.term(), solution.term, bound.ty]);
        Ok(scheme)
    }

    /// T-MatchOne and T-MatchMany. The scrutinee is typed for the first arm, and `known` to the others.
    fn t_match(&mut self, context: &Context, e: &'a Expr<'a>, known: Option<Typed>, arms: &'a Arms<'a>) -> Concluded {
        let Arm { pattern, body, rest } = &arms.kind;
        self.recorder.rule(if rest.is_some() { "T-MatchMany" } else { "T-MatchOne" });
        let scrutinee = match known {
            Some(known) => {
                self.recorder.reuse(known.node);
                known
            }
            None => self.infer(context, e)?,
        };
        let (matched, bindings) = self.pattern(context, pattern)?;
        let inner = context.extend(self.terms_mut(), &CONTEXT, bindings);
        let arm = self.infer(&inner, body)?;
        let fits = (scrutinee.ty, matched, Origin::Pattern(Some(e.span), pattern.span));
        let Some(rest) = rest else {
            let added = self.constrain([fits]);
            return Ok((arm.ty, self.union(&[scrutinee.constraints, arm.constraints, added])));
        };
        let remaining = self.terms_mut().make(&MATCH, &[e.term, rest.term]);
        let others =
            self.derive(context, remaining, rest.span, |this| this.t_match(context, e, Some(scrutinee), rest))?;
        let agree = Origin::Alike("the arms of a `match`", body.span, arms.last().body.span);
        let added = self.constrain([fits, (arm.ty, others.ty, agree)]);
        Ok((others.ty, self.union(&[arm.constraints, others.constraints, added])))
    }
}
