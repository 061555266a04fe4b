//! A name means what the compiler takes it for. What must be refused is in `ia-macros/tests/ui/traits.rs`.

use ia::prelude::*;

const SCALE: f64 = 5.0;

interval_fn! {
    #[cfg_attr(all(), cfg(any()))]
    const SCALE: f64 = 2.0;
    #[cfg_attr(all(), cfg_attr(all(), allow(unused), cfg(any())))]
    fn shift(x: f64) -> f64 { x + 100.0 }
    #[cfg_attr(any(), cfg(any()))]
    fn shift(x: f64) -> f64 { x + 1.0 }
    fn scaled(x: f64) -> f64 { SCALE * shift(x) }
}

#[test]
fn an_item_that_an_attribute_removes_is_not_used() {
    assert_eq!(Scaled.natural(&[interval!(1)]), Interval::from(scaled(1.0)));
    assert_eq!(scaled(1.0), 10.0);
}

/// Traits that share names with standard methods, where Rust prefers the standard ones.
mod overruled {
    #![allow(dead_code)]
    use ia::Erf;
    use ia::prelude::*;

    trait Scalar: Sized {
        fn sqrt(self) {}
        fn abs(&self) {}
    }
    impl Scalar for f64 {}

    struct Path;
    trait Length: Sized {
        fn len(self) {}
        fn reverse(self) {}
    }
    impl Length for Path {}

    interval_fn! {
        fn mixed(mut p: [f64; 3]) -> f64 {
            p.reverse();
            let (rest, count) = (&p[1..], (0..3).len().max(2));
            let nested: f64 = [&p[0]].iter().filter(|_| true).map(|x| x.sqrt()).sum();
            p[0].sqrt() + p[1].abs() + (rest.len() + count) as f64 + nested + p[2].erf() + f64::erfc(p[2])
        }
    }

    #[test]
    fn they_are_no_obstacle() {
        let value = Mixed.natural(&[interval!(0), interval!(-1), interval!(4)]);
        assert!(value.contains(mixed([0.0, -1.0, 4.0])) && value.contains(11.0) && value.width() < 1e-13);
    }
}

/// What the checks themselves must not trip over.
#[deny(unused_results)]
#[forbid(unconditional_recursion, unstable_name_collisions)]
mod strict {
    use ia::prelude::*;

    interval_fn! {
        use std::f64;

        fn cosines(x: [f64; 2]) -> f64 {
            x[..].len() as f64 * f64::consts::PI + x.iter().map(|x| f64::cos(*x)).sum::<f64>() + f64::EPSILON * 0.0
        }
    }

    #[test]
    fn a_module_may_share_the_name_of_its_type() {
        assert!(Cosines.natural(&[interval!(0); 2]).contains(cosines([0.0; 2])));
    }
}
