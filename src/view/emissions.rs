//! The constraints that each node emits, and the node that each unknown and constraint comes from.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::derivation::{Change, Event, NodeId, Recording, Term};

#[derive(Clone, Copy)]
pub(super) struct Emission {
    node: NodeId,
    pub constraint: Term,
    pub event: u32,
}

pub(super) struct Emissions<'r> {
    recording: &'r Recording,
    roots: Vec<NodeId>,
    /// In the order of their nodes, so that those of a subtree stand together.
    all: Vec<Emission>,
    /// For each node, and one more: how many of them belong to earlier nodes.
    starts: Vec<u32>,
    /// Most views never ask.
    origins: OnceCell<FxHashMap<Term, (NodeId, Term)>>,
}

impl<'r> Emissions<'r> {
    /// Those in the derivations of `roots`.
    pub fn new(recording: &'r Recording, roots: Vec<NodeId>) -> Self {
        let emission = |event: usize| match recording.events[event] {
            Event { node, change: Change::Emit(constraint) } => {
                Some(Emission { node, constraint, event: event as u32 })
            }
            _ => None,
        };
        let mut all: Vec<_> = roots.iter().flat_map(|&root| recording.lifetime(root)).filter_map(emission).collect();
        all.sort_by_key(|emission| emission.node);
        let mut starts = Vec::with_capacity(recording.derivation.nodes().len() + 1);
        for (index, emission) in all.iter().enumerate() {
            starts.resize(emission.node.index() + 1, index as u32);
        }
        starts.resize(recording.derivation.nodes().len() + 1, all.len() as u32);
        Self { recording, roots, all, starts, origins: OnceCell::new() }
    }

    pub fn of(&self, node: NodeId) -> &[Emission] {
        self.between(node.index()..node.index() + 1)
    }

    pub fn of_subtree(&self, node: NodeId) -> &[Emission] {
        self.between(self.recording.derivation.subtree_indices(node))
    }

    fn between(&self, nodes: Range<usize>) -> &[Emission] {
        &self.all[self.starts[nodes.start] as usize..self.starts[nodes.end] as usize]
    }

    /// The node that made an unknown, with what that is the type of; or the node that emitted a constraint.
    pub fn origin(&self, term: Term) -> Option<(NodeId, Term)> {
        let origin = |&Event { node, change }: &Event| match change {
            Change::Emit(constraint) => Some((constraint, (node, constraint))),
            Change::Fresh { unknown, subject } => Some((unknown, (node, subject))),
            _ => None,
        };
        let events = self.roots.iter().flat_map(|&root| &self.recording.events[self.recording.lifetime(root)]);
        self.origins.get_or_init(|| events.filter_map(origin).collect()).get(&term).copied()
    }
}
