//! Splits a problem into parts that share no variable, whose minima add up.
//!
//! A checkpoint holds a stage for each part, so a change to the parts or their order changes its format.

use std::collections::BTreeMap;

use ia_core::graph::{Graph, Node, NodeId};
use ia_core::op::{Binary, Unary};

use crate::problems::system::{Row, System};

/// The terms of a sum, each with its constant factor multiplied in.
fn terms(graph: &mut Graph, root: NodeId) -> Vec<NodeId> {
    let (mut weights, mut terms) = (BTreeMap::from([(root, graph.integer(1))]), Vec::new());
    while let Some((id, weight)) = weights.pop_last() {
        let is_factor = |graph: &Graph, id| !graph.has_variable(id) && graph.is_total(id);
        let shares = match graph.node(id) {
            _ if !graph.has_variable(id) => Vec::new(),
            Node::Unary(Unary::Neg, a) => vec![(a, graph.neg(weight))],
            Node::Binary(Binary::Add, a, b) => vec![(a, weight), (b, weight)],
            Node::Binary(Binary::Sub, a, b) => vec![(a, weight), (b, graph.neg(weight))],
            Node::Binary(Binary::Mul, a, b) if is_factor(graph, a) => vec![(b, graph.mul(weight, a))],
            Node::Binary(Binary::Mul, a, b) if is_factor(graph, b) => vec![(a, graph.mul(weight, b))],
            _ => Vec::new(),
        };
        if shares.is_empty() {
            terms.push(graph.mul(weight, id));
        }
        for (operand, share) in shares {
            let total = weights.get(&operand).map_or(share, |&other| graph.add(other, share));
            weights.insert(operand, total);
        }
    }
    terms
}

/// Which nodes are linked by the variables in them: a union-find forest, led by each set's first node.
struct Components {
    leaders: Vec<usize>,
    /// The component that constant terms and constraints go with.
    first: usize,
}

impl Components {
    fn of(graph: &Graph, roots: &[NodeId]) -> Self {
        let nodes = graph.reachable_until(roots, |id| !graph.has_variable(id));
        let first = nodes.first().map_or(0, |id| id.index());
        let mut components = Self { leaders: (0..graph.node_count()).collect(), first };
        for &id in &nodes {
            for operand in graph.node(id).operands().filter(|&operand| graph.has_variable(operand)) {
                components.link(id, operand);
            }
        }
        components
    }

    fn link(&mut self, a: NodeId, b: NodeId) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.leaders[a.max(b)] = a.min(b);
    }

    fn leader(&mut self, id: NodeId) -> usize {
        let mut index = id.index();
        while self.leaders[index] != index {
            self.leaders[index] = self.leaders[self.leaders[index]];
            index = self.leaders[index];
        }
        index
    }

    fn key(&mut self, graph: &Graph, id: NodeId) -> usize {
        if graph.has_variable(id) { self.leader(id) } else { self.first }
    }
}

/// One part's share of the objective and of the constraints.
#[derive(Default)]
struct Members {
    terms: Vec<NodeId>,
    rows: Vec<Row>,
}

/// Each part's variables in the whole, and its own system. A variable that occurs nowhere is in no part.
///
/// No term or constraint has variables of two parts. So the feasible set is the product of the parts', and the
/// minimum the sum of theirs.
pub(super) fn parts(whole: &System) -> Vec<(Vec<usize>, System)> {
    let mut graph = whole.graph.clone();
    let terms = whole.objective.map_or(Vec::new(), |objective| terms(&mut graph, objective));
    let rows: Vec<_> = whole.rows.iter().copied().chain(doubtful_domains(whole)).collect();
    let roots: Vec<_> = terms.iter().copied().chain(rows.iter().map(|row| row.expression)).collect();
    let mut components = Components::of(&graph, &roots);
    let mut members = BTreeMap::<usize, Members>::new();
    for term in terms {
        members.entry(components.key(&graph, term)).or_default().terms.push(term);
    }
    for row in rows {
        members.entry(components.key(&graph, row.expression)).or_default().rows.push(row);
    }
    members.into_values().map(|Members { terms, rows }| extract(whole, &graph, &terms, rows)).collect()
}

/// A domain too thin to hold a double may be empty, which matters even if its variable occurs nowhere. So each
/// becomes a constraint.
fn doubtful_domains(whole: &System) -> impl Iterator<Item = Row> {
    let domains = whole.sides.iter().zip(&whole.variables);
    let doubtful = domains.filter(|(side, _)| side.inner.is_empty() && !side.is_point);
    doubtful.map(|(side, &expression)| Row::closed(expression, side.outer, side.inner))
}

/// The system of these terms and rows, with its variables renumbered.
fn extract(whole: &System, source: &Graph, terms: &[NodeId], mut rows: Vec<Row>) -> (Vec<usize>, System) {
    let roots: Vec<_> = rows.iter().map(|row| row.expression).chain(terms.iter().copied()).collect();
    let indices = source.variables(&roots);
    let mut graph = Graph::default();
    let variables: Vec<_> = (0..indices.len()).map(|index| graph.variable(index)).collect();
    let mut roots = graph.import(source, &roots, |graph, leaf| match leaf {
        Node::Variable(index) => variables[indices.partition_point(|&other| other < index as usize)],
        Node::Parameter(index) => graph.parameter(index as usize),
        _ => graph.pi(),
    });
    let zero = graph.integer(0);
    let objective = roots.split_off(rows.len()).into_iter().fold(zero, |sum, term| graph.add(sum, term));
    let objective = graph.simplify(&[objective]).pop();
    rows.iter_mut().zip(roots).for_each(|(row, root)| row.expression = root);
    let sides = indices.iter().map(|&index| whole.sides[index]).collect();
    (indices, System { graph, parameters: whole.parameters.clone(), sides, variables, rows, objective })
}
