//! Each way in which a trace fails.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use ia::ErrorKind::{InvalidInput, LimitExceeded, Stopped};
use ia::{Traced, trace};
use num_traits::{AsPrimitive, Float, FloatConst, ToPrimitive};

use crate::support::fails;

#[test]
fn a_value_may_not_escape() {
    let escapes = |function: fn(Traced) -> f64, how| {
        fails(trace(|[x]| Traced::from(function(x))), InvalidInput, how);
    };
    escapes(|x| x.to_f64().unwrap_or(0.0), "`to_f64`");
    escapes(|x| x.to_f32().unwrap().into(), "cast to a float");
    escapes(|x| x.as_(), "cast to a float");
    escapes(|x| num_traits::cast(x).unwrap(), "cast to a float");
    escapes(|x| x.to_i32().unwrap().into(), "cast to an integer");
    escapes(|x| x.integer_decode().1.into(), "`integer_decode`");
    escapes(|x| x.to_string().parse().unwrap(), "printed");
    escapes(|x| format!("{x:?}").len() as f64, "printed");
    escapes(|_| Traced::PI().to_f64().unwrap(), "`to_f64`");
    escapes(|x| if x > 100.0 { x.to_f64().unwrap() } else { 0.0 }, "`to_f64`");
}

#[test]
fn a_wrapper_does_not_pass_for_the_number() {
    struct Doubled(Traced);
    impl ToPrimitive for Doubled {
        fn to_i64(&self) -> Option<i64> {
            None
        }
        fn to_u64(&self) -> Option<u64> {
            None
        }
        fn to_f64(&self) -> Option<f64> {
            Some(2.0 * self.0.to_f64()?)
        }
    }
    fails(trace(|[x]| <Traced as num_traits::NumCast>::from(Doubled(x))), InvalidInput, "escaped");
}

#[test]
fn catching_the_unwinding_does_not_hide_a_fault() {
    let read = |x: Traced| catch_unwind(|| x.to_f64()).map_or(x, |_| -x);
    fails(trace(|[x]| read(x)), InvalidInput, "escaped");
    let read_message = |x: Traced| catch_unwind(|| -> Traced { panic!("{x}") }).unwrap_or(x);
    fails(trace(|[x]| read_message(x)), InvalidInput, "printed");
}

#[test]
fn a_destructor_may_compute_while_a_run_is_abandoned() {
    struct Looping(Traced);
    impl Drop for Looping {
        fn drop(&mut self) {
            while self.0 > 0.0 {
                self.0 -= 1.0;
            }
        }
    }
    fails(trace(|[x]| Looping(x).0.to_f64().map(Traced::from)), InvalidInput, "escaped");
}

#[test]
fn a_value_may_not_be_kept() {
    let mut kept = None;
    fails(trace(|[x]| x + *kept.get_or_insert(x)), InvalidInput, "earlier run");
    let kept = kept.unwrap();
    fails(trace(|[x]| x + kept), InvalidInput, "another trace");
    fails(trace(|[_]| kept), InvalidInput, "another trace");
    fails(trace(|[_]| Traced::from(kept < 0.0)), InvalidInput, "another trace");
}

#[test]
fn a_value_may_not_cross_threads() {
    let elsewhere = |work: fn(Traced) -> Traced| {
        let traced = trace(|[x]| std::thread::spawn(move || work(x)).join().unwrap_or(x));
        fails(traced, InvalidInput, "another thread");
    };
    elsewhere(|x| x.sin());
    elsewhere(|x| (x < 0.0).into());
    elsewhere(|x| x.to_string().parse().unwrap());
    elsewhere(|x| trace(|[y]| x + y).map_or(x, |_| -x));
    elsewhere(|x| trace(|[_]| x).map_or(x, |_| -x));
}

#[test]
fn traces_may_run_side_by_side() {
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                trace(|x: [Traced; 6]| x.into_iter().filter(|&x| x > 0.0).sum::<Traced>()).unwrap()
            });
        }
    });
}

#[test]
fn traces_may_not_nest() {
    let nesting = |[x]: [Traced; 1]| {
        fails(trace(|[y]| y), InvalidInput, "inside another");
        x
    };
    fails(trace(nesting), InvalidInput, "inside another");
}

#[test]
fn the_function_must_repeat_itself() {
    let drifts = |function: fn(Traced, f64) -> Option<Traced>| {
        let mut runs = 0.0;
        let counting = |[x]: [Traced; 1]| {
            runs += 1.0;
            function(x, runs)
        };
        fails(trace(counting), InvalidInput, "does not repeat itself");
    };
    drifts(|x, run| Some(x + run));
    drifts(|x, run| Some(if x < run { x } else { -x }));
    drifts(|x, run| Some(if run == 1.0 && x < 0.0 { x } else { -x }));
    drifts(|x, run| Some(if run > 1.0 && x < 0.0 { -x } else { x }));
    drifts(|x, run| Some(if x < 0.0 { x } else { x * (run / 2.0).ceil() }));
    drifts(|x, run| (run == 1.0).then_some(x));
}

#[test]
fn a_function_that_always_panics_gives_its_message() {
    fails(trace(|x: [Traced; 2]| x[x.len()]), InvalidInput, "index out of bounds");
}

#[test]
fn too_many_paths() {
    let positive = |x: [Traced; 13]| x.into_iter().filter(|&x| x > 0.0).sum::<Traced>();
    fails(trace(positive), LimitExceeded, "4096 paths");
}

fn repeated(mut x: Traced, goes_on: fn(Traced) -> bool, step: fn(Traced) -> Traced) -> Traced {
    while goes_on(x) {
        x = step(x);
    }
    x
}

#[test]
fn endless_loops() {
    fails(trace(|[x]| repeated(x, |x| x > 0.0, |x| x - 1.0)), LimitExceeded, "forks more than 1024");
    fails(trace(|[x]| repeated(x, |x| x <= 0.0, |x| x)), LimitExceeded, "steps in one run");
    fails(trace(|[x]| repeated(x, |_| true, |x| x.sin())), LimitExceeded, "different operations");
    let caught = |x| catch_unwind(AssertUnwindSafe(|| repeated(x, |x| x > 0.0, |x| x - 1.0))).unwrap_or(x);
    fails(trace(|[x]| caught(x)), LimitExceeded, "forks more than 1024");
}

#[test]
fn endless_recursion() {
    fn even(x: Traced) -> Traced {
        if x <= 0.0 { even(-x) + 1.0 } else { x }
    }
    fails(trace(|[x]| even(x)), LimitExceeded, "stack");
}

#[test]
fn a_budget_stops_it() {
    let budget = ia::Budget::new().timeout(Duration::from_millis(1));
    fails(budget.run(|| trace(|[x]| repeated(x, |_| true, |x| x.sin()))), Stopped, "time limit");
}
