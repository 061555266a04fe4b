//! Where constraints' values and variables must lie. Each range is enclosed from without and from within.

use ia_core::graph::{Graph, NodeId};
use ia_core::interval::between;
use ia_core::model::{Constraint, Model, Range, Variable};
use ia_core::{Error, ErrorKind, Interval, error};

use crate::numbers::sides;

/// A constraint: its expression is defined and lies in a range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub expression: NodeId,
    /// Holds the range: a value outside it violates the constraint.
    pub outer: Interval,
    /// Lies within the range: a value inside it satisfies the constraint.
    pub inner: Interval,
    /// Whether the range's own bounds violate it.
    pub is_strict: bool,
}

impl Row {
    /// An equation becomes `expression - value = 0` in `graph`, within `slack` if it takes any.
    pub(super) fn of(model: &Model, graph: &mut Graph, constraint: &Constraint, slack: f64) -> Self {
        let &Constraint { expression, range, is_strict, takes_slack, .. } = constraint;
        if let Range { lower: Some(value), .. } = range
            && range.is_point()
            && !is_strict
        {
            // The slack is taken as the double that it is.
            let slack = if takes_slack { slack } else { 0.0 };
            let range = between(-slack, slack);
            return Self::closed(graph.sub(expression, value), range, range);
        }
        let inner = model.inner(range);
        let open = |bound: f64, inward: f64| if is_strict && bound.is_finite() { inward } else { bound };
        let inner =
            between(open(inner.inf(), inner.inf().next_up()), open(inner.sup(), inner.sup().next_down()));
        Self { expression, outer: model.outer(range), inner, is_strict }
    }

    pub fn closed(expression: NodeId, outer: Interval, inner: Interval) -> Self {
        Self { expression, outer, inner, is_strict: false }
    }

    pub fn equation(expression: NodeId) -> Self {
        Self::closed(expression, Interval::ZERO, Interval::ZERO)
    }

    /// Whether each of these values violates it.
    pub fn excludes(&self, values: Interval) -> bool {
        values.is_disjoint(self.outer)
            || (self.is_strict && (values.sup() <= self.outer.inf() || values.inf() >= self.outer.sup()))
    }

    pub fn is_equation(&self) -> bool {
        self.outer.is_singleton() && self.inner == self.outer
    }
}

/// Where a variable lies. A decimal bound is searched outward and satisfied inward.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub outer: Interval,
    pub inner: Interval,
    pub is_integer: bool,
    /// Whether the domain is one real number.
    pub is_point: bool,
}

impl Side {
    /// Of a continuous variable with no bounds.
    pub(super) const ENTIRE: Self =
        Self { outer: Interval::ENTIRE, inner: Interval::ENTIRE, is_integer: false, is_point: false };

    pub(super) fn of(model: &Model, variable: &Variable) -> Result<Self, Error> {
        let (outer, inner) = (model.outer(variable.domain), model.inner(variable.domain));
        if outer.is_empty() {
            let message = format!("the domain of `{}` is empty", variable.name);
            return Err(error(ErrorKind::InvalidInput, message));
        }
        let round = |side| if variable.is_integer { sides::whole(side) } else { side };
        Ok(Self {
            outer: round(outer),
            inner: round(inner),
            is_integer: variable.is_integer,
            is_point: variable.domain.is_point() && !variable.is_integer,
        })
    }
}

/// Rounds the integer variables inward, and tells whether anything is left. Most contractors treat them as
/// real, so this comes before a box is judged or split.
pub(crate) fn round_integers(x: &mut [Interval], domain: &[Side]) -> bool {
    x.iter_mut().zip(domain).filter(|(_, side)| side.is_integer).for_each(|(x, _)| *x = sides::whole(*x));
    !sides::is_empty(x)
}
