//! Generated code raises no lint, and attributes carry over. Clippy is what runs this test.
#![deny(clippy::pedantic, missing_docs, missing_debug_implementations, unused, unused_qualifications)]

use std::f64::consts::PI;

use ia::prelude::*;

const SIZE: usize = 2;

interval_fn! {
    /// Documented.
    #[must_use]
    #[inline]
    pub fn area(radius: f64, #[param] scale: f64) -> f64 {
        scale * PI * radius * radius
    }

    #[deprecated = "use `area`"]
    pub(crate) fn old(x: [f64; SIZE]) -> f64 {
        area(x[0], x[1])
    }
}

#[ia::function]
#[expect(clippy::cast_precision_loss)]
fn mean<const N: usize>(x: &[f64; N], offset: f64) -> f64 {
    x.iter().sum::<f64>() / N as f64 + area(offset, 0.0)
}

#[test]
fn the_functions_work() {
    let one = interval!(1);
    assert_eq!(Area::new(1.0).natural(&[one]), interval!(PI));
    #[expect(deprecated)]
    let old = Old.natural(&[one; 2]);
    assert_eq!(old, Interval::PI);
    assert_eq!(Mean::<2>.natural(&[one; 3]), one);
    assert!(problem! { param k = 0.5; var x in [0, PI]; mean(&[x, k], x) == 1; }.is_ok());
}
