//! Follows a type back to where it came from, through constraints, premises and definitions.

use indexmap::IndexSet;

use super::equalities::{Clash, Crossing, Equalities, Occurrence, Place};
use super::parts::{Selector, unknown_on};
use super::sources::{Definition, Sources, Spot};
use crate::derivation::{NodeId, Recording, Role, Term};
use crate::source::deep;

/// A type is followed through this many definitions at most.
const DEFINITIONS: usize = 40;
/// Of a longer way, only this many crossings at each end are looked into.
const EXAMINED: usize = 60;

/// One reason, before it is put into words.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Fact {
    Crosses(Crossing),
    /// This expression has its type by its own form, or by what the context says.
    Has(NodeId),
    /// This variable has its type from its definition.
    Copies(NodeId),
}

/// Facts in the order in which a type passes them.
pub type Way = Vec<Fact>;

/// How two types that clash come together.
pub struct Collision {
    /// The way of each type, from where it is written.
    pub ways: [Way; 2],
    /// The two uses of a variable at which they end, if they do.
    pub variable: Option<[NodeId; 2]>,
    /// If they do not, what joins them.
    pub joint: Way,
}

pub struct Tracer<'r> {
    pub recording: &'r Recording,
    pub sources: Sources<'r>,
    /// The expressions and patterns whose types have been followed.
    pub passed: IndexSet<NodeId>,
    /// The variables among them whose definitions have been entered.
    pub defined: IndexSet<NodeId>,
    /// The constraints that have been crossed.
    pub crossed: IndexSet<Term>,
    /// How many more definitions may be entered.
    fuel: usize,
}

impl<'r> Tracer<'r> {
    pub fn new(recording: &'r Recording) -> Self {
        let (passed, defined, crossed) = Default::default();
        Self { recording, sources: Sources::new(recording), passed, defined, crossed, fuel: DEFINITIONS }
    }

    /// The way on which the solver failed comes second.
    pub fn collision(&mut self, graph: &mut Equalities<'r>, Clash { first, second, label }: Clash) -> Collision {
        let crossings = graph.explain(first, second, &[]);
        let origins = [self.origin(graph, first, label), self.origin(graph, second, None)];
        let latest = crossings.iter().map(|crossing| crossing.constraint).max();
        let fails = |crossing: &Crossing| Some(crossing.constraint) == latest;
        let (start, end) = (crossings.iter().position(fails), crossings.iter().rposition(fails));
        let (start, end) = (start.unwrap_or(0), end.map_or(0, |last| last + 1));
        let nearby = start.saturating_sub(EXAMINED).max(1)..(end + EXAMINED).min(crossings.len());
        let variables = nearby.filter_map(|at| Some((at, self.shared_variable(&crossings[at - 1], &crossings[at])?)));
        let meeting =
            variables.collect::<Vec<_>>().into_iter().min_by_key(|&(at, _)| at.abs_diff(start).min(at.abs_diff(end)));
        let (near, far) = meeting.map_or((start, end), |(at, _)| (at, at));
        let mut steps = self.steps(crossings, None);
        let (after, joint) = (steps.split_off(far).concat(), steps.split_off(near).concat());
        let [ours, theirs] = origins;
        let mut ways = [[ours, steps.concat()].concat(), [theirs, reversed(after)].concat()].map(straightened);
        if meeting.is_some() && near > start {
            ways.reverse();
        }
        Collision { ways, variable: meeting.map(|(_, uses)| uses), joint }
    }

    /// If a type goes from one use of a variable to another between these two crossings, those uses.
    fn shared_variable(&mut self, arrival: &Crossing, departure: &Crossing) -> Option<[NodeId; 2]> {
        let uses = [self.spot(arrival, 1 - arrival.from)?.0, self.spot(departure, departure.from)?.0];
        let [(one, _), (other, _)] = [self.recording.typing(uses[0])?, self.recording.typing(uses[1])?];
        (uses[0] != uses[1] && one == other && !self.recording.terms.text_of(one).is_empty()).then_some(uses)
    }

    /// For each step of a cycle, the way from a type to the part of the one before that must equal it.
    pub fn cycle(&mut self, graph: &mut Equalities<'r>, steps: &[(Occurrence, Occurrence)]) -> Vec<Way> {
        let before = steps.iter().cycle().skip(steps.len().saturating_sub(1));
        let way = |(&(entry, whole), &(_, outer)): (&(Occurrence, Occurrence), &(Occurrence, Occurrence))| {
            let selector =
                graph.parts(outer).into_iter().find(|&(_, part)| part == entry).map(|(selector, _)| selector);
            let inside = self.place(graph, outer).map(|(node, path)| (node, [&path[..], selector.as_slice()].concat()));
            let (crossings, goal) = (graph.explain(whole, entry, &[]), inside.map(|spot| self.innermost(spot)));
            straightened([self.origin(graph, whole, None), self.steps(crossings, goal).concat()].concat())
        };
        steps.iter().zip(before).map(way).collect()
    }

    /// Why `occurrence` has the head that it has, or requires `label`. The way goes on by the `further` crossings.
    pub fn settled(
        &mut self,
        graph: &mut Equalities<'r>,
        occurrence: Occurrence,
        label: Option<Term>,
        further: Vec<Crossing>,
    ) -> Way {
        let required = graph.required(occurrence).into_iter().find(|&(own, _)| Some(own) == label);
        let Some(source) = required.map(|(_, owner)| owner).or_else(|| graph.head(occurrence)) else { return vec![] };
        let crossings = [graph.explain(source, occurrence, &[]), further].concat();
        straightened(
            [self.origin(graph, source, required.map(|(label, _)| label)), self.way(crossings, [None, None])].concat(),
        )
    }

    /// The way along `crossings`, from a spot to another if those are known.
    pub fn way(&mut self, crossings: Vec<Crossing>, [start, goal]: [Option<Spot>; 2]) -> Way {
        self.crossed.extend(crossings.iter().map(|crossing| crossing.constraint));
        let straight = straightened(crossings.into_iter().map(Fact::Crosses).collect()).into_iter();
        let crossings =
            straight.filter_map(|fact| if let Fact::Crosses(crossing) = fact { Some(crossing) } else { None });
        let crossings: Vec<Crossing> = crossings.collect();
        let first = crossings.first().map_or(goal.clone(), |first| self.spot(first, first.from));
        let lead = if start.is_some() { deep(|| self.between(start, first)) } else { vec![] };
        [lead, self.steps(crossings, goal).concat()].concat()
    }

    /// Each crossing, and then what lies between it and the next, or the `goal`.
    fn steps(&mut self, crossings: Vec<Crossing>, goal: Option<Spot>) -> Vec<Way> {
        self.crossed.extend(crossings.iter().map(|crossing| crossing.constraint));
        let mut steps = Vec::new();
        for (at, crossing) in crossings.iter().enumerate() {
            let mut step = vec![Fact::Crosses(crossing.clone())];
            if at < EXAMINED || at + EXAMINED >= crossings.len() {
                self.spot(crossing, crossing.from);
                let arrival = self.spot(crossing, 1 - crossing.from);
                let departure = crossings.get(at + 1).map_or(goal.clone(), |next| self.spot(next, next.from));
                step.extend(deep(|| self.between(arrival, departure)));
            }
            steps.push(step);
        }
        steps
    }

    /// Where one side of a crossing is in the program.
    fn spot(&mut self, crossing: &Crossing, side: usize) -> Option<Spot> {
        let spot = self.sources.owner(crossing.constraint, side, &crossing.path)?;
        Some(self.innermost(spot))
    }

    fn innermost(&mut self, mut spot: Spot) -> Spot {
        self.passed.insert(spot.0);
        while let Some(premise) = self.sources.passed_up(spot.0, &spot.1) {
            self.passed.insert(premise.0);
            spot = premise;
        }
        spot
    }

    /// Two spots have one unknown. If a definition is the reason for that, the way through it.
    fn between(&mut self, arrival: Option<Spot>, departure: Option<Spot>) -> Way {
        match (arrival, departure) {
            (Some(arrival), Some(departure)) if self.is_same_part(&arrival, &departure) => vec![],
            (Some((node, from)), Some((other, to))) if node == other => self.through(node, &from, &to),
            (arrival, departure) => {
                let [into, out_of] =
                    [arrival, departure].map(|spot| spot.map_or(vec![], |spot| self.shared_unknown(spot)));
                [into, reversed(out_of)].concat()
            }
        }
    }

    /// Whether the two are one part of one type of one expression, though perhaps at two of its uses.
    fn is_same_part(&self, one: &Spot, other: &Spot) -> bool {
        one.1 == other.1 && self.recording.typing(one.0) == self.recording.typing(other.0)
    }

    /// Why the type of the variable at `node` is the same at two paths.
    fn through(&mut self, node: NodeId, from: &[Selector], to: &[Selector]) -> Way {
        let (terms, Some((e, instance))) = (&self.recording.terms, self.recording.typing(node)) else { return vec![] };
        let Some(Definition::Generalized { ty, constraints, body }) = self.enter(node) else {
            return if terms.text_of(e).is_empty() { vec![] } else { vec![Fact::Has(node)] };
        };
        let (mut graph, _) = Equalities::replay(terms, &constraints);
        let whole = graph.add(ty, Place::Alone);
        let mut end = |path: &[Selector]| navigate(&mut graph, whole, path, unknown_on(terms, instance, path)?.1);
        let (Some((first, out_of_first)), Some((second, out_of_second))) = (end(from), end(to)) else { return vec![] };
        let rest = &from[unknown_on(terms, instance, from).map_or(0, |(_, taken)| taken)..];
        let crossings = [backwards(out_of_first), graph.explain(first, second, rest), out_of_second].concat();
        let ends = [from, to].map(|path| self.in_body((ty, body), path));
        [self.way(crossings, ends), vec![Fact::Copies(node)]].concat()
    }

    /// If `spot` is an unknown that a variable has from its definition and shares with the context: the way to it.
    fn shared_unknown(&mut self, (node, path): Spot) -> Way {
        let terms = &self.recording.terms;
        let found = self.recording.typing(node).and_then(|(_, ty)| unknown_on(terms, ty, &path));
        let Some((unknown, taken)) = found.filter(|&(unknown, _)| self.sources.maker(unknown) != Some(node)) else {
            return vec![];
        };
        let Some(Definition::Generalized { ty, constraints, body }) = self.enter(node) else { return vec![] };
        let (mut graph, _) = Equalities::replay(terms, &constraints);
        let (whole, shared) = (graph.add(ty, Place::Alone), graph.add(unknown, Place::Alone));
        let Some((part, outwards)) = navigate(&mut graph, whole, &path, taken) else { return vec![] };
        let start = self.in_body((ty, body), &path);
        let crossings = [backwards(outwards), graph.explain(part, shared, &path[taken..])].concat();
        self.way(crossings, [start, None])
    }

    /// Where `path` in `ty` is, if that is the type of the `body` of a definition.
    fn in_body(&mut self, (ty, body): (Term, NodeId), path: &[Selector]) -> Option<Spot> {
        self.recording.typing(body).filter(|&(_, own)| own == ty).map(|_| self.innermost((body, path.to_vec())))
    }

    fn enter(&mut self, node: NodeId) -> Option<Definition> {
        self.fuel.checked_sub(1)?;
        let definition = self.sources.definition(node)?;
        self.fuel -= 1;
        self.defined.insert(node);
        Some(definition)
    }

    /// Where an occurrence was written, if that is in the type of some expression.
    fn place(&self, graph: &Equalities<'r>, occurrence: Occurrence) -> Option<Spot> {
        let (mut outermost, mut path) = (occurrence, Vec::new());
        while let Place::Inside(whole, selector) = graph.place(outermost) {
            path.push(selector);
            outermost = whole;
        }
        path.reverse();
        if let Place::Side(constraint, side) = graph.place(outermost) {
            return self.sources.owner(constraint, side, &path);
        }
        // An unknown that requires a field was made with it, and no constraint says so.
        let node = self.sources.maker(graph.term(outermost))?;
        let inside =
            self.recording.typing(node).map(|(_, ty)| self.sources.paths(ty, graph.term(outermost), 1).concat());
        Some((node, [inside.unwrap_or_default(), path].concat()))
    }

    /// The way to an occurrence. There is none if a rule wrote it, which the reason for its constraint then says.
    fn origin(&mut self, graph: &Equalities<'r>, occurrence: Occurrence, label: Option<Term>) -> Way {
        self.place(graph, occurrence).map_or_else(Vec::new, |spot| self.within(spot, label))
    }

    /// Why the type at `spot` is what it is.
    fn within(&mut self, spot: Spot, label: Option<Term>) -> Way {
        let (node, path) = self.innermost(spot);
        let reasons = match self.enter(node) {
            None => return self.recording.typing(node).map(|_| Fact::Has(node)).into_iter().collect(),
            Some(Definition::Same(body)) => deep(|| self.within((body, path), label)),
            Some(Definition::Generalized { ty, constraints, body }) => {
                let (mut graph, _) = Equalities::replay(&self.recording.terms, &constraints);
                deep(|| self.at_path(&mut graph, (ty, body), &path, label))
            }
        };
        [reasons, vec![Fact::Copies(node)]].concat()
    }

    /// Why `ty`, which `node` has or is the result of, has what it has at `path` once the constraints are solved.
    pub fn at_path(
        &mut self,
        graph: &mut Equalities<'r>,
        (ty, node): (Term, NodeId),
        path: &[Selector],
        label: Option<Term>,
    ) -> Way {
        let whole = graph.add(ty, Place::Alone);
        let Some((part, outwards)) = navigate(graph, whole, path, path.len()) else { return vec![] };
        let is_written = outwards.is_empty() && self.recording.terms.role(graph.term(part)) != Role::Unknown;
        match self.in_body((ty, node), path) {
            Some(spot) if is_written => self.within(spot, label),
            _ => self.settled(graph, part, label, outwards),
        }
    }
}

/// The occurrence that the first `selectors` of `path` lead to in `whole` under the equalities, and the way back out.
pub fn navigate(
    graph: &mut Equalities<'_>,
    whole: Occurrence,
    path: &[Selector],
    selectors: usize,
) -> Option<(Occurrence, Vec<Crossing>)> {
    let (mut part, mut crossings) = (whole, Vec::new());
    for (taken, &selector) in path[..selectors].iter().enumerate() {
        let requiring = graph
            .required(part)
            .into_iter()
            .find_map(|(label, owner)| (Selector::Field(label) == selector).then_some(owner));
        let holder = if graph.part(part, selector).is_some() { part } else { graph.head(part).or(requiring)? };
        crossings = [graph.explain(holder, part, &path[taken..]), crossings].concat();
        part = graph.part(holder, selector)?;
    }
    Some((part, crossings))
}

fn backwards(crossings: Vec<Crossing>) -> Vec<Crossing> {
    crossings.into_iter().rev().map(Crossing::reversed).collect()
}

fn reversed(way: Way) -> Way {
    let turned = |fact| if let Fact::Crosses(crossing) = fact { Fact::Crosses(crossing.reversed()) } else { fact };
    way.into_iter().rev().map(turned).collect()
}

/// Without the crossings that the next ones take back.
fn straightened(way: Way) -> Way {
    let mut straight = Way::new();
    for fact in way {
        match (straight.last(), &fact) {
            (Some(Fact::Crosses(last)), Fact::Crosses(next)) if *last == next.clone().reversed() => {
                drop(straight.pop())
            }
            _ => straight.push(fact),
        }
    }
    straight
}
