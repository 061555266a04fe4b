//! Random expressions in two variables, and their values by MPFR.

use ia::{Interval, Problem};
use ia_core::graph::{Graph, NodeId};
use ia_core::interval::between;
use ia_core::model::{Constraint, Model, Range, Variable};
use ia_core::op::{Binary, Unary};
use ia_core::rational::Rational;
use ia_runtime::numbers::evaluator::{Arithmetic, Evaluator};
use ia_runtime::problems::problem_of;
use rug::Float;
use rug::ops::Pow;

use crate::operation::Operation;
use crate::oracle::{self, Value};
use crate::support::Random;

/// Enough for the exact sum of any two doubles.
const BITS: u32 = 2_200;

pub fn precise(x: f64) -> Float {
    Float::with_val(BITS, x)
}

/// NaN stands for undefined.
struct Mpfr;

fn defined(value: Value, operands: [&Float; 2]) -> Float {
    if value.is_defined() && !operands.iter().any(|x| x.is_nan()) { value.0 } else { precise(f64::NAN) }
}

impl Arithmetic for Mpfr {
    type Number = Float;
    fn rational(&mut self, value: &Rational, _: Interval) -> Float {
        let whole = |text: String| Float::with_val(BITS, Float::parse(text).unwrap());
        whole(value.numerator().to_string()) / whole(value.denominator().to_string())
    }
    fn pi(&mut self) -> Float {
        Float::with_val(BITS, rug::float::Constant::Pi)
    }
    fn unary(&mut self, op: Unary, a: &Float) -> Float {
        defined(oracle::unary(op, a), [a, a])
    }
    fn binary(&mut self, op: Binary, a: &Float, b: &Float) -> Float {
        defined(oracle::binary(op, a, b), [a, b])
    }
    fn powi(&mut self, a: &Float, n: u32) -> Float {
        a.clone().pow(n)
    }
    fn select(&mut self, condition: &Float, yes: &Float, no: &Float) -> Float {
        (if condition.is_nan() {
            condition
        } else if *condition == 1 {
            yes
        } else {
            no
        })
        .clone()
    }
}

pub struct Case {
    graph: Graph,
    root: NodeId,
    pub domain: [Interval; 2],
}

/// The operations that are functions: the other two are devices of differentiation and rewriting.
pub fn operations() -> Vec<Operation> {
    let devices = [Operation::Unary(Unary::AbsSlope), Operation::Binary(Binary::Meet)];
    Operation::all().filter(|operation| !devices.contains(operation)).collect()
}

impl Case {
    pub fn single(operation: Operation, domain: [Interval; 2]) -> Self {
        let mut graph = Graph::default();
        Self { root: operation.node(&mut graph), graph, domain }
    }

    /// A few operations that share their operands, on a box of moderate size.
    pub fn random(random: &mut Random) -> Self {
        let mut graph = Graph::default();
        let mut nodes = vec![graph.variable(0), graph.variable(1), graph.variable(0), graph.ratio(7, 10)];
        for _ in 0..2 + random.below(6) {
            let ring = [Binary::Add, Binary::Sub, Binary::Mul].map(Operation::Binary);
            let operation =
                if random.below(2) == 0 { random.pick(&ring) } else { random.pick(&operations()) };
            let (part, mut operands) =
                (Self::single(operation, [Interval::ZERO; 2]), [nodes[nodes.len() - 1], random.pick(&nodes)]);
            operands.rotate_left(random.below(2) as usize);
            let mut operands = operands.into_iter();
            nodes.extend(graph.import(&part.graph, &[part.root], |_, _| operands.next().unwrap()));
        }
        let domain = [(); 2].map(|()| {
            let low = random.pick(&[-4.0, 1.0, 4.0]) * random.unit();
            between(low, low + random.pick(&[0.0, 1e-13, 1e-4, 0.1, 0.5, 3.0]) * random.unit())
        });
        Self { graph, root: nodes[nodes.len() - 1], domain }
    }

    /// A problem whose expressions are the two variables and then the function.
    pub fn problem(&self) -> Problem {
        let mut graph = self.graph.clone();
        let expressions = [graph.variable(0), graph.variable(1), self.root];
        let constraints = expressions.map(|expression| Constraint::within(expression, Range::default()));
        let variables = self.domain.map(|side| Variable {
            name: "x".into(),
            domain: Range::of(&mut graph, side),
            is_integer: false,
        });
        problem_of(Model {
            graph,
            variables: variables.into(),
            constraints: constraints.into(),
            ..Model::default()
        })
    }

    /// A point of the domain and the value there, if it has one.
    pub fn sample(&self, random: &mut Random) -> Option<([f64; 2], Float)> {
        let point = self.domain.map(|side| random.point_in(side));
        let value =
            Evaluator::new(&self.graph, &[self.root]).run(&mut Mpfr, &point.map(precise), &[]).remove(0);
        (value.is_finite() && value.get_exp().is_none_or(|exponent| exponent.abs() < 5_000))
            .then_some((point, value))
    }
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let nodes =
            self.graph.reachable(&[self.root]).into_iter().map(|id| (id.index(), self.graph.node(id)));
        write!(f, "{:?} on {:?}", nodes.collect::<Vec<_>>(), self.domain)
    }
}

/// Each operation on hard intervals, and then random expressions.
pub fn for_each_case(name: &str, mut check: impl FnMut(&Case, &mut Random)) {
    let mut random = Random::new(name);
    for operation in operations() {
        for _ in 0..crate::support::cases() / 40 {
            check(&Case::single(operation, operation.sample(&mut random).0), &mut random);
        }
    }
    for _ in 0..crate::support::cases() {
        check(&Case::random(&mut random), &mut random);
    }
}

/// Far below any double, and above the error of MPFR's own values.
fn slack() -> Float {
    precise(1.0) >> 1_100
}

pub fn holds(range: Interval, value: &Float) -> bool {
    value.clone() + slack() >= range.inf() && value.clone() - slack() <= range.sup()
}

/// Whether a convex polygon, listed anticlockwise, holds a point.
pub fn polygon_holds(corners: &[[f64; 2]], point: [&Float; 2]) -> bool {
    let is_left_of = |(a, b): (&[f64; 2], &[f64; 2])| {
        let (edge, offset) = ([0, 1].map(|k| precise(b[k]) - a[k]), [0, 1].map(|k| point[k].clone() - a[k]));
        let allowance = slack() * edge[0].clone().abs();
        edge[0].clone() * &offset[1] - edge[1].clone() * &offset[0] + allowance >= 0
    };
    let extent = |k: usize| corners.iter().fold(Interval::EMPTY, |hull, corner| hull.hull(corner[k].into()));
    (0..2).all(|k| holds(extent(k), point[k]))
        && corners.iter().zip(corners.iter().cycle().skip(1)).all(is_left_of)
}
