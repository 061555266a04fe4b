//! Verified linear algebra.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Deref, Index};

use ia::linear::{Entry, IntervalMatrix, IntervalVector, Method, gauss_seidel};
use ia::{ErrorKind, Interval, interval};

use crate::support::{Plain, Result, assert_between, assert_encloses};

implements!(f64, Interval: Entry);
implements!(IntervalMatrix, IntervalVector: Plain + Clone + Debug + Display + PartialEq + Eq);
implements!(IntervalMatrix: Index<(usize, usize), Output = Interval>);
implements!(IntervalVector: Deref<Target = [Interval]> + AsRef<[Interval]>);
implements!(Vec<Interval>: From<IntervalVector>);
implements!(Method: Plain + Clone + Copy + Debug + Default + PartialEq + Eq + Hash);
signatures! { IntervalMatrix:
    fn(&IntervalMatrix, &[Interval]) -> Result<IntervalVector> = apply solve;
    fn(&IntervalMatrix, Method, &[Interval]) -> Result<IntervalVector> = solve_by;
    fn(&IntervalMatrix, Interval) -> Result<IntervalMatrix> = scaled;
}
signatures! { IntervalVector:
    fn(&[Interval]) -> Result<IntervalVector> = from_slice;
    fn(&IntervalVector, &[Interval]) -> Result<IntervalVector> = sum difference;
    fn(&IntervalVector, &[Interval]) -> Result<Interval> = dot;
}

const ROWS: [[f64; 2]; 2] = [[4.0, 1.0], [2.0, 3.0]];
const RIGHT_SIDE: [f64; 2] = [1.0, 2.0];
const SOLUTION: [f64; 2] = [0.1, 0.6];

#[track_caller]
fn assert_vector(found: IntervalVector, exact: [f64; 2]) {
    assert_eq!(found.len(), 2);
    found.iter().zip(exact).for_each(|(&found, exact)| assert_encloses(found, exact, 1e-12));
}

#[track_caller]
fn assert_matrix(found: IntervalMatrix, exact: [[f64; 2]; 2]) {
    assert_eq!(found.shape(), (2, 2));
    for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        assert_encloses(found[(i, j)], exact[i][j], 1e-12);
    }
}

#[test]
fn matrices_and_vectors_compute() -> Result {
    fn from_any<T: Entry>(entries: &[T]) -> Result<IntervalMatrix> {
        IntervalMatrix::from_row_major(2, 2, entries)
    }
    let (a, identity) = (IntervalMatrix::from_rows(&ROWS)?, IntervalMatrix::identity(2)?);
    assert_eq!(a, from_any(ROWS.as_flattened())?);
    assert_eq!(a, IntervalMatrix::from_fn(2, 2, |i, j| Interval::from(ROWS[i][j]))?);
    assert_eq!(a, IntervalMatrix::from_rows(&ROWS.map(Vec::from))?);
    assert_eq!([a.get(1, 0), a.get(2, 0)], [Some(interval!(2)), None]);
    assert_matrix(a.transpose().scaled(2.0)?, [[8.0, 4.0], [2.0, 6.0]]);
    assert_matrix(a.sum(&a)?.difference(&identity)?, [[7.0, 2.0], [4.0, 5.0]]);
    assert_matrix(a.product(&a)?, [[18.0, 7.0], [14.0, 11.0]]);
    assert_vector(a.apply(&RIGHT_SIDE)?, [6.0, 8.0]);
    let v = IntervalVector::from_slice(&RIGHT_SIDE)?;
    assert_vector(v.sum(&v)?.difference(&[1.0, 1.0])?, [1.0, 3.0]);
    assert_encloses(v.dot(&RIGHT_SIDE)?, 5.0, 1e-12);
    Ok(())
}

#[test]
fn every_method_solves() -> Result {
    let (a, inverse) = (IntervalMatrix::from_rows(&ROWS)?, [[0.3, -0.1], [-0.2, 0.4]]);
    assert_vector(a.solve(&RIGHT_SIDE)?, SOLUTION);
    assert_vector(a.certify(&RIGHT_SIDE, &SOLUTION)?, SOLUTION);
    assert_matrix(a.inverse()?, inverse);
    for method in [Method::Automatic, Method::Krawczyk, Method::HansenSengupta, Method::HansenBliekRohn] {
        assert_vector(a.solve_by(method, &RIGHT_SIDE)?, SOLUTION);
        assert_matrix(a.solve_columns(method, &IntervalMatrix::identity(2)?)?, inverse);
    }
    assert_eq!(Method::default(), Method::Automatic);
    let narrowed: Vec<Interval> = gauss_seidel(&[[interval!(2, 4)]], &[interval!(4)], &[interval!(-9, 9)])?;
    assert_between(interval!(1, 2), narrowed[0], interval!(0.999, 2.001));
    a.prove_regular()
}

#[test]
fn refusals_have_their_kinds() -> Result {
    let singular = IntervalMatrix::from_rows(&[[1.0, 2.0], [2.0, 4.0]])?;
    assert_eq!(singular.prove_regular().unwrap_err().kind(), ErrorKind::Unverified);
    assert_eq!(singular.apply(&[1.0]).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    assert_eq!(IntervalVector::from_slice(&[f64::NAN]).unwrap_err().kind(), ErrorKind::InvalidInput);
    Ok(())
}

#[test]
#[cfg(feature = "faer")]
fn faers_types_convert() -> Result {
    let (a, b) = (faer::Mat::from_fn(2, 2, |i, j| ROWS[i][j]), faer::Col::from_fn(2, |i| RIGHT_SIDE[i]));
    assert_matrix(IntervalMatrix::try_from(&a)?, ROWS);
    assert_matrix(IntervalMatrix::try_from(a.as_ref())?, ROWS);
    assert_vector(IntervalVector::try_from(&b)?, RIGHT_SIDE);
    assert_vector(IntervalVector::try_from(b.as_ref())?, RIGHT_SIDE);
    Ok(())
}

#[test]
#[cfg(feature = "nalgebra")]
fn nalgebras_types_convert() -> Result {
    assert_matrix(IntervalMatrix::try_from(&nalgebra::DMatrix::from_fn(2, 2, |i, j| ROWS[i][j]))?, ROWS);
    assert_vector(IntervalVector::try_from(&nalgebra::DVector::from_row_slice(&RIGHT_SIDE))?, RIGHT_SIDE);
    Ok(())
}
