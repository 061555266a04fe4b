//! What a traced number is, and what can be done to it.

use ia_core::Interval;
use ia_core::float::{Floats, Real, Relation};
use ia_core::op::{Binary, Unary};

use super::fault::TraceId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// Exactly the double with these bits.
    Double(u64),
    Pi,
    /// The result of an operation outside any trace: an index into the table of `constants`.
    Constant(usize),
    /// A variable, or the result of an operation in a trace.
    Recorded {
        trace: TraceId,
        run: u32,
        real: Real,
    },
}

impl Value {
    pub const fn double(x: f64) -> Self {
        Self::Double(x.to_bits())
    }

    pub fn as_double(self) -> Option<f64> {
        if let Self::Double(bits) = self { Some(f64::from_bits(bits)) } else { None }
    }
}

/// Gives a number, and never forks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Unary(Unary),
    Binary(Binary),
    Powi(i32),
    Remainder,
    /// One that [`Floats::method`] knows.
    Method(&'static str),
    /// `if x < low { low } else if x > high { high } else { x }`, whatever the order of the bounds.
    Clamp,
    /// `if a <= b { 0.0 } else { a - b }`.
    PositiveDifference,
}

/// Gives a `bool`.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    Compare(Relation),
    IsNan,
    IsInfinite,
    IsFinite,
    IsSignNegative,
    /// Whether two numbers differ by at most a third, or have at most this many steps between doubles between them.
    #[cfg(any(feature = "approx", feature = "nalgebra"))]
    WithinUlps(u32),
}

impl Operation {
    pub fn record(self, floats: &mut Floats, operands: &[Real]) -> Real {
        match (self, operands) {
            (Self::Unary(op), &[a]) => floats.unary(op, a),
            (Self::Binary(op), &[a, b]) => floats.binary(op, a, b),
            (Self::Powi(n), &[a]) => floats.powi(a, n),
            (Self::Remainder, &[a, b]) => floats.remainder(a, b),
            (Self::Method(name), [x, rest @ ..]) => {
                floats.method(name, *x, rest).expect("a method of floats")
            }
            (Self::Clamp, &[x, low, high]) => clamp(floats, x, low, high),
            (Self::PositiveDifference, &[a, b]) => positive_difference(floats, a, b),
            _ => unreachable!("{self:?} does not take {} operands", operands.len()),
        }
    }

    /// The result of arithmetic on doubles, where the processor finds it without rounding.
    pub fn fold(self, operands: &[Value]) -> Option<Value> {
        let result = match (self, operands) {
            (Self::Unary(Unary::Neg), [a]) => -a.as_double()?,
            (Self::Unary(Unary::Abs), [a]) => a.as_double()?.abs(),
            (Self::Binary(op), [a, b]) => unrounded(op, a.as_double()?, b.as_double()?)?,
            _ => return None,
        };
        // The sign of a NaN is not the processor's to fix.
        (!result.is_nan()).then_some(Value::double(result))
    }
}

fn unrounded(op: Binary, a: f64, b: f64) -> Option<f64> {
    let result = match op {
        Binary::Add => a + b,
        Binary::Sub => a - b,
        Binary::Mul => a * b,
        Binary::Div => a / b,
        _ => return None,
    };
    // These give a zero, an infinity or a NaN.
    let is_exceptional = !a.is_finite() || !b.is_finite() || (op == Binary::Div && b == 0.0);
    (is_exceptional || op.range(Interval::from(a), Interval::from(b)).is_singleton()).then_some(result)
}

/// Ordered bounds give `min` and `max`, which unlike a selection are known to be continuous.
fn clamp(floats: &mut Floats, x: Real, low: Real, high: Real) -> Real {
    let is_ordered = floats.compare(Relation::LessEq, low, high);
    let is_low = floats.compare(Relation::Less, x, low);
    let is_high = floats.compare(Relation::Less, high, x);
    let lowered = floats.select(is_high, high, x);
    let as_written = floats.select(is_low, low, lowered);
    let continuous = floats.clamp(x, low, high);
    floats.select(is_ordered, continuous, as_written)
}

/// It is `max(a - b, 0)`, except where that would drop a NaN.
fn positive_difference(floats: &mut Floats, a: Real, b: Real) -> Real {
    let (difference, zero) = (floats.binary(Binary::Sub, a, b), floats.double(0.0));
    let is_at_most = floats.compare(Relation::LessEq, a, b);
    let as_written = floats.select(is_at_most, zero, difference);
    let continuous = floats.binary(Binary::Max, difference, zero);
    let is_nan = floats.is_nan(difference);
    floats.select(is_nan, as_written, continuous)
}

impl Test {
    /// The answer, if the operands are doubles and the test is a comparison.
    pub fn fold(self, operands: &[Value]) -> Option<bool> {
        let (Self::Compare(relation), [a, b]) = (self, operands) else { return None };
        let (a, b) = (a.as_double()?, b.as_double()?);
        Some(match relation {
            Relation::Less => a < b,
            Relation::LessEq => a <= b,
            Relation::Equal => a == b,
            Relation::Unequal => a != b,
        })
    }
}
