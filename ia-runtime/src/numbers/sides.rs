//! Small helpers on boxes as slices of intervals.

use ia_core::Interval;
use ia_core::interval::between;
pub(crate) use ia_core::op::extent;

/// Stands for a width of zero in a heuristic's quotient, which then stays finite.
pub(crate) const LEAST_DIVISOR: f64 = 1e-300;

pub(crate) fn is_empty(x: &[Interval]) -> bool {
    x.iter().any(|side| side.is_empty())
}

pub(crate) fn is_bounded(x: &[Interval]) -> bool {
    x.iter().all(|side| side.is_common())
}

/// Whether two boxes share a point.
pub(crate) fn overlap(x: &[Interval], other: &[Interval]) -> bool {
    x.iter().zip(other).all(|(side, other)| !side.is_disjoint(*other))
}

/// Intersects `x` with `other`, and tells whether anything is left.
pub(crate) fn meet(x: &mut [Interval], other: &[Interval]) -> bool {
    x.iter_mut().zip(other).for_each(|(side, other)| *side = side.intersection(*other));
    !is_empty(x)
}

pub(crate) fn join(x: &mut [Interval], other: &[Interval]) {
    x.iter_mut().zip(other).for_each(|(side, other)| *side = side.hull(*other));
}

/// Copies into a buffer that keeps its allocation.
pub(crate) fn copy<T: Copy>(to: &mut Vec<T>, from: &[T]) {
    to.clear();
    to.extend_from_slice(from);
}

/// Refills a buffer that keeps its allocation.
pub(crate) fn reset<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) {
    buffer.clear();
    buffer.resize(len, value);
}

/// One side counts as at most three halvings, so that a side that collapses does not outweigh all others.
const MOST_SHRINKING: f64 = 8.0;

/// Narrowing a side of a few dozen doubles, or of next to nothing around zero, is no gain.
const NOISE: f64 = 1e-14;
const NOISE_AT_ZERO: f64 = 1e-30;

/// A product of ratios is taken to its logarithm before it can overflow.
const LARGEST_PRODUCT: f64 = 1e200;

/// How many halvings of the volume lie between two nested boxes, counting at most 3 a side.
pub(crate) fn halvings(before: &[Interval], after: &[Interval]) -> f64 {
    let (mut total, mut product) = (0.0, 1.0_f64);
    for (&old, &new) in before.iter().zip(after) {
        let (old, new, noise) = (extent(old), extent(new), NOISE * old.mag() + NOISE_AT_ZERO);
        if new < old && (old > noise || noise.is_infinite()) {
            product *= (old / new).min(MOST_SHRINKING);
            if product > LARGEST_PRODUCT {
                total += rough_log2(std::mem::replace(&mut product, 1.0));
            }
        }
    }
    total + rough_log2(product)
}

/// `log₂ x` within 0.09, and the same on every platform.
fn rough_log2(x: f64) -> f64 {
    x.to_bits() as f64 / (1_u64 << 52) as f64 - 1023.0
}

/// The whole numbers' hull.
pub(crate) fn whole(side: Interval) -> Interval {
    between(side.inf().ceil(), side.sup().floor())
}

/// The number in a non-empty `side` with the fewest significant bits: the likeliest exact root.
pub(crate) fn simplest(side: Interval) -> f64 {
    if side.contains(0.0) {
        return 0.0;
    }
    let (near, far) = (side.mig().to_bits(), side.mag().min(f64::MAX).to_bits());
    let differing = ((near - 1) ^ far).ilog2();
    f64::from_bits(far >> differing << differing).copysign(side.sup())
}

/// Below this, a whole number and the next are both doubles.
const EXACT_WHOLE_NUMBERS: f64 = (1_u64 << 52) as f64;

/// A half line from `a` is cut at `FIRST_CUT + CUT_GROWTH · |a|^1.5`: first among numbers of ordinary size, and
/// then further and further out, so that few cuts reach the largest double.
const FIRST_CUT: f64 = 10.0;
const CUT_GROWTH: f64 = 4.0;

/// Two smaller intervals that cover `side`, or its whole numbers; `None` if there are none.
pub(crate) fn cut(side: Interval, ratio: f64, is_integer: bool) -> Option<[Interval; 2]> {
    let side = if is_integer { whole(side) } else { side };
    let (inf, sup) = (side.inf(), side.sup());
    let at = cut_point(inf, sup, ratio);
    if is_integer && at.abs() < EXACT_WHOLE_NUMBERS && inf < sup {
        let below = at.floor().min(sup - 1.0).max(inf);
        return Some([between(inf, below), between(below + 1.0, sup)]);
    }
    let is_inside = |at: f64| inf < at && at < sup;
    let at = if is_inside(at) { at } else { side.mid() };
    if !is_inside(at) {
        return None;
    }
    let (lower, upper) = (between(inf, at), between(at, sup));
    // The bounded part of a half line comes first.
    Some(if inf.is_finite() { [lower, upper] } else { [upper, lower] })
}

/// Where to cut. Rounding may put it on an end.
fn cut_point(inf: f64, sup: f64, ratio: f64) -> f64 {
    match (inf.is_finite(), sup.is_finite()) {
        (true, true) => inf * (1.0 - ratio) + sup * ratio,
        (true, false) => beyond(inf),
        (false, true) => -beyond(-sup),
        (false, false) => ratio - 0.5,
    }
}

/// Where to cut the half line above `near`. One that starts well below zero is cut at zero.
fn beyond(near: f64) -> f64 {
    if near < -1.0 { 0.0 } else { (FIRST_CUT + CUT_GROWTH * near.abs() * near.abs().sqrt()).min(f64::MAX) }
}
