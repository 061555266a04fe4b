//! A lower bound from convexity.
//!
//! With multipliers of the right signs, the Lagrangian is at most the objective on the feasible set.
//! Where it is convex it lies above its tangent planes, and the plane at a local minimiser is level: one
//! box then settles a convex problem.

use ia_core::budget;
use ia_core::graph::NodeId;
use ia_core::{Interval, Regularity};

use super::first_order::FirstOrder;
use crate::numbers::sides;
use crate::problems::system::{Evaluator, Jacobian, System};

#[derive(Clone, Debug)]
pub(super) struct Convexity {
    /// The constraints and then the objective.
    values: Evaluator,
    gradients: Jacobian,
    /// Of the Lagrangian, whose multipliers follow the variables among its inputs.
    hessian: Jacobian,
    /// Each variable's place among those in which the Lagrangian is not linear.
    places: Vec<Option<usize>>,
    /// A local minimiser and its multipliers. Any values are sound.
    anchor: Vec<f64>,
    inputs: Vec<Interval>,
    matrix: Vec<Interval>,
}

impl Convexity {
    pub fn new(system: &System, functions: &[NodeId], gradients: Jacobian, hessian: Jacobian) -> Self {
        let n = system.sides.len();
        let mut places = vec![None; n];
        for &(i, j) in hessian.pattern.iter().filter(|&&(i, j)| (i.max(j) as usize) < n) {
            (places[i as usize], places[j as usize]) = (Some(0), Some(0));
        }
        places.iter_mut().flatten().enumerate().for_each(|(index, place)| *place = index);
        let (anchor, inputs, matrix) = Default::default();
        Self { values: system.evaluator(functions, &[]), gradients, hessian, places, anchor, inputs, matrix }
    }

    pub fn anchor_at(&mut self, point: &[f64], multipliers: &[f64]) {
        sides::copy(&mut self.anchor, point);
        self.anchor.extend(multipliers);
    }

    /// A lower bound on the objective over the feasible points of `x`, which `first` has examined.
    pub fn lower_bound(&mut self, x: &[Interval], first: &FirstOrder) -> Option<f64> {
        let n = x.len();
        (first.regularity == Regularity::Smooth && !self.anchor.is_empty() && sides::is_bounded(x))
            .then_some(())?;
        // The bound that each multiplier presses against. One that presses against none is dropped.
        let limit = |i: usize, multiplier: f64| {
            let limit = if multiplier > 0.0 { first.rows[i].outer.sup() } else { first.rows[i].outer.inf() };
            if limit.is_finite() && multiplier.is_finite() { (multiplier, limit) } else { (0.0, 0.0) }
        };
        let limits = || self.anchor[n..].iter().enumerate().map(|(i, &multiplier)| limit(i, multiplier));
        sides::copy(&mut self.inputs, x);
        self.inputs.extend(limits().map(|(multiplier, _)| Interval::from(multiplier)));
        self.hessian.run(&self.inputs);
        let size = self.places.iter().flatten().count();
        sides::reset(&mut self.matrix, size * size, Interval::ZERO);
        for (i, j, entry) in self.hessian.entries().filter(|&(i, j, _)| j <= i && i < n) {
            self.matrix[self.places[i]? * size + self.places[j]?] = entry;
        }
        is_definite(&mut self.matrix, size).then_some(())?;

        for (input, (side, &at)) in self.inputs.iter_mut().zip(x.iter().zip(&self.anchor)) {
            *input = at.max(side.inf()).min(side.sup()).into();
        }
        self.values.run(&self.inputs);
        self.gradients.run(&self.inputs);
        let slacks = limits()
            .zip(self.values.values())
            .map(|((multiplier, limit), value)| multiplier * (value - limit));
        let level = slacks.fold(self.values.value(first.rows.len()), |sum, term| sum + term);
        sides::reset(&mut self.matrix, n, Interval::ZERO);
        for (i, j, partial) in self.gradients.entries() {
            self.matrix[j] += self.inputs.get(n + i).map_or(partial, |multiplier| multiplier * partial);
        }
        let plane = (0..n).fold(level, |sum, j| sum + self.matrix[j] * (x[j] - self.inputs[j]));
        (!plane.is_empty()).then(|| plane.inf())
    }
}

/// Whether every symmetric matrix within this lower triangle is positive definite: it is if interval
/// elimination finds every pivot positive.
fn is_definite(matrix: &mut [Interval], size: usize) -> bool {
    for p in 0..size {
        let pivot = matrix[p * size + p];
        if pivot.is_empty() || (p..size).any(|i| matrix[i * size + i].inf() <= 0.0) {
            return false;
        }
        for i in p + 1..size {
            let factor = matrix[i * size + p] / pivot;
            for j in (p + 1..=i).filter(|_| factor != Interval::ZERO) {
                let product = factor * matrix[j * size + p];
                matrix[i * size + j] -= product;
                budget::spend(10);
            }
        }
    }
    true
}
