//! Inner ranges.

use ia::inner_range;
use ia::prelude::*;
use ia_core::interval::between;

use crate::support::for_cases;

interval_fn! {
    fn sine(x: f64) -> f64 { x.sin() }
    fn cone(x: f64, y: f64) -> f64 { x.hypot(y) }
    fn scaled(x: f64, #[param] gain: f64) -> f64 { gain * x }
    fn jump(x: f64) -> f64 { x.floor() }
    fn root(x: f64) -> f64 { x.sqrt() }
    fn camel(x: f64, y: f64) -> f64 {
        4.0 * x * x - 2.1 * x.powi(4) + x.powi(6) / 3.0 + x * y - 4.0 * y * y + 4.0 * y.powi(4)
    }
}

#[test]
fn inner_ranges_lie_inside_true_ranges_and_nearly_fill_them() {
    // Both true ranges are single operations, whose bounds are rounded outward by at most two doubles.
    let check = |inner: Interval, outer: Interval| {
        assert!(inner.is_subset(outer) && outer.width() - inner.width() < 1e-9, "{inner} in {outer}");
    };
    for_cases("inner", |random| {
        let [x, y] = [(); 2]
            .map(|()| 8.0 * random.unit() - 6.0)
            .map(|low| between(low, low + 0.01 + 7.0 * random.unit()));
        check(inner_range(Sine, &[x]).unwrap(), x.sin());
        check(inner_range(Cone, &[x, y]).unwrap(), x.hypot(y));
    });
    let camel = inner_range(Camel, &[interval!(-2, 2); 2]).unwrap();
    assert!(camel.inf() > -1.031_628_453_489_877_4 && camel.inf() < -1.03, "{camel}");
    assert!(camel.sup() <= (interval!(836) / 15.0).inf() && camel.sup() > 55.733);
}

#[test]
fn each_value_is_reached_whatever_the_parameter() {
    let range = |x| inner_range(Scaled { gain: interval!(2, 3) }, &[x]).unwrap();
    assert_eq!(range(interval!(1, 4)), interval!(3, 8));
    assert!(range(interval!(1, 1.25)).is_empty());
    assert!(range(Interval::ENTIRE).width() > 1e50);
}

#[test]
fn a_function_that_may_skip_values_is_refused() {
    assert!(
        inner_range(Jump, &[interval!(0, 3)]).is_err() && inner_range(Root, &[interval!(-1, 4)]).is_err()
    );
    assert!(inner_range(Root, &[Interval::EMPTY]).is_err());
    assert!(interval!(1e-20, 2).is_subset(inner_range(Root, &[interval!(0, 4)]).unwrap()));
}
