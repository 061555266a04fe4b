//! The number type, and evaluation.

use ia::precise::{self, PreciseInterval};
use ia::{ErrorKind, Interval, interval_fn};

use crate::{assert_digits, number};

fn samples() -> Vec<Interval> {
    let sizes = [0.0, 0.3, 1.0, 1.6, 2.5, 3.0, 4.8, 700.0, f64::INFINITY];
    let ends: Vec<_> = sizes.into_iter().flat_map(|x| [x, -x]).collect();
    let pairs = ends.iter().flat_map(|&a| ends.iter().filter_map(move |&b| Interval::new(a, b).ok()));
    pairs.chain([Interval::EMPTY]).collect()
}

fn at_53(x: Interval) -> PreciseInterval {
    PreciseInterval::new(x, 53).unwrap()
}

/// At 53 bits, the tightest result lies within that of doubles, and a few steps from it at most.
#[track_caller]
fn assert_agree(precise: &PreciseInterval, double: Interval, steps: usize, what: &dyn std::fmt::Debug) {
    let found = precise.to_interval();
    let near = |inner: f64, outer: f64| (0..steps).fold(inner, |x, _| x.next_up()) >= outer;
    let is_near = near(found.sup(), double.sup()) && near(-found.inf(), -double.inf());
    assert!(found.is_subset(double) && is_near, "{what:?}: {found:?} against {double:?}");
}

#[test]
fn functions_of_one_argument_agree_with_doubles() {
    macro_rules! check {
        ($steps:literal: $($name:ident)*) => {$(
            for x in samples() {
                assert_agree(&at_53(x).$name(), x.$name(), $steps, &(stringify!($name), x));
            }
        )*};
    }
    check!(0: recip sqr sqrt abs sign floor ceil trunc round round_ties_even);
    check!(2: cbrt exp exp2 exp10 exp_m1 ln log2 log10 ln_1p sin cos tan cot asin acos atan);
    check!(3: to_radians to_degrees);
    check!(2: sinh cosh tanh asinh acosh atanh erf erfc);
    for (x, n) in samples().into_iter().flat_map(|x| (-3..=5).map(move |n| (x, n))) {
        assert_agree(&at_53(x).powi(n), x.powi(n), 2, &("powi", x, n));
        assert_agree(&at_53(x).rootn(n), x.rootn(n), 4, &("rootn", x, n));
    }
}

#[test]
fn functions_of_two_agree_with_doubles() {
    for (x, y) in samples().into_iter().flat_map(|x| samples().into_iter().map(move |y| (x, y))) {
        let (a, b) = (at_53(x), at_53(y));
        let exact = [
            (&a + &b, x + y),
            (&a - &b, x - y),
            (&a * &b, x * y),
            (&a / &b, x / y),
            (a.mul_add(&b, &a), x.mul_add(y, x)),
        ];
        let sets = [
            (a.min(&b), x.min(y)),
            (a.max(&b), x.max(y)),
            (a.hull(&b), x.hull(y)),
            (a.intersection(&b), x.intersection(y)),
        ];
        let close = [
            (a.hypot(&b), x.hypot(y)),
            (a.atan2(&b), x.atan2(y)),
            (a.pow(&b), x.pow(y)),
            (a.powf(&b), x.powf(y)),
        ];
        for (index, (precise, double)) in exact.into_iter().chain(sets).chain(close).enumerate() {
            assert_agree(&precise, double, if index < 9 { 0 } else { 2 }, &(index, x, y));
        }
        assert_agree(&a.log(&b), x.log(y), 8, &("log", x, y));
        assert_eq!(a.div_extended(&b).map(|part| part.to_interval()), x.div_extended(y), "{x} {y}");
        assert_eq!(a.clamp(&b, &-&b).to_interval(), x.clamp(y, -y), "{x} {y}");
        macro_rules! same {
            ($($name:ident)*) => {$(assert_eq!(a.$name(&b), x.$name(y), "{} {x} {y}", stringify!($name));)*};
        }
        same!(is_subset is_interior is_disjoint is_less is_strictly_less precedes strictly_precedes overlap);
    }
}

#[test]
fn bounds_are_read_and_given_back() {
    for x in samples() {
        let precise = at_53(x);
        assert!(precise.inf() == x.inf() && precise.sup() == x.sup(), "{x}");
        assert!(!x.is_common() || (precise.mid() == x.mid() && precise.rad() == x.rad()), "{x}");
        let again = PreciseInterval::from_bounds(&precise.inf(), &precise.sup(), 99);
        assert_eq!(again.ok(), (!x.is_empty()).then_some(precise));
    }
    let pi = PreciseInterval::pi(99).unwrap();
    assert!(PreciseInterval::from_bounds(&pi.sup(), &pi.inf(), 9).is_err());
}

#[test]
fn threads_at_different_precisions_give_the_bits_of_one() {
    let sine = |bits| PreciseInterval::new(1, bits).unwrap().sin();
    let start = std::sync::Barrier::new(3);
    std::thread::scope(|scope| {
        for bits in [2, 100, 3000] {
            let (alone, start) = (sine(bits), &start);
            scope.spawn(move || {
                start.wait();
                (0..300).for_each(|_| assert_eq!(sine(bits), alone));
                assert_eq!(alone, sine(5000).with_precision(bits).unwrap());
                assert!(alone.bisect().is_none() && !alone.is_singleton());
            });
        }
    });
}

#[test]
fn text_rounds_outward_and_bad_text_is_refused() {
    assert_eq!(format!("{:.5}", -PreciseInterval::pi(99).unwrap()), "[-3.1416, -3.1415]");
    assert_eq!(format!("{:.4}", number("[1.23456e-30, 1200]")), "[1.234e-30, 1200]");
    assert_eq!(format!("{:.2}", number("[-inf, -0.00123]")), "[-inf, -0.0012]");
    assert_eq!(format!("{:.2} {}", number("[0, 99999]"), number("[empty]")), "[0, 1e5] [empty]");
    for text in ["", "1 2", "nan", "inf", "[2, 1]", "1@3", "[1,", "0x10", "[0.30000000001, 0.3]"] {
        assert!(PreciseInterval::parse(text, 8).is_err(), "{text}");
    }
    assert!(PreciseInterval::pi(0).is_err() && PreciseInterval::new(1, u32::MAX).is_err());
}

interval_fn! {
    fn rump(a: f64, b: f64) -> f64 {
        333.75 * b.powi(6) + a * a * (11.0 * a * a * b * b - b.powi(6) - 121.0 * b.powi(4) - 2.0)
            + 5.5 * b.powi(8) + a / (2.0 * b)
    }

    fn assorted(x: f64) -> [f64; 3] {
        [x - 0.1, (x * std::f64::consts::PI).sin(), if x > 0.05 { x.ln() } else { (-x).sqrt() / x }]
    }
}

#[test]
fn functions_are_evaluated_to_any_number_of_digits() {
    for digits in [1, 50, 1000] {
        let value = precise::evaluate(&Rump, &["77617", "33096"], digits).unwrap();
        assert_digits(&value[0], &(number("-54767") / number("66192")), digits as i32);
    }
    let exact = [number("0"), &(&number("5").sqrt() - 1.0) / 4.0, -number("10").ln()];
    let natural = precise::natural(&Assorted, &[PreciseInterval::parse("0.1", 400).unwrap()]).unwrap();
    for values in [precise::evaluate(&Assorted, &["0.1"], 100).unwrap(), natural] {
        values.iter().zip(&exact).for_each(|(value, exact)| assert_digits(value, exact, 100));
    }
    let refusal =
        |arguments: &[&str], digits| precise::evaluate(&Rump, arguments, digits).unwrap_err().kind();
    assert_eq!(refusal(&["1"], 5), ErrorKind::ShapeMismatch);
    assert_eq!(refusal(&["1", "0"], 5), ErrorKind::InvalidInput);
    assert_eq!(refusal(&["1", "1"], 0), ErrorKind::InvalidInput);
    assert_eq!(refusal(&["1", "[1, 2]"], 5), ErrorKind::Unverified);
}

#[test]
fn the_error_function_has_a_value_at_the_root_of_three() {
    let root = |bits| ia::precise::PreciseInterval::new(3.0, bits).unwrap().sqrt();
    let (fine, coarse) = (root(2000), root(400));
    for (fine, coarse) in [(fine.erf(), coarse.erf()), ((-&fine).erfc(), (-&coarse).erfc())] {
        assert!(fine.is_subset(&coarse) && fine.width() << 1990_u32 < 1, "{fine}");
    }
}
