//! Residuals `b - A·x` that lose next to nothing to cancellation (Ogita, Rump and Oishi, 2005).

use ia_core::Interval;
use ia_core::backend::vectorized;

use super::floating::{Floats, above, ball};

/// The rounded sum and its exact error.
#[inline(always)]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

/// A vector whose entries are each the sum of three doubles. Only additions to the last one round.
pub(super) struct Residual {
    high: Vec<f64>,
    middle: Vec<f64>,
    low: Vec<f64>,
    /// The sum of the magnitudes of all rounded results.
    rounded: Vec<f64>,
    terms: usize,
}

impl Residual {
    pub fn new(b: Vec<f64>) -> Self {
        let zeros = vec![0.0; b.len()];
        Self { high: b, middle: zeros.clone(), low: zeros.clone(), rounded: zeros, terms: 0 }
    }

    /// Subtracts `a·x`.
    pub fn subtract(&mut self, a: &Floats, x: &[f64]) {
        self.terms += 2 * x.len();
        vectorized(
            #[inline(always)]
            || {
                for (j, &factor) in x.iter().enumerate().filter(|(_, factor)| **factor != 0.0) {
                    let Self { high, middle, low, rounded, .. } = self;
                    add_column(high, middle, low, rounded, a.column(j), -factor);
                }
            },
        );
    }

    /// Encloses each entry. The floor of [`above`] covers the errors of products that underflow.
    pub fn enclosure(&self) -> Vec<Interval> {
        let entry = |i: usize| {
            let radius = above(self.rounded[i] * f64::EPSILON, self.terms);
            Interval::from(self.high[i]) + self.middle[i] + ball(self.low[i], radius)
        };
        (0..self.high.len()).map(entry).collect()
    }
}

#[inline(always)]
fn add_column(high: &mut [f64], middle: &mut [f64], low: &mut [f64], rounded: &mut [f64], a: &[f64], x: f64) {
    for ((((high, middle), low), rounded), a) in high.iter_mut().zip(middle).zip(low).zip(rounded).zip(a) {
        let product = a * x;
        let (sum, carry) = two_sum(*high, product);
        let (partial, first) = two_sum(*middle, carry);
        let (rest, second) = two_sum(partial, a.mul_add(x, -product));
        let tail = first + second;
        (*high, *middle, *low) = (sum, rest, *low + tail);
        *rounded += tail.abs() + low.abs();
    }
}
