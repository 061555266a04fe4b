//! Constants, inside a trace and outside.

use std::cell::OnceCell;
use std::f64::consts;

use ia::Traced;
use ia::prelude::*;
use num_traits::{Float, FloatConst, FromPrimitive, ToPrimitive};

use crate::support::{Number, count_paths};

fn value(constant: impl Fn() -> Traced) -> Interval {
    ia::trace(|[]| constant()).unwrap().enclose(&[])
}

#[test]
fn named_constants_are_the_real_numbers() {
    agrees!(|_x: [T; 1]| [T::PI(), T::TAU(), T::E(), T::SQRT_2()]);
    agrees!(|_x: [T; 1]| [T::FRAC_PI_2(), T::FRAC_PI_3(), T::FRAC_PI_4(), T::FRAC_PI_6()]);
    agrees!(|_x: [T; 1]| [T::FRAC_PI_8(), T::FRAC_1_PI(), T::FRAC_2_PI(), T::FRAC_2_SQRT_PI()]);
    agrees!(|_x: [T; 1]| [T::FRAC_1_SQRT_2(), T::LN_2(), T::LN_10(), T::LOG2_E()]);
    agrees!(|_x: [T; 1]| [T::LOG10_E(), T::LOG2_10(), T::LOG10_2()]);
    assert_eq!(value(Traced::PI), Interval::PI);
    assert!(value(|| Traced::PI().sin()).contains(0.0));
    assert!(!value(|| Traced::from(consts::PI).sin()).contains(0.0));
}

#[test]
fn nothing_is_rounded() {
    assert_eq!(value(|| 0.1.into()), Interval::from(0.1));
    assert_eq!(value(|| 0.1_f32.into()), Interval::from(f64::from(0.1_f32)));
    assert_eq!(value(|| Traced::from(1) / 10.0), interval!(0.1));
    assert_eq!(value(|| Traced::from(1e300) + 1.0 - 1e300), interval!(1));
    assert_eq!(value(|| Traced::from(1e300) * 1e300 / 1e300), Interval::from(1e300));
    assert_eq!(value(|| Traced::from(1e-300) * 1e-300 / 1e-300), Interval::from(1e-300));
    assert_eq!(value(|| Traced::from_u128(u128::MAX).unwrap() - 2_f64.powi(128)), interval!(-1));
    assert_eq!(value(|| num_traits::cast::<_, Traced>(i64::MIN + 1).unwrap() + 2_f64.powi(63)), interval!(1));
}

#[test]
fn constants_from_outside_serve_every_trace() {
    let third = Traced::from(1) / 3.0;
    let root = std::thread::spawn(move || (third * 12.0).sqrt()).join().unwrap();
    assert!(third < root && third * 3.0 == 1.0 && Traced::PI() > 3.0);
    for _ in 0..2 {
        let f = ia::trace(|[x]| x * third * root).unwrap();
        assert!(f.enclose(&[interval!(3)]).contains(2.0));
    }
    let long = (0..50_000).fold(third, |x, _| x.sin());
    assert!(value(|| long).is_subset(interval!(0.0077, 0.0078)));
}

#[test]
fn a_constant_may_be_cached_between_runs() {
    let cache = OnceCell::new();
    let f = ia::trace(|[x]| x.max(*cache.get_or_init(|| Traced::PI().sqrt()))).unwrap();
    assert!(f.enclose(&[interval!(0)]).is_subset(interval!(1.77, 1.78)));
}

#[test]
fn a_comparison_that_is_too_close_keeps_both_answers() {
    assert_eq!(value(|| (Traced::SQRT_2().powi(2) == 2.0).into()), interval!(0, 1));
    // True of the real number, and false of the double.
    assert!(value(|| (Traced::PI() > consts::PI).into()).contains(1.0));
    assert_eq!(count_paths(|[]| (Traced::PI() > 3.1).into()), 1);
}

#[test]
fn exact_constants_can_be_read() {
    let read = || {
        let third = Traced::from(1) / 3.0;
        let floats = [(third * 6.0).to_f64(), Traced::from(9).sqrt().to_f64(), (-third * 0.0).to_f64()];
        let whole = [(Traced::PI() * 10.0).to_i64(), (-third).to_i64(), Traced::nan().to_i64()];
        format!("{floats:?} {whole:?} {:.2} {}", third * 3.0, (1.0 / Traced::from(0)).sqrt())
    };
    let expected = "[Some(2.0), Some(3.0), Some(-0.0)] [Some(31), Some(0), None] 1.00 inf";
    assert_eq!(read(), expected);
    assert_eq!(value(|| (read() == expected).into()), interval!(1));
}
