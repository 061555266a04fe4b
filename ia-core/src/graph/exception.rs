//! Nodes for what is not an ordinary real value: no value, an unknown one, and the selections that guard an
//! operation against exceptional operands.

use rustc_hash::FxHashMap;

use super::{Graph, Node, NodeId};
use crate::op::{Binary, Unary};

impl Graph {
    /// An expression that is defined nowhere.
    pub fn undefined(&mut self) -> NodeId {
        let zero = self.integer(0);
        self.recip(zero)
    }

    /// A condition that no box decides. Each is a new node, so no rewrite relates two of them.
    pub fn undecided(&mut self) -> NodeId {
        let (zero, threshold) = (self.integer(0), self.ratio(1, self.node_count() as u64 + 2));
        let anything_within_one = self.unary(Unary::AbsSlope, zero);
        self.binary(Binary::Less, anything_within_one, threshold)
    }

    /// A selection that nobody wrote, whose second branch is for a NaN, an infinity, a signed zero or a panic.
    pub fn guard(&mut self, is_ordinary: NodeId, ordinary: NodeId, exceptional: NodeId) -> NodeId {
        let guard =
            if ordinary == exceptional { ordinary } else { self.select(is_ordinary, ordinary, exceptional) };
        if self.node(guard) == Node::Select(is_ordinary, ordinary, exceptional) {
            self.guards.insert(guard);
        }
        guard
    }

    /// Whether it holds any [`guard`](Self::guard).
    pub fn has_guards(&self) -> bool {
        !self.guards.is_empty()
    }

    /// The guards in `roots`, each with its condition.
    pub fn guards_in(&self, roots: &[NodeId]) -> Vec<(NodeId, NodeId)> {
        let condition = |id| match self.node(id) {
            Node::Select(condition, ..) if self.guards.contains(&id) => Some((id, condition)),
            _ => None,
        };
        self.reachable(roots).into_iter().filter_map(condition).collect()
    }

    /// Puts its ordinary branch in the place of each guard that `is_idle` picks.
    pub fn without_guards(&mut self, roots: &[NodeId], is_idle: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let mut images = FxHashMap::default();
        for id in self.reachable(roots) {
            let image = match self.node(id) {
                Node::Select(_, ordinary, _) if self.guards.contains(&id) && is_idle(id) => images[&ordinary],
                node => self.rebuild(node, |operand| images[&operand]).unwrap_or(id),
            };
            images.insert(id, image);
        }
        roots.iter().map(|root| images[root]).collect()
    }
}
