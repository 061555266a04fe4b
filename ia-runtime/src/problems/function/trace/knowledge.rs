//! What follows from the answers along a path, by forward and backward interval propagation.
//!
//! Invariant: at every point of the path, each node that is defined there lies in its range. So an answer that
//! leaves a defined node no value is given at no point. Missing such a contradiction costs a path, and no truth.

use std::collections::BTreeSet;

use ia_core::graph::{Graph, Node, NodeId};
use ia_core::op::{Binary, Rule, Unary};
use ia_core::{Interval, rational};
use rustc_hash::{FxHashMap, FxHashSet};

/// Holds the operands of every node that it holds.
pub type Ranges = FxHashMap<NodeId, Interval>;

#[derive(Clone, Default)]
pub struct Knowledge {
    /// The ranges that answers have narrowed.
    bounds: FxHashMap<NodeId, Interval>,
    /// The pairs with `a < b`. Closed intervals cannot say that, nor relate two variables.
    below: FxHashSet<(NodeId, NodeId)>,
    /// The pairs with `a ≤ b`, those above included.
    at_most: FxHashSet<(NodeId, NodeId)>,
}

/// The truth of a condition that has this range, if only one is left.
pub fn as_truth(range: Interval) -> Option<bool> {
    range.is_singleton().then(|| range == Interval::ONE)
}

impl Knowledge {
    /// The work of a clone.
    pub fn size(&self) -> usize {
        self.bounds.len() + self.at_most.len()
    }

    /// Encloses a node, and adds to `ranges` all that it depends on.
    pub fn enclose(&self, graph: &Graph, root: NodeId, ranges: &mut Ranges) -> Interval {
        for id in graph.reachable_until(&[root], |id| ranges.contains_key(&id)) {
            let range = self.forward(graph, id, ranges);
            ranges.insert(id, self.bounds.get(&id).map_or(range, |&bound| range.intersection(bound)));
        }
        ranges[&root]
    }

    fn forward(&self, graph: &Graph, id: NodeId, ranges: &Ranges) -> Interval {
        let of = |operand| ranges[&operand];
        let less = |a, b| {
            if self.below.contains(&(a, b)) {
                Interval::ONE
            } else if a == b || self.at_most.contains(&(b, a)) {
                Interval::ZERO
            } else {
                Binary::Less.range(of(a), of(b))
            }
        };
        match graph.node(id) {
            Node::Variable(_) | Node::Parameter(_) => Interval::ENTIRE,
            Node::Rational(_) => graph.as_rational(id).map_or(Interval::ENTIRE, rational::enclose),
            Node::Pi => Interval::PI,
            Node::Unary(op, a) => op.range(of(a)),
            Node::Powi(a, n) => i32::try_from(n).map_or(Interval::ENTIRE, |n| of(a).powi(n)),
            Node::Binary(Binary::Mul, a, b) if a == b => of(a).powi(2),
            Node::Binary(Binary::Less, a, b) => less(a, b),
            Node::Binary(Binary::LessEq, a, b) => Interval::ONE - less(b, a),
            Node::Binary(op, a, b) => op.range(of(a), of(b)),
            Node::Select(condition, a, b) => Rule::Select.on_intervals(of(condition), of(a), of(b)),
        }
    }

    /// What is known on the part of the path where a condition has this truth, or `None` if that part is proved
    /// empty. `ranges` is from [enclosing](Self::enclose) the condition.
    pub fn assuming(
        &self,
        graph: &Graph,
        condition: NodeId,
        holds: bool,
        mut ranges: Ranges,
    ) -> Option<Self> {
        let mut part = self.clone();
        part.narrow(condition, if holds { Interval::ONE } else { Interval::ZERO }, &mut ranges);
        // Only a node that is defined at every point tells of its operands. Users are younger, so they come first.
        let mut defined = BTreeSet::from([condition]);
        while let Some(id) = defined.pop_last() {
            if ranges[&id].is_empty() {
                return None;
            }
            part.note_order(graph.node(id), ranges[&id]);
            for (operand, range) in backward(graph, id, &ranges).into_iter().flatten() {
                // Undecided conditions all share this node, though each is free of the others.
                let is_shared = matches!(graph.node(operand), Node::Unary(Unary::AbsSlope, _));
                if !is_shared && part.narrow(operand, range, &mut ranges) {
                    defined.insert(operand);
                }
            }
        }
        let is_refuted = |(a, b): &(NodeId, NodeId)| match (ranges.get(a), ranges.get(b)) {
            (Some(a), Some(b)) => b.sup() <= a.inf(),
            _ => false,
        };
        if part.below.iter().any(is_refuted) { None } else { Some(part) }
    }

    /// Returns whether that cut anything.
    fn narrow(&mut self, id: NodeId, to: Interval, ranges: &mut Ranges) -> bool {
        let narrowed = ranges[&id].intersection(to);
        let has_cut = ranges.insert(id, narrowed) != Some(narrowed);
        if has_cut {
            self.bounds.insert(id, narrowed);
        }
        has_cut
    }

    /// Keeps what a comparison with this range says of its two sides.
    fn note_order(&mut self, node: Node, range: Interval) {
        let (pair, is_strict) = match (node, as_truth(range)) {
            (Node::Binary(Binary::Less, a, b), Some(true)) => ((a, b), true),
            (Node::Binary(Binary::Less, a, b), Some(false)) => ((b, a), false),
            (Node::Binary(Binary::LessEq, a, b), Some(true)) => ((a, b), false),
            (Node::Binary(Binary::LessEq, a, b), Some(false)) => ((b, a), true),
            _ => return,
        };
        self.at_most.insert(pair);
        if is_strict {
            self.below.insert(pair);
        }
    }
}

/// The operands that are defined wherever the node is, each with the values that can give one in the node's range.
fn backward(graph: &Graph, id: NodeId, ranges: &Ranges) -> [Option<(NodeId, Interval)>; 2] {
    let of = |operand| ranges[&operand];
    let z = of(id);
    let base = |a, n| Some((a, Rule::PowiReverse(n).on_intervals(z, of(a), Interval::ENTIRE)));
    match graph.node(id) {
        Node::Variable(_) | Node::Parameter(_) | Node::Rational(_) | Node::Pi => [None, None],
        Node::Unary(op, a) => [Some((a, op.reverse(z, of(a)))), None],
        Node::Powi(a, n) => [base(a, n), None],
        Node::Binary(Binary::Mul, a, b) if a == b => [base(a, 2), None],
        Node::Binary(op, a, b) => {
            [Some((a, op.reverse_left(z, of(a), of(b)))), Some((b, op.reverse_right(z, of(a), of(b))))]
        }
        Node::Select(condition, a, b) => {
            let [if_yes, if_no] = [a, b].map(|branch| of(branch).intersection(z));
            let truth = Rule::SelectReverse.on_intervals(of(condition), if_yes, if_no);
            let taken = as_truth(truth).map(|holds| (if holds { a } else { b }, z));
            [Some((condition, truth)), taken]
        }
    }
}
