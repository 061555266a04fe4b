//! The regions of code that are being run, and the ways out of them.

use std::collections::BTreeMap;

use super::shape::Shape;
use super::value::Value;
use crate::graph::NodeId;

/// What `return`, `break` and `continue` leave.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Call,
    Loop(u32),
    Pass(u32),
}

pub enum Role {
    /// Runs only where this holds.
    Branch(NodeId),
    /// Can be left early, with a value of this shape.
    Scope(Target, Shape),
    /// Means what it does in Rust only if it assigns nothing.
    Pure,
    /// The same, and Rust may run it later or not at all.
    Lazy,
}

/// Slots and their values. Ordered, so that the graph is the same wherever it is built.
pub type Slots = BTreeMap<usize, Value>;

/// One way out of a layer.
pub struct Exit {
    /// Where it is taken, unless an earlier one is.
    pub condition: NodeId,
    pub value: Value,
    pub changed: Slots,
}

/// A region of code that is being run.
pub struct Layer {
    pub role: Role,
    /// Slots from this one on were made inside it.
    pub first_own: usize,
    /// The older slots that it assigned to, as they were before.
    pub saved: Slots,
    pub exits: Vec<Exit>,
}
