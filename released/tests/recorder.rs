//! Functions that are built at run time.

use std::f64::consts::PI;
use std::fmt::Debug;
use std::ops::{BitAnd, BitOr, Neg, Not};
use std::panic::UnwindSafe;

use ia::prelude::*;
use ia::{AnyFunction, Condition, DynFunction, ErrorKind, Formulas, Recorded, Recorder};

use crate::support::{Plain, Result, assert_encloses};

type Expr = ia::Expr<'static>;

implements!(Recorder: Send + Unpin + UnwindSafe + Debug + Default);
implements!(Expr, Condition: Unpin + Clone + Copy + Debug);
implements!(Expr: Neg<Output = Expr>);
implements!(Condition: Not<Output = Condition<'static>>);
implements!(Condition: BitAnd<Output = Condition<'static>> + BitOr<Output = Condition<'static>>);
operators!(Expr: (Expr, Expr), (Expr, &'static Expr), (Expr, f64), (f64, Expr), (f64, &'static Expr));
operators!(Expr: (&Expr, Expr), (&Expr, &'static Expr), (&Expr, f64));
assignments!(Expr: Expr, &'static Expr, f64);
signatures! { Expr:
    fn(Expr) -> Expr = abs sqrt cbrt recip exp exp2 exp_m1 ln log2 log10 ln_1p erf erfc;
    fn(Expr) -> Expr = sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh to_radians to_degrees;
    fn(Expr) -> Expr = signum floor ceil trunc round round_ties_even fract;
    fn(Expr, i32) -> Expr = powi;
    fn(Expr, Expr) -> Expr = powf log min max atan2 hypot copysign rem_euclid;
    fn(Expr, &'static Expr) -> Expr = powf log min max atan2 hypot copysign rem_euclid;
    fn(Expr, f64) -> Expr = powf log min max atan2 hypot copysign rem_euclid;
    fn(Expr, Expr, f64) -> Expr = mul_add clamp;
    fn(Expr, f64, Expr) -> Expr = mul_add clamp;
    fn(Expr, Expr) -> Condition<'static> = lt le gt ge;
    fn(Expr, f64) -> Condition<'static> = lt le gt ge;
}

implements!(DynFunction, Recorded<2>: Plain + Clone + Debug + AnyFunction + 'static);
implements!(Recorded<2>: Function<2, Output = Interval>);
implements!(DynFunction: From<Recorded<2, [Interval; 3]>>);
signatures! { DynFunction:
    fn(&DynFunction, &[Interval]) -> Result<Vec<Interval>> = natural centered taylor enclose;
    fn(&DynFunction, &[Interval]) -> Result<Vec<Vec<Interval>>> = jacobian hessian;
    fn(&DynFunction, &[Interval]) -> Result<Regularity> = regularity;
    fn(&DynFunction, &mut [Interval], &[Interval]) -> Result<bool> = contract;
    fn(&DynFunction) -> Result<Formulas> = formulas;
}

#[test]
fn a_recorded_function_outlives_its_recorder() -> Result {
    let (scalar, vector): (Recorded<2>, Recorded<2, [Interval; 3]>) = {
        let recorder = Recorder::new();
        let (x, y) = (recorder.variable("x"), recorder.variable(String::from("y")));
        let scaled = recorder.parameter("k", 2.0) * x + recorder.parameter("c", interval!(0.5));
        let constant = recorder.constant(1.0) + recorder.decimal("0.1")? * recorder.pi();
        let chosen = (x.lt(y) & !x.ge(5.0) | y.le(0.0)).select(recorder.product([x, y]), 0.0);
        (recorder.function([x, y], x * y)?, recorder.function([x, y], [scaled, constant, chosen])?)
    };
    let point = [interval!(2), interval!(3)];
    assert_encloses(scalar.gradient(&point)[0], 3.0, 1e-13);
    for (found, exact) in vector.enclose(&point).into_iter().zip([4.5, 1.0 + 0.1 * PI, 6.0]) {
        assert_encloses(found, exact, 1e-13);
    }
    Ok(())
}

#[test]
fn a_dynamic_function_checks_lengths_when_it_runs() -> Result {
    let recorder = Recorder::default();
    let x: Vec<ia::Expr<'_>> = recorder.variables("x", 3);
    let energy = recorder.sum(x.iter().map(|x| x.cosh())) + recorder.sum(&x) * 0.0;
    let function = recorder.dyn_function(&x, &[energy])?;
    assert_encloses(function.natural(&[Interval::ONE; 3])?[0], 3.0 * 1_f64.cosh(), 1e-13);
    assert_encloses(function.jacobian(&[Interval::ONE; 3])?[0][2], 1_f64.sinh(), 1e-13);
    assert_eq!(function.natural(&[Interval::ONE]).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    assert_encloses(ia::minimize(&function, [interval!(-1, 2); 3]).run()?.value(), 3.0, 1e-5);
    assert_encloses(ia::minimize(function, vec![interval!(-1, 2); 3]).run()?.value(), 3.0, 1e-5);
    Ok(())
}
