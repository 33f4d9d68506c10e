//! The derivation: a graph of rule applications, with ordered edges to their premises.

use std::num::NonZeroU32;
use std::ops::Range;

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::Term;
use crate::source::Span;

/// Nodes are numbered in the order they were entered, so a node's descendants follow it.
pub type NodeId = NodeIndex<u32>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Holds,
    /// The rule does not apply, or a constraint that it emitted has no solution.
    Failed,
    /// The run ended, or a premise failed, before the conclusion.
    NotReached,
}

/// One application of a rule, or one side condition.
///
/// The values of the rule's metavariables are parts of this conclusion and of the premises' ones.
/// [`super::Instance`] picks them out.
#[derive(Clone, Debug)]
pub struct Node {
    /// The entry in the rule book. There is none if the run ended before a rule was chosen.
    pub rule: Option<&'static str>,
    pub conclusion: Term,
    pub span: Span,
    pub status: Status,
    /// The indices in the trace of the node's first and last event.
    pub entered: u32,
    pub closed: u32,
    /// The index of the event with which a failed node's failure became known.
    pub failed: Option<NonZeroU32>,
}

/// An edge from a node to a premise or side condition.
#[derive(Clone, Copy, Debug)]
pub struct Premise {
    pub node: NodeId,
    /// The index of the event that made it a premise.
    pub since: u32,
    /// Whether it was derived for an earlier node, and is only referred to here.
    pub reused: bool,
}

#[derive(Default)]
pub struct Derivation {
    /// An edge's weight is [`Premise::since`], which also orders the premises.
    pub(crate) graph: DiGraph<Node, u32>,
    pub(super) roots: Vec<NodeId>,
}

impl Derivation {
    /// One for each statement or definition of the program, in order.
    pub fn roots(&self) -> &[NodeId] {
        &self.roots
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        self.graph.node_indices()
    }

    pub fn premises(&self, node: NodeId) -> Vec<Premise> {
        let edges = self.graph.edges(node).map(|edge| {
            let (node, since) = (edge.target(), *edge.weight());
            Premise { node, since, reused: since != self[node].entered }
        });
        let mut premises: Vec<_> = edges.collect();
        premises.sort_unstable_by_key(|premise| premise.since);
        premises
    }

    /// The node for which `node` was derived.
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        let mut edges = self.graph.edges_directed(node, Direction::Incoming);
        edges.find(|edge| *edge.weight() == self[node].entered).map(|edge| edge.source())
    }

    /// `node` and all that was derived for it, in the order they were entered.
    pub fn subtree(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let closed = self[node].closed;
        let later = (node.index()..self.graph.node_count()).map(NodeId::new);
        later.take_while(move |&next| self[next].entered <= closed)
    }

    /// The indices of the nodes of the [`Derivation::subtree`], found without a walk.
    pub fn subtree_indices(&self, node: NodeId) -> Range<usize> {
        let (later, closed) = (&self.graph.raw_nodes()[node.index()..], self[node].closed);
        node.index()..node.index() + later.partition_point(|next| next.weight.entered <= closed)
    }

    /// The root whose subtree holds `node`.
    pub fn root_of(&self, node: NodeId) -> NodeId {
        self.roots[self.roots.partition_point(|&root| root <= node) - 1]
    }
}

impl std::ops::Index<NodeId> for Derivation {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.graph[node]
    }
}
