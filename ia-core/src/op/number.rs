//! What the table of operations asks of an interval type. Each range is written once, over this trait, and so
//! serves doubles and any precision alike.

use crate::Interval;
use crate::interval::{between, bounds};

/// Calls a macro with the names of the functions that each interval type computes for itself.
#[doc(hidden)]
#[macro_export]
macro_rules! with_primitives {
    ($then:ident) => {
        $then! {
            abs sqr sqrt cbrt exp exp2 exp_m1 ln log2 log10 ln_1p sin cos tan asin acos atan sinh cosh tanh asinh
            acosh atanh erf erfc sign floor ceil trunc round round_ties_even;
            min max powf atan2 hypot hull intersection;
            is_empty is_common is_singleton;
            is_disjoint is_interior precedes strictly_precedes
        }
    };
}

macro_rules! declare {
    ($($unary:ident)*; $($binary:ident)*; $($test:ident)*; $($relation:ident)*) => {
        $(#[doc = concat!("As `Interval::", stringify!($unary), "`.")] fn $unary(&self) -> Self;)*
        $(#[doc = concat!("As `Interval::", stringify!($binary), "`.")] fn $binary(&self, other: &Self) -> Self;)*
        $(#[doc = concat!("As `Interval::", stringify!($test), "`.")] fn $test(&self) -> bool;)*
        $(#[doc = concat!("As `Interval::", stringify!($relation), "`.")] fn $relation(&self, other: &Self) -> bool;)*
    };
}

/// A closed interval of real numbers, whose operations enclose their exact results.
pub trait IntervalNumber: Clone {
    with_primitives!(declare);

    /// `-self`.
    fn negated(&self) -> Self;
    /// `self + other`.
    fn plus(&self, other: &Self) -> Self;
    /// `self - other`.
    fn minus(&self, other: &Self) -> Self;
    /// `self · other`.
    fn times(&self, other: &Self) -> Self;
    /// `self / other`.
    fn over(&self, other: &Self) -> Self;
    /// As `Interval::mul_rev`.
    fn mul_rev(&self, factor: &Self, result: &Self) -> Self;

    /// `[inf, sup]` at the same precision. It is empty if no real number lies between them.
    fn like(&self, inf: f64, sup: f64) -> Self;
    /// π at the same precision.
    fn pi(&self) -> Self;
    /// Its two bounds, each as an interval. An infinite one is the half line beyond the largest double.
    fn ends(&self) -> [Self; 2];

    /// Whether it holds `x`.
    fn contains(&self, x: f64) -> bool;
    /// Whether its lower bound exceeds `x`.
    fn is_above(&self, x: f64) -> bool;
    /// Whether its lower bound is `x`.
    fn starts_at(&self, x: f64) -> bool;
    /// Whether it is the narrower, as far as a quick look tells. No proof rests on this.
    fn looks_narrower(&self, other: &Self) -> bool;

    /// Whether its upper bound is less than `x`.
    #[inline]
    fn is_below(&self, x: f64) -> bool {
        self.negated().is_above(-x)
    }

    /// One number, at the same precision.
    #[inline]
    fn exactly(&self, x: f64) -> Self {
        self.like(x, x)
    }
}

macro_rules! forward {
    ($($unary:ident)*; $($binary:ident)*; $($test:ident)*; $($relation:ident)*) => {
        $(#[inline] fn $unary(&self) -> Self { Self::$unary(*self) })*
        $(#[inline] fn $binary(&self, other: &Self) -> Self { Self::$binary(*self, *other) })*
        $(#[inline] fn $test(&self) -> bool { Self::$test(*self) })*
        $(#[inline] fn $relation(&self, other: &Self) -> bool { Self::$relation(*self, *other) })*
    };
}

#[doc(hidden)]
impl IntervalNumber for Interval {
    with_primitives!(forward);

    #[inline]
    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    #[inline]
    fn over(&self, other: &Self) -> Self {
        self / other
    }

    #[inline]
    fn mul_rev(&self, factor: &Self, result: &Self) -> Self {
        Self::mul_rev(*self, *factor, *result)
    }

    #[inline]
    fn like(&self, inf: f64, sup: f64) -> Self {
        between(inf, sup)
    }

    #[inline]
    fn pi(&self) -> Self {
        Self::PI
    }

    #[inline]
    fn ends(&self) -> [Self; 2] {
        let (inf, sup) = bounds(*self);
        [between(inf, inf.max(f64::MIN)), between(sup.min(f64::MAX), sup)]
    }

    #[inline]
    fn contains(&self, x: f64) -> bool {
        Self::contains(*self, x)
    }

    #[inline]
    fn is_above(&self, x: f64) -> bool {
        self.inf() > x
    }

    #[inline]
    fn starts_at(&self, x: f64) -> bool {
        self.inf() == x
    }

    #[inline]
    fn looks_narrower(&self, other: &Self) -> bool {
        extent(*self) < extent(*other)
    }
}

/// A finite stand-in for the width, for heuristics. It is 0 for the empty interval.
#[inline(always)]
pub fn extent(side: Interval) -> f64 {
    /// The product of two such widths is still finite.
    const FAR: f64 = 1e150;
    let (inf, sup) = bounds(side);
    let extent = (if sup > FAR { FAR } else { sup }) - (if inf < -FAR { -FAR } else { inf });
    if extent > 0.0 { extent } else { 0.0 }
}
