//! The operations of two arguments.

use super::formulas::Formulas;
use super::number;
use super::regularity::Regularity::{self, *};
use super::regularity::{first_of, holds_whole_number};
use super::reverse::{hypot_rev, less_rev, max_rev, pow_rev_base};
use super::rust::InRust::{self, Absent, Method, Operator};
use super::unary::Unary;
use crate::Interval;

macro_rules! binary_operations {
    ($x:ident, $y:ident, $z:ident, $g:ident; $($(#[$doc:meta])* $op:ident $name:literal {
        files: $files:expr,
        rust: $rust:expr,
        range: $range:expr,
        regularity: $regularity:expr,
        reverse: [$reverse_left:expr, $reverse_right:expr],
        partials: $partials:expr,
    })*) => {
        /// An operation of two arguments.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Binary {
            $($(#[$doc])* #[doc = concat!("`", $name, "`.")] $op,)*
        }

        impl Binary {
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

            /// What it is in Rust. Its cases for NaN and the infinities are in `float::ieee`.
            pub fn in_rust(self) -> InRust {
                match self { $(Self::$op => $rust,)* }
            }

            /// Encloses its values on `x × y`.
            #[inline]
            pub fn range_on<I: number::IntervalNumber>(self, $x: &I, $y: &I) -> I {
                match self { $(Self::$op => $range,)* }
            }

            /// Whether it is smooth on the whole plane.
            pub fn is_smooth(self) -> bool {
                match self { $(Self::$op => const { matches!(stringify!($regularity).as_bytes(), b"Smooth") },)* }
            }

            /// How it behaves on a non-empty `x × y`.
            #[inline]
            pub fn regularity_on<I: number::IntervalNumber>(self, $x: &I, $y: &I) -> Regularity {
                match self { $(Self::$op => $regularity,)* }
            }

            /// Encloses the points of `x` at which, with some point of `y`, its value lies in `z`.
            pub fn reverse_left(self, $z: Interval, $x: Interval, $y: Interval) -> Interval {
                $x.intersection(match self { $(Self::$op => $reverse_left,)* })
            }

            /// Encloses the points of `y` at which, with some point of `x`, its value lies in `z`.
            pub fn reverse_right(self, $z: Interval, $x: Interval, $y: Interval) -> Interval {
                $y.intersection(match self { $(Self::$op => $reverse_right,)* })
            }

            /// Its two partial derivatives at `(x, y)`, where its value is `z`.
            pub fn partials<G: Formulas<Unary>>(self, $g: &mut G, $x: G::Term, $y: G::Term, $z: G::Term) -> [G::Term; 2] {
                match self { $(Self::$op => $partials,)* }
            }
        }
    };
}

impl Binary {
    /// [`Self::range_on`] for doubles.
    pub fn range(self, x: Interval, y: Interval) -> Interval {
        self.range_on(&x, &y)
    }

    /// [`Self::regularity_on`] for doubles.
    pub fn regularity(self, x: Interval, y: Interval) -> Regularity {
        self.regularity_on(&x, &y)
    }
}

binary_operations! { x, y, z, g;
    Add "add" {
        files: [],
        rust: Operator(()),
        range: x.plus(y),
        regularity: Smooth,
        reverse: [z - y, z - x],
        partials: [g.integer(1); 2],
    }
    Sub "sub" {
        files: [],
        rust: Operator(()),
        range: x.minus(y),
        regularity: Smooth,
        reverse: [z + y, x - z],
        partials: [g.integer(1), g.integer(-1)],
    }
    Mul "mul" {
        files: [],
        rust: Operator(()),
        range: x.times(y),
        regularity: Smooth,
        reverse: [x.mul_rev(y, z), y.mul_rev(x, z)],
        partials: [y, x],
    }
    Div "div" {
        files: [],
        rust: Operator(()),
        range: x.over(y),
        regularity: first_of([(!y.contains(0.0), Smooth)]),
        reverse: [z * y, y.mul_rev(z, x)],
        partials: {
            // Over y², the quotient's sign is known even where y holds zero.
            let square = g.powi(y, 2);
            let slope = g.div(x, square);
            [g.recip(y), g.neg(slope)]
        },
    }
    /// Defined where [`Interval::powf`] is:
    Pow "powf" {
        files: ["pow"],
        rust: Method(()),
        range: x.powf(y),
        regularity: first_of([
            (x.is_above(0.0), Smooth),
            (x.starts_at(0.0) && y.is_above(0.0), Continuous),
            (y.is_singleton() && holds_whole_number(y) && (!y.is_below(0.0) || !x.contains(0.0)), Continuous),
        ]),
        reverse: [pow_rev_base(z, x, y), if x.inf() > 0.0 { y.pow_rev_exponent(x, z) } else { y }],
        partials: {
            let one = g.integer(1);
            let lower = g.sub(y, one);
            let (power, logarithm) = (g.powf(x, lower), g.unary(Unary::Ln, x));
            [g.mul(y, power), g.mul(z, logarithm)]
        },
    }
    Min "min" {
        files: ["min"],
        rust: Method(()),
        range: x.min(y),
        regularity: if x.is_disjoint(y) { Smooth } else { Lipschitz },
        reverse: [-max_rev(-z, -y), -max_rev(-z, -x)],
        partials: Self::Max.partials(g, y, x, z),
    }
    Max "max" {
        files: ["max"],
        rust: Method(()),
        range: x.max(y),
        regularity: if x.is_disjoint(y) { Smooth } else { Lipschitz },
        reverse: [max_rev(z, y), max_rev(z, x)],
        partials: {
            let (half, lead) = (g.ratio(1, 2), g.sub(x, y));
            let side = g.unary(Unary::AbsSlope, lead);
            let shift = g.mul(half, side);
            [g.add(half, shift), g.sub(half, shift)]
        },
    }
    /// The angle of the point whose ordinate comes first:
    Atan2 "atan2" {
        files: ["atan2"],
        rust: Method(()),
        range: x.atan2(y),
        regularity: first_of([
            (!x.contains(0.0) || y.is_above(0.0), Smooth),
            (y.is_below(0.0) && x.starts_at(0.0), Continuous),
            (y.is_below(0.0), Defined),
        ]),
        reverse: [x.atan2_rev_y(y, z), y.atan2_rev_x(x, z)],
        partials: {
            let (x_squared, y_squared) = (g.powi(x, 2), g.powi(y, 2));
            let (norm, opposite) = (g.add(x_squared, y_squared), g.neg(x));
            [g.div(y, norm), g.div(opposite, norm)]
        },
    }
    Hypot "hypot" {
        files: ["hypot"],
        rust: Method(()),
        range: x.hypot(y),
        regularity: if x.contains(0.0) && y.contains(0.0) { Continuous } else { Smooth },
        reverse: [hypot_rev(z, x, y), hypot_rev(z, y, x)],
        partials: [g.div(x, z), g.div(y, z)],
    }
    /// 1 where `x < y`, and 0 elsewhere:
    Less "lt" {
        files: [],
        rust: Operator(()),
        range: less(x, y),
        regularity: comparison(x, y, &less(x, y)),
        reverse: [less_rev(z, y), -less_rev(z, -x)],
        partials: [g.integer(0); 2],
    }
    /// 1 where `x ≤ y`, and 0 elsewhere:
    LessEq "le" {
        files: [],
        rust: Operator(()),
        range: x.exactly(1.0).minus(&less(y, x)),
        regularity: comparison(x, y, &less(y, x)),
        reverse: [less_rev(z, y), -less_rev(z, -x)],
        partials: [g.integer(0); 2],
    }
    /// Two forms of one function with one domain, whose enclosures intersect. The first is differentiated:
    Meet "meet" {
        files: [],
        rust: Absent,
        range: x.intersection(y),
        regularity: Smooth,
        reverse: [z, z],
        partials: [g.integer(1), g.integer(0)],
    }
}

fn less<I: number::IntervalNumber>(x: &I, y: &I) -> I {
    if x.is_empty() || y.is_empty() {
        return x.intersection(y);
    }
    let (is_certain, is_possible) = (x.strictly_precedes(y), !y.precedes(x));
    x.like(is_certain.into(), is_possible.into())
}

fn comparison<I: number::IntervalNumber>(x: &I, y: &I, truth: &I) -> Regularity {
    first_of([(x.is_disjoint(y), Smooth), (truth.is_singleton(), Continuous), (true, Defined)])
}
