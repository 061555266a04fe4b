//! Intervals in a model. In an expression one is a parameter; after `in` it is a range with exact bounds.

use super::array::Shape;
use super::build::Builder;
use super::fault::{Outcome, Span, invalid};
use super::syntax::{Expression, Form};
use crate::graph::{Node, NodeId};
use crate::interval::between;
use crate::model::Range;
use crate::op::{Binary, Rule, Unary};
use crate::{Interval, Regularity, rational};

/// What is known of an expression with no variable.
#[derive(Clone, Copy)]
pub struct Constant {
    pub enclosure: Interval,
    pub is_defined: bool,
    /// The set that it stands for after `in`, if that has exact bounds.
    extent: Option<Range>,
    pub has_parameter: bool,
}

impl Builder<'_> {
    /// Studies each node once, so that a chain of constants costs no more than its length.
    pub fn constant(&mut self, root: NodeId, at: Span) -> Outcome<Constant> {
        if self.model.graph.has_variable(root) {
            return invalid(at, "this must be constant, but it depends on a variable");
        }
        if let Some(&known) = self.constants.get(&root) {
            return Ok(known);
        }
        for id in self.model.graph.reachable_until(&[root], |id| self.constants.contains_key(&id)) {
            let constant = self.study(id);
            self.constants.insert(id, constant);
        }
        Ok(self.constants[&root])
    }

    fn study(&mut self, id: NodeId) -> Constant {
        let (node, of) = (self.model.graph.node(id), |a| self.constants[&a].enclosure);
        let (enclosure, regularity) = match node {
            Node::Unary(op, a) => (op.range(of(a)), op.regularity(of(a))),
            Node::Binary(op, a, b) => (op.range(of(a), of(b)), op.regularity(of(a), of(b))),
            Node::Powi(a, n) => (of(a).powf(f64::from(n)), Regularity::Smooth),
            Node::Select(c, a, b) => (Rule::Select.on_intervals(of(c), of(a), of(b)), Regularity::Defined),
            Node::Parameter(index) => (self.model.parameters[index as usize], Regularity::Smooth),
            _ => {
                (self.model.graph.as_rational(id).map_or(Interval::PI, rational::enclose), Regularity::Smooth)
            }
        };
        let mut operands = node.operands().map(|a| self.constants[&a]);
        let is_defined =
            regularity >= Regularity::Defined && node.operands().all(|a| self.constants[&a].is_defined);
        let has_parameter = matches!(node, Node::Parameter(_)) || operands.any(|a| a.has_parameter);
        let extent = if has_parameter { self.extent(node) } else { Some(Range::point(id)) };
        Constant { enclosure, is_defined, extent, has_parameter }
    }

    /// Interval arithmetic on exact bounds, for sums and multiples such as `c + 2*[-1, 1]`.
    fn extent(&mut self, node: Node) -> Option<Range> {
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

    /// The set that `node` stands for after `in`.
    pub fn range_of(&mut self, node: NodeId, at: Span) -> Outcome<Range> {
        if self.model.graph.as_rational(node).is_some() {
            return Ok(Range::point(node));
        }
        match self.constant(node, at)? {
            Constant { is_defined: false, .. } => {
                invalid(at, "this value is undefined, or not proved to be defined")
            }
            Constant { extent: Some(range), .. } => Ok(range),
            _ => invalid(at, "the bounds of this set cannot be found exactly: write it as `[lower, upper]`"),
        }
    }

    /// The range `[lower, upper]`.
    pub fn interval(&mut self, bounds: &[Option<Expression>; 2], at: Span) -> Outcome<Range> {
        let mut range_of = |bound: &Option<Expression>| match bound {
            Some(bound) => self.number(bound).and_then(|node| self.range_of(node, bound.span)),
            None => Ok(Range::default()),
        };
        let range = Range { lower: range_of(&bounds[0])?.lower, upper: range_of(&bounds[1])?.upper };
        let exact = |bound: Option<NodeId>| self.model.graph.as_rational(bound?);
        let is_reversed = match exact(range.lower).zip(exact(range.upper)) {
            Some((lower, upper)) => lower > upper,
            None => self.enclosure(range).is_empty(),
        };
        if is_reversed {
            return invalid(at, "the lower bound is above the upper bound");
        }
        Ok(range)
    }

    fn enclosure(&mut self, range: Range) -> Interval {
        let mut of = |bound: Option<NodeId>| {
            let constant = bound.and_then(|node| self.constant(node, Span::default()).ok());
            constant.map_or(Interval::ENTIRE, |constant| constant.enclosure)
        };
        between(of(range.lower).inf(), of(range.upper).sup())
    }

    /// One fixed number in `range`: a new parameter, unless the range is a point.
    pub fn unknown_in(&mut self, range: Range) -> NodeId {
        if let (true, Some(point)) = (range.is_point(), range.lower) {
            return point;
        }
        let enclosure = self.enclosure(range);
        self.model.parameters.push(enclosure);
        self.parameter_ranges.push(range);
        self.model.graph.parameter(self.parameter_ranges.len() - 1)
    }

    /// The sets that an expression after `in` stands for, entry by entry.
    pub fn ranges(&mut self, expression: &Expression) -> Outcome<(Shape, Vec<Range>)> {
        if let Form::Interval(bounds) = &expression.form {
            return Ok((Shape::NUMBER, vec![self.interval(bounds, expression.span)?]));
        }
        let value = self.value(expression)?;
        let ranges = value.entries().iter().map(|&node| self.range_of(node, expression.span));
        Ok((value.shape(), ranges.collect::<Outcome<_>>()?))
    }
}
