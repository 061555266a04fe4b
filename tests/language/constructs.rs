//! Each construct of the language, against the compiler's reading of the same text.
#![allow(clippy::needless_range_loop, clippy::needless_late_init, clippy::manual_midpoint)]

use std::array::from_fn;

use ia::prelude::*;

use crate::checks::check;

/// A test of `fn f(arguments) -> [f64; count] body`, with a variable for each argument.
macro_rules! constructs {
    ($($name:ident($($x:ident),*) -> $count:literal $body:block)*) => {$(
        #[test]
        fn $name() {
            interval_fn! { fn f($($x: f64),*) -> [f64; $count] $body }
            check(F, |[$($x),*]| f($($x),*));
        }
    )*};
}

constructs! {
    bindings_and_patterns(x, y) -> 3 {
        let (a, [b, _, c]): (f64, [f64; 3]) = (x + 1.0, [y, 0.0, x * y]);
        let a = { let a = a * 2.0; a - b };
        let [first, rest @ .., last] = [a, b, c, 4.0];
        let late;
        late = rest[1] * last;
        let (&inner, ..) = (&first, 1, 2);
        [inner, late, rest.len() as f64]
    }

    assignment(x, y) -> 3 {
        let (mut a, mut b, mut grid) = (x, y, [[1.0; 2]; 2]);
        a += 1.0; a *= y; b -= a; b /= 4.0;
        (a, b) = (b, a + b);
        grid[1][0] = a;
        let copy = grid;
        grid[1][0] *= b;
        [copy[1][0], grid[1][0], grid[0][0]]
    }

    loops(x, y) -> 2 {
        let (mut total, mut count) = (0.0, 0);
        'rows: for i in (1..=4).rev() {
            for (j, weight) in [x, y, 2.0].into_iter().enumerate() {
                if j == 1 && i % 2 == 0 { continue; }
                if i == 2 && j == 2 { continue 'rows; }
                if i + j == 2 { break 'rows; }
                total += weight * i as f64;
                count += 1;
            }
        }
        [total, f64::from(count)]
    }

    differences_of_integers_are_unsigned(x) -> 2 {
        let k = 0_i32;
        [x * f64::from(k.abs_diff(k).saturating_sub(1)), x + f64::from((k - 1).unsigned_abs().saturating_sub(3_u32) + (1_u32 << 9))]
    }

    a_shared_reference_is_a_place_of_its_own(x) -> 2 {
        fn pop(rest: &mut &[f64]) -> f64 { let first = rest[0]; *rest = &rest[1..]; first }
        let all = [x, 2.0 * x, 3.0 * x];
        [pop(&mut &all[..]), all[0]]
    }

    integers_keep_their_meaning(x) -> 4 {
        let n: usize = (1..=4).product();
        let k = -7_i32;
        [x * (7 / 2) as f64, x + f64::from(k / 2 + k % 4 + k.rem_euclid(4)), x.powi((n >> 3) as i32 - 1), (2_u64.pow(40) + 0x10) as f64]
    }

    iterators(x, y, z) -> 8 {
        let v = [x, y, z, 0.5];
        [
            v.iter().zip(v.iter().skip(1)).map(|(a, &b)| a * b).sum(),
            v.iter().enumerate().map(|(i, a)| a + i as f64).product::<f64>(),
            v.windows(2).fold(1.0, |total, w| total * w[0] - w[1]),
            v.iter().copied().fold(f64::NEG_INFINITY, f64::max),
            (0..9).step_by(2).filter(|&i| i != 2).take(3).zip(&v[1..]).map(|(i, a)| f64::from(i) * a).sum(),
            v.chunks(3).flat_map(|c| c.iter().rev()).zip(1..).map(|(a, i)| a.powi(i)).reduce(f64::min).unwrap(),
            v[..0].iter().chain(v.last()).sum::<f64>() + v[..0].iter().product::<f64>(),
            v.map(f64::abs).iter().map(|a| a + 1.0).collect::<Vec<_>>()[2],
        ]
    }

    arrays_from_functions(x, y) -> 3 {
        let matrix: [[f64; 2]; 3] = from_fn(|i| std::array::from_fn(|j| x * i as f64 - y * j as f64));
        let [a, b] = from_fn(|i| matrix[i][1]);
        let c = core::array::from_fn::<f64, 2, _>(|i| matrix[2][i]);
        from_fn(|i| [a, b, c[0] * c[1]][i])
    }

    closures(x, y) -> 3 {
        let mut scale = y;
        let before = move |t: f64| t * scale;
        scale += 1.0;
        let mut total = 0.0;
        let mut add = |t: f64| { total += t * scale; };
        add(x);
        add(2.0);
        let adder = |a: f64| move |b: f64| -> f64 { if b < 0.0 { return a; } a + b };
        let (first, second) = (adder(1.0), adder(y));
        [before(x), total, first(x) * second(x)]
    }

    mutable_references(x, y) -> 4 {
        fn double(values: &mut [f64]) { for value in values { *value *= 2.0; } }
        let mut v = [x, y, 1.0, 2.0];
        for (i, value) in v.iter_mut().enumerate().skip(1) { *value += x * i as f64; }
        double(&mut v[2..]);
        v.swap(0, 3);
        let [_, second, ..] = &mut v;
        if y > 0.0 { *second = 7.0; }
        v[..2].reverse();
        v
    }

    constants(x) -> 5 {
        use std::f64::consts::{self, TAU as TURN};
        const TABLE: [(f64, usize); N] = [(0.25, 1), (-1.5e0, 0)];
        const N: usize = 4 / 2;
        [
            TABLE[TABLE[0].1].0 * x,
            (TURN * x).cos() + consts::E,
            consts::FRAC_2_SQRT_PI + consts::LOG10_2 + consts::LOG2_E + consts::FRAC_1_SQRT_2 + consts::GOLDEN_RATIO,
            f64::EPSILON * 1e16 + 2f64,
            x.min(f64::INFINITY),
        ]
    }

    methods(x, y) -> 12 {
        let (sin, cos) = x.sin_cos();
        [
            x.mul_add(y, 1.0), f64::clamp(x, -1.0, 0.5), x.signum(), y.floor() + x.fract(), x.to_radians() + y.to_degrees(),
            sin - 2.0 * cos, 2.0_f64.copysign(x), x % 1.25, x.rem_euclid(-1.25), y.div_euclid(-0.75), x.midpoint(y),
            (x * x + 1.0).log(3.0),
        ]
    }

    conditions(x, y) -> 5 {
        let is_inside = x * x + y * y <= 4.0 && !(x > 1.0 || y >= 1.5);
        let mut z = x;
        if is_inside { z = y; } else if x != y { z *= 2.0; }
        let (a, b) = if x == 0.5 || (x < y) ^ (y < 0.0) { (x, 1.0) } else { (2.0, y) };
        [z, a * b, if x > 0.0 && x.ln() < 0.5 { x.sqrt() } else { -x }, f64::from(is_inside), f64::from([x, y].iter().all(|&t| t > -1.0))]
    }

    early_exits(x, y) -> 2 {
        let mut total = 0.0;
        if x < -2.0 { return [y, 0.0]; }
        for i in 0..3 {
            total += x;
            if total > 2.0 { break; }
            if y < f64::from(i) - 1.0 { total -= 0.25; continue; }
            if total < -2.5 { return [total, 1.0]; }
            total *= 1.5;
        }
        if y > 2.0 { return [1.0, total]; }
        [total, 2.0]
    }

    matching(x) -> 2 {
        let mut total = 0.0;
        for i in -1..6 {
            total += match i { -1 | 0 => x, 1..=2 => x * x, _ if i % 2 == 0 => 3.0, _ => 0.5 };
        }
        [total, match x > 0.0 { true => x.exp(), false => 1.0 }]
    }

    local_names_hide_constants_and_functions(x) -> 2 {
        const PI: f64 = 3.0;
        fn sin(t: f64) -> f64 { t + 1.0 }
        let first = sin(PI * x);
        let sin = |t: f64| t * 2.0;
        [first, sin(x)]
    }
}

interval_fn! {
    type Point = [f64; 2];

    fn weighted(values: &[f64], power: i32) -> f64 {
        values.iter().map(|v| v.powi(power)).sum()
    }

    fn nested(&[a, b]: &Point, (s, m): (f64, [[f64; 1]; 2]), #[param] k: (f64, [f64; 2])) -> (f64, [f64; 2]) {
        (weighted(&[a, b, s], 2), [m[0][0] * k.0, m[1][0] * k.1[1]])
    }
}

#[test]
fn arguments_and_results_flatten_in_order() {
    let f = Nested::new((2.0, [0.0, 3.0]));
    check(f, |[a, b, s, m, n]| {
        let (first, [second, third]) = nested(&[a, b], (s, [[m], [n]]), (2.0, [0.0, 3.0]));
        [first, second, third]
    });
    assert_eq!(
        ia_runtime::problems::function::graph_of(&f).unwrap().0.variables,
        ["a", "b", "s", "m[0][0]", "m[1][0]"]
    );
}

#[test]
fn equal_names_from_different_macros_stay_apart() {
    macro_rules! shifted {
        ($x:ident, $body:expr) => {
            interval_fn! { fn f($x: f64) -> f64 { let t = 10.0; $body * t } }
        };
    }
    shifted!(t, t + 1.0);
    check(F, |[t]| [f(t)]);
}

#[test]
fn equal_labels_from_different_macros_stay_apart() {
    macro_rules! leaving {
        ($outer:lifetime) => {
            interval_fn! {
                #[allow(clippy::never_loop, unused_labels)]
                fn f(x: f64) -> f64 {
                    let mut sum = 0.0;
                    $outer: for _ in 0..3 { 'a: for _ in 0..3 { sum += x; break $outer; } }
                    sum
                }
            }
        };
    }
    leaving!('a);
    check(F, |[x]| [f(x)]);
}

#[test]
fn a_nan_is_not_less_than_infinity() {
    interval_fn! { fn f(x: f64) -> f64 { if x.sqrt() < f64::INFINITY { 1.0 } else { 2.0 } } }
    assert_eq!([F.enclose(&[interval!(4)]), F.enclose(&[interval!(-1)])], [interval!(1), interval!(2)]);
}
