//! Each refusal names its cause.

use ia::ErrorKind::{self, *};
use ia::linear::IntervalMatrix;
use ia::{Error, Interval, interval};

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

#[test]
fn bad_entries_and_shapes() {
    let (square, oblong) =
        (IntervalMatrix::identity(2).unwrap(), IntervalMatrix::from_rows(&[[1.0, 2.0]]).unwrap());
    assert_refused(
        IntervalMatrix::from_rows(&[[1.0, f64::NAN]]),
        InvalidInput,
        "(0, 1) of the matrix is NaN",
    );
    assert_refused(IntervalMatrix::from_rows(&[[Interval::EMPTY]]), InvalidInput, "empty");
    assert_refused(IntervalMatrix::from_rows(&[vec![1.0], vec![]]), ShapeMismatch, "row 1");
    assert_refused(IntervalMatrix::from_row_major(2, 2, &[1.0]), ShapeMismatch, "2 × 2");
    assert_refused(IntervalMatrix::from_fn(usize::MAX, 2, |_, _| 0.0), LimitExceeded, "memory");
    assert_refused(IntervalMatrix::identity(1 << 31), LimitExceeded, "memory");
    let tall = IntervalMatrix::from_fn(usize::MAX, 0, |_, _| 0.0).unwrap();
    assert_refused(tall.product(&tall.transpose()), LimitExceeded, "memory");
    assert_refused(square.solve(&[1.0, f64::INFINITY]), InvalidInput, "infinite");
    assert_refused(square.solve(&[Interval::ENTIRE; 2]), InvalidInput, "unbounded");
    assert_refused(square.solve(&[1.0]), ShapeMismatch, "right-hand side");
    assert_refused(square.certify(&[1.0; 2], &[1.0]), ShapeMismatch, "approximation");
    assert_refused(square.product(&oblong), ShapeMismatch, "multiply");
    assert_refused(oblong.inverse(), ShapeMismatch, "not square");
}

#[test]
fn matrices_that_cannot_be_proved_regular() {
    let singular = IntervalMatrix::from_rows(&[[1.0, 2.0], [2.0, 4.0]]).unwrap();
    assert_refused(singular.solve(&[1.0, 2.0]), Unverified, "is singular");
    let rank_two = IntervalMatrix::from_fn(5, 5, |i, j| (7 * i + 3 * j + 1) as f64).unwrap();
    assert_refused(rank_two.prove_regular(), Unverified, "singular");
    let hilbert = IntervalMatrix::from_fn(20, 20, |i, j| 1.0 / (i + j + 1) as f64).unwrap();
    assert_refused(hilbert.inverse(), Unverified, "ill-conditioned");
    assert_refused(
        IntervalMatrix::from_rows(&[[interval!(0, 2)]]).unwrap().inverse(),
        Unverified,
        "too wide",
    );
    assert_refused(IntervalMatrix::from_rows(&[[1e-200]]).unwrap().solve(&[1e200]), Unverified, "overflow");
}
