//! The decorated intervals of IEEE 1788, which remember whether every step was defined and continuous.

use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::interval::{folds, operator};
use crate::op::{Binary, Unary};
use crate::{Error, Interval, Overlap, Regularity};

/// What is known of the function that gave an interval, on the box it was given. Later is stronger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Decoration {
    /// Ill-formed: not an interval.
    Ill,
    /// Trivial: nothing is known.
    Trv,
    /// Defined on the whole box.
    Def,
    /// Defined, and its restriction to the box is continuous.
    Dac,
    /// Common: defined and continuous at each point of a bounded box, with a bounded result.
    Com,
}

use Decoration::{Com, Dac, Def, Ill, Trv};

/// The standard's name, such as `com`.
impl fmt::Display for Decoration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["ill", "trv", "def", "dac", "com"][*self as usize])
    }
}

/// An [`Interval`] with a [`Decoration`]. It has the same operations, with the same bounds.
///
/// ```
/// # use ia_core::{DecoratedInterval, Decoration};
/// let x = DecoratedInterval::new(-1.0, 4.0)?;
/// assert_eq!((x + 1.0).sqrt().decoration(), Decoration::Com);
/// assert_eq!(x.sqrt().to_string(), "[0, 2]_trv");
/// # Ok::<(), ia_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct DecoratedInterval {
    interval: Interval,
    decoration: Decoration,
}

/// For a function that is continuous on its domain.
fn where_defined(regularity: Regularity) -> Decoration {
    if regularity == Regularity::Unknown { Trv } else { Com }
}

/// For a function with jumps, at which alone it is not smooth.
fn with_jumps(regularity: Regularity) -> Decoration {
    match regularity {
        Regularity::Unknown => Trv,
        Regularity::Defined => Def,
        Regularity::Continuous => Dac,
        _ => Com,
    }
}

fn defined_if(holds: bool) -> Decoration {
    if holds { Com } else { Trv }
}

/// Forwards operations, each with its own decoration in terms of the bare operands.
macro_rules! operations {
    ($x:ident; $($name:ident($($other:ident),* $(; $n:ident)?) => $local:expr,)*) => {$(
        #[doc = concat!("See [`Interval::", stringify!($name), "`].")]
        #[must_use]
        pub fn $name(self $(, $n: i32)? $(, $other: Self)*) -> Self {
            let inherited = self.decoration $(.min($other.decoration))*;
            let ($x, $($other),*) = (self.interval, $($other.interval),*);
            Self::with_decoration($x.$name($($n,)? $($other),*), inherited.min($local))
        }
    )*};
}

macro_rules! unary {
    ($decorate:ident: $($name:ident $op:ident),*) => {
        operations! { x; $($name() => $decorate(Unary::$op.regularity(x)),)* }
    };
}

/// Forwards questions, with the answer for NaI.
macro_rules! queries {
    ($result:ty = $for_nai:expr; $($name:ident($($other:ident)?)),*) => {$(
        #[doc = concat!("See [`Interval::", stringify!($name), "`]. NaI gives `", stringify!($for_nai), "`.")]
        pub fn $name(self $(, $other: Self)?) -> $result {
            if self.is_nai() $(|| $other.is_nai())? { $for_nai } else { self.interval.$name($($other.interval)?).into() }
        }
    )*};
}

impl DecoratedInterval {
    /// Not an interval. Every operation passes it on.
    pub const NAI: Self = Self { interval: Interval::EMPTY, decoration: Ill };

    /// The interval between two doubles, with the strongest decoration that it can have.
    ///
    /// # Errors
    /// As for [`Interval::new`].
    pub fn new(inf: f64, sup: f64) -> Result<Self, Error> {
        Interval::new(inf, sup).map(Self::from)
    }

    /// `interval` with `decoration`, or with the strongest below it that such an interval can have.
    pub fn with_decoration(interval: Interval, decoration: Decoration) -> Self {
        let strongest = if decoration == Ill {
            return Self::NAI;
        } else if interval.is_empty() {
            Trv
        } else if interval.is_common() {
            Com
        } else {
            Dac
        };
        Self { interval, decoration: decoration.min(strongest) }
    }

    /// The bare interval, unless this is NaI.
    pub fn interval(self) -> Option<Interval> {
        (!self.is_nai()).then_some(self.interval)
    }

    /// The decoration.
    pub fn decoration(self) -> Decoration {
        self.decoration
    }

    /// Whether it is [`NAI`](Self::NAI).
    pub fn is_nai(self) -> bool {
        self.decoration == Ill
    }

    /// See [`Interval::contains`]. NaI gives `false`.
    pub fn contains(self, x: f64) -> bool {
        self.interval.contains(x)
    }

    queries!(f64 = f64::NAN; inf(), sup(), mid(), rad(), width(), mag(), mig());
    queries!(bool = false; is_empty(), is_entire(), is_singleton(), is_common(), is_subset(other), is_interior(other));
    queries!(bool = false; is_disjoint(other), is_less(other), is_strictly_less(other));
    queries!(bool = false; precedes(other), strictly_precedes(other));
    queries!(Option<Overlap> = None; overlap(other));

    unary!(where_defined: abs Abs, sqrt Sqrt, cbrt Cbrt, exp Exp, exp2 Exp2, exp_m1 ExpM1, erf Erf, erfc Erfc);
    unary!(where_defined: ln Ln, log2 Log2, log10 Log10, ln_1p Ln1p);
    unary!(where_defined: sin Sin, cos Cos, tan Tan, asin Asin, acos Acos, atan Atan);
    unary!(where_defined: sinh Sinh, cosh Cosh, tanh Tanh, asinh Asinh, acosh Acosh, atanh Atanh);
    unary!(with_jumps: sign Sign, floor Floor, ceil Ceil, trunc Trunc, round Round, round_ties_even RoundTiesEven);

    operations! { x;
        sqr() => Com,
        exp10() => Com,
        recip() => defined_if(!x.contains(0.0)),
        cot() => defined_if(!x.contains(0.0) && !x.cot().is_entire()),
        min(other) => Com,
        max(other) => Com,
        hypot(other) => Com,
        mul_add(factor, addend) => Com,
        atan2(other) => with_jumps(Binary::Atan2.regularity(x, other)),
        powi(; n) => defined_if(n >= 0 || !x.contains(0.0)),
        rootn(; n) => defined_if((n % 2 != 0 || x.inf() >= 0.0) && (n > 0 || !x.contains(0.0))),
        pow(y) => defined_if(x.inf() > 0.0 || (x.inf() == 0.0 && y.inf() > 0.0)),
        // These extend no function of points, so they prove nothing.
        intersection(other) => Trv,
        hull(other) => Trv,
        cancel_minus(other) => Trv,
        cancel_plus(other) => Trv,
        abs_rev(result) => Trv,
        sqr_rev(result) => Trv,
        sin_rev(result) => Trv,
        cos_rev(result) => Trv,
        tan_rev(result) => Trv,
        cosh_rev(result) => Trv,
        powi_rev(result; n) => Trv,
        mul_rev(factor, result) => Trv,
        pow_rev_base(exponent, result) => Trv,
        pow_rev_exponent(base, result) => Trv,
        atan2_rev_y(abscissa, result) => Trv,
        atan2_rev_x(ordinate, result) => Trv,
    }

    /// See [`Interval::div_extended`]. The first part is decorated as a quotient, and the second is `trv`.
    pub fn div_extended(self, divisor: Self) -> [Self; 2] {
        let ([first, second], decoration) =
            (self.interval.div_extended(divisor.interval), (self / divisor).decoration);
        [Self::with_decoration(first, decoration), Self::with_decoration(second, decoration.min(Trv))]
    }
}

#[inline]
fn binary(op: Binary, x: DecoratedInterval, y: DecoratedInterval) -> DecoratedInterval {
    let local = where_defined(op.regularity(x.interval, y.interval));
    DecoratedInterval::with_decoration(
        op.range(x.interval, y.interval),
        local.min(x.decoration).min(y.decoration),
    )
}

operator!(DecoratedInterval: Add add, AddAssign add_assign, |x, y| binary(Binary::Add, x, y));
operator!(DecoratedInterval: Sub sub, SubAssign sub_assign, |x, y| binary(Binary::Sub, x, y));
operator!(DecoratedInterval: Mul mul, MulAssign mul_assign, |x, y| binary(Binary::Mul, x, y));
operator!(DecoratedInterval: Div div, DivAssign div_assign, |x, y| binary(Binary::Div, x, y));
folds!(DecoratedInterval);

impl Neg for DecoratedInterval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { interval: -self.interval, ..self }
    }
}

impl Neg for &DecoratedInterval {
    type Output = DecoratedInterval;
    fn neg(self) -> DecoratedInterval {
        -*self
    }
}

/// Gives the interval the strongest decoration that it can have.
impl From<Interval> for DecoratedInterval {
    fn from(interval: Interval) -> Self {
        Self::with_decoration(interval, Com)
    }
}

/// This double alone. An infinity or NaN becomes NaI.
impl From<f64> for DecoratedInterval {
    fn from(x: f64) -> Self {
        Self::new(x, x).unwrap_or(Self::NAI)
    }
}

/// Equality of sets, whatever the decorations. NaI, like NaN, equals nothing.
impl PartialEq for DecoratedInterval {
    fn eq(&self, other: &Self) -> bool {
        !self.is_nai() && self.interval() == other.interval()
    }
}
