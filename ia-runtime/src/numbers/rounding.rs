//! Arithmetic on coefficients in round-to-nearest, with an account of every rounding error.

use ia_core::Interval;
use ia_core::backend::Vector;
use ia_core::interval::between;

/// Below this, the error of a product may itself be too small for a double.
const UNDERFLOW_RISK: f64 = 1e-290;

/// The exact sum minus the rounded one (Knuth). It is not finite after an overflow.
#[inline(always)]
pub fn sum_error(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let b_part = sum - a;
    (a - (sum - b_part)) + (b - b_part)
}

/// The exact product minus the rounded one, and how far off that may be through underflow.
#[inline(always)]
pub fn product_error(a: f64, b: f64) -> (f64, f64) {
    let product = a * b;
    let may_underflow = product.abs() < UNDERFLOW_RISK && a != 0.0 && b != 0.0;
    (a.mul_add(b, -product), if may_underflow { f64::MIN_POSITIVE } else { 0.0 })
}

/// The exact errors of some sums and products. Exact operations leave it at zero.
#[derive(Default)]
pub struct Errors {
    /// The sum of their magnitudes, rounded to nearest. NaN or infinite after an overflow.
    total: f64,
    count: u64,
}

impl Errors {
    #[inline(always)]
    pub fn note(&mut self, error: f64) {
        self.total += error.abs();
        self.count += 1;
    }

    #[inline(always)]
    pub fn sum(&mut self, a: f64, b: f64) -> f64 {
        self.note(sum_error(a, b));
        a + b
    }

    #[inline(always)]
    pub fn product(&mut self, a: f64, b: f64) -> f64 {
        let (error, doubt) = product_error(a, b);
        self.note(error);
        self.note(doubt);
        a * b
    }

    /// The midpoint of `x`, with its radius as the error.
    pub fn midpoint(&mut self, x: Interval) -> f64 {
        self.note(x.rad());
        x.mid()
    }

    /// Bounds the errors' total. Each addition to it lost a share of at most 2⁻⁵³, and none if it added zero.
    pub fn bound(&self) -> f64 {
        if self.total.is_finite() {
            self.total.mul_up(1.0 + self.count as f64 * f64::EPSILON)
        } else {
            f64::INFINITY
        }
    }
}

/// `[-radius, radius]`; everything, if the radius is NaN.
pub fn plus_minus(radius: f64) -> Interval {
    if radius.is_nan() { Interval::ENTIRE } else { between(-radius, radius) }
}

/// The sum of the magnitudes, rounded up.
#[inline(always)]
pub fn total_magnitude(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |total: f64, x| total.add_up(x.abs()))
}

/// The greatest power of two that is at most `|x|`, kept well inside the normal range. Scaling by it is exact.
pub fn power_of_two(x: f64) -> f64 {
    let x = if x.is_nan() { 1.0 } else { x };
    f64::from_bits(x.abs().clamp(1e-300, 1e300).to_bits() & f64::INFINITY.to_bits())
}
