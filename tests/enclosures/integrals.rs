//! Verified integrals.

use ia::integrate;
use ia::prelude::*;

use crate::assert_encloses;

interval_fn! {
    fn bell(x: f64) -> f64 { (-x * x).exp() }
    fn runge(x: f64) -> f64 { 1.0 / (1.0 + 25.0 * x * x) }
    fn chirp(x: f64) -> f64 { (x + x.exp()).sin() }
    fn arc(x: f64) -> f64 { (1.0 - x * x).sqrt() }
    fn stairs(x: f64) -> f64 { x.floor() + (x - 0.3).abs() }
    fn line(x: f64, #[param] slope: f64) -> f64 { slope * x }
    fn pole(x: f64) -> f64 { 1.0 / (x - 0.3) }
    fn logarithm(x: f64) -> f64 { x.ln() }
}

#[test]
fn smooth_integrands_reach_nearly_full_precision() {
    let runge = integrate(Runge, -1.0, 1.0).run().unwrap();
    assert_encloses(runge.value(), interval!(0.4) * interval!(5).atan(), 3e-15);
    assert!(runge.outcome() == ia::Outcome::Complete && runge.steps() < 60, "{}", runge.steps());
    assert_encloses(integrate(Bell, -1e6, 3e6).run().unwrap().value(), Interval::PI.sqrt(), 1e-14);
    // Rump's example, of which common quadrature programs get no digit right.
    assert_encloses(
        integrate(Chirp, 0.0, 8.0).run().unwrap().value(),
        interval!(0.34740017265724, 0.34740017265726),
        1e-11,
    );
}

#[test]
fn kinks_jumps_and_infinite_slopes() {
    assert_encloses(integrate(Arc, -1.0, 1.0).run().unwrap().value(), Interval::PI / 2.0, 1e-14);
    assert_encloses(integrate(Stairs, 0.0, 3.5).run().unwrap().value(), interval!(9.665), 1e-13);
}

#[test]
fn limits_and_parameters_may_be_intervals() {
    let line =
        |slope, from: Interval, to: Interval| integrate(Line { slope }, from, to).run().unwrap().value();
    assert_eq!(line(Interval::ONE, interval!(4), interval!(2)), interval!(-6));
    assert_eq!(line(Interval::ONE, interval!(4), interval!(4)), interval!(0));
    assert!(interval!(-1.5, 4).is_subset(line(Interval::ONE, interval!(1, 2), interval!(1, 3))));
    assert!(interval!(2.5, 7.5).is_subset(line(Interval::ONE, interval!(1, 2), interval!(3, 4))));
    let uncertain = line(interval!(1, 2), interval!(0), interval!(2));
    assert!(interval!(2, 4).is_subset(uncertain) && uncertain.width() < 2.3, "{uncertain}");
}

#[test]
fn stopping_early_is_still_an_answer() {
    let exact = interval!(0.34740017265724, 0.34740017265726);
    let (loose, cut) = (
        integrate(Chirp, 0.0, 8.0).tolerance(1e-3).run().unwrap(),
        integrate(Chirp, 0.0, 8.0).max_steps(50).run().unwrap(),
    );
    assert_encloses(loose.value(), exact, 1e-3);
    assert_encloses(cut.value(), exact, 16.0);
    assert!(
        loose.outcome() == ia::Outcome::Complete
            && cut.outcome() == ia::Outcome::StepLimit
            && cut.steps() == 50
    );
}

#[test]
fn undefined_or_unbounded_integrands_are_refused() {
    let message = integrate(Pole, 0.0, 1.0).run().unwrap_err().to_string();
    assert!(message.contains(", 0.30000"), "{message}");
    assert!(integrate(Logarithm, 0.0, 1.0).run().is_err() && integrate(Logarithm, -2.0, -1.0).run().is_err());
    assert!(
        integrate(Bell, 0.0, f64::INFINITY).run().is_err()
            && integrate(Bell, 0.0, 1.0).tolerance(f64::NAN).run().is_err()
    );
}
