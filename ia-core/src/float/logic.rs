//! Conditions that are defined wherever they are reached, and so may fold further than the graph can.

use super::Floats;
use crate::graph::NodeId;
use crate::op::Binary;

impl Floats {
    pub(super) fn truth(&mut self, holds: bool) -> NodeId {
        self.graph.integer(holds.into())
    }

    pub(super) fn is_never(&self, condition: NodeId) -> bool {
        self.graph.as_integer(condition) == Some(0)
    }

    pub(super) fn choose(&mut self, condition: NodeId, yes: NodeId, no: NodeId) -> NodeId {
        if yes == no { yes } else { self.graph.select(condition, yes, no) }
    }

    /// `b` is reached only where `a` holds.
    pub(super) fn both(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let no = self.truth(false);
        self.choose(a, b, no)
    }

    /// `b` is reached only where `a` fails.
    pub(super) fn either(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let yes = self.truth(true);
        self.choose(a, yes, b)
    }

    pub(super) fn differ(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let opposite = self.graph.not(b);
        self.choose(a, opposite, b)
    }

    pub(super) fn is_below(&mut self, value: NodeId, bound: i64) -> NodeId {
        let bound = self.graph.integer(bound);
        self.graph.binary(Binary::Less, value, bound)
    }

    pub(super) fn is_above(&mut self, value: NodeId, bound: i64) -> NodeId {
        let bound = self.graph.integer(bound);
        self.graph.binary(Binary::Less, bound, value)
    }

    pub(super) fn equals(&mut self, value: NodeId, whole: i64) -> NodeId {
        let whole = self.graph.integer(whole);
        self.graph.equal(value, whole)
    }
}
