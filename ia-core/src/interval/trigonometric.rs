//! Trigonometric functions and their inverses.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

use super::elementary::{NON_NEGATIVE, UNIT, rising_within};
use super::point::{around, exactly, exactly_if, rising};
use super::{Interval, between, bounds};

const RIGHT_HALF_TURN: Interval = between(-FRAC_PI_2.next_up(), FRAC_PI_2.next_up());

/// Below this, the computed `x / (π/2)` errs by under 10⁻⁹.
const RATIO_IS_ACCURATE_BELOW: f64 = 1e6;
/// A ratio this far from every whole number is not carried across one by that error.
const RATIO_MARGIN: f64 = 1e-8;
/// A multiple of 4 that makes such a ratio positive.
const RATIO_OFFSET: f64 = 1_048_576.0;
/// More than 2π, by more than the rounding of a width.
const OVER_A_TURN: f64 = 6.3;

/// `⌊x / (π/2)⌋` modulo 4, exactly.
#[inline]
fn quadrant(x: f64) -> u32 {
    let ratio = x * FRAC_2_PI + RATIO_OFFSET;
    let whole = ratio as u32;
    let fraction = ratio - f64::from(whole);
    if x.abs() < RATIO_IS_ACCURATE_BELOW && (RATIO_MARGIN..1.0 - RATIO_MARGIN).contains(&fraction) {
        return whole % 4;
    }
    // No double but zero is a multiple of π/2, so the signs of an accurate sine and cosine decide.
    match (pxfm::f_sin(x) >= 0.0, pxfm::f_cos(x) >= 0.0) {
        (true, true) => 0,
        (true, false) => 1,
        (false, false) => 2,
        (false, true) => 3,
    }
}

/// The quadrant in which `x` starts, and how many quadrant borders it crosses: 4 for a full turn or more.
#[inline]
pub(super) fn quadrants(x: Interval) -> (u32, u32) {
    let (inf, sup) = bounds(x);
    let width = sup - inf;
    if width > OVER_A_TURN {
        return (0, 4);
    }
    let first = quadrant(inf);
    let crossed = quadrant(sup).wrapping_sub(first) % 4;
    // Crossing c borders takes a width within π/2 of c·π/2, which tells c from c + 4.
    (first, if width > (f64::from(crossed) + 2.0) * FRAC_PI_2 { 4 } else { crossed })
}

/// The range of a sine wave that peaks at the start of quadrant `peak`.
#[inline(always)]
fn wave(x: Interval, peak: u32, f: impl Fn(f64) -> f64) -> Interval {
    if x.is_empty() {
        return x;
    }
    let (inf, sup) = bounds(x);
    let at = |t: f64| exactly_if(t == 0.0, f(t));
    if inf == sup {
        return at(inf).interval().intersection(UNIT);
    }
    let (first, crossed) = quadrants(x);
    let reaches = |border: u32| (border + 3 - first) % 4 < crossed;
    let (low, high) = match (reaches(peak + 2), reaches(peak)) {
        (true, true) => return UNIT,
        (true, false) => (-1.0, at(inf).high.max(at(sup).high)),
        (false, true) => (at(inf).low.min(at(sup).low), 1.0),
        (false, false) => {
            let (left, right) = (at(inf), at(sup));
            (left.low.min(right.low), left.high.max(right.high))
        }
    };
    between(low, high).intersection(UNIT)
}

impl Interval {
    /// The sine.
    #[must_use]
    pub fn sin(self) -> Self {
        wave(self, 1, pxfm::f_sin)
    }

    /// The cosine.
    #[must_use]
    pub fn cos(self) -> Self {
        wave(self, 4, pxfm::f_cos)
    }

    /// The sine and the cosine.
    pub fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }

    /// The tangent, defined away from the odd multiples of π/2.
    #[must_use]
    pub fn tan(self) -> Self {
        if self.is_empty() {
            return self;
        }
        let (first, crossed) = quadrants(self);
        if crossed > first % 2 { Self::ENTIRE } else { rising_within(self, pxfm::f_tan, Self::ENTIRE) }
    }

    /// The cotangent, defined away from the multiples of π. `1 / tan x` is all reals around π/2.
    #[must_use]
    pub fn cot(self) -> Self {
        if self.is_empty() || self == Self::ZERO {
            return Self::EMPTY;
        }
        if self.sup == 0.0 {
            return -(-self).cot();
        }
        let (first, crossed) = quadrants(self);
        let at = |t: f64| if t == 0.0 { exactly(f64::NEG_INFINITY) } else { around(-pxfm::f_cot(t)) };
        if crossed > 1 - first % 2 { Self::ENTIRE } else { -rising(self, at) }
    }

    /// The inverse sine, defined for `|x| ≤ 1`.
    #[must_use]
    pub fn asin(self) -> Self {
        rising_within(self.intersection(UNIT), pxfm::f_asin, RIGHT_HALF_TURN)
    }

    /// The inverse cosine, defined for `|x| ≤ 1`.
    #[must_use]
    pub fn acos(self) -> Self {
        rising(-self.intersection(UNIT), |t| exactly_if(t == -1.0, pxfm::f_acos(-t)))
    }

    /// The inverse tangent.
    #[must_use]
    pub fn atan(self) -> Self {
        rising_within(self, pxfm::f_atan, RIGHT_HALF_TURN)
    }

    /// The angle of the point `(x, self)`, in `(-π, π]`. It is undefined at the origin.
    #[must_use]
    pub fn atan2(self, x: Self) -> Self {
        let upper = upper_angle(self.intersection(NON_NEGATIVE), x);
        if self.inf() < 0.0 { upper.hull(-upper_angle((-self).intersection(NON_NEGATIVE), x)) } else { upper }
    }
}

/// `atan2` in the closed upper half plane, where it is extreme at the corners of a box.
fn upper_angle(y: Interval, x: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    let ((left, right), (bottom, top)) = (bounds(x), bounds(y));
    let mut angle = Interval::EMPTY;
    for (x, y) in [(left, bottom), (left, top), (right, bottom), (right, top)] {
        // The origin has no angle, and the corners beside one at infinity bound its angles.
        if (x != 0.0 || y != 0.0) && (x.is_finite() || y.is_finite()) {
            let exact = x == f64::INFINITY || (y == 0.0 && x > 0.0);
            angle = angle.hull(exactly_if(exact, pxfm::f_atan2(y.abs(), x)).interval());
        } else if x.is_infinite() {
            angle = angle.hull(0.5 * Interval::PI);
        }
    }
    angle.intersection(between(0.0, PI.next_up()))
}
