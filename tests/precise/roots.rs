//! Roots to many digits.

use ia::precise::{PreciseInterval, PreciseRoots};
use ia::{Outcome, Problem, Status};

use crate::{BITS, assert_digits, model, number};

fn polynomial(constants: &str, coefficients: &[i128], more: &str, domain: &str) -> Problem {
    let terms =
        coefficients.iter().enumerate().filter(|(_, c)| **c != 0).map(|(k, c)| format!("({c})*x^{k}"));
    let sum = terms.collect::<Vec<_>>().join(" + ");
    model(&format!("{constants} variables x in {domain}; constraints {sum}{more} = 0; end"))
}

fn wilkinson() -> Vec<i128> {
    (1..=20).fold(vec![1], |p: Vec<i128>, root| {
        (0..=p.len()).map(|k| if k > 0 { p[k - 1] } else { 0 } - root * p.get(k).unwrap_or(&0)).collect()
    })
}

#[track_caller]
fn assert_unique(roots: &PreciseRoots, exact: &[PreciseInterval], digits: i32) {
    assert!(roots.outcome() == Outcome::Complete && roots.regions().len() == exact.len(), "{roots}");
    for (root, exact) in roots.iter().zip(exact) {
        assert!(root.is_unique(), "{roots}");
        assert_digits(&root.bounds()[0], exact, digits);
    }
}

#[test]
fn chebyshev_40() {
    let (mut older, mut newer) = (vec![1_i128], vec![0, 1]);
    for _ in 2..=40 {
        let next = (0..=newer.len())
            .map(|k| if k > 0 { 2 * newer[k - 1] } else { 0 } - older.get(k).unwrap_or(&0))
            .collect();
        older = std::mem::replace(&mut newer, next);
    }
    let step = &PreciseInterval::pi(BITS).unwrap() / 80.0;
    let exact: Vec<_> = (1..=40).rev().map(|k| (&step * f64::from(2 * k - 1)).cos()).collect();
    assert_unique(&polynomial("", &newer, "", "[-1, 1]").solve().digits(50).run().unwrap(), &exact, 50);
}

#[test]
fn wilkinson_plain() {
    let exact: Vec<_> = (1..=20).map(|k| number(&k.to_string())).collect();
    assert_unique(
        &polynomial("", &wilkinson(), "", "[-100, 400]").solve().digits(50).run().unwrap(),
        &exact,
        50,
    );
}

#[test]
fn wilkinson_perturbed_covers_the_roots_of_each_member() {
    let family = polynomial("constants e in [-1, 1];", &wilkinson(), " + e*x^19/524288", "[-100, 400]");
    let all = family.solve().digits(20).run().unwrap();
    assert_eq!(all.outcome(), Outcome::PrecisionLimit);
    assert!(all.iter().all(|region| region.bounds()[0].is_subset(&number("[0.99, 23]"))), "{all}");
    for e in ["-1", "-0.001", "0.3", "1"] {
        let member = polynomial("", &wilkinson(), &format!(" + ({e})*x^19/524288"), "[-100, 400]");
        let roots = member.solve().digits(60).run().unwrap();
        assert!(roots.regions().len() >= 7);
        assert!(
            roots
                .iter()
                .all(|root| all.iter().any(|region| !root.bounds()[0].is_disjoint(&region.bounds()[0])))
        );
    }
}

fn cubic(a: &str, b: &str, c: &str, d: &str) -> Problem {
    model(&format!("variables x in [-2, 2]; constraints {a}*x^3 + {b}*x^2 - {c}*x + {d} = 0; end"))
}

#[test]
fn a_double_root_is_narrowed_but_never_unique() {
    let problem = cubic("1.47", "1.19", "1.83", "0.45");
    let roots = problem.solve().digits(50).run().unwrap();
    let [simple, double] = roots.regions() else { panic!("{roots}") };
    assert!(roots.outcome() == Outcome::Complete && simple.is_unique() && !double.is_unique(), "{roots}");
    assert_digits(&simple.bounds()[0], &(&number("-5") / 3.0), 50);
    assert_digits(double.get("x").unwrap(), &(&number("3") / 7.0), 50);

    let capped = problem.solve().digits(50).max_precision(200).run().unwrap();
    assert_eq!(capped.outcome(), Outcome::PrecisionLimit);
    assert_digits(&capped.regions()[1].bounds()[0], &(&number("3") / 7.0), 25);

    let [a, b, c, d] = [1.47_f32, 1.19, 1.83, 0.45].map(|x| format!("{x:.40}"));
    let rounded = cubic(&a, &b, &c, &d).solve().digits(30).run().unwrap();
    let near =
        ["-1.66666668001", "0.428495935588", "0.428646911726"].map(|x| number(x) + number("[-1e-11, 1e-11]"));
    assert_unique(&rounded, &near, 30);
}

#[test]
fn what_doubles_cannot_tell_apart() {
    let solve = |domain: &str, constraints: &str| {
        model(&format!("variables x in {domain}; constraints {constraints}; end"))
            .solve()
            .digits(60)
            .run()
            .unwrap()
    };
    let pair = ["0.9999999999999999999999999", "1.0000000000000000000000001"].map(number);
    assert_unique(&solve("[0, 3]", "x^2 - 2*x + 1 = 1e-50"), &pair, 60);
    assert_unique(&solve("[0, 3]", "x^2 - 2*x + 1 = 1e-50; x >= 1"), &pair[1..], 60);
    assert_unique(&solve("[0, 3]", "x^2 - 2*x + 1 = -1e-50"), &[], 60);
    assert_unique(&solve("[0.1, 3]", "x = 0.1 - 1e-40"), &[], 60);
    assert_unique(&solve("[-1, 4]", "sin(x) = 0"), &[number("0"), PreciseInterval::pi(BITS).unwrap()], 60);
    assert_eq!(solve("[0, 1]", "(x - 1/3)^3 = 0").regions()[0].status(), Status::Exists);
}

#[test]
fn a_multiple_root_ends_in_one_narrow_box() {
    for (variables, equations, exact) in [
        ("x in [-10, 10]", "sin(x) = x", "0"),
        ("x in [0, 1]; y in [0, 1]", "exp(y) = 2; exp(x - 0.3) = x + 0.7", "0.3"),
        ("x in [0, 2]; y in [0, 2]", "x^2 + y^2 = 2; x*y = 1", "1"),
    ] {
        let problem = model(&format!("variables {variables}; constraints {equations}; end"));
        let roots = problem.solve().digits(60).run().unwrap();
        let [root] = roots.regions() else { panic!("{roots}") };
        assert!(roots.outcome() == Outcome::Complete && !root.is_unique(), "{roots}");
        assert_digits(&root.bounds()[0], &number(exact), 60);
    }
}

#[test]
fn a_large_dense_step_heeds_the_budgets() {
    let sum = (1..=60).map(|j| format!("x({j})")).collect::<Vec<_>>().join(" + ");
    let equations: String = (1..=60).map(|i| format!("{i}*x({i}) + 0.001*({sum})^2 = 1;")).collect();
    let problem = model(&format!("variables x[60] in [0, 1]; constraints {equations} end"));
    let (start, limit) = (std::time::Instant::now(), std::time::Duration::from_millis(300));
    let roots = problem.solve().timeout(limit).digits(50_000).run().unwrap();
    assert!(roots.outcome() == Outcome::TimeLimit && start.elapsed() < 30 * limit);
    let refusal = problem.solve().max_memory(1 << 20).digits(1000).run().unwrap_err();
    assert_eq!(refusal.kind(), ia::ErrorKind::LimitExceeded);
}

#[test]
fn systems_budgets_and_refusals() {
    let head = "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 = 1;";
    let problem = model(&format!("{head} x = y; end"));
    let roots = problem.solve().digits(1000).run().unwrap();
    assert_unique(&roots, &[-number("0.5").sqrt(), number("0.5").sqrt()], 1000);
    for nodes in [1, roots.nodes() - 9] {
        let stopped = problem.solve().max_nodes(nodes).digits(1000).run().unwrap();
        assert_eq!(stopped.outcome(), Outcome::NodeLimit);
        assert!(
            roots
                .iter()
                .all(|root| stopped.iter().any(|region| !root.bounds()[0].is_disjoint(&region.bounds()[0])))
        );
    }
    let mut json = Vec::new();
    problem.solve().digits(3).run().unwrap().write_json(&mut json).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    assert_eq!(json["boxes"][1]["bounds"][0], serde_json::json!(["0.7071", "0.70711"]));
    assert!(
        model(&format!("{head} end")).solve().digits(9).run().unwrap_err().to_string().contains("isolated")
    );
    assert!(problem.solve().digits(9).max_precision(3).run().is_err());
}

#[test]
fn close_roots_are_printed_apart() {
    let problem = model("variables x in [-2,2]; constraints (x - 1.000001)*(x - 1.000002) = 0; end");
    let mut json = Vec::new();
    problem.solve().digits(3).run().unwrap().write_json(&mut json).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    let bound = |root: usize, end: usize| number(json["boxes"][root]["bounds"][0][end].as_str().unwrap());
    assert!(bound(0, 1).sup() < bound(1, 0).inf(), "{json}");
}

#[test]
fn a_tiny_root_needs_its_digits_too() {
    let problem = model("constants c in [1e-60,2e-60]; variables x in [-2,2]; constraints x = c; end");
    assert_eq!(problem.solve().digits(25).run().unwrap().outcome(), Outcome::PrecisionLimit);
}
