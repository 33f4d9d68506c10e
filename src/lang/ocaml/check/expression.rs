//! `Γ ⊢ e : τ | φ`: the rules for expressions, but for those of `let`, of `match` and of declared types.

use super::{Checker, Scope};
use crate::derivation::{Context, Term};
use crate::lang::ocaml::notation::{FALSE, LOOKUP, NAME, WRITTEN, base_type};
use crate::lang::ocaml::parse::operator_as_value;
use crate::lang::ocaml::syntax::{Expr, ExprKind, Name, Pattern};
use crate::lang::shared::Concluded;
use crate::lang::shared::ml::{BaseTypes, Expression, Origin, TypeExpr, Wanted, arrow, list_of};
use crate::solve::instantiate;
use crate::source::{Checked, Span};

impl Expression<Scope> for ExprKind<'_> {
    fn rule(this: &mut Checker<'_>, context: &Context, e: &Expr<'_>) -> Concluded {
        match e.kind {
            ExprKind::Constant => this.t_const(e.term, |terms, scope, fresh| scope.of_constant(terms, e.term, fresh)),
            ExprKind::Variable => this.t_var(context, e.term, e.span),
            ExprKind::Monop(operator, operand) => this.unary(context, e.term, operator, operand),
            ExprKind::Binop(left, operator, right) => this.binary(context, e.term, left, operator, right),
            ExprKind::If(condition, yes, Some(no)) => this.t_if(context, [condition, yes, no]),
            ExprKind::If(condition, yes, None) => this.t_if_then(context, condition, yes),
            ExprKind::Sequence(first, second) => this.t_seq(context, first, second),
            ExprKind::Tuple(components) => this.t_tuple(context, components),
            ExprKind::List(elements) => this.t_list(context, elements),
            ExprKind::Fun(parameter, body) => match parameter.variable() {
                Some(x) => this.t_fun(context, x, body),
                None => this.t_fun_pat(context, parameter, body),
            },
            ExprKind::Apply(function, argument) => this.t_app(context, e.term, [function, argument]),
            ExprKind::Let(definition, scope) => this.local(context, definition, scope),
            ExprKind::Open(module, scope) => this.t_open(context, module, scope),
            ExprKind::Function(arms) => this.t_function(context, e.term, arms),
            ExprKind::Match(scrutinee, arms) => this.t_match(context, e.term, scrutinee, arms),
            ExprKind::Try(body, arms) => this.t_try(context, body, arms),
            ExprKind::Assert(claim) => this.t_assert(context, e.term, claim),
            ExprKind::Annotated(inner, ty) => this.t_annot(context, inner, ty),
            ExprKind::Index(text, index) => this.t_index(context, text, index),
            ExprKind::Construct(constructor, argument) => this.t_con(context, constructor, argument),
            ExprKind::Record(None, fields) => this.t_record(context, e.term, fields),
            ExprKind::Record(Some(copied), fields) => this.t_with(context, e.term, copied, fields),
            ExprKind::Field(record, label) => this.t_field(context, record, label),
            ExprKind::SetField(record, label, value) => this.t_set_field(context, record, label, value),
        }
    }

    fn expect(this: &mut Checker<'_>, e: &Expr<'_>, ty: Wanted) {
        this.anticipate(e, ty);
    }
}

impl Checker<'_> {
    pub(super) fn base(&self) -> BaseTypes {
        self.types.types.base
    }

    /// A premise `Γ ⊢ e : τ′ | φ` for a `place` that wants the type `ty`. Gives `φ`, and the constraint `ty ~ τ′`.
    pub(super) fn fit(&mut self, context: &Context, e: &Expr<'_>, ty: Term, place: Origin) -> Checked<(Term, Term)> {
        self.anticipate(e, Wanted::Like(ty));
        let typed = self.infer(context, e)?;
        Ok((typed.constraints, self.emit((ty, typed.ty, place))))
    }

    /// `φ₁ ∪ φ₂ ∪ {c₁, c₂}`, from what [`Checker::fit`] gave.
    pub(super) fn fitted(&mut self, premises: &[(Term, Term)]) -> Term {
        let (mut sets, constraints): (Vec<Term>, Vec<Term>) = premises.iter().copied().unzip();
        sets.push(self.set(&constraints));
        self.union(&sets)
    }

    /// The same for a rule with any number of premises: `φ₁ ∪ … ∪ φₙ ∪ {c₁, …, cₙ}`.
    pub(super) fn all_fitted(&mut self, premises: &[(Term, Term)]) -> Term {
        let (sets, constraints): (Vec<Term>, Vec<Term>) = premises.iter().copied().unzip();
        let (sets, added) = (self.union(&sets), self.set(&constraints));
        self.union(&[sets, added])
    }

    /// `φ₁ ∪ … ∪ φₙ ∪ φ` as one union, where the others are the parts of `union`.
    pub(super) fn union_with(&mut self, union: Term, last: Term) -> Term {
        let parts = [self.terms().arguments(union), &[last]].concat();
        self.union(&parts)
    }

    fn t_var(&mut self, context: &Context, x: Term, span: Span) -> Concluded {
        self.recorder.rule("T-Var");
        match self.value(context, x, span) {
            Ok(scheme) => Ok((self.instance(context, x, scheme), self.nothing)),
            Err(error) => self.recorder.refute(&LOOKUP, &[context.term(), x], error),
        }
    }

    /// T-Monop. The sign `-` is the function `( ~- )`.
    fn unary(&mut self, context: &Context, e: Term, operator: Name, e1: &Expr<'_>) -> Concluded {
        self.recorder.rule("T-Monop");
        let symbol = self.terms().text_of(operator.term);
        let name = format!("( {}{symbol} )", if symbol.starts_with(['-', '+']) { "~" } else { "" });
        let name = self.terms_mut().text(&NAME, &name);
        let scheme = self.value(context, name, operator.span)?;
        self.t_monop(context, e, (operator.term, e1), |terms, _, fresh| {
            instantiate(terms, scheme, |terms, _| fresh(terms, None))
        })
    }

    /// T-Binop for an operator of the library, and T-Infix for any other.
    fn binary(&mut self, context: &Context, e: Term, e1: &Expr<'_>, operator: Name, e2: &Expr<'_>) -> Concluded {
        let operands = (e1, operator.term, e2);
        if self.terms().text_of(operator.term) == "::" {
            return self.t_binop(context, e, operands, |terms, _, fresh| {
                let element = fresh(terms, None);
                let list = list_of(terms, element);
                arrow(terms, &[element, list], list)
            });
        }
        let name = Name { term: operator_as_value(self.terms_mut(), operator.term), ..operator };
        if context.get(name.term).is_none()
            && let Ok(scheme) = self.value(context, name.term, name.span)
        {
            return self.t_binop(context, e, operands, |terms, _, fresh| {
                instantiate(terms, scheme, |terms, _| fresh(terms, None))
            });
        }
        self.t_infix(context, e, operands, name)
    }

    fn t_infix(&mut self, context: &Context, e: Term, operands: (&Expr<'_>, Term, &Expr<'_>), f: Name) -> Concluded {
        self.recorder.rule("T-Infix");
        let (e1, operator, e2) = operands;
        let left = self.infer(context, e1)?;
        let right = self.infer(context, e2)?;
        let function = self.derive(context, f.term, f.span, |this| this.t_var(context, f.term, f.span))?;
        let result = self.fresh(e);
        let used_as = arrow(self.terms_mut(), &[left.ty, right.ty], result);
        let added = self.constrain([(used_as, function.ty, Origin::Operands(operator, e1.span, Some(e2.span)))]);
        Ok((result, self.union(&[added, left.constraints, right.constraints])))
    }

    fn t_if_then(&mut self, context: &Context, e1: &Expr<'_>, e2: &Expr<'_>) -> Concluded {
        self.recorder.rule("T-IfThen");
        let BaseTypes { bool, unit, .. } = self.base();
        let condition = self.fit(context, e1, bool, Origin::Condition(e1.span))?;
        let branch = self.fit(context, e2, unit, Origin::Lone(self.recorder.span(), e2.span))?;
        Ok((unit, self.fitted(&[condition, branch])))
    }

    fn t_seq(&mut self, context: &Context, e1: &Expr<'_>, e2: &Expr<'_>) -> Concluded {
        self.recorder.rule("T-Seq");
        let first = self.infer(context, e1)?;
        let second = self.infer(context, e2)?;
        Ok((second.ty, self.union(&[first.constraints, second.constraints])))
    }

    fn t_list(&mut self, context: &Context, elements: &[&Expr<'_>]) -> Concluded {
        self.recorder.rule("T-List");
        let element = self.fresh(elements[0].term);
        let alike = |e: &Expr<'_>| Origin::Alike("the elements of a list", elements[0].span, e.span);
        let premises = elements.iter().map(|e| self.fit(context, e, element, alike(e))).collect::<Checked<Vec<_>>>()?;
        Ok((list_of(self.terms_mut(), element), self.all_fitted(&premises)))
    }

    fn t_fun_pat(&mut self, context: &Context, p: &Pattern<'_>, e: &Expr<'_>) -> Concluded {
        self.recorder.rule("T-FunPat");
        let expected = self.known_part(self.anticipated(), 0);
        let parameter = self.pattern(p, expected)?;
        let inner = self.with_bindings(context, parameter.bindings);
        let body = self.infer(&inner, e)?;
        Ok((arrow(self.terms_mut(), &[parameter.ty], body.ty), self.union(&[parameter.constraints, body.constraints])))
    }

    fn t_open(&mut self, context: &Context, module: Name, e: &Expr<'_>) -> Concluded {
        self.recorder.rule("T-Open");
        let inner = self.opened(context, module)?;
        let scope = self.infer(&inner, e)?;
        Ok((scope.ty, scope.constraints))
    }

    /// T-Assert and T-AssertFalse.
    fn t_assert(&mut self, context: &Context, whole: Term, e: &Expr<'_>) -> Concluded {
        if self.terms().is(e.term, &FALSE) {
            self.recorder.rule("T-AssertFalse");
            return Ok((self.fresh(whole), self.nothing));
        }
        self.recorder.rule("T-Assert");
        let BaseTypes { bool, unit, .. } = self.base();
        let claim = self.fit(context, e, bool, Origin::Place("an assertion", None, e.span))?;
        Ok((unit, self.fitted(&[claim])))
    }

    fn t_annot(&mut self, context: &Context, e: &Expr<'_>, written: &TypeExpr<'_>) -> Concluded {
        self.recorder.rule("T-Annot");
        let ty = self.annotation(written)?;
        let premise = self.fit(context, e, ty, Origin::Annotation(written.span, e.span))?;
        Ok((ty, self.fitted(&[premise])))
    }

    /// The side condition `τ = annotation(t)`.
    pub(super) fn annotation(&mut self, written: &TypeExpr<'_>) -> Checked<Term> {
        let mut resolved = Ok(written.term);
        self.with_unknowns(written.term, |terms, scope, fresh| {
            resolved = scope.types.resolve(terms, written, &mut |terms, variable| {
                Ok(scope.annotated.get(&variable.term).copied().unwrap_or_else(|| fresh(terms, None)))
            });
            written.term
        });
        resolved.inspect(|&ty| self.recorder.condition(&WRITTEN, &[ty, written.term]))
    }

    fn t_index(&mut self, context: &Context, e1: &Expr<'_>, e2: &Expr<'_>) -> Concluded {
        self.recorder.rule("T-Index");
        let BaseTypes { int, string, .. } = self.base();
        let text = self.fit(context, e1, string, Origin::Place("an expression before `.[`", None, e1.span))?;
        let index = self.fit(context, e2, int, Origin::Place("an index", None, e2.span))?;
        Ok((base_type(self.terms_mut(), "char"), self.fitted(&[text, index])))
    }
}
