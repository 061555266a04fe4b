//! Functions with whole values. All are tightest.

use super::Interval;
use super::point::{exactly, rising};

fn stepwise(x: Interval, f: impl Fn(f64) -> f64) -> Interval {
    rising(x, |t| exactly(f(t)))
}

impl Interval {
    /// -1, 0 or 1. Unlike `f64::signum`, it is 0 at zero.
    #[must_use]
    #[doc(alias = "signum")]
    pub fn sign(self) -> Self {
        stepwise(self, |t| if t == 0.0 { 0.0 } else { t.signum() })
    }

    /// Rounds down to an integer.
    #[must_use]
    pub fn floor(self) -> Self {
        stepwise(self, f64::floor)
    }

    /// Rounds up to an integer.
    #[must_use]
    pub fn ceil(self) -> Self {
        stepwise(self, f64::ceil)
    }

    /// Rounds toward zero to an integer.
    #[must_use]
    pub fn trunc(self) -> Self {
        stepwise(self, f64::trunc)
    }

    /// Rounds to the nearest integer, ties away from zero.
    #[must_use]
    pub fn round(self) -> Self {
        stepwise(self, f64::round)
    }

    /// Rounds to the nearest integer, ties to the even one.
    #[must_use]
    pub fn round_ties_even(self) -> Self {
        stepwise(self, f64::round_ties_even)
    }
}
