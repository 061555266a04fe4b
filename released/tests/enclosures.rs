//! Affine forms, Taylor models, Kaucher intervals and inner ranges.

use std::fmt::{Debug, Display};
use std::ops::{Add, Div, Mul, Neg, Sub};

use ia::prelude::*;
use ia::{Affine, Kaucher, TaylorModel};

use crate::support::{Plain, Result, assert_between, assert_encloses};

/// What affine forms and Taylor models both have.
macro_rules! shared_interface {
    ($($T:ident),+) => {$(
        implements!($T: Plain + Clone + Debug + Display);
        implements!($T, &$T: Neg<Output = $T>);
        operators!($T: ($T, $T), ($T, &'static $T), (&$T, $T), (&$T, &'static $T));
        operators!($T: ($T, f64), (&$T, f64), (f64, $T), (f64, &'static $T));
        operators!($T: ($T, Interval), (&$T, Interval), (Interval, $T), (Interval, &'static $T));
        signatures! { $T:
            fn(&$T) -> $T = abs sqr sqrt cbrt recip exp exp2 exp_m1 ln log2 log10 ln_1p erf erfc;
            fn(&$T) -> $T = sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh;
            fn(&$T, &$T) -> $T = min max atan2 hypot pow;
            fn(&$T, i32) -> $T = powi;
            fn(&$T, f64) -> $T = powf;
            fn(&$T, Interval) -> $T = powf;
        }
    )+};
}

shared_interface!(Affine, TaylorModel);

implements!(Affine, Kaucher: From<Interval> + From<f64>);
implements!(Kaucher: Plain + Clone + Copy + Debug + Display + PartialEq + Neg<Output = Kaucher>);
implements!(Kaucher: Add<Output = Kaucher> + Sub<Output = Kaucher> + Mul<Output = Kaucher>);
implements!(Kaucher: Div<Output = Result<Kaucher>>);

interval_fn! {
    fn arch(x: f64) -> f64 { x * (10.0 - x) }
    fn pair(x: f64, y: f64) -> [f64; 2] { [x + y, x - y] }
}

const SIDE: Interval = interval!(3, 7);

/// Holds an enclosure of `arch` on `SIDE` to be much sharper than the natural one, [9, 49].
#[track_caller]
fn assert_arch(found: Interval) {
    assert_between(interval!(21, 25), found, interval!(20, 30));
}

#[test]
fn affine_forms_remember_their_variables() -> Result {
    let x = Affine::from(SIDE);
    assert_eq!((x.center(), x.coefficients().len()), (5.0, x.symbol_count()));
    assert_encloses(x.coefficients().map(f64::abs).sum::<f64>().into(), 2.0, 0.0);
    let y = &x * (10.0 - &x);
    assert_arch(y.range());
    assert_arch(Affine::enclose(Arch, &[SIDE])?);
    assert_arch(problem! { var x in [3, 7]; minimize x * (10 - x); }?.affine_forms()[0].range());
    assert!(y.condensed(1).symbol_count() <= 1 && y.condensed(1).range().contains(25.0));
    let corners: Vec<[f64; 2]> = x.joint_range(&y)?;
    assert!(corners.len() >= 3);
    let results: Vec<Affine> = Affine::apply(Pair, &[x.clone(), x])?;
    assert_encloses(results[1].range(), 0.0, 1e-12);
    let _: [Interval; 2] = Affine::enclose(Pair, &[SIDE; 2])?;
    Ok(())
}

#[test]
fn taylor_models_compose_and_integrate() -> Result {
    let [x] = TaylorModel::variables([SIDE], 4)?;
    let model = TaylorModel::of(Arch, &[SIDE], 4)?;
    assert_arch(model.range()?);
    assert_arch(TaylorModel::apply(Arch, std::array::from_ref(&x))?[0].range()?);
    assert_arch(problem! { var x in [3, 7]; minimize x * (10 - x); }?.taylor_models(4)?[0].range()?);
    assert_encloses(model.remainder()?, 0.0, 1e-10);
    assert_encloses(model.evaluate(&[interval!(4)])?, 24.0, 1e-10);
    assert_encloses(model.compose(&[0.5 * x + 2.5]).evaluate(&[interval!(7)])?, 24.0, 1e-10);
    assert_encloses(model.integral(0).evaluate(&[interval!(6)])?, 72.0, 1e-10);
    // With x = 5 + 2t, the polynomial is 25 - 4t².
    let terms: Vec<(Vec<u32>, f64)> = model.terms()?;
    assert!(
        terms.iter().any(|(exponents, coefficient)| exponents == &[2] && (coefficient + 4.0).abs() < 1e-10)
    );
    assert!(model.evaluate(&[interval!(8)]).is_err());
    Ok(())
}

#[test]
fn kaucher_intervals_may_be_improper() -> Result {
    let (x, y) = (Kaucher::new(1.0, 2.0)?, Kaucher::from(interval!(4, 8)));
    assert_eq!((x.dual().bounds(), x.dual().proper()), ([2.0, 1.0], interval!(1, 2)));
    assert!(x.is_proper() && !x.dual().is_proper() && x.dual().is_subset(x));
    assert_eq!([x.meet(y), x.join(y)].map(Kaucher::bounds), [[4.0, 2.0], [1.0, 8.0]]);
    let exact = [[5.0, 10.0], [-7.0, -2.0], [4.0, 16.0], [0.125, 0.5]];
    assert_eq!([x + y, x - y, x * y, (x / y)?].map(Kaucher::bounds), exact);
    assert_eq!([x.inner_add(y), x.inner_sub(y), x.inner_mul(y), x.inner_div(y)?].map(Kaucher::bounds), exact);
    Ok(())
}

#[test]
fn an_inner_range_holds_only_values_that_are_taken() -> Result {
    assert_between(interval!(21.5, 24.5), ia::inner_range(Arch, &[SIDE])?, interval!(21, 25));
    Ok(())
}
