//! What the gradient tells: monotonicity, stationarity and the mean-value form.
//!
//! A variable is *unhindered* on a box if every constraint that holds it is strictly satisfied there. At
//! a minimiser, such a variable is at a bound of its domain or has a zero generalised derivative.

use ia_core::budget;
use ia_core::graph::NodeId;
use ia_core::interval::between;
use ia_core::program::Frame;
use ia_core::tape::Machine;
use ia_core::{Interval, Regularity};

use crate::numbers::sides;
use crate::problems::system::{Evaluator, Jacobian, Row, Side, System, round_integers};

/// The parts of a side that may lie on its domain's bounds. Each is empty if the side is clear of that bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Faces {
    pub lower: Interval,
    pub upper: Interval,
}

#[derive(Clone, Debug)]
pub(super) struct FirstOrder {
    pub sides: Vec<Side>,
    pub rows: Vec<Row>,
    /// Of the constraints and then the objective.
    pub jacobian: Jacobian,
    constraints: Evaluator,
    objective: Evaluator,
    /// Contracts on each partial derivative, whose targets follow the variables among its inputs.
    stationarity: Machine,
    /// Of each constraint. `None` where that, like the Jacobian, would be too large.
    variables_of: Option<Vec<Vec<usize>>>,
    /// The rest describes the last box that was examined.
    pub regularity: Regularity,
    pub is_active: Vec<bool>,
    pub is_hindered: Vec<bool>,
    pub gradient: Vec<Interval>,
    /// The centre of the mean-value form, and the objective there.
    pub centre: Vec<Interval>,
    pub at_centre: Interval,
    inputs: Vec<Interval>,
}

impl FirstOrder {
    /// `functions` are the constraints and then the objective.
    pub fn new(system: &mut System, functions: &[NodeId]) -> Self {
        let (n, m) = (system.sides.len(), system.rows.len());
        let jacobian = system.jacobian_if_small(functions, functions);
        let variables_of = system
            .is_differentiable(functions)
            .then(|| functions[..m].iter().map(|&row| system.graph.variables(&[row])).collect());
        Self {
            sides: system.sides.clone(),
            rows: system.rows.clone(),
            stationarity: stationarity(system, &jacobian),
            jacobian,
            constraints: system.evaluator(&functions[..m], &[]),
            objective: system.evaluator(&functions[m..], &[]),
            variables_of,
            regularity: Regularity::Unknown,
            is_active: vec![true; m],
            is_hindered: vec![true; n],
            gradient: vec![Interval::ZERO; n],
            centre: Vec::new(),
            at_centre: Interval::EMPTY,
            inputs: Vec::new(),
        }
    }

    /// Evaluates the gradients, and finds which constraints may be active.
    pub fn examine(&mut self, x: &[Interval]) {
        self.regularity = self.jacobian.run(x);
        let m = self.rows.len();
        self.jacobian
            .entries()
            .filter(|&(row, ..)| row == m)
            .for_each(|(_, j, partial)| self.gradient[j] = partial);
        self.constraints.run(x);
        self.is_hindered.fill(self.variables_of.is_none());
        for (i, (row, value)) in self.rows.iter().zip(self.constraints.values()).enumerate() {
            self.is_active[i] = !value.is_interior(row.inner);
            if self.is_active[i]
                && let Some(variables_of) = &self.variables_of
            {
                variables_of[i].iter().for_each(|&j| self.is_hindered[j] = true);
            }
        }
        self.at_centre = Interval::EMPTY;
    }

    pub fn constraint_value(&self, row: usize) -> Interval {
        self.constraints.value(row)
    }

    /// The parts of a side that lie on the domain's lower and upper bound.
    pub fn faces(&self, j: usize, side: Interval) -> Faces {
        let Side { outer, inner, .. } = self.sides[j];
        Faces {
            lower: between(outer.inf(), inner.inf().min(outer.sup())).intersection(side),
            upper: between(inner.sup().max(outer.inf()), outer.sup()).intersection(side),
        }
    }

    /// Narrows the box and the objective's side `y`. Tells whether a minimiser may be left.
    ///
    /// The three tests on the gradient need all functions Lipschitz on the box, which is tested here.
    pub fn narrow(&mut self, x: &mut [Interval], y: &mut Interval) -> bool {
        if !round_integers(x, &self.sides) {
            return false;
        }
        self.examine(x);
        if self.excludes_whole_numbers() {
            return false;
        }
        if self.regularity < Regularity::Lipschitz {
            return true;
        }
        self.monotonicity(x) && self.mean_value(x, y) && self.stationary(x)
    }

    /// Whether a strict inequality on integers fails. One on reals must keep its edge, where the infimum may lie.
    fn excludes_whole_numbers(&self) -> bool {
        let Some(variables_of) = &self.variables_of else { return false };
        let is_discrete = |i: usize| variables_of[i].iter().all(|&j| self.sides[j].is_integer);
        self.rows
            .iter()
            .enumerate()
            .any(|(i, row)| row.is_strict && row.excludes(self.constraints.value(i)) && is_discrete(i))
    }

    /// The monotonicity test (Hansen, 1980), for functions that are Lipschitz on `x`.
    ///
    /// Where the objective is strictly monotonic in an unhindered variable, only the lowest face counts.
    /// That face too is dropped if the domain goes on beyond it, unless the box is unbounded: a minimum
    /// that is approached at infinity satisfies no condition anywhere.
    fn monotonicity(&self, x: &mut [Interval]) -> bool {
        let is_bounded = sides::is_bounded(x);
        for (j, side) in x.iter_mut().enumerate().filter(|&(j, _)| !self.is_hindered[j]) {
            let (end, face) = match self.gradient[j] {
                slope if slope.is_empty() => continue,
                slope if slope.inf() > 0.0 => (side.inf(), self.faces(j, *side).lower),
                slope if slope.sup() < 0.0 => (side.sup(), self.faces(j, *side).upper),
                _ => continue,
            };
            if !face.is_empty() {
                *side = face;
            } else if is_bounded && !self.sides[j].is_integer {
                return false;
            } else if end.is_finite() && self.sides[j].inner.contains(end) {
                *side = end.into();
            }
        }
        true
    }

    /// The mean-value theorem: if `f` is Lipschitz on the box and `c` lies in it, then `f(x)` is in
    /// `f(c) + ∇f·(x - c)`. This solves that for the value, and then for each variable.
    fn mean_value(&mut self, x: &mut [Interval], y: &mut Interval) -> bool {
        if !sides::is_bounded(x) || !sides::is_bounded(&self.gradient) {
            return true;
        }
        self.centre.clear();
        self.centre.extend(x.iter().zip(&self.gradient).map(|(&side, &slope)| best_centre(side, slope)));
        self.objective.run(&self.centre);
        self.at_centre = self.objective.value(0);
        let term = |j: usize, x: &[Interval]| self.gradient[j] * (x[j] - self.centre[j]);
        // `later[j]` is the sum of the terms from `j` on.
        let later = &mut self.inputs;
        sides::reset(later, x.len() + 1, Interval::ZERO);
        (0..x.len()).rev().for_each(|j| later[j] = later[j + 1] + term(j, x));
        *y = y.intersection(self.at_centre + later[0]);
        let mut rest = *y - self.at_centre;
        for j in 0..x.len() {
            let offset = (x[j] - self.centre[j]).mul_rev(self.gradient[j], rest - later[j + 1]);
            x[j] = x[j].intersection(offset + self.centre[j]);
            rest -= term(j, x);
        }
        budget::spend(60 * x.len() as u64);
        !y.is_empty() && !sides::is_empty(x)
    }

    /// Fermat's rule (Clarke, 1983), for functions that are Lipschitz on the bounded box `x`: contracts each
    /// partial derivative to the values that it [can have](Self::slopes_at_minimiser) at a minimiser.
    fn stationary(&mut self, x: &mut [Interval]) -> bool {
        if !sides::is_bounded(x) || self.is_hindered.iter().all(|&is_hindered| is_hindered) {
            return true;
        }
        sides::copy(&mut self.inputs, x);
        for (j, &side) in x.iter().enumerate() {
            self.inputs.push(self.slopes_at_minimiser(j, side));
        }
        budget::spend(self.stationarity.cost());
        self.stationarity.run(&self.inputs);
        x.iter_mut().zip(self.stationarity.outputs()).for_each(|(side, narrowed)| *side = *narrowed);
        !self.stationarity.outputs().any(|output| output.is_empty())
    }

    /// In a real, unhindered variable the objective can rise only at the domain's lower bound, and fall only
    /// at its upper.
    fn slopes_at_minimiser(&self, j: usize, side: Interval) -> Interval {
        if self.is_hindered[j] || self.sides[j].is_integer {
            return Interval::ENTIRE;
        }
        let faces = self.faces(j, side);
        let reach = |face: Interval| if face.is_empty() { 0.0 } else { f64::INFINITY };
        between(-reach(faces.upper), reach(faces.lower))
    }
}

/// Forward-backward on the objective's partial derivatives. It takes the variables and then a target for each
/// derivative, and gives both narrowed.
fn stationarity(system: &System, jacobian: &Jacobian) -> Machine {
    let (n, m) = (system.sides.len(), system.rows.len());
    let (mut to, mut frame) = (system.builder(), Frame::default());
    let partials = jacobian.pattern.iter().zip(&jacobian.partials).filter(|((i, _), _)| *i as usize == m);
    let targets: Vec<_> = partials.map(|(&(_, j), &partial)| (partial, to.input(n + j as usize))).collect();
    let narrowed = to.contract(&mut frame, &targets);
    let mut outputs: Vec<_> = (0..n).map(|j| to.input(j)).collect();
    narrowed.variables.iter().for_each(|&(j, side)| outputs[j] = side);
    outputs.extend(targets.iter().map(|(root, _)| narrowed.nodes[root]));
    Machine::new(&to.finish(&outputs))
}

/// The point of a bounded side that gives the mean-value form its best lower bound (Baumann, 1988).
fn best_centre(side: Interval, slope: Interval) -> Interval {
    let share = (-slope.inf() / slope.width()).clamp(0.0, 1.0);
    let centre = side.inf() * (1.0 - share) + side.sup() * share;
    Interval::from(if side.contains(centre) { centre } else { side.mid() })
}
