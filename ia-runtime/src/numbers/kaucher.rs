//! Kaucher's extension of interval arithmetic to pairs of bounds in either order.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use ia_core::backend::Vector;
use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, error};

/// A Kaucher, or modal, interval `[a, b]`: proper if `a ≤ b`, and improper otherwise.
///
/// Inclusion is `[a, b] ⊆ [c, d]` when `c ≤ a` and `b ≤ d`. The operators round outward in that order, so their
/// result includes the exact one; the `inner_` methods round inward. On proper intervals the operators are those
/// of [`Interval`]. Unlike there, addition has an inverse: `x - x.dual()` is zero.
///
/// ```
/// use ia::Kaucher;
///
/// let (x, y) = (Kaucher::new(2.0, 3.0)?, Kaucher::new(-3.0, 5.0)?);
/// assert_eq!((x + y) - y.dual(), x);
/// assert_eq!((x + y) - y, Kaucher::new(-6.0, 11.0)?);
/// # Ok::<(), ia::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "modal")]
pub struct Kaucher {
    first: f64,
    second: f64,
}

/// A sum rounded up. Between opposite infinities, only `+∞` is safe.
fn sum_up(a: f64, b: f64) -> f64 {
    match a + b {
        sum if sum.is_nan() => f64::INFINITY,
        sum if a.is_infinite() || b.is_infinite() => sum,
        _ => a.add_up(b),
    }
}

fn product_up(a: f64, b: f64) -> f64 {
    match a * b {
        _ if a == 0.0 || b == 0.0 => 0.0,
        product if a.is_infinite() || b.is_infinite() => product,
        _ => a.mul_up(b),
    }
}

/// A quotient rounded up, for `b > 0`.
fn quotient_up(a: f64, b: f64) -> f64 {
    match a / b {
        quotient if quotient.is_nan() => a.max(0.0),
        quotient if a.is_infinite() || b.is_infinite() => quotient,
        _ => a.div_up(b),
    }
}

impl Kaucher {
    /// `[first, second]`, in either order.
    ///
    /// # Errors
    /// If a bound is NaN, or if both are the same infinity.
    pub fn new(first: f64, second: f64) -> Result<Self, Error> {
        if first.is_nan() || second.is_nan() || (first == second && first.is_infinite()) {
            let message =
                format!("[{first:?}, {second:?}] is not a Kaucher interval: no real number lies between");
            return Err(error(ErrorKind::InvalidInput, message));
        }
        Ok(Self { first, second })
    }

    /// The first bound and the second.
    pub fn bounds(self) -> [f64; 2] {
        [self.first + 0.0, self.second + 0.0]
    }

    /// Whether the first bound is at most the second.
    pub fn is_proper(self) -> bool {
        self.first <= self.second
    }

    /// The numbers between its bounds.
    #[doc(alias = "pro")]
    pub fn proper(self) -> Interval {
        between(self.first.min(self.second).min(f64::MAX), self.first.max(self.second).max(f64::MIN))
    }

    /// `[b, a]`.
    #[must_use]
    pub fn dual(self) -> Self {
        Self { first: self.second, second: self.first }
    }

    /// Whether `other` includes it.
    pub fn is_subset(self, other: Self) -> bool {
        other.first <= self.first && self.second <= other.second
    }

    /// The greatest interval that both include. It is improper if they are disjoint.
    #[must_use]
    pub fn meet(self, other: Self) -> Self {
        Self { first: self.first.max(other.first), second: self.second.min(other.second) }
    }

    /// The least interval that includes both.
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        self.dual().meet(other.dual()).dual()
    }

    /// The sum, rounded inward.
    #[must_use]
    pub fn inner_add(self, other: Self) -> Self {
        (self.dual() + other.dual()).dual()
    }

    /// The difference, rounded inward.
    #[must_use]
    pub fn inner_sub(self, other: Self) -> Self {
        self.inner_add(-other)
    }

    /// The product, rounded inward.
    #[must_use]
    pub fn inner_mul(self, other: Self) -> Self {
        (self.dual() * other.dual()).dual()
    }

    /// The quotient, rounded inward.
    ///
    /// # Errors
    /// If zero lies between the bounds of `other`.
    pub fn inner_div(self, other: Self) -> Result<Self, Error> {
        (self.dual() / other.dual()).map(Self::dual)
    }

    /// The second bound of a product, rounded up. It is Kaucher's table of sixteen cases, in the positive and
    /// negative parts of `[a, b]` and `[c, d]`: `max(b⁺d⁺, a⁻c⁻) - max(a⁺d⁻, b⁻c⁺)`. One of the two is always zero.
    fn product_bound(self, other: Self) -> f64 {
        let parts = |x: f64| (x.max(0.0), (-x).max(0.0));
        let [a, b, c, d] = [self.first, self.second, other.first, other.second].map(parts);
        let gain = product_up(b.0, d.0).max(product_up(a.1, c.1));
        sum_up(gain, product_up(-a.0, d.1).min(product_up(-b.1, c.0)))
    }
}

impl Neg for Kaucher {
    type Output = Self;
    fn neg(self) -> Self {
        Self { first: -self.second, second: -self.first }
    }
}

impl Add for Kaucher {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { first: -sum_up(-self.first, -other.first), second: sum_up(self.second, other.second) }
    }
}

impl Sub for Kaucher {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Kaucher {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { first: -(-self).product_bound(other), second: self.product_bound(other) }
    }
}

/// The quotient, or an error if zero lies between the divisor's bounds, where Kaucher arithmetic has none.
impl Div for Kaucher {
    type Output = Result<Self, Error>;
    fn div(self, other: Self) -> Self::Output {
        if other.proper().contains(0.0) {
            let message = "cannot divide by a Kaucher interval that has zero between its bounds";
            return Err(error(ErrorKind::InvalidInput, message));
        }
        let (x, y) = if other.first > 0.0 { (self, other) } else { (-self, -other) };
        let bound = |b: f64| quotient_up(b, if b >= 0.0 { y.first } else { y.second });
        Ok(Self { first: -bound(-x.first), second: bound(x.second) })
    }
}

/// The proper interval with these bounds. The empty set becomes `[+∞, -∞]`, which every interval includes.
impl From<Interval> for Kaucher {
    fn from(x: Interval) -> Self {
        Self { first: x.inf(), second: x.sup() }
    }
}

/// `[x, x]`. An infinity or NaN becomes `[-∞, +∞]`.
impl From<f64> for Kaucher {
    fn from(x: f64) -> Self {
        Interval::from(x).into()
    }
}

/// Prints the bounds as the shortest decimals that read back to the same doubles. Either direction of rounding
/// would be wrong for some use of a Kaucher interval.
impl fmt::Display for Kaucher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:?}", self.bounds()))
    }
}
