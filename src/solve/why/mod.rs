//! Why chains: the reasons, in the program's own terms, why two types clash or an expression has its type.
//!
//! They are worked out from a finished recording, and only when they are asked for.

mod equalities;
mod parts;
mod sources;
mod tracer;
mod words;

use self::equalities::{Equalities, Place};
use self::parts::Turn;
use self::tracer::{Fact, Tracer, navigate};
use crate::derivation::{Change, Instance, NodeId, Printer, Recording, Role, Status, Term};
use crate::source::{Link, Span, Verdict};

/// Of a large type, the reasons for this many parts are given.
const PARTS: usize = 16;

#[derive(Default)]
pub struct Chain {
    pub links: Vec<Link>,
    /// The constraints that the links name, and any that a long chain leaves out.
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests solve them again"))]
    pub constraints: Vec<Term>,
}

/// An expression, its type in the end, and the reasons for that.
pub struct Explanation {
    pub span: Span,
    pub expression: String,
    pub ty: String,
    pub links: Vec<Link>,
}

/// egg recurses along a chain, which may pass every occurrence of a type in the `constraints`.
fn with_room<T>(recording: &Recording, constraints: &[Term], work: impl FnOnce() -> T) -> T {
    let sizes = constraints.iter().map(|&constraint| recording.terms.size(constraint));
    let links = sizes.fold(recording.events.len(), usize::saturating_add);
    let room = (links.saturating_add(256)).min(256 << 10) << 10;
    stacker::maybe_grow(room, room, work)
}

/// The chain for the type error that ended the run. It is empty if no unification failed.
pub fn of_failure(recording: &Recording) -> Chain {
    let Some(constraints) = failing_constraints(recording) else { return Chain::default() };
    with_room(recording, &constraints, || {
        let (mut graph, contradiction) = Equalities::replay(&recording.terms, &constraints);
        let (mut tracer, cycle) = (Tracer::new(recording), graph.cycle());
        let facts = match (&cycle, contradiction) {
            (Some(steps), _) => tracer.cycle(&mut graph, steps),
            (None, Some(contradiction)) => tracer.contradiction(&mut graph, contradiction),
            (None, None) => vec![],
        };
        let facts = if graph.is_exhausted() { vec![] } else { facts };
        let mut links = tracer.links(&facts);
        if let (Some(steps), Some(last)) = (cycle, links.last()) {
            let wholes = steps.iter().map(|&(entry, whole)| (graph.term(entry), graph.term(whole)));
            links.push(Link { sentence: cycle_sentence(&tracer, wholes.collect()), ..last.clone() });
        }
        let named = facts
            .iter()
            .filter_map(|fact| if let Fact::Demanded { constraint, .. } = fact { Some(*constraint) } else { None });
        Chain { links, constraints: named.collect() }
    })
}

fn cycle_sentence(tracer: &Tracer<'_>, steps: Vec<(Term, Term)>) -> String {
    let printer = Printer::new(&tracer.recording.terms);
    let step = |&(entry, whole): &(Term, Term)| {
        let required = printer.requirement(whole).map(|required| format!("`{}`", required.ascii()));
        let equal = (entry != whole).then(|| format!("{} is {}", tracer.show(entry), tracer.show(whole)));
        equal.into_iter().chain(required)
    };
    let more = if steps.len() > 4 { ", and so on" } else { "" };
    let bearer = steps.iter().find_map(|step| tracer.sources.bearer(step.0));
    let subject = bearer.map_or("a type".to_owned(), |e| format!("the type of {}", tracer.show(e)));
    format!(
        "So {subject} would contain itself: {}{more}.",
        steps.iter().take(4).flat_map(step).collect::<Vec<_>>().join(", and ")
    )
}

/// The constraints that were being solved when the run failed, up to the one that has no solution.
fn failing_constraints(recording: &Recording) -> Option<Vec<Term>> {
    let last = recording.events.last().filter(|_| recording.verdict() == Verdict::TypeError)?;
    let root = recording.derivation.root_of(last.node);
    if let Some((set, steps)) = recording.solving(last.node).filter(|_| last.node != root) {
        let mut constraints = recording.terms.constraints(set);
        let taken = steps.filter_map(|step| constraints.binary_search(&step.taken).ok()).last()?;
        constraints.truncate(taken + 1);
        return Some(constraints);
    }
    // A system that unifies as it goes starts on a constraint as soon as it has emitted it.
    let events = &recording.events[recording.lifetime(root)];
    let next = events.get(events.iter().rposition(|event| matches!(event.change, Change::Emit(_)))? + 1)?;
    let unifying = matches!(next.change, Change::Enter)
        && recording.typing(next.node).is_none()
        && !recording.is_condition(next.node);
    (unifying && recording.derivation[next.node].status != Status::Holds).then(|| emitted(recording, root))
}

fn emitted(recording: &Recording, root: NodeId) -> Vec<Term> {
    let events = recording.events[recording.lifetime(root)].iter();
    events
        .filter_map(|event| if let Change::Emit(constraint) = event.change { Some(constraint) } else { None })
        .collect()
}

/// The innermost expression around `offset`.
pub fn expression_at(recording: &Recording, offset: u32) -> Option<NodeId> {
    let derivation = &recording.derivation;
    let around = derivation
        .nodes()
        .filter(|&node| derivation[node].span.range().contains(&(offset as usize)) && recording.typing(node).is_some());
    around.min_by_key(|&node| derivation[node].span.range().len())
}

/// Why the expression that `node` types has its type. Nothing if `node` is another kind of judgment.
pub fn of_type(recording: &Recording, node: NodeId) -> Option<Explanation> {
    let ((e, ty), root) = (recording.typing(node)?, recording.derivation.root_of(node));
    let solution = recording.solver_after(*recording.lifetime(root).end()).substitution;
    let printer = Printer::new(&recording.terms).under(&solution);
    let links = match recording.calculus.book().rules().any(|rule| !rule.reasons.is_empty()) {
        true => {
            let constraints = emitted(recording, root);
            with_room(recording, &constraints, || by_constraints(recording, node, ty, &constraints))
        }
        false => by_rules(recording, node),
    };
    let mut required: Vec<_> = solution.free(&recording.terms, [ty]).into_iter().collect();
    required.sort_unstable();
    let required: Vec<_> =
        required.into_iter().filter_map(|unknown| Some(printer.requirement(unknown)?.ascii())).collect();
    let traits = if required.is_empty() { String::new() } else { format!(" where {}", required.join(", ")) };
    Some(Explanation {
        span: recording.derivation[node].span,
        expression: printer.term(e).ascii(),
        ty: printer.term(ty).ascii() + &traits,
        links,
    })
}

/// The reasons for each part of the solved type, and for parts that are one unknown.
fn by_constraints(recording: &Recording, node: NodeId, ty: Term, constraints: &[Term]) -> Vec<Link> {
    let (mut graph, _) = Equalities::replay(&recording.terms, constraints);
    let (mut tracer, whole) = (Tracer::new(recording), graph.add(ty, Place::Alone));
    let (mut facts, mut open, mut paths) =
        (Vec::new(), Vec::new(), std::collections::VecDeque::from([Vec::<Turn>::new()]));
    for _ in 0..PARTS {
        let Some(path) = paths.pop_front() else { break };
        let Some((part, _)) = navigate(&mut graph, whole, &path) else { continue };
        let labels: Vec<Term> = graph.required(part).into_iter().map(|(label, _)| label).take(PARTS).collect();
        let turns: Vec<Turn> = match graph.head(part) {
            Some(head) => {
                facts.extend(tracer.at_path(&mut graph, (ty, node), &path, None));
                graph.parts(head).into_iter().map(|(turn, _)| turn).take(PARTS).collect()
            }
            None => {
                let earlier = open.iter().copied().rfind(|&other| graph.class(other) == graph.class(part));
                let stages = earlier.map(|earlier| graph.explain(earlier, part)).unwrap_or_default();
                facts.extend(tracer.facts(&stages, None));
                facts.extend(
                    labels.iter().flat_map(|&label| tracer.settled(&mut graph, part, Some(label))).collect::<Vec<_>>(),
                );
                open.push(part);
                labels.into_iter().map(Turn::Field).collect()
            }
        };
        paths.extend(turns.into_iter().map(|turn| [&path[..], &[turn]].concat()));
    }
    let mut links = tracer.links(&facts);
    if !open.is_empty() || recording.terms.role(ty) == Role::Unknown && links.is_empty() {
        let sentence = "Nothing else restricts the unknowns that are left, so any types will do for them.".to_owned();
        links.push(Link {
            span: Some(recording.derivation[node].span),
            rule: recording.derivation[node].rule,
            sentence,
        });
    }
    links
}

/// Where nothing is unified, a type follows from the rule for the expression and from its premises.
fn by_rules(recording: &Recording, node: NodeId) -> Vec<Link> {
    let (derivation, printer) = (&recording.derivation, Printer::new(&recording.terms));
    let link = |node: NodeId| {
        let instance = Instance::of(recording, node).filter(|_| derivation[node].status == Status::Holds)?;
        let sentence =
            words::quoted(&instance.rule.narrate(|hole| instance.value(hole).map(|value| printer.term(value))));
        Some(Link { span: Some(derivation[node].span), rule: derivation[node].rule, sentence })
    };
    let premises = derivation.premises(node).into_iter().map(|premise| premise.node);
    let telling = premises.filter(|&premise| !recording.terms.form(derivation[premise].conclusion).is_routine());
    telling.take(PARTS).chain([node]).filter_map(link).collect()
}
