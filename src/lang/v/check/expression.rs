//! `Γ ⊢ e : T | C`: collecting the constraints of expressions and of the arms of a match.

use super::origin::Origin;
use super::{Checker, FIRST_QUANTIFIED};
use crate::derivation::{Context, Role, Term};
use crate::lang::shared::{Concluded, Typed, undefined};
use crate::lang::v::notation::*;
use crate::lang::v::syntax::{Arm, ArmKind, Expr, ExprKind, Name, Pattern, PatternKind};
use crate::solve::{generalize, instantiate_requiring};
use crate::source::Checked;

impl<'a> Checker<'_, 'a> {
    pub(super) fn infer(&mut self, context: &Context, e: &'a Expr<'a>) -> Checked<Typed> {
        self.derive(context, e.term, e.span, |this| match e.kind {
            ExprKind::Number => this.axiom("T-Num", this.types.int),
            ExprKind::Boolean => this.axiom("T-Bool", this.types.bool),
            ExprKind::Variable => this.t_ident(context, e),
            ExprKind::Tuple(components) => this.t_tuple(context, components),
            ExprKind::Record(fields) => this.t_record(context, fields),
            ExprKind::Accessor(label) => this.t_access(e, label),
            ExprKind::Get => this.t_get(e),
            ExprKind::Raise => this.t_raise(e),
            ExprKind::Apply(function, argument) => this.t_app(context, e, function, argument),
            ExprKind::Fn(parameter, body) => this.t_fn(context, parameter, body),
            ExprKind::Match(scrutinee, arms) => this.t_match(context, e, scrutinee, arms),
            ExprKind::Let(pattern, bound, scope) => this.t_let(context, pattern, bound, scope),
            ExprKind::Operator(left, operator, right) => this.t_op(context, left, operator, right),
        })
    }

    fn axiom(&mut self, rule: &'static str, ty: Term) -> Concluded {
        self.recorder.rule(rule);
        Ok((ty, self.nothing))
    }

    fn t_ident(&mut self, context: &Context, x: &Expr<'a>) -> Concluded {
        self.recorder.rule("T-Ident");
        let Some(scheme) = context.get(x.term) else {
            let error = undefined(self.terms(), "variable", x.term, x.span, context.names());
            let error = match self.terms().text_of(x.term) {
                "if" => error.note("this V has no `if`; write `match c with true -> a | false -> b`"),
                _ => error,
            };
            return self.recorder.refute(&LOOKUP, &[context.term(), x.term], error);
        };
        let ty = self.with_unknowns(x.term, |terms, _, fresh| {
            instantiate_requiring(terms, scheme, &mut |terms, _, traits| fresh(terms, traits))
        });
        self.recorder.condition(&LOOKUP, &[ty, context.term(), x.term]);
        Ok((ty, self.nothing))
    }

    /// The types of the expressions, and the union of their constraints.
    fn each(
        &mut self,
        context: &Context,
        expressions: impl Iterator<Item = &'a Expr<'a>>,
    ) -> Checked<(Vec<Term>, Term)> {
        let typed = expressions.map(|e| self.infer(context, e).map(|typed| (typed.ty, typed.constraints)));
        let (types, sets): (Vec<Term>, Vec<Term>) = typed.collect::<Checked<_>>()?;
        Ok((types, self.union(&sets)))
    }

    fn t_tuple(&mut self, context: &Context, components: &[&'a Expr<'a>]) -> Concluded {
        self.recorder.rule("T-Tuple");
        let (types, constraints) = self.each(context, components.iter().copied())?;
        Ok((self.terms_mut().make(&TUPLE_TYPE, &types), constraints))
    }

    fn t_record(&mut self, context: &Context, fields: &[(Name, &'a Expr<'a>)]) -> Concluded {
        self.recorder.rule("T-Record");
        self.distinct_labels(fields)?;
        let (types, constraints) = self.each(context, fields.iter().map(|field| field.1))?;
        Ok((self.labelled(&RECORD_TYPE, fields.iter().map(|field| field.0.term), &types), constraints))
    }

    fn t_access(&mut self, e: &Expr<'a>, label: Term) -> Concluded {
        self.recorder.rule("T-Access");
        let field = self.fresh(e.term);
        let traits = self.labelled(&TRAITS, [label].into_iter(), &[field]);
        let record = self.fresh_with_traits(e.term, traits);
        Ok((self.accessor_type(field, record), self.nothing))
    }

    fn t_get(&mut self, e: &Expr<'a>) -> Concluded {
        self.recorder.rule("T-Get");
        let (field, record) = (self.fresh(e.term), self.fresh(e.term));
        let accessor = self.accessor_type(field, record);
        Ok((self.arrow(&[accessor, record], field), self.nothing))
    }

    /// `field → record → (field, record)`.
    fn accessor_type(&mut self, field: Term, record: Term) -> Term {
        let both = self.terms_mut().make(&TUPLE_TYPE, &[field, record]);
        self.arrow(&[field, record], both)
    }

    fn t_raise(&mut self, e: &Expr<'a>) -> Concluded {
        self.recorder.rule("T-Raise");
        Ok((self.fresh(e.term), self.nothing))
    }

    fn t_app(&mut self, context: &Context, e: &Expr<'a>, e1: &'a Expr<'a>, e2: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-App");
        let function = self.infer(context, e1)?;
        let argument = self.infer(context, e2)?;
        let result = self.fresh(e.term);
        let used_as = self.arrow(&[argument.ty], result);
        let added = self.constrain([(function.ty, used_as, Origin::Application(e1, e2))]);
        Ok((result, self.union(&[function.constraints, argument.constraints, added])))
    }

    fn t_fn(&mut self, context: &Context, p: &'a Pattern<'a>, e: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-Fn");
        let parameter = self.fresh(p.term);
        let (inner, matched) = self.bind(context, p, parameter)?;
        let body = self.infer(&inner, e)?;
        Ok((self.arrow(&[parameter], body.ty), self.union(&[matched, body.constraints])))
    }

    fn t_op(&mut self, context: &Context, e1: &'a Expr<'a>, operator: Term, e2: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-Op");
        let (operand, result) = match self.terms().text_of(operator) {
            "&&" | "||" => (self.types.bool, self.types.bool),
            "+" | "-" | "*" | "/" => (self.types.int, self.types.int),
            _ => (self.types.int, self.types.bool),
        };
        let signature = self.arrow(&[operand, operand], result);
        self.recorder.condition(&SIGNATURE, &[signature, operator]);
        let left = self.infer(context, e1)?;
        let right = self.infer(context, e2)?;
        let added = self.constrain([
            (left.ty, operand, Origin::Operand(operator, e1)),
            (right.ty, operand, Origin::Operand(operator, e2)),
        ]);
        Ok((result, self.union(&[left.constraints, right.constraints, added])))
    }

    /// T-LetPoly and T-Let. Which one applies is known only once the definition's constraints are solved.
    fn t_let(&mut self, context: &Context, p: &'a Pattern<'a>, e1: &'a Expr<'a>, e2: &'a Expr<'a>) -> Concluded {
        self.recorder.rule("T-Let");
        let since = self.terms().now();
        let bound = self.infer(context, e1)?;
        p.variables().into_iter().for_each(|x| self.recorder.define(x.term, bound.node));
        let solution = self.solve(bound.constraints)?;
        let scheme = generalize(self.terms_mut(), &solution, since, bound.ty, p.span, FIRST_QUANTIFIED)?.scheme;
        if matches!(p.kind, PatternKind::Variable) && self.terms().contains(scheme, Role::Quantified) {
            self.recorder.rule("T-LetPoly");
            self.recorder.condition(&GENERALIZE, &[scheme, solution.term, context.term(), solution.term, bound.ty]);
            let inner = self.extend(context, &[(p.term, scheme)]);
            let scope = self.infer(&inner, e2)?;
            return Ok((scope.ty, self.union(&[bound.constraints, scope.constraints])));
        }
        let (inner, matched) = self.bind(context, p, bound.ty)?;
        let scope = self.infer(&inner, e2)?;
        Ok((scope.ty, self.union(&[bound.constraints, matched, scope.constraints])))
    }

    fn t_match(&mut self, context: &Context, e: &Expr<'a>, e0: &'a Expr<'a>, arms: &'a [Arm<'a>]) -> Concluded {
        self.recorder.rule("T-Match");
        let scrutinee = self.infer(context, e0)?;
        let result = self.fresh(e.term);
        let sets: Vec<Term> =
            arms.iter().map(|arm| self.arm(context, scrutinee.ty, result, arm)).collect::<Checked<_>>()?;
        let sets = self.union(&sets);
        Ok((result, self.union(&[scrutinee.constraints, sets])))
    }

    /// T-Arm and T-ArmWhen.
    fn arm(&mut self, context: &Context, scrutinee: Term, result: Term, arm: &'a Arm<'a>) -> Checked<Term> {
        let ArmKind { pattern, guard, body } = arm.kind;
        self.recorder.enter(&ARM_TYPING, arm.span, &[scrutinee, result, context.term(), arm.term])?;
        self.recorder.rule(if guard.is_some() { "T-ArmWhen" } else { "T-Arm" });
        let (inner, matched) = self.bind(context, pattern, scrutinee)?;
        let condition = guard.map(|guard| self.infer(&inner, guard)).transpose()?;
        let outcome = self.infer(&inner, body)?;
        let agrees = (outcome.ty, result, Origin::Arm(body));
        let sets = match guard.zip(condition) {
            Some((guard, condition)) => {
                let added = self.constrain([(condition.ty, self.types.bool, Origin::Guard(guard)), agrees]);
                vec![matched, condition.constraints, outcome.constraints, added]
            }
            None => vec![matched, outcome.constraints, self.constrain([agrees])],
        };
        let constraints = self.union(&sets);
        self.recorder.conclude(&[constraints]);
        Ok(constraints)
    }
}
