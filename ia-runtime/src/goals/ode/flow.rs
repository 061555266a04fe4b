//! One step of the interval Taylor method.
//!
//! Let `yₖ(t, x)` be the Taylor coefficients of the solution through `x` at time `t`, and `P(x, s)` the sum of
//! `yₖ(t₀, x)·sᵏ` over `k < p`. The step starts from a set with centre `c`, and covers the times `T`, or `s` in `[0, h]`.
//!
//! **Theorem** (Corliss and Rihm, 1996; Lohner, 1987). Let the box `X` hold the set and `c`. Suppose that
//!
//! 1. `f` is smooth on `{t₀} × X`, or `p` is 1;
//! 2. `f` is smooth on `T × B` for a bounded box `B`, or continuous there if `p` is 1;
//! 3. `E = P(X, [0, h]) + [0, h]ᵖ·yₚ(T, B)` lies in the interior of `B`.
//!
//! Then for each `x` in the set and each `s` in `[0, h]`:
//!
//! - *A priori enclosure.* A solution from `x` exists all through the step, and every one stays in `E`. For up to
//!   the first time at which it left `B`, Taylor's formula would keep it in `E`.
//! - *Taylor remainder.* So at `s` it lies in `P(x, s) + sᵖ·yₚ(T, B)`, by Lagrange's form in each state.
//! - *Mean-value form.* By 1, `P(x, s)` lies in `P(c, s) + ∂P/∂x(X, s)·(x - c)`.
//!
//! [`Flow::expand`] tests 1. [`Flow::prove`] seeks `B`, and tests 2 and 3. [`Flow::map`] gives the last two
//! conclusions as one map. The choices of `h` and `B` bear only on success and width.

use ia_core::backend::{Batch, LANES, Slot};
use ia_core::graph::Definition;
use ia_core::interval::between;
use ia_core::{Interval, Regularity};

use super::equation::Equation;
use super::split::{Split, Splits};
use crate::numbers::doubleton::{Doubleton, MeanValue, Square};
use crate::numbers::rounding::plus_minus;
use crate::numbers::series::{horner, hull_of_lanes, piece};
use crate::output::Outcome;

/// Tries at the box `B`, each with room for the remainder found in the last.
const INFLATIONS: usize = 3;
/// `B` has room for this multiple of that remainder, which grows with `B`.
const REMAINDER_GROWTH: f64 = 2.0;
/// And for this share of its magnitude on both sides, since it may have had only one sign.
const REMAINDER_SPREAD: f64 = 1.0 / 8.0;
/// Condition 3 is strict, so `B` has a margin: this share of the polynomial's width,
const MARGIN_OF_WIDTH: f64 = 1e-6;
/// a few doubles for a side that is a point,
const MARGIN_OF_MAGNITUDE: f64 = 4.0 * f64::EPSILON;
/// and this for a side that is zero.
const LEAST_MARGIN: f64 = 1e-300;
/// The terms `y₀`, `y₁` and `y₂` make up most of a step. At the centre they are summed to more digits.
const LEADING_TERMS: usize = 3;
/// On a sine wave of frequency `ω`, `|y₁/y₂|` is typically `2/ω`. This makes that the time for one radian.
const TURNING_FACTOR: f64 = 0.5;

/// The variational series runs in groups of lanes. In column `1 + j`, counted through all groups, it
/// differentiates by initial value `j` on `X`. This column is left over, and starts from the centre instead.
const CENTRE_COLUMN: usize = 0;
/// A lane of the first group that starts from `X`.
const SET_LANE: usize = 1;

/// Which case of the theorem a step uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The full order, for a smooth equation.
    Taylor,
    /// Order 1, for one that is only continuous. The solution need not be unique.
    Euler,
}

/// The solutions of a differential equation, expanded around a set.
pub struct Flow {
    equation: Equation,
    order: usize,
    splits: Splits,
    parameters: Vec<Split>,
    /// The unit of `s`, a power of two with the sign of the direction.
    scale: f64,
    /// The values of [`Equation::leading`] at the centre.
    leading_terms: Vec<Split>,
    /// `yₖ(t₀, X)` for each moving state.
    on_set: Vec<Vec<Interval>>,
    /// For each group of lanes and each moving state: the centre's coefficients after the leading terms, and
    /// then all those of the derivative by each initial value.
    columns: Vec<Vec<Batch>>,
}

/// A step for which the theorem's conditions hold.
pub struct Proof {
    pub method: Method,
    /// `p`.
    pub order: usize,
    /// `h`.
    pub length: f64,
    /// `E`, which holds each state all through the step.
    pub enclosure: Vec<Interval>,
    /// `yₚ(T, B)`.
    pub remainder: Vec<Interval>,
    /// Times `θ·(1 - θ)·sᵖ`, with `p` at most 2, holds each moving state minus its chord over a length `s`.
    pub bend: Vec<Interval>,
}

impl Flow {
    pub fn new(definition: &Definition, parameters: &[Interval], order: usize) -> Self {
        debug_assert!(order >= LEADING_TERMS);
        let equation = Equation::new(definition, parameters, order);
        let groups = (1 + equation.size).div_ceil(LANES);
        Self {
            order,
            splits: Splits::default(),
            parameters: parameters.iter().map(|&value| value.into()).collect(),
            scale: 1.0,
            leading_terms: Vec::new(),
            on_set: vec![vec![Interval::ZERO; order]; equation.moving],
            columns: vec![vec![Batch::splat(Interval::ZERO); order]; groups * equation.moving],
            equation,
        }
    }

    /// How many states move. The rest are uncertain parameters.
    pub fn moving(&self) -> usize {
        self.equation.moving
    }

    /// The length from one time to a later one, in the unit of `s`.
    pub fn length(&self, from: f64, to: f64) -> Interval {
        (Interval::from(to) - from) / self.scale
    }

    /// Finds the coefficients of `P` at the centre and on `X`, and those of `∂P/∂x` on `X`.
    ///
    /// # Errors
    /// Unless condition 1 holds.
    pub fn expand(&mut self, time: f64, set: &Doubleton, scale: f64, method: Method) -> Result<(), Outcome> {
        let hull = set.hull();
        debug_assert_eq!(hull.len(), self.equation.size);
        self.scale = scale;
        let centre: Vec<Split> =
            [time.into()].into_iter().chain(set.centre().iter().map(|&x| x.into())).collect();
        self.leading_terms = self.equation.leading.run(&mut self.splits, &centre, &self.parameters);
        let mut is_smooth = true;
        for group in 0..self.columns.len() / self.moving() {
            let initial = initial_values(time, &hull, set.centre(), group);
            is_smooth &= self.equation.variational.run(&initial, scale) == Regularity::Smooth;
            self.keep_coefficients(group);
        }
        if is_smooth || method == Method::Euler { Ok(()) } else { Err(Outcome::Irregular) }
    }

    /// Copies what the variational series found for a group of lanes.
    fn keep_coefficients(&mut self, group: usize) {
        let Equation { variational, moving, size, .. } = &self.equation;
        for (i, column) in self.columns[group * moving..][..*moving].iter_mut().enumerate() {
            column.copy_from_slice(variational.variable(1 + size + i));
            if group == 0 {
                for (k, state) in variational.variable(1 + i).iter().enumerate() {
                    let at_centre =
                        if k < LEADING_TERMS { Interval::ZERO } else { state.lane(CENTRE_COLUMN) };
                    column[k].set_lane(CENTRE_COLUMN, at_centre);
                    self.on_set[i][k] = state.lane(SET_LANE);
                }
            }
        }
    }

    /// Seeks a box `B` that meets conditions 2 and 3, for a step over `times` that is `length` units long.
    /// [`Self::expand`] must have succeeded on this set, for this method.
    pub fn prove(
        &mut self,
        set: &Doubleton,
        times: Interval,
        length: f64,
        method: Method,
    ) -> Result<Proof, Outcome> {
        let (order, needed) = match method {
            Method::Taylor => (self.order, Regularity::Smooth),
            Method::Euler => (1, Regularity::Continuous),
        };
        let moving = self.moving();
        let steps = between(0.0, length);
        let polynomial = self.polynomial_over(steps, order);
        let weight = steps.powi(order as i32);
        // `T × B`, and `[0, h]ᵖ·yₚ(T, B)`.
        let mut trial: Vec<_> = [times].into_iter().chain(set.bounds().iter().copied()).collect();
        let mut reach = vec![Interval::ZERO; moving];
        for _ in 0..INFLATIONS {
            for i in 0..moving {
                trial[1 + i] = inflated(polynomial[i], reach[i]);
            }

            // Condition 2.
            if !trial.iter().all(|side| side.is_common()) {
                break;
            }
            if self.equation.plain.run(&trial, self.scale) < needed {
                return Err(Outcome::Irregular);
            }

            // Condition 3. The other states do not move, and so cannot leave.
            let remainder: Vec<_> = (0..moving).map(|i| self.equation.plain.variable(1 + i)[order]).collect();
            let mut enclosure = set.bounds().to_vec();
            for i in 0..moving {
                reach[i] = weight * remainder[i];
                enclosure[i] = polynomial[i] + reach[i];
            }
            let is_inside = |i: usize| enclosure[i].is_common() && enclosure[i].is_interior(trial[1 + i]);
            if (0..moving).all(is_inside) {
                return Ok(Proof { method, order, length, enclosure, remainder, bend: self.bend(method) });
            }
        }
        Err(Outcome::Diverged)
    }

    /// `P(X, steps)` for each moving state. Each lane takes a piece of `steps`, which narrows it.
    fn polynomial_over(&self, steps: Interval, order: usize) -> Vec<Interval> {
        let mut pieces = Batch::splat(Interval::ZERO);
        for lane in 0..LANES {
            pieces.set_lane(lane, piece(steps, lane, LANES));
        }
        let swept = |y: &Vec<Interval>| hull_of_lanes(&horner(order, |k| Batch::splat(y[k]), &pieces), 0);
        self.on_set.iter().map(swept).collect()
    }

    /// [`Proof::bend`], from the series just run on `T × B`.
    fn bend(&self, method: Method) -> Vec<Interval> {
        let of_state = |y: &[Interval]| match method {
            // The error of linear interpolation.
            Method::Taylor => -y[2],
            // The mean slope before a point, minus that after it.
            Method::Euler => plus_minus(y[1].width()),
        };
        (0..self.moving()).map(|i| of_state(self.equation.plain.variable(1 + i))).collect()
    }

    /// The map from the start of a proved step to a time within it: `P(c, s) + sᵖ·yₚ(T, B) + ∂P/∂x(X, s)·(x - c)`.
    pub fn map(&self, set: &Doubleton, proof: &Proof, start: f64, time: f64) -> MeanValue {
        let Equation { moving, size, .. } = self.equation;
        let s = self.length(start, time);
        debug_assert!(s.is_subset(between(0.0, proof.length)));
        let at = Batch::splat(s);
        let sums: Vec<_> =
            self.columns.iter().map(|column| horner(proof.order, |k| column[k], &at)).collect();
        let sum = |i: usize, column: usize| sums[column / LANES * moving + i].lane(column % LANES);

        let weight = s.powi(proof.order as i32);
        let elapsed = Split::from(time).minus(start.into());
        let mut origin = set.centre().to_vec();
        let mut shift = vec![Interval::ZERO; size];
        for i in 0..moving {
            shift[i] = weight * proof.remainder[i];
            // At order 1, `P(c, s)` is `c` itself.
            if proof.method == Method::Taylor {
                let leading = self.leading_sum(i, origin[i], elapsed);
                origin[i] = leading.head.into();
                shift[i] = leading.tail + shift[i] + sum(i, CENTRE_COLUMN);
            }
        }
        let slope = |i, j| if i < moving { sum(i, 1 + j) } else { f64::from(i == j).into() };
        MeanValue { origin, shift, slope: Square::from_fn(size, slope) }
    }

    /// The leading terms of `P(c, s)` for one state, after the time `elapsed`.
    fn leading_sum(&self, state: usize, centre: Interval, elapsed: Split) -> Split {
        let (velocities, half_accelerations) = self.leading_terms.split_at(self.moving());
        let mean_velocity = half_accelerations[state].times(elapsed).plus(velocities[state]);
        mean_velocity.times(elapsed).plus(centre.into())
    }

    /// Estimates the size of a state during a step, from the first terms of its series.
    pub fn magnitude(&self, state: usize, proof: &Proof) -> f64 {
        let terms = &self.on_set[state][..proof.order.min(LEADING_TERMS)];
        terms.iter().rev().fold(0.0, |sum, coefficient| sum * proof.length + coefficient.mag())
    }

    /// The length of time over which the solution turns by about a radian. On longer steps the terms of the series
    /// cancel, and their widths do not.
    pub fn turning_time(&self) -> f64 {
        let [y0, y1, y2] = [0, 1, 2].map(|k| self.on_set.iter().map(|y| y[k].mag()).fold(0.0, f64::max));
        let length = TURNING_FACTOR * (y1 / y2).max((y0 / y2).sqrt());
        if length > 0.0 { length * self.scale.abs() } else { f64::INFINITY }
    }
}

/// The variational series' start for a group of lanes: the time, the states, and a unit vector for each column.
fn initial_values(time: f64, hull: &[Interval], centre: &[Interval], group: usize) -> Vec<Batch> {
    let size = hull.len();
    let mut initial = vec![Batch::splat(Interval::ZERO); 1 + 2 * size];
    initial[0] = Batch::splat(time.into());
    for i in 0..size {
        initial[1 + i] = Batch::splat(hull[i]);
        if group == 0 {
            initial[1 + i].set_lane(CENTRE_COLUMN, centre[i]);
        }
        let column = 1 + i;
        if column / LANES == group {
            initial[1 + size + i].set_lane(column % LANES, Interval::ONE);
        }
    }
    initial
}

/// A guess at a side of `B`, from the polynomial's range and the remainder term of the last try.
fn inflated(range: Interval, reach: Interval) -> Interval {
    let margin = MARGIN_OF_WIDTH * range.width() + MARGIN_OF_MAGNITUDE * range.mag() + LEAST_MARGIN;
    range + REMAINDER_GROWTH * reach + plus_minus(margin + reach.mag() * REMAINDER_SPREAD)
}
