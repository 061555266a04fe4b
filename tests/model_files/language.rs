//! What each form of the language means.

use ia::Interval;
use ia_core::interval::between;
use ia_core::model::Sense;

use crate::{read, values};

const DECLARATIONS: &str = "
    constants
      v[3] = (1; 2; 3);  r[1][2] = (4, 5);  M[2][2] = ((1, 2); (3, 4));
      c[2][2][3] = (((0,1,2); (3,4,5)); ((6,7,8); (9,10,11)));
      zeros[10][10] in [0, 0];  h in 1/4, k = h + 1;
    function minus(a, b) return a - b; end
    function turn(p[2]) s = p(1); s = -s; return (p(2); s * k) end
    variables x;";

#[test]
fn expressions_have_their_usual_values() {
    let cases = [
        ("1 + 2*3 - 8/4/2", 6.0),
        ("2^-2*(2^2)", 1.0),
        ("-x^2", -9.0),
        ("2*-x*2 + + -+1", -13.0),
        ("(8/-2)*2 + 8/-2 + 8/(-2*2)", -14.0),
        ("(2^3)^2 - 2^(3^2)", -448.0),
        ("(-x)^2 + (-x)^2.0 + pow(-x, 3) + sqr(x)", 0.0),
        ("1.e2 + .5 + 1e01 + 25E-2 + 7./14", 111.25),
        ("0.0647 + 0.6353 - 0.7", 0.0),
        ("abs (x - 5)^2", 4.0),
        ("max(1, x, 2) + MIN(x, -1) + sign(-x) + floor(x/2) + ceil(x/2)", 4.0),
        ("chi(x - 3, 1, 2) + 10*chi(x, ln(-x), 2)", 21.0),
        ("v(2) + 10*v[2] + r(2) + r[0]", 41.0),
        ("M(2,1) + 10*M[0][1] + 100*M(2)(2) + M'(1,2)", 426.0),
        ("c(2,1,3) + c(1)(2,2) + c[1][1][0] + zeros(10,10)", 21.0),
        ("v'*v + r*M*(1; x)", 117.0),
        ("(M*M - 2*M + M/2)(2,1)", 10.5),
        ("v(2:3)'*M(:,2) + (-M(1,:))(2)", 14.0),
        ("((v, 2*v); (7, 8))(3,2) + (v; x)(4)", 9.0),
        ("sum(i=1:3, v(i)*sum(j=i:3, j)) + sum(i=2:1, x)", 25.0),
        ("sum(i=1:2, M(i))(2)", 6.0),
        ("minus(minus(10, x), minus(x, 1))", 5.0),
        ("-x**2 + 2**-1*4", -7.0),
        ("#4008000000000000 + #c000000000000000 + #0", 1.0),
        ("inf([1, 2]) + 10*mid([1, 2]) + 100*sup([1, 2])", 216.0),
        ("inf(<1, 1/4>) + sup(<v, 2>)(3) + mid(7)", 12.75),
        ("inf([1, 2]*[-1, 3]) + 10*sup([1, 2]/[-4, -2])", -4.5),
        ("inf([-1, 2]^2) + sup([-3, 2]^2) + inf([-2, 1]^3) + inf(abs([-5, -4]))", 5.0),
        ("sup(max([0, 1], [-1, 4])) + inf([1, oo])", 5.0),
        ("(1, 10, 100)*cross(v, (4; 5; 7))", -251.0),
        ("trace(M)(2) + v*v", 18.0),
        ("turn(turn((x; 4)))(1) + x(1)", -0.75),
    ];
    for (expression, expected) in cases {
        let model = read(format!("{DECLARATIONS} minimize {expression};"));
        assert_eq!(values(&model, &[3.0]), [expected.into()], "{expression}");
    }
}

#[test]
fn functions_are_the_ones_named() {
    type Reference = fn(f64) -> f64;
    let cases: [(&str, Reference); 19] = [
        ("exp(x)", f64::exp),
        ("ln(x)", f64::ln),
        ("log(x)", f64::ln),
        ("sqrt(x)", f64::sqrt),
        ("cos(x)", f64::cos),
        ("sin(x)", f64::sin),
        ("tan(x)", f64::tan),
        ("acos(x)", f64::acos),
        ("asin(x)", f64::asin),
        ("atan(x)", f64::atan),
        ("cosh(x)", f64::cosh),
        ("sinh(x)", f64::sinh),
        ("tanh(x)", f64::tanh),
        ("acosh(1/x)", |x| x.recip().acosh()),
        ("asinh(x)", f64::asinh),
        ("atanh(x)", f64::atanh),
        ("atan2(x, -1)", |x| x.atan2(-1.0)),
        ("x^1.852", |x| x.powf(1.852)),
        ("Pi*x", |x| std::f64::consts::PI * x),
    ];
    for (expression, reference) in cases {
        let value = values(&read(format!("variables x; minimize {expression}")), &[0.25])[0];
        assert!((value - reference(0.25)).mag() < 1e-14, "{expression}: {value}");
    }
}

#[test]
fn variables_have_names_and_domains() {
    let model = read(
        "Constants d in [1, 2]; VARIABLES a, b[2]in([-oo, 0]; [0, +oo]); M[1][2] in d, T[2][1][1] in 3 - 2*d;
         MAXIMIZE a",
    );
    let names: Vec<_> = model.variables.iter().map(|variable| variable.name.as_str()).collect();
    assert_eq!(names, ["a", "b(1)", "b(2)", "M(1,1)", "M(1,2)", "T(1,1,1)", "T(2,1,1)"]);
    let domains: Vec<_> = model.variables.iter().map(|variable| model.outer(variable.domain)).collect();
    let (oo, d, t) = (f64::INFINITY, between(1.0, 2.0), between(-1.0, 1.0));
    assert_eq!(domains, [Interval::ENTIRE, between(-oo, 0.0), between(0.0, oo), d, d, t, t]);
    assert!(model.parameters.is_empty(), "an interval that is only a domain is no parameter");
    assert_eq!(model.objective.map(|(sense, _)| sense), Some(Sense::Maximize));
}

#[test]
fn decimal_bounds_are_searched_outward_and_satisfied_inward() {
    let model = read("variables x in [0.1, 2*pi-1.e-8]; y in [0.100000000000000006, 0.100000000000000006];");
    let (outer, inner) = (model.outer(model.variables[0].domain), model.inner(model.variables[0].domain));
    assert_eq!((outer.inf(), inner.inf()), (0.1_f64.next_down(), 0.1));
    assert!(inner.sup() < outer.sup() && (outer.sup() - 6.283_185_297_179_586).abs() < 1e-14);
    assert_eq!(model.outer(model.variables[1].domain), between(0.1, 0.1_f64.next_up()));
}

#[test]
fn constraints_keep_their_direction_and_strictness() {
    let model = read(
        "variables x, y; constraints x <= 1; 1 <= x; x > y; 2 > x; x^2 = y; 3 = y; x + y in [0, 4]; (x; y) >= 0 end",
    );
    let oo = f64::INFINITY;
    let expected = [
        (5.0, between(-oo, 1.0), false),
        (5.0, between(1.0, oo), false),
        (2.0, between(-oo, 0.0), true),
        (5.0, between(-oo, 2.0), true),
        (18.0, between(0.0, 0.0), false),
        (7.0, between(3.0, 3.0), false),
        (12.0, between(0.0, 4.0), false),
        (5.0, between(0.0, oo), false),
        (7.0, between(0.0, oo), false),
    ];
    let found = model.constraints.iter().zip(values(&model, &[5.0, 7.0]));
    let found: Vec<_> = found.map(|(c, value)| (value.mid(), model.outer(c.range), c.is_strict)).collect();
    assert_eq!(found, expected);
    assert_eq!(model.constraints.iter().filter(|c| c.range.is_point()).count(), 2);
}

#[test]
fn loops_and_named_expressions_are_written_out() {
    let model = read(
        "variables x[3]; constraints
           for i=1:3; gap = 10*x(i); for j=i+1:3; gap - x(j) = 0; end end;
           for i=1:0; x(9) = 0; end
         end",
    );
    assert_eq!(values(&model, &[1.0, 2.0, 3.0]), [8.0, 7.0, 17.0].map(Interval::from));
}

#[test]
fn each_interval_constant_is_one_parameter() {
    let model = read(
        "constants unused in [5, 6]; p in [1, 2]; q[2] in [0, 1]; exact in [0.1, 0.1];
         variables x; constraints p*x = p; q(1)*x = q(2); x = exact; x <= [3, 4]; end",
    );
    let expected = [(1.0, 2.0), (0.0, 1.0), (0.0, 1.0), (3.0, 4.0)];
    assert_eq!(model.parameters, expected.map(|(lower, upper)| between(lower, upper)));
    assert_eq!(values(&model, &[0.0])[3], between(-4.0, -3.0));
}

#[test]
fn integer_marks_variables_and_constrains_expressions() {
    let model = read("variables x[2], y; constraints integer(x); Integer(2*y); end");
    assert_eq!(model.variables.iter().map(|v| v.is_integer).collect::<Vec<_>>(), [true, true, false]);
    assert_eq!(values(&model, &[0.0, 0.0, 1.5]), [Interval::ZERO]);
    assert!(!values(&model, &[0.0, 0.0, 1.25])[0].contains(0.0));
}

#[test]
fn declared_names_hide_built_in_ones() {
    let model = read("constants pi = 3; variables sum, Max[2], θ; minimize pi*sum + Max(2) + max(θ, 0); end");
    assert_eq!(values(&model, &[1.0, 0.0, 20.0, 100.0]), [123.0.into()]);
}

#[test]
fn the_names_of_later_built_ins_stay_free() {
    let model = read(
        "constants inf = 1; function mid(a) return 2*a; end variables sup[2], cross, trace;
         constraints diff = mid(inf) + sup(2); diff*cross = trace; end",
    );
    assert_eq!(values(&model, &[0.0, 3.0, 10.0, 1.0]), [49.0.into()]);
}

#[test]
fn hexadecimal_bits_are_that_double() {
    for double in [0.1, -1e300, f64::MAX, f64::MIN_POSITIVE, 5e-324] {
        let model = read(format!("variables x; minimize #{:x};", double.to_bits()));
        assert_eq!(values(&model, &[0.0]), [double.into()]);
    }
}

#[test]
fn a_centre_and_a_radius_are_an_interval() {
    let model = read("constants *c = <1, 0.5>; * k = 2; variables x in <k, 3>; constraints <0, 1>=c*x; end");
    assert_eq!(model.outer(model.variables[0].domain), between(-1.0, 5.0));
    assert_eq!(model.parameters, [between(0.5, 1.5), between(-1.0, 1.0)]);
}

#[test]
fn brackets_chains_and_double_signs_state_the_plain_constraints() {
    let cases = [
        (
            "(x = 1); (((x) + y <= (2))); (x in [0, 3]); (integer(2*y))",
            "x = 1; x + y <= 2; x in [0, 3]; integer(2*y)",
        ),
        ("x == y; (x; y) == 3; (x, y) == 4", "x = y; x = 3; y = 3; x = 4; y = 4"),
        ("1 <= x < y <= 2", "1 <= x; x < y; y <= 2"),
        ("2 >= x > y", "y < x; x <= 2"),
        ("x = y = 3", "x = y; y = 3"),
        ("0 <= (x \n - y) <= 1; 0 <= x - \n y <= 1", "0 <= x - y; x - y <= 1; 0 <= x - y; x - y <= 1"),
    ];
    let stated = |constraints| {
        let model = read(format!("variables x, y; constraints {constraints}; end"));
        let rows = model.constraints.iter().zip(values(&model, &[5.0, 7.25]));
        rows.map(|(c, value)| (value, model.outer(c.range), c.is_strict, c.takes_slack)).collect::<Vec<_>>()
    };
    for (short, plain) in cases {
        assert_eq!(stated(short), stated(plain), "{short}");
    }
    assert_eq!(read("variables x, y; constraints x <= [1, 2] <= y; end").parameters.len(), 1);
}

#[test]
fn an_included_model_is_the_one_read_at_run_time() {
    let included = ia::include_model!("tests/model_files/circle.mbx");
    let read = ia::Problem::from_file("tests/model_files/circle.mbx").unwrap();
    assert_eq!(format!("{included:?}"), format!("{read:?}"));
}
