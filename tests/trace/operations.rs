//! Each method, and each kind of result.

use ia::Traced;
use ia::prelude::*;
use num_traits::{AsPrimitive, Float, Inv, MulAdd, Pow, Signed};

use crate::support::{Number, count_paths, n};

#[test]
fn arithmetic() {
    agrees!(|x: [T; 2]| [x[0] + x[1], x[0] - x[1], x[0] * x[1], x[0] / x[1]]);
    agrees!(|x: [T; 2]| [x[0] % x[1], x[0].rem_euclid(&x[1]), x[0].div_euclid(&x[1]), -x[0]]);
    agrees!(|x: [T; 3]| [x[0].mul_add(x[1], x[2]), x[0].recip(), x[1].powi(-3), x.into_iter().sum()]);
    agrees!(|x: [T; 2]| {
        let mut y = x[0];
        y += x[1];
        y *= x[0];
        y -= n(0.1);
        y /= x[1];
        y %= n(0.7);
        [y]
    });
}

#[test]
fn elementary_functions() {
    agrees!(|x: [T; 1]| [x[0].sqrt(), x[0].cbrt(), x[0].exp(), x[0].exp2()]);
    agrees!(|x: [T; 1]| [x[0].ln(), x[0].log2(), x[0].log10(), x[0].ln_1p()]);
    agrees!(|x: [T; 1]| [x[0].sin_cos().0, x[0].sin_cos().1, x[0].tan(), x[0].exp_m1()]);
    agrees!(|x: [T; 1]| [x[0].asin(), x[0].acos(), x[0].atan(), x[0].to_degrees()]);
    agrees!(|x: [T; 1]| [x[0].sinh(), x[0].cosh(), x[0].tanh(), x[0].to_radians()]);
    agrees!(|x: [T; 1]| [x[0].asinh(), x[0].acosh(), x[0].atanh(), x[0].fract()]);
    agrees!(|x: [T; 1]| [x[0].floor(), x[0].ceil(), x[0].round(), x[0].trunc()]);
    agrees!(|x: [T; 2]| [x[0].powf(x[1]), x[0].hypot(x[1]), x[0].atan2(x[1]), x[0].log(x[1])]);
}

#[test]
fn selecting_methods() {
    agrees!(|x: [T; 2]| [x[0].abs(), x[0].min(x[1]), x[0].max(x[1]), x[0].signum()]);
    agrees!(|x: [T; 2]| [x[0].copysign(x[1]), x[0].clamp(n(-1.0), n(2.0)), x[0].sqrt().abs_sub(x[1])]);
    agrees!(|x: [T; 3]| [x[0].clamp(x[1], x[2])]);
}

#[test]
fn selecting_methods_do_not_fork() {
    let selecting = |[x, y]: [Traced; 2]| {
        let bounded = x.clamp((-1.0).into(), 2.0.into()) + x.clamp(0.0.into(), y.abs());
        x.abs() + x.min(y) + x.max(y) + x.signum() + x.copysign(y) + x.abs_sub(y) + bounded
    };
    assert_eq!(count_paths(selecting), 1);
    let clamp = ia::trace(|[x]| Float::clamp(x, 0.0.into(), 1.0.into())).unwrap();
    assert_eq!(clamp.regularity(&[interval!(-1, 2)]), Regularity::Lipschitz);
}

#[test]
fn nan_and_infinity_mean_what_they_do_in_rust() {
    agrees!(|x: [T; 2]| [x[0].sqrt().max(x[1]), x[0].min(T::infinity()), x[0].max(T::nan())]);
    agrees!(|x: [T; 1]| [if x[0].ln() < T::one() { n(1.0) } else { n(2.0) }]);
    agrees!(|x: [T; 1]| [if !(x[0].ln() >= T::one()) { n(1.0) } else { n(2.0) }]);
    agrees!(|x: [T; 1]| [if x[0].sqrt().is_nan() { x[0] } else { -x[0] }]);
    agrees!(|x: [T; 1]| [if x[0].sqrt() != x[0].sqrt() { x[0] } else { -x[0] }]);
    agrees!(|x: [T; 1]| [if x[0].floor().recip().is_finite() { x[0] } else { -x[0] }]);
    agrees!(|x: [T; 1]| [if x[0].floor().recip().is_infinite() { x[0] } else { -x[0] }]);
    agrees!(|x: [T; 1]| [if x[0].trunc().is_sign_negative() { n(1.0) } else { n(2.0) }]);
    agrees!(|x: [T; 1]| [n(f64::from(x[0].floor().ln().classify() as u8))]);
    agrees!(|x: [T; 2]| [n(x[0].sqrt().partial_cmp(&x[1]).map_or(5.0, |order| f64::from(order as i8)))]);
}

#[test]
fn the_sign_of_a_variable_at_zero_stays_open() {
    let f = ia::trace(|[x]| Traced::from(if x.is_sign_negative() { -1 } else { 1 })).unwrap();
    assert_eq!(f.enclose(&[interval!(0)]), interval!(-1, 1));
    // The two signs are free of each other.
    let differ = |[x, y]: [Traced; 2]| Traced::from(x.is_sign_negative() != y.is_sign_negative());
    assert_eq!(ia::trace(differ).unwrap().enclose(&[interval!(0); 2]), interval!(0, 1));
}

#[test]
#[expect(clippy::op_ref)]
fn references_doubles_and_other_traits() {
    let f = ia::trace(|[x, y]| {
        let mut z = &x * &y + 2.0 * x - y / 2.0;
        z += 1.0;
        z *= &x;
        let same: Traced = num_traits::cast(x).unwrap();
        let power = x.pow(2) + y.pow(x) + MulAdd::mul_add(x, y, 1_u64.as_());
        [z, same, power, [x, y].iter().product(), y.inv(), Signed::abs(&-x)]
    });
    let expected = [22.0, 2.0, 29.0, 8.0, 0.25, 2.0].map(Interval::from);
    assert_eq!(f.unwrap().natural(&[interval!(2), interval!(4)]), expected);
}

#[test]
fn results_keep_their_shape() {
    let f = ia::trace(|[x]| Ok::<_, String>((x, [[x + 1.0], [x + 2.0]], (x > 0.0).then_some(-x)))).unwrap();
    assert_eq!(f.natural(&[interval!(1)]), (interval!(1), [[interval!(2)], [interval!(3)]], interval!(-1)));
    assert!(f.natural(&[interval!(-1)]).0.is_empty());
}

#[test]
fn it_is_a_function_like_any_other() {
    fn plain_data<T: Copy + Send + Sync + Default + std::fmt::Display + 'static>() {}
    plain_data::<Traced>();

    let f = ia::trace(|[x]| if x < 0.0 { x * x - 4.0 } else { x - 3.0 }).unwrap();
    assert_eq!(f.gradient(&[interval!(-2, -1)]), [interval!(-4, -2)]);
    assert_eq!(f.regularity(&[interval!(-1, 1)]), Regularity::Defined);
    let roots = ia::roots(&f, [interval!(-9, 9)]).run().unwrap();
    assert_eq!(roots.regions().iter().filter(|root| root.status() == ia::Status::Unique).count(), 2);
    assert!(ia::minimize(&f, [interval!(1, 9)]).run().unwrap().value().contains(-2.0));
    assert_eq!(ia::DynFunction::from(f).natural(&[interval!(5)]).unwrap(), [interval!(2)]);
}
