//! The operations of two arguments.

use super::{Regularity, Regularity::*, Unary, first_of};
use crate::Interval;
use crate::graph::{Graph, NodeId};
use crate::interval::between;

macro_rules! binary_operations {
    ($x:ident, $y:ident, $z:ident, $g:ident; $($(#[$doc:meta])* $op:ident $name:literal {
        range: $range:expr,
        reverse: [$reverse_left:expr, $reverse_right:expr],
        $(regularity: $regularity:expr,)?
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

            /// Its name, as a method of `f64` where there is one.
            pub fn name(self) -> &'static str {
                match self { $(Self::$op => $name,)* }
            }

            /// Encloses its values on `x × y`.
            pub fn range(self, $x: Interval, $y: Interval) -> Interval {
                match self { $(Self::$op => $range,)* }
            }

            /// Encloses the points of `x` at which, with some point of `y`, its value lies in `z`.
            pub fn reverse_left(self, $z: Interval, $x: Interval, $y: Interval) -> Interval {
                $x.intersection(match self { $(Self::$op => $reverse_left,)* })
            }

            /// Encloses the points of `y` at which, with some point of `x`, its value lies in `z`.
            pub fn reverse_right(self, $z: Interval, $x: Interval, $y: Interval) -> Interval {
                $y.intersection(match self { $(Self::$op => $reverse_right,)* })
            }

            /// Whether it is smooth on the whole plane.
            pub fn is_smooth(self) -> bool {
                match self { $(Self::$op => stringify!($($regularity)?).is_empty(),)* }
            }

            /// How it behaves on a non-empty `x × y`.
            pub fn regularity(self, $x: Interval, $y: Interval) -> Regularity {
                match self { $(Self::$op => Smooth $(.min($regularity))?,)* }
            }

            /// Its two partial derivatives at `(x, y)`, where its value is `z`.
            pub fn partials(self, $g: &mut Graph, $x: NodeId, $y: NodeId, $z: NodeId) -> [NodeId; 2] {
                match self { $(Self::$op => $partials,)* }
            }
        }
    };
}

binary_operations! { x, y, z, g;
    Add "add" {
        range: x + y,
        reverse: [z - y, z - x],
        partials: [g.integer(1); 2],
    }
    Sub "sub" {
        range: x - y,
        reverse: [z + y, x - z],
        partials: [g.integer(1), g.integer(-1)],
    }
    Mul "mul" {
        range: x * y,
        reverse: [x.mul_rev(y, z), y.mul_rev(x, z)],
        partials: [y, x],
    }
    Div "div" {
        range: x / y,
        reverse: [z * y, y.mul_rev(z, x)],
        regularity: first_of([(!y.contains(0.0), Smooth)]),
        partials: {
            // Over y², the quotient's sign is known even where y holds zero.
            let square = g.powi(y, 2);
            let slope = g.div(x, square);
            [g.recip(y), g.neg(slope)]
        },
    }
    /// Defined where [`Interval::powf`] is:
    Pow "powf" {
        range: x.powf(y),
        reverse: [pow_rev_base(z, x, y), if x.inf() > 0.0 { y.pow_rev_exponent(x, z) } else { y }],
        regularity: first_of([
            (x.inf() > 0.0, Smooth),
            (x.inf() == 0.0 && y.inf() > 0.0, Continuous),
            (y.is_singleton() && y.floor() == y && (y.inf() >= 0.0 || !x.contains(0.0)), Continuous),
        ]),
        partials: {
            let one = g.integer(1);
            let lower = g.sub(y, one);
            let (power, logarithm) = (g.binary(Self::Pow, x, lower), g.unary(Unary::Ln, x));
            [g.mul(y, power), g.mul(z, logarithm)]
        },
    }
    Min "min" {
        range: x.min(y),
        reverse: [-max_rev(-z, -y), -max_rev(-z, -x)],
        regularity: if x.is_disjoint(y) { Smooth } else { Lipschitz },
        partials: Self::Max.partials(g, y, x, z),
    }
    Max "max" {
        range: x.max(y),
        reverse: [max_rev(z, y), max_rev(z, x)],
        regularity: if x.is_disjoint(y) { Smooth } else { Lipschitz },
        partials: {
            let (half, lead) = (g.ratio(1, 2), g.sub(x, y));
            let side = g.unary(Unary::AbsSlope, lead);
            let shift = g.mul(half, side);
            [g.add(half, shift), g.sub(half, shift)]
        },
    }
    /// The angle of the point whose ordinate comes first:
    Atan2 "atan2" {
        range: x.atan2(y),
        reverse: [x.atan2_rev_y(y, z), y.atan2_rev_x(x, z)],
        regularity: first_of([
            (!x.contains(0.0) || y.inf() > 0.0, Smooth),
            (y.sup() < 0.0 && x.inf() == 0.0, Continuous),
            (y.sup() < 0.0, Defined),
        ]),
        partials: {
            let squares = (g.powi(x, 2), g.powi(y, 2));
            let (norm, opposite) = (g.add(squares.0, squares.1), g.neg(x));
            [g.div(y, norm), g.div(opposite, norm)]
        },
    }
    Hypot "hypot" {
        range: x.hypot(y),
        reverse: [hypot_rev(z, x, y), hypot_rev(z, y, x)],
        regularity: if x.contains(0.0) && y.contains(0.0) { Continuous } else { Smooth },
        partials: [g.div(x, z), g.div(y, z)],
    }
    /// 1 where `x < y`, and 0 elsewhere:
    Less "lt" {
        range: less(x, y),
        reverse: [less_rev(z, y), -less_rev(z, -x)],
        regularity: comparison(x, y, less(x, y)),
        partials: [g.integer(0); 2],
    }
    /// 1 where `x ≤ y`, and 0 elsewhere:
    LessEq "le" {
        range: 1.0 - less(y, x),
        reverse: [less_rev(z, y), -less_rev(z, -x)],
        regularity: comparison(x, y, less(y, x)),
        partials: [g.integer(0); 2],
    }
    /// Two forms of one function with one domain, whose enclosures intersect. The first is differentiated:
    Meet "meet" {
        range: x.intersection(y),
        reverse: [z, z],
        partials: [g.integer(1), g.integer(0)],
    }
}

fn pow_rev_base(z: Interval, x: Interval, y: Interval) -> Interval {
    let holds_whole_exponent = y.inf().ceil() <= y.sup();
    let positive = x.pow_rev_base(y, z);
    if x.inf() > 0.0 || !holds_whole_exponent {
        return positive;
    }
    let zero = if y.contains(0.0) && z.contains(1.0) { Interval::ZERO } else { Interval::EMPTY };
    positive.hull(-(-x).pow_rev_base(y, z.abs())).hull(x.intersection(zero))
}

fn max_rev(z: Interval, other: Interval) -> Interval {
    if other.is_disjoint(z) { z } else { between(f64::NEG_INFINITY, z.sup()) }
}

fn hypot_rev(z: Interval, x: Interval, other: Interval) -> Interval {
    x.sqr_rev(z.intersection(between(0.0, f64::INFINITY)).sqr() - other.sqr())
}

fn less(x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    between(f64::from(x.sup() < y.inf()), f64::from(x.inf() < y.sup()))
}

/// Where the left side of a comparison with `y` can lie, given its truth `z`.
fn less_rev(z: Interval, y: Interval) -> Interval {
    let side = |truth: f64, part: Interval| if z.contains(truth) { part } else { Interval::EMPTY };
    side(1.0, between(f64::NEG_INFINITY, y.sup())).hull(side(0.0, between(y.inf(), f64::INFINITY)))
}

fn comparison(x: Interval, y: Interval, truth: Interval) -> Regularity {
    first_of([(x.is_disjoint(y), Smooth), (truth.is_singleton(), Continuous), (true, Defined)])
}
