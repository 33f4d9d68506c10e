//! Why chains: the reasons, in the program's own terms, why two types clash or an expression has its type.
//!
//! They are worked out from a finished recording, and only when they are asked for.

mod equalities;
mod excerpt;
mod known;
mod parts;
mod reasons;
mod runs;
mod sources;
mod tracer;
mod words;

use self::equalities::{Contradiction, Equalities, Occurrence, Place};
pub use self::excerpt::{excerpt, is_written, quotation, spine};
use self::parts::Selector;
use self::tracer::{Tracer, Way, navigate};
use self::words::Teller;
use super::Letters;
use crate::derivation::{Change, Instance, NodeId, Printer, Recording, Role, Status, Substitution, Term};
use crate::source::{Link, Span, Verdict};

/// Of a large type, the reasons for this many parts are given.
const PARTS: usize = 16;

#[derive(Default)]
pub struct Chain {
    pub links: Vec<Link>,
    /// The constraints that the links name, and any that a long chain leaves out.
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests solve them again"))]
    pub constraints: Vec<Term>,
    /// The expressions and patterns whose types the chain follows.
    pub passed: Vec<NodeId>,
    /// The variables among them whose definitions it enters.
    pub defined: Vec<NodeId>,
    /// The names that the error and the chain have given to unknowns.
    pub letters: Letters,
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
    let solution = recording.solver_after(recording.events.len() - 1).substitution;
    let named = recording.diagnostics.last().map_or(&[][..], |error| &error.unknowns);
    let letters = Letters::after(named, &recording.terms, &solution);
    let mut tracer = Tracer::new(recording);
    let links = with_room(recording, &constraints, || {
        let (mut graph, contradiction) = Equalities::replay(&recording.terms, &constraints);
        let links = match contradiction? {
            Contradiction::Clash(clash) => {
                let collision = tracer.collision(&mut graph, clash);
                let mut teller = Teller::new(recording, &tracer.sources, &letters);
                collision.ways.iter().for_each(|way| teller.tell(way, true));
                teller.tell(&collision.joint, false);
                ended(teller.links(), collision.variable.and_then(|uses| teller.one_type(uses)))
            }
            Contradiction::Cycle { sides, steps } => {
                let ways = tracer.cycle(&mut graph, &steps);
                let mut teller = Teller::new(recording, &tracer.sources, &letters);
                ways.iter().for_each(|way| teller.tell(way, true));
                ended(teller.links(), Some(self_containing(&tracer, &teller, &graph, &solution, sides)))
            }
        };
        Some(links).filter(|_| !graph.is_exhausted())
    });
    let (constraints, passed) = (tracer.crossed.into_iter().collect(), tracer.passed.into_iter().collect());
    Chain {
        links: links.unwrap_or_default(),
        constraints,
        passed,
        defined: tracer.defined.into_iter().collect(),
        letters,
    }
}

/// `links`, the last of which goes on to the `conclusion`.
fn ended(mut links: Vec<Link>, conclusion: Option<String>) -> Vec<Link> {
    if let Some((last, conclusion)) = links.last_mut().zip(conclusion) {
        last.sentence.extend([" ", &conclusion]);
    }
    links
}

/// The failure of the occurs check, with the two sides as the solver saw them.
fn self_containing(
    tracer: &Tracer<'_>,
    teller: &Teller<'_>,
    graph: &Equalities<'_>,
    solution: &Substitution,
    sides: [Occurrence; 2],
) -> String {
    let (terms, printer) = (&tracer.recording.terms, Printer::new(&tracer.recording.terms).under(solution));
    let [unknown, other] = sides.map(|side| graph.term(side));
    let bearer = tracer.sources.bearer(unknown).or_else(|| tracer.sources.bearer(solution.head(terms, unknown)));
    let subject = bearer.map_or("a type".to_owned(), |e| format!("the type of {}", excerpt(tracer.recording, e)));
    let is_open = terms.role(solution.head(terms, other)) == Role::Unknown;
    let whole = printer.requirement(other).or_else(|| printer.requirement(unknown).filter(|_| is_open));
    let (unknown, other) = (teller.quote(&printer.term(unknown)), teller.quote(&printer.term(other)));
    let required = whole.map(|whole| format!(", where {}", teller.quote(&whole))).unwrap_or_default();
    format!("So {subject} would contain itself: {unknown} would be {other}{required}.")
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

/// Those of a statement. It may solve some of earlier statements with its own.
fn solved_by(recording: &Recording, root: NodeId) -> Vec<Term> {
    let mut premises = recording.derivation.premises(root).into_iter();
    let set = premises.find_map(|premise| Some(recording.solving(premise.node)?.0));
    set.map_or_else(|| emitted(recording, root), |set| recording.terms.constraints(set))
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
    let ((_, ty), root) = (recording.typing(node)?, recording.derivation.root_of(node));
    let solution = recording.solver_after(*recording.lifetime(root).end()).substitution;
    let printer = Printer::new(&recording.terms).under(&solution);
    // What is left unknown has the name that it has in the type of the statement.
    let (terms, letters) = (&recording.terms, Letters::after(&[], &recording.terms, &solution));
    let outermost = recording.derivation.subtree(root).find_map(|node| recording.typing(node));
    outermost.inspect(|&(_, whole)| drop(letters.spell(terms, &printer.term(whole))));
    let shown = letters.spell(terms, &printer.term(ty));
    let links = if recording.calculus.book().rules().any(|rule| !rule.reasons.is_empty()) {
        let constraints = solved_by(recording, root);
        with_room(recording, &constraints, || by_constraints(recording, &letters, (ty, node), &constraints))
    } else {
        by_rules(recording, node)
    };
    let mut required: Vec<_> = solution.free(&recording.terms, [ty]).into_iter().collect();
    required.sort_unstable();
    let required: Vec<_> =
        required.into_iter().filter_map(|unknown| Some(printer.requirement(unknown)?.ascii())).collect();
    let traits = if required.is_empty() { String::new() } else { format!(" where {}", required.join(", ")) };
    Some(Explanation {
        span: recording.derivation[node].span,
        expression: excerpt(recording, node).trim_matches('`').to_owned(),
        ty: shown + &traits,
        links,
    })
}

/// The reasons for each part of the solved type, and for parts that are one unknown.
fn by_constraints(
    recording: &Recording,
    letters: &Letters,
    (ty, node): (Term, NodeId),
    constraints: &[Term],
) -> Vec<Link> {
    let (mut graph, _) = Equalities::replay(&recording.terms, constraints);
    let (mut tracer, whole) = (Tracer::new(recording), graph.add(ty, Place::Alone));
    let (mut ways, mut open, mut paths) =
        (Vec::<Way>::new(), Vec::new(), std::collections::VecDeque::from([Vec::<Selector>::new()]));
    for _ in 0..PARTS {
        let Some(path) = paths.pop_front() else { break };
        let Some((part, _)) = navigate(&mut graph, whole, &path, path.len()) else { continue };
        let labels: Vec<Term> = graph.required(part).into_iter().map(|(label, _)| label).take(PARTS).collect();
        let selectors: Vec<Selector> = match graph.head(part) {
            Some(head) => {
                ways.push(tracer.at_path(&mut graph, (ty, node), &path, None));
                graph.parts(head).into_iter().map(|(selector, _)| selector).take(PARTS).collect()
            }
            None => {
                let earlier = open.iter().copied().rfind(|&other| graph.class(other) == graph.class(part));
                let crossings = earlier.map(|earlier| graph.explain(earlier, part, &[])).unwrap_or_default();
                ways.push(tracer.way(crossings, [None, None]));
                ways.extend(labels.iter().map(|&label| tracer.settled(&mut graph, part, Some(label), vec![])));
                open.push(part);
                labels.into_iter().map(Selector::Field).collect()
            }
        };
        paths.extend(selectors.into_iter().map(|selector| [&path[..], &[selector]].concat()));
    }
    let mut teller = Teller::new(recording, &tracer.sources, letters);
    ways.iter().for_each(|way| teller.tell(way, true));
    let mut links = teller.links();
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
        let narrated = instance.rule.narrate(|hole| instance.value(hole).map(|value| printer.term(value)));
        let sentence = words::quoted(recording, &Letters::default(), &narrated);
        Some(Link { span: Some(derivation[node].span), rule: derivation[node].rule, sentence })
    };
    let premises = derivation.premises(node).into_iter().map(|premise| premise.node);
    let telling = premises.filter(|&premise| !recording.terms.form(derivation[premise].conclusion).is_routine());
    telling.take(PARTS).chain([node]).filter_map(link).collect()
}
