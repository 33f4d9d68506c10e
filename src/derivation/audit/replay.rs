//! Replays a unification trace: each step does what its rule says, and the result solves the constraints.

use crate::derivation::book::{Effect, RuleKind};
use crate::derivation::{Change, NodeId, Recording, Role, SolverState, Status, Step, Substitution, Term, Terms};

/// One run of the solver, if `node` is one.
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
    let solved = state.next().is_none() && solves(terms, &state.substitution, &terms.constraints(constraints));
    if recording.derivation[node].status == Status::Holds && !solved {
        return Err("its steps do not solve its constraints".to_owned());
    }
    Ok(())
}

/// The substitution at the end of a statement solves all that the statement emitted, whether it was
/// found by a solver or bit by bit.
pub(super) fn check_statement(recording: &Recording, root: NodeId) -> Result<(), String> {
    let events = recording.events[recording.lifetime(root)].iter();
    let emitted =
        events.filter_map(|event| if let Change::Emit(constraint) = event.change { Some(constraint) } else { None });
    let substitution = recording.solver_after(*recording.lifetime(root).end()).substitution;
    if recording.derivation[root].status != Status::Holds
        || solves(&recording.terms, &substitution, &emitted.collect::<Vec<_>>())
    {
        return Ok(());
    }
    let at = recording.source.position(recording.derivation[root].span.start);
    Err(format!("{at}: the final substitution does not solve what was emitted"))
}

/// Both sides of each constraint are equal, and each unknown has the fields that it was made to require.
fn solves(terms: &Terms, substitution: &Substitution, constraints: &[Term]) -> bool {
    let equal = |(left, right)| substitution.equal(terms, left, right);
    let has_its_fields = |unknown: Term| {
        let head = substitution.head(terms, unknown);
        let had = if terms.role(head) == Role::Record { Some(head) } else { substitution.requirement(terms, head) };
        let mut required = terms.arguments(unknown).iter().flat_map(|&fields| labelled(terms, fields));
        required.all(|(label, ty)| had.and_then(|had| terms.field(had, label)).is_some_and(|found| equal((ty, found))))
    };
    constraints.iter().all(|&constraint| terms.pair(constraint).is_some_and(equal))
        && substitution.domain().chain(substitution.strengthened()).all(has_its_fields)
}

fn labelled(terms: &Terms, fields: Term) -> impl Iterator<Item = (Term, Term)> {
    terms.arguments(fields).iter().filter_map(|&field| terms.pair(field))
}

/// Whether `step` has the given effect, and that is the one which its constraint calls for.
fn is_step(terms: &Terms, substitution: &Substitution, step: &Step, effect: Effect) -> bool {
    let Some((left, right)) = terms.pair(step.taken) else { return false };
    let (left, right) = (substitution.head(terms, left), substitution.head(terms, right));
    let is_unknown = |term: Term| terms.role(term) == Role::Unknown;
    let results = |role: Role| {
        let results = step.results(terms).iter().filter(move |&&result| terms.role(result) == role);
        results.filter_map(|&result| terms.pair(result)).collect::<Vec<_>>()
    };
    let gives = |wanted: Effect, bindings: &[(Term, Term)], constraints: &[(Term, Term)]| {
        effect == wanted
            && !step.failed(terms)
            && results(Role::Binding) == bindings
            && results(Role::Constraint) == constraints
    };
    let fails = |wanted: Effect| effect == wanted && step.failed(terms);
    if substitution.equal(terms, left, right) {
        return gives(Effect::Drop, &[], &[]);
    } else if !is_unknown(left) && !is_unknown(right) {
        return terms.decompose(left, right).map_or(fails(Effect::Clash), |pairs| gives(Effect::Split, &[], &pairs));
    } else if effect == Effect::Swap {
        return !is_unknown(left) && gives(Effect::Swap, &[], &[(right, left)]);
    }
    let (unknown, other) = if is_unknown(left) { (left, right) } else { (right, left) };
    let required = substitution.requirement(terms, unknown);
    let reaches = |from: Term, to: Term| substitution.free(terms, [from]).contains(&to);
    if reaches(other, unknown) || (is_unknown(other) && reaches(unknown, other)) {
        return fails(Effect::Cycle);
    }
    let Some(required) = required else { return gives(Effect::Bind, &[(unknown, other)], &[]) };
    let had = if terms.role(other) == Role::Record { Some(other) } else { substitution.requirement(terms, other) };
    let shared: Vec<_> =
        labelled(terms, required).filter_map(|(label, ty)| Some((ty, terms.field(had?, label)?))).collect();
    if is_unknown(other) {
        gives(Effect::Merge, &[(unknown, other)], &shared)
    } else if shared.len() == terms.arguments(required).len() {
        gives(Effect::Fit, &[(unknown, other)], &shared)
    } else {
        fails(Effect::Lack)
    }
}
