//! A model made ready for the solvers: simplified, with its bounds enclosed.

mod evaluator;
mod ranges;

use ia_core::backend::check_floating_point;
use ia_core::graph::{Graph, Node, NodeId};
use ia_core::model::Model;
use ia_core::program::{Builder, Parameters};
use ia_core::{Error, Interval, Regularity, budget, rational};
use rustc_hash::FxHashSet;

pub(crate) use self::evaluator::{Evaluator, Jacobian};
pub(crate) use self::ranges::{Row, Side, round_integers};

/// What differentiating one node of one expression adds to the graph and the tapes, on average.
const BYTES_TO_DIFFERENTIATE: usize = 128;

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
        let mut rows: Vec<_> =
            model.constraints.iter().map(|c| Row::of(model, &mut source, c, slack)).collect();

        let mut roots: Vec<_> = rows.iter().map(|row| row.expression).collect();
        roots.extend(model.objective.map(|(_, objective)| objective));
        let variables = (0..sides.len()).map(|index| graph.variable(index)).collect();
        let roots = graph.import(&source, &roots, |graph, leaf| import_leaf(model, graph, leaf));
        let roots = graph.simplify(&roots);
        rows.iter_mut().zip(&roots).for_each(|(row, &root)| row.expression = root);
        let objective = roots.get(rows.len()).copied();
        // A repeated equation would make a square system look overdetermined.
        let mut seen = FxHashSet::default();
        rows.retain(|row| seen.insert((row.expression, row.outer, row.inner, row.is_strict)));
        Ok(Self { graph, parameters: model.parameters.clone(), sides, variables, rows, objective })
    }

    /// Where each variable lies.
    pub fn sides_of(model: &Model) -> Result<Vec<Side>, Error> {
        model.variables.iter().map(|variable| Side::of(model, variable)).collect()
    }

    /// Adds a continuous variable with no bounds.
    pub fn add_variable(&mut self) -> NodeId {
        self.variables.push(self.graph.variable(self.sides.len()));
        self.sides.push(Side::ENTIRE);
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
        Evaluator::new(self.builder(), values, judged)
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

/// A parameter that is one double becomes a constant, which can then be folded exactly.
fn import_leaf(model: &Model, graph: &mut Graph, leaf: Node) -> NodeId {
    match leaf {
        Node::Parameter(index) => {
            let value = model.parameters[index as usize];
            match rational::from_f64(value.sup()).filter(|_| value.is_singleton()) {
                Some(exact) => graph.rational(exact),
                None => graph.parameter(index as usize),
            }
        }
        Node::Variable(index) => graph.variable(index as usize),
        _ => graph.pi(),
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
    ///
    /// It does if each expression is defined on all of `x`, and has its enclosure in the inner range.
    pub fn holds(&mut self, x: &[Interval], proved: impl Fn(usize) -> bool) -> bool {
        let is_defined = self.values.run(x) >= Regularity::Defined;
        let is_satisfied = |(i, row): (usize, &Row)| self.values.value(i).is_subset(row.inner) || proved(i);
        is_defined && self.rows.iter().enumerate().all(is_satisfied)
    }
}
