//! The audit: confirms that a recording says what the rule book says, in any language.

mod readings;
mod replay;

use super::book::{Rule, RuleKind};
use super::{Change, Instance, NodeId, Printer, Recording, Role, Status, Style, Term};

/// Everything that is wrong with `recording`, one sentence each. Empty if it is sound.
pub fn audit(recording: &Recording) -> Vec<String> {
    let mut findings = recording.calculus.book().problems.clone();
    let mut emitted = vec![Vec::new(); recording.derivation.nodes().len()];
    for event in &recording.events {
        if let Change::Emit(constraint) = event.change {
            emitted[event.node.index()].push(constraint);
        }
    }
    for node in recording.derivation.nodes() {
        let checked = instance(recording, node)
            .and_then(|()| reasons(recording, node, emitted[node.index()].len()))
            .and_then(|()| emissions(recording, node, &emitted[node.index()]))
            .and_then(|()| replay::check(recording, node));
        findings.extend(checked.err().map(|finding| describe(recording, node, &finding)));
    }
    findings.extend(readings::check(recording).iter().map(|(node, finding)| describe(recording, *node, finding)));
    for &root in recording.derivation.roots() {
        findings.extend(replay::check_statement(recording, root).err());
    }
    findings
}

fn describe(recording: &Recording, node: NodeId, finding: &str) -> String {
    let node = &recording.derivation[node];
    let conclusion = Printer::new(&recording.terms).term(node.conclusion);
    let at = recording.source.position(node.span.start);
    format!("{at}: {} `{conclusion}`: {finding}", node.rule.unwrap_or("no rule"))
}

/// The node is an instance of its rule, rests on premises that hold, and can be narrated.
fn instance(recording: &Recording, node: NodeId) -> Result<(), String> {
    let holds = recording.derivation[node].status == Status::Holds;
    if recording.derivation[node].rule.is_none() && !holds {
        return Ok(());
    }
    let instance = Instance::of(recording, node).ok_or("the rule book has no such rule")?;
    let kind = if recording.is_condition(node) { RuleKind::Condition } else { RuleKind::Inference };
    if instance.rule.kind != kind {
        return Err("the rule book has another kind of entry under this name".to_owned());
    }
    let entry = recording.terms.form(recording.derivation[node].conclusion).entry;
    if entry.is_some_and(|entry| entry != instance.rule.name) {
        return Err("the side condition has another name".to_owned());
    }
    // That something does not fit may be the very reason why the rule fails.
    if let Some(mismatch) = instance.mismatch.as_ref().filter(|_| recording.failure(node).is_none()) {
        return Err(mismatch.clone());
    }
    if !holds {
        return Ok(());
    }
    let unfinished = |premise: &super::Premise| recording.derivation[premise.node].status == Status::NotReached;
    if recording.derivation.premises(node).iter().any(unfinished) {
        return Err("it holds, but a premise was not reached".to_owned());
    }
    let sentences = instance.rule.reasons.iter().chain([&instance.rule.sentence]);
    let mut holes = sentences.flat_map(|sentence| sentence.pieces()).filter(|piece| piece.style == Style::Name);
    // After an error, a checker that goes on has types that are still open.
    match holes.find(|hole| instance.value(hole.text).is_none() && recording.diagnostics.is_empty()) {
        Some(hole) => Err(format!("its sentence has the hole `{}`, which the schema does not fill", hole.text)),
        None => Ok(()),
    }
}

/// The book gives a reason for each constraint that the node emits.
fn reasons(recording: &Recording, node: NodeId, emitted: usize) -> Result<(), String> {
    let rule = recording.derivation[node].rule.and_then(|rule| recording.calculus.book().rule(rule));
    // The last reason of a rule with a repetition serves each round.
    let repeats = |rule: &Rule| rule.schema.rows.iter().flatten().any(|formula| formula.line.text().contains('…'));
    if emitted <= rule.map_or(0, |rule| rule.reasons.len())
        || rule.is_some_and(|rule| repeats(rule) && !rule.reasons.is_empty())
    {
        Ok(())
    } else {
        Err("the book has no reason for one of its constraints".to_owned())
    }
}

/// The constraints that the trace has a node emit are those that its conclusion adds.
fn emissions(recording: &Recording, node: NodeId, emitted: &[Term]) -> Result<(), String> {
    let (terms, derivation) = (&recording.terms, &recording.derivation);
    if derivation[node].status != Status::Holds || recording.is_condition(node) {
        return Ok(());
    }
    let sets = |node: NodeId| {
        let arguments = terms.arguments(derivation[node].conclusion).iter().copied();
        arguments.filter(|&argument| terms.role(argument) == Role::Constraints)
    };
    let judgments = derivation.premises(node).into_iter().filter(|premise| !recording.is_condition(premise.node));
    let inherited: rustc_hash::FxHashSet<Term> = judgments.flat_map(|premise| sets(premise.node)).collect();
    let (mut added, mut waiting) = (Vec::new(), sets(node).collect::<Vec<_>>());
    if waiting.is_empty() {
        return Ok(());
    }
    while let Some(term) = waiting.pop() {
        match terms.role(term) {
            Role::Constraint => added.push(term),
            _ if inherited.contains(&term) => {}
            _ => waiting.extend(terms.arguments(term)),
        }
    }
    added.sort_unstable();
    if added == emitted { Ok(()) } else { Err("its constraints are not those that the trace has it emit".to_owned()) }
}
