//! What the rules of a judgment say about it. A book declares none of this, and no verdict depends on it alone.

use super::{Goals, PremiseKind, Rule};
use crate::lang::rulebook::grammar::{Comparison, Condition, Grammar, Kind, Production, ProductionId};
use crate::lang::rulebook::phrase::Pattern;

#[derive(Clone, Default)]
pub struct Judgment {
    /// Those that conclude it, in the book's order.
    pub rules: Vec<Candidate>,
    /// One bit for each operand that the rules work out from the others.
    pub outputs: u16,
    /// Whether it has a rule like subsumption, which concludes it for anything from itself.
    pub needs_guesses: bool,
    /// Whether its derivations can have such a rule, or a constraint. What they give then depends on more than the goal.
    pub is_impure: bool,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub rule: usize,
    /// Whether another rule may apply to the same inputs.
    pub has_rival: bool,
    /// The first operand of its conclusion that is a form, and which. That alone rules most goals out.
    pub form: Option<(usize, ProductionId)>,
}

impl Judgment {
    pub fn is_output(&self, operand: usize) -> bool {
        self.outputs >> operand & 1 == 1
    }
}

/// One for each production, of which only those of judgments and side conditions say anything.
pub fn judgments(grammar: &Grammar, rules: &[Rule], goals: &Goals) -> Vec<Judgment> {
    let mut all = vec![Judgment::default(); grammar.productions.len()];
    for goal in goals.all() {
        let Some(judgment) = goal.pattern.production() else { continue };
        all[judgment].outputs |= goal.answers.iter().filter_map(|path| path.first()).fold(0, |bits, at| bits | 1 << at);
    }
    infer_outputs(grammar, rules, &mut all);
    for (production, it) in grammar.productions.iter().zip(&mut all) {
        it.outputs |= result(production).map_or(0, |at| 1 << at);
    }
    for (index, rule) in rules.iter().enumerate() {
        let judgment = &all[rule.judgment];
        let is_rival = |(at, other): (usize, &Rule)| {
            let mut pairs = rule.conclusion.operands().iter().zip(other.conclusion.operands()).enumerate();
            at != index
                && other.judgment == rule.judgment
                && other.judgments().next().is_some()
                && pairs.all(|(at, (one, other))| judgment.is_output(at) || may_meet(grammar, one, other))
        };
        let (has_rival, is_bare) = (rules.iter().enumerate().any(is_rival), !takes_apart(rule, judgment.outputs));
        let judgment = &mut all[rule.judgment];
        let form = rule.conclusion.operands().iter().enumerate().find_map(|(at, it)| Some((at, it.production()?)));
        judgment.rules.push(Candidate { rule: index, has_rival, form });
        judgment.needs_guesses |= is_bare && leads_back(rules, rule);
        judgment.is_impure |= judgment.needs_guesses || rule.has(Condition::Constraint);
    }
    let is_impure = |all: &[Judgment], premise: &Pattern| premise.production().is_some_and(|it| all[it].is_impure);
    while let Some(rule) =
        rules.iter().find(|it| !all[it.judgment].is_impure && it.judgments().any(|it| is_impure(&all, it)))
    {
        all[rule.judgment].is_impure = true;
    }
    all
}

/// The operand that a side condition gives. An exercise leaves it out with the outputs of judgments.
fn result(production: &Production) -> Option<usize> {
    let Kind::Condition(condition) = production.kind else { return None };
    match condition {
        Condition::Lookup(_) => Some(2),
        Condition::Entry(_) => production.operands.len().checked_sub(2).filter(|&value| value > 0),
        Condition::ValueOf(_) | Condition::Instantiate | Condition::Generalize | Condition::Truth(_) => Some(0),
        Condition::Compare(Comparison::Equal) => Some(0),
        _ => None,
    }
}

/// Whether the conclusion of `rule` has more than a metavariable or a constant for some input.
fn takes_apart(rule: &Rule, outputs: u16) -> bool {
    rule.conclusion.operands().iter().enumerate().any(|(at, it)| outputs >> at & 1 == 0 && !it.operands().is_empty())
}

/// Whether `rule` comes back to its judgment, at once or by rules that conclude bare metavariables too.
fn leads_back(rules: &[Rule], rule: &Rule) -> bool {
    let mut reached: Vec<ProductionId> = rule.judgments().filter_map(Pattern::production).collect();
    let mut next = 0;
    while let Some(&judgment) = reached.get(next) {
        for bare in rules.iter().filter(|it| it.judgment == judgment && it.is_bare()) {
            let further: Vec<_> =
                bare.judgments().filter_map(Pattern::production).filter(|it| !reached.contains(it)).collect();
            reached.extend(further);
        }
        next += 1;
    }
    reached.contains(&rule.judgment)
}

fn may_meet(grammar: &Grammar, one: &Pattern, other: &Pattern) -> bool {
    match (one, other) {
        (Pattern::Form(ours, our), Pattern::Form(theirs, their)) => {
            ours == theirs && our.iter().zip(their).all(|(one, other)| may_meet(grammar, one, other))
        }
        (Pattern::Metavariable { sort, .. }, Pattern::Form(production, _))
        | (Pattern::Form(production, _), Pattern::Metavariable { sort, .. }) => {
            grammar.productions[*production].alternatives.iter().any(|(own, _)| grammar.is_within(*own, *sort))
        }
        (Pattern::Metavariable { .. }, _) | (_, Pattern::Metavariable { .. }) => true,
        _ => one == other,
    }
}

/// For a judgment that is no goal, the outputs are as many of its last operands as every rule determines. Judgments
/// depend on each other, so each starts with all that it could have, and gives up its first until the rules agree.
fn infer_outputs(grammar: &Grammar, rules: &[Rule], all: &mut [Judgment]) {
    let open: Vec<ProductionId> =
        grammar.sorts[grammar.judgments].productions.iter().copied().filter(|&it| all[it].outputs == 0).collect();
    for &judgment in &open {
        let operands = &grammar.productions[judgment].operands;
        let subject = operands.iter().position(|operand| !grammar.is_context(operand.sort)).unwrap_or(0);
        all[judgment].outputs = (subject + 1..operands.len()).fold(0, |bits, at| bits | 1 << at);
    }
    let is_at_fault = |rule: &&Rule, all: &[Judgment]| {
        let outputs = all[rule.judgment].outputs;
        open.contains(&rule.judgment)
            && outputs != 0
            && (!determines(rule, all) || (rule.recurs() && !takes_apart(rule, outputs)))
    };
    while let Some(rule) = rules.iter().find(|rule| is_at_fault(rule, all)) {
        all[rule.judgment].outputs &= all[rule.judgment].outputs - 1;
    }
}

/// Whether the inputs of the conclusion are enough for each premise in turn, and those for its outputs.
fn determines(rule: &Rule, all: &[Judgment]) -> bool {
    let side = |pattern: &Pattern, outputs: bool| -> Vec<usize> {
        let is_wanted = |at: usize| pattern.production().is_some_and(|it| all[it].is_output(at) == outputs);
        pattern
            .operands()
            .iter()
            .enumerate()
            .filter(|(at, _)| is_wanted(*at))
            .flat_map(|(_, it)| it.metavariables())
            .collect()
    };
    let mut known = side(&rule.conclusion, false);
    // A side condition may stand before what it waits for, so the premises are gone through twice.
    for is_last in [false, true] {
        for premise in &rule.premises {
            let is_known = |part: &Pattern| part.metavariables().all(|place| known.contains(&place));
            let operands = premise.pattern.operands();
            let gained = match premise.kind {
                PremiseKind::Judgment if side(&premise.pattern, false).iter().all(|place| known.contains(place)) => {
                    side(&premise.pattern, true)
                }
                PremiseKind::Judgment if is_last && premise.pattern.production() == Some(rule.judgment) => {
                    return false;
                }
                PremiseKind::Judgment if is_last => premise.pattern.metavariables().collect(),
                PremiseKind::Computation(result) if is_known(&premise.pattern) => vec![result],
                PremiseKind::Condition(condition) if gives(condition, operands, is_known) => {
                    premise.pattern.metavariables().collect()
                }
                _ => vec![],
            };
            known.extend(gained);
        }
    }
    side(&rule.conclusion, true).iter().all(|place| known.contains(place))
}

/// Whether a side condition determines the operands that are not known.
fn gives(condition: Condition, operands: &[Pattern], is_known: impl Fn(&Pattern) -> bool) -> bool {
    let all_known = |operands: &[Pattern]| operands.iter().all(&is_known);
    match condition {
        Condition::Lookup(_) => all_known(&operands[..2]),
        Condition::Entry(_) => is_known(&operands[0]) && all_known(&operands[operands.len() - 1..]),
        Condition::Equal(true) | Condition::Compare(Comparison::Equal) => operands.iter().any(is_known),
        Condition::Equal(false) | Condition::Compare(_) | Condition::Constraint => false,
        _ => all_known(&operands[1..]),
    }
}
