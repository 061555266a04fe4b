//! Moves a point onto the feasible set, by Gauss-Newton steps of least norm. It proves nothing.

use ia_core::Interval;

use super::point::{THIN_RANGE, as_box, clamp, scale};
use crate::numbers::linear::dense::{Dense, add_scaled};
use crate::numbers::sides;
use crate::problems::system::{Jacobian, Judge, Row, Side, System};

/// How far inside each inequality to aim, relative to its value, in the order tried. A larger margin survives
/// more rounding, and costs more in the objective.
pub(super) const MARGINS: [f64; 3] = [1e-14, 1e-11, 1e-8];

/// A value's width measures its rounding error. The aim is this many widths further inside an inequality.
const WIDTHS_OF_ROOM: f64 = 4.0;

/// An equation that misses by no more than this many widths, plus this noise, is left to the proof.
const WIDTHS_OF_MISS: f64 = 8.0;
const NOISE: f64 = 1e-13;

/// Near a regular solution the method converges quadratically, so more steps seldom help.
const MAX_STEPS: usize = 16;

/// After the first steps, one that keeps more than this share of the error is not converging.
const FREE_STEPS: usize = 4;
const STALLED: f64 = 0.7;

/// A squared, scaled distance from the constraints that is mere rounding.
const NEGLIGIBLE_ERROR: f64 = 1e-28;

/// Bounds the memory of the gradients, which are dense.
const MAX_ENTRIES: usize = 1 << 22;

/// Damping lets dependent constraints through, and those with no gradient.
const RELATIVE_DAMPING: f64 = 1e-12;
const ABSOLUTE_DAMPING: f64 = 1e-100;

/// Shrinks the scale of a variable that meets its bound: it stays there, unless nothing else can move.
const HELD_AT_BOUND: f64 = 1e-7;

enum Standing {
    Feasible,
    Infeasible,
    /// A constraint has no finite value here, or its range holds no double.
    Hopeless,
}

#[derive(Clone, Debug)]
pub(super) struct Restorer {
    jacobian: Jacobian,
    /// Whether some equation must hold exactly. Newton's method then finishes the job.
    has_equations: bool,
    point: Vec<Interval>,
    /// Each constraint's place among those being restored, and how many those are.
    places: Vec<Option<usize>>,
    count: usize,
    misses: Vec<f64>,
    scales: Vec<f64>,
    gradients: Dense,
    normal: Dense,
}

impl Restorer {
    pub fn new(system: &mut System) -> Self {
        Self {
            jacobian: system.jacobian_if_small(&system.expressions(), &[]),
            has_equations: system.rows.iter().any(Row::is_equation),
            point: Vec::new(),
            places: Vec::new(),
            count: 0,
            misses: Vec::new(),
            scales: Vec::new(),
            gradients: Dense::default(),
            normal: Dense::default(),
        }
    }

    /// Steps on the equations and the violated inequalities. Tells whether `x` is then worth a proof.
    pub fn restore(&mut self, judge: &mut Judge, x: &mut [f64], margin: f64) -> bool {
        sides::reset(&mut self.places, judge.rows.len(), None);
        self.count = 0;
        self.scales.clear();
        self.scales.extend(x.iter().zip(&judge.sides).map(|(&x, side)| scale(x, side)));
        let mut last_error = f64::INFINITY;
        for step in 0..MAX_STEPS {
            // A wider margin follows a failed proof, so the point must move even if it looks feasible.
            let must_move = margin > MARGINS[0] && step == 0;
            match self.measure_misses(judge, x, margin, must_move) {
                Standing::Feasible => return true,
                Standing::Hopeless => return false,
                Standing::Infeasible if self.count * x.len() > MAX_ENTRIES => return false,
                Standing::Infeasible => {}
            }
            self.form_normal_equations();
            let error = self.error();
            if error < NEGLIGIBLE_ERROR && self.has_equations {
                return true;
            }
            let has_stalled = step > FREE_STEPS && error > STALLED * last_error;
            if has_stalled || !self.normal.solve_definite(&mut self.misses[..self.count]) {
                return false;
            }
            last_error = error;
            self.advance(x, &judge.sides);
        }
        false
    }

    /// Adds the constraints that need it to those being restored, and finds by how much each of those misses.
    fn measure_misses(&mut self, judge: &mut Judge, x: &[f64], margin: f64, must_move: bool) -> Standing {
        as_box(&mut self.point, x);
        judge.values.run(&self.point);
        let mut standing = Standing::Feasible;
        sides::reset(&mut self.misses, judge.rows.len(), 0.0);
        for ((row, value), place) in judge.rows.iter().zip(judge.values.values()).zip(&mut self.places) {
            if !value.is_common() || row.inner.is_empty() {
                return Standing::Hopeless;
            }
            let miss = miss(row, value, margin);
            let holds = if row.is_equation() {
                miss.abs() <= WIDTHS_OF_MISS * value.width() + NOISE
            } else {
                value.is_subset(row.inner)
            };
            let needs_step = !holds || (must_move && miss != 0.0);
            if needs_step {
                standing = Standing::Infeasible;
            }
            if place.is_none() && (needs_step || row.inner.width() < THIN_RANGE) {
                *place = Some(self.count);
                self.count += 1;
            }
            if let Some(place) = *place {
                self.misses[place] = miss;
            }
        }
        standing
    }

    /// `J S² Jᵀ`, damped, for the Jacobian `J` of the constraints being restored and the scales `S`.
    fn form_normal_equations(&mut self) {
        let count = self.count;
        self.jacobian.run(&self.point);
        self.gradients.reset(self.point.len(), count);
        for (i, j, partial) in self.jacobian.entries() {
            if let Some(place) = self.places[i] {
                self.gradients[(j, place)] = partial.mid();
            }
        }
        self.normal.reset(count, count);
        for (j, scale) in self.scales.iter().enumerate() {
            for place in (0..count).filter(|&place| self.gradients[(j, place)] != 0.0) {
                let factor = self.gradients[(j, place)] * scale * scale;
                add_scaled(self.normal.row_mut(place), factor, self.gradients.row(j));
            }
        }
        for place in 0..count {
            let diagonal = &mut self.normal[(place, place)];
            *diagonal = *diagonal * (1.0 + RELATIVE_DAMPING) + ABSOLUTE_DAMPING;
        }
    }

    /// The sum of the squared, scaled distances to each linearised constraint.
    fn error(&self) -> f64 {
        (0..self.count).fold(0.0, |sum, place| sum + self.misses[place].powi(2) / self.normal[(place, place)])
    }

    /// Adds `S² Jᵀ y` to `x`, where the solution `y` of the normal equations has replaced the misses.
    fn advance(&mut self, x: &mut [f64], domain: &[Side]) {
        let solution = &self.misses[..self.count];
        for (j, (x, scale)) in x.iter_mut().zip(&mut self.scales).enumerate() {
            let pull: f64 = self.gradients.row(j).iter().zip(solution).map(|(g, y)| g * y).sum();
            let wanted = *x + pull * *scale * *scale;
            *x = clamp(wanted, &domain[j]);
            if *x != wanted {
                *scale *= HELD_AT_BOUND;
            }
        }
    }
}

/// The change that puts `value` inside the row's range, with room to spare.
fn miss(row: &Row, value: Interval, margin: f64) -> f64 {
    let room = (WIDTHS_OF_ROOM * value.width() + margin * value.mag().max(1.0)).min(0.5 * row.inner.width());
    value.mid().max(row.inner.inf() + room).min(row.inner.sup() - room) - value.mid()
}
