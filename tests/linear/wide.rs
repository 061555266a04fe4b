//! Systems with interval entries.

use ia::linear::{IntervalMatrix, Method};
use ia::{Interval, interval};

use crate::exact::{self, Random, Rows, assert_holds};

const METHODS: [Method; 4] =
    [Method::Automatic, Method::Krawczyk, Method::HansenSengupta, Method::HansenBliekRohn];

#[test]
fn barth_and_nuding() {
    let rows = [[interval!(2, 4), interval!(-2, 1)], [interval!(-1, 2), interval!(2, 4)]];
    let a = IntervalMatrix::from_rows(&rows).unwrap();
    a.prove_regular().unwrap();
    for method in METHODS {
        // The hull is ±4, and that of the preconditioned system ±14.
        for x in a.solve_by(method, &[interval!(-2, 2); 2]).unwrap().iter() {
            assert!(interval!(-4, 4).is_subset(*x) && x.mag() < 14.000001, "{method:?}: {x}");
        }
    }
}

#[test]
fn hansen_bliek_rohn_is_the_hull_around_the_identity() {
    let rows =
        [[interval!(0.75, 1.25), interval!(-0.25, 0.25)], [interval!(-0.25, 0.25), interval!(0.75, 1.25)]];
    let x = IntervalMatrix::from_rows(&rows).unwrap().solve_by(Method::HansenBliekRohn, &[1.0, 1.0]).unwrap();
    assert!(interval!(0.5, 2).is_subset(x[0]) && x[0].width() < 1.5 + 1e-12, "{x}");
}

#[test]
fn every_method_holds_the_corners_and_little_more() {
    let mut random = Random(6);
    for (n, radius) in [(1, 0.3), (2, 0.01), (2, 1e-9), (3, 0.02), (6, 0.003), (6, 1e-15)] {
        let (middle, right) = (random.conditioned(n.max(2), 5.0), [random.vector(n), random.vector(n)]);
        let widen = |x: f64| x * Interval::new(1.0 - radius, 1.0 + radius).unwrap();
        let a = IntervalMatrix::from_fn(n, n, |i, j| widen(middle[i][j])).unwrap();
        let b = IntervalMatrix::from_fn(n, 2, |i, j| widen(right[j][i])).unwrap();
        let mut hulls = vec![vec![Interval::EMPTY; n]; 2];
        for sample in 0..400 {
            let mut corner = |x: Interval| if random.next() < 0.0 { x.inf() } else { x.sup() };
            let rows: Rows = (0..n).map(|i| (0..n).map(|j| corner(a[(i, j)])).collect()).collect();
            let x = exact::solve(&rows, &(0..n).map(|i| corner(b[(i, sample % 2)])).collect::<Vec<_>>());
            hulls[sample % 2].iter_mut().zip(x).for_each(|(hull, x)| *hull = hull.hull(x));
        }
        for method in METHODS {
            let x = a.solve_columns(method, &b).unwrap();
            for (j, hull) in hulls.iter().enumerate() {
                assert_holds(&(0..n).map(|i| x[(i, j)]).collect::<Vec<_>>(), hull, 0);
                assert!((0..n).all(|i| x[(i, j)].width() < 3.0 * hull[i].width() + 1e-12), "{method:?}: {x}");
            }
        }
        let unit = a.product(&a.inverse().unwrap()).unwrap();
        assert!((0..n).all(|i| unit[(i, i)].contains(1.0) && unit[(i, i)].width() < 200.0 * radius + 1e-12));
    }
}
