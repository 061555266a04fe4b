//! Upward rounding in portable Rust: round to nearest, then step up if the exact error is positive.

use super::bounds::{Interval, from_raw, raw};
use super::vector::Row;
use super::{LANES, Mask, Stored, Vector};

/// Below this, `2⁻⁹⁰⁰`, an error term could underflow, and so is computed on scaled operands.
const TINY: f64 = f64::from_bits((1023 - 900) << 52);
/// Two factors of `2⁶⁰⁰` lift the last bit of any product, `2⁻²¹⁴⁸`, into the normal range.
const SCALE: f64 = f64::from_bits((1023 + 600) << 52);

#[inline(always)]
fn step_up_if(too_low: bool, value: f64) -> f64 {
    // The next double up is one further in the bits if the sign is clear, and one back if it is set.
    let step = ((value.to_bits() as i64) >> 63) | 1;
    f64::from_bits(value.to_bits().wrapping_add_signed(if too_low { step } else { 0 }))
}

/// A number with the sign of `a·b - c`, where `c` is near that product. NaN for an infinite factor.
#[inline]
fn excess(a: f64, b: f64, c: f64) -> f64 {
    if c.abs() < TINY {
        // A factor that overflows here has a zero beside it.
        let product_is_zero = a == 0.0 || b == 0.0;
        if product_is_zero { a * b - c } else { (a * SCALE).mul_add(b * SCALE, -c * SCALE * SCALE) }
    } else {
        a.mul_add(b, -c)
    }
}

impl Mask for bool {
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self & other
    }
    #[inline(always)]
    fn any(self) -> bool {
        self
    }
    #[inline(always)]
    fn all(self) -> bool {
        self
    }
}

impl Vector for f64 {
    type Mask = bool;
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }
    /// Subtracting the larger term from the sum is exact, and the other test is never wrongly true.
    #[inline]
    fn add_up(self, other: Self) -> Self {
        let sum = self + other;
        step_up_if((sum - self < other) | (sum - other < self), sum)
    }
    #[inline]
    fn mul_up(self, other: Self) -> Self {
        let product = self * other;
        step_up_if(excess(self, other, product) > 0.0, product)
    }
    /// The divisor is not negative, so `quotient·other - self` has the sign of `quotient - self/other`.
    #[inline]
    fn div_up(self, other: Self) -> Self {
        let quotient = self / other;
        step_up_if(excess(quotient, other, self) < 0.0, quotient)
    }
    /// The exact result solves `r·|r| = self`, whose left side rises with `r`.
    #[inline]
    fn signed_sqrt_up(self) -> Self {
        let root = self.abs().sqrt();
        let signed = root.copysign(self);
        step_up_if(excess(signed, root, self) < 0.0, signed)
    }
    #[inline(always)]
    fn negated(self) -> Self {
        -self
    }
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }
    #[inline(always)]
    fn greater_or(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
    #[inline(always)]
    fn less_or(self, other: Self) -> Self {
        if self < other { self } else { other }
    }
    #[inline(always)]
    fn below(self, other: Self) -> bool {
        self < other
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> bool {
        self <= other
    }
    #[inline(always)]
    fn ordered(self, other: Self) -> bool {
        !self.is_nan() & !other.is_nan()
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
}

/// A row whose rounded operations are calls. In line, they would be much of all that there is to compile.
#[derive(Clone, Copy)]
pub(super) struct Doubles([f64; LANES]);

macro_rules! forward {
    ($inline:ident: $($name:ident($($other:ident)?),)*) => {$(
        #[inline($inline)]
        fn $name(self $(, $other: Self)?) -> Self {
            Self(self.0.$name($($other.0)?))
        }
    )*};
    ($($name:ident)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self::Mask {
            self.0.$name(other.0)
        }
    )*};
}

impl Vector for Doubles {
    type Mask = [bool; LANES];
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }
    forward! { never: add_up(other), mul_up(other), div_up(other), signed_sqrt_up(), }
    forward! { always: negated(), magnitude(), greater_or(other), less_or(other), }
    forward! { below at_most ordered }
    #[inline(never)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(Vector::select(mask, yes.0, no.0))
    }
}

impl Row for Doubles {
    #[inline(always)]
    fn load(row: &[f64; LANES]) -> Self {
        Self(*row)
    }
    #[inline(always)]
    fn store(self) -> [f64; LANES] {
        self.0
    }
}

impl Stored for [f64; 2] {
    type Memory = Interval;
    #[inline(always)]
    fn load(memory: &Interval) -> Self {
        raw(*memory)
    }
    #[inline(always)]
    fn store(self) -> Interval {
        from_raw(self)
    }
}
