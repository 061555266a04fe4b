//! The warning of `problem!` about a division of integers.

use ia::{Problem, problem};

fn minimum(problem: &Problem) -> ia::Interval {
    problem.optimize().run().unwrap().value()
}

#[test]
#[expect(deprecated, reason = "the macro warns while compiling")]
fn a_truncating_division_stays_one_and_gets_a_warning() {
    let line = line!() + 4;
    let problem = problem! {
        var x in [0, 9];
        minimize x;
        if 1 / 2 > 0 {
            x >= 5;
        }
        x >= 1 / 2;
    }
    .unwrap();
    assert!(minimum(&problem).contains(0.5));
    let warnings: Vec<_> = problem.warnings().iter().map(ToString::to_string).collect();
    let place = format!("{}:{line}:14: ", file!());
    assert!(matches!(&warnings[..], [one] if one.starts_with(&place)), "{warnings:?}");
}

#[test]
#[expect(deprecated, reason = "the macro warns while compiling")]
fn so_does_one_in_a_binding_a_loop_or_a_cast() {
    let problems = [
        problem! { var x in [0, 9]; minimize x; let h = 3 / 2; x >= h as f64; },
        problem! { var x in [0, 9]; minimize x; for i in 0..4 { x >= (i / 2) as f64; } },
        problem! { var x in [0, 9]; minimize x; for i in 1..3 { if i / 2 > 0 { x >= 3 - i as f64; } } },
    ];
    for problem in problems.map(Result::unwrap) {
        assert!(minimum(&problem).contains(1.0));
        assert_eq!(problem.warnings().len(), 1);
    }
}

#[test]
#[deny(deprecated)]
fn indices_counts_and_the_advised_forms_get_none() {
    let problem = problem! {
        var x: [f64; 4] in [0, 9];
        minimize x.iter().take(5 / 2).sum::<f64>();
        let middle = 5 / 2;
        let count: usize = 7 / 2;
        for i in 0..x.len() / 2 {
            x[i / 2] + x[middle] + x[count] >= 1 / 2;
            if i / 2 * 2 == i && i.div_euclid(2) == 0 && 1.0 / 2.0 > 0.0 && 4 / 2 > 0 {
                x[i] >= i as f64 / 2.0;
            }
        }
    };
    assert_eq!(problem.unwrap().warnings(), []);
}
