//! Arithmetic and conversions.

use ia::linear::{IntervalMatrix, IntervalVector};
use ia::{Interval, interval};

use crate::exact::{self, Random, Rows};

#[test]
fn point_products_hold_the_exact_ones_at_every_scale() {
    let mut random = Random(7);
    for (n, terms) in [(1, 1), (3, 5), (18, 40)] {
        for (left, right) in [(1.0, 1.0), (1e-160, 1e-162), (1e-320, 1e300), (1e300, 1e-320), (1e154, 1e154)]
        {
            let mut rows =
                |scale| (0..n).map(|_| (0..terms).map(|_| scale * random.next()).collect()).collect();
            let (a, b): (Rows, Rows) = (rows(left), rows(right));
            let [first, second] = [&a, &b].map(|rows| IntervalMatrix::from_rows(rows).unwrap());
            let product = first.product(&second.transpose()).unwrap();
            for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
                assert!(exact::dot(&a[i], &b[j]).is_subset(product[(i, j)]));
                assert!(left != 1.0 || product[(i, j)].width() < 1e-12);
            }
        }
    }
}

#[test]
fn wide_products_are_at_most_half_as_wide_again() {
    let mut random = Random(8);
    let mut entry = |_, _| Interval::from(random.next()).hull(random.next().into());
    let [a, b] = [(20, 30), (30, 20)].map(|(m, n)| IntervalMatrix::from_fn(m, n, &mut entry).unwrap());
    let product = a.product(&b).unwrap();
    for j in 0..20 {
        let ranges = a.apply(&(0..30).map(|k| b[(k, j)]).collect::<Vec<_>>()).unwrap();
        for (i, range) in ranges.iter().enumerate() {
            assert!(range.is_subset(product[(i, j)]) && product[(i, j)].width() <= 1.5 * range.width());
        }
    }
    let unbounded = IntervalMatrix::from_rows(&[[Interval::ENTIRE, Interval::ZERO]]).unwrap();
    assert!(unbounded.product(&unbounded.transpose()).unwrap()[(0, 0)].is_entire());
}

#[test]
fn conversions_and_small_operations() {
    let a = IntervalMatrix::from_row_major(2, 3, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]).unwrap();
    assert_eq!((a.shape(), a.get(1, 0), a.get(2, 0)), ((2, 3), Some(interval!(4)), None));
    assert_eq!(a.sum(&a).unwrap(), a.scaled(3.0).unwrap().difference(&a).unwrap());
    let x = IntervalVector::from_slice(&[1.0, 4.0]).unwrap();
    assert_eq!(x.sum(&x).unwrap().difference(&[1.0, 1.0]).unwrap().to_string(), "([1, 1], [7, 7])");
    assert_eq!(x.dot(&x).unwrap(), interval!(17));
    assert_eq!(IntervalMatrix::identity(2).unwrap().to_string(), "([1, 1], [0, 0])\n([0, 0], [1, 1])");
    assert!(IntervalMatrix::identity(0).unwrap().solve::<f64>(&[]).unwrap().is_empty());
}
