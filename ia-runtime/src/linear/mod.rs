//! Linear algebra.

pub(crate) mod dense;
mod gauss_seidel;
pub(crate) mod preconditioned;

pub use gauss_seidel::gauss_seidel;
