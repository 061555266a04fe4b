//! What second derivatives tell: concavity, and Newton's method on the first-order conditions.
//!
//! Call a variable *free* if its side lies strictly inside its domain. If the gradients of the possibly
//! active constraints, in the free variables, are proved independent on the whole box, then every
//! minimiser in it has multipliers that make the Lagrangian stationary in those variables. Where that
//! proof fails, as at a cusp, nothing is concluded.

use ia_core::graph::NodeId;
use ia_core::interval::between;
use ia_core::{Interval, Regularity};

use super::first_order::FirstOrder;
use crate::narrowing::contractor::Newton;
use crate::numbers::linear::preconditioned::{Entry, Preconditioned};
use crate::numbers::linear::sweep::{Image, Operator};
use crate::numbers::sides;
use crate::problems::system::System;
use crate::search::cell::Split;

#[derive(Clone, Debug)]
pub(super) struct Lagrangian {
    /// On `∇L` and then the constraints, in the variables and then the multipliers.
    pub newton: Newton,
    linear: Preconditioned,
    /// The variables and the multipliers.
    point: Vec<Interval>,
    /// Each free variable's and each active constraint's place in the multipliers' linear system.
    places: Vec<usize>,
    active: Vec<usize>,
    entries: Vec<Entry>,
    right: Vec<Interval>,
    multipliers: Vec<Interval>,
    weights: Vec<f64>,
    /// A variable that can only be at either end of its domain.
    pub ends: Option<Split>,
}

impl Lagrangian {
    pub fn new(system: &System, functions: &[NodeId]) -> Self {
        let (mut extended, n, m) = (system.clone(), system.sides.len(), system.rows.len());
        let mut sum = functions[m];
        for &constraint in &functions[..m] {
            let multiplier = extended.add_variable();
            let term = extended.graph.mul(multiplier, constraint);
            sum = extended.graph.add(sum, term);
        }
        let mut expressions = vec![extended.graph.integer(0); n];
        let gradient = extended.graph.jacobian(&[sum]).concat();
        gradient.into_iter().filter(|&(j, _)| j < n).for_each(|(j, partial)| expressions[j] = partial);
        expressions.extend(&functions[..m]);
        let (values, jacobian) =
            (extended.evaluator(&expressions, &[]), extended.jacobian(&expressions, &expressions));
        let newton = Newton::of(values, jacobian, vec![Interval::ZERO; n + m], vec![false; n + m]);
        let (linear, point, places, active, entries, right, multipliers, weights, ends) = Default::default();
        Self { newton, linear, point, places, active, entries, right, multipliers, weights, ends }
    }

    /// Narrows `x`, which `first` has examined. Tells whether a minimiser may be left.
    pub fn narrow(&mut self, x: &mut [Interval], first: &FirstOrder) -> bool {
        if first.regularity < Regularity::Smooth || !sides::is_bounded(x) {
            return true;
        }
        let n = x.len();
        sides::copy(&mut self.point, x);
        self.point.resize(n + first.rows.len(), Interval::ZERO);
        match self.enclose_multipliers(first) {
            Some(false) => return false,
            Some(true) if self.active.is_empty() || self.push_to_bounds(first) => {}
            Some(true) => return false,
            None if first.is_hindered.contains(&false) => {
                self.newton.equations.jacobian.run(&self.point);
                return self.concavity(x, first);
            }
            None => return true,
        }
        let image = self.newton.step(&mut self.point);
        if image.is_none() {
            self.newton.equations.jacobian.run(&self.point);
        }
        x.copy_from_slice(&self.point[..n]);
        image != Some(Image::Empty) && self.concavity(x, first)
    }

    /// Solves `∇f + Σ λ ∇c = 0` for the multipliers, and sets up Newton's method. `None` unless the
    /// gradients are proved independent; otherwise, whether any multipliers fit.
    fn enclose_multipliers(&mut self, first: &FirstOrder) -> Option<bool> {
        let (n, m) = (first.sides.len(), first.rows.len());
        sides::reset(&mut self.places, n + m, usize::MAX);
        self.newton.equations.targets.fill(Interval::ENTIRE);
        self.newton.equations.is_unknown.fill(false);
        self.right.clear();
        for j in 0..n {
            if !first.sides[j].is_integer && first.faces(j, self.point[j]).iter().all(|face| face.is_empty())
            {
                (self.newton.equations.targets[j], self.newton.equations.is_unknown[j]) =
                    (Interval::ZERO, true);
                self.places[j] = self.right.len();
                self.right.push(-first.gradient[j]);
            }
        }
        self.active.clear();
        for i in (0..m).filter(|&i| first.is_active[i]) {
            self.places[n + i] = self.active.len();
            self.active.push(i);
        }
        if self.active.is_empty() || self.active.len() > self.right.len() {
            return self.active.is_empty().then_some(true);
        }
        self.entries.clear();
        let entries = first.jacobian.entries().filter(|&(i, ..)| i < m);
        let entries = entries.map(|(i, j, partial)| (self.places[j], self.places[n + i], partial));
        self.entries.extend(entries.filter(|&(row, column, _)| row != usize::MAX && column != usize::MAX));
        sides::reset(&mut self.weights, self.active.len(), 1.0);
        sides::reset(&mut self.multipliers, self.active.len(), Interval::ZERO);
        let is_enclosed = self.linear.prepare(self.right.len(), &self.entries, &self.weights)
            && self.linear.set_right(&self.right)
            && self.linear.enclose(&mut self.multipliers);
        is_enclosed.then_some(())?;

        // A multiplier is positive only at the constraint's upper bound, and negative only at its lower.
        for (multiplier, &i) in self.multipliers.iter_mut().zip(&self.active) {
            let (value, inner) = (first.constraint_value(i), first.rows[i].inner);
            let reach = |is_clear: bool| if is_clear && !inner.is_empty() { 0.0 } else { f64::INFINITY };
            let is_clear = [
                value.inf() > inner.inf() || inner.inf() == f64::NEG_INFINITY,
                value.sup() < inner.sup() || inner.sup() == f64::INFINITY,
            ];
            *multiplier = multiplier.intersection(between(-reach(is_clear[0]), reach(is_clear[1])));
        }
        for _ in 0..3 {
            if self.linear.sweep(&mut self.multipliers, Operator::GaussSeidel) == Image::Empty {
                return Some(false);
            }
        }
        for (&multiplier, &i) in self.multipliers.iter().zip(&self.active) {
            let (outer, inner) = (first.rows[i].outer, first.rows[i].inner);
            self.point[n + i] = multiplier;
            self.newton.equations.is_unknown[n + i] = true;
            self.newton.equations.targets[n + i] = match multiplier {
                _ if inner.is_empty() => outer,
                sign if sign.inf() > 0.0 => between(inner.sup(), outer.sup()),
                sign if sign.sup() < 0.0 => between(outer.inf(), inner.inf()),
                _ => outer.intersection(first.constraint_value(i)),
            };
        }
        Some(!sides::is_empty(&self.newton.equations.targets))
    }

    /// A variable in which the Lagrangian is strictly monotonic must be at the bound that it falls toward.
    fn push_to_bounds(&mut self, first: &FirstOrder) -> bool {
        let (n, m) = (first.sides.len(), first.rows.len());
        sides::copy(&mut self.right, &first.gradient);
        for (i, j, partial) in first.jacobian.entries().filter(|&(i, ..)| i < m && first.is_active[i]) {
            self.right[j] += self.point[n + i] * partial;
        }
        for (j, slope) in self
            .right
            .iter()
            .enumerate()
            .filter(|&(j, slope)| !first.sides[j].is_integer && !slope.contains(0.0))
        {
            self.point[j] = first.faces(j, self.point[j])[usize::from(slope.sup() < 0.0)];
        }
        !sides::is_empty(&self.point)
    }

    /// Along an unhindered variable in which the objective is strictly concave, a minimiser can only be at
    /// an end of the domain. Reads the Hessian's last run.
    fn concavity(&mut self, x: &mut [Interval], first: &FirstOrder) -> bool {
        for (j, _, curvature) in
            self.newton.equations.jacobian.entries().filter(|&(i, j, _)| i == j && j < first.sides.len())
        {
            if !curvature.is_empty()
                && curvature.sup() < 0.0
                && !first.is_hindered[j]
                && !first.sides[j].is_integer
            {
                let parts = first.faces(j, x[j]);
                x[j] = parts[0].hull(parts[1]);
                if parts[0].is_disjoint(parts[1]) && !sides::is_empty(&parts) {
                    self.ends = Some(Split { variable: j, parts });
                }
            }
        }
        !sides::is_empty(x)
    }
}
