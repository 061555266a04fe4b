//! Upper bounds: moves a proposed point onto the feasible set, and proves that it is there.

use ia_core::{Interval, Regularity};

use crate::narrowing::contractor::Newton;
use crate::numbers::linear::dense::Dense;
use crate::numbers::linear::sweep::Image;
use crate::numbers::sides;
use crate::problems::system::{Evaluator, Jacobian, Judge, Side, System};

/// The point of the domain nearest `x`, if the domain holds a double.
pub(super) fn clamp(x: f64, side: &Side) -> f64 {
    let range = if side.inner.is_empty() { side.outer } else { side.inner };
    (if side.is_integer { x.round() } else { x }).max(range.inf()).min(range.sup())
}

pub(super) fn as_box(to: &mut Vec<Interval>, point: &[f64]) {
    to.clear();
    to.extend(point.iter().map(|&x| Interval::from(x)));
}

/// The size of a change in a variable that matters, for heuristics.
pub(super) fn scale(x: f64, side: &Side) -> f64 {
    let width = sides::extent(side.inner);
    if side.is_integer { 0.0 } else { (x.abs() + 1e-2 * width.min(1.0)).min(width) }
}

#[derive(Clone, Debug)]
pub(super) struct Prover {
    objective: Evaluator,
    judge: Judge,
    jacobian: Jacobian,
    /// Present if some equation must hold exactly.
    newton: Option<Newton>,
    /// After a proof, the box that holds a feasible point.
    pub proved: Vec<Interval>,
    /// Each constraint's place among those being restored.
    places: Vec<Option<usize>>,
    misses: Vec<f64>,
    scales: Vec<f64>,
    gradients: Dense,
    normal: Dense,
}

impl Prover {
    pub fn new(system: &mut System) -> Self {
        let objective = system.objective.as_slice();
        Self {
            objective: system.evaluator(objective, objective),
            judge: Judge::new(system),
            jacobian: system.jacobian_if_small(&system.expressions(), &[]),
            newton: system.rows.iter().any(|row| row.is_equation()).then(|| Newton::of_equations(system)),
            proved: Vec::new(),
            places: Vec::new(),
            misses: Vec::new(),
            scales: Vec::new(),
            gradients: Dense::default(),
            normal: Dense::default(),
        }
    }

    /// Moves `x` to a feasible point nearby. Returns an upper bound on the objective there if it is proved
    /// feasible and lower than `best`.
    pub fn improve(&mut self, x: &mut [f64], best: f64) -> Option<f64> {
        x.iter_mut().zip(&self.judge.sides).for_each(|(x, side)| *x = clamp(*x, side));
        // A larger margin inside each inequality survives more rounding, and costs more in the objective.
        for margin in [1e-14, 1e-11, 1e-8] {
            if !self.judge.rows.is_empty() && !self.restore(x, margin) {
                return None;
            }
            as_box(&mut self.proved, x);
            self.objective.run(&self.proved);
            if self.objective.value(0).sup() >= best {
                return None;
            }
            if self.prove(x) {
                let is_defined = self.objective.run(&self.proved) >= Regularity::Defined;
                return Some(self.objective.value(0).sup()).filter(|&upper| is_defined && upper < best);
            }
        }
        None
    }

    /// Gauss-Newton steps of least norm on the equations and the violated inequalities.
    fn restore(&mut self, x: &mut [f64], margin: f64) -> bool {
        let Judge { values, rows, sides: domain } = &mut self.judge;
        sides::reset(&mut self.places, rows.len(), None);
        self.scales.clear();
        self.scales.extend(x.iter().zip(&*domain).map(|(&x, side)| scale(x, side)));
        let (mut count, mut last_error) = (0, f64::INFINITY);
        for iteration in 0..16 {
            as_box(&mut self.proved, x);
            values.run(&self.proved);
            let mut is_feasible = true;
            sides::reset(&mut self.misses, rows.len(), 0.0);
            for ((row, value), place) in rows.iter().zip(values.values()).zip(&mut self.places) {
                if !value.is_common() || row.inner.is_empty() {
                    return false;
                }
                let room = (4.0 * value.width() + margin * value.mag().max(1.0)).min(0.5 * row.inner.width());
                let miss = value.mid().max(row.inner.inf() + room).min(row.inner.sup() - room) - value.mid();
                let holds = if row.is_equation() {
                    miss.abs() <= 8.0 * value.width() + 1e-13
                } else {
                    value.is_subset(row.inner)
                };
                let is_marginal = margin > 1e-14 && iteration == 0 && miss != 0.0;
                is_feasible &= holds && !is_marginal;
                if place.is_none() && (!holds || is_marginal || row.inner.width() < 1e-6) {
                    *place = Some(count);
                    count += 1;
                }
                if let Some(place) = *place {
                    self.misses[place] = miss;
                }
            }
            if is_feasible || count * x.len() > 1 << 22 {
                return is_feasible;
            }
            self.jacobian.run(&self.proved);
            self.gradients.reset(x.len(), count);
            for (i, j, partial) in self.jacobian.entries() {
                if let Some(place) = self.places[i] {
                    self.gradients[(j, place)] = partial.mid();
                }
            }
            self.normal.reset(count, count);
            for (j, scale) in self.scales.iter().enumerate() {
                for place in (0..count).filter(|&place| self.gradients[(j, place)] != 0.0) {
                    let factor = self.gradients[(j, place)] * scale * scale;
                    crate::numbers::linear::dense::add_scaled(
                        self.normal.row_mut(place),
                        factor,
                        self.gradients.row(j),
                    );
                }
            }
            let mut error = 0.0;
            for place in 0..count {
                // Damping lets dependent constraints through.
                self.normal[(place, place)] = self.normal[(place, place)] * (1.0 + 1e-12) + 1e-100;
                error += self.misses[place].powi(2) / self.normal[(place, place)];
            }
            if error < 1e-28 && self.newton.is_some() {
                return true;
            }
            if (iteration > 4 && error > 0.7 * last_error)
                || !self.normal.solve_definite(&mut self.misses[..count])
            {
                return false;
            }
            last_error = error;
            for (j, (x, scale)) in x.iter_mut().zip(&mut self.scales).enumerate() {
                let pull: f64 =
                    self.gradients.row(j).iter().zip(&self.misses[..count]).map(|(g, y)| g * y).sum();
                let wanted = *x + pull * *scale * *scale;
                *x = clamp(wanted, &domain[j]);
                // A variable that meets its bound stays there, unless nothing else can move.
                *scale *= if *x == wanted { 1.0 } else { 1e-7 };
            }
        }
        false
    }

    /// Proves that `x` is feasible, or that a tiny box around it holds a feasible point: interval Newton on
    /// as many variables as there are equations, with the others fixed (Hansen, 1992).
    fn prove(&mut self, x: &[f64]) -> bool {
        // A variable fixed at a decimal has a domain that holds no double.
        let is_pinned = |side: &Side| side.inner.is_empty() && side.is_point;
        for (own, side) in self.proved.iter_mut().zip(&self.judge.sides).filter(|(_, side)| is_pinned(side)) {
            *own = side.outer;
        }
        let is_in_domain = |judge: &Judge, x: &[Interval]| {
            judge.sides.iter().zip(x).all(|(side, x)| x.is_subset(side.inner) || is_pinned(side))
        };
        if is_in_domain(&self.judge, &self.proved) && self.judge.holds(&self.proved, |_| false) {
            return true;
        }
        let Some(newton) = &mut self.newton else { return false };
        for (j, side) in self.judge.sides.iter().enumerate() {
            let room = (x[j] - side.inner.inf()).min(side.inner.sup() - x[j]).min(scale(x[j], side));
            newton.equations.is_unknown[j] = room > 1e-13 * x[j].abs();
            if newton.equations.is_unknown[j] {
                self.proved[j] += ia_core::interval::between(-1e-3, 1e-3) * room;
            }
        }
        if !newton.choose_unknowns(&self.proved) {
            return false;
        }
        for (j, side) in self.proved.iter_mut().enumerate().filter(|&(j, _)| !is_pinned(&self.judge.sides[j]))
        {
            *side = x[j].into();
        }
        if newton.prove(&mut self.proved) != Image::Inside {
            return false;
        }
        sides::reset(&mut self.places, self.judge.rows.len(), None);
        newton.pivots().for_each(|(row, _)| self.places[row] = Some(row));
        is_in_domain(&self.judge, &self.proved)
            && self.judge.holds(&self.proved, |row| self.places[row].is_some())
    }
}
