//! A whole problem. Model files, `problem!` and functions with a domain all become one.

use crate::graph::{Graph, NodeId};
use crate::interval::{between, rational};
use crate::program::{Builder, Frame, Parameters, constant_value};
use crate::{Interval, Warning};
use rustc_hash::FxHashSet;

/// A closed range of real numbers, whose bounds are exact expressions with no variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Range {
    /// `None` is `-∞`.
    pub lower: Option<NodeId>,
    /// `None` is `+∞`.
    pub upper: Option<NodeId>,
}

/// An unknown.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its name as the user would write it, with its index if it has one.
    pub name: String,
    /// Where it lies.
    pub domain: Range,
    /// Whether it takes whole values only.
    pub is_integer: bool,
}

/// `expression` is defined and lies in `range`. It is an equation if both bounds are the same node.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    /// The expression.
    pub expression: NodeId,
    /// Its range.
    pub range: Range,
    /// Whether the bounds themselves are excluded.
    pub is_strict: bool,
    /// Whether the user wrote it as an equation. An equality slack relaxes no other constraint.
    pub takes_slack: bool,
}

/// The direction of an objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// The least value is sought.
    Minimize,
    /// The greatest value is sought.
    Maximize,
}

/// Variables, constraints and perhaps an objective.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Every expression.
    pub graph: Graph,
    /// The unknowns, by the indices of their nodes.
    pub variables: Vec<Variable>,
    /// The uncertain constants, by the indices of their nodes.
    pub parameters: Vec<Interval>,
    /// What is optimised.
    pub objective: Option<(Sense, NodeId)>,
    /// What must hold.
    pub constraints: Vec<Constraint>,
    /// What its text probably did not mean.
    pub warnings: Vec<Warning>,
}

impl Constraint {
    /// `expression` lies in `range`, bounds included, whatever the slack.
    pub fn within(expression: NodeId, range: Range) -> Self {
        Self { expression, range, is_strict: false, takes_slack: false }
    }
}

impl Range {
    /// The single value of an equation's side.
    pub fn point(value: NodeId) -> Self {
        Self { lower: Some(value), upper: Some(value) }
    }

    /// Exactly `interval`, which must not be empty.
    pub fn of(graph: &mut Graph, interval: Interval) -> Self {
        let mut bound = |x: f64| rational::from_f64(x).map(|value| graph.rational(value));
        Self { lower: bound(interval.inf()), upper: bound(interval.sup()) }
    }

    /// Whether both bounds are the same expression.
    pub fn is_point(self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }
}

impl Model {
    /// The expression of each constraint, and then the objective.
    pub fn expressions(&self) -> Vec<NodeId> {
        let constraints = self.constraints.iter().map(|constraint| constraint.expression);
        constraints.chain(self.objective.map(|(_, objective)| objective)).collect()
    }

    /// A box that holds the domain.
    pub fn domain(&self) -> Vec<Interval> {
        self.variables.iter().map(|variable| self.outer(variable.domain)).collect()
    }

    /// Removes the [guards](Graph::guard) whose exceptions cannot occur in the box `within`. There, the
    /// model stays the same.
    pub fn drop_idle_guards(&mut self, within: &[Interval]) {
        if !self.graph.has_guards() {
            return;
        }
        let mut to = Builder::new(&self.graph, Parameters::Known(&self.parameters));
        let mut frame = Frame::with(within.iter().map(|&side| to.constant(side)).enumerate());
        let mut idle = FxHashSet::default();
        for (guard, is_ordinary) in self.graph.guards_in(&self.expressions()) {
            let truth = to.evaluate(&mut frame, is_ordinary);
            if to.as_constant(truth) == Some(Interval::ONE) {
                idle.insert(guard);
            }
        }
        self.drop_guards(|guard| idle.contains(&guard));
    }

    /// Removes the guards that `is_idle` picks.
    pub fn drop_guards(&mut self, is_idle: impl Fn(NodeId) -> bool) {
        let plain = self.graph.without_guards(&self.expressions(), is_idle);
        let constraints = self.constraints.iter_mut().map(|constraint| &mut constraint.expression);
        let expressions = constraints.chain(self.objective.as_mut().map(|(_, objective)| objective));
        expressions.zip(plain).for_each(|(expression, plain)| *expression = plain);
    }

    /// An interval that holds all of `range`: where to search.
    pub fn outer(&self, range: Range) -> Interval {
        between(self.bound(range.lower, Interval::inf, -1.0), self.bound(range.upper, Interval::sup, 1.0))
    }

    /// An interval within `range`, perhaps empty: where membership is proved.
    pub fn inner(&self, range: Range) -> Interval {
        if self.outer(range).is_empty() {
            return Interval::EMPTY;
        }
        between(self.bound(range.lower, Interval::sup, -1.0), self.bound(range.upper, Interval::inf, 1.0))
    }

    fn bound(&self, bound: Option<NodeId>, end: fn(Interval) -> f64, side: f64) -> f64 {
        bound.map_or(side * f64::INFINITY, |id| end(constant_value(&self.graph, &self.parameters, id)))
    }
}
