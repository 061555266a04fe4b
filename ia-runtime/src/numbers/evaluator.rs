//! Runs expressions on any number type: affine forms, Taylor models, multi-precision intervals.

use ia_core::Interval;
use ia_core::graph::{Graph, Node, NodeId};
use ia_core::op::{Binary, Rule, Unary};
use ia_core::rational::{self, Rational};
use rustc_hash::FxHashMap;

/// The operations of a number type, with whatever they share, such as a precision.
///
/// None can fail: a branch that is not taken may be undefined, so a failure has to travel in the number.
pub trait Arithmetic {
    /// The number type.
    type Number: Clone;
    /// An exact constant, and the tightest interval around it.
    fn rational(&mut self, value: &Rational, enclosure: Interval) -> Self::Number;
    /// π.
    fn pi(&mut self) -> Self::Number;
    /// An operation of one argument.
    fn unary(&mut self, op: Unary, a: &Self::Number) -> Self::Number;
    /// An operation of two.
    fn binary(&mut self, op: Binary, a: &Self::Number, b: &Self::Number) -> Self::Number;
    /// A power of 2 or more.
    fn powi(&mut self, a: &Self::Number, n: u32) -> Self::Number;
    /// `yes` where `condition` is 1, and `no` where it is 0.
    fn select(&mut self, condition: &Self::Number, yes: &Self::Number, no: &Self::Number) -> Self::Number;
}

#[derive(Clone, Debug)]
enum Operation {
    Variable(usize),
    Parameter(usize),
    Rational(Box<Rational>, Interval),
    Pi,
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    Powi(usize, u32),
    Select(usize, usize, usize),
}

/// Some expressions of a graph, in evaluation order. Registers are reused, so that large numbers do not
/// pile up.
#[derive(Clone, Debug)]
pub struct Evaluator {
    /// Each operation and the register of its result.
    operations: Vec<(Operation, usize)>,
    outputs: Vec<usize>,
    register_count: usize,
}

impl Evaluator {
    /// Prepares `roots`.
    pub fn new(graph: &Graph, roots: &[NodeId]) -> Self {
        let order = graph.reachable(roots);
        let mut last_user: FxHashMap<_, _> =
            order.iter().flat_map(|&id| graph.node(id).operands().map(move |a| (a, id))).collect();
        for root in roots {
            last_user.remove(root);
        }
        let (mut registers, mut free, mut register_count) = (FxHashMap::default(), Vec::new(), 0);
        let mut operations = Vec::with_capacity(order.len());
        for id in order {
            let of = |a| registers[&a];
            let operation = match (graph.node(id), graph.as_rational(id)) {
                (_, Some(value)) => Operation::Rational(Box::new(value.clone()), rational::enclose(value)),
                (Node::Variable(index), _) => Operation::Variable(index as usize),
                (Node::Parameter(index), _) => Operation::Parameter(index as usize),
                (Node::Unary(op, a), _) => Operation::Unary(op, of(a)),
                (Node::Binary(op, a, b), _) => Operation::Binary(op, of(a), of(b)),
                (Node::Powi(a, n), _) => Operation::Powi(of(a), n),
                (Node::Select(c, a, b), _) => Operation::Select(of(c), of(a), of(b)),
                (Node::Pi | Node::Rational(_), _) => Operation::Pi,
            };
            for operand in graph.node(id).operands() {
                if last_user.get(&operand) == Some(&id) {
                    last_user.remove(&operand);
                    free.push(of(operand));
                }
            }
            let register = free.pop().unwrap_or(register_count);
            register_count = register_count.max(register + 1);
            registers.insert(id, register);
            operations.push((operation, register));
        }
        Self { operations, outputs: roots.iter().map(|root| registers[root]).collect(), register_count }
    }

    /// How many numbers a run holds at once.
    pub fn registers(&self) -> usize {
        self.register_count
    }

    /// The value of each root.
    pub fn run<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        variables: &[A::Number],
        parameters: &[A::Number],
    ) -> Vec<A::Number> {
        let mut registers: Vec<A::Number> = Vec::with_capacity(self.register_count);
        for (operation, register) in &self.operations {
            let value = match *operation {
                Operation::Variable(index) => variables[index].clone(),
                Operation::Parameter(index) => parameters[index].clone(),
                Operation::Rational(ref value, enclosure) => arithmetic.rational(value, enclosure),
                Operation::Pi => arithmetic.pi(),
                Operation::Unary(op, a) => arithmetic.unary(op, &registers[a]),
                Operation::Binary(op, a, b) => arithmetic.binary(op, &registers[a], &registers[b]),
                Operation::Powi(a, n) => arithmetic.powi(&registers[a], n),
                Operation::Select(c, a, b) => arithmetic.select(&registers[c], &registers[a], &registers[b]),
            };
            match registers.get_mut(*register) {
                Some(used) => *used = value,
                None => registers.push(value),
            }
        }
        self.outputs.iter().map(|&register| registers[register].clone()).collect()
    }
}

/// Plain intervals, for expressions too small to be worth a tape.
pub struct Intervals;

impl Arithmetic for Intervals {
    type Number = Interval;

    fn rational(&mut self, _: &Rational, enclosure: Interval) -> Interval {
        enclosure
    }

    fn pi(&mut self) -> Interval {
        Interval::PI
    }

    fn unary(&mut self, op: Unary, a: &Interval) -> Interval {
        op.range(*a)
    }

    fn binary(&mut self, op: Binary, a: &Interval, b: &Interval) -> Interval {
        op.range(*a, *b)
    }

    fn powi(&mut self, a: &Interval, n: u32) -> Interval {
        i32::try_from(n).map_or_else(|_| a.powf(f64::from(n)), |n| a.powi(n))
    }

    fn select(&mut self, condition: &Interval, yes: &Interval, no: &Interval) -> Interval {
        Rule::Select.on_intervals(*condition, *yes, *no)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn registers_are_reused_but_roots_are_kept() {
        let mut graph = Graph::default();
        let (x, p) = (graph.variable(0), graph.parameter(0));
        let square = graph.mul(x, x);
        let total = (0..100).fold(square, |total, _| graph.add(total, p));
        let evaluator = Evaluator::new(&graph, &[total, square]);
        assert_eq!(evaluator.run(&mut Intervals, &[3.0.into()], &[2.0.into()]), [209.0.into(), 9.0.into()]);
        assert!(evaluator.register_count <= 4);
    }
}
