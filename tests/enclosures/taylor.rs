//! Taylor models.

use ia::prelude::*;
use ia::{ErrorKind, Problem, TaylorModel};
use ia_core::interval::between;
use ia_core::op::{Binary, Unary};
use rug::ops::Pow;

use crate::assert_encloses;
use crate::expressions::{Case, for_each_case, holds, operations, precise};
use crate::operation::Operation;

interval_fn! {
    fn wave(x: f64, y: f64) -> f64 { (x * y).sin() + (x - y).exp() / (2.0 + y) }
    fn stepped(x: f64) -> f64 { if x > 0.0 { x.ln() } else { x * x } }
}

#[test]
fn exact_values_lie_in_every_model() {
    let mut checked = 0;
    for_each_case("taylor", |case, random| {
        let Ok(models) = case.problem().taylor_models(random.below(7) as usize) else { return };
        let (model, range) = (&models[2], models[2].range().unwrap());
        for _ in 0..3 {
            let Some((point, value)) = case.sample(random) else { continue };
            let side = |k: usize| case.domain[k];
            let u = [0, 1].map(|k| (precise(point[k]) - side(k).mid()) / side(k).rad().max(5e-324));
            let term =
                |(powers, c): (Vec<u32>, f64)| u[0].clone().pow(powers[0]) * u[1].clone().pow(powers[1]) * c;
            let rest =
                model.terms().unwrap().into_iter().map(term).fold(value.clone(), |rest, term| rest - term);
            assert!(holds(model.remainder().unwrap(), &rest), "{case:?} at {point:?}: {model}");
            assert!(holds(range, &value), "{case:?} at {point:?}: {range}");
            assert!(
                holds(model.evaluate(&point.map(Interval::from)).unwrap(), &value),
                "{case:?} at {point:?}"
            );
            checked += 1;
        }
    });
    assert!(checked > 2 * crate::support::cases());
}

#[test]
fn every_operation_has_a_sharp_model_where_it_is_smooth() {
    for operation in operations() {
        let low = if operation == Operation::Unary(Unary::Acosh) { 1.6 } else { 0.6 };
        let domain = [between(low, low + 0.02), between(1.2, 1.22)];
        let models = Case::single(operation, domain).problem().taylor_models(9).unwrap();
        assert!(models[2].remainder().unwrap().width() < 1e-11, "{operation:?}: {}", models[2]);
    }
    let left_half = Case::single(Operation::Binary(Binary::Atan2), [between(-1.02, -1.0); 2]);
    assert!(left_half.problem().taylor_models(9).unwrap()[2].remainder().unwrap().width() < 1e-13);
}

#[test]
fn the_remainder_shrinks_with_the_power_order_plus_one() {
    for order in 0..=6 {
        let remainder = |radius: f64| {
            let domain = [0.5, 0.25].map(|centre| between(centre - radius, centre + radius));
            TaylorModel::of(Wave, &domain, order).unwrap().remainder().unwrap().width()
        };
        let power = (remainder(1.0 / 32.0) / remainder(1.0 / 64.0)).log2();
        println!("order {order}: the remainder shrinks as the width to the power {power:.2}");
        assert!((power - (order + 1) as f64).abs() < 0.2, "order {order}: {power}");
    }
}

#[test]
fn the_range_is_sharper_than_the_terms_added_up() {
    // Chebyshev's T₅, whose terms add up to [-41, 41].
    let [x] = TaylorModel::variables([interval!(-1, 1)], 5).unwrap();
    let range = (16.0 * x.powi(5) - 20.0 * x.powi(3) + 5.0 * &x).range().unwrap();
    assert!(interval!(-1, 1).is_subset(range) && range.width() < 2.0 + 1e-9, "{range}");
    let [x, y] = TaylorModel::variables([interval!(-1, 3), interval!(0, 2)], 2).unwrap();
    let bowl = &x * &x - &x * &y + &y * &y - 3.0 * &y;
    assert!(interval!(-3, 9).is_subset(bowl.range().unwrap()) && bowl.range().unwrap().width() < 12.0 + 1e-9);
    assert!((bowl + 3.5).ln().range().is_ok(), "the sharp range shows the argument to be positive");
}

#[test]
fn outside_its_domain_or_where_it_is_not_smooth_it_is_an_error() {
    let [x] = TaylorModel::variables([interval!(-0.5, 0.5)], 6).unwrap();
    let from_file: Problem = "variables x in [-0.5, 0.5]; minimize exp(x)".parse().unwrap();
    for model in [x.exp(), from_file.taylor_models(6).unwrap().remove(0)] {
        assert!(model.evaluate(&[interval!(1.5)]).unwrap_err().to_string().contains("outside its domain"));
        assert_encloses(model.evaluate(&[interval!(0.5)]).unwrap(), interval!(0.5).exp(), 1e-5);
    }
    for (model, cause) in [
        (x.ln(), "ln is not defined"),
        (x.abs(), "abs is not smooth"),
        ((&x + 0.5).sqrt(), "not smooth"),
        (1.0 / &x, "reciprocal"),
    ] {
        let error = (model * 0.0 + &x).sin().range().unwrap_err();
        assert!(error.kind() == ErrorKind::Unverified && error.to_string().contains(cause), "{error}");
    }
    assert!(TaylorModel::of(Stepped, &[interval!(-1, 1)], 3).is_err());
    let untaken_branch_is_undefined = TaylorModel::of(Stepped, &[interval!(-2, -1)], 3).unwrap();
    assert_eq!(untaken_branch_is_undefined.range().unwrap(), interval!(1, 4));
}

#[test]
fn bad_requests_are_refused() {
    let ([x], [other]) = (
        TaylorModel::variables([interval!(0, 1)], 3).unwrap(),
        TaylorModel::variables([interval!(0, 2)], 3).unwrap(),
    );
    for mixed in [&x + &other, &x * &other, &x / (&other + 1.0), x.max(&other), x.pow(&(&other * 0.0 + 2.0))]
    {
        assert_eq!(mixed.range().unwrap_err().kind(), ErrorKind::ShapeMismatch);
    }
    assert!(x.evaluate(&[]).is_err() && x.integral(1).range().is_err() && x.compose(&[]).range().is_err());
    assert!((&x + f64::NAN).range().is_err() && (&x * Interval::EMPTY).range().is_err());
    assert!((&x * 1e300).sqr().range().is_err() && (&x * 1e3).exp().range().is_err());
    assert!(TaylorModel::variables([Interval::ENTIRE], 3).is_err());
    for order in [30, usize::MAX] {
        assert_eq!(
            TaylorModel::variables([Interval::ONE; 9], order).unwrap_err().kind(),
            ErrorKind::LimitExceeded
        );
    }
}

#[test]
fn composition_substitutes_models() {
    let outer = TaylorModel::of(Wave, &[interval!(0, 0.5), interval!(0.75, 1)], 10).unwrap();
    let [t] = TaylorModel::variables([interval!(0, 0.5)], 12).unwrap();
    let composed = outer.compose(&[t.sin(), t.cos()]);
    for t in [0.0, 0.125, 0.3, 0.5].map(Interval::from) {
        assert_encloses(composed.evaluate(&[t]).unwrap(), Wave.natural(&[t.sin(), t.cos()]), 1e-8);
    }
    assert!(
        outer.compose(&[t.cos(), t.cos()]).range().unwrap_err().to_string().contains("outside its domain")
    );
}

#[test]
fn integration_starts_at_the_lower_end() {
    let [x, y] = TaylorModel::variables([interval!(0.1, 0.7), interval!(1, 1.5)], 14).unwrap();
    let function = (&x * &y).cos() * &y;
    let (once, start) = (function.integral(0), Interval::from(interval!(0.1).inf()));
    for [x, y] in [[0.1, 1.0], [0.4, 1.25], [0.7, 1.5]].map(|point| point.map(Interval::from)) {
        assert_encloses(once.evaluate(&[x, y]).unwrap(), (x * y).sin() - (start * y).sin(), 1e-10);
        let antiderivative = |y: Interval| (start * y).cos() / start - (x * y).cos() / x;
        let exact = antiderivative(y) - antiderivative(Interval::ONE);
        assert_encloses(once.integral(1).evaluate(&[x, y]).unwrap(), exact, 1e-10);
    }
    let [x] = TaylorModel::variables([interval!(0, 2)], 2).unwrap();
    assert_encloses(x.sqr().integral(0).evaluate(&[interval!(2)]).unwrap(), interval!(8) / 3.0, 0.7);
}
