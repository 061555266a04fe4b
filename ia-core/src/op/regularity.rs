//! How well a function behaves on a box, and the domains that many operations share.

use Regularity::{Continuous, Defined, Smooth};

use super::number::IntervalNumber;
use crate::Interval;

/// How well a function is proved to behave on a whole box. Each level implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Regularity {
    /// It may be undefined somewhere in the box.
    Unknown,
    /// It is defined everywhere in the box.
    Defined,
    /// Its restriction to the box is continuous.
    Continuous,
    /// It is Lipschitz on a neighbourhood of the box. Its gradient enclosure holds every generalised
    /// gradient there, so mean-value forms and Newton's method apply.
    Lipschitz,
    /// It is infinitely differentiable on a neighbourhood of the box.
    Smooth,
}

/// A regularity as a value, so that programs can compute with it.
#[inline]
pub fn encode(level: Regularity) -> Interval {
    f64::from(level as u8).into()
}

/// The inverse of [`encode`].
#[inline]
pub fn decode(value: Interval) -> Regularity {
    use Regularity::*;
    [Unknown, Defined, Continuous, Lipschitz, Smooth][(crate::interval::bounds(value).0 as usize).min(4)]
}

/// The first level whose condition holds.
#[inline]
pub(super) fn first_of<const N: usize>(levels: [(bool, Regularity); N]) -> Regularity {
    levels.into_iter().find(|&(holds, _)| holds).map_or(Regularity::Unknown, |(_, level)| level)
}

/// For a function that is smooth above `edge`, and undefined from there down.
#[inline]
pub(super) fn open_from(x: &impl IntervalNumber, edge: f64) -> Regularity {
    first_of([(x.is_above(edge), Smooth)])
}

/// For a function that is smooth above `edge`, continuous down to it, and undefined below.
#[inline]
pub(super) fn closed_from(x: &impl IntervalNumber, edge: f64) -> Regularity {
    first_of([(x.is_above(edge), Smooth), (x.starts_at(edge), Continuous)])
}

/// For a step function with these values on a box. Where it is constant there, it can still jump at a bound.
pub(super) fn stepwise(range: &impl IntervalNumber, may_jump: bool) -> Regularity {
    first_of([(!range.is_singleton(), Defined), (may_jump, Continuous), (true, Smooth)])
}

pub(super) fn holds_whole_number(x: &impl IntervalNumber) -> bool {
    !x.floor().is_disjoint(&x.ceil())
}

/// Whether a bound is a whole number and a half.
pub(super) fn ends_at_half(x: &impl IntervalNumber) -> bool {
    x.ends().iter().any(|end| end.minus(&end.trunc()).abs().contains(0.5))
}
