//! Validated differential equations.

use ia::prelude::*;
use ia::{ErrorKind, Outcome, Trajectory, ode};

use crate::assert_encloses;
use crate::support::on_each_backend;

interval_fn! {
    fn lorenz(x: f64, y: f64, z: f64) -> [f64; 3] { [10.0 * (y - x), x * (28.0 - z) - y, x * y - 8.0 / 3.0 * z] }
    fn van_der_pol(x: f64, v: f64) -> [f64; 2] { [v, (1.0 - x * x) * v - x] }
    fn peak(x: f64, _p: f64) -> [f64; 2] { [1.0, (-x * x / 2.0).exp() / (2.0 * std::f64::consts::PI).sqrt()] }
    fn spring(x: f64, v: f64) -> [f64; 2] { [v, -x] }
    fn decay(y: f64, #[param] rate: f64) -> f64 { -rate * y }
    fn forced(t: f64, y: f64) -> f64 { t.cos() * y }
    fn flat_start(t: f64, _y: f64) -> f64 { 31.0 * t.powi(30) }
    fn square(y: f64) -> f64 { y * y }
    fn drain(y: f64) -> f64 { -y.sqrt() }
    fn kinked(t: f64, _y: f64) -> f64 { (t - 1.0).abs() }
    fn reflected(y: f64) -> f64 { y.abs() + 1.0 }
    fn switched(t: f64, y: f64) -> f64 { if t < 1.0 { y } else { y.ln() } }
    fn chain(y: [f64; 10]) -> [f64; 10] { [0.0, y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7], y[8]] }
}

/// The tube and the enclosures between the requested times hold the exact solution of the first state.
#[track_caller]
fn assert_follows<const N: usize>(trajectory: &Trajectory<N>, exact: impl Fn(Interval) -> Interval) {
    for (times, states) in trajectory.tube() {
        for time in [times.inf(), times.mid(), times.sup()] {
            let (value, found) = (exact(time.into()), trajectory.at(time).unwrap()[0]);
            assert!(!value.is_disjoint(states[0]) && !value.is_disjoint(found), "{value} at {time}: {found}");
        }
    }
}

#[test]
fn lorenz_to_ten_and_twenty_on_every_back_end() {
    let mut results = Vec::new();
    on_each_backend(|_| {
        let trajectory =
            ode(Lorenz, [interval!(15), interval!(15), interval!(36)], [10.0, 20.0]).run().unwrap();
        results.push([10.0, 20.0].map(|time| trajectory.at(time).unwrap()));
        assert!(trajectory.steps() < 1_500, "{}", trajectory.steps());
    });
    let exact =
        [interval!(-5.90980655462388861), interval!(-11.3414031536904291), interval!(9.08017782232779544)];
    (0..3).for_each(|i| assert_encloses(results[0][0][i], exact[i], 1e-8));
    assert!(results[0][1].iter().all(|state| state.width() <= 1e-4), "{:?}", results[0][1]);
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
fn van_der_pol_at_any_order_and_tolerance() {
    for (order, tolerance, width) in
        [(20, 1e-19, 1e-12), (40, 1e-19, 1e-11), (8, 1e-10, 1e-5), (4, 1e-6, 0.1)]
    {
        let problem = ode(VanDerPol, [interval!(2), interval!(0)], [20.0]).order(order).tolerance(tolerance);
        let [x, v] = problem.run().unwrap().at(20.0).unwrap();
        assert_encloses(x, interval!(2.00814976217494859), width);
        assert_encloses(v, interval!(-0.042508875273202147), width);
    }
}

#[test]
fn a_narrow_peak_is_not_stepped_over() {
    for start in [20.0, 1000.0] {
        let [_, p] =
            ode(Peak, [(-start).into(), interval!(0)], [2.0 * start]).run().unwrap().at(2.0 * start).unwrap();
        assert!(p.inf() < 1.0 && p.sup() >= 1.0 && p.width() < 1e-11, "{p}");
    }
    let trajectory = ode(FlatStart, [interval!(0)], [1.0]).run().unwrap();
    assert_encloses(trajectory.at(1.0).unwrap()[0], Interval::ONE, 1e-13);
    assert_follows(&trajectory, |t| t.powi(31));
}

#[test]
fn a_box_of_initial_values_is_not_wrapped() {
    let (x, v) = (interval!(0.9, 1.1), interval!(-0.1, 0.1));
    let trajectory = ode(Spring, [x, v], [300.0]).run().unwrap();
    let exact = |t: Interval| x * t.cos() + v * t.sin();
    let found = trajectory.at(300.0).unwrap()[0];
    assert!(
        exact(300.0.into()).is_subset(found) && found.width() < 1.001 * exact(300.0.into()).width(),
        "{found}"
    );
    assert_follows(&trajectory, |t| 1.1 * t.cos() - 0.1 * t.sin());
    assert!(trajectory.tube().all(|(_, states)| states[0].width() < 1.0));
}

#[test]
fn an_uncertain_parameter_is_one_constant() {
    let trajectory = ode(Decay { rate: interval!(0.999, 1.001) }, [interval!(1)], [5.0]).run().unwrap();
    let (found, exact) = (trajectory.at(5.0).unwrap()[0], (-5.0 * interval!(0.999, 1.001)).exp());
    assert!(exact.is_subset(found) && found.width() < 1.1 * exact.width(), "{found} {exact}");
    let tiny = ode(Decay { rate: interval!(1e20) }, [interval!(1)], [interval!(1e-18)]).run().unwrap();
    assert_encloses(tiny.at(interval!(1e-18)).unwrap()[0], interval!(-100).exp(), 1e-55);
}

#[test]
fn time_runs_either_way_from_any_start() {
    for end in [interval!(7.1), interval!(-7.1)] {
        let exact = |t: Interval| (t.sin() - Interval::ONE.sin()).exp();
        let trajectory =
            ode(Forced, [interval!(1)], [end, interval!(1), end / 2.0]).start(1.0).run().unwrap();
        assert_eq!(trajectory.iter().count(), 3);
        trajectory.iter().for_each(|(time, [y])| assert_encloses(y, exact(time), 1e-13));
        assert_follows(&trajectory, exact);
        assert!(trajectory.at(end * 1.01).is_err());
    }
}

#[test]
fn more_states_than_lanes() {
    let mut initial = [interval!(0); 10];
    (initial[0], initial[8]) = (interval!(1, 2), interval!(0, 1));
    let last = ode(Chain, initial, [3.0]).run().unwrap().at(3.0).unwrap()[9];
    let exact = interval!(1, 2) * 19_683.0 / 362_880.0 + interval!(0, 3);
    assert!(exact.is_subset(last) && last.width() < exact.width() + 1e-12, "{last} {exact}");
}

#[test]
fn a_blow_up_returns_what_was_proved() {
    let trajectory = ode(Square, [interval!(1)], [0.5, 2.0]).run().unwrap();
    assert_eq!(trajectory.outcome(), Outcome::Diverged);
    assert!((1.0 - 1e-12..1.0).contains(&trajectory.reached()), "{trajectory}");
    assert_encloses(trajectory.at(0.5).unwrap()[0], interval!(2), 1e-14);
    assert_follows(&trajectory, |t| (1.0 - t).recip());
    assert!(trajectory.at(2.0).unwrap_err().to_string().contains("blows up"));
    let text = trajectory.to_string();
    assert!(text.contains("(stopped where") && text.contains("\nt = 0.5\n  y in ["), "{text}");
    let (mut json, mut csv) = (Vec::new(), Vec::new());
    trajectory.write_json(&mut json).and(trajectory.write_csv(&mut csv)).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    assert!(
        json["reason"] == "diverged" && json["boxes"].as_array().unwrap().len() == trajectory.tube().len()
    );
    assert!(csv.starts_with(b"status,\"inf t\",\"sup t\",\"inf y\",\"sup y\"\nexists,0.0,"));

    let endless = || ode(Spring, [interval!(1); 2], [1e300]);
    assert_eq!(endless().timeout(std::time::Duration::ZERO).run().unwrap().outcome(), Outcome::TimeLimit);
    assert_eq!(
        endless().cancel_on(std::sync::Arc::new(true.into())).run().unwrap().outcome(),
        Outcome::Cancelled
    );
    let limited = ode(Spring, [interval!(1); 2], [1e300]).max_steps(7).max_step(0.5).run().unwrap();
    assert_eq!((limited.outcome(), limited.reached()), (Outcome::StepLimit, 3.5));
    let chaotic = ode(Lorenz, [interval!(15, 15.001); 3], [100.0]).run().unwrap();
    assert!(chaotic.outcome() == Outcome::Diverged && chaotic.steps() < 5_000, "{}", chaotic.steps());
}

#[test]
fn kinks_are_crossed_but_jumps_and_edges_are_not() {
    assert_encloses(
        ode(Kinked, [interval!(0)], [3.0]).run().unwrap().at(3.0).unwrap()[0],
        interval!(2.5),
        1e-13,
    );
    let crossing = ode(Reflected, [interval!(-1)], [2.0]).run().unwrap();
    let after = |t: Interval| t.exp() / 2.0 - 1.0;
    assert_encloses(crossing.at(2.0).unwrap()[0], after(interval!(2)), 1e-12);
    assert_follows(&crossing, |t| if t.sup() < 2_f64.ln() { 1.0 - 2.0 * (-t).exp() } else { after(t) });

    let drained = ode(Drain, [interval!(1)], [3.0]).run().unwrap();
    assert!(
        drained.outcome() == Outcome::Irregular && (1.999..2.0).contains(&drained.reached()),
        "{drained}"
    );
    assert_follows(&drained, |t| (1.0 - t / 2.0).sqr());
    let switched = ode(Switched, [interval!(-1)], [2.0]).run().unwrap();
    assert!(
        switched.outcome() == Outcome::Irregular && (0.999..=1.0).contains(&switched.reached()),
        "{switched}"
    );
    assert_follows(&switched, |t| -t.exp());
}

#[test]
fn bad_problems_are_refused() {
    let spring = |times: &[f64]| ode(Spring, [Interval::ONE; 2], times.to_vec());
    let refused = [
        spring(&[]),
        spring(&[-1.0, 1.0]),
        spring(&[f64::NAN]),
        spring(&[f64::INFINITY]),
        spring(&[1.0]).order(0),
        spring(&[1.0]).tolerance(f64::NAN),
        spring(&[1.0]).max_step(0.0),
        spring(&[1.0]).start(f64::NAN),
        ode(Spring, [Interval::ENTIRE; 2], [1.0]),
    ];
    for problem in refused {
        assert_eq!(problem.run().unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    assert_eq!(ode(Spring, [Interval::ONE; 3], [1.0]).run().unwrap_err().kind(), ErrorKind::ShapeMismatch);
    assert_eq!(spring(&[0.0]).run().unwrap().at(0.0), Ok([Interval::ONE; 2]));
}
