//! `Γ ⊢ A ⊆ B`: subtyping.

use super::Checker;
use super::context::{Env, stem};
use super::errors::{is_type_error, led_by};
use super::existential::{Opened, membership};
use crate::derivation::{ITEMS, Role, Term, Terms};
use crate::lang::sail::notation::*;
use crate::lang::sail::types::{
    Mapping, Shape, clash, equation, free_variables, is_existential, is_index, paired, substitute,
};
use crate::lang::sail::unify::{Effort, solve_equation, unify};
use crate::solve::arith::{Op, operands};
use crate::source::{Checked, Diagnostic, Span, deep};

impl Checker<'_, '_> {
    /// Coerce: `subject`, which has the type `found`, may be used as a `wanted`.
    pub(super) fn coerce(&mut self, env: &Env, subject: Term, span: Span, found: Term, wanted: Term) -> Checked<()> {
        self.subtype(env, found, wanted, span).map_err(|error| {
            self.memo.mismatches.entry((error.span.start, error.span.end)).or_insert([found, wanted]);
            if is_type_error(&error) && clash(self.terms(), found, wanted) {
                return self.is_not(subject, span, found, &format!("`{}`", self.show(wanted)));
            }
            let [subject, found, wanted] = [subject, found, wanted].map(|term| self.show(term));
            led_by(error, &format!("`{subject}` has type `{found}`, which does not fit `{wanted}`"))
        })
    }

    pub(super) fn subtype(&mut self, env: &Env, a: Term, b: Term, span: Span) -> Checked<()> {
        let terms = self.terms();
        let is_widest = terms.is(b, &INT) || terms.is(b, &BOOL) || terms.text_of(b) == "string";
        let is_plain = a == b || (is_widest && Shape::of(terms, a) == Shape::of(terms, b));
        let opens = is_existential(terms, a) || (terms.is(b, &EXISTS) && has_existential_part(terms, a));
        self.recorder.enter(if is_plain { &PLAIN_SUBTYPE } else { &SUBTYPE }, span, &[env.term, a, b])?;
        deep(|| {
            if is_plain {
                self.s_plain()
            } else if clash(self.terms(), a, b) {
                self.s_parts(env, a, b, span)
            } else if opens {
                self.s_open(env, a, b, span)
            } else if is_existential(self.terms(), b) {
                self.s_witness(env, a, b, span)
            } else {
                self.s_parts(env, a, b, span)
            }
        })?;
        self.recorder.conclude(&[]);
        Ok(())
    }

    /// `Γ ⊢ A ⊆ B` and `Γ ⊢ B ⊆ A`.
    pub(super) fn same_values(&mut self, env: &Env, [a, b]: [Term; 2], span: Span) -> Checked<()> {
        self.subtype(env, a, b, span)?;
        self.subtype(env, b, a, span)
    }

    fn s_plain(&mut self) -> Checked<()> {
        self.recorder.rule("S-Plain");
        Ok(())
    }

    fn s_open(&mut self, env: &Env, a: Term, b: Term, span: Span) -> Checked<()> {
        self.recorder.rule("S-Open");
        let mut opened = Opened::default();
        let base = if self.terms().is(b, &EXISTS) {
            self.base_throughout(a, None, &mut opened)?
        } else {
            self.base(a, None, &mut opened)
        };
        let inner = self.record_opening(&OPENED_QUIETLY, env, [a, base], &opened, (span, "type"));
        self.subtype(&inner, base, b, span)
    }

    /// S-Member and S-Witness.
    fn s_witness(&mut self, env: &Env, a: Term, b: Term, span: Span) -> Checked<()> {
        let Some([binders, constraint, body]) = self.terms().split(b, &EXISTS) else {
            self.recorder.rule("S-Member");
            let number = self.terms().arguments(a)[0];
            let goal = membership(self.terms_mut(), number, b);
            return self.prove(env, goal, span);
        };
        self.recorder.rule("S-Witness");
        let shown = free_variables(self.terms(), body);
        let absent = self.terms().arguments(binders).iter().find(|&variable| !shown.contains(variable));
        if let Some(&absent) =
            absent.filter(|_| !matches!(Shape::of(self.terms(), b), Some(Shape::Number | Shape::Boolean)))
        {
            return Err(self.no_witness(a, absent, span));
        }
        let terms = self.terms_mut();
        let mut unknowns = Mapping::default();
        for variable in terms.arguments(binders).to_vec() {
            let name = format!("?{}", terms.text_of(variable).trim_start_matches('\''));
            unknowns.insert(variable, terms.text(&UNKNOWN, &name));
        }
        let mut wanted = [constraint, body].map(|part| substitute(terms, part, &unknowns));
        let mut chosen = witnesses(terms, &mut wanted, a, &[Effort::Forced]);
        // A variable that ranges over a set is given each member in turn, before anything is guessed.
        for choice in members_to_try(self.terms(), wanted[0]) {
            let (mark, mut wanted) =
                (self.recorder.mark(), wanted.map(|part| substitute(self.terms_mut(), part, &choice)));
            let mut all = witnesses(self.terms_mut(), &mut wanted, a, &[Effort::Forced, Effort::Guess]);
            all.extend(chosen.iter().chain(&choice));
            match self.with_witnesses(env, a, wanted, [&unknowns, &all], span) {
                Err(error) if is_type_error(&error) => {
                    self.recorder.retract(mark);
                }
                outcome => return outcome,
            }
        }
        chosen.extend(witnesses(self.terms_mut(), &mut wanted, a, &[Effort::Forced, Effort::Guess]));
        self.with_witnesses(env, a, wanted, [&unknowns, &chosen], span)
    }

    /// The premises of S-Witness. `wanted` is the constraint and the type, with the `chosen` values in them.
    fn with_witnesses(
        &mut self,
        env: &Env,
        a: Term,
        wanted: [Term; 2],
        [unknowns, chosen]: [&Mapping; 2],
        span: Span,
    ) -> Checked<()> {
        let terms = self.terms();
        let left: Vec<Term> = wanted.iter().flat_map(|&part| terms.find(part, Role::Unknown)).collect();
        if let Some((&missing, _)) = unknowns.iter().find(|(_, unknown)| left.contains(unknown)) {
            return Err(self.no_witness(a, missing, span));
        }
        let chosen =
            unknowns.iter().filter_map(|(&variable, unknown)| Some((variable, *chosen.get(unknown)?))).collect();
        let shown = self.shown_mapping(&chosen);
        self.recorder.condition(&WITNESS, &[shown]);
        self.subtype(env, a, wanted[1], span)?;
        self.prove(env, wanted[0], span)
    }

    fn no_witness(&self, a: Term, variable: Term, span: Span) -> Box<Diagnostic> {
        let message = format!("nothing in `{}` says what `'{}` should be", self.show(a), stem(self.text(variable)));
        Diagnostic::type_error(span, message)
    }

    fn s_parts(&mut self, env: &Env, a: Term, b: Term, span: Span) -> Checked<()> {
        self.recorder.rule("S-Parts");
        let Some(pairs) = paired(self.terms_mut(), a, b) else {
            return Err(Diagnostic::type_error(span, format!("`{}` is not `{}`", self.show(a), self.show(b))));
        };
        let fixed = self.invariant_arguments(a);
        let differing = pairs.into_iter().enumerate().filter(|(_, (found, wanted))| found != wanted);
        let (numbers, types): (Vec<_>, Vec<_>) = differing.partition(|&(_, (found, _))| is_index(self.terms(), found));
        for (_, (found, wanted)) in numbers {
            let goal = equation(self.terms_mut(), found, wanted);
            self.prove(env, goal, span)?;
        }
        for (position, (found, wanted)) in types {
            self.subtype(env, found, wanted, span)?;
            if fixed.contains(&position) {
                self.subtype(env, wanted, found, span).map_err(|error| {
                    error.note("a register is written as well as read, so its type must fit both ways")
                })?;
            }
        }
        Ok(())
    }

    /// The positions of the arguments of `ty` that say what some register holds.
    pub(super) fn invariant_arguments(&self, ty: Term) -> Vec<usize> {
        if self.terms().is(ty, &REGISTER_OF) {
            return vec![0];
        }
        self.definition_of(ty).map(|definition| definition.invariant.clone()).unwrap_or_default()
    }

    /// `?n := 8, ?m := 'k`.
    pub(super) fn shown_mapping(&mut self, mapping: &Mapping) -> Term {
        let entries: Vec<_> = mapping.iter().map(|(&key, &value)| self.make(&RESOLVED, &[key, value])).collect();
        self.make(&ITEMS, &entries)
    }
}

/// Finds values for the unknowns of a constraint and a type by comparing the type with `actual`, and puts them in.
fn witnesses(terms: &mut Terms, wanted: &mut [Term; 2], actual: Term, efforts: &[Effort]) -> Mapping {
    let mut chosen = Mapping::default();
    while let Some(found) = efforts.iter().find_map(|&effort| {
        let from_type = Some(unify(terms, wanted[1], actual, effort)).filter(|found| !found.is_empty());
        from_type.or_else(|| Some(solve_equation(terms, wanted[0], effort)?.1))
    }) {
        *wanted = wanted.map(|part| substitute(terms, part, &found));
        chosen.extend(found);
    }
    chosen
}

/// One choice for each member of the first set that `constraint` confines an unknown to.
fn members_to_try(terms: &Terms, constraint: Term) -> Vec<Mapping> {
    let mut memberships =
        operands(terms, Op::And, constraint).into_iter().filter_map(|part| terms.split(part, Op::Member.form()));
    let Some([unknown, set]) = memberships.find(|&[element, _]| terms.is(element, &UNKNOWN)) else { return vec![] };
    terms.arguments(set).iter().map(|&member| Mapping::from_iter([(unknown, member)])).collect()
}

fn has_existential_part(terms: &Terms, ty: Term) -> bool {
    terms.charge(1);
    let mut parts = terms.arguments(ty).iter().filter(|_| terms.is(ty, &PRODUCT));
    deep(|| parts.any(|&part| is_existential(terms, part) || has_existential_part(terms, part)))
}
