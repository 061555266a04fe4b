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

fn leader(leaders: &mut [usize], mut index: usize) -> usize {
    while leaders[index] != index {
        leaders[index] = leaders[leaders[index]];
        index = leaders[index];
    }
    index
}

/// Each part's variables in the whole, and its own system. A variable that occurs nowhere is in no part.
pub(super) fn parts(whole: &System) -> Vec<(Vec<usize>, System)> {
    let mut graph = whole.graph.clone();
    let terms = whole.objective.map_or(Vec::new(), |objective| terms(&mut graph, objective));
    // A domain too thin to hold a double may be empty, which matters even if its variable occurs nowhere.
    let doubtful =
        whole.sides.iter().zip(&whole.variables).filter(|(side, _)| side.inner.is_empty() && !side.is_point);
    let doubts = doubtful.map(|(side, &expression)| Row::closed(expression, side.outer, side.inner));
    let rows: Vec<_> = whole.rows.iter().copied().chain(doubts).collect();
    let roots: Vec<_> = terms.iter().copied().chain(rows.iter().map(|row| row.expression)).collect();
    let nodes = graph.reachable_until(&roots, |id| !graph.has_variable(id));
    let mut leaders: Vec<_> = (0..graph.node_count()).collect();
    for &id in &nodes {
        for operand in graph.node(id).operands().filter(|&operand| graph.has_variable(operand)) {
            let (own, other) = (leader(&mut leaders, id.index()), leader(&mut leaders, operand.index()));
            leaders[own.max(other)] = own.min(other);
        }
    }
    // Constant terms and constraints go with the first part.
    let first = nodes.first().map_or(0, |id| id.index());
    let mut key = |id: NodeId| if graph.has_variable(id) { leader(&mut leaders, id.index()) } else { first };
    let mut members = BTreeMap::<usize, (Vec<NodeId>, Vec<Row>)>::new();
    terms.iter().for_each(|&term| members.entry(key(term)).or_default().0.push(term));
    rows.into_iter().for_each(|row| members.entry(key(row.expression)).or_default().1.push(row));
    members.into_values().map(|(terms, rows)| extract(whole, &graph, &terms, rows)).collect()
}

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
