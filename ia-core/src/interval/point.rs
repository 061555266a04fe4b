//! Bounds on a function's value at one point, and from those the range of a rising function.

use super::{Interval, between, bounds};

/// Bounds on a value or a limit. Unlike those of an [`Interval`], both may be the same infinity.
#[derive(Clone, Copy)]
pub(super) struct Bracket {
    pub low: f64,
    pub high: f64,
}

impl Bracket {
    #[inline(always)]
    pub fn interval(self) -> Interval {
        between(self.low, self.high)
    }
}

#[inline(always)]
pub(super) fn exactly(value: f64) -> Bracket {
    Bracket { low: value, high: value }
}

/// Bounds on a real number, from a double less than one step away.
#[inline(always)]
pub(super) fn around(value: f64) -> Bracket {
    Bracket { low: value.next_down(), high: value.next_up() }
}

/// As [`around`], unless the double is known to be the number itself.
#[inline(always)]
pub(super) fn exactly_if(is_exact: bool, value: f64) -> Bracket {
    if is_exact { exactly(value) } else { around(value) }
}

/// The range of a rising function over `x`, given bounds on its value at a point.
#[inline(always)]
pub(super) fn rising(x: Interval, at: impl Fn(f64) -> Bracket) -> Interval {
    let (inf, sup) = bounds(x);
    if x.is_empty() {
        return x;
    }
    let first = at(inf);
    between(first.low, if inf == sup { first.high } else { at(sup).high })
}
