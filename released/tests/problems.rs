//! Problems, from `problem!` and from model files.

use std::f64::consts::PI;
use std::fmt::{Debug, Display};
use std::ops::Deref;
use std::path::Path;
use std::str::FromStr;

use ia::prelude::*;
use ia::{ConstraintProblem, Error, ErrorKind, Problem};

use crate::support::{Plain, Result, assert_encloses};

implements!(Problem: Plain + Clone + Debug + Display + FromStr<Err = Error> + From<ConstraintProblem>);
implements!(ConstraintProblem: Plain + Clone + Debug + Deref<Target = Problem>);

#[ia::function]
fn gap(a: f64, b: f64) -> f64 {
    b - a
}

#[track_caller]
fn assert_only_solution(problem: &Problem, solution: &[f64]) {
    let roots = problem.solve().run().unwrap();
    let [root] = roots.regions() else { panic!("{roots}") };
    assert_eq!(root.bounds().len(), solution.len());
    root.bounds().iter().zip(solution).for_each(|(&side, &x)| assert_encloses(side, x, 1e-7));
}

#[track_caller]
fn assert_optimum(problem: &Problem, value: f64) {
    assert_encloses(problem.optimize().run().unwrap().value(), value, 2e-6 * value.abs().max(1.0));
}

#[test]
fn declarations_give_names_and_domains() -> Result {
    let limit = 4.0;
    let problem: Problem = problem! {
        param limit = limit;
        param weights: [f64; 2] = [0.5, interval!(1)];
        var a, b in [1 / 4, limit];
        var p: [f64; 2] in [[0, 1], 2];
        var free;
        minimize a + b + weights[0] * p[0] + weights[1] * p[1] + free * free;
    }?;
    assert_eq!(problem.variables().len(), 5);
    let (names, domains): (Vec<&str>, Vec<Interval>) = problem.variables().unzip();
    assert_eq!(names, ["a", "b", "p[0]", "p[1]", "free"]);
    assert_eq!(domains[1..], [interval!(0.25, 4), interval!(0, 2), interval!(1, 2), Interval::ENTIRE]);
    assert_optimum(&problem, 1.5);
    Ok(())
}

#[test]
fn constraints_come_in_every_form() -> Result {
    const SIZE: usize = 3;
    let problem: ConstraintProblem = problem! {
        const STEP: f64 = 1.5;
        fn twice(t: f64) -> f64 { 2.0 * t }
        var x: [f64; SIZE] in [0, 9];
        var y: [f64; 2] in [-9, 9];
        let mut total = 0.0;
        for i in 0..SIZE {
            total += x[i];
            if i == 0 { x[i] > 0; } else { gap(x[i - 1], x[i]) == STEP; }
        }
        total / 3 == 5 / 2;
        y == [twice(x[0]), PI];
        x[1].powi(2) in [1, 7];
        x[0] <= 2;
        x[1] >= 2;
        x[2] < 5;
    }?;
    assert_only_solution(&problem, &[1.0, 2.5, 4.0, 2.0, PI]);
    assert_optimum(&problem! { var x in [0, 3]; maximize x * (4 - x); }?, 4.0);
    Ok(())
}

#[test]
fn what_depends_on_a_parameter_is_checked_when_the_problem_is_made() {
    let below = |top: f64| problem! { param top = top; var x in [0, top]; x * x == 1; };
    assert!(below(2.0).is_ok() && below(-2.0).is_err());
}

#[test]
fn a_model_is_read_in_every_way() -> Result {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/circle.mbx");
    let text = include_str!("fixtures/circle.mbx");
    let utf_16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let problems: [Problem; 5] = [
        ia::include_model!("tests/fixtures/circle.mbx"),
        Problem::from_file(&path)?,
        Problem::from_bytes(text.as_bytes())?,
        Problem::from_bytes(&utf_16)?,
        text.parse()?,
    ];
    problems.iter().for_each(|problem| assert_only_solution(problem, &[3.0, 4.0]));
    assert_eq!(Problem::from_file("absent.mbx").unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(
        "variables x; constraints x + ; end".parse::<Problem>().unwrap_err().kind(),
        ErrorKind::Syntax
    );
    Ok(())
}

#[test]
fn a_model_has_arrays_functions_and_loops() -> Result {
    let problem: Problem = "
        Constants n = 2; A[2][2] = ((2, 1); (1, 3)); c in [1, 1];
        Variables x[n] in [-9, 9]; M[2][2] in [-20, 20]; k in [0.5, 1.5];
        function total(v[2]) s = sum(i=1:2, v(i)); return s; end
        Constraints
            A*x = (4; 7); /* so x is (1; 2) */
            square = x'*x;
            for j=1:n; M(1, j) = j*square + total(x) + x[0]; M(2, j) = -j; end
            integer(k); k in [0, c + 1]; x(1:2) >= 0;
        end"
    .parse()?;
    let names: Vec<_> = problem.variables().map(|(name, _)| name).collect();
    assert_eq!(names, ["x(1)", "x(2)", "M(1,1)", "M(1,2)", "M(2,1)", "M(2,2)", "k"]);
    assert_only_solution(&problem, &[1.0, 2.0, 9.0, 14.0, -1.0, -2.0, 1.0]);
    Ok(())
}

#[test]
fn a_models_functions_keep_their_meaning() -> Result {
    const X: f64 = 0.625;
    macro_rules! named_as_in_rust {
        ($($name:ident)+) => { [$((concat!(stringify!($name), "(x)"), X.$name())),+] };
    }
    let algebraic = named_as_in_rust!(abs sqrt cbrt floor ceil trunc round round_ties_even);
    let exponential = named_as_in_rust!(exp exp2 exp_m1 ln ln_1p log2 log10 sinh cosh tanh asinh atanh);
    let circular = named_as_in_rust!(sin cos tan asin acos atan);
    let others = [
        ("log(x)", X.ln()),
        ("acosh(1 + x)", (1.0 + X).acosh()),
        ("sign(-x) + sqr(x)", X * X - 1.0),
        ("erf(x - .125)", 0.520_499_877_813_046_5),
        ("erfc(x - .125)", 0.479_500_122_186_953_5),
        ("atan2(x, 2) + pow(x, 1.5) + hypot(x, 1.)", X.atan2(2.0) + X.powf(1.5) + X.hypot(1.0)),
        ("min(x, 1, 2) + max(x, 1)", X + 1.0),
        ("chi(x, 1, 2) - x^2 + pi/1.e1", 2.0 - X * X + PI / 10.0),
    ];
    for (expression, value) in [&algebraic[..], &exponential, &circular, &others].concat() {
        let model =
            format!("variables x in [0, 1]; y in [-oo, +oo]; constraints x = {X}; y = {expression}; end");
        assert_only_solution(&model.parse()?, &[X, value]);
    }
    Ok(())
}
