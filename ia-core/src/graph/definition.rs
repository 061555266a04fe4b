//! A whole function, whichever front end made it.

use super::{Graph, NodeId};

/// A function as a graph.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    /// Its name.
    pub name: String,
    /// Its expressions, as written.
    pub graph: Graph,
    /// The name of each variable, such as `x` or `p[0]`.
    pub variables: Vec<String>,
    /// The name of each parameter.
    pub parameters: Vec<String>,
    /// Its results, in order.
    pub results: Vec<NodeId>,
    /// Each reason why its code was not followed to the end, with the condition under which it applies.
    pub unfollowed: Vec<(String, NodeId)>,
}
