//! The traits of `simba`, which `nalgebra` asks of its numbers.

use ia_core::op::Unary;
use num_traits::{AsPrimitive, Float, FloatConst};
use simba::scalar::{ComplexField, Field, RealField, SubsetOf};
use simba::simd::{PrimitiveSimdValue, SimdValue};

use super::Traced;
use crate::problems::function::trace::operation::Operation;

#[expect(unsafe_code, reason = "the trait declares two methods `unsafe`; their bodies here are safe")]
impl SimdValue for Traced {
    const LANES: usize = 1;
    type Element = Self;
    type SimdBool = bool;

    fn splat(value: Self) -> Self {
        value
    }
    fn extract(&self, _: usize) -> Self {
        *self
    }
    unsafe fn extract_unchecked(&self, _: usize) -> Self {
        *self
    }
    fn replace(&mut self, _: usize, value: Self) {
        *self = value;
    }
    unsafe fn replace_unchecked(&mut self, _: usize, value: Self) {
        *self = value;
    }
    fn select(self, condition: bool, other: Self) -> Self {
        if condition { self } else { other }
    }
}

impl PrimitiveSimdValue for Traced {}

impl Field for Traced {}

macro_rules! subsets {
    ($($subset:ty)*) => {$(
        impl SubsetOf<Traced> for $subset {
            fn to_superset(&self) -> Traced {
                self.as_()
            }
            fn from_superset_unchecked(element: &Traced) -> Self {
                element.as_()
            }
            fn is_in_subset(_: &Traced) -> bool {
                true
            }
        }
    )*};
}

subsets!(Traced f64 f32 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! as_for_float {
    ($($name:ident($($argument:ident),*)),*) => {$(
        fn $name(self $(, $argument: Self)*) -> Self {
            Float::$name(self $(, $argument)*)
        }
    )*};
}

impl ComplexField for Traced {
    type RealField = Self;

    as_for_float!(floor(), ceil(), round(), trunc(), fract(), abs(), signum(), recip(), sqrt(), cbrt());
    as_for_float!(exp(), exp2(), exp_m1(), ln(), ln_1p(), log2(), log10(), log(base), powf(n));
    as_for_float!(sin(), cos(), tan(), asin(), acos(), atan(), hypot(other), mul_add(a, b));
    as_for_float!(sinh(), cosh(), tanh(), asinh(), acosh(), atanh());

    fn from_real(re: Self) -> Self {
        re
    }
    fn real(self) -> Self {
        self
    }
    fn imaginary(self) -> Self {
        Self::double(0.0)
    }
    fn conjugate(self) -> Self {
        self
    }
    fn modulus(self) -> Self {
        Float::abs(self)
    }
    fn modulus_squared(self) -> Self {
        self * self
    }
    fn norm1(self) -> Self {
        Float::abs(self)
    }
    fn argument(self) -> Self {
        if self >= 0.0 { Self::double(0.0) } else { Self::PI() }
    }
    fn to_exp(self) -> (Self, Self) {
        if self >= 0.0 { (self, Self::double(1.0)) } else { (-self, Self::double(-1.0)) }
    }
    fn scale(self, factor: Self) -> Self {
        self * factor
    }
    fn unscale(self, factor: Self) -> Self {
        self / factor
    }
    fn sin_cos(self) -> (Self, Self) {
        Float::sin_cos(self)
    }
    // Smooth at zero, which the default's `if` would hide.
    fn sinc(self) -> Self {
        self.unary(Unary::Sinc)
    }
    fn powi(self, n: i32) -> Self {
        Float::powi(self, n)
    }
    fn powc(self, n: Self) -> Self {
        Float::powf(self, n)
    }
    fn is_finite(&self) -> bool {
        Float::is_finite(*self)
    }
    fn try_sqrt(self) -> Option<Self> {
        (self >= 0.0).then(|| Float::sqrt(self))
    }
}

macro_rules! constants {
    ($($name:ident $constant:ident),*) => {$(
        fn $name() -> Self {
            Self::$constant()
        }
    )*};
}

impl RealField for Traced {
    as_for_float!(copysign(sign), max(other), min(other), atan2(other));
    constants!(pi PI, two_pi TAU, frac_1_pi FRAC_1_PI, frac_2_pi FRAC_2_PI, frac_2_sqrt_pi FRAC_2_SQRT_PI);
    constants!(frac_pi_2 FRAC_PI_2, frac_pi_3 FRAC_PI_3, frac_pi_4 FRAC_PI_4, frac_pi_6 FRAC_PI_6, frac_pi_8 FRAC_PI_8);
    constants!(e E, log2_e LOG2_E, log10_e LOG10_E, ln_2 LN_2, ln_10 LN_10);

    fn is_sign_positive(&self) -> bool {
        Float::is_sign_positive(*self)
    }
    fn is_sign_negative(&self) -> bool {
        Float::is_sign_negative(*self)
    }
    // Unlike `Float::clamp`, it does not panic for `f64`.
    fn clamp(self, low: Self, high: Self) -> Self {
        Self::apply(Operation::Clamp, [self, low, high])
    }
    fn min_value() -> Option<Self> {
        Some(Self::double(f64::MIN))
    }
    fn max_value() -> Option<Self> {
        Some(Self::double(f64::MAX))
    }
}
