//! Interval arithmetic, written once for every back end and lane count.
//!
//! A [`Pair`] holds `x = [a, b]` as the halves `(-a, b)`. Each is an upper bound, of `-x` or of `x`, so it rounds
//! up and is never `-∞`. Throughout, `y = [c, d]` is held as `(-c, d)`. The empty interval is NaN in both halves.
//!
//! | Expression | Holds |
//! |---|---|
//! | `x.swap()` | `(b, -a)`, which is `-x` |
//! | `x.lows()` | `(-a, -a)` |
//! | `x.highs()` | `(b, b)` |
//! | `x.below(zero())` | `(a > 0, b < 0)`: whether that bound is the one nearer to zero, and `x` is off zero |
//!
//! Lanes differ in their signs, so a sign case is a `select` and not a branch.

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

/// `x · y`: the hull of `a·y` and `b·y`.
///
/// | Product | Sign | Computed as | Holds |
/// |---|---|---|---|
/// | `a·y` | `a > 0` | `abs(a)·(-c, d)` | `(-ac, ad)` |
/// | | `a ≤ 0` | `abs(a)·(d, -c)` | `(-ad, ac)` |
/// | `b·y` | `b ≥ 0` | `abs(b)·(-c, d)` | `(-bc, bd)` |
/// | | `b < 0` | `abs(b)·(d, -c)` | `(-bd, bc)` |
///
/// The greater of the two in each half gives the usual nine cases:
///
/// | | `0 ≤ c` | `c < 0 < d` | `d ≤ 0` |
/// |---|---|---|---|
/// | `0 ≤ a` | `[ac, bd]` | `[bc, bd]` | `[bc, ad]` |
/// | `a < 0 < b` | `[ad, bd]` | `[min(ad, bc), max(ac, bd)]` | `[bc, ac]` |
/// | `b ≤ 0` | `[ad, bc]` | `[ad, ac]` | `[bd, ac]` |
#[inline(always)]
pub fn mul<P: Pair>(x: P, y: P) -> P {
    let (low, high) = (x.lows(), x.highs()); // (-a, -a) and (b, b)
    let by_low = low.magnitude().mul_up(P::select(low.below(zero()), y, y.swap())); // a·y
    let by_high = high.magnitude().mul_up(P::select(high.below(zero()), y.swap(), y)); // b·y
    let product = by_low.greater_or(by_high);
    if by_low.ordered(by_high).all() {
        return product;
    }
    // A NaN comes from an empty operand, or else from 0·∞.
    empty_unless(x.ordered(y), nan_to_zero(by_low).greater_or(nan_to_zero(by_high)))
}

/// `x · y`, for a bounded `y > 0`. Each half takes the factor that makes it greatest.
///
/// | Sign | Factors | Holds |
/// |---|---|---|
/// | `0 < a` | `(c, d)` | `(-ac, bd)` |
/// | `a ≤ 0 ≤ b` | `(d, d)` | `(-ad, bd)` |
/// | `b < 0` | `(d, c)` | `(-ad, bc)` |
#[inline(always)]
pub fn scale<P: Pair>(x: P, y: P) -> P {
    x.mul_up(P::select(x.below(zero()), y.lows().negated(), y.highs()))
}

/// `x / y`, for a bounded `y > 0`. Each half takes the divisor that makes it greatest.
///
/// | Sign | Divisors | Holds |
/// |---|---|---|
/// | `0 < a` | `(d, c)` | `(-a/d, b/c)` |
/// | `a ≤ 0 ≤ b` | `(c, c)` | `(-a/c, b/c)` |
/// | `b < 0` | `(c, d)` | `(-a/c, b/d)` |
#[inline(always)]
pub fn shrink<P: Pair>(x: P, y: P) -> P {
    x.div_up(P::select(x.below(zero()), y.highs(), y.lows().negated()))
}

/// `x / y`, over the part of `y` above zero: [`shrink`] with `max(c, +0)` for `c`. Each half `h` of `x` becomes:
///
/// | | `0 < c` | `c ≤ 0 < d` | `d ≤ 0` |
/// |---|---|---|---|
/// | `h < 0` | `h/d` | `h/d` | empty |
/// | `h = 0` | 0 | `0/0`, taken as 0 | empty |
/// | `h > 0` | `h/c` | `h/0 = ∞` | empty |
///
/// `∞/∞` cannot arise, since neither `c` nor a negative half is infinite.
#[inline(always)]
pub fn div_by_positive_part<P: Pair>(x: P, y: P) -> P {
    // `div_up` needs a divisor with a clear sign bit, which `magnitude` gives a zero too.
    let least = y.lows().less_or(zero()).magnitude(); // max(c, 0) in both halves
    let quotient = x.div_up(P::select(x.below(zero()), y.highs().magnitude(), least));
    let has_positive_part = zero::<P>().below(y.highs());
    empty_unless(has_positive_part.and(x.ordered(x)), nan_to_zero(quotient))
}

/// Whether `c < 0 < d`, in both halves.
#[inline(always)]
fn straddles_zero<P: Pair>(y: P) -> P::Mask {
    zero::<P>().below(lesser_half(y))
}

/// `x / y` over the positive part of `y`; or if `d ≤ 0`, `-x / -y` over that of `-y`.
#[inline(always)]
fn div_one_sided<P: Pair>(x: P, y: P) -> P {
    let negative = y.highs().at_most(zero());
    div_by_positive_part(P::select(negative, x.swap(), x), P::select(negative, y.swap(), y))
}

/// `x / y` if no `y` is empty or holds zero, which leaves no special case: [`shrink`] of `±x` by `|y|`.
#[inline(always)]
fn div_off_zero<P: Pair>(x: P, y: P) -> Option<P> {
    let (minus_mig, mag) = (lesser_half(y), greater_half(y));
    if !minus_mig.below(zero()).all() {
        return None;
    }
    let x = P::select(y.highs().below(zero()), x.swap(), x);
    Some(x.div_up(P::select(x.below(zero()), mag, minus_mig.negated())))
}

/// `x / y`: the hull of the quotients by the points of `y` other than zero.
///
/// | | `0 < c` | `0 = c < d` | `c < 0 < d` | `c < d = 0` | `d < 0` |
/// |---|---|---|---|---|---|
/// | `0 ≤ a`, `0 < b` | `[a/d, b/c]` | `[a/d, ∞]` | all | `[-∞, a/c]` | `[b/d, a/c]` |
/// | `a < 0 < b` | `[a/c, b/c]` | all | all | all | `[b/d, a/d]` |
/// | `a < 0`, `b ≤ 0` | `[a/c, b/d]` | `[-∞, b/d]` | all | `[b/c, ∞]` | `[b/c, a/d]` |
/// | `a = b = 0` | 0 | 0 | 0 | 0 | 0 |
///
/// It is empty if `c = d = 0`.
#[inline(always)]
pub fn div<P: Pair>(x: P, y: P) -> P {
    // In the middle column both signs occur, so `x` is replaced by `[-mag x, mag x]`. The positive part of `y`
    // then gives all numbers, or zero.
    let dividend = P::select(straddles_zero(y), greater_half(x), x);
    div_one_sided(dividend, y)
}

/// `|x|`, held as `(-mig x, mag x)`.
#[inline(always)]
pub fn abs<P: Pair>(x: P) -> P {
    zero::<P>().less_or(lesser_half(x)).join(greater_half(x))
}

/// `xⁿ`, for `n ≥ 1`, by repeated squaring of each signed bound.
///
/// | `n` | `base` | Result |
/// |---|---|---|
/// | odd | `(-a, b)` | `(-aⁿ, bⁿ)` |
/// | even | `(-mig x, mag x)` | `(-(mig x)ⁿ, (mag x)ⁿ)` |
///
/// With `m` the bits of `n` read so far, each half of `power` bounds `sign(h)·|h|ᵐ` from above, for that half `h`
/// of `base`. Both `p·|p|` and `p·|h|` rise with `p`, so each step keeps that.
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

/// `x ∩ [0, ∞]`, held as `(min(-a, 0), b)`.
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

/// Whether `a ≤ b`, in both halves.
#[inline(always)]
fn is_in_order<P: Pair>(x: P) -> P::Mask {
    let (one, other) = x.halves();
    other.negated().at_most(one)
}

/// `x ∩ y`.
#[inline(always)]
pub fn meet<P: Pair>(x: P, y: P) -> P {
    let common = x.less_or(y);
    // `less_or` passes on a NaN of `y`, but not one of `x`.
    let (of_x, _) = x.halves();
    empty_unless(is_in_order(common).and(of_x.ordered(of_x)), common)
}

/// `x ∩ y ∩ z`, with one test for emptiness.
#[inline(always)]
pub fn meet_three<P: Pair>(x: P, y: P, z: P) -> P {
    let common = x.less_or(y).less_or(z);
    let (of_x, _) = x.halves();
    let (of_y, _) = y.halves();
    empty_unless(is_in_order(common).and(of_x.ordered(of_y)), common)
}

/// The hull of `x ∪ y`.
#[inline(always)]
pub fn hull<P: Pair>(x: P, y: P) -> P {
    P::select(y.ordered(y), x.greater_or(y), x)
}

/// The hull of the points of `x` whose product with a point of `y` lies in `z`.
///
/// | Zero in `y` | Zero in `z` | Result |
/// |---|---|---|
/// | no | either | `x ∩ z/y` |
/// | yes | yes | `x`, since any point times zero lies in `z` |
/// | yes | no | the hull of `x ∩ z/y⁺` and `x ∩ z/y⁻`, for the parts of `y` above and below zero |
///
/// The last formula also serves the lanes of the first kind in a mixed batch: one of their parts is empty.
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
    let by_positive = meet(x, div_by_positive_part(z, y));
    let by_negative = meet(x, div_by_positive_part(z.swap(), y.swap()));
    P::select(unconstrained, x, hull(by_positive, by_negative))
}

/// The hull of the points of `x` whose magnitude lies in `z`, which must not be negative.
///
/// With `z = [p, q]`, those lie in `[-q, -p]` or `[p, q]`. A bound lies on its own side of zero if `x` reaches `p`
/// there, and else across:
///
/// | `a ≤ -p` | `p ≤ b` | Halves | `x` is cut to |
/// |---|---|---|---|
/// | yes | yes | `(q, q)` | `[-q, q]` |
/// | no | yes | `(-p, q)` | `[p, q]` |
/// | yes | no | `(q, -p)` | `[-q, -p]` |
/// | no | no | `(-p, -p)` | `[p, -p]`, which is empty |
#[inline(always)]
pub fn either_sign<P: Pair>(z: P, x: P) -> P {
    let reaches = z.lows().negated().at_most(x); // (p ≤ -a, p ≤ b)
    meet(x, P::select(reaches, z.highs(), z.lows()))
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
