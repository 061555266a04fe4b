//! Prepares the series of a differential equation `y′ = f(t, y)`.
//!
//! Time is variable 0. The states that move follow, and then the uncertain parameters, as states that stay put:
//! so their effect is tracked like an initial value's.

use ia_core::Interval;
use ia_core::backend::Batch;
use ia_core::graph::{Definition, Gradient, Graph, Node, NodeId};

use crate::numbers::evaluator::Evaluator;
use crate::numbers::series::{Series, Source};

/// The relative width up to which a parameter counts as a rounded constant: a few doubles.
const ROUNDED_WIDTH: f64 = 8.0 * f64::EPSILON;

/// A differential equation, in each form that a step evaluates.
pub struct Equation {
    /// The solution's series, up to the remainder's coefficient.
    pub plain: Series<Interval>,
    /// The same short of that coefficient, with one more variable for each state: its derivative by one initial
    /// value.
    pub variational: Series<Batch>,
    /// `y′` of each moving state, and then `y″/2` of each.
    pub leading: Evaluator,
    /// How many states move.
    pub moving: usize,
    /// How many states there are, with the uncertain parameters.
    pub size: usize,
}

/// A parameter is worth a state of its own if it is wider than a rounded constant.
pub fn is_uncertain(parameter: &Interval) -> bool {
    parameter.width() > ROUNDED_WIDTH * parameter.mag()
}

fn count_uncertain(parameters: &[Interval]) -> usize {
    parameters.iter().filter(|parameter| is_uncertain(parameter)).count()
}

impl Equation {
    pub fn new(definition: &Definition, parameters: &[Interval], order: usize) -> Self {
        let moving = definition.results.len();
        let size = moving + count_uncertain(parameters);
        let states = |first_root| {
            (0..size)
                .map(move |i| if i < moving { Source::IntegralOf(first_root + i) } else { Source::Fixed })
        };
        let mut graph = Graph::default();
        let mut roots = import(&mut graph, definition, parameters);
        let mut sources: Vec<_> = [Source::Clock].into_iter().chain(states(0)).collect();
        let plain = Series::new(&mut graph, &roots, sources.clone(), parameters, order);

        let jacobian = graph.jacobian(&roots);
        let leading = leading_terms(&mut graph, &roots, &jacobian, size);

        // The variational equation is `v′ = ∂f/∂y · v`.
        let tangent: Vec<_> =
            (0..=size).map(|i| if i == 0 { graph.integer(0) } else { graph.variable(size + i) }).collect();
        roots.extend(derivatives_along(&mut graph, &jacobian, &tangent));
        sources.extend(states(moving));
        let variational = Series::new(&mut graph, &roots, sources, parameters, order - 1);
        Self { plain, variational, leading, moving, size }
    }
}

/// Copies `f` into `graph`, with its variables numbered as above.
fn import(graph: &mut Graph, definition: &Definition, parameters: &[Interval]) -> Vec<NodeId> {
    let moving = definition.results.len();
    let first_variable = 1 + moving - definition.variables.len();
    graph.import(&definition.graph, &definition.results, |graph, leaf| match leaf {
        Node::Variable(index) => graph.variable(first_variable + index as usize),
        Node::Parameter(index) if is_uncertain(&parameters[index as usize]) => {
            graph.variable(1 + moving + count_uncertain(&parameters[..index as usize]))
        }
        Node::Parameter(index) => graph.parameter(index as usize),
        _ => unreachable!("only variables and parameters are left to the caller"),
    })
}

/// The derivative of each root along a direction, given by its component for each variable.
fn derivatives_along(graph: &mut Graph, jacobian: &[Gradient], direction: &[NodeId]) -> Vec<NodeId> {
    let zero = graph.integer(0);
    let sums = jacobian.iter().map(|row| {
        row.iter().filter(|&&(variable, _)| direction[variable] != zero).fold(
            zero,
            |sum, &(variable, partial)| {
                let term = graph.mul(partial, direction[variable]);
                graph.add(sum, term)
            },
        )
    });
    sums.collect()
}

/// `f`, and then half its derivative along a solution.
fn leading_terms(graph: &mut Graph, roots: &[NodeId], jacobian: &[Gradient], size: usize) -> Evaluator {
    let mut velocity = [&[graph.integer(1)], roots].concat();
    let half = graph.ratio(1, 2);
    velocity.resize(1 + size, graph.integer(0));
    let accelerations = derivatives_along(graph, jacobian, &velocity);
    let halves: Vec<_> =
        accelerations.into_iter().map(|acceleration| graph.mul(half, acceleration)).collect();
    Evaluator::new(graph, &[roots, &halves].concat())
}
