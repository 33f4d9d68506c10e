//! The relaxed value restriction: which unknowns of a definition may not be generalised.

use rustc_hash::FxHashSet;

use super::declaration::Head;
use super::scope::{Field, Scope};
use crate::derivation::{Context, Role, Substitution, Term, Terms};
use crate::lang::ocaml::notation::FUNCTION;
use crate::lang::ocaml::syntax::{Expr, ExprKind};
use crate::lang::shared::ml::parameters_of;

/// How a type uses one of its parts: whether values of the part may come out of it, and go into it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Variance {
    gives: bool,
    takes: bool,
}

impl Variance {
    pub const COVARIANT: Self = Self { gives: true, takes: false };
    const CONTRAVARIANT: Self = Self { gives: false, takes: true };

    /// That of a part of a part.
    fn then(self, inner: Self) -> Self {
        Self {
            gives: self.gives && inner.gives || self.takes && inner.takes,
            takes: self.gives && inner.takes || self.takes && inner.gives,
        }
    }
}

impl Scope {
    /// Whether `e` is a value to the restriction: evaluating it cannot make a new mutable cell.
    pub fn is_value(&self, terms: &Terms, context: &Context, e: &Expr<'_>) -> bool {
        use ExprKind::*;
        let mut waiting = vec![e];
        while let Some(e) = waiting.pop() {
            terms.charge(1);
            match e.kind {
                Constant | Variable | Fun(..) | Function(_) => {}
                Construct(_, argument) => waiting.extend(argument),
                Tuple(parts) | List(parts) => waiting.extend(parts),
                Binop(head, operator, tail) if terms.text_of(operator.term) == "::" => waiting.extend([head, tail]),
                Apply(f, raised) if terms.text_of(f.term) == "raise" && context.get(f.term).is_none() => {
                    waiting.push(raised);
                }
                // What a condition or a first step makes cannot be a part of the result.
                If(_, yes, no) => waiting.extend(no.into_iter().chain([yes])),
                Sequence(_, inner) | Open(_, inner) | Annotated(inner, _) | Assert(inner) | Field(inner, _) => {
                    waiting.push(inner);
                }
                Let(definition, scope) => waiting.extend(definition.bindings.iter().map(|(_, b)| *b).chain([scope])),
                Match(scrutinee, arms) if !arms.iter().any(|arm| arm.kind.pattern.catches()) => {
                    waiting.push(scrutinee);
                    waiting.extend(arms.iter().flat_map(|arm| arm.kind.guard.into_iter().chain([arm.kind.body])));
                }
                Record(copied, fields) if !self.sets_mutable.contains(&(e.span.start, e.span.end)) => {
                    waiting.extend(fields.iter().map(|(_, value)| *value).chain(copied));
                }
                _ => return false,
            }
        }
        true
    }

    /// The unknowns of `ty` that stand left of an arrow, or where a declared type takes values in.
    pub fn weak_unknowns(&self, terms: &Terms, solution: &Substitution, ty: Term) -> FxHashSet<Term> {
        let (mut taken, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(ty) = waiting.pop() {
            let ty = solution.head(terms, ty);
            if terms.contains(ty, Role::Unknown) && seen.insert(ty) {
                for (part, variance) in self.parts(terms, ty) {
                    if variance.takes { taken.push(part) } else { waiting.push(part) }
                }
            }
        }
        solution.free(terms, taken)
    }

    /// Works out how each type of a group uses its parameters, from what it holds.
    pub fn find_variance(&mut self, terms: &Terms, group: &[(Head, Vec<Field>)]) {
        for (head, _) in group {
            self.variance.insert(head.label, vec![Variance::default(); head.variables.len()]);
        }
        // The types mention each other, so go round until nothing grows.
        let mut grown = true;
        while std::mem::take(&mut grown) && terms.work() <= crate::source::limits::WORK {
            for (head, held) in group.iter().filter(|(head, _)| !head.variables.is_empty()) {
                let found = self.uses(terms, &head.variables, held);
                grown |= self.variance.insert(head.label, found.clone()) != Some(found);
            }
        }
    }

    fn uses(&self, terms: &Terms, variables: &[Term], held: &[Field]) -> Vec<Variance> {
        let mut waiting: Vec<_> =
            held.iter().map(|field| (field.ty, Variance { gives: true, takes: field.mutable })).collect();
        let mut seen = FxHashSet::default();
        while let Some((ty, variance)) = waiting.pop() {
            terms.charge(4);
            if terms.contains(ty, Role::Quantified) && seen.insert((ty, variance)) {
                waiting.extend(self.parts(terms, ty).into_iter().map(|(part, inner)| (part, variance.then(inner))));
            }
        }
        let of = |&variable: &Term| {
            let used = |gives, takes| seen.contains(&(variable, Variance { gives, takes }));
            Variance { gives: used(true, false) || used(true, true), takes: used(false, true) || used(true, true) }
        };
        variables.iter().map(of).collect()
    }

    fn parts(&self, terms: &Terms, ty: Term) -> Vec<(Term, Variance)> {
        if let Some([parameter, result]) = terms.split(ty, &FUNCTION) {
            return vec![(parameter, Variance::CONTRAVARIANT), (result, Variance::COVARIANT)];
        }
        match parameters_of(terms, ty) {
            Some((arguments, label)) => {
                arguments.into_iter().zip(self.variance.get(&label).into_iter().flatten().copied()).collect()
            }
            None => terms.arguments(ty).iter().map(|&component| (component, Variance::COVARIANT)).collect(),
        }
    }
}
