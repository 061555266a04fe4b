//! Exact solutions, and seeded matrices.

use ia::Interval;
use ia_core::rational::{Rational, enclose, from_f64};
use rug::{Float, Integer};

pub type Rows = Vec<Vec<f64>>;

pub struct Random(pub u64);

impl Random {
    /// Uniform in `[-1, 1)`.
    pub fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        (self.0 as i64 >> 11) as f64 * f64::EPSILON
    }

    pub fn vector(&mut self, n: usize) -> Vec<f64> {
        (0..n).map(|_| self.next()).collect()
    }

    /// Geometrically spaced singular values, mixed by reflections on both sides.
    pub fn conditioned(&mut self, n: usize, condition: f64) -> Rows {
        let value = |i: usize| condition.powf(-(i as f64) / (n - 1) as f64);
        let mut a: Rows = (0..n).map(|i| (0..n).map(|j| f64::from(i == j) * value(i)).collect()).collect();
        for _ in 0..2 * n.min(20) {
            let v = self.vector(n);
            let dot = |x: &[f64]| x.iter().zip(&v).map(|(x, v)| x * v).sum::<f64>();
            let factors: Vec<_> = a.iter().map(|row| 2.0 * dot(row) / dot(&v)).collect();
            a = (0..n).map(|j| (0..n).map(|i| a[i][j] - factors[i] * v[j]).collect()).collect();
        }
        a
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> Interval {
    let exact = |x| from_f64(x).unwrap();
    enclose(&a.iter().zip(b).fold(Rational::ZERO, |sum, (&a, &b)| sum + exact(a) * exact(b)))
}

/// The tightest intervals around the solution, by Bareiss's fraction-free elimination.
pub fn solve(a: &Rows, b: &[f64]) -> Vec<Interval> {
    let whole = |(row, b): (&Vec<f64>, &f64)| {
        let entries: Vec<_> = row.iter().chain([b]).map(|x| Float::with_val(53, x)).collect();
        let least = entries.iter().filter_map(Float::get_exp).min().unwrap();
        entries.into_iter().map(|x| (x << (53 - least)).to_integer().unwrap()).collect()
    };
    let mut rows: Vec<Vec<Integer>> = a.iter().zip(b).map(whole).collect();
    let (n, mut previous) = (b.len(), Integer::from(1));
    for p in 0..n {
        let found = (p..n).find(|&i| rows[i][p] != 0).expect("a regular matrix");
        rows.swap(p, found);
        let pivot = rows[p].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|&(i, _)| i != p) {
            for j in p + 1..=n {
                row[j] = (row[j].clone() * &pivot[p] - &row[p] * &pivot[j]).div_exact(&previous);
            }
        }
        previous = pivot[p].clone();
    }
    let rational = |x: &Integer| x.to_string().parse::<Rational>().unwrap();
    rows.iter().map(|row| enclose(&(rational(&row[n]) / rational(&previous)))).collect()
}

#[track_caller]
pub fn assert_holds(found: &[Interval], exact: &[Interval], bits: i32) {
    assert_eq!(found.len(), exact.len());
    for (found, exact) in found.iter().zip(exact) {
        assert!(exact.is_subset(*found), "{found:?} misses {exact:?}");
        assert!(bits == 0 || found.width() <= exact.mag() * 0.5_f64.powi(bits), "{found:?} is wide");
    }
}
