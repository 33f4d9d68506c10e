//! `Γ ⊨ C`: asking the prover, and recording its proof.

use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::Checker;
use super::context::{Env, Fact};
use crate::derivation::{Term, Terms};
use crate::lang::sail::notation::*;
use crate::solve::arith::{self, Op, Outcome, Proof, constant, operands};
use crate::source::limits::grouped;
use crate::source::{Checked, Diagnostic, Span, Verdict};

/// A proof is shown case by case if it has no more cases than this.
const MOST_CASES: usize = 3;

type Prover = fn(&mut Terms, &[Term], Term) -> Outcome;

impl Checker<'_, '_> {
    /// The premise `Γ ⊨ C`. It is routine if `C` is `true`, or says that something is itself.
    pub(super) fn prove(&mut self, env: &Env, goal: Term, span: Span) -> Checked<()> {
        let terms = self.terms();
        if terms.is(goal, Op::True.form()) || terms.split(goal, Op::Equal.form()).is_some_and(|[a, b]| a == b) {
            self.plainly(env, goal, span)
        } else {
            self.entails(env, goal, span, None)
        }
    }

    /// As [`Checker::prove`], and routine whenever the goal is obvious.
    pub(super) fn prove_quietly_if_obvious(&mut self, env: &Env, goal: Term, span: Span) -> Checked<()> {
        if self.is_obvious(env, goal) { self.plainly(env, goal, span) } else { self.prove(env, goal, span) }
    }

    /// As [`Checker::prove`], but a goal that is obvious leaves no trace.
    pub(super) fn require(&mut self, env: &Env, goal: Term, span: Span) -> Checked<()> {
        if self.is_obvious(env, goal) { Ok(()) } else { self.prove(env, goal, span) }
    }

    /// Whether each part of `goal` is true by calculation, or is a fact as it stands.
    fn is_obvious(&self, env: &Env, goal: Term) -> bool {
        let terms = self.terms();
        let is_obvious =
            |&part: &Term| constant(terms, part).is_some_and(|truth| !truth.is_zero()) || env.states(terms, part);
        operands(terms, Op::And, goal).iter().all(is_obvious)
    }

    fn plainly(&mut self, env: &Env, goal: Term, span: Span) -> Checked<()> {
        self.recorder.enter(&PLAINLY_ENTAILS, span, &[env.term, goal])?;
        self.recorder.rule("Obvious");
        self.recorder.conclude(&[]);
        Ok(())
    }

    /// Whether `goal` follows, without a record.
    pub(super) fn holds(&mut self, env: &Env, goal: Term, span: Span) -> Checked<bool> {
        match self.ask(env, goal, None, |terms, facts, goal| arith::decide(terms, facts, goal)).1 {
            Outcome::Undecided => Err(self.undecided(goal, span)),
            outcome => Ok(matches!(outcome, Outcome::Proved(_))),
        }
    }

    /// The number that `index` must be, if there is just one.
    pub(super) fn only_value(&mut self, env: &Env, index: Term, span: Span) -> Checked<Option<Term>> {
        if self.terms().integer_of(index).is_some() {
            return Ok(Some(index));
        }
        let facts = formulas(&env.facts_about(self.terms(), index));
        arith::only_value(self.terms_mut(), &facts, index).map_err(|_| {
            let message = format!(
                "undecided: whytype cannot tell within its limits whether `{}` has one value",
                self.show(index)
            );
            Diagnostic::new(Verdict::Limit, span, message)
        })
    }

    /// `Γ ⊭ C`.
    pub(super) fn disprove(&mut self, env: &Env, goal: Term, span: Span) -> Checked<()> {
        self.recorder.enter(&DOES_NOT_ENTAIL, span, &[env.term, goal])?;
        self.recorder.rule("Unprovable");
        match self.ask(env, goal, None, arith::prove) {
            (facts, Outcome::Refuted(values)) => self.record_counterexample(&facts, &values),
            (_, Outcome::Undecided) => return Err(self.undecided(goal, span)),
            (facts, Outcome::Proved(proof)) => {
                proof.facts.iter().for_each(|&index| self.cite(facts[index]));
                return Err(Diagnostic::type_error(span, format!("`{}` can be proved here", self.show(goal))));
            }
        }
        self.recorder.conclude(&[]);
        Ok(())
    }

    /// Inside a proof by cases, `split` is the fact that the case stands in for.
    pub(super) fn entails(&mut self, env: &Env, goal: Term, span: Span, split: Option<Fact>) -> Checked<()> {
        self.recorder.enter(&ENTAILS, span, &[env.term, goal])?;
        self.proofs += 1;
        match self.ask(env, goal, split, arith::prove) {
            (facts, Outcome::Proved(proof)) => {
                let used: Vec<Fact> = proof.facts.iter().map(|&index| facts[index]).collect();
                let cases = used
                    .iter()
                    .filter(|_| split.is_none() && proof.chain.is_empty())
                    .find_map(|&fact| Some((fact, self.cases(fact, goal)?)));
                self.absurdities += usize::from(proof.is_absurd && split.is_none());
                match cases {
                    _ if proof.is_absurd => self.directly(goal, &used, &proof),
                    Some((fact, cases)) => self.by_cases(env, goal, fact, &cases)?,
                    None => self.directly(goal, &used, &proof),
                }
            }
            (facts, Outcome::Refuted(values)) => {
                self.recorder.rule(if values.is_empty() { "Evaluate" } else { "Refuted" });
                if !values.is_empty() {
                    self.record_counterexample(&facts, &values);
                }
                let error = self.refuted(goal, &facts, &values, span);
                return Err(self.with_lost_facts(env, error));
            }
            (_, Outcome::Undecided) => return Err(self.undecided(goal, span)),
        }
        self.recorder.conclude(&[]);
        Ok(())
    }

    /// The outcome, and the facts that it refers to.
    fn ask(&mut self, env: &Env, goal: Term, without: Option<Fact>, prover: Prover) -> (Vec<Fact>, Outcome) {
        let mut near = env.facts_about(self.terms(), goal);
        let mut seen: FxHashSet<usize> = near.iter().map(|fact| fact.age).collect();
        near.retain(|fact| without.is_none_or(|split| split.age != fact.age));
        let outcome = prover(self.terms_mut(), &formulas(&near), goal);
        if matches!(outcome, Outcome::Proved(_)) {
            return (near, outcome);
        }
        // The other facts say nothing about the goal, unless some contradict each other: then the code is dead.
        let absurd = self.build(Op::False, &[]);
        let unexamined = Vec::from_iter(env.facts.iter().take_while(|fact| !self.consistent.contains(&fact.context)));
        for &&fact in &unexamined {
            if !seen.insert(fact.age) {
                continue;
            }
            let group = Some(env.facts_about(self.terms(), fact.formula))
                .filter(|group| !group.is_empty())
                .unwrap_or(vec![fact]);
            seen.extend(group.iter().map(|fact| fact.age));
            match arith::decide(self.terms(), &formulas(&group), absurd) {
                proved @ Outcome::Proved(_) => return (group, proved),
                Outcome::Undecided => return (near, Outcome::Undecided),
                Outcome::Refuted(_) => {}
            }
        }
        if matches!(outcome, Outcome::Refuted(_)) {
            self.consistent.extend(unexamined.iter().map(|fact| fact.context));
        }
        (near, outcome)
    }

    /// Evaluate, Absurd, Linear and Rewrite.
    fn directly(&mut self, goal: Term, used: &[Fact], proof: &Proof) {
        let is_closed = used.is_empty() && constant(self.terms(), goal).is_some();
        self.recorder.rule(match proof.chain[..] {
            _ if is_closed => return self.recorder.rule("Evaluate"),
            _ if proof.is_absurd => "Absurd",
            [] => "Linear",
            _ => "Rewrite",
        });
        used.iter().for_each(|&fact| self.cite(fact));
        proof.atoms.iter().for_each(|&atom| self.recorder.condition(&MEANING, &[atom]));
        for step in &proof.chain {
            let law = self.words(step.law);
            self.recorder.condition(&REWRITTEN, &[step.result, law]);
        }
    }

    /// The alternatives of `fact`, if it has a few and is not the goal itself.
    fn cases(&mut self, fact: Fact, goal: Term) -> Option<Vec<Term>> {
        let cases = match self.terms().split(fact.formula, Op::Member.form()) {
            Some([element, set]) => {
                let members = self.terms().arguments(set).to_vec();
                members.into_iter().map(|member| self.build(Op::Equal, &[element, member])).collect()
            }
            None => operands(self.terms(), Op::Or, fact.formula),
        };
        Some(cases).filter(|cases| (2..=MOST_CASES).contains(&cases.len()) && fact.formula != goal)
    }

    fn by_cases(&mut self, env: &Env, goal: Term, fact: Fact, cases: &[Term]) -> Checked<()> {
        self.recorder.rule("Cases");
        self.cite(fact);
        cases.iter().try_for_each(|&case| {
            let env = self.assume(env, case, (fact.origin.0, "case"));
            self.entails(&env, goal, self.recorder.span(), Some(fact))
        })
    }

    /// Records that a proof uses `fact`, at the place where it arose.
    pub(super) fn cite(&mut self, Fact { formula, origin: (span, how), .. }: Fact) {
        let (line, is_outside) = (self.source.position(span.start).line, span == Span::default());
        let [file, here] = [span, self.recorder.span()].map(|span| self.source.file(span.start));
        let source = self.words(&if is_outside {
            "assumed".to_owned()
        } else if file.span == here.span {
            format!("{how}, line {line}")
        } else {
            format!("{how}, line {line} of {}", file.name.rsplit(['/', '\\']).next().unwrap_or_default())
        });
        self.recorder.condition_at(if is_outside { self.recorder.span() } else { span }, &ASSUMED, &[formula, source]);
    }

    fn undecided(&self, goal: Term, span: Span) -> Box<Diagnostic> {
        let message =
            format!("undecided: whytype can neither prove nor refute `{}` within its limits", self.show(goal));
        Diagnostic::new(Verdict::Limit, span, message)
            .note(format!("one proof may take {} steps", grouped(arith::STEPS)))
    }
}

fn formulas(facts: &[Fact]) -> Vec<Term> {
    facts.iter().map(|fact| fact.formula).collect()
}
