//! Systems with no width.

use ia::ErrorKind;
use ia::linear::IntervalMatrix;

use crate::exact::{self, Random, Rows, assert_holds};

#[test]
fn fifty_bits_up_to_condition_1e12_and_never_wrong_beyond() {
    let (mut random, mut refusals) = (Random(1), 0);
    for n in [2, 3, 7, 20, 45] {
        for exponent in [0, 4, 8, 10, 12, 13, 14, 15, 16, 17, 20] {
            let (a, b) = (random.conditioned(n, 10_f64.powi(exponent)), random.vector(n));
            match IntervalMatrix::from_rows(&a).unwrap().solve(&b) {
                Ok(x) => assert_holds(&x, &exact::solve(&a, &b), if exponent <= 14 { 50 } else { 0 }),
                Err(error) => {
                    assert!(
                        exponent > 14 && error.kind() == ErrorKind::Unverified,
                        "{n}, {exponent}: {error}"
                    );
                    refusals += 1;
                }
            }
        }
    }
    assert!(refusals > 0);
}

#[test]
fn a_large_ill_conditioned_system_keeps_fifty_bits() {
    let mut random = Random(2);
    // On this grid the right-hand side of a solution of ±1 is exact.
    let snap = |row: Vec<f64>| row.iter().map(|x| (x + 32.0) - 32.0).collect();
    let a: Rows = random.conditioned(300, 1e12).into_iter().map(snap).collect();
    let x: Vec<_> = random.vector(300).into_iter().map(f64::signum).collect();
    let b: Vec<f64> = a.iter().map(|row| row.iter().zip(&x).map(|(a, x)| a * x).sum()).collect();
    let found = IntervalMatrix::from_rows(&a).unwrap().solve(&b).unwrap();
    assert_holds(&found, &x.into_iter().map(Into::into).collect::<Vec<_>>(), 50);
}

#[test]
fn bad_scaling_costs_nothing() {
    let mut random = Random(3);
    for (rows, columns, all) in [(100.0, 0.0, 1.0), (0.0, 100.0, 1.0), (30.0, 30.0, 1.0), (0.0, 0.0, 1e-280)]
    {
        let mut scales = |range: f64| (0..12).map(|_| 10_f64.powf(range * random.next())).collect::<Vec<_>>();
        let (rows, columns, mut a) = (scales(rows), scales(columns), random.conditioned(12, 1e4));
        for (row, scale) in a.iter_mut().zip(&rows) {
            row.iter_mut().zip(&columns).for_each(|(a, column)| *a *= scale * column * all);
        }
        let b: Vec<_> = rows.iter().map(|scale| scale * all * random.next()).collect();
        assert_holds(&IntervalMatrix::from_rows(&a).unwrap().solve(&b).unwrap(), &exact::solve(&a, &b), 50);
    }
}

#[test]
fn underflow_and_overflow_never_mislead() {
    let (mut random, mut solved) = (Random(4), 0);
    for left in [1e-320, 1e-305, 1e-160, 1.0, 1e160, 1e307] {
        for right in [1e-322, 1e-300, 1.0, 1e308] {
            let mut scaled = |scale: f64| random.vector(4).iter().map(|x| x * scale).collect::<Vec<_>>();
            let (a, b): (Rows, _) = ((0..4).map(|_| scaled(left)).collect(), scaled(right));
            if let Ok(x) = IntervalMatrix::from_rows(&a).unwrap().solve(&b) {
                assert_holds(&x, &exact::solve(&a, &b), 0);
                solved += 1;
            }
        }
    }
    assert!(solved >= 12, "{solved}");
}

#[test]
fn rohns_triangle_does_not_double_its_widths() {
    let mut a: Rows = (0..100).map(|i| (0..100).map(|j| f64::from(j <= i)).collect()).collect();
    a[0][0] = 1.0_f64.next_down();
    let x = IntervalMatrix::from_rows(&a).unwrap().solve(&[1.0; 100]).unwrap();
    assert_holds(&x, &exact::solve(&a, &[1.0; 100]), 0);
    assert!(x.iter().all(|x| x.width() <= f64::EPSILON), "{x}");
}

#[test]
fn any_approximation_is_certified_and_the_inverse_is_tight() {
    let mut random = Random(5);
    let (rows, b) = (random.conditioned(9, 1e9), random.vector(9));
    let (a, solution) = (IntervalMatrix::from_rows(&rows).unwrap(), exact::solve(&rows, &b));
    for start in [solution.iter().map(|x| x.mid()).collect(), vec![0.0; 9], vec![-1e15; 9], vec![1e200; 9]] {
        assert_holds(&a.certify(&b, &start).unwrap(), &solution, 50);
    }
    let inverse = a.inverse().unwrap();
    for j in 0..9 {
        let (column, unit): (Vec<_>, Vec<_>) = (0..9).map(|i| (inverse[(i, j)], f64::from(i == j))).unzip();
        assert_holds(&column, &exact::solve(&rows, &unit), 50);
    }
}

#[test]
fn scaled_columns_with_zeros_are_solved() {
    let big = 2_f64.powi(60);
    let a = [[5.0, 0.0, 2.0], [0.0, 3.0, 1.0], [2.0, 2.0, 0.0]]
        .map(|[a, b, c]| vec![a * big, b / big, c / big])
        .to_vec();
    let x = IntervalMatrix::from_rows(&a).unwrap().solve(&[1.0; 3]).unwrap();
    assert_holds(&x, &exact::solve(&a, &[1.0; 3]), 50);
}
