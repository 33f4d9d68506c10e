//! One type for several branches or elements.

use super::context::Env;
use super::control::Test;
use super::errors::{is_type_error, needs_type};
use super::existential::Opened;
use super::simplify::simplify_exist;
use super::{Checker, Expected};
use crate::derivation::{ITEMS, Term};
use crate::lang::sail::notation::*;
use crate::lang::sail::types::{
    Mapping, Shape, Variables, arguments, is_existential, is_index, substitute, with_arguments,
};
use crate::solve::arith::{Op, joined};
use crate::source::{Checked, deep};

impl Checker<'_, '_> {
    /// Derives `branch` for each of `envs`. Without a type to check against, the branches that can infer
    /// theirs go first, and the others are checked against the join. `test` chooses between two branches.
    pub(super) fn branches(
        &mut self,
        envs: &[&Env],
        test: Option<&Test>,
        expected: Expected,
        branch: impl Fn(&mut Self, usize, Expected) -> Checked<Term>,
    ) -> Checked<Term> {
        if let Some(ty) = expected {
            return (0..envs.len()).try_for_each(|index| branch(self, index, expected).map(drop)).map(|()| ty);
        }
        let (mut inferred, mut waiting) = (Vec::new(), Vec::new());
        for (index, &env) in envs.iter().enumerate() {
            match self.if_inferable(|this| branch(this, index, None))? {
                Ok(ty) => inferred.push((env, ty)),
                Err(error) => waiting.push((index, error)),
            }
        }
        let span = self.recorder.span();
        if inferred.is_empty() {
            let empty = || needs_type(span, "this has no elements to tell its type by");
            return Err(waiting.into_iter().next().map_or_else(empty, |(_, error)| error));
        }
        // A condition that is a variable of its own says nothing about the rest of the program.
        let choice = test.and_then(|test| {
            test.formula.filter(|formula| inferred.len() == 2 && !test.opened.variables.contains(formula))
        });
        let ty = self.record_join(&inferred, choice)?;
        waiting.into_iter().try_for_each(|(index, _)| branch(self, index, Some(ty)).map(drop)).map(|()| ty)
    }

    /// `join(As) = A`, of types that each have their own context.
    fn record_join(&mut self, typed: &[(&Env, Term)], choice: Option<Term>) -> Checked<Term> {
        let (types, span) = (Vec::from_iter(typed.iter().map(|&(_, ty)| ty)), self.recorder.span());
        let (ty, listed) = (self.join(&types, choice), self.make(&ITEMS, &types));
        self.recorder.enter(
            if types.iter().all(|&own| own == ty) { &PLAINLY_JOINED } else { &JOINED },
            span,
            &[listed],
        )?;
        self.recorder.rule("join");
        for &(env, own) in typed.iter().filter(|&&(_, own)| own != ty) {
            let shapes = [own, ty].map(|ty| Shape::of(self.terms(), ty));
            if shapes[0] == shapes[1] && matches!(shapes[0], Some(Shape::Number | Shape::Boolean)) {
                continue;
            }
            self.subtype(env, own, ty, span).map_err(|error| {
                let message = format!("no one type fits both `{}` and `{}`", self.show(ty), self.show(own));
                if is_type_error(&error) { needs_type(span, format!("{message}: {}", error.message)) } else { error }
            })?;
        }
        self.recorder.conclude(&[ty]);
        Ok(ty)
    }

    /// A type that is likely to hold all of `types`. For numbers and booleans it certainly does.
    fn join(&mut self, types: &[Term], choice: Option<Term>) -> Term {
        let (terms, first) = (self.terms(), types[0]);
        terms.charge(types.len() as u64);
        let shape = Shape::of(terms, first);
        if types.iter().all(|&ty| ty == first) || types.iter().any(|&ty| Shape::of(terms, ty) != shape) {
            return first;
        } else if shape == Some(Shape::Number) {
            return self.join_numbers(types, choice);
        } else if shape == Some(Shape::String) {
            return self.named("string");
        } else if shape == Some(Shape::Boolean) {
            return self.join_booleans(types, choice);
        } else if let Some(&widest) = types.iter().find(|&&ty| is_existential(terms, ty)) {
            return widest;
        }
        let columns =
            (0..arguments(terms, first).len()).map(|at| types.iter().map(|&ty| arguments(terms, ty)[at]).collect());
        let columns: Vec<Vec<Term>> = columns.collect();
        let join = |column: &Vec<Term>| {
            if is_index(self.terms(), column[0]) { column[0] } else { deep(|| self.join(column, None)) }
        };
        let parts: Vec<Term> = columns.iter().map(join).collect();
        with_arguments(self.terms_mut(), first, &parts)
    }

    fn join_booleans(&mut self, types: &[Term], choice: Option<Term>) -> Term {
        let formulas: Option<Vec<[Term; 1]>> = types.iter().map(|&ty| self.terms().split(ty, &BOOL_OF)).collect();
        let (Some(choice), Some(&[[yes], [no]])) = (choice, formulas.as_deref()) else { return self.make(&BOOL, &[]) };
        let otherwise = self.build(Op::Not, &[choice]);
        let cases = [[choice, yes], [otherwise, no]].map(|both| self.build(Op::And, &both));
        let either = self.build(Op::Or, &cases);
        self.make(&BOOL_OF, &[either])
    }

    fn join_numbers(&mut self, types: &[Term], choice: Option<Term>) -> Term {
        let terms = self.terms();
        let indices: Option<Vec<Term>> =
            types.iter().map(|&ty| terms.split(ty, &INT_OF).map(|[index]| index)).collect();
        match (choice, indices.as_deref()) {
            (Some(choice), Some(&[yes, no])) => {
                let index = self.build(Op::If, &[choice, yes, no]);
                return self.make(&INT_OF, &[index]);
            }
            (None, Some(indices)) if indices.iter().all(|&index| terms.integer_of(index).is_some()) => {
                let distinct: Variables = indices.iter().copied().collect();
                return self.make(&ONE_OF, &Vec::from_iter(distinct));
            }
            (None, _) if types.iter().any(|&ty| terms.is(ty, &INT)) => return self.make(&INT, &[]),
            _ => {}
        }
        let value = self.fresh(Op::Integer.form(), "n");
        let (mut variables, mut cases) = (Variables::from_iter([value]), Vec::new());
        for (position, &ty) in types.iter().enumerate() {
            let guard = choice.map(|choice| if position == 0 { choice } else { self.build(Op::Not, &[choice]) });
            let Opened { variables: own, facts } = self.describe(value, ty);
            variables.extend(own);
            cases.push(joined(self.terms_mut(), Op::And, guard.into_iter().chain(facts)));
        }
        let (facts, body) = (vec![joined(self.terms_mut(), Op::Or, cases)], self.make(&INT_OF, &[value]));
        simplify_exist(self.terms_mut(), Opened { variables, facts }, body)
    }

    /// What it takes for `value` to be a number of type `ty`.
    fn describe(&mut self, value: Term, ty: Term) -> Opened {
        let mut opened = Opened::default();
        let base = self.base(ty, None, &mut opened);
        let index = self.terms().arguments(base)[0];
        if opened.variables.shift_remove(&index) {
            let renamed = Mapping::from_iter([(index, value)]);
            opened.facts.iter_mut().for_each(|fact| *fact = substitute(self.terms_mut(), *fact, &renamed));
        } else {
            opened.facts.push(self.build(Op::Equal, &[value, index]));
        }
        opened
    }
}
