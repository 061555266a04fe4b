//! Which constraints forward-backward contraction revises together. Any partition is sound.

use ia_core::graph::{Graph, Node, NodeId};
use ia_core::op::{Binary, Unary};
use rustc_hash::FxHashMap;

use crate::problems::system::System;

/// Constraints that share a nonlinear term are revised together, up to this many.
const MAX_GROUP: usize = 12;

/// Constraints that share a term of this many nodes are revised together, however many they are. Apart,
/// each would have a copy of it, and the cost would grow with the square of the model's size.
const LARGE_TERM: usize = 500;

/// Partitions the rows. Revising those with a common nonlinear term together evaluates it once, and lets
/// each profit from what the others learn about it.
pub(super) fn groups(system: &System) -> Vec<Vec<usize>> {
    let graph = &system.graph;
    let is_nonlinear = |id: NodeId| match graph.node(id) {
        Node::Binary(Binary::Add | Binary::Sub, ..) | Node::Variable(_) => false,
        Node::Unary(Unary::Neg, _) => false,
        Node::Binary(Binary::Mul, a, b) => graph.has_variable(a) && graph.has_variable(b),
        _ => true,
    };
    let (mut groups, mut owners) = (Vec::<Vec<usize>>::new(), FxHashMap::<NodeId, usize>::default());
    let mut large_terms = LargeTerms::new(system);
    for (index, row) in system.rows.iter().enumerate() {
        if let Some(group) = large_terms.group_of(row.expression) {
            groups[group].push(index);
            continue;
        }
        let mut terms = graph.reachable_until(&[row.expression], |id| !graph.has_variable(id));
        terms.retain(|&id| is_nonlinear(id));
        let open =
            terms.iter().filter_map(|id| owners.get(id).copied()).filter(|&g| groups[g].len() < MAX_GROUP);
        let group = open.max().unwrap_or_else(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[group].push(index);
        large_terms.assign(row.expression, group);
        owners.extend(terms.into_iter().map(|id| (id, group)));
    }
    groups
}

/// Which group has each [large term](LARGE_TERM).
struct LargeTerms<'a> {
    graph: &'a Graph,
    is_large: Vec<bool>,
    owners: FxHashMap<NodeId, usize>,
}

impl<'a> LargeTerms<'a> {
    fn new(system: &'a System) -> Self {
        let graph = &system.graph;
        let (mut sizes, mut is_counted) = (vec![0; graph.node_count()], vec![false; graph.node_count()]);
        // A node counts toward its first user only, so that sharing inflates no size.
        for id in graph.reachable(&system.expressions()) {
            let own = graph
                .node(id)
                .operands()
                .filter(|operand| !std::mem::replace(&mut is_counted[operand.index()], true));
            sizes[id.index()] = 1 + own.map(|operand| sizes[operand.index()]).sum::<usize>();
        }
        Self {
            graph,
            is_large: sizes.into_iter().map(|size| size >= LARGE_TERM).collect(),
            owners: FxHashMap::default(),
        }
    }

    /// The group of a large term in this expression, if one has been assigned.
    fn group_of(&self, root: NodeId) -> Option<usize> {
        if self.owners.is_empty() {
            return None;
        }
        let above = self.graph.reachable_until(&[root], |id| self.owners.contains_key(&id));
        let operands = above.into_iter().flat_map(|id| self.graph.node(id).operands());
        operands.chain([root]).find_map(|id| self.owners.get(&id).copied())
    }

    fn assign(&mut self, root: NodeId, group: usize) {
        let nodes = self.graph.reachable(&[root]).into_iter();
        self.owners.extend(nodes.filter(|id| self.is_large[id.index()]).map(|id| (id, group)));
    }
}
