//! `Γ ⊢ e : τ | φ`: the rules for expressions.

use super::errors::Demand;
use super::{Checker, variable_name};
use crate::derivation::{Context, Term, Terms};
use crate::lang::picoml::notation::{CONTEXT, GENERALIZE, LOOKUP, MATCH, PRODUCT, SIGNATURE, SIGNATURE_OF};
use crate::lang::picoml::operators::{Binop, Monop};
use crate::lang::picoml::syntax::{Arm, Arms, Definition, Expr, ExprKind, Name, Phrase};
use crate::lang::picoml::types::{Types, arrow};
use crate::lang::shared::{Concluded, Fresh, Typed, undefined};
use crate::solve::{generalize, instantiate};
use crate::source::{Checked, Span};

impl<'a> Checker<'_, 'a> {
    pub(super) fn infer(&mut self, context: &Context, e: &'a Expr<'a>) -> Checked<Typed> {
        self.derive(context, e.term, e.span, |this| match e.kind {
            ExprKind::Constant => this.t_const(e.term),
            ExprKind::Variable => this.t_var(context, e.term, e.span, None),
            ExprKind::If(condition, yes, no) => this.t_if(context, condition, yes, no),
            ExprKind::Monop(operator, operand) => this.t_monop(context, e, operator, operand),
            ExprKind::Binop(left, operator, right) => this.t_binop(context, e, left, operator, right),
            ExprKind::Tuple(components) => this.t_tuple(context, components),
            ExprKind::Fun(parameter, body) => this.t_fun(context, parameter, body),
            ExprKind::Apply(function, argument) => this.t_app(context, e, function, argument),
            ExprKind::Let(definition, scope) => match definition.recursive {
                None => this.t_let(context, definition, scope),
                Some(parameter) => this.t_letrec(context, definition, parameter, scope),
            },
            ExprKind::Match(scrutinee, arms) => this.t_match(context, scrutinee, None, arms),
        })
    }

    /// The side condition `τ = instantiate(signature(symbol))`.
    fn signature(&mut self, symbol: Term, build: impl FnOnce(&mut Terms, &Types, Fresh<'_>) -> Term) -> Term {
        let subject = self.terms().make(&SIGNATURE_OF, &[symbol]);
        let ty = self.with_unknowns(subject, build);
        self.recorder.condition(&SIGNATURE, &[ty, symbol]);
        ty
    }

    fn t_const(&mut self, constant: Term) -> Concluded {
        self.recorder.rule("T-Const");
        let ty = self.signature(constant, |terms, types, fresh| types.of_constant(terms, constant, fresh));
        Ok((ty, self.nothing))
    }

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
            let error = undefined(&self.recorder.terms, what, name, span, context.names());
            return self.recorder.refute(&LOOKUP, &[context.term(), name], error);
        };
        let ty = self.with_unknowns(name, |terms, _, fresh| {
            instantiate(terms, scheme, |terms, variable| match tuple {
                Some((wanted, length)) if wanted == variable => {
                    let components: Vec<Term> = (0..length).map(|_| fresh(terms, None)).collect();
                    terms.make(&PRODUCT, &components)
                }
                _ => fresh(terms, None),
            })
        });
        self.recorder.condition(&LOOKUP, &[ty, context.term(), name]);
        Ok((ty, self.nothing))
    }

    fn t_if(&mut self, context: &Context, e1: &'a Expr<'a>, e2: &'a Expr<'a>, e3: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-If");
        let condition = self.infer(context, e1)?;
        let yes = self.infer(context, e2)?;
        let no = self.infer(context, e3)?;
        let added = self.demand([
            (self.types.bool, condition.ty, Demand::Condition(e1)),
            (yes.ty, no.ty, Demand::Branches(e2, e3)),
        ]);
        Ok((yes.ty, self.union(&[condition.constraints, yes.constraints, no.constraints, added])))
    }

    fn t_monop(&mut self, context: &Context, e: &'a Expr<'a>, operator: Phrase<Monop>, e1: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-Monop");
        let operand = self.infer(context, e1)?;
        let result = self.fresh(e.term);
        let signature =
            self.signature(operator.term, |terms, types, fresh| types.of_monop(terms, operator.kind, fresh));
        let used_as = arrow(self.terms(), &[operand.ty], result);
        let added = self.demand([(used_as, signature, Demand::Operands(e))]);
        Ok((result, self.union(&[added, operand.constraints])))
    }

    fn t_binop(
        &mut self,
        context: &Context,
        e: &'a Expr<'a>,
        e1: &'a Expr<'a>,
        operator: Binop,
        e2: &'a Expr<'a>,
    ) -> Concluded {
        self.recorder.rule("T-Binop");
        let left = self.infer(context, e1)?;
        let right = self.infer(context, e2)?;
        let result = self.fresh(e.term);
        let symbol = self.terms().arguments(e.term)[1];
        let signature = self.signature(symbol, |terms, types, fresh| types.of_binop(terms, operator, fresh));
        let used_as = arrow(self.terms(), &[left.ty, right.ty], result);
        let added = self.demand([(used_as, signature, Demand::Operands(e))]);
        Ok((result, self.union(&[added, left.constraints, right.constraints])))
    }

    fn t_tuple(&mut self, context: &Context, components: &[&'a Expr<'a>]) -> Concluded {
        self.recorder.rule("T-Tuple");
        let typed = components.iter().map(|e| self.infer(context, e).map(|typed| (typed.ty, typed.constraints)));
        let (types, sets): (Vec<Term>, Vec<Term>) = typed.collect::<Checked<_>>()?;
        Ok((self.terms().make(&PRODUCT, &types), self.union(&sets)))
    }

    fn t_fun(&mut self, context: &Context, x: Name, e: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-Fun");
        let parameter = self.fresh(x.term);
        let inner = self.extend(context, &[(x.term, parameter)]);
        let body = self.infer(&inner, e)?;
        Ok((arrow(self.terms(), &[parameter], body.ty), body.constraints))
    }

    fn t_app(&mut self, context: &Context, e: &'a Expr<'a>, e1: &'a Expr<'a>, e2: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-App");
        let function = self.infer(context, e1)?;
        let argument = self.infer(context, e2)?;
        let result = self.fresh(e.term);
        let used_as = arrow(self.terms(), &[argument.ty], result);
        let added = self.demand([(function.ty, used_as, Demand::Application(e1, e2))]);
        Ok((result, self.union(&[added, function.constraints, argument.constraints])))
    }

    fn t_let(&mut self, context: &Context, definition: &'a Definition<'a>, e: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-Let");
        let since = self.terms().now();
        let bound = self.infer(context, definition.body)?;
        let inner = self.bind_generalized(context, definition, since, bound)?;
        let scope = self.infer(&inner, e)?;
        Ok((scope.ty, self.union(&[bound.constraints, scope.constraints])))
    }

    fn t_letrec(&mut self, context: &Context, definition: &'a Definition<'a>, x: Name, e: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-Letrec");
        let since = self.terms().now();
        let (parameter, result) = (self.fresh(x.term), self.fresh(definition.body.term));
        let ty = arrow(self.terms(), &[parameter], result);
        let recursive = self.extend(context, &[(definition.name.term, ty), (x.term, parameter)]);
        let body = self.infer(&recursive, definition.body)?;
        let added = self.demand([(result, body.ty, Demand::Recursion(definition))]);
        let constraints = self.union(&[added, body.constraints]);
        let inner = self.bind_generalized(context, definition, since, Typed { ty, constraints, ..body })?;
        let scope = self.infer(&inner, e)?;
        Ok((scope.ty, self.union(&[added, body.constraints, scope.constraints])))
    }

    /// What both `let` rules do between their premises: `σ = solve(φ)`, `S = generalize(σΓ, στ)`, `Γ ∪ {x : S}`.
    fn bind_generalized(
        &mut self,
        context: &Context,
        definition: &Definition<'a>,
        since: Term,
        bound: Typed,
    ) -> Checked<Context> {
        self.recorder.define(definition.name.term, bound.node);
        let solution = self.solve(bound.constraints)?;
        let scheme = generalize(self.terms(), &solution, since, bound.ty, definition.name.span, variable_name)?.scheme;
        self.recorder.condition(&GENERALIZE, &[scheme, solution.term, context.term(), solution.term, bound.ty]);
        Ok(self.extend(context, &[(definition.name.term, scheme)]))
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
        let inner = context.extend(self.terms(), &CONTEXT, bindings);
        let arm = self.infer(&inner, body)?;
        let fits = (scrutinee.ty, matched, Demand::Pattern(e, pattern));
        let Some(rest) = rest else {
            let added = self.demand([fits]);
            return Ok((arm.ty, self.union(&[scrutinee.constraints, arm.constraints, added])));
        };
        let remaining = self.terms().make(&MATCH, &[e.term, rest.term]);
        let others =
            self.derive(context, remaining, rest.span, |this| this.t_match(context, e, Some(scrutinee), rest))?;
        let added = self.demand([fits, (arm.ty, others.ty, Demand::Arms(arms))]);
        Ok((others.ty, self.union(&[arm.constraints, others.constraints, added])))
    }
}
