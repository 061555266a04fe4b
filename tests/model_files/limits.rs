//! Large models read, and those beyond a limit are refused.

use std::fmt::Write;

use ia::ErrorKind;

use crate::{read, refusal, values};

fn objective(expression: &str) -> String {
    format!("variables x; minimize {expression};")
}

#[test]
fn long_forms_do_not_recurse() {
    let terms: Vec<_> = (1..=100_000).map(|i| format!("{i}*x")).collect();
    for sum in [terms.join(" + "), "sum(i=1:100000, i*x)".into()] {
        let model = read(objective(&sum));
        assert_eq!(values(&model, &[1.0]), [5_000_050_000.0.into()]);
        assert!(model.graph.node_count() < 300_010);
    }
    for form in ["-".repeat(100_000) + "x", "x".to_owned() + &"'(1)".repeat(100_000)] {
        assert_eq!(values(&read(objective(&form)), &[2.0]), [2.0.into()]);
    }
}

#[test]
fn a_long_chain_of_constants_reads() {
    let mut text = String::from("constants c0 = pi;");
    (1..=30_000).for_each(|i| write!(text, "c{i} = c{} + 1;", i - 1).unwrap());
    let model = read(text + "variables x; minimize c30000;");
    assert!((values(&model, &[0.0])[0] - 30_003.141_592_65).mag() < 1e-6);
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    for (opening, closing) in [
        ("(1+2*-", ")^2"),
        ("sin(1+2*-", ")^2"),
        ("[0,1+", "]"),
        ("x(0+1*", ")"),
        ("<0,1+", ">"),
        ("sup(1+", ")"),
    ] {
        let inside = "1";
        let nest = |depth: usize| objective(&(opening.repeat(depth) + inside + &closing.repeat(depth)));
        let is_too_deep =
            |depth| nest(depth).parse::<ia::Problem>().is_err_and(|e| e.kind() == ErrorKind::LimitExceeded);
        assert_eq!([128, 129, 100_000].map(is_too_deep), [false, true, true], "{opening}");
    }
    let mut calls = String::from("function f0(a) return a; end");
    (1..300).for_each(|i| write!(calls, " function f{i}(a) return f{}(a); end", i - 1).unwrap());
    assert_eq!(refusal(calls).kind(), ErrorKind::LimitExceeded);
}

#[test]
fn expansion_is_limited() {
    let mut doubling = String::from("function f0(a) return a; end");
    (1..60).for_each(|i| write!(doubling, " function f{i}(a) return f{0}(a)+f{0}(a); end", i - 1).unwrap());
    let models = [
        "variables x; constraints for i=1:1e12; x = i; end end".into(),
        "variables x; constraints for i=-4e18:4e18; end end".into(),
        objective("sum(i=1:9999, sum(j=1:9999, sum(k=1:9999, x)))"),
        objective("sum(i=1:20000, sum(j=1:i, x*j + i))"),
        objective("sum(i=1:1e30, x)"),
        objective("1e999999999"),
        objective(&("diff(".repeat(100) + "sin(x*exp(x*cos(x)))" + &", x)".repeat(100))),
        "variables x[5000]; constraints diff(x, x) = 0; end".into(),
        objective(&"9".repeat(6_000)),
        "variables x[1000000000];".into(),
        "variables x[4e18][4e18][4e18];".into(),
        "constants M[1000][1000] = 1; variables x; minimize (M*M)(1,1);".into(),
        format!("variables {}[1000];", "x".repeat(256)),
        doubling + " " + &objective("f59(x)"),
        " ".repeat((32 << 20) + 1),
    ];
    for model in models {
        assert_eq!(refusal(&model).kind(), ErrorKind::LimitExceeded, "{:.80}", model);
    }
}
