//! `diff`, against derivatives that are written out.

use ia::Interval;

use crate::{read, refusal, values};

const DECLARATIONS: &str = "
    function slope(a, b) return diff(a^2*b, a); end
    function curvature(a) return diff(slope(a, a), a); end
    function gradient(p[2]) return diff(p(1)*p(2)^2, p); end
    variables x in [0.25, 4]; v[2] in [-9, 9];";

fn at(point: [f64; 3], expression: &str) -> Interval {
    values(&read(format!("{DECLARATIONS} minimize {expression};")), &point)[0]
}

#[test]
fn derivatives_have_their_textbook_values() {
    let (x, a, b) = (0.5_f64, 2.0, 3.0);
    let cases = [
        ("diff(x^3, x)", 3.0 * x * x),
        ("diff(diff(sin(2*x), x), x)", -4.0 * (2.0 * x).sin()),
        ("diff(x^x, x)", x.powf(x) * (x.ln() + 1.0)),
        ("diff(sqrt(x) + abs(x) + asin(x), x)", 0.5 / x.sqrt() + 1.0 + 1.0 / (1.0 - x * x).sqrt()),
        ("diff(abs(v(1))*x + 7, x) + diff(x, v(2))", a),
        ("diff(v(1)*v(2)^2, v)*(1; 10)", b * b + 20.0 * a * b),
        ("diff((x*v(1); x^2*v(2)), x, v)(2, 3)", x * x),
        ("slope(x, x)", 2.0 * x * x),
        ("slope(3, x) + slope(0, 1)", 6.0 * x),
        ("curvature(x^2)", 4.0 * x * x),
        ("gradient((x; x))(2)", 2.0 * x * x),
    ];
    for (expression, expected) in cases {
        let value = at([x, a, b], expression);
        assert!((value - expected).mag() < 1e-13, "{expression}: {value}");
    }
}

#[test]
fn a_derivative_is_undefined_where_its_function_is() {
    for expression in
        ["diff(ln(v(1)), v(1))", "diff(x + sqrt(v(1)), x)", "diff(ln(v(1)), x)", "diff(sqrt(v(2)), v(2))"]
    {
        assert!(at([1.0, -1.0, 0.0], expression).is_empty(), "{expression}");
    }
}

#[test]
fn a_point_where_the_chain_rule_may_fail_is_refused() {
    for function in
        ["abs(x)", "x*abs(x)", "sqrt(x^4)", "floor(x)", "max(x, 0)", "chi(x, 0, x)", "atan2(x, -1)"]
    {
        let message = refusal(format!("variables x in [-1, 1]; minimize diff({function}, x);")).to_string();
        assert!(message.starts_with("model:1:34: ") && message.contains("no derivative"), "{message}");
    }
}

#[test]
fn a_model_with_derivatives_is_solved() {
    let text =
        "function f(a) return diff(a^3, a); end variables x in [-9, 9]; constraints f(x - 1) = 12; end";
    let roots = text.parse::<ia::Problem>().unwrap().solve().run().unwrap().to_string();
    assert!(roots.starts_with("2 unique (complete"), "{roots}");
}
