//! A lower bound from convexity.
//!
//! **Theorem** (weak duality, and the gradient inequality). Let `L = f + Σ λ (c - b)`, and suppose that
//!
//! 1. each `b` is its constraint's upper bound where `λ > 0`, and its lower bound where `λ < 0`;
//! 2. all functions are smooth on the box `X`;
//! 3. the Hessian of `L` is positive semidefinite on `X`;
//! 4. `a` lies in `X`.
//!
//! Then `f(x) ≥ L(x) ≥ L(a) + ∇L(a)·(x - a)` at each feasible `x` in `X`. The plane at a local minimiser is
//! level: one box then settles a convex problem.

use ia_core::budget;
use ia_core::graph::NodeId;
use ia_core::{Interval, Regularity};

use super::first_order::FirstOrder;
use crate::numbers::sides;
use crate::problems::system::{Evaluator, Jacobian, Row, System};

/// A constraint's `λ` and `b`.
struct Pressure {
    multiplier: f64,
    bound: f64,
}

/// Provides condition 1 for each row. A multiplier that presses against no bound is dropped.
fn pressures(multipliers: &[f64], rows: &[Row]) -> impl Iterator<Item = Pressure> {
    debug_assert_eq!(multipliers.len(), rows.len());
    multipliers.iter().zip(rows).map(|(&multiplier, row)| {
        let bound = if multiplier > 0.0 { row.outer.sup() } else { row.outer.inf() };
        if bound.is_finite() && multiplier.is_finite() {
            Pressure { multiplier, bound }
        } else {
            Pressure { multiplier: 0.0, bound: 0.0 }
        }
    })
}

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
    /// `None` unless the theorem's conditions are proved.
    pub fn lower_bound(&mut self, x: &[Interval], first: &FirstOrder) -> Option<f64> {
        let is_smooth = first.regularity == Regularity::Smooth;
        if !is_smooth || self.anchor.is_empty() || !sides::is_bounded(x) {
            return None;
        }
        self.load(x, &first.rows);
        if !self.is_convex(x.len()) {
            return None;
        }
        self.move_to_anchor(x);
        let plane = self.tangent_plane(x, &first.rows);
        (!plane.is_empty()).then(|| plane.inf())
    }

    /// Makes the box and the multipliers the inputs.
    fn load(&mut self, x: &[Interval], rows: &[Row]) {
        sides::copy(&mut self.inputs, x);
        let pressures = pressures(&self.anchor[x.len()..], rows);
        self.inputs.extend(pressures.map(|pressure| Interval::from(pressure.multiplier)));
    }

    /// Tests condition 3: the Hessian is definite in the nonlinear ones of the `n` variables, and zero elsewhere.
    fn is_convex(&mut self, n: usize) -> bool {
        self.hessian.run(&self.inputs);
        let size = self.places.iter().flatten().count();
        sides::reset(&mut self.matrix, size * size, Interval::ZERO);
        for (i, j, entry) in self.hessian.entries().filter(|&(i, j, _)| j <= i && i < n) {
            let (Some(row), Some(column)) = (self.places[i], self.places[j]) else { return false };
            self.matrix[row * size + column] = entry;
        }
        is_definite(&mut self.matrix, size)
    }

    /// Provides condition 4: the inputs become the point of `x` nearest the anchor.
    fn move_to_anchor(&mut self, x: &[Interval]) {
        for (input, (side, &at)) in self.inputs.iter_mut().zip(x.iter().zip(&self.anchor)) {
            *input = at.max(side.inf()).min(side.sup()).into();
        }
    }

    /// Encloses `L(a) + ∇L(a)·(x - a)`, where `a` is among the inputs.
    fn tangent_plane(&mut self, x: &[Interval], rows: &[Row]) -> Interval {
        let n = x.len();
        self.values.run(&self.inputs);
        self.gradients.run(&self.inputs);
        let slacks = pressures(&self.anchor[n..], rows)
            .zip(self.values.values())
            .map(|(Pressure { multiplier, bound }, value)| multiplier * (value - bound));
        let level = slacks.fold(self.values.value(rows.len()), |sum, term| sum + term);
        let gradient = &mut self.matrix;
        sides::reset(gradient, n, Interval::ZERO);
        for (i, j, partial) in self.gradients.entries() {
            gradient[j] += self.inputs.get(n + i).map_or(partial, |multiplier| multiplier * partial);
        }
        (0..n).fold(level, |sum, j| sum + gradient[j] * (x[j] - self.inputs[j]))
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
