//! Follows a type back to where it came from, through constraints, premises and definitions.

use super::equalities::{Contradiction, Equalities, Occurrence, Place, Stage};
use super::parts::Turn;
use super::sources::{Definition, Sources};
use crate::derivation::{NodeId, Recording, Role, Term};
use crate::source::deep;

/// A type is followed through this many definitions at most.
const DEFINITIONS: usize = 40;

/// One reason, before it is put into words.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Fact {
    /// This constraint was emitted. If there is a `finding`, it shows that an unknown is something.
    Demanded { constraint: Term, finding: Option<(Term, Finding)> },
    /// This expression has its type by its own form, or by what the context says.
    Has(NodeId),
    /// This variable has its type from its definition.
    Copies(NodeId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Finding {
    Is(Term),
    HasField(Term),
}

pub struct Tracer<'r> {
    pub recording: &'r Recording,
    pub sources: Sources<'r>,
    /// How many more definitions may be entered.
    fuel: usize,
}

impl<'r> Tracer<'r> {
    pub fn new(recording: &'r Recording) -> Self {
        Self { recording, sources: Sources::new(recording), fuel: DEFINITIONS }
    }

    /// The two lines of reasoning that meet in a contradiction, the earlier one first.
    pub fn contradiction(&mut self, graph: &mut Equalities<'r>, contradiction: Contradiction) -> Vec<Fact> {
        let Contradiction { first, second, label } = contradiction;
        let stages = graph.explain(first, second);
        let findings =
            [label.map_or(Finding::Is(graph.term(first)), Finding::HasField), Finding::Is(graph.term(second))];
        let meeting = self.meeting(&stages);
        let near = stages[..meeting.map_or(stages.len(), |at| at + 1)].to_vec();
        let far: Vec<Stage> = stages[meeting.unwrap_or(stages.len())..].iter().rev().copied().collect();
        let latest = |stages: &[Stage]| {
            stages.iter().filter_map(|&stage| if let Stage::Constraint(c) = stage { Some(c) } else { None }).max()
        };
        let origins = [self.origin(graph, first, label), self.origin(graph, second, None)];
        if meeting.is_none() {
            return [origins.concat(), self.facts(&near, None)].concat();
        }
        let mut halves = [(&origins[0], &near, findings[0]), (&origins[1], &far, findings[1])];
        halves.sort_by_key(|(_, stages, _)| latest(stages));
        halves
            .into_iter()
            .flat_map(|(origin, stages, finding)| [origin.clone(), self.facts(stages, Some(finding))].concat())
            .collect()
    }

    /// Where the two lines should meet: at a variable if the way passes one, and near its middle.
    fn meeting(&self, stages: &[Stage]) -> Option<usize> {
        let bearers = stages.iter().enumerate().filter_map(|(at, &stage)| match stage {
            Stage::Through(unknown) => Some((at, self.sources.bearer(unknown)?)),
            Stage::Constraint(_) => None,
        });
        bearers
            .min_by_key(|&(at, e)| (self.recording.terms.size(e) > 1, at.abs_diff(stages.len() / 2)))
            .map(|(at, _)| at)
    }

    /// The constraints around a cycle.
    pub fn cycle(&mut self, graph: &mut Equalities<'r>, steps: &[(Occurrence, Occurrence)]) -> Vec<Fact> {
        let mut facts = Vec::new();
        for &(entry, whole) in steps {
            // An unknown that requires a field was made with it, and no constraint says so.
            if self.recording.terms.role(graph.term(whole)) == Role::Unknown {
                facts.extend(self.sources.maker(graph.term(whole)).map(Fact::Has));
            }
            facts.extend(self.facts(&graph.explain(entry, whole), None));
        }
        facts
    }

    /// Why `occurrence` has the head that it has, or requires `label`, from the origin of that onwards.
    pub fn settled(&mut self, graph: &mut Equalities<'r>, occurrence: Occurrence, label: Option<Term>) -> Vec<Fact> {
        let required = graph.required(occurrence).into_iter().find(|&(own, _)| Some(own) == label);
        let Some(source) = required.map(|(_, owner)| owner).or_else(|| graph.head(occurrence)) else { return vec![] };
        let finding = required.map_or(Finding::Is(graph.term(source)), |(label, _)| Finding::HasField(label));
        let mut stages = graph.explain(source, occurrence);
        stages.push(Stage::Through(graph.term(occurrence)));
        [self.origin(graph, source, required.map(|(label, _)| label)), self.facts(&stages, Some(finding))].concat()
    }

    /// The constraints among `stages`. Each that leads to an expression's type says what it has found.
    pub fn facts(&mut self, stages: &[Stage], finding: Option<Finding>) -> Vec<Fact> {
        let mut facts = Vec::new();
        for &stage in stages {
            match (stage, facts.last_mut()) {
                (Stage::Constraint(constraint), _) => facts.push(Fact::Demanded { constraint, finding: None }),
                (Stage::Through(unknown), Some(Fact::Demanded { finding: found @ None, .. }))
                    if self.sources.bearer(unknown).is_some() =>
                {
                    *found = finding.map(|finding| (unknown, finding));
                }
                (Stage::Through(unknown), _) => facts.extend(self.shared_by_definition(unknown)),
            }
        }
        facts
    }

    /// If `unknown` stands in two places of a copied scheme: why the definition has one type in both.
    fn shared_by_definition(&mut self, unknown: Term) -> Vec<Fact> {
        let Some((node, (_, instance))) =
            self.sources.maker(unknown).and_then(|node| Some((node, self.recording.typing(node)?)))
        else {
            return vec![];
        };
        let Some(Definition::Generalized { ty, constraints, .. }) = self.enter(node) else { return vec![] };
        let (mut graph, _) = Equalities::replay(&self.recording.terms, &constraints);
        let whole = graph.add(ty, Place::Alone);
        let ends: Vec<_> = self
            .sources
            .paths(instance, unknown, 3)
            .iter()
            .filter_map(|path| navigate(&mut graph, whole, path))
            .collect();
        let inside = if let [(first, _), (second, _)] = ends[..] { graph.explain(first, second) } else { vec![] };
        [deep(|| self.facts(&inside, None)), vec![Fact::Copies(node)]].concat()
    }

    fn enter(&mut self, node: NodeId) -> Option<Definition> {
        self.fuel.checked_sub(1)?;
        let definition = self.sources.definition(node)?;
        self.fuel -= 1;
        Some(definition)
    }

    /// Where an occurrence was written: in the type of some expression, or by a rule itself, which
    /// the reason for its constraint then says.
    fn origin(&mut self, graph: &Equalities<'r>, occurrence: Occurrence, label: Option<Term>) -> Vec<Fact> {
        let (mut outermost, mut path) = (occurrence, Vec::new());
        while let Place::Inside(whole, turn) = graph.place(outermost) {
            path.push(turn);
            outermost = whole;
        }
        path.reverse();
        let owner = match graph.place(outermost) {
            Place::Side(constraint, side) => self.sources.owner(constraint, side, &path),
            _ => self.sources.maker(graph.term(outermost)).map(|node| {
                let inside = self
                    .recording
                    .typing(node)
                    .map(|(_, ty)| self.sources.paths(ty, graph.term(outermost), 1).concat());
                (node, [inside.unwrap_or_default(), path].concat())
            }),
        };
        owner.map_or_else(Vec::new, |(node, path)| self.within(node, path, label))
    }

    /// Why the type of `node` has what it has at `path`.
    pub fn within(&mut self, mut node: NodeId, mut path: Vec<Turn>, label: Option<Term>) -> Vec<Fact> {
        while let Some(premise) = self.sources.passed_up(node, &path) {
            (node, path) = premise;
        }
        let reasons = match self.enter(node) {
            None => return self.recording.typing(node).map(|_| Fact::Has(node)).into_iter().collect(),
            Some(Definition::Same(body)) => deep(|| self.within(body, path, label)),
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
        path: &[Turn],
        label: Option<Term>,
    ) -> Vec<Fact> {
        let whole = graph.add(ty, Place::Alone);
        let Some((part, on_the_way)) = navigate(graph, whole, path) else { return vec![] };
        let is_written = on_the_way.is_empty() && self.recording.terms.role(graph.term(part)) != Role::Unknown;
        if is_written && self.recording.typing(node).is_some_and(|(_, own)| own == ty) {
            return self.within(node, path.to_vec(), label);
        }
        [self.settled(graph, part, label), self.facts(&on_the_way, None)].concat()
    }
}

/// The occurrence at `path` in `whole` under the equalities, and those that it took to get there, last first.
pub fn navigate(graph: &mut Equalities<'_>, whole: Occurrence, path: &[Turn]) -> Option<(Occurrence, Vec<Stage>)> {
    let (mut part, mut stages) = (whole, Vec::new());
    for &turn in path {
        let requiring =
            graph.required(part).into_iter().find_map(|(label, owner)| (Turn::Field(label) == turn).then_some(owner));
        let holder = if graph.part(part, turn).is_some() { part } else { graph.head(part).or(requiring)? };
        stages = [graph.explain(holder, part), stages].concat();
        part = graph.part(holder, turn)?;
    }
    stages.retain(|stage| matches!(stage, Stage::Constraint(_)));
    Some((part, stages))
}
