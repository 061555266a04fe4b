//! The constants of the float types, as the real numbers that they stand for.

use std::f64::consts;

use super::value::Value;
use crate::float::Floats;
use crate::graph::{Graph, NodeId};
use crate::op::Unary;

/// A number that constants are quotients of.
#[derive(Clone, Copy)]
enum Part {
    Whole(i64),
    Pi,
    RootOfPi,
    OnePlusRootOfFive,
    Of(Unary, i64),
}

use Part::{Of, Pi, RootOfPi, Whole};

macro_rules! quotients {
    ($($name:ident = $top:expr, $bottom:expr;)*) => {
        &[$((stringify!($name), consts::$name, $top, $bottom)),*] };
}

const NAMED: &[(&str, f64, Part, Part)] = quotients! {
    PI = Pi, Whole(1);
    TAU = Pi, Of(Unary::Exp2, -1);
    E = Of(Unary::Exp, 1), Whole(1);
    FRAC_PI_2 = Pi, Whole(2);
    FRAC_PI_3 = Pi, Whole(3);
    FRAC_PI_4 = Pi, Whole(4);
    FRAC_PI_6 = Pi, Whole(6);
    FRAC_PI_8 = Pi, Whole(8);
    FRAC_1_PI = Whole(1), Pi;
    FRAC_2_PI = Whole(2), Pi;
    FRAC_2_SQRT_PI = Whole(2), RootOfPi;
    SQRT_2 = Of(Unary::Sqrt, 2), Whole(1);
    FRAC_1_SQRT_2 = Of(Unary::Sqrt, 2), Whole(2);
    LN_2 = Of(Unary::Ln, 2), Whole(1);
    LN_10 = Of(Unary::Ln, 10), Whole(1);
    LOG2_E = Whole(1), Of(Unary::Ln, 2);
    LOG10_E = Whole(1), Of(Unary::Ln, 10);
    LOG2_10 = Of(Unary::Log2, 10), Whole(1);
    LOG10_2 = Of(Unary::Log10, 2), Whole(1);
    GOLDEN_RATIO = Part::OnePlusRootOfFive, Whole(2);
};

macro_rules! limits {
    ($($name:ident)*) => { &[$((stringify!($name), f64::$name, f32::$name)),*] };
}

const LIMITS: &[(&str, f64, f32)] = limits!(INFINITY NEG_INFINITY NAN EPSILON MAX MIN MIN_POSITIVE);

/// The double that `std::f64::consts` has under this name, if it stands for a number with a closed form.
pub fn named_double(name: &str) -> Option<f64> {
    NAMED.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// Whether it names a constant such as `f64::EPSILON`.
pub fn is_limit(name: &str) -> bool {
    LIMITS.iter().any(|entry| entry.0 == name)
}

/// A limit of single precision is written `f32::EPSILON`, and all else by its name alone.
pub fn named(floats: &mut Floats, name: &str) -> Option<Value> {
    for &(own, double, single) in LIMITS {
        if name == own {
            return Some(Value::Real(floats.double(double)));
        }
        if name.strip_prefix("f32::") == Some(own) {
            return Some(Value::Real(floats.double(single.into())));
        }
    }
    let &(_, _, top, bottom) = NAMED.iter().find(|entry| entry.0 == name)?;
    let (top, bottom) = (top.node(&mut floats.graph), bottom.node(&mut floats.graph));
    let quotient = floats.graph.div(top, bottom);
    Some(Value::Real(floats.exact(quotient)))
}

impl Part {
    fn node(self, graph: &mut Graph) -> NodeId {
        let (op, operand) = match self {
            Whole(n) => return graph.integer(n),
            Pi => return graph.pi(),
            Self::OnePlusRootOfFive => {
                let (one, root) = (graph.integer(1), Of(Unary::Sqrt, 5).node(graph));
                return graph.add(one, root);
            }
            RootOfPi => (Unary::Sqrt, graph.pi()),
            Of(op, n) => (op, graph.integer(n)),
        };
        graph.unary(op, operand)
    }
}
