//! Where Rust makes a number of a NaN, an infinity or the sign of a zero.

use ia::prelude::*;

interval_fn! {
    fn floored_root(x: f64) -> f64 { x.sqrt().max(0.0) + (x + 1.0).powi(2) }
    fn capped_log(x: f64) -> f64 { x.ln().min(3.0) }
    fn tested_root(x: f64) -> f64 { if x.sqrt() < 1.0 { 5.0 } else { x } }
    fn unequal_root(x: f64) -> f64 { if x.sqrt() != 1.0 { 5.0 } else { x } }
    fn zeroth_power(x: f64) -> f64 { x.sqrt().powi(0) + x.ln().powf(0.0) + 1.0_f64.powf(x.sqrt()) }
    fn clamped_root(x: f64) -> f64 { x.sqrt().clamp(0.0, 1.0) }
    fn clamped_pole(x: f64) -> f64 { (1.0 / x).clamp(-4.0, 4.0) }
    fn crossed_clamp(x: f64) -> f64 { 0.5_f64.clamp(0.0, x) }
    fn folded(x: f64) -> f64 { [x.sqrt(), x.ln(), -7.0].into_iter().fold(f64::NEG_INFINITY, f64::max) }
    fn flat_root(x: f64) -> f64 { x.max(0.0).sqrt() + x }
    fn power_of(b: f64, #[param] t: f64) -> f64 { t.powf(b) + b }
    fn negative_zero(x: f64) -> f64 { x.copysign(-0.0) }
    fn sign_of_input(x: f64) -> f64 { 3.0_f64.copysign(x) }
    fn sign_of_square(x: f64) -> f64 { (x * x).signum() }
    fn angle(y: f64, x: f64) -> f64 { (-y).atan2(x) }
}

fn at(f: impl Function<1, Output = Interval>, x: f64) -> Interval {
    f.enclose(&[x.into()])
}

#[test]
fn the_minimum_may_lie_where_a_nan_was_dropped() {
    let minimum = ia::minimize(FlooredRoot, [interval!(-2, 2)]).run().unwrap();
    assert!(minimum.value().contains(0.0) && minimum.value().width() < 1e-5, "{minimum}");
    assert!(minimum.undefined_part().is_none());
}

#[test]
fn each_operation_gives_what_rust_gives() {
    macro_rules! agree {
        ($($function:ident $plain:ident at $x:literal;)*) => {$(
            assert_eq!(at($function, $x), Interval::from($plain($x)), stringify!($plain));
        )*};
    }
    agree! {
        CappedLog capped_log at -1.0;
        TestedRoot tested_root at -4.0;
        UnequalRoot unequal_root at -4.0;
        ZerothPower zeroth_power at -4.0;
        ClampedPole clamped_pole at 0.0;
        Folded folded at -1.0;
        NegativeZero negative_zero at 3.0;
        SignOfSquare sign_of_square at 0.0;
    }
    assert!(Angle.enclose(&[interval!(0), interval!(-1)]).contains(angle(0.0, -1.0)));
}

#[test]
fn a_nan_that_stays_and_a_panic_are_undefined() {
    assert!(at(ClampedRoot, -1.0).is_empty());
    assert!(at(CappedLog, 0.0).is_empty());
    assert!(at(CrossedClamp, -1.0).is_empty());
    assert_eq!(at(CrossedClamp, 0.25), interval!(0.25));
}

#[test]
fn a_zero_of_unknown_sign_gives_both_results() {
    assert_eq!(at(SignOfInput, 0.0), interval!(-3, 3));
    assert_eq!(at(SignOfInput, 1e-300), interval!(3));
}

#[test]
fn a_singular_operation_on_a_constant_has_no_slope() {
    assert_eq!(FlatRoot.gradient(&[interval!(-3, -2)]), [interval!(1)]);
    assert!(FlatRoot.hessian(&[interval!(-3, -2)])[0][0].contains(0.0));
    assert!(PowerOf::new(0.0).gradient(&[interval!(1, 2)])[0].contains(1.0));
}

#[test]
fn a_model_file_keeps_its_mathematical_meaning() {
    let problem: ia::Problem =
        "variables x in [-2, 2]; minimize max(sqrt(x), 0) + (x + 1)^2;".parse().unwrap();
    let minimum = problem.optimize().run().unwrap();
    assert!(minimum.value().contains(1.0), "{minimum}");
    let part = minimum.undefined_part().unwrap();
    assert!(part.is_proved() && part.bounds()[0].is_subset(interval!(-2, 0)), "{part:?}");
}
