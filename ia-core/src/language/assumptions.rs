//! What the branches that lead here say about a condition.
//!
//! A condition is defined wherever it is reached. So if it is enclosed by `[1, 1]` on the points that take these
//! branches, it holds at each of them. Deciding nothing is always right too.

use rustc_hash::FxHashMap;

use super::interpreter::Interpreter;
use super::layer::Role;
use crate::Interval;
use crate::graph::{Graph, Node, NodeId};
use crate::interval::{between, rational};
use crate::op::{Binary, Rule};

/// How far below a condition the assumptions are looked for. Beyond it, each level doubles the cost.
const DEPTH: usize = 7;

/// Only so many of the innermost branches and exits are read, which keeps a long loop linear.
const RECENT: usize = 24;

/// Bounds on nodes, at the points that reach the code being run.
#[derive(Default)]
struct Assumed(FxHashMap<NodeId, Interval>);

fn range_of(graph: &Graph, id: NodeId, of: impl Fn(NodeId) -> Interval) -> Interval {
    match graph.node(id) {
        Node::Variable(_) | Node::Parameter(_) => Interval::ENTIRE,
        Node::Rational(_) => graph.as_rational(id).map_or(Interval::ENTIRE, rational::enclose),
        Node::Pi => Interval::PI,
        Node::Unary(op, a) => op.range(of(a)),
        Node::Binary(op, a, b) => op.range(of(a), of(b)),
        Node::Powi(a, n) => i32::try_from(n).map_or(Interval::ENTIRE, |n| of(a).powi(n)),
        Node::Select(condition, yes, no) => Rule::Select.on_intervals(of(condition), of(yes), of(no)),
    }
}

/// The `a` of `!a`.
fn negated(graph: &Graph, id: NodeId) -> Option<NodeId> {
    match graph.node(id) {
        Node::Binary(Binary::Sub, one, a) if graph.as_integer(one) == Some(1) => Some(a),
        _ => None,
    }
}

fn as_truth(range: Interval) -> Option<bool> {
    (range == Interval::ONE || range == Interval::ZERO).then_some(range == Interval::ONE)
}

impl Assumed {
    fn limit(&mut self, id: NodeId, bounds: Interval) {
        let known = self.0.entry(id).or_insert(bounds);
        *known = known.intersection(bounds);
    }

    fn add(&mut self, graph: &Graph, ranges: &[Interval], condition: NodeId, holds: bool, depth: usize) {
        self.limit(condition, if holds { Interval::ONE } else { Interval::ZERO });
        let Some(depth) = depth.checked_sub(1) else { return };
        if let Some(opposite) = negated(graph, condition) {
            return self.add(graph, ranges, opposite, !holds, depth);
        }
        match graph.node(condition) {
            Node::Binary(Binary::Less | Binary::LessEq, a, b) => {
                let (lower, upper) = if holds { (a, b) } else { (b, a) };
                let (floor, ceiling) = (ranges[lower.index()], ranges[upper.index()]);
                if !floor.is_empty() && !ceiling.is_empty() {
                    self.limit(lower, between(f64::NEG_INFINITY, ceiling.sup()));
                    self.limit(upper, between(floor.inf(), f64::INFINITY));
                }
            }
            // If one branch is a constant that is not the result, the other was taken.
            Node::Select(choice, yes, no) => {
                let excluded = Some(i64::from(!holds));
                for (is_chosen, taken, other) in [(true, yes, no), (false, no, yes)] {
                    if graph.as_integer(other) == excluded {
                        self.add(graph, ranges, choice, is_chosen, depth);
                        self.add(graph, ranges, taken, holds, depth);
                    }
                }
            }
            _ => {}
        }
    }

    fn range(&self, graph: &Graph, ranges: &[Interval], id: NodeId, depth: usize) -> Interval {
        let own = match depth.checked_sub(1) {
            Some(depth) if graph.has_variable(id) => {
                range_of(graph, id, |a| self.range(graph, ranges, a, depth))
            }
            _ => ranges[id.index()],
        };
        self.0.get(&id).map_or(own, |&bounds| own.intersection(bounds))
    }

    /// Whether it is `a < b` where `b < a` or `b <= a` holds.
    fn is_reversed(&self, graph: &Graph, id: NodeId) -> bool {
        let Node::Binary(Binary::Less, a, b) = graph.node(id) else { return false };
        self.0.iter().any(|(&known, &truth)| {
            let is_reverse = |op| graph.node(known) == Node::Binary(op, b, a);
            truth == Interval::ONE && (is_reverse(Binary::Less) || is_reverse(Binary::LessEq))
        })
    }
}

impl Interpreter {
    /// Encloses a node for any values of the variables.
    pub fn range_anywhere(&mut self, id: NodeId) -> Interval {
        let (graph, ranges) = (&self.floats.graph, &mut self.memory.ranges);
        for next in graph.nodes_from(ranges.len()) {
            ranges.push(range_of(graph, next, |operand| ranges[operand.index()]));
        }
        ranges[id.index()]
    }

    /// Whether the condition holds, if a branch that leads here is on that very condition.
    pub fn assumed(&self, condition: NodeId) -> Option<bool> {
        let graph = &self.floats.graph;
        self.evident(condition).or_else(|| {
            self.layers.iter().rev().find_map(|layer| match layer.role {
                Role::Branch(taken) if taken == condition => Some(true),
                Role::Branch(taken) if negated(graph, taken) == Some(condition) => Some(false),
                _ => None,
            })
        })
    }

    /// Whether the condition holds, if that follows from the branches that lead here.
    pub fn implied(&mut self, condition: NodeId) -> Option<bool> {
        if let Some(holds) = self.assumed(condition).or_else(|| as_truth(self.range_anywhere(condition))) {
            return Some(holds);
        }
        let (graph, ranges, mut assumed) = (&self.floats.graph, &self.memory.ranges, Assumed::default());
        let mut facts = Vec::new();
        for layer in self.layers.iter().rev() {
            // An exit's condition is defined where no earlier one holds, as none does here.
            facts.extend(layer.exits.iter().rev().take(RECENT).map(|exit| (exit.condition, false)));
            if let Role::Branch(taken) = layer.role {
                facts.push((taken, true));
            }
        }
        for &(fact, holds) in facts.iter().take(RECENT) {
            assumed.add(graph, ranges, fact, holds, DEPTH);
        }
        if assumed.is_reversed(graph, condition) {
            return Some(false);
        }
        as_truth(assumed.range(graph, ranges, condition, DEPTH))
    }
}
