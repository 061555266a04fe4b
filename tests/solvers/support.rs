//! Short ways to state a problem and to check its answer, and random expressions.

use fastrand::Rng;
use ia::{Interval, Optimum, Outcome, Problem, Region, Roots, Status};

pub fn model(text: &str) -> Problem {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

pub fn system(variables: &str, constraints: &str) -> Problem {
    model(&format!("variables {variables}; constraints {constraints}; end"))
}

pub fn solve(variables: &str, constraints: &str) -> Roots {
    let roots = system(variables, constraints).solve().max_nodes(20_000).threads(1).run().unwrap();
    assert!(!roots.outcome().is_stopped(), "{constraints}: {roots}");
    roots
}

pub fn programme(variables: &str, objective: &str, constraints: &str) -> Problem {
    model(&format!("variables {variables}; minimize {objective}; constraints {constraints} end"))
}

pub fn minimum(variables: &str, objective: &str, constraints: &str) -> Optimum {
    programme(variables, objective, constraints)
        .optimize()
        .tolerance(1e-9)
        .max_nodes(50_000)
        .threads(1)
        .run()
        .unwrap()
}

/// The tightest interval around a decimal.
pub fn exact(decimal: &str) -> Interval {
    format!("[{decimal}]").parse().unwrap()
}

pub fn holds(bounds: &[Interval], point: &[f64]) -> bool {
    bounds.iter().zip(point).all(|(side, &x)| side.contains(x))
}

pub fn covers(regions: &[Region], point: &[f64]) -> bool {
    regions.iter().any(|region| holds(region.bounds(), point))
}

/// Whether `region` is within `distance` of `point` in each variable, and no wider.
pub fn is_at(region: &Region, point: &[f64], distance: f64) -> bool {
    region.bounds().iter().zip(point).all(|(&side, &x)| (side - x).mag() <= distance)
}

/// The result is these unique roots, in this order, and nothing else.
#[track_caller]
pub fn assert_unique<const N: usize>(roots: &Roots, expected: &[[f64; N]]) {
    assert_eq!((roots.regions().len(), roots.outcome()), (expected.len(), Outcome::Complete), "{roots}");
    for (root, point) in roots.iter().zip(expected) {
        assert!(root.status() == Status::Unique && is_at(root, point, 1e-10), "{point:?}: {roots}");
    }
}

/// One seeded generator for each case. `IA_SOLVER_CASES` multiplies their number.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let factor = std::env::var("IA_SOLVER_CASES").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(Rng::with_seed)
}

/// A multiple of 1/8 of magnitude at most 2, which is exact both as a decimal and as a double.
pub fn eighths(random: &mut Rng) -> f64 {
    f64::from(random.i32(-16..=16)) / 8.0
}

/// A random expression in `x(1)` to `x(n)` that is defined everywhere, and often not smooth.
pub fn expression(random: &mut Rng, n: usize, depth: u32) -> String {
    if depth == 0 {
        return format!("x({})", random.usize(1..=n));
    }
    let (a, c) = (expression(random, n, depth - 1), eighths(random));
    let depth = random.u32(0..depth);
    let b = expression(random, n, depth);
    match random.u32(0..18) {
        0..3 => format!("({a} + ({c})*{b})"),
        3..6 => format!("({a}*({b} + ({c})))"),
        6 => format!("({a}^2 - {b})"),
        7 => format!("({a}^3 + {b})"),
        8 => format!("sin({a} + 2*{b})"),
        9 => format!("({b}*cos({a}))"),
        10 => format!("(exp(atan({a})) - {b})"),
        11 => format!("({a}/(0.3 + {b}^2))"),
        12 => format!("({b}*ln(0.1 + {a}^2))"),
        13 => format!("(sqrt(abs({a} - ({c}))) + {b})"),
        14 => format!("max({a}, ({c}) - {b})"),
        15 => format!("(abs({a} - ({c})) - {b})"),
        16 => format!("(tanh({a})*{b} + 0.1*{a})"),
        _ => format!("({a} + 0.25*sign({b} - ({c})))"),
    }
}

/// The expression with the point's coordinates in place of its variables.
pub fn at(expression: &str, point: &[f64]) -> String {
    let place =
        |text: String, (j, x): (usize, &f64)| text.replace(&format!("x({})", j + 1), &format!("({x})"));
    point.iter().enumerate().fold(expression.to_owned(), place)
}
