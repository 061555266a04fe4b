//! Precise intervals for the code that is written once for all number types.

use std::fmt;
use std::io::{self, Write};

use ia_core::op::IntervalNumber;
use rug::Float;
use rug::float::Constant;

use super::PreciseInterval;
use crate::output::Printable;

macro_rules! forward {
    ($($unary:ident)*; $($binary:ident)*; $($test:ident)*; $($relation:ident)*) => {
        $(fn $unary(&self) -> Self { Self::$unary(self) })*
        $(fn $binary(&self, other: &Self) -> Self { Self::$binary(self, other) })*
        $(fn $test(&self) -> bool { Self::$test(self) })*
        $(fn $relation(&self, other: &Self) -> bool { Self::$relation(self, other) })*
    };
}

#[doc(hidden)]
impl IntervalNumber for PreciseInterval {
    ia_core::with_primitives!(forward);

    fn negated(&self) -> Self {
        -self
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other
    }

    fn mul_rev(&self, factor: &Self, result: &Self) -> Self {
        Self::mul_rev(self, factor, result)
    }

    fn like(&self, inf: f64, sup: f64) -> Self {
        Self::like(self, inf, sup)
    }

    fn pi(&self) -> Self {
        Self::point(self.precision(), Constant::Pi)
    }

    fn ends(&self) -> [Self; 2] {
        let end = |bound: &Float, beyond: Self| {
            if bound.is_infinite() {
                self.intersection(&beyond)
            } else {
                Self::point(self.precision(), bound)
            }
        };
        [
            end(&self.inf, self.like(f64::NEG_INFINITY, f64::MIN)),
            end(&self.sup, self.like(f64::MAX, f64::INFINITY)),
        ]
    }

    fn contains(&self, x: f64) -> bool {
        Self::contains(self, x)
    }

    fn is_above(&self, x: f64) -> bool {
        self.is_empty() || self.inf > x
    }

    fn starts_at(&self, x: f64) -> bool {
        self.inf == x
    }

    fn looks_narrower(&self, other: &Self) -> bool {
        self.width() < other.width()
    }
}

/// Its style is a number of significant digits. In JSON its bounds are text, since no double holds them.
impl Printable for PreciseInterval {
    type Style = usize;

    fn write_text(&self, f: &mut fmt::Formatter<'_>, digits: usize) -> fmt::Result {
        let digits = f.precision().unwrap_or(digits);
        write!(f, "{self:.digits$}")
    }

    fn write_json(&self, out: &mut impl Write, digits: usize) -> io::Result<()> {
        let [inf, sup] = self.to_decimals(digits);
        write!(out, r#"["{inf}", "{sup}"]"#)
    }
}
