//! Each operation's gradient by its textbook formula, in MPFR.

use ia::Interval;
use ia_core::interval::between;
use ia_core::op::{Binary, Unary};
use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::Pow;

use crate::operation::Operation;

/// Enough for a double's square to be exact.
const BITS: u32 = 120;

fn number(x: impl Into<f64>) -> Float {
    Float::with_val(BITS, x.into())
}

fn unary(op: Unary, x: Float) -> Float {
    use Unary::*;
    let one_minus_square = |x: Float| (1_u32 - x.clone()) * (1_u32 + x);
    let bell = |x: Float| (-x.square()).exp() * 2_u32 / Float::with_val(BITS, Constant::Pi).sqrt();
    match op {
        Unknown => unreachable!("it is no function"),
        Neg => number(-1),
        Abs => x.signum(),
        Sign | AbsSlope | Floor | Ceil | Trunc | Round | RoundTiesEven => number(0),
        Sqrt => x.recip_sqrt() / 2,
        Cbrt => x.cbrt().square().recip() / 3,
        Exp | ExpM1 => x.exp(),
        Exp2 => x.exp2() * Float::with_val(BITS, Constant::Log2),
        Ln => x.recip(),
        Log2 => x.recip() / Float::with_val(BITS, Constant::Log2),
        Log10 => x.recip() / number(10).ln(),
        Ln1p => (x + 1_u32).recip(),
        Sin => x.cos(),
        Cos => -x.sin(),
        Tan => x.cos().square().recip(),
        Asin => one_minus_square(x).recip_sqrt(),
        Acos => -one_minus_square(x).recip_sqrt(),
        Atan => (x.square() + 1_u32).recip(),
        Sinh => x.cosh(),
        Cosh => x.sinh(),
        Tanh => x.cosh().square().recip(),
        Asinh => (x.square() + 1_u32).recip_sqrt(),
        Acosh => (-one_minus_square(x)).recip_sqrt(),
        Atanh => one_minus_square(x).recip(),
        Erf => bell(x),
        Erfc => -bell(x),
        XLogX => x.ln() + 1,
        Sinc => {
            // The two terms cancel up to the third order.
            let x = Float::with_val(2400, x);
            (x.clone().cos() - x.clone().sin() / &x) / x
        }
    }
}

fn binary(op: Binary, x: Float, y: Float) -> [Float; 2] {
    use Binary::*;
    match op {
        Add => [1, 1].map(number),
        Sub => [1, -1].map(number),
        Mul => [y, x],
        Div => [y.clone().recip(), -x / y.square()],
        Pow => {
            let power = x.clone().pow(&y);
            [y * &power / &x, power * x.ln()]
        }
        Min => [x < y, x > y].map(number),
        Max => [x > y, x < y].map(number),
        Hypot => {
            let length = x.clone().hypot(&y);
            [x / &length, y / length]
        }
        Atan2 => {
            let squared = x.clone().square() + y.clone().square();
            [y / &squared, -x / squared]
        }
        Less | LessEq | Meet => [0, 0].map(number),
    }
}

/// Encloses the gradient at a point where the operation is smooth.
pub fn gradient(operation: Operation, point: [f64; 2]) -> [Interval; 2] {
    let [x, y] = point.map(number);
    let partials = match operation {
        Operation::Unary(op) => [unary(op, x), number(0)],
        Operation::Binary(op) => binary(op, x, y),
        Operation::Powi(0) => [0, 0].map(number),
        Operation::Powi(n) => [x.pow(n - 1) * n, number(0)],
        Operation::Select if x < y => [y, x],
        Operation::Select => [unary(Unary::Sqrt, x), number(0)],
    };
    partials.map(|partial| {
        // The few roundings above are far below a double's last place.
        let near = |direction| partial.to_f64_round(direction);
        between(near(Round::Down).min(f64::MAX), near(Round::Up).max(f64::MIN))
    })
}
