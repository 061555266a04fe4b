//! Single contractors and Gauss-Seidel on classroom examples.

use std::f64::consts::{FRAC_PI_2, PI};

use ia::contractor::{Contractor, ForwardBackward, Newton, PolytopeHull, Shaving};
use ia::prelude::*;
use ia::{ErrorKind, Problem};

use crate::support::{seeds, system};

fn contracted(problem: &Problem, mut contractor: impl Contractor) -> Vec<Interval> {
    let mut bounds: Vec<_> = problem.variables().map(|(_, domain)| domain).collect();
    contractor.contract(&mut bounds);
    bounds
}

fn propagated(variables: &str, constraints: &str) -> Vec<Interval> {
    let problem = system(variables, constraints);
    contracted(&problem, ForwardBackward::new(&problem).unwrap())
}

#[track_caller]
fn assert_just_around(found: &[Interval], hull: &[Interval]) {
    let is_close =
        |(found, hull): (&Interval, &Interval)| hull.is_subset(*found) && found.width() < hull.width() + 1e-7;
    assert!(found.iter().zip(hull).all(is_close), "{found:?}");
}

#[test]
fn forward_backward() {
    let product = propagated("x in [1,4]; y in [1,4]; z in [8,40]", "z = x*y");
    assert_eq!(product, [interval!(2, 4), interval!(2, 4), interval!(8, 16)]);
    assert_eq!(propagated("x in [2,4]; y in [1,9]", "y = x^2"), [interval!(2, 3), interval!(4, 9)]);
    assert_eq!(propagated("x in [-5,5]", "x^3 in [-27,27]"), [interval!(-3, 3)]);
    assert_eq!(propagated("x", "x^0 = 1"), [Interval::ENTIRE]);
    assert_eq!(propagated("x in [-4,-2]; y", "y = x^2")[1], interval!(4, 16));
    let [x, y, z] =
        propagated("x in [0,2*pi/3]; y in [-1,1]; z in [-1/2,3]", "x*y^2 - 2*z = 0; cos(x) + z = 0")[..]
    else {
        panic!("three sides")
    };
    assert!(
        x.inf() > FRAC_PI_2 - 1e-12
            && y.mag() < (2.0 / PI).sqrt() + 1e-12
            && z.inf() >= 0.0
            && z.sup() < 0.5 + 1e-12
    );
    assert!(y.contains((1.5 / PI).sqrt()) && x.contains(FRAC_PI_2.next_up()));
}

#[test]
fn stronger_contractors_pass_where_forward_backward_stalls() {
    let problem =
        system("a in [-10,10]; b in [-10,10]; c in [-1,1]; d in [-1,1]", "a + 2*b - c = 0; a - b - d = 0");
    let basic = ForwardBackward::new(&problem).unwrap();
    assert_just_around(
        &contracted(&problem, basic.clone().fixed_point(1e-10)),
        &[interval!(-3, 3), interval!(-2, 2)],
    );
    let hull = [interval!(-1, 1), interval!(-2 / 3, 2 / 3)];
    assert_just_around(&contracted(&problem, PolytopeHull::new(&problem).unwrap()), &hull);
    assert_just_around(&contracted(&problem, Newton::new(&problem).unwrap()), &hull);
    for shaving in [Shaving::three_b, Shaving::cid, Shaving::acid] {
        let shaved = contracted(&problem, shaving(basic.clone()).fixed_point(0.01));
        assert!(hull[0].is_subset(shaved[0]) && shaved[0].width() < 3.1, "{shaved:?}");
    }
}

#[test]
fn a_users_contractor_composes() {
    #[derive(Clone)]
    struct Within(Interval);
    impl Contractor for Within {
        fn contract(&mut self, bounds: &mut [Interval]) {
            bounds[0] = bounds[0].intersection(self.0);
        }
    }
    let problem = system("x in [-9,9]", "x^2 = 4");
    let [left, right, far] = [interval!(-3, -1), interval!(1, 3), interval!(20, 30)].map(Within);
    assert_eq!(contracted(&problem, left.clone().union(right.clone())), [interval!(-3, 3)]);
    assert_eq!(contracted(&problem, far.union(right.clone())), [interval!(1, 3)]);
    assert!(contracted(&problem, left.intersection(right.clone()))[0].is_empty());
    let roots =
        problem.solve().contractor(right.then(ForwardBackward::new(&problem).unwrap())).run().unwrap();
    crate::support::assert_unique(&roots, &[[2.0]]);
}

#[test]
fn gauss_seidel_encloses_the_solution_set() {
    let a = [[interval!(2, 4), interval!(-2, 1)], [interval!(-1, 2), interval!(2, 4)]];
    let b = [interval!(-2, 2); 2];
    for start in [interval!(-100, 100), Interval::ENTIRE] {
        let x = ia::linear::gauss_seidel(&a, &b, &[start; 2]).unwrap();
        assert!(x.iter().all(|side| interval!(-4, 4).is_subset(*side) && side.mag() < 14.1), "{x:?}");
    }
    assert!(ia::linear::gauss_seidel(&a, &b, &[interval!(50, 60); 2]).unwrap()[0].is_empty());
    assert_eq!(ia::linear::gauss_seidel(&a, &b[..1], &b).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    for mut random in seeds(100) {
        // Whole numbers, so that the right-hand side is exact.
        let n = random.usize(1..12);
        let mut whole = || Interval::from(f64::from(random.i32(-99..100)));
        let (x, mut a): (Vec<_>, Vec<Vec<_>>) =
            (0..n).map(|_| (whole(), (0..n).map(|_| whole()).collect())).unzip();
        (0..n).for_each(|i| a[i][i] += 300.0);
        let b: Vec<Interval> = a.iter().map(|row| row.iter().zip(&x).map(|(a, x)| a * x).sum()).collect();
        let found = ia::linear::gauss_seidel(&a, &b, &vec![Interval::ENTIRE; n]).unwrap();
        assert_just_around(&found, &x);
    }
}
