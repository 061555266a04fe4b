//! Exact sums and cancellative subtraction, against MPFR at a precision that makes them exact.

use ia::{ErrorKind, ExactSum, Interval};
use ia_core::interval::between;
use rug::Float;
use rug::float::Round;

use crate::support::{INF, for_cases};

fn exact(x: f64) -> Float {
    Float::with_val(4300, x)
}

#[test]
fn dot_products_are_rounded_once() {
    for_cases("dot product", |random| {
        let (mut a, mut b): (Vec<_>, Vec<_>) =
            (0..random.below(6)).map(|_| (random.double(), random.double())).unzip();
        // Cancels the leading digits, so that the last ones decide.
        for _ in 0..random.below(3) {
            a.push(ExactSum::dot(&a, &b).unwrap().nearest().clamp(f64::MIN, f64::MAX));
            b.push(-1.0);
        }
        let expected = a.iter().zip(&b).fold(exact(0.0), |sum, (&a, &b)| sum + exact(a) * b);
        let [down, nearest, up] =
            [Round::Down, Round::Nearest, Round::Up].map(|mode| expected.to_f64_round(mode));
        let sum = ExactSum::dot(&a, &b).unwrap();
        assert_eq!([sum.down(), sum.nearest(), sum.up()], [down, nearest, up], "{a:?} · {b:?}");
        assert_eq!(sum.enclosure(), between(down, up));
    });
}

#[test]
fn ties_overflow_and_bad_input() {
    assert_eq!(ExactSum::of([1.0, f64::EPSILON / 2.0]).nearest(), 1.0);
    assert_eq!(ExactSum::of([1.0, f64::EPSILON / 2.0, 5e-324]).nearest(), 1.0 + f64::EPSILON);
    assert_eq!(ExactSum::of([f64::MAX, f64::MAX, f64::MIN]).nearest(), f64::MAX);
    assert_eq!(ExactSum::of_squares([f64::MAX; 100]).enclosure(), between(f64::MAX, INF));
    assert_eq!(ExactSum::of([INF, 1.0]).enclosure(), Interval::ENTIRE);
    assert_eq!(ExactSum::dot(&[1.0], &[]).unwrap_err().kind(), ErrorKind::ShapeMismatch);
}

#[test]
fn cancellation_is_tightest() {
    for_cases("cancel_minus", |random| {
        let y = random.interval();
        let x = if random.below(2) == 0 { y + random.double() } else { random.interval() };
        if x.is_common() && y.is_common() {
            let (inf, sup) = (exact(x.inf()) - y.inf(), exact(x.sup()) - y.sup());
            let tightest = between(inf.to_f64_round(Round::Down), sup.to_f64_round(Round::Up));
            assert_eq!(
                x.cancel_minus(y),
                if inf <= sup { tightest } else { Interval::ENTIRE },
                "{x:?}, {y:?}"
            );
        }
    });
}

#[test]
fn measures_are_rounded_as_the_standard_asks() {
    for_cases("mid, rad and width", |random| {
        let x = random.interval();
        if x.is_common() {
            let (inf, sup) = (exact(x.inf()), exact(x.sup()));
            assert_eq!(x.mid(), ((inf.clone() + &sup) >> 1_u32).to_f64(), "{x:?}");
            assert_eq!(x.width(), (sup.clone() - &inf).to_f64_round(Round::Up), "{x:?}");
            assert_eq!(x.rad(), (sup - x.mid()).max(&(x.mid() - inf)).to_f64_round(Round::Up), "{x:?}");
        }
    });
}
