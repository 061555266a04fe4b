//! What MPFR says of each operation.

use std::cmp::Ordering;

use ia::Interval;
use ia_core::interval::between;
use ia_core::op::{Binary, Unary};
use rug::float::{Constant, Round};
use rug::ops::{AddAssignRound, AssignRound, DivAssignRound, MulAssignRound, PowAssignRound, SubAssignRound};
use rug::{Float, Integer};

use crate::support::INF;

const DOWN: Round = Round::Down;

/// A real number rounded down, and how that compares with it. NaN if it is undefined.
pub struct Value(pub Float, pub Ordering);

impl Value {
    /// What `f` makes of `x` in place.
    pub fn of(x: &Float, f: impl FnOnce(&mut Float) -> Ordering) -> Self {
        let mut value = x.clone();
        let direction = f(&mut value);
        Self(value, direction)
    }

    /// Whether it is a real number, and not NaN or a limit at a pole.
    pub fn is_defined(&self) -> bool {
        !(self.0.is_nan() || (self.0.is_infinite() && self.1.is_eq()))
    }

    pub fn bounds(mut self) -> (f64, f64) {
        let low = self.0.to_f64_round(Round::Down);
        if self.1.is_ne() {
            self.0.next_up();
        }
        (low, self.0.to_f64_round(Round::Up))
    }
}

pub fn float(x: f64) -> Float {
    Float::with_val(53, x)
}

/// The tightest interval around some values and limits.
pub fn hull(values: impl IntoIterator<Item = Value>) -> Interval {
    let bounds = values.into_iter().map(Value::bounds);
    let (inf, sup) = bounds.fold((INF, -INF), |(inf, sup), (low, high)| (inf.min(low), sup.max(high)));
    between(inf, sup)
}

fn exactly(v: &mut Float, f: impl FnOnce(Float) -> Float) -> Ordering {
    v.assign_round(f(v.clone()), DOWN)
}

/// For a formula that MPFR does not round as a whole. Near zero, `sinc` differs from 1 only after 2,150 bits.
fn through_more_bits(v: &mut Float, f: impl FnOnce(Float) -> Float) -> Ordering {
    let near_zero = 2 * v.get_exp().unwrap_or(0).min(0).unsigned_abs();
    v.assign_round(f(Float::with_val(v.prec() + 128 + near_zero, &*v)), DOWN)
}

/// The values at the first points of `x` at which the derivative of `xlogx` or `sinc` vanishes.
fn critical_values(op: Unary, x: Interval) -> Vec<Value> {
    let precise = |x: f64| Float::with_val(256, x);
    let (x, mut points) = (if op == Unary::Sinc { x.abs() } else { x }, Vec::new());
    if op == Unary::XLogX {
        points.push(precise(-1.0).exp());
    } else if op == Unary::Sinc {
        let (pi, first) = (Float::with_val(256, Constant::Pi), (x.inf() / std::f64::consts::PI).floor());
        for k in [-1.0, 0.0, 1.0, 2.0, 3.0].map(|offset| (first + offset).max(1.0)) {
            // Newton's method on t·cos t - sin t, from the zero of the cosine beside it.
            let step = |t: Float, _| t.clone() + t.clone().tan().recip() - t.recip();
            points.push((0..8).fold(&pi * (precise(k) + 0.5), step));
        }
    }
    points.iter().filter(|&t| x.inf() <= *t && *t <= x.sup()).map(|t| unary(op, t)).collect()
}

pub fn unary(op: Unary, x: &Float) -> Value {
    use Unary::*;
    Value::of(x, |v| match op {
        Unknown => unreachable!("it is no function"),
        Neg => exactly(v, |x| -x),
        Abs => exactly(v, Float::abs),
        Sign | AbsSlope => exactly(v, |x| if x.is_zero() { x } else { x.signum() }),
        Floor => exactly(v, Float::floor),
        Ceil => exactly(v, Float::ceil),
        Trunc => exactly(v, Float::trunc),
        Round => exactly(v, Float::round),
        RoundTiesEven => exactly(v, Float::round_even),
        Sqrt => v.sqrt_round(DOWN),
        Cbrt => v.cbrt_round(DOWN),
        Exp => v.exp_round(DOWN),
        Exp2 => v.exp2_round(DOWN),
        ExpM1 => v.exp_m1_round(DOWN),
        Ln => v.ln_round(DOWN),
        Log2 => v.log2_round(DOWN),
        Log10 => v.log10_round(DOWN),
        Ln1p => v.ln_1p_round(DOWN),
        Sin => v.sin_round(DOWN),
        Cos => v.cos_round(DOWN),
        Tan => v.tan_round(DOWN),
        Asin => v.asin_round(DOWN),
        Acos => v.acos_round(DOWN),
        Atan => v.atan_round(DOWN),
        Sinh => v.sinh_round(DOWN),
        Cosh => v.cosh_round(DOWN),
        Tanh => v.tanh_round(DOWN),
        Asinh => v.asinh_round(DOWN),
        Acosh => v.acosh_round(DOWN),
        Atanh => v.atanh_round(DOWN),
        // MPFR's own functions abort here.
        Erf | Erfc if x.prec() > 500 && (x.clone().square() - 3_u32).abs() < 1e-100 => {
            through_more_bits(v, |x| {
                let root_of_pi = Float::with_val(x.prec(), Constant::Pi).sqrt();
                let tail = Float::with_val(x.prec(), 0.5).gamma_inc(&x.clone().square()) / root_of_pi;
                let erf = (1_u32 - tail).copysign(&x);
                if op == Erf { erf } else { 1_u32 - erf }
            })
        }
        Erf => v.erf_round(DOWN),
        Erfc => v.erfc_round(DOWN),
        XLogX if x.is_zero() => v.assign_round(0, DOWN),
        XLogX => through_more_bits(v, |x| x.clone().ln() * x),
        Sinc if x.is_zero() => v.assign_round(1, DOWN),
        Sinc if x.is_infinite() => v.assign_round(0, DOWN),
        Sinc => through_more_bits(v, |x| x.clone().sin() / x),
    })
}

pub fn binary(op: Binary, x: &Float, y: &Float) -> Value {
    use Binary::*;
    Value::of(x, |v| match op {
        Add => v.add_assign_round(y, DOWN),
        Sub => v.sub_assign_round(y, DOWN),
        Mul => v.mul_assign_round(y, DOWN),
        Div => v.div_assign_round(y, DOWN),
        Pow => v.pow_assign_round(y, DOWN),
        Min => v.min_round(y, DOWN),
        Max => v.max_round(y, DOWN),
        Hypot => v.hypot_round(y, DOWN),
        Atan2 if x.is_zero() && y.is_zero() => v.assign_round(f64::NAN, DOWN),
        // Real numbers have one zero, whose angle on the left is π.
        Atan2 if x.is_zero() => {
            v.abs_mut();
            v.atan2_round(y, DOWN)
        }
        Atan2 => v.atan2_round(y, DOWN),
        Less => v.assign_round(u8::from(x < y), DOWN),
        LessEq => v.assign_round(u8::from(x <= y), DOWN),
        Meet if x == y => Ordering::Equal,
        Meet => v.assign_round(f64::NAN, DOWN),
    })
}

/// The bounds of a non-empty `x`, and zero from each side on which `x` reaches it.
pub fn turning_points(x: Interval) -> Vec<f64> {
    let mut points = vec![x.inf() + 0.0];
    if !x.is_singleton() {
        points.push(if x.sup() == 0.0 { -0.0 } else { x.sup() });
    }
    if x.inf() < 0.0 && x.sup() > 0.0 {
        points.extend([0.0, -0.0]);
    }
    points
}

/// Modulo 4, each `k` for which `kπ/2` lies in `x`, leaving out its lower bound.
pub fn quarter_turns(x: Interval) -> Vec<u32> {
    if x.width() > 7.0 {
        return vec![0, 1, 2, 3];
    }
    if x.is_singleton() {
        return Vec::new();
    }
    // Both bounds are below 2⁵⁶, since the width is small but not zero.
    let count = |t: f64| (t / Float::with_val(256, Constant::Pi) * 2_u32).floor().to_integer().unwrap();
    let (first, last): (Integer, Integer) = (count(x.inf()), count(x.sup()));
    (first.to_i64().unwrap() + 1..=last.to_i64().unwrap()).map(|k| k.rem_euclid(4) as u32).collect()
}

/// The tightest range.
pub fn unary_range(op: Unary, x: Interval) -> Interval {
    use Unary::*;
    let x = x.intersection(match op {
        Sqrt | Ln | Log2 | Log10 | XLogX => between(0.0, INF),
        Ln1p => between(-1.0, INF),
        Asin | Acos | Atanh => between(-1.0, 1.0),
        Acosh => between(1.0, INF),
        _ => Interval::ENTIRE,
    });
    if x.is_empty() {
        return x;
    }
    let extremes = match op {
        Sin => [None, Some(1.0), None, Some(-1.0)],
        Cos => [Some(1.0), None, Some(-1.0), None],
        Tan => [None, Some(INF), None, Some(INF)],
        _ => [None; 4],
    };
    let turns = if extremes == [None; 4] { Vec::new() } else { quarter_turns(x) };
    let peaks = turns.into_iter().filter_map(|turn| extremes[turn as usize]).map(Interval::from);
    let at_ends = turning_points(x).into_iter().map(|t| unary(op, &float(t)));
    peaks.fold(hull(at_ends.chain(critical_values(op, x))), Interval::hull)
}
