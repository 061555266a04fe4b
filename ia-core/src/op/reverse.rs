//! Parts of the reverse rules: each encloses the arguments at which a function has its value in `z`.

use crate::Interval;
use crate::interval::{between, last_where};

pub(super) fn non_negative(z: Interval) -> Interval {
    z.intersection(between(0.0, f64::INFINITY))
}

pub(super) fn whole(z: Interval) -> Interval {
    between(z.inf().ceil(), z.sup().floor())
}

pub(super) fn sign_rev(z: Interval) -> Interval {
    whole(z).intersection(between(-1.0, 1.0)) * between(0.0, f64::INFINITY)
}

pub(super) fn atan_rev(z: Interval) -> Interval {
    // The double nearest π/2 lies below it, so anything larger is out of reach.
    let bound = |t: f64, of: fn(Interval) -> f64| {
        if t.abs() <= std::f64::consts::FRAC_PI_2 {
            of(Interval::from(t).tan())
        } else {
            f64::INFINITY.copysign(t)
        }
    };
    between(bound(z.inf(), Interval::inf), bound(z.sup(), Interval::sup))
}

/// The reverse of a rising function with no inverse at hand, by bisection on the doubles.
pub(super) fn rising_rev(z: Interval, x: Interval, f: impl Fn(Interval) -> Interval) -> Interval {
    if f(x).is_disjoint(z) {
        return Interval::EMPTY;
    }
    let inf = last_where(x.inf(), x.sup(), |t| f(t.into()).sup() < z.inf());
    between(inf, last_where(x.sup(), x.inf(), |t| f(t.into()).inf() > z.sup()))
}

/// The reverse of any function, from its range alone: cuts off the longest ends of `x` on which that misses `z`.
pub(super) fn by_bisection(z: Interval, x: Interval, range: impl Fn(&Interval) -> Interval) -> Interval {
    let misses = |inf: f64, sup: f64| range(&between(inf, sup)).is_disjoint(z);
    let (inf, sup) = (x.inf(), x.sup());
    if misses(inf, sup) {
        return Interval::EMPTY;
    }
    let first = if misses(inf, inf) { last_where(inf, sup, |t| misses(inf, t)) } else { inf };
    let last = if misses(sup, sup) { last_where(sup, inf, |t| misses(t, sup)) } else { sup };
    between(first, last)
}

pub(super) fn pow_rev_base(z: Interval, x: Interval, y: Interval) -> Interval {
    let holds_whole_exponent = y.inf().ceil() <= y.sup();
    let positive = x.pow_rev_base(y, z);
    if x.inf() > 0.0 || !holds_whole_exponent {
        return positive;
    }
    let zero = if y.contains(0.0) && z.contains(1.0) { Interval::ZERO } else { Interval::EMPTY };
    positive.hull(-(-x).pow_rev_base(y, z.abs())).hull(x.intersection(zero))
}

pub(super) fn max_rev(z: Interval, other: Interval) -> Interval {
    if other.is_disjoint(z) { z } else { between(f64::NEG_INFINITY, z.sup()) }
}

pub(super) fn hypot_rev(z: Interval, x: Interval, other: Interval) -> Interval {
    x.sqr_rev(z.intersection(between(0.0, f64::INFINITY)).sqr() - other.sqr())
}

/// Where the left side of a comparison with `y` can lie, given its truth `z`.
pub(super) fn less_rev(z: Interval, y: Interval) -> Interval {
    let side = |truth: f64, part: Interval| if z.contains(truth) { part } else { Interval::EMPTY };
    side(1.0, between(f64::NEG_INFINITY, y.sup())).hull(side(0.0, between(y.inf(), f64::INFINITY)))
}
