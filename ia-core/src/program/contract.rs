//! Forward-backward contraction (HC4-revise; Benhamou, Goualard, Granvilliers and Puget, 1999), on the
//! shared graph: a node is narrowed by all its users before it narrows its own operands.

use rustc_hash::FxHashMap;

use super::{Builder, Frame, Value};
use crate::Interval;
use crate::graph::{Node, NodeId};
use crate::op::{Binary, Rule, Unary};
use crate::step::Step;

/// The reciprocal of a constant of more than this magnitude is far from overflow.
const SAFELY_INVERTIBLE: f64 = 1e-300;

/// The results of a backward sweep. If no point is left, a root or a variable is empty.
pub struct Narrowed {
    /// Each node's enclosure on the points that satisfy the constraints and at which it is evaluated.
    pub nodes: FxHashMap<NodeId, Value>,
    /// The variables that occur and their enclosures, by rising index.
    pub variables: Vec<(usize, Value)>,
}

struct Sweep<'b, 'a> {
    builder: &'b mut Builder<'a>,
    forward: &'b Frame,
    nodes: FxHashMap<NodeId, Value>,
    /// For each node, `[1, 1]` if it is certain to be evaluated. A branch says nothing about its operands
    /// unless it is taken.
    is_used: FxHashMap<NodeId, Value>,
    always: Value,
    /// How many nodes and constraints use each node.
    users: FxHashMap<NodeId, usize>,
}

impl Builder<'_> {
    /// Narrows the frame's box to the points where each root is defined and lies in its target.
    ///
    /// No such point is lost, by induction from the roots down: if a node is evaluated at the point and its value
    /// lies in its enclosure, then the reverse rule keeps the values of its operands. That needs
    ///
    /// 1. enclosures of all nodes on the whole box, which the forward evaluation gives;
    /// 2. that an operand is narrowed only by a user certain to be evaluated, which `Sweep::narrow` tests.
    pub fn contract(&mut self, frame: &mut Frame, constraints: &[(NodeId, Value)]) -> Narrowed {
        let graph = self.graph;
        let roots: Vec<_> = constraints.iter().map(|&(root, _)| root).collect();
        for &root in &roots {
            self.evaluate(frame, root);
        }
        let always = self.constant(Interval::ONE);
        let order = graph.reachable_until(&roots, |id| !graph.has_variable(id));
        let mut users = FxHashMap::default();
        for id in order.iter().flat_map(|&id| graph.node(id).operands()).chain(roots) {
            *users.entry(id).or_default() += 1;
        }
        let mut sweep = Sweep {
            builder: self,
            forward: frame,
            nodes: FxHashMap::default(),
            is_used: FxHashMap::default(),
            always,
            users,
        };
        for &(root, target) in constraints {
            let value = sweep.builder.step(Step::Meet, &[sweep.value(root), target]);
            sweep.nodes.insert(root, value);
            sweep.is_used.insert(root, always);
        }
        let mut variables = Vec::new();
        for id in order.into_iter().rev() {
            match graph.node(id) {
                Node::Variable(index) => variables.push((index as usize, sweep.value(id))),
                node => sweep.revise(id, node),
            }
        }
        variables.sort_unstable();
        Narrowed { nodes: sweep.nodes, variables }
    }
}

impl Sweep<'_, '_> {
    fn value(&self, id: NodeId) -> Value {
        self.nodes.get(&id).copied().unwrap_or_else(|| self.forward.values[&id])
    }

    /// Narrows `operand` where its user `is_used` for certain, and notes that it is then certain to be used too.
    fn narrow(
        &mut self,
        operand: NodeId,
        is_used: Value,
        narrowed: impl FnOnce(&mut Builder, Value) -> Value,
    ) {
        if !self.builder.graph.has_variable(operand) {
            return;
        }
        let old = self.value(operand);
        let new = narrowed(self.builder, old);
        self.nodes.insert(operand, self.builder.rule(Rule::IfCertain, &[is_used, new, old]));
        let by_any = match self.is_used.get(&operand) {
            Some(&other) if other == self.always || is_used == self.always => self.always,
            Some(&other) => self.builder.rule(Rule::IfCertain, &[other, other, is_used]),
            None => is_used,
        };
        self.is_used.insert(operand, by_any);
    }

    /// What the reverse of a linear step is intersected with. For arithmetic that has no other user it is
    /// nothing, since the intersections with its own operands imply that one.
    fn bound(&mut self, operand: NodeId, old: Value) -> Value {
        use Binary::{Add, Mul, Sub};
        let is_arithmetic = matches!(
            self.builder.graph.node(operand),
            Node::Binary(Add | Sub | Mul, ..) | Node::Unary(Unary::Neg, _) | Node::Powi(_, 2)
        );
        if is_arithmetic && self.users[&operand] == 1 { self.builder.constant(Interval::ENTIRE) } else { old }
    }

    fn is_linear(&self, op: Binary, a: NodeId, b: NodeId) -> bool {
        let is_scaling = [a, b].iter().any(|&operand| self.builder.is_factor(self.value(operand)));
        a != b && (matches!(op, Binary::Add | Binary::Sub) || op == Binary::Mul && is_scaling)
    }

    /// Narrows the operands of a node to the values that can give one in its enclosure `z`.
    fn revise(&mut self, id: NodeId, node: Node) {
        let z = self.value(id);
        let before = self.forward.values[&id];
        let used = self.is_used[&id];
        match node {
            Node::Unary(op, a) => self.narrow(a, used, |to, x| match op {
                Unary::Neg => {
                    let opposite = to.step(Step::Neg, &[z]);
                    to.step(Step::Meet, &[x, opposite])
                }
                Unary::Abs => to.step(Step::AbsRev, &[z, x]),
                Unary::Sqrt => to.step(Step::SqrtRev, &[z, x]),
                _ => to.rule(Rule::UnaryReverse(op), &[z, x, before]),
            }),
            Node::Powi(a, 2) => self.narrow(a, used, |to, x| to.step(Step::SqrRev, &[z, x])),
            Node::Powi(a, n) => self.narrow(a, used, |to, x| to.rule(Rule::PowiReverse(n), &[z, x, before])),
            Node::Binary(op, a, b) if self.is_linear(op, a, b) => {
                let (left, right) = (self.value(a), self.value(b));
                let (x, y) = (self.bound(a, left), self.bound(b, right));
                self.narrow(a, used, |to, _| left_reverse(to, op, z, x, right));
                self.narrow(b, used, |to, _| right_reverse(to, op, z, left, y));
            }
            Node::Binary(op, a, b) => {
                // Each side reads the other as it was, so that the two can run at once.
                let (left, right) = (self.value(a), self.value(b));
                self.narrow(a, used, |to, x| left_reverse(to, op, z, x, right));
                self.narrow(b, used, |to, y| right_reverse(to, op, z, left, y));
            }
            Node::Select(condition, yes, no) => {
                let [if_yes, if_no] =
                    [yes, no].map(|branch| self.builder.step(Step::Meet, &[self.value(branch), z]));
                let truth = self.builder.rule(Rule::SelectReverse, &[self.value(condition), if_yes, if_no]);
                self.narrow(condition, used, |_, _| truth);
                let falsity = self.builder.step(Step::Sub, &[self.always, truth]);
                for (branch, taken) in [(yes, truth), (no, falsity)] {
                    let is_used = self.builder.rule(Rule::IfCertain, &[used, taken, used]);
                    self.narrow(branch, is_used, |to, x| to.step(Step::Meet, &[x, z]));
                }
            }
            Node::Variable(_) | Node::Parameter(_) | Node::Rational(_) | Node::Pi => {}
        }
    }
}

fn factor_reverse(to: &mut Builder, product: Value, x: Value, other: Value) -> Value {
    let Some(constant) = to.as_constant(other).filter(|_| to.is_factor(other)) else {
        return to.step(Step::MulRev, &[product, other, x]);
    };
    // A multiplication is several times faster than a division, and at most one step wider.
    let (step, operand) = if constant.mig() > SAFELY_INVERTIBLE {
        (Step::Mul, constant.recip())
    } else {
        (Step::Div, constant)
    };
    let operand = to.constant(operand);
    let quotient = to.step(step, &[product, operand]);
    to.step(Step::Meet, &[x, quotient])
}

fn left_reverse(to: &mut Builder, op: Binary, z: Value, x: Value, y: Value) -> Value {
    match op {
        Binary::Add => to.step(Step::MeetDifference, &[z, y, x]),
        Binary::Sub => to.step(Step::MeetSum, &[z, y, x]),
        Binary::Mul => factor_reverse(to, z, x, y),
        Binary::Div => {
            let product = to.step(Step::Mul, &[z, y]);
            to.step(Step::Meet, &[x, product])
        }
        Binary::Meet => to.step(Step::Meet, &[x, z]),
        _ => to.rule(Rule::LeftReverse(op), &[z, x, y]),
    }
}

fn right_reverse(to: &mut Builder, op: Binary, z: Value, x: Value, y: Value) -> Value {
    match op {
        Binary::Add | Binary::Mul | Binary::Meet => left_reverse(to, op, z, y, x),
        Binary::Sub => to.step(Step::MeetDifference, &[x, z, y]),
        Binary::Div => to.step(Step::MulRev, &[x, z, y]),
        _ => to.rule(Rule::RightReverse(op), &[z, x, y]),
    }
}
