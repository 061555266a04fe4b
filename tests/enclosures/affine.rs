//! Affine forms.

use ia::prelude::*;
use ia::{Affine, Inclusion, Problem, Set, Status};
use ia_core::interval::between;
use ia_core::op::Unary;

use crate::assert_encloses;
use crate::expressions::{Case, for_each_case, holds, polygon_holds, precise};
use crate::operation::Operation;

#[test]
fn exact_values_lie_in_every_form() {
    let mut polygons = 0;
    for_each_case("affine", |case, random| {
        let forms = case.problem().affine_forms();
        for (point, value) in (0..3).filter_map(|_| case.sample(random)) {
            assert!(holds(forms[2].range(), &value), "{case:?} at {point:?}: {:?}", forms[2]);
            for (input, x) in forms.iter().zip(point) {
                let Ok(corners) = input.joint_range(&forms[2]) else { continue };
                assert!(polygon_holds(&corners, [&precise(x), &value]), "{case:?} at {point:?}: {forms:?}");
                polygons += 1;
            }
        }
    });
    assert!(polygons > 5 * crate::support::cases());
}

#[test]
fn the_error_of_each_smooth_function_is_quadratic() {
    for &op in Unary::ALL.iter().filter(|&&op| op != Unary::Unknown) {
        let centre = if op == Unary::Acosh { 1.3 } else { 0.3 };
        let case = Case::single(Operation::Unary(op), [between(centre, centre + 1e-4), Interval::ONE]);
        let error: f64 = case.problem().affine_forms()[2].coefficients().skip(1).sum();
        assert!(error < 2e-8, "{op:?}: {error}");
    }
}

#[test]
fn convex_functions_get_nearly_the_best_line() {
    // Chebyshev's errors: 1/8 for √x on [0, 1], 1/8 for 1/x on [1, 4], and 3/4 for |x| on [-1, 3].
    let form = |low, high| Affine::from(between(low, high));
    for (result, best) in
        [(form(0.0, 1.0).sqrt(), 0.125), (form(1.0, 4.0).recip(), 0.125), (form(-1.0, 3.0).abs(), 0.75)]
    {
        let error = result.coefficients().last().unwrap();
        assert!(best <= error && error < 1.05 * best, "{result:?}");
    }
}

#[test]
fn a_form_minus_itself_is_zero() {
    let x = Affine::from(interval!(3, 7));
    assert_eq!((x.center(), x.coefficients().collect::<Vec<_>>()), (5.0, vec![2.0]));
    assert_eq!((&x - &x).range(), Interval::ZERO);
    assert_eq!((&x - Affine::from(interval!(3, 7))).range(), interval!(-4, 4));
}

#[test]
fn rounding_errors_are_kept() {
    interval_fn! {
        fn absorbed(x: f64) -> f64 { x + 1e23 + 2020.0 - 1e23 }
    }
    let by_hand = Affine::from(interval!(-1, 1)) + interval!(1e23) + 2020.0 - interval!(1e23);
    let model: Problem = "variables x in [-1, 1]; minimize x + 1e23 + 2020 - 1e23".parse().unwrap();
    for range in [
        by_hand.range(),
        Affine::enclose(Absorbed, &[interval!(-1, 1)]).unwrap(),
        model.affine_forms()[0].range(),
    ] {
        assert!(interval!(2019, 2021).is_subset(range) && range.width() < 1e8, "{range}");
    }
}

#[test]
fn a_thousand_turns_do_not_grow_a_square() {
    let c = Affine::from(interval!(0.5).sqrt());
    let [mut x, mut y] = [interval!(-1, 1); 2].map(Affine::from);
    for _ in 0..1000 {
        (x, y) = (&c * (&x - &y), &c * (&x + &y));
    }
    assert!(interval!(-1, 1).is_subset(x.range()) && x.range().width() < 2.0 + 1e-11, "{x}");
}

#[test]
fn threads_never_share_a_symbol() {
    let make =
        || std::thread::spawn(|| (0..70_000).map(|_| Affine::from(interval!(-1, 1))).collect::<Vec<_>>());
    let [first, second] = [make(), make()].map(|thread| thread.join().unwrap());
    for (a, b) in first.iter().zip(&second).chain(first[1 << 16..].iter().zip(&second)) {
        assert_eq!((a - b).range(), interval!(-2, 2));
    }
    let mixed = (&second[9] * &first[9]) + &first[0] + &second[0];
    assert_eq!((&mixed - &second[0] - &first[0]).range(), interval!(-1, 1));
}

#[test]
fn condensing_keeps_the_range_and_the_largest_terms() {
    let parts: Vec<_> =
        [1.0, 64.0, 2.0, 32.0, 4.0].map(|radius| Affine::from(between(-radius, radius))).into();
    let sum = parts.iter().fold(Affine::from(0.0), |sum, part| sum + part);
    let condensed = sum.condensed(3);
    assert_eq!((condensed.symbol_count(), condensed.range()), (3, interval!(-103, 103)));
    assert_eq!((&condensed - &parts[1] - &parts[3]).range(), interval!(-7, 7));
    assert_eq!(sum.condensed(0).symbol_count(), 1);
}

#[test]
fn long_expressions_keep_few_symbols() {
    let model: Problem =
        "variables x in [0, 1e-3]; minimize sum(i=1:2000, sin(x + i) - x*cos(i) - sin(i))".parse().unwrap();
    let form = &model.affine_forms()[0];
    assert!(form.symbol_count() < 40);
    assert_encloses(form.range(), Interval::ZERO, 1e-3);
}

#[test]
fn the_joint_range_is_the_zonotope() {
    let [a, b] = [interval!(-1, 1); 2].map(Affine::from);
    let corners = (&a + &b + 10.0).joint_range(&(&a - &b)).unwrap();
    assert_eq!(corners, [[10.0, -2.0], [12.0, 0.0], [10.0, 2.0], [8.0, 0.0]]);
    assert_eq!(a.joint_range(&(2.0 * &a)).unwrap(), [[-1.0, -2.0], [1.0, 2.0]]);
    assert!(a.joint_range(&a.recip()).is_err() && a.joint_range(&(&a - 2.0).ln()).is_err());
}

#[test]
fn undefined_points_are_left_out() {
    let x = Affine::from(interval!(-1, 4));
    assert_eq!(x.sqrt().range(), interval!(0, 2));
    assert!(((&x - 9.0).sqrt() * 0.0 + &x).range().is_empty());
    assert_encloses(x.recip().atan().range(), Interval::ZERO, 3.15);
}

#[test]
fn a_circle_with_repeated_variables_takes_fewer_boxes() {
    interval_fn! {
        fn circle(x: f64, y: f64) -> f64 { (x + y) * (x + y) - 2.0 * x * y - 1.0 }
    }
    let [natural, affine] = [Inclusion::Natural, Inclusion::Affine].map(|inclusion| {
        let search = ia::pave(Set::preimage(Circle, [interval!(0)]), [interval!(-2, 2); 2]);
        search.evaluate_with(inclusion).tolerance(0.04).run().unwrap().boxes(Status::Boundary).count()
    });
    // The circle crosses about 8 / 0.03125 = 256 boxes of the last size.
    assert!((250..300).contains(&affine) && natural > 2 * affine, "{natural}, {affine}");
}
