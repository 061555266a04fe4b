//! Intervals in a model. In an expression one is a parameter; after `in` it is a range with exact bounds.

use super::array::{Shape, Value};
use super::build::{Builder, Constant};
use super::fault::{Outcome, Span, invalid};
use super::syntax::{Callee, Expression, Form, Point};
use crate::graph::{Node, NodeId};
use crate::interval::{between, rational};
use crate::model::Range;
use crate::op::Rule;
use crate::{Interval, Regularity};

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

    /// Encloses a node that is no variable, given enclosures of its operands, and tells how its own
    /// operation behaves on them.
    pub fn enclose(&self, id: NodeId, of: impl Fn(NodeId) -> Interval) -> (Interval, Regularity) {
        match self.model.graph.node(id) {
            Node::Unary(op, a) => (op.range(of(a)), op.regularity(of(a))),
            Node::Binary(op, a, b) => (op.range(of(a), of(b)), op.regularity(of(a), of(b))),
            Node::Powi(a, n) => (of(a).powf(f64::from(n)), Regularity::Smooth),
            Node::Select(c, a, b) => (Rule::Select.on_intervals(of(c), of(a), of(b)), Regularity::Defined),
            Node::Parameter(index) => (self.model.parameters[index as usize], Regularity::Smooth),
            _ => {
                (self.model.graph.as_rational(id).map_or(Interval::PI, rational::enclose), Regularity::Smooth)
            }
        }
    }

    fn study(&mut self, id: NodeId) -> Constant {
        let node = self.model.graph.node(id);
        let (enclosure, regularity) = self.enclose(id, |a| self.constants[&a].enclosure);
        let mut operands = node.operands().map(|a| self.constants[&a]);
        let is_defined =
            regularity >= Regularity::Defined && node.operands().all(|a| self.constants[&a].is_defined);
        let has_parameter = matches!(node, Node::Parameter(_)) || operands.any(|a| a.has_parameter);
        let extent = if has_parameter { self.linear_extent(node) } else { Some(Range::point(id)) };
        Constant { enclosure, is_defined, extent, has_parameter }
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
            _ => match self.nonlinear_extent(node, at)? {
                Some(range) => Ok(range),
                None => invalid(
                    at,
                    "the bounds of this set cannot be found exactly: write it as `[lower, upper]`",
                ),
            },
        }
    }

    /// The range `[lower, upper]`.
    pub fn interval(&mut self, bounds: &[Option<Expression>; 2], at: Span) -> Outcome<Range> {
        let lower = self.bounding_set(bounds[0].as_ref(), Point::Lower)?.lower;
        let upper = self.bounding_set(bounds[1].as_ref(), Point::Upper)?.upper;
        let range = Range { lower, upper };
        if self.is_reversed(range) {
            return invalid(at, "the lower bound is above the upper bound");
        }
        Ok(range)
    }

    /// The set whose `end` is this bound of an interval. In `[inf(c), 1]` that is `c`, which may be unbounded.
    fn bounding_set(&mut self, bound: Option<&Expression>, end: Point) -> Outcome<Range> {
        let set = match bound {
            None => return Ok(Range::default()),
            Some(Expression { form: Form::Call(Callee::PointOf(point), set), .. }) if *point == end => {
                &set[0]
            }
            Some(set) => set,
        };
        let node = self.number(set)?;
        self.range_of(node, set.span)
    }

    fn is_reversed(&mut self, range: Range) -> bool {
        let exact = |bound: Option<NodeId>| self.model.graph.as_rational(bound?);
        match exact(range.lower).zip(exact(range.upper)) {
            Some((lower, upper)) => lower > upper,
            None => self.enclosure(range).is_empty(),
        }
    }

    /// `<centre, radius>`: for each entry of the centre, one fixed number within the radius of it.
    pub fn ball(&mut self, centre: &Expression, radius: &Expression) -> Outcome<Value> {
        let at = centre.span.to(radius.span);
        let centres = self.value(centre)?;
        let offsets = self.offsets(radius)?;
        let mut entries = Vec::new();
        for &middle in centres.entries() {
            let entry = if self.constant(middle, centre.span)?.has_parameter {
                // An uncertain centre stays the same number here as elsewhere.
                let offset = self.unknown_in(offsets);
                self.model.graph.add(middle, offset)
            } else {
                self.range_of(middle, centre.span)?;
                let mut moved = |offset: Option<NodeId>| offset.map(|by| self.model.graph.add(middle, by));
                let range = Range { lower: moved(offsets.lower), upper: moved(offsets.upper) };
                self.unknown_in(range)
            };
            self.budget.spend_on(&self.model.graph, middle, at)?;
            entries.push(self.budget.spend_on(&self.model.graph, entry, at)?);
        }
        Ok(Value::new(centres.shape(), entries))
    }

    /// `[-radius, radius]`. An uncertain radius counts as its upper bound.
    fn offsets(&mut self, radius: &Expression) -> Outcome<Range> {
        let upper = self.bounding_set(Some(radius), Point::Upper)?.upper;
        let offsets = Range { lower: upper.map(|upper| self.model.graph.neg(upper)), upper };
        if self.is_reversed(offsets) {
            return invalid(radius.span, "a radius cannot be negative");
        }
        Ok(offsets)
    }

    /// `inf`, `mid` or `sup` of the set that each entry stands for after `in`.
    pub fn point_of(&mut self, point: Point, set: &Expression, at: Span) -> Outcome<Value> {
        let (shape, ranges) = self.ranges(set)?;
        let graph = &mut self.model.graph;
        let mut entries = Vec::with_capacity(ranges.len());
        for range in ranges {
            let entry = match (point, range.lower, range.upper) {
                (Point::Lower, Some(bound), _) | (Point::Upper, _, Some(bound)) => bound,
                (Point::Middle, Some(lower), Some(upper)) => {
                    let (sum, two) = (graph.add(lower, upper), graph.integer(2));
                    graph.div(sum, two)
                }
                _ => return invalid(at, "this is no real number, because the interval is unbounded"),
            };
            entries.push(self.budget.spend_on(graph, entry, at)?);
        }
        Ok(Value::new(shape, entries))
    }

    pub fn enclosure(&mut self, range: Range) -> Interval {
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
