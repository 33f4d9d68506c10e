//! The events that a view shows as steps, and the rule that each is about.

use std::ops::Range;

use super::Scene;
use crate::derivation::{Change, Event, NodeId, Treatment};

impl Scene<'_> {
    /// The indices of the events in the selected trees.
    pub fn timeline(&self) -> Range<usize> {
        let (Some(&first), Some(&last)) = (self.tops.first(), self.tops.last()) else { return 0..0 };
        *self.recording.lifetime(first).start()..self.recording.lifetime(last).end() + 1
    }

    /// The events of the nodes that are [`Scene::visible`].
    pub fn visible_events(&self, top: NodeId) -> impl Iterator<Item = Event> {
        let (visible, events) = (self.visible(top), self.recording.events[self.recording.lifetime(top)].iter());
        events.copied().filter(move |event| visible.binary_search_by_key(&event.node, |&(node, _)| node).is_ok())
    }

    /// The events that are worth a step in this reading.
    pub fn steps(&self) -> impl Iterator<Item = usize> {
        self.timeline().filter(|&now| self.is_step(now))
    }

    pub(super) fn is_step(&self, now: usize) -> bool {
        let (abridgement, Event { node, change }) = (&self.abridgement, self.recording.events[now]);
        let treatment = abridgement.treatment(node);
        match change {
            _ if !abridgement.reading.abridges() => true,
            Change::Fail(_) => abridgement.is_drawn(node) || self.recording.error_at(now).is_some(),
            Change::Enter => abridgement.is_drawn(node),
            Change::Reuse(premise) => abridgement.is_drawn(premise),
            Change::Conclude if treatment == Treatment::Statement => self.tops.binary_search(&node).is_ok(),
            Change::Conclude | Change::Condition if self.is_textbook() => abridgement.is_drawn(node),
            _ if self.is_textbook() => false,
            Change::Conclude => {
                self.shows_solver(node) || (abridgement.is_drawn(node) && abridgement.node(node).closed as usize == now)
            }
            Change::Condition | Change::Fresh { .. } => treatment != Treatment::Hidden,
            Change::Emit(_) | Change::Bind(_) => true,
            Change::Solve(_) => self.skips.has_new_steps(node),
            Change::Unify(_) => self.skips.at(node, now).is_none(),
        }
    }

    /// Whether the solver runs at `node`, and there is something to say about that.
    pub(super) fn shows_solver(&self, node: NodeId) -> bool {
        self.skips.has_new_steps(node) || (self.abridgement.is_drawn(node) && !self.skips.of(node).is_empty())
    }

    /// The top that is being derived at the event `now`.
    pub fn top_at(&self, now: usize) -> NodeId {
        let begun = self.tops.partition_point(|&top| self.recording.derivation[top].entered as usize <= now);
        self.tops[begun.saturating_sub(1)]
    }

    /// The rule to draw for an event: the nearest one with a bar. For the work of a statement itself it is the foot of
    /// its tree, if it has one.
    pub fn focus(&self, now: usize) -> Option<NodeId> {
        let (abridgement, top) = (&self.abridgement, self.top_at(now));
        let mut within = abridgement.downwards(self.recording.events[now].node).take_while(|&node| node >= top);
        let is_begun = |&foot: &NodeId| self.recording.derivation[foot].entered as usize <= now;
        within
            .find(|&node| abridgement.is_drawn(node) && !abridgement.is_side_condition(node))
            .or_else(|| abridgement.feet(top).into_iter().rfind(is_begun))
    }
}
