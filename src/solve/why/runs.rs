//! Which crossings make one link, and where in the program that link may stand.

use super::equalities::Crossing;
use super::excerpt::{is_written, spine};
use super::sources::{Sources, Spot};
use super::tracer::Fact;
use crate::derivation::NodeId;

/// The crossings of one constraint, with those around them that only hand on the result of a partial call.
pub struct Run<'w> {
    pub crossings: Vec<&'w Crossing>,
    /// The first that does more than hand on.
    pub main: Option<&'w Crossing>,
}

impl Sources<'_> {
    /// The run with which `way` begins.
    pub fn run<'w>(&self, way: &'w [Fact]) -> Run<'w> {
        let mut run = Run { crossings: Vec::new(), main: None };
        for fact in way {
            let Fact::Crosses(next) = fact else { break };
            let hands_on = self.hands_on(next);
            if run.main.is_some_and(|main| main.constraint != next.constraint && !(hands_on && next.from == 1)) {
                break;
            }
            run.main = run.main.or(Some(next).filter(|_| !hands_on));
            run.crossings.push(next);
        }
        run
    }

    /// Whether the crossing joins a function with its result, and that result is applied in turn.
    fn hands_on(&self, crossing: &Crossing) -> bool {
        self.emitter(crossing.constraint).is_some_and(|(node, _)| {
            let call = spine(self.recording, node);
            let function = call.windows(2).find(|pair| pair[1] == node).map(|pair| pair[0]);
            call.last() != Some(&node)
                && [0, 1].map(|side| self.end(crossing, side).map(|end| end.0)) == [function, Some(node)]
        })
    }

    pub fn end(&self, crossing: &Crossing, side: usize) -> Option<Spot> {
        self.owner(crossing.constraint, side, &crossing.path)
    }

    /// The expression that a run leads to.
    pub fn reached(&self, run: &Run<'_>) -> Option<NodeId> {
        let last = run.crossings.last()?;
        let side = self.recording.terms.arguments(last.constraint)[1 - last.from];
        self.end(last, 1 - last.from).map(|end| end.0).or_else(|| self.bearer(side))
    }

    /// The expressions that the link for a run is about, the most telling first. That is the last premise which
    /// its type passes. Then come the whole and the other parts of a call or an operation, or the value of a pattern.
    pub fn places(&self, run: &Run<'_>) -> Vec<NodeId> {
        let (recording, Some(main)) = (self.recording, run.main) else { return vec![] };
        let Some((emitter, _)) = self.emitter(main.constraint) else { return vec![] };
        let own = run.crossings.iter().filter(|crossing| crossing.constraint == main.constraint);
        let ends: Vec<Spot> = own.flat_map(|crossing| [0, 1].map(|side| self.end(crossing, side))).flatten().collect();
        let (call, reason) = (spine(recording, emitter), self.reason(main.constraint));
        let (function, whole) = (call[0], call[call.len() - 1]);
        let subjects = || reason.iter().flat_map(|reason| &reason.subjects).map(|subject| subject.1);
        let Some(passed) = subjects().rev().find_map(|subject| ends.iter().find(|end| end.0 == subject)) else {
            return vec![whole];
        };
        // Sugar has no place of its own, and a part of a call is not thought of as an expression.
        let inner = |(node, path): &Spot| (!is_written(recording, *node)).then(|| self.passed_up(*node, path))?;
        let premise =
            std::iter::successors(Some(passed.clone()), inner).take(20).last().map_or(passed.0, |spot| spot.0);
        let mut places = vec![if call.contains(&premise) { function } else { premise }];
        if recording.typing(emitter).is_some_and(|(_, ty)| self.maker(ty) == Some(emitter)) {
            places.extend([whole, function].into_iter().chain(subjects().filter(|subject| !call.contains(subject))));
        } else {
            let has_ended = |end: &NodeId| recording.derivation[*end].closed < recording.derivation[emitter].entered;
            places.extend(ends.iter().map(|end| end.0).filter(has_ended));
        }
        places
    }
}
