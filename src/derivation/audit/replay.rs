//! Replays a unification trace: each step does what its rule says, and the result solves the constraints.

use crate::derivation::book::{Effect, RuleKind};
use crate::derivation::{NodeId, Recording, Role, SolverState, Status, Step, Substitution, Term, Terms};

pub(super) fn check(recording: &Recording, node: NodeId) -> Result<(), String> {
    let Some((constraints, steps)) = recording.solving(node) else { return Ok(()) };
    let terms = &recording.terms;
    if !terms.arguments(recording.derivation[node].conclusion).contains(&constraints) {
        return Err("the solver was given other constraints than these".to_owned());
    }
    let mut state = SolverState::start(terms, constraints);
    for (number, step) in (1..).zip(steps) {
        if state.next() != Some(step.taken) {
            return Err(format!("step {number} does not take the first constraint"));
        }
        let effect = match recording.calculus.book().rule(step.rule).map(|rule| rule.kind) {
            Some(RuleKind::Step(effect)) => effect,
            _ => return Err(format!("the rule book has no solver rule {}", step.rule)),
        };
        if !is_step(terms, &state.substitution, step, effect) {
            return Err(format!("step {number} is not an instance of {}", step.rule));
        }
        state.take(terms, step);
    }
    let solves = |constraint| terms.pair(constraint).is_some_and(|(l, r)| state.substitution.equal(terms, l, r));
    let solved = state.next().is_none() && terms.constraints(constraints).into_iter().all(solves);
    if recording.derivation[node].status == Status::Holds && !solved {
        return Err("its steps do not solve its constraints".to_owned());
    }
    Ok(())
}

/// Whether `step` has the given effect, and no rule that comes earlier applies.
fn is_step(terms: &Terms, substitution: &Substitution, step: &Step, effect: Effect) -> bool {
    let Some((left, right)) = terms.pair(step.taken) else { return false };
    let (left, right) = (substitution.head(terms, left), substitution.head(terms, right));
    let is_unknown = |term: Term| terms.role(term) == Role::Unknown;
    let gives = |role: Role, pairs: &[(Term, Term)]| {
        let results = terms.arguments(step.results).iter().map(|&result| (terms.role(result), terms.pair(result)));
        !step.failed(terms) && results.eq(pairs.iter().map(|&pair| (role, Some(pair))))
    };
    if substitution.equal(terms, left, right) {
        effect == Effect::Drop && gives(Role::Constraint, &[])
    } else if is_unknown(left) && substitution.free(terms, [right]).contains(&left) {
        effect == Effect::Cycle && step.failed(terms)
    } else if is_unknown(left) {
        effect == Effect::Bind && gives(Role::Binding, &[(left, right)])
    } else if is_unknown(right) {
        effect == Effect::Swap && gives(Role::Constraint, &[(right, left)])
    } else if let Some(pairs) = terms.decompose(left, right) {
        effect == Effect::Split && gives(Role::Constraint, &pairs)
    } else {
        effect == Effect::Clash && step.failed(terms)
    }
}
