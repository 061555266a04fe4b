//! Maps, differential equations and integrals.

use std::f64::consts::E;
use std::fmt::{Debug, Display};
use std::time::Duration;

use ia::prelude::*;
use ia::{Integral, Integrate, Lohner, Ode, Outcome, Trajectory};

use crate::support::{Plain, Result, assert_between, assert_draws, assert_encloses};
use crate::support::{holds, json, raised_flag, text};

interval_fn! {
    fn turn(p: [f64; 2]) -> [f64; 2] { [0.6 * p[0] - 0.8 * p[1], 0.8 * p[0] + 0.6 * p[1]] }
    fn spring(y: [f64; 2]) -> [f64; 2] { [y[1], -y[0]] }
    fn driven(t: f64, y: f64, #[param] gain: f64) -> f64 { gain * t * y }
    fn square(y: f64) -> f64 { y * y }
    fn wave(x: f64) -> f64 { x.exp() * x.exp().cos() }
}

implements!(Lohner<2>, Trajectory<2>, Integral: Plain + Clone + Debug + Display);
implements!(Ode<Spring, 2>, Integrate<Wave>: Plain + Clone + Debug);
implements!(Integral: Copy);
signatures! { Trajectory<2>: fn(&Trajectory<2>) -> usize = steps; }
signatures! { Integral: fn(&Integral) -> usize = steps; }

const HOUR: Duration = Duration::from_secs(3600);

/// Its solution is (cos t, -sin t).
fn oscillation() -> Ode<Spring, 2> {
    ia::ode(Spring, [Interval::ONE, Interval::ZERO], [1.0, 50.0])
}

#[test]
fn a_turning_box_does_not_grow() -> Result {
    let mut set = Lohner::new([interval!(-1, 1); 2])?;
    for _ in 0..50 {
        set.map(Turn)?;
    }
    let (one, zero) = (Interval::ONE, Interval::ZERO);
    set.map_affine(&[[one, zero], [zero, one]], &[interval!(10), zero])?;
    let [x, _] = set.bounds();
    assert_between(interval!(9, 11), x, interval!(8.5, 11.5));
    let outline: Vec<[f64; 2]> = set.outline([0, 1])?;
    assert!(outline.len() >= 4);
    Ok(())
}

#[test]
fn a_trajectory_is_read_and_written() -> Result {
    let trajectory: Trajectory<2> = oscillation().run()?;
    assert_eq!((trajectory.outcome(), trajectory.reached()), (Outcome::Complete, 50.0));
    assert_encloses(trajectory.at(50.0)?[0], 50_f64.cos(), 1e-10);
    assert!(holds(trajectory.at(interval!(0.1))?[1], -0.1_f64.sin()) && trajectory.at(51.0).is_err());
    let times: Vec<Interval> = trajectory.iter().map(|(time, [_, _])| time).collect();
    assert_eq!(times, [interval!(1), interval!(50)]);
    assert!(trajectory.tube().all(|(time, [position, _])| holds(position, time.mid().cos())));
    let written = json(|out| trajectory.write_json(out));
    assert!(written["status"] == "complete" && written["reason"] == "complete" && written["nodes"].is_u64());
    assert!(written["variables"][2].is_string() && written["boxes"][0]["bounds"][2].is_array());
    assert_eq!(text(|out| trajectory.write_csv(out)).lines().count(), 1 + trajectory.tube().len());
    assert_draws(trajectory.picture());
    assert_draws(trajectory.phase_portrait([0, 1])?);
    Ok(())
}

#[test]
fn an_equation_takes_time_parameters_and_options() -> Result {
    // The solution is exp(t² - 1), followed backward.
    let equation = ia::ode(Driven::new(2.0), [Interval::ONE], vec![Interval::ZERO]).start(1.0);
    let trajectory =
        equation.order(12).tolerance(1e-15).max_step(0.25).max_steps(9999).timeout(HOUR).run()?;
    assert_encloses(trajectory.at(0.0)?[0], 1.0 / E, 1e-9);
    Ok(())
}

#[test]
fn a_trajectory_says_why_it_ends() -> Result {
    let blow_up = ia::ode(Square, [Interval::ONE], [2.0]).run()?;
    assert!(blow_up.outcome() == Outcome::Diverged && (0.99..1.0).contains(&blow_up.reached()));
    assert_eq!(json(|out| blow_up.write_json(out))["reason"], "diverged");
    let short = oscillation().max_step(0.5).max_steps(1).run()?;
    assert_eq!(short.outcome(), Outcome::StepLimit);
    assert_eq!(json(|out| short.write_json(out))["reason"], "step-limit");
    assert_eq!(oscillation().cancel_on(raised_flag()).run()?.outcome(), Outcome::Cancelled);
    Ok(())
}

#[test]
fn an_integral_is_enclosed_however_it_ends() -> Result {
    let exact = 3_f64.exp().sin() - 1_f64.sin();
    let integrate = || ia::integrate(Wave, 0.0, interval!(3));
    let integral: Integral = integrate().tolerance(1e-9).timeout(HOUR).run()?;
    assert_eq!(integral.outcome(), Outcome::Complete);
    assert_encloses(integral.value(), exact, 1e-8);
    assert!(holds(integrate().max_steps(1).run()?.value(), exact));
    let cancelled = integrate().cancel_on(raised_flag()).run()?;
    assert!(cancelled.outcome() == Outcome::Cancelled && holds(cancelled.value(), exact));
    Ok(())
}
