//! Sums and dot products with one rounding, in a fixed-point accumulator (Kulisch).

use std::fmt;

use super::between;
use super::wide::{Wide, decompose};
use crate::{Error, ErrorKind, Interval, error};

/// The weight of the lowest bit: that of a product of two subnormals.
const LEAST_EXPONENT: i64 = -2 * 1074;
/// Enough 64-bit places for any product, and one more for carries.
const PLACES: usize = 68;

/// A sum of doubles, or of their products, held exactly until it is read. The order of the terms does not
/// matter, and nothing overflows on the way. Infinite and NaN terms act as they do in `f64`.
///
/// ```
/// # use ia_core::ExactSum;
/// assert_eq!(ExactSum::of([1e100, 1.0, -1e100]).nearest(), 1.0);
/// let dot = ExactSum::dot(&[0.1, -1.0], &[10.0, 1.0])?;
/// assert_eq!(dot.nearest(), 2f64.powi(-54));
/// # Ok::<(), ia_core::Error>(())
/// ```
#[derive(Clone)]
pub struct ExactSum {
    /// Each place has 63 spare bits, so carries wait until the sum is read.
    places: [i128; PLACES],
    /// The sum of the terms that are not finite.
    non_finite: f64,
}

impl ExactSum {
    /// The sum of the terms.
    pub fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        Self::of_products(terms.into_iter().map(|x| (x, 1.0)))
    }

    /// The sum of their magnitudes.
    pub fn of_abs(terms: impl IntoIterator<Item = f64>) -> Self {
        Self::of(terms.into_iter().map(f64::abs))
    }

    /// The sum of their squares.
    pub fn of_squares(terms: impl IntoIterator<Item = f64>) -> Self {
        Self::of_products(terms.into_iter().map(|x| (x, x)))
    }

    /// The dot product.
    ///
    /// # Errors
    /// If the lengths differ.
    pub fn dot(a: &[f64], b: &[f64]) -> Result<Self, Error> {
        if a.len() != b.len() {
            let message = format!("a dot product needs equal lengths, not {} and {}", a.len(), b.len());
            return Err(error(ErrorKind::ShapeMismatch, message));
        }
        Ok(Self::of_products(a.iter().copied().zip(b.iter().copied())))
    }

    pub(crate) fn of_products(factors: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut sum = Self { places: [0; PLACES], non_finite: 0.0 };
        factors.into_iter().for_each(|(a, b)| sum.add_product(a, b));
        sum
    }

    #[inline]
    fn add_product(&mut self, a: f64, b: f64) {
        if !(a.is_finite() && b.is_finite()) {
            self.non_finite += a * b;
            return;
        }
        let ((left, left_exponent), (right, right_exponent)) = (decompose(a), decompose(b));
        let position = (left_exponent + right_exponent - LEAST_EXPONENT) as usize;
        let (low, high) = (u128::from(left) * u128::from(right)).carrying_mul(1 << (position % 64), 0);
        let is_negative = (a < 0.0) != (b < 0.0);
        for (place, part) in self.places[position / 64..].iter_mut().zip([low, low >> 64, high]) {
            let part = i128::from(part as u64);
            *place += if is_negative { -part } else { part };
        }
    }

    /// The digits of `sign` times the sum, unless that is negative.
    fn digits(&self, sign: i128) -> Option<[u64; PLACES]> {
        let mut carry = 0;
        let digits = self.places.map(|place| {
            let total = sign * place + carry;
            carry = total >> 64;
            total as u64
        });
        (carry == 0).then_some(digits)
    }

    /// Rounded down, to nearest and up.
    fn rounded(&self) -> [f64; 3] {
        if self.non_finite != 0.0 {
            return [self.non_finite; 3];
        }
        self.digits(1).map(round_digits).unwrap_or_else(|| {
            let [down, nearest, up] = self.digits(-1).map_or([0.0; 3], round_digits);
            [-up, -nearest, -down]
        })
    }

    /// The nearest double, ties to even.
    pub fn nearest(&self) -> f64 {
        self.rounded()[1]
    }

    /// The sum, rounded toward `-∞`.
    pub fn down(&self) -> f64 {
        self.rounded()[0]
    }

    /// The sum, rounded toward `+∞`.
    pub fn up(&self) -> f64 {
        self.rounded()[2]
    }

    /// The tightest interval around the sum; all reals if a term is not finite.
    pub fn enclosure(&self) -> Interval {
        let [down, _, up] = self.rounded();
        if self.non_finite == 0.0 { between(down, up) } else { Interval::ENTIRE }
    }
}

fn round_digits(digits: [u64; PLACES]) -> [f64; 3] {
    let Some(top) = digits.iter().rposition(|&digit| digit != 0) else { return [0.0; 3] };
    // Two places hold at least 65 bits, so the lowest is free to stand for all that lies below.
    let bottom = top.saturating_sub(1);
    let is_inexact = digits[..bottom].iter().any(|&digit| digit != 0);
    let leading = u128::from(digits[bottom + 1]) << 64 | u128::from(digits[bottom]) | u128::from(is_inexact);
    Wide::new(leading, LEAST_EXPONENT + 64 * bottom as i64).rounded()
}

impl fmt::Debug for ExactSum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExactSum").field("nearest", &self.nearest()).finish_non_exhaustive()
    }
}
