//! Conversions from other libraries' matrices and vectors.

use ia_core::Error;

use super::{IntervalMatrix, IntervalVector};

macro_rules! conversions {
    ($($matrix:ty, $vector:ty;)*) => {$(
        /// It fails if an entry is NaN or infinite.
        impl TryFrom<$matrix> for IntervalMatrix {
            type Error = Error;
            fn try_from(a: $matrix) -> Result<Self, Error> {
                Self::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)])
            }
        }

        /// It fails if an entry is NaN or infinite.
        impl TryFrom<$vector> for IntervalVector {
            type Error = Error;
            fn try_from(x: $vector) -> Result<Self, Error> {
                Self::from_slice(&x.iter().copied().collect::<Vec<f64>>())
            }
        }
    )*};
}

#[cfg(feature = "faer")]
conversions! {
    &faer::Mat<f64>, &faer::Col<f64>;
    faer::MatRef<'_, f64>, faer::ColRef<'_, f64>;
}

#[cfg(feature = "nalgebra")]
conversions! {
    &nalgebra::DMatrix<f64>, &nalgebra::DVector<f64>;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(feature = "faer")]
    fn faer_keeps_rows_and_columns_apart() {
        let entry = |i: usize, j: usize| (3 * i + j) as f64;
        let a = faer::Mat::from_fn(2, 3, entry);
        assert_eq!(IntervalMatrix::try_from(&a), IntervalMatrix::from_fn(2, 3, entry));
        assert_eq!(IntervalVector::try_from(a.col(1)), IntervalVector::from_slice(&[1.0, 4.0]));
    }

    #[test]
    #[cfg(feature = "nalgebra")]
    fn nalgebra_keeps_rows_and_columns_apart() {
        let entries = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
        let a = nalgebra::DMatrix::from_row_slice(2, 3, &entries);
        assert_eq!(IntervalMatrix::try_from(&a), IntervalMatrix::from_row_major(2, 3, &entries));
        let x = nalgebra::DVector::from_row_slice(&entries);
        assert_eq!(IntervalVector::try_from(&x), IntervalVector::from_slice(&entries));
    }
}
