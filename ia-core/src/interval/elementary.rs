//! Exponentials, logarithms, hyperbolic functions and the error function.
//!
//! Each bound is `pxfm`'s value moved one double outward, unless it is known to be exact.

use super::point::{around, exactly, exactly_if, rising};
use super::{Interval, between};

pub(super) const NON_NEGATIVE: Interval = between(0.0, f64::INFINITY);
pub(super) const UNIT: Interval = between(-1.0, 1.0);
const FROM_ONE: Interval = between(1.0, f64::INFINITY);

/// The range of a rising function that is exact at zero only, with values in `range`.
#[inline(always)]
pub(super) fn rising_within(x: Interval, f: impl Fn(f64) -> f64, range: Interval) -> Interval {
    rising(x, |t| exactly_if(t == 0.0, f(t))).intersection(range)
}

/// The range of a logarithm that falls to `-∞` at `pole`.
#[inline(always)]
fn logarithm(x: Interval, pole: f64, f: impl Fn(f64) -> f64, exact: impl Fn(f64, f64) -> bool) -> Interval {
    rising(x, |t| {
        if t <= pole {
            return exactly(f64::NEG_INFINITY);
        }
        let value = f(t);
        exactly_if(exact(t, value), value)
    })
}

/// `10ⁿ`, if it is a double.
fn power_of_ten(n: f64) -> Option<f64> {
    ((0.0..=22.0).contains(&n) && n == f64::from(n as u32)).then(|| 10_u128.pow(n as u32) as f64)
}

/// `2ⁿ`, if it is a double.
fn power_of_two(n: f64) -> Option<f64> {
    let whole = n as i32;
    let bits = match whole {
        -1074..-1022 => 1 << (whole + 1074),
        -1022..=1023 => ((whole + 1023) as u64) << 52,
        _ => return None,
    };
    (f64::from(whole) == n).then(|| f64::from_bits(bits))
}

impl Interval {
    /// `eˣ`.
    #[must_use]
    pub fn exp(self) -> Self {
        rising_within(self, pxfm::f_exp, NON_NEGATIVE)
    }

    /// `2ˣ`.
    #[must_use]
    pub fn exp2(self) -> Self {
        let at = |t| power_of_two(t).map_or_else(|| around(pxfm::f_exp2(t)), exactly);
        rising(self, at).intersection(NON_NEGATIVE)
    }

    /// `10ˣ`.
    #[must_use]
    pub fn exp10(self) -> Self {
        let at = |t| power_of_ten(t).map_or_else(|| around(pxfm::f_exp10(t)), exactly);
        rising(self, at).intersection(NON_NEGATIVE)
    }

    /// `eˣ - 1`, accurate near zero.
    #[must_use]
    pub fn exp_m1(self) -> Self {
        rising_within(self, pxfm::f_expm1, between(-1.0, f64::INFINITY))
    }

    /// The natural logarithm, defined for `x > 0`.
    #[must_use]
    pub fn ln(self) -> Self {
        logarithm(self, 0.0, pxfm::f_log, |t, _| t == 1.0)
    }

    /// The logarithm to base 2, defined for `x > 0`.
    #[must_use]
    pub fn log2(self) -> Self {
        logarithm(self, 0.0, pxfm::f_log2, |t, value| power_of_two(value) == Some(t))
    }

    /// The logarithm to base 10, defined for `x > 0`.
    #[must_use]
    pub fn log10(self) -> Self {
        logarithm(self, 0.0, pxfm::f_log10, |t, value| power_of_ten(value) == Some(t))
    }

    /// The logarithm to any base, defined for `x > 0` and a positive base other than 1.
    #[must_use]
    pub fn log(self, base: impl Into<Self>) -> Self {
        self.log2() / base.into().log2()
    }

    /// `ln(1 + x)`, defined for `x > -1` and accurate near zero.
    #[must_use]
    pub fn ln_1p(self) -> Self {
        logarithm(self, -1.0, pxfm::f_log1p, |t, _| t == 0.0)
    }

    /// The hyperbolic sine.
    #[must_use]
    pub fn sinh(self) -> Self {
        rising_within(self, pxfm::f_sinh, Self::ENTIRE)
    }

    /// The hyperbolic cosine.
    #[must_use]
    pub fn cosh(self) -> Self {
        rising_within(self.abs(), pxfm::f_cosh, FROM_ONE)
    }

    /// The hyperbolic tangent.
    #[must_use]
    pub fn tanh(self) -> Self {
        rising_within(self, pxfm::f_tanh, UNIT)
    }

    /// The inverse hyperbolic sine.
    #[must_use]
    pub fn asinh(self) -> Self {
        rising_within(self, pxfm::f_asinh, Self::ENTIRE)
    }

    /// The inverse hyperbolic cosine, defined for `x ≥ 1`.
    #[must_use]
    pub fn acosh(self) -> Self {
        rising(self.intersection(FROM_ONE), |t| exactly_if(t == 1.0, pxfm::f_acosh(t)))
    }

    /// The inverse hyperbolic tangent, defined for `|x| < 1`.
    #[must_use]
    pub fn atanh(self) -> Self {
        rising(self, |t| {
            if t.abs() < 1.0 {
                exactly_if(t == 0.0, pxfm::f_atanh(t))
            } else {
                exactly(f64::INFINITY.copysign(t))
            }
        })
    }

    /// The error function.
    #[must_use]
    pub fn erf(self) -> Self {
        rising_within(self, pxfm::f_erf, UNIT)
    }

    /// `1 - erf x`, accurate for large `x`.
    #[must_use]
    pub fn erfc(self) -> Self {
        rising_within(-self, |t| pxfm::f_erfc(-t), between(0.0, 2.0))
    }
}
