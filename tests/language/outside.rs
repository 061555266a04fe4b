//! What a macro cannot see: const generics, outside constants, and other modules' functions.

use std::f64::consts::PI;

use ia::ErrorKind;
use ia::prelude::*;
use shapes::{norm as length, sphere};

use crate::checks::check;

const DIMENSION: usize = 3;
const TENTH: f64 = 0.1;
static TABLE: [(f64, [i32; 2]); 2] = [(0.5, [1, 2]), (-1.5, [3, 0])];

mod shapes {
    const SCALE: f64 = 2.0;

    ia::interval_fn! {
        pub fn sphere<const N: usize>(x: &[f64; N]) -> f64 {
            x.iter().map(|t| SCALE * t * t).sum()
        }

        pub fn series<const TERMS: i32>(x: f64) -> f64 {
            (0..TERMS).map(|k| x.powi(k)).sum()
        }
    }

    #[ia::function]
    pub fn norm(x: f64, #[param] y: f64) -> f64 {
        x.hypot(y)
    }
}

interval_fn! {
    fn tables(x: [f64; DIMENSION]) -> f64 {
        let mut total = 0.0;
        for i in 0..DIMENSION - 1 {
            total += TABLE[i].0 * x[i].powi(TABLE[i].1[0]) + x[DIMENSION - 1];
        }
        total
    }

    fn calls(x: f64, y: f64) -> [f64; 3] {
        [sphere(&[x, y, 1.0]), length(x, y), shapes::series::<3>(x) + [y].map(shapes::series::<2>)[0]]
    }

    fn shifted<const N: usize>(x: [f64; N], t: f64, #[param] by: [f64; N]) -> [f64; N] {
        std::array::from_fn(|i| x[i] + t * by[i] + (i as i32) as f64)
    }

    fn third<const N: usize>(x: [f64; N]) -> f64 {
        x[2]
    }

    fn constants(x: f64) -> [f64; 3] {
        [x * TENTH, x * 0.1, x * PI]
    }

    fn turn(x: f64) -> f64 {
        x * PI
    }
}

#[test]
fn outside_values_and_functions_are_read_at_run_time() {
    check(Tables, |x| [tables(x)]);
    check(Calls, |[x, y]| calls(x, y));
    check(shapes::Sphere, |x: [f64; 4]| [sphere(&x)]);
    check(shapes::Series::<4>, |[x]| [shapes::series::<4>(x)]);
    check(Shifted::new([2.0, -1.0]), |[a, b, t]| shifted([a, b], t, [2.0, -1.0]));
}

#[test]
fn an_outside_constant_is_a_double_but_pi_is_real() {
    assert_eq!(Constants.natural(&[Interval::ONE]), [TENTH.into(), interval!(0.1), Interval::PI]);
    assert_eq!(Turn.natural(&[Interval::ONE]), Interval::PI);
    assert_eq!(interval!(PI), Interval::PI);
}

#[test]
fn an_outside_constant_with_a_standard_name_keeps_its_own_value() {
    const E: f64 = 200e9;
    interval_fn! { fn stress(strain: f64) -> f64 { E * strain } }
    assert_eq!(Stress.natural(&[interval!(1, 2)]), interval!(200e9, 400e9));
}

#[test]
fn the_compiler_chooses_between_conditional_items() {
    interval_fn! {
        #[cfg(test)]
        const GAIN: f64 = 2.0;
        #[cfg(not(test))]
        const GAIN: f64 = 3.0;
        #[cfg(not(test))]
        fn amplified(x: f64) -> f64 { x }
        #[cfg(test)]
        fn amplified(x: f64) -> f64 { GAIN * x }
    }
    assert_eq!(Amplified.natural(&[Interval::ONE]), interval!(2));
}

#[test]
fn a_fault_found_at_run_time_is_an_error_and_claims_nothing() {
    let error = Third::<2>.check().unwrap_err();
    assert_eq!(error.to_string(), "in `third`: the index 2 is out of range: there are 2 elements");
    let mut x = [Interval::ONE; 2];
    assert_eq!((Third.enclose(&x), Third.regularity(&x)), (Interval::ENTIRE, Regularity::Unknown));
    assert!(Third.contract(&mut x, Interval::ZERO) && x == [Interval::ONE; 2]);
    assert_eq!(shapes::Series::<1_000_000_000>.check().unwrap_err().kind(), ErrorKind::LimitExceeded);
}

mod cycle {
    #[ia::function]
    pub fn ping(x: f64) -> f64 {
        if x > 0.0 { pong(x - 1.0) } else { x }
    }

    #[ia::function]
    fn pong(x: f64) -> f64 {
        ping(x)
    }
}

#[test]
fn recursion_across_blocks_is_followed() {
    assert_eq!(cycle::Ping.natural(&[interval!(2.5)]), interval!(-0.5));
    assert!(cycle::Ping.natural(&[interval!(1000)]).is_entire());
}

mod hidden {
    #[allow(unused_imports)]
    use super::shapes::*;

    fn norm(x: f64, y: f64) -> f64 {
        x + y
    }

    #[ia::function]
    pub fn caller(x: f64) -> f64 {
        norm(x, 1.0)
    }
}

#[test]
fn a_plain_function_is_not_taken_for_the_annotated_one_that_it_hides() {
    assert!(hidden::Caller.check().unwrap_err().to_string().contains("is not annotated"));
}
