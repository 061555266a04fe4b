//! Options, integers, loops and recursion that depend on a variable.
#![allow(clippy::all)]

use std::cmp::Ordering;

use ia::prelude::*;

use crate::plain::check;

/// A test of `fn f(x, y) -> Option<[f64; count]> body`.
macro_rules! cases {
    ($($name:ident($x:ident, $y:ident) -> $count:literal $body:block)*) => {$(
        #[test]
        fn $name() {
            interval_fn! { fn f($x: f64, $y: f64) -> Option<[f64; $count]> $body }
            check(F, |[x, y]| f(x, y));
        }
    )*};
}

cases! {
    option_combinators(x, y) -> 8 {
        let (a, b) = ((x > 0.0).then(|| x.sqrt()), Some(y).filter(|y| *y < 1.0));
        Some([
            a.unwrap_or(-1.0), a.map(|a| a + y).unwrap_or_else(|| x), a.or(b).map_or(9.0, f64::abs),
            a.and_then(|a| b.map(|b| a * b)).unwrap_or_default(), a.zip(b).map_or_else(|| 0.5, |(a, b)| a - b),
            f64::from(a.is_some_and(|a| a > 1.0) || b.is_none()), a.and(b).or_else(|| Some(y)).unwrap(), a.into_iter().chain(b).sum(),
        ])
    }

    results_and_question_marks(x, y) -> 2 {
        fn root(t: f64) -> Result<f64, String> { if t < 0.0 { Err(format!("{t} is negative")) } else { Ok(t.sqrt()) } }
        fn both(a: f64, b: f64) -> Result<f64, String> { Ok(root(a)? + root(b).map_err(|why| why.to_string()).unwrap_or(1.0)) }
        let second = match root(y) { Ok(value) => value, Err(_) => -1.0 };
        Some([both(x + 1.0, y).ok()?, Some(second).ok_or("none").expect("it is some")])
    }

    assertions_and_panics(x, y) -> 1 {
        assert!(x < 2.5, "x is {x}");
        debug_assert!(y > -2.5);
        assert_ne!(x as i32, -1);
        let sign = match y.partial_cmp(&1.0) { Some(Ordering::Less) => -1.0, Some(_) if x > 0.0 => 1.0, _ => unreachable!() };
        if x < -2.5 { panic!("too small") }
        Some([sign * x])
    }

    patterns(x, y) -> 4 {
        let pair = (x as i32, (y > 0.0).then_some(y));
        let Some(first) = (x > -2.0).then_some(x) else { return Some([0.0; 4]) };
        let chosen = match pair { (0, None) => 1.0, (n @ 1..=2, Some(v)) | (n @ -1, Some(v)) => f64::from(n) * v, (_, Some(v)) if v > 1.0 => v, _ => 2.0 };
        let chained = if let (n, Some(v)) = pair && n > 0 && let [a, ..] = [v, x] { a } else { -1.0 };
        Some([first, chosen, chained, f64::from(matches!(pair, (0 | 1, Some(v)) if v < 2.0))])
    }

    tests_of_floats(x, y) -> 4 {
        let (root, limit) = (x.sqrt(), if y > 0.0 { f64::INFINITY } else { y });
        let unset = if y < 1.0 { f64::NAN } else { y };
        Some([if root.is_nan() { -1.0 } else { root }, f64::from(limit.is_finite()), unset.max(x), f64::from(y.is_sign_negative()) + f64::EPSILON])
    }

    casts_to_integers(x, y) -> 7 {
        let (n, m) = ((x * 3.0) as i32, (y * 200.0) as u8);
        Some([f64::from(n / 2), f64::from(n % 4), f64::from(n.rem_euclid(3)), f64::from(m >> 3), f64::from(n as u8), x.sqrt() as usize as f64, 1.5_f64.powi(n)])
    }

    a_table_at_a_computed_index(x, y) -> 2 {
        let (table, mut counts) = ([1.0, 4.0, 9.0, 7.0, 3.0], [0.0; 3]);
        let (cell, within) = ((x + 1.0).floor() as usize, x - x.floor());
        counts[y.abs() as usize] += x;
        Some([table[cell] + within * (table[cell + 2] - table[cell]), counts[0] + 2.0 * counts[2]])
    }

    while_and_loop(x, y) -> 4 {
        let (mut angle, mut turns) = (10.0 * x, 0);
        while angle > 1.0 { angle -= 2.0; turns += 1; }
        let (mut low, mut high) = (0.0, 2.0);
        let root = loop {
            let middle = 0.5 * (low + high);
            if high - low < 1e-3 { break middle; }
            if middle * middle < y { low = middle } else { high = middle }
        };
        let (mut sum, mut term) = (0.0, 1.0_f64);
        for k in 1.. { sum += term; term *= x / f64::from(k); if term.abs() < 1e-9 { break; } }
        Some([angle, f64::from(turns), root, sum])
    }

    ranges_with_a_computed_end(x, y) -> 3 {
        let (n, mut product) = ((2.0 * x) as usize, 1.0);
        for k in 1..=n { product *= y + k as f64; }
        Some([product, (0..n).map(|k| k as f64 * y).sum(), [1.0, 2.0, 4.0].iter().take(n).sum()])
    }

    recursion(x, y) -> 3 {
        fn factorial(n: u32) -> f64 { if n == 0 { 1.0 } else { f64::from(n) * factorial(n - 1) } }
        fn odd(t: f64) -> f64 { if t < 0.0 { -odd(-t) } else { t.sqrt() } }
        fn ping(t: f64) -> f64 { if t < 0.5 { t } else { pong(t - 0.5) } }
        fn pong(t: f64) -> f64 { 2.0 * ping(t) }
        Some([x * factorial(120) / factorial(119), odd(x), ping(y)])
    }

    vectors(x, y) -> 4 {
        let mut all = vec![x, y];
        if x > y { all.push(1.0); }
        all.extend([0.5, -x]);
        all.sort_by(|a, b| a.total_cmp(b));
        let kept: Vec<f64> = all.iter().copied().filter(|v| *v > 0.0).collect();
        let mut zeros = vec![0.0; 2];
        zeros.insert(1, y);
        Some([all[all.len() / 2], kept.len() as f64, *kept.first()?, zeros.remove(1)])
    }

    scans(x, y) -> 2 {
        let mut sums: Vec<f64> = [1.0, y, x, 2.0].iter().scan(x, |sum, v| { *sum += v; (*sum < 3.0).then_some(*sum) }).collect();
        *sums.last_mut()? += 1.0;
        Some([sums.iter().sum(), sums.iter().rposition(|v| *v > 0.0)? as f64])
    }

    a_reference_outlives_a_change_of_form(x, y) -> 2 {
        let mut all = vec![[x, y]];
        let chosen = if x > y { &mut all[0] } else { all.push([1.0, 2.0]); &mut all[1] };
        chosen[1] += x;
        Some([all[0][1], all.last()?[1]])
    }

    searches(x, y) -> 5 {
        let knots = [-1.0, 0.0, y, 2.0];
        let mut rest = knots.iter();
        let (_, second) = (rest.next(), rest.next()?);
        Some([
            knots.iter().position(|k| *k > x)? as f64, *knots.iter().max_by(|a, b| a.partial_cmp(b).unwrap())?,
            knots.iter().skip_while(|k| **k < x).enumerate().map(|(i, k)| i as f64 * k).sum(),
            knots.iter().filter_map(|k| (*k < x).then_some(k + 1.0)).product(), second + rest.sum::<f64>(),
        ])
    }
}

interval_fn! {
    fn count_down(mut x: f64) -> f64 {
        while x > 1.0 { x -= 1.0; }
        x
    }

    #[unroll(400)]
    fn count_further(mut x: f64) -> f64 {
        while x > 1.0 { x -= 1.0; }
        x
    }

    fn endless_above_zero(x: f64) -> f64 { if x > 0.0 { endless_above_zero(x + 1.0) } else { x } }

    fn branching(x: f64) -> f64 { if x < 1.0 { 1.0 } else { branching(x - 1.0) + branching(x - 1.5) + branching(x / 2.0).sin() } }

    fn overflowing(x: f64) -> f64 { f64::from(x as u8 + 200) }

    fn mirrored(x: f64) -> f64 { if x < 0.0 { mirrored(-x) } else { x * x } }
}

#[test]
fn what_is_not_followed_may_be_anything_and_says_why() {
    let (near, far) = ([interval!(0, 100)], [interval!(300.5)]);
    assert!(CountDown.natural(&near).is_common() && CountDown.unfollowed(&near).unwrap().is_empty());
    assert!(CountDown.enclose(&far).is_entire() && CountDown.gradient(&far)[0].is_entire());
    assert_eq!(CountDown.regularity(&far), Regularity::Unknown);
    let why = CountDown.unfollowed(&far).unwrap()[0].to_string();
    assert!(why.starts_with("in `count_down`: the loop at line ") && why.contains("128 passes"), "{why}");
    assert_eq!(CountFurther.enclose(&far), interval!(0.5));

    assert!(EndlessAboveZero.enclose(&[interval!(1)]).is_entire());
    assert_eq!(EndlessAboveZero.enclose(&[interval!(-2, -1)]), interval!(-2, -1));
    assert!(Overflowing.natural(&[interval!(60)]).is_entire());
    assert_eq!(Overflowing.natural(&[interval!(55)]), interval!(255));
}

#[test]
fn a_search_loses_no_root_beyond_the_limit() {
    let problem = problem! { var x in [126.2, 131]; count_down(x) == 0.5; }.unwrap();
    let roots = problem.solve().tolerance(0.01).run().unwrap();
    for root in [126.5, 127.5, 128.5, 129.5, 130.5] {
        let region = roots.iter().find(|region| region.bounds()[0].contains(root)).unwrap();
        assert_eq!(region.is_unique(), root < 129.0, "{roots}");
    }
}

#[test]
fn recursion_that_branches_is_followed_as_far_as_it_fits() {
    assert!((Branching.natural(&[interval!(3.25)]) - branching(3.25)).mag() < 1e-12);
    assert!(Branching.natural(&[interval!(40)]).is_entire());
}

#[test]
fn recursion_ends_where_its_branches_show_that_it_does() {
    let across = [interval!(-1, 2)];
    assert!(Mirrored.unfollowed(&across).unwrap().is_empty());
    assert_eq!(Mirrored.enclose(&across), interval!(0, 4));
}
