//! Floating-point points in the domain, for the heuristics that move them.

use ia_core::Interval;

use crate::numbers::sides;
use crate::problems::system::Side;

/// The scale of a variable at zero, so that it can move at all. It shrinks with a domain narrower than one.
const SCALE_AT_ZERO: f64 = 1e-2;

/// A constraint with a narrower range is treated as an equation: almost any step would violate it.
pub(super) const THIN_RANGE: f64 = 1e-6;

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
    if side.is_integer { 0.0 } else { (x.abs() + SCALE_AT_ZERO * width.min(1.0)).min(width) }
}
