//! `E ⊢ exp ▸ τ`: the rules for expressions.

use super::Checker;
use crate::derivation::{Context, Term};
use crate::lang::count;
use crate::lang::flang::notation::*;
use crate::lang::flang::syntax::{Brackets, Expr, ExprKind, Scope, TypeExpr};
use crate::lang::flang::types::substitute;
use crate::lang::shared::complaint;
use crate::solve::within_limits;
use crate::source::{Checked, Diagnostic};

impl Checker<'_> {
    pub(super) fn infer(&mut self, environment: &Context, e: &Expr<'_>) -> Checked<Term> {
        let [ty] = self.derive(&EXPRESSION, e.span, &[environment.term(), e.term], |this| {
            let ty = match e.kind {
                ExprKind::If(condition, yes, no) => this.exp_if(environment, condition, yes, no),
                ExprKind::Operator(head, operator, tail) if this.text(operator) == "::" => {
                    this.exp_cons(environment, head, tail)
                }
                ExprKind::Operator(left, operator, right) => this.exp_op(environment, left, operator, right),
                ExprKind::Apply(function, argument) => this.exp_app(environment, function, argument),
                ExprKind::Instantiate(function, types) => this.exp_ty_app(environment, function, types),
                ExprKind::Tuple(components) => this.exp_tuple(environment, components),
                ExprKind::Scope(scope) => this.exp_scope(environment, scope),
                ExprKind::Case(scrutinee, rules) => this.exp_case(environment, scrutinee, rules),
                ExprKind::Variable => this.exp_name("Exp-Var", "variable", environment, e),
                ExprKind::Constructor => this.exp_name("Exp-Con", "constructor", environment, e),
                ExprKind::Literal => this.exp_lit(e.term),
            }?;
            Ok([within_limits(this.terms(), ty, e.span)?])
        })?;
        Ok(ty)
    }

    fn exp_if(&mut self, environment: &Context, e1: &Expr<'_>, e2: &Expr<'_>, e3: &Expr<'_>) -> Checked<Term> {
        self.recorder.rule("Exp-If");
        let (condition, bool) = (self.infer(environment, e1)?, self.built_in("Bool", &[]));
        self.expect(condition, bool, e1.span, (self.recorder.span(), "this `if`"), complaint::condition)?;
        let yes = self.infer(environment, e2)?;
        let no = self.infer(environment, e3)?;
        let complaint = |no: &str, yes: &str| complaint::branches(yes, no);
        Ok(if self.expect(no, yes, e3.span, (e2.span, "the first branch"), complaint)? { yes } else { self.error_type })
    }

    fn exp_cons(&mut self, environment: &Context, e1: &Expr<'_>, e2: &Expr<'_>) -> Checked<Term> {
        self.recorder.rule("Exp-Cons");
        let head = self.infer(environment, e1)?;
        let (tail, list) = (self.infer(environment, e2)?, self.built_in("List", &[head]));
        let complaint = |found: &str, wanted: &str| {
            format!("the right operand of this `::` must have type {wanted}, but has type {found}")
        };
        Ok(if self.expect(tail, list, e2.span, (e1.span, "this element"), complaint)? { list } else { self.error_type })
    }

    fn exp_op(&mut self, environment: &Context, e1: &Expr<'_>, operator: Term, e2: &Expr<'_>) -> Checked<Term> {
        self.recorder.rule("Exp-Op");
        let spelling = self.text(operator).to_owned();
        let [operand, result] = match spelling.as_str() {
            "==" | "<" | "<=" => ["Integer", "Bool"],
            "@" => ["String", "String"],
            _ => ["Integer", "Integer"],
        }
        .map(|name| self.built_in(name, &[]));
        let operands = self.terms_mut().make(&PRODUCT, &[operand, operand]);
        let ty = self.terms_mut().make(&FUNCTION, &[operands, result]);
        self.recorder.condition(&TYPE_OF, &[ty, operator]);
        for (side, e) in [("left operand", e1), ("right operand", e2)] {
            let found = self.infer(environment, e)?;
            self.expect(found, operand, e.span, (self.recorder.span(), "this operator"), |found, wanted| {
                complaint::operand(&spelling, side, found, wanted)
            })?;
        }
        Ok(result)
    }

    fn exp_app(&mut self, environment: &Context, e1: &Expr<'_>, e2: &Expr<'_>) -> Checked<Term> {
        self.recorder.rule("Exp-App");
        let function = self.infer(environment, e1)?;
        let [parameter, result] = match self.terms().split(function, &FUNCTION) {
            Some(sides) => sides,
            None => [self.not_a_function(function, e1, e2)?; 2],
        };
        let argument = self.infer(environment, e2)?;
        self.expect(argument, parameter, e2.span, (e1.span, "this function"), complaint::argument)?;
        Ok(result)
    }

    /// Reports that `e1`, of type `ty`, cannot be applied to `e2`, unless an earlier error has left `ty` open.
    fn not_a_function(&mut self, ty: Term, e1: &Expr<'_>, e2: &Expr<'_>) -> Checked<Term> {
        if self.is_error_type(ty) {
            return Ok(ty);
        }
        let shown = self.show(ty);
        self.error(if self.terms().is(ty, &FORALL) {
            let message = format!("this has the polymorphic type {shown}, and needs its type arguments first");
            Diagnostic::type_error(e1.span, message)
                .note("Flang never infers type arguments; give them in brackets, as in `f [Integer] 1`")
        } else {
            Diagnostic::type_error(e1.span, complaint::not_a_function(&shown))
                .related(e2.span, "but it is given this argument")
        })
    }

    fn exp_ty_app(&mut self, environment: &Context, e: &Expr<'_>, types: Brackets<'_, &TypeExpr<'_>>) -> Checked<Term> {
        self.recorder.rule("Exp-TyApp");
        let function = self.infer(environment, e)?;
        let arguments = self.all_well_formed(environment, types.kind)?;
        let (variables, body) = match self.terms().split(function, &FORALL) {
            Some([variables, body]) => (self.terms().arguments(variables).to_vec(), body),
            None if self.is_error_type(function) => {
                self.recorder.leave_undecided();
                return Ok(function);
            }
            None => (vec![], function),
        };
        if variables.len() != arguments.len() {
            let wanted = count(variables.len(), "type argument");
            let message = format!(
                "this has type {}, which takes {wanted}, but is given {}",
                self.show(function),
                arguments.len()
            );
            return self.error(Diagnostic::type_error(self.recorder.span(), message));
        }
        let ty = substitute(self.terms_mut(), body, &variables, &arguments);
        let [variables, arguments] = [variables, arguments].map(|listed| self.terms_mut().make(&COMMAS, &listed));
        self.recorder.condition(&SUBSTITUTE, &[ty, body, variables, arguments]);
        Ok(ty)
    }

    fn exp_tuple(&mut self, environment: &Context, components: &[&Expr<'_>]) -> Checked<Term> {
        self.recorder.rule("Exp-Tuple");
        let types: Vec<Term> = components.iter().map(|e| self.infer(environment, e)).collect::<Checked<_>>()?;
        Ok(self.terms_mut().make(&PRODUCT, &types))
    }

    fn exp_scope(&mut self, environment: &Context, scope: &Scope<'_>) -> Checked<Term> {
        self.recorder.rule("Exp-Scope");
        self.scope(environment, scope)
    }

    fn exp_name(&mut self, rule: &'static str, what: &str, environment: &Context, name: &Expr<'_>) -> Checked<Term> {
        self.recorder.rule(rule);
        self.look_up(environment, name.term, name.span, what)
    }

    fn exp_lit(&mut self, literal: Term) -> Checked<Term> {
        self.recorder.rule("Exp-Lit");
        let name = if self.terms().is(literal, &STRING) { "String" } else { "Integer" };
        let ty = self.built_in(name, &[]);
        self.recorder.condition(&TYPE_OF, &[ty, literal]);
        Ok(ty)
    }
}
