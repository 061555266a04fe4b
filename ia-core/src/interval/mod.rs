//! The interval type: a closed, connected set of real numbers with `f64` bounds.

mod arithmetic;
pub(crate) mod boxes;
mod convert;
mod elementary;
pub(crate) mod exact_sum;
mod integer;
mod point;
mod power;
pub mod rational;
mod relation;
mod reverse;
mod trigonometric;
pub(crate) mod wide;

use std::fmt;

pub(crate) use arithmetic::operator;
pub(crate) use convert::folds;
pub use power::root_quickly;
pub use relation::Overlap;

pub(crate) use crate::backend::bounds::{Interval, from_raw, raw};
pub use crate::backend::bounds::{between, bounds};

use crate::backend::{Stored, Vector};
use crate::step::pair;
use crate::{Error, ErrorKind, error};

/// By bisection, the last double from `sure` on, and short of `unsure`, at which `holds` was true.
pub(crate) fn last_where(sure: f64, unsure: f64, holds: impl Fn(f64) -> bool) -> f64 {
    // Maps the bits of a double to an integer in the same order, and back.
    let ordered = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let double = |key: i64| f64::from_bits(ordered(key) as u64);
    let (mut sure, mut unsure) = (ordered(sure.to_bits() as i64), ordered(unsure.to_bits() as i64));
    while sure.abs_diff(unsure) > 1 {
        let middle = sure.midpoint(unsure);
        *(if holds(double(middle)) { &mut sure } else { &mut unsure }) = middle;
    }
    double(sure)
}

impl Interval {
    /// The empty set.
    pub const EMPTY: Self = Self { neg_inf: f64::NAN, sup: f64::NAN };
    /// All real numbers.
    pub const ENTIRE: Self = between(f64::NEG_INFINITY, f64::INFINITY);
    /// `[0, 0]`.
    pub const ZERO: Self = between(0.0, 0.0);
    /// `[1, 1]`.
    pub const ONE: Self = between(1.0, 1.0);
    /// The tightest interval around π.
    pub const PI: Self = between(std::f64::consts::PI, std::f64::consts::PI.next_up());
    /// The tightest interval around e.
    pub const E: Self = between(std::f64::consts::E, std::f64::consts::E.next_up());

    /// The interval between two doubles. For decimal literals, which no double equals, use `interval!`.
    ///
    /// # Errors
    /// If a bound is NaN, if they are reversed, or if both are the same infinity.
    pub fn new(inf: f64, sup: f64) -> Result<Self, Error> {
        let interval = between(inf, sup);
        if !interval.is_empty() {
            return Ok(interval);
        }
        let fault = if inf.is_nan() {
            "the lower bound is NaN"
        } else if sup.is_nan() {
            "the upper bound is NaN"
        } else if inf > sup {
            "the bounds are reversed"
        } else {
            "it holds no real number"
        };
        Err(error(ErrorKind::InvalidInput, format!("[{inf:?}, {sup:?}] is not an interval: {fault}")))
    }

    /// The lower bound; `+∞` for the empty interval. Zero is `-0.0`, as IEEE 1788 asks.
    #[inline]
    pub const fn inf(self) -> f64 {
        if self.is_empty() { f64::INFINITY } else { -(self.neg_inf + 0.0) }
    }

    /// The upper bound; `-∞` for the empty interval. Zero is `+0.0`.
    #[inline]
    pub const fn sup(self) -> f64 {
        if self.is_empty() { f64::NEG_INFINITY } else { self.sup + 0.0 }
    }

    /// The width, rounded up. NaN for the empty interval.
    #[inline]
    pub fn width(self) -> f64 {
        self.sup.add_up(self.neg_inf) + 0.0
    }

    /// The double nearest the midpoint: 0 for all reals, `±f64::MAX` for a half line, NaN if empty.
    #[inline]
    pub fn mid(self) -> f64 {
        let mid = 0.5 * (self.sup - self.neg_inf);
        if mid.is_finite() {
            mid + 0.0
        } else if self.is_entire() {
            0.0
        } else {
            (0.5 * self.sup - 0.5 * self.neg_inf).clamp(f64::MIN, f64::MAX)
        }
    }

    /// The least radius around [`mid`](Self::mid) that covers the interval. NaN if it is empty.
    #[inline]
    pub fn rad(self) -> f64 {
        let mid = self.mid();
        self.sup.add_up(-mid).greater_or(self.neg_inf.add_up(mid)) + 0.0
    }

    /// The greatest magnitude. NaN for the empty interval.
    #[inline]
    pub fn mag(self) -> f64 {
        self.neg_inf.greater_or(self.sup) + 0.0
    }

    /// The least magnitude. NaN for the empty interval.
    #[inline]
    pub fn mig(self) -> f64 {
        self.abs().neg_inf.abs()
    }

    /// Whether it holds no number.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.sup.is_nan()
    }

    /// Whether it holds every real number.
    #[inline]
    pub fn is_entire(self) -> bool {
        self == Self::ENTIRE
    }

    /// Whether it holds exactly one number.
    #[inline]
    pub fn is_singleton(self) -> bool {
        -self.neg_inf == self.sup
    }

    /// Whether it is bounded and not empty.
    #[inline]
    #[doc(alias = "is_bounded")]
    pub fn is_common(self) -> bool {
        self.neg_inf < f64::INFINITY && self.sup < f64::INFINITY
    }

    /// Whether it holds `x`. No interval holds an infinity or NaN.
    #[inline]
    pub fn contains(self, x: f64) -> bool {
        -self.neg_inf <= x && x <= self.sup && x.is_finite()
    }

    /// Whether it lies within `other`.
    #[inline]
    pub fn is_subset(self, other: Self) -> bool {
        self.is_empty() || (self.neg_inf <= other.neg_inf && self.sup <= other.sup)
    }

    /// Whether it lies within the interior of `other`.
    #[inline]
    pub fn is_interior(self, other: Self) -> bool {
        let inside = |own: f64, limit: f64| own < limit || limit == f64::INFINITY;
        self.is_empty() || (inside(self.neg_inf, other.neg_inf) && inside(self.sup, other.sup))
    }

    /// Whether they share no number.
    #[inline]
    pub fn is_disjoint(self, other: Self) -> bool {
        !(-self.neg_inf <= other.sup && -other.neg_inf <= self.sup)
    }

    /// The numbers in both.
    #[inline]
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        pair::meet(raw(self), raw(other)).store()
    }

    /// The smallest interval that holds both.
    #[inline]
    #[must_use]
    pub fn hull(self, other: Self) -> Self {
        pair::hull(raw(self), raw(other)).store()
    }

    /// Its two halves, which share [`mid`](Self::mid). `None` if no double lies strictly inside it.
    pub fn bisect(self) -> Option<[Self; 2]> {
        let (inf, mid, sup) = (self.inf(), self.mid(), self.sup());
        (inf < mid && mid < sup).then(|| [between(inf, mid), between(mid, sup)])
    }
}

/// Equality of sets.
impl PartialEq for Interval {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.neg_inf == other.neg_inf && self.sup == other.sup) || (self.is_empty() && other.is_empty())
    }
}

impl Eq for Interval {}

impl std::hash::Hash for Interval {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.inf().to_bits(), self.sup().to_bits()).hash(state);
    }
}

/// The interval that holds this double alone.
///
/// An infinity or NaN is no real number but the trace of a failed computation. It becomes
/// [`Interval::ENTIRE`], which claims nothing; the empty set would "prove" anything.
impl From<f64> for Interval {
    #[inline]
    fn from(x: f64) -> Self {
        if x.is_finite() { Self { neg_inf: -x, sup: x } } else { Self::ENTIRE }
    }
}

/// Shows the bounds as the shortest decimals that read back to the same doubles.
impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("[empty]");
        }
        write!(f, "[{:?}, {:?}]", self.inf() + 0.0, self.sup())
    }
}
