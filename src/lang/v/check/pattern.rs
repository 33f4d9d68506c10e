//! `match(p, T) = Γₚ | C`: what a pattern binds, and what it demands of the type it is matched against.

use super::Checker;
use super::origin::Origin;
use crate::derivation::{Context, Term};
use crate::lang::shared::{Concluded, complaint, distinct, join, terms_of};
use crate::lang::v::notation::*;
use crate::lang::v::syntax::{Name, Pattern, PatternKind};
use crate::source::{Checked, deep};

impl<'a> Checker<'_, 'a> {
    /// `context` with the variables of a whole pattern, and the pattern's constraints.
    pub(super) fn bind(&mut self, context: &Context, p: &'a Pattern<'a>, ty: Term) -> Checked<(Context, Term)> {
        distinct(self.terms(), p.variables(), complaint::bound_twice)?;
        let (bindings, constraints) = self.pattern(p, ty)?;
        Ok((context.extend(self.terms_mut(), &CONTEXT, bindings), constraints))
    }

    fn pattern(&mut self, p: &'a Pattern<'a>, ty: Term) -> Concluded {
        self.recorder.enter(&PATTERN_TYPING, p.span, &[p.term, ty])?;
        let (bindings, constraints) = deep(|| match p.kind {
            PatternKind::Variable => self.binds("P-Var", &[(p.term, ty)]),
            PatternKind::Any => self.binds("P-Any", &[]),
            PatternKind::Number => self.constant("P-Num", p, ty, self.types.int),
            PatternKind::Boolean => self.constant("P-Bool", p, ty, self.types.bool),
            PatternKind::Tuple(parts) => self.p_tuple(p, parts, ty),
            PatternKind::Record { fields, partial } => self.p_record(p, fields, partial, ty),
        })?;
        self.recorder.conclude(&[bindings, constraints]);
        Ok((bindings, constraints))
    }

    fn binds(&mut self, rule: &'static str, pairs: &[(Term, Term)]) -> Concluded {
        self.recorder.rule(rule);
        Ok((self.bindings(pairs), self.nothing))
    }

    fn constant(&mut self, rule: &'static str, p: &'a Pattern<'a>, ty: Term, own: Term) -> Concluded {
        self.recorder.rule(rule);
        Ok((self.bindings(&[]), self.constrain([(ty, own, Origin::Constant(p))])))
    }

    fn p_tuple(&mut self, p: &'a Pattern<'a>, parts: &[&'a Pattern<'a>], ty: Term) -> Concluded {
        self.recorder.rule("P-Tuple");
        let (types, bindings, constraints) = self.parts(parts)?;
        let own = self.terms_mut().make(&TUPLE_TYPE, &types);
        let added = self.constrain([(own, ty, Origin::Shape(p))]);
        Ok((bindings, self.union(&[added, constraints])))
    }

    /// P-Record and P-Partial.
    fn p_record(
        &mut self,
        p: &'a Pattern<'a>,
        fields: &[(Name, &'a Pattern<'a>)],
        partial: bool,
        ty: Term,
    ) -> Concluded {
        self.recorder.rule(if partial { "P-Partial" } else { "P-Record" });
        self.distinct_labels(fields)?;
        let (types, bindings, constraints) = self.parts(&fields.iter().map(|field| field.1).collect::<Vec<_>>())?;
        let labels = terms_of(fields.iter().map(|field| &field.0));
        let listed = self.labelled(if partial { &TRAITS } else { &RECORD_TYPE }, labels.into_iter(), &types);
        let own = if partial { self.fresh_with_traits(p.term, listed) } else { listed };
        let added = self.constrain([(own, ty, Origin::Shape(p))]);
        Ok((bindings, self.union(&[added, constraints])))
    }

    /// Matches each part against a new unknown. Gives the unknowns, all bindings and all constraints.
    fn parts(&mut self, parts: &[&'a Pattern<'a>]) -> Checked<(Vec<Term>, Term, Term)> {
        let (mut types, mut bindings, mut sets) = (Vec::new(), Vec::new(), Vec::new());
        for part in parts {
            let ty = self.fresh(part.term);
            let (bound, constraints) = self.pattern(part, ty)?;
            types.push(ty);
            bindings.push(bound);
            sets.push(constraints);
        }
        Ok((types, join(self.recorder, &JOINED, &JOIN, &bindings), self.union(&sets)))
    }
}
