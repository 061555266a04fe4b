//! Linear algebra.

mod contraction;
#[cfg(any(feature = "faer", feature = "nalgebra"))]
mod convert;
pub(crate) mod dense;
mod floating;
mod gauss_seidel;
mod kernel;
mod matrix;
mod point;
pub(crate) mod preconditioned;
mod residual;
mod solve;
pub(crate) mod sweep;
mod vector;
mod wide;

pub use gauss_seidel::gauss_seidel;
pub use matrix::IntervalMatrix;
pub use solve::Method;
pub use vector::{Entry, IntervalVector};
