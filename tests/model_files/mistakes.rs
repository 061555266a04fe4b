//! A mistake is refused with its place and its cause.

use ia::{ErrorKind, Problem};

use crate::{read, refusal};

fn with_constraint(constraint: &str) -> String {
    format!("variables x, y, v[2]; constraints {constraint}; end")
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let message = refusal(text).to_string();
    assert!(message.contains(cause), "{text}\n{message}");
}

#[test]
fn a_message_shows_the_source_line() {
    let message = refusal("variables x;\nconstraints\n\tx + 2*speed = 1;\nend").to_string();
    assert_eq!(message, "model:3:8: `speed` is not declared\n 3 |  x + 2*speed = 1;\n   |        ^^^^^");
}

#[test]
fn a_message_is_short_and_inert() {
    let padding = "x + ".repeat(10_000);
    let message = refusal(with_constraint(&format!("{padding} \u{1B}[2J {padding}"))).to_string();
    assert!(message.len() < 400 && message.contains("U+001B") && !message.contains('\u{1B}'), "{message}");
}

#[test]
fn a_missing_file_is_named() {
    let error = Problem::from_file("no/such.mbx").unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.to_string().contains("no/such.mbx"));
}

#[test]
fn forms_that_ibex_reads_against_common_usage() {
    for form in ["x^2^3", "x^-y^2", "x/-y*2", "x/-y/2", "x/+y*2", "x/-y^2*2"] {
        assert_refused(&with_constraint(&format!("{form} = 1")), "is ambiguous");
    }
}

#[test]
fn decimal_commas() {
    let advice = "if `0,5` has a decimal comma, write `0.5`";
    let constraints = [
        "x = 0,5",
        "0,5*x = 1",
        "x = (0,5)",
        "2*(x + 0,5) = 1",
        "(x - 0,5)^2 = 1",
        "(x + 0,5) in [0, 1]",
        "sin(0,5*x) = y",
        "max(x, 0,5) = y",
        "x in [0,5, 1]",
        "x in [0, 0,5]",
        "x in [0,5; 1]",
        "v = (0,5; 1)",
        "integer(x + 0,5)",
    ];
    for constraint in constraints {
        assert_refused(&with_constraint(constraint), advice);
    }
    assert_refused("constants a = 0,5; variables x;", advice);
    assert_refused("variables x; minimize (x + 0,5);", advice);
    assert_eq!(read(with_constraint("max(0,5)*x in [0,5]; v' = (0,5)")).constraints.len(), 3);
}

#[test]
fn mistakes_in_constraints() {
    let cases = [
        ("z = x + 1", "`z` is not declared"),
        ("X + 1 = 0", "names keep their case, as in `x`"),
        ("2x = 1", "a product needs a `*`"),
        ("x = 1.2.3", "is not a number"),
        ("x = 1e", "is not a number"),
        ("x = 1 000", "expected an operator or `;`"),
        ("x**2**3 = 1", "is ambiguous"),
        ("x² = 1", "write a power with `^`"),
        ("z == 1", "`z` is not declared"),
        ("x =< 1", "write `<=`"),
        ("x => 1", "write `>=`"),
        ("0 <= x >= 1", "only in one direction"),
        ("0 <= x = y", "only in one direction"),
        ("x <= 1 \n -y <= 2", "end the line before it with `;`"),
        ("((x = 1)", "expected `)`"),
        ("(x = 1) + 1", "expected `)`"),
        ("x = #12345678123456781", "at most 16 hexadecimal digits"),
        ("x = #7ff0000000000000", "an infinity or a NaN"),
        ("x = 1; #add one", "a comment starts with `//`"),
        ("x = <1, -1>", "cannot be negative"),
        ("x = <y, 1>", "must be constant"),
        ("x = <1, 2, 3>", "expected `>`"),
        ("x in [0, inf]", "write infinity as `oo`"),
        ("x = sup(y)", "must be constant"),
        ("x = mid([0, oo])", "unbounded"),
        ("x = sup(tan([1, 2]))", "not proved to be defined"),
        ("x in (0, 5)", "for an interval, write `[0, 5]`"),
        ("cross(v, v) = 0", "two vectors of 3"),
        ("trace(v) = 0", "a square matrix"),
        ("diff(x) = 1", "takes 2 arguments, not 1"),
        ("diff(x, 2*x) = 1", "needs a variable here"),
        ("diff(v*v', x) = 1", "a number or a vector"),
        ("x + 1", "expected an operator, `=`"),
        ("(x + 1 = 2", "expected `)`"),
        ("x <= oo", "can only be a bound"),
        ("x in [oo, oo]", "a lower bound may be `-oo`"),
        ("x in [2, 1]", "above the upper bound"),
        ("x in [pi, 3]", "above the upper bound"),
        ("x in [0, y]", "must be constant"),
        ("x in [ln(-1), 1]", "undefined"),
        ("x in sin([0, 1])", "cannot be found exactly"),
        ("v(0) = 1", "in `( )` it runs from 1 to 2"),
        ("v[2] = 1", "in `[ ]` it runs from 0 to 1"),
        ("v(1.5) = 1", "constant whole number"),
        ("x(y + 1) = 1", "constant whole number"),
        ("v(1,1,1) = 1", "too many"),
        ("v(2:1) = 1", "must rise"),
        ("v + x = 1", "cannot add a column of 2 and a number"),
        ("v*(v; 1) = 1", "cannot multiply a column of 2 by a column of 3"),
        ("v = (1; 2; 3)", "cannot compare"),
        ("(v, x) = 1", "cannot put"),
        ("atan2(x) = 1", "takes 2 arguments, not 1"),
        ("for x=1:2; y = x; end", "already declared"),
        ("for i=1:2; y = i; end x + i = 1", "`i` is not declared"),
        ("x = 1 /* open", "never closed"),
    ];
    for (constraint, cause) in cases {
        assert_refused(&with_constraint(constraint), cause);
    }
}

#[test]
fn mistakes_in_blocks() {
    let cases = [
        ("", "declares no variable"),
        ("variable x;", "expected `constants`, `variables`"),
        ("variables x, x;", "already declared"),
        ("variables x = 1;", "expected `in` or `;`"),
        ("variables x[3] in (0,5);", "for an interval, write `[0, 5]`"),
        ("variables * x;", "found `*`"),
        ("constants *; variables x;", "expected a name"),
        ("variables x[0];", "at least 1"),
        ("variables x[1][1][1][1];", "three dimensions"),
        ("variables x[3] in ([0, 1]; [0, 1]);", "declared as a column of 3, but this is a column of 2"),
        ("constants c; variables x;", "expected `=` or `in`"),
        ("constants c = 1/0; variables x;", "undefined"),
        ("variables x; minimize x; maximize x;", "only one objective"),
        ("variables x; constraints x = 1;", "expected `end`"),
        ("variables x; constraints x = 1; end x = 2;", "found `x`"),
        ("variables x; function f(a) return a*x; end", "cannot see the model's variables"),
        ("function f(a) return f(a); end", "`f` is not declared"),
        ("function f(a, a) return a; end", "already an argument"),
        ("function f(a[2]) return a(1); end variables x; minimize f(x);", "declared as a column of 2"),
    ];
    for (text, cause) in cases {
        assert_refused(text, cause);
    }
}

#[test]
fn a_file_cut_short_in_its_constraints_is_refused() {
    let text = "variables x[2]; constraints for i=1:2; x(i)^2 = 12; end x(1) <= 3; end";
    for length in text.find("for").unwrap()..text.len() {
        assert_eq!(refusal(&text[..length]).kind(), ErrorKind::Syntax, "{}", &text[..length]);
    }
}
