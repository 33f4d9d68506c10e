//! `match`, `function` and `try`, and `Γ ⊢ a : τₑ ⇒ τ | φ`: the rules for their arms.

use super::Checker;
use crate::derivation::{Context, Role, Term};
use crate::lang::ocaml::notation::{ARM_TYPING, BODY_TYPING, base_type};
use crate::lang::ocaml::syntax::{Arm, ArmKind, Expr, PatternKind};
use crate::lang::shared::ml::{Origin, arrow};
use crate::lang::shared::{Concluded, Typed};
use crate::solve::generalizable;
use crate::source::{Checked, Diagnostic, Span};

/// The type that all arms must give, what they are called, and the first expression that has that type.
#[derive(Clone, Copy)]
struct Outcome {
    ty: Term,
    arms: &'static str,
    first: Span,
}

impl Checker<'_> {
    pub(super) fn t_match(&mut self, context: &Context, whole: Term, e: &Expr<'_>, arms: &[Arm<'_>]) -> Concluded {
        self.recorder.rule("T-Match");
        if arms.iter().all(|arm| matches!(arm.kind.pattern.kind, PatternKind::Exception(_))) {
            return Err(Diagnostic::type_error(self.recorder.span(), "this `match` has no arm for a value"));
        }
        let since = self.terms().now();
        let scrutinee = self.infer(context, e)?;
        let outcome = Outcome { ty: self.fresh(whole), arms: "the arms of a `match`", first: arms[0].kind.body.span };
        if self.is_polymorphic(context, e, scrutinee.ty, since)
            && arms.iter().any(|arm| !arm.kind.pattern.variables().is_empty())
        {
            return self.t_match_poly(context, (e, scrutinee, since), arms, outcome);
        }
        let of_arms = self.arms(context, arms, (scrutinee.ty, Some(e.span)), outcome)?;
        Ok((outcome.ty, self.union(&[scrutinee.constraints, of_arms])))
    }

    /// Whether a `let` would generalise anything of `ty`, the type of `e`.
    fn is_polymorphic(&mut self, context: &Context, e: &Expr<'_>, ty: Term, since: Term) -> bool {
        if self.terms().find(ty, Role::Unknown).into_iter().all(|unknown| unknown < since) {
            return false;
        }
        let solution = self.so_far();
        let open = generalizable(self.terms(), &solution, since, ty);
        !open.is_empty() && !open.is_subset(&self.restricted(context, &solution, &[(e, ty)]))
    }

    fn t_match_poly(
        &mut self,
        context: &Context,
        (e, scrutinee, since): (&Expr<'_>, Typed, Term),
        arms: &[Arm<'_>],
        outcome: Outcome,
    ) -> Concluded {
        self.recorder.rule("T-MatchPoly");
        let (mut bindings, mut premises) = (Vec::new(), Vec::new());
        for Arm { kind: ArmKind { pattern, .. }, .. } in arms {
            let matched = self.pattern(pattern, Some(scrutinee.ty))?;
            let fits = self.emit((scrutinee.ty, matched.ty, Origin::Pattern(Some(e.span), pattern.span)));
            premises.push((matched.constraints, fits));
            bindings.push(matched.bindings);
        }
        let (of_patterns, added): (Vec<Term>, Vec<Term>) = premises.into_iter().unzip();
        let all = [scrutinee.constraints, self.union(&of_patterns), self.set(&added)];
        let matching = self.union(&all);
        let solution = self.solve(matching)?;
        let weak = self.restricted(context, &solution, &[(e, scrutinee.ty)]);
        for bindings in &mut bindings {
            *bindings = self.generalize_each(context, &solution, since, &weak, *bindings)?;
        }
        let mut sets = Vec::new();
        for (arm, bindings) in arms.iter().zip(bindings) {
            let inner = self.with_bindings(context, bindings);
            sets.push(self.a_body(&inner, arm, outcome)?);
        }
        let bodies = self.union(&sets);
        Ok((outcome.ty, self.union_with(matching, bodies)))
    }

    pub(super) fn t_function(&mut self, context: &Context, whole: Term, arms: &[Arm<'_>]) -> Concluded {
        self.recorder.rule("T-Function");
        let (parameter, first) = (self.fresh(arms[0].kind.pattern.term), arms[0].kind.body.span);
        let outcome = Outcome { ty: self.fresh(whole), arms: "the arms of a `function`", first };
        if let Some(expected) = self.known_part(self.anticipated(), 0) {
            self.types.expected.insert((arms[0].span.start, arms[0].span.end), expected);
        }
        let of_arms = self.arms(context, arms, (parameter, None), outcome)?;
        Ok((arrow(self.terms_mut(), &[parameter], outcome.ty), of_arms))
    }

    pub(super) fn t_try(&mut self, context: &Context, e: &Expr<'_>, arms: &[Arm<'_>]) -> Concluded {
        self.recorder.rule("T-Try");
        let body = self.infer(context, e)?;
        let (exn, outcome) =
            (base_type(self.terms_mut(), "exn"), Outcome { ty: body.ty, arms: "a `try` and its arms", first: e.span });
        let of_arms = self.arms(context, arms, (exn, None), outcome)?;
        Ok((body.ty, self.union(&[body.constraints, of_arms])))
    }

    /// One premise for each arm, and `φ₁ ∪ … ∪ φₙ`.
    fn arms(
        &mut self,
        context: &Context,
        arms: &[Arm<'_>],
        value: (Term, Option<Span>),
        outcome: Outcome,
    ) -> Checked<Term> {
        let sets = arms.iter().map(|arm| self.a_arm(context, arm, value, outcome)).collect::<Checked<Vec<_>>>()?;
        Ok(self.union(&sets))
    }

    /// A-Arm and A-Guard. The value that is matched has this type, and may be written at this place.
    fn a_arm(
        &mut self,
        context: &Context,
        arm: &Arm<'_>,
        (ty, place): (Term, Option<Span>),
        outcome: Outcome,
    ) -> Checked<Term> {
        self.recorder.enter(&ARM_TYPING, arm.span, &[context.term(), arm.term, ty, outcome.ty])?;
        self.recorder.rule(if arm.kind.guard.is_some() { "A-Guard" } else { "A-Arm" });
        let matched = self.pattern(arm.kind.pattern, self.anticipated().or(Some(ty)))?;
        let fits = self.emit((ty, matched.ty, Origin::Pattern(place, arm.kind.pattern.span)));
        let inner = self.with_bindings(context, matched.bindings);
        self.conclude_arm(&inner, arm, vec![(matched.constraints, fits)], outcome)
    }

    /// A-Body and A-GuardedBody, for an arm whose pattern is dealt with.
    fn a_body(&mut self, context: &Context, arm: &Arm<'_>, outcome: Outcome) -> Checked<Term> {
        self.recorder.enter(&BODY_TYPING, arm.span, &[context.term(), arm.term, outcome.ty])?;
        self.recorder.rule(if arm.kind.guard.is_some() { "A-GuardedBody" } else { "A-Body" });
        self.conclude_arm(context, arm, vec![], outcome)
    }

    /// The guard and the body, after the other `premises`.
    fn conclude_arm(
        &mut self,
        context: &Context,
        arm: &Arm<'_>,
        mut premises: Vec<(Term, Term)>,
        outcome: Outcome,
    ) -> Checked<Term> {
        let ArmKind { guard, body, .. } = arm.kind;
        if let Some(guard) = guard {
            premises.push(self.fit(context, guard, self.base().bool, Origin::Place("a guard", None, guard.span))?);
        }
        premises.push(self.fit(context, body, outcome.ty, Origin::Alike(outcome.arms, outcome.first, body.span))?);
        let constraints = self.fitted(&premises);
        self.recorder.conclude(&[constraints]);
        Ok(constraints)
    }
}
