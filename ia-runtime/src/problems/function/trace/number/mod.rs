//! The number that generic code runs on. Each trait means what it does for `f64`, without the rounding.

#[cfg(any(feature = "approx", feature = "nalgebra"))]
mod approximate;
mod arithmetic;
mod convert;
#[cfg(feature = "nalgebra")]
mod field;
mod float;

use std::cmp::Ordering;
use std::fmt;

use ia_core::float::Relation;
use ia_core::op::{Binary, Unary};

use super::current::{self, Shown};
use super::operation::{Operation, Test, Value};

/// A real number that records what is done to it, for [`trace`](super::trace).
///
/// Its methods come from the traits of `num_traits`, such as `Float`. It does not round: `FloatConst::PI()` is π,
/// and `Traced::from(0.1)` is exactly that double. Constants can be made and combined outside a trace too.
///
/// ```
/// use ia::Traced;
/// use ia::prelude::*;
/// use num_traits::{Float, FloatConst};
///
/// let phase = Traced::PI() / 6.0;
/// let f = ia::trace(|[t]| (t + phase).sin())?;
/// assert!(f.enclose(&[interval!(0)]).contains(0.5));
/// # Ok::<(), ia::Error>(())
/// ```
///
/// # Panics
/// Outside a trace there is no way to return an error. There it panics if it belongs to a trace, if it is converted
/// and is not exactly a double, or if it is compared with a constant that is too close to tell apart.
#[derive(Clone, Copy)]
pub struct Traced(pub(super) Value);

impl Traced {
    const fn double(x: f64) -> Self {
        Self(Value::double(x))
    }

    fn apply<const N: usize>(operation: Operation, operands: [Self; N]) -> Self {
        Self(current::apply(operation, &operands.map(|Self(value)| value)))
    }

    fn test<const N: usize>(test: Test, operands: [Self; N]) -> bool {
        current::test(test, &operands.map(|Self(value)| value))
    }

    fn unary(self, op: Unary) -> Self {
        Self::apply(Operation::Unary(op), [self])
    }

    fn binary(self, op: Binary, other: Self) -> Self {
        Self::apply(Operation::Binary(op), [self, other])
    }

    fn compare(self, relation: Relation, other: Self) -> bool {
        Self::test(Test::Compare(relation), [self, other])
    }

    fn read(self, how: &'static str) -> f64 {
        current::read(self.0, how)
    }
}

impl Default for Traced {
    fn default() -> Self {
        Self::double(0.0)
    }
}

impl PartialEq for Traced {
    fn eq(&self, other: &Self) -> bool {
        self.compare(Relation::Equal, *other)
    }
}

/// Each operator asks one question, where `partial_cmp` has to ask three.
impl PartialOrd for Traced {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self < other {
            Some(Ordering::Less)
        } else if self > other {
            Some(Ordering::Greater)
        } else if self == other {
            Some(Ordering::Equal)
        } else {
            None
        }
    }
    fn lt(&self, other: &Self) -> bool {
        self.compare(Relation::Less, *other)
    }
    fn le(&self, other: &Self) -> bool {
        self.compare(Relation::LessEq, *other)
    }
    fn gt(&self, other: &Self) -> bool {
        other < self
    }
    fn ge(&self, other: &Self) -> bool {
        other <= self
    }
}

// Not with `f64` on the left: a second `PartialEq` for it would break type inference in users' code.
impl PartialEq<f64> for Traced {
    fn eq(&self, other: &f64) -> bool {
        *self == Self::double(*other)
    }
}

impl PartialOrd<f64> for Traced {
    fn partial_cmp(&self, other: &f64) -> Option<Ordering> {
        self.partial_cmp(&Self::double(*other))
    }
    fn lt(&self, other: &f64) -> bool {
        *self < Self::double(*other)
    }
    fn le(&self, other: &f64) -> bool {
        *self <= Self::double(*other)
    }
    fn gt(&self, other: &f64) -> bool {
        *self > Self::double(*other)
    }
    fn ge(&self, other: &f64) -> bool {
        *self >= Self::double(*other)
    }
}

macro_rules! formats {
    ($($format:ident)*) => {$(
        impl fmt::$format for Traced {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match current::show(self.0) {
                    Shown::Exactly(x) => fmt::$format::fmt(&x, f),
                    Shown::Within(range) => fmt::Display::fmt(&range, f),
                    Shown::Nothing => f.write_str("<traced>"),
                }
            }
        }
    )*};
}

formats!(Debug Display LowerExp UpperExp);
