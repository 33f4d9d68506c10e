//! `match(p, v)` and `multiMatch(v, ρ, arm)`: matching values against patterns and arms.

use super::Evaluator;
use crate::derivation::{Context, MAPS_TO, Term};
use crate::lang::shared::join;
use crate::lang::v::notation::*;
use crate::lang::v::syntax::{Arm, ArmKind, Expr, Pattern, PatternKind};
use crate::source::{Checked, deep};

/// The bindings that a pattern makes, if it matches.
type Matched = Checked<Option<Term>>;

impl<'a> Evaluator<'_, 'a> {
    /// BS-Match and BS-Match2.
    pub(super) fn bs_match(&mut self, environment: &Context, e: &'a Expr<'a>, arms: &[Arm<'a>]) -> Checked<Term> {
        self.recorder.rule("BS-Match");
        let value = self.evaluate(environment, e)?;
        for arm in arms {
            self.recorder.enter(&ARM_MATCHING, arm.span, &[value, environment.term(), arm.term])?;
            let result = self.arm(environment, value, arm)?;
            let taken = boolean(&mut self.recorder.terms, result.is_some());
            self.recorder.conclude(&[taken, result.unwrap_or(value)]);
            if let Some(result) = result {
                return Ok(result);
            }
        }
        self.by("BS-Match2", self.raise)
    }

    /// The result of the arm, if it is taken.
    fn arm(&mut self, environment: &Context, value: Term, arm: &Arm<'a>) -> Checked<Option<Term>> {
        let ArmKind { pattern, guard, body } = arm.kind;
        let Some(inner) = self.bind(environment, pattern, value)? else {
            self.recorder.rule(if guard.is_some() { "MM-WhenFail" } else { "MM-ArmFail" });
            return Ok(None);
        };
        let (rule, result) = match guard.map(|guard| self.evaluate(&inner, guard)).transpose()? {
            None => ("MM-Arm", None),
            Some(condition) if condition == self.raise => ("MM-WhenRaise", Some(Some(self.raise))),
            Some(condition) if self.recorder.terms.is(condition, &FALSE) => ("MM-WhenFalse", Some(None)),
            Some(_) => ("MM-When", None),
        };
        self.recorder.rule(rule);
        result.map_or_else(|| self.evaluate(&inner, body).map(Some), Ok)
    }

    /// `environment` with the variables of the pattern, if it matches.
    pub(super) fn bind(&mut self, environment: &Context, p: &Pattern<'a>, value: Term) -> Checked<Option<Context>> {
        Ok(self.matches(p, value)?.map(|bindings| environment.extend(&mut self.recorder.terms, &ENVIRONMENT, bindings)))
    }

    fn matches(&mut self, p: &Pattern<'a>, value: Term) -> Matched {
        self.recorder.enter(&MATCHING, p.span, &[p.term, value])?;
        let nothing = self.make(&BINDINGS, &[]);
        let (rules, matched) = match p.kind {
            PatternKind::Variable => {
                (["M-Var"; 2], Some(bindings(&mut self.recorder.terms, &MAPS_TO, &[(p.term, value)])))
            }
            PatternKind::Any => (["M-Any"; 2], Some(nothing)),
            _ if value == self.raise => (["M-Raise"; 2], None),
            PatternKind::Number => (["M-Num", "M-NumFail"], (p.term == value).then_some(nothing)),
            PatternKind::Boolean => (["M-Bool", "M-BoolFail"], (p.term == value).then_some(nothing)),
            PatternKind::Tuple(parts) => {
                let values = self.recorder.terms.arguments(value).to_vec();
                (["M-Tuple", "M-TupleFail"], self.all(parts.iter().copied(), &values)?)
            }
            PatternKind::Record { fields, partial: false } => {
                let terms = &self.recorder.terms;
                let values: Vec<Term> =
                    terms.arguments(value).iter().filter_map(|&field| Some(terms.pair(field)?.1)).collect();
                (["M-Record", "M-RecordFail"], self.all(fields.iter().map(|field| field.1), &values)?)
            }
            PatternKind::Record { fields, partial: true } => {
                let values: Vec<Term> =
                    fields.iter().map(|field| self.field(value, field.0.term)).collect::<Checked<_>>()?;
                (["M-Partial", "M-PartialFail"], self.all(fields.iter().map(|field| field.1), &values)?)
            }
        };
        self.recorder.rule(rules[usize::from(matched.is_none())]);
        let verdict = boolean(&mut self.recorder.terms, matched.is_some());
        self.recorder.conclude(&[verdict, matched.unwrap_or(nothing)]);
        Ok(matched)
    }

    /// Matches parts against values from the left, and stops at the first that fails.
    fn all(&mut self, parts: impl ExactSizeIterator<Item = &'a Pattern<'a>>, values: &[Term]) -> Matched {
        if parts.len() != values.len() {
            return Err(self.stuck());
        }
        let matched = parts.zip(values).map(|(part, &value)| deep(|| self.matches(part, value)));
        Ok(matched
            .collect::<Checked<Option<Vec<Term>>>>()?
            .map(|bindings| join(self.recorder, &JOINED, &JOIN, &bindings)))
    }
}
