//! The rules for `let`. A definition has the same premises before an `in` as at the top level.

use rustc_hash::FxHashSet;

use super::{Checker, recursion};
use crate::derivation::{Context, FIRST_LETTER, NodeId, Term};
use crate::lang::ocaml::notation::{BINDING, GENERALIZE, RECURSION, RESTRICT};
use crate::lang::ocaml::syntax::{Binding, Definition, Expr, Name};
use crate::lang::shared::ml::{Origin, Wanted};
use crate::lang::shared::{Concluded, Typed, distinct};
use crate::solve::{Solution, generalizable, generalize_but};
use crate::source::{Checked, Diagnostic, Span};

/// What the premises of a definition give, before their constraints are solved.
pub(super) struct Bound<'e, 'a> {
    /// Each variable, its type, and the node for the expression that it takes its value from.
    pub variables: Vec<(Term, Term, NodeId)>,
    /// Each of those expressions, and its type.
    pub bodies: Vec<(&'e Expr<'a>, Term)>,
    pub constraints: Term,
    is_recursive: bool,
}

impl<'e, 'a> Bound<'e, 'a> {
    pub fn plain(x: Name, b: &'e Expr<'a>, typed: Typed) -> Self {
        Self {
            variables: vec![(x.term, typed.ty, typed.node)],
            bodies: vec![(b, typed.ty)],
            constraints: typed.constraints,
            is_recursive: false,
        }
    }
}

impl Checker<'_> {
    /// T-Let, T-LetPat and T-LetRec.
    pub(super) fn local(&mut self, context: &Context, definition: Definition<'_>, e: &Expr<'_>) -> Concluded {
        if let Some((x, b)) = definition.plain() {
            return self.t_let(context, x, [b, e], |this, since, bound| {
                let solution = this.solve(bound.constraints)?;
                let weak = this.restricted(context, &solution, &[(b, bound.ty)]);
                this.generalize(context, &solution, since, &weak, bound.ty)
            });
        }
        self.recorder.rule(if definition.recursive { "T-LetRec" } else { "T-LetPat" });
        let since = self.terms().now();
        let bound = self.definition(context, definition)?;
        let solution = self.solve(bound.constraints)?;
        let schemes = self.schemes(context, &solution, since, &bound)?;
        let inner = self.extend(context, &schemes);
        let scope = self.infer(&inner, e)?;
        if definition.recursive {
            return Ok((scope.ty, self.union(&[bound.constraints, scope.constraints])));
        }
        Ok((scope.ty, self.union_with(bound.constraints, scope.constraints)))
    }

    /// The premises before `σ = solve(φ)`.
    pub(super) fn definition<'a>(&mut self, context: &Context, definition: Definition<'a>) -> Checked<Bound<'a, 'a>> {
        let bound = if definition.recursive {
            self.recursive(context, definition.bindings)?
        } else {
            self.patterns(context, definition.bindings)?
        };
        bound.variables.iter().for_each(|&(x, _, body)| self.recorder.define(x, body));
        Ok(bound)
    }

    fn patterns<'a>(&mut self, context: &Context, bindings: &[Binding<'a>]) -> Checked<Bound<'a, 'a>> {
        let patterns: Vec<_> = bindings.iter().map(|binding| binding.0).collect();
        let matched = patterns.iter().map(|p| self.pattern(p, None)).collect::<Checked<Vec<_>>>()?;
        let (mut variables, mut bodies, mut premises) = (Vec::new(), Vec::new(), Vec::new());
        for (&(p, b), matched) in bindings.iter().zip(&matched) {
            self.anticipate(b, Wanted::Like(matched.ty));
            let body = self.infer(context, b)?;
            premises.push((body.constraints, self.emit((matched.ty, body.ty, Origin::Bound(p.span, b.span)))));
            variables.extend(self.listed(matched.bindings).into_iter().map(|(x, ty)| (x, ty, body.node)));
            bodies.push((b, body.ty));
        }
        let (parts, sets): (Vec<_>, Vec<_>) = matched.iter().map(|one| (one.bindings, one.constraints)).unzip();
        self.disjoint_or(&patterns, &parts, |name| format!("this `let` defines {name} twice"))?;
        let (of_bodies, added): (Vec<Term>, Vec<Term>) = premises.into_iter().unzip();
        let all = [self.union(&sets), self.union(&of_bodies), self.set(&added)];
        Ok(Bound { variables, bodies, constraints: self.union(&all), is_recursive: false })
    }

    fn recursive<'a>(&mut self, context: &Context, bindings: &[Binding<'a>]) -> Checked<Bound<'a, 'a>> {
        let name = |(p, _): &Binding<'_>| {
            p.variable().ok_or_else(|| Diagnostic::type_error(p.span, "`let rec` can define only names, not patterns"))
        };
        let names = bindings.iter().map(name).collect::<Checked<Vec<_>>>()?;
        distinct(self.terms(), names.iter().copied(), |name| format!("this defines {name} twice"))?;
        let assumed: Vec<_> = names.iter().map(|f| (f.term, self.fresh(f.term))).collect();
        let inner = self.extend(context, &assumed);
        let (mut variables, mut bodies, mut sets) = (Vec::new(), Vec::new(), Vec::new());
        for ((&f, &(_, b)), &(_, ty)) in names.iter().zip(bindings).zip(&assumed) {
            variables.push((f.term, ty, self.recorder.next_node()));
            sets.push(self.t_rec(&inner, f, b, ty)?);
            bodies.push((b, ty));
        }
        Ok(Bound { variables, bodies, constraints: self.union(&sets), is_recursive: true })
    }

    /// `Γ ⊢ f = b : τ | φ`, where Γ gives `f` the type `ty`.
    fn t_rec(&mut self, context: &Context, f: Name, b: &Expr<'_>, ty: Term) -> Checked<Term> {
        let binding = self.terms_mut().make(&BINDING, &[f.term, b.term]);
        self.recorder.enter(&RECURSION, f.span.to(b.span), &[context.term(), binding, ty])?;
        self.recorder.rule("T-Rec");
        let body = self.infer(context, b)?;
        let added = self.constrain([(ty, body.ty, Origin::Recursion(f.term, f.span))]);
        let constraints = self.union(&[body.constraints, added]);
        self.recorder.conclude(&[constraints]);
        Ok(constraints)
    }

    /// The side conditions `S = generalize(σ(Γ), σ(τ))`, one for each variable.
    pub(super) fn schemes(
        &mut self,
        context: &Context,
        solution: &Solution,
        since: Term,
        bound: &Bound<'_, '_>,
    ) -> Checked<Vec<(Term, Term)>> {
        if bound.is_recursive {
            let names = bound.variables.iter().map(|variable| variable.0).collect();
            bound.bodies.iter().try_for_each(|(b, _)| recursion::allowed(&self.recorder.terms, &names, b))?;
        }
        let weak = self.restricted(context, solution, &bound.bodies);
        let scheme =
            |&(x, ty, _): &(Term, Term, NodeId)| Ok((x, self.generalize(context, solution, since, &weak, ty)?));
        bound.variables.iter().map(scheme).collect()
    }

    /// The unknowns that the value restriction holds back, given these expressions and their types.
    pub(super) fn restricted(
        &self,
        context: &Context,
        solution: &Solution,
        bodies: &[(&Expr<'_>, Term)],
    ) -> FxHashSet<Term> {
        let (terms, scope) = (&self.recorder.terms, &self.types);
        let computed = bodies.iter().filter(|(b, _)| !scope.is_value(terms, context, b));
        computed.flat_map(|&(_, ty)| scope.weak_unknowns(terms, &solution.substitution, ty)).collect()
    }

    pub(super) fn scheme(
        &mut self,
        solution: &Solution,
        since: Term,
        weak: &FxHashSet<Term>,
        ty: Term,
        span: Span,
    ) -> Checked<Term> {
        Ok(generalize_but(self.terms_mut(), solution, (since, weak), ty, span, FIRST_LETTER)?.scheme)
    }

    /// The side condition `S = generalize(σ(Γ), σ(τ))`. It is called `restrict` where the `weak` unknowns matter.
    fn generalize(
        &mut self,
        context: &Context,
        solution: &Solution,
        since: Term,
        weak: &FxHashSet<Term>,
        ty: Term,
    ) -> Checked<Term> {
        let span = self.recorder.span();
        let scheme = self.scheme(solution, since, weak, ty, span)?;
        let held_back = !weak.is_empty() && !generalizable(self.terms(), solution, since, ty).is_disjoint(weak);
        let form = if held_back { &RESTRICT } else { &GENERALIZE };
        self.recorder.condition(form, &[scheme, solution.term, context.term(), solution.term, ty]);
        Ok(scheme)
    }

    /// The same side condition for all of `bindings` at once.
    pub(super) fn generalize_each(
        &mut self,
        context: &Context,
        solution: &Solution,
        since: Term,
        weak: &FxHashSet<Term>,
        bindings: Term,
    ) -> Checked<Term> {
        let span = self.recorder.span();
        let schemes =
            self.listed(bindings).into_iter().map(|(x, ty)| Ok((x, self.scheme(solution, since, weak, ty, span)?)));
        let schemes = schemes.collect::<Checked<Vec<_>>>()?;
        let generalized = self.bindings(&schemes);
        self.recorder.condition(&GENERALIZE, &[generalized, solution.term, context.term(), solution.term, bindings]);
        Ok(generalized)
    }
}
