//! The operations of the expression graph. Each one's range, reverse, regularity and derivative stand
//! together, in one entry of the table in [`Unary`] or [`Binary`].

mod binary;
mod rule;
mod unary;

pub use binary::Binary;
pub use rule::Rule;
pub use unary::Unary;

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
fn first_of<const N: usize>(levels: [(bool, Regularity); N]) -> Regularity {
    levels.into_iter().find(|&(holds, _)| holds).map_or(Regularity::Unknown, |(_, level)| level)
}
