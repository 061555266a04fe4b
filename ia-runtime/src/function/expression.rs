//! The operators and methods of recorded expressions.

use std::fmt;
use std::ops::{Add, AddAssign, BitAnd, BitOr, Div, DivAssign, Mul, MulAssign, Neg, Not, Sub, SubAssign};

use ia_core::graph::{Graph, NodeId};
use ia_core::language::real_method;
use ia_core::op::Binary;

use super::Recorder;

/// A real expression in a [`Recorder`]. It has the operators and methods of `f64`, and mixes with doubles.
#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub(super) recorder: &'a Recorder,
    pub(super) node: NodeId,
}

/// A comparison of expressions. Combine them with `&`, `|` and `!`; as with `&&` and `||`, the right side
/// need be defined only where it matters.
#[derive(Clone, Copy, Debug)]
pub struct Condition<'a>(Expr<'a>);

/// An expression or a double.
pub trait Operand<'a> {
    /// Its node in this recorder.
    fn node_in(self, recorder: &'a Recorder) -> NodeId;
}

impl<'a> Operand<'a> for f64 {
    fn node_in(self, recorder: &'a Recorder) -> NodeId {
        recorder.constant(self).node
    }
}

impl<'a> Operand<'a> for Expr<'a> {
    fn node_in(self, recorder: &'a Recorder) -> NodeId {
        if std::ptr::eq(self.recorder, recorder) {
            self.node
        } else {
            recorder.spoil("expressions of two recorders are mixed").node
        }
    }
}

impl<'a> Operand<'a> for &Expr<'a> {
    fn node_in(self, recorder: &'a Recorder) -> NodeId {
        (*self).node_in(recorder)
    }
}

macro_rules! methods {
    ($($name:ident($($argument:ident),*))*) => {$(
        #[doc = concat!("The real function that `f64` calls `", stringify!($name), "`.")]
        #[must_use]
        pub fn $name(self $(, $argument: impl Operand<'a>)*) -> Self {
            self.method(stringify!($name), &[$($argument.node_in(self.recorder)),*])
        }
    )*};
}

macro_rules! comparisons {
    ($($name:ident $symbol:literal $op:ident $is_swapped:literal)*) => {$(
        #[doc = concat!("Where `self ", $symbol, " other`.")]
        pub fn $name(self, other: impl Operand<'a>) -> Condition<'a> {
            Condition(self.with(other, |g, a, b| if $is_swapped { g.binary(Binary::$op, b, a) } else { g.binary(Binary::$op, a, b) }))
        }
    )*};
}

impl<'a> Expr<'a> {
    fn with(self, other: impl Operand<'a>, build: impl FnOnce(&mut Graph, NodeId, NodeId) -> NodeId) -> Self {
        let other = other.node_in(self.recorder);
        self.recorder.record(|graph| build(graph, self.node, other))
    }

    fn method(self, name: &str, arguments: &[NodeId]) -> Self {
        self.recorder.record(|graph| real_method(graph, name, self.node, arguments).expect("a method of f64"))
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
        self.recorder.record(|graph| graph.powi(self.node, n))
    }

    /// `self.max(low).min(high)`.
    #[must_use]
    pub fn clamp(self, low: impl Operand<'a>, high: impl Operand<'a>) -> Self {
        self.max(low).min(high)
    }
}

impl<'a> Condition<'a> {
    /// `if self { yes } else { no }`. The branch that is not taken need not be defined.
    pub fn select(self, yes: impl Operand<'a>, no: impl Operand<'a>) -> Expr<'a> {
        let yes = yes.node_in(self.0.recorder);
        self.0.with(no, |graph, condition, no| graph.select(condition, yes, no))
    }
}

macro_rules! operators {
    ($($op:ident $method:ident $assign:ident $assign_method:ident)*) => {$(
        impl<'a, T: Operand<'a>> $op<T> for Expr<'a> {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                self.with(other, Graph::$method)
            }
        }

        impl<'a, T: Operand<'a>> $op<T> for &Expr<'a> {
            type Output = Expr<'a>;
            fn $method(self, other: T) -> Expr<'a> {
                self.with(other, Graph::$method)
            }
        }

        impl<'a> $op<Expr<'a>> for f64 {
            type Output = Expr<'a>;
            fn $method(self, other: Expr<'a>) -> Expr<'a> {
                other.recorder.constant(self).with(other, Graph::$method)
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
                *self = self.with(other, Graph::$method);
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
        self.recorder.record(|graph| graph.neg(self.node))
    }
}

impl BitAnd for Condition<'_> {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0.with(other.0, Graph::and))
    }
}

impl BitOr for Condition<'_> {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0.with(other.0, Graph::or))
    }
}

impl Not for Condition<'_> {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0.recorder.record(|graph| graph.not(self.0.node)))
    }
}

impl fmt::Debug for Expr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.recorder.show(self.node).trim_end())
    }
}
