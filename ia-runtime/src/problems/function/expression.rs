//! The operators and methods of recorded expressions.

use std::fmt;
use std::ops::{Add, AddAssign, BitAnd, BitOr, Div, DivAssign, Mul, MulAssign, Neg, Not, Sub, SubAssign};

use ia_core::float::{Real, Relation};
use ia_core::graph::{Graph, NodeId};
use ia_core::op::{Binary, Unary};

use super::recording::Recorder;

const MIXED: &str = "expressions of two recorders are mixed";

/// A real expression in a [`Recorder`]. It has the operators and methods of `f64`, and mixes with doubles.
#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub(super) recorder: &'a Recorder,
    pub(super) real: Real,
}

/// A comparison of expressions. Combine them with `&`, `|` and `!`; as with `&&` and `||`, the right side
/// need be defined only where it matters.
#[derive(Clone, Copy)]
pub struct Condition<'a> {
    recorder: &'a Recorder,
    node: NodeId,
}

/// An expression or a double.
pub trait Operand<'a> {
    /// Its value in this recorder.
    fn real_in(self, recorder: &'a Recorder) -> Real;
}

impl<'a> Operand<'a> for f64 {
    fn real_in(self, recorder: &'a Recorder) -> Real {
        recorder.constant(self).real
    }
}

impl<'a> Operand<'a> for Expr<'a> {
    fn real_in(self, recorder: &'a Recorder) -> Real {
        if std::ptr::eq(self.recorder, recorder) { self.real } else { recorder.spoil(MIXED).real }
    }
}

impl<'a> Operand<'a> for &Expr<'a> {
    fn real_in(self, recorder: &'a Recorder) -> Real {
        (*self).real_in(recorder)
    }
}

macro_rules! methods {
    ($($name:ident($($argument:ident),*))*) => {$(
        #[doc = concat!("The real function that `f64` calls `", stringify!($name), "`.")]
        #[must_use]
        pub fn $name(self $(, $argument: impl Operand<'a>)*) -> Self {
            self.method(stringify!($name), &[$($argument.real_in(self.recorder)),*])
        }
    )*};
}

macro_rules! comparisons {
    ($($name:ident $symbol:literal $op:ident $is_swapped:literal)*) => {$(
        #[doc = concat!("Where `self ", $symbol, " other`.")]
        pub fn $name(self, other: impl Operand<'a>) -> Condition<'a> {
            let other = other.real_in(self.recorder);
            let (a, b) = if $is_swapped { (other, self.real) } else { (self.real, other) };
            let node = self.recorder.with_floats(|floats| floats.compare(Relation::$op, a, b));
            Condition { recorder: self.recorder, node }
        }
    )*};
}

impl<'a> Expr<'a> {
    fn with(self, op: Binary, other: impl Operand<'a>) -> Self {
        let other = other.real_in(self.recorder);
        self.recorder.record(|floats| floats.binary(op, self.real, other))
    }

    fn method(self, name: &str, arguments: &[Real]) -> Self {
        self.recorder.record(|floats| floats.method(name, self.real, arguments).expect("a method of f64"))
    }

    methods! {
        abs() sqrt() cbrt() recip() exp() exp2() exp_m1() ln() log2() log10() ln_1p() sin() cos() tan() asin()
        acos() atan() sinh() cosh() tanh() asinh() acosh() atanh() erf() erfc() signum() floor() ceil() trunc()
        round() round_ties_even() fract() to_radians() to_degrees() powf(exponent) log(base) min(other)
        max(other) atan2(x) hypot(other) copysign(sign) rem_euclid(divisor) mul_add(factor, addend)
    }

    comparisons! {
        lt "<" Less false
        le "<=" LessEq false
        gt ">" Less true
        ge ">=" LessEq true
    }

    /// `selfⁿ`.
    #[must_use]
    pub fn powi(self, n: i32) -> Self {
        self.recorder.record(|floats| floats.powi(self.real, n))
    }

    /// `self.max(low).min(high)`, wherever `self` is not NaN.
    #[must_use]
    pub fn clamp(self, low: impl Operand<'a>, high: impl Operand<'a>) -> Self {
        let (low, high) = (low.real_in(self.recorder), high.real_in(self.recorder));
        self.recorder.record(|floats| floats.clamp(self.real, low, high))
    }
}

impl<'a> Condition<'a> {
    /// `if self { yes } else { no }`. The branch that is not taken need not be defined.
    pub fn select(self, yes: impl Operand<'a>, no: impl Operand<'a>) -> Expr<'a> {
        let (yes, no) = (yes.real_in(self.recorder), no.real_in(self.recorder));
        self.recorder.record(|floats| floats.select(self.node, yes, no))
    }

    fn with(self, other: Self, join: fn(&mut Graph, NodeId, NodeId) -> NodeId) -> Self {
        if !std::ptr::eq(self.recorder, other.recorder) {
            self.recorder.spoil(MIXED);
            return self;
        }
        Self {
            node: self.recorder.with_floats(|floats| join(&mut floats.graph, self.node, other.node)),
            ..self
        }
    }
}

macro_rules! operators {
    ($($op:ident $method:ident $assign:ident $assign_method:ident)*) => {$(
        impl<'a, T: Operand<'a>> $op<T> for Expr<'a> {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                self.with(Binary::$op, other)
            }
        }

        impl<'a, T: Operand<'a>> $op<T> for &Expr<'a> {
            type Output = Expr<'a>;
            fn $method(self, other: T) -> Expr<'a> {
                self.with(Binary::$op, other)
            }
        }

        impl<'a> $op<Expr<'a>> for f64 {
            type Output = Expr<'a>;
            fn $method(self, other: Expr<'a>) -> Expr<'a> {
                other.recorder.constant(self).with(Binary::$op, other)
            }
        }

        impl<'a> $op<&Expr<'a>> for f64 {
            type Output = Expr<'a>;
            fn $method(self, other: &Expr<'a>) -> Expr<'a> {
                $op::$method(self, *other)
            }
        }

        impl<'a, T: Operand<'a>> $assign<T> for Expr<'a> {
            fn $assign_method(&mut self, other: T) {
                *self = self.with(Binary::$op, other);
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign
    Sub sub SubAssign sub_assign
    Mul mul MulAssign mul_assign
    Div div DivAssign div_assign
}

impl Neg for Expr<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.recorder.record(|floats| floats.unary(Unary::Neg, self.real))
    }
}

impl BitAnd for Condition<'_> {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        self.with(other, Graph::and)
    }
}

impl BitOr for Condition<'_> {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.with(other, Graph::or)
    }
}

impl Not for Condition<'_> {
    type Output = Self;
    fn not(self) -> Self {
        Self { node: self.recorder.with_floats(|floats| floats.graph.not(self.node)), ..self }
    }
}

impl fmt::Debug for Expr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let node = self.recorder.with_floats(|floats| floats.node(self.real));
        f.write_str(self.recorder.show(node).trim_end())
    }
}

impl fmt::Debug for Condition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Condition({})", self.recorder.show(self.node).trim_end())
    }
}
