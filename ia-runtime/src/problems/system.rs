//! A model made ready for the solvers: simplified, with its bounds enclosed.

use ia_core::backend::check_floating_point;
use ia_core::budget;
use ia_core::graph::{Graph, Node, NodeId};
use ia_core::interval::between;
use ia_core::model::{Model, Range, Variable};
use ia_core::op::decode;
use ia_core::program::{Builder, Frame, Parameters};
use ia_core::tape::Machine;
use ia_core::{Error, ErrorKind, Interval, Regularity, error, rational};

use crate::numbers::sides;

/// What differentiating one node of one expression adds to the graph and the tapes, on average.
const BYTES_TO_DIFFERENTIATE: usize = 128;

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

/// Rounds the integer variables inward, and tells whether anything is left. Most contractors treat them as
/// real, so this comes before a box is judged or split.
pub(crate) fn round_integers(x: &mut [Interval], domain: &[Side]) -> bool {
    x.iter_mut().zip(domain).filter(|x| x.1.is_integer).for_each(|(x, _)| *x = sides::whole(*x));
    !sides::is_empty(x)
}

#[derive(Clone, Debug)]
pub(crate) struct System {
    pub graph: Graph,
    pub parameters: Vec<Interval>,
    pub sides: Vec<Side>,
    /// The node of each variable.
    pub variables: Vec<NodeId>,
    pub rows: Vec<Row>,
    pub objective: Option<NodeId>,
}

impl System {
    /// Prepares `model`, with what was written as an equation relaxed by `slack`.
    pub fn new(model: &Model, slack: f64) -> Result<Self, Error> {
        check_floating_point()?;
        let sides = Self::sides_of(model)?;
        let mut graph = Graph::default();
        let mut source = model.graph.clone();
        let mut rows: Vec<_> = model.constraints.iter().map(|c| row(model, &mut source, c, slack)).collect();

        let mut roots: Vec<_> = rows.iter().map(|row| row.expression).collect();
        roots.extend(model.objective.map(|(_, objective)| objective));
        let variables = (0..sides.len()).map(|index| graph.variable(index)).collect();
        let roots = graph.import(&source, &roots, |graph, leaf| match leaf {
            Node::Parameter(index) => {
                let value = model.parameters[index as usize];
                match rational::from_f64(value.sup()).filter(|_| value.is_singleton()) {
                    Some(exact) => graph.rational(exact),
                    None => graph.parameter(index as usize),
                }
            }
            Node::Variable(index) => graph.variable(index as usize),
            _ => graph.pi(),
        });
        let roots = graph.simplify(&roots);
        rows.iter_mut().zip(&roots).for_each(|(row, &root)| row.expression = root);
        let objective = roots.get(rows.len()).copied();
        // A repeated equation would make a square system look overdetermined.
        let mut seen = rustc_hash::FxHashSet::default();
        rows.retain(|row| seen.insert((row.expression, row.outer, row.inner, row.is_strict)));
        Ok(Self { graph, parameters: model.parameters.clone(), sides, variables, rows, objective })
    }

    /// Where each variable lies.
    pub fn sides_of(model: &Model) -> Result<Vec<Side>, Error> {
        let side = |variable: &Variable| {
            let (outer, inner) = (model.outer(variable.domain), model.inner(variable.domain));
            if outer.is_empty() {
                return Err(error(
                    ErrorKind::InvalidInput,
                    format!("the domain of `{}` is empty", variable.name),
                ));
            }
            let round = |side| if variable.is_integer { sides::whole(side) } else { side };
            Ok(Side {
                outer: round(outer),
                inner: round(inner),
                is_integer: variable.is_integer,
                is_point: variable.domain.is_point() && !variable.is_integer,
            })
        };
        model.variables.iter().map(side).collect()
    }

    /// Adds a continuous variable with no bounds.
    pub fn add_variable(&mut self) -> NodeId {
        self.variables.push(self.graph.variable(self.sides.len()));
        self.sides.push(Side {
            outer: Interval::ENTIRE,
            inner: Interval::ENTIRE,
            is_integer: false,
            is_point: false,
        });
        self.variables[self.sides.len() - 1]
    }

    pub fn domain(&self) -> Vec<Interval> {
        self.sides.iter().map(|side| side.outer).collect()
    }

    pub fn expressions(&self) -> Vec<NodeId> {
        self.rows.iter().map(|row| row.expression).collect()
    }

    pub fn builder(&self) -> Builder<'_> {
        Builder::new(&self.graph, Parameters::Known(&self.parameters))
    }

    /// Whether each variable occurs in `roots`.
    pub fn occurrences(&self, roots: &[NodeId]) -> Vec<bool> {
        let mut occurs = vec![false; self.sides.len()];
        self.graph.variables(roots).into_iter().for_each(|index| occurs[index] = true);
        occurs
    }

    /// Whether a subexpression occurs twice. If none does, one forward-backward sweep reaches the hull.
    pub fn has_repeats(&self, roots: &[NodeId]) -> bool {
        let graph = &self.graph;
        let nodes = graph.reachable_until(roots, |id| !graph.has_variable(id));
        let uses =
            nodes.iter().flat_map(|&id| graph.node(id).operands()).filter(|&id| graph.has_variable(id));
        uses.count() + roots.len() > nodes.len()
    }

    /// Evaluates `values`, and tells how regular `judged` are.
    pub fn evaluator(&self, values: &[NodeId], judged: &[NodeId]) -> Evaluator {
        let (mut to, mut frame) = (self.builder(), Frame::default());
        let mut outputs: Vec<_> = values.iter().map(|&value| to.evaluate(&mut frame, value)).collect();
        outputs.push(to.regularity(&mut frame, judged));
        Evaluator(Machine::new(&to.finish(&outputs)), values.len())
    }

    /// Whether the Jacobian of `roots` fits in the memory allowed. A large term that many of them share
    /// makes it dense, and far larger than the model.
    pub fn is_differentiable(&self, roots: &[NodeId]) -> bool {
        let mut room = budget::memory_to_prepare() / BYTES_TO_DIFFERENTIATE;
        if roots.len().saturating_mul(self.graph.node_count()) <= room {
            return true;
        }
        for &root in roots {
            let size = self.graph.reachable_until(&[root], |id| !self.graph.has_variable(id)).len();
            let Some(rest) = room.checked_sub(size) else { return false };
            room = rest;
        }
        true
    }

    /// The [`jacobian`](Self::jacobian) if it fits, and otherwise one that has no entries and proves nothing.
    pub fn jacobian_if_small(&mut self, roots: &[NodeId], judged: &[NodeId]) -> Jacobian {
        if self.is_differentiable(roots) {
            return self.jacobian(roots, judged);
        }
        let nowhere_regular = self.graph.undefined();
        self.jacobian(&[], &[nowhere_regular])
    }

    /// Differentiates `roots`, and tells how regular `judged` are.
    pub fn jacobian(&mut self, roots: &[NodeId], judged: &[NodeId]) -> Jacobian {
        let (mut pattern, mut partials) = (Vec::new(), Vec::new());
        for (row, gradient) in self.graph.jacobian(roots).into_iter().enumerate() {
            pattern.extend(gradient.iter().map(|&(column, _)| (row as u32, column as u32)));
            partials.extend(gradient.iter().map(|&(_, partial)| partial));
        }
        Jacobian { entries: self.evaluator(&partials, judged), pattern, partials }
    }
}

fn row(model: &Model, graph: &mut Graph, constraint: &ia_core::model::Constraint, slack: f64) -> Row {
    let (expression, range) = (constraint.expression, constraint.range);
    if let Range { lower: Some(value), .. } = range
        && range.is_point()
        && !constraint.is_strict
    {
        // The slack is taken as the double that it is.
        let slack = if constraint.takes_slack { slack } else { 0.0 };
        let range = between(-slack, slack);
        return Row::closed(graph.sub(expression, value), range, range);
    }
    let inner = model.inner(range);
    let open =
        |bound: f64, inward: f64| if constraint.is_strict && bound.is_finite() { inward } else { bound };
    let inner = between(open(inner.inf(), inner.inf().next_up()), open(inner.sup(), inner.sup().next_down()));
    Row { expression, outer: model.outer(range), inner, is_strict: constraint.is_strict }
}

/// Natural extensions of some expressions, with a regularity.
#[derive(Clone, Debug)]
pub(crate) struct Evaluator(Machine, usize);

impl Evaluator {
    pub fn run(&mut self, x: &[Interval]) -> Regularity {
        budget::spend(self.0.cost());
        self.0.run(x);
        decode(*self.0.output(self.1))
    }

    #[inline]
    pub fn value(&self, index: usize) -> Interval {
        *self.0.output(index)
    }

    #[inline]
    pub fn values(&self) -> impl Iterator<Item = Interval> {
        self.0.outputs().take(self.1).copied()
    }
}

/// Tells on which boxes the constraints certainly hold.
#[derive(Clone, Debug)]
pub(crate) struct Judge {
    pub values: Evaluator,
    pub rows: Vec<Row>,
    pub sides: Vec<Side>,
}

impl Judge {
    pub fn new(system: &System) -> Self {
        let expressions = system.expressions();
        Self {
            values: system.evaluator(&expressions, &expressions),
            rows: system.rows.clone(),
            sides: system.sides.clone(),
        }
    }

    /// Whether `x` lies in the domain, with each integer variable fixed.
    pub fn is_in_domain(&self, x: &[Interval]) -> bool {
        let is_whole = |x: &Interval| x.is_singleton() && x.inf().fract() == 0.0;
        self.sides.iter().zip(x).all(|(side, x)| x.is_subset(side.inner) && (!side.is_integer || is_whole(x)))
    }

    /// Whether every point of `x` satisfies each constraint, except those that are `proved` otherwise.
    pub fn holds(&mut self, x: &[Interval], proved: impl Fn(usize) -> bool) -> bool {
        self.values.run(x) >= Regularity::Defined
            && self
                .rows
                .iter()
                .enumerate()
                .all(|(i, row)| self.values.value(i).is_subset(row.inner) || proved(i))
    }
}

/// The partial derivatives of some expressions that are not structurally zero, row by row.
#[derive(Clone, Debug)]
pub(crate) struct Jacobian {
    pub pattern: Vec<(u32, u32)>,
    pub partials: Vec<NodeId>,
    entries: Evaluator,
}

impl Jacobian {
    /// Encloses it on `x`. The entries mean something only if the expressions are Lipschitz there.
    pub fn run(&mut self, x: &[Interval]) -> Regularity {
        self.entries.run(x)
    }

    /// Each entry of the last run, with its row and column.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, Interval)> {
        self.pattern.iter().zip(self.entries.values()).map(|(&(i, j), value)| (i as usize, j as usize, value))
    }
}
