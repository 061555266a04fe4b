//! Every kind of node in the expression graph, as a function of two variables.

use ia::Interval;
use ia_core::graph::{Graph, NodeId};
use ia_core::op::{Binary, Unary};
use ia_core::program::{Builder, Frame, Parameters, Value as Register};
use ia_core::tape::Machine;
use rug::Float;
use rug::float::Round;
use rug::ops::PowAssignRound;

use crate::oracle::{self, Value};
use crate::support::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Unary(Unary),
    Binary(Binary),
    Powi(i32),
    /// `if x < y { x * y } else { √x }`, which jumps, and is undefined in a branch.
    Select,
}

impl Operation {
    pub fn all() -> impl Iterator<Item = Self> {
        let unary = Unary::ALL.iter().copied().filter(|&op| op != Unary::Unknown).map(Self::Unary);
        let binary = Binary::ALL.iter().copied().map(Self::Binary);
        unary.chain(binary).chain([-3, -2, 0, 2, 3, 4, 5, 6].map(Self::Powi)).chain([Self::Select])
    }

    pub fn node(self, graph: &mut Graph) -> NodeId {
        let (x, y) = (graph.variable(0), graph.variable(1));
        match self {
            Self::Unary(op) => graph.unary(op, x),
            Self::Binary(op) => graph.binary(op, x, y),
            Self::Powi(n) => graph.powi(x, n),
            Self::Select => {
                let (condition, yes, no) =
                    (graph.binary(Binary::Less, x, y), graph.mul(x, y), graph.unary(Unary::Sqrt, x));
                graph.select(condition, yes, no)
            }
        }
    }

    pub fn arity(self) -> usize {
        if matches!(self, Self::Unary(_) | Self::Powi(_)) { 1 } else { 2 }
    }

    pub fn at(self, [x, y]: &[Float; 2]) -> Value {
        match self {
            Self::Unary(op) => oracle::unary(op, x),
            Self::Binary(op) => oracle::binary(op, x, y),
            Self::Powi(n) => Value::of(x, |v| v.pow_assign_round(n, Round::Down)),
            Self::Select if x < y => oracle::binary(Binary::Mul, x, y),
            Self::Select => oracle::unary(Unary::Sqrt, x),
        }
    }

    /// The tightest interval around its value, which is empty where it is undefined.
    pub fn enclosure_at(self, point: [f64; 2]) -> Interval {
        oracle::hull(Some(self.at(&point.map(oracle::float))).filter(Value::is_defined))
    }

    /// A box that is not empty, and a point of it.
    pub fn sample(self, random: &mut Random) -> ([Interval; 2], [f64; 2]) {
        let mut sides = [Interval::ONE; 2];
        for side in &mut sides[..self.arity()] {
            *side = std::iter::repeat_with(|| random.interval()).find(|x| !x.is_empty()).unwrap();
        }
        let mut point = sides.map(|side| random.point_in(side));
        if self.arity() == 2 && random.below(8) == 0 {
            (sides[1], point[1]) = (sides[1].hull(point[0].into()), point[0]);
        }
        (sides, point)
    }
}

/// The tape that computes what `outputs` asks for.
pub fn machine(graph: &Graph, outputs: impl FnOnce(&mut Builder, &mut Frame) -> Vec<Register>) -> Machine {
    let mut builder = Builder::new(graph, Parameters::Known(&[]));
    let outputs = outputs(&mut builder, &mut Frame::default());
    Machine::new(&builder.finish(&outputs))
}
