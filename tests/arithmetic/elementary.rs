//! What the guarantee assumes of `pxfm`: each value is one of the two doubles around the exact one.
//!
//! `pxfm` chooses its code by asking the processor for FMA, so `scripts/test` runs this again on an
//! emulated one that has none.

use std::cmp::Ordering;
use std::f64::consts::LN_2;

use ia_core::op::Binary;
use rug::Float;
use rug::float::Round;

use crate::oracle::{self, Value, float};
use crate::support::{INF, Random, for_cases};

#[track_caller]
fn assert_faithful(name: &str, arguments: &[f64], found: f64, exact: Value) {
    if exact.is_defined() {
        let (low, high) = exact.bounds();
        assert!(found == low || found == high, "{name}{arguments:?} gave {found:e}, not {low:e} or {high:e}");
    }
}

fn uniform(random: &mut Random, from: f64, to: f64) -> f64 {
    from + (to - from) * random.unit()
}

/// A double from `2^least` to `2^most`, as often in one binade as in another.
fn of_size(random: &mut Random, least: i32, most: i32) -> f64 {
    let binade = least + random.below((most - least).unsigned_abs().into()) as i32;
    (float(1.0 + random.unit()) << binade).to_f64().min(f64::MAX)
}

fn signed(random: &mut Random, x: f64) -> f64 {
    random.pick(&[x, -x])
}

fn near_one(random: &mut Random) -> f64 {
    let offset = of_size(random, -53, -1);
    1.0 + signed(random, offset)
}

type Exact = fn(&mut Float, Round) -> Ordering;
type Span = (f64, f64);
type Unary = (&'static str, fn(f64) -> f64, Exact, [Span; 3]);

const WAVE: [Span; 3] = [(-7.0, 7.0), (-1e3, 1e3), (-1e9, 1e9)];
const ARC: [Span; 3] = [(-1.0, 1.0), (0.4, 0.6), (0.99, 1.0)];
const LOGARITHM: [Span; 3] = [(0.5, 2.0), (0.0, 1e3), (0.0, 1e-307)];
const GROWING: [Span; 3] = [(-6.0, 6.0), (-711.0, 711.0), (709.0, 711.0)];
const GENTLE: [Span; 3] = [(-1.0, 1.0), (-7.0, 7.0), (-100.0, 100.0)];

/// Every function of one argument that `ia` calls. The spans are where it changes method, or where its
/// value is subnormal or nearly overflows.
const UNARY: [Unary; 24] = [
    ("exp", pxfm::f_exp, Float::exp_round, [(-746.0, 710.0), (-746.0, -707.0), (709.0, 710.0)]),
    ("exp2", pxfm::f_exp2, Float::exp2_round, [(-1076.0, 1025.0), (-1076.0, -1020.0), (1023.0, 1024.1)]),
    ("exp10", pxfm::f_exp10, Float::exp10_round, [(-325.0, 309.0), (-325.0, -307.0), (308.0, 308.3)]),
    ("expm1", pxfm::f_expm1, Float::exp_m1_round, [(-1.0, 1.0), (-40.0, 40.0), (700.0, 710.0)]),
    ("log", pxfm::f_log, Float::ln_round, LOGARITHM),
    ("log2", pxfm::f_log2, Float::log2_round, LOGARITHM),
    ("log10", pxfm::f_log10, Float::log10_round, LOGARITHM),
    ("log1p", pxfm::f_log1p, Float::ln_1p_round, [(-1.0, 1.0), (-0.07, 0.07), (0.0, 1e3)]),
    ("cbrt", pxfm::f_cbrt, Float::cbrt_round, LOGARITHM),
    ("sin", pxfm::f_sin, Float::sin_round, WAVE),
    ("cos", pxfm::f_cos, Float::cos_round, WAVE),
    ("tan", pxfm::f_tan, Float::tan_round, WAVE),
    ("cot", pxfm::f_cot, Float::cot_round, WAVE),
    ("asin", pxfm::f_asin, Float::asin_round, ARC),
    ("acos", pxfm::f_acos, Float::acos_round, ARC),
    ("atan", pxfm::f_atan, Float::atan_round, GENTLE),
    ("sinh", pxfm::f_sinh, Float::sinh_round, GROWING),
    ("cosh", pxfm::f_cosh, Float::cosh_round, GROWING),
    ("tanh", pxfm::f_tanh, Float::tanh_round, [(-0.3, 0.3), (-4.0, 4.0), (-20.0, 20.0)]),
    ("asinh", pxfm::f_asinh, Float::asinh_round, GENTLE),
    ("acosh", pxfm::f_acosh, Float::acosh_round, [(1.0, 1.2), (1.0, 120.0), (1.0, 1e5)]),
    ("atanh", pxfm::f_atanh, Float::atanh_round, ARC),
    ("erf", pxfm::f_erf, Float::erf_round, [(-0.2, 0.2), (-6.0, 6.0), (-1e-307, 1e-307)]),
    ("erfc", pxfm::f_erfc, Float::erfc_round, [(-6.0, 6.0), (0.0, 28.0), (26.4, 27.3)]),
];

#[test]
fn functions_of_one_argument() {
    // A run that is meant for the code without FMA must not pass on the other.
    #[cfg(target_arch = "x86_64")]
    if std::env::var_os("IA_TEST_WITHOUT_FMA").is_some() {
        assert!(!is_x86_feature_detected!("fma"), "this processor has FMA");
    }
    for (name, function, exact, spans) in UNARY {
        let check = |x: f64| {
            assert_faithful(name, &[x], function(x), Value::of(&float(x), |v| exact(v, Round::Down)));
        };
        // Unbounded intervals are evaluated at their bounds too.
        [INF, -INF].into_iter().for_each(check);
        for_cases(&format!("pxfm's {name}"), |random| {
            let (from, to) = random.pick(&spans);
            let size = match random.below(8) {
                0..4 => return check(uniform(random, from, to)),
                4 => of_size(random, -1074, 1024),
                5 => of_size(random, -60, 10),
                6 => near_one(random),
                _ => random.double(),
            };
            check(if from < 0.0 { signed(random, size) } else { size.abs() });
        });
    }
}

#[test]
fn angles_and_lengths() {
    let atan2: fn(f64, f64) -> f64 = pxfm::f_atan2;
    for (name, function, op) in [("atan2", atan2, Binary::Atan2), ("hypot", pxfm::f_hypot, Binary::Hypot)] {
        for_cases(&format!("pxfm's {name}"), |random| {
            let (least, most) = random.pick(&[(-1074, 1024), (-1074, -1015), (1020, 1024), (-4, 4)]);
            let a = of_size(random, least, most);
            let b = match random.below(4) {
                0 => random.double(),
                1 => of_size(random, least, most),
                2 => (a * of_size(random, -60, 60)).min(f64::MAX),
                // The angle is then subnormal, or nearly so.
                _ => (a / of_size(random, -55, 5) / f64::MIN_POSITIVE).min(f64::MAX),
            };
            let b = signed(random, b);
            assert_faithful(name, &[a, b], function(a, b), oracle::binary(op, &float(a), &float(b)));
        });
    }
}

/// The exponent that takes `base` to about `2^binade`.
fn reaching(base: f64, binade: f64) -> f64 {
    binade * LN_2 / float(base).ln().to_f64()
}

fn any_base(random: &mut Random) -> f64 {
    match random.below(5) {
        0 => of_size(random, -1074, 1024),
        1 => near_one(random),
        // These have code of their own.
        2 => random.pick(&[2.0, 10.0]),
        _ => of_size(random, -10, 10),
    }
}

/// A binade in which a result is subnormal, nearly overflows, or is anything.
fn any_binade(random: &mut Random) -> f64 {
    let (from, to) = random.pick(&[(-1077.0, -1020.0), (1022.0, 1024.1), (-1077.0, 1025.0)]);
    uniform(random, from, to)
}

/// Holds the power to MPFR, for the bases and exponents that `case` draws.
fn check_powers(kind: &str, case: impl Fn(&mut Random) -> (f64, f64)) {
    for_cases(&format!("pxfm's pow, {kind}"), |random| {
        // `ia` works out the limits itself.
        let is_passed_on = |&(x, y): &(f64, f64)| x > 0.0 && x.is_finite() && y.is_finite();
        let (x, y) = std::iter::repeat_with(|| case(random)).find(is_passed_on).unwrap();
        assert_faithful("pow", &[x, y], pxfm::f_pow(x, y), oracle::binary(Binary::Pow, &float(x), &float(y)));
    });
}

#[test]
fn powers_at_the_ends_of_the_format() {
    for (kind, from, to) in [("subnormal", -1077.0, -1020.0), ("nearly overflowing", 1023.0, 1024.01)] {
        check_powers(kind, |random| {
            let x = any_base(random);
            (x, reaching(x, uniform(random, from, to)))
        });
    }
    check_powers("at a threshold", |random| {
        let x = any_base(random);
        let y = reaching(x, random.pick(&[-1075.0, -1074.0, -1022.0, 1024.0]));
        (x, f64::from_bits(y.to_bits() + random.below(9) - 4))
    });
}

#[test]
fn powers_that_magnify_the_error_of_the_logarithm() {
    check_powers("a base near 1", |random| {
        let x = near_one(random);
        (x, reaching(x, any_binade(random)))
    });
    check_powers("a base next to 1", |random| {
        let x = f64::from_bits(1_f64.to_bits() + random.below(65) - 32);
        (x, reaching(x, any_binade(random)))
    });
}

#[test]
fn powers_with_simple_exponents() {
    check_powers("a whole or half exponent", |random| {
        let most = random.pick(&[4, 250, 2400]);
        let halves = (1 + random.below(most)) as f64;
        let y = signed(random, halves / 2.0);
        let x = float(any_binade(random) / y).exp2().to_f64();
        (x, y)
    });
    check_powers("exact, or next to it", |random| {
        let (most, degree) = (random.pick(&[3, 40, 9000]), random.pick(&[1, 2, 4]));
        let root = (1 + random.below(most)) as f64 * f64::from(1 << random.below(20)) / 1024.0;
        let x = (0..degree).map(|_| root).product::<f64>();
        let y = (1 + random.below(120)) as f64 / f64::from(degree);
        (random.pick(&[x, x, x.next_up(), x.next_down()]), signed(random, y))
    });
}

#[test]
fn other_powers() {
    check_powers("a result near 1", |random| {
        let (x, binade) = (any_base(random), of_size(random, -70, 0));
        (x, reaching(x, signed(random, binade)))
    });
    check_powers("any arguments", |random| (random.double().abs(), random.double()));
}
