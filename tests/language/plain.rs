//! Holds an annotated function against what the compiler made of it, where that may panic or give `None`.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

use ia::prelude::*;
use ia_runtime::problems::function::Shape;

use crate::checks::Random;

thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });

/// `None` if it panics, which prints nothing.
pub fn quietly<T>(work: impl FnOnce() -> T) -> Option<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                usual(panic)
            }
        }));
    });
    IS_QUIET.set(true);
    let result = catch_unwind(AssertUnwindSafe(work)).ok();
    IS_QUIET.set(false);
    result
}

/// At the point the enclosures are tight, or empty where there is no value. On a box around it they hold the value,
/// and contracting to that value keeps the point.
pub fn agrees_at<F: Function<N>, const N: usize, const M: usize>(
    f: &F,
    point: [f64; N],
    expected: Option<[f64; M]>,
    random: &mut Random,
    name: &str,
) {
    assert_eq!(F::Output::LEN, M);
    let x = point.map(Interval::from);
    let around = point.map(|at| {
        Interval::new(at - random.pick(&[0.0, 0.1, 1.0]), at + random.pick(&[0.0, 0.3, 2.0])).unwrap()
    });
    let (tight, wide) = ([f.natural(&x), f.enclose(&x)], [f.natural(&around), f.enclose(&around)]);
    let context =
        format!("{name} is {expected:?} at {point:?}, and gives {tight:?}; on {around:?}, {wide:?}");
    let Some(values) = expected else {
        assert!((0..M).all(|index| tight[0].at(index).is_empty()), "{context}");
        assert_eq!(f.regularity(&around), Regularity::Unknown, "{context}");
        return;
    };
    let mut target = F::Output::ZERO;
    for (index, value) in values.into_iter().enumerate() {
        let error = 1e-6 * (1.0 + value.abs());
        let near = Interval::new(value - error, value + error).unwrap();
        assert!(
            tight.iter().all(|form| !form.at(index).is_empty() && form.at(index).is_subset(near)),
            "{context}"
        );
        assert!(wide.iter().all(|form| !form.at(index).is_disjoint(near)), "{context}");
        target.put(index, near);
    }
    let mut narrowed = around;
    assert!(
        f.contract(&mut narrowed, target) && (0..N).all(|i| narrowed[i].contains(point[i])),
        "{narrowed:?}: {context}"
    );
}

/// Checks it at random points of `[-3, 3]`, of which enough must have a value.
pub fn check<const N: usize, const M: usize>(
    f: impl Function<N>,
    plain: impl Fn([f64; N]) -> Option<[f64; M]>,
) {
    f.check().unwrap();
    let (mut random, mut valued) = (Random(7), 0);
    for _ in 0..120 {
        let point = [(); N].map(|()| (random.below(6 * 1024) as f64 + 0.5) / 1024.0 - 3.0);
        let expected = quietly(|| plain(point)).flatten();
        valued += usize::from(expected.is_some());
        agrees_at(&f, point, expected, &mut random, "the function");
    }
    assert!(valued >= 10, "only {valued} points have a value");
}
