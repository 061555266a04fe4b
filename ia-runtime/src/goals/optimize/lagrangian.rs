//! What second derivatives tell: concavity, and Newton's method on the first-order conditions.
//!
//! Call a real variable *free* if its side lies strictly inside its domain.
//!
//! **Theorem** (Karush, Kuhn and Tucker). Suppose that
//!
//! 1. all functions are smooth on the box;
//! 2. the gradients of the possibly active constraints, in the free variables, are independent on all of it.
//!
//! Then each minimiser in the box has multipliers `λ` such that
//!
//! - `L = f + Σ λ c` is stationary in the free variables;
//! - a multiplier is positive only at its constraint's upper bound, and negative only at its lower.
//!
//! [`Lagrangian::narrow`] tests 1, and [`Lagrangian::solve_for_multipliers`] tests 2. Where that fails, as at a
//! cusp, nothing is concluded from the theorem.

use ia_core::graph::NodeId;
use ia_core::interval::between;
use ia_core::{Interval, Regularity};

use super::first_order::{Faces, FirstOrder};
use crate::narrowing::contractor::Newton;
use crate::numbers::linear::preconditioned::{Entry, Preconditioned};
use crate::numbers::linear::sweep::{Image, Operator};
use crate::numbers::sides;
use crate::problems::system::{Row, System};
use crate::search::cell::Split;

/// Gauss-Seidel sweeps that carry each multiplier's sign to the others. Few, as Newton's method follows.
const SWEEPS: usize = 3;

/// The place of a variable that is not free, or of a constraint that is not active.
const NOWHERE: usize = usize::MAX;

/// What is proved of the multipliers of a minimiser in the box.
enum Multipliers {
    /// No constraint is active, so all are zero.
    Zero,
    /// They are in [`Lagrangian::point`].
    Enclosed,
    /// None fit, so there is no minimiser.
    Impossible,
    /// Condition 2 is not proved, so there may be a minimiser without any.
    Unknown,
}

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
            Multipliers::Impossible => return false,
            Multipliers::Unknown => return self.concavity_alone(x, first),
            Multipliers::Zero => {}
            Multipliers::Enclosed => {
                if !self.push_to_bounds(first) {
                    return false;
                }
            }
        }
        let image = self.newton.step(&mut self.point);
        if image.is_none() {
            self.newton.equations.jacobian.run(&self.point);
        }
        x.copy_from_slice(&self.point[..n]);
        image != Some(Image::Empty) && self.concavity(x, first)
    }

    /// Encloses the multipliers, and states the theorem's conclusion as equations for Newton's method.
    fn enclose_multipliers(&mut self, first: &FirstOrder) -> Multipliers {
        sides::reset(&mut self.places, first.sides.len() + first.rows.len(), NOWHERE);
        self.newton.equations.targets.fill(Interval::ENTIRE);
        self.newton.equations.is_unknown.fill(false);
        self.pose_stationarity(first);
        self.list_active_constraints(first);
        if self.active.is_empty() {
            return Multipliers::Zero;
        }
        if !self.solve_for_multipliers(first) {
            return Multipliers::Unknown;
        }
        if self.impose_signs(first) && self.pose_complementarity(first) {
            Multipliers::Enclosed
        } else {
            Multipliers::Impossible
        }
    }

    /// Each free variable is an unknown, with the equation `∂L = 0`.
    fn pose_stationarity(&mut self, first: &FirstOrder) {
        self.right.clear();
        for (j, side) in first.sides.iter().enumerate() {
            let faces = first.faces(j, self.point[j]);
            let is_free = !side.is_integer && faces.lower.is_empty() && faces.upper.is_empty();
            if is_free {
                self.newton.equations.targets[j] = Interval::ZERO;
                self.newton.equations.is_unknown[j] = true;
                self.places[j] = self.right.len();
                self.right.push(-first.gradient[j]);
            }
        }
    }

    fn list_active_constraints(&mut self, first: &FirstOrder) {
        self.active.clear();
        for i in (0..first.rows.len()).filter(|&i| first.is_active[i]) {
            self.places[first.sides.len() + i] = self.active.len();
            self.active.push(i);
        }
    }

    /// Encloses the solutions of `Σ λ ∇c = -∇f` in the free variables. That succeeds only if each matrix of
    /// gradients has full rank, which is condition 2.
    fn solve_for_multipliers(&mut self, first: &FirstOrder) -> bool {
        let (n, m) = (first.sides.len(), first.rows.len());
        if self.active.len() > self.right.len() {
            return false;
        }
        self.entries.clear();
        let entries = first.jacobian.entries().filter(|&(i, ..)| i < m);
        let entries = entries.map(|(i, j, partial)| (self.places[j], self.places[n + i], partial));
        self.entries.extend(entries.filter(|&(row, column, _)| row != NOWHERE && column != NOWHERE));
        sides::reset(&mut self.weights, self.active.len(), 1.0);
        sides::reset(&mut self.multipliers, self.active.len(), Interval::ZERO);
        self.linear.prepare(self.right.len(), &self.entries, &self.weights)
            && self.linear.set_right(&self.right)
            && self.linear.enclose(&mut self.multipliers)
    }

    /// Narrows the multipliers to their possible signs, and tells whether they can still solve their system.
    fn impose_signs(&mut self, first: &FirstOrder) -> bool {
        for (multiplier, &i) in self.multipliers.iter_mut().zip(&self.active) {
            *multiplier = multiplier.intersection(possible_signs(&first.rows[i], first.constraint_value(i)));
        }
        (0..SWEEPS).all(|_| self.linear.sweep(&mut self.multipliers, Operator::GaussSeidel) != Image::Empty)
    }

    /// Each active constraint's multiplier is an unknown. One of a known sign holds its constraint at that bound.
    /// Tells whether each constraint has a value left.
    fn pose_complementarity(&mut self, first: &FirstOrder) -> bool {
        let n = first.sides.len();
        for (&multiplier, &i) in self.multipliers.iter().zip(&self.active) {
            let Row { outer, inner, .. } = first.rows[i];
            self.point[n + i] = multiplier;
            self.newton.equations.is_unknown[n + i] = true;
            self.newton.equations.targets[n + i] = if inner.is_empty() {
                outer
            } else if multiplier.inf() > 0.0 {
                between(inner.sup(), outer.sup())
            } else if multiplier.sup() < 0.0 {
                between(outer.inf(), inner.inf())
            } else {
                outer.intersection(first.constraint_value(i))
            };
        }
        !sides::is_empty(&self.newton.equations.targets)
    }

    /// The theorem again, with the domain's bounds as constraints, which keep condition 2: a real variable in
    /// which the Lagrangian is strictly monotonic must be at the bound that it falls toward.
    fn push_to_bounds(&mut self, first: &FirstOrder) -> bool {
        let (n, m) = (first.sides.len(), first.rows.len());
        sides::copy(&mut self.right, &first.gradient);
        for (i, j, partial) in first.jacobian.entries().filter(|&(i, ..)| i < m && first.is_active[i]) {
            self.right[j] += self.point[n + i] * partial;
        }
        for (j, slope) in self.right.iter().enumerate() {
            if !first.sides[j].is_integer && !slope.contains(0.0) {
                let faces = first.faces(j, self.point[j]);
                self.point[j] = if slope.sup() < 0.0 { faces.upper } else { faces.lower };
            }
        }
        !sides::is_empty(&self.point)
    }

    /// The concavity test needs no multipliers: they add nothing to the curvature in an unhindered variable.
    fn concavity_alone(&mut self, x: &mut [Interval], first: &FirstOrder) -> bool {
        if !first.is_hindered.contains(&false) {
            return true;
        }
        self.newton.equations.jacobian.run(&self.point);
        self.concavity(x, first)
    }

    /// The concavity test (Hansen, 1980), under condition 1.
    ///
    /// Along a real, unhindered variable in which the objective is strictly concave, a minimiser can only be at
    /// an end of the domain. Reads the Hessian's last run.
    fn concavity(&mut self, x: &mut [Interval], first: &FirstOrder) -> bool {
        let hessian = self.newton.equations.jacobian.entries();
        for (j, _, curvature) in hessian.filter(|&(i, j, _)| i == j && j < first.sides.len()) {
            let is_concave = !curvature.is_empty() && curvature.sup() < 0.0;
            if is_concave && !first.is_hindered[j] && !first.sides[j].is_integer {
                let Faces { lower, upper } = first.faces(j, x[j]);
                x[j] = lower.hull(upper);
                if lower.is_disjoint(upper) && !lower.is_empty() && !upper.is_empty() {
                    self.ends = Some(Split { variable: j, parts: [lower, upper] });
                }
            }
        }
        !sides::is_empty(x)
    }
}

/// A multiplier is not negative if the constraint's `value` is clear of its lower bound, and not positive if it
/// is clear of its upper.
fn possible_signs(Row { inner, .. }: &Row, value: Interval) -> Interval {
    if inner.is_empty() {
        return Interval::ENTIRE;
    }
    let is_clear_below = value.inf() > inner.inf() || inner.inf() == f64::NEG_INFINITY;
    let is_clear_above = value.sup() < inner.sup() || inner.sup() == f64::INFINITY;
    let reach = |is_clear: bool| if is_clear { 0.0 } else { f64::INFINITY };
    between(-reach(is_clear_below), reach(is_clear_above))
}
