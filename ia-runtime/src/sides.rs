//! Small helpers on boxes as slices of intervals.

use ia_core::Interval;
use ia_core::interval::{between, bounds};

pub(crate) fn is_empty(x: &[Interval]) -> bool {
    x.iter().any(|side| side.is_empty())
}

pub(crate) fn is_bounded(x: &[Interval]) -> bool {
    x.iter().all(|side| side.is_common())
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

/// A finite stand-in for the width, for heuristics. It is 0 for the empty interval.
#[inline(always)]
pub(crate) fn extent(side: Interval) -> f64 {
    const FAR: f64 = 1e150;
    let (inf, sup) = bounds(side);
    let extent = (if sup > FAR { FAR } else { sup }) - (if inf < -FAR { -FAR } else { inf });
    if extent > 0.0 { extent } else { 0.0 }
}

/// How many halvings of the volume lie between two nested boxes, counting at most 3 a side.
pub(crate) fn halvings(before: &[Interval], after: &[Interval]) -> f64 {
    let (mut total, mut product) = (0.0, 1.0_f64);
    for (&old, &new) in before.iter().zip(after) {
        let (old, new, noise) = (extent(old), extent(new), 1e-14 * old.mag() + 1e-30);
        if new < old && (old > noise || noise.is_infinite()) {
            product *= (old / new).min(8.0);
            if product > 1e200 {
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
