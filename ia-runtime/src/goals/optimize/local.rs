//! A local search that proposes good points: projected Newton steps on an augmented Lagrangian.

use ia_core::Interval;
use ia_core::budget;

use super::point::{THIN_RANGE, as_box, clamp, scale};
use crate::numbers::linear::dense::Dense;
use crate::numbers::sides;
use crate::problems::system::{Evaluator, Jacobian, Row, Side, System};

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
    row: Vec<(usize, f64)>,
}

impl LocalSearch {
    pub fn new(
        system: &System,
        functions: &[ia_core::graph::NodeId],
        gradients: Jacobian,
        hessian: Jacobian,
    ) -> Self {
        let (
            multipliers,
            estimates,
            penalties,
            scales,
            gradient,
            step,
            trial,
            inputs,
            curvature,
            matrix,
            row,
        ) = Default::default();
        Self {
            values: system.evaluator(functions, &[]),
            rows: system.rows.clone(),
            sides: system.sides.clone(),
            gradients,
            hessian,
            multipliers,
            estimates,
            penalties,
            scales,
            gradient,
            step,
            trial,
            inputs,
            curvature,
            matrix,
            row,
        }
    }

    /// Moves `x` toward a local minimiser.
    pub fn descend(&mut self, x: &mut [f64]) {
        let m = self.rows.len();
        x.iter_mut().zip(&self.sides).for_each(|(x, side)| *x = clamp(*x, side));
        self.scales.clear();
        self.scales.extend(
            x.iter()
                .zip(&self.sides)
                .map(|(&x, side)| scale(x, side).max(1e-2 * sides::extent(side.inner).min(100.0))),
        );
        // Penalties start where a constraint's gradient weighs some times more than the objective's.
        as_box(&mut self.inputs, x);
        self.gradients.run(&self.inputs);
        sides::reset(&mut self.penalties, m + 1, 1e-12);
        self.gradients
            .entries()
            .for_each(|(i, j, g)| self.penalties[i] += (g.mid() * self.scales[j]).powi(2));
        let size = self.penalties[m].sqrt().max(1e-3);
        self.penalties.iter_mut().for_each(|penalty| *penalty = 100.0 * size / *penalty);
        sides::reset(&mut self.multipliers, m, 0.0);
        let (mut damping, mut last_error) = (1e-4 * size, f64::INFINITY);
        for _ in 0..12 {
            for _ in 0..if m == 0 { 60 } else { 12 } {
                if budget::is_interrupted() || !self.take_step(x, &mut damping) {
                    break;
                }
            }
            if !self.merit(x).is_finite() {
                return;
            }
            let error: f64 =
                (0..m).map(|i| (self.estimates[i] - self.multipliers[i]).powi(2) / self.penalties[i]).sum();
            self.multipliers.copy_from_slice(&self.estimates);
            if error <= 1e-15 * size {
                return;
            }
            let growth = if error > 0.01 * last_error { 10.0 } else { 2.0 };
            self.penalties.iter_mut().for_each(|penalty| *penalty *= growth);
            (last_error, damping) = (error, damping.min(size));
        }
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
            if i < self.rows.len() && (multiplier != 0.0 || self.rows[i].outer.width() < 1e-6) {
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
        for _ in 0..14 {
            if self.solve(x, *damping) {
                let trial = std::mem::take(&mut self.trial);
                let gain = merit - self.merit(&trial);
                let predicted: f64 = (0..x.len()).map(|j| self.gradient[j] * (x[j] - trial[j])).sum();
                self.trial = trial;
                let is_negligible = predicted.abs() <= 1e-14 * merit.abs() + 1e-25;
                if gain > 0.0 {
                    x.copy_from_slice(&self.trial);
                    *damping *= 0.05;
                }
                if gain > 0.0 || is_negligible {
                    return !is_negligible;
                }
            }
            *damping = (*damping * 12.0).max(1e-12 * merit.abs() + 1e-20);
        }
        false
    }

    /// Sets the trial point. A variable that would cross its bound is held there, and the rest solved again.
    fn solve(&mut self, x: &[f64], damping: f64) -> bool {
        let n = x.len();
        self.trial.clear();
        for (j, side) in self.sides.iter().enumerate() {
            let is_held =
                side.is_integer || clamp(x[j] - self.gradient[j].signum() * self.scales[j], side) == x[j];
            self.trial.push(if is_held { x[j] } else { f64::NAN });
        }
        for round in 0..3 {
            self.matrix.reset(n, n);
            sides::reset(&mut self.step, n, 0.0);
            for i in 0..n {
                if !self.trial[i].is_nan() {
                    self.matrix[(i, i)] = 1.0;
                    continue;
                }
                self.step[i] = -self.gradient[i];
                for (j, held) in self.trial.iter().enumerate() {
                    let entry = self.curvature[(i, j)];
                    if held.is_nan() {
                        self.matrix[(i, j)] = entry
                    } else {
                        self.step[i] -= entry * (held - x[j])
                    }
                }
                self.matrix[(i, i)] += damping / (self.scales[i] * self.scales[i]);
            }
            if !self.matrix.solve_definite(&mut self.step) {
                return false;
            }
            let target = |j: usize| (x[j] + self.step[j], clamp(x[j] + self.step[j], &self.sides[j]));
            let is_last = round == 2 || (0..n).all(|j| target(j).0 == target(j).1);
            for j in 0..n {
                let (wanted, allowed) = target(j);
                if self.trial[j].is_nan() && (is_last || wanted != allowed) {
                    self.trial[j] = allowed;
                }
            }
            if is_last {
                break;
            }
        }
        true
    }
}
