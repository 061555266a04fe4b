//! Functions built at run time.

use ia::prelude::*;
use ia::{ErrorKind, Recorder};
use ia_runtime::problems::function::model_of;

#[test]
fn sizes_may_be_known_only_at_run_time() {
    let recorder = Recorder::new();
    let (x, k) = (recorder.variables("x", 3), recorder.parameter("k", interval!(1, 2)));
    let f = recorder.dyn_function(&x, &[recorder.sum(x.iter().map(|t| t * t)) * k]).unwrap();
    let mut sides = vec![interval!(1, 3); 3];
    assert_eq!(f.natural(&sides).unwrap(), [interval!(3, 54)]);
    assert_eq!(f.jacobian(&sides).unwrap(), [[interval!(2, 12); 3]]);
    assert_eq!(f.hessian(&sides).unwrap()[1], [Interval::ZERO, interval!(2, 4), Interval::ZERO]);
    assert!(f.contract(&mut sides, &[interval!(0, 6)]).unwrap());
    assert_eq!(sides, [interval!(1, 2); 3]);
    assert_eq!(model_of(&f, [Interval::ONE; 3]).unwrap().0.variables[2].name, "x[2]");
    assert_eq!(
        f.enclose(&sides[1..]).unwrap_err().to_string(),
        "`f` has 3 variables, but the box has 2 intervals"
    );
    assert_eq!(f.contract(&mut sides, &[]).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    sides[1] = Interval::EMPTY;
    assert_eq!(model_of(&f, sides).unwrap_err().to_string(), "the domain of `x[1]` is empty");
}

#[test]
fn methods_and_conditions_mean_what_they_do_in_rust() {
    let recorder = Recorder::new();
    let (y, x) = (recorder.variable("y"), recorder.variable("x"));
    let results = [
        (x.gt(0.0) & !x.ln().ge(y) | y.lt(-2.0)).select(x, 2.0),
        x.clamp(-1.0, 1.0).mul_add(y, recorder.pi()).fract(),
        (x.to_radians() - 1.0 / y.exp().to_degrees()).copysign(y)
            + x.rem_euclid(0.75)
            + (x * x + 2.0).log(3.0),
    ];
    crate::checks::check(recorder.function([x, y], results).unwrap(), |[x, y]| {
        [
            if x > 0.0 && x.ln() < y || y < -2.0 { x } else { 2.0 },
            x.clamp(-1.0, 1.0).mul_add(y, std::f64::consts::PI).fract(),
            (x.to_radians() - 1.0 / y.exp().to_degrees()).copysign(y)
                + x.rem_euclid(0.75)
                + (x * x + 2.0).log(3.0),
        ]
    });
    let sum = recorder.function([x], x.erf() + x.erfc()).unwrap().natural(&[interval!(0.3)]);
    assert!(sum.contains(1.0) && sum.width() < 1e-14);
}

#[test]
fn mistakes_are_errors_that_name_them() {
    let (recorder, other) = (Recorder::new(), Recorder::new());
    let (x, y) = (recorder.variable("x"), recorder.variable("y"));
    let message =
        |arguments: &[_], result| recorder.dyn_function(arguments, &[result]).unwrap_err().to_string();
    assert_eq!(message(&[x], x + y), "the variable `y` is used, but is not an argument");
    assert_eq!(message(&[x, x], x), "the variable `x` is an argument twice");
    assert_eq!(message(&[x + y], x), "argument 0 is not a variable");
    assert_eq!(message(&[x], x * recorder.parameter("k", Interval::EMPTY)), "the parameter `k` is empty");
    assert_eq!(message(&[x], x + other.variable("x")), "expressions of two recorders are mixed");
    let z = other.variable("z");
    assert_eq!(
        other.function([z], z * f64::NAN).unwrap_err().to_string(),
        "the constant NaN is not a real number"
    );
    assert_eq!(other.decimal("1..2").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_very_long_expression_needs_no_deep_stack() {
    let recorder = Recorder::new();
    let x = recorder.variable("x");
    let f = recorder.function([x], (0..10_000).fold(x, |total, _| (total + 1.0).abs() * 0.5)).unwrap();
    assert_eq!(f.enclose(&[Interval::ONE]), Interval::ONE);
    assert!(f.formulas().unwrap().function().len() < 200_000);
}
