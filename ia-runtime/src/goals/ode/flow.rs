//! One step of the interval Taylor method.
//!
//! With `yₖ(x)` the Taylor coefficients of the solution through `x`, a step of length `s` maps `x` to
//! `Σ yₖ(x)·sᵏ + yₚ(B)·sᵖ`, summed over `k < p`, where the box `B` holds the solution all through the step.
//! `B` does so, and the solution exists, if the same sum over the initial box and `[0, s]` lies in its interior
//! (Corliss and Rihm, 1996). That needs `f` smooth on `B`, or only continuous if `p` is 1.

use ia_core::backend::{Batch, LANES, Slot};
use ia_core::graph::Definition;
use ia_core::graph::{Gradient, Graph, Node, NodeId};
use ia_core::interval::between;
use ia_core::{Interval, Regularity};

use super::split::{Split, Splits};
use crate::numbers::doubleton::{Doubleton, MeanValue, Square};
use crate::numbers::evaluator::Evaluator;
use crate::numbers::rounding::plus_minus;
use crate::numbers::series::{Series, Source, horner, hull_of_lanes, piece};
use crate::output::Outcome;

/// Tries at a box that holds the solution, each wider than the last.
const INFLATIONS: usize = 3;

/// The series of a differential equation. Time is variable 0, and the states follow.
pub struct Flow {
    /// With one more variable for each state: its derivative by one initial value, a different one in each lane.
    variational: Series<Batch>,
    plain: Series<Interval>,
    /// `y′` and `y″/2` of each moving state, which at the centre are worked out to more digits.
    leading: Evaluator,
    splits: Splits,
    parameters: Vec<Split>,
    leading_terms: Vec<Split>,
    /// The states that move. The rest are uncertain parameters, whose effect is tracked like an initial value's.
    pub moving: usize,
    order: usize,
    /// The unit of `s`, a power of two with the sign of the direction.
    pub scale: f64,
    /// The coefficients of each moving state on the whole set.
    on_set: Vec<Vec<Interval>>,
    /// For each group of lanes and each moving state: the centre's coefficients from the third power on, and
    /// then all those of the derivative by each initial value.
    columns: Vec<Vec<Batch>>,
}

/// A step that is proved.
pub struct Proof {
    pub order: usize,
    /// Holds each state all through the step.
    pub enclosure: Vec<Interval>,
    /// `yₚ(B)`.
    pub remainder: Vec<Interval>,
    /// Times `θ·(1 - θ)·sᵖ`, with `p` at most 2, holds each moving state minus its chord over a length `s`.
    pub bend: Vec<Interval>,
}

/// A parameter is worth a state of its own if it is wider than a rounded constant.
pub fn is_uncertain(parameter: &Interval) -> bool {
    parameter.width() > 8.0 * f64::EPSILON * parameter.mag()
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
    let (mut velocity, half) = ([&[graph.integer(1)], roots].concat(), graph.ratio(1, 2));
    velocity.resize(1 + size, graph.integer(0));
    let accelerations = derivatives_along(graph, jacobian, &velocity);
    let halves: Vec<_> =
        accelerations.into_iter().map(|acceleration| graph.mul(half, acceleration)).collect();
    Evaluator::new(graph, &[roots, &halves].concat())
}

impl Flow {
    pub fn new(definition: &Definition, parameters: &[Interval], order: usize) -> Self {
        let (mut graph, moving) = (Graph::default(), definition.results.len());
        let first_variable = 1 + moving - definition.variables.len();
        let state_of =
            |index: usize| 1 + moving + parameters[..index].iter().filter(|p| is_uncertain(p)).count();
        let mut roots = graph.import(&definition.graph, &definition.results, |graph, leaf| match leaf {
            Node::Variable(index) => graph.variable(first_variable + index as usize),
            Node::Parameter(index) if is_uncertain(&parameters[index as usize]) => {
                graph.variable(state_of(index as usize))
            }
            Node::Parameter(index) => graph.parameter(index as usize),
            _ => unreachable!("only variables and parameters are left to the caller"),
        });
        let size = state_of(parameters.len()) - 1;
        let states = |first_root| {
            (0..size)
                .map(move |i| if i < moving { Source::IntegralOf(first_root + i) } else { Source::Fixed })
        };
        let sources: Vec<_> = [Source::Clock].into_iter().chain(states(0)).collect();
        let plain = Series::new(&mut graph, &roots, sources.clone(), parameters, order);
        let jacobian = graph.jacobian(&roots);
        let leading = leading_terms(&mut graph, &roots, &jacobian, size);
        let tangent: Vec<_> =
            (0..=size).map(|i| if i == 0 { graph.integer(0) } else { graph.variable(size + i) }).collect();
        roots.extend(derivatives_along(&mut graph, &jacobian, &tangent));
        let sources = sources.into_iter().chain(states(moving)).collect();
        Self {
            variational: Series::new(&mut graph, &roots, sources, parameters, order - 1),
            plain,
            leading,
            splits: Splits::default(),
            parameters: parameters.iter().map(|&value| value.into()).collect(),
            leading_terms: Vec::new(),
            moving,
            order,
            scale: 1.0,
            on_set: vec![vec![Interval::ZERO; order]; moving],
            columns: vec![vec![Batch::splat(Interval::ZERO); order]; (size + 1).div_ceil(LANES) * moving],
        }
    }

    /// Expands the flow around the set, and tells whether the equation is smooth there.
    pub fn expand(&mut self, time: f64, set: &Doubleton, scale: f64) -> bool {
        let (hull, mut is_smooth) = (set.hull(), true);
        let size = hull.len();
        self.scale = scale;
        let centre: Vec<Split> =
            [time.into()].into_iter().chain(set.centre().iter().map(|&x| x.into())).collect();
        self.leading_terms = self.leading.run(&mut self.splits, &centre, &self.parameters);
        for (group, columns) in self.columns.chunks_mut(self.moving).enumerate() {
            let mut initial = vec![Batch::splat(Interval::ZERO); 1 + 2 * size];
            initial[0] = Batch::splat(time.into());
            for i in 0..size {
                initial[1 + i] = Batch::splat(hull[i]);
                if group == 0 {
                    initial[1 + i].set_lane(0, set.centre()[i]);
                }
                if (1 + i) / LANES == group {
                    initial[1 + size + i].set_lane((1 + i) % LANES, Interval::ONE);
                }
            }
            is_smooth &= self.variational.run(&initial, scale) == Regularity::Smooth;
            for (i, column) in columns.iter_mut().enumerate() {
                column.copy_from_slice(self.variational.variable(1 + size + i));
                if group == 0 {
                    for (k, state) in self.variational.variable(1 + i).iter().enumerate() {
                        column[k].set_lane(0, if k < 3 { Interval::ZERO } else { state.lane(0) });
                        self.on_set[i][k] = state.lane(1);
                    }
                }
            }
        }
        is_smooth
    }

    /// The size of a state on a step of this length, from the first terms of its series.
    pub fn magnitude(&self, state: usize, length: f64, order: usize) -> f64 {
        self.on_set[state][..order.min(3)]
            .iter()
            .rev()
            .fold(0.0, |sum, coefficient| sum * length + coefficient.mag())
    }

    /// The length of time over which the solution turns by about a radian. On longer steps the terms of the series
    /// cancel, and their widths do not.
    pub fn turning_time(&self) -> f64 {
        let [y0, y1, y2] = [0, 1, 2].map(|k| self.on_set.iter().map(|y| y[k].mag()).fold(0.0, f64::max));
        let length = 0.5 * (y1 / y2).max((y0 / y2).sqrt());
        if length > 0.0 { length * self.scale.abs() } else { f64::INFINITY }
    }

    /// Tries to prove a step over `times`, which is `length` units long, at the full order or at order 1.
    pub fn prove(
        &mut self,
        set: &Doubleton,
        times: Interval,
        length: f64,
        is_smooth: bool,
    ) -> Result<Proof, Outcome> {
        let (order, needed) =
            if is_smooth { (self.order, Regularity::Smooth) } else { (1, Regularity::Continuous) };
        let (mut pieces, steps) = (Batch::splat(Interval::ZERO), between(0.0, length));
        (0..LANES).for_each(|lane| pieces.set_lane(lane, piece(steps, lane, LANES)));
        let swept = |y: &Vec<Interval>| hull_of_lanes(&horner(order, |k| Batch::splat(y[k]), &pieces), 0);
        let polynomial: Vec<_> = self.on_set.iter().map(swept).collect();
        let (mut reach, weight) = (vec![Interval::ZERO; self.moving], steps.powi(order as i32));
        let mut initial: Vec<_> = [times].into_iter().chain(set.bounds().iter().copied()).collect();
        for _ in 0..INFLATIONS {
            for (i, range) in polynomial.iter().enumerate() {
                let margin = 1e-6 * range.width() + 4.0 * f64::EPSILON * range.mag() + 1e-300;
                initial[1 + i] = range + 2.0 * reach[i] + plus_minus(margin + reach[i].mag() / 8.0);
            }
            if !initial.iter().all(|side| side.is_common()) {
                break;
            }
            if self.plain.run(&initial, self.scale) < needed {
                return Err(Outcome::Irregular);
            }
            let remainder: Vec<_> = (0..self.moving).map(|i| self.plain.variable(1 + i)[order]).collect();
            reach = remainder.iter().map(|coefficient| weight * coefficient).collect();
            let mut enclosure = set.bounds().to_vec();
            (0..self.moving).for_each(|i| enclosure[i] = polynomial[i] + reach[i]);
            if (0..self.moving).all(|i| enclosure[i].is_common() && enclosure[i].is_interior(initial[1 + i]))
            {
                let bend = |y: &[Interval]| if is_smooth { -y[2] } else { plus_minus(y[1].width()) };
                let bend = (0..self.moving).map(|i| bend(self.plain.variable(1 + i))).collect();
                return Ok(Proof { order, enclosure, remainder, bend });
            }
        }
        Err(Outcome::Diverged)
    }

    /// The map from the start of a proved step to a time within it.
    pub fn map(&self, set: &Doubleton, proof: &Proof, start: f64, time: f64) -> MeanValue {
        let (size, s) = (set.centre().len(), (Interval::from(time) - start) / self.scale);
        let (elapsed, weight, at) =
            (Split::from(time).minus(start.into()), s.powi(proof.order as i32), Batch::splat(s));
        let sums: Vec<_> =
            self.columns.iter().map(|column| horner(proof.order, |k| column[k], &at)).collect();
        let entry = |i: usize, column: usize| sums[column / LANES * self.moving + i].lane(column % LANES);
        let (mut origin, mut shift) = (set.centre().to_vec(), vec![Interval::ZERO; size]);
        for i in 0..self.moving {
            shift[i] = weight * proof.remainder[i];
            if proof.order > 1 {
                let velocity = self.leading_terms[self.moving + i].times(elapsed).plus(self.leading_terms[i]);
                let moved = velocity.times(elapsed).plus(origin[i].into());
                (origin[i], shift[i]) = (moved.head.into(), moved.tail + shift[i] + entry(i, 0));
            }
        }
        let slope = |i, j| if i < self.moving { entry(i, 1 + j) } else { f64::from(i == j).into() };
        MeanValue { origin, shift, slope: Square::from_fn(size, slope) }
    }
}
