//! The subset of Rust that the macros read, against the compiler's reading of the same text.

// The forms that these lints would replace are part of the language too.
#![allow(clippy::all)]

use ia::prelude::*;

use crate::support::assert_encloses;

/// Points on both sides of each condition below, at which every expression is defined.
const POINTS: [[f64; 2]; 3] = [[0.3125, 1.75], [0.8125, -2.25], [0.5625, 0.125]];

/// A test of `fn f(x, y) -> [f64; count] body` for each entry.
macro_rules! bodies {
    ($($name:ident($x:ident, $y:ident) -> $count:literal $body:block)+) => {$(
        #[test]
        fn $name() {
            interval_fn! { fn f($x: f64, $y: f64) -> [f64; $count] $body }
            for [x, y] in POINTS {
                for (found, plain) in F.natural(&[x.into(), y.into()]).into_iter().zip(f(x, y)) {
                    assert_encloses(found, plain, 1e-11);
                }
            }
        }
    )+};
}

bodies! {
    operators(x, y) -> 7 {
        let mut z = x;
        z += y;
        z -= 0.25;
        z *= y;
        z /= 4.0;
        z %= 0.75;
        [x + y, x - y, x * y, x / y, y % x, -x, z]
    }

    elementary_methods(x, y) -> 28 {
        let (sine, cosine) = y.sin_cos();
        [
            x.sqrt(), y.cbrt(), x.hypot(y), y.powi(-3), x.powf(y), y.exp(), y.exp2(), y.exp_m1(), x.ln(), x.ln_1p(),
            x.log(3.0), x.log2(), x.log10(), y.sin(), f64::cos(y), y.tan(), x.asin(), x.acos(), y.atan(),
            y.atan2(x), y.sinh(), y.cosh(), y.tanh(), y.asinh(), (x + 1.0).acosh(), x.atanh(), sine, cosine,
        ]
    }

    other_methods(x, y) -> 19 {
        [
            y.abs(), y.signum(), x.copysign(y), x.min(y), f64::max(x, y), y.clamp(-1.0, 1.0), x.midpoint(y),
            y.recip(), x.mul_add(y, 1.0), y.rem_euclid(x), y.div_euclid(x), y.floor(), y.ceil(), y.trunc(),
            y.round(), y.round_ties_even(), y.fract(), y.to_radians(), y.to_degrees(),
        ]
    }

    constants(x, y) -> 25 {
        use std::f64::consts::{self, PI, TAU as TURN};
        [
            PI, TURN, std::f64::consts::E, core::f64::consts::SQRT_2, consts::FRAC_1_SQRT_2, consts::FRAC_PI_2,
            consts::FRAC_PI_3, consts::FRAC_PI_4, consts::FRAC_PI_6, consts::FRAC_PI_8, consts::FRAC_1_PI,
            consts::FRAC_2_PI, consts::FRAC_2_SQRT_PI, consts::LN_2, consts::LN_10, consts::LOG2_E,
            consts::LOG10_E, consts::LOG2_10, consts::LOG10_2, consts::GOLDEN_RATIO, f64::EPSILON * 1e16,
            f64::MAX * f64::MIN_POSITIVE, x.max(f64::MIN), x.min(f64::INFINITY), y.max(f64::NEG_INFINITY),
        ]
    }

    integers(x, y) -> 5 {
        let (k, n) = (-7_i32, 12_usize);
        let signed = k / 2 + k % 4 + k.pow(2) + k.abs() + k.signum() + k.rem_euclid(4) + k.div_euclid(4);
        let ordered = k.min(1) + 2 * k.max(1) + 3 * k.clamp(-2, 2) + (k.unsigned_abs() + k.abs_diff(1)) as i32;
        let bits = (n << 2) + (n >> 1) + (n & 5) + (n | 3) + (n ^ 0xf) + n.div_ceil(5) + n.saturating_sub(20);
        [x * f64::from(signed), y * ordered as f64, bits as f64, f64::from(n.is_multiple_of(4)), (7 / 2) as f64]
    }

    bindings(x, y) -> 4 {
        let (mut a, [mut b, _, c]): (f64, [f64; 3]) = (x, [y, 0.0, x * y]);
        (a, b) = (b, a + b);
        let [first, .., last] = [a, b, c];
        let &first = &first;
        let mut pair = (first, [last; 2]);
        pair.1[0] = b;
        let place = &mut pair.0;
        *place += 1.0;
        [pair.0, pair.1[0], pair.1[1], { let a = a * 2.0; a - c }]
    }

    control(x, y) -> 3 {
        if y < -2.0 { return [y, x, 0.0]; }
        let mut total = 0.0;
        'rows: for i in 0..4 {
            for j in 0..=i {
                if j == 1 { continue; }
                if i == 2 { continue 'rows; }
                if total > 4.0 { break 'rows; }
                total += match i + j { 0 | 1 => x, 2..=3 => y, _ => 0.5 };
            }
        }
        let is_inside = (x <= y && !(x >= 0.5)) || ((x == y) ^ (y != 1.0)) & ((x > 0.75) | false);
        [total, if is_inside { x } else if y > 0.0 { y } else { 1.0 }, f64::from(is_inside)]
    }

    arrays_and_slices(x, y) -> 8 {
        let mut v: [f64; 4] = std::array::from_fn(|i| x * i as f64 + y);
        v.swap(0, 1);
        v[1..].reverse();
        v.iter_mut().for_each(|entry| *entry *= 2.0);
        let mut w = v.clone();
        w[..2].fill(x);
        w[2..].copy_from_slice(&v[..=1]);
        let mut grown = v.as_slice().to_vec();
        grown.push(y);
        [
            w[0] + w[3],
            grown.len() as f64 + f64::from(grown.is_empty()),
            grown.first().unwrap() - grown.last().unwrap(),
            v.map(f64::abs)[2],
            v.windows(2).map(|pair| pair[0] * pair[1]).sum(),
            v.chunks(3).map(|chunk| chunk[0]).sum(),
            v.chunks_exact(3).map(|chunk| chunk[2]).sum(),
            v.into_iter().sum(),
        ]
    }

    iterators(x, y) -> 9 {
        let v = [x, y, 0.5, 2.0];
        [
            v.iter().zip(v.iter().skip(1)).map(|(a, &b)| a * b).sum(),
            v.iter().enumerate().filter(|&(i, _)| i != 2).map(|(i, a)| a + i as f64).product::<f64>(),
            v.iter().rev().step_by(2).chain(&v).take(5).fold(1.0, |total, a| total * a - 1.0),
            v.chunks(2).flat_map(|chunk| chunk.iter()).copied().reduce(f64::max).unwrap(),
            [v, v].iter().flatten().cloned().collect::<Vec<_>>()[5],
            v.iter().count() as f64,
            v[..0].iter().copied().last().unwrap_or(y),
            f64::from(v.iter().all(|&a| a > 0.0)),
            f64::from(v.iter().any(|&a| a < 0.0)),
        ]
    }

    items(x, y) -> 2 {
        type Pair = [f64; 2];
        const COUNT: usize = 2;
        static WEIGHTS: Pair = [0.25, 1.5];
        fn double(values: &mut [f64]) { for value in values { *value *= 2.0; } }
        let shifted = move |t: f64| t + y;
        let mut result: [f64; COUNT] = [shifted(x), WEIGHTS[1] * x];
        double(&mut result);
        result
    }
}

#[test]
fn literals_are_real_numbers() {
    interval_fn! {
        fn tenth(x: f64) -> f64 { 0.1 * x }
        fn folded(x: f64) -> f64 { if 0.1 + 0.2 == 0.3 { x } else { -x } }
    }
    assert!(interval!(0.1).is_subset(Tenth.natural(&[Interval::ONE])));
    assert_eq!(Folded.natural(&[Interval::ONE]), Interval::ONE);
}

#[test]
fn undefined_points_are_left_out() {
    interval_fn! { fn root(x: f64) -> f64 { x.sqrt() } }
    assert_eq!(Root.natural(&[interval!(-1, 4)]), interval!(0, 2));
    assert!(Root.enclose(&[interval!(-2, -1)]).is_empty());
}
