//! The comparisons of `approx`. Each is one question, since a matrix asks it of every entry.

use num_traits::Float;

use super::Traced;
use crate::problems::function::trace::operation::Test;

macro_rules! comparisons {
    ($approx:ident) => {
        impl $approx::AbsDiffEq for Traced {
            type Epsilon = Self;
            fn default_epsilon() -> Self {
                f64::EPSILON.into()
            }
            fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
                (self - other).abs() <= epsilon
            }
        }

        impl $approx::RelativeEq for Traced {
            fn default_max_relative() -> Self {
                f64::EPSILON.into()
            }
            fn relative_eq(&self, other: &Self, epsilon: Self, max_relative: Self) -> bool {
                if self.is_infinite() || other.is_infinite() {
                    return self == other;
                }
                let relative = self.abs().max(other.abs()) * max_relative;
                // Equal numbers are close even if the tolerances are negative.
                (self - other).abs() <= relative.max(epsilon.max(0.0.into()))
            }
        }

        impl $approx::UlpsEq for Traced {
            fn default_max_ulps() -> u32 {
                <f64 as $approx::UlpsEq>::default_max_ulps()
            }
            fn ulps_eq(&self, other: &Self, epsilon: Self, max_ulps: u32) -> bool {
                Self::test(Test::WithinUlps(max_ulps), [*self, *other, epsilon])
            }
        }
    };
}

comparisons!(approx);
#[cfg(feature = "approx")]
comparisons!(approx_0_4);
