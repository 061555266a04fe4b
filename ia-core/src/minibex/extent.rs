//! Interval arithmetic on exact bounds: the set that a constant with intervals in it stands for.

use super::build::{Builder, Constant};
use super::fault::{Outcome, Span};
use crate::graph::{Graph, Node, NodeId};
use crate::model::Range;
use crate::op::{Binary, Unary};

/// The lower and the upper bound of a bounded set.
type Bounds = [NodeId; 2];

/// The operations that one set's bounds can take.
const OPERATIONS_PER_SET: usize = 10;

impl Builder<'_> {
    /// For sums and multiples such as `c + 2*[-1, 1]`.
    pub fn linear_extent(&mut self, node: Node) -> Option<Range> {
        let (graph, of) = (&mut self.model.graph, |a| self.constants[&a]);
        let reversed = |range: Range| Range { lower: range.upper, upper: range.lower };
        let (op, left, right) = match node {
            Node::Parameter(index) => return Some(self.parameter_ranges[index as usize]),
            Node::Unary(Unary::Neg, a) => {
                (Binary::Sub, Range::point(graph.integer(0)), reversed(of(a).extent?))
            }
            Node::Binary(Binary::Add, a, b) => (Binary::Add, of(a).extent?, of(b).extent?),
            Node::Binary(Binary::Sub, a, b) => (Binary::Sub, of(a).extent?, reversed(of(b).extent?)),
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => {
                let (set, factor) = if op == Binary::Mul && of(b).has_parameter { (b, a) } else { (a, b) };
                let Constant { enclosure, has_parameter: false, .. } = of(factor) else { return None };
                match (of(set).extent?, enclosure.inf() > 0.0, enclosure.sup() < 0.0) {
                    (range, true, _) => (op, range, Range::point(factor)),
                    (range, _, true) => (op, reversed(range), Range::point(factor)),
                    _ => return None,
                }
            }
            _ => return None,
        };
        let mut bound = |a: Option<NodeId>, b| a.zip(b).map(|(a, b)| graph.binary(op, a, b));
        Some(Range { lower: bound(left.lower, right.lower), upper: bound(left.upper, right.upper) })
    }

    /// For products, powers and monotone functions too. `root` is studied already, and proved to be defined.
    /// These bounds take many nodes, so they are found only where a set is asked for.
    pub fn nonlinear_extent(&mut self, root: NodeId, at: Span) -> Outcome<Option<Range>> {
        for id in self.model.graph.reachable_until(&[root], |id| self.constants[&id].extent.is_some()) {
            let node = self.model.graph.node(id);
            let Some(extent) = self.linear_extent(node).or_else(|| self.bounded_extent(node)) else {
                return Ok(None);
            };
            self.budget.spend(OPERATIONS_PER_SET, at)?;
            for bound in extent.lower.into_iter().chain(extent.upper) {
                self.budget.spend_on(&self.model.graph, bound, at)?;
            }
            self.constants.entry(id).and_modify(|constant| constant.extent = Some(extent));
        }
        Ok(self.constants[&root].extent)
    }

    fn bounded_extent(&mut self, node: Node) -> Option<Range> {
        let graph = &mut self.model.graph;
        let of = |a| self.constants[&a].extent.and_then(|range| Some([range.lower?, range.upper?]));
        let [lower, upper] = match node {
            Node::Unary(op, a) => image(graph, op, of(a)?)?,
            Node::Powi(a, n) => {
                let exponent = i32::try_from(n).ok()?;
                let bases = if n % 2 == 0 { magnitudes(graph, of(a)?) } else { of(a)? };
                bases.map(|base| graph.powi(base, exponent))
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div | Binary::Min | Binary::Max), a, b) => {
                over_corners(graph, op, of(a)?, of(b)?)
            }
            Node::Binary(Binary::Pow, a, b) if self.constants[&a].enclosure.inf() >= 0.0 => {
                over_corners(graph, Binary::Pow, of(a)?, of(b)?)
            }
            _ => return None,
        };
        Some(Range { lower: Some(lower), upper: Some(upper) })
    }
}

/// The image of a set on which `op` is defined, if the operation's shape tells it.
fn image(graph: &mut Graph, op: Unary, [lower, upper]: Bounds) -> Option<Bounds> {
    use Unary::*;
    let arguments = match op {
        Sqrt | Cbrt | Exp | Exp2 | ExpM1 | Ln | Log2 | Log10 | Ln1p | Tan | Asin | Atan | Sinh | Tanh
        | Asinh | Acosh | Atanh | Erf => [lower, upper],
        Acos | Erfc => [upper, lower],
        Abs | Cosh => magnitudes(graph, [lower, upper]),
        _ => return None,
    };
    Some(arguments.map(|argument| graph.unary(op, argument)))
}

/// The least and the greatest absolute value.
fn magnitudes(graph: &mut Graph, [lower, upper]: Bounds) -> Bounds {
    let (zero, minus_lower, minus_upper) = (graph.integer(0), graph.neg(lower), graph.neg(upper));
    let distance = graph.binary(Binary::Max, lower, minus_upper);
    [graph.binary(Binary::Max, distance, zero), graph.binary(Binary::Max, minus_lower, upper)]
}

/// The range of an operation that is monotone in each operand while the other is fixed.
fn over_corners(graph: &mut Graph, op: Binary, [a, b]: Bounds, [c, d]: Bounds) -> Bounds {
    let [first, others @ ..] = [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| graph.binary(op, x, y));
    [Binary::Min, Binary::Max]
        .map(|pick| others.iter().fold(first, |best, &next| graph.binary(pick, best, next)))
}
