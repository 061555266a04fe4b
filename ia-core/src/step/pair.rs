//! Interval arithmetic, written once for every back end and lane count.
//!
//! Each half of a [`Pair`] is an upper bound, of `-x` or of `x`, so it is never `-∞`.

use crate::backend::{Mask, Pair};

#[inline(always)]
fn zero<P: Pair>() -> P {
    P::splat(0.0)
}

#[inline(always)]
fn empty_unless<P: Pair>(keep: P::Mask, x: P) -> P {
    P::select(keep, x, P::splat(f64::NAN))
}

/// The lesser half in both: minus the least magnitude, or positive if zero is inside.
#[inline(always)]
fn lesser_half<P: Pair>(x: P) -> P {
    let (a, b) = x.halves();
    a.less_or(b)
}

/// The greatest magnitude, in both halves.
#[inline(always)]
fn greater_half<P: Pair>(x: P) -> P {
    let (a, b) = x.halves();
    a.greater_or(b)
}

/// Zero times an infinite bound stands for zero, as does a zero bound divided by a zero bound.
#[inline(always)]
fn nan_to_zero<P: Pair>(x: P) -> P {
    P::select(x.ordered(x), x, zero())
}

/// `x - y`.
#[inline(always)]
pub fn sub<P: Pair>(x: P, y: P) -> P {
    x.add_up(y.swap())
}

/// `x · y`: the hull of `y` times each bound of `x`.
#[inline(always)]
pub fn mul<P: Pair>(x: P, y: P) -> P {
    let (low, high) = (x.lows(), x.highs());
    let by_low = low.magnitude().mul_up(P::select(low.below(zero()), y, y.swap()));
    let by_high = high.magnitude().mul_up(P::select(high.below(zero()), y.swap(), y));
    let product = by_low.greater_or(by_high);
    if by_low.ordered(by_high).all() {
        return product;
    }
    empty_unless(x.ordered(y), nan_to_zero(by_low).greater_or(nan_to_zero(by_high)))
}

/// `x · c`, for a bounded `c > 0`.
#[inline(always)]
pub fn scale<P: Pair>(x: P, c: P) -> P {
    x.mul_up(P::select(x.below(zero()), c.lows().negated(), c.highs()))
}

/// `x / c`, for a bounded `c > 0`.
#[inline(always)]
pub fn shrink<P: Pair>(x: P, c: P) -> P {
    x.div_up(P::select(x.below(zero()), c.highs(), c.lows().negated()))
}

/// `x / y`, over the part of `y` above zero.
#[inline(always)]
pub fn div_by_positive_part<P: Pair>(x: P, y: P) -> P {
    let least = y.lows().less_or(zero()).magnitude();
    let quotient = x.div_up(P::select(x.below(zero()), y.highs().magnitude(), least));
    empty_unless(zero::<P>().below(y.highs()).and(x.ordered(x)), nan_to_zero(quotient))
}

#[inline(always)]
fn straddles_zero<P: Pair>(y: P) -> P::Mask {
    zero::<P>().below(lesser_half(y))
}

/// `x / y`, where zero is not in the interior of `y`.
#[inline(always)]
fn div_one_sided<P: Pair>(x: P, y: P) -> P {
    let negative = y.highs().at_most(zero());
    div_by_positive_part(P::select(negative, x.swap(), x), P::select(negative, y.swap(), y))
}

/// `x / y` if no `y` is empty or holds zero, which leaves no special case.
#[inline(always)]
fn div_off_zero<P: Pair>(x: P, y: P) -> Option<P> {
    let (minus_mig, mag) = (lesser_half(y), greater_half(y));
    if !minus_mig.below(zero()).all() {
        return None;
    }
    let x = P::select(y.highs().below(zero()), x.swap(), x);
    Some(x.div_up(P::select(x.below(zero()), mag, minus_mig.negated())))
}

/// `x / y`.
#[inline(always)]
pub fn div<P: Pair>(x: P, y: P) -> P {
    div_one_sided(P::select(straddles_zero(y), greater_half(x), x), y)
}

/// `|x|`.
#[inline(always)]
pub fn abs<P: Pair>(x: P) -> P {
    zero::<P>().less_or(lesser_half(x)).join(greater_half(x))
}

/// `xⁿ`, for `n ≥ 1`, by repeated squaring of each signed bound.
#[inline(always)]
pub fn powi<P: Pair>(x: P, n: u32) -> P {
    let base = if n.is_multiple_of(2) { abs(x) } else { x };
    let mut power = base;
    for bit in (0..n.ilog2()).rev() {
        power = power.mul_up(power.magnitude());
        if n >> bit & 1 == 1 {
            power = power.mul_up(base.magnitude());
        }
    }
    power
}

#[inline(always)]
fn non_negative_part<P: Pair>(x: P) -> P {
    empty_unless(zero::<P>().at_most(x.highs()), x.less_or(zero()).join(x))
}

/// `√x`.
#[inline(always)]
pub fn sqrt<P: Pair>(x: P) -> P {
    non_negative_part(x).signed_sqrt_up()
}

/// `max(x, y)`.
#[inline(always)]
pub fn max<P: Pair>(x: P, y: P) -> P {
    empty_unless(x.ordered(y), x.less_or(y).join(x.greater_or(y)))
}

/// `x ∩ y`.
#[inline(always)]
pub fn meet<P: Pair>(x: P, y: P) -> P {
    let common = x.less_or(y);
    let ((a, b), (either, _)) = (common.halves(), x.halves());
    empty_unless(b.negated().at_most(a).and(either.ordered(either)), common)
}

/// `x ∩ y ∩ z`, with one test for emptiness.
#[inline(always)]
pub fn meet_three<P: Pair>(x: P, y: P, z: P) -> P {
    let common = x.less_or(y).less_or(z);
    let ((a, b), (first, _), (second, _)) = (common.halves(), x.halves(), y.halves());
    empty_unless(b.negated().at_most(a).and(first.ordered(second)), common)
}

/// The hull of `x ∪ y`.
#[inline(always)]
pub fn hull<P: Pair>(x: P, y: P) -> P {
    P::select(y.ordered(y), x.greater_or(y), x)
}

/// The hull of the points of `x` whose product with a point of `y` lies in `z`.
#[inline(always)]
pub fn mul_rev<P: Pair>(z: P, y: P, x: P) -> P {
    if let Some(quotient) = div_off_zero(z, y) {
        return meet(x, quotient);
    }
    let z_holds_zero = zero::<P>().at_most(lesser_half(z));
    let unconstrained = z_holds_zero.and(zero::<P>().at_most(lesser_half(y)));
    if unconstrained.all() {
        return x;
    }
    let narrowed =
        hull(meet(x, div_by_positive_part(z, y)), meet(x, div_by_positive_part(z.swap(), y.swap())));
    P::select(unconstrained, x, narrowed)
}

/// The hull of the points of `x` whose magnitude lies in `z`, which must not be negative.
#[inline(always)]
pub fn either_sign<P: Pair>(z: P, x: P) -> P {
    // Each bound lies on its own side of zero if `x` reaches the least magnitude there, and else across.
    meet(x, P::select(z.lows().negated().at_most(x), z.highs(), z.lows()))
}

/// The hull of the points of `x` whose magnitude lies in `z`.
#[inline(always)]
pub fn abs_rev<P: Pair>(z: P, x: P) -> P {
    either_sign(non_negative_part(z), x)
}

/// The points of `x` whose square root lies in `z`.
#[inline(always)]
pub fn sqrt_rev<P: Pair>(z: P, x: P) -> P {
    let root = non_negative_part(z);
    meet(x, root.mul_up(root.magnitude()))
}
