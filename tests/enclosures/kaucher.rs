//! Kaucher intervals.

use ia::{Interval, Kaucher};
use rug::Float;

use crate::expressions::precise;
use crate::support::{Random, for_cases};

fn pair(first: f64, second: f64) -> Kaucher {
    Kaucher::new(first, second).unwrap()
}

fn random_pair(random: &mut Random) -> Kaucher {
    pair(random.double(), random.double())
}

/// The second bound by its definition: a maximum over a proper operand, and a minimum over an improper one.
fn second_bound(x: Kaucher, y: Kaucher, op: fn(Float, f64) -> Float) -> Float {
    let points = |x: Kaucher| x.bounds().into_iter().chain(x.proper().contains(0.0).then_some(0.0));
    let extreme = |x: Kaucher, values: Vec<Float>| {
        values.into_iter().reduce(|a, b| if x.is_proper() { a.max(&b) } else { a.min(&b) }).unwrap()
    };
    extreme(x, points(x).map(|a| extreme(y, points(y).map(|b| op(precise(a), b)).collect())).collect())
}

#[test]
fn both_roundings_are_the_tightest() {
    use rug::float::Round::{Down, Up};
    for_cases("kaucher", |random| {
        let (x, y) = (random_pair(random), random_pair(random));
        let check = |outer: Kaucher,
                     inner: Kaucher,
                     op: fn(Float, f64) -> Float,
                     negated: fn(Float, f64) -> Float| {
            let (first, second) = (-second_bound(x, y, negated), second_bound(x, y, op));
            assert_eq!(outer.bounds(), [first.to_f64_round(Down), second.to_f64_round(Up)], "{x} {y}");
            assert_eq!(inner.bounds(), [first.to_f64_round(Up), second.to_f64_round(Down)], "{x} {y}");
        };
        check(x + y, x.inner_add(y), |a, b| a + b, |a, b| -a - b);
        check(x - y, x.inner_sub(y), |a, b| a - b, |a, b| b - a);
        check(x * y, x.inner_mul(y), |a, b| a * b, |a, b| -a * b);
        match x / y {
            Ok(quotient) => check(quotient, x.inner_div(y).unwrap(), |a, b| a / b, |a, b| -a / b),
            Err(_) => assert!(y.proper().contains(0.0) && x.inner_div(y).is_err()),
        }
    });
}

#[test]
fn proper_intervals_behave_as_ordinary_ones() {
    for_cases("proper", |random| {
        let (x, y) = (random.interval(), random.interval());
        if x.is_empty() || y.is_empty() {
            return;
        }
        let (a, b) = (Kaucher::from(x), Kaucher::from(y));
        assert_eq!([a + b, a - b, a * b, a.join(b)].map(Kaucher::proper), [x + y, x - y, x * y, x.hull(y)]);
        assert!((a / b).map_or(y.contains(0.0), |quotient| quotient.proper() == x / y));
        assert!(
            a.inner_mul(b.dual()).is_subset(a * b.dual()) && a.inner_sub(a.dual()).is_subset(a - a.dual())
        );
    });
}

#[test]
fn the_dual_undoes_an_operation() {
    let (x, y) = (pair(2.0, 3.0), pair(-3.0, 5.0));
    assert_eq!((x + y) - y.dual(), x);
    assert_eq!((x + y) - y, pair(-6.0, 11.0));
    assert_eq!((y * x) / x.dual(), Ok(y));
    assert_eq!(y * y.dual(), 0.0.into());
}

#[test]
fn meet_and_join_form_a_lattice() {
    let (x, y) = (pair(1.0, 2.0), pair(4.0, 5.0));
    assert_eq!((x.meet(y), x.join(y)), (pair(4.0, 2.0), pair(1.0, 5.0)));
    assert!(x.meet(y).is_subset(3.0.into()) && !x.meet(y).is_proper() && x.join(x.meet(y)) == x);
    assert!(Kaucher::new(f64::NAN, 1.0).is_err() && Kaucher::new(f64::INFINITY, f64::INFINITY).is_err());
    assert_eq!(
        (x.meet(y).to_string(), x.meet(y).proper()),
        ("[4.0, 2.0]".into(), Interval::new(2.0, 4.0).unwrap())
    );
}
