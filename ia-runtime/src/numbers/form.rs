//! What affine forms and Taylor models share: their operators and methods, and how operations of two
//! arguments reduce to functions of one.

use ia_core::graph::{Graph, NodeId};
use ia_core::op::{Binary, Rule, Unary};
use ia_core::rational::Rational;
use ia_core::{Interval, Regularity};

use super::evaluator::Arithmetic;

/// A function of one argument.
#[derive(Clone, Copy, Debug)]
pub enum Curve {
    Unary(Unary),
    Powi(i32),
    /// A power whose exponent is some point of the interval.
    Powf(Interval),
}

impl Curve {
    pub fn name(self) -> &'static str {
        match self {
            Self::Unary(op) => op.name(),
            Self::Powi(..0) => "the reciprocal",
            Self::Powi(_) | Self::Powf(_) => "a power",
        }
    }

    pub fn range(self, x: Interval) -> Interval {
        match self {
            Self::Unary(op) => op.range(x),
            Self::Powi(n) => x.powi(n),
            Self::Powf(y) => x.powf(y),
        }
    }

    pub fn regularity(self, x: Interval) -> Regularity {
        match self {
            _ if x.is_empty() => Regularity::Unknown,
            Self::Unary(op) => op.regularity(x),
            Self::Powi(..0) => Binary::Div.regularity(Interval::ONE, x),
            Self::Powi(_) => Regularity::Smooth,
            Self::Powf(y) => Binary::Pow.regularity(x, y),
        }
    }

    /// The hull of the points of `x` at which it is defined.
    pub fn domain_in(self, x: Interval) -> Interval {
        match self {
            _ if self.regularity(x) > Regularity::Unknown => x,
            Self::Unary(op) => op.reverse(Interval::ENTIRE, x),
            Self::Powi(_) => x,
            Self::Powf(y) => Binary::Pow.reverse_left(Interval::ENTIRE, x, y),
        }
    }

    /// Builds it on variable 0. The interval is the value of parameter 0.
    pub fn expression(self) -> (Graph, NodeId, Interval) {
        let mut graph = Graph::default();
        let (x, exponent) = (graph.variable(0), graph.parameter(0));
        let (root, parameter) = match self {
            Self::Unary(op) => (graph.unary(op, x), Interval::ZERO),
            Self::Powi(n) => (graph.powi(x, n), Interval::ZERO),
            Self::Powf(y) => (graph.binary(Binary::Pow, x, exponent), y),
        };
        (graph, root, parameter)
    }
}

/// A number that remembers how it depends on the inputs.
pub trait Form: Clone {
    /// Encloses its values, cheaply.
    fn enclosure(&self) -> Interval;
    /// Some number in `value`, of the same kind as `self`.
    fn constant(&self, value: Interval) -> Self;
    /// Whether the two can be combined. If not, their sum says why.
    fn is_like(&self, _other: &Self) -> bool {
        true
    }
    /// `self + factor · other`.
    fn plus(&self, factor: f64, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn through(&self, curve: Curve) -> Self;
    /// The same, given that its values lie in `range`.
    fn within(self, range: Interval) -> Self;
    /// The result of `what`, which is not smooth here: it is `self` or `other` put through it, in `range`.
    fn rough(&self, other: &Self, what: &str, range: Interval) -> Self;

    fn unary(&self, op: Unary) -> Self {
        match op {
            Unary::Abs if self.enclosure().inf() >= 0.0 => self.clone(),
            Unary::Neg => self.constant(Interval::ZERO).plus(-1.0, self),
            Unary::Abs if self.enclosure().sup() <= 0.0 => self.unary(Unary::Neg),
            _ => self.through(Curve::Unary(op)),
        }
    }

    fn binary(&self, op: Binary, other: &Self) -> Self {
        let (x, y) = (self.enclosure(), other.enclosure());
        let halved = |form: Self| form.constant(Interval::ZERO).plus(0.5, &form);
        let form = match op {
            Binary::Add => return self.plus(1.0, other),
            Binary::Sub => return self.plus(-1.0, other),
            Binary::Mul => return self.times(other),
            _ if x.is_empty() || y.is_empty() || !self.is_like(other) => return self.plus(1.0, other),
            Binary::Div => self.times(&other.through(Curve::Powi(-1))),
            Binary::Pow => self.power(other),
            Binary::Min | Binary::Max => {
                let gap = self.plus(-1.0, other).unary(Unary::Abs);
                halved(self.plus(1.0, other).plus(if op == Binary::Max { 1.0 } else { -1.0 }, &gap))
            }
            Binary::Hypot => {
                self.through(Curve::Powi(2)).plus(1.0, &other.through(Curve::Powi(2))).unary(Unary::Sqrt)
            }
            Binary::Atan2 if y.inf() > 0.0 => self.binary(Binary::Div, other).unary(Unary::Atan),
            Binary::Atan2 if !x.contains(0.0) => {
                let quarter_turn = self.constant(Interval::PI * 0.5_f64.copysign(x.inf()));
                quarter_turn.plus(-1.0, &other.binary(Binary::Div, self).unary(Unary::Atan))
            }
            Binary::Less | Binary::LessEq => {
                let gap = self.plus(-1.0, other);
                match op.range(gap.enclosure(), Interval::ZERO) {
                    truth if truth.is_singleton() => gap.constant(truth),
                    truth => self.rough(other, "a comparison", truth),
                }
            }
            Binary::Meet => self.clone(),
            _ => self.rough(other, op.name(), op.range(x, y)),
        };
        form.within(op.range(x, y))
    }

    fn power(&self, exponent: &Self) -> Self {
        let (x, y) = (self.enclosure(), exponent.enclosure());
        let whole = y.mid() as i32;
        if y == f64::from(whole).into() {
            self.through(Curve::Powi(whole))
        } else if x.inf() > 0.0 && y.width() > 1e-14 * y.mag() {
            exponent.times(&self.unary(Unary::Ln)).unary(Unary::Exp)
        } else {
            self.through(Curve::Powf(y))
        }
    }
}

/// Runs expressions on forms like this one. `tidy` is applied to each result of two operands.
pub struct Forms<T, F> {
    pub like: T,
    pub tidy: F,
}

impl<T: Form, F: Fn(T) -> T> Arithmetic for Forms<T, F> {
    type Number = T;

    fn rational(&mut self, _: &Rational, enclosure: Interval) -> T {
        self.like.constant(enclosure)
    }

    fn pi(&mut self) -> T {
        self.like.constant(Interval::PI)
    }

    fn unary(&mut self, op: Unary, a: &T) -> T {
        a.unary(op)
    }

    fn binary(&mut self, op: Binary, a: &T, b: &T) -> T {
        (self.tidy)(a.binary(op, b))
    }

    fn powi(&mut self, a: &T, n: u32) -> T {
        a.through(i32::try_from(n).map_or(Curve::Powf(f64::from(n).into()), Curve::Powi))
    }

    fn select(&mut self, condition: &T, yes: &T, no: &T) -> T {
        match condition.enclosure() {
            truth if truth == Interval::ONE => yes.clone(),
            truth if truth == Interval::ZERO => no.clone(),
            truth => {
                let either = Rule::Select.on_intervals(truth, yes.enclosure(), no.enclosure());
                condition.rough(condition, "a branch", either)
            }
        }
    }
}

/// Gives a [`Form`] its public operators and elementary functions.
macro_rules! number_interface {
    ($form:ty) => {
        const _: () = {
            use std::borrow::Borrow;
            use std::ops::{Add, Div, Mul, Neg, Sub};

            use ia_core::Interval;
            use ia_core::op::{Binary, Unary};
            use $crate::numbers::form::{Curve, Form};

            number_interface!(@operators $form: Add add, Sub sub, Mul mul, Div div);

            impl Neg for &$form {
                type Output = $form;
                fn neg(self) -> $form {
                    self.unary(Unary::Neg)
                }
            }

            impl Neg for $form {
                type Output = $form;
                fn neg(self) -> $form {
                    -&self
                }
            }

            impl $form {
                number_interface!(@unary Abs abs, Sqrt sqrt, Cbrt cbrt, Exp exp, Exp2 exp2, ExpM1 exp_m1, Ln ln,
                    Log2 log2, Log10 log10, Ln1p ln_1p, Sin sin, Cos cos, Tan tan, Asin asin, Acos acos,
                    Atan atan, Sinh sinh, Cosh cosh, Tanh tanh, Asinh asinh, Acosh acosh, Atanh atanh, Erf erf,
                    Erfc erfc);
                number_interface!(@binary Min min, Max max, Atan2 atan2, Hypot hypot);

                /// `x²`.
                #[must_use]
                pub fn sqr(&self) -> Self {
                    self.powi(2)
                }

                /// `1 / x`.
                #[must_use]
                pub fn recip(&self) -> Self {
                    self.powi(-1)
                }

                /// `xⁿ`.
                #[must_use]
                pub fn powi(&self, n: i32) -> Self {
                    self.through(Curve::Powi(n))
                }

                /// `x` to a constant power.
                #[must_use]
                pub fn powf(&self, exponent: impl Into<Interval>) -> Self {
                    self.pow(&self.constant(exponent.into()))
                }

                /// `x` to a power that varies, defined where [`Interval::powf`] is.
                #[must_use]
                pub fn pow(&self, exponent: &Self) -> Self {
                    self.binary(Binary::Pow, exponent)
                }
            }
        };
    };
    (@unary $($op:ident $name:ident),*) => {$(
        #[doc = concat!("As [`Interval::", stringify!($name), "`].")]
        #[must_use]
        pub fn $name(&self) -> Self {
            self.unary(Unary::$op)
        }
    )*};
    (@binary $($op:ident $name:ident),*) => {$(
        #[doc = concat!("As [`Interval::", stringify!($name), "`].")]
        #[must_use]
        pub fn $name(&self, other: &Self) -> Self {
            self.binary(Binary::$op, other)
        }
    )*};
    (@operators $form:ty: $($op:ident $name:ident),*) => {$(
        number_interface!(@operator $op $name -> $form, |a, b| a.binary(Binary::$op, b.borrow());
            $form, $form; $form, &$form; &$form, $form; &$form, &$form);
        number_interface!(@operator $op $name -> $form, |a, b| a.binary(Binary::$op, &a.constant(Interval::from(b)));
            $form, f64; &$form, f64; $form, Interval; &$form, Interval);
        number_interface!(@operator $op $name -> $form,
            |a, b| b.constant(Interval::from(a)).binary(Binary::$op, b.borrow());
            f64, $form; f64, &$form; Interval, $form; Interval, &$form);
    )*};
    (@operator $op:ident $name:ident -> $form:ty, |$a:ident, $b:ident| $result:expr; $($left:ty, $right:ty);*) => {$(
        impl $op<$right> for $left {
            type Output = $form;
            fn $name(self, $b: $right) -> $form {
                let $a = self;
                $result
            }
        }
    )*};
}

pub(super) use number_interface;
