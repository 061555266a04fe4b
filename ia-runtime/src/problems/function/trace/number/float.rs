//! `Float`, and the other traits of `num_traits` that floats have.

use std::num::FpCategory;

use ia_core::op::{Binary, Unary};
use num_traits::float::FloatCore;
use num_traits::{Bounded, Float, FloatConst, Signed};

use super::Traced;
use crate::problems::function::trace::operation::{Operation, Test, Value};

macro_rules! doubles {
    ($($name:ident $value:expr),*) => {$(
        fn $name() -> Self {
            Self::double($value)
        }
    )*};
}

macro_rules! unary {
    ($($name:ident $op:ident),*) => {$(
        fn $name(self) -> Self {
            self.unary(Unary::$op)
        }
    )*};
}

macro_rules! binary {
    ($($name:ident $op:ident),*) => {$(
        fn $name(self, other: Self) -> Self {
            self.binary(Binary::$op, other)
        }
    )*};
}

/// The methods that are made of several operations.
macro_rules! composed {
    ($($name:ident($($argument:ident),*)),*) => {$(
        fn $name(self $(, $argument: Self)*) -> Self {
            Self::apply(Operation::Method(stringify!($name)), [self $(, $argument)*])
        }
    )*};
}

macro_rules! tests {
    ($($name:ident $test:ident),*) => {$(
        fn $name(self) -> bool {
            Self::test(Test::$test, [self])
        }
    )*};
}

/// What `Float` and `FloatCore` both have. Their default methods would fork, or read the bits.
macro_rules! shared_methods {
    () => {
        doubles!(nan f64::NAN, infinity f64::INFINITY, neg_infinity f64::NEG_INFINITY, neg_zero -0.0);
        doubles!(min_value f64::MIN, max_value f64::MAX);
        doubles!(min_positive_value f64::MIN_POSITIVE, epsilon f64::EPSILON);
        unary!(floor Floor, ceil Ceil, round Round, trunc Trunc, abs Abs);
        binary!(min Min, max Max);
        composed!(fract(), signum(), recip(), to_degrees(), to_radians());
        tests!(is_nan IsNan, is_infinite IsInfinite, is_finite IsFinite, is_sign_negative IsSignNegative);

        fn is_sign_positive(self) -> bool {
            !Float::is_sign_negative(self)
        }

        fn is_normal(self) -> bool {
            Float::is_finite(self) && Float::abs(self) >= f64::MIN_POSITIVE
        }

        fn is_subnormal(self) -> bool {
            Float::abs(self) < f64::MIN_POSITIVE && self != 0.0
        }

        fn classify(self) -> FpCategory {
            self.category()
        }

        fn powi(self, n: i32) -> Self {
            Self::apply(Operation::Powi(n), [self])
        }

        // The panic is a real one, since the function may catch it. Bounds that are known to be ordered do not fork.
        fn clamp(self, low: Self, high: Self) -> Self {
            assert!(low <= high, "the bounds of `clamp` are reversed, or NaN");
            Self::apply(Operation::Clamp, [self, low, high])
        }

        fn integer_decode(self) -> (u64, i16, i8) {
            Float::integer_decode(self.read("`integer_decode`"))
        }
    };
}

impl Traced {
    fn category(self) -> FpCategory {
        if Float::is_nan(self) {
            FpCategory::Nan
        } else if Float::is_infinite(self) {
            FpCategory::Infinite
        } else if Float::is_normal(self) {
            FpCategory::Normal
        } else if self == 0.0 {
            FpCategory::Zero
        } else {
            FpCategory::Subnormal
        }
    }
}

impl FloatCore for Traced {
    shared_methods!();
}

impl Float for Traced {
    shared_methods!();
    unary!(sqrt Sqrt, cbrt Cbrt, exp Exp, exp2 Exp2, exp_m1 ExpM1, ln Ln, ln_1p Ln1p, log2 Log2, log10 Log10);
    unary!(sin Sin, cos Cos, tan Tan, asin Asin, acos Acos, atan Atan);
    unary!(sinh Sinh, cosh Cosh, tanh Tanh, asinh Asinh, acosh Acosh, atanh Atanh);
    binary!(powf Pow, hypot Hypot, atan2 Atan2);
    composed!(mul_add(a, b), log(base), copysign(sign));

    fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }

    fn abs_sub(self, other: Self) -> Self {
        Self::apply(Operation::PositiveDifference, [self, other])
    }
}

impl Signed for Traced {
    fn abs(&self) -> Self {
        Float::abs(*self)
    }
    fn abs_sub(&self, other: &Self) -> Self {
        Float::abs_sub(*self, *other)
    }
    fn signum(&self) -> Self {
        Float::signum(*self)
    }
    fn is_positive(&self) -> bool {
        Float::is_sign_positive(*self)
    }
    fn is_negative(&self) -> bool {
        Float::is_sign_negative(*self)
    }
}

impl Bounded for Traced {
    doubles!(min_value f64::MIN, max_value f64::MAX);
}

macro_rules! real_constants {
    ($($name:ident = $value:expr;)*) => {$(
        fn $name() -> Self {
            $value
        }
    )*};
}

/// The real numbers, and not the doubles nearest to them.
impl FloatConst for Traced {
    real_constants! {
        PI = Self(Value::Pi);
        TAU = 2.0 * Self::PI();
        FRAC_PI_2 = Self::PI() / 2.0;
        FRAC_PI_3 = Self::PI() / 3.0;
        FRAC_PI_4 = Self::PI() / 4.0;
        FRAC_PI_6 = Self::PI() / 6.0;
        FRAC_PI_8 = Self::PI() / 8.0;
        FRAC_1_PI = 1.0 / Self::PI();
        FRAC_2_PI = 2.0 / Self::PI();
        FRAC_2_SQRT_PI = 2.0 / Self::PI().sqrt();
        SQRT_2 = Self::double(2.0).sqrt();
        FRAC_1_SQRT_2 = Self::SQRT_2() / 2.0;
        E = Self::double(1.0).exp();
        LN_2 = Self::double(2.0).ln();
        LN_10 = Self::double(10.0).ln();
        LOG2_E = 1.0 / Self::LN_2();
        LOG10_E = 1.0 / Self::LN_10();
        LOG2_10 = Self::double(10.0).log2();
        LOG10_2 = Self::double(2.0).log10();
    }
}
