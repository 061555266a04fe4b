//! The textbook examples of inclusion functions and contractors, and what rewriting may not do.

use std::f64::consts::PI;

use ia::prelude::*;

interval_fn! {
    fn distributed(x: f64, y: f64, z: f64) -> [f64; 2] { [x * (y + z), x * y + x * z] }
    fn cubic(x: f64) -> f64 { x.powi(3) - 2.0 * x.powi(2) + x - 3.0 }
    fn square(x: f64) -> [f64; 3] { [x.powi(2) - 2.0 * x + 1.0, x * (x - 2.0) + 1.0, (x - 1.0).powi(2)] }
    fn parabola(x: f64) -> [f64; 3] { [x * (x + 1.0), x * x + x, x.powi(2) + x] }
    fn mixed(x: f64, y: f64, z: f64) -> f64 { x.sin() + 2.0 * x * y.exp() - y.powi(2) * z.sqrt() }
    fn wavy(x: f64) -> f64 { 4.0 * x.powi(2) - 2.0 * x + x.cos() }
    fn rump(a: f64, b: f64) -> f64 {
        333.75 * b.powi(6) + a * a * (11.0 * a * a * b * b - b.powi(6) - 121.0 * b.powi(4) - 2.0) + 5.5 * b.powi(8) + a / (2.0 * b)
    }
}

/// The bounds agree with a table of four decimals.
#[track_caller]
fn assert_about(value: Interval, inf: f64, sup: f64) {
    assert!((value.inf() - inf).abs() < 1e-4 && (value.sup() - sup).abs() < 1e-4, "{value:?}");
}

#[test]
fn natural_stays_as_written_and_enclose_finds_the_range() {
    let x = [interval!(-2, 3), interval!(1, 4), interval!(-2, 1)];
    assert_eq!(Distributed.natural(&x), [interval!(-10, 15), interval!(-14, 16)]);
    assert_eq!(Distributed.enclose(&x), [interval!(-10, 15); 2]);
    assert_eq!(Cubic.natural(&[interval!(-5, 2)]), interval!(-183, 7));
    assert_eq!(Square.natural(&[interval!(-1, 3)]), [interval!(-5, 12), interval!(-8, 4), interval!(0, 4)]);
    assert_eq!(Square.enclose(&[interval!(-1, 3)]), [interval!(0, 4); 3]);
    assert_eq!(Parabola.natural(&[interval!(-1, 1)]), [interval!(-2, 2), interval!(-2, 2), interval!(-1, 2)]);
    assert_eq!(Parabola.enclose(&[interval!(-1, 1)]), [interval!(-0.25, 2); 3]);
    assert_about(
        Mixed.natural(&[interval!(-PI, PI / 4), interval!(-1, 1), interval!(1, 4)]),
        -20.0795,
        4.9770,
    );
    let huge = Rump.natural(&[interval!(77617), interval!(33096)]);
    assert!(interval!(-54767 / 66192).is_subset(huge) && huge.width() > 1e20);
}

#[test]
fn the_three_forms_match_the_textbook() {
    let (wide, narrow) = ([interval!(-1, 2.5)], [interval!(1.1, 1.4)]);
    assert_about(Wavy.natural(&wide), -5.8011, 28.0);
    assert_about(Wavy.centered(&wide), -31.4909, 34.4543);
    assert_about(Wavy.taylor(&wide), -4.3254, 20.7656);
    assert!(interval!(0.7146, 19.1988).is_subset(Wavy.enclose(&wide)) && Wavy.enclose(&wide).inf() > -1.06);
    assert_about(Wavy.natural(&narrow), 2.2100, 6.0936);
    assert_about(Wavy.centered(&narrow), 2.8190, 5.3116);
    assert_about(Wavy.taylor(&narrow), 3.0077, 5.2111);
    assert_about(Wavy.enclose(&narrow), 3.0936, 5.2100);
    let excess = |x: Interval| Wavy.centered(&[x]).width() - Wavy.enclose(&[x]).width();
    assert!((excess(interval!(1.24, 1.26)) / excess(interval!(1.245, 1.255)) - 4.0).abs() < 0.01);
}

#[test]
fn contraction_matches_the_textbook() {
    interval_fn! {
        fn product(x: f64, y: f64, z: f64) -> f64 { z - x * y }
        fn curve(x: f64, y: f64) -> f64 { y - x * x }
        fn pair(x: f64, y: f64, z: f64) -> [f64; 2] { [x * y * y - 2.0 * z, x.cos() + z] }
        fn chain(x: f64, y: f64) -> f64 { 1.0 + 2.0 * (x * y - 3.0) - (x - 4.0).powi(2) }
        fn powers(x: f64, y: f64) -> [f64; 2] { [x.powi(3), y.powi(0)] }
    }
    let mut x = [interval!(1, 4), interval!(1, 4), interval!(8, 40)];
    Product.contract(&mut x, Interval::ZERO);
    assert_eq!(x, [interval!(2, 4), interval!(2, 4), interval!(8, 16)]);
    let mut x = [interval!(2, 4), interval!(1, 9)];
    Curve.contract(&mut x, Interval::ZERO);
    assert_eq!(x, [interval!(2, 3), interval!(4, 9)]);
    let mut x = [interval!(0, 2 * PI / 3), interval!(-1, 1), interval!(-0.5, 3)];
    (0..3).for_each(|_| assert!(Pair.contract(&mut x, [Interval::ZERO; 2])));
    assert_about(x[0], PI / 2.0, 2.0 * PI / 3.0);
    assert_about(x[1], -(2.0 / PI).sqrt(), (2.0 / PI).sqrt());
    assert_about(x[2], 0.0, 0.5);
    let mut x = [interval!(1, 4), interval!(0, 2)];
    assert!(Chain.contract(&mut x, interval!(10, 20)));
    assert_eq!(x, [interval!(3.75, 4), interval!(1.875, 2)]);
    assert!(!Chain.contract(&mut x, interval!(12, 20)));
    let mut x = [interval!(-5, 5), Interval::ENTIRE];
    Powers.contract(&mut x, [interval!(-27, 27), Interval::ONE]);
    assert_eq!(x, [interval!(-3, 3), Interval::ENTIRE]);
}

#[test]
#[allow(clippy::eq_op)]
fn rewrites_keep_the_domain() {
    interval_fn! { fn partial(x: f64) -> [f64; 4] { [x / x, 0.0 * x.ln(), x.ln() - x.ln(), x.ln() * (x + 1.0) - x * x.ln() - x.ln()] } }
    assert_eq!(Partial.enclose(&[Interval::ZERO]), [Interval::EMPTY; 4]);
    assert_eq!(Partial.enclose(&[interval!(1, 2)])[1..], [Interval::ZERO; 3]);
    assert_eq!(Partial.regularity(&[interval!(-1, 1)]), Regularity::Unknown);
}

#[test]
fn hard_cases_are_enclosed() {
    interval_fn! {
        fn jump(x: f64) -> f64 { if x > 2.0 { 2.0 * x } else { -2.0 * x } }
        fn doubling(x: f64) -> f64 { 2.0_f64.powf(x) }
        fn squares(x: f64) -> [f64; 2] { [x.powi(2), x.powf(2.0)] }
        fn identity(x: f64) -> f64 { x + (0.0647 + 0.6353 - 0.7) }
    }
    assert!(interval!(-4, 6).is_subset(Jump.enclose(&[interval!(1, 3)])));
    assert_eq!(Jump.regularity(&[interval!(1, 3)]), Regularity::Defined);
    let [slope] = Doubling.gradient(&[Interval::ZERO]);
    assert!(interval!(std::f64::consts::LN_2).is_subset(slope) && !slope.is_singleton());
    assert_eq!(Squares.natural(&[interval!(-4, -2)]), [interval!(4, 16); 2]);
    assert_eq!(Identity.natural(&[Interval::ZERO]), Interval::ZERO);
    assert_eq!(interval!(0.100000000000000006), Interval::new(0.1, 0.1_f64.next_up()).unwrap());
    assert_eq!(interval!(1e400), Interval::new(f64::MAX, f64::INFINITY).unwrap());
}

#[test]
fn formulas_show_the_rewritten_function_and_its_derivatives() {
    interval_fn! { fn f(x: f64, p: [f64; 1], #[param] k: f64) -> f64 { (x * x + x).exp() - k * p[0] / 3.0 } }
    let formulas = F::new(1.0).formulas().unwrap();
    assert_eq!(formulas.to_string(), "f = exp((x + x^2) ∩ ((x + 0.5)^2 - 0.25)) - 1/3*p[0]*k");
    assert_eq!(formulas.gradient(), "∂f/∂x = exp(x + x^2) + 2*x*exp(x + x^2)\n∂f/∂p[0] = -1/3*k\n");
    assert!(formulas.hessian().starts_with("∂²f/∂x∂x = ") && formulas.hessian().lines().count() == 1);
}
