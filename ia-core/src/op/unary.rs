//! The operations of one argument.

use super::formulas::Formulas;
use super::regularity::Regularity::{self, *};
use super::regularity::{closed_from, ends_at_half, first_of, holds_whole_number, open_from, stepwise};
use super::reverse::{atan_rev, by_bisection, non_negative, rising_rev, sign_rev, whole};
use super::rust::InRust::{self, Absent, Method, Operator};
use super::rust::Limit::{Infinite, Nan, RightAngles, Whole};
use super::rust::SignRule::{NegativeAtPole, OfArgument, Opposite, Positive};
use super::rust::{Extension, KEEPS_SIGN, from, total, unit};
use super::{composite, number};
use crate::Interval;
use crate::interval::between;

macro_rules! unary_operations {
    ($x:ident, $z:ident, $g:ident; $($(#[$doc:meta])* $op:ident $name:literal {
        files: $files:expr,
        rust: $rust:expr,
        range: $range:expr,
        regularity: $regularity:expr,
        reverse: $reverse:expr,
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

            /// Its name. Checkpoints hash it, so it never changes.
            pub fn name(self) -> &'static str {
                match self { $(Self::$op => $name,)* }
            }

            /// What model files call it.
            pub fn names_in_files(self) -> &'static [&'static str] {
                match self { $(Self::$op => &$files,)* }
            }

            /// What it is in Rust.
            pub fn in_rust(self) -> InRust<Extension> {
                match self { $(Self::$op => $rust,)* }
            }

            /// Encloses its values on `x`.
            #[inline]
            pub fn range_on<I: number::IntervalNumber>(self, $x: &I) -> I {
                match self { $(Self::$op => $range,)* }
            }

            /// Whether it is smooth on all real numbers.
            pub fn is_smooth(self) -> bool {
                match self { $(Self::$op => const {
                    matches!(stringify!($regularity).as_bytes(), b"Smooth") },)* }
            }

            /// How it behaves on a non-empty `x`.
            #[inline]
            pub fn regularity_on<I: number::IntervalNumber>(self, $x: &I) -> Regularity {
                match self { $(Self::$op => $regularity,)* }
            }

            /// Encloses the points of `x` at which its value lies in `z`.
            pub fn reverse(self, $z: Interval, $x: Interval) -> Interval {
                $x.intersection(match self { $(Self::$op => $reverse,)* })
            }

            /// Its derivative at `x`, where its value is `z`.
            pub fn derivative<G: Formulas<Self>>(self, $g: &mut G, $x: G::Term, $z: G::Term) -> G::Term {
                match self { $(Self::$op => $derivative,)* }
            }
        }
    };
}

impl Unary {
    /// [`Self::range_on`] for doubles.
    #[inline]
    pub fn range(self, x: Interval) -> Interval {
        self.range_on(&x)
    }

    /// [`Self::regularity_on`] for doubles.
    pub fn regularity(self, x: Interval) -> Regularity {
        self.regularity_on(&x)
    }
}

unary_operations! { x, z, g;
    Neg "neg" {
        files: [],
        rust: Operator(total([Infinite; 2], Opposite)),
        range: x.negated(),
        regularity: Smooth,
        reverse: -z,
        derivative: g.integer(-1),
    }
    Abs "abs" {
        files: ["abs"],
        rust: Method(total([Infinite; 2], Positive)),
        range: x.abs(),
        regularity: if x.contains(0.0) { Lipschitz } else { Smooth },
        reverse: x.abs_rev(z),
        derivative: g.unary(Self::AbsSlope, x),
    }
    /// The generalised derivative of `abs`, which at zero is all of `[-1, 1]`:
    AbsSlope "abs_slope" {
        files: [],
        rust: Absent,
        range: if x.contains(0.0) { x.like(-1.0, 1.0) } else { x.sign() },
        regularity: if x.contains(0.0) { Defined } else { Smooth },
        reverse: sign_rev(z).hull(0.0 * z.intersection(between(-1.0, 1.0))),
        derivative: g.integer(0),
    }
    Sqrt "sqrt" {
        files: ["sqrt"],
        rust: Method(from(0, &[], OfArgument)),
        range: x.sqrt(),
        regularity: closed_from(x, 0.0),
        reverse: non_negative(z).sqr(),
        derivative: { let half = g.ratio(1, 2); g.div(half, z) },
    }
    Cbrt "cbrt" {
        files: ["cbrt"],
        rust: Method(KEEPS_SIGN),
        range: x.cbrt(),
        regularity: if x.contains(0.0) { Continuous } else { Smooth },
        reverse: z.powi(3),
        derivative: { let (third, square) = (g.ratio(1, 3), g.powi(z, 2)); g.div(third, square) },
    }
    Exp "exp" {
        files: ["exp"],
        rust: Method(total([Whole(0), Infinite], Positive)),
        range: x.exp(),
        regularity: Smooth,
        reverse: z.ln(),
        derivative: z,
    }
    Exp2 "exp2" {
        files: ["exp2"],
        rust: Method(total([Whole(0), Infinite], Positive)),
        range: x.exp2(),
        regularity: Smooth,
        reverse: z.log2(),
        derivative: { let rate = ln_of(g, 2); g.mul(rate, z) },
    }
    ExpM1 "exp_m1" {
        files: ["exp_m1"],
        rust: Method(total([Whole(-1), Infinite], OfArgument)),
        range: x.exp_m1(),
        regularity: Smooth,
        reverse: z.ln_1p(),
        derivative: g.unary(Self::Exp, x),
    }
    Ln "ln" {
        files: ["ln", "log"],
        rust: Method(from(0, &[0], NegativeAtPole)),
        range: x.ln(),
        regularity: open_from(x, 0.0),
        reverse: z.exp(),
        derivative: g.recip(x),
    }
    Log2 "log2" {
        files: ["log2"],
        rust: Method(from(0, &[0], NegativeAtPole)),
        range: x.log2(),
        regularity: open_from(x, 0.0),
        reverse: z.exp2(),
        derivative: log_derivative(g, 2, x),
    }
    Log10 "log10" {
        files: ["log10"],
        rust: Method(from(0, &[0], NegativeAtPole)),
        range: x.log10(),
        regularity: open_from(x, 0.0),
        reverse: z.exp10(),
        derivative: log_derivative(g, 10, x),
    }
    Ln1p "ln_1p" {
        files: ["ln_1p"],
        rust: Method(from(-1, &[-1], OfArgument)),
        range: x.ln_1p(),
        regularity: open_from(x, -1.0),
        reverse: z.exp_m1(),
        derivative: { let one = g.integer(1); let sum = g.add(one, x); g.recip(sum) },
    }
    Sin "sin" {
        files: ["sin"],
        rust: Method(total([Nan; 2], OfArgument)),
        range: x.sin(),
        regularity: Smooth,
        reverse: x.sin_rev(z),
        derivative: g.unary(Self::Cos, x),
    }
    Cos "cos" {
        files: ["cos"],
        rust: Method(total([Nan; 2], Positive)),
        range: x.cos(),
        regularity: Smooth,
        reverse: x.cos_rev(z),
        derivative: { let sine = g.unary(Self::Sin, x); g.neg(sine) },
    }
    /// No float is one of its poles:
    Tan "tan" {
        files: ["tan"],
        rust: Method(total([Nan; 2], OfArgument)),
        range: x.tan(),
        regularity: first_of([(x.tan().is_common(), Smooth)]),
        reverse: x.tan_rev(z),
        derivative: one_plus_square(g, z),
    }
    Asin "asin" {
        files: ["asin"],
        rust: Method(unit(&[], OfArgument)),
        range: x.asin(),
        regularity: closed_from(&x.abs().negated(), -1.0),
        reverse: z.intersection(Interval::ENTIRE.atan()).sin(),
        derivative: { let rest = one_minus_square(g, x); inverse_root(g, rest) },
    }
    Acos "acos" {
        files: ["acos"],
        rust: Method(unit(&[], Positive)),
        range: x.acos(),
        regularity: closed_from(&x.abs().negated(), -1.0),
        reverse: z.intersection(Interval::PI.hull(Interval::ZERO)).cos(),
        derivative: { let slope = Self::Asin.derivative(g, x, z); g.neg(slope) },
    }
    Atan "atan" {
        files: ["atan"],
        rust: Method(total([RightAngles(-1), RightAngles(1)], OfArgument)),
        range: x.atan(),
        regularity: Smooth,
        reverse: atan_rev(z),
        derivative: { let sum = one_plus_square(g, x); g.recip(sum) },
    }
    Sinh "sinh" {
        files: ["sinh"],
        rust: Method(KEEPS_SIGN),
        range: x.sinh(),
        regularity: Smooth,
        reverse: z.asinh(),
        derivative: g.unary(Self::Cosh, x),
    }
    Cosh "cosh" {
        files: ["cosh"],
        rust: Method(total([Infinite; 2], Positive)),
        range: x.cosh(),
        regularity: Smooth,
        reverse: x.cosh_rev(z),
        derivative: g.unary(Self::Sinh, x),
    }
    Tanh "tanh" {
        files: ["tanh"],
        rust: Method(total([Whole(-1), Whole(1)], OfArgument)),
        range: x.tanh(),
        regularity: Smooth,
        reverse: z.atanh(),
        derivative: one_minus_square(g, z),
    }
    Asinh "asinh" {
        files: ["asinh"],
        rust: Method(KEEPS_SIGN),
        range: x.asinh(),
        regularity: Smooth,
        reverse: z.sinh(),
        derivative: { let sum = one_plus_square(g, x); inverse_root(g, sum) },
    }
    Acosh "acosh" {
        files: ["acosh"],
        rust: Method(from(1, &[], Positive)),
        range: x.acosh(),
        regularity: closed_from(x, 1.0),
        reverse: non_negative(z).cosh(),
        derivative: { let rest = one_minus_square(g, x); let excess = g.neg(rest); inverse_root(g, excess) },
    }
    Atanh "atanh" {
        files: ["atanh"],
        rust: Method(unit(&[-1, 1], OfArgument)),
        range: x.atanh(),
        regularity: open_from(&x.abs().negated(), -1.0),
        reverse: z.tanh(),
        derivative: { let rest = one_minus_square(g, x); g.recip(rest) },
    }
    Erf "erf" {
        files: ["erf"],
        rust: Method(total([Whole(-1), Whole(1)], OfArgument)),
        range: x.erf(),
        regularity: Smooth,
        reverse: rising_rev(z, x, Interval::erf),
        derivative: gaussian(g, 2, x),
    }
    Erfc "erfc" {
        files: ["erfc"],
        rust: Method(total([Whole(2), Whole(0)], Positive)),
        range: x.erfc(),
        regularity: Smooth,
        reverse: rising_rev(-z, x, |t| -t.erfc()),
        derivative: gaussian(g, -2, x),
    }
    Sign "sign" {
        files: ["sign"],
        rust: Absent,
        range: x.sign(),
        regularity: stepwise(&x.sign(), x.contains(0.0)),
        reverse: sign_rev(z),
        derivative: g.integer(0),
    }
    Floor "floor" {
        files: ["floor"],
        rust: Method(KEEPS_SIGN),
        range: x.floor(),
        regularity: stepwise(&x.floor(), holds_whole_number(x)),
        reverse: whole(z) + between(0.0, 1.0),
        derivative: g.integer(0),
    }
    Ceil "ceil" {
        files: ["ceil"],
        rust: Method(KEEPS_SIGN),
        range: x.ceil(),
        regularity: stepwise(&x.ceil(), holds_whole_number(x)),
        reverse: whole(z) + between(-1.0, 0.0),
        derivative: g.integer(0),
    }
    Trunc "trunc" {
        files: ["trunc"],
        rust: Method(KEEPS_SIGN),
        range: x.trunc(),
        regularity: stepwise(&x.trunc(), !x.abs().is_below(1.0) && holds_whole_number(x)),
        reverse: whole(z) + between(if z.inf() > 0.0 { 0.0 } else { -1.0 },
            if z.sup() < 0.0 { 0.0 } else { 1.0 }),
        derivative: g.integer(0),
    }
    Round "round" {
        files: ["round"],
        rust: Method(KEEPS_SIGN),
        range: x.round(),
        regularity: stepwise(&x.round(), ends_at_half(x)),
        reverse: whole(z) + between(-0.5, 0.5),
        derivative: g.integer(0),
    }
    RoundTiesEven "round_ties_even" {
        files: ["round_ties_even"],
        rust: Method(KEEPS_SIGN),
        range: x.round_ties_even(),
        regularity: stepwise(&x.round_ties_even(), ends_at_half(x)),
        reverse: whole(z) + between(-0.5, 0.5),
        derivative: g.integer(0),
    }
    /// `x·ln x`, continued by 0 at 0:
    XLogX "xlogx" {
        files: ["xlogx"],
        rust: Absent,
        range: composite::x_log_x(x),
        regularity: closed_from(x, 0.0),
        reverse: by_bisection(z, x, composite::x_log_x),
        derivative: { let (one, logarithm) = (g.integer(1), g.unary(Self::Ln, x)); g.add(one, logarithm) },
    }
    /// `sin x / x`, continued by 1 at 0. It is smooth there too, but its derivative's formula is not:
    Sinc "sinc" {
        files: ["sinc"],
        rust: Absent,
        range: composite::sinc(x),
        regularity: if x.contains(0.0) { Lipschitz } else { Smooth },
        reverse: by_bisection(z, x, composite::sinc),
        derivative: sinc_slope(g, x, z),
    }
    /// Stands for code that was not followed, which may have any value and any slope, or none:
    Unknown "unknown" {
        files: [],
        rust: Absent,
        range: if x.is_empty() { x.clone() } else { x.like(f64::NEG_INFINITY, f64::INFINITY) },
        regularity: Regularity::Unknown,
        reverse: if z.is_empty() { z } else { Interval::ENTIRE },
        derivative: z,
    }
}

fn ln_of<G: Formulas<Unary>>(g: &mut G, n: i64) -> G::Term {
    let n = g.integer(n);
    g.unary(Unary::Ln, n)
}

fn log_derivative<G: Formulas<Unary>>(g: &mut G, base: i64, x: G::Term) -> G::Term {
    let rate = ln_of(g, base);
    let scale = g.recip(rate);
    g.div(scale, x)
}

fn one_plus_square<G: Formulas<Unary>>(g: &mut G, x: G::Term) -> G::Term {
    let (one, square) = (g.integer(1), g.powi(x, 2));
    g.add(one, square)
}

fn one_minus_square<G: Formulas<Unary>>(g: &mut G, x: G::Term) -> G::Term {
    let (one, square) = (g.integer(1), g.powi(x, 2));
    g.sub(one, square)
}

fn inverse_root<G: Formulas<Unary>>(g: &mut G, x: G::Term) -> G::Term {
    let root = g.unary(Unary::Sqrt, x);
    g.recip(root)
}

/// `factor / √π · exp(-x²)`.
fn gaussian<G: Formulas<Unary>>(g: &mut G, factor: i64, x: G::Term) -> G::Term {
    let (factor, pi, square) = (g.integer(factor), g.pi(), g.powi(x, 2));
    let (root, exponent) = (g.unary(Unary::Sqrt, pi), g.neg(square));
    let (scale, bell) = (g.div(factor, root), g.unary(Unary::Exp, exponent));
    g.mul(scale, bell)
}

/// `(cos x - sinc x) / x`, and 0 at 0. That has no bound on a box around zero, so it is met with `|x| / 3`, which
/// bounds the slope `-∫₀¹ t·sin(x·t) dt`.
fn sinc_slope<G: Formulas<Unary>>(g: &mut G, x: G::Term, z: G::Term) -> G::Term {
    let (zero, three) = (g.integer(0), g.integer(3));
    let (cosine, magnitude) = (g.unary(Unary::Cos, x), g.unary(Unary::Abs, x));
    let difference = g.sub(cosine, z);
    let quotient = g.div(difference, x);
    let slope = g.where_positive(magnitude, quotient, zero);
    let bound = g.div(magnitude, three);
    g.known_within(slope, bound)
}
