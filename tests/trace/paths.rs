//! Forks, and the reasoning that avoids them.

use std::panic::catch_unwind;

use ia::Traced;
use ia::prelude::*;
use num_traits::Float;

use crate::support::{Number, count_paths, n};

#[test]
fn both_branches_are_followed() {
    agrees!(|x: [T; 2]| [if x[0] < x[1] { x[0].sin() } else { x[1].exp() }]);
    agrees!(|x: [T; 2]| [if x[0] >= n(1.0) && x[1] <= x[0] || x[1] > n(2.0) { x[0] } else { x[1] }]);
    agrees!(|x: [T; 1]| [if x[0].floor() == T::one() { x[0] } else { -x[0] }]);
    agrees!(|x: [T; 4]| {
        let mut sorted = x;
        sorted.sort_by(|a, b| a.partial_cmp(b).unwrap());
        sorted
    });
}

#[test]
fn the_boundary_belongs_to_the_right_branch() {
    let step = |holds: fn(Traced) -> bool| {
        ia::trace(|[x]| Traced::from(holds(x))).unwrap().enclose(&[interval!(1)]) == interval!(1)
    };
    assert!(step(|x| x <= 1.0) && step(|x| x >= 1.0) && step(|x| x == 1.0));
    assert!(step(|x| !x.lt(&1.0)) && step(|x| !x.gt(&1.0)) && step(|x| !x.ne(&1.0)));
    assert!(step(|x| x <= 1.0 && 2.0 * x >= 2.0));
}

#[test]
fn none_err_and_panics_are_undefined() {
    agrees!(|x: [T; 2]| (x[0] > x[1]).then(|| [x[0] - x[1]]));
    let failing = ia::trace(|[x]| if x < 0.0 { Err("negative") } else { Ok(x) }).unwrap();
    let asserting = ia::trace(|[x]| {
        assert!(x >= 0.0, "{x} is negative");
        x
    });
    for f in [failing, asserting.unwrap()] {
        assert!(f.enclose(&[interval!(-2, -1)]).is_empty());
        assert_eq!(f.regularity(&[interval!(-1, 1)]), Regularity::Unknown);
        assert_eq!(f.regularity(&[interval!(1, 2)]), Regularity::Smooth);
        assert!(ia::minimize(&f, [interval!(-5, 5)]).run().unwrap().value().contains(0.0));
    }
    assert!(ia::trace(|[_]| None::<Traced>).unwrap().enclose(&[Interval::ENTIRE]).is_empty());
}

#[test]
fn a_function_may_catch_its_own_panic() {
    let f = ia::trace(|[x, y]| catch_unwind(|| x.clamp(0.0.into(), y)).unwrap_or(y)).unwrap();
    assert_eq!(f.enclose(&[interval!(5), interval!(-1)]), interval!(-1));
}

#[test]
fn what_a_path_has_decided_does_not_fork() {
    let count = |holds: fn(Traced, Traced) -> bool| count_paths(|[x, y]| Traced::from(holds(x, y)));
    assert_eq!(count(|x, _| (0..1000).all(|_| x < 1.0)), 2);
    assert_eq!(count(|x, _| x.lt(&1.0) && x.ge(&1.0)), 2);
    assert_eq!(count(|x, _| x < 1.0 && x.exp() < 3.0), 2);
    assert_eq!(count(|x, _| x > 0.0 && -x < 0.0 && x != 0.0), 2);
    assert_eq!(count(|x, _| 2.0 * x + 1.0 < 3.0 && x < 2.0), 2);
    assert_eq!(count(|x, y| x < y && (y < x || x == y)), 2);
    assert_eq!(count(|x, y| x * x + y.cos() < -2.0 || x.is_nan()), 1);
}

#[test]
fn recursion_ends_where_the_path_says_so() {
    fn odd<T: Number>(x: T) -> T {
        if x < T::zero() { -odd(-x) } else { x.sqrt() }
    }
    fn ordered<T: Number>(a: T, b: T) -> T {
        if a > b { ordered(b, a) } else { b - a * a }
    }
    agrees!(|x: [T; 2]| [odd(x[0]), ordered(x[0], x[1])]);
}

#[test]
fn a_loop_ends_on_a_bounded_range() {
    agrees!(|x: [T; 1]| {
        let mut angle = (x[0].abs() < n(2.5)).then(|| x[0] * n(10.0))?;
        while angle > T::PI() {
            angle -= T::TAU();
        }
        while angle < -T::PI() {
            angle += T::TAU();
        }
        Some([angle])
    });
}

#[test]
fn a_table_has_a_path_for_each_row() {
    let row = |[x]: [Traced; 1]| Traced::from((0..1000).find(|&row| x < f64::from(row)).unwrap_or(1000));
    assert_eq!(count_paths(row), 1001);
    assert_eq!(ia::trace(row).unwrap().natural(&[interval!(500.5, 502.5)]), interval!(501, 503));
}

#[test]
fn the_stated_number_of_paths_is_reached() {
    assert_eq!(count_paths(|x: [Traced; 12]| x.into_iter().filter(|&x| x > 0.0).sum()), 4096);
}
