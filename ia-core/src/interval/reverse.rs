//! Reverse operations: the part of an argument that can give a result.
//!
//! Each narrows `self`, the argument, and returns the hull of what is left. The reverse of a monotonic
//! function is an intersection with its inverse, and has no method of its own.

use std::f64::consts::FRAC_1_PI;

use super::elementary::NON_NEGATIVE;
use super::{Interval, between, bounds};
use crate::step::{kind, once};

/// Below this, `t / π` is computed with an error far less than the room that the two leads leave.
const TURNS_ARE_COUNTED_BELOW: f64 = 1e14;
/// The search upward starts this far below `x`, so that no piece before its first reaches `x`.
const LEAD_BELOW: f64 = 0.5;
/// The search downward starts as far above `x`, and π/2 further, since a piece may begin that much before `kπ`.
const LEAD_ABOVE: f64 = 2.1;

/// Narrows `x` to the pieces `kπ + offsets[k mod 2]`, with offsets in `[-π/2, π]` that keep them in order.
fn periodic(x: Interval, offsets: [Interval; 2]) -> Interval {
    if x.is_empty() || offsets[0].is_empty() {
        return Interval::EMPTY;
    }
    let piece = |k: i64| Interval::PI * k as f64 + offsets[(k & 1) as usize];
    let near = |t: f64| t.abs() < TURNS_ARE_COUNTED_BELOW;
    let turn = |t: f64| (t * FRAC_1_PI).floor() as i64;
    let (mut inf, mut sup) = bounds(x);
    if near(inf) {
        inf =
            (turn(inf - LEAD_BELOW)..).map(piece).find(|p| p.sup() >= inf).map_or(inf, |p| p.inf().max(inf));
    }
    if near(sup) {
        let downward = (i64::MIN..=turn(sup + LEAD_ABOVE)).rev();
        sup = downward.map(piece).find(|p| p.inf() <= sup).map_or(sup, |p| p.sup().min(sup));
    }
    between(inf, sup)
}

/// `x.mul_rev(factor, product)`, less a zero that is only the limit of its points.
#[inline]
fn factor_of(x: Interval, factor: Interval, product: Interval) -> Interval {
    if factor.is_common() || product.contains(0.0) {
        return x.mul_rev(factor, product);
    }
    let sides = |x: Interval| [x.intersection(-NON_NEGATIVE), x.intersection(NON_NEGATIVE)];
    let parts = sides(x).into_iter().flat_map(|x| sides(factor).map(|factor| x.mul_rev(factor, product)));
    parts.filter(|&part| part != Interval::ZERO).fold(Interval::EMPTY, Interval::hull)
}

/// A box in the plane.
struct Rectangle {
    y: Interval,
    x: Interval,
}

/// Narrows `(y, x)` to the points with the given angles. In each quadrant, `y · cos θ = x · sin θ`.
fn in_sector(y: Interval, x: Interval, angles: Interval) -> Rectangle {
    let mut narrowed = Rectangle { y: Interval::EMPTY, x: Interval::EMPTY };
    for (y_sign, x_sign) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
        let (height, side) =
            ((y * y_sign).intersection(NON_NEGATIVE), (x * x_sign).intersection(NON_NEGATIVE));
        let angle = height.atan2(side * x_sign).intersection(angles * y_sign);
        if !angle.is_empty() && (y_sign > 0.0 || height.sup > 0.0) {
            let (sin, cos) = (angle.sin().abs(), angle.cos().abs());
            narrowed.y = narrowed.y.hull(height.mul_rev(cos, side * sin) * y_sign);
            narrowed.x = narrowed.x.hull(side.mul_rev(sin, height * cos) * x_sign);
        }
    }
    narrowed
}

impl Interval {
    /// The part of `self` whose magnitude lies in `result`.
    #[must_use]
    pub fn abs_rev(self, result: Self) -> Self {
        once::<kind::AbsRev>(result, self, self, 0)
    }

    /// The part of `self` whose square lies in `result`.
    #[must_use]
    pub fn sqr_rev(self, result: Self) -> Self {
        once::<kind::SqrRev>(result, self, self, 0)
    }

    /// The part of `self` whose product with some point of `factor` lies in `result`.
    #[inline]
    #[must_use]
    pub fn mul_rev(self, factor: Self, result: Self) -> Self {
        once::<kind::MulRev>(result, factor, self, 0)
    }

    /// The part of `self` whose `n`-th power lies in `result`.
    #[must_use]
    #[doc(alias = "pown_rev")]
    pub fn powi_rev(self, n: i32, result: Self) -> Self {
        if n == 0 {
            return if result.contains(1.0) { self } else { Self::EMPTY };
        }
        let root = |part: Self| part.intersection(NON_NEGATIVE).rootn(n);
        let negative = -root(if n % 2 == 0 { result } else { -result });
        self.intersection(root(result)).hull(self.intersection(negative))
    }

    /// The part of `self` that gives `result` as the base of [`pow`](Self::pow).
    #[must_use]
    #[doc(alias = "pow_rev1")]
    pub fn pow_rev_base(self, exponent: Self, result: Self) -> Self {
        let zero = if result.contains(0.0) && exponent.sup() > 0.0 { Self::ZERO } else { Self::EMPTY };
        let positive = factor_of(self.log2(), exponent, result.log2()).exp2();
        self.intersection(positive).hull(self.intersection(zero))
    }

    /// The part of `self` that gives `result` as the exponent of [`pow`](Self::pow).
    #[must_use]
    #[doc(alias = "pow_rev2")]
    pub fn pow_rev_exponent(self, base: Self, result: Self) -> Self {
        let narrowed = factor_of(self, base.log2(), result.log2());
        let zero_base_fits = base.contains(0.0) && result.contains(0.0) && self.sup() > 0.0;
        if zero_base_fits { narrowed.hull(self.intersection(NON_NEGATIVE)) } else { narrowed }
    }

    /// The part of `self` whose sine lies in `result`.
    #[must_use]
    pub fn sin_rev(self, result: Self) -> Self {
        let angle = result.asin();
        periodic(self, [angle, -angle])
    }

    /// The part of `self` whose cosine lies in `result`.
    #[must_use]
    pub fn cos_rev(self, result: Self) -> Self {
        let angle = result.acos();
        // By symmetry, so that the pieces next to zero lose nothing to a subtraction from π.
        let right = |x: Self| periodic(x.intersection(NON_NEGATIVE), [angle, Self::PI - angle]);
        right(self).hull(-right(-self))
    }

    /// The part of `self` whose tangent lies in `result`.
    #[must_use]
    pub fn tan_rev(self, result: Self) -> Self {
        periodic(self, [result.atan(); 2])
    }

    /// The part of `self` that gives `result` as the ordinate of [`atan2`](Self::atan2).
    #[must_use]
    #[doc(alias = "atan2_rev1")]
    pub fn atan2_rev_y(self, x: Self, result: Self) -> Self {
        in_sector(self, x, result).y
    }

    /// The part of `self` that gives `result` as the abscissa of [`atan2`](Self::atan2).
    #[must_use]
    #[doc(alias = "atan2_rev2")]
    pub fn atan2_rev_x(self, y: Self, result: Self) -> Self {
        in_sector(y, self, result).x
    }

    /// The part of `self` whose hyperbolic cosine lies in `result`.
    #[must_use]
    pub fn cosh_rev(self, result: Self) -> Self {
        self.abs_rev(result.acosh())
    }
}
