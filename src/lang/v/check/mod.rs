//! The checker. Each rule of `rules/v.md` is one function, with its premises in the same order.

mod expression;
mod origin;
mod pattern;

use super::notation::*;
use super::syntax::{Expr, Name};
use crate::derivation::book::Effect;
use crate::derivation::{Context, Form, Term, Terms};
use crate::lang::shared::{Collector, distinct};
use crate::solve::{Theory, generalize};
use crate::source::Checked;

pub type Checker<'r, 'a> = Collector<'r, origin::Origin<'a>, Types>;

/// Quantified variables are named from here on, so that none looks like an unknown.
const FIRST_QUANTIFIED: &str = "A";

pub static THEORY: Theory = Theory {
    unknown: &UNKNOWN,
    equation: &EQUATION,
    arrow: &FUNCTION,
    call: &UNIFY,
    orients: false,
    rule: |step| match step.effect {
        Effect::Drop => "U-Equal",
        Effect::Split if step.left.is(&FUNCTION) => "U-Function",
        Effect::Split if step.left.is(&TUPLE_TYPE) => "U-Tuple",
        Effect::Split => "U-Record",
        Effect::Bind | Effect::Swap => "U-Variable",
        Effect::Fit => "U-Traits",
        Effect::Merge => "U-Merge",
        Effect::Clash => "U-Clash",
        Effect::Lack => "U-Missing",
        Effect::Cycle => "U-Occurs",
    },
};

pub struct Types {
    int: Term,
    bool: Term,
}

impl Types {
    pub fn new(terms: &mut Terms) -> Self {
        Self { int: base_type(terms, "Int"), bool: base_type(terms, "Bool") }
    }
}

impl<'a> Checker<'_, 'a> {
    /// The three phases: collect, unify, apply.
    pub fn program(&mut self, context: &Context, e: &'a Expr<'a>) -> Checked<()> {
        self.recorder.enter(&PROGRAM, e.span, &[context.term(), e.term])?;
        self.recorder.rule("T-Program");
        let since = self.terms().now();
        let typed = self.infer(context, e)?;
        let solution = self.solve(typed.constraints)?;
        let answer = generalize(self.terms_mut(), &solution, since, typed.ty, e.span, "X1")?;
        let solved = solution.substitution.apply(self.terms_mut(), typed.ty);
        self.recorder.condition(&APPLY_SOLUTION, &[solved, solution.term, typed.ty]);
        self.recorder.conclude(&[solved]);
        self.recorder.answer.ty = Some(answer.body);
        self.recorder.answer.derived =
            Some(generalize(self.terms_mut(), &solution, since, typed.ty, e.span, FIRST_QUANTIFIED)?.scheme);
        Ok(())
    }

    fn arrow(&mut self, parameters: &[Term], result: Term) -> Term {
        parameters
            .iter()
            .rev()
            .fold(result, |result, &parameter| self.terms_mut().make(&FUNCTION, &[parameter, result]))
    }

    /// A record type, or the traits of an unknown.
    fn labelled(&mut self, form: &'static Form, labels: impl Iterator<Item = Term>, types: &[Term]) -> Term {
        let fields: Vec<_> =
            labels.zip(types).map(|(label, &ty)| self.terms_mut().make(&FIELD_TYPE, &[label, ty])).collect();
        self.terms_mut().make(form, &fields)
    }

    /// The side condition `X is new and has {l: T, ...}`.
    fn fresh_with_traits(&mut self, subject: Term, traits: Term) -> Term {
        let unknown = self.with_unknowns(subject, |terms, _, fresh| fresh(terms, Some(traits)));
        self.recorder.condition(&HAS_TRAITS, &[unknown, traits]);
        unknown
    }

    fn distinct_labels<T>(&self, fields: &[(Name, T)]) -> Checked<()> {
        distinct(self.terms(), fields.iter().map(|field| field.0), |label| {
            format!("this record has the label {label} twice")
        })
    }
}
