//! The operations of one argument.

use super::{Regularity, Regularity::*, first_of};
use crate::Interval;
use crate::graph::{Graph, NodeId};
use crate::interval::{between, last_where};

macro_rules! unary_operations {
    ($x:ident, $z:ident, $g:ident; $($(#[$doc:meta])* $op:ident $name:literal {
        range: $range:expr,
        reverse: $reverse:expr,
        $(regularity: $regularity:expr,)?
        derivative: $derivative:expr,
    })*) => {
        /// An operation of one argument.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Unary {
            $($(#[$doc])* #[doc = concat!("`", $name, "`.")] $op,)*
        }

        impl Unary {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$op),*];

            /// Its name, as a method of `f64` where there is one.
            pub fn name(self) -> &'static str {
                match self { $(Self::$op => $name,)* }
            }

            /// Encloses its values on `x`.
            #[inline]
            pub fn range(self, $x: Interval) -> Interval {
                match self { $(Self::$op => $range,)* }
            }

            /// Encloses the points of `x` at which its value lies in `z`.
            pub fn reverse(self, $z: Interval, $x: Interval) -> Interval {
                $x.intersection(match self { $(Self::$op => $reverse,)* })
            }

            /// Whether it is smooth on all real numbers.
            pub fn is_smooth(self) -> bool {
                match self { $(Self::$op => stringify!($($regularity)?).is_empty(),)* }
            }

            /// How it behaves on a non-empty `x`.
            pub fn regularity(self, $x: Interval) -> Regularity {
                match self { $(Self::$op => Smooth $(.min($regularity))?,)* }
            }

            /// Its derivative at `x`, where its value is `z`.
            pub fn derivative(self, $g: &mut Graph, $x: NodeId, $z: NodeId) -> NodeId {
                match self { $(Self::$op => $derivative,)* }
            }
        }
    };
}

unary_operations! { x, z, g;
    Neg "neg" {
        range: -x,
        reverse: -z,
        derivative: g.integer(-1),
    }
    Abs "abs" {
        range: x.abs(),
        reverse: x.abs_rev(z),
        regularity: if x.contains(0.0) { Lipschitz } else { Smooth },
        derivative: g.unary(Self::AbsSlope, x),
    }
    /// The generalised derivative of `abs`, which at zero is all of `[-1, 1]`:
    AbsSlope "abs_slope" {
        range: if x.contains(0.0) { between(-1.0, 1.0) } else { x.sign() },
        reverse: sign_rev(z).hull(0.0 * z.intersection(between(-1.0, 1.0))),
        regularity: if x.contains(0.0) { Defined } else { Smooth },
        derivative: g.integer(0),
    }
    Sqrt "sqrt" {
        range: x.sqrt(),
        reverse: non_negative(z).sqr(),
        regularity: closed_from(x, 0.0),
        derivative: { let half = g.ratio(1, 2); g.div(half, z) },
    }
    Cbrt "cbrt" {
        range: x.cbrt(),
        reverse: z.powi(3),
        regularity: if x.contains(0.0) { Continuous } else { Smooth },
        derivative: { let (third, square) = (g.ratio(1, 3), g.powi(z, 2)); g.div(third, square) },
    }
    Exp "exp" {
        range: x.exp(),
        reverse: z.ln(),
        derivative: z,
    }
    Exp2 "exp2" {
        range: x.exp2(),
        reverse: z.log2(),
        derivative: { let rate = ln_of(g, 2); g.mul(rate, z) },
    }
    ExpM1 "exp_m1" {
        range: x.exp_m1(),
        reverse: z.ln_1p(),
        derivative: g.unary(Self::Exp, x),
    }
    Ln "ln" {
        range: x.ln(),
        reverse: z.exp(),
        regularity: open_from(x, 0.0),
        derivative: g.recip(x),
    }
    Log2 "log2" {
        range: x.log2(),
        reverse: z.exp2(),
        regularity: open_from(x, 0.0),
        derivative: log_derivative(g, 2, x),
    }
    Log10 "log10" {
        range: x.log10(),
        reverse: z.exp10(),
        regularity: open_from(x, 0.0),
        derivative: log_derivative(g, 10, x),
    }
    Ln1p "ln_1p" {
        range: x.ln_1p(),
        reverse: z.exp_m1(),
        regularity: open_from(x, -1.0),
        derivative: { let one = g.integer(1); let sum = g.add(one, x); g.recip(sum) },
    }
    Sin "sin" {
        range: x.sin(),
        reverse: x.sin_rev(z),
        derivative: g.unary(Self::Cos, x),
    }
    Cos "cos" {
        range: x.cos(),
        reverse: x.cos_rev(z),
        derivative: { let sine = g.unary(Self::Sin, x); g.neg(sine) },
    }
    Tan "tan" {
        range: x.tan(),
        reverse: x.tan_rev(z),
        regularity: first_of([(x.tan().is_common(), Smooth)]),
        derivative: one_plus_square(g, z),
    }
    Asin "asin" {
        range: x.asin(),
        reverse: z.intersection(Interval::ENTIRE.atan()).sin(),
        regularity: closed_from(-x.abs(), -1.0),
        derivative: { let rest = one_minus_square(g, x); inverse_root(g, rest) },
    }
    Acos "acos" {
        range: x.acos(),
        reverse: z.intersection(Interval::PI.hull(Interval::ZERO)).cos(),
        regularity: closed_from(-x.abs(), -1.0),
        derivative: { let slope = Self::Asin.derivative(g, x, z); g.neg(slope) },
    }
    Atan "atan" {
        range: x.atan(),
        reverse: atan_rev(z),
        derivative: { let sum = one_plus_square(g, x); g.recip(sum) },
    }
    Sinh "sinh" {
        range: x.sinh(),
        reverse: z.asinh(),
        derivative: g.unary(Self::Cosh, x),
    }
    Cosh "cosh" {
        range: x.cosh(),
        reverse: x.cosh_rev(z),
        derivative: g.unary(Self::Sinh, x),
    }
    Tanh "tanh" {
        range: x.tanh(),
        reverse: z.atanh(),
        derivative: one_minus_square(g, z),
    }
    Asinh "asinh" {
        range: x.asinh(),
        reverse: z.sinh(),
        derivative: { let sum = one_plus_square(g, x); inverse_root(g, sum) },
    }
    Acosh "acosh" {
        range: x.acosh(),
        reverse: non_negative(z).cosh(),
        regularity: closed_from(x, 1.0),
        derivative: { let rest = one_minus_square(g, x); let excess = g.neg(rest); inverse_root(g, excess) },
    }
    Atanh "atanh" {
        range: x.atanh(),
        reverse: z.tanh(),
        regularity: open_from(-x.abs(), -1.0),
        derivative: { let rest = one_minus_square(g, x); g.recip(rest) },
    }
    Erf "erf" {
        range: x.erf(),
        reverse: rising_rev(z, x, Interval::erf),
        derivative: gaussian(g, 2, x),
    }
    Erfc "erfc" {
        range: x.erfc(),
        reverse: rising_rev(-z, x, |t| -t.erfc()),
        derivative: gaussian(g, -2, x),
    }
    Sign "sign" {
        range: x.sign(),
        reverse: sign_rev(z),
        regularity: stepwise(x, x.sign(), |t| t == 0.0),
        derivative: g.integer(0),
    }
    Floor "floor" {
        range: x.floor(),
        reverse: whole(z) + between(0.0, 1.0),
        regularity: stepwise(x, x.floor(), |t| t.fract() == 0.0),
        derivative: g.integer(0),
    }
    Ceil "ceil" {
        range: x.ceil(),
        reverse: whole(z) + between(-1.0, 0.0),
        regularity: stepwise(x, x.ceil(), |t| t.fract() == 0.0),
        derivative: g.integer(0),
    }
    Trunc "trunc" {
        range: x.trunc(),
        reverse: whole(z) + between(if z.inf() > 0.0 { 0.0 } else { -1.0 }, if z.sup() < 0.0 { 0.0 } else { 1.0 }),
        regularity: stepwise(x, x.trunc(), |t| t.fract() == 0.0 && t != 0.0),
        derivative: g.integer(0),
    }
    Round "round" {
        range: x.round(),
        reverse: whole(z) + between(-0.5, 0.5),
        regularity: stepwise(x, x.round(), |t| t.fract().abs() == 0.5),
        derivative: g.integer(0),
    }
    RoundTiesEven "round_ties_even" {
        range: x.round_ties_even(),
        reverse: whole(z) + between(-0.5, 0.5),
        regularity: stepwise(x, x.round_ties_even(), |t| t.fract().abs() == 0.5),
        derivative: g.integer(0),
    }
}

fn open_from(x: Interval, edge: f64) -> Regularity {
    first_of([(x.inf() > edge, Smooth)])
}

fn closed_from(x: Interval, edge: f64) -> Regularity {
    first_of([(x.inf() > edge, Smooth), (x.inf() == edge, Continuous)])
}

/// Where a step function is constant on `x`, it can still jump at a bound.
fn stepwise(x: Interval, range: Interval, jumps_at: fn(f64) -> bool) -> Regularity {
    first_of([
        (!range.is_singleton(), Defined),
        (jumps_at(x.inf()) || jumps_at(x.sup()), Continuous),
        (true, Smooth),
    ])
}

fn non_negative(z: Interval) -> Interval {
    z.intersection(between(0.0, f64::INFINITY))
}

fn whole(z: Interval) -> Interval {
    between(z.inf().ceil(), z.sup().floor())
}

fn sign_rev(z: Interval) -> Interval {
    whole(z).intersection(between(-1.0, 1.0)) * between(0.0, f64::INFINITY)
}

fn atan_rev(z: Interval) -> Interval {
    // The double nearest π/2 lies below it, so anything larger is out of reach.
    let tangent = |t: f64| match t.abs() <= std::f64::consts::FRAC_PI_2 {
        true => (Interval::from(t).tan().inf(), Interval::from(t).tan().sup()),
        false => (f64::INFINITY.copysign(t), f64::INFINITY.copysign(t)),
    };
    between(tangent(z.inf()).0, tangent(z.sup()).1)
}

/// The reverse of a rising function with no inverse at hand, by bisection on the doubles.
fn rising_rev(z: Interval, x: Interval, f: impl Fn(Interval) -> Interval) -> Interval {
    if f(x).is_disjoint(z) {
        return Interval::EMPTY;
    }
    let inf = last_where(x.inf(), x.sup(), |t| f(t.into()).sup() < z.inf());
    between(inf, last_where(x.sup(), x.inf(), |t| f(t.into()).inf() > z.sup()))
}

fn ln_of(g: &mut Graph, n: i64) -> NodeId {
    let n = g.integer(n);
    g.unary(Unary::Ln, n)
}

fn log_derivative(g: &mut Graph, base: i64, x: NodeId) -> NodeId {
    let rate = ln_of(g, base);
    let scale = g.recip(rate);
    g.div(scale, x)
}

fn one_plus_square(g: &mut Graph, x: NodeId) -> NodeId {
    let (one, square) = (g.integer(1), g.powi(x, 2));
    g.add(one, square)
}

fn one_minus_square(g: &mut Graph, x: NodeId) -> NodeId {
    let (one, square) = (g.integer(1), g.powi(x, 2));
    g.sub(one, square)
}

fn inverse_root(g: &mut Graph, x: NodeId) -> NodeId {
    let root = g.unary(Unary::Sqrt, x);
    g.recip(root)
}

/// `factor / √π · exp(-x²)`.
fn gaussian(g: &mut Graph, factor: i64, x: NodeId) -> NodeId {
    let (factor, pi, square) = (g.integer(factor), g.pi(), g.powi(x, 2));
    let (root, exponent) = (g.unary(Unary::Sqrt, pi), g.neg(square));
    let (scale, bell) = (g.div(factor, root), g.unary(Unary::Exp, exponent));
    g.mul(scale, bell)
}
