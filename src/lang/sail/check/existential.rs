//! Existential types: opening one (`Γ ◁ T` and `Base(T)`), and closing a type over what was opened.

use super::Checker;
use super::context::{Env, Origin};
use crate::derivation::{Form, Role, Term, Terms};
use crate::lang::sail::notation::*;
use crate::lang::sail::types::{Mapping, Variables, exists, free_variables, is_existential, substitute};
use crate::solve::arith::{Op, SET, joined, operands};
use crate::source::deep;

/// The new type variables of some existentials, and what is known about them.
#[derive(Clone, Default)]
pub struct Opened {
    pub variables: Variables,
    pub facts: Vec<Term>,
}

impl Opened {
    pub fn add(&mut self, other: Self) {
        self.variables.extend(other.variables);
        self.facts.extend(other.facts);
    }
}

impl Checker<'_, '_> {
    /// `Base(ty)`. The variable of a number or a boolean is called after `name`, and so is that of
    /// any other type if `name` is a type variable.
    pub(super) fn base(&mut self, mut ty: Term, name: Option<&str>, opened: &mut Opened) -> Term {
        while let Some([binders, constraint, body]) = self.seen().split(ty, &EXISTS) {
            let bound = self.seen().arguments(binders).to_vec();
            let is_the_value = [&INT_OF, &BOOL_OF].iter().any(|form| self.seen().is(body, form));
            let name =
                name.filter(|name| (is_the_value || name.starts_with('\'')) && self.seen().arguments(body) == bound);
            let mut renamed = Mapping::default();
            for old in bound {
                let new =
                    if let Some(name) = name { self.fresh(self.seen().form(old), name) } else { self.fresh_like(old) };
                renamed.insert(old, new);
            }
            self.seen().charge(200 * renamed.len() as u64);
            opened.variables.extend(renamed.values());
            opened.facts.push(substitute(self.terms(), constraint, &renamed));
            ty = substitute(self.terms(), body, &renamed);
        }
        if !is_existential(self.seen(), ty) {
            return ty;
        }
        let (op, usual, form) =
            if self.seen().is(ty, &BOOL) { (Op::Boolean, "p", &BOOL_OF) } else { (Op::Integer, "n", &INT_OF) };
        let variable = self.fresh(op.form(), name.unwrap_or(usual));
        opened.variables.insert(variable);
        opened.facts.push(membership(self.terms(), variable, ty));
        self.make(form, &[variable])
    }

    /// As [`Checker::base`], also of the components of a tuple.
    pub(super) fn base_throughout(&mut self, ty: Term, name: Option<&str>, opened: &mut Opened) -> Term {
        let ty = self.base(ty, name, opened);
        if !self.seen().is(ty, &PRODUCT) {
            return ty;
        }
        let parts = self.seen().arguments(ty).to_vec();
        let parts: Vec<_> = deep(|| parts.into_iter().map(|part| self.base_throughout(part, None, opened)).collect());
        self.make(&PRODUCT, &parts)
    }

    /// `env` with the variables and facts of `opened`.
    pub(super) fn with_opened(&mut self, env: &Env, opened: &Opened, origin: Origin) -> Env {
        let facts = joined(self.terms(), Op::And, opened.facts.iter().copied());
        let mut env = self.assume(env, facts, origin);
        opened.variables.iter().for_each(|&variable| env.bound.insert_mut(variable));
        env
    }

    /// Records `Γ ◁ ty = (Γ′, base)` as a side condition of `form`, and gives `Γ′`.
    pub(super) fn record_opening(
        &mut self,
        form: &'static Form,
        env: &Env,
        [ty, base]: [Term; 2],
        opened: &Opened,
        origin: Origin,
    ) -> Env {
        let inner = self.with_opened(env, opened, origin);
        self.recorder.condition_at(origin.0, form, &[env.term, ty, inner.term, base]);
        inner
    }

    /// The type that says of a value what `ty` and `opened` say together.
    pub(super) fn close(&mut self, opened: &Opened, ty: Term) -> Term {
        if opened.variables.is_empty() || free_variables(self.seen(), ty).is_disjoint(&opened.variables) {
            return ty;
        }
        let mut opened = opened.clone();
        let body = self.base(ty, None, &mut opened);
        simplify_exist(self.terms(), opened, body)
    }

    /// As [`Checker::close`], and records the step if it simplifies anything.
    pub(super) fn record_closing(&mut self, opened: &Opened, ty: Term) -> Term {
        let closed = self.close(opened, ty);
        if closed != ty {
            let (terms, variables) = (self.terms(), Vec::from_iter(opened.variables.iter().copied()));
            let constraint = joined(terms, Op::And, opened.facts.iter().copied());
            let literal = exists(terms, &variables, constraint, ty);
            self.recorder.condition(&SIMPLIFIED, &[literal, closed]);
        }
        closed
    }
}

/// The constraint that `number` belongs to `ty`, which is `int`, `nat`, a range or a set.
pub fn membership(terms: &mut Terms, number: Term, ty: Term) -> Term {
    if let Some([low, high]) = terms.split(ty, &RANGE) {
        Op::Between.build(terms, &[low, number, high])
    } else if terms.is(ty, &NAT) {
        let zero = terms.integer(0.into());
        Op::AtLeast.build(terms, &[number, zero])
    } else if terms.is(ty, &ONE_OF) {
        let members = terms.arguments(ty).to_vec();
        let set = terms.make(&SET, &members);
        Op::Member.build(terms, &[number, set])
    } else {
        Op::True.build(terms, &[])
    }
}

/// SimplifyExist: drops the variables that an equation fixes, and those that have no bearing on `body`.
pub fn simplify_exist(terms: &mut Terms, Opened { variables, facts }: Opened, mut body: Term) -> Term {
    let mut facts: Vec<Term> = facts.iter().flat_map(|&fact| operands(terms, Op::And, fact)).collect();
    while let Some((index, fixed)) =
        facts.iter().enumerate().find_map(|(i, &fact)| Some((i, fixes(terms, fact, &variables)?)))
    {
        facts.remove(index);
        facts.iter_mut().chain([&mut body]).for_each(|term| *term = substitute(terms, *term, &fixed));
    }
    let own = |terms: &Terms, term: Term| &free_variables(terms, term) & &variables;
    let (mut needed, mut rest): (_, Vec<_>) = (own(terms, body), facts.iter().map(|&fact| own(terms, fact)).collect());
    loop {
        terms.charge(rest.len() as u64);
        let before = needed.len();
        let (near, far): (Vec<_>, _) = rest.into_iter().partition(|mentioned| !mentioned.is_disjoint(&needed));
        needed.extend(near.into_iter().flatten());
        rest = far;
        if needed.len() == before {
            break;
        }
    }
    if needed.is_empty() {
        return body;
    }
    facts.retain(|&fact| !own(terms, fact).is_disjoint(&needed));
    let constraint = joined(terms, Op::And, facts);
    familiar(terms, &needed, constraint, body)
        .unwrap_or_else(|| exists(terms, &Vec::from_iter(needed), constraint, body))
}

/// The value that `fact` gives to one of `variables`, if it is such an equation.
fn fixes(terms: &Terms, fact: Term, variables: &Variables) -> Option<Mapping> {
    terms.charge(1);
    let (a, b) = terms.pair(fact).filter(|_| matches!(Op::of(terms, fact), Some(Op::Equal | Op::Same)))?;
    let is_fixed = |&(variable, value): &(Term, Term)| {
        variables.contains(&variable) && !free_variables(terms, value).contains(&variable)
    };
    [(a, b), (b, a)].into_iter().find(is_fixed).map(|pair| Mapping::from_iter([pair]))
}

/// `int`, `bool`, `nat`, a range or a set, if one of them is exactly this existential.
fn familiar(terms: &mut Terms, variables: &Variables, constraint: Term, body: Term) -> Option<Term> {
    let [index] = terms.split(body, &INT_OF).or_else(|| terms.split(body, &BOOL_OF))?;
    let constrained = free_variables(terms, constraint);
    if variables.difference(&constrained).any(|&variable| takes_any_value(terms, index, variable)) {
        return Some(terms.make(if terms.is(body, &INT_OF) { &INT } else { &BOOL }, &[]));
    }
    let variable = *variables.first().filter(|_| variables.len() == 1 && terms.is(body, &INT_OF))?;
    let is_outside = |term: Term| !free_variables(terms, term).contains(&variable);
    let shift = match (Op::of(terms, index)?, terms.pair(index)) {
        _ if index == variable => None,
        (op @ (Op::Add | Op::Subtract), Some((a, amount))) if a == variable && is_outside(amount) => Some((op, amount)),
        _ => return None,
    };
    let (form, mut numbers) = match (Op::of(terms, constraint)?, terms.arguments(constraint)) {
        (Op::Between, &[low, it, high]) if it == variable && is_outside(low) && is_outside(high) => {
            (&RANGE, vec![low, high])
        }
        (Op::Member, &[it, set]) if it == variable && shift.is_none() => (&ONE_OF, terms.arguments(set).to_vec()),
        (Op::AtLeast, &[it, low]) if it == variable && shift.is_none() && terms.integer_of(low) == Some(&0.into()) => {
            (&NAT, vec![])
        }
        _ => return None,
    };
    if let Some((op, amount)) = shift {
        numbers.iter_mut().for_each(|number| *number = op.build(terms, &[*number, amount]));
    }
    Some(terms.make(form, &numbers))
}

/// Whether `index` can be made anything at all by the choice of `variable` alone.
fn takes_any_value(terms: &Terms, mut index: Term, variable: Term) -> bool {
    use Op::*;
    while matches!(
        Op::of(terms, index),
        Some(Add | Subtract | Negate | Not | Equal | Unequal | AtMost | Less | AtLeast | Greater)
    ) {
        let mut holders =
            terms.arguments(index).iter().filter(|&&part| terms.find(part, Role::Quantified).contains(&variable));
        let (Some(&only), None) = (holders.next(), holders.next()) else { return false };
        index = only;
    }
    index == variable
}
