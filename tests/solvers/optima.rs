//! Optimisation problems with known answers.

use std::f64::consts::PI;

use ia::prelude::*;
use ia::{Optimum, Outcome};

use crate::classics::{Camel, GoldsteinPrice, Hartman, Ratz, Siam};
use crate::support::{covers, exact, is_at, minimum, model, programme};

#[track_caller]
fn assert_optimum<const N: usize>(optimum: &Optimum, value: &str, points: &[[f64; N]]) {
    assert_eq!(optimum.outcome(), Outcome::Complete, "{optimum}");
    assert!(exact(value).is_subset(optimum.value()) && optimum.value().width() <= 1e-9, "{optimum}");
    assert_eq!(optimum.minimizers().len(), points.len(), "{optimum}");
    assert!(
        optimum.minimizers().iter().zip(points).all(|(region, point)| is_at(region, point, 1e-8)),
        "{optimum}"
    );
}

fn tight(search: ia::Search<Optimum>) -> Optimum {
    search.tolerance(1e-9).max_nodes(50_000).run().unwrap()
}

#[test]
fn the_classic_minima() {
    let (x, y) = (0.089_842_013_100_318_06, 0.712_656_403_020_739_6);
    let camel = tight(ia::minimize(Camel, [interval!(-2, 2); 2]));
    assert_optimum(&camel, "-1.03162845348987735041636543714940299235", &[[-x, y], [x, -y]]);
    assert_optimum(&tight(ia::minimize(GoldsteinPrice, [interval!(-2, 2); 2])), "3", &[[0.0, -1.0]]);
    let well =
        [0.201_689_511, 0.150_010_691_8, 0.476_873_974_2, 0.275_332_430_5, 0.311_651_616_6, 0.657_300_534_1];
    let hartman = tight(ia::minimize(Hartman, [interval!(0, 1); 6]));
    assert_optimum(&hartman, "-3.32236801141551480008431215267044324058", &[well]);
    let siam = tight(ia::minimize(Siam, [interval!(-1, 1); 2]));
    assert_optimum(
        &siam,
        "-3.30686864747523728007611377089851565716648236",
        &[[-0.024_403_079_694, 0.210_612_427_155]],
    );
    let ratz = tight(ia::minimize(Ratz, [interval!(-10, 10); 9]));
    assert_optimum(&ratz, "0", &[[1.0; 8]]);
    assert_eq!(ratz.minimizers()[0].bounds()[8], interval!(-10, 10));
}

#[test]
fn hock_schittkowski_71_with_exact_equalities() {
    let constraints = "x(1)*x(2)*x(3)*x(4) >= 25; x(1)^2 + x(2)^2 + x(3)^2 + x(4)^2 = 40;";
    let optimum = minimum("x[4] in [1,5]", "x(1)*x(4)*(x(1) + x(2) + x(3)) + x(3)", constraints);
    assert_optimum(
        &optimum,
        "17.0140172891563015510",
        &[[1.0, 4.742_999_637_26, 3.821_149_984_18, 1.379_408_293_17]],
    );
}

interval_fn! {
    fn kinked(s: f64, a: f64) -> f64 { 1.0 + (s * s + a * a) * (s - a).abs() + a.abs() }
    fn hill(x: f64, y: f64) -> f64 { x * y * (3.0 - x - y) }
    fn michalewicz(x: [f64; 50]) -> f64 {
        -(0..50).map(|i| x[i].sin() * ((i + 1) as f64 * x[i] * x[i] / PI).sin().powi(20)).sum::<f64>()
    }
}

#[test]
fn minimisers_on_edges_and_kinks() {
    assert_optimum(&minimum("x in [-1,1]", "x", "x <= 0;"), "-1", &[[-1.0]]);
    assert_optimum(&minimum("x in [0.1,1]; y in [-0.3,0.7]", "x - y*x", ""), "0.03", &[[0.1, 0.7]]);
    assert_optimum(
        &minimum("x in [-1,1]; y in [-1,1]", "-(x + y)^2 - x^2", ""),
        "-5",
        &[[-1.0; 2], [1.0; 2]],
    );
    assert_optimum(&tight(ia::minimize(Kinked, [interval!(-1, 1); 2])), "1", &[[0.0; 2]]);
    let kinked = minimum("s in [-1,1]; a in [-1,1]", "1 + (s^2 + a^2)*abs(s - a) + abs(a)", "");
    assert_optimum(&kinked, "1", &[[0.0; 2]]);
    assert_optimum(&minimum("x in [-2,2]", "sqrt(x) + x", ""), "0", &[[0.0]]);
    assert_optimum(&tight(ia::maximize(Hill, [interval!(0, 2); 2])), "1", &[[1.0; 2]]);
}

#[test]
fn a_cusp_has_no_multipliers_and_is_still_found() {
    let optimum = minimum("x in [-1,2]; y in [-1,2]", "x", "y <= x^3; y >= 0;");
    assert!(optimum.value().contains(0.0) && covers(optimum.minimizers(), &[0.0, 0.0]), "{optimum}");
    assert_eq!(optimum.outcome(), Outcome::Complete);
}

#[test]
fn integer_variables() {
    let optimum = minimum("k in [-9,9]; x in [-9,9]", "(k - 2.4)^2 + (x - k/4)^2", "integer(k);");
    assert_optimum(&optimum, "0.16", &[[2.0, 0.5]]);
    let knapsack = minimum(
        "a in [0,9]; b in [0,9]",
        "-5*a - 4*b",
        "integer(a); integer(b); 6*a + 4*b <= 23; a + 2*b <= 6;",
    );
    assert_optimum(&knapsack, "-19", &[[3.0, 1.0]]);
}

#[test]
fn independent_parts_add_up() {
    let optimum =
        ia::minimize(Michalewicz, [Interval::PI.hull(Interval::ZERO); 50]).tolerance(1e-6).run().unwrap();
    // The certified value of Vanaret, Gotteland, Durand and Alliot (2014), to its eight decimals.
    assert!(!optimum.value().is_disjoint(interval!(-49.624_832_33, -49.624_832_31)), "{optimum}");
    assert_eq!((optimum.outcome(), optimum.minimizers().len()), (Outcome::Complete, 1));
    let many = programme("x[50] in [-5,5]", "500 + sum(i=1:50, x(i)^2 - 10*cos(2*pi*x(i)))", "");
    let many = many.optimize().value_only().tolerance(1e-9).run().unwrap();
    assert!(many.outcome() == Outcome::Complete && many.value().contains(0.0), "{many}");
    let wells = minimum("x in [-2,2]; y in [-2,2]", "(x^2 - 1)^2 + (y^2 - 1)^2 + 7", "");
    assert_optimum(&wells, "7", &[[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]]);
    let cancelling = programme("x in [1,2]; y in [-1,2]", "1000*x*ln(x + 1) - 693*exp(-y^2)", "");
    let cancelling = cancelling.optimize().value_only().relative_tolerance(1e-6).run().unwrap();
    assert!(cancelling.outcome() == Outcome::Complete && cancelling.value().width() < 1.5e-7, "{cancelling}");
}

#[test]
fn outcomes_are_honest() {
    let infeasible = minimum("x in [-1,1]; y in [-1,1]", "x", "x^2 + y^2 >= 3;");
    assert!(infeasible.outcome() == Outcome::Infeasible && infeasible.value().is_empty());
    assert_eq!(minimum("x in [-2,-1]", "ln(x)", "").outcome(), Outcome::Infeasible);
    for (variables, objective) in [("x", "x"), ("x in [0,1]", "ln(x)"), ("x in [-1,1]; y in [1,2]", "y/x")] {
        assert_eq!(minimum(variables, objective, "").outcome(), Outcome::PossiblyUnbounded, "{objective}");
    }
    // The one feasible point is a double root, which no test can prove.
    let touching = minimum("x in [0,2]", "x", "(x^2 - 2)^2 = 0;");
    assert!(
        touching.outcome() == Outcome::NoFeasiblePoint && touching.value().sup() == f64::INFINITY,
        "{touching}"
    );
    assert!(minimum("x in [0,oo]; y in [1,2]", "y*exp(-x)", "").value().contains(0.0));
    let finest = ia::minimize(Camel, [interval!(-2, 2); 2]).tolerance(0.0).run().unwrap();
    assert!(finest.outcome() == Outcome::PrecisionLimit && finest.value().width() < 1e-13, "{finest}");
}

#[test]
fn slack_solves_the_relaxed_problem_and_says_so() {
    let relaxed = programme("x in [0,2]", "x", "x = 1;").optimize().equality_slack(0.25).run().unwrap();
    assert!(relaxed.value().contains(0.75) && relaxed.to_string().contains("relaxed"), "{relaxed}");
}

#[test]
fn slack_relaxes_only_what_is_written_as_an_equation() {
    for constraint in ["integer(2*x);", "2*x in [2, 2];", "2*x in 2;"] {
        let exact =
            programme("x in [0.6, 2]", "x", constraint).optimize().equality_slack(0.25).run().unwrap();
        assert!(exact.value().contains(1.0) && exact.value().width() < 1e-5, "{constraint} {exact}");
        assert!(!exact.to_string().contains("relaxed"), "{constraint} {exact}");
    }
    let mixed = programme("x in [0.6, 2]; y in [0, 9]", "x + y", "integer(2*x); y = 3;");
    let stated = ia::problem! { var x, y in [0.6, 9]; minimize x + y; 2 * x in [2, 2]; y == 3; }.unwrap();
    for problem in [mixed, stated] {
        let optimum = problem.optimize().equality_slack(0.25).run().unwrap();
        assert!(optimum.value().contains(3.75) && optimum.value().width() < 1e-5, "{optimum}");
    }
}

#[test]
fn an_uncertain_objective_ends_with_the_minima_of_all_its_cases() {
    let text = "constants p in [1,2]; variables x in [-3,3]; minimize (x - p)^2 + p;";
    let optimum = model(text).optimize().max_nodes(50_000).run().unwrap();
    assert!(
        optimum.outcome() == Outcome::PrecisionLimit && interval!(1, 2).is_subset(optimum.value()),
        "{optimum}"
    );
    assert!([1.0, 1.5, 2.0].iter().all(|&x| covers(optimum.minimizers(), &[x])), "{optimum}");
}

#[test]
fn the_readme_shows_real_output() {
    let minimum = ia::minimize(Camel, [interval!(-2, 2); 2]).tolerance(1e-9).threads(1).run().unwrap();
    assert!(include_str!("../../README.md").replace('\r', "").contains(&minimum.to_string()), "{minimum}");
}
