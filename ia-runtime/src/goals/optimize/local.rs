//! A local search that proposes good points: projected Newton steps on an augmented Lagrangian.
//!
//! It proves nothing, so its tuning affects only how soon a good point is found.

use ia_core::graph::NodeId;
use ia_core::{Interval, budget};

use super::point::{THIN_RANGE, as_box, clamp, scale};
use crate::numbers::linear::dense::Dense;
use crate::numbers::sides;
use crate::problems::system::{Evaluator, Jacobian, Row, Side, System};

/// Limits on the work of one descent. Without constraints there is one round, so it may take more steps.
const MAX_ROUNDS: usize = 12;
const STEPS_IN_A_ROUND: usize = 12;
const UNCONSTRAINED_STEPS: usize = 60;

/// Limits on the work of one step: the dampings tried, and for each the solutions as variables meet their bounds.
const MAX_DAMPINGS: usize = 14;
const MAX_SOLVES: usize = 3;

/// A variable's scale is at least this share of its domain, so that one near zero can travel. A wider domain
/// than this says nothing of the scale.
const LEAST_SCALE: f64 = 1e-2;
const WIDEST_DOMAIN: f64 = 100.0;

/// Floors that keep the penalties finite and positive where a gradient vanishes.
const LEAST_SQUARED_GRADIENT: f64 = 1e-12;
const LEAST_SIZE: f64 = 1e-3;

/// At first a constraint's gradient weighs this many times the objective's, so that feasibility comes first.
const FIRST_PENALTY: f64 = 100.0;

/// The penalties grow fast after a round that keeps more than this share of the error, and else slowly.
const SLOW_PROGRESS: f64 = 0.01;
const FAST_GROWTH: f64 = 10.0;
const SLOW_GROWTH: f64 = 2.0;

/// A change in the multipliers this small, relative to the objective's size, is rounding.
const CONVERGED: f64 = 1e-15;

/// The damping starts small beside the objective's size, so that the first step is nearly Newton's. It falls
/// after a step that gains, and rises after one that does not (Marquardt, 1963).
const FIRST_DAMPING: f64 = 1e-4;
const DAMPING_FALL: f64 = 0.05;
const DAMPING_RISE: f64 = 12.0;

/// A damping that has fallen to nothing rises at once to this.
const LEAST_DAMPING: Tolerance = Tolerance { relative: 1e-12, absolute: 1e-20 };

/// A smaller gain would be lost in the rounding of the merit.
const NEGLIGIBLE_GAIN: Tolerance = Tolerance { relative: 1e-14, absolute: 1e-25 };

struct Tolerance {
    relative: f64,
    absolute: f64,
}

impl Tolerance {
    fn at(&self, merit: f64) -> f64 {
        self.relative * merit.abs() + self.absolute
    }
}

#[derive(Clone, Debug)]
pub(super) struct LocalSearch {
    /// The constraints and then the objective.
    values: Evaluator,
    gradients: Jacobian,
    /// Of the Lagrangian, whose multipliers follow the variables among its inputs.
    hessian: Jacobian,
    rows: Vec<Row>,
    sides: Vec<Side>,
    /// The multipliers that go with the last point.
    pub multipliers: Vec<f64>,
    /// The multipliers as the last evaluation would update them.
    estimates: Vec<f64>,
    penalties: Vec<f64>,
    scales: Vec<f64>,
    gradient: Vec<f64>,
    step: Vec<f64>,
    trial: Vec<f64>,
    inputs: Vec<Interval>,
    curvature: Dense,
    matrix: Dense,
    /// The entries so far of the constraint's gradient that is being read.
    row: Vec<(usize, f64)>,
}

impl LocalSearch {
    pub fn new(system: &System, functions: &[NodeId], gradients: Jacobian, hessian: Jacobian) -> Self {
        Self {
            values: system.evaluator(functions, &[]),
            gradients,
            hessian,
            rows: system.rows.clone(),
            sides: system.sides.clone(),
            multipliers: Vec::new(),
            estimates: Vec::new(),
            penalties: Vec::new(),
            scales: Vec::new(),
            gradient: Vec::new(),
            step: Vec::new(),
            trial: Vec::new(),
            inputs: Vec::new(),
            curvature: Dense::default(),
            matrix: Dense::default(),
            row: Vec::new(),
        }
    }

    /// Moves `x` toward a local minimiser, by the method of multipliers (Hestenes, 1969; Powell, 1969).
    pub fn descend(&mut self, x: &mut [f64]) {
        x.iter_mut().zip(&self.sides).for_each(|(x, side)| *x = clamp(*x, side));
        self.choose_scales(x);
        let size = self.choose_penalties(x);
        sides::reset(&mut self.multipliers, self.rows.len(), 0.0);
        let (mut damping, mut last_error) = (FIRST_DAMPING * size, f64::INFINITY);
        for _ in 0..MAX_ROUNDS {
            self.minimize_merit(x, &mut damping);
            if !self.merit(x).is_finite() {
                return;
            }
            let error = self.update_multipliers();
            if error <= CONVERGED * size {
                return;
            }
            let growth = if error > SLOW_PROGRESS * last_error { FAST_GROWTH } else { SLOW_GROWTH };
            self.penalties.iter_mut().for_each(|penalty| *penalty *= growth);
            last_error = error;
            damping = damping.min(size);
        }
    }

    fn choose_scales(&mut self, x: &[f64]) {
        let least = |side: &Side| LEAST_SCALE * sides::extent(side.inner).min(WIDEST_DOMAIN);
        self.scales.clear();
        self.scales.extend(x.iter().zip(&self.sides).map(|(&x, side)| scale(x, side).max(least(side))));
    }

    /// Returns the objective's size: the length of its scaled gradient.
    fn choose_penalties(&mut self, x: &[f64]) -> f64 {
        let m = self.rows.len();
        as_box(&mut self.inputs, x);
        self.gradients.run(&self.inputs);
        let squares = &mut self.penalties;
        sides::reset(squares, m + 1, LEAST_SQUARED_GRADIENT);
        self.gradients.entries().for_each(|(i, j, g)| squares[i] += (g.mid() * self.scales[j]).powi(2));
        let size = squares[m].sqrt().max(LEAST_SIZE);
        self.penalties.iter_mut().for_each(|penalty| *penalty = FIRST_PENALTY * size / *penalty);
        size
    }

    fn minimize_merit(&mut self, x: &mut [f64], damping: &mut f64) {
        let steps = if self.rows.is_empty() { UNCONSTRAINED_STEPS } else { STEPS_IN_A_ROUND };
        for _ in 0..steps {
            if budget::is_interrupted() || !self.take_step(x, damping) {
                break;
            }
        }
    }

    /// Adopts the estimates, and returns a weighted square of the change.
    fn update_multipliers(&mut self) -> f64 {
        let change = |i: usize| (self.estimates[i] - self.multipliers[i]).powi(2) / self.penalties[i];
        let error = (0..self.rows.len()).map(change).sum();
        self.multipliers.copy_from_slice(&self.estimates);
        error
    }

    /// The augmented Lagrangian at `x`; NaN where it is undefined.
    fn merit(&mut self, x: &[f64]) -> f64 {
        as_box(&mut self.inputs, x);
        self.values.run(&self.inputs);
        let mut merit = self.values.value(self.rows.len()).mid();
        self.estimates.clear();
        for (i, row) in self.rows.iter().enumerate() {
            let shifted = self.values.value(i).mid() + self.multipliers[i] / self.penalties[i];
            let excess = shifted - shifted.max(row.outer.inf()).min(row.outer.sup());
            self.estimates.push(self.penalties[i] * excess);
            merit += 0.5 * self.penalties[i] * excess * excess;
        }
        merit
    }

    /// Sets the merit's gradient and Hessian at the point that it was last evaluated at.
    fn differentiate(&mut self) {
        let n = self.sides.len();
        self.inputs.extend(self.estimates.iter().map(|&estimate| Interval::from(estimate)));
        self.gradients.run(&self.inputs);
        self.hessian.run(&self.inputs);
        let finite = |value: Interval| if value.is_common() { value.mid() } else { 0.0 };
        sides::reset(&mut self.gradient, n, 0.0);
        self.curvature.reset(n, n);
        for (i, j, entry) in self.hessian.entries().filter(|&(i, j, _)| i < n && j < n) {
            self.curvature[(i, j)] = finite(entry);
        }
        let mut current = usize::MAX;
        for (i, j, partial) in self.gradients.entries() {
            let (partial, multiplier) = (finite(partial), self.estimates.get(i).copied().unwrap_or(1.0));
            self.gradient[j] += multiplier * partial;
            if std::mem::replace(&mut current, i) != i {
                self.row.clear();
            }
            // An active penalty adds the outer product of its constraint's gradient.
            if i < self.rows.len() && (multiplier != 0.0 || self.rows[i].outer.width() < THIN_RANGE) {
                for &(k, other) in &self.row {
                    self.curvature[(j, k)] += self.penalties[i] * partial * other;
                    self.curvature[(k, j)] += self.penalties[i] * partial * other;
                }
                self.curvature[(j, j)] += self.penalties[i] * partial * partial;
                self.row.push((j, partial));
            }
        }
    }

    /// One damped Newton step. Tells whether another is worth taking.
    fn take_step(&mut self, x: &mut [f64], damping: &mut f64) -> bool {
        let merit = self.merit(x);
        if !merit.is_finite() {
            return false;
        }
        self.differentiate();
        for _ in 0..MAX_DAMPINGS {
            if self.solve(x, *damping) {
                let trial = std::mem::take(&mut self.trial);
                let gain = merit - self.merit(&trial);
                let predicted: f64 = (0..x.len()).map(|j| self.gradient[j] * (x[j] - trial[j])).sum();
                self.trial = trial;
                let is_negligible = predicted.abs() <= NEGLIGIBLE_GAIN.at(merit);
                if gain > 0.0 {
                    x.copy_from_slice(&self.trial);
                    *damping *= DAMPING_FALL;
                }
                if gain > 0.0 || is_negligible {
                    return !is_negligible;
                }
            }
            *damping = (*damping * DAMPING_RISE).max(LEAST_DAMPING.at(merit));
        }
        false
    }

    /// Sets the trial point. A variable that would cross its bound is held there, and the rest solved again.
    /// Fails if the damped Hessian is not definite.
    fn solve(&mut self, x: &[f64], damping: f64) -> bool {
        self.hold_blocked_variables(x);
        for round in 1..=MAX_SOLVES {
            self.form_newton_equations(x, damping);
            if !self.matrix.solve_definite(&mut self.step) {
                return false;
            }
            let wanted = |j: usize| x[j] + self.step[j];
            let allowed = |j: usize| clamp(wanted(j), &self.sides[j]);
            let is_last = round == MAX_SOLVES || (0..x.len()).all(|j| wanted(j) == allowed(j));
            for (j, trial) in self.trial.iter_mut().enumerate() {
                if is_free(*trial) && (is_last || wanted(j) != allowed(j)) {
                    *trial = allowed(j);
                }
            }
            if is_last {
                break;
            }
        }
        true
    }

    /// Holds the integers, and each variable that the gradient presses against its bound.
    fn hold_blocked_variables(&mut self, x: &[f64]) {
        self.trial.clear();
        for (j, side) in self.sides.iter().enumerate() {
            let is_held =
                side.is_integer || clamp(x[j] - self.gradient[j].signum() * self.scales[j], side) == x[j];
            self.trial.push(if is_held { x[j] } else { FREE });
        }
    }

    /// The damped equations for the free variables' step, given the held ones'.
    fn form_newton_equations(&mut self, x: &[f64], damping: f64) {
        let n = x.len();
        self.matrix.reset(n, n);
        sides::reset(&mut self.step, n, 0.0);
        for i in 0..n {
            if !is_free(self.trial[i]) {
                self.matrix[(i, i)] = 1.0;
                continue;
            }
            self.step[i] = -self.gradient[i];
            for (j, &held) in self.trial.iter().enumerate() {
                let entry = self.curvature[(i, j)];
                if is_free(held) {
                    self.matrix[(i, j)] = entry;
                } else {
                    self.step[i] -= entry * (held - x[j]);
                }
            }
            self.matrix[(i, i)] += damping / (self.scales[i] * self.scales[i]);
        }
    }
}

/// Marks a coordinate of the trial point that is still to be solved for.
const FREE: f64 = f64::NAN;

fn is_free(coordinate: f64) -> bool {
    coordinate.is_nan()
}
