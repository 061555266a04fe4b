//! Integer variables, against enumeration.

use fastrand::Rng;
use ia::{Outcome, Region, Status};

use crate::support::{covers, minimum, seeds, solve};

/// A quadratic with whole coefficients.
struct Quadratic(Vec<(f64, Vec<usize>)>);

impl Quadratic {
    fn random(random: &mut Rng, n: usize) -> Self {
        let mut terms: Vec<_> = (0..n).map(|j| (random.i8(-9..=9).into(), vec![j])).collect();
        terms.extend((0..4).map(|_| (random.i8(-3..=3).into(), vec![random.usize(..n), random.usize(..n)])));
        Self(terms)
    }

    fn at(&self, x: &[f64]) -> f64 {
        self.0.iter().map(|(c, factors)| factors.iter().fold(*c, |product, &j| product * x[j])).sum()
    }

    fn text(&self) -> String {
        let term = |(c, factors): &(f64, Vec<usize>)| {
            factors.iter().fold(format!("({c})"), |text, j| format!("{text}*x{j}"))
        };
        self.0.iter().map(term).collect::<Vec<_>>().join(" + ")
    }
}

/// The declarations of four or five integer variables, their constraints, and every point.
fn grid(random: &mut Rng) -> (String, String, Vec<Vec<f64>>) {
    let (mut variables, mut constraints, mut points) = (Vec::new(), String::new(), vec![Vec::new()]);
    for j in 0..random.usize(4..=5) {
        let (low, high) = (random.i8(-2..=0), random.i8(1..=2));
        variables.push(format!("x{j} in [{low},{high}]"));
        constraints += &format!("integer(x{j});");
        let extend = |start: Vec<f64>| (low..=high).map(move |x| [&start[..], &[x.into()]].concat());
        points = points.into_iter().flat_map(extend).collect();
    }
    (variables.join(";"), constraints, points)
}

#[test]
fn every_whole_solution_is_found_and_no_other() {
    for mut random in seeds(300) {
        let (variables, integers, mut points) = grid(&mut random);
        let f = Quadratic::random(&mut random, points[0].len());
        let level = f.at(&points[random.usize(..points.len())]);
        let roots = solve(&variables, &format!("{integers} {} = {level}", f.text()));
        points.retain(|x| f.at(x) == level);
        assert!(points.iter().all(|x| covers(roots.regions(), x)), "{} = {level}\n{roots}", f.text());
        // A variable that cancels out stays whole in one region.
        let is_proved = |region: &Region| {
            let corner: Vec<_> = region.bounds().iter().map(|side| side.inf()).collect();
            region.status() != Status::Undecided && points.contains(&corner)
        };
        assert!(roots.iter().all(is_proved), "{} = {level}\n{roots}", f.text());
    }
}

#[test]
fn every_whole_minimiser_is_found() {
    for mut random in seeds(600) {
        let (variables, mut constraints, mut points) = grid(&mut random);
        let n = points[0].len();
        for _ in 0..3 {
            let (g, limit) = (Quadratic::random(&mut random, n), f64::from(random.i8(-8..=2)));
            constraints += &format!("{} <= {limit};", g.text());
            points.retain(|x| g.at(x) <= limit);
        }
        let f = Quadratic::random(&mut random, n);
        let optimum = minimum(&variables, &f.text(), &constraints);
        let least = points.iter().map(|x| f.at(x)).fold(f64::INFINITY, f64::min);
        let is_right = match optimum.outcome() {
            Outcome::Infeasible => points.is_empty(),
            outcome => outcome == Outcome::Complete && optimum.value().contains(least),
        };
        let is_covered = points.iter().all(|x| f.at(x) > least || covers(optimum.minimizers(), x));
        assert!(is_right && is_covered, "{variables}\n{}\n{constraints}\n{optimum}", f.text());
    }
}

#[test]
fn a_relaxation_that_leaves_fractional_bounds_loses_nothing() {
    let optimum = minimum(
        "x in [0,1]; y in [-2,2]; z in [0,2]; u in [-1,1]",
        "6*x+8*y-3*z-3*u+2*z*u-3*z*y-2*x*x-y*x",
        "integer(x); integer(y); integer(z); integer(u); -2*x+3*y-4*u+z*u+3*u*x-2*x*z+u*y<=0;
         -2*x+9*y-9*u>=1; 8*x+3*y-z-2*u+3*u*u-y*u>=-8;",
    );
    assert!(optimum.value().contains(-3.0) && covers(optimum.minimizers(), &[1.0, 0.0, 2.0, -1.0]));
    let roots = solve(
        "x in [-1,2]; y in [-1,2]; z in [-2,1]; u in [0,2]; v in [-2,1]",
        "integer(x); integer(y); integer(z); integer(u); integer(v);
         -8*x+6*y-6*z-2*u-7*v-3*x*v-2*v*y+3*z*x+z*u-2*v*v=-8",
    );
    assert!(covers(roots.regions(), &[1.0, 0.0, -1.0, 1.0, 0.0]));
}

#[test]
fn a_domain_that_may_be_empty_is_not_called_feasible() {
    for (domain, constraints) in [("[1+exp(-100),1.5]", "integer(y);"), ("[pi,3.14159265358979323]", "")] {
        let optimum = minimum(&format!("x in [0,1]; y in {domain}"), "x", constraints);
        assert!(optimum.feasible_point().is_none() && optimum.outcome() != Outcome::Complete, "{optimum}");
    }
}

#[test]
fn strict_inequalities_exclude_their_bound() {
    let least = minimum("n in [0,5]", "n", "integer(n); n > 2;");
    assert_eq!((least.outcome(), least.value()), (Outcome::Complete, 3.0.into()));
    crate::support::assert_unique(&solve("n in [0,9]", "integer(n); n >= 2; n < 4"), &[[2.0], [3.0]]);
    // Over the reals, the infimum is still enclosed.
    assert!(minimum("x in [0,5]", "x", "x > 2;").value().contains(2.0));
}
